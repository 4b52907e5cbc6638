package chain

import (
	"math"
	"slices"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
)

// Extremes are the two ends of a chain's worst case, or the Hole for which it has none.
type Extremes struct {
	Least, Greatest extreme.Extreme
	Hole            *extreme.Hole
}

// WorstTape returns the tape whose range is the chain's worst case.
func (c *Chain) WorstTape() *expr.Tape {
	if c.Aligned != nil {
		return c.Aligned
	}
	return c.Tape
}

// FirstExtremes is Extremes, but for a large chain through features it stops before it has a proof.
func (c *Chain) FirstExtremes() Extremes {
	if c.Program != nil {
		return c.programExtremes(extreme.Quick)
	}
	return c.Extremes()
}

// Extremes returns the worst case. Links that are tied stand at the same fraction of their ranges.
func (c *Chain) Extremes() Extremes {
	if c.Program != nil {
		return c.programExtremes(extreme.Thorough)
	}
	if !slices.ContainsFunc(c.Links, func(link Link) bool { return link.Tie != "" }) {
		least, greatest, hole := extreme.Range(c.WorstTape(), c.Domain())
		return Extremes{least, greatest, hole}
	}
	s := c.substitution()
	found := s.extremes()
	found.Least.At, found.Greatest.At = s.sizes(found.Least.At), s.sizes(found.Greatest.At)
	if found.Hole != nil {
		found.Hole.At = s.sizes(found.Hole.At)
	}
	return found
}

// Sharpened returns the extremes of a chain that has no program, with bounds as close as much more work can make them.
func (e Extremes) Sharpened(c *Chain) Extremes {
	s := c.substitution()
	e.Least, e.Greatest = extreme.Sharpen(s.Compose(c.WorstTape(), s.inputs), s.domain, e.Least, e.Greatest)
	return e
}

// Within reports whether the extremes that were found lie within a chain's limits, and whether it is proved that no
// others lie beyond them.
func (e Extremes) Within(c *Chain, noise float64) (holds, proved bool) {
	within := func(lo, hi float64) bool { return lo >= c.Min-noise && hi <= c.Max+noise }
	if e.Hole != nil || !within(e.Least.Value, e.Greatest.Value) {
		return false, false
	}
	span := e.Greatest.Bound - e.Least.Bound
	bounded := !math.IsInf(span, 0) && within(e.Least.Bound, e.Greatest.Bound)
	return true, e.Least.Proved && e.Greatest.Proved || bounded
}

// A substitution writes each link of a chain as a function of other variables. The first of those stand in the links'
// own places, so that the regions of zones still hold.
type substitution struct {
	expr.Builder
	chain  *Chain
	domain extreme.Domain
	inputs []int // the node of each link
}

// substitution returns one in which the first link of each tie has become the fraction at which all of that tie stand.
func (c *Chain) substitution() *substitution {
	s := &substitution{chain: c, domain: c.Domain()}
	for range c.Links {
		s.inputs = append(s.inputs, s.Var())
	}
	fractions := map[string]int{}
	for i, link := range c.Links {
		if link.Tie == "" {
			continue
		}
		s.domain.Box[i] = expr.Interval{}
		if _, known := fractions[link.Tie]; !known {
			fractions[link.Tie], s.domain.Box[i] = s.inputs[i], expr.Interval{Hi: 1}
		}
		s.inputs[i] = s.Sum(link.Limits.Lo, expr.Term{Node: fractions[link.Tie], Weight: link.Limits.Width()})
	}
	return s
}

func (s *substitution) extremes() Extremes {
	least, greatest, hole := extreme.Range(s.Compose(s.chain.WorstTape(), s.inputs), s.domain)
	return Extremes{least, greatest, hole}
}

// sizes returns the value of each link at a point of the new variables, or nil if there is no point.
func (s *substitution) sizes(at []float64) []float64 {
	if at == nil {
		return nil
	}
	point, sizes := expr.NewPoint(s.Tape(s.inputs...)), make([]float64, len(s.inputs))
	point.Eval(at)
	for i := range sizes {
		sizes[i] = point.Output(i)
	}
	return sizes
}

// NeverNegative reports whether the chain's form keeps its value from going below zero, as that of a distance or of a
// sum of runouts does. The tolerances of its sizes have no part in that.
func (c *Chain) NeverNegative() bool {
	box := Values(c, func(link *Link) expr.Interval {
		if link.Magnitude || link.Kind == Service && link.Limits.Lo >= 0 {
			return expr.Interval{Hi: math.Inf(1)}
		}
		if link.Kind == Joint || link.Kind == Phase {
			return link.Limits
		}
		return expr.Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}
	})
	return expr.NewBox(c.Tape).Eval(box).Lo >= 0
}
