package wear

import (
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A correction turns a value v, in g, into offset + gain × v.
type correction struct{ offsets, gains [3]float64 }

func noCorrection() correction { return correction{gains: [3]float64{1, 1, 1}} }

func (c correction) of(v [3]float64) [3]float64 {
	for k := range v {
		v[k] = c.offsets[k] + float64(c.gains[k]*v[k])
	}
	return v
}

func length(v [3]float64) float64 {
	return math.Sqrt(float64(v[0]*v[0]) + float64(v[1]*v[1]) + float64(v[2]*v[2]))
}

// meanError gives the mean distance of the corrected poses from 1 g.
func (c correction) meanError(poses [][3]float64) (sum float64) {
	for _, pose := range poses {
		sum += math.Abs(length(c.of(pose)) - 1)
	}
	return sum / float64(len(poses))
}

// A line gathers a weighted least-squares fit of y = p + q × x.
type line struct{ w, x, y, xx, xy float64 }

func (l *line) add(w, x, y float64) {
	wx := float64(w * x)
	l.w, l.x, l.y, l.xx, l.xy = l.w+w, l.x+wx, l.y+float64(w*y), l.xx+float64(wx*x), l.xy+float64(wx*y)
}

func (l *line) solve() (p, q float64) {
	q = (float64(l.w*l.xy) - float64(l.x*l.y)) / (float64(l.w*l.xx) - float64(l.x*l.x))
	return (l.y - float64(q*l.x)) / l.w, q
}

// nearest gives the point of the unit sphere that is nearest to v.
func nearest(v [3]float64) [3]float64 {
	r := max(length(v), 1e-9)
	return [3]float64{v[0] / r, v[1] / r, v[2] / r}
}

// fit moves the poses onto the unit sphere, as in van Hees et al. 2014, doi:10.1152/japplphysiol.00421.2014.
func fit(poses [][3]float64) correction {
	const mostRounds, tolerance, leastDistance = 1000, 1e-10, 0.01
	c, weights, before := noCorrection(), slices.Repeat([]float64{1}, len(poses)), math.Inf(1)
	for range mostRounds {
		var lines [3]line
		for i, pose := range poses {
			v := c.of(pose)
			for k, target := range nearest(v) {
				lines[k].add(weights[i], v[k], target)
			}
		}
		old := c
		for k := range lines {
			p, q := lines[k].solve()
			c.offsets[k], c.gains[k] = p+float64(q*c.offsets[k]), q*c.gains[k]
		}
		var squares float64
		for i, pose := range poses {
			v, target := c.of(pose), nearest(old.of(pose))
			distance := length([3]float64{v[0] - target[0], v[1] - target[1], v[2] - target[2]})
			squares += float64(weights[i] * distance * distance)
			weights[i] = 1 / max(distance, leastDistance)
		}
		residual := squares / float64(len(poses)) / lines[0].w
		if math.Abs(residual-before) < tolerance {
			break
		}
		before = residual
	}
	return c
}

// The reasons for which an accelerometer stays as it is.
const (
	noGravity     = "the accelerometer lacks gravity"
	onePose       = "the device lay in one pose whenever it was still"
	fewWindows    = "there are under 50 still windows of 10 s"
	fewPoses      = "the device did not lie still with each axis both up and down"
	errorNotLess  = "the error did not fall"
	errorTooLarge = "the error did not fall below 0.01 g"
)

// lackOf tells why some poses cannot support a calibration, or gives "" if they can.
func lackOf(poses [][3]float64) string {
	const fewest, reach = 50, 0.3 // UK Biobank's; the second is in g
	if len(poses) == 0 {
		return fewWindows
	}
	var widest float64
	covered := true
	for k := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, pose := range poses {
			low, high = min(low, pose[k]), max(high, pose[k])
		}
		widest, covered = max(widest, high-low), covered && low < -reach && high > reach
	}
	switch {
	case widest < reach && len(poses) > 1:
		return onePose
	case len(poses) < fewest:
		return fewWindows
	case !covered:
		return fewPoses
	}
	return ""
}

// Calibrate fits the accelerometer's still windows, or tells why it cannot.
func (s *Scanner) Calibrate() (_ note.Calibration, refusal string) {
	const mostError = 0.01 // g
	s = s.ended()
	if !s.gravity {
		return note.Calibration{}, noGravity
	}
	if lack := lackOf(s.poses); lack != "" {
		return note.Calibration{}, lack
	}
	c := fit(s.poses)
	before, after := noCorrection().meanError(s.poses), c.meanError(s.poses)
	if !(after < before) {
		refusal = errorNotLess
	} else if after >= mostError {
		refusal = errorTooLarge
	}
	return note.Calibration{
		Offsets: c.offsets, Gains: c.gains, StillWindows: len(s.poses), ErrorBefore: before, ErrorAfter: after,
	}, refusal
}

// Corrector gives the function that corrects three columns of a chunk. Rows of zeros stay so, as they were not measured.
func (s *Scanner) Corrector(c note.Calibration, column int) func(stream.Chunk) stream.Chunk {
	oneG := s.oneG
	return func(chunk stream.Chunk) stream.Chunk {
		x := chunk.Values[column:]
		chunk.Values = slices.Clone(chunk.Values)
		for k := range 3 {
			out, offset, gain := make([]float64, len(x[k])), float64(c.Offsets[k]*oneG), c.Gains[k]
			for i, v := range x[k] {
				if v != 0 || x[0][i] != 0 || x[1][i] != 0 || x[2][i] != 0 {
					out[i] = offset + float64(gain*v)
				}
			}
			chunk.Values[column+k] = out
		}
		return chunk
	}
}
