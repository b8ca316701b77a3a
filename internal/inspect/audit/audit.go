// Package audit finds faults in raw data. No check knows a dataset by name: each sees what the reader saw, or
// reads what it noted.
package audit

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"daghar/internal/ingest"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A check is one row of the table of checks. It starts afresh for each dataset.
type check struct {
	name, title string
	start       func() examiner
}

func checks() []check {
	return []check{
		{"unreadable", "Files that cannot be read", whole(judgeFaults)},
		{"unit", "Unit and gravity", each((*units).measure, judgeUnits)},
		{"duplicate", "Duplicated signal", each((*fingerprints).add, judgeDuplicates)},
		{"rate", "Measured against declared rate", each(findOddRate, gatherTrials)},
		noted("clock", "Gaps, jumps and repeated stamps"),
		noted("missing", "Missing values"),
		noted("unmeasured", "Rows that were not measured"),
		noted("non-wear", "Time when the device was not worn"),
		{"channel", "Stuck, clipped or identical channels", eachSensor((*channelFaults).add, channelFindings)},
		noted("sensors", "Sensors that differ in length or start"),
		{leftOut, "Files and rows that are left out", whole(judgeLosses)},
		{"coverage", "Users who lack an activity", whole(judgeCoverage)},
		{"dominance", "Classes that one user dominates", whole(judgeDominance)},
	}
}

// An examiner looks at each trace of a dataset, perhaps at several at once, and then gives its findings.
type examiner struct {
	look  func(*ingest.Trace)
	judge func(*pipeline.Inspection) []Finding
}

// whole makes a check that needs no trace.
func whole(judge func(*pipeline.Inspection) []Finding) func() examiner {
	return func() examiner { return examiner{func(*ingest.Trace) {}, judge} }
}

// A measured is what a check keeps of a trial.
type measured[M any] struct {
	file, user string
	line       int // the trial's first
	value      M
}

// each makes a check that adds the parts of every trial's trace to a measure, and judges the measures in the order of their
// files.
func each[M any](add func(*M, *ingest.Trace), judge func([]*measured[M]) []Finding) func() examiner {
	return func() examiner {
		var mu sync.Mutex
		var all []*measured[M]
		current := map[string]*measured[M]{} // by file
		return examiner{func(t *ingest.Trace) {
			lead := t.Sensors[0]
			mu.Lock()
			if t.Part == 0 {
				current[lead.File] = &measured[M]{file: lead.File, user: t.User, line: lead.Line(0)}
				all = append(all, current[lead.File])
			}
			m := current[lead.File]
			mu.Unlock()
			add(&m.value, t)
		}, func(*pipeline.Inspection) []Finding {
			slices.SortFunc(all, func(a, b *measured[M]) int { return cmp.Or(names.Compare(a.file, b.file), cmp.Compare(a.line, b.line)) })
			return judge(all)
		}}
	}
}

// eachSensor makes a check that adds the parts of each sensor to a measure, and makes a trial's findings of its sensors'
// measures.
func eachSensor[M any](
	add func(*M, *ingest.Trace, ingest.TracedSensor), find func(*ingest.Trace, []M) []Finding,
) func() examiner {
	type state struct {
		sensors  []M
		findings []Finding
	}
	return each(func(s *state, t *ingest.Trace) {
		if t.Part == 0 {
			s.sensors = make([]M, len(t.Sensors))
		}
		for i, sensor := range t.Sensors {
			if sensor.Len() > 0 {
				add(&s.sensors[i], t, sensor)
			}
		}
		s.findings = find(t, s.sensors)
	}, func(all []*measured[state]) []Finding {
		found := make([]*measured[[]Finding], len(all))
		for i, m := range all {
			found[i] = &measured[[]Finding]{value: m.value.findings}
		}
		return gatherTrials(found)
	})
}

// Run audits the raw data of some recipes. The findings come by check, the worst first.
func Run(ctx context.Context, recipes []*pipeline.Recipe, data string, workers *work.Pool) ([]Finding, error) {
	all := []Finding{}
	for _, recipe := range recipes {

		var examiners []examiner
		for _, c := range checks() {
			examiners = append(examiners, c.start())
		}
		inspection, err := recipe.Inspect(ctx, data, workers, func(t *ingest.Trace) {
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
				all = append(all, advise(f, recipe.Layout()))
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
