package draft

import (
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// A sensorKind is what names say that three columns are.
type sensorKind int

const (
	unknownSensor sensorKind = iota
	accelerometer
	linearAccel
	gyroscope
	gravityVector
	otherSensor
)

// A triple is three columns that may be the axes of one sensor.
type triple struct {
	columns [3]int
	family  string // what their names share
	kind    sensorKind
	unit    string // that the table states
	byName  bool   // their names tell x, y and z
	aligned bool   // they do not start in the middle of another three
}

// What the shared part of three columns' names says. The first that matches counts.
var families = []struct {
	kind sensorKind
	*regexp.Regexp
}{
	{otherSensor, regexp.MustCompile(`bias|accuracy|mean|std|var$|min$|max$|fft|jerk`)},
	{linearAccel, regexp.MustCompile(`^lacc|^la$|(lin|user|free|body|dynamic).*acc|acc.*(lin|without|nograv|free)`)},
	{accelerometer, regexp.MustCompile(`acc|^(raw)?a$|^gf$|force`)},
	{gravityVector, regexp.MustCompile(`grav`)},
	{gyroscope, regexp.MustCompile(`gyr|giro|rot.*rate|ang.*(vel|rate|speed)|omega|^(raw)?(g|w|as|ars|rot|r|rotation|gy)$`)},
	{otherSensor, regexp.MustCompile(`mag|att|orient|quat|euler|angle|pos|vel|rot|compass|^[mbqh]$`)},
}

func kindOf(family string) sensorKind {
	for _, f := range families {
		if f.MatchString(family) {
			return f.kind
		}
	}
	return unknownSensor
}

// sensorNamed gives what the table's tag or its path says of its sensor, and the word for it.
func (t *table) sensorNamed() (sensorKind, string) {
	if t.tags != nil {
		kind, _ := sensorIn(t.tags[0].text)
		return kind, ""
	}
	if kind, name := sensorIn(path.Base(t.path)); kind != unknownSensor {
		return kind, name
	}
	if kind, name := sensorIn(path.Base(path.Dir(t.path))); len(name) > 1 {
		return kind, name
	}
	return unknownSensor, ""
}

// triples gives the sets of x, y and z by name or, if there are none, every three neighbours that hold varying numbers.
func (t *table) triples() (all []triple) {
	for _, axes := range []string{"xyz", "012", "123"} {
		all = append(all, t.namedTriples(axes, all)...)
	}
	if all == nil {
		all = t.neighbours()
	}
	named, _ := t.sensorNamed()
	for i := range all {
		tr := &all[i]
		tr.kind = kindOf(tr.family)
		switch tr.unit = t.columns[tr.columns[0]].unit; {
		case slices.Contains([]string{"rad/s", "deg/s", "mdps"}, tr.unit) && tr.kind != otherSensor:
			tr.kind = gyroscope
		case tr.unit == "other":
			tr.kind = otherSensor
		case tr.kind == unknownSensor && (len(all) == 1 || tr.columns[0] == all[0].columns[0]):
			tr.kind = named
		}
		if slices.Contains([]string{"g", "m/s2", "mg"}, tr.unit) && (tr.kind == unknownSensor || tr.kind == gyroscope) {
			tr.kind = accelerometer
		}
	}
	return all
}

func (t *table) hasNumbers(i int) bool {
	return slices.ContainsFunc(t.columns[i].numbers, func(x float64) bool { return !math.IsNaN(x) })
}

// namedTriples finds the columns whose names differ only in one of three axes.
func (t *table) namedTriples(axes string, found []triple) (all []triple) {
	isFree := func(i int) bool {
		return t.hasNumbers(i) && !slices.ContainsFunc(slices.Concat(found, all), func(tr triple) bool {
			return slices.Contains(tr.columns[:], i)
		})
	}
	bare := make([]string, len(t.columns))
	for i := range bare {
		bare[i] = layout.Bare(cell(t.header, i))
	}
	firstFree := func(name string) int {
		for i, other := range bare {
			if other == name && isFree(i) {
				return i
			}
		}
		return -1
	}
	for x, name := range bare {
		for at := range name {
			if name[at] != axes[0] || !isFree(x) {
				continue
			}
			tr := triple{columns: [3]int{x, -1, -1}, family: joined(name[:at] + " " + name[at+1:]), byName: axes == "xyz", aligned: true}
			for k := 1; k < 3; k++ {
				tr.columns[k] = firstFree(name[:at] + axes[k:k+1] + name[at+1:])
			}
			if unit := t.columns[x].unit; unit != "" && strings.HasSuffix(tr.family, joined(unit)) && len(tr.family) > len(joined(unit)) {
				tr.family = strings.TrimSuffix(tr.family, joined(unit))
			}
			if !slices.Contains(tr.columns[:], -1) && (tr.byName || t.columns[x].unit != "" || kindOf(tr.family) != unknownSensor) {
				tr.byName, all = true, append(all, tr)
			}
		}
	}
	return all
}

// axisWithoutNumbers gives a column that would make a triple by name, if only it held numbers.
func (t *table) axisWithoutNumbers() string {
	for i := range t.columns {
		if t.hasNumbers(i) {
			continue
		}
		name := layout.Bare(cell(t.header, i))
		for at := range len(name) {
			has := func(axis string) bool { return t.has(name[:at] + axis + name[at+1:]) }
			if 'x' <= name[at] && name[at] <= 'z' && has("x") && has("y") && has("z") {
				return name
			}
		}
	}
	return ""
}

func (t *table) neighbours() (all []triple) {
	run := 0
	for i, c := range t.columns {
		if run++; !t.hasNumbers(i) || rises(c.numbers) || c.isSteady() && len(t.columns) > 3 || timeName.MatchString(c.name) ||
			otherName.MatchString(c.name) {
			run = 0
		}
		if run >= 3 && len(all) < 60 {
			all = append(all, triple{columns: [3]int{i - 2, i - 1, i}, aligned: run%3 == 0})
		}
	}
	return all
}

// gravityIn gives the magnitude of an accelerometer at rest: that of its calmest seconds. It is 0 if it shows none.
// It also gives how much the magnitude varies, as a share of it.
func gravityIn(t *table, tr triple, rate float64) (magnitude, variation float64) {
	x := t.signal(tr.columns)
	level, ok := measure.LevelOf(x, rate)
	if !ok || level.Steady < 0.4*level.Whole || level.Whole == 0 {
		return 0, 0
	}
	var deviations []float64
	for i := 0; i < x.Len(); i += x.Len()/200 + 1 {
		deviations = append(deviations, math.Abs(math.Sqrt(x[0][i]*x[0][i]+x[1][i]*x[1][i]+x[2][i]*x[2][i])/level.Whole-1))
	}
	return level.Steady, measure.Median(deviations)
}

// nearGravity gives the unit in which a magnitude is about one g, and the factor by which it misses that.
func nearGravity(magnitude float64) (unit string, factor float64) {
	factor = math.Inf(1)
	for name, one := range map[string]float64{"g": 1, "m/s2": measure.G, "mg": 1000} {
		if miss := max(magnitude/one, one/magnitude); miss < factor {
			unit, factor = name, miss
		}
	}
	return unit, factor
}
