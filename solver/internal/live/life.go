package live

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/life"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
)

const (
	// maxFinelyDrawn is the number of wearing requirements up to which the product's chance of failure may have fine steps.
	maxFinelyDrawn = 20
	// maxPeaksDrawn is the number of requirements whose worst moments are among the product's, the worst first.
	maxPeaksDrawn = 8
)

// A productLife follows all requirements together over the hours. That takes a yield for each moment, so it comes after the
// yield itself has gone out. Only Refine uses it, and needs no lock for it.
type productLife struct {
	// product is kept from one edit to the next, so that the groups in which nothing wears are not sampled again.
	product predict.Product
	members map[string]*analysis.Analysis
}

// lifePending reports whether a settled yield still lacks the life of the product.
func (l *Live) lifePending() bool {
	y := l.yield.settled
	return y != nil && y.Worn != nil && y != l.yield.followed
}

// refineLife reports whether it added the life of the product to the yield. An edit meanwhile stops it.
func (l *Live) refineLife(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	l.mu.Lock()
	if !l.lifePending() {
		l.mu.Unlock()
		return false
	}
	settled, m := l.yield.settled, l.shop.Model()
	worn, kept := map[string]*analysis.Analysis{}, map[string]bool{}
	for id, r := range l.requirements {
		worn[id], kept[id] = r.In(result.Worn), r.Kept()
	}
	l.yield.cancel = cancel
	l.mu.Unlock()

	whole, err := l.followProduct(ctx, m, worn, kept)

	l.mu.Lock()
	defer l.mu.Unlock()
	if err != nil || l.yield.settled != settled {
		return false
	}
	followed := *settled // The settled one has been handed out, so it must not change.
	followed.Worn = new(*settled.Worn)
	followed.Worn.Life = whole
	l.yield.settled, l.yield.followed = &followed, &followed
	return true
}

// followProduct returns nil if no requirement with limits wears.
func (l *Live) followProduct(ctx context.Context, m *model.Model, worn map[string]*analysis.Analysis, kept map[string]bool) (*result.ProductLife, error) {
	wearing := slices.DeleteFunc(slices.Sorted(maps.Keys(worn)), func(id string) bool { return worn[id].Chances == nil })
	if len(wearing) == 0 {
		return nil, nil
	}
	chance, err := l.life.chance(ctx, worn, wearing, l.options)
	if err != nil {
		return nil, err
	}
	interval, err := commonInterval(ctx, m, worn, kept, l.options)
	return &result.ProductLife{Chance: chance, Interval: interval}, err
}

// chance returns the chance of any requirement failing, with those that wear all at the same moment.
func (p *productLife) chance(ctx context.Context, worn map[string]*analysis.Analysis, wearing []string, options Options) (chance result.Chance, err error) {
	for id := range p.members {
		if worn[id] == nil {
			p.product.Set(id, nil)
		}
	}
	p.members = worn
	for id, a := range worn {
		p.product.Set(id, a.Prediction)
	}
	moments, sparse := productMoments(worn, wearing)
	chance.Sparse = sparse
	for _, moment := range moments {
		for _, id := range wearing {
			then, err := worn[id].Chances.At(ctx, moment)
			if err != nil {
				return chance, err
			}
			p.product.Set(id, then)
		}
		groups := p.product.Unsettled()
		rates, faults := make([]predict.Rate, len(groups)), make([]error, len(groups))
		inParallel(len(groups), options.cores(), func(i int) { rates[i], faults[i] = predict.Together(ctx, groups[i].Predictions, options.Seed) })
		if err := cmp.Or(append(faults, ctx.Err())...); err != nil {
			return chance, err
		}
		for i, group := range groups {
			p.product.Settle(group, rates[i])
		}
		chance.Points = append(chance.Points, analysis.ChanceAt(moment, p.product.Rate()))
	}
	return chance, nil
}

func productMoments(worn map[string]*analysis.Analysis, wearing []string) (moments []chain.Moment, sparse bool) {
	worstFirst := slices.SortedStableFunc(slices.Values(wearing), func(a, b string) int {
		return cmp.Compare(worn[b].Result.Peak.RejectPPM, worn[a].Result.Peak.RejectPPM)
	})
	grid := life.Fine
	var chains []*chain.Chain
	var peaks []chain.Moment
	for _, id := range worstFirst {
		chains, peaks = append(chains, worn[id].Chain), append(peaks, worn[id].PeakMoment)
		if !worn[id].Chances.Cheap || len(wearing) > maxFinelyDrawn {
			grid = life.Coarse
		}
	}
	return grid.Moments(chains, peaks[:min(len(peaks), maxPeaksDrawn)]...)
}

// commonInterval takes the least of the intervals that the requirements allow, and solves the model with it. That least one
// need not keep them all: another may fail whatever is replaced, or only with a shorter interval than its own.
func commonInterval(ctx context.Context, m *model.Model, worn map[string]*analysis.Analysis, kept map[string]bool, options Options) (*result.CommonInterval, error) {
	var replaced, failing []string
	hours, anyReplaced := m.LifeHours(), false
	for _, id := range slices.Sorted(maps.Keys(worn)) {
		c := worn[id].Chain
		renewed := c != nil && slices.ContainsFunc(c.Wears(), func(w *chain.Wear) bool { return w.Every > 0 })
		anyReplaced = anyReplaced || renewed
		switch own := worn[id].Result.LongestIntervalHours; {
		case own != nil && *own < 1: // No interval may be shorter than an hour.
			failing = append(failing, id)
		case renewed:
			replaced, hours = append(replaced, id), min(hours, *cmp.Or(own, &hours))
		case !kept[id]:
			failing = append(failing, id)
		}
	}
	if !anyReplaced {
		return nil, nil
	}
	intervals := map[string]float64{}
	for _, id := range m.IDs(string(entry.ServiceLinks)) {
		if link, _ := m.ServiceLink(id); link.ReplaceHours > 0 {
			intervals[id] = max(hours, 1)
		}
	}
	if replaced != nil {
		options.Only, options.Detail = replaced, analysis.Verdicts
		tried, err := SettleWithIntervals(ctx, m, intervals, options)
		if err != nil {
			return nil, err
		}
		failing = slices.Sorted(slices.Values(append(failing, tried.Failing()...)))
	}
	found := &result.CommonInterval{Verdict: result.VerdictOf(len(failing) == 0), Failing: failing[:min(len(failing), 100)]}
	if len(failing) == 0 && hours < m.LifeHours() {
		found.Hours = &hours
	}
	return found, nil
}
