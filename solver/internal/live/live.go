// Package live keeps the results of a model up to date while it is edited. It knows what each result has read, so it solves
// again only what an edit affects.
package live

import (
	"maps"
	"runtime"
	"slices"
	"sync"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
)

// Options adjust the solving. The zero value is the default.
type Options struct {
	Seed   uint64 // of all sampling
	Cores  int    // to use at most; by default all
	Detail analysis.Detail
	// Only, if not nil, lists the requirements to solve. The yield is then that of those alone.
	Only []string
	// MaxTerms, if above zero, bounds the size of all chains together.
	MaxTerms int
}

func (o Options) cores() int {
	if o.Cores > 0 {
		return o.Cores
	}
	return runtime.GOMAXPROCS(0)
}

// A Live holds the results of one model. Its methods may be called from different goroutines, but only one Refine may run at
// a time.
type Live struct {
	options Options

	mu            sync.Mutex
	compiler      compile.Compiler
	shop          shop.Shop
	conditions    []*model.Condition
	badConditions error // why those cannot be read
	requirements  map[string]*Requirement
	readers       map[entry.Path]map[*Requirement]bool // by what they depend on
	waiting       map[*viewState]bool                  // for refinement
	sections      map[entry.Section]*sectionState      // those other than the requirements
	untaken       map[place]bool                       // the results that have changed since the last Take
	yield         yielder
	life          productLife
	terms         int // of all chains
	overBudget    bool
}

// A place locates one entry in the results.
type place struct {
	section entry.Section
	id      string
}

// New solves a model as far as Update does.
func New(m *model.Model, options Options) *Live {
	l := &Live{
		options: options, requirements: map[string]*Requirement{}, readers: map[entry.Path]map[*Requirement]bool{},
		waiting: map[*viewState]bool{}, sections: map[entry.Section]*sectionState{}, untaken: map[place]bool{}, yield: newYielder(),
	}
	l.shop.MaxTerms = options.MaxTerms
	l.section(entry.Processes) // A Solution reads this one, also if there is no plan.
	l.compiler.Use(m, nil)
	l.followShop(l.shop.Use(m, nil))
	l.solveSections(m, nil)
	l.solve(m, l.wanted(m))
	return l
}

// wanted returns the ids of the requirements that are to be solved.
func (l *Live) wanted(m *model.Model) []string {
	if l.options.Only != nil {
		return l.options.Only
	}
	return m.IDs(string(entry.Requirements))
}

// Update moves on to the model that some edits have led to, or back to the one that they led from. It gives closed forms and
// first estimates at once. Refinements that it makes moot are cancelled.
func (l *Live) Update(m *model.Model, edits []model.Edit) {
	l.mu.Lock()
	defer l.mu.Unlock()
	touched := l.compiler.Use(m, edits)
	if len(touched) == 0 {
		return
	}
	renewed := l.shop.Use(m, touched)
	l.followShop(renewed)
	l.solveSections(m, touched)
	affected := map[string]bool{}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(append(touched, renewed.Changed...)))) {
		if id, ok := path.In(entry.Requirements); ok && (l.options.Only == nil || slices.Contains(l.options.Only, id)) {
			affected[id] = true
		}
		for reader := range l.readers[path] {
			affected[reader.ID] = true
		}
	}
	if l.overBudget { // No requirement has a chain, so any edit may be the one that makes room.
		for id := range l.requirements {
			affected[id] = true
		}
	}
	l.solve(m, slices.Collect(maps.Keys(affected)))
}

// Take returns what has changed since the last Take; the first time, that is everything.
func (l *Live) Take() *result.Changes {
	l.mu.Lock()
	defer l.mu.Unlock()
	changes := &result.Changes{Results: *l.summary()}
	for at := range l.untaken {
		if e := l.entry(at); e != nil {
			result.Put(&changes.Results, at.section, at.id, e)
		} else {
			changes.Removed = append(changes.Removed, string(at.section.Path(at.id)))
		}
	}
	slices.Sort(changes.Removed)
	l.untaken = map[place]bool{}
	return changes
}

// entry returns the result at a place, or nil if there is none.
func (l *Live) entry(at place) result.Entry {
	if at.section != entry.Requirements {
		return l.sections[at.section].entries[at.id]
	}
	if r := l.requirements[at.id]; r != nil {
		return r.Result()
	}
	return nil
}

// Results returns all the results as they stand. They must not be changed.
func (l *Live) Results() *result.Results {
	l.mu.Lock()
	defer l.mu.Unlock()
	results := l.summary()
	for id, r := range l.requirements {
		results.Requirements[id] = r.Result()
	}
	for name, s := range l.sections {
		for id, e := range s.entries {
			result.Put(results, name, id, e)
		}
	}
	return results
}

// summary returns the verdict and the yield, with no entries.
func (l *Live) summary() *result.Results {
	results := result.New()
	results.Verdict, results.Yield = l.yield.verdict(), l.yield.settled
	for _, s := range l.sections {
		results.Verdict = result.Worse(results.Verdict, s.verdict())
	}
	if results.Yield == nil {
		results.Yield, results.Refining = l.yield.total(false), true
	}
	results.Refining = results.Refining || l.lifePending()
	return results
}
