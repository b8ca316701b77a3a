package pipeline

import (
	"cmp"
	"context"
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/ingest/note"
	"daghar/internal/run/work"
)

// An Inspection is what a recipe would find in its raw data.
type Inspection struct {
	Windows []Window // before the split and the balance, with no samples
	Classes []string // the name of each code
	Outcome
	Faults []error // of the batches that could not be read
}

// An Outcome is what became of the files and rows of a dataset.
type Outcome struct {
	Notes   []note.Note
	Tallies []note.Tally
}

// Accounts gives that of each file, by its path from the dataset's folder.
func (o Outcome) Accounts(root string) []note.Account {
	report := note.Report{Notes: slices.Clone(o.Notes), Tallies: slices.Clone(o.Tallies)}
	report.Rename(note.Below(root))
	return note.Accounts(report.Tallies, report.Notes)
}

// Inspect reads the raw data as a build does, for an audit. It runs no step, shows trace what the files hold, and goes on past a
// file that cannot be read. Calls of trace are concurrent. The workers and trace may be nil.
func (r *Recipe) Inspect(ctx context.Context, data string, workers *work.Pool, trace func(*ingest.Trace)) (*Inspection, error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx")); err != nil {
		return nil, err
	}
	job := Job{Workers: workers}.withDefaults()
	options := r.readingOfUsed(job.Workers)
	options.Trace = trace
	dataset, err := r.open(ctx, data, options)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	strict, faults := r.tasks(ctx, dataset, nil), make([]error, dataset.Batches())
	lenient := taskList{tasks: strict.tasks, run: func(i int, emit func(staged) error) (report *note.Report, _ error) {
		report, faults[i] = strict.run(i, emit)
		return report, ctx.Err()
	}}
	lenient, err = r.acrossRecordings(ctx, job, lenient, nil)
	defer lenient.close()
	if err != nil {
		return nil, err
	}
	whole := &Index{}
	err = work.Ordered(ctx, job.Workers, lenient.tasks, func(i int) (*Index, error) {
		return r.indexTask(job, lenient.task(i), func(t staged) (*Index, error) {
			index := &Index{}
			index.Windows, _ = r.windows(t.source, &index.Report)
			return index, ctx.Err()
		})
	}, func(part *Index) error { return whole.Append(part, nil) })
	found := &Inspection{Windows: whole.Windows, Outcome: Outcome{r.labels.settle(&whole.Report, whole.Windows), whole.Tallies}}
	found.Classes, _ = r.labels.assign(whole.Windows)
	for _, fault := range faults {
		if fault != nil {
			found.Faults = append(found.Faults, fault)
		}
	}
	return found, err
}
