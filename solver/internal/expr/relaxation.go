package expr

import (
	"math"
	"slices"
)

// A Region ties some variables to the unit ball, or two to the rhombus |x| + |y| <= 1. No variable is in two regions.
type Region struct {
	Vars    []int
	Rhombus bool
}

// A Relaxation bounds a tape by affine arithmetic (de Figueiredo and Stolfi, Affine Arithmetic: Concepts and Applications).
//
// Each operation is replaced by a line in its arguments, and an interval that holds all that the line misses. Put together, the
// lines give each node as a linear form in the variables and in those remainders. The range of such a form is exact, also over
// discs and rhombi, so the bounds are too wide by terms of the second order only. Plain intervals lose that much at the first
// order, and again at each step of a chain.
//
// The bounds hold wherever the tape has a value. They allow for their own rounding, and for that of Point.Eval.
type Relaxation struct {
	tape      *Tape
	box       []Interval
	variables []*form
	ballOf    []int32 // of each variable: the first variable of the ball that it is in, or -1
	cut       *cut    // or nil

	bounds []Interval
	lines  []line
	forms  []*form // of the variables, the sums, and the arguments of all other operations; nil for the rest
	loops  map[*Loop]*enclosure

	byNode, bySymbol, byBall tally
	work, stored             int
}

// Past either of these numbers of terms, the rest of a tape is bounded by plain intervals.
const (
	maxRelaxationWork = 100_000_000
	maxStoredTerms    = 6_000_000
)

// workOfNode is the number of terms that take as long as the rest of the work on one node.
const workOfNode = 50

// slack is the relative allowance for the rounding of one operation. It is some tens of units in the last place, as Point.Eval
// takes a sum for zero if it is within its rounding.
const slack = 4 * rounding

// slackOfSum is the relative allowance for a sum of some number of terms.
func slackOfSum(terms int) float64 { return slack + float64(terms)*0x1p-51 }

// Relax bounds every node of a tape over a box, in which some variables are tied to regions.
func Relax(t *Tape, box []Interval, regions []Region) *Relaxation {
	n := len(t.Nodes)
	r := &Relaxation{
		tape: t, box: box, variables: make([]*form, t.Vars), ballOf: slices.Repeat([]int32{-1}, t.Vars),
		bounds: slices.Repeat([]Interval{unbounded}, n), lines: make([]line, n), forms: make([]*form, n), loops: map[*Loop]*enclosure{},
		byNode: newTally(n), bySymbol: newTally(t.Vars + n), byBall: newTally(t.Vars),
	}
	for _, region := range regions {
		r.tie(region)
	}
	r.sweep()
	return r
}

// tie gives the variables of a region their forms. A rhombus is the square of two symbols s and t, with x = (s + t)/2 and
// y = (s - t)/2.
func (r *Relaxation) tie(region Region) {
	first := int32(region.Vars[0])
	for k, v := range region.Vars {
		if region.Rhombus {
			r.variables[v] = &form{symbols: []int32{first, int32(region.Vars[1])}, weights: []float64{0.5, 0.5 - float64(k)}, size: 1}
		} else {
			r.variables[v], r.ballOf[v] = &form{symbols: []int32{int32(v)}, weights: []float64{1}, size: 1}, first
		}
	}
}

// Work returns the number of terms that have been worked on so far.
func (r *Relaxation) Work() int { return r.work }

// Node returns the bounds on a node.
func (r *Relaxation) Node(i int) Interval { return r.bounds[i] }

// sweep relaxes the nodes in their order. Most products go only into sums, and need no form of their own.
func (r *Relaxation) sweep() {
	isArgument := make([]bool, len(r.tape.Nodes))
	for i := range r.tape.Nodes {
		if n := &r.tape.Nodes[i]; n.Op != Linear {
			for _, arg := range n.Args {
				isArgument[arg] = true
			}
		}
	}
	clear(r.forms)
	r.work += workOfNode * len(r.forms)
	var terms []Term
	for i := range r.tape.Nodes {
		switch n := &r.tape.Nodes[i]; n.Op {
		case Var:
			r.relaxVariable(i, n.Index)
		case Linear:
			terms = appendTerms(terms[:0], n, 1)
			r.confine(i, r.sumOfBounds(terms, n.Value))
			r.keepForm(i, terms, exactly(n.Value))
		default:
			r.relaxOperation(i, n)
			if isArgument[i] {
				r.keepForm(i, r.lines[i].terms, r.lines[i].rest)
			}
		}
	}
}

