package ingest

import (
	"fmt"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// gyroEvidence gives what the first rows of a trial show of its gyroscope's unit. It compares them with gravity only if their
// magnitude is doubtful. It reports false if the trial has no gyroscope.
func gyroEvidence(t *stream.Trial, all []reading) (e measure.GyroEvidence, ok bool) {
	a := slices.IndexFunc(all, func(r reading) bool { return r.sensor.Kind == stream.Accel })
	g := slices.IndexFunc(all, reading.isMainGyro)
	if a < 0 || g < 0 || !all[g].hasLevel {
		return e, false
	}
	accel, gyro := all[a].start(), all[g].start()
	if e = measure.GlanceAtGyro(accel.Values, gyro.Values, all[g].sensor.Unit); e.Doubtful() && all[a].sensor.Gravity {
		var accelTimes, gyroTimes []float64
		if origin := accel.FirstStamp(); all[a].from != all[g].from && !t.Timing.ByRow() {
			accelTimes, gyroTimes = accel.Times(origin), gyro.Times(origin)
		}
		e.Factors = measure.GyroFactors(accel.Values, gyro.Values, accelTimes, gyroTimes, all[a].rate)
	}
	return e, true
}

// isMainGyro is false for a further gyroscope, which may lie elsewhere on the body than the accelerometer.
func (r reading) isMainGyro() bool { return r.sensor.Name == string(stream.Gyro) }

// start gives the rows that are compared with gravity.
func (r reading) start() stream.Chunk {
	return r.top.Part(0, int(min(float64(r.top.Len()), measure.GyroSeconds*max(r.rate, 1))))
}

// gyroUsers pools the evidence of each user.
type gyroUsers struct {
	index    map[string]int
	evidence []measure.GyroEvidence
}

func (u *gyroUsers) add(t *stream.Trial, all []reading) {
	if e, ok := gyroEvidence(t, all); ok {
		if _, known := u.index[t.User]; !known {
			u.index[t.User], u.evidence = len(u.evidence), append(u.evidence, measure.GyroEvidence{})
		}
		u.evidence[u.index[t.User]].Add(e)
	}
}

// noteOddGyro warns of a trial whose gyroscope is in another unit than the recipe declares.
func noteOddGyro(t *stream.Trial, all []reading, found *note.Report) {
	e, _ := gyroEvidence(t, all)
	if unit, _ := e.OtherUnit(); unit != "" {
		how := fmt.Sprintf("of user %s whose gyro is in %s and not in %s", t.User, unit, e.Declared)
		found.Add(note.Of(note.OddGyroscope, 1).About(how, measure.GyroException(t.User, unit)).At(t.Streams[0].File, 0))
	}
}
