package predict

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/dist"
)

// An aim fits a mixture to some finds. None of its choices can bias the rate, which comes from samples that are drawn afterwards.
type aim struct {
	s       *sampler
	probe   *probe
	way     failureWay
	finds   []*find
	leads   [][]float64 // as in a survey
	targets []*target
	rate    float64 // as far as it is known
}

// A target is one region of rejects, or a piece of one. Its kernel is either only moved, to an edge, or fitted to the rejects.
type target struct {
	kernel *kernel
	guard  *kernel // a wider twin of a narrow kernel, which keeps the weights bounded
	share  float64
	idle   bool // it is only moved, and had next to no part in the last trial

	edge    []float64 // the centre of one that is only moved
	sources []int     // of a fitted one
}

const (
	guardShare = 0.25
	// A reject is covered if its weight is at most this many times the rate. A plane at 1 ppm gives up to 12.
	coveredWeight = 20
)

func (t *target) ratio(z []float64) float64 {
	if t.guard == nil {
		return t.kernel.ratio(z)
	}
	return (1-guardShare)*t.kernel.ratio(z) + guardShare*t.guard.ratio(z)
}

// setRate takes the rate from a trial, if that is not zero, and from the ladders. One lucky sample can make a ladder's far too high,
// and then every test would be too mild.
func (a *aim) setRate(tried float64) {
	climbed := 0.0
	for _, f := range a.finds {
		climbed = max(climbed, f.rate)
	}
	if tried > 0 {
		climbed = min(climbed, 2*tried)
	}
	a.rate = max(tried, climbed, 1e-300)
}

func (a *aim) covers(z []float64) bool {
	sum := 0.0
	for _, t := range a.targets {
		if sum += t.share * t.ratio(z); sum*coveredWeight*a.rate >= 1 {
			return true
		}
	}
	return false
}

// mixture returns the targets as one, and scales their shares to add up to 1.
func (a *aim) mixture() *mixture {
	m, sum := &mixture{way: a.way}, 0.0
	for _, t := range a.targets {
		sum += t.share
	}
	for _, t := range a.targets {
		t.share /= sum
		if t.guard == nil {
			m.kernels, m.shares = append(m.kernels, t.kernel), append(m.shares, t.share)
		} else {
			m.kernels, m.shares = append(m.kernels, t.kernel, t.guard), append(m.shares, (1-guardShare)*t.share, guardShare*t.share)
		}
	}
	return m
}

// addEdges moves a kernel to the edge at each reject that is not covered yet. Its share goes by the chance of a half-space at that
// distance, up to a limit.
func (a *aim) addEdges(ctx context.Context, greatestShare float64) {
	all := a.s.wholeGuide(a.way).sources
	unit := slices.Repeat([]float64{1}, len(all))
	mostEdges := min(max(a.s.cost/16, 32), 512) // Each find adds so many. A kernel is cheap beside a costly chain.
	add := func(centre []float64) bool {
		isNear := func(t *target) bool { return t.edge != nil && floats.Distance(t.edge, centre, 2) < 0.8 }
		if slices.ContainsFunc(a.targets, isNear) {
			return false
		}
		share := (dist.Phi(-floats.Norm(centre, 2)) + 1e-300) / a.rate
		a.targets = append(a.targets, &target{kernel: newKernel(all, centre, unit, nil), edge: centre, share: min(max(share, 0.1/float64(mostEdges)), greatestShare)})
		return true
	}
	for _, f := range a.finds {
		added := 0
		for _, z := range f.rejects {
			if added == mostEdges || added > 0 && (len(a.targets) >= 6*mostEdges || ctx.Err() != nil) {
				break
			}
			if !a.covers(z) && add(a.probe.nearestOnEdge(z, a.way)) {
				added++
			}
		}
	}
}

// addFitted fits a kernel to the rejects of each find that are not covered yet, where those are more than a few. This reaches what
// no move does, such as a shell around the means, or a corner.
func (a *aim) addFitted(greatestShare float64) {
	var added []*target
	for _, f := range a.finds {
		left := slices.DeleteFunc(slices.Clone(f.rejects), a.covers)
		if len(left) < max(5, len(f.rejects)/64) {
			continue
		}
		part := float64(len(left)) / float64(len(f.rejects))
		t := &target{sources: f.guide.sources, share: greatestShare * (0.1 + 0.4*part)}
		if f.ladder != nil {
			t.share = min(max(part*f.rate/a.rate, 0.01), greatestShare)
		}
		// The rejects of a search are kin to each other, so they tell less than their number says.
		a.fit(t, left, slices.Repeat([]float64{1}, len(left)), min(float64(len(left))/2, 40))
		added = append(added, t)
	}
	a.targets = append(a.targets, added...)
}

