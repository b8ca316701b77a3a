package strictyaml

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"daghar/internal/names"
)

// maxShown bounds the faults that Read spells out.
const maxShown = 10

// A Value is a place in a document, which may be absent. Reading a wrong value records a fault and gives the
// fallback, so that the rest is still checked.
type Value struct {
	node   *Node // nil if absent
	parent *Node
	name   string // as in "split.seed"
	faults *[]error
}

// Read calls read with the root of the document and gives the faults that it found.
func (n *Node) Read(read func(root Value)) error {
	var faults []error
	read(Value{node: n, faults: &faults})
	if len(faults) > maxShown {
		faults = append(faults[:maxShown], fmt.Errorf("and %d more", len(faults)-maxShown))
	}
	return errors.Join(faults...)
}

// Present reports whether the document has the value.
func (v Value) Present() bool { return v.node != nil }

// IsMap reports whether the value is a map.
func (v Value) IsMap() bool { return v.node != nil && v.node.kind == yaml.MappingNode }

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return v.node != nil && v.node.kind == yaml.SequenceNode }

// Place gives the file and the line, which for an absent value are those of the map that lacks it.
func (v Value) Place() string {
	if v.node == nil {
		return v.parent.place()
	}
	return v.node.place()
}

// Faultf records a fault of the value.
func (v Value) Faultf(format string, args ...any) {
	prefix := v.Place() + ": "
	if v.name != "" {
		prefix += v.name + ": "
	}
	*v.faults = append(*v.faults, errors.New(prefix+fmt.Sprintf(format, args...)))
}

func (v Value) reportMismatch(wanted string) {
	found := fmt.Sprintf("%.60q", v.node.text)
	switch {
	case v.node.null:
		found = "nothing"
	case v.IsMap():
		found = "a map"
	case v.IsList():
		found = "a list"
	case v.node.quoted:
		found = "the quoted text " + found
	}
	v.Faultf("found %s; give %s", found, wanted)
}

func (v Value) child(name string, node *Node) Value {
	child := Value{node: node, parent: v.node, name: name, faults: v.faults}
	if v.node == nil {
		child.parent = v.parent
	}
	return child
}

// A Map is a value whose keys have been checked.
type Map struct {
	Value
	hasOwnFault bool // a fault of the map itself is recorded, so a missing key is not reported as well
}

// Excused reports whether a fault of the map itself has been recorded, which may explain why a key is missing.
func (m Map) Excused() bool { return m.hasOwnFault }

// Quiet gives a copy that records no faults. It is for peeking at a value whose faults are reported elsewhere.
func (v Value) Quiet() Value {
	v.faults = new([]error)
	return v
}

// Map checks that the value is a map with no other keys than the given ones. An absent or empty value has no keys.
func (v Value) Map(keys ...string) Map {
	m := Map{Value: v}
	if v.node != nil && !v.node.null && !v.IsMap() {
		v.reportMismatch("a map with " + names.And(keys))
		m.hasOwnFault = true
	}
	if v.IsMap() {
		for _, key := range v.node.keys {
			if !slices.Contains(keys, key.text) {
				v.child(v.name, key).Faultf("unknown key %.60q; %s", key.text, names.Hint(key.text, keys))
				m.hasOwnFault = true
			}
		}
	}
	return m
}

// Get gives the value of a key, which may be absent.
func (v Value) Get(key string) Value {
	child := v.child(strings.TrimPrefix(v.name+"."+key, "."), nil)
	if v.IsMap() && v.node.index(key) >= 0 {
		child.node = v.node.items[v.node.index(key)]
	}
	return child
}

// Need gives the value of a key, and records a fault that shows an example if it is absent.
func (m Map) Need(key, example string) Value {
	child := m.Get(key)
	if !child.Present() && !m.hasOwnFault {
		m.Faultf("%q is missing; add it, as in `%s: %s`", key, key, example)
	}
	return child
}

