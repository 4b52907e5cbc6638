// Package cone solves second-order cone programs: the greatest value of a linear function, where some vectors that are linear in
// the variables must each be no longer than a length that is linear in them too. Every zone and every clearance is such a cone.
package cone

import (
	"cmp"
	"math"
	"slices"
)

// A Term is a variable, by its number, with a weight.
type Term struct {
	Variable int
	Weight   float64
}

// An Affine is a constant plus weighted variables, which are in the order of their numbers. It never changes.
type Affine struct {
	Constant float64
	Terms    []Term
}

// Variable returns one variable alone.
func Variable(number int) Affine { return Affine{Terms: []Term{{number, 1}}} }

// Constant returns a value that depends on nothing.
func Constant(value float64) Affine { return Affine{Constant: value} }

// Sum returns a constant plus some terms, which may be in any order and may repeat a variable. It takes over the slice.
func Sum(constant float64, terms []Term) Affine {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) })
	sum := Affine{Constant: constant}
	for _, term := range terms {
		if last := len(sum.Terms) - 1; last >= 0 && sum.Terms[last].Variable == term.Variable {
			sum.Terms[last].Weight += term.Weight
		} else {
			sum.Terms = append(sum.Terms, term)
		}
	}
	return sum.Without(0)
}

// Plus returns a + weight·b.
func (a Affine) Plus(b Affine, weight float64) Affine {
	if weight == 0 || len(b.Terms) == 0 {
		return Affine{a.Constant + weight*b.Constant, a.Terms}
	}
	const rounding = 1e-13
	sum, rest := make([]Term, 0, len(a.Terms)+len(b.Terms)), a.Terms
	for _, term := range b.Terms {
		for ; len(rest) > 0 && rest[0].Variable < term.Variable; rest = rest[1:] {
			sum = append(sum, rest[0])
		}
		added := weight * term.Weight
		if term.Weight = added; len(rest) > 0 && rest[0].Variable == term.Variable {
			term.Weight, rest = added+rest[0].Weight, rest[1:]
		}
		if math.Abs(term.Weight) > rounding*math.Abs(added) {
			sum = append(sum, term)
		}
	}
	return Affine{a.Constant + weight*b.Constant, append(sum, rest...)}
}

// Times returns a multiple.
func (a Affine) Times(factor float64) Affine { return Affine{}.Plus(a, factor) }

// Without returns it with no term whose weight is within some least size.
func (a Affine) Without(least float64) Affine {
	kept := Affine{Constant: a.Constant}
	for _, term := range a.Terms {
		if math.Abs(term.Weight) > least {
			kept.Terms = append(kept.Terms, term)
		}
	}
	return kept
}

// Weight returns the weight of one variable.
func (a Affine) Weight(variable int) float64 {
	if at, found := slices.BinarySearchFunc(a.Terms, variable, func(t Term, v int) int { return cmp.Compare(t.Variable, v) }); found {
		return a.Terms[at].Weight
	}
	return 0
}

// At returns its value at a point.
func (a Affine) At(x []float64) float64 {
	value := a.Constant
	for _, term := range a.Terms {
		value += term.Weight * x[term.Variable]
	}
	return value
}

// Substituted returns it with something else in the place of each variable.
func (a Affine) Substituted(with func(variable int) Affine) Affine {
	constant, terms := a.Constant, []Term(nil)
	for _, term := range a.Terms {
		inner := with(term.Variable)
		constant += term.Weight * inner.Constant
		for _, t := range inner.Terms {
			terms = append(terms, Term{t.Variable, term.Weight * t.Weight})
		}
	}
	return Sum(constant, terms)
}

// A Constraint says that a vector is no longer than its room. With no Offset, it says that the room is not below zero.
type Constraint struct {
	Room   Affine
	Offset []Affine
}

// Slack returns the room less the length of the vector, at a point.
func (c Constraint) Slack(x []float64) float64 {
	square := 0.0
	for _, component := range c.Offset {
		value := component.At(x)
		square += value * value
	}
	return c.Room.At(x) - math.Sqrt(square)
}

// Rows returns the room, and then each component of the vector.
func (c Constraint) Rows() []Affine { return append([]Affine{c.Room}, c.Offset...) }

// Mapped returns the constraint with a function applied to each of its rows.
func (c Constraint) Mapped(change func(Affine) Affine) Constraint {
	mapped := Constraint{Room: change(c.Room)}
	for _, component := range c.Offset {
		mapped.Offset = append(mapped.Offset, change(component))
	}
	return mapped
}
