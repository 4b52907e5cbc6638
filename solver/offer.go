package solver

import (
	"context"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/allot"
)

// round takes each tolerance down to six digits, or up to a rounder value next to it if there is room; and then to a grade.
func (a *allocator) round(p *allot.Problem, x []float64) {
	rounder, grades := make([][]float64, len(x)), make([][]float64, len(x))
	for j, t := range a.all {
		step := max(math.Pow(10, math.Floor(math.Log10(x[j]))-5), 4e-9) // a size is written to nine decimals
		for _, near := range []float64{digits(x[j], 3), t.Max} {
			if near >= x[j] && near-x[j] < step && near <= t.Max {
				rounder[j] = []float64{near}
			}
		}
		x[j], grades[j] = max(digits(math.Floor(x[j]/step)*step, 7), t.Min), t.grades
	}
	p.Snap(x, rounder)
	for j, t := range a.all {
		if !a.Snap || len(t.grades) == 0 {
			grades[j] = a.roundValues(t, x[j])
		}
	}
	p.Snap(x, grades)
}

// roundValues returns the tolerances near a value that can go on a drawing, if those are asked for. They have two digits,
// and for a size that is so of each deviation from its middle.
func (a *allocator) roundValues(t *tolerance, value float64) (values []float64) {
	parts := 1.0
	if !t.fromNominal && t.unit != model.Per100 {
		parts = 2
	}
	step := parts * math.Pow(10, math.Floor(math.Log10(value/parts)+1e-9)-1)
	for i := range 4 {
		if near := digits((math.Floor(value/step+1e-9)+float64(i))*step, 4); a.Round && near >= t.Min && near <= t.Max {
			values = append(values, near)
		}
	}
	return values
}

// compare adds the costs of the two methods by hand. If one of them is cheaper, and passes, it is offered instead.
func (a *allocator) compare(ctx context.Context, best *Allocation, before *Live) *Allocation {
	var costs [2]*float64
	for i, unit := range []func(*tolerance) float64{func(*tolerance) float64 { return 1 }, func(t *tolerance) float64 { return t.seventh }} {
		x := a.byHand(ctx, unit)
		if costs[i] = a.total(x); costs[i] == nil || *costs[i] >= *best.Cost*(1-2e-3) {
			continue
		}
		if a.x = slices.Clone(x); a.retreat(ctx) != nil || len(a.failing) > 0 || !slices.Equal(a.x, x) {
			costs[i] = nil
		} else if found := a.proposal(before, false); *found.Cost < *best.Cost {
			found.Savings, best = best.Savings, found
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
		if a.x = x; round == 6 || a.retreat(ctx) != nil {
			return nil
		}
		x = a.problem().Equal(units)
	}
	for j := range x {
		t, rounded := a.all[j], a.roundValues(a.all[j], x[j])
		if above, _ := slices.BinarySearch(t.grades, x[j]*(1+1e-6)); a.Snap && above > 0 {
			x[j] = t.grades[above-1]
		} else if len(rounded) > 0 && rounded[0] <= x[j]*(1+1e-6) {
			x[j] = rounded[0]
		} else if !a.exact() && x[j] < t.Max { // for what its constraints may still be off by
			x[j] = max(digits(x[j]*(1-1e-3), 6), t.Min)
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
	return optional(digits(map[bool]float64{false: sum, true: product}[a.Product], 9))
}

func (a *allocator) proposal(before *Live, settled bool) *Allocation {
	out := &Allocation{
		Verdict: Pass, Cost: a.total(a.x), Optimal: settled && a.exact() && !a.Snap && !a.Round && !a.retreated, Patch: a.patch(a.x), Requirements: map[string]Effect{}, Savings: map[string]float64{},
		Dimensions: map[string]*Allocated{}, Zones: map[string]*Allocated{}, Operations: map[string]*Allocated{}, Wear: map[string]*Allocated{},
	}
	if out.Cost == nil { // a product of very many
		out.Cost = new(math.MaxFloat64)
	}
	sections := map[string]map[string]*Allocated{Dimensions: out.Dimensions, Zones: out.Zones, Operations: out.Operations, WearRates: out.Wear}
	present := []float64{}
	for j, t := range a.all {
		sections[t.kind][t.id] = &Allocated{Tolerance: a.x[j], Before: tidy(t.before), Unit: t.unit, Cost: digits(t.a+t.cost(a.x[j]), 7)}
		present = append(present, t.before)
	}
	for _, t := range a.fixed {
		sections[t.kind][t.id] = &Allocated{Tolerance: tidy(t.before), Before: tidy(t.before), Unit: t.unit, Fixed: true}
	}
	out.CostBefore = a.total(present)
	for id, c := range a.live.closings {
		if c.in(asDrawn).result.Verdict != None {
			out.Requirements[id] = Effect{outcomeOf(before.closings[id].result()), outcomeOf(c.result())}
		}
	}
	return out
}

// price gives the savings, from the prices of the constraints that led to an allocation.
func (a *allocator) price(out *Allocation, constraints []constraint, prices []float64) {
	for i, c := range constraints {
		if prices[i] > 0 {
			out.Savings[c.name] = digits(out.Savings[c.name]+prices[i]*map[bool]float64{false: 1, true: min(*out.Cost, 1e100)}[a.Product], 4)
		}
	}
}
