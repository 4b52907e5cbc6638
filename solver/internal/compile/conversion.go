package compile

import (
	"math"
	"slices"

	"tolchain/internal/units"
)

// A spreadsheet needs a factor such as pi/180 on every angle. Here angles carry their unit, so that factor would convert
// an angle a second time. It is known by its value, however it is spelt, bracketed or rounded.

// A factor is one constant of a product.
type factor struct {
	value float64
	named bool // it is an exact dimension, and not a number in the formula
}

// maxFactors bounds the constants that are kept of one product, as every pair of them is tried.
const maxFactors = 16

// A conversion is what the constants of a product would do to an angle.
type conversion int

const (
	noConversion conversion = iota
	toRadians
	toDegrees
	toTurns // or to half turns
)

// multiples are the factors by which a conversion is often folded together with something else: a half angle, a mirror's
// doubling, or minutes and seconds of arc.
var multiples = []float64{1, 2, 3, 4, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 60, 1.0 / 3600}

// How far a typed factor may be from the true one, as a share of it. The first lets 0.017 stand for 0.01745.
const (
	twoDigits   = 0.03
	threeDigits = 0.005
)

func near(x, y, share float64) bool { return math.Abs(x-y) <= share*y }

// conversionBy tries each constant, each pair that holds pi, and the product of them all.
func conversionBy(factors []factor) conversion {
	var values []float64
	total, allWhole := 1.0, true
	for _, f := range factors {
		value := math.Abs(f.value)
		if !f.named {
			values, total, allWhole = append(values, value), total*value, allWhole && isWhole(value)
		} else if near(value, units.RadiansPerDegree, threeDigits) { // An exact size of 57.3 may well be a radius, but hardly this.
			return toRadians
		}
	}
	candidates := []conversion{conversionOf(total, allWhole)}
	for i, value := range values {
		for _, other := range values[:i] {
			if isPi(value) || isPi(other) {
				candidates = append(candidates, conversionOf(value*other, false))
			}
		}
	}
	for _, value := range values {
		candidates = append(candidates, conversionOf(value, isWhole(value)))
	}
	if at := slices.IndexFunc(candidates, func(c conversion) bool { return c != noConversion }); at >= 0 {
		return candidates[at]
	}
	return noConversion
}

// conversionOf judges one value. A ratio of whole numbers is more likely that of a gear, so it must be nearer to count.
func conversionOf(value float64, whole bool) conversion {
	for _, direction := range []conversion{toRadians, toDegrees} {
		perDegree := value
		if direction == toDegrees {
			perDegree = 1 / value
		}
		switch {
		case whole && (near(1/perDegree, 57, 1e-9) || near(perDegree, units.RadiansPerDegree, 1e-3)):
			return direction
		case whole && (near(perDegree, units.RadiansPerDegree/60, 1e-3) || near(perDegree, units.RadiansPerDegree/3600, 1e-3)):
			return direction
		case whole:
		case near(perDegree, units.RadiansPerDegree, twoDigits):
			return direction
		case slices.ContainsFunc(multiples, func(multiple float64) bool { return near(perDegree, multiple*units.RadiansPerDegree, threeDigits) }):
			return direction
		}
	}
	if near(value, 1.0/180, threeDigits) || near(value, 1.0/360, threeDigits) {
		return toTurns
	}
	return noConversion
}

// isWhole reports whether a value, or one over it, is a whole number.
func isWhole(value float64) bool {
	large := max(value, 1/value)
	return near(math.Round(large), large, 1e-12)
}

// isPi reports whether a value, or one over it, is pi or twice pi to two digits.
func isPi(value float64) bool {
	large := max(value, 1/value)
	return near(large, math.Pi, 0.015) || near(large, 2*math.Pi, 0.015)
}
