package audit

import (
	"math"
	"slices"

	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

// A clockFault is a kind of step between two stamps, with what a build does about it under each handling.
type clockFault struct {
	kind, noun string
	severity   Severity
	build      [3]string
}

func clockFaults() [4]clockFault {
	const cuts, passes, ignores = "ends the recording there", "reads on through it", "counts the samples as evenly spaced"
	return [4]clockFault{
		{"gaps", "gap", Warning, [3]string{cuts, cuts, passes}},
		{"jumps back", "jump", Warning, [3]string{"ends the recording there, or leaves out the stale rows", cuts, passes}},
		{"small steps back", "backward stamp", Info, [3]string{"uses no stamp that does not advance", ignores, passes}},
		{"repeated stamps", "repeated stamp", Info, [3]string{"leaves such rows out, or spreads them if they are many", ignores,
			passes}},
	}
}

// findClockFaults gives a finding for each kind of odd step, in the first sensor that has it.
func findClockFaults(t *trace.Trace) (findings []Finding) {
	var told [4]bool
	for _, s := range t.Sensors {
		for kind, steps := range oddSteps(s.Times, t.Gap) {
			if fault := clockFaults()[kind]; steps.count > 0 && !told[kind] {
				f := at(t, s, steps.at, fault.severity, fault.kind)
				f = f.saying(fault.build[t.Handling], "the clock of %s has %s", s.Name, names.Count(steps.count, fault.noun))
				if steps.largest != 0 {
					f = f.saying(f.Build, "%s, the largest of %+.3g s", f.Message, steps.largest)
				}
				told[kind], findings = true, append(findings, f)
			}
		}
	}
	return findings
}

type steps struct {
	count   int
	largest float64
	at      int // the sample after the largest
}

// oddSteps counts each of the clock faults. The ticks of a coarse clock are no gaps.
func oddSteps(times []float64, gap float64) (found [4]steps) {
	if top := slices.Clone(times[:min(len(times), 1000)]); 4*len(slices.Compact(top)) < len(top) {
		gap = max(gap, 1.5)
	}
	for i := 1; i < len(times); i++ {
		step, kind := times[i]-times[i-1], 3
		switch {
		case step > 0 && step <= gap, math.IsNaN(step):
			continue
		case step > gap:
			kind = 0
		case step < -gap:
			kind = 1
		case step < 0:
			kind = 2
		}
		if found[kind].count++; found[kind].count == 1 || math.Abs(step) > math.Abs(found[kind].largest) {
			found[kind].largest, found[kind].at = step, i
		}
	}
	return found
}
