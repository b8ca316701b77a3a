package formats

import (
	"errors"
	"math"
	"time"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
)

// clockColumns are where a table has a clock.
type clockColumns struct {
	clock          layout.Clock
	stampAt, dayAt int
	calendar       delimited.Calendar
}

func (c *clockColumns) findClock(t *table, clock layout.Clock) {
	c.clock, c.stampAt, c.dayAt, c.calendar.Order = clock, t.find(clock.Column), t.find(clock.Day), clock.Order
}

// appendTo appends the stamps of the table's block.
func (c *clockColumns) appendTo(dst []int64, t *table) (_ []int64, err error) {
	if c.dayAt >= 0 {
		dst, err = t.AppendDayAndTime(dst, c.dayAt, c.stampAt, &c.calendar)
	} else {
		dst, err = appendStamps(dst, t.Table, c.stampAt, c.clock, &c.calendar)
	}
	if c.clock.Since > 0 && err == nil {
		earliest := time.Date(c.clock.Since, 1, 1, 0, 0, 0, 0, time.UTC).UnixNano()
		for i := len(dst) - t.Len(); i < len(dst); i++ {
			if dst[i] < earliest {
				dst[i] = stream.NoStamp
				t.Missing++
			}
		}
	}
	return dst, err
}

// stampsAt gives stamps to rows that follow one another at a rate, from their numbers.
func stampsAt(rate float64, n int, number func(i int) int) []int64 {
	stamps := make([]int64, n)
	for i := range stamps {
		stamps[i] = int64(math.Round(float64(number(i)) * 1e9 / rate))
	}
	return stamps
}

func appendStamps(dst []int64, t *delimited.Table, column int, clock layout.Clock, calendar *delimited.Calendar) ([]int64,
	error) {
	if clock.Unit == layout.Date {
		return t.AppendDates(dst, column, calendar)
	}
	if !clock.Dates {
		calendar = nil
	}
	dst, err := t.AppendStamps(dst, column, clock.Scale(), calendar)
	if large, ok := errors.AsType[delimited.TooLarge](err); ok {
		const thisCentury = 5e9 // seconds since 1970
		unit := layout.TimeUnits()[min(int(math.Ceil(math.Log10(math.Abs(large.Value)/thisCentury)/3)), 3)]
		return nil, t.Errorf(large.Row, "the stamp %.6g would be centuries if it were in %s; "+
			"correct it, or declare `unit: %s` under `time`", large.Value, clock.Unit, unit)
	}
	for row := 0; err != nil && row < min(t.Len(), 3); row++ {
		if delimited.IsDate(t.Text(row, column)) {
			return nil, t.Errorf(row, "%.40q is a date and no number of %s; declare `unit: date` under `time`", t.Text(row, column),
				clock.Unit)
		}
	}
	return dst, err
}
