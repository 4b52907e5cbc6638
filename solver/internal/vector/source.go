package vector

import "math/rand/v2"

const lanes = 8

// A Source is eight xoshiro256++ generators (Blackman and Vigna, 2021) side by side.
type Source [4][lanes]uint64

// Seed starts each generator from 256 bits of another source.
func (s *Source) Seed(from *rand.Rand) {
	for word := range s {
		for lane := range s[word] {
			s[word][lane] = from.Uint64()
		}
	}
}

// Uniform fills a column with numbers strictly between 0 and 1, each of 52 random bits.
func (s *Source) Uniform(to *Column) { best.uniform(to, s) }

// A Normals turns a source into normal numbers by the transform of Box and Muller, which is exact. The least uniform number
// gives the greatest score, of 8.57. The transform gives two columns at once, so they are ordered first and filled later.
type Normals struct {
	spare Column
	Source
	orders [2]order
}

type order struct {
	to          *Column
	mean, sigma float64
}

// Order asks for a column of normal numbers. It is filled by the next Flush at the latest.
func (n *Normals) Order(to *Column, mean, sigma float64) {
	if n.orders[0].to == nil {
		n.orders[0] = order{to, mean, sigma}
		return
	}
	n.orders[1] = order{to, mean, sigma}
	best.normal(&n.orders, &n.Source)
	n.orders[0].to = nil
}

// Flush fills the column that still waits, if one does.
func (n *Normals) Flush() {
	if n.orders[0].to != nil {
		n.Order(&n.spare, 0, 0)
	}
}
