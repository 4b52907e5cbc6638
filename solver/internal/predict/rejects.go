package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// A rejectMaker turns sample i of a block of plain samples into a typical reject of one chain. Sources that the chain does
// not use are left as they are.
type rejectMaker func(s *sampler, i int)

func chainsOf(predictions []*Prediction) []*chain.Chain {
	chains := make([]*chain.Chain, len(predictions))
	for i, p := range predictions {
		chains[i] = p.chain
	}
	return chains
}

// rejects returns the maker of a prediction's rejects within the space of its group. Number keeps its random numbers apart
// from those of the others.
func (p *Prediction) rejects(ctx context.Context, in *space, number uint64) (rejectMaker, error) {
	if p.plane != nil {
		return p.plane.rejects(in), nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.space == nil { // Its rate came by convolution, so it has not been sampled yet.
		own := searchSpace(p.chain)
		modes, err := p.findModes(ctx, own)
		if err != nil {
			return nil, err
		}
		p.space, p.modes = own, modes
	}
	r := &reservoir{own: p.space.sampler(stream(p.seed, streamFailures+number)), modes: p.modes, places: make([]int, len(p.space.sources))}
	r.stock = make([][][]float64, len(r.modes))
	for source, k := range p.space.sources {
		r.places[k] = in.sources[source]
	}
	return r.next, nil
}

// findModes finds where a chain fails whose rate is known. For a sum, the slopes nearly always lead there, which the rate of each of
// its tails shows.
func (p *Prediction) findModes(ctx context.Context, own *space) ([]*mode, error) {
	if terms, constant, ok := independentTerms(p.chain); ok && p.P < commonRate/2 {
		_, modes, err := estimate(ctx, own, p.seed, false)
		missed := p.P
		for _, m := range modes {
			limits := expr.Interval{Lo: math.Inf(-1), Hi: m.way.limit}
			if m.way.direction < 0 {
				limits = expr.Interval{Lo: m.way.limit, Hi: math.Inf(1)}
			}
			tail, _ := convolve(ctx, terms, constant, limits) // It fails only with the context, which is asked below.
			if m.way.direction != 0 && math.Abs(m.mean-tail.P) <= max(0.08*tail.P, 0.001*p.P) {
				m.mean, missed = tail.P, missed-tail.P
			}
		}
		if err = cmp.Or(err, ctx.Err()); err != nil || math.Abs(missed) <= 0.002*p.P {
			return modes, err
		}
	}
	_, modes, err := estimate(ctx, own, p.seed, true)
	return modes, err
}

// rejects draws exactly. With n as the plane's unit normal, and t as a normal score from beyond a limit, the sample z
// becomes z + (t - n·z)·n. Across the normal it stays as it is.
func (p *plane) rejects(in *space) rejectMaker {
	var places []int
	var normal []float64
	for _, source := range p.sources() {
		places, normal = append(places, in.sources[source]), append(normal, p.weights[source]/p.sigma)
	}
	below, above := p.tails()
	return func(s *sampler, i int) {
		side, tail := -1.0, above
		if s.random.Float64()*(below+above) < below {
			side, tail = 1, below
		}
		shift := side * dist.Score(min(max(tail*(1-s.random.Float64()), 1e-320), 1-1e-16))
		for k, place := range places {
			shift -= normal[k] * s.z[place][i]
		}
		for k, place := range places {
			s.z[place][i] += shift * normal[k]
		}
	}
}

// A reservoir hands out some rejects from the batches of a mode, chosen by weight. They are fewer than the batches are worth, so
// that they are nearly independent.
type reservoir struct {
	own    *sampler
	modes  []*mode
	places []int // of its own sources in the group's
	stock  [][][]float64
}

func (r *reservoir) next(s *sampler, i int) {
	total := 0.0
	for _, m := range r.modes {
		total += m.mean
	}
	pick := total * s.random.Float64()
	for at, m := range r.modes {
		pick -= m.mean
		if pick > 0 {
			continue
		}
		drawn, work := r.own.drawn, r.own.work
		for tries := 0; len(r.stock[at]) == 0 && tries < 6; tries++ {
			r.stock[at] = r.refill(m)
		}
		s.drawn, s.work = s.drawn+(r.own.drawn-drawn)*r.own.cost/s.cost, s.work+r.own.work-work
		if len(r.stock[at]) > 0 {
			for k, z := range r.own.scores(r.stock[at][0]) {
				s.z[r.places[k]][i] = z
			}
			r.stock[at] = r.stock[at][1:]
		}
		return
	}
}

// refill draws batches of a mode, and chooses among their rejects by weight. It takes half of their effective number.
// Of a ladder, whose rejects are kin to each other, it takes an eighth.
func (r *reservoir) refill(m *mode) (chosen [][]float64) {
	var found collection
	worth := 0.0
	for batch := 0; batch < 8 && worth < 100; batch++ {
		m.estimator.batch(r.own, found.from(r.own))
		worth = found.worth()
	}
	if m.by == SubsetSimulation {
		worth /= 4
	}
	cumulative := floats.CumSum(found.weights, found.weights)
	for range int(math.Ceil(worth / 2)) {
		at, _ := slices.BinarySearch(cumulative, cumulative[len(cumulative)-1]*r.own.random.Float64())
		chosen = append(chosen, found.rejects[at])
	}
	return chosen
}
