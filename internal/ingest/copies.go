package ingest

import (
	"cmp"
	"maps"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
)

// A trialID is a trial's batch, and its place in that.
type trialID struct{ batch, number int }

// A fingerprint tells which samples a trial holds.
type fingerprint struct {
	trialID
	file, source   string
	marks          []measure.Mark // each once
	rows, fileRows int
}

// A sharing is what a trial has in common with others.
type sharing struct {
	with   string // the source of one of them
	isCopy bool   // nearly all of it is theirs, so it is left out
}

// findCopies reads all accelerometers, and finds the trials whose samples others hold too.
func (d *Dataset) findCopies() {
	o, prints := d.options, make([][]fingerprint, len(d.batches))
	o.Observe = nil
	var bytes int64
	for _, f := range d.tree.Files {
		bytes += f.Size
	}
	spacing := max(16, uint64(bytes>>27)) // which bounds the marks to a few million
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, read := range d.batches {
		workers.Go(func() error {
			return read(o, &stream.Report{}, func(t *stream.Trial) error {
				prints[i] = append(prints[i], fingerprintOf(t, trialID{i, len(prints[i])}, spacing))
				return nil
			})
		})
	}
	_ = workers.Wait() // a fault comes again when its batch is read
	for _, file := range prints {
		rows := 0
		for _, p := range file {
			rows += p.rows
		}
		for k := range file {
			file[k].fileRows = rows
		}
	}
	d.prints = slices.Concat(prints...)
	d.shared = sharedSamples(d.prints)
}

func fingerprintOf(t *stream.Trial, id trialID, spacing uint64) fingerprint {
	const rows = 1 << 16
	s := t.Streams[0]
	p := fingerprint{trialID: id, file: s.File, source: t.Source}
	var whole measure.Whole
	for c := s.Take(rows); c.Len() > 0; c = s.Take(rows) {
		keys := measure.SampleKeys(c.Values)
		measure.Marks(keys, 6, spacing, func(_ int, m measure.Mark) { p.marks = append(p.marks, m) })
		whole.Add(keys)
		p.rows += c.Len()
	}
	slices.Sort(p.marks)
	if p.marks = slices.Clip(slices.Compact(p.marks)); len(p.marks) < max(p.rows/int(16*spacing), 3) {
		p.marks = slices.DeleteFunc([]measure.Mark{whole.Mark()}, func(m measure.Mark) bool { return m == 0 }) // few may be chance
	}
	return p
}

// sharedSamples goes from the largest file down, so that a file that joins others is a copy of them, and not they of it. Of equal
// files it keeps the least packed one with the shortest path.
func sharedSamples(prints []fingerprint) map[trialID]sharing {
	prints = slices.SortedStableFunc(slices.Values(prints), func(a, b fingerprint) int {
		return cmp.Or(b.fileRows-a.fileRows, strings.Count(b.file, ".zip")-strings.Count(a.file, ".zip"), len(b.file)-len(a.file),
			b.batch-a.batch, b.rows-a.rows, b.number-a.number)
	})
	type holders struct{ count, sum int32 } // the sum of their indices tells the one that is left
	held, shared := map[measure.Mark]holders{}, map[trialID]sharing{}
	hold := func(i int, change int32) {
		for _, m := range prints[i].marks {
			held[m] = holders{held[m].count + change, held[m].sum + change*int32(i)}
		}
	}
	others := func(i int) (n int, source string) {
		source = "others"
		for _, m := range prints[i].marks {
			if h := held[m]; h.count > 1 {
				if n++; h.count == 2 {
					source = prints[h.sum-int32(i)].source
				}
			}
		}
		return n, source
	}
	for i := range prints {
		hold(i, 1)
	}
	for i, p := range prints {
		if n, source := others(i); n > 0 && 10*n >= 9*len(p.marks) {
			shared[p.trialID] = sharing{source, true}
			hold(i, -1)
		}
	}
	for i, p := range prints {
		if n, source := others(i); !shared[p.trialID].isCopy && n >= 3 && 20*n >= len(p.marks) {
			shared[p.trialID] = sharing{source, false}
		}
	}
	return shared
}

func (s sharing) note(t *stream.Trial) stream.Note {
	if s.isCopy {
		return stream.Note{
			Unit: "recording", Reason: "of " + t.Source + " whose samples other files hold too",
			Remedy: "see " + s.with + ", and remove either",
		}
	}
	return stream.Note{
		Unit: "recording", Reason: "whose samples partly stand in another", Kept: true,
		Remedy: "see " + s.with + "; cut one, or the split may leak",
	}
}

// Copies gives the share of the recordings that are copies, and lists the files that hold nothing else. It needs `copies: skip`.
func (d *Dataset) Copies() (share float64, files []string) {
	whole := map[string]bool{}
	for _, p := range d.prints {
		isCopy := d.shared[p.trialID].isCopy
		if isCopy {
			share += 1 / float64(len(d.prints))
		}
		if p.number == 0 || !isCopy && len(p.marks) > 0 {
			whole[p.file] = isCopy
		}
	}
	maps.DeleteFunc(whole, func(_ string, isCopy bool) bool { return !isCopy })
	return share, slices.Sorted(maps.Keys(whole))
}
