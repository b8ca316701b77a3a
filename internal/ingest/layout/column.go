package layout

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"daghar/internal/names"
)

// A Column is named, or numbered from 1. The zero value is no column.
type Column struct {
	Name    string
	Number  int
	Negated bool
}

// Given reports whether this is a column at all.
func (c Column) Given() bool { return c.Name != "" || c.Number > 0 }

// Numbered gives the column of a number.
func Numbered(number int) Column { return Column{Number: number} }

// Named gives the column of a name.
func Named(name string) Column { return Column{Name: name} }

var bracketed = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]`)

// Bare gives a column's name in lower case and without a unit in brackets.
func Bare(name string) string {
	if strings.ContainsAny(name, "([") {
		name = bracketed.ReplaceAllString(name, "")
	}
	return names.Fold(name)
}

// Find gives the column's index in a table with a header, which may be nil, and a number of columns.
func (c Column) Find(header []string, width int) (int, error) {
	switch {
	case c.Number > width:
		return 0, fmt.Errorf("the rows have %s, and the recipe asks for column %d; correct one of them",
			names.Count(width, "field"), c.Number)
	case c.Number > 0:
		return c.Number - 1, nil
	case header == nil:
		return 0, fmt.Errorf("there is no header to find %q in; add one, or give the columns by number", c.Name)
	}
	exact := func(name string) string { return name }
	for _, form := range []func(string) string{exact, names.Fold, Bare} {
		var found []string
		at, wanted := 0, form(c.Name)
		for i, name := range header {
			if form(name) == wanted && (wanted == names.Fold(c.Name) || wanted == c.Name) {
				at, found = i, append(found, strconv.Itoa(i+1))
			}
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("columns %s are all named %q; give the one you mean by its number", names.And(found), c.Name)
		} else if len(found) == 1 {
			return at, nil
		}
	}
	return 0, fmt.Errorf("no column is named %q; %.400s", c.Name, names.Hint(c.Name, header))
}
