package solver_test

import (
	"fmt"
	"math"
	"testing"

	"tolchain/solver"
	"tolchain/solver/internal/solvertest"
)

// These tests use two features at once. Each answer is worked out by hand.

func TestAClosingWithOneSizeStillHasRejects(t *testing.T) {
	const body = `dimensions: {bore: 103 ±0.3, span: 100 ±0.3, shim: 2.8 ±0.01}
requirements:
  r: {formula: bore - span - shim, limits: 0.1..0.3, method: statistical, shims: {link: shim, sizes: [2.8]}}
  other: {formula: bore - shim, limits: 100.1..100.3, method: statistical}`
	results := solveWith(t, body, solver.Options{})
	for id, sigma := range map[string]float64{"r": math.Sqrt(0.02 + 1e-4/9), "other": math.Sqrt(0.01 + 1e-4/9)} {
		near(t, id, results.Requirements[id].Prediction.RejectPPM, 2e6*phi(-0.1/sigma), 0.01)
		same(t, solver.Fail, results.Requirements[id].Verdict)
	}
}

func TestAPartThatIsSizedAtAssemblyGrowsFromThatSize(t *testing.T) {
	const body = `parts: {ring: {material: pom}}
dimensions: {gap: 3 ±1, shim: {size: %s, part: ring}}
conditions: {hot: {temperature: {ring: 100}}}
requirements: {r: {formula: gap - shim, limits: 0.1..0.3, %s}}
`
	const strain = 110e-6 * 80
	for name, c := range map[string]struct {
		size, closing   string
		least, greatest float64
	}{
		// The thickest shim is 3.31 and serves gaps from 3; the thinnest is 2.29 and serves those up to 3.
		"shims":      {"1 ±0.01", "shims: {link: shim, sizes: [2.3, 3.3]}", 3 - 3.31*(1+strain), 3 - 2.29*(1+strain)},
		"fitting":    {"4 ±0.05", "fitting: {link: shim}", 0.1 - 3.9*strain, 0.1 - 1.9*strain},
		"adjustment": {"2.8 ±1.2", "adjustment: {link: shim}", 0.2 - 3.8*strain, 0.2 - 1.8*strain},
	} {
		t.Run(name, func(t *testing.T) {
			wantRange(t, solve(t, fmt.Sprintf(body, c.size, c.closing)).Conditions["hot"], c.least, c.greatest)
		})
	}
	t.Run("a recorded shim", func(t *testing.T) {
		built := fmt.Sprintf(body, "1 ±0.01", "shims: {link: shim}") + `measurements: {m: {of: gap, serials: [H], values: [3.8]}}
builds: {g: {serials: [H], closed: {shim: 3.6}}}`
		hot := solveWith(t, built, solver.Options{}).Builds["g"].Requirements["r"].Conditions["hot"]
		wantRange(t, hot, 3.8-3.61*(1+strain), 3.8-3.59*(1+strain))
	})
}

const stackWithBonus = `dimensions: {d: 10 +0.2/0, place: {size: position Ø0.2 (M), hole: d}, e: 20 ±0.1}
requirements: {r: {formula: e + place, limits: 19..21}}
`

func TestABonusStaysWhenItsControlWearsOrIsMeasured(t *testing.T) {
	worn := solve(t, stackWithBonus+"service: {life_hours: 1000, links: {w: {dimension: place, size: 0.01}}}\nconditions: {late: {hours: 500}}")
	wantRange(t, worn.Worn, 19.71, 20.31)
	wantRange(t, worn.Conditions["late"], 19.71, 20.31)
	wantRange(t, solve(t, stackWithBonus+measuredPlace).Made, 19.7, 20.3)
}

const measuredPlace = "measurements: {m: {of: place, values: [0.01, -0.02, 0.03, 0.05, -0.04]}}"

func TestWearTakesNoBonusFromTheZoneOfAFrame(t *testing.T) {
	r := solve(t, `dimensions: {d: 10 +0.2/0}
frames: {f: {zone: {type: position, feature: axis, tolerance: 0.2, material: least, hole: d, length: 10}}}
service: {life_hours: 1000, links: {w: {dimension: d, size: 0.15}}}
requirements: {r: {formula: x(f) + d, limits: 9..11}}`)
	// The hole is made from 10 to 10.2, and its zone is then from 0.4 to 0.2 wide.
	near(t, "the least", r.Worn.WorstCase.Min, 10.15-0.2, 1e-5)
	near(t, "the greatest", r.Worn.WorstCase.Max, 10.35+0.1, 1e-5)
}

