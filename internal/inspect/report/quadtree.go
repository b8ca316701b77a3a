package report

// A quadtree approximates the repulsion of a distant group of points by that of its centre of mass, as in Barnes-Hut. Its
// cells are stored in depth-first order.
type quadtree struct {
	cells  []quadCell
	points []point2D
}

type quadCell struct {
	center      point2D // of mass
	mass        float64
	farDistance float64 // the squared distance beyond which the cell acts as one point
	next        int     // the index of the first cell after its descendants
}

// repel computes the unnormalized repulsion on each point, and returns the sum of similarities that normalizes it.
func (t *quadtree) repel(repulsion, y []point2D) (total float64) {
	low, high := y[0], y[0]
	for _, p := range y {
		low, high = point2D{min(low.X, p.X), min(low.Y, p.Y)}, point2D{max(high.X, p.X), max(high.Y, p.Y)}
	}
	t.cells, t.points = t.cells[:0], append(t.points[:0], y...)
	t.add(t.points, low, max(high.X-low.X, high.Y-low.Y))
	for i, p := range y {
		var sum point2D
		for at := 0; at < len(t.cells); {
			c := &t.cells[at]
			dx, dy := p.X-c.center.X, p.Y-c.center.Y
			if at++; dx*dx+dy*dy >= c.farDistance {
				q := 1 / (1 + dx*dx + dy*dy)
				total, sum.X, sum.Y, at = total+c.mass*q, sum.X+c.mass*q*q*dx, sum.Y+c.mass*q*q*dy, c.next
			}
		}
		repulsion[i] = sum
	}
	return max(total-float64(len(y)), 1e-12) // without each point's similarity to itself
}

// add appends the cell for the points in a square, followed by its descendants.
func (t *quadtree) add(points []point2D, corner point2D, side float64) {
	const theta = 0.5
	if len(points) == 0 {
		return
	}
	at, c := len(t.cells), quadCell{mass: float64(len(points))}
	for _, p := range points {
		c.center = point2D{c.center.X + p.X/c.mass, c.center.Y + p.Y/c.mass}
	}
	if t.cells = append(t.cells, c); len(points) > 1 && side > 1e-12 {
		t.cells[at].farDistance = side * side / (theta * theta)
		middle := point2D{corner.X + side/2, corner.Y + side/2}
		left, right := partition(points, func(p point2D) bool { return p.X < middle.X })
		for i, half := range [][]point2D{left, right} {
			x := []float64{corner.X, middle.X}[i]
			below, above := partition(half, func(p point2D) bool { return p.Y < middle.Y })
			t.add(below, point2D{x, corner.Y}, side/2)
			t.add(above, point2D{x, middle.Y}, side/2)
		}
	}
	t.cells[at].next = len(t.cells)
}

func partition(points []point2D, first func(point2D) bool) (a, b []point2D) {
	n := 0
	for i, p := range points {
		if first(p) {
			points[i], points[n] = points[n], p
			n++
		}
	}
	return points[:n], points[n:]
}
