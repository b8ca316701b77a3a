package models

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/names"
)

// options holds the key=value pairs after a model's name. Reading an invalid one returns the default and records an error.
type options struct {
	model string
	given map[string]string
	known []string
	err   error

	// These are set while the options are read.
	traits  Traits
	check   func(channels, columns int) error
	doubt   doubtFunc
	restore restoreFunc
	ignored []string // options that make no difference, given the others
}

func parseOptions(text string) *options {
	parts := strings.Split(text, ":")
	o := &options{model: parts[0], given: map[string]string{}}
	for _, part := range parts[1:] {
		key, value, hasValue := strings.Cut(strings.ToLower(part), "=")
		if _, twice := o.given[key]; twice {
			o.err = fmt.Errorf("%s: the option %s is given twice; remove one", o.model, key)
		}
		if o.given[key] = value; !hasValue {
			o.given[key] = "true"
		}
	}
	return o
}

func (o *options) get(key string) (string, bool) {
	o.known = append(o.known, key)
	value, given := o.given[key]
	return value, given
}

func (o *options) reject(key, wanted string) {
	o.err = cmp.Or(o.err, fmt.Errorf("%s: the option %s is %q; give %s", o.model, key, o.given[key], wanted))
}

func (o *options) float(key string, fallback, low, high float64) float64 {
	text, given := o.get(key)
	if x, err := strconv.ParseFloat(text, 64); err == nil && x >= low && x <= high {
		return x
	} else if given {
		o.reject(key, fmt.Sprintf("a number from %v to %v", low, high))
	}
	return fallback
}

func (o *options) int(key string, fallback, low, high int) int {
	text, given := o.get(key)
	if n, err := strconv.Atoi(text); err == nil && n >= low && n <= high {
		return n
	} else if given {
		o.reject(key, fmt.Sprintf("a whole number from %d to %d", low, high))
	}
	return fallback
}

// choice gives the first of the choices by default.
func (o *options) choice(key string, choices ...string) string {
	if text, given := o.get(key); slices.Contains(choices, text) {
		return text
	} else if given {
		o.reject(key, names.Or(choices))
	}
	return choices[0]
}

func (o *options) flag(key string) bool { return o.choice(key, "false", "true") == "true" }

// canonicalName spells the model with its options sorted and the ignored ones left out, so that equal grid points match.
func (o *options) canonicalName() string {
	parts := []string{o.model}
	for _, key := range slices.Sorted(maps.Keys(o.given)) {
		if !slices.Contains(o.ignored, key) {
			parts = append(parts, key+"="+o.given[key])
		}
	}
	return strings.Join(parts, ":")
}

// validate returns an error for an unknown or invalid option. Call it after all options have been read.
func (o *options) validate() error {
	for _, key := range slices.Sorted(maps.Keys(o.given)) {
		if !slices.Contains(o.known, key) {
			return fmt.Errorf("%s has no option %q; %s", o.model, key, names.Hint(key, o.known))
		}
	}
	return o.err
}
