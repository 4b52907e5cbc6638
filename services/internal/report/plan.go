package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// The titles of the columns that only plans have.
var (
	headIntoMetal     = message.New("report.into_metal", "Into the metal")
	headAxisShift     = message.New("shop.axis_shift", "Axis shift")
	headBlankDiameter = message.New("report.blank_diameter", "Diameter of the blank")
	headHardenedLayer = message.New("report.hardened_layer", "Hardened layer")
	headLeastLeft     = message.New("report.least_left", "Least left")
	headGreatestLeft  = message.New("report.greatest_left", "Greatest left")
)

// An operation is a blank size, or one of the steps under cuts.
type operation struct {
	id  string
	cut bool
	*solver.Operation
}

func operationsOf(p *solver.Process) (all []operation) {
	for id, o := range p.Blank {
		all = append(all, operation{id, false, o})
	}
	for id, o := range p.Cuts {
		all = append(all, operation{id, true, o})
	}
	slices.SortFunc(all, func(a, b operation) int { return a.Order - b.Order })
	return all
}

// A sizeWriter returns the cells of a blank size or a cut, from its size to that size written into the metal.
type sizeWriter func(p *shopPlan, o operation) []any

func (w *writer) operations(id string, sizeCells sizeWriter) *table {
	p, tolerance := w.shopPlan(id), headTolerance
	if p.isRadial() {
		tolerance = headAxisShift
	}
	t := w.table(untitled, headOperation, headCut, headName, headDatum, headSurface, headSize, headMin, headMax, tolerance, headLeastStock, headGreatestStock,
		headIntoMetal, headRemark)
	if p.isRadial() {
		t.Columns = append(t.Columns, w.say(headRunout))
	}
	for _, o := range operationsOf(p.Process) {
		path, number := p.path(o), w.text("report.blank", "blank")
		if o.cut {
			number = joined(".", w.typed(path, "op"), w.typed(path, "step"))
		}
		datum, surface := p.surfaces(o.States)
		sizes := make([]any, 7)
		if o.Treatment == nil {
			sizes = sizeCells(p, o)
		} else {
			datum = ""
		}
		name := joined(", ", w.typed(path, "name"), w.term(w.typed(path, "method")), w.typed(path, "note"))
		row := slices.Concat([]any{number, cell{Text: o.id, Class: "id"}, name, datum, surface}, sizes, []any{signs.Replace(w.say(figures.Remarks(o.Operation)))})
		if p.isRadial() && o.Treatment == nil {
			row = append(row, w.rounded(p.runout(o.Tolerance)))
		}
		t.add(row...)
	}
	return t
}

// sizeCells is the sizeWriter of a workbook, which has room for the limits of a size.
func (w *writer) sizeCells(p *shopPlan, o operation) []any {
	row := make([]any, 7)
	if size := p.size(o); size.Text != "" {
		row[0] = cell{Text: w.number(size.Text), Class: "id whole"}
		row[1], row[2] = w.ends(size.Min, size.Max)
		row[6] = w.intoMetal(size, o.IntoMetal)
	}
	row[3] = w.rounded(figures.Tolerance(o.Tolerance))
	if least, greatest := p.stock(o); least != "" {
		row[4], row[5] = w.ends(least, greatest)
	}
	return row
}

// intoMetal writes the limits of a written size from the one that leaves the most metal, whatever form the size itself has.
func (w *writer) intoMetal(size figures.ShopSize, sign int) cell {
	least, _ := strconv.ParseFloat(size.Min, 64) // Both have just been written as decimals.
	greatest, _ := strconv.ParseFloat(size.Max, 64)
	return cell{Text: w.number(figures.IntoMetal(&solver.Range{Min: least, Max: greatest}, sign)), Class: "whole"}
}

// printedSizeCells is the sizeWriter of a page. It writes a size only once.
func (w *writer) printedSizeCells(p *shopPlan, o operation) []any {
	row := w.sizeCells(p, o)
	row[1], row[2], row[6] = nil, nil, nil
	return row
}

// layers lists what is left of each hardened layer, if parts are made to the sizes of the sheet.
func (w *writer) layers(id string) *table {
	p := w.shopPlan(id)
	t := w.table(untitled, headHardenedLayer, headSurface, headVerdict, headLeastLeft, headGreatestLeft, headLimits, headChain)
	for _, o := range operationsOf(p.Process) {
		if r := o.Remains; r != nil {
			least, greatest := w.ends(p.remains(r))
			t.add(cell{Text: o.id, Class: "id"}, p.States[o.States[1]].Surface, w.verdict(r.Verdict), least, greatest,
				cell{Text: w.number(figures.Limits(r.Limits)), Class: "whole"}, w.say(figures.Chain(&r.ProcessChain)))
		}
	}
	return t
}

