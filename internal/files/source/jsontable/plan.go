package jsontable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// plan chooses the arrays and names the columns.
func (t *Table) plan(isLines bool) error {
	root := t.top.item
	if t.top.total == 0 || root.isScalar() && root.values == nil && t.top.total == 1 {
		return nil
	}
	if t.top.total == 1 && !t.byLine {
		t.chooseArrays(root)
	}
	if t.arrays == nil && t.top.total == 1 && !t.byLine && !isLines {
		return limitError("holds no array of samples; move it out of the data folder, or save its samples as CSV")
	}
	if t.arrays == nil {
		t.arrays = []*array{{shape: &t.top}}
	} else {
		t.describe(root, "")
	}
	if t.stacked() {
		t.header = []string{"array"}
	}
	for _, a := range t.arrays {
		if t.addColumns(a); len(t.header) > mostColumns || a.item.width > mostColumns {
			return errManyKeys
		}
	}
	if len(t.arrays) == 1 && t.arrays[0].item.keys == nil {
		t.nameColumns(root)
	}
	if t.partial {
		t.header, t.headless = append(t.header, "other keys"), false
	}
	return nil
}

func (t *Table) stacked() bool { return len(t.arrays) > 1 && !t.sideBySide }

// chooseArrays takes the long arrays, and the short ones that are like the longest.
func (t *Table) chooseArrays(root *shape) {
	if values := root.at("payload", "values"); values.item != nil && root.at("payload", "sensors").item != nil {
		t.arrays = []*array{{shape: values, name: "payload.values"}}
		return
	}
	all := arraysOf(root, "")
	if all == nil {
		return
	}
	best := slices.MaxFunc(all, func(a, b *array) int { return a.weight() - b.weight() })
	for _, a := range all {
		alike := a.item.keys != nil && slices.Equal(a.item.keys, best.item.keys)
		if n := a.weight(); alike || n == best.weight() || n > shortArray {
			t.arrays = append(t.arrays, a)
			t.sideBySide = t.sideBySide || a.item.isScalar() && n == best.weight()
		}
	}
	t.sideBySide = t.sideBySide && len(t.arrays) > 1
}

// weight is the number of rows, but least for the list of names that pandas writes beside its data.
func (a *array) weight() int {
	if a.name == "columns" && a.item.isScalar() {
		return 0
	}
	return a.rows()
}

// arraysOf gives the arrays that lie in no other.
func arraysOf(s *shape, name string) (all []*array) {
	if s.item != nil {
		return []*array{{shape: s, name: name}}
	}
	for _, key := range s.keys {
		all = append(all, arraysOf(s.fields[key], joined(name, key))...)
	}
	return all
}

// addColumns gives an array's columns their places. Arrays that follow each other share the columns of one name.
func (t *Table) addColumns(a *array) {
	prefix := ""
	if t.sideBySide || len(t.arrays) == 1 && a.item.isScalar() {
		prefix = a.name
	}
	earlier := len(t.header)
	for _, name := range a.item.columns(prefix, nil) {
		if name == "" || name[0]-'0' <= 9 || name[0] == '-' { // a header with a number would pass for data
			name = joined("value", name)
		}
		at := slices.Index(t.header[:earlier], name)
		if at <= 0 || t.sideBySide || slices.Contains(a.columns, at) {
			at, t.header = len(t.header), append(t.header, name)
		}
		a.columns = append(a.columns, at)
	}
}

// nameColumns finds the names of a lone array of arrays: Edge Impulse's sensors, or the columns of pandas.
func (t *Table) nameColumns(root *shape) {
	a := t.arrays[0]
	if sensors := root.at("payload", "sensors").item; sensors != nil && len(sensors.at("name").values) == len(t.header) {
		t.header = slices.Clone(sensors.at("name").values)
		if units := sensors.at("units").values; len(units) == len(t.header) {
			for i, unit := range units {
				if unit != "" && unit != "N/A" {
					t.header[i] += " (" + unit + ")"
				}
			}
		}
		if texts := root.at("payload", "interval_ms").values; texts != nil {
			if interval, err := strconv.ParseFloat(texts[0], 64); err == nil && interval > 0 && interval < 1e12 {
				t.interval, t.header = interval, slices.Insert(t.header, 0, "time (ms)")
				for i := range a.columns {
					a.columns[i]++
				}
			}
		}
	} else if names := root.at("columns").item; names != nil && len(names.values) == len(t.header) && names != a.item {
		t.header = names.values
	} else {
		t.headless = a.item.item != nil && a.item.item.isScalar() // its first row may be its header
	}
}

// describe makes a title of each value outside the chosen arrays.
func (t *Table) describe(s *shape, name string) {
	if slices.ContainsFunc(t.arrays, func(a *array) bool { return a.shape == s }) {
		return
	}
	if s.values != nil && len(t.titles) < mostTitles {
		// Without commas, no title can pass for a header.
		title := fmt.Sprintf("# %s: %.300s", name, strings.Join(s.values, "; "))
		t.titles = append(t.titles, strings.ReplaceAll(title, ",", ";"))
	}
	for _, key := range s.keys {
		t.describe(s.fields[key], joined(name, key))
	}
	if s.item != nil {
		t.describe(s.item, name)
	}
}
