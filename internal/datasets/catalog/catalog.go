// Package catalog tells which public datasets have built-in recipes, who made them and where they come from.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"daghar/configs"
	"daghar/internal/names"
)

// DefaultProfile is the profile for new work.
const DefaultProfile = "default"

// A Source is one download, which gives one dataset or several.
type Source struct {
	Folder   string   // under the data folder
	Core     []string // datasets that are built when none is named
	Extra    []string // datasets that are built only when named
	Title    string
	Licence  string
	Citation string
	URL      string
	SHA256   string // of the file at URL, as others report it; "" if unknown
}

// Extension gives the file extension of the download: .zip, .tar.gz or .rar.
func (s Source) Extension() string {
	for _, extension := range []string{".tar.gz", ".rar"} {
		if strings.HasSuffix(s.URL, extension) {
			return extension
		}
	}
	return ".zip"
}

// Datasets lists all datasets of the source.
func (s Source) Datasets() []string { return slices.Concat(s.Core, s.Extra) }

// A Catalog lists the sources.
type Catalog []Source

// Load reads the embedded catalog.
func Load() (c Catalog, err error) {
	text, err := configs.Files.ReadFile("datasets.yaml")
	if err == nil {
		err = yaml.Unmarshal(text, &c)
	}
	return c, err
}

// Core lists the datasets of the DAGHAR benchmark.
func (c Catalog) Core() (datasets []string) {
	for _, s := range c {
		datasets = append(datasets, s.Core...)
	}
	return datasets
}

// Names lists all that Resolve accepts.
func (c Catalog) Names() (all []string) {
	for _, s := range c {
		if !slices.Contains(s.Datasets(), s.Folder) {
			all = append(all, s.Folder)
		}
		all = append(all, s.Datasets()...)
	}
	return all
}

// Resolve gives the datasets that a name stands for, whatever its letter case.
func (c Catalog) Resolve(name string) ([]string, error) {
	for _, s := range c {
		if i := names.Index(s.Datasets(), name); i >= 0 {
			return s.Datasets()[i : i+1], nil
		}
		if strings.EqualFold(s.Folder, name) {
			if s.Core == nil {
				return s.Extra, nil
			}
			return s.Core, nil
		}
	}
	return nil, fmt.Errorf("there is no dataset %q; %s", name, names.Hint(name, c.Names()))
}

// SourceOf finds the source that gives a dataset.
func (c Catalog) SourceOf(dataset string) (Source, bool) {
	for _, s := range c {
		if slices.Contains(s.Datasets(), dataset) {
			return s, true
		}
	}
	return Source{}, false
}

// Profiles lists the sets of built-in recipes.
func Profiles() (profiles []string) {
	entries, _ := configs.Files.ReadDir(".") // the embedded root is always there
	for _, entry := range entries {
		if entry.IsDir() {
			profiles = append(profiles, entry.Name())
		}
	}
	return profiles
}

// Recipe gives the name and the text of a built-in recipe.
func Recipe(profile, dataset string) (file string, text []byte, err error) {
	if !slices.Contains(Profiles(), profile) {
		return "", nil, fmt.Errorf("there is no profile %q; %s", profile, names.Hint(profile, Profiles()))
	}
	i := names.Index(DatasetsOf(profile), dataset)
	if others := ProfilesOf(dataset); i < 0 && others != nil {
		return "", nil, fmt.Errorf("the %s profile has no recipe for %s; use --profile %s", profile, dataset, names.Or(others))
	} else if i < 0 {
		return "", nil, fmt.Errorf("the %s profile has no recipe %q; %s", profile, dataset, names.Hint(dataset, DatasetsOf(profile)))
	}
	file = profile + "/" + DatasetsOf(profile)[i] + ".yaml"
	text, err = configs.Files.ReadFile(file)
	return "configs/" + file, text, err
}

// DatasetsOf lists the datasets for which a profile has a recipe.
func DatasetsOf(profile string) (datasets []string) {
	entries, _ := configs.Files.ReadDir(profile) // an unknown profile has none
	for _, entry := range entries {
		datasets = append(datasets, strings.TrimSuffix(entry.Name(), ".yaml"))
	}
	return datasets
}

// ProfilesOf lists the profiles that have a recipe for a dataset, the default one first.
func ProfilesOf(dataset string) (profiles []string) {
	for _, profile := range Profiles() {
		if names.Index(DatasetsOf(profile), dataset) >= 0 {
			profiles = append(profiles, profile)
		}
	}
	return profiles
}
