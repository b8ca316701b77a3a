package pipeline

import (
	"fmt"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// A step turns a recording into another. It leaves the first as it is, and keeps its spans and its origin.
type step func(*readers.Recording) (*readers.Recording, error)

// A stepKind is one row of the table of steps. Its read function takes the options from the recipe and adds the step
// to a view.
type stepKind struct {
	name string
	read func(options strictyaml.Value, v *view)
}

func stepKinds() []stepKind {
	return []stepKind{
		{"add_gravity", readAddGravity},
		{"convert_units", readConvertUnits},
		{"resample", readResample},
		{"decimate", readDecimate},
		{"remove_gravity", readRemoveGravity},
		{"low_pass", readLowPass},
		{"magnitude", readMagnitude},
	}
}

// A view is a named list of steps.
type view struct {
	name     string
	steps    []step
	rate     float64   // after the steps; 0 if only the data can tell
	rates    []float64 // that the steps give on the way
	settles  float64   // the seconds after which the steps have forgotten where a recording starts or ends
	usesMean bool      // a step subtracts the mean of a chunk, so the size of chunks is fixed
	// needsAll counts the leading steps that may read a channel that the view does not keep.
	needsAll int
	// The first early steps run before the joined filter, if there is one, and before recordings are joined.
	early  int
	joined *joinedFilter

	orientation *orientation // nil unless the windows are turned into the body's frame
}

// readViews gives the views that a recipe declares, and the oriented one, which has the steps of the standardized view.
func readViews(top strictyaml.Map, rate float64) (views []view, oriented *view) {
	value := top.Need("views", "{baseline: []}")
	m, keep, up := value.Map(Baseline, Standardized), readChannels(top.Get("channels")), readUp(top.Get("up"))
	for _, name := range []string{Baseline, Standardized} {
		if steps := m.Get(name); steps.Present() {
			views = append(views, view{name: name, rate: rate}.withSteps(steps, keep))
		}
	}
	if steps := m.Get(Standardized); steps.Present() {
		v := view{name: Oriented, rate: rate, orientation: &orientation{up, steps.Place()}}.withSteps(steps.Quiet(), keep)
		oriented = &v
	}
	if value.Present() && views == nil {
		m.Need(Standardized, "[]")
	}
	return views, oriented
}

func (v view) withSteps(steps strictyaml.Value, keep step) view {
	for _, item := range steps.List("a list of steps, which may be []") {
		v.readStep(item)
	}
	// Dropping the other channels as soon as possible spares the later steps their work.
	if v.steps = slices.Insert(v.steps, v.needsAll, keep); v.needsAll <= v.early && v.joined != nil {
		v.early++
	}
	return v
}

// readStep reads "name" or "name: {options}".
func (v *view) readStep(item strictyaml.Value) {
	name, options := item, item.Absent()
	if item.IsMap() {
		entries := item.Entries("")
		if len(entries) != 1 {
			item.Faultf("a step is one name with its options under it, as in `- resample: {rate: 20}`; " +
				"start each step with a dash, and indent its options further than its name")
			return
		}
		name, options = entries[0].Key, entries[0].Value
	}
	var known []string
	for _, kind := range stepKinds() {
		known = append(known, kind.name)
	}
	if i := slices.Index(known, name.OneOf("", known...)); i >= 0 {
		stepKinds()[i].read(options, v)
	}
}

func runSteps(steps []step, r *readers.Recording) (_ *readers.Recording, err error) {
	for _, s := range steps {
		if r, err = s(r); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// stepFault is an error of a step, which stands at a place in the recipe, on a recording.
func stepFault(place string, r *readers.Recording, format string, args ...any) error {
	return fmt.Errorf("%s: on %s: %s", place, r.Source, fmt.Sprintf(format, args...))
}

// copyOf gives a recording whose channels can be replaced. It shares the samples.
func copyOf(r *readers.Recording) *readers.Recording {
	c := *r
	c.Channels = slices.Clone(r.Channels)
	return &c
}

// signalOf gives the channels that pick accepts, with their indices.
func signalOf(r *readers.Recording, pick func(readers.Channel) bool) (x dsp.Signal, indices []int) {
	for i, c := range r.Channels {
		if pick(c) {
			x, indices = append(x, c.Values), append(indices, i)
		}
	}
	return x, indices
}

func viewNames(views []view) (all []string) {
	for _, v := range views {
		all = append(all, v.name)
	}
	return all
}
