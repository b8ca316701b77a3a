package ingest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
)

// openStudy opens a file for each magnitude of gravity, at 40 Hz, under a recipe that declares g.
func openStudy(t *testing.T, magnitudes ...float64) (*Dataset, error) {
	t.Helper()
	dir := t.TempDir()
	for user, z := range magnitudes {
		text := []byte("t,x,y,z\n")
		for i := range 200 {
			text = fmt.Appendf(text, "%d,0,0,%v\n", 25*i, z)
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(user, "_sit.csv")), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	document, err := strictyaml.Parse("recipe", []byte(`{name: csv, files: "{user}_{activity}.csv", time: {column: t, unit: ms},
		accel: {columns: [x, y, z], unit: g, gravity: included}}`))
	var o formats.Options
	if err != nil || document.Read(func(v strictyaml.Value) { _, o.Format, o.Layout = formats.ReadKeys(v) }) != nil {
		t.Fatal("the recipe is wrong: ", err)
	}
	return Open(t.Context(), dir, Options{Options: o})
}

func TestAStudyThatContradictsItsRecipeIsRefused(t *testing.T) {
	if _, err := openStudy(t, 9.8, 1, 9.7); err == nil || !strings.Contains(err.Error(), "declare `unit: m/s2`") {
		t.Errorf("got %v", err)
	}
}

func TestOneOddFileIsAWarning(t *testing.T) {
	d, err := openStudy(t, 1, 9.8, 1)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	for batch, warnings := range []int{0, 1, 0} {
		var rate float64
		report, err := d.Read(t.Context(), batch, Sink{Piece: func(r record.Piece) error { rate = r.Rate; return nil }})
		if err != nil || rate != 40 || len(note.Summary(report.Notes)) != warnings {
			t.Errorf("batch %d runs at %v Hz, with %v and %v", batch, rate, report.Notes, err)
		}
	}
}
