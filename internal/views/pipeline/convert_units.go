package pipeline

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/files/strictyaml"
	"daghar/readers"
)

const standardGravity = 9.80665 // m/s²

func readConvertUnits(options strictyaml.Value, v *view) {
	m := options.Map("accel", "gyro")
	if !m.Get("gyro").Present() {
		m.Need("accel", "m/s2")
	}
	units := map[readers.Sensor]readers.Unit{
		readers.Accelerometer: readUnit(m.Get("accel"), readers.MetersPerSecondSquared, readers.G),
		readers.Gyroscope:     readUnit(m.Get("gyro"), readers.RadiansPerSecond, readers.DegreesPerSecond),
	}
	v.steps = append(v.steps, func(r *readers.Recording) (*readers.Recording, error) {
		out := copyOf(r)
		for i, c := range r.Channels {
			if unit := units[c.Sensor]; unit != "" && unit != c.Unit {
				out.Channels[i].Unit = unit
				out.Channels[i].Values = floats.ScaleTo(make([]float64, len(c.Values)), unitFactor(c.Unit, unit), c.Values)
			}
		}
		return out, nil
	})
}

func readUnit(v strictyaml.Value, a, b readers.Unit) readers.Unit {
	return readers.Unit(v.OneOf("", string(a), string(b)))
}

// unitFactor converts between two units of one quantity.
func unitFactor(from, to readers.Unit) float64 { return inSI(from) / inSI(to) }

func inSI(unit readers.Unit) float64 {
	switch unit {
	case readers.G:
		return standardGravity
	case readers.DegreesPerSecond:
		return math.Pi / 180
	default:
		return 1
	}
}
