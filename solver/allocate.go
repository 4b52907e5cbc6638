package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/graph"
)

// maxRounds is the most rounds that an allocation takes.
const maxRounds = 40

var viewNames = [viewCount]string{asMade: "made", asWorn: "worn"}

// An allocator goes round: it analyses the model in full, takes each limit as a convex constraint that matches that
// analysis, solves those, and puts the answer into the model. For linear chains one round is exact.
type allocator struct {
	*catalogue
	AllocateOptions
	x           []float64
	live        *Live
	constraints []constraint
	failing     []string // by the full analysis
	retreated   bool
	caution     map[string]float64 // the share by which each requirement is tightened, after it has failed
}

// Check says what is wrong with the options.
func (o AllocateOptions) Check() error {
	for _, kind := range o.Vary {
		if !slices.Contains([]string{Dimensions, Zones, Operations, WearRates}, kind) {
			return fmt.Errorf("%.40q cannot be varied; choose from dimensions, zones, operations and wear", kind)
		}
	}
	for _, view := range o.Hold {
		if !slices.Contains(viewNames[1:], view) {
			return fmt.Errorf("%.40q cannot be held; choose from made and worn", view)
		}
	}
	return nil
}

// holds reports whether a view must be held. What is varied must be held, or it would only go to the top of its range.
func (o AllocateOptions) holds(view int) bool {
	return view == asDrawn || slices.Contains(o.Hold, viewNames[view]) || slices.Contains(o.Vary, [...]string{asMade: Operations, asWorn: WearRates}[view])
}

// Allocate finds the tolerances of least cost that hold every requirement by its own method. What it offers has passed
// the full analysis. The error is for bad options, or a model that cannot be solved.
func Allocate(ctx context.Context, m *model.Model, options AllocateOptions) (*Allocation, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	if len(options.Vary) == 0 {
		options.Vary = []string{Dimensions}
	}
	a := &allocator{AllocateOptions: options, caution: map[string]float64{}}
	before := NewLive(m, Options{Cores: options.Cores})
	if err := before.settleRequirements(ctx); err != nil {
		return nil, err
	}
	a.catalogue = newCatalogue(m, before, options.Vary)
	a.x = []float64{}
	for _, t := range a.all {
		a.x = append(a.x, min(max(t.before, t.Min), t.Max))
	}
	return a.search(ctx, before)
}

func (a *allocator) search(ctx context.Context, before *Live) (*Allocation, error) {
	var best *Allocation
	var prices []float64
	for round, settled := 0, false; round < maxRounds; round++ {
		if a.Progress != nil {
			a.Progress(round)
		}
		if err := a.retreat(ctx); err != nil {
			return nil, err
		}
		if len(a.failing) == 0 && round > 0 {
			if found := a.proposal(before, prices, settled); best == nil || settled || *found.Cost < *best.Cost {
				best = found
			}
			if settled || round > 12 {
				break
			}
		}
		for _, name := range a.failing {
			if settled || round > 8 {
				a.caution[name] = max(3*a.caution[name], 1e-5*math.Pow(4, float64(max(round-6, 0))/2))
			}
		}
		problem := a.problem()
		next := problem.Tightest(0)
		if conflicts := a.conflicts(next); conflicts == nil {
			var err error
			if next, prices, err = problem.Solve(ctx); err != nil {
				return nil, err
			}
		} else if moved(a.x, next) < 1e-4 { // the full analysis has judged that very point
			if best != nil {
				break
			}
			return &Allocation{Verdict: Fail, Conflicts: conflicts}, nil
		}
		a.round(problem, next)
		exact := !slices.ContainsFunc(a.constraints, func(c constraint) bool { return !c.exact })
		settled, a.x = moved(a.x, next) < map[bool]float64{true: 2e-5, false: 5e-4}[exact], next
	}
	if best == nil {
		best = &Allocation{Verdict: Fail}
		for _, name := range a.failing {
			best.Conflicts = append(best.Conflicts, Conflict{Requirement: name, Message: "the search found no tolerances that hold " + name + " in the full analysis"})
		}
	}
	return best, nil
}

func moved(from, to []float64) (most float64) {
	for j := range from {
		most = max(most, math.Abs(to[j]-from[j])/from[j])
	}
	return most
}

// retreat analyses the present tolerances. If they are so wide that a chain has no value somewhere within them, it
// tightens them until it has.
func (a *allocator) retreat(ctx context.Context) error {
	first := a.analyse(ctx)
	for tries, err := 0, first; err != nil; tries, err = tries+1, a.analyse(ctx) {
		if tries == 12 || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), first)
		}
		for j, t := range a.all {
			a.x[j] = max(digits(a.x[j]*math.Pow(0.9, float64(tries+1)), 6), t.Min)
		}
		a.retreated = true
	}
	return nil
}

