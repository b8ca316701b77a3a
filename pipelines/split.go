package pipelines

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
	"daghar/internal/numeric/random"
)

// orders is how many orders of the users a split tries.
const orders = 100

// A split deals users into parts.
type split struct {
	shares []share // those above 0
	seed   uint32
	deal   func(split, classCounts) [][]int // gives the users of each part, or nil if no order puts every class in every part
}

type share struct {
	part    string
	percent int
}

func readSplit(v strictyaml.Value) (s split) {
	if !v.Present() {
		return s
	}
	m := v.Map("by", "train", "validation", "test", "seed", "pick")
	m.Get("by").OneOf("user", "user")
	s.seed = uint32(m.Get("seed").Int(42, 0, math.MaxUint32))
	deals := map[string]func(split, classCounts) [][]int{
		"best": split.dealBest, "first": split.dealFirst, "published": split.dealAsPublished,
	}
	s.deal = deals[m.Get("pick").OneOf("best", slices.Sorted(maps.Keys(deals))...)]
	total, sound := 0, true
	for _, part := range []string{"train", "validation", "test"} {
		percent := int(m.Need(part, "0").Int(-1, 0, 100))
		if total, sound = total+percent, sound && percent >= 0; percent > 0 {
			s.shares = append(s.shares, share{part, percent})
		}
	}
	if sound && total != 100 {
		m.Faultf("train, validation and test add up to %d; make them add up to 100", total)
	}
	return s
}

// classCounts has the number of the windows of each user in each class.
type classCounts struct {
	users   []string // as they first appear
	index   map[string]int
	classes []int   // the codes that occur
	counts  [][]int // by user, then as in classes
}

func countClasses(windows []Window) classCounts {
	c := classCounts{index: map[string]int{}}
	for _, w := range windows {
		if at, found := slices.BinarySearch(c.classes, w.Class); !found {
			c.classes = slices.Insert(c.classes, at, w.Class)
		}
	}
	for _, w := range windows {
		user, known := c.index[w.User]
		if !known {
			user, c.index[w.User] = len(c.users), len(c.users)
			c.users, c.counts = append(c.users, w.User), append(c.counts, make([]int, len(c.classes)))
		}
		class, _ := slices.BinarySearch(c.classes, w.Class)
		c.counts[user][class]++
	}
	return c
}

// smallest gives the number of windows that some users have of their smallest class.
func (c classCounts) smallest(users []int) int {
	totals := make([]int, len(c.classes))
	for _, user := range users {
		for class, n := range c.counts[user] {
			totals[class] += n
		}
	}
	return slices.Min(totals)
}

// everyone gives the users' indices in order.
func (c classCounts) everyone() []int {
	all := make([]int, len(c.users))
	for i := range all {
		all[i] = i
	}
	return all
}

// divide gives the parts with all of their users' windows, in reading order.
func (s split) divide(windows []Window, classNames []string) ([]Part, error) {
	c := countClasses(windows)
	if len(c.users) < len(s.shares) {
		return nil, fmt.Errorf("only %s (%s) has windows, and each of the %d parts needs one; add users, "+
			"or put all in one part with --split 100/0/0", names.Count(len(c.users), "user"), names.And(c.users), len(s.shares))
	}
	groups := s.deal(s, c)
	if groups == nil {
		return nil, c.noSplit(classNames)
	}
	parts, partOf := make([]Part, len(groups)), make([]int, len(c.users))
	for i, users := range groups {
		parts[i].Name = s.shares[i].part
		for _, user := range users {
			parts[i].Users, partOf[user] = append(parts[i].Users, c.users[user]), i
		}
		slices.SortFunc(parts[i].Users, names.Compare)
	}
	for _, w := range windows {
		part := &parts[partOf[c.index[w.User]]]
		part.Windows = append(part.Windows, w)
	}
	return parts, nil
}

func (s split) dealBest(c classCounts) [][]int  { return s.tryOrders(c, false) }
func (s split) dealFirst(c classCounts) [][]int { return s.tryOrders(c, true) }

// tryOrders takes the first order that puts every class in every part, or else the best: the one whose smallest ratio of
// balanced size to share is greatest.
func (s split) tryOrders(c classCounts, first bool) (best [][]int) {
	sizes, bestScore := s.sizes(len(c.users)), 0.0
	keys := make([]random.Key, len(c.users))
	for try := range int64(orders) {
		order, base := c.everyone(), random.Seed(uint64(s.seed)).Text("split").Int(try)
		for i, user := range c.users {
			keys[i] = base.Text(user)
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		groups, score := make([][]int, len(sizes)), math.Inf(1)
		for i, size := range sizes {
			groups[i], order = order[:size], order[size:]
			score = min(score, float64(c.smallest(groups[i]))/float64(s.shares[i].percent))
		}
		if score > bestScore {
			if best, bestScore = groups, score; first {
				break
			}
		}
	}
	return best
}

// sizes deals n users by largest remainder, with ties to the smaller share, and gives each part at least one.
func (s split) sizes(n int) []int {
	sizes, byRemainder, left := make([]int, len(s.shares)), make([]int, len(s.shares)), n
	for i, share := range s.shares {
		sizes[i], byRemainder[i] = n*share.percent/100, i
		left -= sizes[i]
	}
	slices.SortStableFunc(byRemainder, func(a, b int) int {
		p, q := s.shares[a].percent, s.shares[b].percent
		return cmp.Or(cmp.Compare(n*q%100, n*p%100), cmp.Compare(p, q))
	})
	for _, i := range byRemainder[:left] {
		sizes[i]++
	}
	for i := range sizes {
		if sizes[i] == 0 {
			sizes[slices.Index(sizes, slices.Max(sizes))]--
			sizes[i]++
		}
	}
	return sizes
}

// noSplit blames the class that the fewest users have.
func (c classCounts) noSplit(classNames []string) error {
	var rarest int
	var holders []string
	for class, code := range c.classes {
		var users []string
		for user, counts := range c.counts {
			if counts[class] > 0 {
				users = append(users, c.users[user])
			}
		}
		if holders == nil || len(users) < len(holders) {
			rarest, holders = code, users
		}
	}
	slices.SortFunc(holders, names.Compare)
	return fmt.Errorf("no split of the %d users puts every class in every part: %q is recorded for %s (%s); "+
		"add users, leave the class out of `relabel`, or try other shares or another seed",
		len(c.users), classNames[rarest], names.Count(len(holders), "user"), names.And(holders))
}
