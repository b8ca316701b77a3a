package builder

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"daghar/internal/views/manifest"
)

func TestCalibrationsReachTheManifestThroughShards(t *testing.T) {
	o, random := newOptions(t), rand.New(rand.NewPCG(1, 1))
	for _, user := range []string{"1", "3"} {
		text := "x,y,z\n"
		for range 60 {
			x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
			r := 1.03 * math.Sqrt(x*x+y*y+z*z)
			text += strings.Repeat(fmt.Sprintf("%.4f,%.4f,%.4f\n%.4[4]f,%.4[2]f,%.4[3]f\n", x/r-1e-4, y/r, z/r, x/r+1e-4), 20)
		}
		put(t, text, o.Data, "Ramps", user, "sit.csv")
	}
	if build(t, o); strings.Contains(outputOf(t, o.Out)[manifest.File], "calibrat") {
		t.Error("a recipe without the key has calibrations")
	}
	keys := []string{"trust: true", "trust: true\n  calibration: gravity\n  non_wear: skip"}
	e := build(t, o, keys...).Entries[0]
	if c := e.Calibrations; len(c) != 2 || c[1].File != "3/sit.csv" || c[1].StillWindows != 60 ||
		math.Abs(c[1].Gains[0]-1.03) > 0.002 || c[1].ErrorAfter >= c[1].ErrorBefore || e.Warnings[0].Count != 4 {
		t.Fatalf("got %+v and %+v", c, e.Warnings)
	}
	want := outputOf(t, o.Out)

	o.Out = t.TempDir()
	runShards(t, o, []int{3, 1, 2}, keys...)
	merged, err := Merge(t.Context(), nil, o)
	check(t, err)
	check(t, merged[0].Err)
	requireSame(t, want, outputOf(t, o.Out))
}