const withReference = `dimensions:
  a: {size: 10 ±0.1, from: p.a, to: p.b}
  b: {size: 20 ±0.1, from: p.b, to: p.c}
  all: {size: (30), from: p.a, to: p.c}
`

func TestAReferenceDimensionThatWearsKeepsItsPath(t *testing.T) {
	r := solve(t, withReference+"service: {life_hours: 1000, links: {w: {dimension: all, size: -0.05}}}\nrequirements: {r: {formula: all, limits: 29..31}}")
	wantRange(t, r.Worn, 29.75, 30.15)
	same(t, false, warnsOf(r.Worn, "model.bare_reference"))
}

func TestASizeWithNoToleranceHasNoCapability(t *testing.T) {
	all := solveWith(t, withReference+"measurements: {m: {of: all, values: [30.01, 30.02, 29.99]}}", solver.Options{}).Measurements["all"]
	same(t, []any{3, (*float64)(nil)}, []any{all.Count, all.Ppk})
}

// block returns a part with two faces 20 apart, whose upper one has some further keys.
func block(keys string) string {
	return `parts:
  base:
    faces: {bottom: left, seat: right}
    features:
      bottom: {plane: [60, 40], axis: -z, datum: A}
      seat: {plane: [60, 40], at: [0, 0, 20], ` + keys + `}
requirements: {r: {distance: [base.bottom, base.seat], limits: 20 ±0.2}}
`
}

func height(size string) string {
	return "dimensions: {h: {size: " + size + ", from: base.bottom, to: base.seat, direction: z}}\n"
}

const (
	profiled  = "controls: profile 0.2 | A"
	blockPlan = "processes: {route: {part: base, direction: z, cuts: {S: {op: 10, surface: seat, datum: bottom, tolerance: 0.06}}}}\n"
)

func TestAPlanReachesAFeatureThroughItsDimension(t *testing.T) {
	r := solve(t, block("name: Seat")+height("20 ±0.1")+blockPlan)
	wantAbout(t, r.Made, 19.97, 20.03)
	same(t, []string(nil), r.Made.Warnings)
}

func TestABasicSizeBesideAControlLocatesNothing(t *testing.T) {
	r := solve(t, block(profiled)+height("20 BSC"))
	wantAbout(t, r, 19.9, 20.1)
	same(t, []string(nil), r.Warnings)
	for _, size := range []string{"20 ±0.1", "20.1 BSC"} {
		same(t, "gdt.located_twice", solveWith(t, block(profiled)+height(size), solver.Options{}).Requirements["r"].ErrorCoded.Code)
	}
}

