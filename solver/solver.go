// Package solver is the mathematics of tolchain: a model goes in, and results come out.
//
// It uses no network, disk, clock or global state. The same model and seed give the same numbers on any number of
// cores. A fault in one requirement is part of the results, and the others are still solved.
package solver

import (
	"context"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/allocate"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/remedy"
)

// MaxSamples is the limit of Options.Samples.
const MaxSamples = 1_000_000_000_000

// Options adjust the solving. The zero value is the default.
type Options struct {
	Seed  uint64 // of all sampling
	Cores int    // to use at most; by default all
	// Samples, if above zero, makes Solve run plain Monte Carlo as well.
	Samples int
	// Progress, if not nil, is told how many of those samples are done.
	Progress func(done int)
	// Only, if not nil, lists the requirements to solve. The yield is then that of those alone.
	Only []string
	// MaxTerms, if above zero, bounds the links of all chains together, and so the memory that solving takes. Twenty operations
	// count as one link. Past it, every requirement has an error that says so. The plans' chains have a budget of the
	// same size.
	MaxTerms int
	// WithoutPieces makes Solve leave out the builds and the nonconforming pieces.
	WithoutPieces bool
}

func (o Options) forLive() live.Options {
	return live.Options{Seed: o.Seed, Cores: o.Cores, Only: o.Only, MaxTerms: o.MaxTerms}
}

// Solve returns the settled results of a model. It fails only if ctx ends or the options are out of range.
func Solve(ctx context.Context, m *model.Model, options Options) (*Results, error) {
	if options.Samples < 0 || options.Samples > MaxSamples {
		return nil, message.Errorf("solver.too_many_samples", "the number of samples must be from 0 to the limit of %d", MaxSamples)
	}
	l := live.New(m, options.forLive())
	if err := l.Refine(ctx, func() {}); err != nil {
		return nil, err
	}
	if options.Samples > 0 {
		if err := l.Sample(ctx, options.Samples, options.Progress); err != nil {
			return nil, err
		}
	}
	results := l.Results()
	if options.WithoutPieces || options.Only != nil || len(results.Measurements)+len(m.IDs(string(entry.Builds))) == 0 {
		return results, nil
	}
	if err := NewBench(m, options).AddTo(ctx, results); err != nil {
		return nil, err
	}
	return results, nil
}

// A Live keeps the results of a model up to date while it is edited, and solves again only what an edit affects.
//
// Update gives closed forms and first estimates at once, and Refine settles them. Its methods may be called from
// different goroutines, but only one Refine may run at a time.
type Live struct{ inner *live.Live }

// NewLive solves a model as far as Update does.
func NewLive(m *model.Model, options Options) *Live { return &Live{live.New(m, options.forLive())} }

// Update moves on to the model that some edits have led to, or back to the one that they led from. Refinements that this
// makes moot are cancelled.
func (l *Live) Update(m *model.Model, edits []model.Edit) { l.inner.Update(m, edits) }

// Refine settles every first estimate and then the yield, also those that an Update adds meanwhile. It calls
// progress, from any goroutine, when there is something new to Take. It fails only if ctx ends.
func (l *Live) Refine(ctx context.Context, progress func()) error {
	return l.inner.Refine(ctx, progress)
}

// Take returns what has changed since the last Take; the first time, that is everything.
func (l *Live) Take() *Changes { return l.inner.Take() }

// Results returns all the results as they stand. They must not be changed.
func (l *Live) Results() *Results { return l.inner.Results() }

// AllocateOptions say what an allocation may vary, and what it must hold besides every requirement as drawn.
type AllocateOptions = allocate.Options

// What an allocation can vary.
const (
	Dimensions = allocate.Dimensions
	Zones      = allocate.Zones
	Operations = allocate.Operations
	WearRates  = allocate.WearRates
)

// Allocate finds the tolerances of least cost that hold every requirement by its own method. What it offers has passed
// the full analysis. The error is for bad options, or a model that cannot be solved.
func Allocate(ctx context.Context, m *model.Model, options AllocateOptions) (*Allocation, error) {
	return allocate.Allocate(ctx, m, options)
}

// Centre finds, for each dimension of a requirement, the nominal that would centre the requirement between its limits,
// or bring it within its one limit. Each remedy is checked by solving the model with it.
func Centre(ctx context.Context, m *model.Model, id string, options Options) (*Centring, error) {
	return remedy.Centre(ctx, m, id, options.forLive())
}

// The aims of a choice of datums.
const (
	LeastCost   = remedy.LeastCost
	LeastStock  = remedy.LeastStock
	LeastPasses = remedy.LeastPasses
)

// ChooseDatums searches the datums that each cut of a process allows, for the acceptable plan of least cost, least stock or fewest passes.
func ChooseDatums(ctx context.Context, m *model.Model, id, least string) (*DatumChoice, error) {
	return remedy.ChooseDatums(ctx, m, id, least)
}
