package delimited

import (
	"bytes"
	"flag"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

var everyFloat = flag.Bool("every-float", false, "format every float of the quick range, not a sample")

// checkFloat formats a value five times, so that it meets both the vector kernel and the plain version.
func checkFloat(t *testing.T, bits uint32, scratch []byte) {
	v := math.Float32frombits(bits)
	got := AppendFloats(scratch[:0:192], []float32{v, v, v, v, v})
	want := append(strconv.AppendFloat(scratch[192:192], float64(v), 'g', -1, 32), ',')
	if len(got) != 5*len(want) || !bytes.HasPrefix(got, want) || !bytes.Equal(got[len(want):], got[:4*len(want)]) {
		t.Fatalf("%#x: got %s, want %s", bits, got, want)
	}
}

func TestARowOfFloats(t *testing.T) {
	values, random := make([]float32, 5003), rand.New(rand.NewPCG(1, 2))
	var want []byte
	for i := range values {
		values[i] = float32(random.NormFloat64() * math.Pow(10, 2*random.NormFloat64()))
		want = append(strconv.AppendFloat(want, float64(values[i]), 'g', -1, 32), ',')
	}
	if got := AppendFloats(nil, values); !bytes.Equal(got, want) {
		t.Errorf("got %.200s, want %.200s", got, want)
	}
}

func TestFloatsEqualThoseOfStrconv(t *testing.T) {
	step, scratch := uint32(499), make([]byte, 256)
	if *everyFloat {
		step = 1
	}
	for bits := uint32(leastQuick - 1000); bits < pastQuick+1000; bits += step {
		checkFloat(t, bits|bits<<31, scratch)
	}
	for n := range 20_000 { // short decimals, and ties
		checkFloat(t, math.Float32bits(float32(n)/10), scratch)
		checkFloat(t, math.Float32bits(float32(n)/1024), scratch)
	}
}

func FuzzFloat(f *testing.F) {
	for _, bits := range []uint32{0, 1 << 31, leastQuick - 1, leastQuick, pastQuick - 1, 0x7F7FFFFF, 0x80000001} {
		f.Add(bits)
	}
	f.Fuzz(func(t *testing.T, bits uint32) { checkFloat(t, bits, make([]byte, 256)) })
}

func BenchmarkFloats(b *testing.B) {
	values, random := make([]float32, 20_000), rand.New(rand.NewPCG(1, 2))
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	var text []byte
	b.Run("own", func(b *testing.B) {
		for b.Loop() {
			text = AppendFloats(text[:0], values)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			for _, v := range values {
				text = strconv.AppendFloat(text[:0], float64(v), 'g', -1, 32)
			}
		}
	})
}
