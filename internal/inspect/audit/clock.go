package audit

import (
	"math"
	"slices"

	"daghar/internal/names"
	"daghar/readers"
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

// clockFindings gives a finding for each kind of odd step, in the first sensor that has it.
func clockFindings(t *readers.Trace, sensors []clockSteps) (findings []Finding) {
	var told [4]bool
	handling := t.Handling
	if t.IgnoresJumps {
		handling = readers.AsPublished
	}
	for i, s := range t.Sensors {
		for kind, steps := range sensors[i].odd {
			if fault := clockFaults()[kind]; steps.count > 0 && !told[kind] {
				f := at(t, s, steps.line, fault.severity, fault.kind)
				f = f.saying(fault.build[handling], "the clock of %s has %s", s.Name, names.Count(steps.count, fault.noun))
				if steps.largest != 0 {
					f = f.saying(f.Build, "%s, the largest of %+.3g s", f.Message, steps.largest)
				}
				told[kind], findings = true, append(findings, f)
			}
		}
	}
	return findings
}

// clockSteps counts each of the clock faults in a sensor.
type clockSteps struct {
	odd [4]struct {
		count   int
		largest float64
		line    int // after the largest
	}
	latest float64 // stamp
}

// add does not take the ticks of a coarse clock for gaps.
func (c *clockSteps) add(t *readers.Trace, s readers.TracedSensor) {
	gap := t.Gap
	if top := slices.Clone(s.Times[:min(len(s.Times), 1000)]); 4*len(slices.Compact(top)) < len(top) {
		gap = max(gap, 1.5)
	}
	if t.Part == 0 {
		c.latest = math.NaN()
	}
	for i, time := range s.Times {
		step, kind := time-c.latest, 3
		switch c.latest = time; {
		case step > 0 && step <= gap, math.IsNaN(step):
			continue
		case step > gap:
			kind = 0
		case step < -gap:
			kind = 1
		case step < 0:
			kind = 2
		}
		odd := &c.odd[kind]
		if odd.count++; odd.count == 1 || math.Abs(step) > math.Abs(odd.largest) {
			odd.largest, odd.line = step, s.Line(i)
		}
	}
}