// blankDiameters lists the diameters of the blank, which are no operations of a radial plan.
func (w *writer) blankDiameters(id string) *table {
	p := w.shopPlan(id)
	t := w.table(untitled, headBlankDiameter, headIntoMetal, headMin, headMax)
	for _, surface := range slices.Sorted(maps.Keys(p.Diameters)) {
		if size := p.blankDiameter(surface); size.Text != "" {
			least, greatest := w.ends(size.Min, size.Max)
			t.add(cell{Text: surface, Class: "id"}, cell{Text: w.number(size.Text), Class: "id whole"}, least, greatest)
		}
	}
	return t
}

// planTables returns the tables of a plan, without any of the later ones that has no row.
func (w *writer) planTables(id string, sizeCells sizeWriter) []*table {
	more := slices.DeleteFunc([]*table{w.layers(id), w.blankDiameters(id)}, func(t *table) bool { return len(t.Rows) == 0 })
	return append([]*table{w.operations(id, sizeCells), w.held(id)}, more...)
}

// planFaults says why the steps and the diameters of a plan make it fail.
func (w *writer) planFaults(id string) (lines []cell) {
	for _, fault := range figures.PlanFaults(w.Results.Processes[id]) {
		lines = append(lines, cell{Text: w.say(fault), Class: solver.Fail})
	}
	return lines
}

func (w *writer) held(id string) *table {
	p, rss := w.shopPlan(id), headRSS
	if p.isRadial() {
		rss = headRunout
	}
	t := w.table(untitled, headDrawingDimension, headSize, headVerdict, headTolerance, headWorstCase, rss, headChain, headCause)
	for _, name := range slices.Sorted(maps.Keys(p.Dimensions)) {
		d := p.Dimensions[name]
		tolerance, worstCase, rss := figures.Tolerance(d.Tolerance), figures.ShopSpread(d.WorstCase, d.Tolerance), figures.ShopSpread(d.RSS, d.Tolerance)
		t.add(w.named(entry.Dimensions, name), cell{Text: w.typedSize(w.typed("dimensions", name, "size")), Class: "whole"}, w.verdict(d.Verdict), w.rounded(tolerance), w.rounded(worstCase), w.rounded(rss), w.say(figures.Chain(&d.ProcessChain)), w.sayCoded(d.Cause, d.CauseCoded))
	}
	for _, surface := range slices.Sorted(maps.Keys(p.Diameters)) {
		d := p.Diameters[surface]
		made := p.making(&d.Made, nil, d.IntoMetal).Written()
		t.add(w.named(entry.Dimensions, d.Dimension), w.typedSize(w.typed("dimensions", d.Dimension, "size")), w.verdict(d.Verdict), nil, cell{Text: w.number(figures.Span(made.Min, made.Max)), Class: "figure"})
	}
	if last := len(t.Columns) - 1; !slices.ContainsFunc(t.Rows, func(row []cell) bool { return row[last].Text != "" }) {
		t.Columns = t.Columns[:last]
		for i := range t.Rows {
			t.Rows[i] = t.Rows[i][:last]
		}
	}
	return t
}

// plans returns the ids of those that have results.
func (w *writer) plans() []string {
	return slices.DeleteFunc(w.Model.IDs("processes"), func(id string) bool { return w.Results.Processes[id] == nil })
}

func (w *writer) planTitle(id string) string { return w.text("report.plan_title", "Plan %s", id) }

// planLead says what a plan is of, and what its figures mean.
func (w *writer) planLead(id string) string {
	p, direction := w.Results.Processes[id], cmp.Or(entry.Direction(w.typed("processes", id, "direction")), entry.X)
	meaning := ""
	switch {
	case direction == entry.Radial:
		meaning = w.text("shop.radial_plan", "A size is a diameter. A runout is twice the shift of the axis, and that of a chain is its RSS.")
	case direction.Angular():
		meaning = w.text("report.angular_plan", "A tolerance is a slope over a length of 100.")
	case p.ShopVerdict == solver.Pass:
		meaning = w.text("report.sizes_rounded", "The sizes are rounded for the shop, and hold the drawing.")
	case p.Verdict != solver.Error:
		meaning = w.text("shop.sizes_narrowed", "The sizes are the exact ones, narrowed to round figures.")
	}
	if p.Statistical {
		meaning = joined(" ", meaning, w.text("report.statistical_plan", "Chains count with their RSS. That takes each size to be normal and centred, so about 0.27 %% of parts lie beyond each range."))
	}
	if slices.ContainsFunc(operationsOf(p), func(o operation) bool { return o.SetupError > 0 }) {
		setups := w.text("report.setup_errors", "A size is from the fixture. Measured from its datum, it also has the setup error.")
		if direction == entry.Radial {
			setups = w.text("report.radial_setup_errors", "A shift is from the axis of the spindle. Measured from its datum, it also has the setup error.")
		}
		meaning = joined(" ", meaning, setups)
	}
	return joined(" · ", w.typed("processes", id, "name"), w.text("report.of_part", "Part %s", w.partTitle(w.typed("processes", id, "part"))), w.term(string(direction)), w.term(p.Unit), meaning)
}
