package report

import (
	"fmt"
	"strings"

	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

var (
	headFeatures = message.New("report.features", "Features")
	headFeature  = message.New("report.feature", "Feature")
	headShape    = message.New("report.shape", "Shape")
	headCentre   = message.New("report.centre", "Centre")
	headAxis     = message.New("report.axis", "Axis")
	headLabel    = message.New("report.datum_label", "Datum")
	headControls = message.New("report.controls", "Controls")
	headMates    = message.New("report.mates", "Mates")
	headMate     = message.New("report.mate", "Mate")
	headTakes    = message.New("report.takes", "Takes")
)

// sizeOf returns a dimension as it is typed or, if it is a control, as it is drawn.
func (w *writer) sizeOf(id string) cell {
	if d, _ := w.Model.Dimension(id); d != nil && d.Control != nil {
		return w.controls(d.Control.Frame)
	} else if d != nil && d.Imported == model.Assumed {
		return cell{Text: w.text("report.assumed", "%s (assumed)", d.Size.Text), Class: solver.Error}
	}
	return cell{Text: w.typedSize(w.typed("dimensions", id, "size")), Class: "whole"}
}

func (w *writer) geometry() *solver.Geometry {
	if w.placed == nil {
		w.placed = solver.GeometryOf(w.Model)
	}
	return w.placed
}

func (w *writer) controlsOf(f solver.FeatureShape) cell {
	var frames []control.Frame
	for _, c := range f.Controls {
		frames = append(frames, c.Frame)
	}
	drawn := w.controls(frames...)
	if f.Assumed {
		drawn.Text, drawn.Class = w.text("report.assumed", "%s (assumed)", drawn.Text), solver.Error
	}
	if p, mark := drawn.Drawn, w.text("report.assumed", "%s (assumed)", ""); f.Assumed && p != nil {
		font := picture.Font{Colour: picture.Brown, Bold: true}
		p.Text(font, p.Width+2, 11, mark)
		p.Width += font.Width(mark) + 2
	}
	return drawn
}

// controlsNamed returns the controls of part.feature.
func (w *writer) controlsNamed(name string) cell {
	for _, p := range w.geometry().Parts {
		id, onPart := strings.CutPrefix(name, p.ID+".")
		for i := 0; onPart && i < len(p.Features); i++ {
			if p.Features[i].ID == id {
				return w.controlsOf(p.Features[i])
			}
		}
	}
	return cell{}
}

// typedMeasure returns what a requirement measures between features, or "".
func (w *writer) typedMeasure(id string) string {
	r, _ := w.Model.Requirement(id)
	switch {
	case r == nil || r.Measure == nil:
		return ""
	case r.Measure.Kind == model.Assembles:
		return w.text("report.assembles", "the least gap of %s in its mates, at its best pose", r.Measure.Part)
	}
	return w.term(r.Measure.Kind) + ": " + r.Measure.From.String() + " → " + r.Measure.To.String()
}

func (w *writer) vector(v [3]float64) string {
	return w.number(fmt.Sprintf("%.6g; %.6g; %.6g", v[0], v[1], v[2]))
}

func (w *writer) shape(f solver.FeatureShape) string {
	var sizes []string
	if f.Dimension != "" {
		sizes = append(sizes, f.Dimension)
	} else if f.Size > 0 {
		sizes = append(sizes, "Ø"+w.exactly(f.Size).Text)
	}
	for _, length := range []float64{f.Length, f.Extent[0], f.Extent[1]} {
		if length > 0 {
			sizes = append(sizes, w.exactly(length).Text)
		}
	}
	shape := w.term(f.Kind) + " " + strings.Join(sizes, " × ")
	if f.Pattern {
		return fmt.Sprintf("%d× %s", len(f.Centres), shape)
	}
	return shape
}

func (w *writer) featureTable() *table {
	t := w.table(headFeatures, headFeature, headShape, headCentre, headAxis, headLabel, headControls, headRemark)
	for _, p := range w.geometry().Parts {
		for _, f := range p.Features {
			var centres []string
			for _, centre := range f.Centres {
				centres = append(centres, "("+strings.ReplaceAll(w.vector(centre), " ", "\u00a0")+")")
			}
			t.add(w.link(p.ID+"."+f.ID), w.shape(f), strings.Join(centres, " "), cell{Text: w.vector(f.Axis), Class: "whole"}, f.Datum,
				w.controlsOf(f), w.sayCoded(f.Error, f.ErrorCoded))
		}
	}
	return t
}

func (w *writer) mateTable() *table {
	t := w.table(headMates, headPart, headMate, headDefinition, headTakes)
	for _, p := range w.geometry().Parts {
		for _, mate := range p.Mates {
			field := func(key string) string { return w.typed("mates", mate.ID, key) }
			definition := field("from") + " → " + field("to")
			switch {
			case field("bolt") != "":
				definition += ", " + w.text("report.by_bolt", "bolt %s", field("bolt"))
			case field("screw") != "":
				definition += ", " + w.text("report.by_screw", "screw %s", field("screw"))
			case field("centred") == "true":
				definition += ", " + w.text("report.centred", "centred")
			}
			if field("assumed") == "true" {
				definition = w.text("report.assumed", "%s (assumed)", definition)
			}
			t.add(w.named(entry.Parts, p.ID), mate.ID, definition, w.say(figures.Taken(mate)))
		}
		if len(p.Mates) > 0 && len(p.Free) > 0 {
			t.add(w.named(entry.Parts, p.ID), "", w.text("cli.left_free", "left free"), w.say(figures.Freedoms(p.Free)))
		}
	}
	return t
}

// explainFeatures returns the assumptions of chains through features.
func (w *writer) explainFeatures() string {
	standard, other := "ASME Y14.5", "ISO 1101"
	if w.Model.FollowsISO() {
		standard, other = other, standard
	}
	var exceptions []string
	for _, id := range w.Model.IDs(string(entry.Parts)) {
		if w.Model.PartFollowsISO(id) != w.Model.FollowsISO() {
			exceptions = append(exceptions, w.partTitle(id))
		}
	}
	if exceptions != nil {
		standard = w.text("report.standard_but", "%s (those of %s by %s)", standard, w.listed(exceptions), other)
	}
	return w.text("report.explains_features", "Controls are read by %s. Parts are rigid, motions are small, and errors of form move nothing. A feature shifts and leans within its zones, which hold 99.73 %% of parts, and a float is even over the poses that are allowed. A mate or a datum that has too few freedoms left to lie flat is met at its centre. Centres and axes are those of the assembly.", standard)
}
