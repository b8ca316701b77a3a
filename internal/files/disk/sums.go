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
