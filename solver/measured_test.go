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

func TestMeasuredPartsWidenTheWorstCase(t *testing.T) {
	for name, c := range map[string]struct {
		size, batch     string
		least, greatest float64
	}{
		"values within the limits":  {"size: 20 ±0.02", "values: [19.99, 20.01, 20.015]", 19.98, 20.02},
		"a value beyond them":       {"size: 20 ±0.02", "values: [19.99, 20.01, 20.07]", 19.98, 20.07},
		"values that do not differ": {"size: 20 ±0.02", "values: [20.1, 20.1]", 19.98, 20.1},
		"a mean and a deviation":    {"size: 20 ±0.02", "count: 200, mean: 20.1, deviation: 0.005", 19.98, 20.115},
		"another sigma level":       {"size: 20 ±0.02, sigma_level: 4", "count: 200, mean: 20, deviation: 0.01", 19.96, 20.04},
		"a uniform size":            {"size: 20 ±0.02, distribution: uniform", "count: 200, mean: 20, deviation: 0.02", 20 - 0.02*math.Sqrt(3), 20 + 0.02*math.Sqrt(3)},
		"a screened size":           {"size: 20 ±0.02, distribution: screened", "count: 200, mean: 20.002, deviation: 0.009", 19.98, 20.02},
		"a screen that fails":       {"size: 20 ±0.02, distribution: screened", "count: 200, mean: 20.03, deviation: 0.01", 19.98, 20.06},
		"a flatness":                {"size: 0..0.05", "count: 200, mean: 0.02, deviation: 0.015", 0, 0.065},
	} {
		w := solve(t, "dimensions: {a: {"+c.size+"}}\nmeasurements: {lot: {of: a, "+c.batch+"}}\nrequirements: {r: a}").Made.WorstCase
		near(t, name+": least", w.Min, c.least, 1e-9)
		near(t, name+": greatest", w.Max, c.greatest, 1e-9)
	}
}

func TestEqualValuesBeyondTheLimitsAreRejects(t *testing.T) {
	made := solve(t, "dimensions: {a: 10 ±0.02}\nmeasurements: {m: {of: a, values: [10.1, 10.1]}}"+statistical("a", "10 ±0.05")).Made
	near(t, "rejects", made.Prediction.RejectPPM, 1e6, 1)
}

func TestAMeasuredSizeKeepsItsShape(t *testing.T) {
	rayleigh := fmt.Sprintf("mean: %g, deviation: %g", 0.016*math.Sqrt(math.Pi/2), 0.016*math.Sqrt(2-math.Pi/2))
	for distribution, c := range map[string]struct {
		batch string
		want  float64
	}{
		"rayleigh":   {rayleigh, math.Exp(-square(0.045/0.016) / 2)},
		"uniform":    {"mean: 0.03, deviation: 0.01", 0.5 - 0.015/(0.02*math.Sqrt(3))},
		"triangular": {"mean: 0.03, deviation: 0.01", square(1-0.015/(0.01*math.Sqrt(6))) / 2},
	} {
		made := solve(t, "dimensions: {e: {size: 0..0.05, distribution: "+distribution+"}}\nmeasurements: {lot: {of: e, count: 500, "+c.batch+"}}"+statistical("e", "<= 0.045")).Made
		near(t, distribution, made.Prediction.RejectPPM, 1e6*c.want, 1e3*c.want)
	}
}

func TestZeroIsNoLimitOfAMeasuredFlatness(t *testing.T) {
	for size, want := range map[string]float64{
		"{size: 0.05, direction: radial, from: b.in, to: b.out}": 0.0425 / 0.012,
		"0..0.05":                                0.0425 / 0.012,
		"0 +0.05/0":                              0.0425 / 0.012,
		"{size: 0..0.05, from: b.face, to: b.x}": 0.0075 / 0.012,
	} {
		m := solveWith(t, "dimensions: {e: "+size+"}\nmeasurements: {lot: {of: e, count: 30, mean: 0.0075, deviation: 0.004}}", solver.Options{}).Measurements["e"]
		near(t, size, *m.Ppk, want, 1e-6)
	}
	step := solveWith(t, "dimensions: {e: 0..0.05}\nmeasurements: {lot: {of: e, values: [-0.01, 0.01, 0.03]}}", solver.Options{}).Measurements["e"]
	near(t, "a size that does go below zero", *step.Ppk, 0.01/0.06, 1e-6)
}

