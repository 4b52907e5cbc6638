package allocate

import (
	"context"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/whatif"
)

// compare adds the costs of the two methods by hand. If one of them is cheaper, and passes, it is offered instead.
func (a *allocator) compare(ctx context.Context, best *result.Allocation) *result.Allocation {
	var costs [2]*float64
	for i, unit := range []func(*tolerance) float64{func(*tolerance) float64 { return 1 }, func(t *tolerance) float64 { return t.it7 }} {
		x := a.byHand(ctx, unit)
		costs[i] = a.total(x)
		if costs[i] == nil || *costs[i] >= *best.Cost*(1-2e-3) {
			continue
		}
		a.x = slices.Clone(x)
		if a.retreat(ctx) != nil || len(a.failing) > 0 || !slices.Equal(a.x, x) {
			costs[i] = nil
		} else if found := a.proposal(false); *found.Cost < *best.Cost {
			found.Savings, found.SavingsCoded = best.Savings, best.SavingsCoded
			best = found
		}
	}
	best.EqualTolerance, best.EqualGrade = costs[0], costs[1]
	return best
}

// byHand returns tolerances that are all the same multiple of their units, or nil if no such multiple is found.
// Constraints that are not exact are taken again until they are those of the answer.
func (a *allocator) byHand(ctx context.Context, unit func(*tolerance) float64) []float64 {
	units := make([]float64, len(a.all))
	for j, t := range a.all {
		units[j] = unit(t)
	}
	clear(a.caution)
	x := a.problem().Equal(units)
	for round := 0; x != nil && !a.exact() && moved(a.x, x) > 0.004; round++ {
		a.x = x
		if round == 6 || a.retreat(ctx) != nil {
			return nil
		}
		x = a.problem().Equal(units)
	}
	for j := range x {
		t, steps := a.all[j], a.stepsOf(a.all[j], x[j])
		if above, _ := slices.BinarySearch(steps, x[j]*(1+1e-6)); len(steps) > 0 {
			x[j] = steps[max(above-1, 0)]
		} else if !a.exact() && x[j] < t.Max { // This allows for what its constraints may still be off by.
			x[j] = max(result.Digits(x[j]*(1-1e-3), 6), t.Min)
		}
	}
	return x
}

func (a *allocator) total(x []float64) *float64 {
	if x == nil {
		return nil
	}
	sum, product := 0.0, 1.0
	for j, t := range a.all {
		sum, product = sum+t.a+t.cost(x[j]), product*t.cost(x[j])
	}
	if a.Product {
		return result.Optional(result.Digits(product, 9))
	}
	return result.Optional(result.Digits(sum, 9))
}

func (a *allocator) proposal(settled bool) *result.Allocation {
	out := &result.Allocation{
		Verdict: result.Pass, Cost: a.total(a.x), Optimal: settled && a.exact() && !a.Snap && !a.Round && !a.retreated && !a.hasClasses(), Patch: a.patch(a.x),
		Savings: map[string]float64{}, SavingsCoded: map[string]message.Message{},
		Dimensions: map[string]*result.Allocated{}, Zones: map[string]*result.Allocated{}, Operations: map[string]*result.Allocated{}, Wear: map[string]*result.Allocated{},
	}
	if out.Cost == nil { // The product of very many costs has overflowed.
		out.Cost = new(math.MaxFloat64)
	}
	sections := sectionsOf(out)
	present := []float64{}
	for j, t := range a.all {
		sections[t.kind][t.id] = &result.Allocated{Tolerance: a.x[j], Before: result.Tidy(t.before), Unit: t.unit, Quality: t.quality, Cost: result.Digits(t.a+t.cost(a.x[j]), 7)}
		present = append(present, t.before)
	}
	for _, t := range a.fixed {
		sections[t.kind][t.id] = &result.Allocated{Tolerance: result.Tidy(t.before), Before: result.Tidy(t.before), Unit: t.unit, Quality: t.quality, Fixed: true}
	}
	out.CostBefore = a.total(present)
	return out
}

// sectionsOf returns the tolerances of an allocation by their kinds.
func sectionsOf(found *result.Allocation) map[string]map[string]*result.Allocated {
	return map[string]map[string]*result.Allocated{Dimensions: found.Dimensions, Zones: found.Zones, Operations: found.Operations, WearRates: found.Wear}
}

// addEffects solves the model with an allocation, and says what that does to each requirement and each plan.
func (a *allocator) addEffects(ctx context.Context, out *result.Allocation, before live.Solution) error {
	m, err := whatif.Patched(a.model, out.Patch)
	if err != nil {
		return err
	}
	after, err := live.Settle(ctx, m, live.Options{Cores: a.Cores, MaxTerms: a.MaxTerms, Detail: analysis.Outcomes})
	if err != nil {
		return err
	}
	effects := whatif.Compare(before, after)
	out.Requirements, out.Processes = effects.Requirements, effects.Processes
	out.Breaks, out.BreaksCoded = message.Texts(effects.Breaks), effects.Breaks
	return nil
}

// price gives the savings, from the prices of the constraints that led to an allocation.
func (a *allocator) price(out *result.Allocation, constraints []constraint, prices []float64) {
	for i, c := range constraints {
		price := prices[i]
		if a.Product { // Its price is that of the cost's logarithm.
			price *= min(*out.Cost, 1e100)
		}
		if price > 0 {
			out.Savings[c.name.Text], out.SavingsCoded[c.name.Text] = result.Digits(out.Savings[c.name.Text]+price, 4), c.name
		}
	}
}
