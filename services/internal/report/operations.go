package report

import (
	"tolchain/internal/message"
	"tolchain/solver"
)

// OperationSheet returns a workbook for the shop, with a sheet for each plan.
func OperationSheet(s Source) ([]byte, error) {
	w, err := newWriter(s)
	if err != nil {
		return nil, err
	} else if len(w.plans()) == 0 {
		return nil, refusal("processes", message.New("report.no_plan", "there is no process plan, so there is no operation sheet"))
	}
	b := w.newBook()
	w.planSheets(b)
	return b.bytes()
}

func (w *writer) planSheets(b *book) {
	for _, id := range w.plans() {
		p := w.Results.Processes[id]
		lines := []cell{{Text: w.text("report.operation_sheet", "Operation sheet: %s", id), Class: "title"}, {Text: w.title() + " · " + w.stamp(), Class: "lead"}, {Text: w.planLead(id), Class: "lead"}}
		if p.Verdict != solver.Pass {
			lines = append(lines, cell{Text: joined(" ", w.text("report.plan_fails", "This plan does not hold the drawing. Do not make parts to it."), w.sayCoded(p.Error, p.ErrorCoded)), Class: solver.Fail})
		}
		lines = append(lines, w.planFaults(id)...)
		for _, warning := range w.sayAllCoded(p.Warnings, p.WarningsCoded) {
			lines = append(lines, cell{Text: warning, Class: solver.Error})
		}
		b.sheet(w.planTitle(id), lines, w.planTables(id, w.sizeCells)...)
	}
}
