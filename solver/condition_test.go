package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
	"tolchain/solver/internal/solvertest"
)

const (
	housingAndShaft = `parts: {housing: {material: aluminium}, shaft: {expansion: 11.5e-6}}
dimensions:
  bore: {size: 200.2 ±0.03, part: housing}
  span: {size: 200 ±0.03, from: shaft.front, to: shaft.rear}
`
	// playPerDegree is by how much a degree opens the play between those two.
	playPerDegree = 200.2*23e-6 - 200*11.5e-6
)

func wantRange(t *testing.T, r *solver.Requirement, least, greatest float64) {
	t.Helper()
	if r == nil || r.WorstCase == nil {
		t.Fatalf("there is no worst case in %+v", r)
	}
	solvertest.Near(t, "the least", r.WorstCase.Min, least, 1e-8)
	solvertest.Near(t, "the greatest", r.WorstCase.Max, greatest, 1e-8)
}

func TestAConditionHasItsOwnLimitsAndSaysWhatMovesIt(t *testing.T) {
	results := solveWith(t, housingAndShaft+`conditions: {cold: {temperature: -25}, bench: {temperature: 20}, idle: {hours: 5}}
requirements: {r: {formula: bore - span, limits: 0.1..0.3, limits_in: {cold: ">= 0.07"}}}`, solver.Options{})
	r := results.Requirements["r"]
	cold := r.Conditions["cold"]
	wantRange(t, cold, 0.14-45*playPerDegree, 0.26-45*playPerDegree)
	wantRange(t, r.Conditions["bench"], 0.14, 0.26)
	solvertest.Same(t, []any{solver.Pass, solver.Fail, solver.Fail, 2}, []any{r.Verdict, cold.Verdict, results.Verdict, len(r.Conditions)})
	solvertest.Same(t, []any{"housing", 23e-6, "shaft"}, []any{cold.Moves[0].ID, *cold.Moves[0].Expansion, cold.Moves[1].ID})
	solvertest.Near(t, "the move by the housing", cold.Moves[0].By, -45*200.2*23e-6, 1e-9)
}

func TestAUnitIsGoodOnlyIfItHoldsInEveryCondition(t *testing.T) {
	const body = housingAndShaft + `conditions: {cold: {temperature: -25}, colder: {temperature: -30}, hot: {temperature: 60}}
requirements: {r: {formula: bore - span, limits: 0.06..0.32, method: statistical}}`
	results, sigma := solveWith(t, body, solver.Options{Samples: 2_000_000}), 0.01*math.Sqrt2
	// The same parts are in each, so the units that fail in the cold are among those that fail in the colder.
	want := 1e6 * (solvertest.Phi((0.06-0.2+50*playPerDegree)/sigma) + solvertest.Phi((0.2+40*playPerDegree-0.32)/sigma))
	solvertest.Near(t, "the yield", results.Yield.RejectPPM, want, want/100)
	solvertest.Near(t, "the yield by plain sampling", results.Yield.MonteCarlo.RejectPPM, want, want/50)
}

func TestAConditionBuildsOnTheMeasuredParts(t *testing.T) {
	results := solveWith(t, housingAndShaft+`measurements: {lot: {of: bore, values: [200.21, 200.22, 200.23]}}
service: {life_hours: 2000, links: {rubbing: {dimension: bore, per_1000_hours: 0.01, replace_hours: 1000}}}
conditions: {hot: {temperature: 60, hours: 1000}}
requirements: {r: {formula: bore - span, limits: 0.1..0.33, method: statistical}}`, solver.Options{})
	moved, sigma := 40*playPerDegree+0.01, 0.01*math.Sqrt2
	solvertest.Near(t, "the mean", results.Requirements["r"].Conditions["hot"].RSS.Mean, 0.22+moved, 1e-9)
	for mean, yield := range map[float64]*solver.Yield{0.2: results.Yield, 0.22: results.Yield.Made} {
		want := 1e6 * solvertest.Phi((mean+moved-0.33)/sigma)
		solvertest.Near(t, "the yield", yield.RejectPPM, want, want/100)
	}
}

