package report

import (
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func TestTheBoundsOfAProvedPassAreGivenWithoutAWarning(t *testing.T) {
	m, err := model.Read([]byte(`tolchain: 1
frames:
  seat: {turn: [30, 40, 0], zone: {type: parallelism, feature: axis, length: 40, tolerance: 0.02}}
  tip: {parent: seat, move: [0, 0, 80], zone: {type: position, feature: point, tolerance: 0.025}}
requirements: {miss: {formula: offset(tip), limits: <= 0.055}}`))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text := textIn(t, "report", Source{Model: m, Results: results})
	if want := "The worst case is the best found. It is proved to lie within 0.0"; !strings.Contains(text, want) {
		t.Errorf("the report lacks %q", want)
	}
	if count := strings.Count(strings.ToLower(text), "the worst case is the best found"); count != 1 {
		t.Errorf("it says %d times that the worst case is the best found", count)
	}
}
