package pipeline

import (
	"cmp"
	"fmt"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

// holders gives, for each class, those of an order who have a window of it.
func (c classCounts) holders(order []int) [][]int {
	holders := make([][]int, len(c.classes))
	for _, member := range order {
		for class, n := range c.counts[member] {
			if n > 0 {
				holders[class] = append(holders[class], member)
			}
		}
	}
	return holders
}

// cutByClass deals an order of recordings within each class, the rarest first. A recording with several classes goes with the
// first of them, and counts toward the shares of the others.
func (s split) cutByClass(c classCounts, order []int) [][]int {
	groups, partOf, classes := make([][]int, len(s.shares)), slices.Repeat([]int{-1}, len(order)), c.holders(order)
	slices.SortStableFunc(classes, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	for _, recordings := range classes {
		due, has := s.sizes(len(recordings)), make([]int, len(s.shares))
		for _, r := range recordings {
			if partOf[r] >= 0 {
				has[partOf[r]]++
			}
		}
		for _, r := range recordings {
			if partOf[r] < 0 {
				part := neediest(due, has)
				partOf[r], groups[part] = part, append(groups[part], r)
				has[part]++
			}
		}
	}
	return groups
}

// neediest gives a part that has nothing yet, or else the one that is furthest below its due.
func neediest(due, has []int) (part int) {
	for i := range due {
		if has[i] == 0 {
			return i
		} else if due[i]-has[i] > due[part]-has[part] {
			part = i
		}
	}
	return part
}

// dealRecordings gives the recordings of each part.
func (s split) dealRecordings(c classCounts, classNames []string) ([][]int, error) {
	const remedy = "record more, leave the class out of `relabel`, or put all in one part with --split 100/0/0"
	holders, rarest := c.holders(c.everyone()), 0
	for class := range holders {
		if len(holders[class]) < len(holders[rarest]) {
			rarest = class
		}
	}
	rarity := fmt.Sprintf("%q has windows in only %s", classNames[c.classes[rarest]], names.Count(len(holders[rarest]), "recording"))
	if len(holders[rarest]) < len(s.shares) {
		return nil, fmt.Errorf("%s, and each of the %d parts needs one; %s", rarity, len(s.shares), remedy)
	}
	if groups := s.deal(c); groups != nil {
		return groups, nil
	}
	return nil, fmt.Errorf("no split of the %d recordings puts every class in every part: %s; %s", len(c.members), rarity, remedy)
}

// sharedUsers warns of those who are in several parts.
func sharedUsers(parts []Part) note.Note {
	shared, partsOf := 0, map[string]int{}
	for _, part := range parts {
		for _, user := range part.Users {
			if partsOf[user]++; partsOf[user] == 2 {
				shared++
			}
		}
	}
	return note.Of(note.SharedUsers, shared)
}
