package report

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
)

// A point2D is a position in the t-SNE plane.
type point2D struct{ X, Y float64 }

// An affinity says how strongly two points attract one another.
type affinity struct {
	from, to int32
	weight   float64
}

// tsne maps the rows of x to the plane by van der Maaten's Barnes-Hut t-SNE, with perplexity 30 and the usual schedule.
func tsne(ctx context.Context, x matrix.Matrix, seed uint64) ([]point2D, error) {
	const exaggeration, earlySteps, steps = 12, 250, 750
	n := x.Rows
	y, velocity, gains, attraction := make([]point2D, n), make([]point2D, n), make([]point2D, n), make([]point2D, n)
	for i := range y {
		key := random.Seed(seed).Int(int64(i))
		y[i], gains[i] = point2D{1e-4 * key.Int(0).Unit(), 1e-4 * key.Int(1).Unit()}, point2D{1, 1}
	}
	if n < 2 {
		return y, nil
	}
	links, rate, repulsion := affinities(x), max(float64(n)/exaggeration, 200), make([]point2D, n)
	var tree quadtree
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		strength, momentum := 1.0, 0.8
		if step < earlySteps {
			strength, momentum = exaggeration, 0.5
		}
		attract(attraction, y, links)
		total := tree.repel(repulsion, y)
		for i := range y {
			y[i].X += descend(&velocity[i].X, &gains[i].X, strength*attraction[i].X-repulsion[i].X/total, momentum, rate)
			y[i].Y += descend(&velocity[i].Y, &gains[i].Y, strength*attraction[i].Y-repulsion[i].Y/total, momentum, rate)
		}
	}
	return y, ctx.Err()
}

// descend gives the next move along one axis. The gain grows while the gradient keeps its direction.
func descend(velocity, gain *float64, gradient, momentum, rate float64) float64 {
	if *velocity*gradient < 0 {
		*gain += 0.2
	} else {
		*gain = max(*gain*0.8, 0.01)
	}
	*velocity = momentum**velocity - rate**gain*gradient
	return *velocity
}

func attract(attraction, y []point2D, links []affinity) {
	clear(attraction)
	for _, l := range links {
		dx, dy := y[l.from].X-y[l.to].X, y[l.from].Y-y[l.to].Y
		force := l.weight / (1 + dx*dx + dy*dy)
		attraction[l.from].X += force * dx
		attraction[l.from].Y += force * dy
		attraction[l.to].X -= force * dx
		attraction[l.to].Y -= force * dy
	}
}

// affinities links each row to its nearest ones, under a Gaussian that is as wide as the perplexity asks.
func affinities(x matrix.Matrix) (links []affinity) {
	perplexity := min(30, max(float64(x.Rows-1)/3, 1))
	points, k := matrix.NewPoints(x), min(int(3*perplexity), x.Rows-1)
	distances, near := matrix.New(120, x.Rows), make([]float64, k)
	for i := range x.Rows {
		if i%distances.Rows == 0 {
			end := min(i+distances.Rows, x.Rows)
			points.Distances(distances.Slice(0, end-i), x.Slice(i, end))
		}
		row := distances.Row(i % distances.Rows)
		row[i] = math.MaxFloat32
		neighbours := matrix.Nearest(row, k)
		for j, other := range neighbours {
			near[j] = matrix.Distance(x.Row(i), x.Row(other))
		}
		for j, p := range gaussianWeights(near, math.Log(perplexity)) {
			links = append(links, affinity{int32(i), int32(neighbours[j]), p / float64(2*x.Rows)})
		}
	}
	return links
}

// gaussianWeights returns probabilities proportional to exp(-beta*distance), with beta chosen to give the wanted entropy.
func gaussianWeights(distances []float64, entropy float64) []float64 {
	p, least := make([]float64, len(distances)), slices.Min(distances)
	for low, high, try := -40.0, 40.0, 0; try < 24; try++ { // bisection on log(beta)
		beta, sum, mean := math.Exp((low+high)/2), 0.0, 0.0
		for j, d := range distances {
			p[j] = math.Exp(-beta * (d - least))
			sum, mean = sum+p[j], mean+p[j]*(d-least)
		}
		if floats.Scale(1/sum, p); math.Log(sum)+beta*mean/sum > entropy {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	return p
}
