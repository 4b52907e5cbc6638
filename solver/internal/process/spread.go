package process

import (
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
)

// addCorrelations finds the correlations between the plan's own operations. Those of a radial plan are between
// diameters, and have no part in its chains of axes.
func (p *Plan) addCorrelations(correlations []model.Correlation) {
	for _, pair := range correlations {
		a, b := p.operationNamed(pair.Between[0]), p.operationNamed(pair.Between[1])
		switch {
		case a < 0 || b < 0 || pair.R == 0:
		case p.Radial():
			p.warn("plan.correlated_diameters", "the correlation %s is between diameters, and has no part in the runouts; give a shift that cuts share as the setup error of their op", pair.ID)
		case !p.Operations[a].Moves() || !p.Operations[b].Moves():
			p.warn("plan.correlated_layer", "the depth of a layer is taken as independent, so the correlation %s is left out", pair.ID)
		default:
			p.correlate(a, b, pair.R)
			p.correlate(b, a, pair.R)
		}
	}
}

// operationNamed returns the index of the operation "plan.id", or -1 if the plan has none of that name.
func (p *Plan) operationNamed(name string) int {
	id, ours := strings.CutPrefix(name, p.ID+".")
	if !ours {
		return -1
	}
	return slices.IndexFunc(p.Operations, func(o Operation) bool { return o.ID == id })
}

func (p *Plan) correlate(a, b int, r float64) {
	if p.correlations == nil {
		p.correlations, p.signedWidths = map[int][]Partner{}, make([]float64, len(p.Operations))
	}
	p.correlations[a] = append(p.correlations[a], Partner{b, r})
}

// A Partner is an operation with which another is correlated.
type Partner struct {
	Operation int
	R         float64
}

// Partners returns the partners of an operation.
func (p *Plan) Partners(operation int) []Partner { return p.correlations[operation] }

// addWidths gives a closing link its worst case, Σ w, and its root sum of squares, √(Σ w² + 2 Σ r·wᵢ·wⱼ), in which each
// width has the sign of its link (Suslov, Fedonin and Polsky, formula 13). The links must still be signed as traced.
func (p *Plan) addWidths(c *Closing) {
	var sum, squares float64
	if !p.Radial() { // A radial chain holds only shifts of axes.
		sum = c.layer.Width()
		squares = sum * sum
	}
	for _, link := range c.Links {
		width := p.Operations[link.Edge].Width
		sum, squares = sum+width, squares+width*width
	}
	for _, setup := range c.Setups {
		width := math.Abs(setup.Sign) * p.Setups[setup.Edge].Width
		sum, squares = sum+width, squares+width*width
	}
	c.WorstCase, c.RSS = sum, math.Sqrt(max(squares+p.crossTerms(c), 0))
}

// crossTerms returns 2 Σ r·wᵢ·wⱼ over the pairs of links of a chain.
func (p *Plan) crossTerms(c *Closing) (sum float64) {
	if len(p.correlations) == 0 {
		return 0
	}
	for _, link := range c.Links {
		o := &p.Operations[link.Edge]
		width := link.Sign * o.sense * o.Width
		for _, other := range p.correlations[link.Edge] {
			sum += 2 * other.R * width * p.signedWidths[other.Operation]
		}
		p.signedWidths[link.Edge] = width
	}
	for _, link := range c.Links {
		p.signedWidths[link.Edge] = 0
	}
	return sum
}

// ByRootSum reports whether the plan's chains count with their root sums of squares.
func (p *Plan) ByRootSum() bool { return p.Statistical || p.Radial() }

// Spread returns the width with which a chain counts. In a radial plan that is the runout.
func (p *Plan) Spread(c *Closing) float64 {
	if p.ByRootSum() {
		return c.RSS
	}
	return c.WorstCase
}

// checkAssumptions warns of the sizes whose scatter is wider than a root sum of tolerances takes it to be.
func (p *Plan) checkAssumptions() {
	if !p.Statistical || p.Radial() {
		return
	}
	wider := map[string]bool{}
	p.eachClosing(func(c *Closing) {
		for _, link := range c.Links {
			o := p.Operations[link.Edge]
			if d := o.Distribution; d.Kind != model.Normal && d.Kind != model.Screened || d.SigmaLevel < 3 {
				wider[o.ID] = true
			}
		}
	})
	if len(wider) > 0 {
		p.warn("plan.root_sum_too_narrow", "the root sum takes each size to be normal, with three sigma in half its tolerance; that is not so for %s, "+
			"so more parts will miss the drawing or lack stock than it suggests", message.List(slices.Sorted(maps.Keys(wider))))
	}
}
