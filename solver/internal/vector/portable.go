package vector

import (
	"math"
	"math/bits"
)

// portable is the definition that the assembly follows. An explicit conversion keeps the compiler from fusing a product
// with a sum where the assembly does not, as it would on arm64. Go has no fused operation in single precision, so there no
// path fuses.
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
	combine: combine, uniform: uniform, normal: normal, sinCos: sinCos,
}

// combine keeps eight sums in registers while it goes through the terms.
func combine(to *Column, constant float64, terms []Term) {
	var products [8]float64
	for i := 0; i <= Width-8; i += 8 {
		a, b, c, d, e, f, g, h := constant, constant, constant, constant, constant, constant, constant, constant
		for _, t := range terms {
			x, w := (*[8]float64)(t.Column[i:]), t.Weight
			if t.Factor != nil {
				y, p := (*[8]float64)(t.Factor[i:]), &products
				p[0], p[1], p[2], p[3] = x[0]*y[0], x[1]*y[1], x[2]*y[2], x[3]*y[3]
				p[4], p[5], p[6], p[7] = x[4]*y[4], x[5]*y[5], x[6]*y[6], x[7]*y[7]
				x = p
			}
			a, b, c, d = math.FMA(w, x[0], a), math.FMA(w, x[1], b), math.FMA(w, x[2], c), math.FMA(w, x[3], d)
			e, f, g, h = math.FMA(w, x[4], e), math.FMA(w, x[5], f), math.FMA(w, x[6], g), math.FMA(w, x[7], h)
		}
		sums := (*[8]float64)(to[i:])
		sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = a, b, c, d, e, f, g, h
	}
}

func uniform(to *Column, s *Source) {
	for lane := range lanes {
		g, word := s.lane(lane), uint64(0)
		for i := uint(lane); i < Width; i += lanes {
			word, g = g.next()
			to[i] = math.Float64frombits(word>>12|oneBits) - nearOne
		}
		s.setLane(lane, g)
	}
}

// normal draws the words of a block of pairs, and fills two orders from them. Each step has a short loop of its own, since a
// processor overlaps the rounds of a short loop better.
func normal(two *[2]order, s *Source, p *pairs) (far uint32) {
	for lane := range lanes {
		g, word := s.lane(lane), uint64(0)
		for i := uint(2 * lane); i < Width-1; i += 2 * lanes {
			word, g = g.next()
			p.lengths[i], p.lengths[i+1] = uint32(word), uint32(word>>32)
			word, g = g.next()
			p.angles[i], p.angles[i+1] = uint32(word), uint32(word>>32)
		}
		s.setLane(lane, g)
	}
	for i, word := range &p.lengths {
		if word < farLength {
			far = 1
		}
		p.first[i], p.second[i] = split(word)
	}
	for i := range Width {
		p.first[i] = root(p.first[i] + logSeries(p.second[i]))
	}
	for i, word := range &p.angles {
		angle := angleOf(word)
		p.first[i], p.second[i] = turn(word, p.first[i], shortSin(angle), shortCos(angle))
	}
	two[0].fill(&p.first)
	two[1].fill(&p.second)
	return far
}

func (o order) fill(scores *[Width]float32) {
	for i, score := range scores {
		o.to[i] = math.FMA(float64(score), o.sigma, o.mean)
	}
}

// split reads a word as a uniform number u = 2^-k·(1 - w), with w up to a half. It returns 2k·ln 2 and s = w/(2 - w), so that
// -2 ln u is the first plus 4·artanh s. The shifted word, read with a sign, is exactly -w: so a u near 1 loses no digits.
func split(word uint32) (base, s float32) {
	k := bits.LeadingZeros32(word)
	minusW := float32(int32(word << (k & 31)))
	return float32(float32(k) * perZero), minusW / (minusTwo - minusW)
}

// logSeries returns 4·artanh s.
func logSeries(s float32) float32 {
	q := s * s
	return float32(s * (log1 + float32(q*(log3+float32(q*(log5+float32(q*(log7+float32(q*log9)))))))))
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// angleOf reads a word as an angle from -π/4 to π/4, which is never zero.
func angleOf(word uint32) float32 { return float32(int32(word|1)) * perStep }

func shortSin(x float32) float32 {
	q := x * x
	return x * (1 + float32(q*(shortSin3+float32(q*(shortSin5+float32(q*shortSin7))))))
}

func shortCos(x float32) float32 {
	q := x * x
	return 1 + float32(q*(cos2+float32(q*(shortCos4+float32(q*(shortCos6+float32(q*shortCos8)))))))
}

// turn returns a point of the circle, in the quarter that the lowest two bits of a word choose. One gives the radius its sign,
// and the other swaps the sine and the cosine.
func turn(word uint32, radius, sin, cos float32) (x, y float32) {
	signed, both := math.Float32frombits(math.Float32bits(radius)^word<<31), [2]float32{sin, cos}
	return signed * both[word>>1&1], signed * both[^word>>1&1]
}

// sinCos takes off k quarter turns, with π/2 in three parts so that no digit is lost (Cody and Waite's reduction). The low
// bits of k then swap the sine and the cosine, and give their signs.
func sinCos(sin, cos, x *Column) (beyond uint32) {
	for i, r := range x {
		if r > reach || r < -reach {
			beyond = 1
		}
		rounded := math.FMA(r, perQuarter, round)
		k := rounded - round
		sin[i], cos[i] = math.FMA(k, -quarter2, math.FMA(k, -quarter1, math.FMA(k, -quarter0, r))), rounded
	}
	for i, r := range sin {
		q, quarters := r*r, math.Float64bits(cos[i])
		odd := math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(sin13, q, sin11), q, sin9), q, sin7), q, sin5), q, sin3)
		even := math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(cos14, q, cos12), q, cos10), q, cos8), q, cos6), q, cos4)
		s, c := math.Float64bits(math.FMA(odd*q, r, r)), math.Float64bits(math.FMA(math.FMA(even, q, cos2), q, 1))
		swap, sign := (s^c)&-(quarters&1), quarters>>1<<63
		sin[i], cos[i] = math.Float64frombits(s^swap^sign), math.Float64frombits(c^swap^sign^quarters<<63)
	}
	return beyond
}
