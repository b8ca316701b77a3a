package pipeline

import (
	"cmp"
	"context"
	"slices"

	"daghar/internal/run/work"
	"daghar/readers"
)

// An Inspection is what a recipe would find in its raw data.
type Inspection struct {
	Windows []Window // before the split and the balance, with no samples
	Classes []string // the name of each code
	Notes   []readers.Note
	Faults  []error // of the batches that could not be read
}

// Inspect reads the raw data for an audit: it runs no step, shows observe what the files hold, and goes on past a file
// that cannot be read. Calls of observe are concurrent. The workers and observe may be nil.
func (r *Recipe) Inspect(ctx context.Context, data string, workers *Workers, observe func(*readers.Trace)) (*Inspection, error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx")); err != nil {
		return nil, err
	}
	workers = Job{Workers: workers}.withDefaults().Workers
	options := r.reader
	options.Wanted, options.Observe = r.labels.wants, observe
	dataset, err := readers.Open(r.Path(data), options)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	type inspected struct {
		Inspection
		doubts []readers.Doubt
	}
	var whole inspected
	err = work.Ordered(ctx, workers, dataset.Batches(), func(i int) (part inspected, _ error) {
		var classes spannedClasses
		report, err := dataset.ReadBatch(i, r.newChunker(func(source chunk) error {
			classes.add(r, source)
			windows, _ := r.slice.windows(source, r.labels, (*noteSums)(&part.Notes))
			part.Windows = append(part.Windows, windows...)
			return ctx.Err()
		}).add)
		part.doubts = slices.Concat(report.Doubts, classes.doubts)
		if part.Notes = append(report.Notes, part.Notes...); err != nil {
			part.Faults = []error{err}
		}
		return part, ctx.Err()
	}, func(part inspected) error {
		whole.doubts = append(whole.doubts, part.doubts...)
		whole.Windows, whole.Faults = append(whole.Windows, part.Windows...), append(whole.Faults, part.Faults...)
		(*noteSums)(&whole.Notes).add(part.Notes...)
		return nil
	})
	whole.Classes, _ = r.labels.assign(whole.Windows)
	whole.Notes = settle(whole.Notes, whole.doubts, r.labels.clearedBy(whole.Windows))
	return &whole.Inspection, err
}
