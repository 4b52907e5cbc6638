package app

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"tolchain/projections"
	"tolchain/services/internal/background"
	"tolchain/services/internal/team"
	"tolchain/services/internal/worker"
	"tolchain/solver"
)

// ResultsDocument returns results in the form that users get, with each entry under its section.
func ResultsDocument(r projections.Results) map[string]any {
	doc := map[string]any{"revision": r.Revision, "verdict": r.Verdict, "yield": r.Yield}
	sections := map[string]map[string]json.RawMessage{"requirements": {}}
	for path, data := range r.Entries {
		section, id, _ := strings.Cut(path, "/")
		if sections[section] == nil {
			sections[section] = map[string]json.RawMessage{}
		}
		sections[section][id] = data
	}
	for name, section := range sections {
		doc[name] = section
	}
	if r.Refining {
		doc["refining"] = true
	}
	if r.Error != "" {
		doc["error"] = r.Error
	}
	if r.ErrorCoded != nil {
		doc["error_coded"] = r.ErrorCoded
	}
	if len(r.Removed) > 0 {
		doc["removed"] = r.Removed
	}
	return doc
}

// Results returns the results document of a revision once that has settled or, unless exact, that of a later one.
func (a *App) Results(ctx context.Context, line string, revision int, exact bool) (json.RawMessage, error) {
	results, err := a.settled(ctx, line, revision, exact)
	if err != nil {
		return nil, err
	}
	return json.Marshal(ResultsDocument(results))
}

// BaselineResults returns the results document that a baseline keeps.
func (a *App) BaselineResults(project string, b *team.Baseline) (json.RawMessage, error) {
	change, err := a.History.Change(project, b.Recorded)
	if err != nil {
		return nil, err
	}
	return change.Results, nil
}

func (a *App) settled(ctx context.Context, line string, revision int, exact bool) (projections.Results, error) {
	for began, met := time.Now(), false; !met; {
		_, met = a.Await(ctx, line, checkEvery, func(s projections.Summary) bool {
			return s.Results.Revision >= revision && !s.Results.Refining || s.Revision > revision || a.InTrouble()
		})
		if !met && (time.Since(began) > solveTime || ctx.Err() != nil) {
			return projections.Results{}, refuse(Unavailable, "revision", "app.not_settled",
				"revision %d has not settled within %v; try again, and check that a solver is running", revision, solveTime)
		}
	}
	results, err := a.Projector.Store.Results(line, 0)
	if err == nil && (results.Refining || results.Revision < revision || exact && results.Revision > revision) {
		return a.solvePast(ctx, line, revision)
	}
	return results, err
}

func (a *App) solvePast(ctx context.Context, id string, revision int) (projections.Results, error) {
	m, err := a.Projector.Store.Model(id, revision)
	if err != nil {
		return projections.Results{}, err
	}
	results, err := OnDemand(ctx, a, func(ctx context.Context) (*solver.Results, error) {
		return solver.Solve(ctx, m, background.Solving())
	})
	if err != nil {
		return projections.Results{}, err
	}
	return worker.Encode(revision, m, results)
}
