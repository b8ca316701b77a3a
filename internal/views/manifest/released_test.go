package manifest

import (
	"bytes"
	"regexp"
	"testing"

	"daghar/internal/views/pipeline"
)

func TestAnEntryKeepsItsProfileWhenTheBuiltInRecipeChanges(t *testing.T) {
	// This is how 5d588eb stored KuHar's recipe, which has gained the key `up` since.
	today, err := pipeline.Builtin("default", "KuHar")
	if err != nil {
		t.Fatal(err)
	}
	text, _ := today.MarshalJSON()
	stored := regexp.MustCompile(`,"up":"[^"]*"`).ReplaceAll(text, nil)
	if bytes.Equal(stored, text) {
		t.Fatalf("the recipe has no key to take out: %s", text)
	}
	edited := bytes.Replace(stored, []byte(`"seed":42`), []byte(`"seed":7`), 1)
	for _, c := range []struct {
		Entry
		want string
	}{
		{Entry{Program: "0.1.0", View: pipeline.Oriented, Recipe: stored}, "default"},
		{Entry{Program: "0.1.0", View: pipeline.Baseline, Recipe: edited}, ""},
		{Entry{Program: "0.3.0", BuiltinProfile: "published", Recipe: edited}, "published"},
		{Entry{Program: "0.3.0", Recipe: stored}, ""},
	} {
		if got := c.Profile(); got != c.want {
			t.Errorf("%s of %s has the profile %q", c.Recipe, c.Program, got)
		}
	}
}
