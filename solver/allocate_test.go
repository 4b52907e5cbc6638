package solver_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/solver"
)

// allocate also checks that the model, with the proposal applied, holds.
func allocate(t *testing.T, body string, options solver.AllocateOptions) (*solver.Allocation, *solver.Results) {
	t.Helper()
	m := read(t, body)
	a, err := solver.Allocate(t.Context(), m, options)
	if err != nil || a.Verdict != solver.Pass {
		t.Fatalf("%v, %+v in\n%s", err, a, body)
	}
	patch, _ := json.Marshal(a.Patch)
	if m, _, err = patched(t, m, string(patch)); err != nil {
		t.Fatal(err)
	}
	results, _ := solver.Solve(t.Context(), m, solver.Options{})
	same(t, solver.Pass, results.Verdict)
	return a, results
}

const threeCosts = `
dimensions:
  a: {size: 20 +0.2/0, cost: {a: 1, b: 1, k: 1}, range: [0.001, 1]}
  b: {size: 30 ±0.1, cost: {b: 4, k: 1}, range: [0.001, 1]}
  c: {size: 40 ±0.1, cost: {b: 9, k: 1}, range: [0.001, 1]}
  bought: {size: 5 ±0.03, fixed: true}
  spare: 20
requirements:
  r: {formula: a + b - c + bought, limits: 15.1 ±0.18`

func TestOneChainHasAClosedForm(t *testing.T) {
	a, results := allocate(t, threeCosts+"}", solver.AllocateOptions{}) // each in proportion to the root of its b
	near(t, "a", a.Dimensions["a"].Tolerance, 0.05, 1e-6)
	near(t, "c", a.Dimensions["c"].Tolerance, 0.15, 2e-6)
	near(t, "cost", *a.Cost, 1+36/0.3+math.Pow(0.021/0.52, 1.5), 2e-3)
	near(t, "saving", a.Savings["r"], 2*36/0.09, 1)
	near(t, "equal tolerances", *a.EqualTolerance, 1+14/0.1+math.Pow(0.021/0.52, 1.5), 1e-3)
	near(t, "the middle of a", results.Requirements["r"].RSS.Mean, 15.1, 1e-9)
	same(t, []any{true, 0.52, true}, []any{a.Optimal, a.Dimensions["spare"].Tolerance, a.Dimensions["bought"].Fixed})

	a, _ = allocate(t, threeCosts+", method: statistical}", solver.AllocateOptions{}) // and here to its cube root
	room := square(6*0.18/2.99997699) - square(0.06)
	near(t, "statistical", a.Dimensions["a"].Tolerance, math.Sqrt(room/(1+math.Cbrt(16)+math.Cbrt(81))), 2e-6)

	a, _ = allocate(t, threeCosts+"}", solver.AllocateOptions{Product: true}) // in proportion to k
	near(t, "product", a.Dimensions["c"].Tolerance, 0.1, 2e-6)

	a, _ = allocate(t, threeCosts+"}", solver.AllocateOptions{Snap: true})
	if !slices.Contains([]float64{0.033, 0.052, 0.084}, a.Dimensions["a"].Tolerance) || !slices.Contains([]float64{0.1, 0.16}, a.Dimensions["c"].Tolerance) {
		t.Errorf("snapped to %+v and %+v", a.Dimensions["a"], a.Dimensions["c"])
	}
}

func TestWhenEverythingIsFixed(t *testing.T) {
	a, _ := allocate(t, "dimensions: {a: {size: 1 ±0.1, fixed: true}}\nrequirements: {r: {formula: a, limits: 1 ±0.1}}", solver.AllocateOptions{})
	same(t, []float64{0, 0.2}, []float64{*a.Cost, a.Dimensions["a"].Tolerance})
}

