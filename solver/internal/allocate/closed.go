package allocate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/whatif"
)

// A chain that is closed at assembly jumps from shim to shim, and the shims themselves follow the tolerances, so its slopes at one
// point say nothing. Nor do those of a worst case through features, where tolerances also act by way of the cones. The constraints
// of both come from solving them again with each tolerance moved a little.

// More shims or groups make up for any tolerance. So where a model leaves their number open, the tolerances are opened only as far
// as these many allow, or as many as it has now if that is more.
const (
	usualShims  = 20
	usualGroups = 10
)

// holdClosings keeps the tolerance of each shim and the travel of each adjustment as they are, and notes the number of shims or
// groups that each requirement may use.
func (a *allocator) holdClosings(m *model.Model, before live.Solution) (held map[string]bool) {
	held, a.counts = map[string]bool{}, map[string]any{}
	for _, r := range before.Requirements() {
		entry, _ := m.Requirement(r.ID)
		if entry == nil || entry.Closing == nil {
			continue
		}
		closing, now := entry.Closing, 0
		if solved := r.In(result.Drawn).Result.Closing; solved != nil {
			now = solved.Count
		}
		held[closing.Links[0]] = closing.Way == model.Shims || closing.Way == model.Adjustment
		switch {
		case closing.Count > 0 || closing.Sizes != nil:
		case closing.Way == model.Shims:
			count := max(now, usualShims)
			a.counts[r.ID] = map[string]any{"method": model.WorstCase, model.Shims: map[string]int{"count": count}}
			a.notes = append(a.notes, message.New("allocation.shims_allowed", "%s may use up to %d sizes of shim; to allow another number, give its shims a count", r.ID, count))
		case closing.Way == model.Selection:
			count := max(now, usualGroups)
			a.counts[r.ID] = map[string]any{"method": model.WorstCase, model.Selection: map[string]int{"groups": count}}
			a.notes = append(a.notes, message.New("allocation.groups_allowed", "%s may use up to %d groups; to allow another number, give its selection that number", r.ID, count))
		}
	}
	return held
}

// constrainClosed adds the constraints of the closed views. One whose number of shims or groups is open is held, as drawn, with the
// most that it may use.
func (a *allocator) constrainClosed(ctx context.Context, views []live.Case) error {
	var counted, others []live.Case
	for _, v := range views {
		open := v.View == result.Drawn && a.counts[v.ID] != nil
		if open {
			counted = append(counted, v)
		}
		if !open || v.Chain.Method == model.Statistical {
			others = append(others, v)
		}
	}
	if err := a.constrainByDifferences(ctx, others, nil); err != nil {
		return err
	}
	return a.constrainByDifferences(ctx, counted, a.counts)
}

// constrainByDifferences takes the slope of each slack of some views by each tolerance, in a model whose requirements are patched.
func (a *allocator) constrainByDifferences(ctx context.Context, views []live.Case, requirements map[string]any) error {
	if views == nil {
		return nil
	}
	present, err := a.slacks(ctx, views, a.x, requirements)
	if err != nil {
		return err
	}
	rows := make([]*rowBuilder, len(present))
	for i := range rows {
		rows[i] = a.row(a.x)
	}
	step := differenceStep(views)
	for _, j := range a.variablesIn(views) {
		a.stepper.Limit(j)
		x := slices.Clone(a.x)
		if x[j] = a.all[j].neighbour(x[j], step); x[j] == a.x[j] {
			continue
		}
		moved, err := a.slacks(ctx, views, x, requirements)
		if err != nil {
			return err
		}
		for i, row := range rows {
			if loss := present[i].room - moved[i].room; math.Abs(loss) > 100*present[i].noise {
				row.addVariable(j, loss/(x[j]-a.x[j])*a.x[j], 0)
			}
		}
	}
	for i, s := range present {
		row := rows[i].done(s.name, s.room, false)
		if s.side != 0 {
			row.face = fmt.Sprintf("%v %.3v", s.side, row.Terms)
		}
		a.constraints = append(a.constraints, row)
	}
	return nil
}

