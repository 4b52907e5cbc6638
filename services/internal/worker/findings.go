package worker

import (
	"cmp"
	"maps"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// The rules that an entry can break, beside a requirement's own method. web/src/features/overview/cause.ts has the same.
const (
	ruleUnsolved = "unsolved"
	ruleDrawing  = "drawing"
	ruleStep     = "step"
	rulePosition = "position"
)

// Rules lists the values of a cause's Rule.
func Rules() []string {
	return []string{model.WorstCase, model.Statistical, ruleDrawing, ruleStep, rulePosition, ruleUnsolved}
}

// findings keeps which entries of a project are judged, and why those that fail do so. It follows the changes of the
// results, so neither an edit nor the list of projects has to read them all.
type findings struct {
	limited map[string]bool // the requirements that have a verdict, by path
	judged  map[string]bool // the other entries that have one
	causes  map[string]projections.Cause
}

func findingsOf(results *solver.Results) *findings {
	f := &findings{limited: map[string]bool{}, judged: map[string]bool{}, causes: map[string]projections.Cause{}}
	f.update(&solver.Changes{Results: *results})
	return f
}

func (f *findings) update(changes *solver.Changes) {
	for _, path := range changes.Removed {
		f.forget(path)
	}
	for path, e := range changes.Entries() {
		f.forget(path)
		verdict, _ := e.Standing()
		if verdict == "" || verdict == solver.None {
			continue
		}
		if isRequirement(path) {
			f.limited[path] = true
		} else {
			f.judged[path] = true
		}
		if verdict != solver.Pass {
			cause := causeOf(e, verdict)
			cause.Path = path
			f.causes[path] = cause
		}
	}
}

func (f *findings) forget(path string) {
	delete(f.limited, path)
	delete(f.judged, path)
	delete(f.causes, path)
}

// explain adds to a standing what lies behind its verdict.
func (f *findings) explain(s *projections.Standing, m *model.Model) {
	s.Unlimited = len(f.limited) == 0
	s.Unjudged = s.Unlimited && len(f.judged) == 0
	s.Failing = len(f.causes)
	if s.Failing > 0 {
		first := slices.MinFunc(slices.Collect(maps.Values(f.causes)), func(a, b projections.Cause) int {
			return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Path, b.Path))
		})
		first.Name = m.EntryName(first.Path)
		s.Cause = &first
	}
}

func isRequirement(path string) bool { return entry.Path(path).Section() == entry.Requirements }

// rank puts an error first, as it decides the verdict, and then a requirement, as that is what the customer gets.
func rank(c projections.Cause) int {
	switch {
	case c.Rule == ruleUnsolved:
		return 0
	case isRequirement(c.Path):
		return 1
	}
	return 2
}

// causeOf says why an entry has a verdict that is a fail or an error.
func causeOf(e solver.Entry, verdict string) (cause projections.Cause) {
	switch e := e.(type) {
	case *solver.Requirement:
		for _, view := range figures.Views(e, nil) {
			if view.Verdict == verdict {
				cause = projections.Cause{Rule: cmp.Or(view.Method, e.Method), View: view.Key, Condition: view.Condition}
				break
			}
		}
	case *solver.Process:
		cause.Rule = ruleStep
		if missed := missedDimensions(e); len(missed) > 0 {
			cause.Rule, cause.Dimension = ruleDrawing, slices.Min(missed)
		}
	case *solver.Frame:
		cause.Rule = rulePosition
	}
	if verdict == solver.Error {
		cause.Rule = ruleUnsolved
	}
	return cause
}

func missedDimensions(plan *solver.Process) (ids []string) {
	for id, d := range plan.Dimensions {
		if d.Verdict == solver.Fail {
			ids = append(ids, id)
		}
	}
	for _, d := range plan.Diameters {
		if d.Verdict == solver.Fail {
			ids = append(ids, d.Dimension)
		}
	}
	return ids
}
