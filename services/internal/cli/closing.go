package cli

import (
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// closing writes how a requirement is closed at assembly.
func (t *table) closing(r *solver.Requirement) {
	if r.Closing == nil {
		return
	}
	label := t.text("cli.closing", "at assembly")
	for _, fact := range figures.ClosingFacts(r) {
		t.detail(label, t.say(fact))
		label = ""
	}
}

// closingTables writes the tables that a fitter works from.
func (t *table) closingTables(r *solver.Requirement) {
	if r.Closing == nil {
		return
	}
	for _, listed := range figures.ClosingTables(r) {
		t.row()
		t.headings("  ", listed.Heads...)
		for _, row := range listed.Rows {
			var cells []string
			for _, figure := range row {
				cells = append(cells, t.number(figure))
			}
			t.detail(cells[0], cells[1:]...)
		}
	}
}
