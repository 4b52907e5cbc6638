package remedy_test

import (
	"fmt"
	"strings"
	"testing"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/remedy"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/solvertest"
)

const offCentre = `
dimensions: {bore: 40 H7, shaft: 39.9 ±0.0125}
requirements:
  play: {formula: bore - shaft, limits: 0.2..0.3}
  wall: {formula: 50 - bore, limits: ">= 9.95"}
  free: bore`

func TestTheRemedyThatBreaksNothingComesFirst(t *testing.T) {
	c, err := remedy.Centre(t.Context(), solvertest.Read(t, offCentre), "play", live.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solvertest.Near(t, "the offset", c.Offset, -0.1375, 1e-9)
	first, second := c.Remedies[0], c.Remedies[1]
	solvertest.Same(t, []any{"39.7625 ±0.0125", []string(nil)}, []any{first.Size, first.Breaks})
	solvertest.Same(t, []any{"40.1375 H7", []string{"wall"}}, []any{second.Size, second.Breaks})
}

func TestWhatCannotBeCentredIsAnError(t *testing.T) {
	for id, code := range map[string]string{"free": "centre.no_limits", "absent": "solver.no_requirement"} {
		if _, err := remedy.Centre(t.Context(), solvertest.Read(t, offCentre), id, live.Options{}); err == nil || message.Of(err).Code != code {
			t.Errorf("%s: got %v, want %s", id, err, code)
		}
	}
}

func TestTheDatumThatHoldsTheDrawingIsChosen(t *testing.T) {
	m, _ := solvertest.Patch(t, solvertest.Read(t, solvertest.Shaft), `{"processes": {"route": {"cuts": {"step": {"tolerance": 0.18, "datums": ["A", "C"]}}}}}`)
	choice, err := remedy.ChooseDatums(t.Context(), m, "route", remedy.LeastCost)
	if err != nil {
		t.Fatal(err)
	}
	solvertest.Same(t, map[string]string{"step": "A"}, choice.Datums)
	solvertest.Same(t, []any{result.Fail, result.Pass, true}, []any{choice.Present.Verdict, choice.Best.Verdict, choice.Exact})
	if _, err := remedy.ChooseDatums(t.Context(), m, "route", "time"); err == nil || message.Of(err).Code != "datums.unknown_aim" {
		t.Errorf("got %v for an unknown aim", err)
	}
}

func TestSurfacesThatMayBeReversedAreWarnedOf(t *testing.T) {
	const gap = `
dimensions:
  slot: {size: 10 ±0.1, from: body.A, to: body.B}
  block: {size: %s ±0.1, from: block.A, to: block.B}
joints: {seat: {from: body.A, to: block.A}}
parts: {body: {faces: {B: left}}, block: {faces: {%s}}}
requirements: {gap: {from: %s, to: %s, limits: ">= 0"}}`
	for name, c := range map[string]struct {
		block, faces, from, to string
		warned                 bool
	}{
		"a gap picked in reverse":            {"9.5", "B: right", "body.B", "block.B", true},
		"an overlap that the faces confirm":  {"10.5", "B: right", "block.B", "body.B", false},
		"an overlap, or a gap in reverse":    {"10.5", "A: left", "block.B", "body.B", true},
		"a gap that is only a little narrow": {"10", "A: left", "block.B", "body.B", false},
	} {
		m := solvertest.Read(t, fmt.Sprintf(gap, c.block, c.faces, c.from, c.to))
		centring, err := remedy.Centre(t.Context(), m, "gap", live.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if warned := strings.Contains(strings.Join(centring.Warnings, ""), "swap From and To"); warned != c.warned || len(centring.Remedies) == 0 {
			t.Errorf("%s: %d remedies, with the warnings %q", name, len(centring.Remedies), centring.Warnings)
		}
	}
}

func TestAMovedSizeKeepsItsMarks(t *testing.T) {
	marked := strings.NewReplacer("40 H7", "Ø40 H7 THRU", "39.9 ±", "Ø39.9 ±").Replace(offCentre)
	c, err := remedy.Centre(t.Context(), solvertest.Read(t, marked), "play", live.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solvertest.Same(t, []string{"Ø39.7625 ±0.0125", "Ø40.1375 H7 THRU"}, []string{c.Remedies[0].Size, c.Remedies[1].Size})
	ways := compare(t, strings.Replace(stack, "size: 3 ", "size: R3 ", 1), remedy.Choices{})
	solvertest.Same(t, []string{"R3.16 ±0.01", "R3.05 ±0.1"}, []string{ways[model.Fitting].Sizes[0].After, ways[model.Adjustment].Sizes[0].After})
}
