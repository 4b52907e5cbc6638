package report

import (
	"cmp"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

var headInConditions = message.New("report.in_conditions", "Requirements by conditions")

func (w *writer) conditions() []string { return w.Model.IDs(string(entry.Conditions)) }

// conditionTitle returns the name of a condition on a page, and its id in a workbook.
func (w *writer) conditionTitle(id string) string {
	if w.printing && id != "" {
		return w.titleOf(entry.Conditions, id)
	}
	return id
}

// matrix gives the verdict and the margin of each requirement in each condition. A page holds only a few columns, so it is parted
// into several tables.
func (w *writer) matrix() (tables []*table) {
	const columns = 5
	for some := range slices.Chunk(w.conditions(), columns) {
		t := w.table(headInConditions, headRequirement)
		for _, name := range some {
			t.Columns = append(t.Columns, w.conditionTitle(name))
		}
		for _, id := range w.requirements() {
			r, row := w.Results.Requirements[id], []any{w.named(entry.Requirements, id)}
			for _, name := range some {
				row = append(row, w.standing(r.Conditions[name]))
			}
			if len(r.Conditions) > 0 {
				t.add(row...)
			}
		}
		tables = append(tables, t)
	}
	return tables
}

func (w *writer) standing(r *solver.Requirement) cell {
	if r == nil {
		return cell{}
	}
	c := w.verdict(r.Verdict)
	c.Text = joined(", ", c.Text, w.margin(r).Text)
	return c
}

// causes says what moves a requirement in each condition.
func (w *writer) causes(views []view) *table {
	t := w.table(message.New("report.what_moves_it", "What moves it"), message.New("report.condition", "Condition"), headLimits,
		headCause, message.New("report.moves_mean_by", "Moves the mean by"))
	for _, v := range views {
		name, limits := w.conditionTitle(v.condition), w.limits(v.Requirement)
		for _, move := range v.Moves[:min(len(v.Moves), maxContributors)] {
			if move.By == 0 {
				continue
			}
			named := move
			named.ID = cmp.Or(w.linkName(move.ID), w.partTitle(move.ID))
			t.add(cell{Text: name, Class: "id"}, cell{Text: limits, Class: "whole"}, w.signed(w.say(figures.Cause(named))), w.figure(figures.MovedBy(move), &move.By))
			name, limits = "", ""
		}
	}
	return t
}

// rangesInConditions draws the range of a requirement in each view against the limits that it has there.
func (w *writer) rangesInConditions(views []view) *picture.Picture {
	const width, left, rowHeight = 330, 110, 29
	views = slices.DeleteFunc(slices.Clone(views), func(v view) bool { return v.WorstCase == nil || v.Unit != views[0].Unit })
	var values []float64
	for _, v := range views {
		values = append(append(values, v.WorstCase.Min, v.WorstCase.Max), limitsOf(v.Requirement)...)
	}
	if !slices.ContainsFunc(views, view.isCondition) || slices.Min(values) == slices.Max(values) {
		return nil
	}
	d := new(picture.Picture)
	x := between(slices.Min(values), slices.Max(values), left+16, width-16)
	for i, v := range views {
		y := float64(20 + rowHeight*i)
		drawTwoLines(d, legendFont, 0, y, left, cmp.Or(w.conditionTitle(v.condition), v.title))
		d.Path(blueLine, "M%v,%vv8m0,-4H%vm0,-4v8", x(v.WorstCase.Min), y-4, x(v.WorstCase.Max))
		if v.RSS != nil {
			d.Path(blueRegion, "M%v,%vH%vv5H%vz", x(v.RSS.Min), y-2.5, x(v.RSS.Max), x(v.RSS.Min))
		}
		w.drawLimits(d, x, limitsOf(v.Requirement), y-6, y+6)
	}
	return sized(d, width, float64(12+rowHeight*len(views)), w.say(headInConditions))
}

// limitsOf returns the one or two limits that a requirement has.
func limitsOf(r *solver.Requirement) (limits []float64) {
	both := cmp.Or(r.Limits, &solver.Limits{})
	for _, limit := range []*float64{both.Min, both.Max} {
		if limit != nil {
			limits = append(limits, *limit)
		}
	}
	return limits
}

// conditionInputs lists what conditions are made up of.
func (w *writer) conditionInputs() []*table {
	return []*table{
		w.entries(message.New("report.parameters", "Parameters"), entry.Parameters), w.entries(message.New("report.conditions", "Conditions"), entry.Conditions),
		w.entries(message.New("report.materials", "Materials"), entry.Materials),
	}
}
