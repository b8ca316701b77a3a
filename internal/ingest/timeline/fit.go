package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/measure"
)

// An anchor is a row whose stamp lies near the time at which it was taken.
type anchor struct {
	index   int     // in its clock
	row     float64 // in its section, where rows with no stamp keep their place
	seconds float64
}

// A piece is the rows of a clock from one up to the next piece, among which no sample was lost.
type piece struct {
	first   int
	anchors []anchor
}

// delays gives how much later each anchor is than the one before it predicts, at the rate around it. It also gives the typical
// seconds of a row, and the standard deviation of an anchor's time.
func delays(anchors []anchor) (late []float64, period, noise float64) {
	const block = 32
	span := min(4, max((len(anchors)-1)/3, 1))
	var slopes, periods, sizes []float64
	for k := span; k < len(anchors); k++ {
		slopes = append(slopes, (anchors[k].seconds-anchors[k-span].seconds)/(anchors[k].row-anchors[k-span].row))
	}
	for from := 0; from < len(slopes); from += block {
		periods = append(periods, median(slopes[max(min(from, len(slopes)-block), 0):min(from+block, len(slopes))]))
	}
	late = make([]float64, len(anchors))
	for k := 1; k < len(anchors); k++ {
		late[k] = math.Inf(1)
		own := min(k/block, len(periods)-1)
		for _, p := range periods[max(own-1, 0):min(own+2, len(periods))] { // the rate may change here
			d := anchors[k].seconds - anchors[k-1].seconds - float64(p*(anchors[k].row-anchors[k-1].row))
			if math.Abs(d) < math.Abs(late[k]) {
				late[k] = d
			}
		}
		sizes = append(sizes, math.Abs(late[k]))
	}
	return late, measure.Median(periods), 1.05 * measure.Median(sizes)
}

// splitAtGaps starts a piece where the anchors fall behind for good. Those that later ones catch up on were only held up.
func splitAtGaps(anchors []anchor) []piece {
	const catchUp = 16 // anchors
	behind, period, noise := delays(anchors)
	for k := 1; k < len(behind); k++ {
		behind[k] += behind[k-1]
	}
	pieces, last, limit := []piece{{}}, -1, max(7*noise, 2.5*period)
	for k, a := range anchors {
		if behind[k]-slices.Min(behind[k:min(k+catchUp, len(behind))]) > limit {
			continue
		}
		if last >= 0 && behind[k]-behind[last] > limit {
			pieces = append(pieces, piece{first: anchors[last].index + 1})
		}
		p := &pieces[len(pieces)-1]
		p.anchors, last = append(p.anchors, a), k
	}
	return pieces
}

// evenTimes gives the seconds of each of a clock's rows, from straight lines through the anchors of its piece. They go on from
// the time of the row before, if that is near.
func evenTimes(c clock, pieces []piece, before float64) []float64 {
	var anchors []anchor
	for _, p := range pieces {
		anchors = append(anchors, p.anchors...)
	}
	if len(anchors) < 2 {
		anchors = []anchor{c.anchor(0), c.anchor(len(c.stamps) - 1)}
	}
	_, period, noise := delays(anchors)
	period = max(period, 1e-6)
	times, tolerance := make([]float64, len(c.stamps)), max(1.5*noise, 0.75*period)
	for k, p := range pieces {
		end := len(times)
		if k+1 < len(pieces) {
			end = pieces[k+1].first
		}
		if p.anchors == nil {
			p.anchors = []anchor{c.anchor(p.first)}
		}
		corners := cornersOf(p.anchors, period, tolerance)
		if start := (anchor{row: float64(c.rows[0]), seconds: before + period}); k == 0 && start.row < corners[1].row &&
			math.Abs(along(corners[0], corners[1], start.row)-start.seconds) < 4*tolerance {
			corners[0] = start
		}
		for i := p.first; i < end; i++ {
			for len(corners) > 2 && corners[1].row < float64(c.rows[i]) {
				corners = corners[1:]
			}
			if times[i] = along(corners[0], corners[1], float64(c.rows[i])); i > 0 {
				times[i] = max(times[i], times[i-1]+period/4)
			}
		}
	}
	return times
}

// along gives the time of a row on the line through two anchors.
func along(a, b anchor, row float64) float64 {
	return a.seconds + float64((b.seconds-a.seconds)/(b.row-a.row)*(row-a.row))
}

// cornersOf gives the ends of the fewest joined lines that follow some anchors within a tolerance. A few anchors tell no rate.
func cornersOf(anchors []anchor, period, tolerance float64) []anchor {
	if len(anchors) >= 4 {
		return fitLines(anchors, tolerance)
	}
	first := slices.MinFunc(anchors, func(a, b anchor) int {
		return cmp.Compare(a.seconds-float64(a.row*period), b.seconds-float64(b.row*period))
	})
	return []anchor{first, {row: first.row + 1e6, seconds: first.seconds + float64(1e6*period)}}
}

func fitLines(anchors []anchor, tolerance float64) []anchor {
	from, to := leastSquares(anchors)
	width, sum, fits := min(max(len(anchors)/4, 1), 8), 0.0, true
	miss := func(a anchor) float64 { return a.seconds - along(from, to, a.row) }
	for k := 0; k < len(anchors) && fits; k++ {
		if sum += miss(anchors[k]); k >= width {
			sum -= miss(anchors[k-width])
		}
		fits = math.Abs(sum) <= tolerance*float64(width)
	}
	if fits || len(anchors) == 2 {
		return []anchor{from, to}
	}
	at, _ := furthestFromChord(anchors)
	at = min(max(at, len(anchors)/16, 1), len(anchors)-2-len(anchors)/16) // which bounds the depth
	left, right := fitLines(anchors[:at+1], tolerance), fitLines(anchors[at:], tolerance)
	right[0].seconds = (left[len(left)-1].seconds + right[0].seconds) / 2
	return append(left[:len(left)-1], right...)
}

// leastSquares gives the first and the last anchor, moved onto the line that fits all best.
func leastSquares(anchors []anchor) (from, to anchor) {
	from, to = anchors[0], anchors[len(anchors)-1]
	var meanRow, meanMiss, squares, products float64
	for _, a := range anchors {
		meanRow, meanMiss = meanRow+a.row, meanMiss+a.seconds-along(from, to, a.row)
	}
	meanRow, meanMiss = meanRow/float64(len(anchors)), meanMiss/float64(len(anchors))
	for _, a := range anchors {
		squares += float64((a.row - meanRow) * (a.row - meanRow))
		products += float64((a.row - meanRow) * (a.seconds - along(from, to, a.row)))
	}
	from.seconds += meanMiss + float64(products/squares*(from.row-meanRow))
	to.seconds += meanMiss + float64(products/squares*(to.row-meanRow))
	return from, to
}

// furthestFromChord finds the anchor whose time lies furthest from the line through the first and the last.
func furthestFromChord(anchors []anchor) (at int, seconds float64) {
	for k, a := range anchors {
		if d := math.Abs(a.seconds - along(anchors[0], anchors[len(anchors)-1], a.row)); d > seconds {
			at, seconds = k, d
		}
	}
	return at, seconds
}
