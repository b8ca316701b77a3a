package matrix

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func madeUp(random *rand.Rand, rows, columns int, transposed bool) Matrix {
	if transposed {
		return madeUp(random, columns, rows, false).T()
	}
	m := New(rows, columns)
	for i := range m.Data {
		m.Data[i] = float32(random.NormFloat64())
	}
	return m
}

func (m Matrix) at(i, j int) float64 { return float64(m.Data[i*m.RowStride+j*m.ColumnStride]) }

func TestProductsEqualTheirDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for try := range 60 {
		m, n, k := 1+random.IntN(30)+250*(try/58), []int{1, 6, 16, 33, 48, 64, 120, 128}[try%8], 1+random.IntN(20)+400*(try%7/6)
		a, b, c := madeUp(random, m, k, try%2 == 0), madeUp(random, k, n, try%3 == 0), madeUp(random, m, n, false)
		before, mode := Of(slices.Clone(c.Data), m, n), Mode(try%5 < 2)
		Mul(mode, c, a, b)
		for cell := range m * n {
			i, j, want := cell/n, cell%n, 0.0
			for term := range k {
				want += a.at(i, term) * b.at(term, j)
			}
			if mode == Add {
				want += before.at(i, j)
			}
			if math.Abs(c.at(i, j)-want) > 1e-4 {
				t.Fatalf("%dx%dx%d at %d, %d: got %v, want %v", m, n, k, i, j, c.at(i, j), want)
			}
		}
	}
}

func TestEachKernelAgreesWithThePlainOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, width := range []int{tileWidth(16), tileWidth(32), tileWidth(64)} {
		a, b, c := madeUp(random, tileRows, 50, false), madeUp(random, 50, width, false), madeUp(random, tileRows, width, false)
		fast := tile{a.Data, b.Data, c.Data, 50, 1, width, width, 50, width, true}
		plain := fast
		plain.c = slices.Clone(c.Data)
		fast.run()
		plain.runPlain()
		if d := Distance(fast.c, plain.c); d > 1e-8 {
			t.Errorf("width %d: off by %v", width, d)
		}
	}
}

func TestNearestPoints(t *testing.T) {
	x, d := Of([]float32{1000, 0, 1003, 4, 1001, 0, 999, 0}, 4, 2), New(1, 4)
	NewPoints(x).Distances(d, x.Slice(0, 1))
	if !slices.Equal(d.Data, []float32{0, 25, 1, 1}) || !slices.Equal(Nearest(d.Data, 2), []int{0, 2}) {
		t.Errorf("got %v and %v", d.Data, Nearest(d.Data, 2))
	}
}

func BenchmarkMul(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][3]int{{1024, 1024, 1024}, {1792, 64, 320}, {896, 32, 320}, {32, 128, 3072}} {
		m, n, k := size[0], size[1], size[2]
		x, y, z := madeUp(random, m, k, false), madeUp(random, k, n, false), New(m, n)
		b.Run(fmt.Sprintf("%dx%dx%d", m, n, k), func(b *testing.B) {
			for b.Loop() {
				Mul(Set, z, x, y)
			}
			b.ReportMetric(float64(2*m*n*k)*float64(b.N)/float64(b.Elapsed()), "GFLOP/s")
		})
	}
}
