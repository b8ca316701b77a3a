// Package nn trains small neural networks in 32-bit floats. It holds what the program's nets need, and no more.
//
// No result depends on the number of workers: they divide the windows of a batch or the elements of a product, and sums
// over a batch are made in the order of its windows.
package nn

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A Shape describes one window's values between two layers: an image of Rows by Steps positions, each with Maps feature
// maps. Maps vary fastest in memory, then steps. A window enters with a row for each channel, and one map.
type Shape struct {
	Rows, Steps, Maps int
	needsGradient     bool // the values depend on a parameter
}

func (s Shape) size() int      { return s.Rows * s.Steps * s.Maps }
func (s Shape) positions() int { return s.Rows * s.Steps }

// A Layer is a declaration, such as Dense(64). Called with the shape of its input, it allocates its Stage.
type Layer func(b *builder, in Shape) Stage

// A Stage is a layer with its parameters and its memory.
type Stage struct {
	out Shape
	// forward leaves x as it is. Its result is valid until the next call.
	forward func(p *pass, x []float32) []float32
	// backward sets the gradients of the parameters, and returns the input's gradient if that is needed. It may overwrite
	// dy.
	backward func(p *pass, dy []float32) []float32
}

// A parameter is a slice of weights with their gradient.
type parameter struct{ values, gradient []float32 }

// A builder collects the parameters of a net while its stages are made, and the first error.
type builder struct {
	random     *rand.Rand
	parameters []parameter
	state      [][]float32 // the parameters' values and the statistics, such as BatchNorm's running means, in the layers' order
	size       int         // the number of values in state
	loading    bool        // the state is cut from given, and has no gradients
	given      []float32
	xavier     bool // dense weights start by Glorot's rule
	err        error
}

// values adds n values to the state. Unless they are given, draw sets each. Past the end of the given ones it only counts.
func (b *builder) values(n int, draw func() float32) (values []float32) {
	if b.size += n; !b.loading {
		values = make([]float32, n)
		for i := range values {
			values[i] = draw()
		}
	} else if b.size <= len(b.given) {
		values = b.given[b.size-n : b.size]
	}
	b.state = append(b.state, values)
	return values
}

func constant(value float32) func() float32 { return func() float32 { return value } }

// parameter adds n weights, drawn uniformly between -bound and bound.
func (b *builder) parameter(n int, bound float64) parameter {
	p := parameter{values: b.values(n, func() float32 { return float32(bound * (2*b.random.Float64() - 1)) })}
	if !b.loading {
		p.gradient = make([]float32, n)
	}
	b.parameters = append(b.parameters, p)
	return p
}

// outputSize returns how many times a kernel fits along an axis. If it does not fit at all, it records an error.
func (b *builder) outputSize(positions, kernel, stride int, what string) int {
	if positions < kernel && b.err == nil {
		b.err = fmt.Errorf("a layer needs %d %s and gets %d", kernel, what, positions)
	}
	return max(positions-kernel, 0)/stride + 1
}

// A pass holds what the stages need to know while one batch goes through the net.
type pass struct {
	*work.Crew
	batch      int
	training   bool
	noDropout  bool // nothing is dropped, even in training
	dropoutKey random.Key
}

// each calls task with each window of the batch.
func (p *pass) each(task func(i int)) {
	p.Split(p.batch, func(from, to int) {
		for i := from; i < to; i++ {
			task(i)
		}
	})
}

// window gives the values of window i among those of the batch.
func (p *pass) window(x []float32, i int) []float32 {
	n := len(x) / p.batch
	return x[i*n : (i+1)*n]
}

// sum sets dst to a sum over the batch. Task adds window i's term to a zeroed part, and the parts are added in order.
func (p *pass) sum(dst []float32, scratch *buffer, task func(i int, part []float32)) {
	parts := scratch.sized(p.batch * len(dst))
	p.each(func(i int) {
		clear(p.window(parts, i))
		task(i, p.window(parts, i))
	})
	clear(dst)
	addRows(dst, parts)
}

// addRows treats x as rows of len(dst) values, and adds each to dst.
func addRows(dst, x []float32) {
	for ; len(x) > 0; x = x[len(dst):] {
		vector.Add(dst, dst, x)
	}
}

