// Package allocate finds the tolerances of least cost that hold every requirement.
package allocate

import (
	"context"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/whatif"
)

const (
	maxRounds = 40
	patience  = 14 // rounds, after which what still fails is tightened more and more
)

// An allocator goes round: it analyses the model in full, takes each limit as a convex constraint that matches that
// analysis, solves those, and puts the answer into the model. For linear chains one round is exact.
type allocator struct {
	*catalogue
	Options
	x, analysed []float64
	constraints []constraint
	failing     []message.Message // by the full analysis
	stepper     allot.Stepper
	retreated   bool
	caution     map[string]float64        // the share by which each requirement is tightened, after it has failed
	moments     map[string][]chain.Moment // at which each requirement that wears is constrained
	counts      map[string]any            // for each requirement that leaves it open, the patch that gives the most shims or groups it may use
	notes       []message.Message         // the assumptions that the answer rests on
}

// Allocate finds the tolerances of least cost that hold every requirement by its own method. What it offers has passed
// the full analysis. The error is for bad options, or a model that cannot be solved.
func Allocate(ctx context.Context, m *model.Model, options Options) (*result.Allocation, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	if len(options.Vary) == 0 {
		options.Vary = []string{Dimensions}
	}
	a := &allocator{Options: options, caution: map[string]float64{}, moments: map[string][]chain.Moment{}}
	before, err := live.Settle(ctx, m, live.Options{Cores: options.Cores, MaxTerms: options.MaxTerms, Detail: analysis.Outcomes})
	if err != nil {
		return nil, err
	}
	a.catalogue = newCatalogue(m, before, options, a.holdClosings(m, before))
	a.x = []float64{}
	for _, t := range a.all {
		a.x = append(a.x, min(max(t.before, t.Min), t.Max))
	}
	found, err := a.search(ctx, before)
	if err != nil {
		return nil, err
	}
	a.notes = slices.Concat(a.notes, whatif.KeptByPins(a.pinned), a.markUnlimited(found))
	found.Warnings, found.WarningsCoded = message.Texts(a.notes), a.notes
	return found, nil
}

func (a *allocator) search(ctx context.Context, before live.Solution) (*result.Allocation, error) {
	var best *result.Allocation
	var prices []float64
	var priced []constraint
	for round, settled := 0, false; round < maxRounds; round++ {
		if a.Progress != nil {
			a.Progress(round)
		}
		if err := a.retreat(ctx); err != nil {
			return nil, err
		}
		if len(a.failing) == 0 && (round > 0 || !a.Snap) { // The first round keeps anything dearer than a passing model from being offered.
			found := a.proposal(settled)
			a.price(found, priced, prices)
			if best == nil || *found.Cost < *best.Cost || settled && *found.Cost <= *best.Cost*(1+1e-3) {
				best = found
			}
			if settled || round > patience+4 {
				break
			}
		}
		for _, name := range a.failing {
			if settled || round > patience {
				a.caution[name.Text] = max(3*a.caution[name.Text], 1e-5*math.Pow(2, float64(max(round-patience+4, 0))))
			}
		}
		problem := a.problem()
		next := problem.Tightest(0)
		if conflicts := a.conflicts(next); conflicts == nil {
			var err error
			if next, prices, err = a.stepper.Solve(ctx, problem, a.x); err != nil {
				return nil, err
			}
			priced = a.constraints
		} else if moved(a.x, a.raisedToGrades(next)) < 1e-4 { // The full analysis has judged that very point.
			if best != nil {
				break
			}
			return &result.Allocation{Verdict: result.Fail, Conflicts: conflicts}, nil
		}
		if err := a.round(ctx, problem, next); err != nil {
			return nil, err
		}
		settled = moved(a.x, next) < 2e-5 || !a.exact() && moved(a.x, next) < 1e-3
		a.x = next
	}
	if best == nil {
		best = &result.Allocation{Verdict: result.Fail}
		for _, name := range a.failing {
			best.Conflicts = append(best.Conflicts, conflictOf(name, nil, message.New("allocation.none_found", "the search found no tolerances that hold %s in the full analysis", name)))
		}
		return best, nil
	}
	best = a.compare(ctx, best)
	return best, a.addEffects(ctx, best, before)
}

func (a *allocator) exact() bool {
	return !slices.ContainsFunc(a.constraints, func(c constraint) bool { return !c.exact })
}

func moved(from, to []float64) (most float64) {
	for j := range from {
		most = max(most, math.Abs(to[j]-from[j])/from[j])
	}
	return most
}

func (a *allocator) problem() *allot.Problem {
	p := &allot.Problem{Product: a.Product}
	for _, t := range a.all {
		p.Variables = append(p.Variables, t.Variable)
	}
	for _, c := range a.constraints {
		c.Limit -= a.caution[c.name.Text] * math.Abs(c.Limit)
		p.Rows = append(p.Rows, c.Row)
	}
	return p
}

func (a *allocator) conflicts(tightest []float64) (conflicts []result.Conflict) {
	for _, c := range a.constraints {
		if c.Holds(tightest) || slices.ContainsFunc(conflicts, func(other result.Conflict) bool { return other.Requirement == c.name.Text }) {
			continue
		}
		why := message.New("allocation.infeasible", "%s fails even with every free tolerance at the tight end of its range; widen the requirement's limits or a tolerance's range, or centre it", c.name)
		if len(c.fixed) > 0 {
			why = message.New("allocation.infeasible_beside_fixed",
				"%s fails even with every free tolerance at the tight end of its range, beside the fixed %s; widen the requirement's limits or a tolerance's range, or centre it",
				c.name, message.ListOf(c.fixed))
		}
		conflicts = append(conflicts, conflictOf(c.name, c.fixed, why))
	}
	return conflicts
}

func conflictOf(name message.Message, fixed []message.Message, why message.Message) result.Conflict {
	return result.Conflict{Requirement: name.Text, Fixed: message.Texts(fixed), Message: why.Text, MessageCoded: &why}
}
