package document

import (
	"slices"
	"strings"

	"tolchain/services/internal/picture"
)

const (
	cellPadding, rowPadding = 5, 2.5
	cellSize, headSize      = 10, 9
	// maxRowLines is how many lines of a row stay together. A longer row may go on on the next page.
	maxRowLines = 12
	// fewestRows is how many rows a page has at least, of a table that is parted.
	fewestRows = 4
	// maxWordWidth is the most that one word can claim for its column, so that a long one is broken before all others are.
	maxWordWidth = 170
)

func (t Table) leastWidth(column int) float64 {
	if column < len(t.Widths) {
		return t.Widths[column]
	}
	return 0
}

// widths returns the narrowest that a cell can be without a broken word, and its width with no line wrapped.
func (c Cell) widths(size float64) (narrowest, widest float64) {
	measure := func(font picture.Font, text string) {
		for line := range strings.SplitSeq(text, "\n") {
			widest = max(widest, font.Width(line))
			for word := range strings.SplitSeq(line, " ") {
				narrowest = max(narrowest, min(font.Width(word), maxWordWidth))
			}
		}
	}
	if c.Picture != nil {
		narrowest, widest = c.Picture.Width, c.Picture.Width
	} else if measure(c.font(size), c.Text); c.Whole {
		narrowest = min(widest, maxWordWidth)
	}
	if c.ID != "" {
		widest += idGap + detailFont.Width(c.ID)
	}
	measure(detailFont, c.ID)
	measure(detailFont, c.Detail)
	return narrowest, widest
}

// columnWidths shares a width among the columns, much as a browser does. It returns more than that width where the columns
// would otherwise break figures.
func (t Table) columnWidths(width float64) (widths []float64, total float64) {
	narrowest, widest := make([]float64, len(t.Heads)), make([]float64, len(t.Heads))
	var least, most float64
	for i, head := range t.Heads {
		narrowest[i], widest[i] = head.widths(headSize)
		for _, row := range t.Rows {
			narrow, wide := row[i].widths(cellSize)
			narrowest[i], widest[i] = max(narrowest[i], narrow), max(widest[i], min(wide, width))
		}
		left, right := t.paddings(i)
		narrowest[i] = max(narrowest[i]+left+right, t.leastWidth(i))
		widest[i] = max(widest[i]+left+right, narrowest[i])
		least, most = least+narrowest[i], most+widest[i]
	}
	if least >= width {
		return narrowest, least
	}
	for i := range t.Heads {
		if most <= width {
			widths = append(widths, widest[i]*width/most)
		} else {
			widths = append(widths, narrowest[i]+(widest[i]-narrowest[i])*(width-least)/(most-least))
		}
	}
	return widths, width
}

// paddings returns the room on each side of a column's text. A table with no boxes is flush with the margins.
func (t Table) paddings(column int) (left, right float64) {
	left, right = cellPadding, cellPadding
	if !t.Ruled && column == 0 {
		left = 0
	}
	if !t.Ruled && column == len(t.Heads)-1 {
		right = 0
	}
	if !t.Ruled && column > 0 && t.Heads[column-1].Right && !t.Heads[column].Right { // A text would run on from a figure.
		left = 3 * cellPadding
	}
	return left, right
}

// A rowLayout draws the rows of one table. One that is too wide for its place is scaled down as a whole.
type rowLayout struct {
	Table
	in     room
	widths []float64
	total  float64
}

// row returns one picture, or several for a very long row.
func (l rowLayout) row(cells []Cell, isHead bool) (pieces []*picture.Picture) {
	columns, longest := make([][]*picture.Picture, len(cells)), 0
	for i, c := range cells {
		size := float64(cellSize)
		if isHead {
			size, c.Tone = headSize, Quiet
		}
		left, right := l.paddings(i)
		columns[i] = c.lines(size, room{l.widths[i] - left - right, l.in.height / 2})
		longest = max(longest, len(columns[i]))
	}
	for first := 0; first < longest; first += maxRowLines {
		var contents []*picture.Picture
		for i, column := range columns {
			contents = append(contents, stacked(l.widths[i], column[min(first, len(column)):min(first+maxRowLines, len(column))]...))
		}
		piece := l.piece(contents, isHead, first == 0, first+maxRowLines >= longest)
		pieces = append(pieces, shrunk(piece, room{l.in.width, piece.Height}))
	}
	return pieces
}

func (l rowLayout) piece(contents []*picture.Picture, isHead, isFirst, isLast bool) *picture.Picture {
	var top, inner float64
	for _, content := range contents {
		inner = max(inner, content.Height)
	}
	if !isHead && isFirst {
		inner = max(inner, l.RowHeight-2*rowPadding)
	}
	if isFirst {
		top = rowPadding
	}
	p, x := picture.New(l.total, top+inner, ""), 0.0
	if isLast {
		p.Height += rowPadding
	}
	for i, content := range contents {
		left, _ := l.paddings(i)
		y, box := top, picture.Style{Stroke: picture.Quiet, Width: 0.7}
		if isHead {
			y, box.Fill = top+inner-content.Height, picture.Shade
		}
		if l.Ruled {
			y = top + (inner-content.Height)/2
			p.Rect(box, x, 0, l.widths[i], p.Height)
		}
		p.Place(content, x+left, y, 1)
		x += l.widths[i]
	}
	if isLast && !l.Ruled {
		p.Line(picture.Style{Stroke: picture.Rule, Width: 0.8}, picture.Point{0, p.Height}, picture.Point{l.total, p.Height})
	}
	return p
}

func (t Table) strips(in room) (strips []strip) {
	if len(t.Heads) == 0 {
		return nil
	}
	l := rowLayout{Table: t, in: in}
	l.widths, l.total = t.columnWidths(in.width)
	var above []*picture.Picture
	if t.Title != "" {
		above = lines(picture.Font{Size: textSize, Bold: true}, t.Title, in.width)
	}
	head := stacked(in.width, slices.Concat(above, l.row(t.Heads, true))...)
	strips = append(strips, strip{Picture: head, gap: 8, withNext: len(t.Rows) > 0})
	for i, row := range t.Rows {
		for _, piece := range l.row(row, false) {
			staysWithNext := i < fewestRows-1 || i >= len(t.Rows)-fewestRows
			strips = append(strips, strip{Picture: piece, head: head, withNext: staysWithNext && i < len(t.Rows)-1})
		}
	}
	return strips
}
