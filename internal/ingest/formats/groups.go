package formats

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// An input says what to read of a table.
type input struct {
	file       *source.File
	dialect    delimited.Layout
	sensors    []layout.Sensor
	labels     [3]layout.Column // of the user, the trial and the activity, where the table has them
	byActivity bool             // each activity is a group of its own

	repeats bool                 // a sensor repeats its last value in the rows of the others
	retime  func(stamps []int64) // corrects the clock in place; may be nil
}

// withSensor adds a sensor to the last input if that is the same file, and else starts another.
func withSensor(inputs []input, f *source.File, sensor layout.Sensor) []input {
	if len(inputs) == 0 || inputs[len(inputs)-1].file != f {
		inputs = append(inputs, input{file: f})
	}
	last := &inputs[len(inputs)-1]
	last.sensors = append(last.sensors, sensor)
	return inputs
}

// A label is what the columns of a row say of it.
type label struct{ user, trial, activity string }

// key gives the form in which two files' labels are equal.
func (l label) key() label { return label{l.user, plainName(l.trial), names.Fold(l.activity)} }

// A group is the rows of a table that belong to one user and trial.
type group struct {
	label
	streams    []*stream.Stream // one for each clock
	activities stream.Labels
	pending    [][2]int // the ranges of its rows in the chunk that is being parsed
}

// A groupReader parses a table as far as its streams ask, and sorts the rows into groups.
type groupReader struct {
	input
	*stream.Source
	session  *session
	table    *table
	columns  []*columnReader
	labelsAt [3]int
	rows     int      // so far
	groups   []*group // as they first appear
	index    map[label]*group
}

func (s *session) readGroups(in input) (*groupReader, error) {
	t, err := s.openTable(in.file, in.dialect)
	if err != nil {
		return nil, err
	}
	r := &groupReader{input: in, session: s, table: t, index: map[label]*group{}}
	if !t.Next() {
		r.Source = s.newSource(nil)
		return r, s.finishTable(t)
	}
	t.shift = indexShift(t.Table, in)
	r.Source, r.columns = s.newSource(r.readChunk), columnReaders(t, in.sensors)
	for i, c := range in.labels {
		r.labelsAt[i] = t.find(c)
	}
	return r, t.fault
}

// readStreams gives the streams of a table that is one trial, or nil if it has no rows.
func (s *session) readStreams(f *source.File, dialect delimited.Layout, sensors ...layout.Sensor) ([]*stream.Stream, error) {
	r, err := s.readGroups(input{file: f, dialect: dialect, sensors: sensors})
	if err != nil {
		return nil, err
	}
	if g := r.group(0); g != nil {
		return g.streams, r.Err()
	}
	return nil, r.Err()
}

// group gives the one that appears in some place, or nil.
func (r *groupReader) group(i int) *group {
	for i >= len(r.groups) {
		if !r.ReadMore() {
			return nil
		}
	}
	return r.groups[i]
}

// find gives the group with a label, or nil.
func (r *groupReader) find(l label) *group {
	for r.index[l.key()] == nil && r.ReadMore() {
		continue
	}
	return r.index[l.key()]
}

// readAll reads the table to its end.
func (r *groupReader) readAll() error {
	r.group(math.MaxInt)
	return r.Err()
}

func (r *groupReader) readChunk() (more bool, err error) {
	t, first := r.table, r.rows
	rows := min(r.session.ChunkRows(), cmp.Or(r.session.TopRows, math.MaxInt))
	room := min(rows+2*t.Len(), 1<<20)
	if left := t.Estimate(r.file.Size) - first; left > 0 {
		room = min(room, left)
	}
	for _, c := range r.columns {
		c.start(first, room)
	}
	var present []*group
	for more = true; more && r.rows < first+rows; more = t.Next() {
		for _, c := range r.columns {
			if err := c.read(t.Table); err != nil {
				return false, err
			}
		}
		if present = r.sortRows(present, first); r.session.TopRows > 0 && r.rows >= r.session.TopRows {
			r.handOver(present)
			return false, nil
		}
	}
	if r.handOver(present); !more {
		err = r.session.finishTable(t)
	}
	return more, err
}

// sortRows notes the group of each row of the table's block, in a chunk that starts at a row. It adds the chunk's new groups to
// those present.
func (r *groupReader) sortRows(present []*group, first int) []*group {
	t := r.table
	var texts [3]string
	var ends [3]int
	for row := 0; row < t.Len(); row = slices.Min(ends[:]) {
		for i, column := range r.labelsAt {
			if column < 0 {
				ends[i] = t.Len()
			} else if ends[i] == row {
				texts[i], ends[i] = t.Label(row, column), t.RunEnd(row, column)
			}
		}
		owner := label{user: texts[0], trial: texts[1]}
		if r.byActivity {
			owner.activity = texts[2]
		}
		g := r.groupOf(owner)
		g.activities.Add(r.rows+row, r.session.spelled(texts[2]))
		from, to := r.rows-first+row, r.rows-first+slices.Min(ends[:])
		switch last := len(g.pending) - 1; {
		case last < 0:
			g.pending, present = [][2]int{{from, to}}, append(present, g)
		case g.pending[last][1] == from:
			g.pending[last][1] = to
		default:
			g.pending = append(g.pending, [2]int{from, to})
		}
	}
	r.rows += t.Len()
	return present
}

func (r *groupReader) groupOf(owner label) *group {
	g := r.index[owner.key()]
	if g == nil {
		g = &group{label: owner}
		for _, c := range r.columns {
			g.streams = append(g.streams, r.NewStream(r.file.String(), r.table.Line, c.describe()...))
		}
		r.index[owner.key()], r.groups = g, append(r.groups, g)
	}
	return g
}

// handOver adds the parsed rows to the streams of their groups.
func (r *groupReader) handOver(present []*group) {
	for k, c := range r.columns {
		chunk := c.finish()
		if r.retime != nil {
			r.retime(chunk.Stamps)
		}
		for _, g := range present {
			g.streams[k].Add(inRanges(chunk, g.pending))
		}
	}
	for _, g := range present {
		g.pending = nil
	}
}

func inRanges(c stream.Chunk, ranges [][2]int) stream.Chunk {
	if len(ranges) == 1 {
		return c.Part(ranges[0][0], ranges[0][1])
	}
	var indices []int
	for _, r := range ranges {
		for i := r[0]; i < r[1]; i++ {
			indices = append(indices, i)
		}
	}
	return c.Pick(indices)
}
