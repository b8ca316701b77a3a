package verify

import (
	"strings"
	"testing"

	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
)

func TestAgainstFindsViewsThatAgreeOnlyInTheirSharedNumbers(t *testing.T) {
	for want, change := range map[string]func(*manifest.Entry){
		"only accel-x could be compared": func(e *manifest.Entry) { e.Channels, e.Units = e.Channels[:1], e.Units[:1] },
		" Hz, and ":                      func(e *manifest.Entry) { e.Rate = 50 },
		"has accel-x in ":                func(e *manifest.Entry) { e.Units[0] = "g" },
		"calls class 2":                  func(e *manifest.Entry) { e.Classes[2] = "swim" },
	} {
		here, there, v := t.TempDir(), t.TempDir(), validView()
		e := v.write(t, here)
		e.Units[0] = "m/s2"
		writeManifest(t, here, e)
		change(&e)
		v.Channels = e.Channels
		v.write(t, there)
		writeManifest(t, there, e)
		for _, dirs := range [][2]string{{here, there}, {there, here}} {
			var r Report
			_, err := r.Against(t.Context(), work.NewPool(1), dirs[0], dirs[1], 0)
			if check(t, err); r.Err() == nil || !strings.Contains(r.Faults[0], want) {
				t.Errorf("got %q, want a fault with %q", r.Faults, want)
			}
		}
	}
}
