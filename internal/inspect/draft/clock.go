package draft

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// A clock is a column that may hold a table's stamps.
type clock struct {
	*column
	day      *column // with the date, if the column has only the time of day
	unit     string
	seconds  []float64
	rate     float64
	evenness float64 // the share of its steps that are about the usual
}

func (c *clock) yaml() string {
	text := fmt.Sprintf("column: %s, unit: %s", quoted(c.key), c.unit)
	if c.day != nil {
		text += ", day: " + quoted(c.day.key)
	}
	if order := c.dateOrder(); order != "" {
		text += ", order: " + strings.Replace(string(order), "?", string(delimited.DayFirst), 1)
	}
	return text
}

// dateOrder is "?" if the dates do not show it.
func (c *clock) dateOrder() delimited.DateOrder {
	if c.day == nil {
		return c.order
	}
	var calendar delimited.Calendar
	if _, err := calendar.Parse([]byte(c.day.first + " 0:00")); err != nil {
		return "?"
	}
	return calendar.Order
}

func (c *clock) isAbsolute() bool { return c.start() > 1e8 }

// start gives the first stamp in seconds, or one just after if it strays.
func (c *clock) start() float64 {
	top := slices.DeleteFunc(slices.Clone(c.seconds[:min(len(c.seconds), 5)]), math.IsNaN)
	return measure.Median(top) - float64(len(top)/2)/c.rate
}

// clocks gives the columns that tick at a sensor's rate, the best first: an even one, and then one that tells the date.
func (t *table) clocks() (all []*clock) {
	for _, c := range t.columns {
		if found := t.clockIn(c); found != nil {
			all = append(all, found)
		}
	}
	score := func(c *clock) (sum float64) {
		if timeName.MatchString(c.name) {
			sum += 0.3
		}
		if c.isAbsolute() || c.day != nil {
			sum += 0.15
		}
		return sum + math.Round(10*c.evenness)/10
	}
	slices.SortStableFunc(all, func(a, b *clock) int { return cmp.Compare(score(b), score(a)) })
	return all
}

func (t *table) clockIn(c *column) *clock {
	found, values, isNamed := &clock{column: c, unit: layout.Date}, c.seconds, timeName.MatchString(c.name)
	if values == nil {
		values = c.numbers
	}
	period, evenness := periodOf(values)
	isCounter := period == 1 && evenness > 0.9 && c.texts != nil && c.unit != "ms" && c.unit != "s"
	if period <= 0 || !isNamed && !rises(values) || isCounter && (!isNamed || values[0] <= 1) || !isNamed &&
		(c.isSteady() || c.name != "" && c.seconds == nil && evenness < 0.7) {
		return nil
	}
	factor := 1.0
	switch {
	case c.seconds != nil:
		if i := slices.IndexFunc(t.columns, func(day *column) bool { return delimited.IsDay(day.first) }); i >= 0 &&
			values[0] < 2*86400 {
			found.day = t.columns[i]
		}
	case period < 1.0/86400 && values[0] < 1e5 && source.IsWorkbook(t.file.Path):
		factor = 86400
	default:
		found.unit = timeUnit(c.unit, values[len(values)/2], period)
		factor = math.Pow10(layout.Clock{Unit: found.unit}.Scale() - 9)
	}
	if found.rate, found.evenness = 1/(period*factor), evenness; found.unit == "" || found.rate < 0.9 || found.rate > 5000 {
		return nil
	}
	for _, v := range values {
		found.seconds = append(found.seconds, v*factor)
	}
	return found
}

// periodOf gives the mean step over stretches long enough to even out bursts, and the share of the steps that lie near the
// median.
func periodOf(values []float64) (period, evenness float64) {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) < 4 {
		return 0, 0
	}
	var means []float64
	width, step := min(len(values)/2, 500), measure.MedianStep(values)
	for i := width; i < len(values); i += max(width/4, 1) {
		if mean := (values[i] - values[i-width]) / float64(width); mean > 0 {
			means = append(means, mean)
		}
	}
	for i := 1; i < len(values); i++ {
		if math.Abs(values[i]-values[i-1]-step) < step/4 {
			evenness += 1 / float64(len(values)-1)
		}
	}
	// Rows that crowd far closer than their mean are bursts. Milder pauses are gaps.
	switch period = measure.Median(means); {
	case step > 0 && evenness > 0.7 && (period < 2.5*step || evenness > 0.99):
		return cmp.Or(measure.Median(slices.DeleteFunc(means, func(m float64) bool { return math.Abs(m/step-1) > 0.1 })),
			step), evenness
	case period > 2.5*step:
		return period, evenness / 4
	}
	return period, evenness
}

// timeUnit goes by the column's own unit, then by a stamp of this century, then by the rates that sensors have.
func timeUnit(stated string, stamp, period float64) string {
	fits := func(unit string) bool {
		rate := 1 / (period * math.Pow10(layout.Clock{Unit: unit}.Scale()-9))
		return rate >= 0.9 && rate <= 5000
	}
	if slices.Contains(layout.TimeUnits(), stated) && fits(stated) {
		return stated
	}
	for i, unit := range layout.TimeUnits() {
		if seconds := stamp / math.Pow10(3*i); seconds > 1.2e9 && seconds < 2.2e9 && fits(unit) {
			return unit
		}
	}
	unit, _ := measure.TimeUnit(1 / period)
	return unit
}

var (
	rateInText = regexp.MustCompile(`(?i)(?:rate|freq\w*|\bodr|\bfs)\W{0,6}(?:hz\W{0,4})?(\d+(?:\.\d+)?)|(\d+(?:\.\d+)?) ?hz`)
	epochTime  = regexp.MustCompile(`\b1\d{9}(\.\d+|\d{3})?\b`)
)

// rateIn gives the first rate that some lines state, and its line. Those about filters are passed over.
func rateIn(lines ...string) (rate float64, line string) {
	for _, line := range lines {
		for _, m := range rateInText.FindAllStringSubmatch(line, -1) {
			if rate, _ := strconv.ParseFloat(m[1]+m[2], 64); rate >= 1 && rate <= 5000 &&
				!slices.ContainsFunc(wordsOf(line), func(w string) bool { return w == "cutoff" || w == "bandwidth" || w == "baud" }) {
				return rate, m[0]
			}
		}
	}
	return 0, ""
}

// secondsBetweenLines gives the time from a line above the data to one below it, or 0.
func (t *table) secondsBetweenLines() float64 {
	timeIn := func(lines []string) float64 {
		seconds, _ := strconv.ParseFloat(epochTime.FindString(strings.Join(lines, "\n")), 64)
		if seconds > 1e11 {
			return seconds / 1000
		}
		return seconds
	}
	start := timeIn(t.titles)
	if start > 0 && t.allRows > t.rows {
		t.countRows()
	}
	if end := timeIn(t.messages); start > 0 && end > start {
		return end - start
	}
	return 0
}
