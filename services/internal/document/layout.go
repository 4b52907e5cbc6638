package document

import (
	"cmp"
	"slices"

	"tolchain/services/internal/picture"
)

// This file lays out every block but the table. Its measures are those of page.html.

const (
	textSize, largeSize = 11, 16
	lineSpacing         = 1.35
	columnGap           = 28
	idGap               = 5
	leastFieldHeight    = 29
)

var detailFont = picture.Font{Size: 8.5, Colour: picture.Quiet}

// line returns one line of text, set within a width as its font's anchor says.
func line(font picture.Font, text string, width float64) *picture.Picture {
	p := picture.New(width, lineSpacing*font.Size, "")
	p.Text(font, width*float64(font.Anchor)/2, 1.02*font.Size, text)
	return p
}

func lines(font picture.Font, text string, width float64) (all []*picture.Picture) {
	for _, text := range font.Wrap(text, width) {
		all = append(all, line(font, text, width))
	}
	return all
}

// stacked returns some pictures, each below the one before.
func stacked(width float64, pictures ...*picture.Picture) *picture.Picture {
	all := picture.New(width, 0, "")
	for _, p := range pictures {
		all.Place(p, 0, all.Height, 1)
		all.Height += p.Height
	}
	return all
}

// shrunk returns a picture that fits a room.
func shrunk(p *picture.Picture, in room) *picture.Picture {
	scale := min(1, in.width/p.Width, in.height/p.Height)
	fitted := picture.New(scale*p.Width, scale*p.Height, p.Label)
	fitted.Place(p, 0, 0, scale)
	return fitted
}

// running returns the strips of some lines, so that no page starts or ends with just one of them.
func running(lines []*picture.Picture, gap float64) []strip {
	strips := make([]strip, len(lines))
	for i, l := range lines {
		strips[i] = strip{Picture: l, withNext: i < len(lines)-1 && (i == 0 || i == len(lines)-2)}
	}
	strips[0].gap = gap
	return strips
}

func (c Cell) font(size float64) picture.Font {
	font := picture.Font{Size: size, Colour: c.Tone.colour(), Bold: c.Bold}
	if c.Large {
		font.Size = largeSize
	}
	if c.Right {
		font.Anchor = picture.End
	}
	return font
}

// lines returns what a cell shows, from the top down.
func (c Cell) lines(size float64, in room) (all []*picture.Picture) {
	if c.Picture != nil {
		all = append(all, shrunk(c.Picture, in))
	} else {
		all = lines(c.font(size), c.Text, in.width)
	}
	texts := c.font(size).Wrap(c.Text, in.width)
	if after := c.font(size).Width(texts[len(texts)-1]) + idGap; after+detailFont.Width(c.ID) <= in.width+1e-6 && c.Picture == nil && !c.Right {
		all[len(all)-1].Text(detailFont, after, 1.02*c.font(size).Size, c.ID)
	} else if c.ID != "" {
		all = append(all, lines(detailFont, c.ID, in.width)...)
	}
	if c.Detail != "" {
		all = append(all, lines(detailFont.At(c.font(size).Anchor), c.Detail, in.width)...)
	}
	return all
}

func (h Heading) strips(in room) []strip {
	font, aside := picture.Font{Size: 14, Bold: true}, picture.Font{Size: 14, Bold: true, Colour: h.Aside.Tone.colour(), Anchor: picture.End}
	detail, width := picture.Font{Size: textSize, Colour: picture.Quiet}, in.width-aside.Width(h.Aside.Text)-12
	all := lines(font, h.Text, width)
	if after := font.Width(h.Text) + 8; after+detail.Width(h.Detail) <= width {
		all[0].Text(detail, after, 1.02*font.Size, h.Detail)
	} else if h.Detail != "" {
		all = append(all, lines(detail, h.Detail, width)...)
	}
	all[0].Text(aside, in.width, 1.02*font.Size, h.Aside.Text)
	rule := picture.New(in.width, 4, "")
	rule.Rect(picture.Style{Fill: picture.Ink}, 0, 2, in.width, 1.3)
	var strips []strip
	for _, p := range append(all, rule) {
		strips = append(strips, strip{Picture: p, withNext: true})
	}
	strips[0].gap, strips[0].bookmark = 18, h.Text
	return strips
}

