package cli

import (
	"fmt"
	"strings"

	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

func (t *table) spatial(r *solver.Requirement) {
	s := r.Spatial
	if s == nil {
		return
	}
	vector := func(components [3]solver.Component) string {
		widest := 0.0
		for _, c := range components {
			widest = max(widest, c.Max-c.Min)
		}
		var parts []string
		for i, c := range components {
			parts = append(parts, fmt.Sprintf("%c %s", "xyz"[i], figures.Span(figures.ScaleFor(widest).Outward(c.Min, c.Max, nil))))
		}
		return t.number(strings.Join(parts, ", "))
	}
	t.detail(t.text("cli.frame_moves", "%s moves", s.Frame), t.text("cli.from_datum", "%s (from %s)", vector(s.Displacement), s.Datum))
	t.detail(t.text("cli.frame_turns", "and turns"), vector(s.Rotation)+" "+model.Degrees)
	var shares []string
	zones := figures.SharesOf(r).Zones
	for _, frame := range sortedKeys(zones) {
		shares = append(shares, frame+" "+t.number(fmt.Sprintf("%.1f %%", 100*zones[frame])))
	}
	if len(shares) > 0 {
		t.detail(t.text("cli.zone_shares", "zones' shares"), strings.Join(shares[:min(len(shares), shownLinks)], ", "))
	}
	if z := s.Zone; z != nil {
		t.detail(t.text("cli.predicted_zone", "predicted zone"), t.text("cli.zone_risks", "%.3g of the design's; consumer's risk %s, producer's %.1f %%",
			z.Ratio, t.optional("%.1f %%", z.ConsumerRisk, 100), 100*z.ProducerRisk))
		t.detail(t.text("cli.uncorrelated", "uncorrelated"), t.say(figures.Prediction(z.Independent, 0)))
	}
}
