package predict

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// Each chunk of samples has its own stream of random numbers, and chunks are summed in their order. So the result does
// not depend on which core takes which.
const (
	chunk = 64 * width
	bins  = 4096
)

// roundWork is what a core does between two reports of progress, in the operations of Tape.Cost: some hundredths of a second.
const roundWork = 1 << 30

// A Sample describes the plain samples of one chain.
type Sample struct {
	Rate                  // of rejects
	Mean, Sigma, Min, Max float64
	Valued                int // the samples in which the chain has a value

	span   expr.Interval // of the bins; the first and last also hold all beyond
	counts []int64
}

// A summary is what a chunk adds to the Sample of one chain.
type summary struct {
	moments
	least, greatest float64
	rejects         int
}

func (s *summary) merge(other summary) {
	if s.n == 0 || other.n > 0 && other.least < s.least {
		s.least = other.least
	}
	if s.n == 0 || other.n > 0 && other.greatest > s.greatest {
		s.greatest = other.greatest
	}
	s.moments.merge(other.moments)
	s.rejects += other.rejects
}

// seen returns the range of the values so far, which is empty at first.
func (s *summary) seen() expr.Interval {
	if s.n == 0 {
		return expr.Interval{Lo: math.Inf(1), Hi: math.Inf(-1)}
	}
	return expr.Interval{Lo: s.least, Hi: s.greatest}
}

// A run is plain Monte Carlo over some chains, which share their samples.
type run struct {
	*space
	seed    uint64
	total   int
	samples []*Sample
}

// A counter is one core's part in a run.
type counter struct {
	*sampler
	counts    [][]int64
	anyReject int
}

// Plain runs plain Monte Carlo, in memory that does not grow with n. It returns each chain's sample, and the rate at
// which any of them fails. Progress, if not nil, is told the number of samples done.
func Plain(ctx context.Context, chains []*chain.Chain, n int, seed uint64, cores int, progress func(int)) ([]*Sample, Rate, error) {
	r := &run{space: newSpace(chains...), seed: seed, total: n}
	r.layBins()
	chunks := (n + chunk - 1) / chunk
	counters := make([]*counter, min(cores, chunks))
	for i := range counters {
		counters[i] = &counter{sampler: r.sampler(stream(seed, streamPlain)), counts: make([][]int64, len(chains))}
		for c := range chains {
			counters[i].counts[c] = make([]int64, bins)
		}
	}
	totals := make([]summary, len(chains))
	// The cores wait for each other after a round, so cheap chunks go in longer ones.
	round := min(max(roundWork/chunk/r.cost, 32), 256) * len(counters)
	for first := 0; first < chunks && ctx.Err() == nil; first += round {
		for _, part := range r.round(ctx, counters, first, min(round, chunks-first)) {
			for c := range part {
				totals[c].merge(part[c])
			}
		}
		if progress != nil {
			progress(min((first+round)*chunk, n))
		}
	}
	anyReject := 0
	for _, core := range counters {
		anyReject += core.anyReject
		for c, sample := range r.samples {
			for bin, count := range core.counts[c] {
				sample.counts[bin] += count
			}
		}
	}
	for c, s := range r.samples {
		t := totals[c]
		s.Rate, s.Valued = countedRate(t.rejects, n), int(t.n)
		s.Open = 1 - t.n/float64(n)
		s.Mean, s.Sigma = t.mean, math.Sqrt(t.variance())
		s.Min, s.Max = t.least, t.greatest
	}
	return r.samples, countedRate(anyReject, n), ctx.Err()
}

// round shares some chunks out among the cores, and returns the summaries of each chunk in their order.
func (r *run) round(ctx context.Context, counters []*counter, first, count int) [][]summary {
	parts := make([][]summary, count)
	var next atomic.Int64
	var cores sync.WaitGroup
	work := func(core *counter) {
		for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			parts[i] = r.chunk(core, first+i)
		}
	}
	for _, core := range counters[1:] {
		cores.Go(func() { work(core) })
	}
	work(counters[0])
	cores.Wait()
	return parts
}

