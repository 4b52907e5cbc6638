package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/solver"
)

func TestAFoundChainEqualsTheTypedOne(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		n := rapid.IntRange(2, 12).Draw(rt, "surfaces")
		positions := []string{"0"} // each surface's distance from the first, as a formula
		var dimensions, joints string
		for i := 1; i < n; i++ {
			parent := rapid.IntRange(0, i-1).Draw(rt, "parent")
			from, to, sign := parent, i, "+"
			if rapid.Bool().Draw(rt, "backwards") {
				from, to, sign = i, parent, "-"
			}
			ends := fmt.Sprintf("from: p%d.s, to: p%d.s", from, to)
			if rapid.IntRange(0, 3).Draw(rt, "joint") == 0 {
				joints, positions = joints+fmt.Sprintf("  j%d: {%s}\n", i, ends), append(positions, positions[parent])
				continue
			}
			size := fmt.Sprintf("%d +0.%d/-0.%d", rapid.IntRange(1, 99).Draw(rt, "size"), i, parent)
			dimensions += fmt.Sprintf("  d%d: {size: %s, %s}\n", i, size, ends)
			positions = append(positions, fmt.Sprintf("%s %s d%d", positions[parent], sign, i))
		}
		a := rapid.IntRange(0, n-1).Draw(rt, "from")
		b := (a + rapid.IntRange(1, n-1).Draw(rt, "to")) % n
		results := solver.NewLive(read(rt, fmt.Sprintf("dimensions:\n%sjoints:\n%srequirements:\n  found: {from: p%d.s, to: p%d.s}\n  typed: %s - (%s)",
			dimensions, joints, a, b, positions[b], positions[a])), solver.Options{}).Results()
		found, typed := results.Requirements["found"], results.Requirements["typed"]
		figures := func(r *solver.Requirement) string {
			return fmt.Sprintf("%.9f", []float64{*r.Nominal, r.WorstCase.Min, r.WorstCase.Max, r.RSS.Mean, r.RSS.Sigma})
		}
		if figures(found) != figures(typed) {
			rt.Fatalf("found %s, typed %s", figures(found), figures(typed))
		}
		length := 0.0
		for _, step := range found.Chain {
			length += step.Length
		}
		if length != *found.Nominal {
			rt.Fatalf("the steps add up to %g, and the nominal is %g", length, *found.Nominal)
		}
	})
}

func TestGapsAndLoops(t *testing.T) {
	results := solveWith(t, `
dimensions:
  ab: {size: 10 ±0.1, from: p.A, to: p.B}
  bc: {size: 20 ±0.1, from: p.B, to: p.C}
  ac: {size: 30 ±0.1, from: p.A, to: p.C}
  cd: {size: 5 ±0.1, from: p.C, to: p.D}
  de: {size: 5 ±0.1, from: p.D, to: p.E}
  ce: {size: (10), from: p.C, to: p.E}
  up: {size: 7 ±0.1, from: p.C, to: p.E, direction: y}
  far: {size: 5 ±0.1, from: q.A, to: q.B}
requirements:
  looped: {from: p.A, to: p.E}
  beside: {from: p.C, to: p.E}
  rise: {from: p.E, to: p.C, direction: y}
  apart: {from: p.A, to: q.B}
  user: looped + 1`, solver.Options{}).Requirements
	for id, want := range map[string]string{"looped": "ab, bc and ac form a loop in x", "apart": "another q.A and q.B", "user": "it uses looped, where ab"} {
		if !strings.Contains(results[id].Error, want) {
			t.Errorf("%s: got %q, want %q", id, results[id].Error, want)
		}
	}
	near(t, "beside the loop", results["beside"].WorstCase.Max, 10.2, 0)
	near(t, "in y", *results["rise"].Nominal, -7, 0)
}

func TestClearanceJoints(t *testing.T) {
	for _, c := range []struct {
		hole, pushed    string
		least, greatest float64
	}{
		{"10.2 +0.1/0", "", 39.73, 40.27},
		{"10.2 +0.1/0", ", pushed: +x", 40, 40.27},
		{"10.2 +0.1/0", ", pushed: -x", 39.73, 40},
		{"10.2 +0.1/0", ", pushed: +y", 39.9, 40.1},
		{"10.2 +0.1/0", ", pushed: 60°", 39.95, 40.185},
		{"9.9 +0.1/0", ", pushed: +x", 39.9, 40.12}, // it may be a press fit, which has no play
	} {
		w := solve(t, `
dimensions: {at: {size: 40 ±0.1, from: base.edge, to: base.pin}, pin: 10 0/-0.04, hole: `+c.hole+`}
joints: {pivot: {from: base.pin, to: arm.hole, hole: hole, pin: pin`+c.pushed+`}}
requirements: {r: {from: base.edge, to: arm.hole}}`).WorstCase
		near(t, c.hole+c.pushed+": least", w.Min, c.least, 1e-9)
		near(t, c.hole+c.pushed+": greatest", w.Max, c.greatest, 1e-9)
	}
}

func TestAnInclinedDimensionEntersTwoDirections(t *testing.T) {
	results := solveWith(t, `
dimensions:
  arm: {size: 50 ±0.1, from: p.A, to: p.B, angle: slope}
  slope: 30° ±1°
requirements:
  x: {from: p.A, to: p.B}
  y: {from: p.A, to: p.B, direction: y}
  r: hypot(x, y)`, solver.Options{}).Requirements
	near(t, "greatest x", results["x"].WorstCase.Max, 50.1*math.Cos(radians(29)), 1e-9)
	near(t, "greatest y", results["y"].WorstCase.Max, 50.1*math.Sin(radians(31)), 1e-9)
	near(t, "greatest length", results["r"].WorstCase.Max, 50.1, 1e-9)
}

func TestRunoutsAddWhicheverWayTheyAreWritten(t *testing.T) {
	r := solve(t, `
dimensions:
  first: {size: 0.03, from: p.A, to: p.B, direction: radial}
  second: {size: 0.04, from: p.A, to: p.C, direction: radial}
requirements: {r: {from: p.B, to: p.C, direction: radial, limits: <= 0.05}}`)
	same(t, []any{"fail", 0.07}, []any{r.Verdict, r.WorstCase.Max})
}

func TestReadingsThatDeserveAWarning(t *testing.T) {
	for body, want := range map[string]string{
		"dimensions: {s: {size: 0.1/100, from: p.A, to: p.B, direction: about_z}}\nrequirements: {r: {from: p.A, to: p.B, direction: about_z, limits: <= 0.06/100}}": "limits one side only",
		"dimensions: {a: 10 ±0.1 mm, b: 10 ±0.1 mm}\nrequirements: {r: {formula: a*b, limits: 100 ±3 mm}}":                                                           "are a length",
	} {
		if got := strings.Join(solve(t, body).Warnings, "; "); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q, for\n%s", got, want, body)
		}
	}
}

func TestASizeThatIsAnAngleOnceIsOneEverywhere(t *testing.T) {
	r := solve(t, "dimensions: {a: 30 ±1, l: 100 mm}\nrequirements: {r: l*a - l*sin(a)}")
	near(t, "arc less sine", *r.Nominal, 100*(radians(30)-0.5), 1e-8)
}