// fit gives a target the means and the spreads of some weighted rejects, which are worth some independent ones.
func (a *aim) fit(t *target, rejects [][]float64, weights []float64, worth float64) {
	n, total := len(t.sources), floats.Sum(weights)
	centres, spreads, doubts := make([]float64, n), make([]float64, n), make([]float64, n)
	for j, z := range rejects {
		share := weights[j] / total
		for k, source := range t.sources {
			centres[k] += share * z[source]
			spreads[k] += share * z[source] * z[source]
		}
	}
	for k := range spreads {
		spread := math.Sqrt(max(spreads[k]-centres[k]*centres[k], 1e-10))
		spreads[k], doubts[k] = math.Log(spread), spread/math.Sqrt(worth)
	}
	pool(centres, doubts)
	pool(spreads, slices.Repeat([]float64{math.Sqrt(0.6 / worth)}, n))
	centre, wider := make([]float64, len(a.s.z)), make([]float64, n)
	for k, source := range t.sources {
		centre[source] = centres[k]
		spreads[k] = math.Exp(spreads[k]) * (1 + 0.3/float64(n)) // Too wide costs less than too narrow.
		wider[k] = max(spreads[k], 1)
	}
	a.probe.at(centre, 1)
	normal := a.probe.gradient()
	t.kernel, t.guard = newKernel(t.sources, centres, spreads, normal), nil
	if slices.Min(spreads) < 0.8 {
		t.guard = newKernel(t.sources, centres, wider, normal)
	}
}

// pool draws estimates towards their common mean, as far as their scatter is only that of their doubts (James and Stein, 1961). Those
// that stand out stay as they are. Without it, the chance errors of a hundred sources would multiply into the weights.
func pool(values, doubts []float64) {
	median := slices.Sorted(slices.Values(values))[len(values)/2]
	var usual []int
	sum, precision := 0.0, 0.0
	for k, value := range values {
		if math.Abs(value-median) < 3.5*doubts[k] {
			usual = append(usual, k)
			sum, precision = sum+value/(doubts[k]*doubts[k]), precision+1/(doubts[k]*doubts[k])
		}
	}
	mean, scatter := sum/precision, 1e-300
	for _, k := range usual {
		scatter += (values[k] - mean) * (values[k] - mean) / (doubts[k] * doubts[k])
	}
	kept := min(max(1-float64(len(usual)-3)/scatter, 0), 1)
	for _, k := range usual {
		values[k] = mean + kept*(values[k]-mean)
	}
}

// try samples the targets, and takes one step of expectation-maximisation on what it finds: each reject goes to the targets in
// proportion to their densities there. It returns the variance of one sample, over the square of the rate.
func (a *aim) try(batches int) float64 {
	m := a.mixture()
	var seen collection
	var trial moments
	var halves [2]float64
	for batch := range batches {
		before := seen.sum
		m.batch(a.s, seen.from(a.s))
		trial.add(seen.sum - before)
		halves[batch%2] += (seen.sum - before) * 2 / float64(batches)
	}
	if seen.sum == 0 {
		return math.Inf(1)
	}
	a.setRate(min(halves[0], halves[1])) // A mixture that misses its mark has a rare, far too large batch.
	perDensity := make([]float64, len(seen.rejects))
	for j, weight := range seen.weights {
		perDensity[j] = weight / seen.sum * weight * mixtureBatch
	}
	// A few rejects say little of many targets.
	count, worth := float64(len(a.targets)), seen.worth()
	trust := 0.9 * worth / (worth + count)
	parts := make([]float64, len(seen.rejects))
	for _, t := range a.targets {
		for j, z := range seen.rejects {
			parts[j] = perDensity[j] * t.share * t.ratio(z)
		}
		mass := floats.Sum(parts)
		if worth := mass * mass / floats.Dot(parts, parts); t.sources != nil && worth >= 12 && mass > 1e-100 {
			a.fit(t, seen.rejects, parts, worth)
		}
		t.idle = t.edge != nil && trust > 0.3 && mass < 0.1/count
		t.share = 0.94*(trust*mass+(1-trust)*t.share) + 0.06/count
	}
	return mixtureBatch * trial.variance() / (trial.mean * trial.mean)
}

// refit adds fitted kernels, and edges where those leave gaps, and tries them, for some rounds.
func (a *aim) refit(ctx context.Context, rounds int) {
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		a.addFitted(1)
		a.addEdges(ctx, 0.2)
		a.try(8)
		a.targets = slices.DeleteFunc(a.targets, func(t *target) bool { return t.idle })
	}
	a.addFitted(0.05) // The last trial may have drawn a kernel away from a lesser region.
	a.addEdges(ctx, 0.01)
}

// nearestOnEdge returns the point nearest the origin on the plane that touches the region of a reject, where the line from the origin
// enters that. This keeps what makes it a reject, and drops its chance scatter in every other direction. The point is set a little
// inside the region. With no such plane, it is the reject itself.
func (p *probe) nearestOnEdge(z []float64, w failureWay) []float64 {
	holds, fails, steps := 0.0, 1.0, 10
	if w.direction == 0 { // A chain grows steep where it ceases to have a value, so its gradient very near there is the normal.
		steps = 24
	}
	for range steps {
		if half := (holds + fails) / 2; w.excess(p.at(z, half)) > 0 {
			fails = half
		} else {
			holds = half
		}
	}
	p.at(z, holds)
	normal := p.gradient()
	if normal == nil || holds == 0 {
		return z
	}
	distance := holds * floats.Dot(normal, z)
	floats.Scale(distance+math.Copysign(0.5/max(math.Abs(distance), 2), distance), normal)
	return normal
}
