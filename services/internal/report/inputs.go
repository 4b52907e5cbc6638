package report

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
)

func (w *writer) dimensions() *table {
	t := w.table(headDimensions, w.either(headName, headID), headSize, headMin, headMax, headUnit, headDistribution, headPart, headFrom, headTo, w.either(headRemark, headName))
	for _, id := range w.Model.IDs("dimensions") {
		if d, _ := w.Model.Dimension(id); d != nil {
			part, remark := w.typed("dimensions", id, "part"), w.typed("dimensions", id, "note")
			if w.printing {
				part = w.partTitle(part)
			} else {
				remark = joined(". ", w.typed("dimensions", id, "name"), remark)
			}
			t.add(w.named(entry.Dimensions, id), w.sizeOf(id), w.exactly(d.Size.Min), w.exactly(d.Size.Max), w.term(d.Size.Unit), w.distribution(d.Distribution),
				part, w.surface(d.From), w.surface(d.To), remark)
		}
	}
	return t
}

func (w *writer) distribution(d model.Distribution) string {
	text := w.term(d.Kind)
	switch d.Kind {
	case model.Normal, model.Screened, model.Rayleigh:
		text += ", ±" + w.number(figures.Short(d.SigmaLevel)) + "σ"
	case model.Gamma, model.Lognormal, model.Weibull:
		text += " " + w.exactly(d.Alpha).Text + ", ±" + w.number(figures.Short(d.SigmaLevel)) + "σ"
	case model.Beta:
		text += " " + w.exactly(d.Alpha).Text + "; " + w.exactly(d.Beta).Text
	}
	if d.Shift != 0 {
		text += ", " + w.text("report.shift", "shift %s", w.exactly(d.Shift).Text)
	}
	if d.Drift != 0 {
		text += ", " + w.text("report.shift", "shift %s", "±"+w.exactly(d.Drift).Text)
	}
	return text
}

// entries lists what each entry of a section is.
func (w *writer) entries(title message.Message, section entry.Section) *table {
	t := w.table(title, w.either(headName, headID), headDefinition)
	for _, id := range w.Model.IDs(string(section)) {
		path := string(section.Path(id))
		definition := joined(". ", w.described(path), w.typed(path, "note"))
		if !w.printing {
			definition = joined(". ", w.typed(path, "name"), definition)
		}
		t.add(w.named(section, id), definition)
	}
	return t
}

// parts lists the parts of which more is known than an id.
func (w *writer) parts() *table {
	t := w.table(message.New("report.parts_of_the_product", "Parts"), w.either(headName, headID), headDefinition,
		message.New("report.part_number", "Part number"), message.New("report.drawing_number", "Drawing number"))
	for _, id := range w.Model.IDs(string(entry.Parts)) {
		material := joined("; ", w.term(w.titleOf(entry.Materials, w.typed("parts", id, "material"))), w.describe(map[string]any{"expansion": w.at("parts", id, "expansion")}))
		if number, drawings := w.partNumber(id), w.drawingNumbers(id); material+number+drawings != "" {
			t.add(w.named(entry.Parts, id), material, number, drawings)
		}
	}
	return t
}

func (w *writer) inputs() []*table {
	links := w.entries(headServiceLinks, entry.ServiceLinks)
	if life := w.typed("service/life_hours"); life != "" {
		links.add(w.text("report.service_life_h", "Service life, h"), life)
	}
	if stop := w.typed("service/stop_cost"); stop != "" {
		links.add(w.text("report.stop_cost", "Cost of a stop"), stop)
	}
	tables := []*table{w.parts(), w.pins(), w.dimensions(), w.entries(headCorrelations, entry.Correlations), w.entries(headJoints, entry.Joints), w.entries(headFrames, entry.Frames)}
	tables = append(tables, w.featureTable(), w.mateTable(), links)
	tables = append(tables, w.entries(message.New("report.stripdowns", "Strip-downs"), entry.Stripdowns))
	return append(tables, w.conditionInputs()...)
}
