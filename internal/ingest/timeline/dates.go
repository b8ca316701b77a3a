package timeline

import (
	"math"
	"slices"
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
)

// A stamp is a date if it lies between these. A bare time of day lies in 1970, and a bare number of another century counts from
// when the device was switched on.
const (
	firstSpelledDate = 365 * 86400e9   // 1971
	firstNumericDate = 946_684_800e9   // 2000
	lastNumericDate  = 4_102_444_800e9 // 2100
)

// IsDated reports whether the stamps of a trial tell the date.
func IsDated(trial *stream.Trial) bool {
	const rows = 2*mostStrays + 1
	stamps := slices.DeleteFunc(slices.Clone(trial.Streams[0].Peek(rows).Stamps), func(s int64) bool { return s == stream.NoStamp })
	slices.Sort(stamps)
	return len(stamps) > 0 && isDate(stamps[len(stamps)/2], datingOf(trial))
}

func isDate(stamp int64, d stream.Dating) bool {
	stamp += d.Epoch
	return d.Spelled && stamp >= firstSpelledDate || stamp >= firstNumericDate && stamp < lastNumericDate
}

func datingOf(trial *stream.Trial) stream.Dating {
	if trial.Dating == nil {
		return stream.Dating{}
	}
	return *trial.Dating
}

// dating is the trial's own, with the zone of its labels if its file states none.
func (t *timeline) dating() stream.Dating {
	d := datingOf(t.Trial)
	if !d.Zone.IsKnown() {
		d.Zone = t.labelZone
	}
	return d
}

// clock gives that of the trial's first row.
func (t *timeline) clock() record.Clock {
	d := t.dating()
	c := record.Clock{Dated: isDate(t.firstStamp, d), Stamp: t.firstStamp + d.Epoch, Wall: d.Wall && !d.Zone.IsKnown(), Zone: d.Zone}
	if d.Wall {
		c.Stamp = d.Zone.Instant(c.Stamp)
	}
	return c
}

// takeZoneFromLabels gives a trial whose file states no offset the one that its labels state.
func (t *timeline) takeZoneFromLabels() {
	d := datingOf(t.Trial)
	if !t.labelsAreOnClock() || d.Zone.IsKnown() {
		return
	}
	var zone record.Zone
	for _, in := range t.Intervals.All() {
		if in.Offset != nil && (zone.Offsets == nil || zone.OffsetAt(math.MaxInt64) != *in.Offset) {
			zone.Offsets = append(zone.Offsets, record.Offset{From: in.Start, Seconds: *in.Offset})
		}
	}
	if !d.Wall || !zone.IsKnown() {
		t.labelZone = zone
		return
	}
	// A clock keeps the offset with which it was set. Dates with no offset may also be UTC, and the labels show which they are.
	offset, top := zone.OffsetAt(t.firstStamp), t.cursors[0].course.top
	isLabelled := func(offset int) bool {
		shift := 1e9 * int64(offset)
		later := t.Intervals.After(top.start-shift, 0)
		return len(later) > 0 && later[0].Start < top.end-shift
	}
	switch asLocal, asUTC := isLabelled(offset), isLabelled(0); {
	case d.Device || offset == 0 || asLocal && !asUTC:
		t.labelZone = record.FixedZone(offset)
	case asLocal == asUTC:
		t.note(note.Of(note.AssumedUTC, 1).About("", strconv.Itoa(offset)).At(t.Streams[0].File, 0))
	}
}

// labelsAreOnClock reports whether there are labels whose dates must be brought to the clock of the streams.
func (t *timeline) labelsAreOnClock() bool {
	return t.Intervals != nil && !t.Intervals.FromStart && !t.Intervals.Shifted && !t.Timing.ByRow()
}

// intervals gives the trial's labels on the clock of its streams. It converts them again when the file states a new offset.
func (t *timeline) intervals() *stream.Intervals {
	d := t.dating()
	if !t.labelsAreOnClock() || !d.Zone.IsKnown() && d.Epoch == 0 {
		return t.Intervals
	}
	if t.converted != nil && t.convertedBy == len(d.Zone.Offsets) {
		return t.converted
	}
	list := slices.Clone(t.Intervals.All())
	for i, in := range list {
		list[i].Start, list[i].End = stampOfLabel(in.Start, in, d), stampOfLabel(in.End, in, d)
	}
	t.converted, t.convertedBy = stream.NewIntervals(list, false), len(d.Zone.Offsets)
	return t.converted
}

// stampOfLabel gives the stamp of an interval's start or end. A date with no offset is a local time of the streams' zone.
func stampOfLabel(at int64, in stream.Interval, d stream.Dating) int64 {
	switch {
	case !in.Spelled || at == stream.Forever:
		return at
	case d.Wall && in.Zoned:
		return at + 1e9*int64(d.Zone.OffsetAt(at))
	case d.Wall || in.Zoned:
		return at - d.Epoch
	}
	return d.Zone.Instant(at) - d.Epoch
}
