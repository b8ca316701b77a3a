package audit

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"daghar/internal/views/pipeline"

	"github.com/google/go-cmp/cmp"
)

// findingsOf audits 80 minutes at 5 Hz, whose rows a function may change, and gives the findings of one check.
func findingsOf(t *testing.T, check, keys string, change func(i int, row *[4]float64)) (all []string) {
	t.Helper()
	dir, random, text := t.TempDir(), rand.New(rand.NewPCG(1, 1)), []byte("t,x,y,z\n")
	for i := range 24_000 {
		row := [4]float64{1.7e9 + float64(i)/5, 0.2 * random.NormFloat64(), 0.2 * random.NormFloat64(), 1 + 0.2*random.NormFloat64()}
		change(i, &row)
		text = fmt.Appendf(text, "%.1f,%.5f,%.5f,%.5f\n", row[0], row[1], row[2], row[3])
	}
	recipe, err := pipeline.Parse("r", fmt.Appendf(nil, `{version: 1, name: A, extends: standard, relabel: keep, reader: {name: csv,
		files: "{user}_{activity}.csv", time: {column: t, unit: s},
		accel: {columns: [x, y, z], unit: g, gravity: included}, %s}}`, keys))
	if err = errors.Join(err, os.WriteFile(filepath.Join(dir, "a_walk.csv"), text, 0o666)); err != nil {
		t.Fatal(err)
	}
	findings, err := Run(t.Context(), []*pipeline.Recipe{recipe}, dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range findings {
		if f.Check == check {
			all = append(all, fmt.Sprintf("%v, line %d: %s; build %s", f.Severity, f.Line, f.Message, f.Build))
		}
	}
	return all
}

func TestFindingsSayWhatTheBuildDoes(t *testing.T) {
	missing := func(i int, row *[4]float64) { row[2] += map[int]float64{10: math.NaN(), 2500: math.NaN()}[i] }
	spike := func(i int, row *[4]float64) { row[3] += map[int]float64{10: 50}[i] }
	zeros := func(i int, row *[4]float64) {
		if i >= 100 && i < 500 {
			*row = [4]float64{row[0]}
		}
	}
	still := func(i int, row *[4]float64) {
		if i >= 1000 && i < 22_000 {
			*row = [4]float64{row[0], row[1] / 100, row[2] / 100, 1 + row[3]/100}
		}
	}
	stillAndReset := func(i int, row *[4]float64) {
		still(i, row)
		row[0] -= float64(i / 12_000 * 2400)
	}
	for _, c := range []struct {
		check, keys string
		change      func(i int, row *[4]float64)
		want        string
	}{
		{"clock", "", func(i int, row *[4]float64) { row[0] += float64(i / 9000 * (i / 9000)) },
			"warning, line 9002: 2 gaps in the stamps, of up to 3.2 s; build ends the recording there"},
		{"clock", "", func(i int, row *[4]float64) { row[0] += map[int]float64{1525: 9999}[i] },
			"warning, line 1527: 1 row with a stamp far from those before and after; build leaves those rows out, and reads on"},
		{"missing", "", missing, "warning, line 12: 2 rows with a missing value; the rows before and after are used apart; " +
			"build leaves those rows out, and uses the rows before and after apart"},
		{"missing", "missing: bridge", missing,
			"warning, line 12: 2 rows with a missing value; build leaves those rows out, and interpolates across them " +
				"unless they last longer than `gap`"},
		{"missing", "sensors: {more: {columns: [z], limit: 9}}", spike,
			"warning, line 12: 1 row with a value past its sensor's limit; the rows before and after are used apart; " +
				"build leaves that out"},
		{"unmeasured", "", zeros, "warning, line 102: 400 rows of zeros or of one frozen value, which may not have been measured; " +
			"add `unmeasured: skip` under `reader`; build takes them for measurements"},
		{"unmeasured", "unmeasured: skip", zeros,
			"info, line 102: 400 rows of zeros or of one frozen value, which were not measured; build leaves such rows out"},
		{"non-wear", "", still, "warning, line 1002: 21,000 rows in which the device lay still for an hour or more, as if it was " +
			"not worn; add `non_wear: skip` under `reader`, or `non_wear: keep` if it was worn; " +
			"build takes that time for the labelled activity"},
		{"non-wear", "non_wear: skip", stillAndReset,
			"info, line 1002: 21,000 rows of non-wear, when the device lay still for an hour or more; build leaves that time out"},
		{"non-wear", "non_wear: skip", still,
			"info, line 1002: 21,000 rows of non-wear, when the device lay still for an hour or more; build leaves that time out"},
	} {
		if diff := cmp.Diff([]string{c.want}, findingsOf(t, c.check, c.keys, c.change)); diff != "" {
			t.Error(diff)
		}
	}
}
