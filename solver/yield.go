package solver

import (
	"context"
	"slices"

	"tolchain/solver/internal/predict"
)

// A yielder holds the product yield, and the rates of the groups of coupled requirements that it is made of.
type yielder struct {
	settled *Yield // nil until it is refined
	cancel  context.CancelFunc
	groups  [viewCount]groups // used by Refine alone
}

// groups are keyed by their first member.
type groups map[*predict.Prediction]group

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
func quickYield(closings []*closing) *Yield {
	yield := quickYieldIn(closings, asDrawn)
	if hasView(closings, asMade) {
		yield.Made = quickYieldIn(closings, asMade)
	}
	if hasView(closings, asWorn) {
		yield.Worn = quickYieldIn(closings, asWorn)
	}
	return yield
}

func hasView(closings []*closing, view int) bool {
	return slices.ContainsFunc(closings, func(c *closing) bool { return c.views[view] != nil })
}

func quickYieldIn(closings []*closing, view int) *Yield {
	var rates []predict.Rate
	var incomplete []string
	low, high := 0.0, 0.0
	for _, c := range closings {
		if a := c.in(view); a.prediction != nil {
			rates, low, high = append(rates, a.prediction.Rate), max(low, a.prediction.Low), high+a.prediction.High
		} else if a.result.Verdict == Error {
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
	yield := quickYield(closings)
	var predictions [viewCount][]*predict.Prediction
	for view := range predictions {
		for _, c := range closings {
			if p := c.in(view).prediction; p != nil {
				predictions[view] = append(predictions[view], p)
			}
		}
	}
	l.yield.cancel = cancel
	l.mu.Unlock()
	if !ready {
		return false
	}
	for view, y := range yield.views() {
		if y != nil {
			y.Prediction, y.Refining = *predictionOf(l.yield.groups[view].together(ctx, predictions[view], l.options)), false
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if ctx.Err() == nil {
		l.yield.settled = yield
	}
	return ctx.Err() == nil
}

func (y *Yield) views() [viewCount]*Yield {
	return [...]*Yield{asDrawn: y, asMade: y.Made, asWorn: y.Worn}
}

// together returns the rate at which any prediction fails. It estimates only the groups that have changed.
func (g *groups) together(ctx context.Context, predictions []*predict.Prediction, options Options) predict.Rate {
	coupled := predict.Coupled(predictions)
	rates, done := make([]predict.Rate, len(coupled)), make([]bool, len(coupled))
	inParallel(len(coupled), options.cores(), func(i int) {
		if known := (*g)[coupled[i][0]]; slices.Equal(known.members, coupled[i]) {
			rates[i], done[i] = known.rate, true
		} else if ctx.Err() == nil {
			rate, err := predict.Together(ctx, coupled[i], options.Seed)
			rates[i], done[i] = rate, err == nil
		}
	})
	*g = make(groups, len(coupled))
	for i, members := range coupled {
		if done[i] {
			(*g)[members[0]] = group{members, rates[i]}
		}
	}
	return predict.Independent(rates)
}
