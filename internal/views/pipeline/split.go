package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
	"daghar/internal/numeric/random"
)

// orders is how many orders of its members a split tries.
const orders = 100

// A split deals its members, which are users or recordings, into parts.
type split struct {
	byRecording bool
	shares      []share // those above 0
	seed        uint32
	pick        string // best, first or published
}

type share struct {
	part    string
	percent int
}

func partNames() []string { return []string{"train", "validation", "test"} }

func readSplit(v strictyaml.Value) (s split) {
	if !v.Present() {
		return s
	}
	m := v.Map("by", "train", "validation", "test", "seed", "pick")
	s.byRecording = m.Get("by").OneOf("user", "user", "recording") == "recording"
	s.seed = uint32(m.Get("seed").Int(42, 0, math.MaxUint32))
	picks := []string{"best", "first", "published"}
	if s.byRecording {
		picks = picks[:2]
	}
	s.pick = m.Get("pick").OneOf("best", picks...)
	total, sound := 0, true
	for _, part := range partNames() {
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

// member names the user or the recording that a window goes with.
func (s split) member(w Window) string {
	if s.byRecording {
		return w.User + "\x00" + w.Source + "\x00" + w.Serial
	}
	return w.User
}

// classCounts has the number of the windows of each member in each class.
type classCounts struct {
	members []string // as they first appear
	index   map[string]int
	classes []int   // the codes that occur
	counts  [][]int // by member, then as in classes
}

func (s split) countClasses(t tallies) classCounts {
	c := classCounts{index: map[string]int{}}
	for _, w := range t.firsts {
		if at, found := slices.BinarySearch(c.classes, w.Class); !found {
			c.classes = slices.Insert(c.classes, at, w.Class)
		}
	}
	for i, w := range t.firsts {
		name := s.member(w)
		member, known := c.index[name]
		if !known {
			member, c.index[name] = len(c.members), len(c.members)
			c.members, c.counts = append(c.members, name), append(c.counts, make([]int, len(c.classes)))
		}
		class, _ := slices.BinarySearch(c.classes, w.Class)
		c.counts[member][class] += t.counts[i]
	}
	return c
}

// smallest gives the number of windows that some members have of their smallest class.
func (c classCounts) smallest(members []int) int {
	totals := make([]int, len(c.classes))
	for _, member := range members {
		for class, n := range c.counts[member] {
			totals[class] += n
		}
	}
	return slices.Min(totals)
}

// everyone gives the members' indices in order.
func (c classCounts) everyone() []int { return upTo(len(c.members)) }

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// divide gives the parts with their users, and the part of each member.
func (s split) divide(t tallies, classNames []string) (parts []Part, partOf map[string]int, err error) {
	c, deal := s.countClasses(t), s.dealUsers
	if s.byRecording {
		deal = s.dealRecordings
	}
	groups, err := deal(c, classNames)
	if err != nil {
		return nil, nil, err
	}
	parts, partOf = make([]Part, len(groups)), map[string]int{}
	for i, members := range groups {
		for _, member := range members {
			partOf[c.members[member]] = i
		}
	}
	for _, w := range t.firsts {
		if part := &parts[partOf[s.member(w)]]; len(part.Users) == 0 || part.Users[len(part.Users)-1] != w.User {
			part.Users = append(part.Users, w.User)
		}
	}
	for i := range parts {
		slices.SortFunc(parts[i].Users, names.Compare)
		parts[i].Name, parts[i].Users = s.shares[i].part, slices.Compact(parts[i].Users)
	}
	return parts, partOf, nil
}

// dealUsers gives the users of each part.
func (s split) dealUsers(c classCounts, classNames []string) ([][]int, error) {
	if len(c.members) < len(s.shares) {
		return nil, fmt.Errorf("only %s (%s) has windows, and each of the %d parts needs one; add users, "+
			"deal recordings with `split: {by: recording}`, or put all in one part with --split 100/0/0",
			names.Count(len(c.members), "user"), names.And(c.members), len(s.shares))
	}
	if groups := s.deal(c); groups != nil {
		return groups, nil
	}
	return nil, c.noSplit(classNames)
}

// deal gives each part's members, or nil if some part must lack a class.
func (s split) deal(c classCounts) [][]int {
	if s.pick == "published" {
		return s.dealAsPublished(c)
	}
	return s.tryOrders(c, s.pick == "first")
}

// tryOrders takes the first order that puts every class in every part, or else the best: the one whose smallest ratio of
// balanced size to share is greatest.
func (s split) tryOrders(c classCounts, first bool) (best [][]int) {
	bestScore, cut := 0.0, s.cutInTurn
	if s.byRecording {
		cut = s.cutByClass
	}
	keys := make([]random.Key, len(c.members))
	for try := range int64(orders) {
		order, base := c.everyone(), random.Seed(uint64(s.seed)).Text("split").Int(try)
		for i, member := range c.members {
			keys[i] = base.Text(member)
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		groups, score := cut(c, order), math.Inf(1)
		for i := range groups {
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

// cutInTurn gives each part the next users of an order.
func (s split) cutInTurn(_ classCounts, order []int) (groups [][]int) {
	for _, size := range s.sizes(len(order)) {
		groups, order = append(groups, order[:size]), order[size:]
	}
	return groups
}

// sizes deals n members by largest remainder, with ties to the smaller share, and gives each part at least one.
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
				users = append(users, c.members[user])
			}
		}
		if holders == nil || len(users) < len(holders) {
			rarest, holders = code, users
		}
	}
	slices.SortFunc(holders, names.Compare)
	return fmt.Errorf("no split of the %d users puts every class in every part: %q is recorded for %s (%s); "+
		"add users, leave the class out of `relabel`, or try other shares or another seed",
		len(c.members), classNames[rarest], names.Count(len(holders), "user"), names.And(holders))
}
