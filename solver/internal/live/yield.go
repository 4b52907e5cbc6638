package live

import (
	"context"
	"maps"
	"slices"

	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
)

// The yield is found for each view, and once more with every requirement at the worst moment of its life.
const (
	atPeak     = result.ViewCount
	yieldCount = atPeak + 1
)

// A yielder keeps the verdict and the yield of all requirements, one requirement at a time.
type yielder struct {
	settled    *result.Yield // nil until it is refined
	followed   *result.Yield // the settled one, once it has the life of the product
	cancel     context.CancelFunc
	verdicts   map[string]int       // how many requirements have each as their worst
	having     [yieldCount]int      // how many have a view of their own
	conditions int                  // how many the requirements are judged in, added up
	products   [yieldCount]*product // nil for a view that none has
}

// A product is the yield of one view, and the requirements that it leaves out for an error.
type product struct {
	predict.Product
	incomplete map[string]bool
}

// A standing is what a requirement is counted as.
type standing struct {
	verdict    string
	has        [yieldCount]bool
	conditions []string // a unit is good only if it holds in each of these too
}

func newYielder() yielder {
	return yielder{verdicts: map[string]int{}, products: [yieldCount]*product{result.Drawn: {incomplete: map[string]bool{}}}}
}

// verdict returns the worst of all requirements, or Pass if none has a worse one.
func (y *yielder) verdict() string {
	worst := result.Pass
	for verdict, count := range y.verdicts {
		if count > 0 {
			worst = result.Worse(worst, verdict)
		}
	}
	return worst
}

// spoil says that the yield no longer holds, and stops its refinement.
func (y *yielder) spoil() {
	y.settled = nil
	if y.cancel != nil {
		y.cancel()
	}
}

func (p *product) set(r *Requirement, view result.View) {
	delete(p.incomplete, r.ID)
	var own *analysis.Analysis
	if r.views[result.Drawn] != nil {
		own = r.In(min(view, result.Worn))
	}
	if view == atPeak && own != nil && own.AtPeak != nil {
		own = own.AtPeak
	}
	p.put(r.ID, r.ID, own)
	for _, name := range r.counted.conditions {
		p.put(r.ID, r.ID+"/"+name, r.inCondition(name, view))
	}
}

// put gives one member of a requirement its analysis, or takes it out if that is nil.
func (p *product) put(id, member string, a *analysis.Analysis) {
	if a == nil {
		p.Set(member, nil)
		return
	}
	p.Set(member, a.Prediction)
	if a.Result.Verdict == result.Error {
		p.incomplete[id] = true
	}
}

// count takes in a requirement whose analyses have changed, or which has none left.
func (l *Live) count(r *Requirement) {
	y, now := &l.yield, standing{verdict: result.Pass}
	for view, v := range r.views {
		if v != nil {
			now.has[view] = true
			now.verdict, now.has[atPeak] = result.Worse(now.verdict, v.analysis.Result.Verdict), v.analysis.AtPeak != nil
		}
	}
	now.conditions = r.conditionNames()
	for _, name := range now.conditions {
		now.verdict = result.Worse(now.verdict, r.inCondition(name, result.Made).Result.Verdict)
	}
	for _, name := range r.counted.conditions {
		for _, p := range y.products {
			if p != nil && !slices.Contains(now.conditions, name) {
				p.Set(r.ID+"/"+name, nil)
			}
		}
	}
	for view, has := range now.has {
		if has {
			y.having[view]++
		}
		if r.counted.has[view] {
			y.having[view]--
		}
	}
	y.verdicts[r.counted.verdict]--
	y.verdicts[now.verdict]++
	y.conditions += len(now.conditions) - len(r.counted.conditions)
	r.counted = now
	for view := range yieldCount {
		switch p := y.products[view]; {
		case y.having[view] == 0 && view != result.Drawn:
			y.products[view] = nil
		case p != nil:
			p.set(r, view)
		default:
			y.products[view] = &product{incomplete: map[string]bool{}}
			for _, each := range l.requirements {
				y.products[view].set(each, view)
			}
		}
	}
}

// total returns the yield, by the settled rates of the groups or else as if the requirements were independent.
func (y *yielder) total(settled bool) *result.Yield {
	var views [yieldCount]*result.Yield
	for view, p := range y.products {
		if p == nil {
			continue
		}
		alone, incomplete := p.Independent(), slices.Sorted(maps.Keys(p.incomplete))
		views[view] = &result.Yield{Prediction: *analysis.PredictionOf(alone), IndependentRejectPPM: analysis.PPM(alone.P), Incomplete: incomplete[:min(len(incomplete), 100)], Refining: !settled}
		views[view].InConditions = y.conditions > 0
		if settled {
			views[view].Prediction = *analysis.PredictionOf(p.Rate())
		}
	}
	views[result.Drawn].Made, views[result.Drawn].Worn = views[result.Made], views[result.Worn]
	if views[result.Worn] != nil {
		views[result.Worn].Peak = views[atPeak]
	}
	return views[result.Drawn]
}

// refineYield reports whether it settled the yield. An edit meanwhile stops it.
func (l *Live) refineYield(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var groups []*predict.Group
	var owners []*product
	l.mu.Lock()
	ready := len(l.waiting) == 0
	for _, p := range l.yield.products {
		if p != nil && ready {
			unsettled := p.Unsettled()
			groups, owners = append(groups, unsettled...), append(owners, slices.Repeat([]*product{p}, len(unsettled))...)
		}
	}
	l.yield.cancel = cancel
	l.mu.Unlock()
	inParallel(len(groups), l.options.cores(), func(i int) {
		if ctx.Err() != nil {
			return
		}
		if rate, err := predict.Together(ctx, groups[i].Predictions, l.options.Seed); err == nil {
			l.mu.Lock()
			defer l.mu.Unlock()
			owners[i].Settle(groups[i], rate)
		}
	})
	l.mu.Lock()
	defer l.mu.Unlock()
	ready = ready && ctx.Err() == nil
	if ready {
		l.yield.settled = l.yield.total(true)
	}
	return ready
}
