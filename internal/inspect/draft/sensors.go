package draft

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/names"
)

// A setting is the value of a key for one recording, with the evidence for it.
type setting struct {
	value, evidence string
	unsure          bool
	or              string // the likeliest other value
}

// settings are those of a recording, by keys such as "time" and "accel.unit".
type settings map[string]setting

func settingKeys() []string {
	return []string{
		"skip", "time", "rate", "accel.rows", "accel.columns", "accel.unit", "accel.gravity",
		"gyro.files", "gyro.rows", "gyro.time", "gyro.columns", "gyro.unit",
	}
}

// writeSensors writes what most recordings have in common, and then how the others differ.
func (d *drafter) writeSensors(all []recording, p partners) {
	each := make([]settings, len(all))
	for i, r := range all {
		each[i] = settings{}
		each[i].setColumns("accel", r.accel)
		if r.accel.skip > 0 {
			each[i]["skip"] = setting{value: strconv.Itoa(r.accel.skip), evidence: "the first rows hold the start and the rate"}
		}
		if r.gyro != nil {
			each[i].setColumns("gyro", r.gyro)
		}
		if p.gyro != "" {
			each[i]["gyro.files"] = setting{value: strconv.Quote(p.gyro)}
		}
	}
	d.setTimes(all, each, p)
	d.setAccelUnits(all, each)
	d.setGyroUnits(all, each)
	usual := commonest(each)
	d.writeSettings(usual)
	d.writeExceptions(all, each, usual)
	d.writeGap(all)
	units := "accelerometer in " + usual["accel.unit"].value
	if gravity := usual["accel.gravity"].value; gravity == "removed" {
		units += ", with no gravity"
	}
	if gyro := usual["gyro.unit"].value; gyro != "" {
		units += "; gyroscope in " + gyro
	}
	d.rows = append(d.rows, Row{"Units", units})
}

func (s settings) setColumns(sensor string, found *sensor) {
	columns := setting{value: list(found.keys()), evidence: "by their names"}
	if named, _ := found.sensorNamed(); !found.byName || found.kind == unknownSensor && named == unknownSensor {
		magnitude, _ := found.shape.gravity(found.triple)
		columns.evidence, columns.unsure = "three columns of varying numbers", !found.byName && found.kind == unknownSensor
		if _, factor := nearGravity(magnitude); factor < 1.15 {
			columns.evidence, columns.unsure = "these three hold gravity", len(found.shape.triples) > 20
		}
	} else if sensor == "accel" && found.kind == gyroscope {
		columns.evidence = "named like a gyroscope, but they hold gravity"
	}
	if name := found.axisWithoutNumbers(); name != "" && !found.byName {
		columns.evidence, columns.unsure = columns.evidence+"; "+name+" is named like an axis, but does not hold numbers", true
	}
	if s[sensor+".columns"] = columns; found.tags != nil {
		s[sensor+".rows"] = setting{value: fmt.Sprintf("{%s: %s}", quoted(found.tags[0].key), quoted(found.tags[0].text))}
	}
}

func clockSetting(c *clock, more string) setting {
	s := setting{value: "{" + c.yaml() + more + "}", evidence: fmt.Sprintf("%v Hz", math.Round(10*c.rate)/10)}
	if c.dateOrder() == "?" {
		s.evidence, s.unsure = s.evidence+"; its dates may have the day or the month first", true
		s.or = strings.Replace(s.value, "day-first", "month-first", 1)
	}
	return s
}

