package analysis

import (
	"context"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/result"
)

// addFeatures gives what only a chain through features has: the poses of its parts at each extreme, how much each control counts,
// and the sigma that other tools would give.
func (a *Analysis) addFeatures() error {
	c, r := a.Chain, a.Result
	if c.Program == nil {
		return nil
	}
	a.addPoses()
	a.addControlSensitivities()
	if r.RSS != nil && slices.ContainsFunc(c.Links, func(link chain.Link) bool { return link.Kind == chain.Control }) {
		slopes := linearise(c.Tape, c.Means())[0].slopes
		for i, link := range c.Links {
			if link.ShiftOnly != nil && link.Mix != nil {
				slopes[i] *= *link.ShiftOnly / link.Distribution.Sigma()
			}
		}
		r.ShiftOnly = &result.ShiftOnly{Sigma: result.Digits(sigmaOf(c, slopes), 9)}
	}
	return nil
}

// proveWorstCase takes the time that the first worst case did not: that of a large chain through features, or of any chain whose
// pass is in doubt.
func (a *Analysis) proveWorstCase(ctx context.Context) error {
	found := a.Extremes
	if a.Chain.Program != nil {
		found = a.Chain.Extremes()
	} else {
		found = found.Sharpened(a.Chain)
	}
	if found.Hole != nil {
		return ctx.Err()
	}
	a.replaceExtremes(found)
	a.OtherEnds = slices.Clone(a.OtherEnds)
	for i, end := range a.OtherEnds { // Sampling may yet show one of them to be the worst.
		a.OtherEnds[i] = end.copy()
		a.OtherEnds[i].replaceExtremes(found)
	}
	return ctx.Err()
}

func (a *Analysis) replaceExtremes(found chain.Extremes) {
	r := a.Result
	r.WarningsCoded = slices.DeleteFunc(slices.Clone(r.WarningsCoded), func(m message.Message) bool { return m.Code == unproved.Code })
	a.Extremes, r.Warnings = found, message.Texts(r.WarningsCoded)
	a.setWorstCase()
	if a.Chain.Program != nil {
		a.addPoses()
	}
	a.judge()
}

func (a *Analysis) addPoses() {
	if c, worst := a.Chain, a.Result.WorstCase; worst != nil && c.Program.Poses != nil {
		worst.Poses = &result.PartPoses{AtMin: posesAt(c, a.Extremes.Least.At), AtMax: posesAt(c, a.Extremes.Greatest.At)}
	}
}

func posesAt(c *chain.Chain, at []float64) map[string]result.Pose {
	poses := map[string]result.Pose{}
	for _, part := range c.Program.Poses {
		var pose result.Pose
		for i := range pose.Position {
			pose.Position[i] = math.Round(part.Twist[i].At(at)*1e6)/1e6 + 0 // Adding zero turns -0 into 0.
			pose.Rotation[i] = math.Round(part.Twist[3+i].At(at)*units.DegreesPerRadian*1e7)/1e7 + 0
		}
		poses[part.Part] = pose
	}
	return poses
}

// addControlSensitivities gives each control of a linear chain the range that it makes in the worst case, over its width. That is
// what the sensitivity of a size is to its tolerance. A float hides it, so a chain with one gives none.
func (a *Analysis) addControlSensitivities() {
	c := a.Chain
	weights, linear := c.Program.Tape.Affine()
	ranges := map[string]float64{}
	for i := 0; linear && c.Aligned == nil && a.Extremes.Hole == nil && i < len(c.Links); i++ {
		ranges[c.Links[i].Owner] += weights[i] * (a.Extremes.Greatest.At[i] - a.Extremes.Least.At[i])
	}
	for _, link := range c.Listed() {
		if link.Kind != chain.Control && link.Kind != chain.Float {
			continue
		}
		a.Result.Links[link.ID].Sensitivity = nil
		if spread, known := ranges[link.ID]; known && link.Nominal > 0 {
			a.Result.Links[link.ID].Sensitivity = new(math.Round(spread/link.Nominal*1e5)/1e5 + 0)
		}
	}
}

// firstMember returns the link that gives the size of a dimension's first member, if it is that of a pattern, or else its own.
func firstMember(c *chain.Chain, dimension int) int {
	for i, link := range c.Links {
		if link.Of == c.Links[dimension].Key && link.ShiftOnly == nil {
			return i
		}
	}
	return dimension
}
