package dsp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsGiveTheBitsOfThePlainVersions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	x, taps := make([]quad, 200), make([]float64, 200)
	for i := range x {
		x[i] = quad{random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
		taps[i] = random.NormFloat64()
	}
	for order := 1; order <= 9; order++ {
		f, got, want := LowPass(order, 9, 50), slices.Clone(x), slices.Clone(x)
		for _, way := range [][2]int{{0, 1}, {len(x) - 1, -1}} {
			f.run(f.settled(x[0]), got, way[0], way[1])
			f.runPlain(f.settled(x[0]), want, way[0], way[1])
		}
		if !slices.Equal(got, want) || dot(taps[:2*order], x) != dotPlain(taps[:2*order], x) {
			t.Errorf("they differ at order %d", order)
		}
	}
}

func TestSplineKernelsGiveTheBitsOfThePlainVersions(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for n := 5; n < 40; n++ {
		x, knots := NewSignal(1+n%lanes, n), make([]float64, n)
		for i := range n {
			knots[i] = float64(i) + 0.9*random.Float64()
			for _, channel := range x {
				channel[i] = random.NormFloat64()
			}
		}
		times := slices.Sorted(slices.Values(append(Grid(-1, 0.7+float64(n%3), 2*n), knots[n/2], knots[n-1])))
		y, plainY, back := make([]quad, n), make([]quad, n), NewSignal(len(x), n)
		pack(y, x)
		packPlain(plainY, x)
		if unpack(back, y); !slices.Equal(y, plainY) || !slices.EqualFunc(x, back, slices.Equal) {
			t.Errorf("%d samples are packed otherwise", n)
		}
		s, m, got := spline{knots, make([]float64, n)}, make([]quad, n), make([]quad, len(times))
		s.solve(m, y)
		s.read(got, y, m, times)

		plainM, want := slices.Clone(m), make([]quad, len(times))
		s.eliminatePlain(&sweep{slope: y[1].minus(y[0]).times(1 / (knots[1] - knots[0]))}, plainM, y, 1, n-1)
		s.substitutePlain(plainM[:n-1])
		if s.readPlain(want, y, plainM, times); !slices.Equal(m, plainM) || !slices.Equal(got, want) {
			t.Errorf("they differ at %d knots", n)
		}
	}
}

func TestNarrowStopsAtWhatNoFloatHolds(t *testing.T) {
	for at := range 11 {
		for value, want := range map[float64]int{-math.MaxFloat32: 11, -3.5e38: at, math.Inf(1): at, math.NaN(): at} {
			x, got := Grid(0.1, 3, 11), make([]float32, 11)
			x[at] = value
			n := Narrow(got, x)
			if n != want || !slices.EqualFunc(got[:n], x[:n], func(a float32, b float64) bool { return a == float32(b) }) {
				t.Errorf("%v at %d: %d values, %v", value, at, n, got)
			}
		}
	}
}

func TestDecimatingEqualsReadingTheSpline(t *testing.T) {
	x := Signal{Grid(0, 7, 503)}
	for i, v := range x[0] {
		x[0][i] = SinPi(v)
	}
	got, want := Resample(x, 100, 20), Regrid(x, Grid(0, 100, 503), 100, Grid(0, 20, 101), 20, 0)
	if !slices.Equal(got[0], want[0]) {
		t.Errorf("got %v, want %v", got, want)
	}
}
