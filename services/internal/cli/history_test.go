package cli

import (
	"slices"
	"testing"

	"tolchain/events"
	"tolchain/services/internal/history"
	"tolchain/solver"
)

func TestNotesOnBatchesAreFoldedIntoOneLine(t *testing.T) {
	cut := events.Event{Type: "cut.changed", Path: "processes/route/cuts/S5", Field: "datum", Old: []byte(`"B"`), New: []byte(`"A"`)}
	const cutLine = "processes/route/cuts/S5 datum: B → A"
	note := func(batch, before, after string) events.Event {
		return events.Event{Type: "measurement.changed", Path: "measurements/" + batch, Field: "made_with", Old: []byte(before), New: []byte(after)}
	}
	for name, c := range map[string]struct {
		events []events.Event
		want   []string
	}{
		"with a cut": {
			[]events.Event{cut, note("b", "", `["x"]`), note("a", `["x"]`, `["x","y"]`)},
			[]string{cutLine, "the old process is noted on a, b"},
		},
		"many batches": {
			[]events.Event{cut, note("d", "", `["x"]`), note("c", "", `["x"]`), note("b", "", `["x"]`), note("a", "", `["x"]`)},
			[]string{cutLine, "the old process is noted on a, b, c, …"},
		},
		"typed by someone": {[]events.Event{note("a", "", `["x"]`)}, []string{`measurements/a made_with: none → ["x"]`}},
		"cleared":          {[]events.Event{cut, note("a", `["x"]`, "[]")}, []string{cutLine, `measurements/a made_with: ["x"] → []`}},
	} {
		t.Run(name, func(t *testing.T) {
			if got := (speaker{}).editLines(c.events); !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestAnEffectShowsTheFigureThatMoves(t *testing.T) {
	failing := func(margin, greatest float64) *solver.Requirement {
		return &solver.Requirement{Verdict: solver.Fail, Unit: "mm", Margin: &margin, WorstCase: &solver.WorstCase{Min: 1, Max: greatest}}
	}
	for want, after := range map[string]*solver.Requirement{
		"= gap: fail, margin -0.100 mm → fail, margin -0.300 mm":             failing(-0.3, 1.2),
		"= gap: worst case 1.000 .. 1.200 mm → worst case 1.000 .. 1.400 mm": failing(-0.1, 1.4),
	} {
		effect := &history.Effect{Moved: []history.Moved{{Path: "gap", Before: failing(-0.1, 1.2), After: after}}}
		if got := (speaker{}).effectLines(effect); !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
