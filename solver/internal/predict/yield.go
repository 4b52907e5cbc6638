package predict

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// A union estimates how often any chain of a group fails.
//
// It picks a chain in proportion to its own rate, draws one of its rejects, and counts how many chains fail there. The
// sum of the rates, times the mean of one over that count, is the answer (Owen, Maximov and Chertkov, 2019). Its
// relative error does not grow as rejects get rarer.
type union struct {
	*sampler
	group      []*Prediction
	cumulative []float64
	rejects    []rejectMaker
	picked     [width]int
}

// immaterial is a rate of 0.001 ppm. Below it, whether chains fail together or apart decides nothing.
const immaterial = 1e-9

// Together returns the rate at which any of a group of settled predictions fails.
func Together(ctx context.Context, group []*Prediction, seed uint64) (Rate, error) {
	if len(group) == 1 {
		return group[0].Rate, nil
	}
	u := &union{group: group, rejects: make([]rejectMaker, len(group))}
	var sum, largest float64 // The answer lies between these two.
	var under, over float64  // These say how far the doubts of the single rates reach below and above the sum.
	precision, dependence, least := 0.0025, 1.0, 4096.0
	for _, p := range group {
		seen := p.seen()
		sum += seen
		largest = max(largest, seen)
		under = under + seen - p.Low
		over = over + p.High - seen
		u.cumulative = append(u.cumulative, sum)
		if p.plane == nil {
			precision, dependence, least = 0.012, 1.4, 1536 // Rejects that are drawn from one batch are not quite independent.
		}
	}
	if sum == 0 {
		return Rate{P: min(over, 1), High: min(over, 1), By: group[0].By, Bound: true}, nil
	}
	if sum-largest <= 1e-6*sum || largest == 1 { // The bounds meet.
		r := slices.MaxFunc(group, func(a, b *Prediction) int { return cmp.Compare(a.seen(), b.seen()) }).Rate
		r.High = min(sum+over, 1)
		return r, nil
	}
	if sum < immaterial && dependence > 1 { // Their sum is never too low, and to sample such rare rejects is slow.
		return Rate{P: sum, Low: max(largest-under, 0), High: sum + over, By: ImportanceSampling}, nil
	}
	u.sampler = newSpace(chainsOf(group)...).sampler(stream(seed, streamYield))
	var weighed, plain moments
	for ctx.Err() == nil {
		// Where rejects are common, plain counting may do better. Both are tried, and that with the lesser variance goes on.
		if sum > 1 && (plain.n < 2048 || weighed.n >= 2048 && plain.variance() < weighed.variance()) {
			u.plainBlock(&plain)
			r := countedRate(int(math.Round(plain.mean*plain.n)), int(plain.n))
			if plain.n > 2048 && (r.High-r.Low <= 2*precision*r.P || u.spent()) {
				r.P = max(r.P, largest)
				r.High = max(r.High, r.P)
				return r, nil
			}
			continue
		}
		if err := u.weighedBlock(ctx, &weighed); err != nil {
			return Rate{}, err
		}
		if weighed.n >= least && dependence*weighed.halfWidth() <= precision*weighed.mean || u.spent() {
			p := min(max(weighed.mean, largest), sum, 1)
			// If no two chains were seen to fail together, a few in that many samples still may.
			half := math.Hypot(dependence*weighed.halfWidth(), min(1.5*p/weighed.n, sum-largest))
			r := around(p, 0, ImportanceSampling)
			r.Low, r.High = max(p-math.Hypot(half, under*p/sum), 0), min(p+math.Hypot(half, over*p/sum), 1)
			r.Samples = u.drawn
			return r, nil
		}
	}
	return Rate{}, ctx.Err()
}

// failing counts the chains that fail in each sample, other than the one that was picked for it.
func (u *union) failing() (counts [width]float64) {
	u.sizeLinks()
	for c := range u.chains {
		limits := u.limits[c]
		for i, y := range u.evalChain(c) {
			if !limits.Has(y) && u.picked[i] != c {
				counts[i]++
			}
		}
	}
	return counts
}

// plainBlock adds a block of plain samples, each of which counts 1 if any chain fails.
func (u *union) plainBlock(m *moments) {
	u.draw(1)
	for i := range u.picked {
		u.picked[i] = -1
	}
	for _, count := range u.failing() {
		m.add(min(count, 1))
	}
}

// weighedBlock adds a block of rejects, each of which counts the sum of the rates over the number of chains that fail.
func (u *union) weighedBlock(ctx context.Context, m *moments) error {
	u.draw(1)
	sum := u.cumulative[len(u.cumulative)-1]
	for i := range u.picked {
		pick := sum * u.random.Float64()
		c := min(sort.Search(len(u.group), func(c int) bool { return u.cumulative[c] > pick }), len(u.group)-1)
		if u.rejects[c] == nil {
			maker, err := u.group[c].rejects(ctx, u.space, uint64(c))
			if err != nil {
				return err
			}
			u.rejects[c] = maker
		}
		u.picked[i] = c
		u.rejects[c](u.sampler, i)
	}
	for _, count := range u.failing() {
		m.add(sum / (1 + count))
	}
	return nil
}