func TestAShimIsChosenColdAndCheckedHot(t *testing.T) {
	r := solveWith(t, housingAndShaft+`  shim: {size: 0.1 ±0.005, part: shaft}
parameters: {load: 0 ±100 N, stiffness: 100 kN/mm}
conditions: {hot: {temperature: 80, set: {load: 1 kN}}}
requirements: {r: {formula: bore - span - shim + load/stiffness, limits: 0.05..0.1, limits_in: {hot: 0..0.3}, shims: {link: shim}}}`, solver.Options{}).Requirements["r"]
	hot, moved := r.Conditions["hot"], 60*(playPerDegree-0.1*11.5e-6)+0.01
	// The load that was on it when the shim was chosen has gone, so its scatter adds to the range.
	// The shims are from 0.06 to 0.19 thick, and each grows from its own thickness.
	const strain = 60 * 11.5e-6
	wantRange(t, hot, r.WorstCase.Min+moved-0.001-(0.19-0.1)*strain, r.WorstCase.Max+moved+0.001+(0.1-0.06)*strain)
	solvertest.Same(t, r.Closing.Sizes, hot.Closing.Sizes)
}

func TestEveryKindOfChainFollowsTheTemperature(t *testing.T) {
	results := solveWith(t, `units: in
parts: {arm: {expansion: 10e-6}, base: {expansion: 20e-6}}
dimensions:
  length: {size: 30 ±0, from: arm.a, to: arm.b}
  height: {size: 40 ±0, part: base}
  swing: {size: 30° ±0°, part: arm}
  runout: {size: 0.002, from: arm.c, to: arm.d, direction: radial}
frames: {post: {part: base, move: [0, 0, 10]}, tip: {parent: post, move: [length, 0, 0]}}
conditions: {hot: {temperature: 120}}
requirements:
  path: {from: arm.a, to: arm.b}
  loop: {unknowns: {c: 45}, equations: [c^2 = length^2 + height^2], formula: c}
  space: offset(tip)
  angle: swing
  wobble: {from: arm.c, to: arm.d, direction: radial}`, solver.Options{}).Requirements
	for id, want := range map[string]float64{"path": 30.03, "loop": math.Hypot(30.03, 40.08), "space": math.Hypot(0.03, 0.02)} {
		wantRange(t, results[id].Conditions["hot"], want, want)
	}
	solvertest.Same(t, 0, len(results["angle"].Conditions)+len(results["wobble"].Conditions))
}

func TestASizeThatCannotFollowTheTemperatureIsWarnedOf(t *testing.T) {
	hot := solveWith(t, `dimensions: {a: 10 ±0.1, b: {size: 5 ±0.1, part: pin}}
conditions: {hot: {temperature: {pin: 90}}}
requirements: {r: a - b}`, solver.Options{}).Requirements["r"].Conditions["hot"]
	solvertest.Same(t, []string{"condition.no_part", "condition.no_expansion"}, []string{hot.WarningsCoded[0].Code, hot.WarningsCoded[1].Code})
}

func TestFormulasCarryTheUnitsOfParameters(t *testing.T) {
	const head = `defaults: {general: ISO 2768-m}
parameters: {teeth: 180, load: 2 ±0.2 kN, k: 40 N/µm, e: 210 GPa, alpha: 12e-6 /K, t: 70 °C, lean: 30°, bare: 30}
dimensions: {a: 100 ±0, b: 2 ±0}
requirements:
  r: `
	for requirement, want := range map[string]struct {
		unit     string
		greatest float64
	}{
		"a - load/k":                         {"mm", 99.955},
		"load*a/(e*b^2)":                     {"mm", 2200 * 100 / (210e3 * 4)},
		"load/b^2":                           {"N/mm²", 550},
		"a*alpha*(t - 20)":                   {"mm", 0.06},
		"load*sin(lean) + 1":                 {"N", 1101},
		"a*sin(bare)":                        {"mm", 50},
		"360°/teeth":                         {"°", 2},
		"a + b^2":                            {"mm", 104},
		"{formula: load, limits: <= 2.3 kN}": {"N", 2200},
	} {
		r := solveWith(t, head+requirement, solver.Options{}).Requirements["r"]
		if r.Error != "" || r.Unit != want.unit || math.Abs(r.WorstCase.Max-want.greatest) > 1e-7 || r.Verdict == solver.Fail {
			t.Errorf("%s gives %+v in %s (%s), want %v", requirement, r.WorstCase, r.Unit, r.Error, want)
		}
	}
	for requirement, want := range map[string]string{
		"a + load":                         `"a" is in mm and "load" is in N`,
		"max(a, k)":                        `"a" is in mm and "k" is in N/mm`,
		"(a + b^2)*teeth":                  `"b^2" is in mm²`,
		"lean + load":                      `"load" is in N, where an angle is needed`,
		"exp(load)":                        `where a plain number is needed`,
		"{formula: load, limits: <= 5 mm}": `the result is in N, which the requirement's limits "<= 5 mm" are not`,
		"{formula: a, limits: <= 5 kN}":    `the result is in mm`,
	} {
		if r := solveWith(t, head+requirement, solver.Options{}).Requirements["r"]; !strings.Contains(r.Error, want) {
			t.Errorf("%s gives the error %q, want %q", requirement, r.Error, want)
		}
	}
}

