package vector

import (
	"math"
	"math/bits"
)

// portable is the definition that the assembly follows. A conversion to float64 keeps the compiler from fusing a product
// with a sum where the assembly does not.
var portable = path{
	name: "portable",
	mul: func(to, x, y *Column) {
		for i := range to {
			to[i] = x[i] * y[i]
		}
	},
	div: func(to, x, y *Column) {
		for i := range to {
			to[i] = x[i] / y[i]
		}
	},
	sqrt: func(to, x *Column) {
		for i := range to {
			to[i] = math.Sqrt(x[i])
		}
	},
	combine: combine, uniform: uniform, radius: radius, sinCos: sinCos,
}

func combine(to *Column, constant float64, terms []Term) {
	var sum Column
	for i := range sum {
		sum[i] = constant
	}
	for _, t := range terms {
		for i, x := range t.Column {
			sum[i] = math.FMA(t.Weight, x, sum[i])
		}
	}
	*to = sum
}

func constant(row int) float64 { return table[row][0] }

func bitsOf(row int) uint64 { return math.Float64bits(constant(row)) }

func uniform(to *Column, s *Source) {
	for lane := range lanes {
		a, b, c, d := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
		for i := lane; i < Width; i += lanes {
			to[i] = math.Float64frombits((bits.RotateLeft64(a+d, 23)+a)>>12|bitsOf(cOne)) - constant(cNearOne)
			c, d = c^a, d^b
			a, b, c, d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
		}
		s[0][lane], s[1][lane], s[2][lane], s[3][lane] = a, b, c, d
	}
}

// series evaluates a polynomial whose coefficients are some rows of the table.
func series(x float64, first, terms int) float64 {
	sum := constant(first)
	for row := first + 1; row < first+terms; row++ {
		sum = math.FMA(sum, x, constant(row))
	}
	return sum
}

// radius splits u into 2^k·m, with m from √½ to √2.
func radius(to, u *Column) {
	for i := range to {
		shifted := math.Float64bits(u[i]) + bitsOf(cExponent)
		k := math.Float64frombits(shifted>>52|bitsOf(cWhole)) - constant(cWholeBias)
		m := math.Float64frombits(shifted&bitsOf(cMantissa) + bitsOf(cRootHalf))
		s := (m - 1) / (m + 1)
		to[i] = math.Sqrt(math.FMA(k, constant(cLnFactor), float64(s*series(s*s, cLog, logTerms))))
	}
}

// sinCos takes off k quarter turns, which then swap the two and give their signs.
func sinCos(sin, cos, x *Column) (beyond uint32) {
	for i, r := range x {
		if math.Abs(r) > reach {
			beyond = 1
		}
		rounded := math.FMA(r, constant(cPerQuarter), constant(cRound))
		k, quarters := rounded-constant(cRound), math.Float64bits(rounded)
		for _, part := range []int{cQuarter0, cQuarter1, cQuarter2} {
			r = math.FMA(-k, constant(part), r)
		}
		square := r * r
		s := math.Float64bits(math.FMA(series(square, cSin, sinTerms)*square, r, r))
		c := math.Float64bits(math.FMA(series(square, cCos, cosTerms), square, 1))
		swap, sign := (s^c)&-(quarters&1), quarters>>1<<63
		sin[i], cos[i] = math.Float64frombits(s^swap^sign), math.Float64frombits(c^swap^sign^quarters<<63)
	}
	return beyond
}
