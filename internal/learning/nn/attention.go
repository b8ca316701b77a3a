package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// ClassToken puts a learned token in front of a series, and adds a learned value for each position.
func ClassToken(b *builder, in Shape) Stage {
	out := Shape{1, in.positions() + 1, in.Maps, true}
	token := b.parameter(in.Maps, math.Sqrt(6/float64(in.Maps+1)))
	positions := b.parameter(out.size(), math.Sqrt(6/float64(out.size()+in.Maps)))
	s := perWindow(in, out, func(y, x []float32) {
		copy(y[copy(y, token.values):], x)
		vector.Add(y, y, positions.values)
	}, func(dx, dy, _, _ []float32) { copy(dx, dy[in.Maps:]) })
	return Stage{out, s.forward, func(p *pass, dy []float32) []float32 {
		clear(positions.gradient)
		addRows(positions.gradient, dy)
		copy(token.gradient, positions.gradient)
		return s.backward(p, dy)
	}}
}

// Attention is multi-head self-attention, with dropout on the attention weights.
func Attention(heads int, dropout float32) Layer {
	return func(b *builder, in Shape) Stage {
		return Sequence(dense(3*in.Maps, 0), func(b *builder, in Shape) Stage {
			a := &attention{heads: heads, tokens: in.positions(), width: in.Maps / 3 / heads, dropoutMask: b.newDropoutMask(dropout)}
			a.stride = (a.tokens + 15) &^ 15
			return Stage{Shape{1, a.tokens, in.Maps / 3, true}, a.forward, a.backward}
		}, dense(in.Maps, 0))(b, in)
	}
}

// An attention takes the queries, keys and values of each token side by side. A head has few columns, so its products are
// computed transposed, with the token axis filling the SIMD registers. Its weights have a column for each query.
type attention struct {
	heads, tokens, width int
	stride               int // the tokens, rounded up to whole vectors
	dropoutMask
	x              []float32
	weights, y, dx buffer
}

// The parts of the input.
const (
	queries = iota
	keys
	values
)

// part returns a view of one head's columns in one part of a window's values, which have the given number of parts.
func (a *attention) part(x []float32, parts, part, head int) matrix.Matrix {
	return matrix.Matrix{
		Data: x[(part*a.heads+head)*a.width:], Rows: a.tokens, Columns: a.width, RowStride: parts * a.heads * a.width, ColumnStride: 1,
	}
}

func (a *attention) square(data []float32) matrix.Matrix { return matrix.Of(data, a.tokens, a.stride) }

// transposeInto writes factor times the transpose of part into dst. The padding columns of dst stay zero.
func transposeInto(dst, part matrix.Matrix, factor float32) matrix.Matrix {
	for token := range part.Rows {
		for j, v := range part.Row(token) {
			dst.Data[j*dst.RowStride+token] = factor * v
		}
	}
	return dst
}

// transposeBack is the reverse of transposeInto.
func transposeBack(part, from matrix.Matrix, factor float32) {
	for token := range part.Rows {
		row := part.Row(token)
		for j := range row {
			row[j] = factor * from.Data[j*from.RowStride+token]
		}
	}
}

// A headScratch is the scratch memory of one worker.
type headScratch struct {
	transposed, result matrix.Matrix // a head's width by the stride
	dropped, gradients matrix.Matrix // square
	perQuery           []float32
}

// eachHead calls task with each head of each window, and with its weights.
func (a *attention) eachHead(p *pass, task func(d headScratch, i, head int, weights matrix.Matrix)) {
	n := a.tokens * a.stride
	all := a.weights.sized(p.batch * a.heads * n)
	p.Split(p.batch*a.heads, func(from, to int) {
		d := headScratch{
			matrix.New(a.width, a.stride), matrix.New(a.width, a.stride), matrix.New(a.tokens, a.stride), matrix.New(a.tokens, a.stride),
			make([]float32, a.stride),
		}
		for k := from; k < to; k++ {
			task(d, k/a.heads, k%a.heads, a.square(all[k*n:]))
		}
	})
}

// withDropout applies dropout to a head's weights or to their gradient. It returns dst, or the input if dropout is off.
func (a *attention) withDropout(p *pass, i, head int, dst, weights matrix.Matrix) matrix.Matrix {
	if !a.active(p) {
		return weights
	}
	a.apply(p, i*a.heads+head, dst.Data, weights.Data)
	return dst
}

func (a *attention) scale() float32 { return float32(1 / math.Sqrt(float64(a.width))) }

func (a *attention) forward(p *pass, x []float32) []float32 {
	y := a.y.sized(len(x) / 3)
	a.x = x
	a.eachHead(p, func(d headScratch, i, head int, weights matrix.Matrix) {
		part := func(k int) matrix.Matrix { return a.part(p.window(x, i), 3, k, head) }
		matrix.Mul(matrix.Set, weights, part(keys), transposeInto(d.transposed, part(queries), a.scale()))
		softmaxColumns(weights, d.gradients.Data, d.perQuery)
		matrix.Mul(matrix.Set, d.result, part(values).T(), a.withDropout(p, i, head, d.dropped, weights))
		transposeBack(a.part(p.window(y, i), 1, 0, head), d.result, 1)
	})
	return y
}

// softmaxColumns applies softmax to each column of m. It uses scratch, as large as m, and row as working memory.
func softmaxColumns(m matrix.Matrix, scratch, row []float32) {
	copy(row, m.Row(0))
	for k := 1; k < m.Rows; k++ {
		vector.Maximum(row, m.Row(k))
	}
	fill(scratch, row)
	vector.Combine(m.Data, m.Data, scratch, 1, -1, 0)
	vector.Exp(m.Data, 1, 0)
	vector.Scale(m.Data, m.Data, 1, 1e-15) // the offset keeps later products from being slow subnormals
	clear(row)
	addRows(row, m.Data)
	for j, sum := range row {
		row[j] = 1 / sum
	}
	fill(scratch, row)
	vector.Mul(m.Data, m.Data, scratch)
}

func (a *attention) backward(p *pass, dy []float32) []float32 {
	dx := a.dx.sized(len(a.x))
	a.eachHead(p, func(d headScratch, i, head int, weights matrix.Matrix) {
		part := func(x []float32, k int) matrix.Matrix { return a.part(p.window(x, i), 3, k, head) }
		dOut := a.part(p.window(dy, i), 1, 0, head)
		unpadded := func(m matrix.Matrix) matrix.Matrix { return m.T().Slice(0, a.tokens).T() }
		matrix.Mul(matrix.Set, part(dx, values), unpadded(a.withDropout(p, i, head, d.dropped, weights)), dOut)
		matrix.Mul(matrix.Set, d.gradients, part(a.x, values), transposeInto(d.transposed, dOut, 1))
		scores := a.withDropout(p, i, head, d.gradients, d.gradients)
		clear(d.perQuery)
		addProducts(d.perQuery, scores.Data, weights.Data)
		fill(d.dropped.Data, d.perQuery)
		vector.Combine(scores.Data, scores.Data, d.dropped.Data, a.scale(), -a.scale(), 0)
		vector.Mul(scores.Data, scores.Data, weights.Data)
		matrix.Mul(matrix.Set, part(dx, keys), unpadded(scores), part(a.x, queries))
		matrix.Mul(matrix.Set, d.result, part(a.x, keys).T(), scores)
		transposeBack(part(dx, queries), d.result, 1)
	})
	return dx
}
