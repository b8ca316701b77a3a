package models

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

func signalColumns(steps int, sensors ...string) (columns []string) {
	for _, sensor := range sensors {
		for _, axis := range "xyz" {
			for k := range steps {
				columns = append(columns, fmt.Sprintf("%s-%c-%d", sensor, axis, k))
			}
		}
	}
	return columns
}

// noiseTask has six channels, and rows of the classes 0, 1 and 3.
func noiseTask(rows, steps int) Task {
	d, draws := Data{matrix.New(rows, 6*steps), blobs(rows, 1).Y}, random.Seed(2).Stream()
	for i := range d.X.Data {
		d.X.Data[i] = float32(draws.NormFloat64())
	}
	task := taskOf(d, 2)
	task.Channels, task.Columns = 6, signalColumns(steps, "accel", "gyro")
	return task
}

func mustParse(t *testing.T, name string) Model {
	t.Helper()
	model, err := Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestEveryNetRestoresToTheSameScores(t *testing.T) {
	all := []string{"mlp2:scale=standard", "resnet-se5:scale=minmax"}
	for _, net := range netTypes() {
		all = append(all, net.name)
	}
	for _, name := range all {
		steps := map[bool]int{false: 36, true: 90}[name == "chen-xue"]
		task, x := noiseTask(6, steps), noiseTask(35, steps).X
		var weights []float32
		task.ReportWeights = func(w []float32) { weights = w }
		want := scoresOf(t, name+":epochs=1", task, x)
		bare := Task{Classes: task.Classes, Channels: task.Channels, Columns: task.Columns, Pool: work.NewPool(3)}
		predict, err := mustParse(t, name).Restore(bare, weights)
		if err != nil {
			t.Fatal(err)
		}
		var callers sync.WaitGroup
		for _, from := range []int{0, 30, 35} {
			callers.Go(func() {
				if got, err := predict(t.Context(), x.Slice(from, x.Rows)); err != nil || !slices.Equal(got.Data, want.Data[5*from:]) {
					t.Errorf("%s gives other scores from row %d: %v", name, from, err)
				}
			})
		}
		callers.Wait()
		if row := want.Row(0); math.Abs(float64(vector.Sum(row))-1) > 1e-6 || row[2] != 0 {
			t.Errorf("%s gives the probabilities %v", name, row)
		}
		for _, wrong := range [][]float32{nil, weights[:7], weights[:len(weights)-1], append(weights, 0)} {
			if _, err := mustParse(t, name).Restore(bare, wrong); err == nil {
				t.Errorf("%s accepts %d weights for %d", name, len(wrong), len(weights))
			}
		}
	}
}

func TestRestoreRefusesWhatDoesNotFit(t *testing.T) {
	for want, spoil := range map[string]func(*Task, []float32){
		"not finite":      func(_ *Task, w []float32) { w[9] = float32(math.Inf(1)) },
		"which classes":   func(_ *Task, w []float32) { w[0] = 0.5 },
		"too few weights": func(t *Task, _ []float32) { t.Classes = math.MaxInt },
		"no net has 0":    func(t *Task, _ []float32) { t.Classes = 0 },
		"in 7 channels":   func(t *Task, _ []float32) { t.Channels = 7 },
		"at most":         func(t *Task, _ []float32) { t.Columns = make([]string, 6*maxSavedColumns) },
		"weights and get": func(t *Task, _ []float32) { t.Columns = make([]string, 60_000) },
		"a layer needs":   func(t *Task, _ []float32) { t.Columns = t.Columns[:6] },
	} {
		task := noiseTask(3, 20)
		var weights []float32
		task.ReportWeights = func(w []float32) { weights = w }
		scoresOf(t, "convnet:epochs=1", task, task.X)
		spoil(&task, weights)
		if _, err := mustParse(t, "convnet").Restore(task, weights); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlySingleNetsCanBeSaved(t *testing.T) {
	for name, want := range map[string]string{
		"rf": "choose a net", "lda:select=2": "choose a net", "mlp2:epochs=1/2": "one value", "mlp2:vote=3": "remove the option vote",
	} {
		if err := mustParse(t, name).CanSave(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
