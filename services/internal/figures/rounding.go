package figures

// This file holds the rule of rounding, which docs/results.md describes. The browser has the same rule in
// web/src/figures/rounding.ts, and testdata/rounding.json holds the two together.

import (
	"math"

	"tolchain/solver"
)

const (
	// planPlaces is the fewest places to which a figure of a plan is rounded.
	planPlaces = 5
	// extraRangePlaces is how many more places a range or a margin may take, if they write it exactly. A value that needs still more,
	// such as 0.140625, comes of a lever and not of a sum of sizes.
	extraRangePlaces = 2
	// leastRate is the least reject rate, in ppm, that is written in digits.
	leastRate = 0.001
	// everyPart is the rate at which nothing is good.
	everyPart = 1e6
)

// A Scale writes values to the decimal places that mean something for them.
type Scale int

// ScaleFor gives about three digits of a spread.
func ScaleFor(spread float64) Scale {
	if spread <= 0 {
		return 4
	}
	return Scale(min(max(placesForDigits(spread, 3), 0), 12))
}

// ScaleOf gives about three digits of a requirement's range, or of the width of its limits if that is less.
func ScaleOf(r *solver.Requirement) Scale {
	spread := 0.0
	if r.WorstCase != nil {
		spread = difference(r.WorstCase.Max, r.WorstCase.Min)
	} else if r.RSS != nil {
		spread = difference(r.RSS.Max, r.RSS.Min)
	}
	if l := r.Limits; l != nil && l.Min != nil && l.Max != nil {
		spread = min(spread, difference(*l.Max, *l.Min))
	}
	return ScaleFor(spread)
}

// Of writes a value that has no safe side, such as a mean, to the nearest.
func (s Scale) Of(x float64) string { return fixed(x, int(s), nearest) }

// Nominal writes a value exactly if it is a short decimal, and otherwise to the nearest.
func (s Scale) Nominal(x float64) string { return fixed(x, exactPlaces(int(s), x), nearest) }

// Outward writes the ends of a range so that they contain it. An end is written beyond its limit if it is beyond it, and
// only then. The limits may be nil.
func (s Scale) Outward(lo, hi float64, limits *solver.Limits) (low, high string) {
	below := func(x float64) bool { return limits != nil && limits.Min != nil && x < *limits.Min }
	above := func(x float64) bool { return limits != nil && limits.Max != nil && x > *limits.Max }
	places := placesUntil(exactPlacesWithin(extraRangePlaces, int(s), lo, hi), func(p int) bool {
		return below(round(lo, p, down)) == below(lo) && above(round(hi, p, up)) == above(hi)
	})
	return fixed(lo, places, down), fixed(hi, places, up)
}

// Margin rounds down. A margin below the last place keeps two digits, since its sign is the verdict.
func (s Scale) Margin(x *float64) string {
	if x == nil {
		return "-"
	}
	text := fixed(*x, exactPlacesWithin(extraRangePlaces, int(s), *x), down)
	if *x != 0 && math.Abs(*x) < math.Pow10(-int(s)) {
		text = trimmed(*x, placesForDigits(*x, 2), down)
	}
	if *x > 0 {
		return "+" + text
	}
	return text
}

// rate writes whole parts per million, or three digits of a rate that is small or rough. It is written above the allowed
// rate if it is above it, and only then. An allowed rate of 0 means that the rate decides no verdict.
func rate(ppm, allowed float64, rough bool, way direction) string {
	if ppm > 0 && ppm < leastRate && (allowed == 0 || allowed >= leastRate) {
		return "<0.001"
	}
	places := placesForDigits(ppm, 3)
	if !rough {
		places = max(places, 0)
	}
	return trimmed(ppm, placesKeepingSides(ppm, allowed, places, way), way)
}

// placesKeepingSides returns the fewest places of ppm, from the given ones on, that keep a rate on its own side of the allowed
// rate and of 100 %.
func placesKeepingSides(ppm, allowed float64, places int, way direction) int {
	return placesUntil(places, func(p int) bool {
		shown := round(ppm, p, way)
		return (shown > allowed) == (ppm > allowed) && (shown < everyPart) == (ppm < everyPart)
	})
}

// isRough reports whether a rate is known too loosely for more than three digits.
func isRough(p *solver.Prediction) bool { return p.High-p.Low > p.RejectPPM/1000 }

// Independent writes the rate that a product would have if its requirements were independent, as finely as its own.
func Independent(y *solver.Yield) string {
	return rate(y.IndependentRejectPPM, 0, isRough(&y.Prediction), nearest)
}

