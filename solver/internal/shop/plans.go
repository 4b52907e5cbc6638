package shop

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/process"
)

// A route is one part in one direction.
type route struct {
	part      string
	direction entry.Direction
}

// axis returns the route along the axis about which an angular one turns.
func (r route) axis() (along route, turns bool) {
	if turn := slices.Index(entry.Turns, r.direction); turn >= 0 {
		return route{r.part, entry.Axes[turn]}, true
	}
	return route{}, false
}

// A Plan is a process, solved or with an error.
type Plan struct {
	Process *model.Process
	Solved  *process.Plan
	Err     error

	reads []string // the dimensions that it depends on, among which are all that it makes
	terms int
}

func (p *Plan) route() route { return route{p.Process.Part, entry.Direction(p.Process.Direction)} }

// sets holds a set of ids under each of some keys.
type sets map[string]map[string]bool

func (s sets) add(key, id string) {
	if s[key] == nil {
		s[key] = map[string]bool{}
	}
	s[key][id] = true
}

func (s sets) remove(key, id string) {
	if delete(s[key], id); len(s[key]) == 0 {
		delete(s, key)
	}
}

// readPlan returns a plan that is not solved yet, or nil if there is none with that id.
func (s *Shop) readPlan(id string) *Plan {
	p := &Plan{}
	if p.Process, p.Err = s.model.Process(id); p.Process == nil {
		return nil
	}
	p.reads = slices.Concat(s.drawing(p.route()), s.diameters(p))
	if axis, turns := p.route().axis(); turns {
		p.reads = append(p.reads, s.drawing(axis)...)
	}
	return p
}

// drawing returns the ids of the dimensions that the plan of a route makes.
func (s *Shop) drawing(r route) []string {
	if s.drawings == nil {
		s.readDrawings()
	}
	return s.drawings[r]
}

func (s *Shop) readDrawings() {
	s.drawings = map[route][]string{}
	for _, id := range s.model.IDs(string(entry.Dimensions)) {
		if d := s.dimension(id); d != nil && !d.Reference && d.Angle == "" {
			if part, _, ok := strings.Cut(d.From, "."); ok && strings.HasPrefix(d.To, part+".") {
				r := route{part, entry.Direction(d.Direction)}
				s.drawings[r] = append(s.drawings[r], id)
			}
		}
	}
}

// diameters returns the ids of the finished diameters of the surfaces that a radial plan names.
func (s *Shop) diameters(p *Plan) (ids []string) {
	if p.route().direction != entry.Radial {
		return nil
	}
	for _, o := range slices.Concat(p.Process.Blank, p.Process.Cuts) {
		for _, surface := range []string{o.From, o.To} {
			if id := s.model.Surface(p.Process.Part, surface).Diameter; id != "" {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

// dimensions returns the dimensions with some ids, without any that cannot be read.
func (s *Shop) dimensions(ids []string) (found []*model.Dimension) {
	for _, id := range ids {
		if d := s.dimension(id); d != nil {
			found = append(found, d)
		}
	}
	return found
}

// setPlan puts a plan in the place of the one with an id, or drops that if the plan is nil.
func (s *Shop) setPlan(id string, p *Plan) {
	if old := s.Plans[id]; old != nil {
		delete(s.Plans, id)
		s.terms -= old.terms
		s.plansOf.remove(old.Process.Part, id)
		for _, dimension := range old.reads {
			s.readers.remove(dimension, id)
		}
	}
	if p != nil {
		s.Plans[id] = p
		s.plansOf.add(p.Process.Part, id)
		for _, dimension := range p.reads {
			s.readers.add(dimension, id)
		}
	}
}

// plan solves the processes of a scope: the angular ones first, as their skews add to the stock of the others.
func (s *Shop) plan(sc *scope) {
	var ids []string
	for id, p := range sc.plans {
		if s.setPlan(id, p); p != nil {
			ids = append(ids, id)
		}
	}
	slices.SortFunc(ids, func(a, b string) int { return s.order[a] - s.order[b] })
	var first, then []*Plan
	routes := map[route]string{}
	for _, id := range ids {
		p := s.Plans[id]
		r := p.route()
		if other, twice := routes[r]; twice {
			p.Err = message.Errorf("made.second_plan", "%s is already the plan of %s in %s; a part has one plan in each direction", other, r.part, r.direction)
		}
		routes[r] = id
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
	drawing := s.dimensions(s.drawing(p.route()))
	var skewing []*process.Plan
	for _, other := range angular {
		if other.Err == nil {
			skewing = append(skewing, other.Solved)
		} else if p.Err == nil && !other.route().direction.TurnsAbout(p.route().direction) {
			p.Err = message.Errorf("made.skews_unsolved", "its stock needs the skews of %s, which cannot be solved", other.Process.ID)
		}
	}
	if p.Err == nil {
		p.Solved, p.Err = s.solveWithinBudget(p, drawing, skewing)
	}
	if p.Err == nil {
		s.replace(p.Solved)
		return
	}
	p.Solved = nil
	for _, d := range append(drawing, s.dimensions(s.diameters(p))...) {
		s.Made[d.ID] = &chain.Made{Err: message.Errorf("made.plan_unsolved", "%s is made by the plan %s, which cannot be solved", d.ID, p.Process.ID)}
	}
}

// solveWithinBudget solves a plan, unless it or an earlier one has taken the plans past their budget.
func (s *Shop) solveWithinBudget(p *Plan, drawing []*model.Dimension, skewing []*process.Plan) (*process.Plan, error) {
	if err := s.checkBudget(); err != nil {
		return nil, err
	}
	plan, err := process.New(s.model, p.Process, drawing, s.correlations[p.Process.ID])
	if err != nil {
		return nil, err
	}
	if axis, turns := p.route().axis(); turns {
		plan.NoteAxis(s.dimensions(s.drawing(axis)))
	}
	err = plan.Solve(skewing)
	p.terms = plan.Terms()
	s.terms += p.terms
	return plan, cmp.Or(err, s.checkBudget())
}

func (s *Shop) checkBudget() error {
	if s.MaxTerms > 0 && s.terms > s.MaxTerms {
		return message.Errorf("made.over_budget", "the chains of the plans up to this one have more than the limit of %d terms in all; "+
			"cut from fewer datums, split the model, or check it on the command line, which has no such limit", s.MaxTerms)
	}
	return nil
}
