package dsp

// Padding says how a signal of n samples is extended at each end before it is filtered. At most n-1 are added.
type Padding struct {
	Samples int
	Odd     bool // turn the signal about its end point, rather than mirror it there
}

// ZeroPhase runs the filter forward and backward, each time from its steady state, as SciPy's sosfiltfilt does.
func (f Filter) ZeroPhase(x Signal, pad Padding) Signal {
	return f.ZeroPhaseJoined([]Signal{x}, pad)[0]
}

// ZeroPhaseJoined filters pieces with the same channels as if they were one signal, and cuts them apart again.
func (f Filter) ZeroPhaseJoined(pieces []Signal, pad Padding) []Signal {
	out, n := make([]Signal, len(pieces)), 0
	for i, piece := range pieces {
		out[i] = NewSignal(len(piece), piece.Len())
		n += piece.Len()
	}
	if n == 0 {
		return out
	}
	w := borrow()
	defer w.release()
	pad.Samples = min(pad.Samples, n-1)
	padded := resize(&w.input, n+2*pad.Samples)
	for c := 0; c < len(pieces[0]); c += lanes {
		rest := padded[pad.Samples:]
		for _, piece := range pieces {
			pack(rest[:piece.Len()], piece.group(c))
			rest = rest[piece.Len():]
		}
		f.zeroPhase(padded, pad)
		rest = padded[pad.Samples:]
		for _, piece := range out {
			unpack(piece.group(c), rest[:piece.Len()])
			rest = rest[piece.Len():]
		}
	}
	return out
}

// zeroPhase fills the padding at both ends of x, then filters x in place.
func (f Filter) zeroPhase(x []quad, pad Padding) {
	first, last := pad.Samples, len(x)-1-pad.Samples
	for k := 1; k <= pad.Samples; k++ {
		before, after := x[first+k], x[last-k]
		if pad.Odd {
			before, after = x[first].times(2).minus(before), x[last].times(2).minus(after)
		}
		x[first-k], x[last+k] = before, after
	}
	f.run(f.settled(x[0]), x, 0, 1)
	f.run(f.settled(x[len(x)-1]), x, len(x)-1, -1)
}

// A state is the memory of a section in transposed direct form II.
type state struct{ z1, z2 quad }

// settled gives the state of each section after the input has been x for ever.
func (f Filter) settled(x quad) []state {
	states := make([]state, len(f))
	for i, s := range f {
		y := x.times((s.b0 + s.b1 + s.b2) / (1 + s.a1 + s.a2))
		states[i] = state{z1: y.minus(x.times(s.b0)), z2: x.times(s.b2).minus(y.times(s.a2))}
		x = y
	}
	return states
}

// runPlain filters all of x in place, from index first in steps of 1 or -1.
func (f Filter) runPlain(states []state, x []quad, first, step int) {
	for k, s := range f {
		z1, z2 := states[k].z1, states[k].z2
		for i := first; uint(i) < uint(len(x)); i += step {
			in := x[i]
			out := in.times(s.b0).plus(z1)
			z1 = in.times(s.b1).plus(z2).minus(out.times(s.a1))
			z2 = in.times(s.b2).minus(out.times(s.a2))
			x[i] = out
		}
	}
}
