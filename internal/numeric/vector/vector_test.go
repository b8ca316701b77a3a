package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randoms(n int, seed uint64) []float32 {
	x, random := make([]float32, n), rand.New(rand.NewPCG(seed, 0))
	for i := range x {
		x[i] = float32(math.Round(8*random.NormFloat64()) / 3) // some are equal
	}
	return x
}

// A single element is too few for a kernel, so it goes the plain way.
func TestKernelsGiveThePlainBits(t *testing.T) {
	for name, op := range map[string]func(d, x, y, z []float32, first int){
		"Mul":               func(d, x, y, _ []float32, _ int) { Mul(d, x, y) },
		"Add":               func(d, x, y, _ []float32, _ int) { Add(d, x, y) },
		"MulAdd":            func(d, x, y, z []float32, _ int) { MulAdd(d, x, y, z) },
		"Combine":           func(d, x, y, _ []float32, _ int) { Combine(d, x, y, 0.3, -1.7, 2) },
		"KeepWherePositive": func(d, x, y, _ []float32, _ int) { KeepWherePositive(d, x, y) },
		"Maximum":           func(d, x, _, _ []float32, _ int) { Maximum(d, x) },
		"MoveWhereEqual":    func(d, x, y, z []float32, _ int) { MoveWhereEqual(d, x, y, z) },
		"Dropout":           func(d, x, _, _ []float32, first int) { Dropout(d, x, 0.3, uint32(first)-9) },
		"GELU":              func(d, x, y, _ []float32, _ int) { GELU(d, x, y) },
		"Adam": func(d, x, y, z []float32, _ int) {
			Mul(z, z, z)
			Adam(d, x, y, z, &AdamStep{0.9, 0.1, 0.999, 0.001, 1e-30, 1e-8, 0.01})
		},
	} {
		const n = 203
		fast, plain := randoms(4*n, 1), randoms(4*n, 1)
		op(fast[:n], fast[n:2*n], fast[2*n:3*n], fast[3*n:], 0)
		for i := range n {
			op(plain[i:][:1], plain[n+i:][:1], plain[2*n+i:][:1], plain[3*n+i:][:1], i)
		}
		if !slices.Equal(fast, plain) || slices.Equal(fast, randoms(4*n, 1)) {
			t.Errorf("%s differs from its plain version, or does nothing", name)
		}
	}
}

func TestReductions(t *testing.T) {
	for n := 1; n < 40; n++ {
		x, y := randoms(n, uint64(n)), randoms(n, 99)
		var sum, dot float64
		for i := range x {
			sum, dot = sum+float64(x[i]), dot+float64(x[i]*y[i])
		}
		if math.Abs(float64(Sum(x))-sum) > 1e-4 || math.Abs(float64(Dot(x, y))-dot) > 1e-4 || Max(x) != slices.Max(x) {
			t.Errorf("of %d: got %v, %v and %v", n, Sum(x), Dot(x, y), Max(x))
		}
	}
}

func TestGELU(t *testing.T) {
	x, y, slope := randoms(500, 2), make([]float32, 500), make([]float32, 500)
	GELU(y, x, slope)
	exact := func(x float64) float64 { return x * (1 + math.Erf(x/math.Sqrt2)) / 2 }
	for i, v := range x {
		if v := float64(v); math.Abs(float64(y[i])-exact(v)) > 1e-6 ||
			math.Abs(float64(slope[i])-(exact(v+1e-6)-exact(v-1e-6))/2e-6) > 1e-6 {
			t.Fatalf("at %v: got %v with the slope %v", v, y[i], slope[i])
		}
	}
}

func TestDropIsFair(t *testing.T) {
	x := slices.Repeat([]float32{1}, 100_000)
	Dropout(x, x, 0.2, 7)
	if mean, neighbours := Sum(x)/1e5, Dot(x[1:], x)/1e5; math.Abs(float64(mean)-1) > 0.006 ||
		math.Abs(float64(neighbours)-1) > 0.012 {
		t.Errorf("the mean is %v, and that of neighbours' products %v", mean, neighbours)
	}
}

func TestExpAgreesWithThePlainOne(t *testing.T) {
	got := randoms(1001, 3)
	want := slices.Clone(got)
	Exp(got, 8, 0)
	expPlain(want, 8, 0)
	for i := range got {
		if math.Abs(float64(got[i]/want[i]-1)) > 5e-7 {
			t.Errorf("got %v, want %v", got[i], want[i])
		}
	}
}
