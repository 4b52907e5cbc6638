package allocate

import (
	"context"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/result"
)

// round makes an optimum fit to be written. A class goes to one of its grades. Any other tolerance goes down to six digits,
// or up to a rounder value next to it if there is room; and then to a grade or to two digits, if those are asked for.
func (a *allocator) round(ctx context.Context, p *allot.Problem, x []float64) error {
	if err := a.grade(ctx, p, x); err != nil {
		return err
	}
	a.toSixDigits(p, x)
	steps := make([][]float64, len(x))
	for j, t := range a.all {
		steps[j] = a.stepsOf(t, x[j])
	}
	p.Snap(x, steps)
	stuck := false
	for j := range x {
		stuck = stuck || len(steps[j]) > 0 && !slices.Contains(steps[j], x[j])
	}
	if !stuck {
		return nil
	}
	// One that could go neither down nor up alone, such as a drawing tolerance that its operations just fill, moves with others.
	for j, t := range a.all {
		if t.classes == nil && (!a.Snap || len(t.grades) == 0) {
			steps[j] = a.roundValues(t, x[j], farReach)
		}
	}
	before := slices.Clone(x)
	err := p.Branch(ctx, x, allot.Search{Steps: steps, Reach: farReach})
	for j := range x {
		if x[j] != before[j] && !slices.Contains(steps[j], x[j]) {
			x[j] = max(sixDigitsBelow(x[j]), a.all[j].Min)
		}
	}
	return err
}

// stepsOf returns the values near one to which a tolerance may be rounded, in rising order. There are none if it is not rounded.
func (a *allocator) stepsOf(t *tolerance, value float64) []float64 {
	if t.classes != nil || a.Snap && len(t.grades) > 0 {
		return t.grades
	}
	return a.roundValues(t, value, nearReach)
}

// grade gives the sizes that are written as classes their cheapest grades, and solves the others again beside those.
func (a *allocator) grade(ctx context.Context, p *allot.Problem, x []float64) error {
	search := allot.Search{Steps: make([][]float64, len(x)), Reach: 3, Cheapest: true}
	if a.exact() {
		search.Reach = math.Inf(1)
	}
	for j, t := range a.all {
		if t.classes != nil {
			search.Steps[j] = t.grades
		}
	}
	return p.Branch(ctx, x, search)
}

// sixthDigit returns the step of that digit of a tolerance. A size is written to nine decimals, which bounds it.
func sixthDigit(value float64) float64 {
	return max(math.Pow(10, math.Floor(math.Log10(value))-5), 4e-9)
}

func sixDigitsBelow(value float64) float64 {
	return result.Digits(math.Floor(value/sixthDigit(value))*sixthDigit(value), 7)
}

func (a *allocator) toSixDigits(p *allot.Problem, x []float64) {
	rounder := make([][]float64, len(x))
	for j, t := range a.all {
		if t.classes != nil {
			x[j] = t.grades[t.gradeBelow(x[j])]
			continue
		}
		for _, near := range []float64{result.Digits(x[j], 3), t.Max} {
			if near >= x[j] && near-x[j] < sixthDigit(x[j]) && near <= t.Max {
				rounder[j] = []float64{near}
			}
		}
		x[j] = max(sixDigitsBelow(x[j]), t.Min)
	}
	p.Snap(x, rounder)
}

// The factors by which rounding may move a tolerance: alone, and to make room for another.
const (
	nearReach = 1.15
	farReach  = 3.0
)

// roundValues returns the tolerances within a factor of a value that can go on a drawing, if those are asked for. They have
// two digits, and for a size that is so of each deviation from its middle.
func (a *allocator) roundValues(t *tolerance, value, reach float64) (values []float64) {
	if !a.Round {
		return nil
	}
	parts := 1.0
	if !t.fromNominal && t.unit != model.Per100 {
		parts = 2
	}
	least, most := max(value/reach, t.Min), min(value*reach, t.Max)
	for power := int(math.Floor(math.Log10(least/parts))) - 1; parts*10*math.Pow10(power) <= most*(1+1e-9); power++ {
		for figures := 10.0; figures < 100; figures++ {
			if near := parts * figures * math.Pow10(power); near >= least*(1-1e-9) && near <= most*(1+1e-9) {
				values = append(values, result.Digits(near, 4))
			}
		}
	}
	return values
}
