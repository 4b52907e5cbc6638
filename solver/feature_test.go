package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"tolchain/solver"
)

const blockOnBase = `parts:
  base:
    material: steel
    features:
      bottom: {plane: [60, 40], axis: -z, datum: A}
      seat: {plane: [60, 40], at: [0, 0, 20], controls: [profile 0.2 | A, parallelism 0.1 | A, flatness 0.02], cost: {b: 4, k: 1}, range: [0.001, 1]}
  block:
    material: aluminium
    move: [0, 0, 20]
    features:
      bottom: {plane: [60, 40], axis: -z, datum: A}
      top: {plane: [60, 40], at: [0, 0, 15], controls: profile 0.1 | A, cost: {b: 1, k: 1}, range: [0.001, 1]}
mates: {rests: {from: base.seat, to: block.bottom}}
requirements:
  r: {distance: [base.bottom, block.top], limits: 35 ±0.06}
`

func wantAbout(t *testing.T, r *solver.Requirement, least, greatest float64) {
	t.Helper()
	if r == nil || r.WorstCase == nil || !r.WorstCase.Proved {
		t.Fatalf("there is no proved worst case in %+v", r)
	}
	near(t, "the least", r.WorstCase.Min, least, 1e-5)
	near(t, "the greatest", r.WorstCase.Max, greatest, 1e-5)
}

func TestAWorstCaseOnFeaturesHasThePosesOfItsParts(t *testing.T) {
	r := solve(t, blockOnBase)
	wantAbout(t, r, 34.85, 35.15)
	same(t, []any{-0.1, 0.1, solver.Pose{}}, []any{r.WorstCase.Poses.AtMin["block"].Position[2], r.WorstCase.Poses.AtMax["block"].Position[2], r.WorstCase.Poses.AtMax["base"]})
	near(t, "the sigma of zones that only shift", r.ShiftOnly.Sigma, math.Hypot(0.1, 0.05)/3, 1e-8)
	near(t, "the sum of the shares", *r.Links["base.seat"].Share+*r.Links["block.top"].Share, 1, 1e-5)
}

func TestAllocationScalesTheControlsOfAFeatureTogether(t *testing.T) {
	a, results := allocate(t, blockOnBase, solver.AllocateOptions{Vary: []string{solver.Zones}})
	wantAbout(t, results.Requirements["r"], 34.94, 35.06)
	// The least of 4/a + 1/b with a + b = 0.12 has a = 2b.
	near(t, "the zone of the seat", a.Zones["base.seat"].Tolerance, 0.08, 1e-4)
	if patch := fmt.Sprint(a.Patch); !strings.Contains(patch, "flatness 0.02") || strings.Contains(patch, "parallelism 0.1 ") {
		t.Errorf("the form must stay and the parallelism follow, but the patch is %s", patch)
	}
}

func TestFeaturesGrowWithTheirParts(t *testing.T) {
	hot := solve(t, blockOnBase+"conditions: {hot: {temperature: 120}}").Conditions["hot"]
	growth := 100 * (20*11.5e-6 + 15*23e-6)
	wantAbout(t, hot, 34.85+growth, 35.15+growth)
}

const pinInHole = `dimensions: {hole_d: 10.02..10.05, pin_d: 9.98..10}
parts:
  base: {features: {face: {plane: [60, 40], datum: A}, pin: {pin: pin_d, length: 10, at: [0, 0, 5], datum: B, controls: perpendicularity Ø0.01 | A}}}
  ring: {features: {face: {plane: Ø30, axis: -z, datum: A}, bore: {hole: hole_d, length: 10, at: [0, 0, 5], datum: B, controls: perpendicularity Ø0.004 (M) | A}}}
mates: {seat: {from: base.face, to: ring.face}, centre: {from: base.pin, to: ring.bore}}
requirements:
  r: {offset: [base.pin, ring.bore], limits: "<= 0.04"}
  fits: {assembles: ring}
`

func TestWearAndMeasurementsActOnTheSizesOfFeatures(t *testing.T) {
	results := solver.NewLive(read(t, pinInHole+`service: {life_hours: 1000, links: {rub: {dimension: hole_d, kind: wear, per_1000_hours: 0.02 ±0}}}
measurements: {lot: {of: pin_d, values: [9.97, 9.98, 9.975, 9.985, 9.99]}}`), solver.Options{}).Results()
	r := results.Requirements["r"]
	wantAbout(t, r, 0, 0.035)
	wantAbout(t, r.Made, 0, 0.04)
	wantAbout(t, r.Worn, 0, 0.05)
	wantAbout(t, results.Requirements["fits"], 0.006, 0.07)
}

