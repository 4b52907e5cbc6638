package report

import (
	"cmp"
	"slices"

	"tolchain/internal/entry"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/report/formulas"
)

// withDirections adds a column at the right end of a table, with a text for each row.
func (w *writer) withDirections(t *table, directions []string) *table {
	t.Columns = append(t.Columns, w.text("workbook.direction", "Direction"))
	for i := range min(len(t.Rows), len(directions)) {
		t.Rows[i] = append(t.Rows[i], cell{Text: directions[i]})
	}
	return t
}

// directionOf returns the direction of a dimension or a requirement. One that lies between no surfaces has only the one that is typed.
func (w *writer) directionOf(section, id string) string {
	direction := w.typed(section, id, "direction")
	if angle := w.typed(section, id, "angle"); angle != "" && section == string(entry.Dimensions) {
		return w.text("workbook.inclined", "at the angle %s from x", angle)
	} else if w.typed(section, id, "from") != "" {
		direction = cmp.Or(direction, string(entry.X))
	}
	return w.term(direction)
}

func (w *writer) directedFigures() *table {
	var directions []string
	for _, id := range w.requirements() {
		for range w.viewsAndEnd(id) {
			directions = append(directions, w.directionOf(string(entry.Requirements), id))
		}
	}
	return w.withDirections(w.allFigures(), directions)
}

// directedContributors says which way each link moves its chain. A zone or a float moves it both ways, and so has no direction.
func (w *writer) directedContributors() *table {
	var directions []string
	for _, id := range w.requirements() {
		for _, v := range w.views(id) {
			for _, c := range w.contributors(v.Requirement, figures.SharesOfVariance(v.Requirement)) {
				direction := ""
				if link := v.Links[c.id]; link != nil && link.Frame == "" && link.Kind != "joint" && link.Sensitivity != nil && (v.Linear || *link.Sensitivity != 0) {
					direction = w.say(formulas.Direction(*link.Sensitivity))
				}
				directions = append(directions, direction)
			}
		}
	}
	return w.withDirections(w.allContributors(), directions)
}

func (w *writer) directedInputs() []*table {
	var directions []string
	for _, id := range w.Model.IDs(string(entry.Dimensions)) {
		if d, _ := w.Model.Dimension(id); d != nil {
			directions = append(directions, w.directionOf(string(entry.Dimensions), id))
		}
	}
	tables := w.inputs()
	for _, t := range tables {
		if t.Title == w.say(headDimensions) {
			w.withDirections(t, directions)
		}
	}
	return tables
}

// directedPlan gives each operation the direction of its plan, so that the rows of several plans can be put together.
func (w *writer) directedPlan(id string) []*table {
	tables, direction := w.planTables(id, w.sizeCells), cmp.Or(w.typed(string(entry.Processes), id, "direction"), string(entry.X))
	w.withDirections(tables[0], slices.Repeat([]string{w.term(direction)}, len(tables[0].Rows)))
	return tables
}
