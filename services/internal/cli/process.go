package cli

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/solver"
)

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func short(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(scale(5).of(x), "0"), ".")
}

func rangeText(r *solver.Range) string {
	if r == nil {
		return "-"
	}
	return short(r.Min) + " .. " + short(r.Max)
}

func linksText(links map[string]int) string {
	var terms []string
	for _, sign := range []int{1, -1} {
		for _, id := range sortedKeys(links) {
			if links[id] == sign {
				terms = append(terms, map[int]string{1: "+ ", -1: "- "}[sign]+id)
			}
		}
	}
	return strings.TrimPrefix(strings.Join(terms, " "), "+ ")
}

func (t *table) process(title string, p *solver.Process) {
	defer t.row()
	t.row(title + ": " + verdictText(p.Verdict))
	if p.Verdict == solver.Error {
		t.row("  " + p.Error)
		return
	}
	t.operations(p)
	t.row()
	t.row("  drawing", "verdict", "tolerance", "worst case", "RSS", "chain")
	for _, id := range sortedKeys(p.Dimensions) {
		d := p.Dimensions[id]
		t.row("  "+id, verdictText(d.Verdict), short(d.Tolerance), short(d.WorstCase), short(d.RSS), linksText(d.Links))
	}
	for _, surface := range sortedKeys(p.Diameters) {
		d := p.Diameters[surface]
		t.row(fmt.Sprintf("  %s (%s): %s; made %s, blank %s", d.Dimension, surface, verdictText(d.Verdict), rangeText(&d.Made), rangeText(d.Blank)))
	}
	for _, id := range sortedKeys(p.Dimensions) {
		if cause := p.Dimensions[id].Cause; cause != "" {
			t.row("  " + id + " fails: " + cause)
		}
	}
	for _, warning := range p.Warnings {
		t.row("  warning: " + warning)
	}
}

func (t *table) operations(p *solver.Process) {
	all := map[string]*solver.Operation{}
	maps.Copy(all, p.Blank)
	maps.Copy(all, p.Cuts)
	t.row("  in "+p.Unit, "from", "to", "tolerance", "size", "for the shop", "stock")
	for _, id := range slices.SortedFunc(maps.Keys(all), func(a, b string) int { return all[a].Order - all[b].Order }) {
		o, shop, stock := all[id], "-", "-"
		if o.Shop != nil {
			shop = short((o.Shop.Min+o.Shop.Max)/2) + " ±" + short(o.Tolerance/2)
		}
		switch s := o.Stock; {
		case s == nil:
		case s.Eccentricity != nil:
			stock = rangeText(s.Range) + ", eccentricity " + short(*s.Eccentricity)
		case s.Range == nil:
			stock = "skew " + short(s.WorstCase)
		default:
			stock = rangeText(s.Range)
		}
		t.row("  "+id, p.States[o.States[0]].Surface, p.States[o.States[1]].Surface, short(o.Tolerance), rangeText(o.Range), shop, stock)
	}
}

func (t *table) measurements(all map[string]*solver.Measured) {
	if len(all) == 0 {
		return
	}
	t.row("Measured", "Parts", "Mean", "Deviation", "Pp", "Ppk", "Drift")
	for _, of := range sortedKeys(all) {
		m := all[of]
		t.row(of, strconv.Itoa(m.Count), scaleFor(6*m.Deviation).of(m.Mean), fmt.Sprintf("%.3g", m.Deviation),
			optionalText("%.2f", m.Pp, 1), optionalText("%.2f", m.Ppk, 1), optionalText("%+.3g", m.Drift, 1))
	}
	for _, of := range sortedKeys(all) {
		for _, warning := range all[of].Warnings {
			t.row("  warning: " + of + ": " + warning)
		}
	}
	t.row()
}