func TestWhenNothingIsFeasible(t *testing.T) {
	a, err := solver.Allocate(t.Context(), read(t, strings.Replace(threeCosts, "±0.18", "±0.031", 1)+"}\n  fine: {formula: a, limits: 20 ±1}"), solver.AllocateOptions{})
	if err != nil || a.Verdict != solver.Fail || len(a.Conflicts) != 1 {
		t.Fatalf("got %+v, %v", a, err)
	}
	same(t, []any{"r", []string{"bought"}}, []any{a.Conflicts[0].Requirement, a.Conflicts[0].Fixed})
}

type system struct {
	text   string
	b, k   []float64
	chains [][]int
	limits []float64
}

func randomSystem(random *rand.Rand, tolerances, chains, links int) (s system) {
	var text strings.Builder
	text.WriteString("dimensions:\n")
	for j := range tolerances {
		s.b, s.k = append(s.b, 0.1+random.Float64()), append(s.k, 0.5+1.5*random.Float64())
		fmt.Fprintf(&text, "  d%d: {size: 0 ±0.1, cost: {b: %g, k: %g}, range: [0.01, 0.3]}\n", j, s.b[j], s.k[j])
	}
	text.WriteString("requirements:\n")
	for i := range chains {
		s.chains, s.limits = append(s.chains, random.Perm(tolerances)[:links]), append(s.limits, float64(links*(6+random.IntN(80)))/1000)
		fmt.Fprintf(&text, "  r%d: {formula: d%s, limits: 0 ±%g, method: %s}\n", i,
			strings.ReplaceAll(strings.Trim(fmt.Sprint(s.chains[i]), "[]"), " ", " - d"), s.limits[i], []string{"worst_case", "statistical"}[i%2])
	}
	s.text = text.String()
	return s
}

// At the optimum, what each tolerance would save equals what it would cost its chains at their prices, unless it is at an
// end of its range; and only a chain with no margin has a price.
func TestTheConditionsOfOptimalityHold(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		s := randomSystem(rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 0)), 12, 6, 4)
		a, results := allocate(t, s.text, solver.AllocateOptions{})
		width := func(j int) float64 { return a.Dimensions[fmt.Sprint("d", j)].Tolerance }
		charged := make([]float64, len(s.b))
		for i, chain := range s.chains {
			r, price := results.Requirements[fmt.Sprint("r", i)], a.Savings[fmt.Sprint("r", i)]
			if price > 1e-3 && r.Margin != nil && *r.Margin > 1e-3*s.limits[i] {
				rt.Fatalf("r%d has the price %g and the margin %g", i, price, *r.Margin)
			}
			for _, j := range chain {
				charged[j] += price * []float64{0.5, width(j) / 12 / r.RSS.Sigma}[i%2]
			}
		}
		for j := range s.b {
			excess := charged[j]/(s.k[j]*s.b[j]*math.Pow(width(j), -s.k[j]-1)) - 1
			if !a.Optimal || excess > 0.01 && width(j) > 0.01001 || excess < -0.01 && width(j) < 0.2999 {
				rt.Fatalf("d%d at %g is charged %+.3g more than it saves in\n%s", j, width(j), excess, s.text)
			}
		}
	})
}

func TestAllocationOfChainsOfEveryKind(t *testing.T) {
	used := func(r *solver.Requirement) {
		t.Helper()
		if r.Method == "statistical" && r.Prediction.RejectPPM < 2000 || r.Method == "worst_case" && *r.Margin > (r.WorstCase.Max-r.WorstCase.Min)/100 {
			t.Errorf("it leaves room: %+v, %+v", r.Prediction, r.WorstCase)
		}
	}
	for _, method := range []string{"worst_case", "statistical"} {
		_, results := allocate(t, "defaults: {method: "+method+"}"+clutch, solver.AllocateOptions{})
		used(results.Requirements["r"])
		_, results = allocate(t, "defaults: {distribution: uniform}"+threeCosts+", method: "+method+"}", solver.AllocateOptions{})
		used(results.Requirements["r"])
		a, results := allocate(t, `
frames:
  a: {move: [0, 0, 30], zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}}
  b: {parent: a, move: [0, 0, 60], zone: {type: position, feature: axis, tolerance: 0.02}}
requirements: {r: {frame: b, zone: {type: position, feature: axis, tolerance: 0.2}, method: `+method+"}}", solver.AllocateOptions{Vary: []string{solver.Zones}})
		used(results.Requirements["r"])
		same(t, []any{2, false}, []any{len(a.Zones), a.Optimal})
	}
}

