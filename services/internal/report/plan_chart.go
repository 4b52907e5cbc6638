package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// The measures of the tolerance chart.
const (
	planChartWidth    = 690
	planChartPitch    = 19
	planChartRows     = 42  // No page would hold more.
	chartNamePitch    = 12  // The names of the surfaces are written in lines this far apart.
	widestChartTitle  = 190 // of a row
	widestChartRemark = 210
	chartGap          = 10 // between the titles, the sizes and the remarks
	layerDepth        = 14 // A hardened layer is drawn this deep.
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

// A chartRow is a blank size, a step or a drawing dimension.
type chartRow struct {
	operation     // It is zero for a drawing dimension.
	name, id      string
	label, remark string
	style         picture.Style
	states        [2]int
}

func (r chartRow) isTreatment() bool { return r.Operation != nil && r.Treatment != nil }

// title returns the name of a row, and its id. One that has no name has just its id.
func (r chartRow) title() (first, second string) {
	if r.name == "" {
		return labelFont.Fit(r.id, widestChartTitle), ""
	}
	second = legendFont.Fit(r.id, widestChartTitle/3)
	return labelFont.Fit(r.name, widestChartTitle-legendFont.Width(second)), second
}

func (w *writer) stepRows(p *shopPlan) (rows []chartRow) {
	for _, o := range operationsOf(p.Process) {
		r := chartRow{operation: o, name: w.typed(p.path(o), "name"), id: o.id, remark: w.judgedDepth(p, o), style: quietLine, states: o.States}
		switch {
		case o.Treatment != nil:
			r.label = signs.Replace(w.say(figures.Treatment(o.Treatment)))
		case p.isAxial():
			r.label = w.number(p.size(o).Text)
		default:
			r.label = w.number(figures.Tolerance(o.Tolerance))
		}
		if o.cut {
			r.style = blueLine
		}
		rows = append(rows, r)
	}
	return rows
}

func (w *writer) drawingRows(p *shopPlan) (rows []chartRow) {
	for _, id := range slices.Sorted(maps.Keys(p.Dimensions)) {
		d := p.Dimensions[id]
		r := chartRow{name: w.typed("dimensions", id, "name"), id: id, label: w.typedSize(w.typed("dimensions", id, "size")), style: inkLine, states: d.States}
		if d.Verdict != solver.Pass {
			r.style, r.remark = redLine, w.verdict(d.Verdict).Text
		}
		rows = append(rows, r)
	}
	return rows
}

// A planChart is a tolerance chart in the making.
type planChart struct {
	*picture.Picture
	x           []float64 // of each state
	left, right float64   // The titles end at the first, and the remarks start at the second. The sizes lie between them.
}

func newPlanChart(p *solver.Process, rows []chartRow) planChart {
	const inset = 24 // This leaves room for the stock of the outer surfaces.
	c := planChart{Picture: new(picture.Picture), right: planChartWidth}
	for _, r := range rows {
		first, second := r.title()
		c.left = max(c.left, labelFont.Width(first)+legendFont.Width(second)+1.5*chartGap)
		c.right = min(c.right, planChartWidth-min(legendFont.Width(r.remark), widestChartRemark)-chartGap)
	}
	c.x = placeStates(p, c.left+inset, c.right-inset)
	if low, high := slices.Min(c.x), slices.Max(c.x); low < c.left || high > c.right {
		squeeze := between(min(low, c.left), max(high, c.right), c.left, c.right)
		for i := range c.x {
			c.x[i] = squeeze(c.x[i])
		}
	}
	return c
}

// toleranceChart draws the surfaces as vertical lines, a row for each blank size and step, and the drawing below.
func (w *writer) toleranceChart(id string) *picture.Picture {
	const width, pitch = planChartWidth, planChartPitch
	p := w.shopPlan(id)
	if len(p.States) == 0 || len(p.Blank)+len(p.Cuts)+len(p.Dimensions) > planChartRows {
		return nil
	}
	steps, dimensions := w.stepRows(p), w.drawingRows(p)
	c := newPlanChart(p.Process, slices.Concat(steps, dimensions))
	names, top := c.placeNames(p.Process)
	rule := top + pitch*float64(len(steps)) + 8
	bottom := rule + pitch*float64(len(dimensions)) + 6
	for i, r := range steps {
		if y := top + pitch*float64(i+1); r.Stock != nil {
			from, to := c.x[r.Stock.States[0]], c.x[r.Stock.States[1]]
			c.Rect(picture.Style{Fill: picture.Brown.Faded(0.15)}, from, top, to-from, y-top)
		} else if r.isTreatment() {
			w.drawBand(c.Picture, id, r.operation, c.x, y-3, rule)
		}
	}
	for _, name := range names {
		c.Line(axisLine, picture.Point{name.surface, name.baseline + 4}, picture.Point{name.surface, bottom})
	}
	for _, name := range names {
		c.Text(labelFont.At(picture.Middle), name.middle, name.baseline, name.text)
	}
	for i, r := range steps {
		c.drawRow(r, top+pitch*float64(i+1))
	}
	c.Line(axisLine, picture.Point{0, rule}, picture.Point{width, rule})
	for i, r := range dimensions {
		c.drawRow(r, rule+pitch*float64(i+1))
	}
	legend := w.text("report.chart_legend", "A dot is a datum, and its arrow points to the surface that is cut. Stock is shaded. Not to scale.")
	if slices.ContainsFunc(steps, chartRow.isTreatment) {
		legend += "\n" + w.text("report.chart_treatment", "A square is a treatment. The band below it is its coat, or its hardened layer.")
	}
	for _, line := range legendFont.Wrap(legend, width) {
		bottom += chartNamePitch
		c.Text(legendFont, 0, bottom, line)
	}
	return sized(c.Picture, width, bottom+4, w.text("report.tolerance_chart", "Tolerance chart"))
}

// A chartName is the name of a surface, above the line of that surface.
type chartName struct {
	text                      string
	surface, middle, baseline float64
}

// placeNames sets the names of the surfaces in as many lines as keep them apart. The rows start at top.
func (c planChart) placeNames(p *solver.Process) (names []chartName, top float64) {
	finished := finishedStates(p)
	var middles, widths []float64
	for _, surface := range slices.Sorted(maps.Keys(finished)) {
		name := chartName{text: labelFont.Fit(surface, widestSurfaceName), surface: c.x[finished[surface]]}
		width := labelFont.Width(name.text)
		name.middle = min(max(name.surface, width/2), planChartWidth-width/2)
		names, middles, widths = append(names, name), append(middles, name.middle), append(widths, width)
	}
	lines, count := staggered(middles, widths)
	for i := range names {
		names[i].baseline = chartNamePitch*float64(count-lines[i]) - 2
	}
	return names, chartNamePitch*float64(count) + 6
}

func (c planChart) drawRow(r chartRow, y float64) {
	first, second := r.title()
	c.Text(labelFont, 0, y, first)
	c.Text(legendFont, labelFont.Width(first)+chartGap/2, y, second)
	c.Text(legendFont.At(picture.End), planChartWidth, y, legendFont.Fit(r.remark, widestChartRemark))
	from, to := picture.Point{c.x[r.states[0]], y}, picture.Point{c.x[r.states[1]], y}
	label := labelFont.Fit(r.label, c.right-c.left)
	half, middle, baseline := labelFont.Width(label)/2, (from[0]+to[0])/2, y-4
	switch {
	case r.isTreatment(): // Its words stand on the side that has more room.
		c.Rect(picture.Style{Fill: picture.Brown}, to[0]-4, y-7, 8, 8)
		const aside = layerDepth + 16
		label = labelFont.Fit(r.label, max(to[0]-c.left, c.right-to[0])-aside)
		half = labelFont.Width(label) / 2
		middle, baseline = to[0]+math.Copysign(aside+half, (c.left+c.right)/2-to[0]), y
	case r.cut:
		c.Arrow(r.style, from, to)
		c.Circle(picture.Style{Fill: r.style.Stroke}, from[0], y, 3)
	default:
		c.Arrow(r.style, from, to)
		c.Arrow(r.style, to, from)
	}
	c.Text(labelFont.At(picture.Middle), min(max(middle, c.left+half), c.right-half), baseline, label)
}

// judgedDepth writes a stock that has a greatest, or what remains of a layer, with its limits. It is empty for any other step.
func (w *writer) judgedDepth(p *shopPlan, o operation) (text string) {
	var verdict, limits string
	switch s, r := o.Stock, o.Remains; {
	case r != nil:
		text, verdict = w.text("report.chart_remains", "remains %s", w.number(figures.Span(p.remains(r)))), r.Verdict
		if r.Limits != nil {
			limits = figures.Limits(r.Limits)
		}
	case s != nil && s.Range != nil && s.Limit != nil:
		text, verdict = w.text("report.chart_stock", "stock %s", w.number(figures.Span(p.stock(o)))), s.Verdict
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
