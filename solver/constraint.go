package solver

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/predict"
)

// A constraint is one limit of one requirement, as a row in the requirement's unit. It matches the full analysis, in
// value and in slope, at the tolerances that it was taken at.
type constraint struct {
	allot.Row
	name  string
	fixed []string // the links that it cannot vary
	exact bool     // it is the true constraint, or one that leads to the true optimum
	face  string   // for a nonlinear worst case, the limit and the tolerances that decide it here
}

// A rowBuilder gathers the terms of a constraint at the tolerances x.
type rowBuilder struct {
	*catalogue
	x     []float64
	terms map[int]allot.Term
	fixed []string
}

func (c *catalogue) row(x []float64) *rowBuilder {
	return &rowBuilder{catalogue: c, x: x, terms: map[int]allot.Term{}}
}

// add takes a part that is in proportion to a tolerance, and one that is in proportion to its square.
func (b *rowBuilder) add(owner, id string, linear, square float64) {
	j, varies := b.index[owner]
	if !varies {
		if (linear != 0 || square != 0) && !slices.Contains(b.fixed, id) {
			b.fixed = append(b.fixed, id)
		}
		return
	}
	if square < 0 { // a correlation that cancels; its tangent keeps the problem convex
		linear, square = linear+2*square, 0
	}
	t := b.terms[j]
	b.terms[j] = allot.Term{Variable: j, Linear: t.Linear + linear/b.x[j], Square: t.Square + square/(b.x[j]*b.x[j])}
}

// done returns the constraint that has a given slack at x.
func (b *rowBuilder) done(name string, slack float64, exact bool) constraint {
	c := constraint{name: name, fixed: b.fixed, exact: exact}
	for _, j := range slices.Sorted(maps.Keys(b.terms)) {
		if t := b.terms[j]; t.Linear != 0 || t.Square != 0 {
			c.Terms = append(c.Terms, t)
		}
	}
	c.Limit = slack - c.Slack(b.x)
	return c
}

// origin returns the value of a link from which its deviations scale with its tolerance.
func (c *catalogue) origin(link *chain.Link) float64 {
	if j, ok := c.index[ownerOf(link)]; ok && c.all[j].fromNominal {
		return 0
	}
	return link.Limits.Middle()
}

func slopesAt(c *chain.Chain, at []float64) (float64, []float64) {
	point, slopes := expr.NewPoint(c.Tape), make([]float64, len(at))
	point.Lenient = true
	value := point.Eval(at)
	point.Gradient(0, slopes)
	for i, slope := range slopes {
		if optional(slope) == nil {
			slopes[i] = 0
		}
	}
	return value, slopes
}

// constraints returns one for each limit of a chain. Of two with the same terms, only the tighter is kept.
func (c *catalogue) constraints(name string, a *analysis, x []float64) (all []constraint) {
	if a.chain.Method == model.Statistical && !a.chain.Normal() {
		if row, ok := c.sampled(name, a, x); ok {
			return []constraint{row}
		}
	}
	for _, side := range []float64{-1, 1} {
		limit := map[float64]float64{-1: a.chain.Min, 1: a.chain.Max}[side]
		if math.IsInf(limit, 0) {
			continue
		}
		next := c.statistical
		if a.chain.Method == model.WorstCase {
			next = c.worstCase
		}
		all = append(all, next(name, a, x, side, limit))
	}
	alike := func(s, t allot.Term) bool {
		return s.Variable == t.Variable && math.Abs(s.Linear-t.Linear)+math.Abs(s.Square-t.Square) <= 1e-7*(math.Abs(s.Linear)+s.Square)
	}
	if len(all) == 2 && all[0].face == "" && slices.EqualFunc(all[0].Terms, all[1].Terms, alike) {
		all[0].Limit = min(all[0].Limit, all[1].Limit)
		return all[:1]
	}
	return all
}

// worstCase moves each link, at the extreme, in proportion to its tolerance.
func (c *catalogue) worstCase(name string, a *analysis, x []float64, side, limit float64) constraint {
	sizes, reached := a.result.WorstCase.MaxAt, a.result.WorstCase.Max
	if side < 0 {
		sizes, reached = a.result.WorstCase.MinAt, a.result.WorstCase.Min
	}
	at := chain.Values(a.chain, func(l *chain.Link) float64 { return sizes[l.ID] })
	_, slopes := slopesAt(a.chain, at)
	b := c.row(x)
	for i := range at {
		if link := &a.chain.Links[i]; link.Measured == 0 {
			b.add(ownerOf(link), nameOf(link), side*slopes[i]*(at[i]-c.origin(link)), 0)
		}
	}
	row := b.done(name, side*(limit-reached), a.result.Linear)
	if !row.exact {
		row.face = fmt.Sprint(side)
		for _, t := range row.Terms {
			row.face += fmt.Sprint(" ", t.Variable)
		}
	}
	return row
}

