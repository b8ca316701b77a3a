package trained

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/internal/files/disk"
	"daghar/internal/learning/features"
	"daghar/internal/learning/models"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

const (
	windowSamples = 32
	standardSteps = `["add_gravity", {"convert_units": {"accel": "m/s2"}}, {"resample": {"rate": 20}}, "remove_gravity"]`
)

// A dataset describes a made-up standardized view, in which one sits still and the other walks.
type dataset struct {
	name, steps string  // the steps are JSON
	gravity     float64 // that is added to accel-z
	unit        string  // "" for m/s2
	rate        float64 // 0 for 20
}

func madeUpWindow(class int, phase, gravity float64) (samples []float32) {
	for i := range 3 * windowSamples {
		x := (0.05 + float64(class)) * math.Sin(float64(i)+phase)
		samples = append(samples, float32(x+gravity*float64(i/(2*windowSamples))))
	}
	return samples
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func (d dataset) write(t testing.TB, out string) manifest.Entry {
	t.Helper()
	e := manifest.Entry{View: "standardized", Dataset: d.name, Channels: []string{"accel-x", "accel-y", "accel-z"}, Rate: 20,
		Units: []string{"m/s2", "m/s2", "m/s2"}, Steps: windowSamples, Classes: view.StandardClassNames(),
		Recipe: json.RawMessage(`{"version": 1, "name": "A", "extends": "standard", "relabel": "keep", "reader": {"name": "phyphox",
			"rate": 40, "user": {"value": "a"}, "activity": {"value": "b"}}, "views": {"standardized": ` + d.steps + `}}`)}
	if d.unit != "" {
		e.Units = []string{d.unit, d.unit, d.unit}
	}
	if d.rate != 0 {
		e.Rate = d.rate
	}
	for _, part := range view.Parts() {
		var text []byte
		for i := range 3 * windowSamples {
			text = fmt.Appendf(text, "%s-%d,", e.Channels[i/windowSamples], i%windowSamples)
		}
		text = append(text, "activity code,user,serial,csv,index,window,standard activity code\n"...)
		for i := range 16 {
			for _, x := range madeUpWindow(i%2*2, float64(i), d.gravity) {
				text = fmt.Appendf(text, "%.3f,", x)
			}
			text = fmt.Appendf(text, "%d,%s,1,a.csv,0,%d,%[1]d\n", i%2*2, part, i)
		}
		sum, err := disk.WriteBytes(filepath.Join(e.Dir(out), part+".csv"), text)
		check(t, err)
		e.Parts = append(e.Parts, manifest.Part{Name: part, File: part + ".csv", SHA256: sum, PerClass: make([]int, len(e.Classes))})
	}
	return e
}

func request(t testing.TB, net, domain string, datasets ...dataset) Request {
	t.Helper()
	r := Request{Out: t.TempDir(), View: "standardized", Pool: work.NewPool(2), Warn: func(string) {}}
	r.Progress = func(float64, string) {}
	var m manifest.Manifest
	for _, d := range datasets {
		m = m.With(d.write(t, r.Out))
	}
	_, err := disk.WriteBytes(filepath.Join(r.Out, manifest.File), m.Bytes())
	check(t, err)
	r.Net, err = models.Parse(net)
	check(t, err)
	r.Domain, err = features.Named(domain)
	check(t, err)
	return r
}

func trainedFile(t testing.TB, r Request) []byte {
	t.Helper()
	m, err := Train(t.Context(), r)
	check(t, err)
	file, err := m.encode()
	check(t, err)
	return file
}

// requireTellsSittingFromWalking calls the classifier from several goroutines.
func requireTellsSittingFromWalking(t *testing.T, m *Model) {
	t.Helper()
	classify, err := m.Classifier(work.NewPool(2))
	check(t, err)
	var running sync.WaitGroup
	for range 4 {
		running.Go(func() {
			p, err := classify(t.Context(), slices.Concat(madeUpWindow(0, 0.5, 0), madeUpWindow(2, 0.5, 0)))
			if err != nil || p.Rows != 2 || m.Classes[vector.ArgMax(p.Row(0))] != "sit" || m.Classes[vector.ArgMax(p.Row(1))] != "walk" ||
				math.Abs(float64(vector.Sum(p.Data))-2) > 1e-5 {
				t.Errorf("%s, %s: got %v and %v", m.Net, m.Domain, p, err)
			}
		})
	}
	running.Wait()
	if p, err := classify(t.Context(), nil); err != nil || p.Rows != 0 {
		t.Errorf("no windows give %v and %v", p, err)
	}
	_, err = classify(t.Context(), make([]float32, 5))
	requireError(t, err, "not whole windows")
}

func TestASavedNetClassifies(t *testing.T) {
	for net, domain := range map[string]string{
		"mlp2:epochs=30": "time", "mlp3:epochs=30:scale=standard:rotate": "invariant", "imu-cnn:epochs=30:patience=0": "frequency",
	} {
		m, err := read(bytes.NewReader(trainedFile(t, request(t, net, domain, dataset{name: "A", steps: standardSteps}))))
		check(t, err)
		requireTellsSittingFromWalking(t, m)
	}
}

func TestAModelDescribesItsInputAndCreditsItsData(t *testing.T) {
	r := request(t, "mlp2:epochs=1", "time", dataset{name: "UCI", steps: standardSteps}, dataset{name: "Own", steps: standardSteps})
	m, err := Train(t.Context(), r)
	check(t, err)
	got := fmt.Sprint(m.Classes, m.Channels, m.Units, m.Rate, m.Seconds, m.Samples, m.Datasets[0])
	if want := "[sit walk] [accel-x accel-y accel-z] [m/s2 m/s2 m/s2] 20 1.6 32 {Own   3 48}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if uci := m.Datasets[1]; uci.Licence != "CC BY 4.0" || !strings.Contains(uci.Citation, "Reyes-Ortiz") {
		t.Errorf("got %v", uci)
	}
}

