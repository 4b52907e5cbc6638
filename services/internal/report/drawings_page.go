package report

// This file draws one drawing with its marks.

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"tolchain/model"
	"tolchain/services/internal/picture"
)

const (
	drawingWidth     = 690
	maxDrawingHeight = 620
	drawingCaption   = 18 // the height of the line above the page
	balloonRadius    = 8
	markTextHeight   = 13

	litColour  picture.Colour = 0xb44a00ff
	litBacking picture.Colour = 0xfff1e2ff
)

// A markedPage is a drawing on which marks are being drawn. It keeps their texts off each other, and off the balloons.
type markedPage struct {
	*picture.Picture
	page  r2.Box
	taken []r2.Box
}

// A pageMark is a mark with its places on the picture, and its look.
type pageMark struct {
	model.Mark
	from, to   r2.Vec
	colour     picture.Colour
	lit, fails bool
	text       string
}

// markedPage draws a page with its marks. A mark whose text finds no room shows only its number, and is listed in crowded.
func (w *writer) markedPage(d *model.Drawing, page *picture.Image, lit markedSet) (_ *picture.Picture, crowded []string) {
	const margin = balloonRadius + 1
	scale := min((drawingWidth-2*margin)/float64(page.Width), maxDrawingHeight/float64(page.Height), 1)
	size := r2.Vec{X: scale * float64(page.Width), Y: scale * float64(page.Height)}
	corner, title := r2.Vec{X: (drawingWidth - size.X) / 2, Y: drawingCaption}, w.drawingTitle(d)
	p := &markedPage{Picture: picture.New(drawingWidth, drawingCaption+size.Y+margin, title), page: r2.Box{Min: corner, Max: r2.Add(corner, size)}}
	p.Image(page, corner.X, corner.Y, size.X, size.Y)
	p.Rect(picture.Style{Stroke: picture.Guide, Width: 0.5}, corner.X, corner.Y, size.X, size.Y)
	caption := picture.Font{Bold: true}
	p.Text(caption, corner.X, drawingCaption-6, caption.Fit(title, drawingWidth-corner.X))

	marks := w.pageMarks(d, p.page, lit)
	for _, m := range marks {
		p.drawLine(m)
	}
	for _, m := range marks {
		if !m.Arrow {
			p.taken = append(p.taken, boxAround(m.from, 2*balloonRadius, 2*balloonRadius))
		}
	}
	for i, m := range marks {
		if !p.drawText(m) {
			marks[i].Label = cmp.Or(m.Label, "#"+strconv.Itoa(len(crowded)+1))
			crowded = append(crowded, marks[i].Label+" – "+m.text)
			p.drawArrowNumber(marks[i])
		}
	}
	for _, m := range slices.Backward(marks) {
		if !m.Arrow {
			p.drawBalloon(m, m.from)
		}
	}
	return p.Picture, crowded
}

// pageMarks returns the lit marks first, so that their texts have the first choice of room.
func (w *writer) pageMarks(d *model.Drawing, page r2.Box, lit markedSet) []pageMark {
	place := func(fractions [2]float64) r2.Vec {
		return r2.Add(page.Min, r2.Vec{X: fractions[0] * page.Size().X, Y: fractions[1] * page.Size().Y})
	}
	var first, rest []pageMark
	for _, mark := range d.Marks {
		m := pageMark{Mark: mark, from: place(mark.From), to: place(mark.To), colour: picture.Blue, lit: lit[mark.Of]}
		m.text, m.fails = w.markText(mark.Of)
		if m.lit {
			m.colour = litColour
			first = append(first, m)
			continue
		}
		if len(lit) > 0 {
			m.colour = picture.Quiet
		}
		rest = append(rest, m)
	}
	return append(first, rest...)
}

func pointOf(v r2.Vec) picture.Point { return picture.Point{v.X, v.Y} }

func boxAround(middle r2.Vec, width, height float64) r2.Box {
	half := r2.Vec{X: width / 2, Y: height / 2}
	return r2.Box{Min: r2.Sub(middle, half), Max: r2.Add(middle, half)}
}

