package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// BiLSTM runs a long short-term memory of some units through a series in each direction, and joins their maps.
func BiLSTM(units int) Layer { return Branches(lstm(units, 1), lstm(units, -1)) }

// A memory is an LSTM that gets the input's share of its gates: input, forget, candidate and output, side by side.
type memory struct {
	units, steps, way int
	weights           parameter
	// Each holds all steps. The earlier outputs are those of the step before each.
	gates, cells, squashed, outputs, earlier buffer
}

func lstm(units, way int) Layer {
	return Sequence(Dense(4*units), func(b *builder, in Shape) Stage {
		m := &memory{units: units, steps: in.places(), way: way, weights: b.parameter(4*units*units, 1/math.Sqrt(float64(units)))}
		return Stage{Shape{1, m.steps, units, true}, m.forward, m.backward}
	})
}

// at shows the values of some windows at the kth step of the memory's way.
func (m *memory) at(x []float32, width, k, from, to int) matrix.Matrix {
	if m.way < 0 {
		k = m.steps - 1 - k
	}
	return matrix.Matrix{Data: x[k*width:], Columns: width, RowStride: m.steps * width, ColumnStride: 1}.Slice(from, to)
}

func tanh(x []float32) {
	sigmoid(x, 2)
	vector.Scale(x, x, 2, -1)
}

func (m *memory) forward(p *pass, x []float32) []float32 {
	n, w := m.units, matrix.Of(m.weights.values, m.units, 4*m.units)
	copy(m.gates.sized(len(x)), x)
	for _, b := range []*buffer{&m.cells, &m.squashed, &m.outputs, &m.earlier} {
		b.sized(len(x) / 4)
	}
	p.Split(p.batch, func(from, to int) {
		for k := range m.steps {
			gates := m.at(m.gates, 4*n, k, from, to)
			matrix.Mul(matrix.Add, gates, m.at(m.earlier, n, k, from, to), w)
			for i := range to - from {
				row := func(x []float32, k int) []float32 { return m.at(x, n, k, from, to).Row(i) }
				g, cell := gates.Row(i), row(m.cells, k)
				sigmoid(g[:2*n], 1)
				tanh(g[2*n : 3*n])
				sigmoid(g[3*n:], 1)
				if vector.Mul(cell, g, g[2*n:]); k > 0 {
					vector.MulAdd(cell, g[n:], row(m.cells, k-1), cell)
				}
				copy(row(m.squashed, k), cell)
				tanh(row(m.squashed, k))
				if vector.Mul(row(m.outputs, k), g[3*n:], row(m.squashed, k)); k+1 < m.steps {
					copy(row(m.earlier, k+1), row(m.outputs, k))
				}
			}
		}
	})
	return m.outputs
}

// backward replaces the gates by their gradients.
func (m *memory) backward(p *pass, dy []float32) []float32 {
	n, turned := m.units, new(matrix.Packed).Pack(matrix.Of(m.weights.values, m.units, 4*m.units).T())
	p.Split(p.batch, func(from, to int) {
		carried, nothing := matrix.New(to-from, n), make([]float32, n)
		for k := m.steps - 1; k >= 0; k-- {
			gates := m.at(m.gates, 4*n, k, from, to)
			for i := range to - from {
				before := nothing
				if k > 0 {
					before = m.at(m.cells, n, k-1, from, to).Row(i)
				}
				unwind(gates.Row(i), carried.Row(i), m.at(dy, n, k, from, to).Row(i), m.at(m.squashed, n, k, from, to).Row(i), before)
			}
			if k > 0 {
				matrix.MulPacked(matrix.Add, m.at(dy, n, k-1, from, to), gates, turned)
			}
		}
	})
	rows := p.batch * m.steps
	p.product(matrix.Set, matrix.Of(m.weights.gradient, n, 4*n), matrix.Of(m.earlier, rows, n).T(), matrix.Of(m.gates, rows, 4*n))
	return m.gates
}

// unwind takes one window back by one step. Carried is the gradient of its cell, and before is the cell of the step before.
func unwind(gates, carried, dy, squashed, before []float32) {
	n := len(dy)
	for j, slope := range dy {
		input, forget, candidate, output := gates[j], gates[n+j], gates[2*n+j], gates[3*n+j]
		cell := carried[j] + slope*output*(1-squashed[j]*squashed[j])
		gates[j], gates[n+j] = cell*candidate*input*(1-input), cell*before[j]*forget*(1-forget)
		gates[2*n+j], gates[3*n+j] = cell*input*(1-candidate*candidate), slope*squashed[j]*output*(1-output)
		carried[j] = cell * forget
	}
}
