package layout

import (
	"math"
	"slices"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// commonKeys lists the keys under `reader` that every layout has.
func commonKeys() []string {
	return []string{
		"files", "user", "activity", "trial", "labels", "rate", "gap", "block", "exclude", "bad_rows", "bad_files", "missing",
		"unmeasured", "copies", "calibration", "non_wear", "time",
	}
}

// ExportKeys lists the keys under `reader` for an app's exports.
func ExportKeys() []string { return append(commonKeys(), "gyroscope") }

// TableKeys lists the keys under `reader` for tables that the recipe describes in full.
func TableKeys() []string {
	return append(commonKeys(), "accel", "gyro", "sensors", "skip", "except", "trust")
}

// ReadExports reads the keys of ExportKeys.
func ReadExports(m strictyaml.Map) *Spec {
	s := readSpec(m, m.Get("files"), nil)
	s.KeepStamps = keepsStamps(m.Get("time").Map("repair"))
	s.Gyroscope = m.Get("gyroscope").OneOf("", Required, Ignored)
	return s
}

// ReadDevices reads the keys of ExportKeys for a wearable's files. Without `gap`, the spec's is 0.
func ReadDevices(m strictyaml.Map) *Spec {
	s := ReadExports(m)
	if !m.Get("gap").Present() {
		s.Gap = 0
	}
	if !m.Get("block").Present() {
		s.Block = DefaultBlock / 4 // decoding is so quick that larger chunks outrun the garbage collector
	}
	for _, role := range []string{"user", "activity", "trial"} {
		if column := m.Get(role).Quiet().Get("column"); column.Present() {
			column.Faultf("a device's file has no columns; take the %s from `files`, or give a `value`", role)
		}
	}
	if s.Labels != nil && s.Labels.Start.Unit == Row {
		m.Get("labels").Faultf("a device's file has no rows; give the labels as times")
	}
	return s
}

// maxSkip is the most lines that a recipe may pass over.
const maxSkip = 200

// readSpec reads the common keys. The clock, which may be nil, gives the labels their default unit.
func readSpec(m strictyaml.Map, files strictyaml.Value, clock *Clock) *Spec {
	s := &Spec{
		Files: readPattern(files), Rate: m.Get("rate").Float(0, 0.01, 10_000), Gap: m.Get("gap").Float(0.5, 0.001, 3600),
		Labels: readLabels(m.Get("labels"), clock), Trust: true, Place: m.Place(),
		Block: int(m.Get("block").Int(DefaultBlock, 1000, 1<<30)),
	}
	for _, item := range m.Get("exclude").List(`a list of patterns, such as ["**/old/*"]`) {
		s.Exclude = append(s.Exclude, readPattern(item))
	}
	s.Lenient = m.Get("bad_rows").OneOf("stop", "stop", "skip") == "skip"
	s.Bridge = m.Get("missing").OneOf("cut", "cut", "bridge") == "bridge"
	s.SkipBadFiles = m.Get("bad_files").OneOf("stop", "stop", "skip") == "skip"
	s.SkipUnmeasured = m.Get("unmeasured").OneOf("keep", "keep", "skip") == "skip"
	s.SkipCopies = m.Get("copies").OneOf("keep", "keep", "skip") == "skip"
	s.Calibrate = m.Get("calibration").OneOf("none", "none", "gravity") == "gravity"
	s.NonWear = stream.NonWear(m.Get("non_wear").OneOf("", string(stream.KeepNonWear), string(stream.SkipNonWear)))
	if s.Files == nil && files.Present() {
		return s
	}
	s.User, s.Activity, s.Trial = s.readField(m, "user"), s.readField(m, "activity"), s.readField(m, "trial")
	const lacking = "nothing gives the %[1]s; put {%[1]s} into `files`, or add `%[1]s: {column: NAME}` or `%[1]s: {value: NAME}`"
	if !m.Get("user").Present() && !s.Files.Has("user") && !m.Excused() {
		m.Faultf(lacking, "user")
	}
	switch given := m.Get("activity").Present() || s.Files.Has("activity"); {
	case given && s.Labels != nil:
		m.Get("labels").Faultf("the activity is already given; remove one of the two")
	case !given && s.Labels == nil && !m.Excused():
		m.Faultf(lacking, "activity")
	}
	return s
}

// ReadTables reads the keys of TableKeys.
func ReadTables(m strictyaml.Map) *Spec {
	files := m.Get("accel").Get("files").Quiet()
	if m.Get("files").Present() || !files.Present() {
		files = m.Need("files", `"{user}/{activity}_{trial}.csv"`)
	}
	clock := readClock(m.Get("time"))
	s := readSpec(m, files, clock)
	s.Trust = m.Get("trust").Bool()
	s.Sensors, s.Skip = readSensors(m, clock), int(m.Get("skip").Int(0, 0, maxSkip))
	for _, item := range m.Get("except").List("a list such as [{users: [ann], gyro: {unit: deg/s}}]") {
		s.Exceptions = append(s.Exceptions, s.readException(item, m))
	}
	if slices.ContainsFunc(s.Sensors, func(s Sensor) bool { return s.Clock != nil && s.Clock.GapsOnly }) {
		m.Need("rate", "50")
	}
	timed := func(sensor Sensor) bool { return sensor.Clock != nil }
	untimed := func(sensor Sensor) bool { return sensor.Clock == nil }
	switch {
	case !slices.ContainsFunc(s.Sensors, untimed) || m.Excused():
	case slices.ContainsFunc(s.Sensors, timed):
		m.Faultf("not every sensor has a `time`; give one to each, or one to the reader")
	case !m.Get("rate").Present():
		m.Faultf("nothing gives the time of the rows; add `time: {column: timestamp, unit: ms}`, or `rate: 50`")
	}
	return s
}

func readColumn(v strictyaml.Value) Column { return columnOf(v, v.Text("")) }

func columnOf(v strictyaml.Value, text string) Column {
	number, err := strconv.Atoi(text)
	switch {
	case err != nil && text == "" && v.Text("") != "":
		v.Faultf("the name is missing after the sign; give a column")
	case err != nil:
		return Named(text)
	case number < 1 || number > math.MaxInt32:
		v.Faultf("found %d; columns are numbered from 1", number)
	}
	return Column{Number: max(number, 1)}
}

func readPattern(v strictyaml.Value) *Pattern {
	text := v.Text("")
	if text == "" {
		return nil
	}
	p, err := ParsePattern(text)
	if err != nil {
		v.Faultf("%v", err)
	}
	return p
}

func readClock(v strictyaml.Value) *Clock {
	if !v.Present() {
		return nil
	}
	m := v.Map("column", "unit", "order", "or", "since", "day", "files", "start", "use", "repair")
	m.Need("unit", "ms")
	c := readUnit(m, Clock{Unit: "s"}, Date)
	c.Day, c.Files, c.OwnStart = readColumn(m.Get("day")), readPattern(m.Get("files")), m.Get("start").OneOf("", "together") != ""
	c.Keep = keepsStamps(m)
	c.GapsOnly = m.Get("use").OneOf("times", "times", "gaps") == "gaps"
	if c.Day.Given() && c.Unit != Date {
		m.Get("day").Faultf("a day goes with a time of day; declare `unit: date`")
	}
	c.Column = readColumn(m.Need("column", "timestamp"))
	c.Dates, c.Since = m.Get("or").OneOf("", Date) == Date, int(m.Get("since").Int(0, 1970, 2200))
	return &c
}

func keepsStamps(time strictyaml.Map) bool {
	return time.Get("repair").OneOf("auto", "auto", "none") == "none"
}

func readUnit(m strictyaml.Map, fallback Clock, units ...string) Clock {
	return Clock{
		Unit: m.Get("unit").OneOf(fallback.Unit, append(TimeUnits(), units...)...),
		Order: delimited.DateOrder(m.Get("order").OneOf(string(fallback.Order), string(delimited.DayFirst),
			string(delimited.MonthFirst))),
	}
}

func (s *Spec) readField(reader strictyaml.Map, name string) Field {
	keys := []string{"column", "value", "words"}
	if name == "activity" {
		keys = append(keys, "files")
	}
	m := reader.Get(name).Map(keys...)
	given := slices.DeleteFunc(slices.Clone(keys[:3]), func(key string) bool { return !m.Get(key).Present() })
	switch {
	case !m.Present() || m.Excused():
	case s.Files.Has(name):
		m.Faultf("`files` already gives it; remove this key, or put * for {%s}", name)
	case len(given) != 1 && !slices.Equal(given, []string{"value", "words"}):
		m.Faultf("give either `column`, `value` or `words`")
	case m.Get("files").Present() && given[0] != "column":
		m.Need("column", "1")
	}
	f := Field{Column: readColumn(m.Get("column")), Files: readPattern(m.Get("files")), Value: names.Normal(m.Get("value").Text(""))}
	for _, item := range m.Get("words").List("a list of the names that paths hold, such as [walk, sit]") {
		f.Words = append(f.Words, names.Normal(item.Text("x")))
	}
	if m.Get("words").IsList() && f.Words == nil {
		m.Get("words").Faultf("the list is empty; name a word")
	}
	return f
}

func readLabels(v strictyaml.Value, clock *Clock) *Labels {
	if !v.Present() {
		return nil
	}
	m := v.Map("files", "start", "end", "activity", "user", "trial", "unit", "order", "from", "event", "shift")
	if clock == nil {
		m.Need("unit", "s")
		clock = &Clock{Unit: "s"}
	}
	l := &Labels{
		Files: readPattern(m.Need("files", "labels.csv")), Start: readUnit(m, *clock, Date, Row),
		Event: readColumn(m.Get("event")), Shift: m.Get("shift").Float(0, -2e9, 2e9),
		Activity: readColumn(m.Need("activity", "label")), User: readColumn(m.Get("user")), Trial: readColumn(m.Get("trial")),
		FromStart: m.Get("from").OneOf("clock", "clock", "start") == "start",
	}
	l.End = l.Start
	l.Start.Column, l.End.Column = readColumn(m.Need("start", "start")), readColumn(m.Get("end"))
	if m.Get("end").Present() && m.Get("event").Present() {
		m.Faultf("give either `end` or `event`")
	}
	return l
}

// Descend takes off the first folder that all of the spec's patterns share, and returns it. That spares a look at the
// rest of the data folder.
func (s *Spec) Descend() string {
	patterns := s.patterns()
	if s.Files == nil || slices.ContainsFunc(patterns, func(p **Pattern) bool { return (*p).Folder() != s.Files.Folder() }) {
		return ""
	}
	folder := s.Files.Folder()
	for _, p := range patterns {
		if folder != "" {
			*p = (*p).Below()
		}
	}
	return folder
}

func (s *Spec) patterns() []**Pattern {
	all := []**Pattern{&s.Files}
	all, sensors := append(all, &s.Activity.Files), [][]Sensor{s.Sensors}
	for _, e := range s.Exceptions {
		sensors = append(sensors, e.Sensors)
		for i := range e.Files {
			all = append(all, &e.Files[i])
		}
	}
	for _, list := range sensors {
		for i, sensor := range list {
			if all = append(all, &list[i].Files); sensor.Clock != nil && !slices.Contains(all, &sensor.Clock.Files) {
				all = append(all, &sensor.Clock.Files)
			}
		}
	}
	if s.Labels != nil {
		all = append(all, &s.Labels.Files)
	}
	for i := range s.Exclude {
		all = append(all, &s.Exclude[i])
	}
	return slices.DeleteFunc(all, func(p **Pattern) bool { return *p == nil })
}

// Reaches reports whether a zip may hold any of the spec's files.
func (s *Spec) Reaches(zip string) bool {
	return s.Files == nil || slices.ContainsFunc(s.patterns(), func(p **Pattern) bool { return (*p).Reaches(zip) })
}