// matMul is matrix.Mul, divided among the crew.
func (p *pass) matMul(mode matrix.Mode, c, a, b matrix.Matrix) {
	const rows, columns = 6, 64 // of a tile
	if c.Columns > max(c.Rows, columns) {
		p.Split((c.Columns+columns-1)/columns, func(from, to int) {
			from, to = from*columns, min(to*columns, c.Columns)
			matrix.Mul(mode, c.T().Slice(from, to).T(), a, b.T().Slice(from, to).T())
		})
		return
	}
	p.Split((c.Rows+rows-1)/rows, func(from, to int) {
		from, to = from*rows, min(to*rows, c.Rows)
		matrix.Mul(mode, c.Slice(from, to), a.Slice(from, to), b)
	})
}

// A buffer is memory that is reused from batch to batch.
type buffer []float32

// sized returns the buffer with length n. It is zeroed only when its length changes.
func (b *buffer) sized(n int) []float32 {
	if len(*b) != n {
		*b = slices.Grow((*b)[:0], n)[:n]
		clear(*b)
	}
	return *b
}

// A Net gives windows a score for each class. It is not safe for concurrent use.
type Net struct {
	builder
	Stage
	// Smoothing is the share of each training target that is spread evenly over all classes. The loss that Gradients
	// returns is without it.
	Smoothing  float32
	dropoutKey random.Key
	noDropout  bool // set by the tests that compare gradients with PyTorch's
}

// New makes a net for windows of some channels and steps. Its last layer, which gives the scores, is added here.
func New(layers Layer, channels, steps, classes int, seed random.Key) (*Net, error) {
	n := &Net{builder: builder{random: seed.Text("weights").Stream()}, dropoutKey: seed.Text("dropout")}
	n.build(layers, channels, steps, classes)
	return n, n.err
}

// Load makes a net that can score but not train, from what Weights gave. It only reads the weights, so nets can share them.
func Load(layers Layer, channels, steps, classes int, weights []float32) (*Net, error) {
	n := &Net{builder: builder{random: random.Key(0).Stream(), loading: true, given: weights}}
	if n.build(layers, channels, steps, classes); n.err == nil && n.size != len(weights) {
		return nil, fmt.Errorf("the net needs %d weights and gets %d", n.size, len(weights))
	}
	return n, n.err
}

func (n *Net) build(layers Layer, channels, steps, classes int) {
	n.Stage = Sequence(layers, Flatten, Dense(classes))(&n.builder, Shape{Rows: channels, Steps: steps, Maps: 1})
}

// Probabilities fills dst with the class probabilities of each row of x, and returns the summed loss for the classes y.
func (n *Net) Probabilities(crew *work.Crew, dst, x matrix.Matrix, y []int) (loss float64) {
	copy(dst.Data, n.forward(&pass{Crew: crew, batch: x.Rows}, x.Data[:x.Rows*x.Columns]))
	return softmaxLoss(dst, y)
}

// Gradients sets each parameter's gradient of the batch's mean loss, and returns the summed loss.
func (n *Net) Gradients(crew *work.Crew, x matrix.Matrix, y []int) (loss float64) {
	n.dropoutKey = n.dropoutKey.Int(1)
	p := &pass{crew, x.Rows, true, n.noDropout, n.dropoutKey}
	scores := matrix.Of(n.forward(p, x.Data[:x.Rows*x.Columns]), x.Rows, n.out.Maps)
	loss = softmaxLoss(scores, y)
	for i, class := range y {
		scores.Row(i)[class] -= 1 - n.Smoothing
	}
	vector.Scale(scores.Data, scores.Data, 1, -n.Smoothing/float32(scores.Columns))
	for i, residual := range scores.Data {
		if scores.Data[i] = residual / float32(x.Rows); max(residual, -residual) < 1e-12 { // avoids slow subnormals
			scores.Data[i] = 0
		}
	}
	n.backward(p, scores.Data)
	return loss
}

// softmaxLoss turns scores into probabilities, and gives the sum of the cross-entropies.
func softmaxLoss(scores matrix.Matrix, y []int) (loss float64) {
	for i := range scores.Rows {
		row := scores.Row(i)
		loss += float64(vector.Max(row)-row[y[i]]) + 0*float64(vector.Sum(row)) // NaN unless all scores are finite
		vector.Softmax(row)
		loss -= math.Log(float64(vector.Max(row)))
	}
	return loss
}

// Weights returns a copy of the net's parameters and statistics. Model files hold them, so their order must not change.
func (n *Net) Weights() []float32 { return slices.Concat(n.state...) }

// Save takes a snapshot of the net's weights and statistics, and returns a function that restores it.
func (n *Net) Save() (restore func()) {
	saved := n.Weights()
	return func() {
		rest := saved
		for _, values := range n.state {
			rest = rest[copy(values, rest):]
		}
	}
}
