package expr

import (
	"slices"

	"tolchain/solver/internal/vector"
)

// A Variation evaluates a tape for a block of samples, and then again with a few of its variables changed. It computes again only
// the nodes that depend on those, which in a long chain are a small part of all. It is not safe for concurrent use.
type Variation struct {
	tape      *Tape
	readers   [][]int // of each node
	variables []int   // the node of each, or -1

	base    []vector.Column // of every node
	scratch []vector.Column // of the nodes that change
	values  []*vector.Column
	changed []int
	terms   []vector.Term
}

// NewVariation returns an evaluator for a tape, or nil if that has a loop.
func NewVariation(t *Tape) *Variation {
	if t.Has(Unknown) {
		return nil
	}
	n := len(t.Nodes)
	v := &Variation{
		tape: t, readers: make([][]int, n), variables: slices.Repeat([]int{-1}, t.Vars), base: make([]vector.Column, n), values: make([]*vector.Column, n),
	}
	for i := range t.Nodes {
		if t.Nodes[i].Op == Var {
			v.variables[t.Nodes[i].Index] = i
		}
		for _, arg := range t.Nodes[i].Args {
			v.readers[arg] = append(v.readers[arg], i)
		}
	}
	return v
}

// Eval returns the first output for each sample, and keeps the samples as the base. A sample that has no value is not finite.
func (v *Variation) Eval(x []vector.Column) vector.Column {
	for i := range v.tape.Nodes {
		v.values[i] = &v.base[i]
		v.compute(i, x)
	}
	return *v.values[v.tape.Outputs[0]]
}

// With returns the first output for the base, with some of its variables taken from other samples.
func (v *Variation) With(variables []int, x []vector.Column) vector.Column {
	v.changed = v.changed[:0]
	mark := func(node int) {
		if node >= 0 && v.values[node] != nil {
			v.values[node], v.changed = nil, append(v.changed, node)
		}
	}
	for _, variable := range variables {
		mark(v.variables[variable])
	}
	for k := 0; k < len(v.changed); k++ {
		for _, reader := range v.readers[v.changed[k]] {
			mark(reader)
		}
	}
	slices.Sort(v.changed)
	v.scratch = slices.Grow(v.scratch[:0], len(v.changed))[:len(v.changed)]
	for k, node := range v.changed {
		v.values[node] = &v.scratch[k]
		v.compute(node, x)
	}
	out := *v.values[v.tape.Outputs[0]]
	for _, node := range v.changed {
		v.values[node] = &v.base[node]
	}
	return out
}

func (v *Variation) compute(node int, x []vector.Column) {
	switch n, to := &v.tape.Nodes[node], v.values[node]; n.Op {
	case Var:
		*to = x[n.Index]
	case Linear:
		v.terms = v.terms[:0]
		for k, arg := range n.Args {
			v.terms = append(v.terms, vector.Term{Column: v.values[arg], Weight: n.Weights[k]})
		}
		vector.Combine(to, n.Value, v.terms)
	default:
		n.applyTo(to, v.values[n.Args[0]], v.values[n.Args[len(n.Args)-1]])
	}
}
