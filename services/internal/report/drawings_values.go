package report

// This file says what a mark on a drawing shows of the entry that it is tied to.

import (
	"cmp"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// markText returns the name of an entry with its size, and whether that is a requirement which does not hold.
func (w *writer) markText(of string) (text string, fails bool) {
	path := entry.Path(of)
	name, value := cmp.Or(w.typed(of, "name"), path.ID()), ""
	switch path.Top() {
	case entry.Dimensions:
		value = w.typed(of, "size")
	case entry.Requirements:
		value, fails = w.requirementOnMark(path.ID())
	case entry.Processes:
		name, value = joined(" ", path.ID(), w.typed(of, "name")), w.operationOnMark(path)
	default:
		value = w.featureOnMark(of)
	}
	return joined(": ", name, value), fails
}

// requirementOnMark gives its limits, or else its worst case, and the verdict of the first view in which it does not hold.
func (w *writer) requirementOnMark(id string) (text string, fails bool) {
	r := w.Results.Requirements[id]
	if r == nil {
		return "", false
	}
	if r.Limits != nil {
		text = w.text("drawing.limits", "limits %s", joined(" ", w.number(figures.Limits(r.Limits)), w.term(r.Unit)))
	} else if r.WorstCase != nil {
		text = joined(" ", w.number(figures.Span(figures.Ends(r, r.WorstCase.Min, r.WorstCase.Max))), w.term(r.Unit))
	}
	for i, v := range w.views(id) {
		if !figures.Bad(v.Verdict) {
			continue
		}
		if text = joined(", ", text, w.say(figures.Verdict(v.Verdict))); i > 0 {
			text = joined(" ", text, v.title)
		}
		return text, true
	}
	if r.Verdict == solver.Pass {
		text = joined(", ", text, w.say(figures.Verdict(r.Verdict)))
	}
	return text, false
}

// operationOnMark writes a size as the operation sheet does, since the two lie on one page.
func (w *writer) operationOnMark(path entry.Path) string {
	plan, id := path.Section().Owner().ID(), path.ID()
	if w.Results.Processes[plan] == nil {
		return ""
	}
	p := w.shopPlan(plan)
	switch o := (operation{id, p.Cuts[id] != nil, cmp.Or(p.Cuts[id], p.Blank[id])}); {
	case o.Operation == nil:
		return ""
	case o.Treatment != nil:
		return w.say(figures.Treatment(o.Treatment))
	case o.Range != nil:
		return w.number(p.size(o).Text)
	case p.isRadial():
		return w.text("drawing.axis_shift", "axis shift %s", w.number(figures.Tolerance(o.Tolerance)))
	default:
		return w.text("drawing.tolerance", "tolerance %s", w.number(figures.ShopTolerance(o.Tolerance, w.Model.Units()))+p.Unit)
	}
}

// sizeOfFeature returns the path of the dimension that is the size of a feature. It is "" for a plane, and for any other entry.
func (w *writer) sizeOfFeature(of string) string {
	id := cmp.Or(w.typed(of, model.Hole), w.typed(of, model.Pin), w.typed(of, model.Slot), w.typed(of, model.Tab))
	if id == "" || entry.Path(of).Top() != entry.Parts {
		return ""
	}
	return string(entry.Dimensions.Path(id))
}

func (w *writer) featureOnMark(of string) string {
	size, datum := w.typed(w.sizeOfFeature(of), "size"), w.typed(of, "datum")
	if w.typed(of, model.Hole)+w.typed(of, model.Pin) != "" && !strings.ContainsAny(size, "Øø⌀∅") {
		size = "Ø" + size
	}
	if datum != "" {
		datum = w.text("drawing.datum", "datum %s", datum)
	}
	return joined("; ", size, strings.Trim(w.typed(of, "controls"), "[]"), datum)
}
