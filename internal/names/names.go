// Package names orders, matches and lists the names that people type.
package names

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Compare orders names as people do: runs of digits by their value, so that "s2" comes before "s10".
// It gives 0 for equal strings only.
func Compare(a, b string) int {
	for x, y := a, b; x != "" && y != ""; {
		p, q := leadingDigits(x), leadingDigits(y)
		if p == "" || q == "" {
			p, q = x[:1], y[:1]
		} else if c := compareNumbers(p, q); c != 0 {
			return c
		}
		if c := strings.Compare(p, q); c != 0 {
			return c
		}
		x, y = x[len(p):], y[len(q):]
	}
	return cmp.Compare(len(a), len(b))
}

func leadingDigits(s string) string {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return s[:n]
}

func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

// Normal gives a name with its accents composed, as most systems write them. macOS saves them apart from their letters.
func Normal(name string) string { return norm.NFC.String(name) }

// Forms gives a name as it is, and then in the Unicode forms in which a file system may have it.
func Forms(name string) []string { return []string{name, norm.NFC.String(name), norm.NFD.String(name)} }

// HasOneForm reports whether a name is spelled alike whether its accents are composed or not.
func HasOneForm(name string) bool {
	return norm.NFC.IsNormalString(name) && norm.NFD.IsNormalString(name)
}

// Fold gives the form in which two spellings of a name are equal: normal, in lower case, and with single spaces.
func Fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(Normal(name)), " "))
}

// Index finds name among known, whatever its case and spacing. It gives -1 if it is not there.
func Index(known []string, name string) int {
	if i := slices.Index(known, name); i >= 0 {
		return i
	}
	name = Fold(name)
	return slices.IndexFunc(known, func(k string) bool { return Fold(k) == name })
}

// Hint is the remedy for a name that is not among known: the nearest spelling if one is near, and the choices.
func Hint(name string, known []string) string {
	if len(known) == 0 {
		return "remove it"
	}
	nearest, distance := "", min(len(name), 20)/2+1
	for _, k := range known {
		if d := levenshtein.ComputeDistance(Fold(name), Fold(k)); d < distance {
			nearest, distance = k, d
		}
	}
	if nearest == "" {
		return "use " + Or(known)
	}
	return fmt.Sprintf("did you mean %q? The choices are %s", nearest, And(known))
}

// And lists names as "a, b and c". A long list is cut.
func And(names []string) string { return list(names, "and") }

// Or lists names as "a, b or c". A long list is cut.
func Or(names []string) string { return list(names, "or") }

func list(names []string, conjunction string) string {
	const most = 24
	if len(names) > most {
		names = append(slices.Clone(names[:most-1]), fmt.Sprintf("%d more", len(names)-most+1))
	}
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " " + conjunction + " " + names[len(names)-1]
}

// Count gives "1 row" or "12,345 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Number writes n with commas between thousands.
func Number(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
