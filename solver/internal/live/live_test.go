package live_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/solvertest"
)

func pathsOf(r *result.Results) (paths []string) {
	for path := range r.Entries() {
		paths = append(paths, path)
	}
	slices.Sort(paths)
	return paths
}

func TestAnEditSolvesOnlyWhatItAffects(t *testing.T) {
	for name, c := range map[string]struct {
		patch           string
		solved, removed []string
	}{
		"a note":    {`{"dimensions": {"post": {"note": "tall"}}}`, nil, nil},
		"a machine": {`{"processes": {"route": {"cuts": {"step": {"machine": "Lathe", "gauge": "Caliper"}}}}}`, nil, nil},
		"a nominal": {`{"dimensions": {"post": "81 ±0.2"}}`, []string{"frames/top", "requirements/height"}, nil},
		"a width":   {`{"dimensions": {"post": "80 ±0.1"}}`, []string{"requirements/height"}, nil},
		"a drawing": {
			`{"drawings": {"d": {"file": "` + strings.Repeat("a", 64) + `", "marks": {"m": {"of": "dimensions/post", "at": [0, 0]}}}}}`, nil, nil,
		},
		"a cut": {
			`{"processes": {"route": {"cuts": {"step": {"tolerance": 0.05}}}}}`, []string{"processes/route", "requirements/play", "requirements/seat"}, nil,
		},
		"a batch":   {`{"measurements": {"lot": null}}`, []string{"requirements/play"}, []string{"measurements/slot"}},
		"a removal": {`{"requirements": {"height": null}, "frames": {"top": null}}`, nil, []string{"frames/top", "requirements/height"}},
	} {
		t.Run(name, func(t *testing.T) {
			m := solvertest.Read(t, solvertest.Shaft)
			l := live.New(m, live.Options{})
			l.Take()
			m, edits := solvertest.Patch(t, m, c.patch)
			l.Update(m, edits)
			changes := l.Take()
			solvertest.Same(t, c.solved, pathsOf(&changes.Results))
			solvertest.Same(t, c.removed, changes.Removed)
			solvertest.Same(t, live.New(m, live.Options{}).Results(), l.Results())
		})
	}
}

// A field of the results that nothing solves would stay empty with no error.
func TestEverySectionOfTheResultsIsSolved(t *testing.T) {
	m, _ := solvertest.Patch(t, solvertest.Read(t, solvertest.Shaft), `{"service": {"stripdowns": {"s": {"link": "rubbing", "hours": 500, "values": [30.3, 30.35], "made_to": "30.3 ±0.05"}}}}`)
	results := reflect.ValueOf(live.New(m, live.Options{}).Results()).Elem()
	for field, value := range results.Fields() {
		if value.Kind() == reflect.Map && value.Len() == 0 && field.Name != "Builds" && field.Name != "Nonconforming" { // A bench solves those.
			t.Errorf("%s is empty; give it a line in sectionSolvers, and an entry in the model of this test", field.Name)
		}
	}
}

func TestAFailingPlanFailsTheWhole(t *testing.T) {
	m, _ := solvertest.Patch(t, solvertest.Read(t, solvertest.Shaft), `{"processes": {"route": {"cuts": {"end": {"tolerance": 0.3}}}}}`)
	results := live.New(m, live.Options{}).Results()
	verdict, _ := results.Requirements["play"].Standing()
	solvertest.Same(t, []string{result.Pass, result.Fail}, []string{verdict, results.Verdict})
}

func TestRefineSettlesTheYield(t *testing.T) {
	l := live.New(solvertest.Read(t, solvertest.Shaft), live.Options{Cores: 1})
	solvertest.Same(t, true, l.Results().Refining)
	calls := 0
	if err := l.Refine(t.Context(), func() { calls++ }); err != nil {
		t.Fatal(err)
	}
	yield := l.Results().Yield
	solvertest.Same(t, []bool{false, true, true, true}, []bool{l.Results().Refining, calls > 0, yield.Made != nil, yield.Worn != nil})
}

func TestASolutionShowsItsAnalyses(t *testing.T) {
	s, err := live.Settle(t.Context(), solvertest.Read(t, solvertest.Shaft), live.Options{})
	if err != nil {
		t.Fatal(err)
	}
	seat := s.Requirement("seat")
	solvertest.Same(t, []bool{true, false, true}, []bool{seat.Has(result.Made), seat.Has(result.Worn), seat.In(result.Worn) == seat.In(result.Made)})
	solvertest.Same(t, &result.Range{Min: 29.98, Max: 30.02}, &result.Range{Min: seat.Result().Made.WorstCase.Min, Max: seat.Result().Made.WorstCase.Max})
	solvertest.Same(t, []any{"height", 2, result.Pass}, []any{s.Requirements()[0].ID, len(s.Readers("dimensions/collar")), s.Processes()["route"].Verdict})
}

// Four sizes in a row, with a requirement to each surface, come to 1 + 2 + 3 + 4 terms.
const row = `
dimensions:
  a: {size: 1 ±0.1, from: p.A, to: p.B}
  b: {size: 1 ±0.1, from: p.B, to: p.C}
  c: {size: 1 ±0.1, from: p.C, to: p.D}
  d: {size: 1 ±0.1, from: p.D, to: p.E}
requirements:
  B: {from: p.A, to: p.B}
  C: {from: p.A, to: p.C}
  D: {from: p.A, to: p.D}
  E: {from: p.A, to: p.E}
`

func TestAModelPastItsBudgetIsNotSolvedUntilItIsMadeSmaller(t *testing.T) {
	options := live.Options{MaxTerms: 10}
	m := solvertest.Read(t, row)
	l := live.New(m, options)
	for _, step := range []struct {
		patch string
		over  bool
	}{
		{`{"dimensions": {"a": "2 ±0.1"}}`, false},
		{`{"requirements": {"one": "a"}}`, true},
		{`{"dimensions": {"d": "2 ±0.1"}}`, true},
		{`{"requirements": {"B": null}}`, false},
		{`{"requirements": {"C": {"to": "p.E"}, "E": {"to": "p.C"}}}`, false},
		{`{"requirements": {"E": {"to": "p.D"}}}`, true},
		{`{"dimensions": {"d": {"from": "p.A"}}}`, false},
	} {
		var edits []model.Edit
		m, edits = solvertest.Patch(t, m, step.patch)
		l.Update(m, edits)
		solvertest.Same(t, live.New(m, options).Results(), l.Results())
		for id, r := range l.Results().Requirements {
			if over := strings.Contains(r.Error, "limit of 10 terms"); over != step.over {
				t.Errorf("after %s, %s has the error %q", step.patch, id, r.Error)
			}
		}
	}
}

func TestAPlanPastTheBudgetIsNotSolved(t *testing.T) {
	m := solvertest.Read(t, solvertest.Shaft)
	for budget, over := range map[int]bool{1: true, 100: false} {
		if plan := live.New(m, live.Options{MaxTerms: budget}).Results().Processes["route"]; strings.Contains(plan.Error, "terms in all") != over {
			t.Errorf("with a budget of %d, the plan has the error %q", budget, plan.Error)
		}
	}
}
