// Package outdir changes the output folder so that each dataset's folder is wholly old or wholly new.
package outdir

import (
	"os"
	"path/filepath"

	"daghar/internal/view"
)

// A Stage is a scratch folder beside the views, in which one dataset is written.
type Stage struct{ out, dir, dataset string }

// NewStage makes a stage under out.
func NewStage(out, dataset string) (*Stage, error) {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(out, ".stage-")
	return &Stage{out, dir, dataset}, err
}

// Create makes a file at a path with slashes below the stage.
func (s *Stage) Create(path string) (*os.File, error) {
	path = filepath.Join(s.dir, filepath.FromSlash(path))
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	return os.Create(path)
}

// Commit moves the stage's folder for each of the views into its place.
func (s *Stage) Commit(views []string) error {
	for _, name := range views {
		folder := filepath.Join(s.out, view.Folder(name))
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		if err := swap(filepath.Join(s.dir, name), filepath.Join(folder, s.dataset), filepath.Join(s.dir, name+".old")); err != nil {
			return err
		}
	}
	return nil
}

// Close removes the stage.
func (s *Stage) Close() error { return os.RemoveAll(s.dir) }
