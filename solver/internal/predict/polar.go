package predict

import (
	"math"
	"slices"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// A polar pair is the sources of one vector's length and phase. A sum of vectors is long where their phases agree, which no
// shift of those sources leads to. So the search for its rejects works on two components instead, u and v, which are
// standard normals too (Box and Muller, 1958): the length has the score of 1 - exp(-(u² + v²)/2), and the phase that of
// their angle. Rejects then lie where every vector is shifted the same way.
type polar struct{ length, phase int }

// searchSpace returns the space in which the rejects of one chain are looked for.
func searchSpace(c *chain.Chain) *space {
	s := newSpace(c)
	s.sizeBounds = chain.Values(c, func(l *chain.Link) expr.Interval { // Beyond eight sigma lies a negligible share of parts.
		quantile := l.Distribution.Quantiles()
		return expr.Interval{Lo: min(quantile(-8), l.Limits.Lo), Hi: max(quantile(8), l.Limits.Hi)}
	})
	for _, phase := range c.Links {
		if phase.Owner == "" || phase.Of != "" { // The second is one of several parts of its owner, and no angle.
			continue
		}
		at := slices.IndexFunc(c.Links, func(l chain.Link) bool { return l.ID == phase.Owner })
		if at >= 0 && len(c.Links[at].Mix) == 1 && c.Links[at].Mix[0].Source == c.Links[at].Key {
			s.polars = append(s.polars, polar{s.sources[c.Links[at].Key], s.sources[phase.Key]})
			s.cost += 60
		}
	}
	return s
}

// polarScores returns the normal scores of a vector's length and phase, from its components.
func polarScores(u, v float64) (length, phase float64) {
	const edge = 1e-15
	beyond := min(max(math.Exp(-(u*u+v*v)/2), 1e-300), 1-edge)
	return -dist.Score(beyond), dist.Score(min(max(math.Atan2(v, u)/(2*math.Pi)+0.5, edge), 1-edge))
}

// scores returns the sources as the links take them, for a point of the space.
func (s *space) scores(z []float64) []float64 {
	if s.polars == nil {
		return z
	}
	z = slices.Clone(z)
	for _, pair := range s.polars {
		z[pair.length], z[pair.phase] = polarScores(z[pair.length], z[pair.phase])
	}
	return z
}

// toComponents turns a gradient by the scores into one by the point z that they came from.
func (s *space) toComponents(gradient, z []float64) {
	density := func(score float64) float64 { return math.Exp(-score*score/2) / math.Sqrt(2*math.Pi) }
	for _, pair := range s.polars {
		u, v := z[pair.length], z[pair.phase]
		length, phase := polarScores(u, v)
		square := max(u*u+v*v, 1e-300)
		outward := gradient[pair.length] * math.Exp(-square/2) / density(length)
		around := gradient[pair.phase] / (2 * math.Pi * density(phase) * square)
		gradient[pair.length], gradient[pair.phase] = outward*u-around*v, outward*v+around*u
	}
}
