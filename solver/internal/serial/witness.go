package serial

import (
	"math"
	"slices"

	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// witnesses are the two corners at which a chain with typical values has its worst case. With the measured sizes moved to other
// values they are still units that can occur, so one that is beyond a limit proves that the worst case is.
type witnesses struct {
	corners [2][]float64
	sides   [2][]float64 // where each input stands in its range, from 0 to 1
	noise   float64

	// A chain that turns, as a distance does, has its worst case at other corners for other values. If its links are not bound to one
	// another, the corners that its slopes lead to are tried as well.
	turns          bool
	slopes, corner []float64
}

func newWitnesses(s *screen, a *analysis.Analysis) *witnesses {
	w := &witnesses{corners: [2][]float64{slices.Clone(a.Extremes.Least.At), slices.Clone(a.Extremes.Greatest.At)}, noise: 1000 * float64(a.Noise)}
	for k, corner := range w.corners {
		if len(corner) != len(s.chain.Links) {
			return nil
		}
		w.sides[k] = make([]float64, len(s.inputs))
		for i, in := range s.inputs {
			if limits := s.chain.Links[in.link].Limits; limits.Width() > 0 {
				w.sides[k][i] = min(max((corner[in.link]-limits.Lo)/limits.Width(), 0), 1)
			}
		}
	}
	c := s.chain
	bound := c.Closed != nil || c.Regions != nil || slices.ContainsFunc(c.Links, func(link chain.Link) bool { return link.Tie != "" })
	if w.turns = !bound; w.turns {
		w.slopes, w.corner = make([]float64, len(c.Links)), make([]float64, len(c.Links))
	}
	return w
}

// rangeOf returns all that the size of an input can be.
func (s *screen) rangeOf(in input, values []float64) (lo, hi float64) {
	lo, hi = values[in.slot]-in.half, values[in.slot]+in.half
	if s.chain.Links[in.link].Magnitude {
		return max(lo, 0), max(hi, 0)
	}
	return lo, hi
}

func (w *witnesses) isBeyond(c *chain.Chain, value float64) bool {
	return value < c.Min-w.noise || value > c.Max+w.noise
}

// slopesLeadOut reports whether the chain is beyond a limit at the corner to which its slopes rise, or at that to which they fall.
func (w *witnesses) slopesLeadOut(s *screen, values []float64) bool {
	if math.IsNaN(s.meanAt(values)) {
		return false
	}
	s.point.Gradient(0, w.slopes)
	for _, direction := range []float64{-1, 1} {
		towards := func(link int, lo, hi float64) {
			if w.corner[link] = lo; direction*w.slopes[link] > 0 {
				w.corner[link] = hi
			}
		}
		for i := range s.chain.Links {
			towards(i, s.chain.Links[i].Limits.Lo, s.chain.Links[i].Limits.Hi)
		}
		for _, in := range s.inputs {
			lo, hi := s.rangeOf(in, values)
			towards(in.link, lo, hi)
		}
		if w.isBeyond(s.chain, s.point.Eval(w.corner)) {
			return true
		}
	}
	return false
}

func (w *witnesses) outlook(s *screen, values []float64) outlook {
	found := likely
	for k, corner := range w.corners {
		for i, in := range s.inputs {
			lo, hi := s.rangeOf(in, values)
			corner[in.link] = lo + w.sides[k][i]*(hi-lo)
		}
		if value := s.point.Eval(corner); math.IsNaN(value) {
			found = doubtful
		} else if w.isBeyond(s.chain, value) {
			return refused
		}
	}
	if w.turns && w.slopesLeadOut(s, values) {
		return refused
	}
	return found
}

// A bulk is a box of the links that holds at least half of all units, whatever their correlation: each of n links is outside it
// in 1/2n of them. If the chain is beyond a limit in all of the box, then at least half are rejects.
type bulk struct {
	box   []expr.Interval
	bound *expr.Box
	score float64 // at which the box ends
	noise float64
}

// newBulk returns nil for a chain that has no such box, or whose bounds are slow to find.
func newBulk(c *chain.Chain) *bulk {
	const quarter = 250_000
	irregular := func(link chain.Link) bool { return link.Drift != nil || link.Chord }
	if c.MaxRejectPPM > quarter || has(c.Tape, expr.Unknown) || slices.ContainsFunc(c.Links, irregular) {
		return nil
	}
	b := &bulk{bound: expr.NewBox(c.Tape), score: -dist.Score(0.25 / float64(len(c.Links))), noise: 1000 * c.Noise()}
	b.box = chain.Values(c, func(link *chain.Link) expr.Interval {
		if link.Envelope {
			return link.Limits
		}
		quantile := link.Distribution.Quantiles()
		return expr.Interval{Lo: quantile(-b.score), Hi: quantile(b.score)}
	})
	return b
}

func (b *bulk) isOut(s *screen, values []float64) bool {
	for _, in := range s.inputs {
		reach := b.score * in.half / 3
		b.box[in.link] = expr.Interval{Lo: values[in.slot] - reach, Hi: values[in.slot] + reach}
	}
	bounds := b.bound.Eval(b.box)
	return bounds.Hi < s.chain.Min-b.noise || bounds.Lo > s.chain.Max+b.noise
}
