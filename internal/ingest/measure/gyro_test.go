package measure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"daghar/internal/numeric/dsp"
)

// rocking gives the sensors of a device that rocks about x, in g and in a unit of so many radians a second.
func rocking(times []float64, radians float64) (accel, gyro dsp.Signal) {
	accel, gyro = dsp.NewSignal(3, len(times)), dsp.NewSignal(3, len(times))
	for i, t := range times {
		angle := 0.6 * math.Sin(2*t)
		accel[1][i], accel[2][i], gyro[0][i] = math.Sin(angle), math.Cos(angle), (1.2*math.Cos(2*t)+0.05)/radians
	}
	return accel, gyro
}

func TestGravityTellsTheUnitAtAnyRate(t *testing.T) {
	for _, rate := range []float64{5, 12.5, 25, 104, 1000} {
		for _, want := range []string{"rad/s", "deg/s", "mdps"} {
			accel, gyro := rocking(dsp.Grid(0, rate, int(21*rate)), radiansIn(want))
			factors := GyroFactors(accel, gyro, nil, nil, rate)
			if unit, _ := GyroUnit(factors); unit != want || len(factors) != 5 || math.Abs(Median(factors)/radiansIn(want)-1) > 0.1 {
				t.Errorf("%s at %v Hz gives %q from %v", want, rate, unit, factors)
			}
		}
	}
}

func TestGravityTellsTheUnitThroughFaultyClocks(t *testing.T) {
	for name, stamp := range map[string]func(t float64) float64{
		"sound":    func(t float64) float64 { return t + 1e9 },
		"bursts":   func(t float64) float64 { return math.Ceil(4*t) / 4 },
		"a gap":    func(t float64) float64 { return t + 1000*math.Floor(t/20) },
		"set back": func(t float64) float64 { return math.Mod(t, 20) },
		"disorder": func(t float64) float64 { return t + 0.05*math.Sin(1000*t) },
	} {
		accelTimes, gyroTimes := dsp.Grid(0, 50, 3000), dsp.Grid(1.3, 200, 11_000)
		accel, _ := rocking(accelTimes, 1)
		_, gyro := rocking(gyroTimes, radiansIn("deg/s"))
		for _, times := range [][]float64{accelTimes, gyroTimes} {
			for i, t := range times {
				times[i] = stamp(t)
			}
		}
		accel[1][70], gyro[0][900], gyroTimes[5] = math.NaN(), math.Inf(1), math.NaN()
		factors := GyroFactors(accel, gyro, accelTimes, gyroTimes, 50)
		if len(factors) < 11 || math.Abs(Median(factors)/radiansIn("deg/s")-1) > 0.1 {
			t.Errorf("%s: got %v", name, factors)
		}
	}
}

func TestNoiseAndScrapsTellNoUnit(t *testing.T) {
	random, noise := rand.New(rand.NewPCG(1, 1)), dsp.NewSignal(6, 30_000)
	for c := range noise {
		for i := range noise[c] {
			noise[c][i] = random.NormFloat64() + 9.8*float64(c%3/2)
		}
	}
	accel, gyro := rocking(dsp.Grid(0, 50, 1000), 1)
	for name, factors := range map[string][]float64{
		"noise":            GyroFactors(noise[:3], noise[3:], nil, nil, 50),
		"nothing":          GyroFactors(nil, nil, nil, nil, 50),
		"zeros":            GyroFactors(dsp.NewSignal(3, 1000), gyro, nil, nil, 50),
		"one piece":        GyroFactors(accel, gyro.Part(0, 200), nil, nil, 50),
		"no rate":          GyroFactors(accel, gyro, nil, nil, math.NaN()),
		"a standing clock": GyroFactors(accel, gyro, make([]float64, 1000), make([]float64, 7), 50),
		"a huge clock":     GyroFactors(accel, gyro, slices.Repeat([]float64{1e308}, 1000), slices.Repeat([]float64{1e308}, 1000), 50),
		"counts":           {0.001, 0.001, 0.001},
	} {
		if unit, ok := GyroUnit(factors); ok {
			t.Errorf("%s gives %s", name, unit)
		}
	}
}
