package view

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestTheFastPathReadsAsStrconvDoes(t *testing.T) {
	cells := []string{"", "-", ".", "-0", "-0.0", "1.", ".5", "1.2.3", "+1", "1e3", "1_0", "16777217", "16777217.000001", "1,5"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x := float32(random.NormFloat64() * math.Pow10(random.IntN(12)-5))
		midway := (float64(x) + float64(math.Nextafter32(x, 0))) / 2
		cells = append(cells, strconv.FormatFloat(float64(x), 'g', -1, 32), strconv.FormatFloat(midway, 'f', random.IntN(16), 64))
	}
	for _, cell := range cells {
		got, err := parseFloat32(cell)
		want, wantErr := strconv.ParseFloat(cell, 32)
		if math.Float32bits(got) != math.Float32bits(float32(want)) || (err == nil) != (wantErr == nil) {
			t.Fatalf("%q: got %v and %v, want %v and %v", cell, got, err, want, wantErr)
		}
	}
}
