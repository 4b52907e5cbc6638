package figures_test

import (
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

func TestTheSharesGoWithTheMethod(t *testing.T) {
	links := map[string]*solver.Link{"a": {Share: new(0.9)}, "f.x": {Frame: "f", Share: new(0.05)}, "f.y": {Frame: "f", Share: new(0.05)}}
	split := map[string]float64{"a": 0.5, "f.x": 0.25, "f.y": 0.25}
	for name, c := range map[string]struct {
		method        string
		worst         solver.WorstCase
		heading, note string
		link, zone    float64
	}{
		"statistical":  {model.Statistical, solver.WorstCase{}, "Share of the variance", "", 0.9, 0.1},
		"linear":       {model.WorstCase, solver.WorstCase{Shares: split, SharesBy: solver.ExactShares}, "Share of the worst case", "", 0.5, 0.5},
		"nonlinear":    {model.WorstCase, solver.WorstCase{Shares: split, SharesBy: solver.EstimatedShares}, "Share of the worst case", "linear estimates", 0.5, 0.5},
		"with a float": {model.WorstCase, solver.WorstCase{}, "Share of the variance", "not a sum", 0.9, 0.1},
	} {
		t.Run(name, func(t *testing.T) {
			got := figures.SharesOf(&solver.Requirement{Method: c.method, WorstCase: &c.worst, Links: links, Zones: map[string]float64{"f": 0.1}})
			if got.Heading.Text != c.heading {
				t.Errorf("the heading is %q", got.Heading)
			}
			if !strings.Contains(got.Note.Text, c.note) || c.note == "" && got.Note.Text != "" {
				t.Errorf("the note is %q", got.Note)
			}
			if *got.Links["a"] != c.link || got.Zones["f"] != c.zone {
				t.Errorf("the link has %v, and the zone %v", *got.Links["a"], got.Zones["f"])
			}
		})
	}
}
