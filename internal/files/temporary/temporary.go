// Package temporary makes every temporary file of the program.
package temporary

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A File is a temporary file that is open for reading and writing. Call Discard when it has served.
type File struct {
	*os.File
	target string // the path that Commit gives it
}

// Scratch makes a file whose content nobody else needs. It lies in a folder, or under TMPDIR if dir is "". Where an open file
// can lose its name, the file has none, so that not even a kill leaves it behind.
func Scratch(dir string) (*File, error) {
	file, err := os.CreateTemp(dir, "daghar-*.spill")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // if the system refuses, Discard removes it
	return &File{File: file}, nil
}

// Beside makes a hidden file that Commit puts in the place of target. It removes the files that earlier calls for the same
// target have left, as a killed process does. If such a file was still being written, its Commit fails.
func Beside(target string) (*File, error) {
	const randomLetters = 12 // 60 bits, so that no two processes draw the same name
	removeLeftovers(target)
	name := Hidden(target, rand.Text()[:randomLetters]+".new")
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &File{File: file, target: target}, nil
}

var leftoverEnding = regexp.MustCompile(`^[A-Z2-7]+\.new$`)

func removeLeftovers(target string) {
	dir, prefix := filepath.Split(Hidden(target, ""))
	entries, _ := os.ReadDir(filepath.Clean(dir)) // leftovers only waste space, so a failure does no harm
	for _, entry := range entries {
		ending, isForTarget := strings.CutPrefix(entry.Name(), prefix)
		if isForTarget && leftoverEnding.MatchString(ending) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// Hidden returns the path of a hidden file that belongs to target and lies beside it: DIR/.NAME.SUFFIX.
func Hidden(target, suffix string) string {
	const longestName = 200 // bytes, which leaves room for the suffix within the usual limit of 255
	name := filepath.Base(target)
	if len(name) > longestName {
		name = strings.ToValidUTF8(name[:longestName], "")
	}
	return filepath.Join(filepath.Dir(target), "."+name+"."+suffix)
}

// Commit closes a file from Beside, and renames it to its target in one step.
func (f *File) Commit() error {
	if err := f.Close(); err != nil {
		return err
	}
	err := os.Rename(f.Name(), f.target)
	if errors.Is(err, os.ErrNotExist) {
		return errors.New(f.target + ": its temporary file is gone; another daghar may be writing it")
	}
	return err
}

// Discard closes and removes the file. After Commit, it does nothing.
func (f *File) Discard() {
	_ = f.Close()
	_ = os.Remove(f.Name())
}
