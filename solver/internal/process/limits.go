package process

import (
	"math"
	"slices"

	"tolchain/internal/message"
)

// A Limit is a greatest stock, or one limit of what remains of a layer. It says how its slack depends on the widths of the
// plans, so that an allocation can hold it.
type Limit struct {
	Name  message.Message
	Slack float64
	Parts []Part // the slack falls by each part's factor times its width
}

// A Part is a width that a limit depends on: the spread of a chain or, if that is nil, the tolerance of a state's diameter.
type Part struct {
	Plan   *Plan
	Chain  *Closing
	State  int
	Factor float64
}

// Limits returns the limits of all steps.
func (p *Plan) Limits() (all []Limit) {
	for _, o := range p.cuts() {
		if o.MaxStock != nil && o.Stock != nil {
			all = append(all, Limit{
				Name:  message.New("name.max_stock", "the greatest stock of %s", p.ID+"."+o.ID),
				Slack: *o.MaxStock - o.Stock.Depth.Max,
				Parts: slices.Concat(p.spreadParts(&o.Stock.Closing, 1), o.Stock.skews),
			})
		}
		if o.Remains != nil {
			all = append(all, p.remainsLimits(o)...)
		}
	}
	return all
}

func (p *Plan) remainsLimits(o Operation) (all []Limit) {
	name, limits := message.New("name.remains", "what remains of the layer %s", p.ID+"."+o.ID), o.RemainsLimits()
	_, greatest := o.Remains.deciding()
	for i := range o.Remains.candidates {
		c := &o.Remains.candidates[i]
		thinnest, deepest := p.spreadParts(&c.Closing, 0.5), p.spreadParts(&c.Closing, 0.5)
		for _, step := range c.steps {
			if stock := p.Operations[step].Stock; stock != nil { // The mean stock is its least, with the skew, and half its spread.
				thinnest = slices.Concat(thinnest, p.spreadParts(&stock.Closing, 0.5), stock.skews)
				deepest = slices.Concat(deepest, p.spreadParts(&stock.Closing, -0.5))
			}
		}
		if !math.IsInf(limits.Min, 0) {
			all = append(all, Limit{name, c.depth.Min - limits.Min, thinnest})
		}
		if c == greatest && !math.IsInf(limits.Max, 0) {
			all = append(all, Limit{name, limits.Max - c.depth.Max, deepest})
		}
	}
	return all
}

// spreadParts returns the widths that make up the spread of a depth between two states of one surface, times a factor.
func (p *Plan) spreadParts(c *Closing, factor float64) []Part {
	parts := []Part{{Plan: p, Chain: c, Factor: factor}}
	if p.Radial() && c.Start != c.End {
		for _, state := range []int{c.Start, c.End} {
			parts = append(parts, Part{Plan: p, State: p.States[state].base, Factor: factor / 2})
		}
	}
	return parts
}
