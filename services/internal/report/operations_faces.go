package report

// This file draws an axial plan from the side, as steps that rise at each face that looks left, and fall at each that looks right.

import (
	"cmp"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/picture"
)

const (
	maxSketchedFaces = 14
	bodyHalfHeight   = 50
	facesMargin      = 50
	nameLinePitch    = 19
	lengthPitch      = 19
)

// A sketchedFace is a face of the part, with the half heights of the outline on its two sides.
type sketchedFace struct {
	surface       string
	x             float64
	air           float64 // -1 if it looks left, 1 if it looks right, and 0 if the part does not say
	before, after float64
}

func (f sketchedFace) height() float64 { return max(f.before, f.after) }

// faces returns the faces to draw, from left to right. Each keeps its finished place on all the pages.
func (v sketchView) faces(width float64) (faces []sketchedFace) {
	finished := map[string]float64{}
	for _, state := range v.plan.States {
		finished[state.Surface] = *state.Position
	}
	var positions []float64
	for _, surface := range v.surfaces(maxSketchedFaces) {
		f := sketchedFace{surface: surface, x: finished[surface]}
		switch v.Model.Surface(v.plan.part, surface).Face {
		case model.Left:
			f.air = -1
		case model.Right:
			f.air = 1
		}
		faces, positions = append(faces, f), append(positions, f.x)
	}
	along := spread(positions, facesMargin, width-facesMargin)
	slices.SortStableFunc(faces, func(a, b sketchedFace) int { return cmp.Compare(a.x, b.x) })
	for i := range faces {
		faces[i].x = along(faces[i].x)
	}
	setHeights(faces)
	return faces
}

// setHeights makes the outline step at each face. It is closed at both ends.
func setHeights(faces []sketchedFace) {
	const lowest = 0.5 // of the greatest height
	if len(faces) == 1 {
		faces[0].after = bodyHalfHeight
		return
	}
	levels := make([]float64, len(faces)-1)
	for i := 1; i < len(levels); i++ {
		levels[i] = levels[i-1] - faces[i].air
	}
	low, high := slices.Min(levels), slices.Max(levels)
	for i, level := range levels {
		height := bodyHalfHeight * (1 - (1-lowest)*(high-level)/max(high-low, 1))
		faces[i].after, faces[i+1].before = height, height
	}
}

// staggered gives each of some spans, which are centred on their places, the lowest line in which it touches no other.
func staggered(places, widths []float64) (lines []int, count int) {
	const gap = 4
	order := make([]int, len(places))
	for i := range order {
		order[i] = i
	}
	start := func(i int) float64 { return places[i] - widths[i]/2 }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(start(a), start(b)) })
	var ends []float64
	lines = make([]int, len(places))
	for _, i := range order {
		line := slices.IndexFunc(ends, func(end float64) bool { return end+gap <= start(i) })
		if line < 0 {
			line, ends = len(ends), append(ends, 0)
		}
		lines[i], ends[line] = line, start(i)+widths[i]
	}
	return lines, len(ends)
}

func (v sketchView) drawFaces(width float64) *picture.Picture {
	faces := v.faces(width)
	var places, widths []float64
	for _, f := range faces {
		places, widths = append(places, f.x), append(widths, nameWidth(f.surface))
	}
	lines, count := staggered(places, widths)
	nameY := func(i int) float64 { return 10 + nameLinePitch*float64(count-1-lines[i]) }
	axis := nameLinePitch*float64(count) + 10 + bodyHalfHeight
	rowY := func(row int) float64 { return axis + bodyHalfHeight + 6 + lengthPitch*float64(row+1) }
	p := picture.New(width, rowY(len(v.steps)-1)+10, "")
	v.drawBody(p, faces, axis)
	at := map[string]sketchedFace{}
	for i, f := range faces {
		at[f.surface] = f
		p.Line(sketchThin, picture.Point{f.x, nameY(i)}, picture.Point{f.x, axis - f.height()})
	}
	for row, s := range v.steps {
		for _, surface := range []string{s.datum, s.surface} {
			if f, drawn := at[surface]; drawn {
				p.Line(sketchThin, picture.Point{f.x, axis + f.height()}, picture.Point{f.x, rowY(row) + 3})
			}
		}
	}
	for i, f := range faces {
		v.markFace(p, f, axis)
		v.drawName(p, f.surface, f.x, nameY(i))
	}
	for row, s := range v.steps {
		v.drawLength(p, s, at[s.datum].x, at[s.surface].x, rowY(row))
	}
	return p
}

func (v sketchView) drawBody(p *picture.Picture, faces []sketchedFace, axis float64) {
	var upper, lower []picture.Point
	for _, f := range faces {
		upper = append(upper, picture.Point{f.x, axis - f.before}, picture.Point{f.x, axis - f.after})
		lower = append(lower, picture.Point{f.x, axis + f.before}, picture.Point{f.x, axis + f.after})
	}
	slices.Reverse(lower)
	p.Polygon(sketchOutline, append(upper, lower...)...)
	for _, f := range faces {
		p.Line(sketchLine, picture.Point{f.x, axis - f.height()}, picture.Point{f.x, axis + f.height()})
	}
}

// markFace draws over the part of a face that lies in the air, or over all of it if that part is too small to see.
func (v sketchView) markFace(p *picture.Picture, f sketchedFace, axis float64) {
	const leastStep = 12
	inner, air := min(f.before, f.after), cmp.Or(f.air, -1)
	if f.height()-inner < leastStep {
		inner = 0
	}
	if f.air == 0 && f.before > f.after {
		air = 1
	}
	draw := func(style picture.Style, x float64) {
		p.Line(style, picture.Point{x, axis - f.height()}, picture.Point{x, axis - inner})
		p.Line(style, picture.Point{x, axis + inner}, picture.Point{x, axis + f.height()})
	}
	if v.isCut(f.surface) {
		draw(sketchCut, f.x)
	}
	if v.isTreated(f.surface) {
		draw(sketchTreated, f.x+4*air)
	}
	if v.isDatum(f.surface) {
		drawDatum(p, picture.Point{f.x + air, axis - (f.height()+inner)/2}, picture.Point{air, 0})
	}
}

// drawLength draws the dimension line of a step, from a dot at its datum to an arrow at its surface.
func (v sketchView) drawLength(p *picture.Picture, s *shopStep, from, to, y float64) {
	text := v.number(s.size.Text)
	switch {
	case s.isTreatment():
		from, text = to, v.treatmentLabel(s)
	case v.blank:
		p.Arrow(sketchLine, picture.Point{(from + to) / 2, y}, picture.Point{from, y})
		p.Arrow(sketchLine, picture.Point{(from + to) / 2, y}, picture.Point{to, y})
	default:
		p.Circle(picture.Style{Fill: picture.Ink}, from, y, 2.2)
		p.Arrow(sketchLine, picture.Point{from, y}, picture.Point{to, y})
	}
	const clearance = 8
	left, right, width := min(from, to), max(from, to), calloutWidth(text)
	switch {
	case width+2*clearance <= right-left:
		drawCallout(p, s, text, (left+right-width)/2, y-markRadius-2)
	case right+clearance+widerFont*width <= p.Width:
		drawCallout(p, s, text, right+clearance, y-5)
	default:
		drawCallout(p, s, text, max(left-clearance-width, 0), y-5)
	}
}

// treatmentLabel names the chief thing that a treatment does.
func (v sketchView) treatmentLabel(s *shopStep) string {
	return sketchBold.Fit(firstLine(v.treatmentLines(s)), 150)
}
