package catalog

import (
	"slices"
	"strings"
	"testing"
)

func loaded(t *testing.T) Catalog {
	t.Helper()
	c, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestCoreIsTheBenchmark(t *testing.T) {
	want := []string{"KuHar", "MotionSense", "RealWorld_thigh", "RealWorld_waist", "UCI", "WISDM"}
	if got := loaded(t).Core(); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestResolve(t *testing.T) {
	c := loaded(t)
	for name, want := range map[string]string{
		"uci": "UCI", "realworld": "RealWorld_thigh RealWorld_waist", "RealWorld_upperarm": "RealWorld_upperarm",
		"UTD-MHAD": "UTD-1 UTD-2", "Shoaib": "Shoaib",
	} {
		if got, err := c.Resolve(name); err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: got %v and %v, want %s", name, got, err, want)
		}
	}
	if _, err := c.Resolve("KuHr"); err == nil || !strings.Contains(err.Error(), `did you mean "KuHar"?`) {
		t.Errorf("got %v", err)
	}
	if all := slices.Sorted(slices.Values(c.Names())); len(slices.Compact(all)) != len(c.Names()) {
		t.Errorf("a name is there twice: %v", c.Names())
	}
}

func TestEveryDatasetHasARecipeAndCredit(t *testing.T) {
	c := loaded(t)
	for _, s := range c {
		if slices.Contains([]string{s.Folder, s.Title, s.Licence, s.Citation, s.URL}, "") {
			t.Errorf("a field is empty in %+v", s)
		}
		for _, dataset := range s.Datasets() {
			if ProfilesOf(dataset) == nil {
				t.Errorf("%s has no recipe", dataset)
			}
		}
	}
	for _, profile := range Profiles() {
		for _, dataset := range DatasetsOf(profile) {
			if s, found := c.SourceOf(dataset); !found || !slices.Contains(s.Datasets(), dataset) {
				t.Errorf("%s of the %s profile has no source", dataset, profile)
			}
		}
	}
}

func TestKnownChecksums(t *testing.T) {
	want := map[string]string{
		"UCI": "4ac4ae06", "WISDM": "6e0147f1", "HARTH": "2ab54d6b", "MHEALTH": "16ad0ce7", "PAMAP2": "76b3580b",
		"WISDM-v1": "e5737912", "MotionSense": "bc632abd",
	}
	for _, s := range loaded(t) {
		if start, known := want[s.Folder]; !strings.HasPrefix(s.SHA256, start) || known != (len(s.SHA256) == 64) {
			t.Errorf("%s: got %q", s.Folder, s.SHA256)
		}
	}
}

func TestExtension(t *testing.T) {
	for url, want := range map[string]string{"a.tar.gz": ".tar.gz", "a.rar": ".rar", "a.zip": ".zip", "file_downloaded": ".zip"} {
		if got := (Source{URL: url}).Extension(); got != want {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
}

func TestRecipe(t *testing.T) {
	file, text, err := Recipe("published", "uci")
	if err != nil || file != "configs/published/UCI.yaml" || !strings.Contains(string(text), "\nname: UCI\n") {
		t.Errorf("got %s, %v and\n%s", file, err, text)
	}
	if got := ProfilesOf("UCI"); !slices.Equal(got, []string{DefaultProfile, "published"}) {
		t.Errorf("got %v", got)
	}
	for _, c := range []struct{ profile, dataset, want string }{
		{"publised", "UCI", `did you mean "published"?`},
		{"default", "UTD-1", "use --profile jordao"},
		{"default", "KuHr", `did you mean "KuHar"?`},
	} {
		if _, _, err := Recipe(c.profile, c.dataset); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
