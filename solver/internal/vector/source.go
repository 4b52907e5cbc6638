package vector

import (
	"math"
	"math/rand/v2"
	"slices"
)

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

// A Normals turns a source into standard normal scores by the transform of Box and Muller, which is exact. The least
// uniform number gives the greatest score, of 8.57.
type Normals struct {
	radius, angle, spare Column
	Source
	held bool // spare has not been given out
}

// Seed starts the source anew.
func (n *Normals) Seed(from *rand.Rand) {
	n.Source.Seed(from)
	n.held = false
}

// Fill fills a column with scores.
func (n *Normals) Fill(to *Column) {
	if n.held = !n.held; !n.held {
		best.mul(to, &n.spare, &n.radius)
		return
	}
	n.Uniform(&n.radius)
	n.Uniform(&n.angle)
	best.radius(&n.radius, &n.radius)
	best.mul(&n.angle, &n.angle, &turn)
	best.sinCos(to, &n.spare, &n.angle)
	best.mul(to, to, &n.radius)
}

var turn = Column(slices.Repeat([]float64{2 * math.Pi}, Width))
