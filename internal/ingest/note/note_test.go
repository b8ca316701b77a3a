package note

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEveryKindHasItsOwnNameAndEveryWarningARemedy(t *testing.T) {
	seen := map[string]bool{}
	for kind, d := range kinds[1:] {
		if d.name == "" || seen[d.name] || d.unit == "" || d.reason == "" || d.severity == Warning && d.remedy == "" {
			t.Errorf("kind %d is described as %+v", kind+1, d)
		}
		seen[d.name] = true
	}
}

func TestALedgerGivesEachRowOneFate(t *testing.T) {
	reasons := []Kind{StrayStamp, MissingValue, OneSensorRan} // in the order in which they count
	for seed := range uint64(50) {
		random, rows := rand.New(rand.NewPCG(seed, 0)), 5*pageRows+int(seed)
		var report Report
		ledger, fates := report.Ledger("f"), slices.Repeat([]int{len(reasons)}, rows)
		ledger.Read(rows)
		ledger.PassOver(RemarkRow, 2)
		for range 12 {
			from, fate := random.IntN(rows), random.IntN(len(reasons)+1)-1
			to := min(from+random.IntN([]int{3, 100, 3 * pageRows}[random.IntN(3)]), rows)
			if fate < 0 {
				ledger.Use(from, to)
			} else {
				ledger.Lose(reasons[fate], from, to)
			}
			for i := from; i < to; i++ {
				fates[i] = min(fates[i], fate)
			}
		}
		want, got := map[Kind]int{RemarkRow: 2}, map[Kind]int{}
		tally := Tally{File: "f", Read: rows + 2}
		for _, fate := range fates {
			if fate < 0 {
				tally.Used++
			} else {
				want[append(reasons, Unaccounted)[fate]]++
			}
		}
		report.Close()
		for _, n := range report.Notes {
			got[n.Kind] += n.Rows
		}
		if diff := cmp.Diff(want, got) + cmp.Diff([]Tally{tally}, report.Tallies); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	}
}

func TestAFileKeepsFewRangesAndAllLongOnes(t *testing.T) {
	var report Report
	for i := range 1000 {
		report.Add(Note{Kind: MissingValue, File: "f", Count: 1, Ranges: []Range{{i, i, float64(i), float64(i + 1)}}})
	}
	for range 100 {
		report.Add(Note{Kind: NonWear, File: "f", Count: 1, Ranges: []Range{{End: 3600}}})
	}
	if n := report.Notes; len(n) != 2 || n[0].Count != 1000 || len(n[0].Ranges) != MostRanges || len(n[1].Ranges) != 100 {
		t.Errorf("got %d notes, with %d and %d ranges", len(n), len(n[0].Ranges), len(n[1].Ranges))
	}
}

func TestASummaryAddsUpFilesAndKeepsTheLargestAmount(t *testing.T) {
	moved := func(file string, seconds float64) Note {
		return Note{Kind: BurstStamp, File: file, Line: 2, Count: 600, Amount: seconds}
	}
	var got []string
	for _, sum := range Summary([]Note{moved("a", 0.2), Of(Gap, 1), moved("b", 0.31234), Of(LoneRow, 1).At("c", 0)}) {
		got = append(got, sum.Sentence())
	}
	if diff := cmp.Diff([]string{
		"1,200 rows stamped in bursts were spaced evenly, which moved them by up to 0.312 s (first at a:2); " +
			"record the sensor's own time if you can",
		"left out 1 row alone between two gaps (c)",
	}, got); diff != "" {
		t.Error(diff)
	}
}
