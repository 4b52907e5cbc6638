package extreme

import (
	"math"
	"slices"

	"tolchain/solver/internal/cone"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/play"
)

// This file takes a tape apart into cone programs. That can be done where it is built from sums, least and greatest values, and
// the lengths of vectors.

// A branch is an objective, over further variables and constraints of its own, plus the length of a vector if it has one. At each
// point, the greatest that any branch of a node can be is at least the node's value, and for most it is just that.
type branch struct {
	objective   cone.Affine
	constraints []cone.Constraint
	vector      []cone.Affine // of two components
}

const maxBranches = 1000

// A brancher takes one tape apart. Each of its methods returns nil for what it cannot.
type brancher struct {
	tape   *expr.Tape
	ranges []cone.Range // of the tape's variables, and then of the further ones
	// guesses says that some branches are only a bound, so that their best points may be far from the tape's.
	guesses bool
}

// of returns the branches of a multiple of a node.
func (b *brancher) of(node int, weight float64) []branch {
	switch n := &b.tape.Nodes[node]; n.Op {
	case expr.Var:
		return []branch{{objective: cone.Variable(n.Index).Times(weight)}}
	case expr.Linear:
		return b.ofSum(n, weight)
	case expr.Min, expr.Max:
		var parts [][]branch
		for _, operand := range b.operands(node, n.Op) {
			parts = append(parts, b.of(operand, weight))
		}
		return b.ofExtreme(parts, (n.Op == expr.Max) == (weight > 0))
	case expr.Unknown:
		best, isBest := n.Loop.Routine.(*play.Best)
		if !isBest {
			return nil
		}
		return b.ofBest(best, n.Args, weight)
	}
	if vector := b.vectorOf(node); vector != nil {
		return b.ofLength(vector, weight)
	}
	return nil
}

// operands returns the operands of a node and of all the nodes with its operation that it is made of.
func (b *brancher) operands(node int, op expr.Op) []int {
	if n := &b.tape.Nodes[node]; n.Op == op {
		return append(b.operands(n.Args[0], op), b.operands(n.Args[1], op)...)
	}
	return []int{node}
}

func (b *brancher) ofSum(n *expr.Node, weight float64) []branch {
	var terms []cone.Term
	var others [][]branch
	for k, argument := range n.Args {
		if arg := &b.tape.Nodes[argument]; arg.Op == expr.Var {
			terms = append(terms, cone.Term{Variable: arg.Index, Weight: weight * n.Weights[k]})
		} else {
			others = append(others, b.of(argument, weight*n.Weights[k]))
		}
	}
	sums := []branch{{objective: cone.Sum(weight*n.Value, terms)}}
	for _, other := range others {
		sums = pairs(sums, other, func(x, y branch) (branch, bool) {
			return branch{x.objective.Plus(y.objective, 1), slices.Concat(x.constraints, y.constraints), slices.Concat(x.vector, y.vector)}, x.vector == nil || y.vector == nil
		})
	}
	return sums
}

// pairs joins each of some branches with each of some others.
func pairs(xs, ys []branch, join func(x, y branch) (branch, bool)) (joined []branch) {
	for _, x := range xs {
		for _, y := range ys {
			both, ok := join(x, y)
			if joined = append(joined, both); !ok || len(joined) > maxBranches {
				return nil
			}
		}
	}
	return joined
}

// ofExtreme returns the branches of the greatest of some parts, which are those of them all. The least is a further variable that
// lies below each.
func (b *brancher) ofExtreme(parts [][]branch, greatest bool) []branch {
	if slices.ContainsFunc(parts, func(part []branch) bool { return part == nil }) {
		return nil
	}
	if all := slices.Concat(parts...); greatest {
		return all
	}
	var forms []cone.Affine
	for _, part := range parts {
		forms = append(forms, part[0].objective)
	}
	least := b.variableLike(forms...)
	joined := []branch{{objective: least}}
	for _, part := range parts {
		joined = pairs(joined, part, func(x, y branch) (branch, bool) {
			below := cone.Constraint{Room: y.objective.Plus(least, -1)}
			return branch{objective: least, constraints: slices.Concat(x.constraints, y.constraints, []cone.Constraint{below})}, y.vector == nil
		})
	}
	return joined
}

