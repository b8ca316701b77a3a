// Package disk writes files that outlast a crash, guards the files that a result must not replace, and tells whether files
// have changed.
package disk

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"

	"daghar/internal/files/temporary"
)

// Write makes a file and its folder, calls write for the content, and syncs it. It returns the SHA-256.
func Write(path string, write func(io.Writer) error) (sum string, err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	err = fill(file, func(w io.Writer) error { return write(io.MultiWriter(w, hash)) })
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}

// fill calls write for the content of a new file, and syncs it.
func fill(file *os.File, write func(io.Writer) error) error {
	const bufferSize = 256 << 10 // bytes, which make the cost of a call small beside that of the copy
	buffered := bufio.NewWriterSize(file, bufferSize)
	err := write(buffered)
	if err := cmp.Or(err, buffered.Flush()); err != nil {
		return err
	}
	return file.Sync()
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) (sum string, err error) {
	return Write(path, writing(content))
}

func writing(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

// Replace gives a file new content atomically, by renaming a hidden temporary file beside it.
func Replace(path string, content []byte) error { return Rewrite(path, writing(content)) }

// Rewrite is Replace for content that is written bit by bit.
func Rewrite(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := temporary.Beside(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := fill(file.File, write); err != nil {
		return err
	}
	return file.Commit()
}

// SyncFolder makes the entries of a folder survive a crash. Some systems cannot and need not, so it reports nothing.
func SyncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

// Sum gives the SHA-256 of a file in hexadecimal.
func Sum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// Holds reports whether a file can be read and has the given SHA-256.
func Holds(path, sum string) bool {
	found, err := Sum(path)
	return err == nil && found == sum
}

// Exists reports whether anything is at the path, even a broken link.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
