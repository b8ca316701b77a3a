package layout

import (
	"cmp"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
)

// An Exception describes the tables of some users or paths, which differ from the rest.
type Exception struct {
	Files   []*Pattern
	Users   []string
	Sensors []Sensor // in the units of the spec's own
	Rate    float64  // of rows that have no stamps; 0 if they have
	Skip    int
	Unless  *Condition // under which it does not apply; may be nil
}

// A Condition holds if the mean of a column, in the rows with some tags, is below a value.
type Condition struct {
	Column Column
	Rows   []Tag
	Below  float64
}

// Covers reports whether the exception names a file or its user.
func (e Exception) Covers(file, user string) bool {
	return matchesAny(e.Files, file) || user != "" && names.Index(e.Users, user) >= 0
}

// For gives what holds for a user's first file.
func (s *Spec) For(file, user string) Exception {
	for _, e := range s.Exceptions {
		if e.Covers(file, user) {
			return e
		}
	}
	usual := Exception{Sensors: s.Sensors, Skip: s.Skip}
	if len(s.Sensors) > 0 && s.Sensors[0].Clock == nil {
		usual.Rate = s.Rate
	}
	return usual
}

func (s *Spec) readException(v strictyaml.Value, reader strictyaml.Map) (e Exception) {
	m := v.Map("files", "users", "time", "rate", "skip", "accel", "gyro", "sensors", "unless")
	for _, item := range m.Get("files").List(`a list of patterns, such as ["**/old/*"]`) {
		e.Files = append(e.Files, readPattern(item))
	}
	for _, item := range m.Get("users").List("a list of users, such as [ann]") {
		e.Users = append(e.Users, item.Text(""))
	}
	if e.Files = slices.DeleteFunc(e.Files, func(p *Pattern) bool { return p == nil }); e.Files == nil && e.Users == nil &&
		!m.Excused() {
		m.Faultf("give the `files` or the `users` that differ")
	}
	if m.Get("time").Present() && m.Get("rate").Present() {
		m.Faultf("give either `time` or `rate`")
	}
	e.Sensors, e.Skip = slices.Clone(s.Sensors), int(m.Get("skip").Int(int64(s.Skip), 0, maxSkip))
	clock := readClock(m.Get("time"))
	for i, usual := range s.Sensors {
		if own := m.Get(usual.Name); own.Present() && usual.IsMotion() {
			e.Sensors[i] = exceptSensor(own, reader.Get(usual.Name), usual)
		}
		if own := m.Get("sensors").Get(usual.Name); own.Present() {
			e.Sensors[i] = exceptSensor(own, reader.Get("sensors").Get(usual.Name), usual, "kind")
		}
		if clock != nil && e.Sensors[i].Clock == s.Sensors[0].Clock || m.Get("rate").Present() {
			e.Sensors[i].Clock = clock
		}
	}
	if m.Get("gyro").Present() && !reader.Get("gyro").Present() || m.Get("accel").Present() && !reader.Get("accel").Present() {
		m.Faultf("the reader itself has no such sensor; add it there")
	}
	for _, own := range m.Get("sensors").Entries("a map from a sensor's name to its keys") {
		if !reader.Get("sensors").Get(own.Key.Text("")).Present() {
			own.Key.Faultf("the reader itself has no such sensor; add it there")
		}
	}
	e.Unless = s.readCondition(m.Get("unless"))
	if len(e.Sensors) > 0 && e.Sensors[0].Clock == nil {
		e.Rate = cmp.Or(m.Get("rate").Float(0, 0.01, 10_000), s.Rate)
	}
	return e
}

func (s *Spec) readCondition(v strictyaml.Value) *Condition {
	if !v.Present() {
		return nil
	}
	m := v.Map("column", "rows", "below")
	if s.User.Column.Given() {
		m.Faultf("it tests whole files, so the user must come from their paths; remove it")
	}
	return &Condition{readColumn(m.Need("column", "z")), readTags(m.Get("rows")), m.Need("below", "0").Float(0, -1e9, 1e9)}
}

// exceptSensor lays an exception's keys over a sensor's. A unit of its own also replaces the scale and the offset.
func exceptSensor(own, declared strictyaml.Value, usual Sensor, keys ...string) Sensor {
	replaced := []string{"time", "files"}
	if own.Get("unit").Present() {
		replaced = append(replaced, "scale", "offset")
	}
	if own.Get("files").Present() || own.Get("gravity").IsList() || declared.Get("gravity").IsList() {
		own.Faultf("an exception cannot change `files`, or a sensor with columns of gravity; give those files a recipe of their own")
	}
	s := Sensor{Clock: usual.Clock}
	s.Name, s.Kind = usual.Name, usual.Kind
	s = readSensor(own.Over(declared, replaced...), s, keys...)
	if s.Files = usual.Files; len(s.Columns) != len(usual.Columns) {
		own.Faultf("give as many columns as the reader's own sensor has")
		return usual
	}
	if !s.IsMotion() {
		return s
	}
	return s.in(usual.Unit)
}
