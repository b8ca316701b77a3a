package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// BiLSTM is a bidirectional LSTM. It concatenates the outputs of the two directions.
func BiLSTM(units int) Layer { return Branches(lstm(units, 1), lstm(units, -1)) }

// An lstmLayer is the recurrent part of an LSTM. Its input is already projected to the four gates: input, forget, candidate
// and output, side by side.
type lstmLayer struct {
	units, steps, direction int
	weights                 parameter
	// Each buffer holds all steps. At each step, previous has the output of the step before.
	gates, cells, tanhCells, outputs, previous buffer
}

func lstm(units, direction int) Layer {
	return Sequence(Dense(4*units), func(b *builder, in Shape) Stage {
		m := &lstmLayer{units: units, steps: in.positions(), direction: direction}
		m.weights = b.parameter(4*units*units, 1/math.Sqrt(float64(units)))
		return Stage{Shape{1, m.steps, units, true}, m.forward, m.backward}
	})
}

// at returns a view of the windows in [from, to) at the kth step, counted in the layer's direction.
func (m *lstmLayer) at(x []float32, width, k, from, to int) matrix.Matrix {
	if m.direction < 0 {
		k = m.steps - 1 - k
	}
	return matrix.Matrix{Data: x[k*width:], Columns: width, RowStride: m.steps * width, ColumnStride: 1}.Slice(from, to)
}

func tanh(x []float32) {
	sigmoid(x, 2)
	vector.Scale(x, x, 2, -1)
}

func (m *lstmLayer) forward(p *pass, x []float32) []float32 {
	n, w := m.units, matrix.Of(m.weights.values, m.units, 4*m.units)
	copy(m.gates.sized(len(x)), x)
	for _, b := range []*buffer{&m.cells, &m.tanhCells, &m.outputs, &m.previous} {
		b.sized(len(x) / 4)
	}
	p.Split(p.batch, func(from, to int) {
		for k := range m.steps {
			gates := m.at(m.gates, 4*n, k, from, to)
			matrix.Mul(matrix.Add, gates, m.at(m.previous, n, k, from, to), w)
			for i := range to - from {
				row := func(x []float32, k int) []float32 { return m.at(x, n, k, from, to).Row(i) }
				g, cell := gates.Row(i), row(m.cells, k)
				sigmoid(g[:2*n], 1)
				tanh(g[2*n : 3*n])
				sigmoid(g[3*n:], 1)
				if vector.Mul(cell, g, g[2*n:]); k > 0 {
					vector.MulAdd(cell, g[n:], row(m.cells, k-1), cell)
				}
				copy(row(m.tanhCells, k), cell)
				tanh(row(m.tanhCells, k))
				if vector.Mul(row(m.outputs, k), g[3*n:], row(m.tanhCells, k)); k+1 < m.steps {
					copy(row(m.previous, k+1), row(m.outputs, k))
				}
			}
		}
	})
	return m.outputs
}

// backward replaces the gates by their gradients.
func (m *lstmLayer) backward(p *pass, dy []float32) []float32 {
	n, transposed := m.units, new(matrix.Packed).Pack(matrix.Of(m.weights.values, m.units, 4*m.units).T())
	p.Split(p.batch, func(from, to int) {
		dCell, zeros := matrix.New(to-from, n), make([]float32, n)
		for k := m.steps - 1; k >= 0; k-- {
			gates := m.at(m.gates, 4*n, k, from, to)
			for i := range to - from {
				prevCell := zeros
				if k > 0 {
					prevCell = m.at(m.cells, n, k-1, from, to).Row(i)
				}
				backwardStep(gates.Row(i), dCell.Row(i), m.at(dy, n, k, from, to).Row(i), m.at(m.tanhCells, n, k, from, to).Row(i), prevCell)
			}
			if k > 0 {
				matrix.MulPacked(matrix.Add, m.at(dy, n, k-1, from, to), gates, transposed)
			}
		}
	})
	rows := p.batch * m.steps
	p.matMul(matrix.Set, matrix.Of(m.weights.gradient, n, 4*n), matrix.Of(m.previous, rows, n).T(), matrix.Of(m.gates, rows, 4*n))
	return m.gates
}

// backwardStep backpropagates one window through one step. It replaces gates by their gradients, and updates dCell.
func backwardStep(gates, dCell, dy, tanhCell, prevCell []float32) {
	n := len(dy)
	for j, dOut := range dy {
		input, forget, candidate, output := gates[j], gates[n+j], gates[2*n+j], gates[3*n+j]
		cell := dCell[j] + dOut*output*(1-tanhCell[j]*tanhCell[j])
		gates[j], gates[n+j] = cell*candidate*input*(1-input), cell*prevCell[j]*forget*(1-forget)
		gates[2*n+j], gates[3*n+j] = cell*input*(1-candidate*candidate), dOut*tanhCell[j]*output*(1-output)
		dCell[j] = cell * forget
	}
}
