package verify

import (
	"testing"

	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

func TestChanges(t *testing.T) {
	m := manifest.Manifest{}.With(manifest.Entry{Parts: []manifest.Part{{Name: "test", File: "test.csv", SHA256: "1"}}})
	changes := func(path, sum string) []string {
		return Changes(view.Dataset{Files: map[string]string{"test": path}}, m, map[string]string{"test": sum})
	}
	if got := changes("test.csv", "1"); got != nil {
		t.Errorf("got %q", got)
	}
	requireOnly(t, changes("test.csv", "2"), "test.csv: has changed")
	requireOnly(t, changes("test.npz", "1"), "test.npz: is used, and is not in the manifest")
	requireOnly(t, Changes(view.Dataset{}, m, nil), "test.csv: is in the manifest, and is missing")
}
