package disk

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
)

// Swap puts the folder fresh in the place of target, which need not exist. Where the system can, that is one step, and
// the old folder ends at fresh. Elsewhere it first moves to backup, from where Restore brings it back after a crash.
func Swap(fresh, target, backup string) error {
	if !Exists(target) {
		return os.Rename(fresh, target)
	}
	if exchange(fresh, target) == nil {
		return nil
	}
	if err := moveAside(target, backup); err != nil {
		return errors.Join(err, Restore(target, backup))
	}
	if err := os.Rename(fresh, target); err != nil {
		return errors.Join(err, Restore(target, backup))
	}
	return nil
}

// moveAside renames target to backup. An overlay refuses that for a folder of its lower layer, as in a container's image, so
// there the files move one by one.
func moveAside(target, backup string) error {
	err := os.Rename(target, backup)
	if !errors.Is(err, syscall.EXDEV) {
		return err
	}
	if err := moveFiles(target, halfway(backup)); err != nil {
		return err
	}
	return os.Rename(halfway(backup), backup)
}

// halfway returns the name that a backup has while the target may still hold some of its files.
func halfway(backup string) string { return backup + ".halfway" }

// moveFiles moves all that a folder holds into another, which may exist, and removes the first. It renames no folder.
func moveFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	for _, entry := range entries {
		move := os.Rename
		if entry.IsDir() {
			move = moveFiles
		}
		if err := move(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())); err != nil {
			return err
		}
	}
	return os.Remove(from)
}

// Restore undoes a swap that was stopped halfway.
func Restore(target, backup string) error {
	if Exists(halfway(backup)) {
		return moveFiles(halfway(backup), target)
	}
	if !Exists(backup) || Exists(target) {
		return nil
	}
	return os.Rename(backup, target)
}
