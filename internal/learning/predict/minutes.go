package predict

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"daghar/internal/files/spill"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/timeline"
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// Minutes writes the minutes of each activity for each user and day. They add up to the time that the files cover, in which each
// moment of a user counts once.
type Minutes struct {
	table   *Table
	classes []string

	bouts map[int][]span // of the current trial, by the pass of its clock
	dated *spill.Sorter  // the spans of all trials that tell their dates
	still []stillTime    // of those trials

	days       []userDay
	dayNumbers map[userDay]int32
	totals     [][]int64 // nanoseconds, by day and then as rowOf says
	files      []countedFile
}

// A userDay's day is a date or, if the files tell none, counts each file's 24 hours from 1.
type userDay struct{ user, day string }

// A countedFile is a user's file, with what the other files have shown of it.
type countedFile struct {
	file, user string
	start, end int64 // by the date; the start is after the end if there is none
	twice      int64 // nanoseconds that another file has too
	unworn     int64 // nanoseconds that are non-wear only together with another file
}

func (f countedFile) overlaps(other countedFile) bool {
	return f.user == other.user && min(f.end, other.end)-int64(briefOverlap) > max(f.start, other.start)
}

// briefOverlap is the most by which files that follow one another overlap: a sample or two.
const briefOverlap = time.Second

// NewMinutes makes an output that writes to a table. It must be closed.
func NewMinutes(table *Table, classes []string) *Minutes {
	const memory = 8 << 20 // bytes, which hold the bouts of some weeks
	return &Minutes{
		table: table, classes: classes, bouts: map[int][]span{}, dated: spill.NewSorter(memory), dayNumbers: map[userDay]int32{},
	}
}

// Close removes the temporary file.
func (m *Minutes) Close() { m.dated.Close() }

// nanoseconds rounds to a microsecond, so that one window ends exactly where the next starts.
func nanoseconds(seconds float64) int64 { return 1000 * int64(math.Round(seconds*1e6)) }

// Add keeps the windows until their trial ends, as only then is it known when the device was not worn.
func (m *Minutes) Add(p Piece) error {
	bouts := m.bouts[p.Place.Pass]
	for _, w := range p.Windows {
		next := span{start: nanoseconds(p.sinceTrial(w.Start)), end: nanoseconds(p.sinceTrial(w.End)), state: int32(w.Class)}
		if last := len(bouts) - 1; last >= 0 && bouts[last].state == next.state && bouts[last].end == next.start {
			bouts[last].end = next.end
		} else {
			bouts = append(bouts, next)
		}
	}
	m.bouts[p.Place.Pass] = bouts
	return nil
}

// EndTrial gives each moment of the trial one state. A trial with dates is counted later, with the user's other files.
func (m *Minutes) EndTrial(t Trial) (err error) {
	own := countedFile{file: t.File, user: t.User, start: math.MaxInt64}
	for i := 0; i < len(t.Covered) && t.Clock.Dated; i++ {
		own.start = min(own.start, t.Clock.Stamp+nanoseconds(t.Covered[i].Start))
		own.end = max(own.end, t.Clock.Stamp+nanoseconds(t.Covered[i].End))
	}
	if t.Repeated != nil && slices.ContainsFunc(m.files, own.overlaps) {
		t.Repeated = nil // the dates give the shared time exactly, while equal samples give it only to a few seconds
	}
	for state, periods := range map[int32][]timeline.Period{noData: t.Covered, notWorn: t.NotWorn, repeated: t.Repeated} {
		for _, p := range periods {
			m.bouts[p.Pass] = append(m.bouts[p.Pass], span{start: nanoseconds(p.Start), end: nanoseconds(p.End), state: state})
		}
	}
	file := len(m.files)
	m.files = append(m.files, own)
	if t.Clock.Dated {
		m.still = append(m.still, stillTimes(t, file)...)
	}
	for _, pass := range slices.Sorted(maps.Keys(m.bouts)) {
		states := sweep{emit: func(all []span) {
			s := winnerOf(all, rankInTrial)
			if s.state == repeated {
				m.files[file].twice += s.end - s.start
				return
			}
			s.file = int32(file)
			err = cmp.Or(err, m.divideIntoDays(t, s))
		}}
		slices.SortStableFunc(m.bouts[pass], func(a, b span) int { return cmp.Compare(a.start, b.start) })
		for _, s := range m.bouts[pass] {
			states.add(s)
		}
		states.end()
	}
	clear(m.bouts)
	return err
}

// divideIntoDays cuts a span at each midnight, and counts or keeps its parts.
func (m *Minutes) divideIntoDays(t Trial, s span) error {
	const quarter, day = int64(15 * time.Minute), int64(24 * time.Hour) // in every zone, a day starts at a quarter of an hour
	zero := nanoseconds(t.Start)
	if t.Clock.Dated {
		zero = t.Clock.Stamp
	}
	dayAt := func(stamp int64) string {
		if !t.Clock.Dated {
			return strconv.FormatInt(1+max(stamp, 0)/day, 10)
		}
		clock := t.Clock
		clock.Stamp = stamp
		return clock.Moment().Time().Format(time.DateOnly)
	}
	for part, end := s, zero+s.end; zero+s.start < end; s.start = part.end - zero {
		part.start, part.end = zero+s.start, zero+s.start
		today := dayAt(part.start)
		for part.end < end && dayAt(part.end) == today {
			part.end = min((part.end/quarter+1)*quarter, end)
		}
		part.day = m.numberOf(userDay{t.User, today})
		if !t.Clock.Dated {
			m.count(part)
		} else if err := m.dated.Add(encode(t.User, part)); err != nil {
			return err
		}
	}
	return nil
}

