package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// A Step is one step of a view, with its defaults filled in. Recipes, manifests and models share it. Each kind of step uses only
// the options that it has.
type Step struct {
	Name           string
	Rate           float64 // hertz
	Order          int
	Cutoff         float64 // hertz
	Accel, Gyro    record.Unit
	Always, Joined bool
	Method, Sensor string

	place string // in the recipe
}

// The names of the steps.
const (
	AddGravity    = "add_gravity"
	ConvertUnits  = "convert_units"
	Resample      = "resample"
	Decimate      = "decimate"
	RemoveGravity = "remove_gravity"
	LowPass       = "low_pass"
	Magnitude     = "magnitude"
)

// A stepKind is one row of the table of steps.
type stepKind struct {
	name string
	// read takes the step's options from a recipe.
	read func(options strictyaml.Value) Step
	// plan tells a view what the step needs and changes. It reports a step that does not suit the rate so far. It may be nil.
	plan func(s Step, v *view) *misfit
	// apply turns a recording into another. It leaves the first as it is, and keeps its spans and its origin.
	apply func(s Step, r *record.Recording) (*record.Recording, error)
}

// A misfit says why a step does not suit its place in a view. The option that is at fault may be empty.
type misfit struct{ option, message string }

func stepKinds() []stepKind {
	return []stepKind{
		{AddGravity, readAddGravity, planToReadAll, addGravity},
		{ConvertUnits, readConvertUnits, nil, convertUnits},
		{Resample, readResample, planResample, resample},
		{Decimate, readDecimate, planDecimate, decimate},
		{RemoveGravity, readRemoveGravity, planRemoveGravity, removeGravity},
		{LowPass, readLowPass, planButterworth, lowPass},
		{Magnitude, readMagnitude, planToReadAll, addMagnitude},
	}
}

func (s Step) kind() stepKind {
	kinds := stepKinds()
	return kinds[slices.IndexFunc(kinds, func(k stepKind) bool { return k.name == s.Name })]
}

// readStep reads "name" or "name: {options}". It also returns the options. The step has no name if the recipe has a fault there.
func readStep(item strictyaml.Value) (s Step, options strictyaml.Value) {
	name, options := item, item.Absent()
	if item.IsMap() {
		entries := item.Entries("")
		if len(entries) != 1 {
			item.Faultf("a step is one name with its options under it, as in `- resample: {rate: 20}`; " +
				"start each step with a dash, and indent its options further than its name")
			return s, options
		}
		name, options = entries[0].Key, entries[0].Value
	}
	var known []string
	for _, kind := range stepKinds() {
		known = append(known, kind.name)
	}
	if i := slices.Index(known, name.OneOf("", known...)); i >= 0 {
		s = stepKinds()[i].read(options)
		s.Name, s.place = known[i], options.Place()
	}
	return s, options
}

// Equal reports whether two steps do the same, wherever they stand.
func (s Step) Equal(other Step) bool {
	s.place = other.place
	return s == other
}

// SetsRate reports whether the step gives a recording another rate.
func (s Step) SetsRate() bool { return s.Rate > 0 }

// An option is one that a step has, as a recipe spells it.
type option struct {
	key, text string
	number    float64 // 0 unless the option is one
}

func (s Step) options() (all []option) {
	flag := map[bool]string{true: "true"}
	for _, o := range []option{
		{"rate", "", s.Rate}, {"order", "", float64(s.Order)}, {"cutoff", "", s.Cutoff}, {"accel", string(s.Accel), 0},
		{"always", flag[s.Always], 0}, {"gyro", string(s.Gyro), 0}, {"joined", flag[s.Joined], 0}, {"method", s.Method, 0},
		{"sensor", s.Sensor, 0},
	} {
		if o.text != "" || o.number != 0 {
			all = append(all, o)
		}
	}
	return all
}

// node gives the step as a part of a recipe.
func (s Step) node() *strictyaml.Node {
	var fields []strictyaml.Field
	for _, o := range s.options() {
		value := strictyaml.NewText(o.text)
		if o.text == "" {
			value = strictyaml.NewNumber(o.number)
		}
		fields = append(fields, strictyaml.Field{Key: o.key, Value: value})
	}
	if fields == nil {
		return strictyaml.NewText(s.Name)
	}
	return strictyaml.NewMap(strictyaml.Field{Key: s.Name, Value: strictyaml.NewMap(fields...)})
}

// String gives the step in one line, as in "resample: {rate: 20, method: spline}".
func (s Step) String() string {
	var options []string
	for _, o := range s.options() {
		options = append(options, o.key+": "+cmp.Or(o.text, strconv.FormatFloat(o.number, 'f', -1, 64)))
	}
	if options == nil {
		return s.Name
	}
	return s.Name + ": {" + strings.Join(options, ", ") + "}"
}

// MarshalText gives what String does.
func (s Step) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads exactly what MarshalText writes.
func (s *Step) UnmarshalText(text []byte) error {
	const longest = 200 // bytes, which is twice as many as any step takes
	document, err := strictyaml.Parse("step", text[:min(len(text), longest)])
	if err == nil {
		err = document.Read(func(v strictyaml.Value) { *s, _ = readStep(v) })
	}
	if err != nil || s.String() != string(text) {
		return fmt.Errorf("%.80q is no step", text)
	}
	return nil
}

// stepFault is an error of a step, which stands at a place in the recipe, on a recording.
func stepFault(place string, r *record.Recording, format string, args ...any) error {
	return fmt.Errorf("%s: on %s: %s", place, r.Source, fmt.Sprintf(format, args...))
}

// copyOf gives a recording whose channels can be replaced. It shares the samples.
func copyOf(r *record.Recording) *record.Recording {
	c := *r
	c.Channels = slices.Clone(r.Channels)
	return &c
}

// signalOf gives the channels that pick accepts, with their indices.
func signalOf(r *record.Recording, pick func(record.Channel) bool) (x dsp.Signal, indices []int) {
	for i, c := range r.Channels {
		if pick(c) {
			x, indices = append(x, c.Values), append(indices, i)
		}
	}
	return x, indices
}
