package cli

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

func (s speaker) planTitle(id string) string { return s.text("cli.plan_title", "Plan %s", id) }

func (t *table) process(title string, p *solver.Process) {
	defer t.row()
	t.row(title + ": " + t.verdict(p.Verdict))
	if p.Verdict == solver.Error {
		t.detail(t.say(message.OfText(p.Error, p.ErrorCoded)))
		return
	}
	if p.Statistical {
		t.detail(t.text("cli.statistical_plan", "Chains count with their RSS. That takes each size to be normal and centred, so about 0.27 %% of parts lie beyond each range."))
	}
	if p.ShopVerdict == "" && p.Unit != model.Per100 {
		t.detail(t.text("cli.radial_plan", "A size is a diameter, and a tolerance is the shift of the axis. A runout is judged by its RSS."))
	}
	t.operations(p)
	t.row()
	t.headings("  ", labelDrawing, labelVerdict, labelTolerance, figures.Term(model.WorstCase), labelRSS, labelChain)
	for _, id := range sortedKeys(p.Dimensions) {
		d := p.Dimensions[id]
		tolerance, worstCase, rss := figures.ChainWidths(d)
		t.detail(id, t.verdict(d.Verdict), t.number(tolerance), t.number(worstCase), t.number(rss), t.say(figures.Chain(&d.ProcessChain)))
	}
	for _, surface := range sortedKeys(p.Diameters) {
		d := p.Diameters[surface]
		t.detail(t.text("cli.diameter", "%s (%s): %v; made %s, blank %s",
			d.Dimension, surface, figures.Verdict(d.Verdict), t.number(figures.SizeRange(&d.Made)), t.number(figures.SizeRange(d.Blank))))
	}
	for _, id := range sortedKeys(p.Cuts) {
		if r := p.Cuts[id].Remains; r != nil {
			t.detail(t.text("cli.remains", "layer %s: %v; %s remains, or %s when rounded; limits %s", id, figures.Verdict(r.Verdict),
				t.number(figures.Span(figures.Remains(r.Range))), t.number(figures.Span(figures.Remains(*cmp.Or(r.Shop, &r.Range)))), t.number(figures.Limits(r.Limits))))
		}
	}
	for _, fault := range figures.PlanFaults(p) {
		t.detail(t.text("cli.plan_fault", "It fails: %v", fault))
	}
	for _, id := range sortedKeys(p.Dimensions) {
		if d := p.Dimensions[id]; d.Cause != "" {
			t.detail(t.text("cli.dimension_fails", "%s fails: %v", id, message.OfText(d.Cause, d.CauseCoded)))
		}
	}
	for _, warning := range figures.AllCoded(p.Warnings, p.WarningsCoded) {
		t.detail(t.say(message.At(labelWarning, warning)))
	}
}

func (t *table) operations(p *solver.Process) {
	all := map[string]*solver.Operation{}
	maps.Copy(all, p.Blank)
	maps.Copy(all, p.Cuts)
	t.headings("  ", message.New("cli.in_unit", "in %v", figures.Term(p.Unit)), labelFrom, labelTo, labelTolerance, labelSize, labelForTheShop, labelStock,
		message.New("cli.when_rounded", "when rounded"))
	for _, id := range slices.SortedFunc(maps.Keys(all), func(a, b string) int { return all[a].Order - all[b].Order }) {
		o, shop, stock, shopStock := all[id], "-", "-", "-"
		from, to := p.States[o.States[0]].Surface, p.States[o.States[1]].Surface
		if o.Treatment != nil {
			t.detail(id, "-", to, "-", "-", "-", "-", "-", t.say(figures.Remarks(o)))
			continue
		}
		if o.Shop != nil {
			shop = t.number(cmp.Or(figures.IntoMetal(o.Shop, o.IntoMetal), figures.Size(*o.Shop)))
		}
		switch s := o.Stock; {
		case s == nil:
		case s.Eccentricity != nil:
			stock = t.text("cli.stock_and_eccentricity", "%s, eccentricity %s", t.number(stockRange(s.Range)), t.number(figures.Spread(*s.Eccentricity)))
		case s.Range == nil:
			stock = t.text("cli.skew", "skew %s", t.number(figures.Spread(figures.ChainSpread(&s.ProcessChain))))
		default:
			stock = t.number(stockRange(s.Range))
		}
		if o.Stock != nil {
			shopStock = t.number(stockRange(o.Stock.Shop))
		}
		row := []string{from, to, t.number(figures.Tolerance(o.Tolerance)), t.number(figures.SizeRange(o.Range)), shop, stock, shopStock}
		if remarks := t.say(figures.Remarks(o)); remarks != "" {
			row = append(row, remarks)
		}
		t.detail(id, row...)
	}
}

func stockRange(r *solver.Range) string {
	if r == nil {
		return "-"
	}
	return figures.Span(figures.StockLimits(*r))
}

func (t *table) measurements(all map[string]*solver.Measured) {
	if len(all) == 0 {
		return
	}
	t.headings("", headMeasured, headParts, headMean, headDeviation, headPp, headPpk, headCp, headCpk, headDrift)
	for _, of := range sortedKeys(all) {
		m := all[of]
		t.row(of, strconv.Itoa(m.Count), t.number(figures.ScaleFor(6*m.Deviation).Of(m.Mean)), t.optional("%.3g", &m.Deviation, 1),
			t.index(m.Pp, m.PpInterval), t.index(m.Ppk, m.PpkInterval), t.index(m.Cp, m.CpInterval), t.index(m.Cpk, m.CpkInterval),
			t.optional("%+.3g", m.Drift, 1))
	}
	for _, of := range sortedKeys(all) {
		for _, warning := range figures.AllCoded(all[of].Warnings, all[of].WarningsCoded) {
			t.detail(t.say(message.At(labelWarning, message.At(of, warning))))
		}
	}
	t.row()
}
