package allocate

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/result"
)

// A constraint is one limit of one requirement, as a row in the requirement's unit. It matches the full analysis, in
// value and in slope, at the tolerances that it was taken at.
type constraint struct {
	allot.Row
	name  message.Message
	fixed []message.Message // the links that it cannot vary
	exact bool              // it is the true constraint, or one that leads to the true optimum
	face  string            // for a nonlinear worst case, the limit and the tolerances that decide it here
}

// A rowBuilder gathers the terms of a constraint at the tolerances x.
type rowBuilder struct {
	*catalogue
	x     []float64
	terms map[int]allot.Term
	forms []allot.Form
	fixed []message.Message
	worst bool // it is a row of a worst case
}

func (c *catalogue) row(x []float64) *rowBuilder {
	return &rowBuilder{catalogue: c, x: x, terms: map[int]allot.Term{}}
}

// add takes a part that is in proportion to a tolerance, and one that is in proportion to its square.
func (b *rowBuilder) add(owner string, name message.Message, linear, square float64) {
	if leaders, follows := b.followers[owner]; follows {
		b.addToLeaders(leaders, linear, square)
		return
	}
	j, varies := b.index[owner]
	if !varies {
		if (linear != 0 || square != 0) && !slices.ContainsFunc(b.fixed, func(other message.Message) bool { return other.Text == name.Text }) {
			b.fixed = append(b.fixed, name)
		}
		return
	}
	b.addVariable(j, linear, square)
}

// addVariable is add for a tolerance that varies, by its index.
func (b *rowBuilder) addVariable(j int, linear, square float64) {
	t := b.terms[j]
	b.terms[j] = allot.Term{Variable: j, Linear: t.Linear + linear/b.x[j], Square: t.Square + square/(b.x[j]*b.x[j])}
}

// addVariance takes the variance of Σ weight·link, where each link's sigma is in proportion to its tolerance. A source that
// moves one link alone gives a square term, and one that correlates several gives a form.
func (b *rowBuilder) addVariance(c *chain.Chain, weights []float64) {
	bySource := map[string]map[int]float64{}
	for i, link := range c.Links {
		for _, share := range link.Mix {
			if part := weights[i] * link.Distribution.Sigma() * share.Weight; part != 0 {
				if bySource[share.Source] == nil {
					bySource[share.Source] = map[int]float64{}
				}
				bySource[share.Source][i] = part
			}
		}
	}
	for _, source := range slices.Sorted(maps.Keys(bySource)) {
		var form allot.Form
		for _, i := range slices.Sorted(maps.Keys(bySource[source])) {
			link, part := &c.Links[i], bySource[source][i]
			j, varies := b.index[ownerOf(link)]
			switch {
			case link.Measured > 0:
				form.Constant += part
			case !varies || len(bySource[source]) == 1:
				form.Constant += part
				b.add(ownerOf(link), nameOf(link), 0, part*part)
			default:
				form.Terms = append(form.Terms, allot.Term{Variable: j, Linear: part / b.x[j]})
			}
		}
		if form.Terms != nil {
			b.forms = append(b.forms, form)
		}
	}
}

// done returns the constraint that has a given slack at x.
func (b *rowBuilder) done(name message.Message, slack float64, exact bool) constraint {
	c := constraint{Row: allot.Row{Forms: b.forms}, name: name, fixed: b.fixed, exact: exact}
	maps.DeleteFunc(b.terms, func(_ int, t allot.Term) bool { return t.Linear == 0 && t.Square == 0 })
	for _, form := range b.forms {
		for _, t := range form.Terms {
			b.terms[t.Variable] = allot.Term{Variable: t.Variable, Linear: b.terms[t.Variable].Linear, Square: b.terms[t.Variable].Square}
		}
	}
	for _, j := range slices.Sorted(maps.Keys(b.terms)) {
		c.Terms = append(c.Terms, b.terms[j])
	}
	c.Limit = slack - c.Slack(b.x)
	return c
}

// origin returns the value of a link from which its deviations scale with its tolerance.
func (c *catalogue) origin(link *chain.Link) float64 {
	j, varies := c.index[ownerOf(link)]
	switch {
	case varies && c.all[j].fromNominal, link.Planned && link.Magnitude:
		return 0
	case varies && c.all[j].classes != nil:
		return c.all[j].classOrigin(link.Limits)
	}
	return link.Limits.Middle()
}

func slopesAt(c *chain.Chain, at []float64) (float64, []float64) {
	point, slopes := expr.NewPoint(c.WorstTape()), make([]float64, len(at))
	point.Lenient = true
	value := point.Eval(at)
	point.Gradient(0, slopes)
	for i, slope := range slopes {
		if result.Optional(slope) == nil {
			slopes[i] = 0
		}
	}
	return value, slopes
}

// constraints returns the constraints of a chain. A statistical one has its own at each end of its envelopes.
func (c *catalogue) constraints(name message.Message, a *analysis.Analysis, x []float64) []constraint {
	all := c.constraintsAtEnd(name, a, x)
	if a.Chain.Method == model.Statistical {
		for _, end := range a.OtherEnds {
			all = append(all, c.constraintsAtEnd(name, end, x)...)
		}
	}
	return all
}

// constraintsAtEnd returns one for each limit of a chain. Of two with the same terms, only the tighter is kept.
func (c *catalogue) constraintsAtEnd(name message.Message, a *analysis.Analysis, x []float64) (all []constraint) {
	if a.Chain.Method == model.Statistical && !a.Chain.Normal() {
		if row, ok := c.sampled(name, a, x); ok {
			return []constraint{row}
		}
	}
	for _, side := range []float64{-1, 1} {
		limit := a.Chain.Max
		if side < 0 {
			limit = a.Chain.Min
		}
		if math.IsInf(limit, 0) {
			continue
		}
		next := c.statistical
		if a.Chain.Method == model.WorstCase {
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
func (c *catalogue) worstCase(name message.Message, a *analysis.Analysis, x []float64, side, limit float64) constraint {
	at, reached := a.Extremes.Greatest.At, a.Result.WorstCase.Max
	if side < 0 {
		at, reached = a.Extremes.Least.At, a.Result.WorstCase.Min
	}
	_, slopes := slopesAt(a.Chain, at)
	b := c.row(x)
	b.worst = true
	for i, link := range a.Chain.Listed() {
		if link.Measured == 0 {
			b.add(ownerOf(link), nameOf(link), side*slopes[i]*(at[i]-c.origin(link)), 0)
		}
	}
	row := b.done(name, side*(limit-reached), a.Result.Linear)
	if !row.exact {
		row.face = fmt.Sprint(side)
		for _, t := range row.Terms {
			row.face += fmt.Sprint(" ", t.Variable)
		}
	}
	return row
}

func nameOf(link *chain.Link) message.Message {
	if link.Kind == chain.Zone {
		return message.New("name.zone", "the zone of %s", link.Frame)
	}
	if link.Of != "" {
		return message.Plain(link.Owner)
	}
	return message.Plain(link.ID)
}
