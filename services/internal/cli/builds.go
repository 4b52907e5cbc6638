package cli

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/agreement"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// shownUnits is how many builds, and how many nonconforming pieces, check prints.
const shownUnits = 20

// builds writes the latest builds, after those that fail by their prediction or by what was measured.
func (t *table) builds(m *model.Model, builds map[string]*solver.Build) {
	if len(builds) == 0 {
		return
	}
	var failing, others [][]string
	for _, id := range slices.Backward(m.IDs("builds")) {
		b, unit := m.Build(id), builds[id]
		_, measured := agreement.Readings(unit, b.Measured)
		row := []string{cmp.Or(b.Name, id), t.verdict(unit.Verdict), "-", strings.Join(b.Serials, ", "), t.unitRemark(unit)}
		if measured != "" {
			row[2] = t.verdict(measured)
		}
		if figures.Bad(unit.Verdict) || figures.Bad(measured) {
			failing = append(failing, row)
		} else {
			others = append(others, row)
		}
	}
	t.headings("", message.New("record.build", "Build"), message.New("record.predicted", "Predicted"), message.New("record.measured", "Measured"),
		message.New("record.pieces", "Pieces"), message.New("report.remark", "Remark"))
	t.firstRows(append(failing, others...))
}

// unitRemark gives the error of a unit, or else what fails in it, what closes it, and its warnings.
func (s speaker) unitRemark(unit *solver.Build) string {
	if unit.Error != "" {
		return s.say(message.OfText(unit.Error, unit.ErrorCoded))
	}
	remarks := s.failures(unit.Requirements)
	for _, id := range sortedKeys(unit.Takes) {
		switch take := unit.Takes[id]; {
		case take.Size == nil:
			remarks = append(remarks, s.text("record.group", "group %d", take.Number))
		case take.Recorded:
			remarks = append(remarks, take.Link+" = "+s.number(figures.Plain(*take.Size)))
		case take.Way == model.Fitting:
			remarks = append(remarks, s.text("cli.likely_stock", "take about %v off %s", message.Number(figures.Short(*take.Size)), take.Link))
		default:
			remarks = append(remarks, s.text("cli.likely_size", "%s most likely %v", take.Link, message.Number(figures.Short(*take.Size))))
		}
	}
	for _, warning := range figures.AllCoded(unit.Warnings, unit.WarningsCoded) {
		remarks = append(remarks, s.say(warning))
	}
	return strings.Join(remarks, "; ")
}

func (s speaker) failures(requirements map[string]*solver.Requirement) (texts []string) {
	for _, id := range sortedKeys(requirements) {
		if verdict, _ := requirements[id].Standing(); figures.Bad(verdict) {
			texts = append(texts, id+": "+s.verdict(verdict))
		}
	}
	return texts
}

// nonconforming writes the pieces that are out of their drawing limits.
func (t *table) nonconforming(pieces map[string]*solver.Nonconforming) {
	if len(pieces) == 0 {
		return
	}
	var rows [][]string
	for _, serial := range sortedKeys(pieces) {
		p := pieces[serial]
		var excesses []string
		for _, of := range slices.Sorted(maps.Keys(p.Sizes)) {
			if excess := p.Sizes[of].Excess; excess > 0 {
				excesses = append(excesses, of+" "+t.number(figures.Plain(excess)))
			}
		}
		concession := p.Concession
		if p.Undecided {
			concession = "-"
		}
		rows = append(rows, []string{serial, strings.Join(excesses, "; "), t.verdict(p.Verdict), strconv.Itoa(p.Rescuers), concession})
	}
	t.headings("", message.New("cli.nonconforming", "Nonconforming"), message.New("cli.out_by", "Out by"), message.New("cli.with_parts_as_made", "With parts as made"),
		message.New("cli.rescuers", "Pieces that rescue it"), message.New("record.concession", "Concession"))
	t.firstRows(rows)
}

func (t *table) firstRows(rows [][]string) {
	for _, row := range rows[:min(len(rows), shownUnits)] {
		t.row(row...)
	}
	if len(rows) > shownUnits {
		t.detail(t.text("cli.more_links", "and %d more; --json gives all", len(rows)-shownUnits))
	}
	t.row()
}
