package results

import (
	"cmp"
	"maps"
	"slices"
)

// A User is one person's share of a row's confusion matrix.
type User struct {
	Name string `json:"user"`
	// Each count is a true class, a predicted class and their windows, which are not 0. Classes are indices into the row's.
	Counts [][3]int `json:"counts"`
}

// A UserCounter divides a confusion matrix among users. Its keys are a user's name, then a true and a predicted class.
type UserCounter map[string]map[[2]int]int

// Count adds n windows of a user, with the classes by their names in c.
func (u UserCounter) Count(c Confusion, user, truth, predicted string, n int) {
	if u[user] == nil {
		u[user] = map[[2]int]int{}
	}
	u[user][[2]int{slices.Index(c.Classes, truth), slices.Index(c.Classes, predicted)}] += n
}

// Users lists what was counted, in order.
func (u UserCounter) Users() (all []User) {
	for _, name := range slices.Sorted(maps.Keys(u)) {
		user := User{Name: name}
		for classes, n := range u[name] {
			user.Counts = append(user.Counts, [3]int{classes[0], classes[1], n})
		}
		slices.SortFunc(user.Counts, func(a, b [3]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
		all = append(all, user)
	}
	return all
}

// usersAddUp reports whether the users' counts, if there are any, sum to the confusion matrix.
func (r Row) usersAddUp() bool {
	var left [][]int
	for _, row := range r.Confusion.Counts {
		left = append(left, slices.Clone(row))
	}
	for _, user := range r.Users {
		for _, count := range user.Counts {
			i, j, n := count[0], count[1], count[2]
			if min(i, j) < 0 || max(i, j) >= len(left) || n < 1 || n > left[i][j] {
				return false
			}
			left[i][j] -= n
		}
	}
	return r.Users == nil || !slices.ContainsFunc(left, func(row []int) bool { return slices.Max(row) > 0 })
}
