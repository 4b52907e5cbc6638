package solver

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"tolchain/model"
	"tolchain/solver/internal/chain"
)

// A Live keeps the results of a model up to date while it is edited, and solves again only what an edit affects.
//
// Update gives closed forms and first estimates at once, and Refine settles them. Its methods may be called from
// different goroutines, but only one Refine may run at a time.
type Live struct {
	options Options

	mu       sync.Mutex
	compiler chain.Compiler
	closings map[string]*closing
	readers  map[string]map[*closing]bool // by what they depend on
	waiting  map[*closing]bool            // for refinement
	untaken  map[string]bool              // the requirements that have changed since the last Take
	yield    yielder
}

// A closing is the state of one requirement.
type closing struct {
	id       string
	reads    []string
	analysis *analysis
	cancel   context.CancelFunc // of its refinement
}

// Changes are the part of the results that has changed: Requirements holds only those that were solved again.
type Changes struct {
	Results
	Removed []string `json:"removed,omitempty"` // the paths of entries that are gone
}

// NewLive solves a model as far as Update does.
func NewLive(m *model.Model, options Options) *Live {
	l := &Live{
		options: options, closings: map[string]*closing{}, readers: map[string]map[*closing]bool{},
		waiting: map[*closing]bool{}, untaken: map[string]bool{},
	}
	l.compiler.Use(m, nil)
	ids := options.Only
	if ids == nil {
		ids = m.IDs("requirements")
	}
	l.solve(m, ids)
	return l
}

// Update moves on to the model that some edits have led to. Refinements that this makes moot are cancelled.
func (l *Live) Update(m *model.Model, edits []model.Edit) {
	l.mu.Lock()
	defer l.mu.Unlock()
	affected := map[string]bool{}
	for _, touched := range slices.Compact(slices.Sorted(slices.Values(l.compiler.Use(m, edits)))) {
		if id, ok := strings.CutPrefix(touched, "requirements/"); ok && (l.options.Only == nil || slices.Contains(l.options.Only, id)) {
			affected[id] = true
		}
		for reader := range l.readers[touched] {
			affected[reader.id] = true
		}
	}
	l.solve(m, slices.Collect(maps.Keys(affected)))
}

// solve compiles requirements again, and analyses those whose chains have changed.
func (l *Live) solve(m *model.Model, ids []string) {
	var changed []*closing
	var chains []*chain.Chain
	for _, id := range ids {
		old := l.closings[id]
		if !m.Has("requirements/" + id) {
			l.forget(old)
			continue
		}
		compiled, reads, err := l.compiler.Compile(id)
		if old != nil && old.analysis.isOf(compiled, err) {
			l.depend(old, reads)
			continue
		}
		l.forget(old)
		c := &closing{id: id}
		l.closings[id], l.untaken[id] = c, true
		l.depend(c, reads)
		l.yield.spoil()
		if err != nil {
			c.analysis = failed(nil, err)
		} else {
			changed, chains = append(changed, c), append(chains, compiled)
		}
	}
	inParallel(len(changed), l.options.cores(), func(i int) { changed[i].analysis = analyse(chains[i], l.options.Seed) })
	for _, c := range changed {
		if c.analysis.result.Refining {
			l.waiting[c] = true
		}
	}
}

func (a *analysis) isOf(c *chain.Chain, err error) bool {
	if err != nil {
		return a.chain == nil && a.result.Error == err.Error()
	}
	return reflect.DeepEqual(a.chain, c)
}

func (l *Live) forget(c *closing) {
	if c == nil {
		return
	}
	if c.cancel != nil {
		c.cancel()
	}
	l.depend(c, nil)
	delete(l.closings, c.id)
	delete(l.waiting, c)
	l.untaken[c.id] = true
	l.yield.spoil()
}

func (l *Live) depend(c *closing, reads []string) {
	for _, read := range c.reads {
		if delete(l.readers[read], c); len(l.readers[read]) == 0 {
			delete(l.readers, read)
		}
	}
	for _, read := range reads {
		if l.readers[read] == nil {
			l.readers[read] = map[*closing]bool{}
		}
		l.readers[read][c] = true
	}
	c.reads = reads
}

// Refine settles every first estimate and then the yield, also those that an Update adds meanwhile. It calls
// progress, from any goroutine, when there is something new to Take. It fails only if ctx ends.
func (l *Live) Refine(ctx context.Context, progress func()) error {
	for ctx.Err() == nil {
		l.mu.Lock()
		waiting, settled := len(l.waiting), l.yield.settled != nil
		l.mu.Unlock()
		switch {
		case waiting > 0:
			inParallel(min(waiting, l.options.cores()), l.options.cores(), func(int) {
				for more := true; more && ctx.Err() == nil; {
					more = l.refineOne(ctx, progress)
				}
			})
		case settled:
			return nil
		case l.refineYield(ctx):
			progress()
		}
	}
	return ctx.Err()
}

// refineOne reports whether there was a requirement to refine.
func (l *Live) refineOne(ctx context.Context, progress func()) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	l.mu.Lock()
	var c *closing
	for c = range l.waiting {
		c.cancel = cancel
		delete(l.waiting, c)
		break
	}
	l.mu.Unlock()
	if c == nil {
		return false
	}
	refined, err := c.analysis.refined(ctx, l.options.Seed)
	l.mu.Lock()
	wanted := l.closings[c.id] == c
	if wanted && err != nil {
		l.waiting[c] = true
	} else if wanted {
		c.analysis, l.untaken[c.id] = refined, true
	}
	l.mu.Unlock()
	if wanted && err == nil {
		progress()
	}
	return true
}

// Take returns what has changed since the last Take; the first time, that is everything.
func (l *Live) Take() *Changes {
	l.mu.Lock()
	defer l.mu.Unlock()
	changes := &Changes{Results: l.summary()}
	for id := range l.untaken {
		if c := l.closings[id]; c != nil {
			changes.Requirements[id] = c.analysis.result
		} else {
			changes.Removed = append(changes.Removed, "requirements/"+id)
		}
	}
	slices.Sort(changes.Removed)
	l.untaken = map[string]bool{}
	return changes
}

// Results returns all the results as they stand. They must not be changed.
func (l *Live) Results() *Results {
	l.mu.Lock()
	defer l.mu.Unlock()
	results := l.summary()
	for id, c := range l.closings {
		results.Requirements[id] = c.analysis.result
	}
	return &results
}

func (l *Live) summary() Results {
	results := Results{Verdict: Pass, Requirements: map[string]*Requirement{}, Yield: l.yield.settled}
	for _, c := range l.closings {
		results.Verdict = worse(results.Verdict, c.analysis.result.Verdict)
	}
	if results.Yield == nil {
		results.Yield, results.Refining = quickYield(maps.Values(l.closings)), true
	}
	return results
}

func worse(a, b string) string {
	if b == Error || b == Fail && a != Error {
		return b
	}
	return a
}

func (l *Live) sorted() []*closing {
	return slices.SortedFunc(maps.Values(l.closings), func(a, b *closing) int { return strings.Compare(a.id, b.id) })
}