// Rejects writes a predicted rate, or its upper bound, as a bare figure in ppm, on its own side of the allowed rate. That is for
// a column of numbers; a rate that a person reads is written by Rate.
func Rejects(p *solver.Prediction, allowed float64) string {
	if p == nil {
		return "-"
	}
	rough := isRough(p)
	if !p.UpperBound {
		return rate(p.RejectPPM, allowed, rough, nearest)
	}
	bound := rate(p.RejectPPM, allowed, rough, up)
	if bound[0] == '<' {
		return bound
	}
	return "<" + bound
}

// Confidence writes a prediction's 95 % interval outward. It reports false if the interval is too narrow to show.
func Confidence(p *solver.Prediction) (low, high string, shown bool) {
	if p.UpperBound || rate(p.Low, 0, true, nearest) == rate(p.High, 0, true, nearest) {
		return "", "", false
	}
	return rate(p.Low, 0, true, down), rate(p.High, 0, true, up), true
}

// Yield writes the share of good products in per cent, rounded down, with as many nines as it takes.
func Yield(p *solver.Prediction) string {
	if p.RejectPPM == 0 {
		return "100"
	}
	if p.RejectPPM < leastRate {
		return ">99.9999999"
	}
	text := fixed(100-p.RejectPPM/1e4, max(placesForDigits(p.RejectPPM, 6), 1), down)
	if p.UpperBound {
		return ">" + text
	}
	return text
}

// Capability writes Cp, Cpk, Pp or Ppk rounded down, so that it never reaches a mark such as 1 or 1.33 that it misses.
func Capability(index *float64) string {
	if index == nil {
		return "-"
	}
	places := placesUntil(2, func(p int) bool { return (round(*index, p, down) < 1) == (*index < 1) })
	return fixed(*index, places, down)
}

// CapabilityInterval writes the ends of an index's confidence interval, rounded outwards.
func CapabilityInterval(interval solver.Range) (low, high string) {
	return fixed(interval.Min, 2, down), fixed(interval.Max, 2, up)
}

// Hours writes a life or an interval rounded down, to whole hours or to four digits.
func Hours(hours float64) string {
	return trimmed(hours, max(placesForDigits(hours, 4), 0), down)
}

// placesInPlan returns the places for some figures of a plan that belong to one width.
func placesInPlan(width float64, values ...float64) int {
	return exactPlaces(max(planPlaces, int(ScaleFor(width))), values...)
}

// Short writes a figure of a plan that has no safe side, such as a mean stock.
func Short(x float64) string { return trimmed(x, placesInPlan(0, x), nearest) }

// Tolerance writes a width that is allowed, and never a wider one.
func Tolerance(width float64) string { return trimmed(width, placesInPlan(width, width), down) }

// Spread writes a width that comes about, such as a chain's worst case or a skew, and never a narrower one.
func Spread(width float64) string { return trimmed(width, placesInPlan(width, width), up) }

// Need writes a spread and the tolerance that it is judged by. The first is the greater only if it really is.
func Need(spread, tolerance float64) (needs, has string) {
	places := placesUntil(placesInPlan(min(spread, tolerance), spread, tolerance), func(p int) bool {
		return (round(spread, p, up) > round(tolerance, p, down)) == (spread > tolerance)
	})
	return trimmed(spread, places, up), trimmed(tolerance, places, down)
}

// StockLimits writes the least and the greatest stock outward.
func StockLimits(r solver.Range) (low, high string) {
	places := placesInPlan(difference(r.Max, r.Min), r.Min, r.Max)
	return trimmed(r.Min, places, down), trimmed(r.Max, places, up)
}

// SizeLimits writes the limits of an operation's size inward, so that a part made to them is within the real ones.
func SizeLimits(r solver.Range) (low, high string) {
	places := placesUntil(placesInPlan(difference(r.Max, r.Min), r.Min, r.Max), func(p int) bool {
		return round(r.Min, p, up) <= round(r.Max, p, down)
	})
	return trimmed(r.Min, places, up), trimmed(r.Max, places, down)
}

// AboutMiddle writes an operation's size as a middle and a deviation, which together stay within the real limits.
func AboutMiddle(r solver.Range) (middle, deviation string) {
	centre, half := (r.Min+r.Max)/2, difference(r.Max, r.Min)/2
	places := placesInPlan(half, centre, half)
	centre = round(centre, places, nearest)
	room := max(min(difference(centre, r.Min), difference(r.Max, centre)), 0)
	return trimmed(centre, places, nearest), trimmed(room, places, down)
}
