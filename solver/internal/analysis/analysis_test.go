package analysis_test

import (
	"context"
	"encoding/json"
	"errors"
	"testing"

	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
	"tolchain/solver/internal/solvertest"
)

// chainOf compiles the requirement r, with any service links.
func chainOf(t *testing.T, body string) *chain.Chain {
	t.Helper()
	var compiler compile.Compiler
	var s shop.Shop
	m := solvertest.Read(t, body)
	compiler.Use(m, nil)
	s.Use(m, nil)
	c, _, err := compiler.Compile("r", s.View(result.Worn))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func refined(t *testing.T, a *analysis.Analysis) *result.Requirement {
	t.Helper()
	b, err := a.Refined(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return b.Result
}

const twoUniform = "defaults: {distribution: uniform}\ndimensions: {a: 0 ±1, b: 0 ±1}\n"

func TestANormalChainIsSettledAtOnce(t *testing.T) {
	r := analysis.Of(chainOf(t, "dimensions: {a: 0 ±0.9, b: 0 ±1.2}\nrequirements: {r: {formula: a + b, limits: <= 1, method: statistical}}"), analysis.Options{}).Result
	solvertest.Near(t, "rejects", r.Prediction.RejectPPM, 1e6*solvertest.Phi(-2), 1e-4)
	solvertest.Same(t, []any{result.Fail, false, 2.1}, []any{r.Verdict, r.Refining, r.WorstCase.Max})
}

func TestRefiningLeavesTheFirstEstimateAlone(t *testing.T) {
	first := analysis.Of(chainOf(t, twoUniform+"requirements: {r: {formula: a + b, limits: <= 1.9, method: statistical}}"), analysis.Options{})
	before, _ := json.Marshal(first.Result)
	r := refined(t, first)
	after, _ := json.Marshal(first.Result)
	solvertest.Same(t, string(before), string(after))
	solvertest.Same(t, []any{result.Fail, true}, []any{first.Result.Verdict, first.Result.Refining})
	solvertest.Same(t, []any{result.Pass, false}, []any{r.Verdict, r.Refining})
	solvertest.Near(t, "the corner of the square", r.Prediction.RejectPPM, 1e6*0.1*0.1/2/4, 0.1)
}

func TestEachDetailRefinesWhatItNeeds(t *testing.T) {
	c := chainOf(t, twoUniform+`
service: {life_hours: 1500, links: {w: {dimension: a, per_1000_hours: 1, replace_hours: 1000}}}
requirements: {r: {formula: a + b, limits: <= 2.8}}`)
	type refinement struct{ Rate, Peak, Life bool }
	for detail, want := range map[analysis.Detail]refinement{
		analysis.Everything: {true, true, true}, analysis.Outcomes: {true, true, false}, analysis.Verdicts: {false, true, false},
	} {
		r := refined(t, analysis.Of(c, analysis.Options{Detail: detail}))
		solvertest.Same(t, want, refinement{r.Shape != nil, r.Peak != nil, r.LifeHours != nil})
		solvertest.Same(t, result.Fail, r.Verdict)
	}
}

func TestEveryWarningAndErrorHasItsCode(t *testing.T) {
	const sizes = "dimensions: {a: 1 ±2}\nrequirements: {r: {formula: sqrt(a), limits: <= 9, method: "
	failed := analysis.Of(chainOf(t, sizes+"worst_case}}"), analysis.Options{}).Result
	solvertest.Same(t, []string{result.Error, "chain.within_limits_at", failed.Error}, []string{failed.Verdict, failed.ErrorCoded.Code, failed.ErrorCoded.Text})
	warned := analysis.Of(chainOf(t, sizes+"statistical}}"), analysis.Options{}).Result
	solvertest.Same(t, []string{"analysis.no_worst_case", warned.Warnings[0]}, []string{warned.WarningsCoded[0].Code, warned.WarningsCoded[0].Text})
}

func TestRefiningStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := analysis.Of(chainOf(t, twoUniform+"requirements: {r: {formula: a*b, limits: <= 0.99}}"), analysis.Options{}).Refined(ctx)
	solvertest.Same(t, true, errors.Is(err, context.Canceled))
}

func TestTheSharesOfTheWorstCase(t *testing.T) {
	for name, c := range map[string]struct {
		sizes, formula, by string
		a, within          float64 // b has the rest
	}{
		"a one-sided tolerance counts by its width": {"{a: 10 ±0.3, b: 5 0/-0.2}", "a + b", result.ExactShares, 0.75, 1e-6},
		"a slope counts, and its sign does not":     {"{a: 10 ±0.1, b: 5 ±0.1}", "b - 4*a", result.ExactShares, 0.8, 1e-6},
		"a product goes by relative tolerances":     {"{a: 10 ±0.1, b: 5 ±0.15}", "a*b", result.EstimatedShares, 0.25, 0.005},
		"a distance goes by squares":                {"{a: 0 ±0.3, b: 0 ±0.4}", "sqrt(a^2 + b^2)", result.EstimatedShares, 0.36, 1e-4},
		"only the extreme near the limit counts":    {"{a: 0 ±0.1, b: 0 ±0.1}", "'a + abs(b)', limits: <= 1", result.EstimatedShares, 0.5, 1e-4},
	} {
		t.Run(name, func(t *testing.T) {
			worst := analysis.Of(chainOf(t, "dimensions: "+c.sizes+"\nrequirements: {r: {formula: "+c.formula+"}}"), analysis.Options{}).Result.WorstCase
			solvertest.Same(t, c.by, worst.SharesBy)
			solvertest.Near(t, "a", worst.Shares["a"], c.a, c.within)
			solvertest.Near(t, "b", worst.Shares["b"], 1-c.a, c.within)
		})
	}
}

func TestAWorstCaseHasNoSharesThatWouldMislead(t *testing.T) {
	for name, body := range map[string]string{
		"it decides no verdict": "dimensions: {a: 1 ±0.1}\nrequirements: {r: {formula: a, method: statistical}}",
		"its slopes miss it":    "dimensions: {a: 0 ±1}\nrequirements: {r: {formula: a^41}}",
	} {
		t.Run(name, func(t *testing.T) {
			if worst := analysis.Of(chainOf(t, body), analysis.Options{}).Result.WorstCase; worst.Shares != nil || worst.SharesBy != "" {
				t.Errorf("the shares are %v, by %q", worst.Shares, worst.SharesBy)
			}
		})
	}
}
