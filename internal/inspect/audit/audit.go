// Package audit finds faults in raw data. No check knows a dataset by name: each sees what the reader saw.
package audit

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"daghar/internal/ingest/trace"
	"daghar/internal/names"
	"daghar/pipelines"
)

// A check is one row of the table of checks. It starts afresh for each dataset.
type check struct {
	name, title string
	start       func() examiner
}

func checks() []check {
	return []check{
		{"unreadable", "Files that cannot be read", whole(judgeFaults)},
		{"unit", "Unit and gravity", each(measureLevels, judgeUnits)},
		{"duplicate", "Duplicated signal", each(measurePrints, judgeDuplicates)},
		{"rate", "Measured against declared rate", each(findOddRate, gather)},
		{"clock", "Gaps, jumps and repeated stamps", each(findClockFaults, gather)},
		{"missing", "Missing values", each(findMissing, gather)},
		{"channel", "Stuck, clipped or identical channels", each(findChannelFaults, gather)},
		{"sensors", "Sensors that differ in length or start", each(findUnequalSensors, gather)},
		{"left-out", "Files and rows that are left out", whole(judgeLosses)},
		{"coverage", "Users who lack an activity", whole(judgeCoverage)},
		{"dominance", "Classes that one user dominates", whole(judgeDominance)},
	}
}

// An examiner looks at each trace of a dataset, perhaps at several at once, and then gives its findings.
type examiner struct {
	look  func(*trace.Trace)
	judge func(*pipelines.Inspection) []Finding
}

// whole makes a check that needs no trace.
func whole(judge func(*pipelines.Inspection) []Finding) func() examiner {
	return func() examiner { return examiner{func(*trace.Trace) {}, judge} }
}

// A measured is what a check keeps of a trace.
type measured[M any] struct {
	file, user string
	line       int // the trace's first
	value      M
}

// each makes a check that measures every trace, and judges the measures in the order of their files.
func each[M any](look func(*trace.Trace) M, judge func([]measured[M]) []Finding) func() examiner {
	return func() examiner {
		var mu sync.Mutex
		var all []measured[M]
		return examiner{func(t *trace.Trace) {
			m := measured[M]{t.Sensors[0].File, t.User, t.Sensors[0].Line(0), look(t)}
			mu.Lock()
			defer mu.Unlock()
			all = append(all, m)
		}, func(*pipelines.Inspection) []Finding {
			slices.SortFunc(all, func(a, b measured[M]) int { return cmp.Or(names.Compare(a.file, b.file), cmp.Compare(a.line, b.line)) })
			return judge(all)
		}}
	}
}

// Run audits the raw data of some recipes. The findings come by check, the worst first.
func Run(ctx context.Context, recipes []*pipelines.Recipe, data string, workers *pipelines.Workers) ([]Finding, error) {
	all := []Finding{}
	for _, recipe := range recipes {
		var examiners []examiner
		for _, c := range checks() {
			examiners = append(examiners, c.start())
		}
		inspection, err := recipe.Inspect(ctx, data, workers, func(t *trace.Trace) {
			for _, e := range examiners {
				e.look(t)
			}
		})
		if err != nil {
			return nil, err
		}
		for i, c := range checks() {
			for _, f := range examiners[i].judge(inspection) {
				f.Check, f.Dataset, f.everywhere, f.File = c.name, recipe.Name(), f.File == "", cmp.Or(f.File, recipe.Path(data))
				all = append(all, f)
			}
		}
	}
	worst := map[string]Severity{}
	for _, f := range all {
		worst[f.Check] = max(worst[f.Check], f.Severity)
	}
	slices.SortStableFunc(all, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(worst[b.Check], worst[a.Check]), rowOf(a.Check)-rowOf(b.Check), cmp.Compare(b.Severity, a.Severity))
	})
	return all, nil
}

func rowOf(name string) int {
	return slices.IndexFunc(checks(), func(c check) bool { return c.name == name })
}
