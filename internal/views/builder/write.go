package builder

import (
	"cmp"
	"context"
	"io"
	"sync/atomic"

	"daghar/internal/files/disk"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// readingShare is roughly the part of a build's work that comes before the writing.
const readingShare = 0.7

// A windowStore has all windows of a dataset, before the split and the balance.
type windowStore struct {
	index *pipeline.Index // its own windows are not used
	// each goes through the windows in reading order, until yield returns false.
	each    func(yield func(pipeline.Window) bool) error
	samples interface {
		io.ReaderAt
		io.Closer
	}
}

// write chooses the windows, writes them to the stage, and describes the result.
func (t task) write(ctx context.Context, store windowStore) ([]manifest.Entry, pipeline.Outcome, error) {
	var lists []*rowList
	var entries []manifest.Entry
	var draw *pipeline.Draw
	err := t.workers.Do(ctx, func() (err error) {
		draw, lists, err = t.choose(store)
		if err == nil {
			entries, err = t.describe(store.index, draw, lists)
		}
		return err
	})
	for _, list := range lists {
		defer list.close()
	}
	if err != nil {
		return nil, pipeline.Outcome{}, err
	}
	sumWindows := func(ctx context.Context) error {
		return t.workers.Do(ctx, func() error {
			sum, err := windowsSum(ctx, draw, lists)
			for i := range entries {
				entries[i].WindowsSHA256 = sum
			}
			return err
		})
	}
	jobs := append(t.fileJobs(store, lists, entries), sumWindows)
	const filesAtOnce = 4 // the workers format one file while the others are being synced to disk
	err = work.Overlap(ctx, filesAtOnce, len(jobs), func(ctx context.Context, i int) error { return jobs[i](ctx) })
	return entries, pipeline.Outcome{Notes: draw.Notes, Tallies: store.index.Tallies}, err
}

// fileJobs returns a job for each file of each view. A job writes its file to the stage, and records the hash in its entry.
func (t task) fileJobs(store windowStore, lists []*rowList, entries []manifest.Entry) (jobs []func(context.Context) error) {
	offset, all, written := 0, 0, atomic.Int64{}
	for _, list := range lists {
		all += list.length * len(entries)
	}
	countRows := func(rows int) {
		t.progress(readingShare+(1-readingShare)*float64(written.Add(int64(rows)))/float64(all), "")
	}
	for i, shape := range store.index.Shapes {
		for k, list := range lists {
			file, content := &entries[i].Parts[k], contentOf(list, shape, store.samples, offset, countRows)
			jobs = append(jobs, func(ctx context.Context) (err error) {
				file.SHA256, err = disk.Write(t.stage.File(t.views[i], file.File), func(w io.Writer) error {
					return view.Write(ctx, t.workers, t.format, w, content)
				})
				return err
			})
		}
		offset += shape.Size()
	}
	return jobs
}

// choose goes through the windows twice: to count them, and to put those that are drawn into a list for each part.
func (t task) choose(store windowStore) (draw *pipeline.Draw, lists []*rowList, err error) {
	var unread error
	draw, err = t.recipe.Draw(store.index, func(yield func(pipeline.Window) bool) { unread = store.each(yield) })
	if err = cmp.Or(unread, err); err != nil {
		return nil, nil, err
	}
	trials := &trialTable{numbers: map[pipeline.Trial]int64{}}
	for i := range draw.Parts {
		list, err := newRowList(draw.Len(i), len(draw.Classes), trials, t.stage.File())
		if lists = append(lists, list); err != nil {
			return nil, lists, err
		}
		list.hasClock = t.recipe.HasClock()
	}
	unread = store.each(func(w pipeline.Window) bool {
		if part, row := draw.Place(&w); row >= 0 {
			err = lists[part].set(row, &w)
		}
		return err == nil
	})
	for _, list := range lists {
		err = cmp.Or(err, unread, list.flush())
	}
	return draw, lists, err
}

// contentOf gives the windows in one view, whose samples lie at an offset within those stored for each window.
func contentOf(list *rowList, shape pipeline.Shape, stored io.ReaderAt, offset int, countRows func(rows int)) view.Content {
	return view.Content{
		Layout: view.Layout{Channels: shape.Channels, Steps: shape.Steps, HasPosition: list.hasPosition, HasClock: list.hasClock},
		Len:    list.length,
		Read: func(first int, rows []view.Row, samples []float32) error {
			places, err := list.read(first, rows, nil)
			if err != nil || samples == nil {
				return err
			}
			for i := range places {
				places[i] += int64(offset)
			}
			countRows(len(rows))
			return loadSamples(stored, samples, places, shape.Size())
		},
	}
}
