package report

import (
	"tolchain/internal/message"
	"tolchain/services/internal/document"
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
		b.sheet(w.planTitle(id), w.planLines(id), w.planTables(id, w.sizeCells)...)
	}
}
