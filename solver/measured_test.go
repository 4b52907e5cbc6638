package solver_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tolchain/solver"
)

func keys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func measured(t *testing.T, batches string) *solver.Results {
	t.Helper()
	return solveWith(t, "dimensions: {d: 10 ±3}"+statistical("d", "10 ±3")+"measurements:\n"+batches, solver.Options{})
}

func TestBatchesArePooledAndFeedTheMadeView(t *testing.T) {
	// The second batch is 10, 11, 12.
	results := measured(t, "  a: {of: d, values: [8, 9, 10]}\n  b: {of: d, count: 3, mean: 11, deviation: 1}\n  c: {of: d, values: [99], retired: true}")
	m, made := results.Measurements["d"], results.Requirements["r"].Made
	near(t, "deviation", m.Deviation, math.Sqrt2, 1e-9)
	near(t, "Pp", *m.Pp, 1/math.Sqrt2, 1e-7)
	near(t, "Ppk of the first batch", *m.Batches[0].Ppk, 2.0/3, 1e-7)
	near(t, "drift", *m.Drift, 2, 0)
	near(t, "rejects as made", made.Prediction.RejectPPM, 2e6*phi(-3/math.Sqrt2), 1e-4)
	same(t, []any{6, false, "fail", 6}, []any{m.Count, m.Drifts, results.Verdict, made.Links["d"].Measured})
}

func TestMeasurementsThatDeserveAWarning(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	drawn := func(n int, format string, value func() float64) string {
		values := make([]string, n)
		for i := range values {
			values[i] = fmt.Sprintf(format, 10+value())
		}
		return "  a: {of: d, values: [" + strings.Join(values, ", ") + "]}"
	}
	half := func() float64 { return random.NormFloat64() / 2 }
	for batches, want := range map[string]string{
		drawn(100, "%.3f", half):  "",
		drawn(3000, "%.1f", half): "", // a coarse gauge is no fault of the parts
		drawn(10, "%.3f", half):   "only 10 parts are measured, so the true deviation may be 0.69 to 1.83 times",
		drawn(100, "%.3f", func() float64 { return random.ExpFloat64() / 2 }):                                    "plainly not normal",
		drawn(60, "%.3f", func() float64 { return half()/4 + float64(random.IntN(2)) }):                          "plainly not normal",
		"  a: {of: d, values: [10, 10, 10]}":                                                                     "do not differ",
		"  a: {of: d, count: 50, mean: 10, deviation: 0.5}\n  b: {of: d, count: 50, mean: 10.4, deviation: 0.5}": "drifts",
		"  a: {of: d, count: 50, mean: 70, deviation: 0.5}":                                                      "far from the limits",
	} {
		if got := strings.Join(measured(t, batches).Measurements["d"].Warnings, "; "); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%.60s: got %q, want %q", batches, got, want)
		}
	}
}

func TestBatchesOfAnEarlierDatumAreNotTakenForTheNewSize(t *testing.T) {
	batch := "measurements: {lot: {of: route.S5, count: 40, mean: 50.01, deviation: 0.01}}\nprocesses:"
	made := solveWith(t, example(t, "gearbox", "processes:", batch), solver.Options{}).Requirements["end_play"].Made
	near(t, "mean", made.RSS.Mean, 0.41, 1e-9)
	made = solveWith(t, example(t, "gearbox", "processes:", batch, "datum: B, tol", "datum: A, tol"), solver.Options{}).Requirements["end_play"].Made
	if !strings.Contains(made.Error, "retire it") {
		t.Errorf("got %+v", made)
	}
}

func TestAMeasuredDimensionIsJudgedByItsDrawing(t *testing.T) {
	batches := "measurements:\n  cut: {of: route.S5, count: 40, mean: 50, deviation: 0.01}\n  part: {of: collar, count: 40, mean: 50, deviation: 0.01}\nprocesses:"
	results := solveWith(t, example(t, "gearbox", "processes:", batches), solver.Options{})
	near(t, "Pp", *results.Measurements["collar"].Pp, 0.1/0.06, 1e-6)
	if got := strings.Join(results.Requirements["end_play"].Made.Warnings, "; "); !strings.Contains(got, "the batches of route.S5 do not count") {
		t.Errorf("got the warnings %q", got)
	}
}
