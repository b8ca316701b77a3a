package loader

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/learning/features"
	"daghar/internal/run/memory"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
)

// writePart writes a view file with a window for each class code. Sample k of channel c in window i is 100i + 10c + k.
func writePart(t *testing.T, out, path, channels string, steps int, classes ...int) {
	t.Helper()
	var text strings.Builder
	for name := range strings.FieldsSeq(channels) {
		for k := range steps {
			fmt.Fprintf(&text, "%s-%d,", name, k)
		}
	}
	text.WriteString("activity code,user,serial,csv,index,window,standard activity code\n")
	for i, class := range classes {
		for c := range len(strings.Fields(channels)) {
			for k := range steps {
				fmt.Fprintf(&text, "%d,", 100*i+10*c+k)
			}
		}
		fmt.Fprintf(&text, "act,ann,1,a.csv,%d,%d,%d\n", i*steps, i, class)
	}
	path = filepath.Join(out, path+".csv")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, out string, prefixes ...string) (*Data, error) {
	t.Helper()
	folders, m, err := Find(out, "standardized", nil)
	if err != nil {
		t.Fatal(err)
	}
	return Load(t.Context(), work.NewPool(2), folders, m, prefixes)
}

func mustLoad(t *testing.T, out string, prefixes ...string) *Data {
	t.Helper()
	d, err := load(t, out, prefixes...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func expect[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestLoadMatchesChannelsByName(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/train", "accel-x accel-y gyro-x", 2, 0, 2)
	writePart(t, out, "standardized_view/A/test", "accel-x accel-y gyro-x", 2, 1)
	writePart(t, out, "standardized_view/B/train", "gyro-x accel-x", 2, 5)
	d := mustLoad(t, out)
	expect(t, "channels", d.Shape.Channels, "accel-x", "gyro-x")
	expect(t, "samples", d.Samples.Data, 0, 1, 20, 21, 100, 101, 120, 121, 0, 1, 20, 21, 10, 11, 0, 1)
	var windows []string
	for _, w := range d.Windows {
		windows = append(windows, w.Dataset+" "+w.Part+" "+d.Classes[w.Class])
	}
	expect(t, "windows", windows, "A train sit", "A train walk", "A test stand", "B train run")
	expect(t, "train rows", d.Where(func(w Window) bool { return w.Part == "train" }), 0, 1, 3)
	if len(d.Entries) != 2 || !strings.Contains(d.ChannelWarning, "only accel-x and gyro-x") {
		t.Errorf("got %d datasets and the warning %q", len(d.Entries), d.ChannelWarning)
	}
	if warning := mustLoad(t, out, "gyro").ChannelWarning; warning != "" {
		t.Errorf("no gyroscope channel was left out, yet it warns: %s", warning)
	}
}

func TestLoadMatchesClassesByName(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/train", "accel-x", 2, 0, 1)
	writePart(t, out, "standardized_view/B/train", "accel-x", 2, 0, 1)
	const entry = `{"view": "standardized", "dataset": %q, "channels": ["accel-x"], "units": ["g"], "steps": 2, "rate": 50,
		"classes": %s, "parts": [{"file": "train.csv", "windows_per_class": [1, 1]}]}`
	text := fmt.Sprintf(`{"manifest_version": 1, "entries": [`+entry+","+entry+"]}", "A", `["sit", "row"]`, "B", `["swim", "sit"]`)
	if err := os.WriteFile(filepath.Join(out, "manifest.json"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	d := mustLoad(t, out)
	expect(t, "classes", d.Classes, "sit", "row", "swim")
	expect(t, "rows of sit", d.Where(func(w Window) bool { return w.Class == 0 }), 0, 3)
	expect(t, "rows of swim", d.Where(func(w Window) bool { return w.Class == 2 }), 2)
	expect(t, "rate", []float64{d.Shape.Rate}, 50)
}

func TestLoadKeepsTheStandardChannelsUnlessOthersAreNamed(t *testing.T) {
	const standard = "accel-x accel-y accel-z gyro-x gyro-y gyro-z"
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/train", "mag-x "+standard, 2, 0)
	expect(t, "default", mustLoad(t, out).Shape.Channels, strings.Fields(standard)...)
	expect(t, "by prefix", mustLoad(t, out, "gyro-z", "mag").Samples.Data, 0, 1, 60, 61)
}

func TestHashFollowsTheContentAndNotTheFolder(t *testing.T) {
	hash := func(class int) string {
		out := t.TempDir()
		writePart(t, out, "standardized_view/A/train", "accel-x", 2, class)
		return mustLoad(t, out).SHA256
	}
	if first, same, other := hash(0), hash(0), hash(1); first != same || first == other {
		t.Errorf("equal files give %s and %s, and another gives %s", first, same, other)
	}
}

func TestLoadSaysWhyDatasetsCannotBeJoined(t *testing.T) {
	for want, second := range map[string]struct {
		channels string
		steps    int
		classes  []int
		prefixes []string
	}{
		"windows of 2 samples in A and of 3 in B": {"accel-x", 3, []int{0}, nil},
		"the train part of B has no window":       {"accel-x", 2, nil, nil},
		"A shares no channel":                     {"gyro-x", 2, []int{0}, nil},
		`starts with "gyro"`:                      {"accel-x gyro-x", 2, []int{0}, []string{"gyro"}},
	} {
		out := t.TempDir()
		writePart(t, out, "standardized_view/A/train", "accel-x", 2, 0)
		writePart(t, out, "standardized_view/B/train", second.channels, second.steps, second.classes...)
		if _, err := load(t, out, second.prefixes...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFindAndDefaultView(t *testing.T) {
	out := t.TempDir()
	for _, folder := range []string{"baseline_view/A", "baseline_view/B", "standardized_view/A"} {
		writePart(t, out, folder+"/train", "accel-x", 2, 0)
	}
	if folders, _, err := Find(out, "baseline", []string{"B"}); err != nil || len(folders) != 1 || folders[0].Name != "B" {
		t.Errorf("found %v: %v", folders, err)
	}
	_, _, err := Find(out, "standardized", []string{"A", "B"})
	if err == nil || !strings.Contains(err.Error(), "holds no standardized view of B;") {
		t.Errorf("got %v", err)
	}
	views := []string{DefaultView(out, nil), DefaultView(out, []string{"B"}), DefaultView(out, []string{"absent"})}
	expect(t, "default views", views, "standardized", "baseline", "standardized")
}

func opened(t *testing.T, out string) *Data {
	t.Helper()
	folders, m, _ := Find(out, "standardized", nil)
	d, err := Open(t.Context(), nil, folders, m, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func appendTo(t *testing.T, out, path, text string) {
	t.Helper()
	path = filepath.Join(out, path+".csv")
	old, _ := os.ReadFile(path)
	if err := os.WriteFile(path, append(old, text...), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestBlankLinesLeaveNoGapAndSamplesCanBeReadLater(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/train", "accel-x", 2, 0, 1)
	writePart(t, out, "standardized_view/A/test", "accel-x", 2, 2)
	appendTo(t, out, "standardized_view/A/train", "\n\n\n")
	expect(t, "samples", mustLoad(t, out).Samples.Data, 0, 1, 100, 101, 0, 1)
	d := opened(t, out)
	if err := d.Read(t.Context(), nil, false); err != nil || len(d.Windows) != 3 || d.Windows[2].Class != 2 {
		t.Fatalf("got %v and %v", d.Windows, err)
	}
	x, _ := d.ReadSamples(t.Context(), nil)
	expect(t, "later samples", x.Data, 0, 1, 100, 101, 0, 1)
	appendTo(t, out, "standardized_view/A/test", "\n")
	if _, err := d.ReadSamples(t.Context(), nil); !errors.Is(err, errChanged) {
		t.Errorf("after a change, got %v", err)
	}
}

func TestASureMissIsRefusedAndAGuessWarns(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/train", "accel-x", 2, make([]int, 100)...)
	d, room := opened(t, out), memory.Room{Free: 1000}
	if warning, err := d.Need(nil, 1).Check(room); err != nil || !strings.Contains(warning, "may need about") {
		t.Errorf("by the size, got %q and %v", warning, err)
	}
	d.files[0].entry.Parts = []manifest.Part{{Name: "train", File: "train.csv", Windows: 100}}
	if _, err := d.Need(nil, 1).Check(room); err == nil || !strings.Contains(err.Error(), "at least") {
		t.Errorf("by the manifest, got %v", err)
	}
	if warning, err := d.Need(nil, 1).Check(memory.Room{Free: 1e6}); err != nil || warning != "" {
		t.Errorf("with room, got %q and %v", warning, err)
	}
}

func TestAFailedTableOfFeaturesIsAbsentOrUnreadable(t *testing.T) {
	set, _ := features.Named("time")
	for rows, isPrinted := range map[int]bool{2: false, 3000: true} {
		out := t.TempDir()
		writePart(t, out, "standardized_view/A/train", "accel-x", 100, make([]int, rows)...)
		appendTo(t, out, "standardized_view/A/train", "1,2\n")
		var text strings.Builder
		err := opened(t, out).WriteFeatures(t.Context(), work.NewPool(2), &text, set)
		if err == nil || (text.Len() > 0) != isPrinted || strings.Contains(err.Error(), "incomplete") != isPrinted ||
			strings.HasSuffix(text.String(), "\n"+brokenEnd) != isPrinted {
			t.Errorf("%d rows: got %d bytes and %v", rows, text.Len(), err)
		}
	}
}

func TestWriteFeatures(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/test", "accel-x", 2, 2, 0)
	means, err := features.Named("kim")
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := mustLoad(t, out).WriteFeatures(t.Context(), work.NewPool(2), &text, means); err != nil {
		t.Fatal(err)
	}
	expect(t, "lines", strings.Split(text.String(), "\n"),
		"accel-x-mean,dataset,part,activity code,user,serial,csv,index,window,standard activity code,class",
		"0.5,A,test,act,ann,1,a.csv,0,0,2,walk", "100.5,A,test,act,ann,1,a.csv,2,1,0,sit", "")
}

func TestTheClockReachesTheWindowsAndTheFeatures(t *testing.T) {
	const clock = "2026-03-17T21:00:03.000-05:00"
	out := t.TempDir()
	writePart(t, out, "standardized_view/A/test", "accel-x", 1, 2)
	writePart(t, out, "standardized_view/B/test", "accel-x", 1, 2)
	timed := "accel-x-0,user,index,window,standard activity code,clock\n7,bo,0,0,0," + clock + "\n"
	if err := os.WriteFile(filepath.Join(out, "standardized_view/B/test.csv"), []byte(timed), 0o666); err != nil {
		t.Fatal(err)
	}
	d := mustLoad(t, out)
	expect(t, "clocks", []string{d.Windows[0].Clock, d.Windows[1].Clock}, "", clock)
	means, _ := features.Named("kim")
	var text strings.Builder
	if err := d.WriteFeatures(t.Context(), work.NewPool(2), &text, means); err != nil {
		t.Fatal(err)
	}
	expect(t, "lines", strings.Split(text.String(), "\n"),
		"accel-x-mean,dataset,part,activity code,user,serial,csv,index,window,standard activity code,class,clock",
		"0,A,test,act,ann,1,a.csv,0,0,2,walk,", "7,B,test,,bo,,,0,0,0,sit,"+clock, "")
}
