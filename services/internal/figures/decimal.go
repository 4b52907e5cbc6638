package figures

import (
	"math"
	"strconv"
	"strings"
)

// A direction says which way a value goes when it is rounded.
type direction int

const (
	down direction = iota
	nearest
	up
)

const (
	// maxPlaces is the exponent of the greatest power of ten that a float holds exactly.
	maxPlaces = 22
	// extraPlaces is how many more places a value may take, if they write it exactly.
	extraPlaces = 3
)

// round rounds to some decimal places, which may be negative. A value within a millionth of the last place of a decimal
// is taken to be that decimal, so that the noise in 0.30000000000000004 does not push a digit.
func round(x float64, places int, way direction) float64 {
	if places < 0 {
		step := math.Pow10(-places)
		return round(x/step, 0, way) * step
	}
	scale := math.Pow10(places)
	units := float64(math.Abs(x) * scale) // The conversions forbid a fused multiply-add, which a browser does not have.
	if units >= 1e15 {
		return x
	}
	noise := 1e-6 + float64(4e-16*units)
	switch {
	case way == nearest:
		units = math.Floor(units + 0.5 + noise)
	case (way == up) == (x > 0):
		units = math.Ceil(units - noise)
	default:
		units = math.Floor(units + noise)
	}
	if units == 0 {
		return 0
	}
	return math.Copysign(units/scale, x)
}

// placesForDigits returns the decimal places that give a value some significant digits.
func placesForDigits(x float64, digits int) int {
	_, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 9, 64), "e")
	exponent, _ := strconv.Atoi(power) // Every finite value has one.
	return min(digits-1-exponent, maxPlaces)
}

// exactPlaces returns the given places, or up to extraPlaces more for each value that is then written exactly.
func exactPlaces(places int, values ...float64) int {
	return exactPlacesWithin(extraPlaces, places, values...)
}

// exactPlacesWithin is exactPlaces with another count of extra places.
func exactPlacesWithin(extra, places int, values ...float64) int {
	most := places
	for _, x := range values {
		for p := places; p <= min(places+extra, maxPlaces); p++ {
			if round(x, p, down) == round(x, p, up) {
				most = max(most, p)
				break
			}
		}
	}
	return most
}

// placesUntil returns the fewest places, from the given ones on, with which a figure agrees with its verdict.
func placesUntil(places int, agrees func(places int) bool) int {
	for places < maxPlaces && !agrees(places) {
		places++
	}
	return places
}

// difference returns a − b without the noise that the subtraction lays bare: 80.3 − 80.1 is 0.2.
func difference(a, b float64) float64 {
	return round(a-b, placesForDigits(max(math.Abs(a), math.Abs(b)), 14), nearest)
}

// fixed writes a value with all of its places.
func fixed(x float64, places int, way direction) string {
	whole, decimals, _ := strings.Cut(trimmed(x, places, way), ".")
	if places <= 0 {
		return whole
	}
	return whole + "." + decimals + strings.Repeat("0", max(places-len(decimals), 0))
}

// trimmed writes a value with no zeros at the end of its decimals.
func trimmed(x float64, places int, way direction) string {
	return strconv.FormatFloat(round(x, places, way), 'f', -1, 64)
}