func TestAFormulaTakesInARequirementOnFeatures(t *testing.T) {
	r := solve(t, "dimensions: {roof: 36 ±0.1}\n"+strings.Replace(blockOnBase, "  r:", "  r: roof - height\n  height:", 1))
	wantAbout(t, r, 0.75, 1.25)
}

func TestControlsBeyondTheBasicOnes(t *testing.T) {
	plate := func(defaults, first, second, measure string) *solver.Requirement {
		return estimate(t, fmt.Sprintf(`defaults: {standard: %s}
dimensions: {d: 5, bore_d: 20..20.2}
parts:
  p:
    features:
      back: {plane: [120, 60], axis: -z, datum: A}
      edge: {plane: [120, 10], at: [0, -30, 5], axis: -y, datum: B}
      end: {plane: [60, 10], at: [-60, 0, 5], axis: -x, datum: C}
      bore: {hole: bore_d, length: 10, at: [0, 0, 5], datum: D, controls: perpendicularity Ø0 (M) | A}
      first: %s
      second: %s
requirements: {r: {distance: %s}}`, defaults, first, second, measure))
	}
	const (
		composite = "{hole: d, at: [[-20, 0, 5], [20, 0, 5]], controls: [position Ø0.8 | A | B | C, composite position Ø0.1 | A | B]}"
		left      = "{hole: d, at: [-20, 0, 5], controls: position Ø0.1 | A | D (M)%s}"
		right     = "{hole: d, at: [20, 0, 5], controls: position Ø0.1 | A | D (M)%s}"
		pad       = "{plane: [20, 20], at: [0, 0, 10], controls: profile 0.4 (U) 0.1 | A}"
	)
	wantAbout(t, plate("asme", composite, pad, "[p.end, p.first.1]"), 39.6, 40.4)
	wantAbout(t, plate("asme", composite, pad, "[p.first.1, p.first.2]"), 39.9, 40.1)
	wantAbout(t, plate("asme", composite, pad, "[p.back, p.second]"), 9.7, 10.1)
	pair := func(standard, note string) *solver.Requirement {
		return plate(standard, fmt.Sprintf(left, note), fmt.Sprintf(right, note), "[p.first, p.second]")
	}
	wantAbout(t, pair("asme", ""), 39.9, 40.1)
	wantAbout(t, pair("iso", ""), 39.7, 40.3)
	wantAbout(t, pair("iso", " SIM"), 39.9, 40.1)
}

func TestAThinDatumHoleThatIsSquareToItsFaceIsNotLeftOpen(t *testing.T) {
	const plate = `
dimensions: {big: Ø20 +0.2/0, small: Ø10 +0.2/0}
parts:
  plate:
    features:
      face: {plane: [80, 40], datum: A}
      bore: {hole: big, datum: B, controls: perpendicularity Ø0 (M) | A}
      hole: {hole: small, at: [30, 0, 0], controls: position Ø0.3 (M) | A | B (M)}
requirements: {r: {distance: [plate.bore, plate.hole], limits: 30 ±0.4}}`
	r := solveWith(t, plate, solver.Options{}).Requirements["r"]
	wantAbout(t, r, 29.65, 30.35) // Half of the zone, of the bonus and of the datum shift: 0.15 + 0.1 + 0.1.
	if said := fmt.Sprint(r.Warnings); strings.Contains(said, "nothing controls") {
		t.Errorf("it warns: %s", said)
	}
}

func TestWhatIsLeftOpenOrCannotBeIsNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{", controls: profile 0.1 | A", "", "nothing controls the place of block.bottom and block.top"},
		{"profile 0.1 | A", "parallelism 0.1 | A", "nothing locates block.top"},
		{"move: [0, 0, 20]", "move: [0, 0, 21]", "in the mate rests, base.seat and block.bottom are drawn 1 apart"},
		{"to: block.bottom}", "to: block.top}", "are not drawn facing each other"},
		{"to: block.bottom}", "to: block.bottom}, back: {from: block.bottom, to: base.seat}", "base and block each place another"},
		{"mates: {rests: {from: base.seat, to: block.bottom}}", "", "no mate holds block, which can slide along z"},
		{"distance: [base.bottom, block.top]", "assembles: block", "no mate places block with a clearance"},
		{"block.top]", "block.top.2]", "there is no block.top.2"},
	} {
		r := solveWith(t, strings.Replace(blockOnBase, c.old, c.new, 1), solver.Options{}).Requirements["r"]
		if said := fmt.Sprint(r.Error, r.Warnings); !strings.Contains(said, c.want) {
			t.Errorf("with %q it says %s, want %s", c.new, said, c.want)
		}
	}
}

