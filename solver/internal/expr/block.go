package expr

import (
	"slices"

	"tolchain/solver/internal/vector"
)

// A Block evaluates tapes for a block of samples at a time, one operation after another. The zero value is ready for
// use. It is not safe for concurrent use.
type Block struct {
	programs map[*Tape]*program
	scratch  []*vector.Column // which all programs share
	loops    Point            // for its solvers
}

// A program is the plan of a tape with the address of every column looked up, for one list of inputs.
type program struct {
	plan   *columnPlan
	inputs []*vector.Column
	values []*vector.Column // for each node
	steps  []step
	terms  []vector.Term // of all the steps
	result [2]vector.Term
}

// A step computes one node.
type step struct {
	op       Op
	node     int
	to, x, y *vector.Column // For a sine or a cosine, y takes the twin.
	constant float64
	terms    []vector.Term
}

// prepare returns the program of a tape for some inputs.
func (b *Block) prepare(t *Tape, x []*vector.Column) *program {
	p := b.programs[t]
	if p != nil && slices.Equal(p.inputs, x) {
		return p
	}
	if p == nil {
		if b.programs == nil {
			b.programs = map[*Tape]*program{}
		}
		p = &program{plan: planColumns(t), values: make([]*vector.Column, len(t.Nodes))}
		b.programs[t] = p
		more := make([]vector.Column, max(p.plan.columns-len(b.scratch), 0))
		for i := range more {
			b.scratch = append(b.scratch, &more[i])
		}
	}
	p.bind(t, x, b.scratch)
	return p
}

func (p *program) bind(t *Tape, x, scratch []*vector.Column) {
	p.inputs, p.steps, p.terms = append(p.inputs[:0], x...), p.steps[:0], p.terms[:0]
	for i := range t.Nodes {
		n := &t.Nodes[i]
		if n.Op == Var {
			p.values[i] = x[n.Index]
		} else {
			p.values[i] = scratch[p.plan.places[i]]
		}
		if p.plan.computes(n, i) {
			p.steps = append(p.steps, p.step(n, i, scratch))
		}
	}
	// The sum 1·y + 0·y copies a finite value, and turns an infinite one into NaN.
	y := p.values[t.Outputs[0]]
	p.result = [2]vector.Term{{Column: y, Weight: 1}, {Column: y}}
}

func (p *program) step(n *Node, i int, scratch []*vector.Column) step {
	s := step{op: n.Op, node: i, to: p.values[i]}
	switch n.Op {
	case Linear:
		first := len(p.terms)
		for _, part := range p.plan.sums[i].summands {
			term := vector.Term{Column: p.values[part.node], Weight: part.weight}
			if part.factor != noFactor {
				term.Factor = p.values[part.factor]
			}
			p.terms = append(p.terms, term)
		}
		s.constant, s.terms = p.plan.sums[i].constant, p.terms[first:]
	case Sin, Cos:
		s.x, s.y = p.values[n.Args[0]], scratch[p.plan.twins[i]]
	case Unknown:
		// A loop finds its own columns.
	default:
		s.x, s.y = p.values[n.Args[0]], p.values[n.Args[len(n.Args)-1]]
	}
	return s
}

// Eval writes the first output of a tape for each sample. It is NaN for a sample that has no value. It is fastest when each
// call for a tape names the same columns as inputs.
func (b *Block) Eval(t *Tape, x []*vector.Column, out *vector.Column) {
	p := b.prepare(t, x)
	for i := range p.steps {
		switch s := &p.steps[i]; s.op {
		case Linear:
			vector.Combine(s.to, s.constant, s.terms)
		case Sin:
			vector.SinCos(s.to, s.y, s.x)
		case Cos:
			vector.SinCos(s.y, s.to, s.x)
		case Unknown:
			b.solveLoop(&t.Nodes[s.node], p.values, s.node)
		default:
			t.Nodes[s.node].applyTo(s.to, s.x, s.y)
		}
	}
	vector.Combine(out, 0, p.result[:])
}

// solveLoop fills the columns of a loop's unknowns, which are the nodes from first on.
func (b *Block) solveLoop(n *Node, values []*vector.Column, first int) {
	b.loops.rough = true
	solver := b.loops.solver(n)
	for s := range vector.Width {
		for k, value := range solver.solve(func(k int) float64 { return values[n.Args[k]][s] }) {
			values[first+k][s] = value
		}
	}
}

var ones = vector.Column(slices.Repeat([]float64{1}, vector.Width))

// applyTo is apply for columns. The node of a square has one argument, so x and y are then the same column.
func (n *Node) applyTo(to, x, y *vector.Column) {
	switch {
	case n.isProduct():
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