func (m pageMark) middle() r2.Vec { return r2.Scale(0.5, r2.Add(m.from, m.to)) }

func (p *markedPage) drawLine(m pageMark) {
	style := picture.Style{Stroke: m.colour, Width: 0.9}
	if m.lit {
		style.Width = 1.6
	}
	switch {
	case m.from == m.to:
	case m.Arrow:
		p.Arrow(style, pointOf(m.middle()), pointOf(m.from))
		p.Arrow(style, pointOf(m.middle()), pointOf(m.to))
	default:
		p.Line(style, pointOf(m.from), pointOf(m.to))
		p.Circle(picture.Style{Fill: m.colour}, m.to.X, m.to.Y, 2)
	}
}

func (p *markedPage) drawBalloon(m pageMark, at r2.Vec) {
	style, font := picture.Style{Stroke: m.colour, Fill: picture.White}, picture.Font{Size: 9, Colour: m.colour, Bold: true, Anchor: picture.Middle}
	if m.lit {
		style.Fill, font.Colour = m.colour, picture.White
	}
	p.Circle(style, at.X, at.Y, max(balloonRadius, font.Width(m.Label)/2+2))
	p.Text(font, at.X, at.Y+3.2, m.Label)
}

// drawArrowNumber puts the number of an arrow that has no text on its middle.
func (p *markedPage) drawArrowNumber(m pageMark) {
	if m.Arrow {
		p.drawBalloon(m, m.middle())
		p.taken = append(p.taken, boxAround(m.middle(), 2*balloonRadius, 2*balloonRadius))
	}
}

// textPlaces returns where a text of some width could lie, the best place first.
func (m pageMark) textPlaces(width float64, page r2.Box) []r2.Box {
	anchor, gap := m.from, balloonRadius+1.0
	if m.Arrow {
		anchor, gap = m.middle(), 3
	}
	beside := func(x, y float64) r2.Box {
		return boxAround(r2.Add(anchor, r2.Vec{X: x * (gap + width/2), Y: y * (gap + markTextHeight/2.0)}), width, markTextHeight)
	}
	left, right, above, below := beside(-1, 0), beside(1, 0), beside(0, -1), beside(0, 1)
	run := r2.Sub(m.to, m.from)
	switch {
	case m.Arrow && math.Abs(run.X) > math.Abs(run.Y):
		return []r2.Box{above, below}
	case m.Arrow && anchor.X > page.Center().X: // The part is more likely to lie towards the middle.
		return []r2.Box{right, left}
	case m.Arrow:
		return []r2.Box{left, right}
	case run.X > 0:
		return []r2.Box{left, above, below, right}
	}
	return []r2.Box{right, above, below, left}
}

func (p *markedPage) isFree(box r2.Box) bool {
	overlaps := func(other r2.Box) bool {
		return box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y
	}
	return box.Min.X >= 0 && box.Max.X <= p.Width && box.Min.Y >= p.page.Min.Y && box.Max.Y <= p.Height && !slices.ContainsFunc(p.taken, overlaps)
}

// drawText writes the text of a mark beside it, and reports whether there was room.
func (p *markedPage) drawText(m pageMark) bool {
	const padding = 2
	font, backing, text := picture.Font{Size: 9, Colour: m.colour, Bold: m.lit}, picture.White, m.text
	if m.lit {
		backing = litBacking
	}
	if m.fails {
		font.Colour = picture.Red
	}
	if m.Arrow && m.Label != "" {
		text = "(" + m.Label + ") " + text
	}
	places := m.textPlaces(font.Width(text)+2*padding, p.page)
	at := slices.IndexFunc(places, p.isFree)
	if at < 0 {
		return false
	}
	box := places[at]
	p.taken = append(p.taken, box)
	p.Rect(picture.Style{Fill: backing}, box.Min.X, box.Min.Y, box.Size().X, box.Size().Y)
	p.Text(font, box.Min.X+padding, box.Max.Y-3.3, text)
	return true
}
