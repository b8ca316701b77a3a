package builder

import (
	"fmt"
	"path/filepath"
	"testing"

	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
	"daghar/pipelines"
)

// The merge has more parts than it keeps open, and more rows than it keeps in memory.
func TestALargeMergeGivesTheWindowsOfASelection(t *testing.T) {
	const users, shards = 40, mostOpenParts + 30
	o := Options{Data: t.TempDir(), Format: "npz", View: pipeline.Standardized, Jobs: 2, Progress: silent}
	for user := 1; user <= users; user++ {
		put(t, ramp(user, 0, mostRowsInMemory/users/2+1), o.Data, "Ramps", fmt.Sprint(user), "sit.csv")
		put(t, ramp(user, 2, 1000), o.Data, "Ramps", fmt.Sprint(user), "walk.csv")
	}
	for _, balance := range []string{"class", "published"} {
		o.Out = t.TempDir()
		recipe := recipes(t, "balance: none", "balance: "+balance, "34, validation: 33, test: 33", "100, validation: 0, test: 0")
		for number := 1; number <= shards; number++ {
			_, err := RunShard(t.Context(), recipe, o, work.Shard{Number: number, Of: shards})
			check(t, err)
		}
		results, err := Merge(t.Context(), nil, o)
		check(t, err)
		check(t, results[0].Err)
		text, err := recipe[0].MarshalJSON()
		check(t, err)
		public, err := pipelines.Parse("recipe", text)
		check(t, err)
		want, err := public.Run(t.Context(), o.Data, o.View)
		check(t, err)
		rows := 0
		check(t, view.Scan(filepath.Join(results[0].Entries[0].Dir(o.Out), "train.npz"), view.Visitor{
			Header: func(view.Header) error { return nil },
			Row: func(row view.Row, samples []float32) error {
				w := want.Parts[0].Windows[rows]
				if rows++; row.User != w.User || row.Window != w.Number || row.Index != w.Row || row.Class != w.Class ||
					[6]float32(samples) != [6]float32(want.Samples(w)) {
					return fmt.Errorf("got %v %v, want %v of user %s", row, samples, w, w.User)
				}
				return nil
			},
		}))
		requireSame(t, 2*users*(mostRowsInMemory/users/2+1), rows)
	}
}
