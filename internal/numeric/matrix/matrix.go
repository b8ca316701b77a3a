// Package matrix multiplies matrices of 32-bit floats. The models and the nets spend most of their time here.
//
// An element of a product depends on its row and its column alone, so dividing the work changes no result. Processors
// with fused multiply-add give other last bits than those without.
package matrix

import (
	"slices"
	"sync"
)

// A Matrix is a view of numbers: element (i, j) is Data[i*RowStride+j*ColumnStride]. Rows may overlap.
type Matrix struct {
	Data                    []float32
	Rows, Columns           int
	RowStride, ColumnStride int
}

// New returns a row-major matrix of zeros.
func New(rows, columns int) Matrix { return Of(make([]float32, rows*columns), rows, columns) }

// Of wraps data as a row-major matrix, without copying it.
func Of(data []float32, rows, columns int) Matrix {
	return Matrix{data[:rows*columns], rows, columns, columns, 1}
}

// T gives the transpose, which shares the numbers.
func (m Matrix) T() Matrix { return Matrix{m.Data, m.Columns, m.Rows, m.ColumnStride, m.RowStride} }

// Row gives a row of a matrix whose ColumnStride is 1.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStride:][:m.Columns:m.Columns] }

// Slice returns the rows in [from, to), which share their data with m.
func (m Matrix) Slice(from, to int) Matrix {
	if m.Rows = to - from; to > from {
		m.Data = m.Data[from*m.RowStride:]
	}
	return m
}

// Pick returns a copy of the given rows.
func (m Matrix) Pick(rows []int) Matrix {
	picked := New(len(rows), m.Columns)
	for k, i := range rows {
		copy(picked.Row(k), m.Row(i))
	}
	return picked
}

// A product is computed in tiles of tileRows rows and up to maxTileWidth columns, summing up to maxTerms terms in a pass.
const tileRows, maxTileWidth, maxTerms = 6, 64, 384

// A Packed is a right-hand factor, laid out for the kernel. Packing it once serves many products.
type Packed struct {
	data          []float32 // panels of whole columns; in a panel, row after row
	rows, columns int
}

// Pack copies b into the kernel's layout, reusing p's memory if it is large enough.
func (p *Packed) Pack(b Matrix) *Packed {
	return p.packTransformed(b, func(panel Matrix) Matrix { return panel })
}

// packTransformed is Pack, but passes each panel of b through transform first.
func (p *Packed) packTransformed(b Matrix, transform func(panel Matrix) Matrix) *Packed {
	p.rows, p.columns, p.data = b.Rows, b.Columns, slices.Grow(p.data[:0], (b.Columns+15)&^15*b.Rows)
	for j := 0; j < b.Columns; {
		width, at := tileWidth(b.Columns-j), len(p.data)
		p.data = p.data[:at+width*b.Rows]
		used := min(width, b.Columns-j)
		if used < width {
			clear(p.data[at:])
		}
		packPanel(p.data[at:], width, transform(Matrix{b.Data[j*b.ColumnStride:], b.Rows, used, b.RowStride, b.ColumnStride}))
		j += width
	}
	return p
}

func packPanel(dst []float32, width int, b Matrix) {
	if b.ColumnStride == 1 {
		for k := range b.Rows {
			copy(dst[k*width:], b.Row(k))
		}
		return
	}
	const block = 32 // rows, so that those being written stay in the first-level cache
	for first := 0; first < b.Rows; first += block {
		for j := range b.Columns {
			from, to := first*b.RowStride+j*b.ColumnStride, first*width+j
			for range min(block, b.Rows-first) {
				dst[to] = b.Data[from]
				from, to = from+b.RowStride, to+width
			}
		}
	}
}

// A Mode says whether a product overwrites its destination or is added to it.
type Mode bool

// The modes.
const (
	Set Mode = false
	Add Mode = true
)

type scratch struct {
	b    Packed
	a    [tileRows * maxTerms]float32
	tile [tileRows * maxTileWidth]float32
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Mul sets c to a times b, or adds that to it. The ColumnStride of c must be 1, and no size may be 0.
func Mul(mode Mode, c, a, b Matrix) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	if b.ColumnStride != 1 || b.Columns%16 != 0 || b.RowStride > 4*maxTileWidth && a.Rows > 8*tileRows {
		s.mul(mode, c, a, s.b.Pack(b).panels)
		return
	}
	s.mul(mode, c, a, func(j, _ int) ([]float32, int) { return b.Data[j:], b.RowStride })
}

// MulPacked is Mul for a packed b.
func MulPacked(mode Mode, c, a Matrix, b *Packed) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.mul(mode, c, a, b.panels)
}

func (p *Packed) panels(j, width int) (data []float32, rowStride int) {
	return p.data[j*p.rows:], width
}

// mul computes the product tile by tile. The function panel returns the columns of b that start at column j.
func (s *scratch) mul(mode Mode, c, a Matrix, panel func(j, width int) (data []float32, rowStride int)) {
	const band = 40 * tileRows // rows of a that stay in the second-level cache
	for top := 0; top < c.Rows; top += band {
		for k := 0; k < a.Columns; k += maxTerms {
			t := tile{terms: min(maxTerms, a.Columns-k), aRow: a.RowStride, aColumn: a.ColumnStride, cRow: c.RowStride}
			t.add = mode == Add || k > 0
			for j := 0; j < c.Columns; j += t.width {
				t.width = tileWidth(c.Columns - j)
				b, step := panel(j, t.width)
				t.b, t.bRow = b[k*step:], step
				for i := top; i < min(top+band, c.Rows); i += tileRows {
					t.a, t.c = a.Data[i*a.RowStride+k*a.ColumnStride:], c.Data[i*c.RowStride+j:]
					if rows, columns := min(tileRows, c.Rows-i), min(t.width, c.Columns-j); rows < tileRows || columns < t.width {
						s.runEdgeTile(t, rows, columns)
					} else {
						t.run()
					}
				}
			}
		}
	}
}

// runEdgeTile computes a tile that would reach past the edge of c in scratch memory, and copies back the part that fits.
func (s *scratch) runEdgeTile(t tile, rows, columns int) {
	whole := t
	if whole.c, whole.cRow = s.tile[:], t.width; rows < tileRows {
		whole.a, whole.aRow, whole.aColumn = s.a[:], maxTerms, 1
		for i := range rows {
			for k := range t.terms {
				s.a[i*maxTerms+k] = t.a[i*t.aRow+k*t.aColumn]
			}
		}
	}
	for i := 0; i < rows && t.add; i++ {
		copy(s.tile[i*t.width:], t.c[i*t.cRow:][:columns])
	}
	whole.run()
	for i := range rows {
		copy(t.c[i*t.cRow:][:columns], s.tile[i*t.width:])
	}
}

// A tile is tileRows rows and width columns of a product. The ints after the slices are their strides.
type tile struct {
	a, b, c                   []float32
	aRow, aColumn, bRow, cRow int
	terms, width              int
	add                       bool
}

func (t *tile) runPlain() {
	for i := range tileRows {
		var sums [maxTileWidth]float32
		c := t.c[i*t.cRow:][:t.width]
		for k := range t.terms {
			a := t.a[i*t.aRow+k*t.aColumn]
			for j, b := range t.b[k*t.bRow:][:len(c)] {
				sums[j%maxTileWidth] += a * b
			}
		}
		for j := range c {
			if t.add {
				sums[j] += c[j]
			}
			c[j] = sums[j]
		}
	}
}
