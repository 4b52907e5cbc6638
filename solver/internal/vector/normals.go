package vector

import "math"

// A Normals turns a source into normal numbers by the transform of Box and Muller: √(-2 ln u) times the sine and the cosine of
// a uniform angle. That gives two columns at once, so they are ordered first and filled later.
//
// A score is worked out in single precision, and is right to 5e-7 of itself. It is scaled and added to its mean in double
// precision, so a small scatter on a large size keeps its digits. Scores reach beyond 10.
type Normals struct {
	Source
	orders [2]order
	pairs  *pairs // This is allocated apart, since an object without pointers starts on a cache line.
}

type order struct {
	to          *Column
	mean, sigma float64
}

// A pairs is the working memory for one block of pairs of scores.
type pairs struct {
	lengths, angles [Width]uint32 // the random words of u and of the angle
	first, second   [Width]float32
	spare           Column // takes the second column where only one was ordered
}

// A word below farLength has farZeros leading zeros, and too few digits left. Its pair lies beyond a radius of 4.7.
const (
	farZeros  = 16
	farLength = 1 << (32 - farZeros)
)

// Order asks for a column of normal numbers. It is filled by the next Flush at the latest.
func (n *Normals) Order(to *Column, mean, sigma float64) {
	if n.pairs == nil {
		n.pairs = new(pairs)
	}
	if n.orders[0].to == nil {
		n.orders[0] = order{to, mean, sigma}
		return
	}
	n.orders[1] = order{to, mean, sigma}
	if best.normal(&n.orders, &n.Source, n.pairs) != 0 {
		n.redrawFar()
	}
	n.orders[0].to = nil
}

// Flush fills the column that still waits, if one does.
func (n *Normals) Flush() {
	if n.orders[0].to != nil {
		n.Order(&n.pairs.spare, 0, 0)
	}
}

// redrawFar gives each far pair a new radius. A u that is known to be below 2^-16 is 2^-16 times another uniform number, so
// this leaves the distribution as it is, and carries it on where one word would end.
func (n *Normals) redrawFar() {
	for i, length := range &n.pairs.lengths {
		if length >= farLength {
			continue
		}
		word := n.pairs.angles[i]
		angle := angleOf(word)
		x, y := turn(word, farRadius(n.word), shortSin(angle), shortCos(angle))
		n.orders[0].to[i] = math.FMA(float64(x), n.orders[0].sigma, n.orders[0].mean)
		n.orders[1].to[i] = math.FMA(float64(y), n.orders[1].sigma, n.orders[1].mean)
	}
}

// word draws one word from the first lane.
func (n *Normals) word() uint32 {
	word, after := n.lane(0).next()
	n.setLane(0, after)
	return uint32(word >> 32)
}

// farRadius draws the radius of a far pair. It draws again while the word is far too, down to a u of 2^-80.
func farRadius(draw func() uint32) float32 {
	word, zeros := draw(), farZeros
	for word < farLength && zeros < 3*farZeros {
		word, zeros = draw(), zeros+farZeros
	}
	base, s := split(word)
	return root(float32(float32(zeros)*perZero) + base + logSeries(s))
}
