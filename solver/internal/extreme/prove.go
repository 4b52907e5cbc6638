package extreme

import (
	"container/heap"
	"math"
	"slices"

	"tolchain/solver/internal/expr"
)

// A cell is a part of the box that may still hold a higher value.
type cell struct {
	box   []expr.Interval
	bound float64
	split int // the side to halve next
	depth int
}

// A cellHeap has the cell with the highest bound first.
type cellHeap []cell

func (h cellHeap) Len() int { return len(h) }
func (h cellHeap) Less(i, j int) bool {
	return h[i].bound > h[j].bound || h[i].bound == h[j].bound && h[i].depth < h[j].depth
}
func (h cellHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *cellHeap) Push(x any)   { *h = append(*h, x.(cell)) }
func (h *cellHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// prove halves the most promising cell until none can beat the best point by more than a tolerance. This is the algorithm of
// Moore and Skelboe, with a test of monotonicity (Hansen and Walster, Global Optimization Using Interval Analysis).
//
// A few cells prove most chains. Where they do not, a relaxation gives a bound, and a smaller box that holds every better
// point, in which the halving goes on. If the work runs out first, what is left of it goes to more local searches.
func (c *climber) prove(tolerance float64) Extreme {
	const fewCells = 600 // evaluations
	const termCost = 3   // One term of a relaxation takes as long as that many operations.
	bounds, slopes := expr.NewBox(c.tape), make([]expr.Interval, len(c.Box))
	open := cellHeap{c.boundCell(slices.Clone(c.Box), bounds, slopes)}
	whole, reserve := c.workLeft, c.workLeft/5
	open = c.halve(open, bounds, slopes, tolerance, whole-min(fewCells*c.cost, whole/5))
	if open[0].bound > c.best+tolerance && c.hole == nil {
		r := relax(c.tape, c.Domain)
		open = c.confine(open, r, narrow(r, c.sign, c.best, tolerance, whole/3))
		c.workLeft = max(c.workLeft-termCost*r.Work(), min(c.workLeft, reserve))
		open = c.halve(open, bounds, slopes, tolerance, reserve)
	}
	if open[0].bound > c.best+tolerance {
		c.restart(500, 0)
	}
	return c.result(open[0].bound, open[0].bound <= c.best+tolerance)
}

// confine cuts some cells down to the box to which a relaxation has been narrowed, and to its bound.
func (c *climber) confine(cells cellHeap, r *expr.Relaxation, bound float64) cellHeap {
	kept := cellHeap{{bound: c.best}} // This stands for all that is cut off, and is never halved.
	for _, part := range cells {
		empty := false
		for i := range c.tape.Nodes {
			if n := &c.tape.Nodes[i]; n.Op == expr.Var {
				side := &part.box[n.Index]
				side.Lo, side.Hi = max(side.Lo, r.Node(i).Lo), min(side.Hi, r.Node(i).Hi)
				empty = empty || side.Lo > side.Hi
			}
		}
		if part.bound = min(part.bound, bound); !empty {
			kept = append(kept, part)
		}
	}
	heap.Init(&kept)
	return kept
}

// halve works on some cells until they are proved or only a reserve of work is left, and returns those that remain.
func (c *climber) halve(open cellHeap, bounds *expr.Box, slopes []expr.Interval, tolerance float64, reserve int) cellHeap {
	for open[0].bound > c.best+tolerance && c.workLeft > reserve && c.hole == nil {
		parent, before := heap.Pop(&open).(cell), c.best
		lower, upper := parent.box, slices.Clone(parent.box)
		cut := lower[parent.split].Middle()
		lower[parent.split].Hi, upper[parent.split].Lo = cut, cut
		for _, half := range [][]expr.Interval{lower, upper} {
			child := c.boundCell(half, bounds, slopes)
			child.bound, child.depth = min(child.bound, parent.bound), parent.depth+1
			heap.Push(&open, child)
		}
		if c.best > before+tolerance {
			c.climb(slices.Clone(c.at))
		}
	}
	return open
}

// shrink narrows each side of a box along which the value only rises, or only falls, to its better end. It returns
// bounds on the value, and leaves those on the slopes. The variables of regions stay as they are.
func (c *climber) shrink(box []expr.Interval, bounds *expr.Box, slopes []expr.Interval, rounds int) (values expr.Interval) {
	tied := make([]bool, len(box))
	for _, r := range c.Regions {
		for _, v := range r.Vars {
			tied[v] = true
		}
	}
	for shrunk := true; shrunk && rounds > 0; rounds-- {
		c.workLeft -= 6 * c.cost
		values, shrunk = bounds.Eval(box), false
		bounds.Gradient(0, slopes)
		for i, slope := range slopes {
			if tied[i] || box[i].Width() == 0 || slope.Lo < 0 && slope.Hi > 0 {
				continue
			}
			end := box[i].Lo
			if (slope.Lo >= 0) == (c.sign > 0) {
				end = box[i].Hi
			}
			box[i], shrunk = expr.Interval{Lo: end, Hi: end}, true
		}
	}
	return values
}

// boundCell shrinks a box, and bounds the value over it. It takes the lesser of the plain interval bound and the mean value
// form, which is the tighter one in a small box:
//
//	f(middle) + Σ max|∂f/∂xᵢ|·widthᵢ/2
//
// The side to halve next is that with the greatest term of the sum.
func (c *climber) boundCell(box []expr.Interval, bounds *expr.Box, slopes []expr.Interval) cell {
	values := c.shrink(box, bounds, slopes, 20)
	judged := cell{box: box, bound: max(c.sign*values.Lo, c.sign*values.Hi)}
	centred, widest := c.evaluate(middle(box)), 0.0
	for i, side := range box {
		if side.Width() == 0 {
			continue
		}
		swing := slopes[i].Magnitude() * side.Width() / 2
		centred += swing
		if math.IsInf(swing, 0) { // Sides with unbounded slopes are ranked by the share of their tolerance that is left.
			swing = 1e300 * side.Width() / c.Box[i].Width()
		}
		if swing > widest {
			judged.split, widest = i, swing
		}
	}
	if centred < judged.bound {
		judged.bound = centred
	}
	return judged
}
