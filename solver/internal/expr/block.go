package expr

import (
	"slices"

	"tolchain/solver/internal/vector"
)

// A Block evaluates tapes for a block of samples at a time, one operation after another. The zero value is ready for
// use. It is not safe for concurrent use.
type Block struct {
	plans   map[*Tape]*plan
	scratch []vector.Column
	values  []*vector.Column
	terms   []vector.Term
	loops   Point // for its solvers
}

// A plan gives each node of a tape a column. One is used again once its value is dead, so that a long tape stays in the
// processor's cache.
type plan struct {
	places  []int
	twins   []int // for the first of a sine and a cosine of one angle, the place of the other; for the second, -1
	columns int
}

func planOf(t *Tape) *plan {
	p := &plan{places: make([]int, len(t.Nodes)), twins: make([]int, len(t.Nodes))}
	last := make([]int, len(t.Nodes)) // the last node that reads each
	trig := map[[2]int]int{}
	for i, n := range t.Nodes {
		for _, arg := range n.Args {
			last[arg] = i
		}
		if n.Op == Sin || n.Op == Cos {
			trig[[2]int{int(n.Op), n.Args[0]}] = i
		}
	}
	last[t.Outputs[0]] = len(t.Nodes)
	var free []int
	take := func() (place int) {
		if len(free) == 0 {
			p.columns++
			return p.columns - 1
		}
		place, free = free[len(free)-1], free[:len(free)-1]
		return place
	}
	for i, n := range t.Nodes {
		switch {
		case n.Op == Var || p.twins[i] < 0 || n.Op == Unknown && n.Index > 0:
		case n.Op == Unknown:
			for k := range n.Loop.Start {
				p.places[i+k] = take()
			}
		case n.Op == Sin || n.Op == Cos:
			p.places[i], p.twins[i] = take(), take()
			if twin := trig[[2]int{int(Sin + Cos - n.Op), n.Args[0]}]; twin > i && p.twins[twin] == 0 {
				p.places[twin], p.twins[twin] = p.twins[i], -1
			} else {
				free = append(free, p.twins[i])
			}
		default:
			p.places[i] = take()
		}
		for _, arg := range n.Args {
			if last[arg] == i && t.Nodes[arg].Op != Var {
				free, last[arg] = append(free, p.places[arg]), -1
			}
		}
	}
	return p
}

func (b *Block) prepare(t *Tape) *plan {
	p := b.plans[t]
	if p != nil {
		return p
	} else if b.plans == nil {
		b.plans = map[*Tape]*plan{}
	}
	p = planOf(t)
	if b.plans[t] = p; len(b.scratch) < p.columns {
		b.scratch = make([]vector.Column, p.columns)
	}
	if len(b.values) < len(t.Nodes) {
		b.values = make([]*vector.Column, len(t.Nodes))
	}
	return p
}

// Eval writes the first output of a tape for each sample. It is NaN for a sample that has no value.
func (b *Block) Eval(t *Tape, x []*vector.Column, out *vector.Column) {
	p := b.prepare(t)
	v := b.values
	for i := range t.Nodes {
		n := &t.Nodes[i]
		if n.Op == Var {
			v[i] = x[n.Index]
			continue
		}
		switch v[i] = &b.scratch[p.places[i]]; {
		case n.Op == Linear:
			b.terms = b.terms[:0]
			for k, arg := range n.Args {
				b.terms = append(b.terms, vector.Term{Column: v[arg], Weight: n.Weights[k]})
			}
			vector.Combine(v[i], n.Value, b.terms)
		case p.twins[i] < 0 || n.Op == Unknown && n.Index > 0:
		case n.Op == Unknown:
			b.close(n, p.places[i:])
		case n.Op == Sin:
			vector.SinCos(v[i], &b.scratch[p.twins[i]], v[n.Args[0]])
		case n.Op == Cos:
			vector.SinCos(&b.scratch[p.twins[i]], v[i], v[n.Args[0]])
		default:
			n.applyTo(v[i], v[n.Args[0]], v[n.Args[len(n.Args)-1]])
		}
	}
	y := v[t.Outputs[0]]
	b.terms = append(b.terms[:0], vector.Term{Column: y, Weight: 1}, vector.Term{Column: y}) // zero times an infinity is NaN
	vector.Combine(out, 0, b.terms)
}

func (b *Block) close(n *Node, places []int) {
	solver := b.loops.solver(n.Loop)
	for s := range vector.Width {
		for k, value := range solver.solve(func(k int) float64 { return b.values[n.Args[k]][s] }) {
			b.scratch[places[k]][s] = value
		}
	}
}

var ones = vector.Column(slices.Repeat([]float64{1}, vector.Width))

func (n *Node) applyTo(to, x, y *vector.Column) {
	switch {
	case n.Op == Mul || n.Op == Power && n.Value == 2:
		vector.Mul(to, x, y)
	case n.Op == Power && n.Value == 0.5:
		vector.Sqrt(to, x)
	case n.Op == Power && n.Value == -1:
		vector.Div(to, &ones, x)
	default:
		for s := range to {
			to[s] = n.apply(x[s], y[s])
		}
	}
}
