package allocate_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"tolchain/internal/message"
	"tolchain/solver/internal/allocate"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/solvertest"
)

func allocated(t *testing.T, body string, options allocate.Options) *result.Allocation {
	t.Helper()
	a, err := allocate.Allocate(t.Context(), solvertest.Read(t, body), options)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

const twoCosts = `
dimensions:
  a: {size: 20 ±0.1, cost: {b: 1, k: 1}, range: [0.01, 1]}
  b: {size: 10 ±0.1, cost: {b: 4, k: 1}, range: [0.01, 1]}
`

func TestTolerancesGoByTheRootsOfTheirCosts(t *testing.T) {
	rounds := 0
	a := allocated(t, twoCosts+"requirements: {r: {formula: a - b, limits: 10 ±0.15}}", allocate.Options{Progress: func(int) { rounds++ }})
	solvertest.Same(t, map[string]any{"dimensions": map[string]any{"a": map[string]any{"size": "20 ±0.05"}}}, a.Patch)
	solvertest.Near(t, "the cost", *a.Cost, (1+2)*(1+2)/0.3, 1e-6)
	solvertest.Same(t, []any{true, true, "r"}, []any{a.Optimal, rounds > 1, a.SavingsCoded["r"].Text})
}

func TestAViewIsHeldOnlyIfItIsAskedFor(t *testing.T) {
	const worn = twoCosts + "service: {links: {seating: {dimension: a, size: 0.03}}}\nrequirements: {r: {formula: a - b, limits: 10 ±0.3}}"
	free := allocated(t, worn, allocate.Options{})
	solvertest.Same(t, []string{"r when worn"}, message.Texts(free.BreaksCoded))
	held := allocated(t, worn, allocate.Options{Hold: []string{"worn"}})
	solvertest.Same(t, []string(nil), held.Breaks)
	solvertest.Near(t, "both tolerances", held.Dimensions["a"].Tolerance+held.Dimensions["b"].Tolerance, 0.54, 1e-5)
}

func TestAConflictNamesWhatIsFixed(t *testing.T) {
	a := allocated(t, twoCosts+"  bought: {size: 1 ±0.2, fixed: true}\nrequirements: {r: {formula: a - b + bought, limits: 11 ±0.15}}", allocate.Options{})
	conflict := a.Conflicts[0]
	solvertest.Same(t, []any{result.Fail, "r", []string{"bought"}}, []any{a.Verdict, conflict.Requirement, conflict.Fixed})
	solvertest.Same(t, []string{"allocation.infeasible_beside_fixed", conflict.Message}, []string{conflict.MessageCoded.Code, conflict.MessageCoded.Text})
}

func TestWhatCannotBeAllocatedIsAnError(t *testing.T) {
	for code, c := range map[string]struct {
		requirement string
		options     allocate.Options
	}{
		"allocation.cannot_vary": {"a - b", allocate.Options{Vary: []string{"limits"}}},
		"allocation.cannot_hold": {"a - b", allocate.Options{Hold: []string{""}}},
		"solver.unsolved":        {"{from: p.A, to: p.B}", allocate.Options{}},
	} {
		_, err := allocate.Allocate(t.Context(), solvertest.Read(t, twoCosts+"requirements: {r: "+c.requirement+"}"), c.options)
		if err == nil || message.Of(err).Code != code {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}

func TestAnAllocationStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := allocate.Allocate(ctx, solvertest.Read(t, solvertest.Shaft), allocate.Options{Progress: func(int) { cancel() }})
	solvertest.Same(t, true, errors.Is(err, context.Canceled))
}

func TestAnAllocatedSizeKeepsItsMarks(t *testing.T) {
	marked := strings.Replace(twoCosts, "20 ±0.1", "2X Ø20 ±0.1 mm", 1)
	a := allocated(t, marked+"requirements: {r: {formula: a - b, limits: 10 ±0.15}}", allocate.Options{})
	solvertest.Same(t, map[string]any{"dimensions": map[string]any{"a": map[string]any{"size": "2X Ø20 ±0.05 mm"}}}, a.Patch)
}

func TestAWarningNamesWhatOnlyItsRangeLimits(t *testing.T) {
	const body = twoCosts + `  seat: {size: Ø100 G6}
  spare: {size: 100 ±0.1}
  wide: {size: 5 ±0.5, range: [0.1, 1]}
requirements: {r: {formula: a - b, limits: 10 ±0.15}, free: {formula: seat, limits: ">= 100"}}`
	for _, options := range []allocate.Options{{}, {Round: true}, {Snap: true}} {
		a := allocated(t, body, options)
		if len(a.Warnings) != 1 || !strings.Contains(a.Warnings[0], "limits them sooner: seat and spare.") {
			t.Errorf("with %+v the warnings are %q", options, a.Warnings)
		}
		for id, one := range a.Dimensions {
			solvertest.Same(t, []any{id, id == "seat" || id == "spare"}, []any{id, one.Unlimited})
		}
	}
}
