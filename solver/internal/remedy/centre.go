// Package remedy finds changes that mend a model: the nominals that centre a requirement, the ways to close it at assembly, and
// the datums of a plan.
package remedy

import (
	"context"
	"maps"
	"math"
	"slices"
	"sort"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/whatif"
)

const maxRemedies = 50

// Centre finds, for each dimension of a requirement, the nominal that would centre the requirement between its limits,
// or bring it within its one limit. With conditions, it evens out the least margins of them all. Each remedy is checked by solving the model with it.
func Centre(ctx context.Context, m *model.Model, id string, options live.Options) (*result.Centring, error) {
	options.Only, options.Detail = nil, analysis.Outcomes
	present := live.Estimate(m, options)
	if present.Requirement(id) == nil {
		return nil, message.Errorf("solver.no_requirement", "there is no requirement %q", id)
	}
	a, err := subjectOf(present.Requirement(id))
	if err != nil {
		return nil, err
	}
	offset, room := a.offset("", 0)
	if math.IsNaN(offset) {
		return nil, message.Errorf("centre.no_slope", "%s has no slope at its means, so no one nominal centres it", id)
	}
	centring := &result.Centring{Requirement: id, Unit: a.Chain.Unit, Remedies: []result.Remedy{}}
	if math.Abs(offset) <= room {
		return centring, nil
	}
	centring.Offset = result.Digits(offset, 6)
	for _, warning := range a.Chain.Warnings {
		if warning.Code == compile.ReversedCode {
			centring.WarningsCoded = []message.Message{warning}
		}
	}
	centring.WarningsCoded = append(centring.WarningsCoded, keptByPins(m, a.Chain)...)
	if centring.WarningsCoded != nil {
		centring.Warnings = message.Texts(centring.WarningsCoded)
	}
	for _, i := range a.levers(m) {
		remedy, ok := a.remedy(i, room)
		if !ok {
			continue
		}
		keepClass(&remedy, m)
		remedy.Size = withMarks(m, remedy.Dimension, remedy.Size)
		options.Only = nil
		for _, reader := range present.Readers(entry.Dimensions.Path(remedy.Dimension)) {
			if reader.Limited() {
				options.Only = append(options.Only, reader.ID)
			}
		}
		if err := try(ctx, &remedy, m, options); err != nil {
			return nil, err
		}
		centring.Remedies = append(centring.Remedies, remedy)
	}
	sort.SliceStable(centring.Remedies, func(i, j int) bool { return harm(centring.Remedies[i], id) < harm(centring.Remedies[j], id) })
	return centring, nil
}

// A subject is the requirement that is to be centred.
type subject struct {
	*analysis.Analysis                      // as drawn
	judged             []*analysis.Analysis // that and each condition, where they have limits
}

func subjectOf(r *live.Requirement) (subject, error) {
	a := subject{Analysis: r.In(result.Drawn)}
	for _, c := range r.CasesIn(result.Drawn) {
		if c.Result.Verdict == result.Error {
			return a, whatif.Unsolved(c.Name(), *c.Result.ErrorCoded)
		}
		if c.Result.Verdict != result.None && c.Chain.Unit == a.Chain.Unit {
			a.judged = append(a.judged, c.Analysis)
		}
	}
	if a.judged == nil {
		return a, message.Errorf("centre.no_limits", "%s has no limits to centre it between", r.ID)
	}
	return a, nil
}

// rangeAfter returns the range of an analysis by its own method, after the link with some key has been moved. It is not a number
// if there is none.
func rangeAfter(a *analysis.Analysis, key string, move float64) (lo, hi float64) {
	c := a.Chain
	if i := slices.IndexFunc(c.Links, func(link chain.Link) bool { return link.Key == key }); i >= 0 {
		c = c.Moved(i, move)
	}
	if c.Method == model.WorstCase {
		if found := c.Extremes(); found.Hole == nil {
			return found.Least.Value, found.Greatest.Value
		}
	} else if a.Band != nil {
		moved := expr.NewPoint(c.WorstTape()).Eval(c.Means()) - expr.NewPoint(c.WorstTape()).Eval(a.Chain.Means())
		return a.Band.Lo + moved, a.Band.Hi + moved
	}
	return math.NaN(), math.NaN()
}

// offset returns how far the requirement is from where it should be after a link has been moved, and how near is near enough. An
// empty key moves none.
func (a subject) offset(key string, move float64) (offset, room float64) {
	below, above, spread, passes := math.Inf(1), math.Inf(1), 0.0, true // The first two are the least margins to the limits.
	for _, judged := range a.judged {
		lo, hi := rangeAfter(judged, key, move)
		below, above = min(below, lo-judged.Chain.Min), min(above, judged.Chain.Max-hi)
		spread, passes = max(spread, hi-lo), passes && judged.Result.Verdict == result.Pass
	}
	switch {
	case math.IsNaN(spread):
		return math.NaN(), 0
	case !math.IsInf(below+above, 0):
		return (below - above) / 2, max(math.Abs(below+spread+above)/500, float64(a.Noise))
	case key == "" && passes:
		return 0, 0
	}
	room = max(spread/500, 1e3*float64(a.Noise))
	if math.IsInf(above, 0) {
		return below - 2*room, room
	}
	return 2*room - above, room
}

