package app

import (
	"cmp"
	"context"
	"slices"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/services/internal/report"
	"tolchain/services/internal/version"
)

// BuildRecord writes the printed record of a unit in the format of a kind, and returns it with the id of the build.
func (a *App) BuildRecord(ctx context.Context, w Workshop, idOrName string, kind report.Kind, language string) (data []byte, id string, err error) {
	b, err := w.build(idOrName)
	if err != nil {
		return nil, "", err
	}
	results, design, err := a.solveBuild(ctx, w, b, false)
	if err != nil {
		return nil, "", err
	}
	unit := &report.Unit{Build: b, Results: results, Pieces: w.Model, Approvals: map[string][]report.Signoff{}}
	if to := design.builtTo; to != nil {
		unit.Baseline = &report.UnitBaseline{Name: to.Name, Revision: to.Revision, Released: to.Released}
	}
	for _, p := range results.Pieces {
		if p.Concession == "" {
			continue
		}
		if unit.Approvals[p.Concession], err = a.approvalsOf(w, p.Concession); err != nil {
			return nil, "", err
		}
	}
	source := report.Source{Model: design.model, Unit: unit, Origin: w.Project, Revision: w.Revision, Version: version.String(), Time: time.Now(), Language: language}
	source.File = func(id string) ([]byte, error) { return a.pictureBytes(ctx, w.Scope, id) }
	data, err = OnDemand(ctx, a, func(context.Context) ([]byte, error) { return kind.Write(source) })
	return data, b.ID, err
}

// approvalsOf returns who stands for a concession as it now is: those who approved the proposal that last changed it, or else the
// author of that change. Nobody is known for one that came with the project's first file.
func (a *App) approvalsOf(w Workshop, concession string) (all []report.Signoff, err error) {
	path := string(entry.Concessions.Path(concession))
	changes, err := a.History.OfEntry(w.Line, path, w.Revision, w.Revision, 1)
	if err != nil || len(changes) == 0 || changes[0].Revision == 1 {
		return nil, err
	}
	last := changes[0]
	for _, p := range w.Team.Proposals {
		if p.Merge != nil && p.Merge.Revision == last.Revision {
			for _, approval := range p.Approvals {
				all = append(all, report.Signoff{Author: approval.Author, Time: approval.Time})
			}
		}
	}
	if all != nil {
		return all, nil
	}
	author := last.Author
	if at := slices.IndexFunc(last.Events, func(e events.Event) bool { return e.Path == path }); at >= 0 {
		author = cmp.Or(last.Events[at].Author, author)
	}
	return []report.Signoff{{Author: author, Time: last.Time}}, nil
}
