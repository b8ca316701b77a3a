// Package matrix multiplies matrices of 32-bit floats. One product carries the work of the learners and the nets.
//
// An element of a product depends on its row and its column alone, so dividing the work changes no result. Processors
// with fused multiply-add give other last bits than those without.
package matrix

import (
	"slices"
	"sync"
)

// A Matrix is a view of numbers: element (i, j) is Data[i*RowStep+j*ColumnStep]. Rows may overlap.
type Matrix struct {
	Data                    []float32
	Rows, Columns           int
	RowStride, ColumnStride int
}

// New makes a matrix of zeros, row after row.
func New(rows, columns int) Matrix { return Of(make([]float32, rows*columns), rows, columns) }

// Of sees some numbers as a matrix, row after row.
func Of(data []float32, rows, columns int) Matrix {
	return Matrix{data[:rows*columns], rows, columns, columns, 1}
}

// T gives the transpose, which shares the numbers.
func (m Matrix) T() Matrix { return Matrix{m.Data, m.Columns, m.Rows, m.ColumnStride, m.RowStride} }

// Row gives a row of a matrix whose ColumnStep is 1.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStride:][:m.Columns:m.Columns] }

// Slice gives the rows from from up to to.
func (m Matrix) Slice(from, to int) Matrix {
	if m.Rows = to - from; to > from {
		m.Data = m.Data[from*m.RowStride:]
	}
	return m
}

// Pick copies some rows.
func (m Matrix) Pick(rows []int) Matrix {
	picked := New(len(rows), m.Columns)
	for k, i := range rows {
		copy(picked.Row(k), m.Row(i))
	}
	return picked
}

// A product is made in tiles of tileRows rows and up to widest columns, from up to depth terms at a time.
const tileRows, maxTileWidth, maxTerms = 6, 64, 384

// A Packed is a right-hand factor, laid out for the kernel. Packing it once serves many products.
type Packed struct {
	data          []float32 // panels of whole columns; in a panel, row after row
	rows, columns int
}

// Pack lays b out, in the memory that p has if it is enough.
func (p *Packed) Pack(b Matrix) *Packed {
	return p.packTransformed(b, func(panel Matrix) Matrix { return panel })
}

// packTransformed lays out what a function makes of each panel of b in turn.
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

// A Mode says what a product does with the numbers that are already in its place.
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

// Mul sets c to a times b, or adds that to it. The ColumnStep of c must be 1, and no size may be 0.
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

func (p *Packed) panels(j, width int) (data []float32, rowStep int) { return p.data[j*p.rows:], width }

// mul gets the columns of b from j on from panel.
func (s *scratch) mul(mode Mode, c, a Matrix, panel func(j, width int) (data []float32, rowStep int)) {
	const band = 40 * tileRows // rows of a that stay in the second-level cache
	for top := 0; top < c.Rows; top += band {
		for k := 0; k < a.Columns; k += maxTerms {
			t := tile{terms: min(maxTerms, a.Columns-k), aRow: a.RowStride, aColumn: a.ColumnStride, cRow: c.RowStride, add: bool(mode) || k > 0}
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

// runEdgeTile makes a tile that reaches past c, in scratch memory.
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

// A tile is tileRows rows and width columns of a product. The ints after the slices are their steps.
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
