// Package picture holds a vector picture as a list of marks, and writes it as SVG, PDF or PNG.
//
// A unit is a CSS pixel, 96 to the inch. The origin is at the top left, and y runs down.
package picture

import (
	"image/color"
	"math"
)

// A Colour is written 0xRRGGBBAA. Zero paints nothing.
type Colour uint32

// The colours of documents.
const (
	Ink    Colour = 0x1a1e27ff
	Quiet  Colour = 0x5c6577ff
	Axis   Colour = 0x9aa3b4ff
	Guide  Colour = 0xc3c9d4ff
	Rule   Colour = 0xe1e4eaff
	Shade  Colour = 0xeef0f4ff
	White  Colour = 0xffffffff
	Blue   Colour = 0x3557d4ff
	Green  Colour = 0x136c40ff
	Red    Colour = 0xb92424ff
	Brown  Colour = 0x8a5200ff
	Purple Colour = 0x7a3fc7ff
	Teal   Colour = 0x0b6f7cff
)

// Faded returns the colour with an opacity between 0 and 1.
func (c Colour) Faded(opacity float64) Colour { return c&^0xff | Colour(math.Round(opacity*255)) }

func (c Colour) channels() color.NRGBA {
	return color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
}

// A Style says how a path is painted.
type Style struct {
	Stroke, Fill Colour
	Width        float64   // of the stroke; 0 stands for 1
	Dash         []float64 // the lengths of the dashes and of the gaps, in turn
}

func (s Style) width() float64 {
	if s.Width == 0 {
		return 1
	}
	return s.Width
}

// A Picture is some marks within a width and a height. Later marks cover earlier ones.
type Picture struct {
	Width, Height float64
	Label         string // says what it shows, to one who cannot see it
	marks         []mark
}

// New returns an empty picture. Its size may be changed until it is written or placed.
func New(width, height float64, label string) *Picture {
	return &Picture{Width: width, Height: height, Label: label}
}

// A canvas is what a picture is written to.
type canvas interface {
	path(segments []segment, style Style)
	text(at Point, text string, font Font)
	image(at Point, width, height float64, image *Image)
}

// A mark paints itself on a canvas.
type mark func(c canvas, t transform)

// A Point is an x and a y.
type Point = [2]float64

// A transform scales, and then moves.
type transform struct {
	scale  float64
	origin Point
}

func (t transform) of(p Point) Point {
	return Point{t.origin[0] + t.scale*p[0], t.origin[1] + t.scale*p[1]}
}

func (p *Picture) paint(c canvas, t transform) {
	for _, m := range p.marks {
		m(c, t)
	}
}

// Place draws another picture with its top left corner at x and y.
func (p *Picture) Place(other *Picture, x, y, scale float64) {
	p.marks = append(p.marks, func(c canvas, t transform) {
		other.paint(c, transform{t.scale * scale, t.of(Point{x, y})})
	})
}

// Text writes one line, with its baseline at y.
func (p *Picture) Text(font Font, x, y float64, text string) {
	if text = oneLine(text); text == "" || !isFinite(Point{x, y}) {
		return
	}
	p.marks = append(p.marks, func(c canvas, t transform) {
		scaled := font
		scaled.Size, scaled.Colour = t.scale*font.size(), font.colour()
		c.text(t.of(Point{x, y}), text, scaled)
	})
}

// Image draws pixels, stretched over a box.
func (p *Picture) Image(image *Image, x, y, width, height float64) {
	p.marks = append(p.marks, func(c canvas, t transform) {
		c.image(t.of(Point{x, y}), t.scale*width, t.scale*height, image)
	})
}

// A PlacedText is a text of a picture, with the box that it takes.
type PlacedText struct {
	Text                     string
	Left, Top, Right, Bottom float64
}

// Texts lists the texts of a picture, and of those that are placed in it.
func (p *Picture) Texts() []PlacedText {
	var found textList
	p.paint(&found, transform{scale: 1})
	return found
}

// textList is the canvas that keeps only the texts.
type textList []PlacedText

func (*textList) path([]segment, Style)                 {}
func (*textList) image(Point, float64, float64, *Image) {}

func (l *textList) text(at Point, text string, font Font) {
	const ascent, descent = 0.73, 0.2
	left := font.start(at[0], text)
	*l = append(*l, PlacedText{text, left, at[1] - ascent*font.Size, left + font.Width(text), at[1] + descent*font.Size})
}

func isFinite(p Point) bool { return !math.IsNaN(p[0]+p[1]) && !math.IsInf(p[0]+p[1], 0) }
