package live

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
)

// A Requirement is the state of one requirement, in all its views.
type Requirement struct {
	ID      string
	reads   []entry.Path
	terms   int // of all its chains
	counted standing
	views   [result.ViewCount]*viewState // nil where a view is the same as the one before
	// conditions holds its state in each condition that has a bearing on it.
	conditions map[inCondition]*viewState
}

// A viewState is one chain of a requirement, with its analysis so far.
type viewState struct {
	of       *Requirement
	compiled *chain.Chain // nil if it did not compile
	analysis *analysis.Analysis
	cancel   context.CancelFunc // of its refinement
	dropped  bool
}

// Has reports whether a view differs from the one before.
func (r *Requirement) Has(view result.View) bool { return r.views[view] != nil }

// In returns the analysis that holds in a view.
func (r *Requirement) In(view result.View) *analysis.Analysis {
	for !r.Has(view) {
		view--
	}
	return r.views[view].analysis
}

// Result returns the results of all its views.
func (r *Requirement) Result() *result.Requirement {
	all := *r.In(result.Drawn).Result
	if r.Has(result.Made) {
		all.Made = r.In(result.Made).Result
	}
	if r.Has(result.Worn) {
		all.Worn = r.In(result.Worn).WornResult()
		all.LifeHours, all.LongestIntervalHours = all.Worn.LifeHours, all.Worn.LongestIntervalHours
	}
	all.Conditions = r.conditionResults()
	return &all
}

// solve compiles some requirements again, and analyses the chains that have changed.
func (l *Live) solve(m *model.Model, ids []string) {
	l.conditions, l.badConditions = m.Conditions()
	var present []*Requirement
	for _, id := range ids {
		if !m.Has(string(entry.Requirements.Path(id))) {
			l.forget(id)
			continue
		}
		// A new one joins the others only after all are forgotten that must be, as the yield cannot count it before it is compiled.
		present = append(present, cmp.Or(l.requirements[id], &Requirement{ID: id}))
	}
	all, within := l.compileWithinBudget(present)
	if !within {
		l.refuseAll(m)
		return
	}
	var fresh []*viewState
	for i, r := range present {
		fresh = append(fresh, l.install(r, all[i])...)
	}
	options := analysis.Options{Seed: l.options.Seed, Detail: l.options.Detail}
	inParallel(len(fresh), l.options.cores(), func(i int) { fresh[i].analysis = analysis.Of(fresh[i].compiled, options) })
	for _, v := range fresh {
		if v.analysis.Result.Refining {
			l.waiting[v] = true
		}
	}
	for _, r := range present {
		l.count(r)
	}
}

// A compilation holds a requirement's chain, its error or neither, for each view.
type compilation struct {
	chains     [result.ViewCount]*chain.Chain
	errors     [result.ViewCount]error
	conditions map[inCondition]compiled
	reads      []entry.Path
	terms      int
}

func (l *Live) compile(id string) (c compilation) {
	before := l.compiler.Terms()
	c.chains[result.Drawn], c.reads, c.errors[result.Drawn] = l.compiler.Compile(id, compile.View{})
	for view := result.Drawn + 1; view < result.ViewCount && c.errors[result.Drawn] == nil; view++ {
		if l.differsIn(view, c.reads) {
			c.chains[view], _, c.errors[view] = l.compiler.Compile(id, l.shop.View(view))
		}
	}
	c.dropIdleWear()
	if c.errors[result.Drawn] == nil {
		l.compileConditions(id, &c)
	}
	c.terms = l.compiler.Terms() - before
	return c
}

// dropIdleWear drops the worn view of a closed chain if that is the same as the view before. It is where only the sizes that
// decided a closing wear, and the chain itself does not use them.
func (c *compilation) dropIdleWear() {
	worn, before := c.chains[result.Worn], cmp.Or(c.chains[result.Made], c.chains[result.Drawn])
	if worn != nil && worn.Closed != nil && c.errors[result.Made] == nil && reflect.DeepEqual(worn, before) {
		c.chains[result.Worn] = nil
	}
}

// install gives a requirement its chains, and returns the views that now need analysis.
func (l *Live) install(r *Requirement, c compilation) (fresh []*viewState) {
	l.requirements[r.ID] = r
	l.depend(r, c.reads)
	l.terms, r.terms = l.terms-r.terms+c.terms, c.terms
	for view := range result.ViewCount {
		old := r.views[view]
		if r.views[view] = l.renew(r, old, compiled{c.chains[view], c.errors[view]}); r.views[view] != old && c.chains[view] != nil {
			fresh = append(fresh, r.views[view])
		}
	}
	return append(fresh, l.installConditions(r, c.conditions)...)
}

// differsIn reports whether a view takes any of some dimensions otherwise than the view before does.
func (l *Live) differsIn(view result.View, reads []entry.Path) bool {
	sizes, before := l.shop.Sizes(view), l.shop.Sizes(view-1)
	return slices.ContainsFunc(reads, func(path entry.Path) bool {
		id, isDimension := path.In(entry.Dimensions)
		return isDimension && sizes[id] != nil && sizes[id] != before[id]
	})
}

// compiled holds a chain, an error, or neither.
type compiled struct {
	chain *chain.Chain
	err   error
}

// renew returns the state of a view that has been compiled again. That is the old one if nothing has changed.
func (l *Live) renew(r *Requirement, old *viewState, c compiled) *viewState {
	if old.holds(c) {
		return old
	}
	if old != nil {
		old.dropped = true
		if old.cancel != nil {
			old.cancel()
		}
		delete(l.waiting, old)
	}
	l.yield.spoil()
	l.untaken[place{entry.Requirements, r.ID}] = true
	switch {
	case c.err != nil:
		return &viewState{of: r, analysis: analysis.Failed(nil, c.err)}
	case c.chain != nil:
		return &viewState{of: r, compiled: c.chain}
	}
	return nil
}

// holds reports whether a view, which may be nil, already has a chain or an error.
func (v *viewState) holds(c compiled) bool {
	switch {
	case v == nil:
		return c.chain == nil && c.err == nil
	case c.err != nil:
		return v.compiled == nil && v.analysis.Result.Error == c.err.Error()
	}
	return c.chain != nil && reflect.DeepEqual(v.compiled, c.chain)
}

func (l *Live) forget(id string) {
	r := l.requirements[id]
	if r == nil {
		return
	}
	l.install(r, compilation{})
	l.count(r)
	delete(l.requirements, id)
}

// depend replaces what a requirement is known to read.
func (l *Live) depend(r *Requirement, reads []entry.Path) {
	for _, read := range r.reads {
		delete(l.readers[read], r)
		if len(l.readers[read]) == 0 {
			delete(l.readers, read)
		}
	}
	for _, read := range reads {
		if l.readers[read] == nil {
			l.readers[read] = map[*Requirement]bool{}
		}
		l.readers[read][r] = true
	}
	r.reads = reads
}
