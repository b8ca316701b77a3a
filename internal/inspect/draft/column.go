package draft

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/ingest/layout"
	"daghar/internal/numeric/dsp"
)

// The names that columns go by, with their words joined.
var (
	timeName = regexp.MustCompile(`time|stamp|date|^(t|ts|epoch|elapsed)(s|ms|us|ns|sec)?$|` +
		`^(milli|micro|nano)?sec|^(ms|millis?|micros)$`)
	userName = regexp.MustCompile(`^(user|subject|subj?|participant|person|volunteer|proband|patient|p)` +
		`(id|name|no|number)?$|^name$`)
	activityName = regexp.MustCompile(`^(activity|act|label|class|action|annotation|gt|behaviou?r|gesture|exercise|` +
		`motion|movement|target|category|posture)s?(name|code|label|type|class)?$`)
	activityID = regexp.MustCompile(`^(activity|label|class)id$|^(text|state|mode|tag)$`)
	trialName  = regexp.MustCompile(`^(trial|session|recording|serial|exp|experiment|take|rep|repetition|device)(id|no|number)?$`)
	startName  = regexp.MustCompile(`^(start|begin|from|onset)|start$`)
	endName    = regexp.MustCompile(`^(end|stop|to$|offset)|(end|stop)$`)
	otherName  = regexp.MustCompile(`^(lat|lon|lng)|altit|speed|dist|temp|press|heart|humid|batt|light|mean|std|skew|kurt|fft`)
	rowName    = regexp.MustCompile(`sample|row|index|idx|frame`)
)

// The spellings of units. Those of other sensors only tell that a column is of no use.
var units = []struct {
	name string
	*regexp.Regexp
}{
	{"m/s2", regexp.MustCompile(`^(m/s(ec)?(\^?2|²|/s|\*\*2)|m\W?s\^?-2|mps2|ms2)$`)},
	{"g", regexp.MustCompile(`^g('?s)?$`)},
	{"mg", regexp.MustCompile(`^(mg|milli-?g)$`)},
	{"rad/s", regexp.MustCompile(`^(rad(ian)?s?/s(ec(ond)?)?|rads|radps|rps)$`)},
	{"deg/s", regexp.MustCompile(`^((deg(ree)?s?|°|º)/s(ec(ond)?)?|dps|degs|degps)$`)},
	{"mdps", regexp.MustCompile(`^(mdps|m(deg|°)/s)$`)},
	{"s", regexp.MustCompile(`^(s|secs?|seconds?)$`)},
	{"ms", regexp.MustCompile(`^(ms|msec|millis(ec(onds?)?)?)$`)},
	{"us", regexp.MustCompile(`^([uµμ]s|usec|micros(ec(onds?)?)?)$`)},
	{"ns", regexp.MustCompile(`^(ns|nsec|nanos(ec(onds?)?)?)$`)},
	{"other", regexp.MustCompile(`^([uµμm]t|m?gauss|microteslas?|deg(rees?)?|°|rad(ians?)?|m|mm|cm|m/s|hpa)$`)},
}

var unitPlace = regexp.MustCompile(`[(\[]\s*([^()\[\]]+?)\s*[)\]]|[_ ]([^_ ()\[\]]+)$`)

// unitIn gives the unit that a cell under a column's name spells, or the name itself in brackets or at its end.
func unitIn(name, under string) string {
	texts := []string{strings.Trim(under, "()[] ")}
	for _, m := range unitPlace.FindAllStringSubmatch(name, -1) {
		texts = append(texts, m[1]+m[2])
	}
	for _, text := range texts {
		for _, u := range units {
			if u.MatchString(strings.ToLower(text)) {
				return u.name
			}
		}
	}
	return ""
}

func (t *table) has(bare string) bool {
	return slices.ContainsFunc(t.header, func(name string) bool { return layout.Bare(name) == bare })
}

// named gives the first column that has cells and whose name matches an expression, or nil.
func (t *table) named(expression *regexp.Regexp) *column {
	for _, c := range t.columns {
		if c.first != "" && expression.MatchString(c.name) {
			return c
		}
	}
	return nil
}

// find gives the column that a recipe names with a key, or nil.
func (t *table) find(key string) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return strings.EqualFold(c.key, key) }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

// signal gives the numbers of three columns, without the rows in which one is missing or all are 0. It is nil if a column has
// none.
func (t *table) signal(columns [3]int) (x dsp.Signal) {
	keep := make([]bool, t.rows)
	for _, i := range columns {
		if x = append(x, t.columns[i].numbers); x[len(x)-1] == nil {
			return nil
		}
	}
	for i := range keep {
		keep[i] = !math.IsNaN(x[0][i]+x[1][i]+x[2][i]) && (x[0][i] != 0 || x[1][i] != 0 || x[2][i] != 0)
	}
	if slices.Contains(keep, false) {
		return dsp.Signal{kept(x[0], keep), kept(x[1], keep), kept(x[2], keep)}
	}
	return x
}

// rises reports whether values hardly ever fall, and do not stand still.
func rises(values []float64) bool {
	ups, downs := 0, 0
	for i := 1; i < len(values); i++ {
		if values[i] > values[i-1] {
			ups++
		} else if values[i] < values[i-1] {
			downs++
		}
	}
	return ups > 8*downs && ups >= min(len(values)/2, 3)
}

// isSteady reports whether the column's cells change rarely, as labels do.
func (c *column) isSteady() bool {
	return c.texts != nil && c.first != "" && 20*(len(slices.Compact(slices.Clone(c.texts)))-1) <= len(c.texts)
}

// distinct gives the column's different texts, as they first appear, up to a few more than most.
func (c *column) distinct(most int) (texts []string) {
	for i, text := range c.texts {
		if text != "" && len(texts) <= most && (i == 0 || text != c.texts[i-1]) && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// A tag marks a sensor's rows.
type tag struct{ key, text string }

// bySensor gives a table for each sensor, if a column names each row's, and else the table itself.
func (t *table) bySensor() []*table {
	for _, c := range t.columns {
		texts := c.distinct(30)
		isMotion := func(text string) bool {
			kind, _ := sensorIn(text)
			return kind == accelerometer || kind == linearAccel
		}
		if len(texts) < 2 || len(texts) > 30 || c.numbers != nil || !slices.ContainsFunc(texts, isMotion) ||
			!slices.ContainsFunc(texts, func(text string) bool { kind, _ := sensorIn(text); return kind >= gyroscope }) {
			continue
		}
		var parts []*table
		for _, text := range texts {
			keep := make([]bool, t.rows)
			for i := range keep {
				keep[i] = c.texts[i] == text
			}
			part := t.only(keep)
			part.tags, parts = []tag{{c.key, text}}, append(parts, part)
		}
		return parts
	}
	return []*table{t}
}
