package view

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A Dataset is one dataset's folder in a view.
type Dataset struct {
	View, Name string
	Dir        string
	Files      map[string]string // the path of each part that is there
}

// A Tree is what the view folders under an output folder hold.
type Tree struct {
	Root     string
	Views    []string  // the views that were looked for
	Datasets []Dataset // by view, then by name
	Strays   []string  // paths in a view folder that are no dataset's folder
}

// List looks at an output folder, or at one view folder within it.
func List(dir string) (*Tree, error) {
	t := &Tree{Root: dir, Views: Views()}
	for _, name := range Views() {
		if filepath.Base(dir) == Folder(name) {
			t.Root, t.Views = filepath.Dir(filepath.Clean(dir)), []string{name}
		}
	}
	for _, name := range t.Views {
		folder := filepath.Join(t.Root, Folder(name))
		entries, err := os.ReadDir(folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, entry := range entries {
			path := filepath.Join(folder, entry.Name())
			if files := partFiles(path); len(files) > 0 {
				t.Datasets = append(t.Datasets, Dataset{name, entry.Name(), path, files})
			} else {
				t.Strays = append(t.Strays, path)
			}
		}
	}
	return t, nil
}

func partFiles(dir string) map[string]string {
	files := map[string]string{}
	for _, part := range Parts() {
		for _, format := range slices.Backward(Formats()) {
			path := filepath.Join(dir, part+"."+format)
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				files[part] = path
			}
		}
	}
	return files
}

// Find gives a dataset's folder in a view.
func (t *Tree) Find(view, name string) (Dataset, bool) {
	i := slices.IndexFunc(t.Datasets, func(d Dataset) bool { return d.View == view && d.Name == name })
	if i < 0 {
		return Dataset{}, false
	}
	return t.Datasets[i], true
}

// NeedViews returns an error if the tree holds no dataset.
func (t *Tree) NeedViews() error {
	if t.Datasets == nil {
		return fmt.Errorf("%s: holds no view; run `daghar build`, or name the folder that holds %s", t.Root, Folder("standardized"))
	}
	return nil
}
