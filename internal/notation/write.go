package notation

import (
	"math"
	"strconv"
	"strings"
)

// A written figure has at most this many significant digits, and a deviation this many decimal places. Any more would show the
// noise of binary fractions.
const (
	writtenDigits   = 13
	deviationPlaces = 10
)

// Decimal writes a number with at most some significant digits, and with no exponent, which a size would read as a class.
func Decimal(value float64, significant int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', significant-1, 64), 64)
	return strconv.FormatFloat(rounded+0, 'f', -1, 64) // Adding zero turns -0 into 0.
}

// Round returns a value with at most some decimal places.
func Round(value float64, places int) float64 {
	scale := math.Pow10(places)
	return math.Round(value*scale) / scale
}

// Figure writes a nominal or a limit.
func Figure(value float64) string { return Decimal(value, writtenDigits) }

// Deviation writes a deviation as a drawing has it: with its sign, unless it is zero.
func Deviation(value float64) string { return Signed(Round(value, deviationPlaces)) }

// Signed is Figure with a plus sign before a value above zero.
func Signed(value float64) string {
	if value > 0 {
		return "+" + Figure(value)
	}
	return Figure(value)
}

// Write returns the text that Parse reads as a nominal with an upper and a lower deviation: "15 ±0.1" or "15 +0.2/-0.1". If the
// unit is Degrees, each figure carries its mark. Any other unit is left unwritten.
func Write(nominal, upper, lower float64, unit string) string {
	mark := ""
	if unit == Degrees {
		mark = Degrees
	}
	if Deviation(upper) == Deviation(-lower) {
		return Figure(nominal) + mark + " ±" + strings.TrimPrefix(Deviation(upper), "+") + mark
	}
	return Figure(nominal) + mark + " " + Deviation(upper) + mark + "/" + Deviation(lower) + mark
}
