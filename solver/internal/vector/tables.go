//go:build (amd64 || arm64) && !purego

package vector

import "math"

// The rows of doubles. The assembly reads them by these names.
const (
	dRound = iota
	dPerQuarter
	dQuarter0
	dQuarter1
	dQuarter2
	dSign      // the sign bit
	dMagnitude // all other bits
	dReach
	dSin                // six coefficients, the highest power first
	dCos     = dSin + 6 // likewise seven
	dOne     = dCos + 7
	dNearOne = dOne + 1
)

// The rows of singles, likewise.
const (
	sPerZero = iota
	sMinusTwo
	sPerStep
	sLog                  // five coefficients, the highest power first
	sSin       = sLog + 5 // likewise three
	sCos       = sSin + 3 // likewise four
	sOne       = sCos + 4
	sLowBit    = sOne + 1       // the whole number 1
	sSecondBit = sLowBit + 1    // the whole number 2
	sTopPower  = sSecondBit + 1 // the whole number 150, which is the biased exponent of 2^23
)

// The tables have each constant as often as fills the widest register.
var (
	doubles [dNearOne + 1][8]float64
	singles [sTopPower + 1][16]float32
)

func init() {
	for row, value := range [len(doubles)]float64{
		round, perQuarter, quarter0, quarter1, quarter2, math.Copysign(0, -1), math.Float64frombits(1<<63 - 1), reach,
		sin13, sin11, sin9, sin7, sin5, sin3,
		cos14, cos12, cos10, cos8, cos6, cos4, cos2,
		1, nearOne,
	} {
		for lane := range doubles[row] {
			doubles[row][lane] = value
		}
	}
	for row, value := range [len(singles)]float32{
		perZero, minusTwo, perStep,
		log9, log7, log5, log3, log1,
		shortSin7, shortSin5, shortSin3,
		shortCos8, shortCos6, shortCos4, cos2,
		1, math.Float32frombits(1), math.Float32frombits(2), math.Float32frombits(150),
	} {
		for lane := range singles[row] {
			singles[row][lane] = value
		}
	}
}
