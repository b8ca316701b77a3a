package predict

import (
	"cmp"
	"math"
	"slices"
)

// A span is a time in which a file says that a person was in some state.
type span struct {
	start, end int64 // nanoseconds
	state      int32 // an index of the model's classes, or one of the states below
	day, file  int32 // as Minutes numbers them
}

// The states besides the model's classes.
const (
	noData = -1 - iota
	notWorn
	repeated // another file holds the same samples
)

// A sweep decides between spans that overlap, so that each moment counts once. It holds only those of the current moment.
type sweep struct {
	// rank says which state wins. Of equal ranks, the earlier file does.
	rank func(state int32) int
	// emit takes the winner of each stretch, cut to that stretch, and all spans that cover it.
	emit func(winner span, all []span)

	at     int64
	active []span
}

// add takes the spans in the order of their starts.
func (s *sweep) add(next span) {
	s.advance(next.start)
	s.at, s.active = next.start, append(s.active, next)
}

// end emits what is left. The sweep can then start again.
func (s *sweep) end() { s.advance(math.MaxInt64) }

func (s *sweep) advance(to int64) {
	for {
		s.active = slices.DeleteFunc(s.active, func(one span) bool { return one.end <= s.at })
		if len(s.active) == 0 || s.at >= to {
			return
		}
		winner := slices.MaxFunc(s.active, func(a, b span) int {
			return cmp.Or(cmp.Compare(s.rank(a.state), s.rank(b.state)), cmp.Compare(b.file, a.file))
		})
		winner.start, winner.end = s.at, to
		for _, one := range s.active {
			winner.end = min(winner.end, one.end)
		}
		s.emit(winner, s.active)
		s.at = winner.end
	}
}

// rankInTrial lets what is known of a trial's rows overrule the model.
func rankInTrial(state int32) int {
	switch state {
	case repeated:
		return 3
	case notWorn:
		return 2
	case noData:
		return 0
	}
	return 1
}

// rankAmongFiles lets the file win that tells most: one device may be worn while another is not.
func rankAmongFiles(state int32) int {
	switch state {
	case notWorn:
		return 1
	case noData:
		return 0
	}
	return 2
}
