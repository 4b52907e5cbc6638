package analysis

import (
	"context"
	"math"
	"strconv"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
)

// shapeSamples is enough for a smooth picture of a distribution.
const shapeSamples = 200_000

// addShape samples a chain that is not normal, for the picture of its distribution and for what RSS cannot give.
func (a *Analysis) addShape(ctx context.Context) error {
	if a.Chain.Normal() || a.options.NoShape {
		return nil
	}
	samples, _, err := predict.Plain(ctx, []*chain.Chain{a.Chain}, predict.Affordable(a.Chain, shapeSamples), a.options.Seed, 1, nil)
	if err != nil {
		return err
	}
	s := samples[0]
	if s.Valued == 0 || !(s.Max-s.Min > 100*float64(a.Noise)) || !(s.Sigma < result.MaxValue) {
		return nil
	}
	a.Result.Shape = new(histogramOf(s))
	return a.correctFirstOrder(ctx, s)
}

// correctFirstOrder puts sampled figures where first-order ones are missing, and warns where those are off.
func (a *Analysis) correctFirstOrder(ctx context.Context, sample *predict.Sample) error {
	r, tail := a.Result, a.Chain.MaxRejectPPM/2e6
	lo, okLo := sample.Quantile(tail)
	hi, okHi := sample.Quantile(1 - tail)
	if okLo && okHi && tail*float64(sample.Valued) >= 100 {
		a.Band = &expr.Interval{Lo: lo, Hi: hi}
	}
	if r.RSS != nil {
		if math.Abs(sample.Sigma-r.RSS.Sigma) > 0.1*sample.Sigma || math.Abs(sample.Mean-a.mean) > 0.2*sample.Sigma {
			a.warn("analysis.first_order_off", "RSS and the shares are first-order estimates, and are off here: sampling gives a mean of %.6g and a sigma of %.3g",
				sample.Mean, sample.Sigma)
		}
		return nil
	}
	shares, err := predict.Shares(ctx, a.Chain, a.options.Seed)
	links := make(map[string]*result.Link, len(r.Links))
	byPhase := map[string]float64{}
	for i, link := range a.Chain.Links {
		byPhase[link.Owner] += shares[i]
	}
	for i, link := range a.Chain.Listed() {
		links[link.ID] = new(*r.Links[link.ID])
		links[link.ID].Share = result.Optional(result.Digits(shares[i]+byPhase[link.ID], 6))
	}
	r.Links = links
	return err
}

func histogramOf(s *predict.Sample) result.Histogram {
	from, to, counts := s.Histogram()
	return result.Histogram{From: result.Digits(from, 14), To: result.Digits(to, 14), Counts: counts}
}

var quantiles = []float64{0.00135, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.99865}

// MonteCarlo describes a run of plain sampling of the chain. It is nil if the samples have no values that can be written.
func (a *Analysis) MonteCarlo(s *predict.Sample) *result.MonteCarlo {
	if s.Valued == 0 || !(max(-s.Min, s.Max) < result.MaxValue) {
		return nil
	}
	run := &result.MonteCarlo{
		Samples: s.Samples, Seed: a.options.Seed, Mean: a.Noise.Tidy(s.Mean), Sigma: result.Digits(s.Sigma, 8), Min: a.Noise.Tidy(s.Min), Max: a.Noise.Tidy(s.Max),
		Quantiles: map[string]float64{}, Histogram: histogramOf(s),
	}
	if a.Chain.Limited() {
		run.Prediction = PredictionOf(s.Rate)
	}
	for _, share := range quantiles {
		if value, ok := s.Quantile(share); ok {
			run.Quantiles[strconv.FormatFloat(share, 'f', -1, 64)] = a.Noise.Tidy(value)
		}
	}
	return run
}