// An Entry is a key of a map with its value.
type Entry struct{ Key, Value Value }

// Entries gives the keys and values of a map whose keys are free. Wanted describes it, should it be something else.
func (v Value) Entries(wanted string) (entries []Entry) {
	if !v.IsMap() {
		if v.Present() {
			v.reportMismatch(wanted)
		}
		return nil
	}
	for i, key := range v.node.keys {
		entries = append(entries, Entry{v.child(v.name, key), v.child(v.name+"."+key.text, v.node.items[i])})
	}
	return entries
}

// List gives the items of a list. Wanted describes it, should it be something else.
func (v Value) List(wanted string) (items []Value) {
	if !v.IsList() {
		if v.Present() {
			v.reportMismatch(wanted)
		}
		return nil
	}
	for _, item := range v.node.items {
		items = append(items, v.child(v.name, item))
	}
	return items
}

// Absent gives a value with the same name and place that the document does not have.
func (v Value) Absent() Value { return v.child(v.name, nil) }

// Text gives a scalar as it is written.
func (v Value) Text(fallback string) string {
	if !v.Present() {
		return fallback
	}
	if v.node.kind != yaml.ScalarNode || v.node.text == "" {
		v.reportMismatch("text, in quotes if it starts with a brace or a star")
		return fallback
	}
	v.node.null = false // a name such as "null"
	return v.node.text
}

// Peek gives a scalar as it is written, and "" for any other value. It records nothing.
func (v Value) Peek() string {
	if !v.Present() || v.node.null {
		return ""
	}
	return v.node.text
}

// OneOf gives the choice that the value spells, whatever its letter case.
func (v Value) OneOf(fallback string, choices ...string) string {
	if !v.Present() {
		return fallback
	}
	if v.node.kind != yaml.ScalarNode || v.node.null {
		v.reportMismatch(names.Or(choices))
		return fallback
	}
	i := names.Index(choices, v.node.text)
	if i < 0 && len(*v.faults) >= maxShown { // a hint is slow to find, and this one would not be shown
		v.Faultf("unknown value")
		return fallback
	} else if i < 0 {
		v.Faultf("unknown value %.60q; %s", v.node.text, names.Hint(v.node.text, choices))
		return fallback
	}
	return choices[i]
}

// Bool gives true or false. An absent value is false.
func (v Value) Bool() bool {
	text := v.OneOf("false", "true", "false")
	if v.Present() {
		v.node.json = text
	}
	return text == "true"
}

// Int gives a whole number from low to high.
func (v Value) Int(fallback, low, high int64) int64 {
	if !v.Present() {
		return fallback
	}
	n, err := strconv.ParseInt(v.node.text, 10, 64)
	if err != nil || v.node.quoted || n < low || n > high {
		v.reportMismatch(fmt.Sprintf("a whole number from %d to %d", low, high))
		return fallback
	}
	v.node.json = strconv.FormatInt(n, 10)
	return n
}

// Float gives a number from low to high.
func (v Value) Float(fallback, low, high float64) float64 {
	if !v.Present() {
		return fallback
	}
	x, err := strconv.ParseFloat(v.node.text, 64)
	if err != nil || v.node.quoted || math.IsNaN(x) || x < low || x > high {
		v.reportMismatch(fmt.Sprintf("a number from %s to %s", formatNumber(low), formatNumber(high)))
		return fallback
	}
	v.node.json = formatNumber(x)
	return x
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Over gives a map with the keys of base that it lacks, apart from some. Any other value stays as it is.
func (v Value) Over(base Value, without ...string) Value {
	if !v.IsMap() || !base.IsMap() {
		return v
	}
	merged := v.node.shallowCopy()
	for i, key := range base.node.keys {
		if v.node.index(key.text) < 0 && !slices.Contains(without, key.text) {
			merged.addKey(key)
			merged.items = append(merged.items, base.node.items[i])
		}
	}
	v.node = merged
	return v
}
