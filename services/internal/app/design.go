package app

import (
	"context"
	"strings"
	"sync"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// BuiltTo is the baseline whose design judges a unit.
type BuiltTo struct {
	Number   int    `json:"number"`
	Name     string `json:"name"`
	Revision int    `json:"revision"`
	Released bool   `json:"released"`
}

// A Workshop is the main line of a project at one revision, whose model holds the pieces and the builds.
type Workshop struct {
	*Scope
	Revision int
	Model    *model.Model
}

// A unitDesign is the model that judges a unit: that of a baseline or, if builtTo is nil, the workshop's own.
type unitDesign struct {
	builtTo *BuiltTo
	model   *model.Model
}

// maxDesigns is how many models of baselines a gateway keeps. Each would take seconds to read again where there are many pieces.
const maxDesigns = 8

// A designKey names the model of a baseline, after some number of the renames that have been made since.
type designKey struct {
	line              string
	revision, renames int
}

// designOf returns the design of a baseline, or the workshop's own if it is nil. The pieces name their sizes by the present ids, so the
// baseline's entries are given those.
func (a *App) designOf(w Workshop, b *team.Baseline) (unitDesign, error) {
	if b == nil {
		return unitDesign{model: w.Model}, nil
	}
	renames := w.Team.RenamesIn(b.Revision, w.Revision)
	key := designKey{w.Line, b.Revision, len(renames)}
	read := sync.OnceValues(func() (*model.Model, error) {
		m, err := a.Projector.Store.Model(key.line, key.revision)
		if err != nil {
			return nil, err
		}
		return renamed(m, renames), nil
	})
	m, err := a.designs.Use(key, read, maxDesigns)()
	if err != nil {
		a.designs.Forget(key)
	}
	return unitDesign{&BuiltTo{b.Number, b.Name, b.Revision, b.Released != nil}, m}, err
}

// renamed passes over a rename that does not fit the model, which is one of an entry that came later.
func renamed(m *model.Model, renames []model.Edit) *model.Model {
	for _, rename := range renames {
		if edits, err := m.Rename(rename.Path, strings.Trim(string(rename.New), `"`)); err == nil {
			if after, err := m.Apply(edits); err == nil {
				m = after
			}
		}
	}
	return m
}

// chosenDesign returns the design of the baseline with a number, the workshop's own for 0, and for nil the design of the newest release.
func (a *App) chosenDesign(w Workshop, number *int) (unitDesign, error) {
	switch {
	case number == nil:
		return a.designOf(w, w.Team.Released())
	case *number == 0:
		return a.designOf(w, nil)
	}
	b, err := w.Baseline(*number)
	if err != nil {
		return unitDesign{}, refuseFor(Invalid, "baseline", err)
	}
	return a.designOf(w, b)
}

// onDesign does some short work on the bench of a design.
func (a *App) onDesign(ctx context.Context, w Workshop, d unitDesign, work func(context.Context, *solver.Bench) (*solver.Build, error)) (*solver.Build, error) {
	revision := 0
	if d.builtTo != nil {
		revision = d.builtTo.Revision
	}
	return onBench(ctx, a, w.Line, revision, d.model, work)
}

// solveBuild returns the results of a build by the design that it was built to. A model file may bring the number of a baseline
// that the project lacks; the workshop's own design then judges it, with a warning.
func (a *App) solveBuild(ctx context.Context, w Workshop, b *model.Build, quick bool) (*solver.Build, unitDesign, error) {
	copied := false
	if b.Baseline > 0 { // Finding out reads the first model of a copy.
		builtInSource, err := a.builtInSource(w)
		if err != nil {
			return nil, unitDesign{}, err
		}
		copied = builtInSource(b.ID, b.Baseline)
	}
	var baseline *team.Baseline
	if !copied && b.Baseline > 0 && b.Baseline <= len(w.Team.Baselines) {
		baseline = w.Team.Baselines[b.Baseline-1]
	}
	d, err := a.designOf(w, baseline)
	if err != nil {
		return nil, d, err
	}
	unit, err := a.onDesign(ctx, w, d, func(ctx context.Context, bench *solver.Bench) (*solver.Build, error) {
		return bench.SolveBuild(ctx, w.Model, b, quick)
	})
	if err == nil && b.Baseline > 0 && baseline == nil {
		warning := message.New("bench.baseline_unknown", "this project has no baseline %d, so the unit is judged by the present design", b.Baseline)
		if copied {
			warning = message.New("bench.baseline_of_source", "the unit was built to baseline %d of %s, from which this project was copied, so it is judged by the present design", b.Baseline, w.Team.Origin.Project)
		}
		unit.Warnings, unit.WarningsCoded = append(unit.Warnings, warning.Text), append(unit.WarningsCoded, warning)
	}
	return unit, d, err
}
