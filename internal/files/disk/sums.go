package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

// SumsFile is the usual name of a list of checksums.
const SumsFile = "SHA256SUMS"

// Sums gives the SHA-256 of each of some files, by a path with slashes.
type Sums map[string]string

// ReadSums reads a list as sha256sum writes it. A list that does not exist is empty.
func ReadSums(path string) (Sums, error) {
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	sums, pattern := Sums{}, regexp.MustCompile(`^([0-9a-f]{64}) [ *](.+?)\r?$`)
	for i, line := range strings.Split(string(text), "\n") {
		if match := pattern.FindStringSubmatch(line); match != nil {
			sums[match[2]] = match[1]
		} else if strings.TrimSpace(line) != "" {
			return nil, fmt.Errorf("%s:%d: found %.60q where a SHA-256 and a file's name belong; remove the line", path, i+1, line)
		}
	}
	return sums, nil
}

// Write replaces the list at a path.
func (s Sums) Write(path string) error {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(s)) {
		text = fmt.Appendf(text, "%s  %s\n", s[name], name)
	}
	return Replace(path, text)
}

// AddSum sets one file's checksum in the list at a path. It waits for other processes that are adding theirs.
func AddSum(path, name, sum string) error {
	const pause, tries = 10 * time.Millisecond, 3000 // half a minute, where another process needs a moment
	lock, err := LockBeside(path)
	for try := 0; errors.Is(err, ErrLocked) && try < tries; try++ {
		time.Sleep(pause)
		lock, err = LockBeside(path)
	}
	if err != nil {
		return fmt.Errorf("%s: cannot be written (%w); run this again when it can", path, Cause(err))
	}
	defer lock.Release()
	sums, err := ReadSums(path)
	if err != nil {
		return err
	}
	sums[name] = sum
	return sums.Write(path)
}
