package builder

import (
	"context"
	"io"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
	"daghar/pipelines"
)

// readingShare is roughly the part of a build's work that comes before the writing.
const readingShare = 0.7

// write chooses the windows of an index, writes them to the stage, and describes the result.
func (t task) write(ctx context.Context, index *pipelines.Index, samples *spillReader) ([]manifest.Entry, error) {
	selection, err := t.recipe.Select(index)
	if err != nil {
		return nil, err
	}
	entries, err := t.describe(index, selection)
	if err != nil {
		return nil, err
	}
	var files errgroup.Group
	files.SetLimit(3) // the workers format one file while the others are being synced to disk
	offset, written := 0, atomic.Int64{}
	for i, shape := range index.Shapes {
		for k, part := range selection.Parts {
			file, content := &entries[i].Parts[k], contentOf(part.Windows, shape, samples, offset)
			files.Go(func() (err error) {
				file.SHA256, err = disk.Write(t.stage.File(t.views[i], file.File), func(w io.Writer) error {
					return view.Write(ctx, t.workers, t.format, w, content)
				})
				done := float64(written.Add(1)) / float64(len(entries)*len(selection.Parts))
				t.Progress(t.recipe.Name(), readingShare+(1-readingShare)*done)
				return err
			})
		}
		offset += shape.Size()
	}
	return entries, files.Wait()
}

// contentOf gives the windows in one view, whose samples lie at an offset within those stored for each window.
func contentOf(windows []pipelines.Window, shape pipelines.Shape, samples *spillReader, offset int) view.Content {
	hasPosition := slices.ContainsFunc(windows, func(w pipelines.Window) bool { return w.Position != "" })
	return view.Content{
		Layout:  view.Layout{Channels: shape.Channels, Steps: shape.Steps, HasPosition: hasPosition},
		Len:     len(windows),
		Row:     func(i int) view.Row { return rowOf(windows[i]) },
		Samples: func(dst []float32, i int) error { return samples.load(dst, windows[i].At+int64(offset)) },
	}
}

func rowOf(w pipelines.Window) view.Row {
	return view.Row{
		Activity: w.Activity, User: w.User, Serial: w.Serial, Source: w.Source,
		Index: w.Row, Window: w.Number, Class: w.Class, Position: w.Position,
	}
}
