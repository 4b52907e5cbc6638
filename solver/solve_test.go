package solver_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

type fataler interface {
	Helper()
	Fatalf(string, ...any)
}

func read(t fataler, body string) *model.Model {
	t.Helper()
	m, err := model.Read([]byte("tolchain: 1\n" + body))
	if err != nil {
		t.Fatalf("%v in\n%s", err, body)
	}
	return m
}

func solveWith(t testing.TB, body string, options solver.Options) *solver.Results {
	t.Helper()
	results, err := solver.Solve(t.Context(), read(t, body), options)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(results); err != nil {
		t.Fatalf("the results cannot be written: %v", err)
	}
	return results
}

// solve returns the results of the requirement r.
func solve(t testing.TB, body string) *solver.Requirement {
	t.Helper()
	r := solveWith(t, body, solver.Options{}).Requirements["r"]
	if r.Verdict == solver.Error {
		t.Fatal(r.Error)
	}
	return r
}

// estimate returns the first figures of the requirement r, for a test that needs no reject rate.
func estimate(t testing.TB, body string) *solver.Requirement {
	t.Helper()
	r := solver.NewLive(read(t, body), solver.Options{}).Results().Requirements["r"]
	if r.Verdict == solver.Error {
		t.Fatal(r.Error)
	}
	return r
}

func near(t testing.TB, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, within)
	}
}

