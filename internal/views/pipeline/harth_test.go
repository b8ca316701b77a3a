package pipeline_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"daghar/internal/ingest/record"
	"daghar/internal/views/pipeline"
)

// A harthFile is 500 rows with one label and one thigh z, stamped so many milliseconds apart.
type harthFile struct {
	step, label int
	z           float64
}

func (f harthFile) write(t *testing.T, name string) {
	t.Helper()
	text := []byte("timestamp,back_x,back_y,back_z,thigh_x,thigh_y,thigh_z,label\n")
	for i := range 500 {
		text = time.Date(2019, 1, 12, 0, 0, 0, i*f.step*1e6, time.UTC).AppendFormat(text, time.DateTime+".000")
		text = fmt.Appendf(text, ",-1,0,0,0,%v,%v,%d\n", f.z/10, f.z, f.label)
	}
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, text, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func TestBothEditionsOfHARTHGiveTheSameRecordings(t *testing.T) {
	editions := map[string]map[string]harthFile{
		"1.2": {"harth/S006": {10, 1, 1}, "harth/S008": {20, 7, 1}, "harth/S023": {20, 7, -1}},
		"2.0": {"harth/S006": {20, 1, -1}, "harth/S008": {20, 7, -1}, "harth/S023": {20, 7, -1}, "har70plus/501": {20, 7, -1}},
	}
	for edition, files := range editions {
		data := t.TempDir()
		for name, f := range files {
			f.write(t, filepath.Join(data, "HARTH", name+".csv"))
		}
		for _, profile := range []string{"default", "harth"} {
			recipe, err := pipeline.Builtin(profile, "HARTH")
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			if _, err := recipe.Recordings(t.Context(), data, "", func(r record.Piece) error {
				thigh := r.Channels[len(r.Channels)-2:]
				got = append(got, fmt.Sprint(r.User, " ", r.Len(), thigh[0].Values[0], thigh[1].Values[0]))
				return nil
			}); err != nil {
				t.Fatal(err)
			}
			slices.Sort(got)
			if diff := cmp.Diff([]string{"S006 500 -0.1 -1", "S008 500 -0.1 -1", "S023 500 -0.1 -1"}, got); diff != "" {
				t.Errorf("%s under %s: %s", edition, profile, diff)
			}
		}
	}
}
