package app

import (
	"context"
	"slices"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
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

// approvalsOf returns who approved the proposal that last decided on a concession. Nobody is known for one that came with the
// project's first file. A rename rewrites its serials and its sizes, and decides nothing.
func (a *App) approvalsOf(w Workshop, concession string) (all []report.Signoff, err error) {
	const mostChanges = 100
	path := string(entry.Concessions.Path(concession))
	changes, err := a.History.OfEntry(w.Line, path, w.Revision, w.Revision, mostChanges)
	if err != nil {
		return nil, err
	}
	last := slices.IndexFunc(changes, func(c *events.Change) bool {
		return len(w.Team.RenamesIn(c.Revision-1, c.Revision)) == 0 || slices.ContainsFunc(c.Events, func(e events.Event) bool {
			return strings.HasSuffix(e.Type, "."+string(model.Added)) || e.Field == "decision" || e.Field == "reason"
		})
	})
	for _, p := range w.Team.Proposals {
		if last >= 0 && p.Merge != nil && p.Merge.Revision == changes[last].Revision {
			for _, approval := range p.Approvals {
				all = append(all, report.Signoff{Author: approval.Author, Time: approval.Time})
			}
		}
	}
	return all, nil
}
