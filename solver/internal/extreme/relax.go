package extreme

import (
	"math"

	"tolchain/solver/internal/expr"
)

// This file bounds a tape by affine arithmetic. That takes as long as some tens of evaluations, so it is left for what intervals
// do not prove.

func relax(t *expr.Tape, d Domain) *expr.Relaxation {
	regions := make([]expr.Region, len(d.Regions))
	for i, r := range d.Regions {
		regions[i] = expr.Region(r)
	}
	return expr.Relax(t, d.Box, regions)
}

// sameWithin returns how close two values of a tape must be to be the same for any purpose, given its extremes.
func sameWithin(least, greatest float64) float64 {
	return 1e-8*(greatest-least) + 1e-13*(math.Abs(least)+math.Abs(greatest))
}

// boundBy takes another bound on sign times the tape, if that is the closer one.
func (e *Extreme) boundBy(sign, bound, tolerance float64) {
	if !e.Proved && bound < sign*e.Bound {
		e.Bound, e.Proved = sign*max(bound, sign*e.Value), bound <= sign*e.Value+tolerance
	}
}

// tighten bounds the extremes that are not proved by one relaxation.
func tighten(t *expr.Tape, d Domain, least, greatest *Extreme) {
	if least.Proved && greatest.Proved {
		return
	}
	values, tolerance := relax(t, d).Range(), sameWithin(least.Value, greatest.Value)
	least.boundBy(-1, -values.Lo, tolerance)
	greatest.boundBy(1, values.Hi, tolerance)
}

// sharpenWork is the budget of Sharpen for each extreme, in the terms of a relaxation. It takes some tenths of a second.
const sharpenWork = 30_000_000

// Sharpen returns the extremes that Range gave, with bounds as close as much more work can make them. Those of a tape that makes
// choices stay as they are.
func Sharpen(t *expr.Tape, d Domain, least, greatest Extreme) (Extreme, Extreme) {
	tolerance := sameWithin(least.Value, greatest.Value)
	sharpen := func(e Extreme, sign float64) Extreme {
		if !e.Proved && t.Choices() == nil {
			e.boundBy(sign, narrow(relax(t, d), sign, sign*e.Value, tolerance, sharpenWork), tolerance)
		}
		return e
	}
	return sharpen(least, -1), sharpen(greatest, 1)
}

// narrow confines a relaxation to the points at which sign times the tape may reach the best value, again and again while that
// lowers the bound, which it returns. Where the peak lies on the edge of the domain and there is no other nearly as high, the
// bound comes down to it.
func narrow(r *expr.Relaxation, sign, best, tolerance float64, work int) float64 {
	const maxRounds, leastGain = 60, 0.02
	values := r.Range()
	bound := max(sign*values.Lo, sign*values.Hi)
	for round := 0; round < maxRounds && bound > best+tolerance && r.Work() < work; round++ {
		before := bound
		bound = min(bound, r.Narrow(sign, best))
		if !(before-bound > leastGain*(before-best)) {
			break
		}
	}
	return bound
}
