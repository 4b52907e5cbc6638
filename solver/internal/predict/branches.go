package predict

import (
	"iter"
	"math"
	"slices"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// A guide is what a search climbs: the excess of a chain, or that of one of its branches.
type guide struct {
	way     failureWay
	branch  *expr.Tape // nil for the whole chain
	links   []int      // that the branch reads; nil if it takes them all to compute one
	sources []int
	cost    int
}

func (s *space) wholeGuide(w failureWay) *guide {
	g := &guide{way: w, sources: make([]int, len(s.sources)), cost: s.cost}
	for k := range g.sources {
		g.sources[k] = k
	}
	return g
}

func (s *space) branchGuide(w failureWay, branch *expr.Tape) *guide {
	if s.polars != nil || slices.ContainsFunc(s.links, func(l link) bool { return l.chord }) {
		g := s.wholeGuide(w)
		g.branch = branch
		return g
	}
	g := &guide{way: w, branch: branch, links: []int{}}
	for _, n := range branch.Nodes {
		if n.Op == expr.Var {
			j := s.uses[0][n.Index]
			g.links, g.sources = append(g.links, j), append(g.sources, s.links[j].sources...)
		}
	}
	slices.Sort(g.sources)
	g.sources = slices.Compact(g.sources)
	g.cost = branch.Cost() + 20 + (s.cost-s.chains[0].Tape.Cost())*len(g.links)/len(s.links)
	return g
}

// excess computes that of a guide from the sources.
func (s *sampler) excess(g *guide) *vector.Column {
	if g.links == nil {
		s.sizeLinks()
	} else {
		s.drawn, s.work = s.drawn+width, s.work+width*g.cost
		for _, j := range g.links {
			s.sizeLink(j)
		}
	}
	if g.branch == nil {
		s.evalChain(0)
	} else {
		s.evalTape(g.branch, s.uses[0])
	}
	for i, y := range &s.y {
		s.y[i] = g.way.excess(y)
	}
	return &s.y
}

// A pull is a node, and the direction in which it has to go for the chain to fail: 1 or -1.
type pull struct{ node, direction int }

// forks reports whether the node goes its way if either of two things does: a maximum that rises, a minimum that falls, or an absolute value
// that rises.
func (p pull) forks(t *expr.Tape) bool {
	op := t.Nodes[p.node].Op
	return p.direction > 0 && (op == expr.Max || op == expr.Abs) || p.direction < 0 && op == expr.Min
}

// onArguments returns the pulls that a pull puts on the arguments of its node. Bounds gives the range of each node.
func (p pull) onArguments(t *expr.Tape, bounds func(node int) expr.Interval) (pulls []pull) {
	n := &t.Nodes[p.node]
	if n.Op == expr.Unknown && n.Loop.Routine != nil { // It has forks of its own, which do not show, and is too costly to climb often.
		return nil
	}
	for k, arg := range n.Args {
		slope := expr.Interval{Lo: -1, Hi: 1} // Only its signs count.
		switch {
		case n.Op == expr.Linear:
			slope = expr.Interval{Lo: n.Weights[k], Hi: n.Weights[k]}
		case n.Op == expr.Mul:
			slope = bounds(n.Args[1-k])
		case n.Op == expr.Abs:
			slope = bounds(arg)
		case n.Op == expr.Power && (bounds(arg).Lo >= 0 || n.Value != math.Trunc(n.Value)):
			slope = expr.Interval{Lo: n.Value, Hi: n.Value}
		case slices.Contains([]expr.Op{expr.Min, expr.Max, expr.Exp, expr.Ln, expr.Asin, expr.Atan}, n.Op):
			slope.Lo = 1
		}
		if !(slope.Hi <= 0) {
			pulls = append(pulls, pull{arg, p.direction})
		}
		if !(slope.Lo >= 0) {
			pulls = append(pulls, pull{arg, -p.direction})
		}
	}
	return pulls
}

// A turn is one side of a fork, which is a pull that forks.
type turn struct{ fork, side pull }

// branchesOf returns the number of a tape's branches, and makes them one by one. A branch takes one side of a fork, and likewise of
// each fork between that and the output. It comes with whether the sides simply stand in the place of those forks.
//
// The rejects of max(a, b) are those of a and those of b. Near the means only the greater of the two shows, so nothing there leads
// to the rejects of the other. A branch has only to lead somewhere: what it finds is tested on the whole chain.
func branchesOf(t *expr.Tape, direction int, sizes []expr.Interval) (int, iter.Seq2[*expr.Tape, bool]) {
	if !t.Has(expr.Max) && !t.Has(expr.Min) && !t.Has(expr.Abs) {
		return 0, func(func(*expr.Tape, bool) bool) {}
	}
	ends, above := turnsOf(t, direction, sizes)
	bent := make([]bool, len(t.Nodes)) // It marks the nodes that go into anything but sums and forks.
	for i, n := range slices.Backward(t.Nodes) {
		for _, arg := range n.Args {
			bent[arg] = bent[arg] || bent[i] || !slices.Contains([]expr.Op{expr.Linear, expr.Min, expr.Max, expr.Abs}, n.Op)
		}
	}
	return len(ends), func(yield func(*expr.Tape, bool) bool) {
		for _, last := range ends {
			var turns []turn
			for one := last; one != (turn{}); one = above[one.fork] {
				turns = append(turns, one)
			}
			if bent[last.fork.node] && !yield(penalised(t, direction, turns), false) || !bent[last.fork.node] && !yield(replaced(t, turns), true) {
				return
			}
		}
	}
}

// turnsOf returns the turns that no other follows. Above holds the last turn on one path from the output to each pull, which is the
// zero turn if there is none.
func turnsOf(t *expr.Tape, direction int, sizes []expr.Interval) (ends []turn, above map[pull]turn) {
	box := expr.NewBox(t)
	box.Eval(sizes)
	above = map[pull]turn{{t.Outputs[0], direction}: {}}
	for node := t.Outputs[0]; node >= 0; node-- {
		for _, p := range []pull{{node, 1}, {node, -1}} {
			last, pulled := above[p]
			if !pulled {
				continue
			}
			for _, next := range p.onArguments(t, box.Node) {
				if p.forks(t) {
					last = turn{p, next}
					ends = append(ends, last)
				}
				if _, known := above[next]; !known {
					above[next] = last
				}
			}
		}
	}
	passed := map[turn]bool{}
	for _, one := range ends {
		passed[above[one.fork]] = true
	}
	return slices.DeleteFunc(ends, func(one turn) bool { return passed[one] }), above
}

// replaced returns a tape with the side of each turn in the place of its fork. It reads only the links that the branch needs.
func replaced(t *expr.Tape, turns []turn) *expr.Tape {
	branch := expr.Tape{Nodes: slices.Clone(t.Nodes), Vars: t.Vars}
	for _, one := range turns {
		sign := float64(one.fork.direction * one.side.direction)
		branch.Nodes[one.fork.node] = expr.Node{Op: expr.Linear, Args: []int{one.side.node}, Weights: []float64{sign}}
	}
	return branch.Of(t.Outputs[0])
}

// penalised returns a tape that is far from failing wherever a fork does not take the side of its turn, by as much as that side lags
// behind. It serves where a side, with values that its fork never has, might meet a pole, a root of a negative number, or a plateau.
func penalised(t *expr.Tape, direction int, turns []turn) *expr.Tape {
	const penalty = 1e9
	branch := &expr.Tape{Nodes: slices.Clone(t.Nodes), Vars: t.Vars}
	sum := expr.Node{Op: expr.Linear, Args: []int{t.Outputs[0]}, Weights: []float64{1}}
	for _, one := range turns {
		lag := []float64{float64(one.fork.direction), -float64(one.side.direction)}
		sum.Args, sum.Weights = append(sum.Args, len(branch.Nodes)), append(sum.Weights, -penalty*float64(direction))
		branch.Nodes = append(branch.Nodes, expr.Node{Op: expr.Linear, Args: []int{one.fork.node, one.side.node}, Weights: lag})
	}
	branch.Nodes = append(branch.Nodes, sum)
	branch.Outputs = []int{len(branch.Nodes) - 1}
	return branch
}
