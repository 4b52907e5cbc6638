// Package extreme finds the least and greatest value of a tape over a box, or over zones: the true worst case.
//
// A local search gives points that reach a value. Branch and bound then either proves that no point does better, with
// interval bounds and the signs of the derivatives, or runs out of work and says so. Affine arithmetic bounds what is left, which
// is most chains through zones, and long formulas.
package extreme

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/expr"
)

// An Extreme is one end of a range.
type Extreme struct {
	Value  float64
	At     []float64
	Proved bool       // no point of the box goes beyond Value
	Bound  float64    // no point goes beyond this; it may be infinite
	Picks  expr.Picks // for a tape that makes choices, the piece that each takes there
}

// A Hole says that the tape has no value somewhere in the box.
type Hole struct {
	Node *expr.Node
	At   []float64 // such a point, or nil if it is only known to lie between two others
}

// Range returns the extremes of a tape over a domain, or a hole in it.
func Range(t *expr.Tape, d Domain) (least, greatest Extreme, hole *Hole) {
	if choices := t.Choices(); choices != nil {
		return rangeOverChoices(t, d, choices)
	}
	return rangeWithin(t, d, searchWork)
}

// rangeWithin is Range for a tape that makes no choices, with a budget of work.
func rangeWithin(t *expr.Tape, d Domain, work int) (least, greatest Extreme, hole *Hole) {
	if weights, ok := t.Affine(); ok {
		greatest = corner(t, d, weights)
		floats.Scale(-1, weights)
		return corner(t, d, weights), greatest, nil
	}
	if hole := findHole(t, d); hole != nil {
		return least, greatest, hole
	}
	least, greatest, hole = search(t, d, work)
	if hole == nil && len(d.Regions) > 0 { // Over a box, branch and bound has relaxed the tape already.
		tighten(t, d, &least, &greatest)
	}
	return least, greatest, hole
}

// corner returns the extreme of a linear tape, which lies at the point that is furthest in the direction of its weights.
func corner(t *expr.Tape, d Domain, direction []float64) Extreme {
	at := d.Furthest(direction)
	value := expr.NewPoint(t).Eval(at)
	return Extreme{Value: value, At: at, Proved: true, Bound: value}
}

func middle(box []expr.Interval) []float64 {
	at := make([]float64, len(box))
	for i, side := range box {
		at[i] = side.Middle()
	}
	return at
}

// riskyNodes returns the operations whose bounds allow a bad argument. Intervals blow up along a chain of frames, so there a
// relaxation rules out most of what they leave.
func riskyNodes(t *expr.Tape, d Domain) (risky []*expr.Node) {
	bounds := expr.NewBox(t)
	bounds.Eval(d.Box)
	for i := range t.Nodes {
		if n := &t.Nodes[i]; len(n.Args) > 0 && n.Risky(bounds.Node(n.Args[0])) {
			risky = append(risky, n)
		}
	}
	if risky == nil || len(d.Regions) == 0 {
		return risky
	}
	closer := relax(t, d)
	return slices.DeleteFunc(risky, func(n *expr.Node) bool { return !n.Risky(closer.Node(n.Args[0])) })
}

// findHole looks at each operation whose bounds allow a bad argument, and finds the true range of that argument.
func findHole(t *expr.Tape, d Domain) *Hole {
	risky := riskyNodes(t, d)
	point := expr.NewPoint(t)
	for _, n := range risky[:min(len(risky), 200)] {
		least, greatest, hole := search(t.Of(n.Args[0]), d, searchWork/len(risky))
		if hole != nil {
			return hole
		}
		if !n.Risky(expr.Interval{Lo: least.Value, Hi: greatest.Value}) {
			continue
		}
		for _, at := range [][]float64{least.At, greatest.At} {
			if math.IsNaN(point.Eval(at)) {
				return &Hole{point.Fault, at}
			}
		}
		return &Hole{n, nil}
	}
	return nil
}

// search finds the extremes of a nonlinear tape, with a budget of work for each.
func search(t *expr.Tape, d Domain, work int) (least, greatest Extreme, hole *Hole) {
	down, up := newClimber(t, d, -1, work), newClimber(t, d, 1, work)
	if len(d.Regions) > 0 {
		least, greatest = down.searchRegions(), up.searchRegions()
		return least, greatest, cmp.Or(down.hole, up.hole)
	}
	down.explore()
	up.explore()
	tolerance := sameWithin(-down.best, up.best)
	if down.hole == nil && up.hole == nil {
		least, greatest = down.prove(tolerance), up.prove(tolerance)
	}
	return least, greatest, cmp.Or(down.hole, up.hole)
}
