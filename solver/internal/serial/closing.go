package serial

import (
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/result"
)

// settle takes a closing out of a unit's chains where what it would choose is known: the pieces that are sorted, or the size that
// its link has got. Any other closing acts as it does in the design, on the sizes of the unit.
func (bench *Bench) settle(u *unit, r *requirement, closed map[string]float64) {
	c := r.closing
	if c.Way == model.Selection {
		bench.settleGroup(u, r)
		return
	}
	size, recorded := closed[c.Link]
	take := &result.Take{Way: c.Way, Link: c.Link, Unit: c.Unit, Recorded: true, Size: &size}
	switch piece, measured := u.known[c.Link]; {
	case measured && c.Way == model.Shims:
		size = piece.Nominal
	case !recorded:
		return
	case c.Way == model.Shims:
		drawn, _ := bench.shop.Size(c.Link)
		u.known[c.Link] = shimOf(u, c, drawn, take)
	default:
		drawn, _ := bench.shop.Size(c.Link)
		u.known[c.Link] = gauged(drawn, size, 0)
	}
	u.settled[r.id], u.takes[r.id] = true, take
}

// shimOf returns the link of a shim that has gone in. It scatters as the shim on the drawing does, or as the sum of a pack.
func shimOf(u *unit, c *chain.Closing, drawn chain.Link, take *result.Take) chain.Link {
	nominal, count := *take.Size, 1.0
	at := slices.IndexFunc(c.Shims, func(shim chain.Shim) bool { return math.Abs(shim.Nominal-nominal) <= 1e-6*max(math.Abs(nominal), 1) })
	if at < 0 {
		u.warn("serial.no_such_shim", "%s has no size %v in this design; it is taken as one shim with the tolerance of the others", c.Link, nominal)
	} else if take.Number, take.Pack = at+1, c.Shims[at].Pack; take.Pack != nil {
		count = float64(len(take.Pack))
	}
	shim, placed := drawn, func(size float64) float64 { return nominal + count*(size-drawn.Nominal) }
	shim.Nominal, shim.Limits, shim.Drift = nominal, expr.Interval{Lo: placed(drawn.Limits.Lo), Hi: placed(drawn.Limits.Hi)}, nil
	if shim.Distribution = (dist.Normal{Mu: nominal}); count > 0 && drawn.Distribution.Sigma() > 0 {
		shim.Distribution = dist.Fit(drawn.Distribution, placed(drawn.Distribution.Mean()), math.Sqrt(count)*drawn.Distribution.Sigma())
	}
	return shim
}

// groupOf returns the band in which a value lies, from 0, or -1. A value on an edge is of the lower band.
func groupOf(sorted chain.Sorted, value float64) int {
	noise := 1e-13 * math.Abs(value)
	return slices.IndexFunc(sorted.Bands, func(band expr.Interval) bool { return band.Lo-noise <= value && value <= band.Hi+noise })
}

// settleGroup finds the group of the sorted sizes that are measured, and takes each of the others from that group.
func (bench *Bench) settleGroup(u *unit, r *requirement) {
	take := &result.Take{Way: model.Selection, Groups: map[string]int{}}
	for _, sorted := range r.closing.Sorted {
		size, measured := u.known[sorted.ID]
		if !measured {
			continue
		}
		group := groupOf(sorted, size.Nominal) + 1
		if take.Groups[sorted.ID] = group; group == 0 {
			u.warn("serial.in_no_group", "%s is in none of the groups of %s", sorted.ID, r.id)
		} else if take.Number == 0 {
			take.Number = group
		} else if group != take.Number {
			u.warn("serial.mixed_groups", "the pieces are of the groups %d and %d of %s; the unit is judged by their measured sizes", take.Number, group, r.id)
		}
	}
	if len(take.Groups) == 0 {
		return
	}
	u.settled[r.id], u.takes[r.id] = true, take
	defined, _ := bench.model.Requirement(r.id) // It has compiled.
	for _, sorted := range r.closing.Sorted {
		if _, measured := take.Groups[sorted.ID]; measured || take.Number == 0 {
			continue
		}
		size, _ := bench.shop.Size(sorted.ID)
		band, misread := sorted.Bands[take.Number-1], defined.Closing.Accuracy.Nominal/2
		size.Limits = expr.Interval{Lo: band.Lo - misread, Hi: band.Hi + misread}
		size.Nominal, size.Distribution, size.Drift = band.Middle(), dist.Uniform{Lo: size.Limits.Lo, Hi: size.Limits.Hi}, nil
		u.known[sorted.ID] = size
		u.warn("serial.from_group", "%s is not measured, so it is taken to lie anywhere in the group %d", sorted.ID, take.Number)
	}
}

// takeOf says what the closing of a requirement comes to in a unit. It is nil if it has none that still acts there.
func takeOf(a *analysis.Analysis) *result.Take {
	if a.Chain == nil || a.Chain.Closed == nil || a.Chain.Closed.Own == nil || a.Chain.Closed.Own.Needed == nil || a.Result.Verdict == result.Error {
		return nil
	}
	c := a.Chain.Closed.Own
	found := c.Needed.Extremes()
	if found.Hole != nil {
		return nil
	}
	likely, least, greatest := expr.NewPoint(c.Needed.WorstTape()).Eval(c.Needed.Means()), found.Least.Value, found.Greatest.Value
	take := &result.Take{Way: c.Way, Link: c.Link, Unit: c.Unit}
	sizeFor := func(needed float64) float64 {
		switch {
		case c.Way == model.Shims:
			return c.Shims[c.Choice.PieceAt(needed)].Nominal
		case c.Way == model.Fitting:
			return max(needed, c.MinStock)
		case c.Step > 0:
			return c.Stops.Lo + c.Step*float64(c.Choice.PieceAt(needed))
		}
		return min(max(needed, c.Stops.Lo), c.Stops.Hi)
	}
	take.Size, take.Range = new(result.Fine(sizeFor(likely))), &result.Range{Min: result.Fine(sizeFor(least)), Max: result.Fine(sizeFor(greatest))}
	if c.Way != model.Shims {
		return take
	}
	take.Number, take.Pack = c.Choice.PieceAt(likely)+1, c.Shims[c.Choice.PieceAt(likely)].Pack
	if first, last := c.Choice.PieceAt(least), c.Choice.PieceAt(greatest); first < last {
		for shim := first; shim <= last; shim++ {
			take.Possible = append(take.Possible, shim+1)
		}
	}
	return take
}
