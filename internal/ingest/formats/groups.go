package formats

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// A label is what the columns of a row say of it.
type label struct{ user, trial, activity string }

// key gives the form in which two files' labels are equal.
func (l label) key() label { return label{l.user, plainName(l.trial), names.Fold(l.activity)} }

// A group is the rows of a table that belong to one user and trial.
type group struct {
	label
	streams    []*stream.Stream  // one for each clock
	sensors    [][]layout.Sensor // of each stream
	activities stream.Labels
	spellings  [2][]string   // of its user and its trial
	counts     []int         // of each stream's rows so far
	dating     stream.Dating // of its first stream
	isTaken    bool          // by a trial, or by a note
	pending    [][2]int      // the ranges of its rows in the chunk that is being parsed
}

// A groupReader parses a table as far as its streams ask, and sorts the rows into groups.
type groupReader struct {
	input
	*stream.Source
	session    *session
	table      *table
	columns    []*columnReader
	labelsAt   [3]int
	activities *sideColumn[string] // nil unless they are in a file of their own
	untagged   int                 // rows that no sensor takes
	rows       int                 // so far
	groups     []*group            // as they first appear
	index      map[label]*group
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
	if t.fault != nil {
		return nil, t.fault
	}
	return r, r.openSides()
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
		activities, err := r.readBlock()
		if err != nil {
			r.handOver(present, first)
			return false, r.session.unreadableRest(t, r.rows, err)
		}
		if present = r.sortRows(present, first, activities); r.session.TopRows > 0 && r.rows >= r.session.TopRows {
			r.handOver(present, first)
			return false, nil
		}
	}
	if r.handOver(present, first); more {
		return true, nil
	}
	return false, r.session.unreadableRest(t, r.rows, r.finish())
}

// readBlock parses the table's block. It gives the activity of each row, if they are in a file of their own.
func (r *groupReader) readBlock() (activities []string, err error) {
	for _, c := range r.columns {
		if err := c.read(r.table); err != nil {
			return nil, err
		}
	}
	if r.activities != nil {
		return r.activities.take(r.table)
	}
	return nil, nil
}

func (r *groupReader) finish() error {
	r.session.leaveOut(note.OtherSensorRow, r.untagged, r.file)
	r.noteLostTime()
	err := cmp.Or(r.table.Err(), r.activities.finish(r.session, r.table))
	for _, c := range r.columns {
		err = cmp.Or(err, c.aside.finish(r.session, r.table))
	}
	if err != nil {
		return err
	}
	return r.session.finishTable(r.table)
}

// noteLostTime warns if broken rows were passed over in a table that has no stamps to show the time that they took. A last line
// that was cut short moves no other.
func (r *groupReader) noteLostTime() {
	t, lost := r.table, r.table.Broken
	if lost == 0 || r.rows == 0 || r.sensors[0].Clock != nil && !r.sensors[0].Clock.GapsOnly {
		return
	}
	if t.LastBroken > t.Line(r.rows-1) {
		lost--
	}
	if lost > 0 {
		r.session.report.Add(note.Of(note.LostTime, lost).At(r.file.String(), t.FirstDamaged))
	}
}

