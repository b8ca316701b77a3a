// Package outdir changes the output folder so that, whenever the program is stopped, each dataset's folder is wholly
// old or wholly new, and no file of the user's is lost.
//
// A dataset is written to a stage under OUT/.daghar. The manifest that will describe it is written there too, before
// any folder is swapped, so that the next build can tell which of the folders in place are the new ones.
package outdir

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A Dir is an output folder that this process alone may change. Its methods may be called concurrently.
type Dir struct {
	Path      string
	overwrite bool
	lock      *disk.Lock

	mu       sync.Mutex
	manifest manifest.Manifest
}

// Private gives a path in the part of an output folder that is the program's own.
func Private(out string, elements ...string) string {
	return filepath.Join(out, ".daghar", filepath.Join(elements...))
}

// Open locks an output folder and clears up after a build that was stopped. With overwrite, files that the program
// did not write may be replaced.
func Open(out string, overwrite bool) (*Dir, error) {
	if err := os.MkdirAll(Private(out), 0o777); err != nil {
		return nil, fmt.Errorf("%w; name a folder that can be written with --out", err)
	}
	lock, err := disk.TryLock(Private(out, "lock"))
	if errors.Is(err, disk.ErrLocked) {
		return nil, fmt.Errorf("%s: another daghar is writing here; wait for it, or name another folder with --out", out)
	} else if err != nil {
		return nil, fmt.Errorf("%s: cannot be locked (%w); name a folder that can with --out", out, err)
	}
	d := &Dir{Path: out, overwrite: overwrite, lock: lock}
	if d.manifest, err = loadManifest(out); err == nil || overwrite && errors.Is(err, manifest.ErrForeign) {
		err = d.cleanUpStages()
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// loadManifest refuses a pipe or a device in the manifest's place, which a build must neither wait for nor replace.
func loadManifest(out string) (manifest.Manifest, error) {
	path := filepath.Join(out, manifest.File)
	if isPipeOrDevice(path) {
		return manifest.Manifest{}, pipeOrDeviceError(path)
	}
	return manifest.Load(out)
}

// LockWarning is "" unless the file system has no locks.
func (d *Dir) LockWarning() string { return d.lock.Warning }

// Close releases the lock, so that another process may change the folder.
func (d *Dir) Close() error { return d.lock.Close() }

// Manifest gives the manifest as it now stands.
func (d *Dir) Manifest() manifest.Manifest {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.manifest
}

// Holds reports whether the files of an entry are in place and whole.
func (d *Dir) Holds(e manifest.Entry) bool {
	for _, part := range e.Parts {
		if !disk.Holds(filepath.Join(e.Dir(d.Path), part.File), part.SHA256) {
			return false
		}
	}
	return true
}

func (d *Dir) cleanUpStages() error {
	stages, _ := os.ReadDir(Private(d.Path, "stage")) // there is none until something is built
	for _, entry := range stages {
		if err := d.Stage(entry.Name()).Close(); err != nil {
			return err
		}
	}
	return nil
}

// A Stage is the scratch folder in which one dataset is written.
type Stage struct {
	*Dir
	dataset string
}

// Stage gives a dataset's stage. Its folder is made when the first file is written.
func (d *Dir) Stage(dataset string) Stage { return Stage{d, dataset} }

// File gives a path within the stage. The files of a view belong in a folder of the view's name.
func (s Stage) File(elements ...string) string {
	return Private(s.Path, "stage", s.dataset, filepath.Join(elements...))
}

func (s Stage) target(name string) string { return filepath.Join(s.Path, view.Folder(name), s.dataset) }

// Commit moves the folders that the entries describe into their places, and adds the entries to the manifest.
func (s Stage) Commit(entries []manifest.Entry) error {
	for _, e := range entries {
		if err := s.keepForeignFiles(e); err != nil {
			return err
		}
		disk.SyncFolder(s.File(e.View))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	next := s.manifest.With(entries...)
	if _, err := disk.WriteBytes(s.File(manifest.File), next.Bytes()); err != nil {
		return err
	}
	disk.SyncFolder(s.File())
	for _, e := range entries {
		folder := filepath.Dir(s.target(e.View))
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		if err := disk.Swap(s.File(e.View), s.target(e.View), s.File(e.View+".old")); err != nil {
			return err
		}
		disk.SyncFolder(folder)
	}
	if err := os.Rename(s.File(manifest.File), filepath.Join(s.Path, manifest.File)); err != nil {
		return err
	}
	disk.SyncFolder(s.Path)
	s.manifest = next
	return nil
}

// Close removes the stage. If a commit was stopped halfway, it first brings the manifest into line with the folders.
func (s Stage) Close() error {
	for _, name := range view.Views() {
		if err := disk.Restore(s.target(name), s.File(name+".old")); err != nil {
			return err
		}
		if err := os.RemoveAll(s.File(name)); err != nil { // first, so that a full disk has room for the manifest
			return err
		}
	}
	var committed []manifest.Entry
	planned, _ := manifest.Load(s.File()) // if it is missing or cut short, no folder was swapped yet
	for _, e := range planned.Entries {
		if e.Dataset == s.dataset && s.Holds(e) {
			committed = append(committed, e)
		}
	}
	if committed != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.manifest = s.manifest.With(committed...)
		if err := disk.Replace(filepath.Join(s.Path, manifest.File), s.manifest.Bytes()); err != nil {
			return err
		}
	}
	return os.RemoveAll(s.File())
}
