package solver_test

import (
	"math"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func inService(links, requirement string) string {
	return "dimensions: {slot: 40.3 +0.1/0, washer: 40 0/-0.04, lean: 0° ±0.1°}\nservice:\n  life_hours: 10000\n  links: {" + links + "}\nrequirements: {r: {" + requirement + "}}\n"
}

const play = "formula: slot - washer, limits: 0.25..0.6"

func TestServiceLinks(t *testing.T) {
	const contact = "w: {dimension: washer, load: 1000, contact: [20, 50], speed: 2, wear_coefficients: [1e-6, 2e-6], lean_x: lean, at: [30, 10]}"
	for _, c := range []struct {
		links, requirement string
		least, greatest    float64
	}{
		{"w: {dimension: slot, kind: deformation, size: -0.01 ±0.005}", play, 0.285, 0.435},
		{"w: {dimension: washer, per_1000_hours: -0.012 ±0.003}", play, 0.39, 0.59},
		{"w: {dimension: washer, per_1000_hours: -0.012 ±0.003, replace_hours: 4000}", play, 0.318, 0.47},
		{"w: {dimension: washer, coefficient: 23e-6, temperature: -30..120 °C}", play, 0.3 - 40*23e-6*100, 0.44 + 40*23e-6*50},
		{"w: {dimension: slot, moment: 8e5, length: 1000, modulus: 2e5, inertia: 1e7}", play, 0.35, 0.49},
		{contact, play, 0.36, 0.5},
		{contact, "formula: lean", -0.1 + 0.06*6*10/2500*180/math.Pi, 0.1 + 0.06*6*10/2500*180/math.Pi},
	} {
		worn := solve(t, inService(c.links, c.requirement)).Worn
		near(t, c.links+": least", worn.WorstCase.Min, c.least, 1e-9)
		near(t, c.links+": greatest", worn.WorstCase.Max, c.greatest, 1e-9)
	}
	_, err := model.Read([]byte("tolchain: 1\n" + inService(strings.Replace(contact, "[30, 10]", "[34, 10]", 1), play)))
	if err == nil || !strings.Contains(err.Error(), "would lift") {
		t.Errorf("got %v for a contact that lifts", err)
	}
}

func TestLife(t *testing.T) {
	const wear = "w: {dimension: washer, per_1000_hours: -0.02 ±0.005"
	r := solve(t, inService(wear+"}", play))
	near(t, "by the worst case", *r.LifeHours, 0.16/0.025*1000, 0.02)
	same(t, []any{"pass", "fail", solver.Moment{Range: solver.Range{Min: 0.3, Max: 0.44}}}, []any{r.Verdict, r.Worn.Verdict, r.Worn.Band[0]})

	hours := *solve(t, inService(wear+"}", play+", method: statistical")).LifeHours / 1000
	sigma := math.Sqrt(square(0.1/6) + square(0.04/6) + square(0.01*hours/6))
	near(t, "rejects at the end of a statistical life", phi((0.37+0.02*hours-0.6)/sigma), 0.0027, 1e-6)

	same(t, 0.0, *solve(t, inService("w: {dimension: slot, size: 0.2}", play)).LifeHours)

	r = solve(t, inService(wear+", replace_hours: 8000}", play))
	near(t, "the longest interval", *r.LongestIntervalHours, 6400, 0.02)
	same(t, []any{"fail", 0.49}, []any{r.Worn.Verdict, r.Worn.WorstCase.Max}) // it fails before the new part goes in
	r = solve(t, inService(wear+", replace_hours: 6000}", play))
	same(t, []any{"pass", true}, []any{r.Worn.Verdict, r.LifeHours == nil})
}

func TestWearMayBeCorrelatedWithASize(t *testing.T) {
	r := solve(t, inService("w: {dimension: washer, per_1000_hours: -0.01 ±0.002}", "formula: washer")+"correlations: {k: {between: [washer, service.w], r: 0.5}}")
	near(t, "sigma", r.Worn.RSS.Sigma, 0.04/6*math.Sqrt(3), 1e-10)
}

func TestWornBuildsOnMade(t *testing.T) {
	r := solveWith(t, example(t, "gearbox"), solver.Options{}).Requirements["end_play"]
	near(t, "greatest", r.Worn.WorstCase.Max, r.Made.WorstCase.Max+0.018, 1e-9)
}

func TestAFailureThatPassesAgainEndsTheLife(t *testing.T) {
	r := solve(t, `
dimensions: {a: 10.33 ±0.001, b: 10}
service: {life_hours: 10000, links: {w: {dimension: a, per_1000_hours: -0.08}}}
requirements: {r: {formula: abs(a - b), limits: ">= 0.02"}}`)
	near(t, "life", *r.LifeHours, 0.309/0.08*1000, 0.1)
	same(t, "fail", r.Worn.Verdict)
}
