package report

import (
	"slices"

	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// closed returns the requirements that are closed at assembly.
func (w *writer) closed() []string {
	return slices.DeleteFunc(w.requirements(), func(id string) bool { return w.Results.Requirements[id].Closing == nil })
}

// atAssembly returns the view that a fitter meets. That is the one as made, if there is one.
func atAssembly(views []view) view {
	if made := views[0].Made; made != nil && made.Closing != nil {
		return views[1]
	}
	return views[0]
}

func (w *writer) closingFacts(v view) string {
	return w.text("report.at_assembly", "At assembly, %s: %v.", v.title, message.Join("; ", figures.ClosingFacts(v.Requirement)...))
}

func (w *writer) closingTables(v view) (tables []*table) {
	for _, listed := range figures.ClosingTables(v.Requirement) {
		t := w.table(listed.Title, listed.Heads...)
		t.Title += ", " + v.title
		for _, row := range listed.Rows {
			var cells []any
			for _, figure := range row {
				cells = append(cells, w.rounded(figure))
			}
			t.add(cells...)
		}
		tables = append(tables, t)
	}
	return tables
}

// addClosing gives the part of a closed requirement what a fitter works from.
func (w *writer) addClosing(p *part, views []view) {
	if v := atAssembly(views); v.Closing != nil {
		p.Notices = append(p.Notices, cell{Text: w.signed(w.closingFacts(v)), Class: solver.None})
		p.Tables = append(p.Tables, w.closingTables(v)...)
	}
}

func (w *writer) closingSheet(b *book) {
	var lines []cell
	var tables []*table
	for _, id := range w.closed() {
		v := atAssembly(w.views(id))
		lines = append(lines, cell{Text: id + ". " + w.closingFacts(v)})
		for _, t := range w.closingTables(v) {
			t.Title = id + ". " + t.Title
			tables = append(tables, t)
		}
	}
	if lines != nil {
		b.sheet(w.text("report.closing_sheet", "At assembly"), lines, tables...)
	}
}
