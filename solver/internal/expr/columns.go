package expr

import (
	"math"
	"slices"
)

// A columnPlan says how a Block goes through a tape. It gives the very bits that one operation for each node would, with fewer
// passes over memory.
type columnPlan struct {
	sums     []sum  // for each Linear node
	absorbed []bool // for each node, whether it is a product that its only reader computes
	// A column is used again once its value is dead, so that a long tape stays in the processor's cache.
	places []int
	// The sine and the cosine of one angle are computed together. For the first of the two, twins holds the place of the
	// other, and for the second it holds computedByTwin.
	twins   []int
	columns int
}

// A sum is a Linear node as a Block computes it.
type sum struct {
	constant float64
	summands []summand
}

// A summand is a multiple of a node, or of the product of two.
type summand struct {
	node, factor int
	weight       float64
}

const (
	computedByTwin = -1
	noFactor       = -1
)

// A wave is the sine or the cosine of a node.
type wave struct {
	op    Op
	angle int
}

// twin returns the cosine for a sine, and the sine for a cosine.
func (w wave) twin() wave {
	if w.op == Sin {
		return wave{Cos, w.angle}
	}
	return wave{Sin, w.angle}
}

func planColumns(t *Tape) *columnPlan {
	count := len(t.Nodes)
	p := &columnPlan{sums: make([]sum, count), absorbed: make([]bool, count), places: make([]int, count), twins: make([]int, count)}
	p.continueSums(t)
	p.absorbProducts(t)
	p.allot(t)
	return p
}

// continueSums lets a sum go on from an earlier one with which it begins, as the headings along a linkage do: a + b + c is
// (a + b) + c.
func (p *columnPlan) continueSums(t *Tape) {
	latest := map[int]int{} // the sum that last began with each node
	for i := range t.Nodes {
		n := &t.Nodes[i]
		if n.Op != Linear {
			continue
		}
		s, done := sum{n.Value, make([]summand, 0, len(n.Args))}, 0
		if len(n.Args) > 1 {
			if earlier, ok := latest[n.Args[0]]; ok && n.beginsWith(&t.Nodes[earlier]) {
				// Adding to -0 changes no number, not even a zero.
				s = sum{math.Copysign(0, -1), append(s.summands, summand{earlier, noFactor, 1})}
				done = len(t.Nodes[earlier].Args)
			}
			latest[n.Args[0]] = i
		}
		for k := done; k < len(n.Args); k++ {
			s.summands = append(s.summands, summand{n.Args[k], noFactor, n.Weights[k]})
		}
		p.sums[i] = s
	}
}

// beginsWith reports whether a Linear node has the constant of another, and all its terms first.
func (n *Node) beginsWith(other *Node) bool {
	k := len(other.Args)
	return k <= len(n.Args) && n.Value == other.Value && slices.Equal(n.Args[:k], other.Args) && slices.Equal(n.Weights[:k], other.Weights)
}

// absorbProducts moves each product that only one sum reads into that sum.
func (p *columnPlan) absorbProducts(t *Tape) {
	readers := make([]int, len(t.Nodes))
	readers[t.Outputs[0]]++
	for i := range t.Nodes {
		p.eachRead(t, i, func(node int) { readers[node]++ })
	}
	for _, s := range p.sums {
		for k, part := range s.summands {
			if n := &t.Nodes[part.node]; n.isProduct() && readers[part.node] == 1 {
				p.absorbed[part.node] = true
				s.summands[k] = summand{n.Args[0], n.Args[len(n.Args)-1], part.weight}
			}
		}
	}
}

// isProduct is also true of a square, whose one argument is both factors.
func (n *Node) isProduct() bool { return n.Op == Mul || n.Op == Power && n.Value == 2 }

// eachRead visits the nodes whose columns are read to compute one.
func (p *columnPlan) eachRead(t *Tape, i int, visit func(node int)) {
	for _, part := range p.sums[i].summands {
		visit(part.node)
		if part.factor != noFactor {
			visit(part.factor)
		}
	}
	if n := &t.Nodes[i]; n.Op != Linear && !p.absorbed[i] {
		for _, arg := range n.Args {
			visit(arg)
		}
	}
}

// computes reports whether a node has work of its own. Otherwise it needs no column, or an earlier node fills that.
func (p *columnPlan) computes(n *Node, i int) bool {
	return n.Op != Var && !p.absorbed[i] && p.twins[i] != computedByTwin && (n.Op != Unknown || n.Index == 0)
}

// allot allots columns as a compiler allots registers, in one pass along the tape.
func (p *columnPlan) allot(t *Tape) {
	lastReader := make([]int, len(t.Nodes))
	waves := map[wave]int{}
	for i := range t.Nodes {
		p.eachRead(t, i, func(node int) { lastReader[node] = i })
		if n := &t.Nodes[i]; n.Op == Sin || n.Op == Cos {
			waves[wave{n.Op, n.Args[0]}] = i
		}
	}
	lastReader[t.Outputs[0]] = len(t.Nodes)
	var free []int
	take := func() (place int) {
		if len(free) == 0 {
			p.columns++
			return p.columns - 1
		}
		place, free = free[len(free)-1], free[:len(free)-1]
		return place
	}
	for i := range t.Nodes {
		switch n := &t.Nodes[i]; {
		case !p.computes(n, i):
		case n.Op == Unknown:
			for k := range n.Loop.Start {
				p.places[i+k] = take()
			}
		case n.Op == Sin || n.Op == Cos:
			p.places[i], p.twins[i] = take(), take()
			if twin := waves[wave{n.Op, n.Args[0]}.twin()]; twin > i && p.twins[twin] == 0 {
				p.places[twin], p.twins[twin] = p.twins[i], computedByTwin
			} else {
				free = append(free, p.twins[i])
			}
		default:
			p.places[i] = take()
		}
		p.eachRead(t, i, func(node int) {
			if lastReader[node] == i && t.Nodes[node].Op != Var {
				free = append(free, p.places[node])
				lastReader[node] = -1 // A node may read one argument twice, but must free it only once.
			}
		})
	}
}