// variablesIn returns the tolerances that act on some views.
func (a *allocator) variablesIn(views []live.Case) (variables []int) {
	for _, v := range views {
		for _, link := range v.Chain.Listed() {
			variables = append(variables, a.variablesOf(link)...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(variables)))
}

// differenceStep returns the share by which a tolerance is moved. A rate that is not exact needs a long step to show its slope.
func differenceStep(views []live.Case) float64 {
	inexact := func(v live.Case) bool {
		return v.Chain.Method == model.Statistical && v.Prediction.By != predict.Exact
	}
	if slices.ContainsFunc(views, inexact) {
		return 0.1
	}
	return 1e-3
}

// neighbour returns a value a little wider than another or, for a class, the next grade that it has.
func (t *tolerance) neighbour(value, step float64) float64 {
	switch grade := t.gradeBelow(value); {
	case t.classes == nil:
		return result.Digits(value*(1+step), 7)
	case grade+1 < len(t.grades):
		return t.grades[grade+1]
	default:
		return t.grades[max(grade-1, 0)]
	}
}

// A slack is how far a view is within one of its limits or, with a side of 0, within its allowed reject rate.
type slack struct {
	name              message.Message
	side, room, noise float64
}

// slacks solves the requirements of some views at some tolerances.
func (a *allocator) slacks(ctx context.Context, views []live.Case, x []float64, requirements map[string]any) (slacks []slack, err error) {
	patch, options := a.patch(x), live.Options{Cores: a.Cores, MaxTerms: a.MaxTerms, Detail: analysis.Verdicts}
	if requirements != nil {
		patch["requirements"] = requirements
	}
	for _, v := range views {
		options.Only = append(options.Only, v.ID)
	}
	options.Only = slices.Compact(options.Only)
	m, err := whatif.Patched(a.model, patch)
	if err != nil {
		return nil, err
	}
	solution, err := live.Settle(ctx, m, options)
	if err != nil {
		return nil, err
	}
	for _, v := range views {
		judged := v.Again(solution)
		for _, moment := range []*analysis.Analysis{judged, judged.AtPeak} {
			if moment != nil && moment.Result.Verdict == result.Error {
				return nil, whatif.Unsolved(v.Name(), *moment.Result.ErrorCoded)
			}
		}
		slacks = append(slacks, slacksOf(v, judged)...)
	}
	return slacks, nil
}

// slacksOf returns the slacks of an analysis of the view, at the worse of the end of its life and its peak. A reject rate is taken by
// its normal score, and brought to the requirement's unit as if its worst case were six sigma wide.
func slacksOf(v live.Case, judged *analysis.Analysis) (slacks []slack) {
	c, name, noise := judged.Chain, v.Name(), float64(judged.Noise)
	peak := judged
	if judged.AtPeak != nil {
		peak = judged.AtPeak
	}
	if c.Method == model.Statistical {
		rate, sigma := min(max(judged.Prediction.P, peak.Prediction.P, 1e-12), 1-1e-9), 1.0
		if w := v.Result.WorstCase; w != nil && w.Max > w.Min {
			sigma = (w.Max - w.Min) / 6
		}
		return []slack{{name, 0, sigma * (dist.Score(c.MaxRejectPPM/1e6) - dist.Score(rate)), noise}}
	}
	end, then := judged.Result.WorstCase, peak.Result.WorstCase
	for _, reach := range reaches(judged.Result.Closing, result.Range{Min: min(end.Min, then.Min), Max: max(end.Max, then.Max)}) {
		if !math.IsInf(c.Min, 0) {
			slacks = append(slacks, slack{name, -1, reach.Min - c.Min + noise, noise})
		}
		if !math.IsInf(c.Max, 0) {
			slacks = append(slacks, slack{name, 1, c.Max - reach.Max + noise, noise})
		}
	}
	return slacks
}

// reaches returns the ranges that must lie within a requirement's limits, given its whole worst case. That of a selection has a
// kink where the sorted tolerances are equal, which is just where the best ones lie. So it is taken by its first and its last
// group, each of which is smooth, and by whatever the others or wear add to those.
func reaches(closing *result.Closing, whole result.Range) (ranges []result.Range) {
	if closing == nil || closing.Way != model.Selection {
		return []result.Range{whole}
	}
	first, last := closing.Groups["1"].WorstCase, closing.Groups[strconv.Itoa(closing.Count)].WorstCase
	below, above := whole.Min-min(first.Min, last.Min), whole.Max-max(first.Max, last.Max)
	for _, group := range []*result.Range{first, last} {
		ranges = append(ranges, result.Range{Min: group.Min + below, Max: group.Max + above})
	}
	return ranges
}
