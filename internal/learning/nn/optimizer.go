package nn

import (
	"math"

	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// An UpdateRule returns the function that updates weights at a step, counted from 1. First and second are its state for each
// weight, such as Adam's moments.
type UpdateRule func(step int) func(weights, gradient, first, second []float32)

// Adam has the usual constants, and no weight decay.
func Adam(rate float64) UpdateRule {
	const beta1, beta2, epsilon = 0.9, 0.999, 1e-8
	return func(step int) func(_, _, _, _ []float32) {
		unbias := math.Sqrt(1 - math.Pow(beta2, float64(step)))
		k := &vector.AdamStep{
			Beta1: beta1, OneMinusBeta1: 1 - beta1, Beta2: beta2, OneMinusBeta2: 1 - beta2, Floor: 1e-30,
			Epsilon: float32(epsilon * unbias), Rate: float32(rate * unbias / (1 - math.Pow(beta1, float64(step)))),
		}
		return func(weights, gradient, first, second []float32) { vector.Adam(weights, gradient, first, second, k) }
	}
}

// AdamW is Adam with a rate for each step, and with the decoupled weight decay of Loshchilov and Hutter (2019).
func AdamW(rateAt func(step int) float64, decay float64) UpdateRule {
	return func(step int) func(_, _, _, _ []float32) {
		rate := rateAt(step)
		move, shrink := Adam(rate)(step), float32(1-float64(rate*decay))
		return func(weights, gradient, first, second []float32) {
			vector.Scale(weights, weights, shrink, 0)
			move(weights, gradient, first, second)
		}
	}
}

// SGD has no momentum.
func SGD(rate float64) UpdateRule {
	return func(int) func(_, _, _, _ []float32) {
		return func(weights, gradient, _, _ []float32) {
			vector.Combine(weights, weights, gradient, 1, float32(-rate), 0)
		}
	}
}

// Adadelta has the constants of Zeiler (2012).
func Adadelta(rate float64) UpdateRule {
	const rho, epsilon = 0.95, 1e-6
	return func(int) func(_, _, _, _ []float32) {
		return func(weights, gradient, gradients, moves []float32) {
			for i, g := range gradient {
				gradients[i] = rho*gradients[i] + (1-rho)*g*g + 1e-30
				move := g * float32(math.Sqrt(float64((moves[i]+epsilon)/(gradients[i]+epsilon))))
				moves[i] = rho*moves[i] + (1-rho)*move*move + 1e-30
				weights[i] -= float32(rate) * move
			}
		}
	}
}

// Optimizer gives a function that moves the net's weights by their gradients.
func (n *Net) Optimizer(rule UpdateRule) func(*work.Crew) {
	const size = 2048
	var pieces [][4][]float32
	for _, p := range n.parameters {
		for from := 0; from < len(p.values); from += size {
			to := min(from+size, len(p.values))
			pieces = append(pieces, [4][]float32{p.values[from:to], p.gradient[from:to], make([]float32, to-from),
				make([]float32, to-from)})
		}
	}
	step := 0
	return func(crew *work.Crew) {
		step++
		move := rule(step)
		crew.Split(len(pieces), func(from, to int) {
			for _, p := range pieces[from:to] {
				move(p[0], p[1], p[2], p[3])
			}
		})
	}
}
