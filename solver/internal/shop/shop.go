// Package shop brings the process plans, the measurements and the service together, to say how each dimension comes
// out, and how it ends up.
package shop

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/process"
	"tolchain/solver/internal/quality"
	"tolchain/solver/internal/result"
)

// A Shop follows a model from one revision to the next. It is not safe for concurrent use.
type Shop struct {
	// MaxTerms, if above zero, bounds the links of all the plans' chains together. It is set before the first use.
	MaxTerms int

	Plans    map[string]*Plan     // by id
	Measured map[string]*Measured // by what was measured
	Made     map[string]*chain.Made
	Worn     map[string]*chain.Made     // the same at the end of the life; a dimension that nothing wears is the very same
	Rates    map[string]*result.WearFit // by the service link whose strip-downs they are fitted to

	model    *model.Model
	drawings map[route][]string             // the ids of the dimensions that each plan would make
	digests  map[string]*quality.Digest     // of every batch, by its id
	batches  map[string][]*quality.Digest   // those in use, by what was measured
	makers   map[string][]string            // the operations that make each dimension
	running  map[string]bool                // the plans with a measured operation
	reads    map[entry.Path]bool            // the paths of the dimensions that it has used
	aged     map[age]map[string]*chain.Made // for the conditions that have asked for them
	terms    int                            // of the plans so far

	processChanges map[string][]model.ProcessChange // by the id of each batch that has any
}

// A route is one part in one direction.
type route struct {
	part      string
	direction entry.Direction
}

// A Plan is a process, solved or with an error.
type Plan struct {
	Process *model.Process
	Solved  *process.Plan
	Err     error
}

func (p *Plan) route() route { return route{p.Process.Part, entry.Direction(p.Process.Direction)} }

// unread are the sections whose edits the shop passes over, unless it has read that very entry. An edit of any other section
// makes it work everything out again, so a section that is missing here costs time, and never leaves a result stale.
var unread = []entry.Section{
	entry.Dimensions, entry.Joints, entry.Frames, entry.Requirements, entry.Parameters, entry.SheetLayouts, entry.InspectionLayouts,
	entry.Mates, compile.OnSizes.Top(), compile.OnFeatures.Top(),
}

// Use moves the shop to a model, given what has been touched on the way; nil means everything. It reports whether it
// has worked anything out again, and returns the paths of the dimensions that now come out differently.
func (s *Shop) Use(m *model.Model, touched []entry.Path) (again bool, changed []entry.Path) {
	s.model, again = m, touched == nil
	if again {
		s.digests, s.batches, s.processChanges = nil, nil, nil
	}
	for _, path := range touched {
		if path == compile.OnGraph {
			s.drawings = nil
		} else if path.Top() == entry.Measurements {
			s.batches = nil
			delete(s.digests, path.ID())
		}
		if !slices.Contains(unread, path.Top()) {
			again, s.processChanges = true, nil
		}
		again = again || s.reads[path]
	}
	if !again {
		return false, nil
	}
	made, worn, measured := s.Made, s.Worn, s.Measured
	s.aged = map[age]map[string]*chain.Made{}
	s.Worn, s.makers = map[string]*chain.Made{}, map[string][]string{}
	s.Plans, s.Measured, s.Made, s.reads = map[string]*Plan{}, map[string]*Measured{}, map[string]*chain.Made{}, map[entry.Path]bool{}
	if s.batches == nil {
		s.readBatches()
	}
	if s.processChanges == nil {
		s.readProcessChanges()
	}
	s.plan()
	s.measure(measured)
	s.wear()
	for _, pair := range [][2]map[string]*chain.Made{{made, s.Made}, {worn, s.Worn}} {
		for _, id := range slices.Concat(slices.Collect(maps.Keys(pair[0])), slices.Collect(maps.Keys(pair[1]))) {
			if !reflect.DeepEqual(pair[0][id], pair[1][id]) {
				changed = append(changed, entry.Dimensions.Path(id))
			}
		}
	}
	return true, changed
}

// Model returns the one that the shop is at.
func (s *Shop) Model() *model.Model { return s.model }

// View returns a view as the compiler takes it.
func (s *Shop) View(view result.View) compile.View {
	return compile.View{Sizes: s.Sizes(view), Assembled: s.Sizes(min(view, result.Made))}
}

