package pipeline

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// madeUp gives an index in which count tells each user's number of windows of MotionSense's six activities.
func madeUp(users int, count func(user, activity int) int) *Index {
	index := &Index{}
	for user := range users {
		for activity := range 6 {
			trial := &Trial{User: strconv.Itoa(user), Activity: strconv.Itoa(activity)}
			index.Windows = append(index.Windows, slices.Repeat([]Window{{Trial: trial}}, count(user, activity))...)
		}
	}
	return index
}

func selectWith(t *testing.T, profile, changes string, index *Index) (*Selection, error) {
	t.Helper()
	recipe, err := Builtin(profile, "MotionSense")
	if err == nil {
		recipe, err = recipe.With(changes)
	}
	if err != nil {
		t.Fatal(err)
	}
	return recipe.Select(index)
}

func TestPartsShareNoUserAndHaveEqualClasses(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for seed := range 60 {
		index := madeUp(3+seed, func(int, int) int { return 1 + random.IntN(9) })
		selection, err := selectWith(t, []string{"default", "published"}[seed%2], fmt.Sprintf("split: {seed: %d}", seed), index)
		if err != nil {
			t.Fatal(err)
		}
		partOf, accounted := map[string]string{}, 0
		for _, part := range selection.Parts {
			perClass := map[int]int{}
			for _, w := range part.Windows {
				if other, seen := partOf[w.User]; seen && other != part.Name || !slices.Contains(part.Users, w.User) {
					t.Fatalf("seed %d: user %s is in %s and %s", seed, w.User, other, part.Name)
				}
				partOf[w.User] = part.Name
				perClass[w.Class]++
			}
			if counts := slices.Collect(maps.Values(perClass)); len(counts) != 6 || slices.Min(counts) != slices.Max(counts) {
				t.Fatalf("seed %d: %s has the classes %v", seed, part.Name, perClass)
			}
			accounted += len(part.Windows)
		}
		if accounted += selection.Notes[0].Count; accounted != len(index.Windows) {
			t.Fatalf("seed %d: %d of %d windows are kept or counted", seed, accounted, len(index.Windows))
		}
	}
}

func TestUsersAreDealtByLargestRemainder(t *testing.T) {
	s := split{shares: []share{{"train", 70}, {"validation", 20}, {"test", 10}}}
	for n, want := range map[int][]int{3: {1, 1, 1}, 5: {3, 1, 1}, 15: {10, 3, 2}, 24: {17, 5, 2}, 51: {36, 10, 5}} {
		if got := s.sizes(n); !slices.Equal(got, want) {
			t.Errorf("%d users: got %v, want %v", n, got, want)
		}
	}
}

func TestSplitsThatCannotBeMade(t *testing.T) {
	for want, index := range map[string]*Index{
		"only 2 users (0 and 1)":                  madeUp(2, func(int, int) int { return 1 }),
		`"run" is recorded for 2 users (0 and 1)`: madeUp(9, func(user, a int) int { return max(0, min(1, 6-a-user/2), 5-a) }),
		"no window was found":                     {},
	} {
		for _, profile := range []string{"default", "published"} {
			if _, err := selectWith(t, profile, "version: 1", index); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %s", profile, err, want)
			}
		}
	}
}

// The orders are those that Python 3.11 and NumPy 1.24 print.
func TestPublishedShuffles(t *testing.T) {
	python, numPy := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	shuffle(python, pythonRandom(42))
	shuffle(numPy, numPyRandom(42))
	if !slices.Equal(python, []int{7, 3, 2, 8, 5, 6, 9, 4, 0, 1}) || !slices.Equal(numPy, []int{8, 1, 5, 0, 7, 2, 9, 4, 3, 6}) {
		t.Errorf("got %v and %v", python, numPy)
	}
}
