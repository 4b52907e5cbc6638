package report

import (
	"cmp"
	"maps"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// The measures of the tolerance chart.
const (
	planChartWidth = 690
	planChartLeft  = 140
	planChartTop   = 18
	planChartPitch = 19
	layerDepth     = 14 // A hardened layer is drawn this deep.
)

// finishedStates returns the last state of each surface.
func finishedStates(p *solver.Process) map[string]int {
	finished := map[string]int{}
	for i, s := range p.States {
		finished[s.Surface] = i
	}
	return finished
}

// positionsOf returns the position of each state. A plan that has none gets some, with the air to the left of every surface.
func positionsOf(p *solver.Process) []float64 {
	const coatThickness = 0.4 // It is less than a stock, which is 1.
	positions := make([]float64, len(p.States))
	for _, o := range operationsOf(p) {
		switch before, after := o.States[0], o.States[1]; {
		case o.Stock != nil:
			positions[after] = positions[o.Stock.States[1]] + 1
		case o.Treatment != nil && o.Treatment.Coat != nil:
			positions[after] = positions[before] - coatThickness
		case o.Treatment != nil:
			positions[after] = positions[before]
		}
	}
	for i, s := range p.States {
		positions[i] = *cmp.Or(s.Position, &positions[i])
	}
	return positions
}

// placeStates puts each finished surface by its position or, without one, in the order of its making. Its earlier states
// lie at even steps beside it.
func placeStates(p *solver.Process, left, right float64) []float64 {
	positions, finished, levels := positionsOf(p), finishedStates(p), map[string][]float64{}
	place := func(state int) float64 { return *cmp.Or(p.States[state].Position, new(float64(state))) }
	var places []float64
	for i, s := range p.States {
		if !slices.Contains(levels[s.Surface], positions[i]) {
			levels[s.Surface] = append(levels[s.Surface], positions[i])
		}
		if finished[s.Surface] == i {
			places = append(places, place(i))
		}
	}
	for _, level := range levels {
		slices.Sort(level)
	}
	along, depth := spread(places, left, right), min(11, (right-left)/2/float64(len(p.States)))
	x := make([]float64, len(p.States))
	for i, s := range p.States {
		level, last := levels[s.Surface], finished[s.Surface]
		x[i] = along(place(last)) + depth*float64(slices.Index(level, positions[i])-slices.Index(level, positions[last]))
	}
	return x
}

// toleranceChart draws the surfaces as vertical lines, a row for each blank size and step, and the drawing below.
func (w *writer) toleranceChart(id string) *picture.Picture {
	const width, left, top, pitch = planChartWidth, planChartLeft, planChartTop, planChartPitch
	p := w.Results.Processes[id]
	operations, names := operationsOf(p), slices.Sorted(maps.Keys(p.Dimensions))
	if len(p.States) == 0 || len(operations)+len(names) > 42 {
		return nil
	}
	d := new(picture.Picture)
	remarks, right := make([]string, len(operations)), width-50.0
	for i, o := range operations {
		remarks[i] = w.judgedDepth(p, o)
		right = min(right, width-30-legendFont.Width(remarks[i]))
	}
	x, finished := placeStates(p, left, right), finishedStates(p)
	rule := top + pitch*float64(len(operations)) + 8
	bottom := top + pitch*float64(len(operations)+len(names)) + 14
	for i, o := range operations {
		if o.Stock != nil {
			d.Path(picture.Style{Fill: picture.Brown.Faded(0.15)}, "M%v,%vH%vV%vH%vz", x[o.Stock.States[0]], top, x[o.Stock.States[1]], top+pitch*float64(i+1), x[o.Stock.States[0]])
		} else if o.Treatment != nil {
			w.drawBand(d, id, o, x, top+pitch*float64(i+1)-3, rule)
		}
	}
	for _, surface := range slices.Sorted(maps.Keys(finished)) {
		d.Path(axisLine, "M%v,%vV%v", x[finished[surface]], top-4, bottom)
		d.Text(labelFont.At(picture.Middle), x[finished[surface]], 10, surface)
	}
	row := func(y float64, style picture.Style, states [2]int, name, size string, cut bool) {
		from, to := x[states[0]], x[states[1]]
		d.Arrow(style, picture.Point{from, y}, picture.Point{to, y})
		if cut {
			d.Circle(picture.Style{Fill: style.Stroke}, from, y, 3)
		} else {
			d.Arrow(style, picture.Point{to, y}, picture.Point{from, y})
		}
		d.Text(labelFont, 0, y, name)
		d.Text(labelFont.At(picture.Middle), (from+to)/2, y-4, size)
	}
	for i, o := range operations {
		y := top + pitch*float64(i+1)
		if remarks[i] != "" {
			d.Text(legendFont.At(picture.End), width, y, remarks[i])
		}
		if o.Treatment != nil {
			w.drawTreatment(d, o, x[o.States[1]], y, x[o.States[1]] > (left+right)/2)
			continue
		}
		label := w.number(figures.Tolerance(o.Tolerance))
		if p.ShopVerdict != "" { // It is axial.
			label = w.operationSize(p, o)
		}
		style := quietLine
		if o.cut {
			style = blueLine
		}
		row(y, style, o.States, o.id, label, o.cut)
	}
	d.Path(axisLine, "M0,%vH%v", rule, width)
	for i, name := range names {
		held, style, label := p.Dimensions[name], inkLine, name
		if held.Verdict != solver.Pass {
			style, label = redLine, name+" ✕"
		}
		row(top+pitch*float64(len(operations)+i+1)+8, style, held.States, label, w.typed("dimensions", name, "size"), false)
	}
	d.Text(legendFont, 0, bottom+12, w.text("report.chart_legend", "A dot is a datum, and its arrow points to the surface that is cut. Stock is shaded. Not to scale."))
	if slices.ContainsFunc(operations, func(o operation) bool { return o.Treatment != nil }) {
		bottom += 12
		d.Text(legendFont, 0, bottom+12, w.text("report.chart_treatment", "A square is a treatment. The band below it is its coat, or its hardened layer."))
	}
	return sized(d, width, bottom+16, w.text("report.tolerance_chart", "Tolerance chart"))
}

// judgedDepth writes a stock that has a greatest, or what remains of a layer, with its limits. It is empty for any other step.
func (w *writer) judgedDepth(p *solver.Process, o operation) (text string) {
	var verdict, limits string
	switch s, r := o.Stock, o.Remains; {
	case r != nil:
		depth := figures.Span(figures.Remains(*figures.ForTheShop(p, &r.Range, r.Shop)))
		text, verdict = w.text("report.chart_remains", "remains %s", w.number(depth)), r.Verdict
		if r.Limits != nil {
			limits = figures.Limits(r.Limits)
		}
	case s != nil && s.Range != nil && s.Limit != nil:
		depth := figures.Span(figures.StockLimits(*figures.ForTheShop(p, s.Range, s.Shop)))
		text, verdict = w.text("report.chart_stock", "stock %s", w.number(depth)), s.Verdict
		limits = figures.Limits(&solver.Limits{Max: s.Limit})
	}
	if limits != "" {
		text += " (" + w.number(limits) + ")"
	}
	if verdict == solver.Fail {
		text += " ✕"
	}
	return text
}

// drawBand draws a coat between its two states, or what remains of a hardened layer under the finished metal.
func (w *writer) drawBand(d *picture.Picture, id string, o operation, x []float64, from, to float64) {
	p, surface := w.Results.Processes[id], x[o.States[1]]
	if o.Remains != nil {
		surface = x[o.Remains.States[1]]
	}
	band := func(colour picture.Colour, other float64) {
		d.Path(picture.Style{Fill: colour}, "M%v,%vH%vV%vH%vz", surface, from, other, to, surface)
	}
	face := w.typed("parts", w.typed("processes", id, "part"), "faces", p.States[o.States[1]].Surface)
	switch {
	case o.Treatment.Coat != nil:
		band(picture.Teal.Faded(0.45), x[o.States[0]])
	case o.Remains == nil:
	case face == model.Right && p.ShopVerdict != "": // Only an axial plan has air to the right.
		band(picture.Purple.Faded(0.2), surface-layerDepth)
	default:
		band(picture.Purple.Faded(0.2), surface+layerDepth)
	}
}

// drawTreatment marks the surface that is treated, and says what is done to it on the side that has more room.
func (w *writer) drawTreatment(d *picture.Picture, o operation, x, y float64, leftwards bool) {
	d.Path(picture.Style{Fill: picture.Brown}, "M%v,%vh8v8h-8z", x-4, y-7)
	d.Text(labelFont, 0, y, o.id)
	if what := signs.Replace(w.say(figures.Treatment(o.Treatment))); leftwards {
		d.Text(legendFont.At(picture.End), x-layerDepth-16, y, what)
	} else {
		d.Text(legendFont, x+layerDepth+16, y, what)
	}
}
