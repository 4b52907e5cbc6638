package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
	"tolchain/solver/internal/result"
)

const (
	// slopeSamples is at how many points a nonlinear chain's slopes are taken, on the way to its extreme.
	slopeSamples = 4
	// mostUnexplained is the part of that way which those slopes may miss.
	mostUnexplained = 0.05
)

// worstCaseShares returns the part of the worst case that each listed link makes, and says whether that is exact. It returns nil
// where the worst case is not a sum over the links. A closing makes up for the other links. A float is bounded by the controls and
// the sizes of its mates, so it would be given their shares.
func (a *Analysis) worstCaseShares() (shares map[string]float64, by string) {
	c := a.Chain
	if c.Closed != nil || slices.ContainsFunc(c.Links, func(link chain.Link) bool { return link.Kind == chain.Float }) {
		return nil, ""
	}
	moves, whole, by := a.worstCaseMoves()
	ofPhases := sumsByOwner(c, moves, func(link *chain.Link) bool { return link.Kind == chain.Phase })
	explained := 0.0
	for i, link := range c.Listed() {
		moves[i] += ofPhases[link.ID]
		explained += moves[i]
	}
	varies := !(math.Abs(whole) <= float64(a.Noise))
	if varies && !(math.Abs(explained-whole) <= mostUnexplained*math.Abs(whole)) {
		return nil, ""
	}
	steps := 1e6
	if by == result.EstimatedShares {
		steps = 1e4
	}
	shares = make(map[string]float64, len(c.Links))
	for i, link := range c.Listed() {
		shares[link.ID] = 0
		if varies {
			shares[link.ID] = math.Round(moves[i]/explained*steps)/steps + 0 // Adding zero turns -0 into 0.
		}
	}
	return shares, by
}

// worstCaseMoves returns how far each link moves the chain, which is its slope times its own travel, and how far the chain really
// moves. A linear chain is followed from one extreme to the other. Any other is followed from the middle of its links' limits to
// the extreme that decides, since the other extreme of a distance is any one of the many points at which the links cancel.
func (a *Analysis) worstCaseMoves() (moves []float64, whole float64, by string) {
	c, least, greatest := a.Chain, a.Extremes.Least, a.Extremes.Greatest
	tape := c.WorstTape()
	if c.Program != nil {
		tape = c.Program.Tape
	}
	if weights, linear := tape.Affine(); linear {
		moves = floats.SubTo(make([]float64, len(c.Links)), greatest.At, least.At)
		floats.Mul(moves, weights)
		return moves, greatest.Value - least.Value, result.ExactShares
	}
	point := expr.NewPoint(tape)
	fall, rise := point.Eval(a.middleFor(least))-least.Value, greatest.Value-point.Eval(a.middleFor(greatest))
	down := fall > rise+float64(a.Noise)
	if c.Limited() && min(fall, rise) > float64(a.Noise) {
		down = least.Value-c.Min < c.Max-greatest.Value-float64(a.Noise)
	}
	if down {
		return a.movesTo(least, point), -fall, result.EstimatedShares
	}
	return a.movesTo(greatest, point), rise, result.EstimatedShares
}

// middleFor returns the middle of each link's limits. A phase that belongs to no link, such as whether runouts oppose one another,
// stays as it is at an extreme.
func (a *Analysis) middleFor(end extreme.Extreme) []float64 {
	middle := slices.Clone(end.At)
	for i, link := range a.Chain.Links {
		if link.Kind != chain.Phase || link.Owner != "" {
			middle[i] = link.Limits.Middle()
		}
	}
	return middle
}

// movesTo returns how far each link moves the chain on the straight way from the middle to an extreme, by the midpoint rule.
func (a *Analysis) movesTo(end extreme.Extreme, point *expr.Point) []float64 {
	from := a.middleFor(end)
	count := len(from)
	moves, at, slopes := make([]float64, count), make([]float64, count), make([]float64, count)
	travel := floats.SubTo(make([]float64, count), end.At, from)
	// The way often runs along a kink, as where two corners of a face are equally high, and there is no slope on that. So each link
	// is set a little beside the way, and no two by the same amount.
	for i, link := range a.Chain.Links {
		from[i] += 1e-5 * math.Sin(float64(i+1)) * link.Limits.Width()
	}
	for step := range slopeSamples {
		point.Eval(floats.AddScaledTo(at, from, (float64(step)+0.5)/slopeSamples, travel))
		point.Gradient(0, slopes)
		for i, slope := range slopes {
			if travel[i] != 0 { // A link that stays where it is may have no slope.
				moves[i] += slope * travel[i] / slopeSamples
			}
		}
	}
	return moves
}
