package disk

import (
	"errors"
	"os"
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
	if err := os.Rename(target, backup); err != nil {
		return err
	}
	if err := os.Rename(fresh, target); err != nil {
		return errors.Join(err, Restore(target, backup))
	}
	return nil
}

// Restore undoes a swap that was stopped halfway.
func Restore(target, backup string) error {
	if !Exists(backup) || Exists(target) {
		return nil
	}
	return os.Rename(backup, target)
}
