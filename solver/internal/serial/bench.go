// Package serial solves single units. Each measured size of a unit's pieces is taken at its value, give or take the accuracy of the
// gauge, and every other size as it is made.
package serial

import (
	"context"
	"slices"
	"sync"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
)

// Options adjust the solving.
type Options struct {
	Seed     uint64 // of all sampling
	MaxTerms int    // of the plans, as in the shop
}

// A Bench follows a model from one revision to the next, and solves units to its design. Its methods may be called from different
// goroutines, and take turns.
type Bench struct {
	options Options

	mu       sync.Mutex
	model    *model.Model
	compiler compile.Compiler
	shop     shop.Shop
	design   *design // nil until it is needed

	dimensions map[string]*model.Dimension // that have been read from this revision
}

// A design is what is known of a model's requirements whatever the pieces are.
type design struct {
	shims        map[string]bool // the dimensions that come in sizes, of which the drawing gives just one
	requirements []*requirement
	conditions   []*model.Condition
	err          error // why the conditions cannot be read
	catalogue    *catalogue
}

// A requirement is one with parts as made.
type requirement struct {
	id      string
	sizes   map[string]bool // the dimensions that it rests on, in any condition
	closing *chain.Closing  // its own, or nil
	chains  chains
	solved  map[analysis.Detail]*solution
}

// New returns the bench of a model.
func New(m *model.Model, options Options) *Bench {
	bench := &Bench{options: options, model: m, dimensions: map[string]*model.Dimension{}}
	bench.shop.MaxTerms = options.MaxTerms
	bench.compiler.Use(m, nil)
	bench.shop.Use(m, nil)
	return bench
}

// Update moves on to the model that some edits have led to.
func (bench *Bench) Update(m *model.Model, edits []model.Edit) {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	bench.model = m
	clear(bench.dimensions)
	if touched := bench.compiler.Use(m, edits); len(touched) > 0 {
		bench.shop.Use(m, touched)
		bench.design = nil
	}
}

// known returns the design, which it compiles the first time.
func (bench *Bench) known() *design {
	if bench.design != nil {
		return bench.design
	}
	bench.design = &design{catalogue: newCatalogue(), shims: map[string]bool{}}
	bench.design.conditions, bench.design.err = bench.model.Conditions()
	bench.compiler.StartUnit(nil)
	for _, id := range bench.model.IDs(string(entry.Requirements)) {
		r := &requirement{id: id, sizes: map[string]bool{}, solved: map[analysis.Detail]*solution{}}
		r.chains = bench.compile(id, &bench.shop)
		for _, path := range r.chains.reads {
			if dimension, found := path.In(entry.Dimensions); found {
				r.sizes[dimension] = true
			}
		}
		if c := r.chains.made.chain; c != nil && c.Closed != nil {
			r.closing = c.Closed.Own
		}
		if r.closing != nil && r.closing.Way == model.Shims {
			bench.design.shims[r.closing.Link] = true
		}
		bench.design.requirements = append(bench.design.requirements, r)
	}
	return bench.design
}

// restsOnAny reports whether a requirement depends on one of some dimensions.
func (r *requirement) restsOnAny(dimensions map[string]bool) bool {
	few, many := dimensions, r.sizes
	if len(few) > len(many) {
		few, many = many, few
	}
	for id := range few {
		if many[id] {
			return true
		}
	}
	return false
}

// compiled holds a chain, an error or neither.
type compiled struct {
	chain *chain.Chain
	err   error
}

func (c compiled) exists() bool { return c.chain != nil || c.err != nil }

// chains are the compiled chains of one requirement in one unit.
type chains struct {
	made, worn compiled
	conditions map[string]compiled // those that have a bearing on it
	reads      []entry.Path
}

func (bench *Bench) compile(id string, of *shop.Shop) (c chains) {
	if bench.design.err != nil {
		return chains{made: compiled{err: bench.design.err}}
	}
	if c.made.chain, c.reads, c.made.err = bench.compiler.Compile(id, of.View(result.Made)); c.made.err != nil {
		return c
	}
	wears := slices.ContainsFunc(c.reads, func(path entry.Path) bool {
		dimension, found := path.In(entry.Dimensions)
		return found && of.Worn[dimension] != nil && of.Worn[dimension] != of.Made[dimension]
	})
	if wears {
		c.worn.chain, _, c.worn.err = bench.compiler.Compile(id, of.View(result.Worn))
	}
	c.conditions = map[string]compiled{}
	for _, condition := range bench.design.conditions {
		in, reads, err := bench.compiler.CompileIn(id, of.In(condition, result.Made))
		if c.reads = append(c.reads, reads...); in != nil || err != nil {
			c.conditions[condition.ID] = compiled{in, err}
		}
	}
	return c
}

// A solution is a requirement that is solved for one unit.
type solution struct {
	made   *analysis.Analysis
	result *result.Requirement
}

// solve analyses the chains of a requirement. It fails only if ctx ends.
func (bench *Bench) solve(ctx context.Context, c chains, detail analysis.Detail) (*solution, error) {
	made, err := bench.analyse(ctx, c.made, detail)
	if err != nil {
		return nil, err
	}
	all := settled(made.Result)
	if c.worn.exists() {
		worn, err := bench.analyse(ctx, c.worn, detail)
		if err != nil {
			return nil, err
		}
		all.Worn = settled(worn.WornResult())
		all.LifeHours = all.Worn.LifeHours
	}
	for name, in := range c.conditions {
		there, err := bench.analyse(ctx, in, detail)
		if err != nil {
			return nil, err
		}
		if all.Conditions == nil {
			all.Conditions = map[string]*result.Requirement{}
		}
		all.Conditions[name] = settled(there.Result)
	}
	return &solution{made, all}, nil
}

func (bench *Bench) analyse(ctx context.Context, c compiled, detail analysis.Detail) (*analysis.Analysis, error) {
	if c.err != nil {
		return analysis.Failed(nil, c.err), nil //nolint:nilerr // The fault of a chain is its result.
	}
	a := analysis.Of(c.chain, analysis.Options{Seed: bench.options.Seed, Detail: detail, NoShape: detail == analysis.Verdicts})
	if !a.Result.Refining {
		return a, ctx.Err()
	}
	refined, err := a.Refined(ctx)
	if err == nil && refined.Result.Refining && refined.Prediction != nil && refined.Prediction.Settled {
		refined.Result.Refining = false
	}
	return refined, err
}

// settled returns a copy of a result without a rate that is only a first estimate. Nothing would refine that later.
func settled(r *result.Requirement) *result.Requirement {
	copied := *r
	if copied.Refining {
		copied.Refining, copied.Prediction = false, nil
	}
	return &copied
}

// solution returns a requirement in a unit. One that rests on none of its pieces is solved once for all units.
func (bench *Bench) solution(ctx context.Context, r *requirement, u *unit, detail analysis.Detail) (solved *solution, err error) {
	if r.restsOnAny(u.changed) {
		return bench.solve(ctx, bench.compile(r.id, u.shop), detail)
	}
	if r.solved[detail] == nil {
		r.solved[detail], err = bench.solve(ctx, r.chains, detail)
	}
	return r.solved[detail], err
}
