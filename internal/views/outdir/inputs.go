package outdir

import (
	"fmt"
	"os"
	"path/filepath"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// Inputs lists what a command reads from the folder that --out names, which may be one view folder.
func Inputs(out string) []string {
	tree, err := view.List(out)
	if err != nil {
		return []string{out} // the command reports the error when it reads the views
	}
	inputs := []string{filepath.Join(tree.Root, manifest.File)}
	for _, name := range view.Views() {
		inputs = append(inputs, filepath.Join(tree.Root, view.Folder(name)))
	}
	return inputs
}

// CheckInputs returns an error if a build of some recipes would replace one of the files that it reads, which lie at or
// below inputs. Views that an earlier build wrote are no inputs merely because they lie in a folder of raw data.
func CheckInputs(out string, recipes []*pipeline.Recipe, inputs []string) error {
	built, err := loadManifest(out)
	var replaced []string
	if err != nil {
		replaced = append(replaced, filepath.Join(out, manifest.File))
	}
	for _, recipe := range recipes {
		dataset := recipe.Name()
		for _, name := range view.Views() {
			old, _ := built.Find(name, dataset)
			replaced = append(replaced, foreignParts(filepath.Join(out, view.Folder(name), dataset), old)...)
		}
	}
	for _, path := range replaced {
		info, err := os.Stat(path)
		if err == nil && disk.IsInput(info, inputs) {
			return fmt.Errorf("%s: is an input of this command; name another folder with --out", path)
		}
	}
	return nil
}

// foreignParts lists the files of a dataset's folder that have the names of parts, but are not recognisably an entry's.
func foreignParts(dir string, e manifest.Entry) (paths []string) {
	entries, _ := os.ReadDir(dir) // the build reports a folder that cannot be read
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if !view.IsPartFile(entry.Name()) || isPipeOrDevice(path) {
			continue
		}
		_, err := view.ReadHeader(path)
		if err != nil || !isOwnFile(e, path) {
			paths = append(paths, path)
		}
	}
	return paths
}
