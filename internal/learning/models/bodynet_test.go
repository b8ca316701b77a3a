package models

import (
	"math"
	"slices"
	"strings"
	"testing"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// gaitTask has windows of 30 samples and any strength. Class 0 is noise, 1 bounces along z, and 3 sways along x.
func gaitTask(rows int, seed uint64, sensors ...string) Task {
	const steps = 30
	d, draws := Data{matrix.New(rows, 3*len(sensors)*steps), blobs(rows, 1).Y}, random.Seed(seed).Stream()
	for i, class := range d.Y {
		row, phase := d.X.Row(i), 7*draws.Float64()
		for k := range row {
			row[k] = float32(0.3 * draws.NormFloat64())
		}
		for k := 0; k < steps && class > 0; k++ {
			row[map[int]int{1: 2, 3: 0}[class]*steps+k] += float32(math.Sin(phase + 0.6*float64(k)))
		}
		vector.Scale(row, row, float32(math.Exp(draws.NormFloat64())), 0)
	}
	task := taskOf(d, 1)
	task.Channels, task.Columns = 3*len(sensors), signalColumns(steps, sensors...)
	return task
}

func near(a, b []float32, tolerance float64) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return math.Abs(float64(x-y)) <= tolerance })
}

func TestBodyNetLearnsWhateverTheWorkers(t *testing.T) {
	for _, sensors := range [][]string{{"accel"}, {"accel", "gyro"}} {
		task, test := gaitTask(150, 1, sensors...), gaitTask(90, 2, sensors...)
		var weights [2][]float32
		for k := range weights {
			task.Pool, task.ReportWeights = work.NewPool(1+2*k), func(w []float32) { weights[k] = w }
			if got := accuracyOf(scoresOf(t, "bodynet:epochs=6:batch=16:nets=2", task, test.X), test.Y); got < 0.95 {
				t.Errorf("with %v it scores %.2f", sensors, got)
			}
		}
		if !slices.Equal(weights[0], weights[1]) {
			t.Errorf("with %v it depends on the number of workers", sensors)
		}
	}
}

func TestBodyNetIgnoresFacingAndMirroringButNotUp(t *testing.T) {
	task := gaitTask(30, 1, "accel", "gyro")
	predict, err := mustParse(t, "bodynet:epochs=3").Fit(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := predict(t.Context(), task.X)
	for name, signs := range map[string][6]float32{
		"backwards": {-1, -1, 1, -1, -1, 1}, "mirrored": {1, -1, 1, -1, 1, -1}, "both": {-1, 1, 1, 1, -1, -1},
		"upside down": {1, -1, -1, 1, -1, -1},
	} {
		x := matrix.New(task.X.Rows, task.X.Columns)
		for k, v := range task.X.Data {
			x.Data[k] = v * signs[k/30%6]
		}
		got, err := predict(t.Context(), x)
		if same := near(got.Data, want.Data, 1e-6); err != nil || same == (name == "upside down") {
			t.Errorf("%s: equal scores: %v, %v", name, same, err)
		}
	}
}

func TestBodyNetScoresFlatAndHugeWindows(t *testing.T) {
	x := matrix.New(2, 180)
	x.Row(1)[7] = 1e30
	scores := scoresOf(t, "bodynet:epochs=1", gaitTask(3, 1, "accel", "gyro"), x)
	if !near([]float32{vector.Sum(scores.Row(0)), vector.Sum(scores.Row(1))}, []float32{1, 1}, 1e-6) {
		t.Errorf("got %v", scores.Data)
	}
}

func TestBodyNetRefusesOtherInput(t *testing.T) {
	short := gaitTask(3, 1, "accel")
	short.Columns = signalColumns(7, "accel")
	for want, task := range map[string]Task{
		`"gyro-x" in place of accel-x`: gaitTask(3, 1, "gyro"), `"mag-x" in place of gyro-x`: gaitTask(3, 1, "accel", "mag"),
		"gets 9 channels": gaitTask(3, 1, "accel", "gyro", "mag"), "longer windows": short,
	} {
		if _, err := mustParse(t, "bodynet").Fit(t.Context(), task); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A Catmull-Rom spline is exact for a parabola.
func TestResamplingFollowsAParabola(t *testing.T) {
	window, got, want := make([]float32, 3*10), make([]float32, 3*5), make([]float32, 3*5)
	for k := range 10 {
		window[20+k] = float32(k * k)
	}
	for k := range 5 {
		want[10+k] = float32(math.Pow(1.3+1.2*float64(k), 2))
	}
	if (bodyShape{1, 10}).resample(got, window, 1.3, 1.2); !near(got, want, 1e-4) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATiltKeepsLengthsAndAngles(t *testing.T) {
	r := randomTilt(random.Seed(1).Stream(), 1)
	axes := slices.Concat(r[0][:], r[1][:], r[2][:])
	transposed := rotation{{r[0][0], r[1][0], r[2][0]}, {r[0][1], r[1][1], r[2][1]}, {r[0][2], r[1][2], r[2][2]}}
	if transposed.apply(axes); !near(axes, []float32{1, 0, 0, 0, 1, 0, 0, 0, 1}, 1e-6) || r[0][0] == 1 {
		t.Errorf("%v times its transpose is %v", r, axes)
	}
}

// BenchmarkBodyNetDay scores a day of windows of 3 s.
func BenchmarkBodyNetDay(b *testing.B) {
	model, _ := Parse("bodynet:epochs=1")
	predict, err := model.Fit(b.Context(), noiseTask(3, 60))
	x := noiseTask(28_800, 60).X
	for err == nil && b.Loop() {
		_, err = predict(b.Context(), x)
	}
	if err != nil {
		b.Fatal(err)
	}
}