func TestEqualInputsGiveEqualBytes(t *testing.T) {
	file := func(workers int, seed uint32) []byte {
		r := request(t, "imu-cnn:epochs=2", "time", dataset{name: "A", steps: standardSteps})
		r.Pool, r.Seed = work.NewPool(workers), seed
		return trainedFile(t, r)
	}
	if one := file(1, 1); !bytes.Equal(one, file(3, 1)) || bytes.Equal(one[len(one)-100:][:50], file(1, 2)[len(one)-100:][:50]) {
		t.Error("the file depends on the workers or the folder, or its weights do not depend on the seed")
	}
}

func TestValidationPartsAreTrainedOnUnlessTheNetUsesThem(t *testing.T) {
	for net, want := range map[string][2]int{"mlp2": {32, 16}, "mlp2:patience=0": {48, 0}} {
		r := request(t, net, "time", dataset{name: "A", steps: standardSteps})
		data, err := r.load(t.Context())
		check(t, err)
		if train, validation := r.divide(data); [2]int{len(train), len(validation)} != want {
			t.Errorf("%s trains on %d and validates on %d", net, len(train), len(validation))
		}
	}
}

func TestStepsSuitAnyRecording(t *testing.T) {
	const (
		start    = "add_gravity; convert_units: {accel: m/s2}; "
		resample = "resample: {rate: 20, method: spline}"
		remove   = "remove_gravity: {order: 3, cutoff: 0.3}"
	)
	for want, datasets := range map[string][]dataset{
		start + resample + "; " + remove: {
			{steps: `[{"resample": {"rate": 20.0, "method": "Spline"}}]`}, {steps: standardSteps},
			{steps: `[{"remove_gravity": {"cutoff": 0.30, "always": false}}]`},
		},
		start + resample + "; " + remove + "; magnitude: {sensor: accel}": {
			{steps: `[{"resample": {"rate": 20, "method": "polyphase"}}, {"magnitude": null}]`},
		},
		"add_gravity; convert_units: {accel: g}; " + resample + "; low_pass: {order: 4, cutoff: 5}; with gravity": {
			{steps: `[{"low_pass": {"cutoff": 5}}]`, unit: "g", gravity: 1}, {steps: `[]`, unit: "g", gravity: -1},
		},
		start + "resample: {rate: 40, method: spline}; decimate: {rate: 20}; with gravity": {
			{steps: `[{"decimate": {"rate": 20}}]`, gravity: 9.8},
		},
	} {
		m, err := Train(t.Context(), request(t, "mlp2:epochs=1", "time", numbered(datasets)...))
		check(t, err)
		var steps []string
		for _, s := range m.Steps {
			steps = append(steps, s.String())
		}
		if m.Gravity {
			steps = append(steps, "with gravity")
		}
		if diff := cmp.Diff(want, strings.Join(steps, "; ")); diff != "" {
			t.Error(diff)
		}
	}
}

func numbered(datasets []dataset) []dataset {
	for i := range datasets {
		datasets[i].name = fmt.Sprint("D", i)
	}
	return datasets
}

func TestDatasetsThatDisagreeAreRefused(t *testing.T) {
	standard := dataset{steps: standardSteps}
	for want, datasets := range map[string][]dataset{
		"D1 has `remove_gravity: {order: 3, cutoff: 1}` where D0": {standard, {steps: `[{"remove_gravity": {"cutoff": 1}}]`}},
		"at different places":                   {standard, {steps: `["remove_gravity", {"resample": {"rate": 20}}]`}},
		"without the option `joined`":           {{steps: `[{"remove_gravity": {"joined": true}}]`}},
		"of D1 include gravity and those of D0": {standard, {steps: `[]`, gravity: 9.8}},
		"accel-x in m/s2 and D1 in g":           {standard, {steps: `[]`, unit: "g"}},
		"D0 is at 20 Hz and D1 at 10 Hz":        {standard, {steps: `[]`, rate: 10}},
		"does not say how":                      {{steps: `null`}},
	} {
		_, err := Train(t.Context(), request(t, "mlp2", "time", numbered(datasets)...))
		requireError(t, err, want)
	}
}
