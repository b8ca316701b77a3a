package readers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/readers"
)

// walkOf writes a file of n rows at 50 Hz, and gives its folder and the options that read it in chunks of a size.
func walkOf(t *testing.T, n, size int) (string, readers.Options) {
	t.Helper()
	text, dir := []byte("t,x,y,z\n"), t.TempDir()
	for i := range n {
		text = fmt.Appendf(text, "%d,0,%d,1\n", 20*i, i%2)
	}
	if err := os.WriteFile(filepath.Join(dir, "ann_walk.csv"), text, 0o666); err != nil {
		t.Fatal(err)
	}
	layout, err := readers.ParseLayout("layout", fmt.Appendf(nil, `{name: csv, files: "{user}_{activity}.csv", block: %d,
		time: {column: t, unit: ms}, accel: {columns: [x, y, z], unit: g, gravity: included}}`, size))
	if err != nil {
		t.Fatal(err)
	}
	return dir, readers.Options{Reader: "csv", Layout: layout}
}

func TestALongFileComesInChunksAndIsObservedInParts(t *testing.T) {
	dir, options := walkOf(t, 300_000, 200_000)
	var parts, chunks []string
	options.Observe = func(trace *readers.Trace) {
		s := trace.Sensors[0]
		parts = append(parts, fmt.Sprint(trace.Part, " ", trace.Activity(s.Row(0)), " ", s.Len(), s.Line(0), s.Times[0], s.Line(-1)))
	}
	d, err := readers.Open(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	for r, err := range d.Recordings() {
		if err != nil {
			t.Fatal(err)
		}
		chunks = append(chunks, fmt.Sprint(r.User, " ", r.Rate, r.Offset, r.Len(), r.Continues, r.Origin.Row(1), r.Spans))
	}
	want := []string{
		"0 walk 262144 2 0 0", "1 walk 37856 262146 5242.88 0",
		"ann 50 0 200000 true 50 [{walk 0 4000}]", "ann 50 200000 100000 false 200050 [{walk 0 2000}]",
	}
	if got := slices.Concat(parts, chunks); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	dir, options := walkOf(t, 10, 1000)
	d, err := readers.Open(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	emit := func(*readers.Recording) error { return nil }
	batch := func(_ readers.Report, err error) error { return err }
	_, noLayout := readers.ParseLayout("f", []byte("name: uci"))
	for want, err := range map[string]error{
		"no batch 1": batch(d.ReadBatch(1, emit)), "no batch -1": batch(d.ReadBatch(-1, emit)),
		"emit is nil": batch(d.ReadBatch(0, nil)),
		"not open":    batch(new(readers.Dataset).ReadBatch(0, emit)), "readers.Open": (*readers.Dataset)(nil).Close(),
		"needs the layout":  readers.Options{Reader: "csv", Layout: &readers.Layout{}}.Validate(),
		"that of the csv":   readers.Options{Reader: "uci", Layout: options.Layout}.Validate(),
		"there is no reade": readers.Options{}.Validate(), "takes a layout": noLayout,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if row := (readers.Origin{Rate: 50, Rows: []int{4, 5}}).Row(-1); row != 4 {
		t.Errorf("the row before the start is %d", row)
	}
}
