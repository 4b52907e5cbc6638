package expr

import "math"

// Width is the number of samples that are evaluated together.
const Width = 128

// A Column holds one value for each sample of a block.
type Column = [Width]float64

// A Block evaluates tapes for a block of samples at a time, one operation after another. The zero value is ready for
// use. It is not safe for concurrent use.
type Block struct {
	scratch []Column
	values  []*Column
	loops   Point // for its solvers
}

// Eval writes the first output of a tape for each sample. It is NaN for a sample that has no value.
func (b *Block) Eval(t *Tape, x []*Column, out *Column) {
	if len(b.scratch) < len(t.Nodes) {
		b.scratch, b.values = make([]Column, len(t.Nodes)), make([]*Column, len(t.Nodes))
	}
	v := b.values
	for i := range t.Nodes {
		n, to := &t.Nodes[i], &b.scratch[i]
		v[i] = to
		switch n.Op {
		case Var:
			v[i] = x[n.Index]
		case Linear:
			for s := range to {
				to[s] = n.Value
			}
			for k, arg := range n.Args {
				AddScaled(to, v[arg], n.Weights[k])
			}
		case Unknown:
			if n.Index == 0 {
				b.close(n, b.scratch[i:])
			}
		default:
			n.applyTo(to, v[n.Args[0]], v[n.Args[len(n.Args)-1]])
		}
	}
	for s, value := range v[t.Outputs[0]] {
		out[s] = value + (value - value) // turns an infinity into NaN
	}
}

// AddScaled adds a multiple of one column to another.
func AddScaled(to, from *Column, weight float64) {
	for s := range to {
		to[s] += weight * from[s]
	}
}

func (b *Block) close(n *Node, unknowns []Column) {
	solver := b.loops.solver(n.Loop)
	for s := range Width {
		for k, value := range solver.solve(func(k int) float64 { return b.values[n.Args[k]][s] }) {
			unknowns[k][s] = value
		}
	}
}

func (n *Node) applyTo(to, x, y *Column) {
	switch {
	case n.Op == Mul:
		for s := range to {
			to[s] = x[s] * y[s]
		}
	case n.Op == Power && n.Value == 2:
		for s := range to {
			to[s] = x[s] * x[s]
		}
	case n.Op == Power && n.Value == 0.5:
		for s := range to {
			to[s] = math.Sqrt(x[s])
		}
	default:
		for s := range to {
			to[s] = n.apply(x[s], y[s])
		}
	}
}
