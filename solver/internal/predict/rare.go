package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// budget is the work, in the operations of Tape.Cost, at which an estimate ends: some seconds.
const budget = 4_000_000_000

const (
	commonRate = 0.03 // from which on rejects are simply counted
	firstCount = 4096 // the plain samples that tell a common reject from a rare one
)

// A failureWay is one way in which a chain fails: by passing a limit in some direction, or with direction 0 by having no value.
type failureWay struct {
	direction int
	limit     float64
}

// excess is above zero for a value that fails in this way.
func (w failureWay) excess(y float64) float64 {
	switch {
	case w.direction == 0:
		return oneIf(math.IsNaN(y))
	case math.IsNaN(y):
		return -math.MaxFloat64
	}
	return float64(w.direction) * (y - w.limit)
}

// waysOf returns the ways in which a chain with some limits can fail.
func waysOf(limits expr.Interval) []failureWay {
	var ways []failureWay
	if !math.IsInf(limits.Lo, 0) {
		ways = append(ways, failureWay{-1, limits.Lo})
	}
	if !math.IsInf(limits.Hi, 0) {
		ways = append(ways, failureWay{1, limits.Hi})
	}
	return append(ways, failureWay{})
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// A mode is some of the rejects of one way of failing, with a means of estimating how often they happen.
type mode struct {
	way       failureWay
	by        string
	estimator estimator
	witnesses []witness
	stray     float64 // the weight of the heaviest rejects that were found at other spreads
	moments           // of its batches
	doubt     float64 // half the width of its interval
	work      int     // that its batches took
}

// An estimator gives unbiased, independent estimates of a rate, one from each batch of samples. It shows each block of the batch while
// the sampler holds that, with what each sample adds to the estimate.
type estimator interface {
	batch(s *sampler, visit func(weights *vector.Column))
}

// addBatch draws one more.
func (m *mode) addBatch(s *sampler) {
	sum, before := 0.0, s.work
	m.estimator.batch(s, func(weights *vector.Column) { sum += floats.Sum(weights[:]) })
	m.add(sum)
	m.doubt, m.work = math.Hypot(m.halfWidth(), m.overlooked()), m.work+s.work-before
}

// A collection keeps the rejects of some batches.
type collection struct {
	rejects [][]float64
	weights []float64
	sum     float64
}

// worth returns the effective number of the rejects, which is (Σ weight)²/Σ weight².
func (c *collection) worth() float64 {
	if c.sum == 0 {
		return 0
	}
	root := c.sum / floats.Norm(c.weights, 2)
	return root * root
}

// from returns the visitor that takes them from a sampler.
func (c *collection) from(s *sampler) func(weights *vector.Column) {
	return func(weights *vector.Column) {
		count, n := 0, len(s.z)
		for _, weight := range weights {
			if weight > 0 {
				count++
			}
		}
		room := make([]float64, count*n)
		c.rejects, c.weights = slices.Grow(c.rejects, count), slices.Grow(c.weights, count)
		for i, weight := range weights {
			if weight > 0 {
				for k := range s.z {
					room[k] = s.z[k][i]
				}
				c.rejects, c.weights, c.sum = append(c.rejects, room[:n:n]), append(c.weights, weight), c.sum+weight
				room = room[n:]
			}
		}
	}
}

// plainRejects estimates by plain samples, in which a chain may fail in any way.
type plainRejects struct{}

func (plainRejects) batch(s *sampler, visit func(weights *vector.Column)) {
	const blocks = 4
	var weights vector.Column
	for range blocks {
		s.draw(1)
		for i, y := range s.eval() {
			weights[i] = oneIf(!s.limits[0].Has(y)) / (blocks * width)
		}
		visit(&weights)
	}
}

// A tally counts plain samples.
type tally struct{ samples, rejects, open int }

// count adds at least n plain samples of the first chain to a tally, and returns the rate so far.
func (s *sampler) count(t *tally, n int) Rate {
	for drawn := 0; drawn < max(n, 1); drawn += width {
		s.draw(1)
		for _, y := range s.eval() {
			t.samples++
			if !s.limits[0].Has(y) {
				t.rejects++
			}
			if math.IsNaN(y) {
				t.open++
			}
		}
	}
	r := countedRate(t.rejects, t.samples)
	r.Open = float64(t.open) / float64(t.samples)
	return r
}

func (s *sampler) spent() bool { return s.work > budget }

// countPlainly counts plain samples until there are enough rejects for ±2 %, or enough samples.
func (s *sampler) countPlainly(ctx context.Context, t *tally, most int) (Rate, []*mode, error) {
	for {
		r := s.count(t, 4096)
		if r.High-r.Low <= 0.04*r.P || t.samples >= most || s.spent() || ctx.Err() != nil {
			all := &mode{by: MonteCarlo, estimator: plainRejects{}}
			all.mean = r.P
			return r, []*mode{all}, ctx.Err()
		}
	}
}

// estimate finds the reject rate of the first chain of a space by sampling. A common reject is simply counted. For a
// rare one, each way of failing is scouted and then estimated on its own, until their sum is known well enough.
//
// Unless it is thorough, it only follows the slopes, and tests nothing. That is for a caller who knows the rate already.
func estimate(ctx context.Context, sp *space, seed uint64, thorough bool) (Rate, []*mode, error) {
	s, plain := sp.sampler(stream(seed, streamRare)), new(tally)
	if r := s.count(plain, firstCount); r.P >= commonRate {
		return s.countPlainly(ctx, plain, math.MaxInt)
	}
	ways := waysOf(s.limits[0])
	surveys := make([]survey, len(ways))
	if thorough {
		surveys = s.surveyAll(ctx, ways)
	}
	var modes []*mode
	unseen, reach := 0.0, expr.NewBox(sp.chains[0].Tape).Eval(sp.sizeBounds)
	for k, w := range ways {
		var finds []*find
		bound := 0.0
		if w.direction != 0 {
			finds, bound = s.climbAll(ctx, w)
		}
		ruledOut := w.excess(reach.Lo) <= 0 && w.excess(reach.Hi) <= 0 && !math.IsNaN(reach.Lo+reach.Hi)
		if finds = append(finds, surveys[k].finds...); len(finds) > 0 {
			a := &aim{s: s, probe: s.probe(), way: w, finds: finds, leads: surveys[k].leads}
			modes = append(modes, a.modes(ctx, thorough)...)
		} else if !ruledOut {
			unseen += bound
		}
	}
	r := s.settle(ctx, modes, thorough)
	if unseen > max(1e-7, r.P/100) { // The chain is flat where the search went, so nothing leads to its rejects.
		counted, all, err := s.countPlainly(ctx, plain, 4_000_000)
		if counted.High < r.High+unseen {
			return counted, all, err
		}
	}
	r.High = min(r.High+unseen, 1)
	if r.P == 0 {
		r = Rate{P: max(r.High, negligible), High: max(r.High, negligible), By: SubsetSimulation, Bound: true}
	}
	r.Samples = s.drawn
	return r, modes, ctx.Err()
}

// finest is the least relative half-width that is claimed. The tests of a mixture would not show a region that holds less.
const finest = 0.01

// settle gives each batch to the mode in which it takes most doubt away for its work, until the sum of the modes is known well enough.
func (s *sampler) settle(ctx context.Context, modes []*mode, thorough bool) Rate {
	const leastBatches = 30
	searched := s.drawn
	for len(modes) > 0 && ctx.Err() == nil {
		p, half := 0.0, 0.0
		for _, m := range modes {
			p, half = p+m.mean, math.Hypot(half, m.doubt)
		}
		// A mode with too few batches to know its own doubt goes first, and only such a mode has a need above 1. Once work is short,
		// that holds only for one that has a fair part of the rate.
		ample := s.work < budget/4
		need := func(m *mode) float64 {
			matters := m.mean+m.doubt >= p/10 || ample && (m.mean+m.doubt >= p/1000 || m.by == SubsetSimulation && m.n < leastBatches/3)
			if m.n < 3 || m.n < leastBatches && matters {
				return math.MaxFloat64 / (1 + m.n)
			}
			return m.doubt / math.Sqrt(float64(m.work))
		}
		next := slices.MaxFunc(modes, func(a, b *mode) int { return cmp.Compare(need(a), need(b)) })
		precise := need(next) <= 1 && half <= p*wantedPrecision(p, s.drawn-searched, thorough)
		overtime := p > 1e-6 && half > 0.09*p && s.work < 2*budget // Such a rate is worth more work.
		if precise || next.n >= 3 && s.spent() && !overtime {
			largest := slices.MaxFunc(modes, func(a, b *mode) int { return cmp.Compare(a.mean, b.mean) })
			r := around(p, max(half, finest*p), largest.by)
			for _, m := range modes {
				if m.way.direction == 0 && (m.doubt < m.mean || m.mean > p/1000) { // A trace that is hardly known is not worth a figure.
					r.Open += m.mean
				}
			}
			return r
		}
		next.addBatch(s)
	}
	return Rate{}
}

// wantedPrecision returns the relative half-width at which to stop. It is well inside what is promised, and tighter while
// that is cheap.
func wantedPrecision(p float64, drawn int, thorough bool) float64 {
	switch {
	case !thorough:
		return 0.05
	case p > 8e-5 || drawn < 80_000:
		return 0.02
	case p > 1e-7:
		return 0.06
	}
	return 0.25
}
