package readers

import (
	"cmp"
	"errors"
	"fmt"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
)

// errEnough ends the reading of a file early, with no fault. The file is then not reported.
var errEnough = errors.New("enough has been read")

// withContent opens a file, lets read go through it, and reports the file with its hash.
func (s *session) withContent(f *source.File, read func(*source.Reader) error) error {
	content, err := f.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	if err := read(content); errors.Is(err, errEnough) {
		return nil
	} else if err != nil {
		return err
	}
	sum, err := content.Sum()
	s.report.Files = append(s.report.Files, File{f.Path, sum})
	return err
}

// scan is withContent for a table. It counts what the table passed over.
func (s *session) scan(f *source.File, layout delimited.Layout, read func(*delimited.Table) error) error {
	return s.withContent(f, func(content *source.Reader) error {
		text, sheets, err := content.Text()
		if err != nil {
			return err
		}
		t, err := delimited.Open(f.String(), text, layout)
		if err != nil {
			return err
		}
		defer t.Close()
		if err := read(t); err != nil {
			return err
		}
		if err := t.Err(); err != nil {
			return err
		}
		s.leaveOut(remarkRows, t.Remarks, f, 0)
		s.leaveOut(damagedRows, t.Damaged, f, t.FirstDamaged)
		s.leaveOut(otherSheets, sheets, f, 0)
		if t.Before() == 0 {
			s.leaveOut(emptyFile, 1, f, 0)
		}
		return nil
	})
}

// A sheet is the columns of numbers that were read from a file. A missing value is NaN.
type sheet struct {
	file       *source.File
	columns    dsp.Signal
	incomplete bool // a value is missing
	line       func(row int) int
}

func (s sheet) rows() int { return s.columns.Len() }

// readAll reads a file that has the given number of columns and no header.
func (s *session) readAll(f *source.File, columns int) (sheet, error) {
	all := make([]int, columns)
	for i := range all {
		all[i] = i
	}
	return s.readSheet(f, delimited.Layout{Columns: columns}, columns, func(*delimited.Table) ([]int, error) {
		return all, nil
	})
}

// readNamed reads the named columns of a file with a header.
func (s *session) readNamed(f *source.File, columns ...string) (sheet, error) {
	return s.readSheet(f, delimited.Layout{}, len(columns), func(t *delimited.Table) ([]int, error) {
		indices := make([]int, len(columns))
		for i, name := range columns {
			if indices[i] = names.Index(t.Header, name); t.Header == nil {
				return nil, cmp.Or(t.Stray, fmt.Errorf("%s:1: there is no header; add one that names %s", f, names.And(columns)))
			} else if indices[i] < 0 {
				return nil, fmt.Errorf("%s:1: no column is named %q in a header of %.200s; is this the right file?",
					f, name, names.And(t.Header))
			}
		}
		return indices, nil
	})
}

func (s *session) readSheet(
	f *source.File, layout delimited.Layout, width int, choose func(*delimited.Table) ([]int, error),
) (sheet, error) {
	out := sheet{file: f, columns: make(dsp.Signal, width)}
	err := s.scan(f, layout, func(t *delimited.Table) error {
		if t.Columns() == 0 && !t.Next() {
			return nil
		}
		indices, err := choose(t)
		if err != nil {
			return err
		}
		reserve(out.columns, t.Estimate(f.Size))
		for t.Next() {
			if err := appendColumns(out.columns, t, indices); err != nil {
				return err
			}
		}
		out.incomplete, out.line = t.Missing > 0, t.Line
		return nil
	})
	return out, err
}

// reserve makes room for an estimated number of rows, within reason, and returns how many.
func reserve(columns dsp.Signal, rows int) int {
	rows = min(rows, 1<<20)
	values := make([]float64, len(columns)*rows)
	for i := range columns {
		columns[i] = values[i*rows : i*rows : (i+1)*rows]
	}
	return rows
}

func appendColumns(columns dsp.Signal, t *delimited.Table, indices []int) (err error) {
	for i, index := range indices {
		if columns[i], err = t.AppendFloats(columns[i], index); err != nil {
			return err
		}
	}
	return nil
}

// readPair reads both files of a pair. If just one is empty, the other is counted as left out.
func (s *session) readPair(p pair, read func(*source.File) (sheet, error)) (accel, gyro sheet, err error) {
	if accel, err = read(p.accel.File); err != nil {
		return accel, gyro, err
	}
	if gyro, err = read(p.gyro.File); err != nil {
		return accel, gyro, err
	}
	if accel.rows() == 0 && gyro.rows() > 0 {
		s.leaveOut(loneSensor, 1, gyro.file, 0)
	} else if gyro.rows() == 0 && accel.rows() > 0 {
		s.leaveOut(loneSensor, 1, accel.file, 0)
	}
	return accel, gyro, nil
}
