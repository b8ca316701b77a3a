package trained

import (
	"fmt"
	"slices"
	"strings"

	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
)

// A dataset's recipe has only the steps that its own files need. This file joins them into steps that suit any recording.

// A processing is what a dataset's recipe does to its recordings, apart from adding gravity and converting units.
type processing struct {
	dataset string
	steps   []pipeline.Step
}

const buildAlike = "build both with the same steps, or name only datasets that agree"

func processingOf(e manifest.Entry, warn func(string)) (p processing, err error) {
	var declared []pipeline.Step
	recipe, err := e.ParseRecipe()
	isDescribed := err == nil
	if isDescribed {
		declared, isDescribed = recipe.Steps(e.View)
	}
	if !isDescribed {
		return p, fmt.Errorf("%s: the manifest does not say how its %s view was made, so new recordings cannot be made alike; "+
			"build it with `daghar build --view %[2]s`", e.Dataset, e.View)
	}
	p.dataset = e.Dataset
	for _, s := range declared {
		switch {
		case s.Name == pipeline.AddGravity || s.Name == pipeline.ConvertUnits:
			continue
		case s.Joined:
			return p, fmt.Errorf("%s: its %s runs on from one recording into the next, which cannot be done to new recordings; "+
				"build it with the default profile, or without the option `joined`", e.Dataset, s.Name)
		case s.Name == pipeline.Resample && s.Method != pipeline.Spline:
			warn(fmt.Sprintf("%s was resampled by %s; new recordings will be by spline, which takes any rate", e.Dataset, s.Method))
			s.Method = pipeline.Spline
		case s.Name == pipeline.Decimate && !slices.ContainsFunc(p.steps, pipeline.Step.SetsRate):
			if recipe.Rate() == 0 {
				return p, fmt.Errorf("%s: its recipe decimates from a rate that it does not state, which cannot be done to new "+
					"recordings; put a `resample` to the files' rate before it, and build again", e.Dataset)
			}
			p.steps = slices.Insert(p.steps, 0, resampleTo(recipe.Rate()))
		}
		p.steps = append(p.steps, s)
	}
	return p, nil
}

func resampleTo(rate float64) pipeline.Step {
	return pipeline.Step{Name: pipeline.Resample, Rate: rate, Method: pipeline.Spline}
}

func named(name string) func(pipeline.Step) bool {
	return func(s pipeline.Step) bool { return s.Name == name }
}

// jobOf is equal for steps that do the same job, perhaps in different ways.
func jobOf(s pipeline.Step) string {
	if s.SetsRate() {
		return pipeline.Resample
	}
	return s.Name + s.Sensor
}

// doing spells out the steps that do a job.
func (p processing) doing(job string) string {
	var texts []string
	for _, s := range p.steps {
		if jobOf(s) == job {
			texts = append(texts, s.String())
		}
	}
	return strings.Join(texts, ", ")
}

// union gives each step that some dataset has, in an order that all agree on.
func union(all []processing) (steps []pipeline.Step, err error) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b processing) int { return len(b.steps) - len(a.steps) }) // these fix most of the order
	for i, p := range all {
		next := 0
		for _, s := range p.steps {
			for _, other := range all[:i] {
				if theirs := other.doing(jobOf(s)); theirs != "" && theirs != p.doing(jobOf(s)) {
					return nil, fmt.Errorf("%s has `%s` where %s has `%s`; %s", p.dataset, p.doing(jobOf(s)), other.dataset, theirs,
						buildAlike)
				}
			}
			same := s.Equal
			if at := slices.IndexFunc(steps[next:], same); at >= 0 {
				next += at + 1
				continue
			}
			if k := slices.IndexFunc(all[:i], func(other processing) bool { return slices.ContainsFunc(other.steps, same) }); k >= 0 {
				return nil, fmt.Errorf("%s and %s run %s at different places among their steps; %s", all[k].dataset, p.dataset, s.Name,
					buildAlike)
			}
			steps, next = slices.Insert(steps, next, s), next+1
		}
	}
	return steps, nil
}