// analyse solves the model with the present tolerances, and takes its constraints.
func (a *allocator) analyse(ctx context.Context) error {
	m, err := patched(a.model, a.patch(a.x))
	if err != nil {
		return err
	}
	a.live, a.constraints, a.failing = NewLive(m, Options{Cores: a.Cores}), nil, nil
	if err := a.live.settleRequirements(ctx); err != nil {
		return err
	}
	for _, c := range a.live.sorted() {
		for view := range viewCount {
			name, judged := c.id, c.in(view)
			if view != asDrawn {
				name += " " + map[int]string{asMade: "as made", asWorn: "when worn"}[view]
			}
			switch verdict := judged.result.Verdict; {
			case !a.holds(view) || view != asDrawn && a.holds(view-1) && c.views[view] == nil || view != asDrawn && judged == c.in(asDrawn), verdict == None:
				continue
			case verdict == Error:
				return fmt.Errorf("%s cannot be solved: %s", name, judged.result.Error)
			case verdict == Fail:
				a.failing = append(a.failing, name)
			}
			a.constraints = append(a.constraints, a.catalogue.constraints(name, judged, a.x)...)
		}
	}
	if !a.holds(asMade) {
		return nil
	}
	for id, p := range a.live.processes {
		switch p.Verdict {
		case Error:
			return fmt.Errorf("the plan %s cannot be solved: %s", id, p.Error)
		case Fail:
			a.failing = append(a.failing, "the plan "+id)
		}
	}
	slices.Sort(a.failing)
	a.constraints = append(a.constraints, a.planConstraints(a.live, a.x)...)
	return nil
}

func (a *allocator) problem() *allot.Problem {
	p := &allot.Problem{Product: a.Product}
	for _, t := range a.all {
		p.Variables = append(p.Variables, t.Variable)
	}
	for _, c := range a.constraints {
		c.Limit -= a.caution[c.name] * math.Abs(c.Limit)
		p.Rows = append(p.Rows, c.Row)
	}
	return p
}

func (a *allocator) conflicts(tightest []float64) (conflicts []Conflict) {
	for _, c := range a.constraints {
		if c.Holds(tightest) || slices.ContainsFunc(conflicts, func(other Conflict) bool { return other.Requirement == c.name }) {
			continue
		}
		message := c.name + " fails even with every free tolerance at the tight end of its range"
		if len(c.fixed) > 0 {
			message += ", beside the fixed " + graph.List(c.fixed)
		}
		conflicts = append(conflicts, Conflict{c.name, c.fixed, message + "; widen its limits or a range, or centre it"})
	}
	return conflicts
}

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
	if p.Snap(x, rounder); a.Snap {
		p.Snap(x, grades)
	}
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

func (a *allocator) proposal(before *Live, prices []float64, settled bool) *Allocation {
	out := &Allocation{
		Verdict: Pass, Cost: a.total(a.x), Optimal: settled && !a.Snap && !a.retreated, Patch: a.patch(a.x), Requirements: map[string]Effect{}, Savings: map[string]float64{},
		Dimensions: map[string]*Allocated{}, Zones: map[string]*Allocated{}, Operations: map[string]*Allocated{}, Wear: map[string]*Allocated{},
	}
	if out.Cost == nil { // a product of very many
		out.Cost = new(math.MaxFloat64)
	}
	sections := map[string]map[string]*Allocated{Dimensions: out.Dimensions, Zones: out.Zones, Operations: out.Operations, WearRates: out.Wear}
	present, equal, graded := []float64{}, []float64{}, []float64{}
	for j, t := range a.all {
		sections[t.kind][t.id] = &Allocated{a.x[j], tidy(t.before), t.unit, digits(t.a+t.cost(a.x[j]), 7), false}
		present, equal, graded = append(present, t.before), append(equal, 1), append(graded, t.seventh)
	}
	for _, t := range a.fixed {
		sections[t.kind][t.id] = &Allocated{Tolerance: tidy(t.before), Before: tidy(t.before), Unit: t.unit, Fixed: true}
	}
	p := a.problem()
	out.CostBefore, out.EqualTolerance, out.EqualGrade = a.total(present), a.total(p.Equal(equal)), a.total(p.Equal(graded))
	for i, c := range a.constraints {
		out.Optimal = out.Optimal && c.exact
		if len(prices) == len(a.constraints) && prices[i] > 0 {
			out.Savings[c.name] = digits(out.Savings[c.name]+prices[i]*map[bool]float64{false: 1, true: min(*out.Cost, 1e100)}[a.Product], 4)
		}
	}
	for id, c := range a.live.closings {
		if c.in(asDrawn).result.Verdict != None {
			out.Requirements[id] = Effect{outcomeOf(before.closings[id].result()), outcomeOf(c.result())}
		}
	}
	return out
}
