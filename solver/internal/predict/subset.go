package predict

import (
	"context"
	"math"
	"slices"

	"tolchain/solver/internal/vector"
)

// Subset simulation (Au and Beck, 2001) reaches a rare reject through a ladder of likelier events. Each level holds
// walks of eight steps from survivors of the level before.
const (
	walkSteps = 8
	levelSize = walkSteps * width
	maxLevels = 14 // 8^-14 is 2e-13
)

// A crowd is a block of walkers: the sources that their guide reads, in its order, and the excess of each.
type crowd struct {
	z      []vector.Column
	excess vector.Column
}

// resize makes room for the sources of a guide.
func (c *crowd) resize(g *guide) { c.z = slices.Grow(c.z[:0], len(g.sources))[:len(g.sources)] }

// take copies the sampler's block into a crowd.
func (c *crowd) take(s *sampler, g *guide) {
	c.resize(g)
	for k, source := range g.sources {
		c.z[k] = s.z[source]
	}
}

// drawFor fills the sources of a guide with normal scores, spread by a factor.
func (s *sampler) drawFor(g *guide, spread float64) {
	for _, source := range g.sources {
		s.normals.Order(&s.z[source], 0, spread)
	}
	s.normals.Flush()
}

// move gives each walker one step of a Markov chain that keeps the normal distribution, given an excess above the
// threshold. It returns the share of steps that were taken. From and to may be the same.
//
// The proposal is √(1 - stride²)·z + stride·ξ, with ξ standard normal, and it is taken if it stays above the threshold
// (Papaioannou, Betz, Zwirglmaier and Straub, MCMC algorithms for subset simulation, 2015).
func (s *sampler) move(from, to *crowd, g *guide, r rung) float64 {
	s.drawFor(g, r.stride)
	keep := math.Sqrt(1 - r.stride*r.stride)
	for k, source := range g.sources {
		s.terms = append(s.terms[:0], vector.Term{Column: &s.z[source], Weight: 1}, vector.Term{Column: &from.z[k], Weight: keep})
		vector.Combine(&s.z[source], 0, s.terms)
	}
	var refused [width]uint8
	count, excess := 0, s.excess(g)
	for i, e := range excess {
		refused[count] = uint8(i)
		if e <= r.threshold {
			count++
		}
	}
	restore := func(proposed, before *vector.Column) {
		for _, i := range refused[:count] {
			proposed[i%width] = before[i%width]
		}
	}
	restore(excess, &from.excess)
	for k, source := range g.sources {
		restore(&s.z[source], &from.z[k])
	}
	to.take(s, g)
	to.excess = *excess
	return 1 - float64(count)/width
}

// A level holds the samples above one rung of a ladder.
type level struct {
	steps     [walkSteps]crowd
	start     crowd
	survivors []int
}

// firstLevel fills the sampler's level with plain samples.
func (s *sampler) firstLevel(g *guide) *level {
	if s.level == nil {
		s.level = &level{survivors: make([]int, 0, levelSize)}
	}
	for step := range s.level.steps {
		c := &s.level.steps[step]
		s.drawFor(g, 1)
		c.excess = *s.excess(g)
		c.take(s, g)
	}
	return s.level
}

// survive notes the samples whose excess is above a threshold, and returns their share.
func (l *level) survive(threshold float64) float64 {
	places, count := l.survivors[:levelSize], 0
	for step := range l.steps {
		for i, excess := range &l.steps[step].excess {
			places[count] = step*width + i
			if excess > threshold {
				count++
			}
		}
	}
	l.survivors = places[:count]
	return float64(count) / levelSize
}

// nextThreshold returns the excess that about an eighth of the samples are above, and the greatest. One sample in four is enough
// to place it.
func (l *level) nextThreshold() (threshold, top float64) {
	some := make([]float64, 0, levelSize/4)
	top = math.Inf(-1)
	for step := range l.steps {
		excess := &l.steps[step].excess
		top = max(top, slices.Max(excess[:]))
		for i := step % 4; i < width; i += 4 {
			some = append(some, excess[i])
		}
	}
	slices.Sort(some)
	return some[len(some)-len(some)/walkSteps-1], top
}

// nextLevel walks from the survivors, each of which is equally likely to be chosen. Adapt may change the stride.
func (s *sampler) nextLevel(g *guide, r *rung, adapt bool) {
	l := s.level
	s.random.Shuffle(len(l.survivors), func(i, j int) { l.survivors[i], l.survivors[j] = l.survivors[j], l.survivors[i] })
	l.start.resize(g)
	for i := range width {
		place := l.survivors[i%len(l.survivors)]
		from := &l.steps[place/width]
		l.start.excess[i] = from.excess[place%width]
		for k := range l.start.z {
			l.start.z[k][i] = from.z[k][place%width]
		}
	}
	from := &l.start
	for step := range l.steps {
		if taken := s.move(from, &l.steps[step], g, *r); adapt {
			r.stride = min(r.stride*math.Exp(1.5*(taken-0.4)), 1)
		}
		from = &l.steps[step]
	}
}

// A rung is the threshold of one level, and the stride of the walks above it.
type rung struct{ threshold, stride float64 }

// A ladder has its rungs fixed beforehand, which makes each run of it unbiased.
type ladder struct {
	*guide
	rungs []rung
}

// climb builds a ladder, and returns it with the chance of its last level, which the sampler then holds. If it reaches no reject, or
// none that is likelier than least, the ladder is nil and the chance is a bound.
func (s *sampler) climb(ctx context.Context, g *guide, least float64) (*ladder, float64) {
	l, p, stride := &ladder{guide: g}, 1.0, 0.7
	level := s.firstLevel(g)
	for len(l.rungs) < maxLevels && p > least && ctx.Err() == nil {
		threshold, top := level.nextThreshold()
		if top > 0 && (threshold > 0 || threshold == top || level.survive(0) >= 0.5/walkSteps) {
			return l, p
		}
		if threshold == top { // The excess is flat here, so nothing leads higher.
			return nil, p * 3 / width
		}
		p *= level.survive(threshold)
		r := rung{threshold, stride}
		s.nextLevel(g, &r, true)
		l.rungs = append(l.rungs, r)
		stride = r.stride
	}
	return nil, p
}

// batch climbs the ladder once. The rate is the product of the shares that survive each rung.
func (l *ladder) batch(s *sampler, visit func(weights *vector.Column)) {
	p, level := 1.0, s.firstLevel(l.guide)
	for _, r := range l.rungs {
		if p *= level.survive(r.threshold); p == 0 {
			return
		}
		s.nextLevel(l.guide, &r, false)
	}
	l.visitTop(s, p, visit)
}

// visitTop shows the rejects of the sampler's level, whose chance is p. Those of a branch get the sources that it does not read, and
// count only if the whole chain fails there.
func (l *ladder) visitTop(s *sampler, p float64, visit func(weights *vector.Column)) {
	var weights vector.Column
	for step := range s.level.steps {
		c := &s.level.steps[step]
		if len(l.sources) < len(s.z) {
			s.draw(1)
		}
		for k, source := range l.sources {
			s.z[source] = c.z[k]
		}
		for i, excess := range &c.excess {
			weights[i] = oneIf(excess > 0) * p / levelSize
		}
		if l.branch != nil {
			for i, y := range s.eval() {
				weights[i] *= oneIf(l.way.excess(y) > 0)
			}
		}
		visit(&weights)
	}
}