// Each patch adds something that the requirement cannot take in. The warning comes with the patch, and goes when it is taken back.
func TestWhatAChainLeavesOutOrAssumesIsNamed(t *testing.T) {
	const (
		holes = `parts:
  p:
    features:
      bottom: {plane: [60, 40], axis: -z, datum: A}
      side: {plane: [40, 10], axis: -x, at: [-30, 0, 5], datum: B}
      h: {hole: d, at: [[-20, 0, 5], [20, 0, 5]], controls: position Ø0.2 (M) | A | B}
dimensions: {d: {size: 10 +0.2/0, part: p}, e: 5 ±0.1}
requirements: {r: {wall: [p.side, p.h.1]}}
`
		shimmed = `dimensions: {bore: 103 ±0.1, shim: 2.8 ±0.01}
service: {life_hours: 1000, links: {w: {dimension: bore, per_1000_hours: 0.01}}}
requirements: {r: {formula: bore - 100 - shim, limits: 0.1..0.3, shims: {link: shim}}}`
		sorted = `dimensions: {bore: 80 +0.04/0, piston: 79.95 +0.04/0}
requirements: {r: {formula: bore - piston, limits: 0.04..0.06, selection: {sort: [bore, piston], groups: 2}}}`
		angle = `dimensions: {a: {size: 30° ±0.1°, from: p.a, to: p.b, direction: about_z}}
requirements: {r: {from: p.b, to: p.a, direction: about_z, limits: 59..61}}`
	)
	for name, c := range map[string]struct{ body, patch, code string }{
		"a plan of a controlled face": {block(profiled), `{"processes": {"route": {"part": "base", "direction": "z", "cuts": {"S": {"op": 10, "surface": "seat", "datum": "bottom", "tolerance": 1}}}}}`, "gdt.plan_left_out"},
		"a measured reference size":   {block(profiled) + height("(20)"), `{"measurements": {"m": {"of": "h", "values": [20.3, 20.4]}}}`, "gdt.dimension_left_out"},
		"a basic size that wears":     {block(profiled) + height("20 BSC"), `{"service": {"links": {"w": {"dimension": "h", "size": "-0.1"}}}}`, "gdt.dimension_left_out"},
		"the slope of a face":         {block("name: Seat") + height("20 ±0.1"), `{"dimensions": {"t": {"size": "0.2/40", "from": "base.bottom", "to": "base.seat", "direction": "about_x"}}}`, "gdt.dimension_left_out"},
		"the zone of a measured hole": {holes, `{"measurements": {"m": {"of": "d", "values": [10.05, 10.06]}}}`, "gdt.controls_as_drawn"},
		"a correlated pattern":        {holes, `{"correlations": {"c": {"between": ["d", "e"], "r": 0.5}}}`, "gdt.pattern_correlated"},
		"wear beside a path":          {withReference + "requirements: {r: {from: p.a, to: p.c}}", `{"service": {"links": {"w": {"dimension": "all", "size": "-0.1"}}}}`, "worn.on_reference"},
		"shims of several sizes":      {shimmed, `{"measurements": {"m": {"of": "shim", "values": [2.7, 2.9]}}}`, "closing.shims_measured"},
		"a spare in a shimmed chain":  {shimmed, `{"service": {"links": {"w": {"replace_hours": 500}}}}`, "closing.replaced"},
		"an outlier with a serial":    {shimmed, `{"measurements": {"m": {"of": "bore", "serials": ["A", "B"], "values": [103, 103.2]}}}`, "measured.scrapped_counts"},
		"correlated sorted sizes":     {sorted, `{"correlations": {"c": {"between": ["bore", "piston"], "r": 0.9}}}`, "closing.sorted_and_correlated"},
		"a reversed angle":            {angle, `{"requirements": {"r": {"limits": "29..31"}}}`, "path.reversed"},
	} {
		t.Run(name, func(t *testing.T) {
			before := solvertest.Read(t, c.body)
			live := solver.NewLive(before, solver.Options{})
			isWarned := func() bool {
				r := live.Results().Requirements["r"]
				same(t, "", r.Error)
				return warnsOf(r, c.code) || r.Made != nil && warnsOf(r.Made, c.code) || r.Worn != nil && warnsOf(r.Worn, c.code)
			}
			same(t, false, isWarned())
			after, edits := solvertest.Patch(t, before, c.patch)
			live.Update(after, edits)
			same(t, true, isWarned())
			live.Update(before, edits)
			same(t, false, isWarned())
		})
	}
	t.Run("a unit with a pattern, built to a baseline", func(t *testing.T) {
		unit := solveWith(t, holes+"measurements: {m: {of: d, serials: [P], values: [10.05]}}\nbuilds: {g: {serials: [P], baseline: 1}}", solver.Options{}).Builds["g"]
		same(t, true, warnsOf(unit.Requirements["r"], "gdt.pattern_measured_once"))
		same(t, "serial.not_by_baseline", unit.WarningsCoded[0].Code)
	})
}

func TestAMeasuredControlFollowsTheSizeThatGivesItsBonus(t *testing.T) {
	before := solvertest.Read(t, stackWithBonus+measuredPlace)
	live := solver.NewLive(before, solver.Options{})
	live.Update(solvertest.Patch(t, before, `{"dimensions": {"d": "10 +0.4/0"}}`))
	wantRange(t, live.Results().Requirements["r"].Made, 19.6, 20.4)
}
