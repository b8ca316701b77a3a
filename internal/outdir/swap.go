package outdir

import (
	"errors"
	"io/fs"
	"os"
)

// swap puts the folder fresh in the place of target, which need not exist. Where the system can, that is one step.
// Elsewhere the old folder first moves to aside, from where restore brings it back after a crash.
func swap(fresh, target, aside string) error {
	if _, err := os.Lstat(target); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(fresh, target)
	}
	if exchange(fresh, target) == nil {
		return nil
	}
	if err := os.Rename(target, aside); err != nil {
		return err
	}
	if err := os.Rename(fresh, target); err != nil {
		return errors.Join(err, restore(target, aside))
	}
	return nil
}

// restore undoes a swap that was stopped halfway.
func restore(target, aside string) error {
	if !exists(aside) || exists(target) {
		return nil
	}
	return os.Rename(aside, target)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