// variableLike adds a variable of about the size of the least of some forms.
func (b *brancher) variableLike(forms ...cone.Affine) cone.Affine {
	middle, reach := math.Inf(1), 1e-9
	for _, form := range forms {
		value, spread := form.Constant, 0.0
		for _, term := range form.Terms {
			r := b.ranges[term.Variable]
			value, spread = value+term.Weight*(r.Lo+r.Hi)/2, max(spread, math.Abs(term.Weight)*(r.Hi-r.Lo)/2)
		}
		middle, reach = min(middle, value), max(reach, spread)
	}
	b.ranges = append(b.ranges, cone.Range{Lo: middle - reach, Hi: middle + reach, Open: true})
	return cone.Variable(len(b.ranges) - 1)
}

func (b *brancher) ofLength(vector []cone.Affine, weight float64) []branch {
	switch {
	case len(vector) == 0:
		return []branch{{}}
	case weight < 0 && len(vector) < cone.MaxRows:
		length := b.variableLike(vector...)
		return []branch{{objective: length.Times(weight), constraints: []cone.Constraint{{Room: length, Offset: vector}}}}
	case len(vector) == 1:
		return []branch{{objective: vector[0].Times(weight)}, {objective: vector[0].Times(-weight)}}
	case len(vector) == 2:
		return []branch{{vector: []cone.Affine{vector[0].Times(weight), vector[1].Times(weight)}}}
	}
	return nil
}

// affine returns a node that is linear in the tape's variables.
func (b *brancher) affine(node int) (cone.Affine, bool) {
	only := b.of(node, 1)
	if len(only) != 1 || only[0].constraints != nil || only[0].vector != nil {
		return cone.Affine{}, false
	}
	return only[0].objective, true
}

// vectorOf returns the components of the vector whose length a node is, or nil if it is none.
func (b *brancher) vectorOf(node int) (vector []cone.Affine) {
	n := &b.tape.Nodes[node]
	if n.Op == expr.Abs {
		if form, ok := b.affine(n.Args[0]); ok {
			return []cone.Affine{form}
		}
	}
	if n.Op != expr.Power || n.Value != 0.5 {
		return nil
	}
	sum := b.tape.Nodes[n.Args[0]]
	if sum.Op != expr.Linear {
		sum = expr.Node{Args: n.Args, Weights: []float64{1}}
	}
	for k, argument := range sum.Args {
		square := &b.tape.Nodes[argument]
		if square.Op != expr.Power || square.Value != 2 || sum.Weights[k] < 0 || sum.Value < 0 {
			return nil
		}
		form, ok := b.affine(square.Args[0])
		if !ok {
			return nil
		}
		vector = append(vector, form.Times(math.Sqrt(sum.Weights[k])))
	}
	if sum.Value > 0 {
		vector = append(vector, cone.Constant(math.Sqrt(sum.Value)))
	}
	return vector
}

// ofBest returns the branches of the least gap of a fit at its best pose. To make that great, the pose is further variables. To
// make it small is a game against the pose, so the branches are those of the gap with the part left as it is drawn, which is no
// greater.
func (b *brancher) ofBest(best *play.Best, arguments []int, weight float64) []branch {
	forms := make([]cone.Affine, len(arguments))
	for k, argument := range arguments {
		var ok bool
		if forms[k], ok = b.affine(argument); !ok {
			return nil
		}
	}
	var pose []cone.Affine
	for j := 0; j < best.Freedoms && weight > 0; j++ {
		pose = append(pose, b.variableLike(append(slices.Clone(forms), cone.Affine{})...))
	}
	var parts [][]branch
	for _, gauge := range best.Gauges {
		room, offset := forms[0], slices.Clone(forms[1:1+len(gauge.Rows)])
		for k, row := range gauge.Rows {
			for j, freedom := range pose {
				offset[k] = offset[k].Plus(freedom, row[j])
			}
		}
		part := b.ofLength(offset, -weight)
		for i := range part {
			part[i].objective = part[i].objective.Plus(room, weight)
		}
		parts, forms = append(parts, part), forms[1+len(offset):]
	}
	b.guesses = b.guesses || weight < 0
	return b.ofExtreme(parts, weight < 0)
}
