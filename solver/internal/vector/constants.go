package vector

import "math"

// The constants of sinCos.
const (
	reach      = 1e8      // the greatest angle that three parts of π/2 reduce to the last bit
	round      = 0x1.8p52 // a sum with it has a whole number in its low bits
	perQuarter = 2 / math.Pi
	quarter0   = 884279719003555.0 / (1 << 49) // the float64 nearest to π/2
	quarter1   = 4967757600021511.0 / (1 << 106)
	quarter2   = math.Pi/2 - quarter0 - quarter1
)

// The coefficients of each power in the sine and the cosine, for angles up to π/4. They are those of Moshier's Cephes library,
// as in package math.
const (
	sin3  = -1.66666666666666307295e-1
	sin5  = 8.33333333332211858878e-3
	sin7  = -1.98412698295895385996e-4
	sin9  = 2.75573136213857245213e-6
	sin11 = -2.50507477628578072866e-8
	sin13 = 1.58962301576546568060e-10
	cos2  = -0.5
	cos4  = 4.16666666666665929218e-2
	cos6  = -1.38888888888730564116e-3
	cos8  = 2.48015872888517045348e-5
	cos10 = -2.75573141792967388112e-7
	cos12 = 2.08757008419747316778e-9
	cos14 = -1.13585365213876817300e-11
)

// The constants of uniform.
const (
	oneBits = 0x3ff << 52 // the bits of 1
	nearOne = 1 - 0x1p-53
)

// The constants of the normal scores, which are used in single precision.
const (
	perZero  = 2 * math.Ln2         // what each halving of u adds to -2 ln u
	minusTwo = -0x1p33              // in units of the last bit of a word
	perStep  = math.Pi / 4 / 0x1p31 // the angle of the last bit of a word
)

// The coefficients of each power in the series of single precision. Each series is right to 1e-8 of its value. That of
// 4·artanh interpolates it at Chebyshev's points, for arguments up to 1/3. The other two hold for angles up to π/4.
const (
	log1      = 4
	log3      = 1.3333265
	log5      = 0.8004919
	log7      = 0.55930316
	log9      = 0.5631556
	shortSin3 = -0.16666651
	shortSin5 = 0.0083320355
	shortSin7 = -0.00019503904
	shortCos4 = 4.166664568298827e-2
	shortCos6 = -1.388731625493765e-3
	shortCos8 = 2.443315711809948e-5
)
