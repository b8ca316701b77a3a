package matrix

import "golang.org/x/sys/cpu"

// tileWidth gives the width of the next tile when so many columns are left.
func tileWidth(left int) int {
	switch {
	case !cpu.X86.HasAVX512F || left < 32:
		return 16
	case left < 64:
		return 32
	}
	return 64
}

func (t *tile) run() {
	_, _, _ = t.a[(tileRows-1)*t.aRow+(t.terms-1)*t.aColumn], t.b[(t.terms-1)*t.bRow+t.width-1], t.c[(tileRows-1)*t.cRow+t.width-1]
	switch {
	case t.width == 64:
		tile64AVX512(t)
	case t.width == 32:
		tile32AVX512(t)
	case cpu.X86.HasAVX2 && cpu.X86.HasFMA:
		tile16AVX2(t)
	default:
		t.runPlain()
	}
}

//go:noescape
func tile16AVX2(t *tile)

//go:noescape
func tile32AVX512(t *tile)

//go:noescape
func tile64AVX512(t *tile)
