package report

import (
	"cmp"
	"maps"
	"slices"

	"tolchain/services/internal/cadmodel"
	"tolchain/services/internal/picture"
	"tolchain/services/internal/section"
	"tolchain/solver"
)

// maxSections is how many a report draws, since each takes some tens of kilobytes.
const maxSections = 20

// addSection gives the part of a requirement on CAD faces the view of its chain, or says why it has none.
func (w *writer) addSection(p *part, id string, r *solver.Requirement) {
	const width, height, pixelsPerUnit = 690, 280, 2
	defined, _ := w.Model.Requirement(id)
	if defined == nil || defined.Measure == nil || w.sections == maxSections {
		return
	}
	source, _ := w.Model.PartSource(defined.Measure.From.Part)
	if source == "" {
		return
	} else if w.CAD[source] == nil {
		p.Texts = append(p.Texts, w.text("report.no_cad", "The view of its parts is left out, since their CAD file was not at hand, or had not been read."))
		return
	}
	var parts []string
	if r.WorstCase != nil && r.WorstCase.Poses != nil {
		parts = slices.Sorted(maps.Keys(r.WorstCase.Poses.AtMin))
	}
	view, ids, found := cadmodel.ViewOf(cadmodel.File{ID: source, Assembly: w.CAD[source]}, w.Model, defined.Measure, parts)
	if !found {
		return
	}
	view.Width, view.Height, w.sections = pixelsPerUnit*width, pixelsPerUnit*height, w.sections+1
	drawn := section.Draw(w.CAD[source], view)
	pixels, err := picture.NewImage(drawn.RGBA)
	if err != nil { // It fails only for a picture with no pixels.
		return
	}
	legend := w.text("report.section_legend", "In the section, the measured faces are red, and those of the mates are orange.")
	d := picture.New(width, height+14, legend)
	d.Image(pixels, 0, 0, width, height)
	for _, instance := range slices.Sorted(maps.Keys(drawn.Middles)) {
		at := drawn.Middles[instance].Div(pixelsPerUnit)
		d.Text(labelFont.At(picture.Middle), float64(at.X), float64(at.Y)+3, cmp.Or(w.Model.PartName(ids[instance]), ids[instance]))
	}
	d.Text(legendFont, 0, height+10, legend)
	p.Wide = append(p.Wide, d)
}
