package serial

import (
	"math"

	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
)

// A window is the range of shifts with which a linear chain holds. The pieces only shift such a chain, so its full analysis is needed
// just to find the two edges. A worst case holds if it does at each limit. The rejects of a statistical chain are taken to rise to
// either side of where they are fewest, as they do for any distribution with one peak.
type window struct {
	lower, upper edge
	within       outlook // of a shift between them
}

// An edge is the greatest shift in one direction with which a chain holds. It is found by bisection, and only as closely as the
// questions need. A value exactly on a limit is on the inner side of it, since the analysis allows for rounding.
type edge struct {
	chain           *chain.Chain
	direction       float64 // -1 or 1
	inside, outside float64 // the shifts in that direction that are known to hold and to fail
}

// newEdge returns the edge that one limit of a chain makes by itself.
func newEdge(c *chain.Chain, direction float64) edge {
	e := edge{chain: new(*c), direction: direction, inside: math.Inf(-1), outside: math.Inf(1)}
	if direction > 0 {
		e.chain.Min, e.chain.Limits.Lo = math.Inf(-1), math.Inf(-1)
	} else {
		e.chain.Max, e.chain.Limits.Hi = math.Inf(1), math.Inf(1)
	}
	if !e.chain.Limited() {
		e.inside = math.Inf(1)
	}
	return e
}

func (j *judge) newWindow(c *chain.Chain, mean float64) *window {
	w := &window{lower: newEdge(c, -1), upper: newEdge(c, 1), within: certain}
	width := c.Max - c.Min
	if c.Method == model.WorstCase || math.IsInf(width, 0) {
		return w
	}
	// Both tails count together, so the bisection starts from a shift that holds. With none, each limit by itself still refuses.
	start := (c.Min+c.Max)/2 - mean
	if !j.holdsShifted(c, start) {
		start = (w.upper.find(j, start, width) - w.lower.find(j, -start, width)) / 2
		if math.IsNaN(start) || math.IsInf(start, 0) || !j.holdsShifted(c, start) {
			w.within = doubtful
			return w
		}
	}
	w.lower.chain, w.lower.inside = c, -start
	w.upper.chain, w.upper.inside = c, start
	return w
}

func (w *window) outlook(j *judge, shift float64) outlook {
	switch {
	case shift <= w.upper.inside && -shift <= w.lower.inside:
		return w.within
	case shift >= w.upper.outside || -shift >= w.lower.outside:
		return refused
	case !(math.Abs(shift) < maxShift):
		return doubtful
	case w.upper.allows(j, shift) && w.lower.allows(j, -shift):
		return w.within
	}
	return refused
}

// maxShift keeps the bisection short, and its limits finite.
const maxShift = 1e9

// allows reports whether the chain holds with a shift in the edge's direction.
func (e *edge) allows(j *judge, shift float64) bool {
	for e.inside < shift && shift < e.outside && j.err == nil {
		var trial float64
		switch noInside, noOutside := math.IsInf(e.inside, 0), math.IsInf(e.outside, 0); {
		case noInside && noOutside:
			trial = shift
		case noInside:
			trial = shift - (e.outside - shift)
		case noOutside:
			trial = shift + (shift - e.inside)
		case e.outside-e.inside < 1e-15:
			trial = shift
		default:
			trial = (e.inside + e.outside) / 2
		}
		if holds := j.holdsShifted(e.chain, e.direction*trial); j.err == nil && holds {
			e.inside = trial
		} else if j.err == nil {
			e.outside = trial
		}
	}
	return shift <= e.inside
}

// find returns the edge to within a thousandth of a width, if it is within that width of some shift.
func (e *edge) find(j *judge, near, width float64) float64 {
	if !e.allows(j, near-width) || e.allows(j, near+width) {
		return math.NaN()
	}
	for step := 0; step < 20 && e.outside-e.inside > width/1000; step++ {
		e.allows(j, (e.inside+e.outside)/2)
	}
	return e.inside
}

// holdsShifted reports whether a chain holds with something added to its value, which is the same as taking that from its limits.
func (j *judge) holdsShifted(c *chain.Chain, shift float64) bool {
	moved := *c
	moved.Min, moved.Max, moved.Limits.Lo, moved.Limits.Hi = c.Min-shift, c.Max-shift, c.Limits.Lo-shift, c.Limits.Hi-shift
	a, err := j.bench.analyse(j.ctx, compiled{chain: &moved}, analysis.Verdicts)
	return j.went(err) && stands(a.Result)
}