// Both links decide at the optimum, where each takes the whole room.
func TestAllocationOfTheGreaterOfTwo(t *testing.T) {
	a, _ := allocate(t, `
dimensions:
  a: {size: 10 ±0.1, cost: {b: 1, k: 1}, range: [0.001, 1]}
  b: {size: 10 ±0.1, cost: {b: 4, k: 1}, range: [0.001, 1]}
  c: {size: 5 ±0.1, cost: {b: 5, k: 1}, range: [0.001, 1]}
requirements: {r: {formula: "max(a, b) + c", limits: 15 ±0.2}}`, solver.AllocateOptions{})
	near(t, "cost", *a.Cost, 2*5/0.2, 0.1)
}

func TestAllocationNeverOffersMoreThanAPassingModelCosts(t *testing.T) {
	a, _ := allocate(t, `
dimensions:
  at: {size: 40 ±0.05, from: base.edge, to: base.pin, cost: {b: 0.01, k: 1}, range: [0.01, 0.5]}
  hole: {size: 10.1 ±0.03, cost: {b: 0.01, k: 1}, range: [0.01, 0.2]}
  pin: {size: 10 ±0.02, cost: {b: 0.01, k: 1}, range: [0.01, 0.2]}
joints: {pivot: {from: base.pin, to: arm.hole, hole: hole, pin: pin}}
requirements: {r: {from: base.edge, to: arm.hole, limits: 40 ±0.12, method: statistical}}`, solver.AllocateOptions{})
	for _, other := range []*float64{a.CostBefore, a.EqualTolerance, a.EqualGrade} {
		if other != nil && *a.Cost > *other*1.002 {
			t.Errorf("it costs %g, where %g is known", *a.Cost, *other)
		}
	}
}

func TestAllocationRoundsForADrawing(t *testing.T) {
	a, _ := allocate(t, threeCosts+", method: statistical}", solver.AllocateOptions{Round: true})
	for _, id := range []string{"a", "b", "c"} {
		half := a.Dimensions[id].Tolerance / 2
		if rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", half), 64); rounded != half || a.Optimal {
			t.Errorf("%s is ±%g", id, half)
		}
	}
}

func TestAllocationStartsFromTolerancesThatLeaveNoValue(t *testing.T) {
	a, _ := allocate(t, "dimensions: {a: {size: 1 ±2, range: [0.01, 4]}}\nrequirements: {r: {formula: sqrt(a), limits: '>= 0.5'}}", solver.AllocateOptions{})
	near(t, "tolerance", a.Dimensions["a"].Tolerance, 1.5, 0.002)
}

func TestOneAllocationAcrossDesignProcessAndLife(t *testing.T) {
	a, results := allocate(t, example(t, "gearbox"), solver.AllocateOptions{Vary: []string{solver.Dimensions, solver.Operations, solver.WearRates}})
	near(t, "rejects when worn", results.Requirements["end_play"].Worn.Prediction.RejectPPM, 2690, 10)
	if *a.Cost >= *a.CostBefore || len(a.Wear) != 2 || a.Operations["route.S5"].Tolerance > a.Dimensions["collar"].Tolerance {
		t.Errorf("got %+v", a)
	}
	same(t, 0.2, a.Operations["route.S4"].Tolerance)
}

func BenchmarkAllocate1000TolerancesIn300Chains(b *testing.B) {
	m := read(b, randomSystem(rand.New(rand.NewPCG(1, 1)), 1000, 300, 10).text)
	for b.Loop() {
		if a, err := solver.Allocate(b.Context(), m, solver.AllocateOptions{}); err != nil || !a.Optimal {
			b.Fatal(err, a.Conflicts)
		}
	}
}
