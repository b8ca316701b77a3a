package dsp

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"gonum.org/v1/gonum/interp"
)

const (
	rounding = 1e-9 // between two ways of doing the same arithmetic
	passband = 5e-3 // of a sine's amplitude, away from the ends
)

func requireNear(t *testing.T, got, want Signal, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || got.Len() != want.Len() {
		t.Fatalf("got %d by %d values, want %d by %d", len(got), got.Len(), len(want), want.Len())
	}
	for c := range want {
		for i := range want[c] {
			if !(math.Abs(got[c][i]-want[c][i]) <= tolerance) {
				t.Fatalf("channel %d, sample %d: got %v, want %v", c, i, got[c][i], want[c][i])
			}
		}
	}
}

func cut(x Signal, from, to int) (out Signal) {
	for _, c := range x {
		out = append(out, c[from:to])
	}
	return out
}

func sampled(f func(t float64) float64, rate float64, n int) Signal {
	values := Grid(0, rate, n)
	for i, t := range values {
		values[i] = f(t)
	}
	return Signal{values}
}

func sine(hertz float64) func(float64) float64 {
	return func(t float64) float64 { return math.Sin(2*math.Pi*hertz*t + 1) }
}

func TestAgainstSciPy(t *testing.T) {
	var scipy struct {
		Input   Signal
		Times   []float64
		Results map[string]Signal
	}
	text, err := os.ReadFile("../../../testdata/scipy/dsp.json")
	if err == nil {
		err = json.Unmarshal(text, &scipy)
	}
	if err != nil {
		t.Fatal(err)
	}
	x := scipy.Input
	for name, got := range map[string]Signal{
		"high-pass, mirrored": HighPass(3, 0.3, 20).ZeroPhase(x, Padding{Samples: 200}),
		"high-pass, odd":      HighPass(3, 0.3, 50).ZeroPhase(x, Padding{Samples: 12, Odd: true}),
		"low-pass":            LowPass(5, 20, 50).ZeroPhase(x, Padding{Samples: 30}),
		"50 to 20":            Resample(x, 50, 20),
		"100 to 20":           Resample(x, 100, 20),
		"126.3 to 100":        Resample(x, 126.3, 100),
		"20 to 25":            Resample(x, 20, 25),
		"uneven":              Interpolate(x, scipy.Times, Grid(0, 20, 52)),
		"polyphase 2/5":       Polyphase(x, 2, 5),
		"polyphase 1/5":       Polyphase(x, 1, 5),
		"polyphase 3/2":       Polyphase(cut(x, 0, 31), 3, 2),
	} {
		t.Run(name, func(t *testing.T) { requireNear(t, got, scipy.Results[name], rounding) })
	}
}

func resamplers() map[string]func(x Signal, from, to float64) Signal {
	return map[string]func(x Signal, from, to float64) Signal{
		"spline": Resample,
		"polyphase": func(x Signal, from, to float64) Signal {
			up, down, _ := Ratio(from, to)
			return Polyphase(x, up, down)
		},
	}
}

func TestConstantStaysConstant(t *testing.T) {
	constant := func(float64) float64 { return 9.81 }
	for name, resample := range resamplers() {
		t.Run(name, func(t *testing.T) {
			for _, rate := range []float64{10, 20, 21, 50, 100, 126.3} {
				for _, n := range []int{1, 2, 3, 4, 5, 12, 13, 500} {
					want := sampled(constant, 20, Ceil(float64(n)/rate, 20))
					requireNear(t, resample(sampled(constant, rate, n), rate, 20), want, rounding)
				}
			}
		})
	}
	for _, n := range []int{1, 2, 300} {
		got := HighPass(3, 0.3, 20).ZeroPhase(sampled(constant, 20, n), Padding{Samples: 200})
		requireNear(t, got, NewSignal(1, n), rounding)
	}
}

func TestSlowSineKeepsAmplitudeAndPhase(t *testing.T) {
	want := cut(sampled(sine(1), 20, 1200), 300, 900)
	for name, resample := range resamplers() {
		t.Run(name, func(t *testing.T) {
			for _, rate := range []float64{20, 25, 50, 100} {
				x := resample(sampled(sine(1), rate, int(60*rate)), rate, 20)
				requireNear(t, cut(HighPass(3, 0.3, 20).ZeroPhase(x, Padding{Samples: 200}), 300, 900), want, passband)
			}
		})
	}
}

func TestFastSineDoesNotAlias(t *testing.T) {
	for name, resample := range resamplers() {
		t.Run(name, func(t *testing.T) {
			for _, rate := range []float64{50, 100} {
				x := resample(sampled(sine(15), rate, int(20*rate)), rate, 20)
				requireNear(t, cut(x, 40, 360), NewSignal(1, 320), passband)
			}
		})
	}
}

func TestSplineAgainstGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 4; n < 40; n++ {
		times, values := make([]float64, n), make([]float64, n)
		for i := range times {
			times[i], values[i] = float64(i)+0.9*random.Float64(), random.NormFloat64()
		}
		var oracle interp.NotAKnotCubic
		if err := oracle.Fit(times, values); err != nil {
			t.Fatal(err)
		}
		grid := Grid(1, 7, 7*(n-2))
		want := sampled(func(t float64) float64 { return oracle.Predict(1 + t) }, 7, len(grid))
		requireNear(t, Interpolate(Signal{values}, times, grid), want, rounding)
	}
}

func TestSplineThroughFewPoints(t *testing.T) {
	requireNear(t, Interpolate(Signal{{1, 3}}, []float64{0, 1}, []float64{0.5, 2}), Signal{{2, 5}}, rounding)
	requireNear(t, Interpolate(Signal{{0, 1, 9}}, []float64{0, 1, 3}, []float64{2, 4}), Signal{{4, 16}}, rounding)
}

func TestJoinedPiecesAreOneSignal(t *testing.T) {
	x, f, pad := sampled(sine(0.2), 50, 400), HighPass(3, 0.3, 50), Padding{Samples: 12, Odd: true}
	whole, pieces := f.ZeroPhase(x, pad), f.ZeroPhaseJoined([]Signal{cut(x, 0, 5), cut(x, 5, 400)}, pad)
	requireNear(t, pieces[0], cut(whole, 0, 5), 0)
	requireNear(t, pieces[1], cut(whole, 5, 400), 0)
}

func TestSinPi(t *testing.T) {
	for x := -3.0; x < 3; x += 0.013 {
		requireNear(t, Signal{{SinPi(x), CosPi(x)}}, Signal{{math.Sin(math.Pi * x), math.Cos(math.Pi * x)}}, 2e-15)
	}
}

func TestRatio(t *testing.T) {
	if up, down, ok := Ratio(126.3, 20); !ok || up != 200 || down != 1263 {
		t.Errorf("got %d/%d, want 200/1263", up, down)
	}
	if _, _, ok := Ratio(50, math.Pi); ok {
		t.Error("π has a ratio")
	}
}
