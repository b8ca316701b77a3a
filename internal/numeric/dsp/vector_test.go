package dsp

import (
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