const coldAndHot = housingAndShaft + `conditions: {cold: {temperature: -25}, hot: {temperature: 60}}
requirements: {r: {formula: bore - span, limits: 0.1..0.5}}`

func TestCentringEvensOutTheMarginsOfAllConditions(t *testing.T) {
	centring, err := solver.Centre(t.Context(), solvertest.Read(t, coldAndHot), "r", solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	after := centring.Remedies[0].Effects["r"].After
	solvertest.Near(t, "the offset", centring.Offset, 0.2-2.5*playPerDegree-0.3, 1e-6)
	solvertest.Near(t, "the margin in the cold", *after.Conditions["cold"].Margin, *after.Conditions["hot"].Margin, 0.002)
	solvertest.Same(t, solver.Pass, after.Conditions["cold"].Verdict)
}

func TestAllocationHoldsAllConditions(t *testing.T) {
	m := solvertest.Read(t, strings.Replace(coldAndHot, "0.1..0.5", "0.05..0.5", 1))
	found, err := solver.Allocate(t.Context(), m, solver.AllocateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	solvertest.Near(t, "the sum", found.Dimensions["bore"].Tolerance+found.Dimensions["span"].Tolerance, 2*(0.15-45*playPerDegree), 1e-5)
	solvertest.Same(t, solver.Pass, found.Requirements["r"].After.Conditions["cold"].Verdict)
}

func TestConditionsFollowEveryEdit(t *testing.T) {
	m := solvertest.Read(t, "parameters: {k: 1}\n"+strings.Replace(coldAndHot, "bore - span", "k*bore - k*span", 1))
	l := solver.NewLive(m, solver.Options{})
	for _, patch := range []string{
		`{"conditions": {"cold": {"temperature": 0}}}`,
		`{"materials": {"aluminium": 21e-6}}`,
		`{"parts": {"shaft": {"expansion": 16e-6}}}`,
		`{"dimensions": {"bore": {"part": "shaft"}}}`,
		`{"parameters": {"k": 2}}`,
		`{"conditions": {"old": {"hours": 500, "set": {"k": 1.5}}}, "service": {"life_hours": 1000, "links": {"w": {"dimension": "bore", "per_1000_hours": "0.1"}}}}`,
		`{"measurements": {"lot": {"of": "bore", "values": [200.19, 200.21]}}}`,
		`{"service": {"links": {"w": {"per_1000_hours": "0.2"}}}}`,
		`{"requirements": {"r": {"limits_in": {"hot": "<= 0.3"}}}}`,
		`{"conditions": {"cold": null, "old": null}}`,
		`{"requirements": {"r": null}}`,
	} {
		edits, err := m.Patch([]byte(patch))
		var next *model.Model
		if err == nil {
			next, edits, err = m.Merge(edits)
		}
		if err != nil {
			t.Fatal(err)
		}
		m = next
		l.Update(m, edits)
		if err := l.Refine(t.Context(), func() {}); err != nil {
			t.Fatal(err)
		}
		afresh, _ := solver.Solve(t.Context(), m, solver.Options{})
		solvertest.Same(t, afresh, l.Results())
	}
}

// BenchmarkConditions solves one requirement with no condition, with one, and with ten.
func BenchmarkConditions(b *testing.B) {
	for _, count := range []int{0, 1, 10} {
		conditions := "conditions:\n"
		for i := range count {
			conditions += fmt.Sprintf("  c%d: {temperature: %d}\n", i, 25+3*i)
		}
		m := solvertest.Read(b, housingAndShaft+conditions+"requirements: {r: {formula: sqrt(bore^2 - span^2), limits: 6..13, method: statistical}}")
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				_, _ = solver.Solve(b.Context(), m, solver.Options{Cores: 1})
			}
		})
	}
}

func TestAFaultOfAConditionsLimitsNamesTheCondition(t *testing.T) {
	body := "dimensions: {a: 10 ±0.1}\nconditions: {hot: {temperature: 80}}\nrequirements: {r: {formula: a / a, limits: <= 2, limits_in: {hot: <= 3 mm}}}"
	hot := solveWith(t, body, solver.Options{}).Requirements["r"].Conditions["hot"]
	if got, want := strings.Join(hot.Warnings, "; "), `the limits "<= 3 mm" for the condition hot`; !strings.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
