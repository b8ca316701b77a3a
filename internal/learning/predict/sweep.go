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
	stillEnd // at rest at the start or the end of a file, which other files show to be non-wear
)

// A sweep shows which spans overlap, so that each moment counts once. It holds only those of the current moment.
type sweep struct {
	// emit takes the spans that cover a stretch, cut to that stretch. It may change them.
	emit func(all []span)

	at     int64
	active []span
	cut    []span // work space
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
		end := to
		for _, one := range s.active {
			end = min(end, one.end)
		}
		s.cut = append(s.cut[:0], s.active...)
		for i := range s.cut {
			s.cut[i].start, s.cut[i].end = s.at, end
		}
		s.emit(s.cut)
		s.at = end
	}
}

// winnerOf gives the span whose state has the highest rank. Of equal ranks, that of the earlier file wins.
func winnerOf(all []span, rank func(state int32) int) span {
	return slices.MaxFunc(all, func(a, b span) int {
		return cmp.Or(cmp.Compare(rank(a.state), rank(b.state)), cmp.Compare(b.file, a.file))
	})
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