// appendTerms appends a multiple of the terms of a sum.
func appendTerms(terms []Term, sum *Node, weight float64) []Term {
	for k, arg := range sum.Args {
		terms = append(terms, Term{arg, weight * sum.Weights[k]})
	}
	return terms
}

// confine narrows the bounds on a node by others that hold too.
func (r *Relaxation) confine(node int, bounds Interval) {
	r.bounds[node] = r.bounds[node].within(bounds)
}

func (r *Relaxation) relaxVariable(node, variable int) {
	side := r.box[variable]
	if r.variables[variable] == nil {
		r.variables[variable] = formOf(side).named(variable)
	}
	r.forms[node] = r.variables[variable]
	r.confine(node, side.within(r.rangeOf(r.forms[node])))
}

// sumOfBounds bounds a sum by the bounds on its terms. Each end is rounded outward by itself, so that a sum of squares stays at
// zero or above.
func (r *Relaxation) sumOfBounds(terms []Term, constant float64) Interval {
	sum, below, above := exactly(constant), math.Abs(constant), math.Abs(constant)
	if len(terms) == 0 {
		return sum
	}
	for _, term := range terms {
		part := r.bounds[term.Node].scaled(term.Weight)
		sum, below, above = sum.plus(part), below+math.Abs(part.Lo), above+math.Abs(part.Hi)
	}
	return between(sum.Lo-slackOfSum(len(terms))*below, sum.Hi+slackOfSum(len(terms))*above)
}

// rangeOfSum bounds a constant plus weighted nodes.
func (r *Relaxation) rangeOfSum(terms []Term, constant float64) Interval {
	return r.sumOfBounds(terms, constant).within(r.rangeOf(r.combine(terms, exactly(constant))))
}

// Range returns bounds on the first output.
func (r *Relaxation) Range() Interval {
	const kinks = 4 // that are taken apart, each of which doubles the work
	output := r.tape.Outputs[0]
	return r.bounds[output].within(Interval{-r.highestWith(nil, 0, Term{output, -1}, kinks), r.highestWith(nil, 0, Term{output, 1}, kinks)})
}

// highestWith bounds from above a constant plus some terms plus one more. A term such as |a| or max(a, b) is the greater of two
// others, so the sum is bounded with each of those in its place, where a single line would have to pass above the kink.
func (r *Relaxation) highestWith(others []Term, constant float64, added Term, kinks int) float64 {
	terms, size := slices.Clone(others), math.Abs(constant)
	if n := &r.tape.Nodes[added.Node]; n.Op == Linear {
		terms, constant = appendTerms(terms, n, added.Weight), constant+added.Weight*n.Value
		size += math.Abs(added.Weight * n.Value)
	} else {
		terms = append(terms, added)
	}
	highest := r.rangeOfSum(terms, constant).Hi
	if k := r.widestKink(terms); k >= 0 && kinks > 0 {
		kink, n := terms[k], &r.tape.Nodes[terms[k].Node]
		first, second := Term{n.Args[0], kink.Weight}, Term{n.Args[len(n.Args)-1], kink.Weight}
		if n.Op == Abs {
			second.Weight = -kink.Weight
		}
		rest := slices.Delete(terms, k, k+1)
		highest = min(highest, max(r.highestWith(rest, constant, first, kinks-1), r.highestWith(rest, constant, second, kinks-1)))
	}
	return highest + slack*size
}

// widestKink returns which of the terms that are the greater of two others is worst fitted by its line, or -1.
func (r *Relaxation) widestKink(terms []Term) int {
	found, widest := -1, 0.0
	for k, term := range terms {
		op := r.tape.Nodes[term.Node].Op
		if convex := (op == Abs || op == Max) && term.Weight > 0 || op == Min && term.Weight < 0; !convex {
			continue
		}
		if miss := math.Abs(term.Weight) * r.lines[term.Node].rest.Width(); miss > widest {
			found, widest = k, miss
		}
	}
	return found
}
