package features

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

func phone(steps int, rate float64) Shape {
	return Shape{[]string{"accel-x", "accel-y", "accel-z", "gyro-x", "gyro-y", "gyro-z"}, steps, rate}
}

// extract gives the features of one window by name.
func extract(t *testing.T, name string, shape Shape, window []float32) map[string]float64 {
	t.Helper()
	set, err := Named(name)
	if err != nil {
		t.Fatal(err)
	}
	x, err := set.Extract(t.Context(), work.NewPool(1), shape, matrix.Of(window, 1, len(window)))
	if err != nil {
		t.Fatal(err)
	}
	columns, _ := set.Columns(shape)
	values := map[string]float64{}
	for j, column := range columns {
		values[column] = float64(x.Row(0)[j])
	}
	if len(values) != x.Columns {
		t.Fatalf("%s has %d names for %d columns", name, len(values), x.Columns)
	}
	return values
}

func requireNear(t *testing.T, got, want map[string]float64, tolerance float64) {
	t.Helper()
	for name, w := range want {
		if g, found := got[name]; !found || !(math.Abs(g-w) <= tolerance*(1+math.Abs(w))) {
			t.Errorf("%s is %v (found: %v), want %v", name, g, found, w)
		}
	}
}

func TestFrequencyHasAllBins(t *testing.T) {
	window := make([]float32, 60)
	for i := range window {
		window[i] = float32(2 + math.Sin(2*math.Pi*7*float64(i)/60))
	}
	requireNear(t, extract(t, "frequency", Shape{[]string{"a"}, 60, 20}, window),
		map[string]float64{"a-bin0": 120, "a-bin6": 0, "a-bin7": 30, "a-bin53": 30, "a-bin59": 0}, 1e-5)
}

func TestInvariantFeaturesIgnoreRotation(t *testing.T) {
	random, shape := rand.New(rand.NewPCG(1, 2)), phone(60, 20)
	for range 100 {
		window := make([]float32, 6*60)
		for i := range window {
			window[i] = float32(random.ExpFloat64() + float64(1+i/60)*math.Sin(float64(i*(1+i/60))/5))
		}
		axis := r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
		rotation, turned := r3.NewRotation(2*math.Pi*random.Float64(), axis), slices.Clone(window)
		for _, sensor := range [][]float32{turned[:180], turned[180:]} {
			for i := range 60 {
				v := rotation.Rotate(r3.Vec{X: float64(sensor[i]), Y: float64(sensor[60+i]), Z: float64(sensor[120+i])})
				sensor[i], sensor[60+i], sensor[120+i] = float32(v.X), float32(v.Y), float32(v.Z)
			}
		}
		requireNear(t, extract(t, "invariant", shape, turned), extract(t, "invariant", shape, window), 1e-4)
	}
}

func TestStillWindowsGiveNumbers(t *testing.T) {
	for _, name := range Names() {
		for column, v := range extract(t, name, phone(60, 20), slices.Repeat([]float32{9.81}, 360)) {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				t.Errorf("%s: %s is %v", name, column, v)
			}
		}
	}
}

func TestEverySetEqualsNumPys(t *testing.T) {
	var lists map[string][]float32
	text, err := os.ReadFile("../../../testdata/numpy/features.json")
	if err != nil || json.Unmarshal(text, &lists) != nil || len(lists["harth"]) != 161 {
		t.Fatal("the expected values cannot be read:", err)
	}
	for _, set := range featureSets() {
		columns, _ := set.Columns(phone(50, 50))
		if len(columns) != len(lists[set.Name]) {
			t.Fatalf("%s has %d columns, want %d", set.Name, len(columns), len(lists[set.Name]))
		}
		want := map[string]float64{}
		for j, column := range columns {
			want[column] = float64(lists[set.Name][j])
		}
		requireNear(t, extract(t, set.Name, phone(50, 50), lists["time"]), want, 1e-6)
	}
}

func TestTurnKeepsLengthsAndFavoursNoDirection(t *testing.T) {
	windows, sums := matrix.Of(slices.Repeat([]float32{0, 0, 1, 0, 2, 0}, 4000), 4000, 6), make([]float64, 3)
	phone(1, 20).RotateRandomly(windows, 1)
	for i := range windows.Rows {
		accel, gyro := windows.Row(i)[:3], windows.Row(i)[3:]
		if math.Abs(float64(vector.Dot(accel, accel)+vector.Dot(gyro, gyro)-5))+math.Abs(float64(vector.Dot(accel, gyro))) > 1e-5 {
			t.Fatalf("got %v", windows.Row(i))
		}
		for c, v := range accel {
			sums[c] += float64(v+v*v) / 4000
		}
	}
	if slices.Min(sums) < 0.3 || slices.Max(sums) > 0.37 {
		t.Errorf("the means of v + v² are %v, want a third", sums)
	}
}