// layBins spreads each chain's bins well beyond the bulk of a first few samples.
func (r *run) layBins() {
	s := r.sampler(stream(r.seed, streamPlain))
	values := make([][]float64, len(r.chains))
	for range 4 {
		s.drawSizes()
		for c := range values {
			values[c] = append(values[c], s.evalChain(c)[:]...)
		}
	}
	for _, seen := range values {
		seen = slices.DeleteFunc(seen, math.IsNaN)
		slices.Sort(seen)
		span := expr.Interval{Lo: -1, Hi: 1}
		if len(seen) > 0 {
			lo, hi := seen[len(seen)/200], seen[len(seen)-1-len(seen)/200]
			margin := max(2*(hi-lo), 1e-9*math.Abs(hi), 1e-30)
			span = expr.Interval{Lo: lo - margin, Hi: hi + margin}
		}
		r.samples = append(r.samples, &Sample{span: span, counts: make([]int64, bins)})
	}
}

func (r *run) chunk(core *counter, number int) []summary {
	core.seed(stream(r.seed, streamPlain+uint64(number)))
	parts := make([]summary, len(r.chains))
	for left := min(chunk, r.total-number*chunk); left > 0; left -= width {
		core.drawSizes()
		var failed [width / 64]uint64 // a bit for each sample
		for c := range parts {
			values := core.evalChain(c)[:min(left, width)]
			parts[c].merge(r.samples[c].addBlock(values, r.limits[c], parts[c].seen(), (*[bins]int64)(core.counts[c]), &failed))
		}
		for _, word := range failed {
			core.anyReject += bits.OnesCount64(word)
		}
	}
	return parts
}

// addBlock sums up one block of values, and counts them into bins. The range that it gives includes the one seen before, since
// a value is then seldom outside it. A conversion to float64 keeps the compiler from fusing a product with a sum, so that all
// processors round alike.
func (s *Sample) addBlock(values []float64, limits, seen expr.Interval, counts *[bins]int64, failed *[width / 64]uint64) summary {
	part := summary{least: seen.Lo, greatest: seen.Hi}
	centre, scale, open := s.span.Middle(), bins/s.span.Width(), 0
	// A usual value passes, has a bin of its own, and is within the range so far.
	inner := expr.Interval{Lo: max(limits.Lo, s.span.Lo), Hi: min(limits.Hi, s.span.Hi-1/scale)}
	lo, hi := max(inner.Lo, part.least), min(inner.Hi, part.greatest)
	var sum, squares float64
	for i := 0; ; i++ {
		for ; i < len(values) && values[i] >= lo && values[i] <= hi; i++ {
			d := values[i] - centre // This keeps the digits of a small scatter on a large size.
			sum, squares = sum+d, squares+float64(d*d)
			counts[uint(int(float64(d*scale)+bins/2))%bins]++
		}
		if i == len(values) {
			break
		}
		y := values[i]
		if !limits.Has(y) {
			part.rejects++
			failed[i/64] |= 1 << (i % 64)
		}
		if math.IsNaN(y) {
			open++
			continue
		}
		part.least, part.greatest = min(part.least, y), max(part.greatest, y)
		lo, hi = max(inner.Lo, part.least), min(inner.Hi, part.greatest)
		d := y - centre
		sum, squares = sum+d, squares+float64(d*d)
		counts[min(uint(int(min(max(float64(d*scale)+bins/2, 0), bins-1))), bins-1)]++
	}
	part.n = float64(len(values) - open)
	if part.n > 0 {
		part.mean, part.squares = centre+sum/part.n, max(squares-sum*sum/part.n, 0)
	}
	return part
}

// Quantile returns the value that a share of the samples lie below, to within a bin: about 1/150 of a sigma. It is
// false if that lies beyond the bins, as in a very long tail.
func (s *Sample) Quantile(share float64) (float64, bool) {
	left := share * float64(s.Valued)
	for bin, count := range s.counts {
		if left <= float64(count) && count > 0 {
			value := s.span.Lo + (float64(bin)+left/float64(count))*s.span.Width()/bins
			return min(max(value, s.Min), s.Max), bin > 0 && bin < bins-1
		}
		left -= float64(count)
	}
	return 0, false
}

// Histogram returns at most 80 counts of equal width, from one value to another. Samples in a very long tail are
// counted in the first or the last.
func (s *Sample) Histogram() (from, to float64, counts []int64) {
	first := max(slices.IndexFunc(s.counts, func(count int64) bool { return count > 0 }), 0)
	last := bins - 1
	for last > first && s.counts[last] == 0 {
		last--
	}
	merged := (last-first)/80 + 1
	counts = make([]int64, (last-first)/merged+1)
	for bin := first; bin <= last; bin++ {
		counts[(bin-first)/merged] += s.counts[bin]
	}
	step := s.span.Width() / bins
	return s.span.Lo + float64(first)*step, s.span.Lo + float64(first+merged*len(counts))*step, counts
}
