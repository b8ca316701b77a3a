package layout

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
)

// readSensors reads accel, gyro and the named ones under sensors, in that order.
func readSensors(reader strictyaml.Map, clock *Clock) (all []Sensor) {
	named := reader.Get("sensors")
	if !named.Present() {
		reader.Need("accel", "{columns: [ax, ay, az], unit: g, gravity: included}")
	}
	for _, kind := range []stream.Kind{stream.Accel, stream.Gyro} {
		if v := reader.Get(string(kind)); v.Present() {
			all = append(all, readSensor(v, Sensor{Sensor: stream.Sensor{Name: string(kind), Kind: kind}, Clock: clock}))
		}
	}
	if gravity := reader.Get("accel").Get("gravity"); gravity.IsList() {
		s := all[0]
		s.Name, s.Kind, s.Columns, s.Channels, s.Limits = "gravity", stream.Gravity, nil, nil, nil
		s.readColumns(gravity)
		all = slices.Insert(all, 1, s)
	}
	for _, e := range named.Entries("a map such as {back: {kind: accel, columns: [x, y, z], unit: g, gravity: included}}") {
		s := Sensor{Clock: clock}
		s.Name, s.Kind = readName(e.Key), stream.Kind(e.Value.Get("kind").OneOf("other", "accel", "gyro", "other"))
		if slices.ContainsFunc(all, func(other Sensor) bool { return other.Name == s.Name }) {
			e.Key.Faultf("there is already a sensor %q; give it another name", s.Name)
		}
		if slices.Contains([]string{"recording", "user", "serial", "csv", "index", "time"}, s.Name) {
			e.Key.Faultf("the time-step table has a column %q of its own; give the sensor another name", s.Name)
		}
		all = append(all, readSensor(e.Value, s, "kind"))
	}
	if named.Present() && (all == nil || all[0].Kind != stream.Accel) {
		named.Faultf("the first sensor must be an accelerometer; add `accel`, or start with one of `kind: accel`")
	}
	return all
}

// readName accepts what can be a part of a column's name, whose parts are joined by hyphens.
func readName(v strictyaml.Value) string {
	name := v.Text("x")
	if !regexp.MustCompile(`^\pL[\pL\pN_]{0,39}$`).MatchString(name) {
		v.Faultf("%.60q cannot name a channel; use a letter, then letters, digits and _", name)
	}
	return name
}

func readSensor(v strictyaml.Value, s Sensor, keys ...string) Sensor {
	own := map[stream.Kind][]string{stream.Accel: {"gravity"}, stream.Other: {"hold"}}[s.Kind]
	m := v.Map(slices.Concat(keys, []string{"columns", "unit", "files", "time", "scale", "offset", "limit", "rows"}, own)...)
	s.Files, s.Scale, s.Offset = readPattern(m.Get("files")), m.Get("scale").Float(1, -1e9, 1e9), m.Get("offset").Float(0, -1e9, 1e9)
	switch s.Kind {
	case stream.Accel:
		s.Unit = m.Need("unit", "m/s2").OneOf("", "m/s2", "g", "mg")
		if gravity := m.Need("gravity", "included"); !gravity.IsList() || keys != nil {
			s.Gravity = gravity.OneOf("", "included", "removed") == "included"
		}
	case stream.Gyro:
		s.Unit = m.Need("unit", "rad/s").OneOf("", "rad/s", "deg/s", "mdps")
	default:
		s.Unit, s.Hold = m.Get("unit").Text("unknown"), m.Get("hold").Float(0, 0.001, 3600)
	}
	if clock := readClock(m.Get("time")); clock != nil {
		s.Clock, s.OwnStart = clock, clock.OwnStart
	}
	s.readColumns(m.Need("columns", "[x, y, z]"))
	s.readLimits(m.Get("limit"))
	s.Tags = readTags(m.Get("rows"))
	if whole := map[string]string{"mg": "g", "mdps": "deg/s"}[s.Unit]; whole != "" && s.IsMotion() {
		return s.in(whole)
	}
	return s
}

func readTags(v strictyaml.Value) (tags []Tag) {
	for _, e := range v.Entries("a map from a column to the text that marks the rows, such as {sensor: ACC}") {
		tags = append(tags, Tag{readColumn(e.Key), e.Value.Text("")})
	}
	return tags
}

// in gives the sensor with its values converted to a unit.
func (s Sensor) in(unit string) Sensor {
	if unit == s.Unit {
		return s
	}
	inSI := map[string]float64{
		"m/s2": 1, "g": measure.G, "mg": measure.G / 1000, "rad/s": 1, "deg/s": math.Pi / 180, "mdps": math.Pi / 180_000,
	}
	factor := inSI[s.Unit] / inSI[unit]
	s.Unit, s.Scale, s.Offset, s.Limits = unit, s.Scale*factor, s.Offset*factor, slices.Clone(s.Limits)
	for i := range s.Limits {
		s.Limits[i] *= factor
	}
	return s
}

func (s *Sensor) readColumns(v strictyaml.Value) {
	var columns []strictyaml.Value
	if s.Kind == stream.Other && v.IsMap() {
		for _, e := range v.Entries("") {
			s.Channels, columns = append(s.Channels, s.Name+"-"+readName(e.Key)), append(columns, e.Value)
		}
	} else {
		columns = v.List("a list of three columns, such as [x, y, -z]")
	}
	switch n := len(columns); {
	case s.Channels != nil:
	case n == 3:
		s.Channels = []string{s.Name + "-x", s.Name + "-y", s.Name + "-z"}
	case n == 1 && s.Kind == stream.Other:
		s.Channels = []string{s.Name}
	case s.Kind == stream.Other && (v.IsList() || v.IsMap()):
		v.Faultf("found %d columns; give one, three, or a map that names each, such as {speed: 7, bearing: 8}", n)
	case v.IsList():
		v.Faultf("found %d columns; give three, for x, y and z", n)
	}
	for _, item := range columns {
		text, negated := strings.CutPrefix(item.Text("x"), "-")
		column := columnOf(item, text)
		column.Negated = negated
		s.Columns = append(s.Columns, column)
	}
}

// readLimits takes one limit for all channels, or a list for the first ones.
func (s *Sensor) readLimits(v strictyaml.Value) {
	limits := slices.Repeat([]strictyaml.Value{v}, min(len(s.Columns), 1))
	if v.IsList() {
		limits = v.List("")
	}
	for _, limit := range limits {
		if limit.Present() {
			s.Limits = append(s.Limits, limit.Float(1, 1e-9, 1e30))
		}
	}
	if !v.IsList() {
		s.Limits = slices.Repeat(s.Limits, len(s.Columns))
	} else if len(limits) > len(s.Columns) {
		v.Faultf("found %d limits for %d columns; remove some", len(limits), len(s.Columns))
	}
}
