package analysis

import (
	"fmt"
	"math"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
	"tolchain/solver/internal/result"
)

// addWorstCase gives the range of the chain over the limits of its links, and says whether it is proved to hold there.
func (a *Analysis) addWorstCase() error {
	c := a.Chain
	least, greatest, hole := a.Extremes.Least, a.Extremes.Greatest, a.Extremes.Hole
	if hole != nil {
		cause := a.holeCause(hole)
		if c.Method == model.WorstCase {
			return cause.Err()
		}
		a.warn("analysis.no_worst_case", "%s; so there is no worst case, and an assembly for which the chain has no value counts as a reject", cause)
		return nil
	}
	if !(max(-least.Value, greatest.Value) < result.MaxValue) {
		return result.ErrTooLarge
	}
	a.setWorstCase()
	if c.Unit == model.Per100 && math.IsInf(c.Min, 0) && !math.IsInf(c.Max, 0) && least.Value < -float64(a.Noise) && c.Max > 0 {
		a.warn("analysis.one_sided_slope",
			"the slope lies to either side of zero, and <= limits one side only; to limit its whole width, as a link's tolerance does, leave out the <=")
	}
	return nil
}

var unproved = message.New("analysis.unproved", "the worst case is the best found; it could not be proved that no sizes take it beyond the requirement's limits")

// setWorstCase writes extremes that have no hole into the result.
func (a *Analysis) setWorstCase() {
	c, least, greatest := a.Chain, a.Extremes.Least, a.Extremes.Greatest
	proved := least.Proved && greatest.Proved
	a.holds, a.safe = a.Extremes.Within(c, float64(a.Noise))
	a.Result.WorstCase = &result.WorstCase{Min: a.Noise.Tidy(least.Value), Max: a.Noise.Tidy(greatest.Value), MinAt: a.sizes(least), MaxAt: a.sizes(greatest), Proved: proved, Bounds: nil}
	if !proved && result.Optional(greatest.Bound-least.Bound) != nil {
		a.Result.WorstCase.Bounds = &result.Range{Min: a.Noise.Tidy(least.Bound), Max: a.Noise.Tidy(greatest.Bound)}
	}
	if c.Method == model.WorstCase {
		a.Result.WorstCase.Shares, a.Result.WorstCase.SharesBy = a.worstCaseShares()
	}
	if a.inDoubt() {
		a.addWarning(unproved)
	}
}

// inDoubt reports whether the verdict is a pass by the worst case that is not proved.
func (a *Analysis) inDoubt() bool {
	return a.holds && !a.safe && a.Chain.Limited() && a.Chain.Method == model.WorstCase
}

// sizes returns the size of each link at an extreme. A link that is chosen, fitted or set has the size that it ends up with.
func (a *Analysis) sizes(e extreme.Extreme) map[string]float64 {
	sizes := make(map[string]float64, len(e.At))
	for i, link := range a.Chain.Listed() {
		sizes[link.ID] = result.Tidy(e.At[i])
		if a.Chain.Program != nil {
			sizes[link.ID] = a.Noise.Tidy(e.At[firstMember(a.Chain, i)])
		}
		if closed := a.Chain.Closed; closed != nil && closed.Sizes[link.ID] != nil {
			point := expr.NewPoint(closed.Sizes[link.ID])
			point.Picks = e.Picks
			if size := point.Eval(e.At); !math.IsNaN(size) {
				sizes[link.ID] = result.Fine(size)
			}
		}
	}
	return sizes
}

// holeCause says why the chain has no value, and at which sizes if those are known and few.
func (a *Analysis) holeCause(hole *extreme.Hole) message.Message {
	const mostNamed = 12
	if len(hole.At) == 0 || len(hole.At) > mostNamed {
		return message.New("chain.within_limits", "within the limits of the sizes in the chain, %s", hole.Node.Cause())
	}
	var sizes []string
	for i, link := range a.Chain.Listed() {
		sizes = append(sizes, fmt.Sprintf("%s = %.7g", link.ID, hole.At[i]))
	}
	return message.New("chain.within_limits_at", "within the limits of the sizes in the chain, %s (at %s)", hole.Node.Cause(), strings.Join(sizes, ", "))
}
