package predict

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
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
		r, modes, err := estimate(ctx, own, p.seed, false)
		if err == nil && math.Abs(r.P-p.P) > min(r.High-r.Low, 0.12*p.P)+p.High-p.Low { // The quick search has missed a region.
			_, modes, err = estimate(ctx, own, p.seed, true)
		}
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
		for tries := 0; len(r.stock[at]) == 0 && tries < 50; tries++ {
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

// refill draws batches of a mode, and chooses among their rejects by weight. It takes half of their effective number, which is
// (Σ weight)²/Σ weight². Of a ladder, whose rejects are kin to each other, it takes an eighth.
func (r *reservoir) refill(m *mode) (chosen [][]float64) {
	var found collection
	worth := 0.0
	for batch := 0; batch < 8 && worth < 100; batch++ {
		if m.estimator.batch(r.own, found.from(r.own)); found.sum > 0 {
			worth = found.sum / floats.Norm(found.weights, 2)
			worth *= worth
		}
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
