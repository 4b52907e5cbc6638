package solver

import (
	"context"
	"iter"
	"slices"

	"tolchain/solver/internal/predict"
)

// A yielder holds the product yield, and the rates of the groups of coupled requirements that it is made of.
type yielder struct {
	settled *Yield // nil until it is refined
	cancel  context.CancelFunc
	groups  map[*predict.Prediction]group // by their first member; used by Refine alone
}

type group struct {
	members []*predict.Prediction
	rate    predict.Rate
}

func (y *yielder) spoil() {
	y.settled = nil
	if y.cancel != nil {
		y.cancel()
	}
}

// quickYield takes the requirements to be independent, and gives the bounds that hold whatever their correlation.
func quickYield(closings iter.Seq[*closing]) *Yield {
	var rates []predict.Rate
	var incomplete []string
	low, high := 0.0, 0.0
	for c := range closings {
		if p := c.analysis.prediction; p != nil {
			rates, low, high = append(rates, p.Rate), max(low, p.Low), high+p.High
		} else if c.analysis.result.Verdict == Error {
			incomplete = append(incomplete, c.id)
		}
	}
	slices.Sort(incomplete)
	rate := predict.Independent(rates)
	rate.Low, rate.High, rate.By = low, min(high, 1), "independent"
	return &Yield{
		Prediction: *predictionOf(rate), IndependentRejectPPM: ppm(rate.P), Incomplete: incomplete[:min(len(incomplete), 100)], Refining: true,
	}
}

// refineYield reports whether it settled the yield. An edit meanwhile stops it.
func (l *Live) refineYield(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	l.mu.Lock()
	closings, ready := l.sorted(), len(l.waiting) == 0
	yield := quickYield(slices.Values(closings))
	var predictions []*predict.Prediction
	for _, c := range closings {
		if c.analysis.prediction != nil {
			predictions = append(predictions, c.analysis.prediction)
		}
	}
	l.yield.cancel = cancel
	l.mu.Unlock()
	if !ready {
		return false
	}
	rate := l.yield.together(ctx, predictions, l.options)
	yield.Prediction, yield.Refining = *predictionOf(rate), false

	l.mu.Lock()
	defer l.mu.Unlock()
	if ctx.Err() == nil {
		l.yield.settled = yield
	}
	return ctx.Err() == nil
}

// together returns the rate at which any prediction fails. It estimates only the groups that have changed.
func (y *yielder) together(ctx context.Context, predictions []*predict.Prediction, options Options) predict.Rate {
	coupled := predict.Coupled(predictions)
	rates, done := make([]predict.Rate, len(coupled)), make([]bool, len(coupled))
	inParallel(len(coupled), options.cores(), func(i int) {
		if known := y.groups[coupled[i][0]]; slices.Equal(known.members, coupled[i]) {
			rates[i], done[i] = known.rate, true
		} else if ctx.Err() == nil {
			rate, err := predict.Together(ctx, coupled[i], options.Seed)
			rates[i], done[i] = rate, err == nil
		}
	})
	y.groups = make(map[*predict.Prediction]group, len(coupled))
	for i, members := range coupled {
		if done[i] {
			y.groups[members[0]] = group{members, rates[i]}
		}
	}
	return predict.Independent(rates)
}
