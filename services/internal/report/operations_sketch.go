package report

// This file draws the sketch of an operation, with one view for each plan. A plan knows the order of the faces and the sizes
// of the cylinders, but not which cylinder lies between which faces. So the views are separate, and schematic.

import (
	"slices"
	"strconv"
	"strings"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
)

const (
	leastViewWidth    = 340
	usualViewWidth    = 520
	roomForFace       = 100
	widestSurfaceName = 100
	markRadius        = 6.5
	runoutSign        = "↗" // as in ISO 1101
	widerFont         = 1.2 // A browser may take a font that is this much wider, and must not cut a size off.
	legendHeight      = 18
)

var (
	sketchOutline = picture.Style{Stroke: picture.Ink, Fill: picture.Shade}
	sketchThin    = picture.Style{Stroke: picture.Quiet, Width: 0.6}
	sketchLine    = picture.Style{Stroke: picture.Ink, Width: 0.8}
	sketchCentre  = picture.Style{Stroke: picture.Quiet, Width: 0.6, Dash: []float64{12, 3, 2, 3}}
	sketchCut     = picture.Style{Stroke: picture.Blue, Width: 3.5}
	sketchTreated = picture.Style{Stroke: picture.Purple, Width: 2, Dash: []float64{7, 2, 2, 2}}
	sketchFont    = picture.Font{Size: 11}
	sketchBold    = picture.Font{Size: 11, Bold: true, Halo: true}
)

// A sketchView holds the steps of one plan on one page.
type sketchView struct {
	*writer
	plan  *shopPlan
	steps []*shopStep
	blank bool
}

// sketch draws the views of some steps side by side, above their legend. Their scale is at most the given one.
func (w *writer) sketch(op *shopOperation, steps []*shopStep, scale float64) *picture.Picture {
	var views []sketchView
	for _, p := range op.plans {
		own := slices.DeleteFunc(slices.Clone(steps), func(s *shopStep) bool { return s.plan != p })
		if len(own) > 0 {
			views = append(views, sketchView{w, p, own, op.blank})
		}
	}
	all := picture.New(document.LandscapeWidth, 0, w.text("shop.sketch", "Sketch of the operation"))
	room := all.Width / float64(len(views))
	scale = min(scale, room/leastViewWidth)
	drawn := make([]*picture.Picture, len(views))
	for i, v := range views {
		drawn[i] = v.draw(room / scale)
		all.Height = max(all.Height, scale*drawn[i].Height)
	}
	for i, view := range drawn {
		all.Place(view, room*float64(i)+(room-scale*view.Width)/2, (all.Height-scale*view.Height)/2, scale)
	}
	all.Height += legendHeight
	w.drawSketchLegend(all, op, steps)
	return all
}

func (v sketchView) draw(width float64) *picture.Picture {
	switch {
	case v.plan.isRadial():
		return v.drawCylinders(width)
	case v.plan.isAxial():
		return v.drawFaces(min(width, max(usualViewWidth, roomForFace*float64(len(v.surfaces(maxSketchedFaces))))))
	}
	return v.drawSlopes(width)
}

func (w *writer) drawSketchLegend(p *picture.Picture, op *shopOperation, steps []*shopStep) {
	font, x, y := picture.Font{Colour: picture.Quiet}, 2.0, p.Height-7
	explain := func(text string) {
		p.Text(font, x+26, y+3.5, text)
		x += 26 + font.Width(text) + 18
	}
	if !op.blank && slices.ContainsFunc(steps, func(s *shopStep) bool { return !s.isTreatment() }) {
		drawDatum(p, picture.Point{x + 13, y + 4}, picture.Point{0, -1})
		explain(w.text("shop.legend_datum", "datum"))
		p.Line(sketchCut, picture.Point{x, y}, picture.Point{x + 20, y})
		explain(w.text("shop.legend_cut", "surface that is cut"))
	}
	if slices.ContainsFunc(steps, (*shopStep).isTreatment) {
		p.Line(sketchTreated, picture.Point{x, y}, picture.Point{x + 20, y})
		explain(w.text("shop.legend_treated", "surface that is treated"))
	}
	if slices.ContainsFunc(steps, (*shopStep).hasRunout) {
		p.Text(sketchBold, x+11, y+4, runoutSign)
		explain(strings.ToLower(w.say(headRunout)))
	}
	p.Text(font.At(picture.End), p.Width-2, y+3.5, w.text("shop.legend_schematic", "Schematic, and not to scale. The drawing has the shape."))
}