// levers returns the links whose nominals can move the chain, those with most effect for their tolerance first. A pinned one is none.
func (a subject) levers(m *model.Model) []int {
	var levers []int
	effect := map[int]float64{}
	for i, link := range a.Chain.Listed() {
		if isPinned(m, link.ID) {
			continue
		}
		if slope := a.Result.Links[link.ID].Sensitivity; link.Kind == chain.Dimension && !link.Magnitude && !link.Controlled && link.Unit != model.Per100 && slope != nil && *slope != 0 {
			levers, effect[i] = append(levers, i), math.Abs(*slope)*link.Limits.Width()
		}
	}
	sort.SliceStable(levers, func(i, j int) bool { return effect[levers[i]] > effect[levers[j]] })
	return levers[:min(len(levers), maxRemedies)]
}

// remedy finds the move of one link by the secant method, and rounds it to the fewest digits that are near enough.
func (a subject) remedy(i int, room float64) (result.Remedy, bool) {
	link := a.Chain.Links[i]
	offsetAt := func(move float64) float64 {
		offset, _ := a.offset(link.Key, move)
		return offset
	}
	move, offset, slope := 0.0, offsetAt(0), *a.Result.Links[link.ID].Sensitivity
	for tries := 0; math.Abs(offset) > room/100 && tries < 25; tries++ {
		step := -offset / slope
		next := offsetAt(move + step)
		for halved := 0; !(math.Abs(next) < math.Abs(offset)); halved++ {
			step /= 2
			if halved == 8 {
				return result.Remedy{}, false
			}
			next = offsetAt(move + step)
		}
		move, offset, slope = move+step, next, (next-offset)/step
	}
	for scale := 1.0; scale <= 1e9; scale *= 10 {
		nominal := math.Round((link.Nominal+move)*scale) / scale
		turnsOver := link.Unit != model.Degrees && nominal*link.Nominal < 0
		if math.Abs(offsetAt(nominal-link.Nominal)) <= room && !turnsOver && math.Abs(nominal) < 1e9 {
			size := notation.Write(nominal, link.Limits.Hi-link.Nominal, link.Limits.Lo-link.Nominal, link.Unit)
			return result.Remedy{Dimension: link.ID, Unit: link.Unit, Move: result.Digits(nominal-link.Nominal, 9), Nominal: nominal, Size: size}, true
		}
	}
	return result.Remedy{}, false
}

// try solves the model with a remedy, and adds what that does.
func try(ctx context.Context, r *result.Remedy, m *model.Model, options live.Options) error {
	moved, err := whatif.Patched(m, map[string]map[string]string{"dimensions": {r.Dimension: r.Size}})
	if err != nil {
		return err
	}
	before, err := live.Settle(ctx, m, options)
	if err != nil {
		return err
	}
	after, err := live.Settle(ctx, moved, options)
	if err != nil {
		return err
	}
	effects := whatif.Compare(before, after)
	r.Effects, r.Breaks, r.BreaksCoded = effects.Requirements, message.Texts(effects.Breaks), effects.Breaks
	return nil
}

// harm orders remedies: first those that mend the requirement that is centred, then those that leave least failing, then those that touch
// least.
func harm(r result.Remedy, centred string) float64 {
	harm := 1e6 * float64(len(r.Breaks))
	for _, id := range slices.Sorted(maps.Keys(r.Effects)) {
		switch effect := r.Effects[id]; {
		case id == centred && !holds(effect.After):
			harm += 1e12
		case !holds(effect.Before) && holds(effect.After):
			harm -= 1e6
		default:
			harm++
		}
	}
	return harm
}

// holds reports whether a requirement passes as drawn and in every condition.
func holds(o result.Outcome) bool {
	verdict := o.Verdict
	for _, in := range o.Conditions {
		verdict = result.Worse(verdict, in.Verdict)
	}
	return verdict == result.Pass
}

// keepClass writes a remedy with the class of its dimension, if that class has the same deviations at the new nominal.
func keepClass(r *result.Remedy, m *model.Model) {
	d, _ := m.Dimension(r.Dimension)
	if d == nil || d.Class == "" {
		return
	}
	text := notation.Figure(r.Nominal) + " " + d.Class
	moved, err := model.ParseSize(text, m.Units())
	if err == nil && math.Abs(moved.Min-d.Size.Min-r.Move)+math.Abs(moved.Max-d.Size.Max-r.Move) < 1e-8 {
		r.Size = text
	}
}

// withMarks gives a new size the marks that its dimension has now, such as Ø.
func withMarks(m *model.Model, dimension, size string) string {
	d, _ := m.Dimension(dimension)
	if d == nil {
		return size
	}
	return notation.Rewrite(d.Size.Text, size, m.Units())
}
