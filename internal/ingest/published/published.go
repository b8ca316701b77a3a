// Package published reads the core datasets as the generator of the DAGHAR paper did, faults included. It wraps their formats:
// it takes each trial into memory, and hands on what the generator made of it.
package published

import (
	"errors"
	"slices"

	"daghar/internal/files/source"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// List is formats.Format.List for the published profile.
func List(f formats.Format, root string, tree *source.Tree, o formats.Options, report *note.Report) ([]formats.Batch, error) {
	if o.Format == "realworld" {
		return listRealWorld(f, root, tree, o, report)
	}
	batches, err := f.List(root, tree, o, report)
	switch o.Format {
	case "kuhar", "motionsense":
		return wrap(batches, wholeFile), err
	case "uci":
		return wrap(batches, eachInterval), err
	case "wisdm":
		return wrapWISDM(batches), err
	case "wisdm-v1":
		return byRows(batches), err
	}
	return batches, err
}

// byRows makes batches count rows as evenly spaced, as the papers do.
func byRows(batches []formats.Batch) (wrapped []formats.Batch) {
	for _, read := range batches {
		wrapped = append(wrapped, func(o formats.Options, report *note.Report, use func(*stream.Trial) error) error {
			o.ByRows = true
			return read(o, report, use)
		})
	}
	return wrapped
}

// A change gives the trials that the generator made of one, whose streams' rows it is given.
type change func(t *stream.Trial, rows []stream.Chunk, report *note.Report) []*stream.Trial

func wrap(batches []formats.Batch, apply change) (wrapped []formats.Batch) {
	for _, read := range batches {
		wrapped = append(wrapped, func(o formats.Options, report *note.Report, use func(*stream.Trial) error) error {
			return read(o, report, func(t *stream.Trial) error {
				rows, err := takeAll(t)
				if err != nil {
					return err
				}
				for _, changed := range apply(t, rows, report) {
					if err := use(changed); err != nil {
						return err
					}
				}
				return nil
			})
		})
	}
	return wrapped
}

func takeAll(t *stream.Trial) (rows []stream.Chunk, err error) {
	for _, s := range t.Streams {
		rows = append(rows, s.TakeAll())
	}
	return rows, t.Err()
}

// part gives a trial of the rows from from up to to, whose stamps do not count. If one lacks a value, it gives none.
func part(t *stream.Trial, rows []stream.Chunk, from, to int, loss note.Kind, report *note.Report) []*stream.Trial {
	out := *t
	out.Timing, out.Streams = stream.Counted, nil
	for k, s := range t.Streams {
		c := rows[k].Part(from, min(to, rows[k].Len()))
		tested := c
		if t.Timing == stream.Counted {
			tested.Stamps = nil
		}
		for i := 0; c.Incomplete && i < c.Len(); i++ {
			if tested.Lacks(i) {
				report.Add(note.Of(loss, 1).At(s.File, s.Line(c.Row(i))))
				for j, other := range t.Streams {
					other.With(rows[j].Part(from, min(to, rows[j].Len()))).LeaveOut(loss, report)
				}
				return nil
			}
		}
		c.Incomplete = false
		out.Streams = append(out.Streams, s.With(c))
	}
	return []*stream.Trial{&out}
}

// wholeFile gives a file in single precision, or nothing if it lacks a value.
func wholeFile(t *stream.Trial, rows []stream.Chunk, report *note.Report) []*stream.Trial {
	for _, c := range rows {
		roundToSingle(c)
	}
	return part(t, rows, 0, rows[0].Len(), note.IncompleteFile, report)
}

func roundToSingle(c stream.Chunk) {
	for _, column := range c.Values {
		for i, v := range column {
			column[i] = float64(float32(v))
		}
	}
}

// eachInterval gives each interval of a UCI experiment alone. It starts a row late and ends two rows late.
func eachInterval(t *stream.Trial, rows []stream.Chunk, report *note.Report) (trials []*stream.Trial) {
	uncovered, period := slices.Repeat([]bool{true}, rows[0].Len()), int64(1e9/t.Rate)
	for _, in := range slices.SortedFunc(slices.Values(t.Intervals.All()),
		func(a, b stream.Interval) int { return a.Line - b.Line }) {
		from, to := int(in.Start/period)+1, min(int(in.End/period)+2, len(uncovered))
		clear(uncovered[from:to])
		alone := *t
		alone.Labels, alone.Intervals = stream.Labelled(in.Activity), nil
		trials = append(trials, part(&alone, rows, from, to, note.IncompleteSpan, report)...)
	}
	outside := len(slices.DeleteFunc(uncovered, func(is bool) bool { return !is }))
	report.Add(note.Of(note.UnlabelledRow, outside).At(t.Streams[0].File, 0))
	report.LeaveRest(note.UnlabelledRow)
	return trials
}

// listRealWorld lists the positions that the generator filters as one signal. The other positions' trials have no activity and
// are not observed: they only feed that filter.
func listRealWorld(f formats.Format, root string, tree *source.Tree, o formats.Options, report *note.Report) (
	all []formats.Batch, err error) {
	wanted, positions := o.Position, []string{"thigh", "upperarm", "waist"}
	if !slices.Contains(positions, wanted) {
		positions = []string{wanted}
	}
	for _, o.Position = range positions {
		if o.Position == wanted {
			batches, err := f.List(root, tree, o, report)
			if all = append(all, batches...); err != nil {
				return nil, err
			}
			continue
		}
		batches, err := f.List(root, tree, o, &note.Report{})
		if err != nil && !errors.Is(err, formats.ErrNoPosition) {
			return nil, err
		}
		for _, read := range batches {
			all = append(all, func(o formats.Options, report *note.Report, use func(*stream.Trial) error) error {
				o.Observe = nil
				return read(o, report, use)
			})
		}
	}
	return wrap(byRows(all), func(t *stream.Trial, rows []stream.Chunk, report *note.Report) []*stream.Trial {
		if t.Serial = "1"; t.Position != wanted {
			t.Labels = &stream.Labels{}
		}
		return part(t, rows, 0, max(rows[0].Len(), rows[1].Len()), note.IncompleteFile, report)
	}), nil
}