// setTimes gives each recording a clock, or else a rate.
func (d *drafter) setTimes(all []recording, each []settings, p partners) {
	var rates []float64
	var untimed []int
	for i, r := range all {
		switch c := r.accel.clock; {
		case r.times != nil:
			each[i]["time"], rates = clockSetting(r.times, fmt.Sprintf(", files: %q", p.times)), append(rates, r.times.rate)
		case c != nil:
			each[i]["time"], rates = clockSetting(c, ""), append(rates, c.rate)
		case r.accel.shape.clock < 0 || d.Rate > 0:
			untimed = append(untimed, i)
		}
		if r.gyro == nil || r.gyro.clock == nil || r.accel.clock == nil {
			continue
		}
		if r.clocksDiffer() {
			own := clockSetting(r.gyro.clock, ", start: together")
			own.evidence, own.unsure = "its clock is far from the accelerometer's, so both are taken to start together", true
			each[i]["gyro.time"] = own
		} else if r.gyro.clock.yaml() != r.accel.clock.yaml() {
			each[i]["gyro.time"] = clockSetting(r.gyro.clock, "")
		}
	}
	if untimed != nil {
		rates = append(rates, d.setRates(all, each, untimed, median(rates)))
	}
	d.rate = median(rates)
}

// writeGap minds the files whose every step would end a recording. Among faster ones, the user decides whether they count.
func (d *drafter) writeGap(all []recording) {
	const usual = 0.5 // seconds: the reader's default
	var slow []string
	var rates []float64 // of the others
	step := 0.0
	for _, r := range all {
		if c := cmp.Or(r.times, r.accel.clock); c != nil && 1/c.rate > 0.95*usual {
			slow, step = append(slow, r.accel.file.Path), max(step, 1/c.rate)
		} else if c != nil {
			rates = append(rates, c.rate)
		}
	}
	wider := fmt.Sprintf("  gap: %.2g", 1.5*step)
	switch len(slow) {
	case 0:
	case len(all):
		d.line(wider, "rows are up to %.2g s apart", step)
	default:
		few := fmt.Sprintf("%s, with rows up to %.2g s apart: %s", names.Count(len(slow), "file"), step, examples(slow))
		d.doubt(fmt.Sprintf("  gap: %v", usual), "this leaves out %s; the next line keeps them", few)
		d.or(wider)
		d.rows = append(d.rows, Row{"Left out", few})
		if rates != nil {
			d.rate = median(rates)
		}
	}
}

// setRates looks for a rate in the titles, in the times of a first and a last line, and in the names, and else asks for it.
func (d *drafter) setRates(all []recording, each []settings, untimed []int, typical float64) float64 {
	rate := func(value float64, evidence string, unsure bool) setting {
		typical = value
		return setting{value: strconv.FormatFloat(value, 'g', 4, 64), evidence: evidence, unsure: unsure}
	}
	rows, seconds := 0, 0.0
	var rest []int
	for _, i := range untimed {
		t := all[i].accel.table
		stated, text := rateIn(t.titles...)
		named, name := rateIn(strings.ReplaceAll(path.Base(t.path), "_", " "))
		switch between := t.secondsBetweenLines(); {
		case d.Rate > 0:
			each[i]["rate"] = rate(d.Rate, "as given", false)
		case t.statedRate > 0:
			each[i]["rate"] = rate(t.statedRate, "the second row states it", false)
		case stated > 0:
			each[i]["rate"] = rate(stated, "a title says "+strconv.Quote(text), false)
		case between > 0:
			rows, seconds, rest = rows+t.allRows, seconds+between, append(rest, i)
		case named > 0:
			each[i]["rate"] = rate(named, "the file's name says "+strconv.Quote(name), false)
		default:
			rest = append(rest, i)
		}
	}
	var pooled setting
	switch {
	case rest == nil:
	case seconds > 0:
		pooled = rate(float64(rows)/seconds, fmt.Sprintf("%d rows in the %v s between first and last lines", rows, seconds),
			seconds < 20)
	case len(rest) < len(all) && typical > 0:
		pooled = rate(typical, "as in the other files", true)
	default:
		d.Rate, _ = strconv.ParseFloat(d.ask("No column holds a time. How many rows make a second?"), 64)
		if pooled = rate(d.Rate, "as given", false); !(d.Rate >= 0.01 && d.Rate <= 10_000) {
			d.Rate, pooled = 0, rate(50, "made up, as no column holds a time; give --rate", true)
			d.madeUp = append(d.madeUp, "The rate of 50 Hz is made up: give the true one with --rate.")
		}
	}
	for _, i := range rest {
		each[i]["rate"] = pooled
	}
	return typical
}

