package verify

import (
	"path/filepath"

	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// Changes warns of each file of a dataset that is not what the manifest lists. Sums has the SHA-256 of each part in d.
func Changes(d view.Dataset, m manifest.Manifest, sums map[string]string) (warnings []string) {
	e, found := m.Find(d.View, d.Name)
	if !found {
		return nil
	}
	for _, name := range view.Parts() {
		part, listed := e.Part(name)
		switch path, present := d.Files[name]; {
		case listed && !present:
			warnings = append(warnings, filepath.Join(d.Dir, part.File)+": is in the manifest, and is missing; build it again")
		case present && (!listed || filepath.Base(path) != part.File):
			warnings = append(warnings, path+": is used, and is not in the manifest; move it out of the view, or build it again")
		case present && sums[name] != part.SHA256:
			warnings = append(warnings, path+": has changed since it was built, so the manifest may not describe it; "+
				"build it again, unless the change is meant")
		}
	}
	return warnings
}
