package formats

import (
	"errors"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/files/spill"
	"daghar/internal/ingest/note"
)

var placed = regexp.MustCompile(`(?s)^(.+?)(?::(\d+))?: (.*)`)

// skipFault counts a file as left out for a fault, if the recipe allows that and the fault is the file's. It gives any other
// fault back.
func (s *session) skipFault(kind note.Kind, f *source.File, fault error) error {
	return s.skipFaultOf(kind, f.Path, f, fault)
}

// skipFaultOf is skipFault for a part of the file, which the subject names.
func (s *session) skipFaultOf(kind note.Kind, subject string, f *source.File, fault error) error {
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
	s.report.Add(note.Of(kind, 1).About(subject, message).At(file, line))
	s.report.LeaveRest(kind)
	return nil
}

// unreadableRest is skipFault for a table of which some rows may have been used.
func (s *session) unreadableRest(t *table, rows int, fault error) error {
	if fault == nil || rows == 0 {
		return fault
	}
	subject := t.file.Path + ", from about line " + strconv.Itoa(t.Line(rows))
	if err := s.skipFaultOf(note.UnreadableRest, subject, t.file, fault); err != nil {
		return err
	}
	s.notePassedOver(t)
	_ = s.finish(t.file, t.content) // its hash tells an edit, even if its end cannot be read
	return nil
}