func (p Paragraph) strips(in room) []strip {
	return running(lines(picture.Font{Size: textSize, Colour: p.Tone.colour()}, p.Text, in.width), 4)
}

func (n Notice) strips(in room) []strip {
	const indent, padding = 11, 3
	all := lines(picture.Font{Size: textSize}, n.Text, in.width-indent-8)
	edge, ground := picture.Quiet, picture.Shade
	switch n.Tone {
	case Warning:
		edge, ground = picture.Brown, 0xfaf5ecff
	case Fail:
		edge, ground = picture.Red, 0xfbefefff
	}
	for i, l := range all {
		above, band := 0.0, picture.New(in.width, l.Height, "")
		if i == 0 {
			above = padding
		}
		if band.Height += above; i == len(all)-1 {
			band.Height += padding
		}
		const overlap = 0.4 // It keeps a reader from showing a seam between two lines.
		band.Rect(picture.Style{Fill: ground}, 0, 0, in.width, band.Height+overlap)
		band.Rect(picture.Style{Fill: edge}, 0, 0, 3, band.Height+overlap)
		band.Place(l, indent, above, 1)
		all[i] = band
	}
	return running(all, 4)
}

// sharesOf returns the part of a row's width that each field takes.
func sharesOf(row []Field) (shares []float64) {
	total := 0.0
	for _, field := range row {
		total += cmp.Or(field.Share, 1)
	}
	for _, field := range row {
		shares = append(shares, cmp.Or(field.Share, 1)/total)
	}
	return shares
}

func (f Form) strips(in room) (strips []strip) {
	const padding = 2
	for i, row := range f {
		p, edges := picture.New(in.width, leastFieldHeight, ""), []float64{0}
		for k, share := range sharesOf(row) {
			inner := room{share*in.width - 2*cellPadding, in.height / 2}
			var all []*picture.Picture
			if row[k].Label != "" {
				all = lines(detailFont, row[k].Label, inner.width)
			}
			content := shrunk(stacked(inner.width, append(all, row[k].Value.lines(textSize, inner)...)...), inner)
			p.Place(content, edges[k]+cellPadding, padding, 1)
			p.Height, edges = max(p.Height, content.Height+2*padding, row[k].Height), append(edges, edges[k]+share*in.width)
		}
		for k := range row {
			p.Rect(picture.Style{Stroke: picture.Ink, Width: 0.8}, edges[k], 0, edges[k+1]-edges[k], p.Height)
		}
		strips = append(strips, strip{Picture: p, withNext: i < len(f)-1})
		strips[0].gap = 8
	}
	return strips
}

func (f Figure) strips(in room) []strip {
	const roomForHeading = 90
	if f.Picture == nil {
		return nil
	}
	return []strip{{Picture: shrunk(f.Picture, room{in.width, in.height - roomForHeading}), gap: 10}}
}

// strips sets the blocks one below the other if a column would not fit a page.
func (r Row) strips(in room) []strip {
	width := (in.width - columnGap*float64(len(r)-1)) / float64(len(r))
	p := picture.New(in.width, 0, "")
	for i, b := range r {
		y := 0.0
		for _, s := range b.strips(room{width, in.height}) {
			p.Place(s.Picture, float64(i)*(width+columnGap), y+s.gap, 1)
			y += s.gap + s.Height
		}
		p.Height = max(p.Height, y)
	}
	if p.Height > in.height {
		return stripsOf(r, in)
	}
	return []strip{{Picture: p}}
}

func (s Section) strips(in room) []strip {
	const mostLeftEmpty = 0.3 // of a page
	var strips []strip
	for i, b := range s {
		strips = append(strips, b.strips(in)...)
		if _, isText := b.(Paragraph); isText && i == 1 && len(s) > 2 { // It leads in to what follows, as its heading does.
			strips[len(strips)-1].withNext = true
		}
	}
	if len(strips) > 0 && !slices.ContainsFunc(strips, func(s strip) bool { return s.newPage }) {
		strips[0].wanted = min(heightOf(strips), mostLeftEmpty*in.height)
	}
	return strips
}

func (PageBreak) strips(in room) []strip {
	return []strip{{Picture: picture.New(in.width, 0, ""), newPage: true}}
}