func (m *Minutes) numberOf(key userDay) int32 {
	if _, known := m.dayNumbers[key]; !known {
		m.dayNumbers[key] = int32(len(m.days))
		m.days, m.totals = append(m.days, key), append(m.totals, make([]int64, len(m.rowNames())))
	}
	return m.dayNumbers[key]
}

func (m *Minutes) rowNames() []string { return append(slices.Clip(m.classes), "not worn", "no data") }

// rowOf gives the index of a state among the rowNames.
func (m *Minutes) rowOf(state int32) int {
	switch state {
	case notWorn:
		return len(m.classes)
	case noData:
		return len(m.classes) + 1
	}
	return int(state)
}

func (m *Minutes) count(s span) { m.totals[s.day][m.rowOf(s.state)] += s.end - s.start }

// spanSize is the number of bytes at the end of a record that hold its span.
const spanSize = 2*8 + 3*4

// encode gives a record that sorts by its user and then its start, which is never before 1970.
func encode(user string, s span) []byte {
	order := binary.BigEndian
	record := append(order.AppendUint32(nil, uint32(len(user))), user...)
	record = order.AppendUint64(order.AppendUint64(record, uint64(s.start)), uint64(s.end))
	return order.AppendUint32(order.AppendUint32(order.AppendUint32(record, uint32(s.state)), uint32(s.day)), uint32(s.file))
}

// decode gives a record's span, and the bytes that name its user.
func decode(record []byte) (owner []byte, s span) {
	order, rest := binary.BigEndian, record[len(record)-spanSize:]
	return record[:len(record)-spanSize], span{
		int64(order.Uint64(rest)), int64(order.Uint64(rest[8:])),
		int32(order.Uint32(rest[16:])), int32(order.Uint32(rest[20:])), int32(order.Uint32(rest[24:])),
	}
}

// countMoment counts what one file says of a time that several may cover. A file whose clock was set back has that time more than
// once, and each counts.
func (m *Minutes) countMoment(all []span) {
	for i, s := range all {
		isUnworn := func(other span) bool { return other.state == stillEnd && other.file == s.file }
		if s.state != stillEnd && s.state != notWorn && slices.ContainsFunc(all, isUnworn) {
			all[i].state = notWorn
			m.files[s.file].unworn += s.end - s.start
		}
	}
	if all = slices.DeleteFunc(all, func(s span) bool { return s.state == stillEnd }); len(all) == 0 {
		return
	}
	winner := winnerOf(all, rankAmongFiles)
	for _, s := range all {
		if s.file == winner.file {
			m.count(s)
		} else if s.state != noData {
			m.files[s.file].twice += s.end - s.start
		}
	}
}

// countDated counts the spans of the trials that have dates, each user's on one line of time.
func (m *Minutes) countDated(ctx context.Context) error {
	for _, end := range unwornEnds(m.still) {
		if err := m.dated.Add(encode(end.user, end.span)); err != nil {
			return err
		}
	}
	moments := sweep{emit: m.countMoment}
	defer moments.end()
	err := m.dated.Sort(ctx)
	var current []byte
	for err == nil {
		var record []byte
		if record, err = m.dated.Next(); record == nil {
			break
		}
		owner, s := decode(record)
		if !bytes.Equal(owner, current) {
			moments.end()
			current = bytes.Clone(owner)
		}
		moments.add(s)
	}
	return err
}

// End writes the table, and warns of the files whose count another file has changed.
func (m *Minutes) End(ctx context.Context, outcome *pipeline.Outcome) error {
	if err := m.countDated(ctx); err != nil {
		return err
	}
	for _, f := range m.files {
		warn := func(kind note.Kind, length time.Duration) {
			if length > briefOverlap {
				n := note.Of(kind, 1).About("user "+f.user, "").At(f.file, 0)
				n.Amount = length.Minutes()
				outcome.Notes = append(outcome.Notes, n)
			}
		}
		warn(note.CountedOnce, time.Duration(f.twice))
		warn(note.UnwornEnd, time.Duration(f.unworn))
	}
	m.table.begin("user", "day", "activity", "minutes")
	for _, key := range slices.SortedFunc(slices.Values(m.days), func(a, b userDay) int {
		return cmp.Or(names.Compare(a.user, b.user), names.Compare(a.day, b.day))
	}) {
		for row, name := range m.rowNames() {
			m.table.add(text(key.user), text(key.day), text(name), number(time.Duration(m.totals[m.dayNumbers[key]][row]).Minutes()))
		}
	}
	return m.table.out.Flush()
}
