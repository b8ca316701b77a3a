package formats

import (
	"cmp"
	"fmt"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
)

// A sideColumn is a column in a file of its own, whose rows pair with those of a table by number.
type sideColumn[T int64 | string] struct {
	table   *table
	parse   func(dst []T) ([]T, error) // appends the table's block
	waiting []T
}

// openSide starts to read a column. Its table is at its first block when find looks for the column, and gives its parser.
func openSide[T int64 | string](s *session, f *source.File, find func(*table) func([]T) ([]T, error)) (*sideColumn[T], error) {
	t, err := s.openTable(f, delimited.Layout{Lenient: s.Layout.Lenient})
	if err != nil {
		return nil, err
	}
	if !t.Next() {
		return nil, cmp.Or(t.Err(), fmt.Errorf("%s: has no rows; get the file again", f))
	}
	c := &sideColumn[T]{table: t, parse: find(t)}
	if err = t.fault; err == nil {
		c.waiting, err = c.parse(nil)
	}
	return c, err
}

// take gives the cells that pair with the block of a table.
func (c *sideColumn[T]) take(of *table) (cells []T, err error) {
	for len(c.waiting) < of.Len() && err == nil {
		if !c.table.Next() {
			return nil, cmp.Or(c.table.Err(), c.unequal("fewer", of))
		}
		c.waiting, err = c.parse(c.waiting)
	}
	if err != nil {
		return nil, err
	}
	cells, c.waiting = c.waiting[:of.Len()], c.waiting[of.Len():]
	return cells, nil
}

// finish reports the file, once the table that it pairs with has ended. The column may be nil.
func (c *sideColumn[T]) finish(s *session, of *table) error {
	switch {
	case c == nil:
		return nil
	case len(c.waiting) > 0 || c.table.Next():
		return c.unequal("more", of)
	}
	return s.finishUsed(c.table)
}

func (c *sideColumn[T]) unequal(how string, of *table) error {
	return fmt.Errorf("%s: has %s rows than %s, though they pair by number; make them equal", c.table.file, how, of.file.Name())
}

// openSides opens the files that hold the table's stamps or activities.
func (r *groupReader) openSides() (err error) {
	for _, c := range r.columns {
		if clock := c.sensors[0].Clock; clock != nil && clock.Files != nil && err == nil {
			c.aside, err = openSide(r.session, r.sides[clock.Files.String()], func(t *table) func([]int64) ([]int64, error) {
				c.findClock(t, *clock)
				return func(dst []int64) ([]int64, error) { return c.appendTo(dst, t) }
			})
		}
	}
	if r.activityFile != nil && err == nil {
		r.activities, err = openSide(r.session, r.activityFile, func(t *table) func([]string) ([]string, error) {
			column := t.find(r.session.Layout.Activity.Column)
			return func(dst []string) ([]string, error) {
				for row := range t.Len() {
					dst = append(dst, t.Label(row, column))
				}
				return dst, nil
			}
		})
	}
	return err
}
