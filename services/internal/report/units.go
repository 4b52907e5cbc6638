package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
)

// maxPrintedUnits is how many builds, and how many concessions, the report lists. The workbook has all.
const maxPrintedUnits = 50

// unitTables lists the builds and the concessions as they are recorded. Verdicts are in the record of each build.
func (w *writer) unitTables() []*table {
	builds := w.table(message.New("record.builds", "Builds"), message.New("record.build", "Build"), headDate, message.New("record.baseline", "Baseline"), headPieces, headAtAssembly, headMeasured)
	w.addLatest(builds, entry.Builds, func(id string) []any {
		b, baseline := w.Model.Build(id), ""
		if b.Baseline > 0 {
			baseline = strconv.Itoa(b.Baseline)
		}
		return []any{cell{Text: joined(" · ", b.Name, id), Class: "id"}, cell{Text: w.day(b.Date), Class: "whole"}, baseline, w.serials(b.Serials...), w.values(b.Closed), w.values(b.Measured)}
	})
	concessions := w.table(headConcessions, headConcession, headSerial, headDecision, headMeasured, headReason)
	w.addLatest(concessions, entry.Concessions, func(id string) []any {
		c := w.Model.Concession(id)
		return []any{cell{Text: id, Class: "id"}, w.serials(c.Serial), w.decision(c), w.values(c.Sizes), c.Reason}
	})
	return []*table{builds, concessions}
}

// addLatest adds a row for each entry of a section, the newest first.
func (w *writer) addLatest(t *table, section entry.Section, row func(id string) []any) {
	ids := w.Model.IDs(string(section))
	for at, id := range slices.Backward(ids) {
		if w.printing && len(t.Rows) == maxPrintedUnits {
			t.add(w.text("report.more_rows", "More rows are in the workbook: %d", at+1))
			return
		}
		t.add(row(id)...)
	}
}

func (w *writer) values(byID map[string]float64) string {
	var texts []string
	for _, id := range slices.Sorted(maps.Keys(byID)) {
		value := w.number(figures.Plain(byID[id]))
		if w.printing {
			texts = append(texts, cmp.Or(w.linkName(id), w.titleOf(entry.Requirements, id))+" "+value)
		} else {
			texts = append(texts, id+" = "+value)
		}
	}
	return strings.Join(texts, "; ")
}

// serials lists some pieces. A page gives each after the name of its part.
func (w *writer) serials(typed ...string) string {
	names := slices.Clone(typed)
	for i := 0; w.printing && i < len(names); i++ {
		if p, err := w.Model.Piece(names[i]); err == nil {
			names[i] = w.partTitle(p.Part) + " " + p.Serial
		}
	}
	return strings.Join(names, ", ")
}
