package app

import (
	"context"
	"strings"
	"sync"

	"tolchain/internal/entry"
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

// renamed passes over a rename that does not fit the model, which is one of an entry that came later. A rename needs a free id, so an
// entry that has that id in the model has been removed since. It makes way, or it would be taken for the renamed one.
func renamed(m *model.Model, renames []model.Edit) *model.Model {
	for _, rename := range renames {
		id := strings.Trim(string(rename.New), `"`)
		if removed := entry.Path(rename.Path).Section().Path(id); m.Has(string(removed)) {
			m = withID(m, string(removed), freeID(m, removed))
		}
		m = withID(m, rename.Path, id)
	}
	return m
}

// withID returns a model with one entry renamed, or the same model if that cannot be done.
func withID(m *model.Model, path, id string) *model.Model {
	if edits, err := m.Rename(path, id); err == nil {
		if after, err := m.Apply(edits); err == nil {
			return after
		}
	}
	return m
}

// freeID returns an id such as ring_removed for the entry at a path.
func freeID(m *model.Model, path entry.Path) string {
	id := path.ID() + "_removed"
	for m.Has(string(path.Section().Path(id))) {
		id += "_"
	}
	return id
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

// solveBuild returns the results of a build by the design that it was built to. A model file or a copy may bring the number of a
// baseline of another project; the workshop's own design then judges the build, with a warning.
func (a *App) solveBuild(ctx context.Context, w Workshop, b *model.Build, quick bool) (*solver.Build, unitDesign, error) {
	d, err := a.designBuiltTo(w, b)
	if err != nil {
		return nil, d, err
	}
	unit, err := a.onDesign(ctx, w, d, func(ctx context.Context, bench *solver.Bench) (*solver.Build, error) {
		return bench.SolveBuild(ctx, w.Model, b, quick)
	})
	if err == nil && b.Baseline > 0 && d.builtTo == nil {
		warning := foreignBaseline(w, b.Baseline)
		unit.Warnings, unit.WarningsCoded = append(unit.Warnings, warning.Text), append(unit.WarningsCoded, warning)
	}
	return unit, d, err
}

// designBuiltTo returns the design of a build's baseline, or the workshop's own if the project has no such baseline. A build that named
// the number before that baseline was made meant a baseline of another project.
func (a *App) designBuiltTo(w Workshop, b *model.Build) (unitDesign, error) {
	if b.Baseline < 1 || b.Baseline > len(w.Team.Baselines) {
		return a.designOf(w, nil)
	}
	d, err := a.designOf(w, w.Team.Baselines[b.Baseline-1])
	if err == nil && namesBaseline(d.model, b.ID, b.Baseline) {
		return a.designOf(w, nil)
	}
	return d, err
}

func namesBaseline(m *model.Model, build string, baseline int) bool {
	b := m.Build(build)
	return baseline != 0 && b != nil && b.Baseline == baseline
}

// foreignBaseline returns the warning of a unit whose baseline is none of this project.
func foreignBaseline(w Workshop, number int) message.Message {
	switch {
	case w.Team.Origin != nil:
		return message.New("bench.baseline_of_source", "the unit was built to baseline %d of %s, from which this project was copied, so it is judged by the present design", number, w.Team.Origin.Project)
	case number <= len(w.Team.Baselines):
		return message.New("bench.baseline_later", "the unit was on record before baseline %d of this project was made, so it is judged by the present design", number)
	}
	return message.New("bench.baseline_unknown", "this project has no baseline %d, so the unit is judged by the present design", number)
}

// builtInSource returns a test of whether a unit came with the project's first model, as a copy or a file brings it, and still names
// the baseline that it did there. A project numbers its own baselines anew, so one of those with the same number is another design.
func (a *App) builtInSource(w Workshop) (func(build string, baseline int) bool, error) {
	first, err := a.designOf(w, &team.Baseline{Revision: 1})
	return func(build string, baseline int) bool { return namesBaseline(first.model, build, baseline) }, err
}
