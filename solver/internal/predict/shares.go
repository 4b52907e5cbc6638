package predict

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// Shares returns each link's share of a chain's variation, for a chain that has no slope to go by. They are the total
// effects by Jansen's estimator (1999), scaled to add up to one: the mean of (y - y′)², where y′ is the chain's value when
// that link alone is drawn again.
func Shares(ctx context.Context, c *chain.Chain, seed uint64) ([]float64, error) {
	const leastBlocks = 4
	sp := newSpace(c)
	random := stream(seed, streamShares)
	a, b := sp.sampler(random), sp.sampler(random)
	shares := make([]float64, len(c.Links))
	groups := redrawnTogether(c)
	affordable := budget / 20 / (width * sp.cost * (1 + len(groups)))
	var variation *expr.Variation
	if affordable < leastBlocks && c.Spatial != nil { // A link of a long line of frames enters few of its operations.
		variation = expr.NewVariation(c.Tape)
	}
	for range min(max(affordable, leastBlocks), 256) {
		a.draw(1)
		b.draw(1)
		b.sizeLinks()
		base := *a.eval()
		if variation != nil {
			base = variation.Eval(a.x)
		}
		for g := 0; g < len(groups) && ctx.Err() == nil; g++ {
			for i, y := range withRedrawn(a, b, groups[g], variation) {
				if change := y - base[i]; !math.IsNaN(change) && !math.IsInf(change, 0) {
					shares[groups[g][0]] += change * change
				}
			}
		}
	}
	if sum := floats.Sum(shares); sum > 0 {
		floats.Scale(1/sum, shares)
	}
	return shares, ctx.Err()
}

// withRedrawn returns the values of one sampler's chain with some links taken from another. The variation may be nil.
func withRedrawn(a, b *sampler, links []int, variation *expr.Variation) vector.Column {
	if variation != nil {
		return variation.With(links, b.x)
	}
	swap := func() {
		for _, j := range links {
			a.x[j], b.x[j] = b.x[j], a.x[j]
		}
	}
	swap()
	defer swap()
	return *a.evalChain(0)
}

// redrawnTogether returns the places of the links that count as one: a control with the parameters of its zones, a float with its
// freedoms, and a dimension with the sizes of a pattern's members. Any other link is by itself.
func redrawnTogether(c *chain.Chain) (groups [][]int) {
	byID := map[string]int{}
	for j, link := range c.Links {
		if g, known := byID[link.Owner]; known && link.Kind == chain.Phase && (link.Of != "" || c.Links[groups[g][0]].Kind == chain.Float) {
			groups[g] = append(groups[g], j)
			continue
		}
		byID[link.ID], groups = len(groups), append(groups, []int{j})
	}
	return groups
}

// Affordable returns how many plain samples of a chain, up to n, take no more than some hundredths of a second.
func Affordable(c *chain.Chain, n int) int {
	return min(n, max(budget/50/(c.Tape.Cost()+30*len(c.Links)), 2000))
}

// Draw returns the outputs of a tape over a chain's links, for some blocks of plain samples in which it has a value.
func Draw(c *chain.Chain, t *expr.Tape, blocks int, seed uint64) (points [][]float64) {
	s, point, x := newSpace(c).sampler(stream(seed, streamShares)), expr.NewPoint(t), make([]float64, len(c.Links))
	for range blocks {
		s.draw(1)
		s.sizeLinks()
		for i := range width {
			for j := range x {
				x[j] = s.x[j][i]
			}
			if math.IsNaN(point.Eval(x)) {
				continue
			}
			outputs := make([]float64, len(t.Outputs))
			for k := range outputs {
				outputs[k] = point.Output(k)
			}
			points = append(points, outputs)
		}
	}
	return points
}
