// Package shop brings the process plans, the measurements and the service together, to say how each dimension comes
// out, and how it ends up.
package shop

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/quality"
	"tolchain/solver/internal/result"
)

// A Shop follows a model from one revision to the next, and works out again only the scope of each edit. It is not safe for concurrent use.
type Shop struct {
	// MaxTerms, if above zero, bounds the links of all the plans' chains together. It is set before the first use.
	MaxTerms int

	Plans    map[string]*Plan     // by id
	Measured map[string]*Measured // by what was measured
	Made     map[string]*chain.Made
	Worn     map[string]*chain.Made     // the same at the end of the life; a dimension that nothing wears is the very same
	Rates    map[string]*result.WearFit // by the service link whose strip-downs they are fitted to

	model *model.Model

	order    map[string]int             // the place of each plan
	plansOf  sets                       // by part
	readers  sets                       // the plans that read each dimension
	drawings map[route][]string         // the ids of the dimensions that each plan would make; nil until they are needed
	makers   map[string][]string        // the operations that make each dimension
	terms    int                        // of all plans
	digests  map[string]*quality.Digest // of every batch, by its id

	batches      map[string][]*quality.Digest   // those in use, by what was measured
	running      map[string][]string            // the measured operations of each plan
	correlations map[string][]model.Correlation // by the plan of their first side

	links      map[string]*serviceLink        // by id
	linkOrder  []string                       // their ids
	linksOn    map[string][]string            // those that act on each dimension, in their order
	stripdowns map[string][]string            // by link
	couplings  map[string]coupling            // by link
	aged       map[age]map[string]*chain.Made // for the conditions that have asked for them
}

// A Renewal names what the shop has worked out again or dropped, which need not have changed.
type Renewal struct {
	Plans, Measured, Rates []string // by their keys in the shop
	// Changed holds the paths of the dimensions that now come out differently, or whose links are now correlated otherwise.
	Changed []entry.Path
}

// Use moves the shop to a model, given what has been touched on the way; nil means everything.
func (s *Shop) Use(m *model.Model, touched []entry.Path) (renewed Renewal) {
	if s.model == nil || touched == nil {
		s.start()
	}
	for _, path := range touched {
		if id, isBatch := path.In(entry.Measurements); isBatch {
			delete(s.digests, id)
		}
	}
	// Which plans are past the budget depends on all those before them.
	whole := s.model == nil || s.checkBudget() != nil || slices.ContainsFunc(touched, func(path entry.Path) bool { return !isKnown(path) })
	if s.model = m; !whole {
		s.renew(s.scopeOf(touched), &renewed)
	}
	if whole || s.checkBudget() != nil {
		s.renew(s.wholeScope(), &renewed)
	}
	for _, path := range touched {
		if name, isMix := path.In(compile.Mixes); isMix {
			for _, id := range s.restingOn(name) {
				renewed.Changed = append(renewed.Changed, entry.Dimensions.Path(id))
			}
		}
	}
	return renewed
}

// start makes the shop forget all that it knows.
func (s *Shop) start() {
	*s = Shop{
		MaxTerms: s.MaxTerms, Plans: map[string]*Plan{}, Measured: map[string]*Measured{}, Made: map[string]*chain.Made{},
		Worn: map[string]*chain.Made{}, Rates: map[string]*result.WearFit{},
		plansOf: sets{}, readers: sets{}, makers: map[string][]string{}, links: map[string]*serviceLink{},
	}
}

// renew works out what is in a scope.
func (s *Shop) renew(sc *scope, renewed *Renewal) {
	made := make(map[string]*chain.Made, len(sc.sizes))
	for of := range sc.sizes {
		made[of] = s.Made[of]
		delete(s.Made, of)
		delete(s.makers, of)
		if s.batches[of] != nil || s.Measured[of] != nil {
			renewed.Measured = append(renewed.Measured, of)
		}
	}
	s.plan(sc)
	s.measure(sc)
	worn := s.wear(sc)
	for id, before := range worn {
		if was, remade := made[id]; remade && !reflect.DeepEqual(was, s.Made[id]) || !reflect.DeepEqual(before, s.Worn[id]) {
			renewed.Changed = append(renewed.Changed, entry.Dimensions.Path(id))
		}
		s.age(id)
	}
	renewed.Plans = slices.AppendSeq(renewed.Plans, maps.Keys(sc.plans))
	renewed.Rates = slices.AppendSeq(renewed.Rates, maps.Keys(sc.links))
}

// restingOn returns the dimensions of which one side of a correlation may be a link.
func (s *Shop) restingOn(name string) (ids []string) {
	owner, id, dotted := strings.Cut(name, ".")
	if !dotted {
		return []string{name}
	}
	if p := s.Plans[owner]; p != nil {
		ids = append(ids, p.reads...)
	}
	if l := s.links[id]; l != nil && owner == string(serviceSection) {
		ids = append(ids, l.dimensions()...)
	}
	return ids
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
	d, _ := s.model.Dimension(id) // one that cannot be read is an error of each requirement that uses it
	return d
}
