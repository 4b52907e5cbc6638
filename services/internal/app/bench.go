package app

import (
	"context"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/solver"
)

// maxBenches is how many a gateway keeps, since each holds the measurements of its model.
const maxBenches = 16

// A benchKey is a line and, for the design of a baseline, its revision. That is 0 for the bench that follows the line.
type benchKey struct {
	line     string
	revision int
}

// A keptBench serves one request at a time.
type keptBench struct {
	turn  chan struct{}
	model *model.Model
	bench *solver.Bench
}

// onBench does some short work on the bench of a line's model, which is kept from one request to the next. Long work, which would hold
// up the scans, makes a bench of its own. A baseline's revision keeps its bench apart from that of the line, and is otherwise 0.
func onBench[T any](ctx context.Context, a *App, line string, baselineRevision int, m *model.Model, work func(context.Context, *solver.Bench) (T, error)) (T, error) {
	kept := a.benches.Use(benchKey{line, baselineRevision}, &keptBench{turn: make(chan struct{}, 1)}, maxBenches)
	return OnDemand(ctx, a, func(ctx context.Context) (result T, err error) {
		select {
		case kept.turn <- struct{}{}:
			defer func() { <-kept.turn }()
		case <-ctx.Done():
			return result, ctx.Err()
		}
		bench := kept.bench
		kept.bench = nil // One that a panic has left half updated is not used again.
		if bench == nil {
			bench = solver.NewBench(m, background.Solving())
		} else if kept.model != m {
			bench.Update(m, editsBetween(kept.model, m))
		}
		result, err = work(ctx, bench)
		kept.model, kept.bench = m, bench
		return result, err
	})
}

// editsBetween returns edits that touch all that differs in two models. Diff passes over a made_with that is gone, so that one is
// found from the other side. Both skip what the models share, which for two revisions of a line is nearly all.
func editsBetween(from, to *model.Model) []model.Edit {
	cleared := slices.DeleteFunc(model.Diff(to, from), func(e model.Edit) bool { return e.Field != "made_with" })
	return append(model.Diff(from, to), cleared...)
}
