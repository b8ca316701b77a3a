package audit

import (
	"strings"

	"daghar/internal/ingest"
	"daghar/internal/ingest/measure"
)

// A level is that of a sensor, with what is declared of it.
type level struct {
	measure.Level
	finding    Finding
	name, unit string
	gravity    bool
}

// units are what a trial shows of its sensors' units.
type units struct {
	levels []level // of the accelerometers
	gyro   gyroTrial
}

// measure judges a long trial by its first part.
func (u *units) measure(t *ingest.Trace) {
	if t.Part > 0 {
		return
	}
	u.gyro = measureGyro(t)
	for _, s := range t.Sensors {
		if l, ok := measure.LevelOf(s.Values, t.Rate); ok && s.Len() >= 20 && !isGyro(s) {
			u.levels = append(u.levels, level{l, at(t, s, s.Line(0), Warning, "an odd "+s.Name), s.Name, s.Unit, s.Gravity})
		}
	}
}

// judgeUnits blames the declaration if the dataset as a whole contradicts it, and else the odd files.
func judgeUnits(all []*measured[units]) (findings []Finding) {
	bySensor, sensors := map[string][]level{}, []string{}
	for _, m := range all {
		for _, l := range m.value.levels {
			if bySensor[l.name] == nil {
				sensors = append(sensors, l.name)
			}
			bySensor[l.name] = append(bySensor[l.name], l)
		}
	}
	for _, name := range sensors {
		var levels []measure.Level
		var odd []Finding
		for _, l := range bySensor[name] {
			levels = append(levels, l.Level)
			if how, _, _ := strings.Cut(l.Contradiction(l.unit, l.gravity), ";"); how != "" {
				odd = append(odd, l.finding.saying(keepsIt, "unlike the rest, %s %s", name, how))
			}
		}
		first := bySensor[name][0]
		if how := measure.Typical(levels, first.unit).Contradiction(first.unit, first.gravity); how != "" {
			odd = []Finding{wholeDataset(name, how)}
		}
		findings = append(findings, odd...)
	}
	return append(findings, judgeGyros(all)...)
}

func wholeDataset(sensor, how string) Finding {
	const build = "stops if the recipe declares it, unless that has `trust: true`"
	return Finding{Severity: Error}.saying(build, "in the dataset as a whole, %s %s", sensor, how)
}