// Sizes returns how the dimensions come out in a view, for those that are not as drawn.
func (s *Shop) Sizes(view result.View) map[string]*chain.Made {
	switch view {
	case result.Made:
		return s.Made
	case result.Worn:
		return s.Worn
	}
	return nil
}

func (s *Shop) dimension(id string) *model.Dimension {
	s.reads[entry.Dimensions.Path(id)] = true
	d, _ := s.model.Dimension(id) // one that cannot be read is an error of each requirement that uses it
	return d
}

func (s *Shop) drawing(r route) (drawing []*model.Dimension) {
	if s.drawings == nil {
		s.drawings = map[route][]string{}
		for _, id := range s.model.IDs("dimensions") {
			if d, _ := s.model.Dimension(id); d != nil && !d.Reference && d.Angle == "" {
				if part, _, ok := strings.Cut(d.From, "."); ok && strings.HasPrefix(d.To, part+".") {
					r := route{part, entry.Direction(d.Direction)}
					s.drawings[r] = append(s.drawings[r], id)
				}
			}
		}
	}
	for _, id := range s.drawings[r] {
		drawing = append(drawing, s.dimension(id))
	}
	return drawing
}

// plan solves every process: the angular ones first, as their skews add to the stock of the others.
func (s *Shop) plan() {
	var first, then []*Plan
	routes := map[route]string{}
	s.terms = 0
	for _, id := range s.model.IDs("processes") {
		p := &Plan{}
		p.Process, p.Err = s.model.Process(id)
		r := p.route()
		if other, twice := routes[r]; twice {
			p.Err = message.Errorf("made.second_plan", "%s is already the plan of %s in %s; a part has one plan in each direction", other, r.part, r.direction)
		}
		s.Plans[id], routes[r] = p, id
		if r.direction.Angular() {
			first = append(first, p)
		} else {
			then = append(then, p)
		}
	}
	angular := map[string][]*Plan{}
	for _, p := range first {
		s.solve(p, nil)
		angular[p.Process.Part] = append(angular[p.Process.Part], p)
	}
	for _, p := range then {
		s.solve(p, angular[p.Process.Part])
	}
}

func (s *Shop) solve(p *Plan, angular []*Plan) {
	drawing := s.drawing(p.route())
	var skewing []*process.Plan
	for _, other := range angular {
		if other.Err == nil {
			skewing = append(skewing, other.Solved)
		} else if p.Err == nil && !other.route().direction.TurnsAbout(p.route().direction) {
			p.Err = message.Errorf("made.skews_unsolved", "its stock needs the skews of %s, which cannot be solved", other.Process.ID)
		}
	}
	if p.Err == nil {
		p.Solved, p.Err = s.solveWithinBudget(p.Process, drawing, skewing)
	}
	if p.route().direction == entry.Radial {
		for _, o := range slices.Concat(p.Process.Blank, p.Process.Cuts) {
			for _, surface := range []string{o.From, o.To} {
				if d := s.dimension(s.model.Surface(p.Process.Part, surface).Diameter); d != nil {
					drawing = append(drawing, d)
				}
			}
		}
	}
	if p.Err == nil {
		s.replace(p.Solved)
		return
	}
	p.Solved = nil
	for _, d := range drawing {
		s.Made[d.ID] = &chain.Made{Err: message.Errorf("made.plan_unsolved", "%s is made by the plan %s, which cannot be solved", d.ID, p.Process.ID)}
	}
}

// solveWithinBudget solves a plan, unless it or an earlier one has taken the plans past their budget.
func (s *Shop) solveWithinBudget(p *model.Process, drawing []*model.Dimension, skewing []*process.Plan) (*process.Plan, error) {
	if err := s.checkBudget(); err != nil {
		return nil, err
	}
	plan, err := process.New(s.model, p, drawing)
	if err != nil {
		return nil, err
	}
	if turn := slices.Index(entry.Turns, entry.Direction(p.Direction)); turn >= 0 {
		plan.NoteAxis(s.drawing(route{p.Part, entry.Axes[turn]}))
	}
	err = plan.Solve(skewing)
	s.terms += plan.Terms()
	return plan, cmp.Or(err, s.checkBudget())
}

func (s *Shop) checkBudget() error {
	if s.MaxTerms > 0 && s.terms > s.MaxTerms {
		return message.Errorf("made.over_budget", "the chains of the plans up to this one have more than the limit of %d terms in all; "+
			"cut from fewer datums, split the model, or check it on the command line, which has no such limit", s.MaxTerms)
	}
	return nil
}
