package draft

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// A stretch is a span of a recording, with its length in seconds.
type stretch struct {
	*pipeline.Trial
	seconds float64
}

// writeClasses runs the recipe so far to learn what it reads, and adds a window, classes, a split and a balance that suit that.
func (d *drafter) writeClasses(ctx context.Context) error {
	stretches, err := d.try(ctx)
	if err != nil {
		d.doubt("relabel: keep", "the activities are unknown, as the recipe does not build yet")
		return err
	}
	seconds := d.writeWindow(stretches)
	var windows []pipeline.Window
	counts, users, total := map[string]int{}, map[string]bool{}, 0.0
	for _, s := range stretches {
		n := int(s.seconds / seconds)
		windows = append(windows, slices.Repeat([]pipeline.Window{{Trial: s.Trial}}, n)...)
		if counts[s.Activity], total = counts[s.Activity]+n, total+s.seconds; n > 0 {
			users[s.User] = true
		}
	}
	d.writeRelabel(counts)
	d.rows = slices.Insert(d.rows, 0,
		Row{"Users", fmt.Sprintf("%d: %s", len(users), examples(slices.Collect(maps.Keys(users))))},
		Row{"Activities", fmt.Sprintf("%d: %s", len(counts), names.And(slices.SortedFunc(maps.Keys(counts), names.Compare)))},
		Row{"Minutes", fmt.Sprintf("%.1f, in %s of %v s", total/60, names.Count(len(windows), "window"), seconds)},
		Row{"Rate", fmt.Sprintf("%v Hz", math.Round(10*d.rate)/10)})
	return d.writeSplit(windows, len(users))
}

// try reads all files with short windows, whose number tells the length of each span.
func (d *drafter) try(ctx context.Context) (stretches []stretch, err error) {
	step := 0.5
	if d.rate < 4 {
		step = 1
	}
	recipe, err := pipeline.Parse("the draft", fmt.Appendf(nil, "%srelabel: keep\nslice: {seconds: %v}\n", d.String(), step))
	if err != nil {
		return nil, err
	}
	found, err := recipe.Inspect(ctx, d.Data, nil, nil)
	if err != nil || found.Faults != nil {
		return nil, errors.Join(err, errors.Join(faultsOf(found)...))
	}
	if found.Windows == nil {
		_, err = recipe.Select(&pipeline.Index{Report: note.Report{Notes: found.Notes}})
		return nil, err
	}
	for _, n := range note.Sum(found.Notes) {
		if n.Severity() == note.Warning {
			d.rows = append(d.rows, Row{map[bool]string{false: "Left out", true: "Note"}[n.Kept()], n.InWords().String()})
		}
	}
	for _, w := range found.Windows {
		if last := len(stretches) - 1; last >= 0 && stretches[last].Trial == w.Trial {
			stretches[last].seconds += step
		} else {
			stretches = append(stretches, stretch{w.Trial, step})
		}
	}
	return stretches, nil
}

func faultsOf(found *pipeline.Inspection) []error {
	if found == nil {
		return nil
	}
	return found.Faults[:min(len(found.Faults), 3)]
}

// writeWindow shortens DAGHAR's window of 3 s until it keeps half of the time, and most activities.
func (d *drafter) writeWindow(stretches []stretch) (seconds float64) {
	var lengths []float64
	for _, seconds = range []float64{3, 2, 1, 0.5} {
		kept, all, hasWindow := 0.0, 0.0, map[string]bool{}
		for _, s := range stretches {
			kept, all, lengths = kept+math.Floor(s.seconds/seconds)*seconds, all+s.seconds, append(lengths, s.seconds)
			hasWindow[s.Activity] = hasWindow[s.Activity] || s.seconds >= seconds
		}
		lacking := len(slices.DeleteFunc(slices.Collect(maps.Values(hasWindow)), func(has bool) bool { return has }))
		if 2*kept >= all && 2*lacking < len(hasWindow) {
			break
		}
	}
	if seconds != 3 {
		d.line(fmt.Sprintf("slice: {seconds: %v}", seconds), "half of the recordings last %v s or less, and DAGHAR's window is 3 s",
			median(lengths))
	}
	return seconds
}

// writeRelabel gives DAGHAR's classes their codes, and lets the other activities follow.
func (d *drafter) writeRelabel(counts map[string]int) {
	activities := slices.SortedFunc(maps.Keys(counts), names.Compare)
	if !slices.ContainsFunc(activities, func(activity string) bool { return ClassOf(activity) != "" && counts[activity] > 0 }) {
		d.line("relabel: keep", "none is named like a class of DAGHAR's; to use those, write a map such as {%s: walk}",
			quoted(activities[0]))
		return
	}
	own := slices.DeleteFunc(slices.Clone(activities), func(activity string) bool {
		return ClassOf(activity) != "" || counts[activity] == 0
	})
	if len(own) > 0 {
		d.line("classes: "+list(slices.Concat([]string{"sit", "stand", "walk", "stair up", "stair down", "run"}, own)),
			"DAGHAR's, then yours")
	}
	d.line("relabel:", "")
	for _, activity := range activities {
		class := ClassOf(activity)
		if class == "" {
			class = activity
		}
		if line := fmt.Sprintf("  %s: %s", quoted(activity), quoted(class)); counts[activity] > 0 {
			d.line(line, "%s", names.Count(counts[activity], "window"))
		} else {
			d.line(strings.Replace(line, "  ", "  # ", 1), "too short for a window")
		}
	}
}

// writeSplit takes the first split that puts every class in every part, and no balance that drops most windows.
func (d *drafter) writeSplit(windows []pipeline.Window, users int) (err error) {
	for _, split := range []string{"", "split: {by: recording}", "split: {train: 100, validation: 0, test: 0}"} {
		var recipe *pipeline.Recipe
		var selection *pipeline.Selection
		if recipe, err = pipeline.Parse("the draft", []byte(d.String()+split)); err == nil {
			selection, err = recipe.Select(&pipeline.Index{Windows: windows})
		}
		if err != nil {
			continue
		}
		switch few := names.Count(users, "user") + " cannot put every class in three parts"; {
		case len(selection.Parts) == 1:
			d.line(split, "%s, nor can the recordings", few)
		case split != "":
			d.line(split, "%s; scores will flatter, as a person is in several", few)
			d.rows = slices.Insert(d.rows, 4, Row{"Split", "by recording, so scores will flatter: a person is in several parts"})
		}
		kept := 0
		for _, part := range selection.Parts {
			kept += len(part.Windows)
		}
		if 2*kept < len(windows) {
			d.line("balance: none", "`class` would keep only %s of %s", names.Number(kept), names.Count(len(windows), "window"))
		}
		break
	}
	return err
}