// sortRows notes the group of each row of the table's block, in a chunk that starts at a row. It adds the chunk's new groups to
// those present.
func (r *groupReader) sortRows(present []*group, first int, activities []string) []*group {
	t := r.table
	var texts [3]string
	var ends [3]int
	for row := 0; row < t.Len(); row = slices.Min(ends[:]) {
		for i, column := range r.labelsAt {
			if column < 0 {
				ends[i] = t.Len()
			} else if ends[i] == row {
				texts[i], ends[i] = t.label(row, column), t.RunEnd(row, column)
			}
		}
		if activities != nil {
			for texts[2], ends[2] = activities[row], row+1; ends[2] < min(ends[0], ends[1]) && activities[ends[2]] == texts[2]; {
				ends[2]++
			}
		}
		owner := label{user: texts[0], trial: texts[1]}
		if r.byActivity {
			owner.activity = texts[2]
		}
		g := r.groupOf(owner)
		r.compareSpellings(g, row)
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

// compareSpellings warns if a row spells its group's user or trial unlike the rows before, as 1.0 after 1.
func (r *groupReader) compareSpellings(g *group, row int) {
	for i, kind := range []note.Kind{note.UserSpellings, note.TrialSpellings} {
		if r.labelsAt[i] < 0 || g.user == "" && i == 0 || g.trial == "" && i == 1 {
			continue
		}
		text := names.Normal(r.table.Text(row, r.labelsAt[i]))
		if g.spellings[i] != nil && !slices.Contains(g.spellings[i], text) {
			spellings := note.Of(kind, 1).About(strconv.Quote(g.spellings[i][0]), strconv.Quote(text))
			r.session.report.Add(spellings.At(r.file.String(), r.table.Line(r.rows+row)))
		}
		if !slices.Contains(g.spellings[i], text) {
			g.spellings[i] = append(g.spellings[i], text)
		}
	}
}

func (r *groupReader) groupOf(owner label) *group {
	g := r.index[owner.key()]
	if g != nil {
		return g
	}
	g = &group{label: owner, counts: make([]int, len(r.columns)), dating: r.dating}
	var own []layout.Sensor
	if spec := r.session.Layout; owner.user != "" && spec.Exceptions != nil {
		own = spec.For(r.leadFile, owner.user).Sensors
	}
	for _, c := range r.columns {
		sensors := c.sensorsOf(own)
		rows := r.NewStream(r.file.String(), r.table.Line)
		for _, sensor := range sensors {
			rows.Sensors = append(rows.Sensors, sensor.Sensor)
		}
		if len(r.columns) == 1 && r.labelsAt[0] < 0 && r.labelsAt[1] < 0 && !r.byActivity {
			rows.Reopen = r.reopen
		}
		g.sensors, g.streams = append(g.sensors, sensors), append(g.streams, rows)
	}
	r.index[owner.key()], r.groups = g, append(r.groups, g)
	return g
}

// reopen gives the only stream of a table from a second reading, or nil.
func (r *groupReader) reopen() *stream.Stream {
	if again, err := r.session.again().readGroups(r.input); err == nil && again.group(0) != nil {
		return again.groups[0].streams[0]
	}
	return nil
}

// handOver adds the rows that were parsed from one on to the streams of their groups.
func (r *groupReader) handOver(present []*group, first int) {
	taken, ledger := 0, r.session.report.Ledger(r.file.String())
	ledger.Read(r.rows)
	for k, c := range r.columns {

		for _, g := range present {
			rows := inRanges(c.chunk, g.pending, c.tagged)
			scale(rows.Values, g.sensors[k])
			if number := rows.Row; r.rowRate > 0 && rows.Stamps == nil {
				if c.tagged != nil {
					number = func(i int) int { return g.counts[k] + i }
				}
				rows.Stamps = stampsAt(r.rowRate, rows.Len(), number)
			}
			if k == 0 {
				r.start(g, c)
				g.date(c, rows)
			}
			g.streams[k].Add(rows)
			g.counts[k], taken = g.counts[k]+rows.Len(), taken+rows.Len()
		}
		c.calendar.Forget(r.rows)
		if c.tagged != nil {
			ledger.LeaveRest(note.OtherSensorRow)
		}
	}
	r.untagged += max(r.rows-first-taken, 0)
	for _, g := range present {
		g.pending = nil
	}
}

// mostOffsets is how often a group's offset from UTC may change. A true clock's does so twice a year.
const mostOffsets = 1000

// start tells a group's first stream when its time starts, if that may be before its first row: at another sensor's row, or at
// the top of the file, where some rows lack their user.
func (r *groupReader) start(g *group, c *columnReader) {
	own := g.streams[0]
	if c.chunk.Stamps == nil || own.Start != nil {
		return
	}
	topLacksUser := r.labelsAt[0] >= 0 && r.groups[0].user == ""
	if topLacksUser && len(r.groups) > 1 && g == r.groups[1] {
		own.Start = r.groups[0].streams[0].Start
	} else if c.tagged != nil || topLacksUser && g == r.groups[0] {
		own.Start = new(c.chunk.Stamps[g.pending[0][0]])
	}
}

// date takes from the next rows of the group's first stream what they tell of the date and the zone.
func (g *group) date(c *columnReader, rows stream.Chunk) {
	if c.clock.Unit != layout.Date && !c.clock.Dates {
		return
	}
	d := &g.dating
	for i := 0; i < rows.Len() && len(d.Zone.Offsets) < mostOffsets; i++ {
		if rows.Stamps[i] == stream.NoStamp {
			continue
		}
		zone, until := c.calendar.ZoneAt(rows.Row(i))
		if !d.Spelled && c.clock.Unit == layout.Date {
			d.Spelled, d.Wall = true, !zone.Stated
		}
		if zone.HasOffset && !d.Wall && (d.Zone.Offsets == nil || d.Zone.OffsetAt(math.MaxInt64) != zone.Seconds) {
			d.Zone.Offsets = append(d.Zone.Offsets, record.Offset{From: rows.Stamps[i], Seconds: zone.Seconds})
		}
		i = sort.Search(rows.Len(), func(k int) bool { return rows.Row(k) >= until }) - 1
	}
}

// inRanges gives the rows in some ranges, and of those only the tagged ones if there are tags.
func inRanges(c stream.Chunk, ranges [][2]int, tagged []bool) stream.Chunk {
	if len(ranges) == 1 && tagged == nil {
		return c.Part(ranges[0][0], ranges[0][1])
	}
	var indices []int
	for _, r := range ranges {
		for i := r[0]; i < r[1]; i++ {
			if tagged == nil || tagged[i] {
				indices = append(indices, i)
			}
		}
	}
	return c.Pick(indices)
}