func nameOf(link *chain.Link) string {
	if link.Kind == "zone" {
		return "the zone of " + link.Frame
	}
	return link.ID
}

// sampled keeps the tail of a chain that is not normal within the room to its limits, with the square of its reach
// taken as a sum over the tolerances. It fails if the chain would be beyond a limit with no tolerances at all.
func (c *catalogue) sampled(name string, a *analysis, x []float64) (constraint, bool) {
	ch := a.chain
	origins := chain.Values(ch, func(link *chain.Link) float64 {
		if _, varies := c.index[ownerOf(link)]; varies && link.Measured == 0 {
			return c.origin(link)
		}
		return link.Distribution.Mean()
	})
	centre, _ := slopesAt(ch, origins)
	room, noise := expr.Interval{Lo: centre - ch.Min, Hi: ch.Max - centre}, 1e3*float64(a.noise)
	if w := a.result.WorstCase; w != nil && room.Lo <= noise && w.Min >= ch.Min-noise { // as zero is for a runout
		room.Lo = math.Inf(1)
	}
	near := min(room.Lo, room.Hi)
	if !(near > noise) || math.IsInf(near, 0) {
		return constraint{}, false
	}
	tail, b := predict.TailOf(ch, a.prediction.P, origins, centre, room), c.row(x)
	for i := range ch.Links {
		if link := &ch.Links[i]; link.Measured == 0 {
			b.add(ownerOf(link), nameOf(link), 0, near*tail.Used*tail.Used*max(tail.Elasticity[i], 1e-6)/2)
		}
	}
	return b.done(name, near*(1-tail.Used*tail.Used)/2, false), true
}

// statistical keeps the mean a reach away from the limit, where the reach grows as sigma does. At the present
// tolerances, the reach is as much above the distance to the nearer limit as the chain's spread is above what is allowed.
func (c *catalogue) statistical(name string, a *analysis, x []float64, side, limit float64) constraint {
	ch, allowed := a.chain, a.chain.MaxRejectPPM/1e6
	mean, slopes := slopesAt(ch, ch.Means())
	near, sigma := min(ch.Max-mean, mean-ch.Min), 0.0
	if a.result.RSS != nil {
		sigma = a.result.RSS.Sigma
	}
	reach := -dist.Score(allowed) * sigma
	if near > 0 && sigma > 0 {
		low, high := 0.0, near*1e3
		for range 70 {
			if middle := (low + high) / 2; predict.NormalRate(ch, mean, middle) <= allowed {
				low = middle
			} else {
				high = middle
			}
		}
		reach = near * sigma / low
	}
	if rate := a.prediction.P; near > 0 && !ch.Normal() && (rate > 1e-12 && rate < 0.5 || sigma == 0) {
		reach = near * min(dist.Score(allowed/2)/dist.Score(min(max(rate, 1e-12), 0.9)/2), 4)
	} else if w := a.result.WorstCase; rate == 0 && !ch.Normal() {
		reach = min(reach, max(w.Max-mean, mean-w.Min))
	}
	b, room, moves := c.row(x), side*(limit-mean), false
	for i := range ch.Links {
		link := &ch.Links[i]
		drift := side * slopes[i] * (link.Distribution.Mean() - c.origin(link))
		if math.Abs(drift) < 1e-9*reach {
			drift = 0
		}
		if share := a.result.Links[link.ID].Share; share != nil && link.Measured == 0 {
			b.add(ownerOf(link), nameOf(link), drift, *share*reach/2)
			moves = moves || drift != 0
		}
	}
	if moves || near <= 0 { // the root lies below its tangent in the variance
		return b.done(name, room-reach, false)
	}
	for j, t := range b.terms { // reach² <= near², which is exact
		b.terms[j] = allot.Term{Variable: j, Linear: t.Linear * reach / near, Square: t.Square * reach / near}
	}
	return b.done(name, (near*near-reach*reach)/(2*near), ch.Normal())
}

// planConstraints keep each drawing tolerance above the sum of the operations that make it.
func (c *catalogue) planConstraints(l *Live, x []float64) (all []constraint) {
	for _, id := range slices.Sorted(maps.Keys(l.shop.Plans)) {
		p := l.shop.Plans[id].Solved
		for i := range p.Dimensions {
			d, b := &p.Dimensions[i], c.row(x)
			for _, link := range d.Links {
				operation := id + "." + p.Operations[link.Edge].ID
				b.add(operation, operation, p.Own(link.Edge), 0)
			}
			b.add(d.ID, d.ID, -d.Allowed, 0)
			slack := d.Allowed - p.Spread(d)
			if _, varies := c.index[d.ID]; varies {
				slack -= 2e-5 * d.Allowed // for its rounding down
			}
			all = append(all, b.done("the plan "+id+" for "+d.ID, slack, true))
		}
	}
	return all
}