// commonest gives each key's most frequent setting. A recording has either a time or a rate.
func commonest(each []settings) settings {
	usual, counts, most := settings{}, map[[2]string]int{}, map[string]int{}
	for _, s := range each {
		for _, key := range settingKeys() {
			value := [2]string{key, s[key].value}
			if counts[value]++; counts[value] > most[key] && (s[key].value != "" || key == "gyro.time" || key == "skip") {
				usual[key], most[key] = s[key], counts[value]
			}
		}
	}
	if most["time"] >= most["rate"] {
		delete(usual, "rate")
	} else {
		delete(usual, "time")
	}
	return usual
}

func (d *drafter) writeSettings(usual settings) {
	open := ""
	for _, key := range settingKeys() {
		s, indent := usual[key], "  "
		if s.value == "" {
			continue
		}
		if sensor, own, isSensors := strings.Cut(key, "."); isSensors {
			if key, indent = own, "    "; sensor != open {
				d.line("  "+sensor+":", "")
			}
			open = sensor
		}
		value, scale, hasScale := strings.Cut(s.value, ", scale: ")
		if hasScale {
			d.line(indent+key+": "+value, "")
			key, value = "scale", scale
		}
		if d.either(!s.unsure)(indent+key+": "+value, strings.ReplaceAll(s.evidence, "%", "%%")); s.unsure && s.or != "" {
			d.or(indent + key + ": " + s.or)
		}
	}
}

// differences gives the keys under `except` for a recording, with their evidence.
func (s settings) differences(usual settings) (lines []setting) {
	bySensor := map[string]*setting{}
	for _, key := range settingKeys() {
		own := s[key]
		if own.value == "" && key == "skip" {
			own.value = "0"
		}
		if own.value == "" || own.value == cmp.Or(usual[key].value, map[string]string{"skip": "0"}[key]) {
			continue
		}
		sensor, inner, isSensors := strings.Cut(key, ".")
		if !isSensors {
			own.value, lines = key+": "+own.value, append(lines, own)
			lines[len(lines)-1] = own
			continue
		}
		if line := bySensor[sensor]; line != nil {
			line.value, line.unsure = line.value+", "+inner+": "+own.value, line.unsure || own.unsure
		} else {
			own.value, bySensor[sensor] = inner+": "+own.value, &own
		}
	}
	for _, sensor := range slices.Sorted(maps.Keys(bySensor)) {
		line := *bySensor[sensor]
		line.value, lines = sensor+": {"+line.value+"}", append(lines, line)
		lines[len(lines)-1] = line
	}
	return lines
}

func (d *drafter) writeExceptions(all []recording, each []settings, usual settings) {
	keys, lines := make([]string, len(all)), map[string][]setting{}
	for i, s := range each {
		own := s.differences(usual)
		for _, line := range own {
			keys[i] += line.value + "\n"
		}
		if lines[keys[i]] == nil && own != nil {
			lines[keys[i]] = own
		}
	}
	for n, key := range slices.Sorted(maps.Keys(lines)) {
		if n == 0 {
			d.line("  except:", "")
		}
		var files, others []*source.File
		var own []recording
		users := map[bool][]string{}
		for i, r := range all {
			if users[keys[i] == key] = append(users[keys[i] == key], r.user); keys[i] == key {
				files, own = append(files, r.accel.file), append(own, r)
			} else {
				others = append(others, r.accel.file)
			}
		}
		whose := slices.Compact(slices.Sorted(slices.Values(users[true])))
		if slices.ContainsFunc(whose, func(user string) bool { return user == "" || slices.Contains(users[false], user) }) {
			d.line("    - files: "+list(patternsOf(files, others)), "%s", countOf(own))
		} else {
			d.line("    - users: "+list(whose), "%s", countOf(own))
		}
		for _, line := range lines[key] {
			d.either(!line.unsure)("      "+line.value, "%s", line.evidence)
		}
	}
}
