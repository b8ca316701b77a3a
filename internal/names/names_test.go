package names

import (
	"slices"
	"strings"
	"testing"
)

func TestCompare(t *testing.T) {
	sorted := []string{"", "01", "1", "2", "10", "99999999999999999999999", "a", "s2", "s2b", "s10"}
	for i, a := range sorted {
		for j, b := range sorted {
			if c := Compare(a, b); (c < 0) != (i < j) || (c == 0) != (i == j) {
				t.Errorf("Compare(%q, %q) = %d", a, b, c)
			}
		}
	}
}

func TestHint(t *testing.T) {
	known := []string{"overlap", "seconds"}
	if got := Hint("Secnds", known); !strings.HasPrefix(got, `did you mean "seconds"?`) {
		t.Errorf("got %q", got)
	}
	if got := Hint("xyz", known); got != "use overlap or seconds" {
		t.Errorf("got %q", got)
	}
}

func TestCount(t *testing.T) {
	got := []string{Count(1, "row"), Count(1234567, "row"), Number(-123), Number(-1234)}
	if want := []string{"1 row", "1,234,567 rows", "-123", "-1,234"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
