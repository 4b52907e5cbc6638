package report

// This file holds the table of the steps on a page of the operation sheet.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/message"
	"tolchain/services/internal/document"
	"tolchain/services/internal/figures"
)

// A stepColumn is one column of the table of steps.
type stepColumn struct {
	head  message.Message
	width float64 // the least, which leaves room to write in
	shown bool
	cell  func(s *shopStep) document.Cell
}

func (w *writer) stepColumns(op *shopOperation, steps []*shopStep) []stepColumn {
	anyStep := func(has func(s *shopStep) bool) bool { return slices.ContainsFunc(steps, has) }
	radial := slices.ContainsFunc(op.plans, (*shopPlan).isRadial)
	skewed := anyStep(func(s *shopStep) bool { return s.skews != nil })
	sized := anyStep(func(s *shopStep) bool { return s.size.Text != "" })
	treated := anyStep((*shopStep).isTreatment)
	dialled := anyStep(func(s *shopStep) bool { return s.runout != "" })
	figure := func(text string) document.Cell { return document.Cell{Text: text, Right: true, Whole: true} }
	empty := func(*shopStep) document.Cell { return document.Cell{} }
	return []stepColumn{
		{headMark, 26, true, func(s *shopStep) document.Cell {
			return document.Cell{Text: strconv.Itoa(s.mark), Bold: true, Right: true}
		}},
		{headWork, 140, true, func(s *shopStep) document.Cell { return w.workCell(op, s) }},
		{headSurface, 50, true, func(s *shopStep) document.Cell { return document.Cell{Text: s.surface} }},
		{headDatum, 50, true, func(s *shopStep) document.Cell { return document.Cell{Text: s.datum} }},
		{headSize, 90, sized || treated, func(s *shopStep) document.Cell { return w.stepSizeCell(op, s) }},
		{headMin, 46, sized, func(s *shopStep) document.Cell { return figure(w.number(s.size.Min)) }},
		{headMax, 46, sized, func(s *shopStep) document.Cell { return figure(w.number(s.size.Max)) }},
		{headRunout, 46, radial, func(s *shopStep) document.Cell { return document.Cell{Text: s.runout, Right: true, Bold: true} }},
		{headSkew, 56, skewed, func(s *shopStep) document.Cell { return document.Cell{Text: strings.Join(s.skews, "\n")} }},
		{headStock, 60, anyStep(func(s *shopStep) bool { return s.stock != "" }), func(s *shopStep) document.Cell { return figure(s.stock) }},
		{headTool, 90, !op.blank, func(s *shopStep) document.Cell { return document.Cell{Text: w.given("tool", s)} }},
		{headGauge, 90, !op.blank, func(s *shopStep) document.Cell { return document.Cell{Text: w.given("gauge", s)} }},
		{headActualSize, 72, sized || treated, empty},
		{headActualRunout, 60, dialled, empty},
		{headActualSkew, 60, skewed, empty},
	}
}

func (w *writer) stepTable(op *shopOperation, steps []*shopStep) document.Table {
	t := document.Table{Ruled: true, Rows: make([][]document.Cell, len(steps))}
	for _, column := range w.stepColumns(op, steps) {
		if !column.shown {
			continue
		}
		t.Heads, t.Widths = append(t.Heads, document.Cell{Text: w.say(column.head)}), append(t.Widths, column.width)
		for i, s := range steps {
			t.Rows[i] = append(t.Rows[i], column.cell(s))
		}
	}
	return t
}

// workCell has the name of a step, and below it its ids and its remarks.
func (w *writer) workCell(op *shopOperation, s *shopStep) document.Cell {
	var ids []string
	for _, path := range s.paths {
		ids = append(ids, path[strings.LastIndex(path, "/")+1:])
	}
	place := strings.Join(ids, ", ")
	if s.step != "" {
		place = w.text("shop.step", "step %s", s.step) + " · " + place
	}
	method := ""
	if len(s.paths) > 0 {
		method = w.term(w.typed(s.paths[0], "method"))
	}
	name := w.given("name", s)
	if name == "" {
		name, method = cmp.Or(method, w.kindOfWork(op, s)), ""
	}
	return document.Cell{Text: joined(". ", name, w.given("note", s)), Detail: joined(" · ", place, joined("; ", append([]string{method}, s.remarks...)...))}
}

// kindOfWork stands for the name of a step that has none.
func (w *writer) kindOfWork(op *shopOperation, s *shopStep) string {
	switch {
	case s.isTreatment() && s.Treatment.Coat != nil:
		return w.text("shop.coat", "coat")
	case s.isTreatment():
		return w.text("shop.heat_treat", "heat-treat")
	case !op.blank:
		return w.text("shop.cut", "cut")
	case s.plan.isAxial():
		return w.text("shop.length", "length")
	case s.size.Text != "":
		return w.text("shop.diameter", "diameter")
	}
	return w.text("shop.position", "position")
}

// treatmentLines says what a treatment does, with a line for each thing.
func (w *writer) treatmentLines(s *shopStep) []string {
	return strings.Split(signs.Replace(w.say(figures.Treatment(s.Treatment))), "; ")
}

func (w *writer) stepSizeCell(op *shopOperation, s *shopStep) document.Cell {
	if s.isTreatment() {
		return document.Cell{Text: strings.Join(w.treatmentLines(s), "\n"), Bold: true, Whole: true}
	}
	c := document.Cell{Text: w.number(s.size.Text), Bold: true, Whole: true}
	if s.plan.isAxial() && slices.ContainsFunc(op.plans, func(other *shopPlan) bool { return other != s.plan && other.isAxial() }) {
		c.Detail = w.text("shop.along", "along %s", string(s.plan.direction))
	}
	return c
}

// The titles of the columns of the steps.
var (
	headMark         = message.New("shop.mark", "No.")
	headWork         = message.New("shop.work", "Work")
	headRunout       = message.New("shop.runout", "Runout")
	headSkew         = message.New("shop.skew", "Skew")
	headStock        = message.New("shop.stock", "Stock")
	headTool         = message.New("shop.tool", "Tool")
	headGauge        = message.New("shop.gauge", "Gauge")
	headActualSize   = message.New("shop.actual_size", "Actual size")
	headActualRunout = message.New("shop.actual_runout", "Actual runout")
	headActualSkew   = message.New("shop.actual_skew", "Actual skew")
)