func phi(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// sizes writes n dimensions d0, d1, … and returns them with their terms in a format, joined.
func sizes(n int, entry, term, joint string) (dimensions, formula string) {
	var terms []string
	for i := range n {
		dimensions += fmt.Sprintf("  d%d: %s\n", i, entry)
		terms = append(terms, fmt.Sprintf(term, fmt.Sprint("d", i)))
	}
	return "dimensions:\n" + dimensions, strings.Join(terms, joint)
}

func TestLinearChain(t *testing.T) {
	r := solve(t, `
dimensions:
  slot: 40 +0.3/0
  gear: {size: 19 ±0.06, sigma_level: 6, shift: 0.5}
requirements:
  r: {formula: slot - 2*gear - 1, limits: 0.9..1.35, method: statistical}`)
	mean, sigma := 40.15-2*19.03-1, math.Hypot(0.05, 0.02)
	near(t, "nominal", *r.Nominal, 1, 0)
	near(t, "least", r.WorstCase.Min, 0.88, 0)
	near(t, "greatest", r.WorstCase.Max, 1.42, 0)
	near(t, "gear at the least", r.WorstCase.MinAt["gear"], 19.06, 0)
	near(t, "mean", r.RSS.Mean, mean, 1e-12)
	near(t, "sigma", r.RSS.Sigma, sigma, 1e-11)
	near(t, "RSS max", r.RSS.Max, mean+2.99997699*sigma, 1e-8)
	near(t, "Cp", *r.RSS.Cp, 0.45/6/sigma, 1e-8)
	near(t, "Cpk", *r.RSS.Cpk, 0.19/3/sigma, 1e-8)
	near(t, "sensitivity", *r.Links["gear"].Sensitivity, -2, 0)
	near(t, "share", *r.Links["gear"].Share, 4.0/29, 1e-11)
	near(t, "rejects", r.Prediction.RejectPPM, 1e6*(phi(-0.19/sigma)+phi(-0.26/sigma)), 1e-5)
	if r.Verdict != solver.Pass || r.Prediction.By != "exact" || r.Unit != "mm" {
		t.Errorf("got %s, by %s, in %s", r.Verdict, r.Prediction.By, r.Unit)
	}
}

func TestAValueOnTheLimitPasses(t *testing.T) {
	for limits, want := range map[string]string{"0.1..0.5": solver.Pass, "0.1000001..0.5": solver.Fail, "0.1..0.4999999": solver.Fail} {
		r := solve(t, "dimensions: {a: 3000.4 ±0.1, b: 3000.1 ±0.1}\nrequirements: {r: {formula: a - b, limits: "+limits+"}}")
		if r.Verdict != want {
			t.Errorf("limits %s: got %s with margin %g", limits, r.Verdict, *r.Margin)
		}
	}
}

func TestALinkUsedTwiceCancels(t *testing.T) {
	r := solve(t, "dimensions: {a: 5 ±1}\nrequirements: {half: a/2, r: {formula: a - half - half, limits: 0 ±0}}")
	if r.Verdict != solver.Pass || r.RSS.Sigma != 0 || r.RSS.Cp != nil || r.RSS.Cpk != nil || r.Prediction.RejectPPM != 0 {
		t.Errorf("got %s, %+v, %+v", r.Verdict, r.RSS, r.Prediction)
	}
}

func TestUnits(t *testing.T) {
	const dimensions = `dimensions: {l: 10 ±0.1 mm, w: 4 ±0.1, a: 30° ±1°, bare: 30 ±1, lean: {size: 0.06/40, direction: about_x}}`
	for _, c := range []struct {
		requirement string
		unit        string
		nominal     float64
	}{
		{"formula: l * sin(a)", "mm", 5},
		{"formula: l * sin(bare)", "mm", 5},
		{"formula: l * sin(30)", "mm", 5},
		{"formula: l * sin(pi/6)", "mm", 5},
		{"formula: l * sin(bare*pi/180)", "mm", 5},
		{"formula: l * a", "mm", 10 * math.Pi / 6},
		{"formula: l * a / 360°", "mm", 10.0 / 12},
		{"formula: 90 - a", "°", 60},
		{"formula: a + 0°30'", "°", 30.5},
		{"formula: 'hypot(a, 40°)'", "°", 50},
		{"formula: 'atan2(w, w)'", "°", 45},
		{"formula: w / l", "", 0.4},
		{"formula: w / l, limits: 0°..30°", "°", 0.4 * 180 / math.Pi},
		{"formula: w * l", "mm²", 40},
		{"formula: lean + lean", "/100", 0},
		{"formula: lean + a", "°", 30},
	} {
		r := solve(t, dimensions+"\nrequirements: {r: {"+c.requirement+"}}")
		if r.Unit != c.unit || math.Abs(*r.Nominal-c.nominal) > 1e-9 {
			t.Errorf("%s: got %g %s, want %g %s", c.requirement, *r.Nominal, r.Unit, c.nominal, c.unit)
		}
	}
}

func TestAFaultStaysWithItsRequirement(t *testing.T) {
	for requirement, want := range map[string]string{
		"formula: 1/(a - b)":                                        "at the nominal sizes, \"/(a - b)\" is a division by zero",
		"formula: 1/(a - b + 0.05)":                                 "within the limits of the sizes in the chain, \"/(a - b + 0.05)\" is a division by zero",
		"formula: sqrt(a - 11)":                                     "root of a negative number",
		"formula: sqrt(a - 9.95)":                                   "root of a negative number (at a = 9.9)",
		"formula: acos(a/10.05)":                                    "outside -1..1",
		"formula: ln(a - b)":                                        "above zero",
		"formula: tan(t + 59.5°)":                                   "right angle",
		"formula: exp(a^3)":                                         "too large",
		"formula: exp(a*30)":                                        "past the limit",
		"formula: sin(t*pi/180)":                                    "converts an angle",
		"formula: a*t/360":                                          "converts an angle",
		"formula: firm + t":                                         "is a length where an angle is needed",
		"formula: t, limits: 1..2 mm":                               "the result is an angle",
		"formula: r + 1":                                            "defined by itself",
		"formula: u, unknowns: {u: 1}":                              "1 unknowns and 0 equations",
		"from: p.A, to: p.B":                                        "touches p.A",
		"formula: u, unknowns: {u: 1}, equations: [u^2 = -a]":       "does not close",
		"formula: u, unknowns: {u: 1}, equations: [a = b]":          "does not close",
		"formula: u, unknowns: {u: 1}, equations: [u^2 = a - 9.95]": "does not close",
	} {
		results := solveWith(t, `
dimensions: {a: 10 ±0.1, b: 10 ±0.1, t: 30° ±1°, firm: 1 ±0.1 mm}
requirements:
  r: {`+requirement+`}
  other: {formula: a + b, limits: 20 ±0.2}`, solver.Options{Samples: 100})
		if got := results.Requirements["r"]; got.Verdict != solver.Error || !strings.Contains(got.Error, want) {
			t.Errorf("%s: got %s %q, want %q", requirement, got.Verdict, got.Error, want)
		}
		if results.Requirements["other"].Verdict != solver.Pass || results.Verdict != solver.Error || len(results.Yield.Incomplete) != 1 {
			t.Errorf("%s: the other requirement is %s, and the yield %+v", requirement, results.Requirements["other"].Verdict, results.Yield)
		}
	}
}

const clutch = `
dimensions: {hub: 27.645 ±0.05, roller: 11.43 ±0.01, ring: 50.8 ±0.0125}
requirements:
  r:
    unknowns: {contact: 5, phi: 7°}
    equations: [(ring - roller) * sin(phi) = contact, (ring - roller) * cos(phi) = hub + roller]
    formula: phi
    limits: 6°..8°
`

func TestALoopEqualsItsClosedForm(t *testing.T) {
	results := solveWith(t, clutch+"  closed: acos((hub + roller)/(ring - roller))", solver.Options{})
	loop, closed := results.Requirements["r"], results.Requirements["closed"]
	near(t, "least", loop.WorstCase.Min, math.Acos(39.135/39.3475)*180/math.Pi, 1e-9)
	near(t, "greatest", loop.WorstCase.Max, closed.WorstCase.Max, 1e-9)
	for id, link := range closed.Links {
		near(t, id, *loop.Links[id].Sensitivity, *link.Sensitivity, 1e-7)
	}
	if !loop.WorstCase.Proved {
		t.Error("the worst case is not proved")
	}
}

func TestWorstCaseInsideTheRange(t *testing.T) {
	for _, c := range []struct {
		formula         string
		least, greatest float64
	}{
		{"l * cos(a)", 99.9 * math.Cos(radians(6)), 100.1},
		{"l * cos(a - b)", 99.9 * math.Cos(radians(9)), 100.1},
		{"x * (1 - x) * y", -0.75 * 2, 0.25 * 2},
		{"'hypot(x - 0.3, y - 1.7)'", 0, math.Hypot(1.2, 0.7)},
		{"abs(x - y) + x", 1, 2},
		{"sin(a*100) + x", -1, 2.5},
	} {
		w := solve(t, "dimensions: {l: 100 ±0.1, a: 1° ±5°, b: 0° ±3°, x: 0..1.5, y: 1..2}\nrequirements: {r: "+c.formula+"}").WorstCase
		near(t, c.formula+": least", w.Min, c.least, 1e-7)
		near(t, c.formula+": greatest", w.Max, c.greatest, 1e-7)
	}
}

func TestNoSlopeAtTheMeans(t *testing.T) {
	r := solve(t, "dimensions: {x: 10.1 ±0.3, y: 0 ±0.3, z: 0 ±0.003}\nrequirements: {r: 'hypot(x - 10.1, y, z)'}")
	if r.RSS != nil || r.Shape == nil {
		t.Errorf("got RSS %+v and shape %+v", r.RSS, r.Shape)
	}
	near(t, "share of x", *r.Links["x"].Share, 0.5, 0.02)
	near(t, "share of z", *r.Links["z"].Share, 0, 0.001)
}

func TestCorrelatedSizes(t *testing.T) {
	for _, correlation := range []float64{-1, -0.4, 0.7, 1} {
		r := solve(t, fmt.Sprintf(`
dimensions: {a: 5 ±0.3, b: 5 ±0.3, c: 1 ±0.6}
correlations: {k: {between: [a, b], r: %g}}
requirements: {r: a - b + c}`, correlation))
		near(t, "sigma", r.RSS.Sigma, math.Sqrt(0.02*(1-correlation)+0.04), 1e-10)
		near(t, "share of a", *r.Links["a"].Share, 0.01*(1-correlation)/(0.02*(1-correlation)+0.04), 1e-10)
	}
}

func TestMonteCarlo(t *testing.T) {
	const body = `
dimensions: {a: 3000 ±0.001, b: {size: 0 ±0.001, distribution: uniform}}
requirements:
  r: {formula: a, limits: 3000 ±0.0005}
  s: {formula: b, limits: "<= 0.0005"}`
	one := solveWith(t, body, solver.Options{Samples: 300_001, Seed: 5, Cores: 1})
	run, sigma := one.Requirements["r"].MonteCarlo, 0.001/3
	near(t, "mean", run.Mean, 3000, 4*sigma/math.Sqrt(3e5))
	near(t, "sigma", run.Sigma, sigma, sigma/200)
	near(t, "95 % quantile", run.Quantiles["0.95"], 3000+1.64485*sigma, sigma/50)
	near(t, "rejects", run.RejectPPM, 2e6*phi(-1.5), 2500)
	near(t, "yield", one.Yield.MonteCarlo.RejectPPM, 1e6*(1-0.75*(1-2*phi(-1.5))), 3500)
	var counted int64
	for _, count := range run.Histogram.Counts {
		counted += count
	}
	near(t, "samples in the histogram", float64(counted), 300_001, 0)
	same(t, one, solveWith(t, body, solver.Options{Samples: 300_001, Seed: 5, Cores: 7}))
	if other := solveWith(t, body, solver.Options{Samples: 300_001, Seed: 6}); other.Requirements["r"].MonteCarlo.Mean == run.Mean {
		t.Error("another seed gave the same samples")
	}
}

func TestNoRejectSeenIsABound(t *testing.T) {
	r := solveWith(t, "dimensions: {a: 1 ±0.1, b: 1 ±0.1}\nrequirements: {r: {formula: a*b, limits: 1 ±0.9}}", solver.Options{Samples: 1000}).Requirements["r"]
	if run := r.MonteCarlo; !run.UpperBound || math.Abs(run.RejectPPM-2991) > 1 {
		t.Errorf("Monte Carlo gave %+v", run.Prediction)
	}
	if p := r.Prediction; p.RejectPPM <= 0 || p.High > 1e-3 {
		t.Errorf("the prediction is %+v", p)
	}
}

func TestCentre(t *testing.T) {
	m := read(t, `
dimensions: {arm: 100 ±0.1, swing: 30° ±0.1°, stop: 20 +0.1/0}
requirements:
  r: {formula: arm * sin(swing) - stop, limits: 32 ±0.5}
  reach: {formula: arm * cos(swing), limits: 86.6 ±0.3}`)
	c, err := solver.Centre(t.Context(), m, "r", solver.Options{})
	if err != nil || len(c.Remedies) != 3 {
		t.Fatalf("got %+v, %v", c, err)
	}
	if best := c.Remedies[0]; best.Size != "17.95 +0.1/0" || len(best.Effects) != 1 {
		t.Errorf("the best remedy is %+v", best)
	}
	want := map[string]float64{"stop": 17.95, "arm": 104.1, "swing": math.Asin(0.5205) * 180 / math.Pi}
	for _, remedy := range c.Remedies {
		near(t, remedy.Dimension, remedy.Nominal, want[remedy.Dimension], 0.005)
		if remedy.Effects["r"].After.Verdict != solver.Pass || remedy.Dimension != "stop" && remedy.Effects["reach"].After.Verdict != solver.Fail {
			t.Errorf("%s: got %+v", remedy.Dimension, remedy.Effects)
		}
	}
}