// drawDatum draws a solid triangle that stands on a surface, and points in a direction of length 1.
func drawDatum(p *picture.Picture, on, towards picture.Point) {
	const half, height = 5.5, 9
	p.Polygon(picture.Style{Fill: picture.Ink},
		picture.Point{on[0] - half*towards[1], on[1] + half*towards[0]}, picture.Point{on[0] + half*towards[1], on[1] - half*towards[0]},
		picture.Point{on[0] + height*towards[0], on[1] + height*towards[1]})
}

// isDatum reports whether a cut is taken from a surface. A blank has no datum.
func (v sketchView) isDatum(surface string) bool {
	return !v.blank && slices.ContainsFunc(v.steps, func(s *shopStep) bool { return s.datum == surface })
}

func (v sketchView) isCut(surface string) bool {
	return !v.blank && slices.ContainsFunc(v.steps, func(s *shopStep) bool { return s.surface == surface && !s.isTreatment() })
}

func (v sketchView) isTreated(surface string) bool {
	return slices.ContainsFunc(v.steps, func(s *shopStep) bool { return s.surface == surface && s.isTreatment() })
}

func (v sketchView) isInvolved(surface string) bool {
	return slices.ContainsFunc(v.steps, func(s *shopStep) bool { return s.surface == surface || s.datum == surface })
}

// surfaces returns the surfaces that the part has after the steps. If there are more than most, it returns only those that the steps involve.
func (v sketchView) surfaces(most int) (present []string) {
	last := 0
	for _, s := range v.steps {
		if s.Operation != nil {
			last = max(last, s.States[0], s.States[1])
		}
	}
	seen := map[string]bool{}
	for i, state := range v.plan.States {
		if (i <= last || state.Number == 0) && !seen[state.Surface] {
			present, seen[state.Surface] = append(present, state.Surface), true
		}
	}
	if len(present) > most {
		return slices.DeleteFunc(present, func(surface string) bool { return !v.isInvolved(surface) })
	}
	return present
}

// surfaceLabel returns as much of a surface's name as a sketch has room for.
func surfaceLabel(surface string) string { return sketchFont.Fit(surface, widestSurfaceName) }

// drawName writes the name of a surface about a point, in a frame if it is a datum.
func (v sketchView) drawName(p *picture.Picture, surface string, x, y float64) {
	label, ground := surfaceLabel(surface), picture.Style{Fill: picture.White}
	if v.isDatum(surface) {
		ground.Stroke = picture.Ink
	}
	width := nameWidth(surface)
	p.Rect(ground, x-width/2, y-8, width, 16)
	p.Text(sketchFont.At(picture.Middle), x, y+4, label)
}

func nameWidth(surface string) float64 { return max(sketchFont.Width(surfaceLabel(surface))+8, 16) }

// calloutWidth returns the width of a step's number with a text.
func calloutWidth(text string) float64 { return 2*markRadius + 4 + sketchBold.Width(text) }

// drawCallout writes the number of a step in a circle, and a text after it. The point is the middle of its left edge.
func drawCallout(p *picture.Picture, s *shopStep, text string, x, y float64) {
	p.Rect(picture.Style{Fill: picture.White}, x, y-markRadius, calloutWidth(text), 2*markRadius)
	p.Circle(sketchLine, x+markRadius, y, markRadius)
	p.Text(picture.Font{Size: 8.5, Anchor: picture.Middle}, x+markRadius, y+3, strconv.Itoa(s.mark))
	p.Text(sketchBold, x+2*markRadius+4, y+4, text)
}
