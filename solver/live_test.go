package solver_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"tolchain/model"
	"tolchain/solver"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func same(t fataler, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

const assembly = `
dimensions:
  a: {size: 10 ±0.1, from: p.A, to: p.B}
  b: {size: 20 ±0.1, from: p.B, to: p.C}
  c: {size: 31 ±0.1, from: q.A, to: q.B}
  d: 5 ±0.2
joints:
  seat: {from: p.A, to: q.A}
requirements:
  gap: {from: p.C, to: q.B, limits: 1 ±0.1}
  twice: {formula: 2*gap + d, limits: 7 ±0.2}
  alone: {formula: d, limits: 5 ±0.1}
`

func patched(t fataler, m *model.Model, patch string) (*model.Model, []model.Edit, error) {
	t.Helper()
	edits, err := m.Patch([]byte(patch))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return m.Merge(edits)
}

func TestAnEditSolvesOnlyWhatItAffects(t *testing.T) {
	m := read(t, assembly)
	live := solver.NewLive(m, solver.Options{})
	live.Take()
	for _, step := range []struct {
		patch string
		want  []string
	}{
		{`{"dimensions": {"a": "10 ±0.2"}}`, []string{"gap", "twice"}},
		{`{"dimensions": {"d": "5 ±0.3"}}`, []string{"alone", "twice"}},
		{`{"dimensions": {"d": {"note": "bought"}}}`, nil},
		{`{"dimensions": {"e": {"size": "1 ±0.1", "from": "p.C", "to": "p.D"}}}`, nil},
		{`{"requirements": {"gap": {"limits": "1 ±0.3"}}}`, []string{"gap"}},
		{`{"correlations": {"k": {"between": ["a", "b"], "r": 0.5}}}`, []string{"gap", "twice"}},
	} {
		next, edits, err := patched(t, m, step.patch)
		if err != nil {
			t.Fatal(err)
		}
		m = next
		live.Update(m, edits)
		same(t, step.want, slices.Sorted(maps.Keys(live.Take().Requirements)))
	}
}

func TestSolvingAfterEachEditEqualsSolvingAfresh(t *testing.T) {
	patches := []string{
		`{"dimensions": {"a": "10 ±0.%d"}}`, `{"dimensions": {"d": "5 +0.%d/0"}}`, `{"dimensions": {"b": "(2%d)"}}`, `{"dimensions": {"b": "20 ±0.%d"}}`,
		`{"dimensions": {"e": {"size": "3%d ±0.1", "from": "p.A", "to": "p.C"}}}`, `{"dimensions": {"e": null}, "name": "%d"}`,
		`{"dimensions": {"c": {"direction": "y", "note": "%d"}}}`, `{"dimensions": {"c": {"direction": null, "note": "%d"}}}`,
		`{"dimensions": {"d": {"distribution": "uniform", "note": "%d"}}}`, `{"joints": {"seat": {"from": "p.A", "to": "q.A", "note": "%d"}}}`,
		`{"joints": {"seat": null}, "name": "%d"}`, `{"correlations": {"k": {"between": ["a", "c"], "r": 0.%d}}}`,
		`{"correlations": null, "name": "%d"}`, `{"defaults": {"sigma_level": 2.%d}}`, `{"requirements": {"more": "alone * %d"}}`,
		`{"requirements": {"more": null}, "name": "%d"}`, `{"requirements": {"alone": "d + 0.0%d"}}`,
	}
	renames := [][2]string{{"dimensions/a", "z"}, {"dimensions/z", "a"}, {"requirements/gap", "play"}, {"requirements/play", "gap"}, {"parts/q", "r"}}
	randomEdits{model: assembly, patches: patches, renames: renames, steps: 8}.checkAgainstFresh(t)
}

func formulas(depth int) *rapid.Generator[string] {
	leaf := rapid.SampledFrom([]string{"a", "b", "c", "sin(t)", "cos(3*t)", "0.5", "2"})
	if depth == 0 {
		return leaf
	}
	return rapid.Custom(func(t *rapid.T) string {
		form := rapid.SampledFrom([]string{
			"(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / (3 + abs(%s)))", "hypot(%s, %s)", "min(%s, %s)", "max(%s, %s)",
			"(%s - (%s)^2)", "sin(atan2(%s, 9 + abs(%s)))", "(%s * cos(atan(%s)))", "(%s + ln(1 + abs(%s)))",
		}).Draw(t, "form")
		return fmt.Sprintf(form, formulas(depth-1).Draw(t, "left"), formulas(depth-1).Draw(t, "right"))
	})
}

func TestEverySampleWithinTheLimitsIsWithinTheWorstCase(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		formula := formulas(rapid.IntRange(1, 3).Draw(rt, "depth")).Draw(rt, "formula")
		m := read(rt, `
defaults: {distribution: beta}
dimensions:
  a: {size: -1..1.5, alpha: 0.3, beta: 0.3}
  b: {size: 0.2..2, distribution: uniform}
  c: {size: -2..0.5, distribution: triangular, shift: 1}
  t: {size: 10° ±70°, distribution: screened, sigma_level: 1}
requirements: {r: '`+formula+`'}`)
		results, err := solver.Solve(t.Context(), m, solver.Options{Samples: 20_000})
		r := results.Requirements["r"]
		if _, unwritable := json.Marshal(results); err != nil || unwritable != nil || r.Verdict == solver.Error {
			rt.Fatalf("%v, %v, %s", err, unwritable, r.Error)
		}
		if r.MonteCarlo.Min < r.WorstCase.Min-1e-7 || r.MonteCarlo.Max > r.WorstCase.Max+1e-7 {
			rt.Fatalf("samples span %g..%g, and the worst case is %+v", r.MonteCarlo.Min, r.MonteCarlo.Max, r.WorstCase)
		}
		exact, _ := json.Marshal(map[string]any{"dimensions": func() map[string]string {
			at := map[string]string{}
			for id, size := range r.WorstCase.MaxAt {
				at[id] = strconv.FormatFloat(size, 'f', -1, 64)
				if id == "t" {
					at[id] += "°"
				}
			}
			return at
		}()})
		there, _, err := patched(rt, m, string(exact))
		if err != nil {
			rt.Fatalf("%v", err)
		}
		if value := *solver.NewLive(there, solver.Options{}).Results().Requirements["r"].Nominal; value-r.WorstCase.Max > 1e-8 || r.WorstCase.Max-value > 1e-8 {
			rt.Fatalf("the greatest value is %g, but its sizes give %g", r.WorstCase.Max, value)
		}
	})
}