func TestAChainThroughAFitThatMayJamSaysSoUnlessThatIsChecked(t *testing.T) {
	tight := strings.Replace(pinInHole, "Ø0.01 | A", "Ø0.05 | A", 1)
	warned := func(text string) bool {
		return strings.Contains(fmt.Sprint(estimate(t, text).Warnings), "the units that go together at centre")
	}
	same(t, []bool{false, true}, []bool{warned(tight), warned(strings.Replace(tight, "fits: {assembles: ring}", "", 1))})
}

func TestALargeChainIsProvedWhenItIsRefined(t *testing.T) {
	parts, _, _ := strings.Cut(tower(6), "requirements:")
	text := parts + "requirements: {r: {offset: [p0.bore, p5.bore]}}"
	first, refined := estimate(t, text).WorstCase, solve(t, text).WorstCase
	if first.Proved || !refined.Proved || refined.Max < first.Max || refined.Max > first.Bounds.Max {
		t.Errorf("the first is %v within %v, and the refined one %v within %v", first.Max, first.Bounds, refined.Max, refined.Bounds)
	}
}

func TestSolvingFeaturesAfterEachEditEqualsSolvingAfresh(t *testing.T) {
	patches := []string{
		`{"dimensions": {"hole_d": "10.02..10.1%d"}}`, `{"dimensions": {"pin_d": "9.9%d..10"}}`, `{"parts": {"ring": {"move": [0, 0, 0.00%d]}}}`,
		`{"parts": {"base": {"features": {"pin": {"controls": "perpendicularity Ø0.00%d | A"}}}}}`, `{"parts": {"ring": {"features": {"bore": {"length": 1%d}}}}}`,
		`{"mates": {"centre": {"centred": true, "note": "%d"}}}`, `{"mates": {"centre": null}, "name": "%d"}`, `{"defaults": {"sigma_level": 2.%d}}`,
		`{"mates": {"centre": {"from": "base.pin", "to": "ring.bore", "centred": null, "note": "%d"}}}`,
		`{"parts": {"ring": {"features": {"rim": {"plane": "Ø30", "at": [0, 0, 10]}}}}, "name": "%d"}`,
		`{"requirements": {"top": {"distance": ["base.face", "ring.rim"], "note": "%d"}}}`,
		`{"dimensions": {"high": {"size": "10 ±0.%d", "from": "ring.face", "to": "ring.rim", "direction": "z"}}}`, `{"dimensions": {"high": null}, "name": "%d"}`,
		`{"requirements": {"fits": null}, "name": "%d"}`,
		`{"parts": {"cap": {"features": {"under": {"plane": "Ø30", "axis": "-z", "datum": "A"}, "over": {"plane": "Ø30", "at": [0, 0, 5], "controls": "profile 0.%d | A"}}},
			"base": {"features": {"floor": {"plane": "Ø30", "controls": "profile 0.0%d | A"}}}},
			"mates": {"lid": {"from": "base.floor", "to": "cap.under"}}, "requirements": {"lid_high": {"distance": ["ring.face", "cap.over"]}}}`,
	}
	renames := [][2]string{{"dimensions/pin_d", "d"}, {"dimensions/d", "pin_d"}, {"parts/ring", "collar"}, {"parts/collar", "ring"}, {"parts/base/features/pin", "peg"}, {"mates/centre", "on"}}
	randomEdits{model: strings.ReplaceAll(pinInHole, `, limits: "<= 0.04"`, ""), patches: patches, renames: renames, steps: 4}.checkAgainstFresh(t)
}

func TestABoltThroughFourHoleEndsCarriesAWarning(t *testing.T) {
	const plates = `dimensions: {bolt_d: 5.9..6, hole_d: 6.6..6.8}
parts:
  base: {features: {face: {plane: [40, 40], datum: A}, bore: {hole: hole_d, length: 10, at: [0, 0, -5], controls: position Ø0.2 | A}}}
  cover: {features: {face: {plane: [40, 40], axis: -z, datum: A}, bore: {hole: hole_d, %s, controls: position Ø0.2 | A}}}
mates: {seat: {from: base.face, to: cover.face}, fix: {from: base.bore, to: cover.bore, %s: bolt_d}}
requirements: {r: {assembles: cover}}`
	for name, c := range map[string]struct {
		hole, fastener string
		warned         bool
	}{
		"four ends":  {"length: 6, at: [0, 0, 3]", "bolt", true},
		"three ends": {"at: [0, 0, 0]", "bolt", false},
		"a screw":    {"length: 6, at: [0, 0, 3]", "screw", false},
	} {
		t.Run(name, func(t *testing.T) {
			r := solve(t, fmt.Sprintf(plates, c.hole, c.fastener))
			same(t, "", r.Error)
			same(t, c.warned, strings.Contains(strings.Join(r.Warnings, "; "), "in the mate fix, a bolt is checked against each three"))
		})
	}
}
