package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

// open starts to read a file, which the session closes. A packed file's damage shows only at its end and can lie anywhere in it,
// so its checksum is tested first, unless a fault would undo all that was read.
func (s *session) open(f *source.File) (*source.Reader, error) {
	undoes := s.AllOrNothing && (s.Layout == nil || !s.Layout.SkipBadFiles)
	if !s.isAgain && s.TopRows == 0 && !undoes {
		if err := f.Check(); err != nil {
			return nil, err
		}
	}
	content, err := f.Open()
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, content.Close)
	if s.isAgain || s.TopRows > 0 {
		content.SkipSum()
	} else {
		s.LateSums.Take(content)
	}
	return content, nil
}

// finish reports a file with its hash, and closes it.
func (s *session) finish(f *source.File, content *source.Reader) error {
	defer content.Close()
	sum, err := content.Sum()
	s.report.Files = append(s.report.Files, note.File{Path: f.Path, SHA256: sum})
	return err
}

// A table is an open file of delimited text.
type table struct {
	*delimited.Table
	file    *source.File
	content *source.Reader
	sheets  int   // after the first
	shift   int   // 1 if the table has gained an index in front of its numbered columns
	fault   error // the first column that was not found
}

func (s *session) openTable(f *source.File, dialect delimited.Layout) (*table, error) {
	content, err := s.open(f)
	if err != nil {
		return nil, err
	}
	text, sheets, err := content.Text()
	if err != nil {
		return nil, err
	}
	t, err := delimited.Open(f.String(), text, dialect)
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, t.Close)
	return &table{Table: t, file: f, content: content, sheets: sheets}, nil
}

// finishTable reports a table that has no more rows, and counts what it passed over.
func (s *session) finishTable(t *table) error {
	if t.Close(); t.Err() != nil {
		return t.Err()
	}
	s.notePassedOver(t)
	s.leaveOut(note.OtherSheet, t.sheets, t.file)
	if t.Before() == 0 {
		s.leaveOut(note.EmptyFile, 1, t.file)
	}
	return s.finish(t.file, t.content)
}

// notePassedOver notes the lines of a table that were no data rows.
func (s *session) notePassedOver(t *table) {
	ledger := s.report.Ledger(t.file.String())
	ledger.Read(0)
	ledger.PassOver(note.RemarkRow, t.Remarks)
	ledger.PassOver(note.DamagedRow, t.Damaged)
	s.leaveOut(note.RemarkRow, t.Remarks, t.file)
	s.report.Add(note.Of(note.DamagedRow, t.Damaged).At(t.file.String(), t.FirstDamaged))
}

// finishUsed is finishTable for a table that holds no samples, such as one of labels. All its rows count as used.
func (s *session) finishUsed(t *table) error {
	ledger := s.report.Ledger(t.file.String())
	ledger.Read(t.Before())
	ledger.Use(0, t.Before())
	return s.finishTable(t)
}

// scan calls read with each block of a table that holds no samples.
func (s *session) scan(f *source.File, dialect delimited.Layout, read func(*table) error) error {
	t, err := s.openTable(f, dialect)
	for err == nil && t.Next() {
		err = read(t)
	}
	if err != nil {
		return err
	}
	return s.finishUsed(t)
}

// find gives the index of a column, and -1 for no column. It keeps the first fault.
func (t *table) find(c layout.Column) int {
	if !c.Given() {
		return -1
	}
	if c.Number > 0 {
		c.Number += t.shift
	}
	i, err := c.Find(t.Header, t.Columns())
	if err != nil && t.fault == nil {
		t.fault = cmp.Or(t.Stray, fmt.Errorf("%s:1: %w", t.file, err))
	}
	return i
}

// A header is the top of a table.
type header struct {
	names, first []string // the bare names of the columns, and their first cells
}

// readHeader looks at a file, which may be nil, without reporting it.
func (s *session) readHeader(f *source.File) (h header, err error) {
	if f == nil {
		return h, nil
	}
	t, err := s.again().openTable(f, delimited.Layout{})
	if err != nil {
		return h, err
	}
	defer t.Close()
	hasRows := t.Next()
	for i, name := range t.Header {
		if h.names = append(h.names, layout.Bare(name)); hasRows {
			h.first = append(h.first, t.Text(0, i))
		}
	}
	return h, t.Err()
}

// cell gives the first row's cell in a column, or "".
func (h header) cell(name string) string {
	if i := slices.Index(h.names, name); i >= 0 && h.first != nil {
		return h.first[i]
	}
	return ""
}

// label gives a cell that names something, with its accents in their normal form.
func (t *table) label(row, column int) string { return names.Normal(t.Label(row, column)) }

func (t *table) findTags(tags []layout.Tag) (columns []int) {
	for _, tag := range tags {
		columns = append(columns, t.find(tag.Column))
	}
	return columns
}

func (t *table) hasTags(row int, columns []int, tags []layout.Tag) bool {
	for k, column := range columns {
		if !strings.EqualFold(t.label(row, column), names.Normal(tags[k].Text)) {
			return false
		}
	}
	return true
}
