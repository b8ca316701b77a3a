package draft

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// A sensor is the tables that hold one under the same columns.
type sensor struct {
	triple
	tables []*table
}

// commonestSensor gives the accelerometer (0) or the gyroscope (1) as most tables have it. It may have no table.
func commonestSensor(tables []*table, which int) (best sensor) {
	all := map[string]sensor{}
	for _, t := range tables {
		accel, gyro := t.sensors()
		if tr := []*triple{accel, gyro}[which]; tr != nil {
			key := strings.ToLower(strings.Join(tr.columns, "\x00"))
			if all[key] = (sensor{*tr, append(all[key].tables, t)}); len(all[key].tables) > len(best.tables) {
				best = all[key]
			}
		}
	}
	return best
}

// fullest gives the table of which most was read.
func (s sensor) fullest() *table {
	return slices.MaxFunc(s.tables, func(a, b *table) int { return cmp.Compare(len(a.columns[0].texts), len(b.columns[0].texts)) })
}

// A clock is what was found of a column of stamps.
type clock struct {
	column, unit, evidence string
	order                  delimited.DateOrder // where it is a guess
	rate                   float64
}

func (c clock) yaml() string {
	if c.order != "" {
		return fmt.Sprintf("time: {column: %s, unit: %s, order: %s}", quoted(c.column), c.unit, c.order)
	}
	return fmt.Sprintf("time: {column: %s, unit: %s}", quoted(c.column), c.unit)
}

// clock gives the zero value if the tables have none.
func (s sensor) clock() (c clock) {
	first := s.fullest().clock()
	if first == nil {
		return c
	}
	c.column, c.unit = first.name, layout.Date
	rate := s.rate(c.column, func(col *column) []float64 { return col.numbers })
	isDays := rate > 86400 && strings.EqualFold(path.Ext(s.fullest().file.Path), ".xlsx") && first.numbers[0] < 1e5
	if first.numbers == nil || isDays {
		c.order, c.evidence = s.dateOrder(c.column)
		c.rate = s.rate(c.column, func(col *column) (times []float64) {
			calendar := delimited.Calendar{Order: c.order}
			for _, text := range col.texts {
				if stamp, err := calendar.Parse([]byte(text)); err == nil {
					times = append(times, float64(stamp)/1e9)
				}
			}
			return times
		})
		c.evidence = cmp.Or(c.evidence, fmt.Sprintf("dates such as %s", first.texts[0]))
		return c
	}
	unit, ok := measure.TimeUnit(rate)
	c.unit, c.evidence = cmp.Or(unit, "s"), fmt.Sprintf("steps of %.4g", 1/rate)
	if ok {
		c.rate = rate * math.Pow10(9-layout.Clock{Unit: unit}.Scale())
	}
	return c
}

func (s sensor) rate(name string, times func(*column) []float64) float64 {
	var rates []float64
	for _, t := range s.tables {
		if c := t.find(name); c != nil && len(c.texts) > brief {
			if rate := measure.Rate(times(c)); rate > 0 {
				rates = append(rates, rate)
			}
		}
	}
	if rates == nil {
		return measure.Rate(times(s.fullest().find(name)))
	}
	return measure.Median(rates)
}

// dateOrder gives an order only if some table needs one.
func (s sensor) dateOrder(name string) (order delimited.DateOrder, evidence string) {
	var shown delimited.DateOrder
	for _, t := range s.tables {
		if c, calendar := t.find(name), new(delimited.Calendar); c != nil {
			if _, err := calendar.Parse([]byte(c.texts[0])); err != nil && delimited.IsDate(c.texts[0]) {
				order, evidence = delimited.DayFirst, c.texts[0]+" may have its day or its month first"
			}
			shown = cmp.Or(shown, calendar.Order)
		}
	}
	if order == "" {
		return "", ""
	}
	return cmp.Or(shown, order), evidence
}

func (s sensor) levels(rate float64) (levels []measure.Level) {
	for _, t := range s.tables {
		if level, ok := measure.LevelOf(t.signal(s.columns), cmp.Or(rate, 50)); ok && len(t.columns[0].texts) > brief {
			levels = append(levels, level)
		}
	}
	if levels == nil {
		level, _ := measure.LevelOf(s.fullest().signal(s.columns), 50)
		levels = append(levels, level)
	}
	slices.SortFunc(levels, func(a, b measure.Level) int { return cmp.Compare(a.Whole, b.Whole) })
	return levels
}

func (s sensor) writeColumns(out *text) {
	columns := make([]string, 3)
	for i, name := range s.columns {
		columns[i] = quoted(name)
	}
	if yaml := "    columns: [" + strings.Join(columns, ", ") + "]"; s.byName {
		out.line(yaml, "by their names")
	} else {
		out.doubt(yaml, "the next three columns of varying numbers")
	}
}

// says reports whether the name of the first column holds one of some texts.
func (s sensor) says(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(strings.ToLower(s.columns[0]), text) })
}

func (s sensor) writeAccel(out *text, rate float64) {
	s.writeColumns(out)
	levels := s.levels(rate)
	level, lively := measure.Typical(levels, ""), levels[len(levels)*3/4].Whole
	unit, hasGravity := level.Gravity()
	switch {
	case hasGravity:
		out.line("    unit: "+unit, "the mean of a second has a size of %.3g", level.Steady)
	case level.Steady > 20 && level.Steady > level.Whole/2:
		one := math.Exp2(math.Round(math.Log2(level.Steady)))
		if math.Abs(level.Steady-1000) < math.Abs(level.Steady-one) {
			one = 1000
		}
		out.line("    unit: g", "")
		out.doubt(fmt.Sprintf("    scale: %v", 1/one), "the mean of a second has a size of %.4g, taken for %v to a g", level.Steady,
			one)
		hasGravity = true
	case s.says("(g)", "[g]", "_g"):
		out.line("    unit: g", "by the column's name")
	default:
		out.either(s.says("m/s") || lively > 3)("    unit: m/s2", "with no gravity to measure, only the size of %.2g tells it from g",
			lively)
	}
	if hasGravity {
		out.line("    gravity: included", "that size is gravity's")
	} else {
		out.line("    gravity: removed", "the mean of a second has a size of only %.2g", level.Steady)
	}
}

func (s sensor) writeGyro(out *text, rate float64) {
	s.writeColumns(out)
	levels := s.levels(rate)
	switch lively := levels[len(levels)*3/4].Whole; {
	case lively > 8:
		out.line("    unit: deg/s", "in motion its size is %.3g, too much for rad/s", lively)
	case s.says("deg", "dps", "°"):
		out.line("    unit: deg/s", "by the column's name")
	default:
		out.either(s.says("rad"))("    unit: rad/s", "its size is %.2g, as in rad/s; a still sensor gives that in deg/s too", lively)
	}
}
