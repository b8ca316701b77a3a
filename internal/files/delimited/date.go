package delimited

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A DateOrder settles dates such as 03/04/2026.
type DateOrder string

// The orders. With none, a table's first date must show it.
const (
	DayFirst   DateOrder = "day-first"
	MonthFirst DateOrder = "month-first"
)

var (
	errNoDate    = errors.New("is no date and time, such as 2026-12-21 09:30:00.25; correct it, or name another `unit` under `time`")
	errAmbiguous = errors.New("may have its day or its month first; add `order: day-first` or `order: month-first` under `time`")
)

// A Calendar reads the dates of one column. It remembers the last day, which nearly all cells repeat.
type Calendar struct {
	Order DateOrder
	day   []byte
	start int64 // of that day, in seconds since 1970

	zone    Zone         // of the last date that was parsed
	changes []zoneChange // by row
}

// A Zone is what a date says of its offset from UTC.
type Zone struct {
	Stated    bool // it gives an offset, or names UTC
	HasOffset bool // it gives an offset, and so tells the local time
	Seconds   int  // east of UTC
}

// A zoneChange gives the zone of the dates from a data row on.
type zoneChange struct {
	row  int
	zone Zone
}

// remember records that the last date that was parsed stands in a data row.
func (c *Calendar) remember(row int) {
	if n := len(c.changes); n == 0 || c.changes[n-1].zone != c.zone {
		c.changes = append(c.changes, zoneChange{row, c.zone})
	}
}

// ZoneAt gives the zone of the date in a data row, and the first later row that has another.
func (c *Calendar) ZoneAt(row int) (zone Zone, until int) {
	if c.changes == nil {
		return zone, math.MaxInt
	}
	next := max(sort.Search(len(c.changes), func(i int) bool { return c.changes[i].row > row }), 1)
	if next == len(c.changes) {
		return c.changes[next-1].zone, math.MaxInt
	}
	return c.changes[next-1].zone, c.changes[next].row
}

// Forget lets go of the zones of the data rows before one.
func (c *Calendar) Forget(before int) {
	for len(c.changes) > 1 && c.changes[1].row <= before {
		c.changes = c.changes[1:]
	}
}

// AppendDates appends the block's dates in a column to dst, as nanoseconds since 1970. One with no zone counts as UTC,
// and a bare time of day lies on the first day. A missing value gives NoInteger.
func (t *Table) AppendDates(dst []int64, column int, calendar *Calendar) ([]int64, error) {
	c := t.column(column)
	for row := range t.rows {
		cell := trim(c.cell(row))
		stamp, err := calendar.Parse(cell)
		switch {
		case err == nil:
			calendar.remember(t.Before() + row)
		case t.lenient || isMissing(cell):
			stamp = NoInteger
			t.Missing++
		default:
			return nil, t.Errorf(row, "%s %v", quote(cell), err)
		}
		dst = append(dst, stamp)
	}
	return dst, nil
}

// IsDate reports whether a text spells a date with a time, or a time of day.
func IsDate(text string) bool {
	_, err := new(Calendar).Parse([]byte(text))
	return !looksNumeric([]byte(text)) && !errors.Is(err, errNoDate)
}

var compactDate = regexp.MustCompile(`^(\d{8})[T_ ](\d\d)(\d\d)(\d\d)`)

// Parse gives one date as nanoseconds since 1970.
func (c *Calendar) Parse(cell []byte) (int64, error) {
	if len(cell) > 14 && skipDigits(cell, 0) == 8 && skipDigits(cell, 9) == 15 {
		cell = compactDate.ReplaceAll(cell, []byte("$1 $2:$3:$4"))
	}
	hour := bytes.IndexByte(cell, ':')
	if hour < 0 {
		c.zone = Zone{}
		return spreadsheetDate(cell)
	}
	for hour > 0 && cell[hour-1]-'0' <= 9 {
		hour--
	}
	if !bytes.Equal(cell[:hour], c.day) {
		start, err := c.parseDay(string(cell[:hour]))
		if err != nil {
			return 0, err
		}
		c.day, c.start = append(c.day[:0], cell[:hour]...), start
	}
	sinceMidnight, zone, ok := parseClock(cell[hour:])
	if !ok {
		return 0, errNoDate
	}
	c.zone = zone
	return c.start*1e9 + sinceMidnight, nil
}

// spreadsheetDate reads days since 1899-12-30, to the millisecond that spreadsheets keep.
func spreadsheetDate(cell []byte) (int64, error) {
	const daysTo1970 = 25569
	text, _, ok := normalize(cell)
	days, _ := strconv.ParseFloat(string(text), 64)
	if !ok || days < 0 || days > 100_000 {
		return 0, errNoDate
	}
	if days >= 1 {
		days -= daysTo1970
	}
	return int64(math.Round(days*86400e3)) * 1e6, nil
}

var dayToken = regexp.MustCompile(`\d+|[a-z]+`)

