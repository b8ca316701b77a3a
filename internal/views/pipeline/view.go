package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
)

// A view is a named list of steps, with what follows from them.
type view struct {
	name     string
	steps    []Step
	channels channelChoice

	rate     float64   // after the steps; 0 if only the data can tell
	rates    []float64 // that the steps give on the way
	settles  float64   // the seconds after which the steps have forgotten where a recording starts or ends
	usesMean bool      // a step subtracts the mean of a chunk, so the size of chunks is fixed

	// needsAll counts the leading steps that may read a channel that the view does not keep. Dropping the other channels right
	// after them spares the later steps their work.
	needsAll int
	// The first early steps run before the joined filter, which is the next step, and before recordings are joined.
	early  int
	joined *joinedFilter // nil if there is none

	orientation *orientation // nil unless the windows are turned into the body's frame
}

// readViews gives the views that a recipe declares, and the oriented one, which has the steps of the standardized view. All
// start as a template does.
func readViews(top strictyaml.Map, template view, turning orientation) (views []view, oriented *view) {
	value := top.Need("views", "{baseline: []}")
	m := value.Map(Baseline, Standardized)
	for _, name := range []string{Baseline, Standardized} {
		if !m.Get(name).Present() {
			continue
		}
		v := template
		v.name = name
		v.readSteps(m.Get(name))
		views = append(views, v)
		if name == Standardized {
			turning.place = m.Get(name).Place()
			v.name, v.orientation, oriented = Oriented, &turning, &v
		}
	}
	if value.Present() && views == nil {
		m.Need(Standardized, "[]")
	}
	return views, oriented
}

func (v *view) readSteps(list strictyaml.Value) {
	for _, item := range list.List("a list of steps, which may be []") {
		s, options := readStep(item)
		if s.Name == "" {
			continue
		}
		switch fault := v.add(s); {
		case fault == nil:
		case fault.option == "":
			options.Faultf("%s", fault.message)
		default:
			options.Get(fault.option).Faultf("%s", fault.message)
		}
	}
}

// add appends a step, and reports one that does not suit the steps before it.
func (v *view) add(s Step) *misfit {
	v.steps = append(v.steps, s)
	if plan := s.kind().plan; plan != nil {
		return plan(s, v)
	}
	return nil
}

// planToReadAll is the plan of a step that may read any channel.
func planToReadAll(_ Step, v *view) *misfit {
	v.needsAll = len(v.steps)
	return nil
}

// begin runs the steps before the joined filter, if the view has one.
func (v view) begin(r *record.Recording) (*record.Recording, error) {
	if v.joined == nil {
		return r, nil
	}
	return v.run(r, 0, v.early)
}

// finish runs the remaining steps.
func (v view) finish(r *record.Recording) (*record.Recording, error) {
	if v.joined == nil {
		return v.run(r, 0, len(v.steps))
	}
	return v.run(r, v.early+1, len(v.steps))
}

// run runs the steps from one up to another. It chooses the channels before a step, or after the last, when their turn comes.
func (v view) run(r *record.Recording, from, to int) (_ *record.Recording, err error) {
	for i := from; i <= to && err == nil; i++ {
		if i == v.needsAll {
			r, err = v.channels.apply(r)
		}
		if i < to && err == nil {
			r, err = v.apply(v.steps[i], r)
		}
	}
	return r, err
}

// apply runs a step. The oriented view keeps the gravity that a step removes, since that shows the way up.
func (v view) apply(s Step, r *record.Recording) (*record.Recording, error) {
	out, err := s.kind().apply(s, r)
	if err == nil && s.Name == RemoveGravity && v.orientation != nil {
		out = withRemovedGravity(r, out)
	}
	return out, err
}

func viewNames(views []view) (all []string) {
	for _, v := range views {
		all = append(all, v.name)
	}
	return all
}
