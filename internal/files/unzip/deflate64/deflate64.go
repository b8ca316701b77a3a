// Package deflate64 unpacks method 9 of zip files, which Windows uses for large ones. It is Deflate (RFC 1951) with a
// window of 64 KiB, two more distance codes, and 16 extra bits after the last length code.
package deflate64

import (
	"bufio"
	"errors"
	"io"
)

const (
	window      = 1 << 16
	endOfBlock  = 256
	lastLength  = 285
	lengthCodes = 288
	distCodes   = 32
)

var errDamaged = errors.New("the Deflate64 data is damaged")

type reader struct {
	bits
	out     []byte // the window, and then what is new
	given   int    // bytes of out that Read has handed on
	last    bool   // the block is the stream's last
	coded   bool   // within a block of codes
	stored  int    // bytes left of a stored block
	fixed   bool   // the codes below are the fixed ones
	lengths code   // of literals and lengths
	dists   code
}

// NewReader gives the unpacked bytes of a stream.
func NewReader(packed io.Reader) io.Reader { return &reader{bits: bits{in: bufio.NewReader(packed)}} }

func (r *reader) Read(p []byte) (int, error) {
	if r.given == len(r.out) {
		if r.given > window {
			r.out, r.given = r.out[:copy(r.out, r.out[r.given-window:])], window
		}
		for r.err == nil && len(r.out) < 2*window {
			r.step()
		}
		if r.given == len(r.out) {
			return 0, r.err
		}
	}
	n := copy(p, r.out[r.given:])
	r.given += n
	return n, nil
}

func (r *reader) step() {
	switch {
	case r.coded:
		r.unpackSymbol()
	case r.stored > 0:
		r.stored--
		r.put(r.take(8))
	case r.last:
		r.fail(io.EOF)
	default:
		r.startBlock()
	}
}

func (r *reader) put(literal int) {
	if r.err == nil {
		r.out = append(r.out, byte(literal))
	}
}

func (r *reader) startBlock() {
	const stored, fixed, dynamic = 0, 1, 2
	r.last = r.take(1) == 1
	switch r.take(2) {
	case stored:
		r.take(r.count % 8)
		if r.stored = r.take(16); r.stored != r.take(16)^0xFFFF {
			r.fail(errDamaged)
		}
	case fixed:
		if !r.fixed {
			r.setCodes(fixedSizes(), lengthCodes)
		}
		r.coded, r.fixed = true, true
	case dynamic:
		r.setCodes(r.readSizes())
		r.coded, r.fixed = true, false
	default:
		r.fail(errDamaged)
	}
}

func (r *reader) setCodes(sizes []uint8, firstDist int) {
	if r.err == nil && (!r.lengths.set(sizes[:firstDist]) || !r.dists.set(sizes[firstDist:])) {
		r.fail(errDamaged)
	}
}

func fixedSizes() (sizes []uint8) {
	for _, run := range []struct {
		end  int
		size uint8
	}{{144, 8}, {256, 9}, {280, 7}, {lengthCodes, 8}, {lengthCodes + distCodes, 5}} {
		for len(sizes) < run.end {
			sizes = append(sizes, run.size)
		}
	}
	return sizes
}

// readSizes reads how many bits each symbol of a block's two codes has.
func (r *reader) readSizes() (sizes []uint8, firstDist int) {
	firstDist = 257 + r.take(5)
	total := firstDist + 1 + r.take(5)
	order := []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var own [19]uint8
	for _, symbol := range order[:4+r.take(4)] {
		own[symbol] = uint8(r.take(3))
	}
	var sizeCode code
	if !sizeCode.set(own[:]) {
		r.fail(errDamaged)
	}
	for len(sizes) < total && r.err == nil {
		size, times := uint8(0), 1
		switch symbol := r.symbol(&sizeCode); {
		case symbol < 16:
			size = uint8(symbol)
		case symbol == 17:
			times = 3 + r.take(3)
		case symbol == 18:
			times = 11 + r.take(7)
		case len(sizes) > 0:
			size, times = sizes[len(sizes)-1], 3+r.take(2)
		default:
			r.fail(errDamaged)
		}
		for range times {
			sizes = append(sizes, size)
		}
	}
	if len(sizes) != total {
		r.fail(errDamaged)
	}
	return sizes, firstDist
}

func (r *reader) unpackSymbol() {
	switch symbol := r.symbol(&r.lengths); {
	case symbol < endOfBlock:
		r.put(symbol)
	case symbol == endOfBlock:
		r.coded = false
	case symbol < lastLength:
		r.repeat(3 + r.widen(symbol-endOfBlock-1, 4))
	case symbol == lastLength:
		r.repeat(3 + r.take(16))
	default:
		r.fail(errDamaged)
	}
}

// widen reads the extra bits of a length or a distance. Past the first two groups of symbols, each has one bit more.
func (r *reader) widen(symbol, group int) int {
	if symbol < 2*group {
		return symbol
	}
	extra := symbol/group - 1
	return (group+symbol%group)<<extra + r.take(extra)
}

// repeat reads a distance and copies from that far back. The copy may overlap what it makes.
func (r *reader) repeat(length int) {
	from := len(r.out) - 1 - r.widen(r.symbol(&r.dists), 2)
	if from < 0 {
		r.fail(errDamaged)
	}
	for length > 0 && r.err == nil {
		n := min(length, len(r.out)-from)
		r.out, length = append(r.out, r.out[from:from+n]...), length-n
	}
}