func (c *Calendar) parseDay(text string) (start int64, err error) {
	if text == "" {
		return 0, nil
	}
	var fields []string
	month, months := 0, strings.Fields("jan feb mar apr may jun jul aug sep oct nov dec")
	for _, token := range dayToken.FindAllString(strings.ToLower(text), 8) {
		if token[0] <= '9' {
			fields = append(fields, token)
		} else if i := slices.Index(months, token[:min(len(token), 3)]); i >= 0 {
			month = i + 1
		}
	}
	if len(fields) == 1 && len(fields[0]) == 8 {
		fields = []string{fields[0][:4], fields[0][4:6], fields[0][6:]}
	}
	var n [3]int
	for i, field := range fields[:min(len(fields), 3)] {
		n[i], _ = strconv.Atoi(field[:min(len(field), 5)])
	}
	switch {
	case month > 0 && len(fields) == 2 && len(fields[0]) == 4:
		return dayStart(n[0], month, n[1])
	case month > 0 && len(fields) == 2:
		return dayStart(n[1], month, n[0])
	case month > 0 || len(fields) != 3:
		return 0, errNoDate
	case len(fields[0]) == 4:
		return dayStart(n[0], n[1], n[2])
	case c.Order != "":
	case n[0] > 12 || n[1] <= 12 && strings.Contains(text, "."): // no country puts the month first between points
		c.Order = DayFirst
	case n[1] > 12:
		c.Order = MonthFirst
	case n[0] != n[1]:
		return 0, errAmbiguous
	}
	if c.Order == MonthFirst {
		return dayStart(n[2], n[0], n[1])
	}
	return dayStart(n[2], n[1], n[0])
}

func dayStart(year, month, day int) (int64, error) {
	if year < 100 {
		year = 1970 + (year+30)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month || year < 1700 || year > 2250 {
		return 0, errNoDate
	}
	return date.Unix(), nil
}

// parseClock reads h:mm, then perhaps seconds, a fraction, AM or PM, and a zone. It gives nanoseconds since midnight UTC.
func parseClock(text []byte) (int64, Zone, bool) {
	var fields [3]int64
	at := -1
	for i := 0; i < 3 && (i < 2 || at < len(text) && text[at] == ':'); i++ {
		end := skipDigits(text, at+1)
		if digits := end - at - 1; digits < 1 || digits > 2 || i == 1 && text[at] != ':' || i == 0 && end == len(text) {
			return 0, Zone{}, false
		}
		for _, digit := range text[at+1 : end] {
			fields[i] = 10*fields[i] + int64(digit-'0')
		}
		at = end
	}
	var fraction int64
	if at < len(text) && (text[at] == '.' || text[at] == ',' || text[at] == ':') {
		end, unit := skipDigits(text, at+1), int64(1e9)
		if text[at] == ':' && end-at == 2 || text[at] == ':' && end-at == 3 { // a count of milliseconds
			unit = []int64{1e7, 1e8}[end-at-2]
		}
		for _, digit := range text[at+1 : end] {
			unit /= 10
			fraction += unit * int64(digit-'0')
		}
		at = end
	}
	shift, zone, ok := parseZone(text[at:], fields[0])
	seconds := 3600*fields[0] + 60*fields[1] + fields[2] + shift - int64(zone.Seconds)
	return seconds*1e9 + fraction, zone, ok && fields[0] < 25 && fields[1] < 60 && fields[2] < 61
}

// OffsetOf gives the seconds east of UTC that end a text, as in "GMT-05:00" or "2026-03-17 22:00:00.000 UTC-04:00".
func OffsetOf(text string) (seconds int, isStated bool) {
	_, zone, ok := parseZone([]byte(text[strings.LastIndexByte(text, ' ')+1:]), 0)
	return zone.Seconds, ok && zone.HasOffset
}

// parseZone reads what follows a time with the given hour. It gives the seconds to add for AM or PM, and the zone.
func parseZone(text []byte, hour int64) (shift int64, zone Zone, ok bool) {
	cut := func(word string) bool {
		text = bytes.TrimLeft(text, " \u202F\u00A0")
		found := len(text) >= len(word) && strings.EqualFold(string(text[:len(word)]), word)
		if found {
			text = text[len(word):]
		}
		return found
	}
	switch {
	case len(text) == 0:
		return 0, zone, true
	case cut("am"):
		shift = 3600 * (hour%12 - hour)
	case cut("pm"):
		shift = 3600 * (hour%12 + 12 - hour)
	}
	universal := cut("z") || cut("utc") || cut("gmt")
	sign := -1
	if cut("+") {
		sign = 1
	} else if !cut("-") && !cut(unicodeMinus) {
		return shift, Zone{Stated: universal}, len(text) == 0 || universal && text[0] == '[' && isZoneName(text)
	}
	if at := bytes.IndexAny(text, " [("); at > 0 && isZoneName(bytes.TrimLeft(text[at:], " ")) {
		text = text[:at]
	}
	offset, err := strconv.ParseUint(strings.Replace(string(text), ":", "", 1), 10, 11)
	if len(text) <= 2 {
		offset *= 100
	}
	return shift, Zone{true, true, sign * int(offset/100*3600+offset%100*60)}, err == nil
}

// isZoneName knows [Europe/London], (Central European Time) and CET, which add nothing to the offset before them.
func isZoneName(text []byte) bool {
	if n := len(text); n > 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')') {
		return true
	}
	return len(text) > 2 && !bytes.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && r != '/' && r != '_' }) &&
		unicode.IsUpper(rune(text[0])) && (bytes.IndexByte(text, '/') > 0 || unicode.IsUpper(rune(text[len(text)-1])))
}
