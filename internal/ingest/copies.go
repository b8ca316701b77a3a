package ingest

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/run/work"
)

// A sharing is what a trial has in common with others.
type sharing struct {
	with    string   // the source of one of them; empty if they share too little to tell of
	isCopy  bool     // nearly all of it is theirs
	repeats [][2]int // the data rows that an earlier trial of its user holds too
}

// findCopies reads all accelerometers, and finds the trials whose samples others hold too.
func (d *Dataset) findCopies(ctx context.Context) error {
	o := d.options
	o.Observe = nil
	var bytes int64
	for _, f := range d.tree.Files {
		bytes += f.Size
	}
	spacing := max(16, int(bytes>>27)) // which bounds the marks to a few million
	files := work.NewSequence(o.Workers, func(prints []fingerprint) error {
		rows := 0
		for _, p := range prints {
			rows += p.rows
		}
		for _, p := range prints {
			p.fileRows = rows
			d.prints = append(d.prints, p)
		}
		return nil
	})
	for i := 0; i < len(d.batches) && ctx.Err() == nil; i++ {
		_ = files.Add(func() (prints []fingerprint, _ error) { // Wait repeats the error
			_ = d.batches[i](o, &note.Report{}, func(t *stream.Trial) error { // a fault comes again when its batch is read
				prints = append(prints, fingerprintOf(ctx, t, trialID{i, len(prints)}, spacing))
				return ctx.Err()
			})
			return prints, ctx.Err()
		})
	}
	if err := cmp.Or(files.Wait(), ctx.Err()); err != nil {
		return err
	}
	d.shared = sharedSamples(d.prints)
	return nil
}

// A trial is a copy if others hold copyPercent of it. It is worth a warning if they hold sharedPercent.
const copyPercent, sharedPercent = 90, 5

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
		for _, m := range prints[i].hashes() {
			held[m] = holders{held[m].count + change, held[m].sum + change*int32(i)}
		}
	}
	// others gives the weight of a trial's marks that others hold too, the weight of all, and one who holds them.
	others := func(i int) (n, all int, source string) {
		source = "others"
		for _, m := range prints[i].marks {
			h := held[m.hash]
			all += m.weight
			if h.count > 1 {
				n += m.weight
			}
			if h.count == 2 {
				source = prints[h.sum-int32(i)].source
			}
		}
		return n, all, source
	}
	for i := range prints {
		hold(i, 1)
	}
	for i, p := range prints {
		if n, all, source := others(i); n > 0 && 100*n >= copyPercent*all {
			shared[p.trialID] = sharing{with: source, isCopy: true}
			hold(i, -1)
		}
	}
	for i, p := range prints {
		if n, all, source := others(i); !shared[p.trialID].isCopy && n >= fewestMarks && 100*n >= sharedPercent*all {
			shared[p.trialID] = sharing{with: source}
		}
	}
	return shared
}

// findRepeats gives each trial that is read the rows which an earlier one of its user holds too.
func (d *Dataset) findRepeats() {
	type userMark struct {
		user string
		hash measure.Mark
	}
	seen := map[userMark]bool{}
	for _, p := range d.prints {
		s := d.shared[p.trialID]
		if s.isCopy && d.skipsCopies() {
			continue
		}
		if s.repeats = p.rangesOf(func(m measure.Mark) bool { return seen[userMark{p.user, m}] }); s.repeats != nil {
			d.shared[p.trialID] = s
		}
		for _, m := range p.marks {
			seen[userMark{p.user, m.hash}] = true
		}
	}
}

func (s sharing) note(t *stream.Trial) note.Note {
	n := note.Of(note.SharedSamples, 1).About("", s.with)
	if s.isCopy {
		n = note.Of(note.CopiedRecording, 1).About(t.Source, s.with)
	}
	n.User = t.User
	return n.At(t.Streams[0].File, 0)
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
