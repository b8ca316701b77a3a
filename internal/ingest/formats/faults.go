package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/files/spill"
	"daghar/internal/ingest/stream"
)

var placed = regexp.MustCompile(`(?s)^(.+?)(?::(\d+))?: (.*)`)

// skipFault counts a file as left out for a fault, if the recipe allows that and the fault is the file's. It gives any other
// fault back. What completes "1 file ..." has a place for the file's name.
func (s *session) skipFault(what string, f *source.File, fault error) error {
	if fault == nil || s.Layout == nil || !s.Layout.SkipBadFiles || errors.Is(fault, spill.ErrNoRoom) {
		return fault
	}
	file, line, message := f.String(), 0, fault.Error()
	root := strings.TrimSuffix(file, filepath.FromSlash(f.Path))
	if m := placed.FindStringSubmatch(strings.TrimPrefix(message, root)); m != nil && strings.HasPrefix(message, root) {
		file, message = root+m[1], m[3]
		line, _ = strconv.Atoi(m[2])
	}
	if root != "" {
		message = strings.ReplaceAll(message, root, "") // a manifest holds no path of the machine
	}
	s.report.Count(stream.Note{Unit: "file", Reason: fmt.Sprintf(what, f.Path), Remedy: message}, 1, file, line)
	return nil
}

const unreadable = "named %s, which cannot be read"

// unreadableRest is skipFault for a table of which some rows may have been used.
func (s *session) unreadableRest(t *table, rows int, fault error) error {
	if fault == nil || rows == 0 {
		return fault
	}
	if err := s.skipFault("named %s, from about line "+strconv.Itoa(t.Line(rows))+" on", t.file, fault); err != nil {
		return err
	}
	_ = s.finish(t.file, t.content) // its hash tells an edit, even if its end cannot be read
	return nil
}
