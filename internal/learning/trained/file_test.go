package trained

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"daghar/internal/learning/features"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// storedFile is of format version 1. Every later program must open it, so never write it again.
const storedFile = "testdata/version-1.model"

func stored(t testing.TB) (file, description, weights []byte) {
	t.Helper()
	file, err := os.ReadFile(storedFile)
	check(t, err)
	content, size := file[24:len(file)-32], binary.LittleEndian.Uint32(file[16:])
	return file, content[:size], content[size:]
}

func TestTheStoredFileOpens(t *testing.T) {
	m, err := Open(storedFile)
	check(t, err)
	requireTellsSittingFromWalking(t, m)
}

func TestDamagedFilesAreRefused(t *testing.T) {
	file, description, _ := stored(t)
	refused := func(content []byte, want string) {
		t.Helper()
		_, err := read(bytes.NewReader(content))
		requireError(t, err, want)
	}
	for i := 1; i < len(file); i += 1 + i/24 {
		refused(file[:i], "is cut short")
		changed := slices.Clone(file)
		changed[i] ^= 1
		refused(changed, map[bool]string{true: "altered", false: "; "}[i >= 24])
	}
	refused(file[:len(file)-1], "is cut short")
	refused(append(slices.Clone(file), '\n'), "altered")
	refused(nil, "is empty")
	refused(description, "is not a daghar model")
	refused([]byte(magic+"\x02\x00\x00\x00of a later kind"), "format version 2, and this daghar knows up to 1")
	refused([]byte(magic+"\x01\x00\x00\x00\x00\x00\x00\x00\xff\xff\xff\x07"), "is cut short")
	_, err := Open(t.TempDir())
	requireError(t, err, "is not a daghar model")
	_, err = Open(filepath.Join(t.TempDir(), "absent"))
	requireError(t, err, "daghar train")
}

// allocated gives the bytes that a task allocates.
func allocated(task func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	task()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAbsurdContentsAreRefusedCheaply(t *testing.T) {
	window := func(m *Model, samples int) { m.Samples, m.Seconds = samples, float64(samples)/m.Rate }
	for want, change := range map[string]func(*Model){
		"no view":          func(m *Model) { m.View = "../x" },
		"classes":          func(m *Model) { m.Classes = []string{"sit", "sit"} },
		"channels":         func(m *Model) { m.Units = nil },
		"65,536 values":    func(m *Model) { window(m, math.MaxInt/2) },
		"weights and gets": func(m *Model) { m.Net = "harth-cnn"; window(m, 20_000) },
		"at most 300":      func(m *Model) { m.Net = "IMU-Transformer"; window(m, 20_000) },
		"are not 32":       func(m *Model) { m.Rate = -20 },
		"do not end at":    func(m *Model) { m.Steps = nil },
		"is no step":       func(m *Model) { m.Steps[0].Name = "add_gravity], baseline: [add_gravity" },
		"order: 999999999": func(m *Model) { m.Steps[3].Order = 999_999_999 },
		"below half":       func(m *Model) { m.Steps[3].Cutoff = 10 },
		"one value":        func(m *Model) { m.Net = "mlp2:epochs=1/2" },
		"cannot be saved":  func(m *Model) { m.Net = "knn" },
		"no domain":        func(m *Model) { m.Domain = "" },
		"too few weights":  func(m *Model) { m.weights = nil },
		"not finite":       func(m *Model) { m.weights[9] = float32(math.NaN()) },
	} {
		m, err := Open(storedFile)
		check(t, err)
		change(m)
		file, err := m.encode()
		check(t, err)
		if size := allocated(func() { _, err = read(bytes.NewReader(file)) }); size > 32<<20 {
			t.Errorf("%s: took %d MB", want, size>>20)
		}
		requireError(t, err, want)
	}
}

func TestSaveLeavesOnlyAWholeFile(t *testing.T) {
	m, err := Open(storedFile)
	check(t, err)
	dir := filepath.Join(t.TempDir(), "new")
	path := filepath.Join(dir, "a.model")
	output, err := Target(path).Claim()
	check(t, err)
	check(t, m.Save(t.Context(), output))
	m.weights = nil
	requireError(t, m.Save(t.Context(), output), "a.model is not written")
	output.Close()
	check(t, Target(path).Check())
	_, err = Open(path)
	check(t, err)
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}

	check(t, os.WriteFile(path, []byte("notes"), 0o666))
	requireError(t, Target(path).Check(), "--overwrite")
}

// readAndClassify requires that a file is refused, or else classifies a window without a panic.
func readAndClassify(t *testing.T, file []byte) {
	t.Helper()
	m, err := read(bytes.NewReader(file))
	if err != nil {
		return
	}
	classify, err := m.Classifier(nil)
	check(t, err)
	if p, err := classify(t.Context(), make([]float32, m.Samples*len(m.Channels))); err == nil && p.Columns != len(m.Classes) {
		t.Errorf("%d classes give %d columns", len(m.Classes), p.Columns)
	}
}

func FuzzRead(f *testing.F) {
	file, _, _ := stored(f)
	f.Add(file)
	f.Add(seal([]byte("{}"), nil))
	f.Fuzz(readAndClassify)
}

// FuzzBehindTheChecksum seals what it has changed. It changes only the first weights, so that its inputs stay small.
func FuzzBehindTheChecksum(f *testing.F) {
	_, description, weights := stored(f)
	for _, domain := range []string{"time", "invariant", "harth", "reallife", "siirtola", "kwapisz", "kim"} {
		f.Add(strings.Replace(string(description), `"frequency"`, `"`+domain+`"`, 1), weights[:16])
	}
	f.Add(string(description), weights[:16])
	f.Fuzz(func(t *testing.T, description string, first []byte) {
		changed := slices.Clone(weights)
		copy(changed, first)
		readAndClassify(t, seal([]byte(description), changed))
	})
}

// The features are set up before the weights are counted, so each set must bear any window that check lets through.
func TestNoWindowMakesADomainPanic(t *testing.T) {
	m, err := Open(storedFile)
	check(t, err)
	for _, m.Domain = range features.Names() {
		for _, m.Rate = range []float64{0.01, 1, 20, 10_000} {
			for _, m.Samples = range []int{1, 2, 3, 11, 500} {
				for _, m.Channels = range [][]string{{"a"}, {"accel-x", "accel-y", "accel-z"}, view.StandardChannels()} {
					m.Seconds, m.Units = float64(m.Samples)/m.Rate, make([]string, len(m.Channels))
					m.Steps = []pipeline.Step{resampleTo(m.Rate)}
					file, err := m.encode()
					check(t, err)
					readAndClassify(t, file)
				}
			}
		}
	}
}
