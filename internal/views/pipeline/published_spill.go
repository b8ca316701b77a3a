package pipeline

import (
	"fmt"
	"io"
	"unsafe"

	"daghar/internal/files/spill"
	"daghar/internal/ingest/record"
)

// A spilled recording is a staged one whose samples lie in a spill file.
type spilled struct {
	staged
	columns []spilledColumn // of the source's first channel, which gives its length, and then of each view's channels
}

type spilledColumn struct {
	at int64
	n  int
}

// spillSamples writes each column once, however many views share it.
func spillSamples(t staged, file *spill.File) (s spilled, err error) {
	written := map[*float64]spilledColumn{}
	without := func(r *record.Recording, kept int) *record.Recording {
		out := copyOf(r)
		for i, c := range r.Channels {
			if out.Channels[i].Values = nil; i >= kept || err != nil {
				continue
			}
			column, known := written[unsafe.SliceData(c.Values)]
			if !known || column.n != len(c.Values) {
				column = spilledColumn{file.Size(), len(c.Values)}
				written[unsafe.SliceData(c.Values)] = column
				_, err = file.Write(spill.Bytes(c.Values))
			}
			s.columns = append(s.columns, column)
		}
		return out
	}
	s.source = t.source
	s.source.Recording = without(t.source.Recording, 1)
	for _, r := range t.views {
		s.views = append(s.views, without(r, len(r.Channels)))
	}
	return s, err
}

// load gives the recording back. Its source has only one channel, as no step reads that any more.
func (s spilled) load(file *spill.File) (t staged, err error) {
	loaded, columns := map[spilledColumn][]float64{}, s.columns
	with := func(r *record.Recording, kept int) *record.Recording {
		out := copyOf(r)
		out.Channels = out.Channels[:kept]
		for i, column := range columns[:kept] {
			if loaded[column] == nil {
				loaded[column] = make([]float64, column.n)
				if _, fault := io.ReadFull(file.From(column.at), spill.Bytes(loaded[column])); fault != nil {
					err = fmt.Errorf("%s: its temporary copy cannot be read: %w", r.Source, fault)
				}
			}
			out.Channels[i].Values = loaded[column]
		}
		columns = columns[kept:]
		return out
	}
	t.source = s.source
	t.source.Recording = with(s.source.Recording, 1)
	for _, r := range s.views {
		t.views = append(t.views, with(r, len(r.Channels)))
	}
	return t, err
}
