package pipeline

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
)

const standardGravity = 9.80665 // m/s²

func readConvertUnits(options strictyaml.Value) Step {
	m := options.Map("accel", "gyro")
	if !m.Get("gyro").Present() {
		m.Need("accel", "m/s2")
	}
	return Step{
		Accel: readUnit(m.Get("accel"), record.MetersPerSecondSquared, record.G),
		Gyro:  readUnit(m.Get("gyro"), record.RadiansPerSecond, record.DegreesPerSecond),
	}
}

func convertUnits(s Step, r *record.Recording) (*record.Recording, error) {
	out, units := copyOf(r), map[record.Sensor]record.Unit{record.Accelerometer: s.Accel, record.Gyroscope: s.Gyro}
	for i, c := range r.Channels {
		if unit := units[c.Sensor]; unit != "" && unit != c.Unit {
			out.Channels[i].Unit = unit
			out.Channels[i].Values = floats.ScaleTo(make([]float64, len(c.Values)), unitFactor(c.Unit, unit), c.Values)
		}
	}
	return out, nil
}

func readUnit(v strictyaml.Value, a, b record.Unit) record.Unit {
	return record.Unit(v.OneOf("", string(a), string(b)))
}

// unitFactor converts between two units of one quantity.
func unitFactor(from, to record.Unit) float64 { return inSI(from) / inSI(to) }

func inSI(unit record.Unit) float64 {
	switch unit {
	case record.G:
		return standardGravity
	case record.DegreesPerSecond:
		return math.Pi / 180
	default:
		return 1
	}
}
