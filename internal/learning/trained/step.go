package trained

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// A step is one step of a recipe's view. Its defaults are filled in, so that two spellings of a step give the same text.
type step struct {
	name    string
	options map[string]string
}

// plainWord matches what YAML's flow syntax takes without quotes.
var plainWord = regexp.MustCompile(`^[\pL\pN][\pL\pN_./+-]*$`)

var errNoStep = errors.New("a step is a name with plain options")

func newStep(name string, options map[string]string) step {
	s := step{strings.ToLower(name), map[string]string{}}
	maps.Copy(s.options, map[string]map[string]string{
		"resample": {"method": "spline"}, "remove_gravity": {"order": "3", "cutoff": "0.3"}, "low_pass": {"order": "4"},
		"magnitude": {"sensor": "accel"},
	}[s.name])
	for key, value := range options {
		if key = strings.ToLower(key); key != "sensor" {
			value = strings.ToLower(value)
			if number, err := strconv.ParseFloat(value, 64); err == nil {
				value = formatNumber(number)
			}
		}
		if value != "" && value != "false" {
			s.options[key] = value
		}
	}
	return s
}

func parseStep(text string) (s step, err error) {
	if len(text) > 200 {
		return s, errNoStep
	}
	if err = yaml.Unmarshal([]byte(text), &s); err == nil && s.name == "" {
		err = errNoStep
	}
	return s, err
}

// UnmarshalYAML reads "name" or "name: {options}".
func (s *step) UnmarshalYAML(node *yaml.Node) error {
	name, options := node.Value, map[string]string{}
	if node.Kind == yaml.MappingNode && len(node.Content) == 2 {
		if name = node.Content[0].Value; node.Content[1].Decode(&options) != nil {
			return errNoStep
		}
	}
	*s = newStep(name, options)
	words := slices.Concat([]string{s.name}, slices.Collect(maps.Keys(s.options)), slices.Collect(maps.Values(s.options)))
	if slices.ContainsFunc(words, func(word string) bool { return !plainWord.MatchString(word) }) {
		return errNoStep
	}
	return nil
}

func (s step) String() string {
	if len(s.options) == 0 {
		return s.name
	}
	first := []string{"cutoff", "order", "rate"} // from last to first, as recipes spell them
	var options []string
	for _, key := range slices.SortedFunc(maps.Keys(s.options), func(a, b string) int {
		return cmp.Or(slices.Index(first, b)-slices.Index(first, a), strings.Compare(a, b))
	}) {
		options = append(options, key+": "+s.options[key])
	}
	return s.name + ": {" + strings.Join(options, ", ") + "}"
}

func (s step) setsRate() bool { return s.name == "resample" || s.name == "decimate" }
func (s step) isJoined() bool { return s.options["joined"] != "" }

// job is equal for steps that do the same job, perhaps in different ways.
func (s step) job() string {
	if s.setsRate() {
		return "resample"
	}
	return s.name + s.options["sensor"]
}

func named(name string) func(step) bool { return func(s step) bool { return s.name == name } }

func texts(steps []step) (all []string) {
	for _, s := range steps {
		all = append(all, s.String())
	}
	return all
}
