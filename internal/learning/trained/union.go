package trained

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"daghar/internal/views/manifest"
	"daghar/pipelines"
)

// A dataset's recipe has only the steps that its own files need. This file joins them into steps that suit any recording.

// A processing is what a dataset's recipe does to its recordings, apart from adding gravity and converting units.
type processing struct {
	dataset string
	steps   []step
}

const buildAlike = "build both with the same steps, or name only datasets that agree"

func processingOf(e manifest.Entry, warn func(string)) (p processing, err error) {
	var recipe struct {
		Reader struct{ Rate float64 }
		Views  map[string][]step
	}
	declared := e.View
	if declared == pipelines.Oriented {
		declared = pipelines.Standardized
	}
	if yaml.Unmarshal(e.Recipe, &recipe) != nil || recipe.Views[declared] == nil {
		return p, fmt.Errorf("%s: the manifest does not say how its %s view was made, so new recordings cannot be made alike; "+
			"build it with `daghar build --view %[2]s`", e.Dataset, e.View)
	}
	p.dataset = e.Dataset
	for _, s := range recipe.Views[declared] {
		switch {
		case s.name == "add_gravity" || s.name == "convert_units":
			continue
		case s.isJoined():
			return p, fmt.Errorf("%s: its %s runs on from one recording into the next, which cannot be done to new recordings; "+
				"build it with the default profile, or without the option `joined`", e.Dataset, s.name)
		case s.name == "resample" && s.options["method"] != "spline":
			warn(fmt.Sprintf("%s was resampled by %s; new recordings will be by spline, which takes any rate", e.Dataset,
				s.options["method"]))
			s.options["method"] = "spline"
		case s.name == "decimate" && !slices.ContainsFunc(p.steps, step.setsRate):
			if recipe.Reader.Rate == 0 {
				return p, fmt.Errorf("%s: its recipe decimates from a rate that it does not state, which cannot be done to new "+
					"recordings; put a `resample` to the files' rate before it, and build again", e.Dataset)
			}
			p.steps = slices.Insert(p.steps, 0, resampleTo(recipe.Reader.Rate))
		}
		p.steps = append(p.steps, s)
	}
	return p, nil
}

func resampleTo(rate float64) step {
	return newStep("resample", map[string]string{"rate": formatNumber(rate)})
}

// doing gives the steps that do a job.
func (p processing) doing(job string) string {
	return strings.Join(texts(slices.DeleteFunc(slices.Clone(p.steps), func(s step) bool { return s.job() != job })), ", ")
}

// union gives each step that some dataset has, in an order that all agree on.
func union(all []processing) (steps []step, err error) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b processing) int { return len(b.steps) - len(a.steps) }) // these fix most of the order
	for i, p := range all {
		next := 0
		for _, s := range p.steps {
			for _, other := range all[:i] {
				if theirs := other.doing(s.job()); theirs != "" && theirs != p.doing(s.job()) {
					return nil, fmt.Errorf("%s has `%s` where %s has `%s`; %s", p.dataset, p.doing(s.job()), other.dataset, theirs,
						buildAlike)
				}
			}
			same := func(other step) bool { return other.String() == s.String() }
			if at := slices.IndexFunc(steps[next:], same); at >= 0 {
				next += at + 1
				continue
			}
			if k := slices.IndexFunc(all[:i], func(other processing) bool { return slices.ContainsFunc(other.steps, same) }); k >= 0 {
				return nil, fmt.Errorf("%s and %s run %s at different places among their steps; %s", all[k].dataset, p.dataset, s.name,
					buildAlike)
			}
			steps, next = slices.Insert(steps, next, s), next+1
		}
	}
	return steps, nil
}
