package audit

import (
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// A gyroTrial is what a trial shows of its gyroscope's unit. The evidence declares no unit if there is no gyroscope.
type gyroTrial struct {
	measure.GyroEvidence
	place Finding
}

// measureGyro looks at the start of a trial, as a build does.
func measureGyro(t *ingest.Trace) (g gyroTrial) {
	i := slices.IndexFunc(t.Sensors, isGyro)
	if i < 1 || t.Sensors[i].Len() < 20 {
		return g
	}
	start := func(s ingest.TracedSensor) dsp.Signal {
		return dsp.Signal(s.Values).Part(0, int(min(float64(s.Len()), measure.GyroSeconds*max(t.Rate, 1))))
	}
	accel, gyro := t.Sensors[0], t.Sensors[i]
	g = gyroTrial{measure.GlanceAtGyro(start(accel), start(gyro), gyro.Unit), at(t, gyro, 0, Warning, "another unit")}
	if g.Doubtful() && accel.Gravity {
		if t.Handling != ingest.ByStamps || accel.File == gyro.File && slices.Equal(accel.Rows, gyro.Rows) {
			accel.Times = nil
		}
		g.Factors = measure.GyroFactors(start(accel), start(gyro), accel.Times, gyro.Times, t.Rate)
	}
	return g
}

func isGyro(s ingest.TracedSensor) bool { return s.Name == string(record.Gyroscope) }

// judgeGyros blames the declaration if most users contradict it, and else those who do.
func judgeGyros(all []*measured[units]) (findings []Finding) {
	var users []measure.GyroEvidence
	var places []Finding // of each user's first doubtful trial
	index := map[string]int{}
	for _, m := range all {
		g := m.value.gyro
		if g.Declared == "" {
			continue
		}
		if _, known := index[m.user]; !known {
			index[m.user], users, places = len(users), append(users, measure.GyroEvidence{}), append(places, g.place)
		}
		i := index[m.user]
		if g.Doubtful() && !users[i].Doubtful() {
			places[i] = g.place
		}
		users[i].Add(g.GyroEvidence)
	}
	if how := measure.GyroContradiction(users); how != "" {
		return []Finding{wholeDataset("gyro", how)}
	}
	for i, e := range users {
		if unit, sign := e.OtherUnit(); unit != "" {
			f := places[i].saying(keepsIt, "the gyro of user %s is in %s and not in %s, by %s", places[i].User, unit, e.Declared, sign)
			f.remedy = measure.GyroException(f.User, unit)
			findings = append(findings, f)
		}
	}
	return findings
}
