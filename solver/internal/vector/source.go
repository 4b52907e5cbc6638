package vector

import (
	"math/bits"
	"math/rand/v2"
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

// A generator is one lane of a Source. It is passed by value, so that it stays in registers.
type generator struct{ a, b, c, d uint64 }

func (s *Source) lane(i int) generator { return generator{s[0][i], s[1][i], s[2][i], s[3][i]} }

func (s *Source) setLane(i int, g generator) { s[0][i], s[1][i], s[2][i], s[3][i] = g.a, g.b, g.c, g.d }

// next takes one step of xoshiro256++.
func (g generator) next() (word uint64, after generator) {
	c, d := g.c^g.a, g.d^g.b
	return bits.RotateLeft64(g.a+g.d, 23) + g.a, generator{g.a ^ d, g.b ^ c, c ^ g.b<<17, bits.RotateLeft64(d, 45)}
}
