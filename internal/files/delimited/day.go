package delimited

import (
	"bytes"
	"errors"
	"regexp"
)

const dayLength = 86400e9 // nanoseconds

var (
	errNoDay  = errors.New("is no date, such as 2026-12-21; correct it, or name another column")
	errNoTime = errors.New("is no time of day, such as 09:30:00.25; correct it, or name another column")

	daySpelling = regexp.MustCompile(`(?i)^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(` +
		`\d{4}[-/. ]+(\d\d?|[a-z]{3,9})[-/. ]+\d\d?|` +
		`(\d\d?[-/. ]+(\d\d?[-/. ]+|[a-z]{3,9}[-/., ]+)|[a-z]{3,9}[-/. ]+\d\d?[-/., ]+)(\d\d|\d{4}))\.?$`)
)

// IsDay reports whether a text spells a date with no time. A plain number, such as 20261221, does not count.
func IsDay(text string) bool {
	if !daySpelling.MatchString(text) {
		return false
	}
	_, err := new(Calendar).parseDay(text)
	return !errors.Is(err, errNoDate)
}

// AppendDayAndTime is AppendDates for a date and a time of day in two columns. Either may be a spreadsheet's number.
func (t *Table) AppendDayAndTime(dst []int64, dayColumn, timeColumn int, calendar *Calendar) ([]int64, error) {
	days, times := t.column(dayColumn), t.column(timeColumn)
	var known []byte // the last day that was read
	var midnight int64
	for row := range t.rows {
		day, clock := trim(days.cell(row)), trim(times.cell(row))
		var err error
		if known == nil || !bytes.Equal(day, known) {
			known = day
			if midnight, err = calendar.midnight(day); err != nil {
				known = nil
			}
		}
		since, zone, ok := timeOfDay(clock)
		switch {
		case err == nil && ok:
			dst, calendar.zone = append(dst, midnight+since), zone
			calendar.remember(t.Before() + row)
		case t.lenient || isMissing(day) || isMissing(clock):
			dst = append(dst, NoInteger)
			t.Missing++
		case err != nil:
			return nil, t.Errorf(row, "%s %v", quote(day), err)
		default:
			return nil, t.Errorf(row, "%s %v", quote(clock), errNoTime)
		}
	}
	return dst, nil
}

// midnight gives the start of a day in nanoseconds since 1970. Spreadsheets and pandas may add a time, which is ignored.
func (c *Calendar) midnight(cell []byte) (int64, error) {
	if looksNumeric(cell) && len(cell) != skipDigits(cell, 0) || len(cell) < 8 && looksNumeric(cell) {
		stamp, err := spreadsheetDate(cell)
		if err != nil || stamp >= 0 && stamp < dayLength { // a bare time of day
			return 0, errNoDay
		}
		return stamp - (stamp%dayLength+dayLength)%dayLength, nil
	}
	if hour := bytes.IndexByte(cell, ':'); hour >= 0 {
		cell = bytes.TrimRight(cell[:hour], "0123456789")
	}
	start, err := c.parseDay(string(cell))
	if len(cell) == 0 || errors.Is(err, errNoDate) {
		return 0, errNoDay
	}
	return start * 1e9, err
}

func timeOfDay(cell []byte) (sinceMidnight int64, zone Zone, ok bool) {
	if bytes.IndexByte(cell, ':') >= 0 {
		return parseClock(cell)
	}
	if len(cell) == 0 || cell[0] != '0' && !bytes.ContainsAny(cell, "eE") {
		return 0, zone, false
	}
	since, err := spreadsheetDate(cell)
	return since, zone, err == nil && since >= 0 && since <= dayLength
}

// isMoment reports whether a cell holds a date, a time of day, or both.
func isMoment(cell []byte) bool {
	if len(cell) < 4 || len(cell) > 80 {
		return false
	}
	if bytes.IndexByte(cell, ':') < 0 {
		return IsDay(string(cell))
	}
	for _, order := range []DateOrder{DayFirst, MonthFirst} {
		if _, err := (&Calendar{Order: order}).Parse(cell); err == nil {
			return true
		}
	}
	return false
}
