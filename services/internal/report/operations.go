package report

import (
	"tolchain/internal/message"
	"tolchain/services/internal/document"
	"tolchain/solver"
)

// OperationSheet returns a workbook for the shop: a worksheet for each operation, and behind those one for each plan.
func OperationSheet(s Source) ([]byte, error) {
	w, err := newWriter(s)
	if err != nil {
		return nil, err
	} else if len(w.plans()) == 0 {
		return nil, noPlan()
	}
	b := w.newBook()
	b.pageSheets(w.shopPages(), joined(" · ", w.documentNumber(), w.stamp()))
	w.planSheets(b)
	return b.bytes()
}

func noPlan() error {
	return refusal("processes", message.New("report.no_plan", "there is no process plan, so there is no operation sheet"))
}

// operationsDocument returns the pages of the operation sheet, to be written as PDF or HTML.
func (w *writer) operationsDocument() (*document.Document, error) {
	if len(w.plans()) == 0 {
		return nil, noPlan()
	}
	d := w.newDocument(w.text("shop.title", "Operation sheet"))
	d.Landscape = true
	for i, page := range w.shopPages() {
		if i > 0 {
			d.Add(document.PageBreak{})
		}
		d.Add(page.blocks...)
	}
	return d, nil
}

func (w *writer) planSheets(b *book) {
	for _, id := range w.plans() {
		p := w.Results.Processes[id]
		lines := []cell{{Text: w.text("report.operation_sheet", "Operation sheet: %s", id), Class: "title"}, {Text: w.title() + " · " + w.stamp(), Class: "lead"}, {Text: w.planLead(id), Class: "lead"}}
		if p.Verdict != solver.Pass {
			lines = append(lines, cell{Text: joined(" ", w.text("report.plan_fails", "This plan does not hold the drawing. Do not make parts to it."), w.sayCoded(p.Error, p.ErrorCoded)), Class: solver.Fail})
		}
		lines = append(lines, w.planFaults(id)...)
		for _, warning := range w.planWarnings(w.shopPlan(id)) {
			lines = append(lines, cell{Text: warning, Class: solver.Error})
		}
		b.sheet(w.planTitle(id), lines, w.planTables(id, w.sizeCells)...)
	}
}