func TestDriftFollowsTheDates(t *testing.T) {
	m := measured(t, `
  june: {of: d, date: 2026-06-01, count: 9, mean: 10.5, deviation: 0.1}
  undated: {of: d, count: 9, mean: 10.3, deviation: 0.1}
  may: {of: d, date: 2026-05-01, count: 9, mean: 10.1, deviation: 0.1}`).Measurements["d"]
	same(t, []any{0.4, "may", "june"}, []any{*m.Drift, m.Batches[0].ID, m.Batches[2].ID})
}

func TestBatchesOfAnOldProcessAreNamed(t *testing.T) {
	for _, of := range []string{"route.S5", "collar"} {
		first := read(t, example(t, "gearbox", "processes:", "measurements: {lot: {of: "+of+", count: 40, mean: 50.01, deviation: 0.01}}\nprocesses:"))
		after := func(cuts ...string) (*solver.Measured, *solver.Requirement) {
			m := first
			for _, cut := range cuts {
				var err error
				if m, _, err = patched(t, m, `{"processes": {"route": {"cuts": `+cut+`}}}`); err != nil {
					t.Fatal(err)
				}
			}
			results := solver.NewLive(m, solver.Options{}).Results()
			return results.Measurements[of], results.Requirements["end_play"].Made
		}
		m, made := after(`{"S5": {"tolerance": 0.07}}`)
		warns(t, made, "of the old process, in which the tolerance of route.S5 was")
		same(t, []any{true, 40}, []any{m.Batches[0].OldProcess, made.Links[of].Measured})

		m, made = after(`{"S5": {"datum": "A"}}`)
		warns(t, made, "the datum of route.S5 was B and not A, so it is left out")
		same(t, []any{true, 0}, []any{m.Batches[0].OldProcess, made.Links["route.S5"].Measured})

		m, _ = after(`{"S5": {"datum": "A"}}`, `{"S5": {"datum": "B"}}`, `{"S1": {"tolerance": 0.3}}`)
		same(t, []any{false, []string(nil)}, []any{m.Batches[0].OldProcess, m.Warnings})
	}
}

func TestAPlanSaysWhenItsMeasuredCutsMakeScrap(t *testing.T) {
	batch := "measurements: {lot: {of: route.S5, values: [50.12, 50.13, 50.11]}}\nprocesses:"
	warnings := solveWith(t, example(t, "gearbox", "processes:", batch), solver.Options{}).Processes["route"].Warnings
	warns(t, &solver.Requirement{Warnings: warnings}, "as measured, collar comes out from")
}

func TestAWarningAboutLimitsSaysWhoseTheyAre(t *testing.T) {
	const drawing = "dimensions: {d: {size: 10 ±0.5, from: p.A, to: p.B}}\nrequirements: {r: {formula: d, limits: 9..11}}\n"
	const plan = "processes: {route: {part: p, cuts: {S1: {op: 10, surface: B, datum: A, tolerance: 0.4}}}}\n"
	for name, c := range map[string]struct{ plan, of, want string }{
		"a dimension":           {"", "d", "beyond the limits of d on the drawing (9.5..10.5)"},
		"a dimension in a plan": {plan, "d", "beyond the limits that the process plan holds for d (9.8..10.2)"},
		"a cut":                 {plan, "route.S1", "beyond the limits of the cut route.S1 in its plan (9.8..10.2)"},
	} {
		t.Run(name, func(t *testing.T) {
			results := solveWith(t, drawing+c.plan+"measurements: {a: {of: "+c.of+", values: [9.9, 10, 10.6]}}", solver.Options{})
			if got := strings.Join(results.Requirements["r"].Made.Warnings, "; "); !strings.Contains(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
