package report

// This file draws a radial plan from the end, as rings in the order of their diameters, and an angular plan as sloping lines.

import (
	"cmp"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/picture"
)

const (
	maxSketchedRings = 6
	outerRing        = 68
	innerRing        = 22
	calloutPitch     = 21
)

// ringRadii returns the surfaces from the outside in, and their radii. One that is no cylinder, as an axis or the centres are,
// has none.
func (v sketchView) ringRadii() (surfaces []string, radii map[string]float64) {
	diameter := func(surface string) float64 {
		if d := v.plan.Diameters[surface]; d != nil {
			return d.Made.Max
		}
		switch v.Model.Surface(v.plan.part, surface).Face {
		case model.Outside:
			return math.Inf(1)
		case model.Bore:
			return math.SmallestNonzeroFloat64
		}
		return 0
	}
	surfaces, radii = v.surfaces(maxSketchedRings), map[string]float64{}
	slices.SortStableFunc(surfaces, func(a, b string) int { return cmp.Compare(diameter(b), diameter(a)) })
	rings := slices.DeleteFunc(slices.Clone(surfaces), func(surface string) bool { return diameter(surface) == 0 && !v.isCut(surface) })
	for i, surface := range rings {
		radii[surface] = outerRing - (outerRing-innerRing)*float64(i)/max(float64(len(rings)-1), 2)
	}
	return surfaces, radii
}

func (v sketchView) isBore(surface string) bool {
	return v.Model.Surface(v.plan.part, surface).Face == model.Bore
}

// outwards returns 1 if the air lies outside a cylinder, and -1 if it lies within.
func (v sketchView) outwards(surface string) float64 {
	if v.isBore(surface) {
		return -1
	}
	return 1
}

// A fan spreads some labels down one side of the rings, and gives each a direction from the centre.
type fan struct {
	centre picture.Point
	side   float64 // -1 for the left, and 1 for the right
	count  int
}

// place returns the height of a label, and the direction in which its leader leaves the centre.
func (f fan) place(i int) (y float64, direction picture.Point) {
	offset := calloutPitch * (float64(i) - float64(f.count-1)/2)
	if f.count == 1 {
		offset = -calloutPitch // This keeps its leader off the centre line.
	}
	sin, cos := math.Sincos(math.Atan2(offset, outerRing+12))
	return f.centre[1] + offset, picture.Point{f.side * cos, sin}
}

// lead draws the leader of a label to a ring, and returns its two ends.
func (f fan) lead(p *picture.Picture, i int, radius float64) (onRing, atLabel picture.Point) {
	y, direction := f.place(i)
	onRing = picture.Point{f.centre[0] + radius*direction[0], f.centre[1] + radius*direction[1]}
	atLabel = picture.Point{f.centre[0] + f.side*(outerRing+22), y}
	p.Line(sketchLine, onRing, picture.Point{f.centre[0] + f.side*(outerRing+12), y}, atLabel)
	return onRing, atLabel
}

func (v sketchView) drawCylinders(width float64) *picture.Picture {
	surfaces, radii := v.ringRadii()
	texts, left, right := make([]string, len(v.steps)), 0.0, 0.0
	for i, s := range v.steps {
		texts[i] = v.ringLabel(s)
		right = max(right, widerFont*calloutWidth(texts[i]))
	}
	for _, surface := range surfaces {
		left = max(left, nameWidth(surface))
	}
	reach := outerRing + 26.0
	p := picture.New(left+2*reach+right+4, max(2*outerRing+24, calloutPitch*float64(max(len(surfaces), len(v.steps)))), "")
	centre := picture.Point{left + reach, p.Height / 2}
	v.drawRings(p, surfaces, radii, centre)
	names := fan{centre, -1, len(surfaces)}
	for i, surface := range surfaces {
		onRing, atLabel := names.lead(p, i, radii[surface])
		if _, direction := names.place(i); v.isDatum(surface) {
			drawDatum(p, onRing, picture.Point{v.outwards(surface) * direction[0], v.outwards(surface) * direction[1]})
		} else {
			p.Circle(picture.Style{Fill: picture.Ink}, onRing[0], onRing[1], 1.8)
		}
		v.drawName(p, surface, atLabel[0]-nameWidth(surface)/2, atLabel[1])
	}
	for i, s := range v.steps {
		onRing, atLabel := fan{centre, 1, len(v.steps)}.lead(p, i, radii[s.surface])
		p.Circle(picture.Style{Fill: picture.Ink}, onRing[0], onRing[1], 2.4)
		drawCallout(p, s, texts[i], atLabel[0], atLabel[1])
	}
	return centredWithin(p, width)
}

// centredWithin returns a picture of some width that has another in its middle, shrunk if it is wider.
func centredWithin(p *picture.Picture, width float64) *picture.Picture {
	scale := min(1, width/p.Width)
	holder := picture.New(width, scale*p.Height, "")
	holder.Place(p, (width-scale*p.Width)/2, 0, scale)
	return holder
}

func (v sketchView) drawRings(p *picture.Picture, surfaces []string, radii map[string]float64, centre picture.Point) {
	x, y := centre[0], centre[1]
	for _, surface := range surfaces {
		radius, style := radii[surface], sketchOutline
		if radius == 0 {
			continue
		} else if v.isBore(surface) {
			style.Fill = picture.White
		}
		p.Circle(style, x, y, radius)
		if v.isCut(surface) {
			p.Circle(sketchCut, x, y, radius)
		}
		if v.isTreated(surface) {
			p.Circle(sketchTreated, x, y, radius+4*v.outwards(surface))
		}
	}
	p.Line(sketchCentre, picture.Point{x - outerRing - 8, y}, picture.Point{x + outerRing + 8, y})
	p.Line(sketchCentre, picture.Point{x, y - outerRing - 8}, picture.Point{x, y + outerRing + 8})
}

func (v sketchView) ringLabel(s *shopStep) string {
	switch {
	case s.isTreatment():
		return v.treatmentLabel(s)
	case !s.hasRunout():
		return v.number(s.size.Text)
	}
	return joined("   ", v.number(s.size.Text), runoutSign+" "+s.runout)
}

// drawSlopes gives each step a level line for its datum, and above it a sloping one for its surface.
func (v sketchView) drawSlopes(width float64) *picture.Picture {
	const cellWidth, cellHeight, length, rise = 250, 74, 120, 9
	columns := min(int(width/cellWidth), len(v.steps))
	rows := (len(v.steps) + columns - 1) / columns
	p := picture.New(cellWidth*float64(columns), cellHeight*float64(rows), "")
	for i, s := range v.steps {
		x, y := cellWidth*float64(i%columns)+10, cellHeight*float64(i/columns)+34
		style, text := sketchCut, firstLine(s.skews)
		if s.isTreatment() {
			style, text = sketchTreated, v.treatmentLabel(s)
		} else if v.blank {
			style = sketchLine
		}
		drawCallout(p, s, text, x, y-22)
		p.Line(style, picture.Point{x, y}, picture.Point{x + length, y - rise})
		p.Text(sketchFont, x+length+10, y-rise+4, surfaceLabel(s.surface))
		if s.isTreatment() {
			continue
		}
		p.Line(sketchLine, picture.Point{x, y + 16}, picture.Point{x + length, y + 16})
		if !v.blank {
			drawDatum(p, picture.Point{x + length/2, y + 16}, picture.Point{0, 1})
		}
		v.drawName(p, s.datum, x+length+6+nameWidth(s.datum)/2, y+16)
	}
	return centredWithin(p, width)
}

func firstLine(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return lines[0]
}
