package draft

import (
	"cmp"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/ingest/measure"
	"daghar/internal/names"
)

// A sensor is three columns of a table, with their clock, which may be nil.
type sensor struct {
	*table
	triple
	clock *clock
	shape *shape
}

func (s *sensor) rate() float64 {
	if s.clock == nil {
		return 50
	}
	return s.clock.rate
}

func (s *sensor) keys() (keys []string) {
	for _, i := range s.triple.columns {
		keys = append(keys, s.table.columns[i].key)
	}
	return keys
}

// A recording is a file's accelerometer, with its gyroscope if it has one.
type recording struct {
	accel, gyro *sensor
	gravity     *sensor // beside an accelerometer that lacks it; may be nil
	user        string  // as its path tells
	times       *clock  // in a file beside it; may be nil
	export      string  // the path of an app's export that it stands for
}

// gyroFactors gives the radians a second in a unit of the gyroscope, as each piece of the recording tells it.
func (r recording) gyroFactors() []float64 {
	numbers := func(s *sensor) (x [][]float64) {
		for _, i := range s.triple.columns {
			x = append(x, s.table.columns[i].numbers)
		}
		return x
	}
	accel, gyro := numbers(r.accel), numbers(r.gyro)
	if slices.ContainsFunc(slices.Concat(accel, gyro), func(column []float64) bool { return column == nil }) {
		return nil
	}
	if magnitude, _ := gravityIn(r.accel.table, r.accel.triple, r.accel.rate()); magnitude == 0 {
		if r.gravity == nil {
			return nil
		}
		accel = numbers(r.gravity)
	}
	if r.accel.table == r.gyro.table || r.accel.clock == nil || r.gyro.clock == nil {
		return measure.GyroFactors(accel, gyro, nil, nil, r.accel.rate())
	}
	times := r.gyro.clock.seconds
	if shift := r.accel.clock.start() - r.gyro.clock.start(); r.clocksDiffer() {
		times = slices.Clone(times)
		for i := range times {
			times[i] += shift
		}
	}
	return measure.GyroFactors(accel, gyro, r.accel.clock.seconds, times, r.accel.rate())
}

// clocksDiffer reports whether the sensors would never run at the same time by their stamps.
func (r recording) clocksDiffer() bool {
	a, g := r.accel, r.gyro
	return a.clock != nil && g.clock != nil &&
		math.Abs(a.clock.start()-g.clock.start()) > 2*max(float64(a.allRows)/a.rate(), float64(g.allRows)/g.rate())
}

// identity is what the files of one recording's sensors share: their path without the sensor's name.
func (t *table) identity() string {
	if _, name := t.sensorNamed(); name == "" {
		return t.path
	}
	return pathToken.ReplaceAllStringFunc(strings.ToLower(t.path), func(token string) string {
		if kind, _ := sensorIn(token); kind != unknownSensor || strings.Trim(token, separators) == "" || token == "uncalibrated" {
			return ""
		}
		return token
	})
}

var derived = regexp.MustCompile(`(?i)(^|[^a-z])((pre)?processed|filtered|features?|normali[sz]ed|window(s|ed)|` +
	`results?|augmented)([^a-z]|$)`)

// recordingsIn finds the accelerometers among some shapes, the surest first, and their gyroscopes. It notes why it passes over
// a file.
func (d *drafter) recordingsIn(shapes []*shape) (all []recording) {
	shapes = slices.SortedStableFunc(slices.Values(shapes), func(a, b *shape) int {
		return cmp.Or(cmp.Compare(math.Round(min(b.score, 8)/2), math.Round(min(a.score, 8)/2)),
			cmp.Compare(len(b.tables[0].header), 1)-cmp.Compare(len(a.tables[0].header), 1), b.rows-a.rows)
	})
	if len(shapes) == 0 || shapes[0].score < 0 {
		return nil
	}
	gyros, taken := gyroscopesIn(shapes), map[string]bool{}
	for _, s := range shapes {
		if s != shapes[0] && !s.goesWith(shapes[0]) {
			continue
		}
		gyro, hasGyro := s.gyroBeside()
		gravity := slices.IndexFunc(s.triples, func(tr triple) bool { return tr.kind == gravityVector })
		own := map[string]bool{}
		for _, t := range s.tables {
			if taken[t.identity()] {
				continue
			}
			r := recording{accel: s.sensor(t, s.accel), gyro: gyros[t.identity()]}
			if own[t.identity()] = true; hasGyro {
				r.gyro = s.sensor(t, gyro)
			}
			if gravity >= 0 && s.accel.kind == linearAccel {
				r.gravity = s.sensor(t, s.triples[gravity])
			}
			all = append(all, r)
		}
		for identity := range own {
			taken[identity] = true
		}
	}
	slices.SortStableFunc(all, func(a, b recording) int { return names.Compare(a.accel.path, b.accel.path) })
	isDerived := func(r recording) bool { return derived.MatchString(r.accel.path) }
	if raw := len(slices.DeleteFunc(slices.Clone(all), isDerived)); raw > 0 {
		all = d.without(all, "made from the raw files, by its name", isDerived)
	}
	kind := extensionOf(shapes[0].tables[0].file.Path)
	return d.without(all, "another kind of file than the rest", func(r recording) bool {
		return isTableExtension(kind) != isTableExtension(extensionOf(r.accel.file.Path)) ||
			!isTableExtension(kind) && !strings.EqualFold(path.Ext(r.accel.file.Path), path.Ext(kind))
	})
}

// gyroscopesIn gives the gyroscopes that have tables of their own, by their identity. The surest accelerometer comes first.
func gyroscopesIn(shapes []*shape) map[string]*sensor {
	gyros := map[string]*sensor{}
	for _, s := range shapes {
		if i := slices.IndexFunc(s.triples, func(tr triple) bool { return tr.kind == gyroscope }); i >= 0 &&
			s.accel.kind == gyroscope && s != shapes[0] || i >= 0 && s.score < 0 {
			for _, t := range s.tables {
				gyros[t.identity()] = cmp.Or(gyros[t.identity()], s.sensor(t, s.triples[i]))
			}
		}
	}
	return gyros
}

// goesWith reports whether the shape's tables are recordings like those of the surest shape. One with no header takes over the
// places of that one's columns, if it fits.
func (s *shape) goesWith(surest *shape) bool {
	t, model := s.tables[0], surest.tables[0]
	covers := func(tr triple) bool {
		return slices.Min(tr.columns[:]) == slices.Min(surest.accel.columns[:])
	}
	if t.header == nil && model.header != nil && len(t.columns) >= len(model.columns) && slices.ContainsFunc(s.triples, covers) &&
		(s.clock < 0) == (surest.clock < 0) {
		s.triples, s.accel, s.clock = surest.triples, surest.accel, surest.clock
		return true
	}
	return s.score >= 4 || s.score >= 0 && surest.score < 4 && (s.clock < 0) == (surest.clock < 0)
}

// without leaves out the recordings that are odd, for a reason.
func (d *drafter) without(all []recording, reason string, isOdd func(recording) bool) []recording {
	return slices.DeleteFunc(all, func(r recording) bool {
		if isOdd(r) {
			d.leaveOut(r.accel.file, reason)
		}
		return isOdd(r)
	})
}
