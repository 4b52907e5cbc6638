package report

// This file writes a page of the operation sheet as a worksheet that prints on one A4 page.

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
)

const (
	worksheetWidth = 1200 // in pixels, before it is fitted to the page
	// pixelsPerLetter is the unit of a column's width, and pointsPerPixel that of a row's height.
	pixelsPerLetter, pointsPerPixel = 7, 0.75
	greatestRowHeight               = 409 / pointsPerPixel
	// A picture has this many pixels for each of its units, of which there are 96 to the inch. Drawing them takes most of the
	// time, so a book of many pages has fewer.
	fineDensity, coarseDensity = 2, 1.25
	mostFinePages              = 30
)

// A cellLook is the style of some cells. Its size is in points.
type cellLook struct {
	size                       float64
	colour, fill               string
	bold, right, boxed, number bool
	top                        bool
}

// A worksheet is a page in the making, from the top down.
type worksheet struct {
	*book
	name    string
	looks   map[cellLook]int // shared by all the pages of the book
	widths  []float64        // of the columns, in pixels
	row     int
	density float64 // of its pictures
}

// pageSheets adds a worksheet for each page.
func (b *book) pageSheets(pages []shopPage, footer string) {
	looks, density := map[cellLook]int{}, coarseDensity
	if len(pages) <= mostFinePages {
		density = fineDensity
	}
	for _, page := range pages {
		s := &worksheet{book: b, name: b.freeName(page.name), looks: looks, density: density, widths: worksheetColumns(page.blocks)}
		s.open()
		for _, block := range page.blocks {
			s.block(block)
		}
		s.line(footer, cellLook{size: 8, colour: "5C6577"})
	}
}

// worksheetColumns shares the width of the page among the columns of its table. Those with words get what is to spare.
func worksheetColumns(blocks []document.Block) []float64 {
	const padding, widestText = 20, 170
	widths := slices.Repeat([]float64{1}, 10)
	for _, block := range blocks {
		t, ok := block.(document.Table)
		if !ok {
			continue
		}
		widths = slices.Clone(t.Widths)
		for _, row := range slices.Concat([][]document.Cell{t.Heads}, t.Rows) {
			for i, c := range row {
				font := picture.Font{Size: 10, Bold: c.Bold}
				if c.Whole { // A size stays on one line even in a wider font than the one that is asked for.
					font.Size = 13
				}
				for _, line := range font.Wrap(joined("\n", c.Text, c.Detail), widestText) {
					widths[i] = max(widths[i], font.Width(line)+padding)
				}
			}
		}
	}
	total := sumOf(widths)
	for i := range widths {
		widths[i] *= worksheetWidth / total
	}
	return widths
}

func sumOf(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

func (s *worksheet) open() {
	const a4, margin = 9, 0.4 // inches
	_, err := s.file.NewSheet(s.name)
	s.check(err)
	s.check(s.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(1)}))
	s.check(s.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	s.check(s.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
		Left: new(margin), Right: new(margin), Top: new(margin), Bottom: new(margin), Header: new(0.0), Footer: new(0.0), Horizontally: new(true),
	}))
	s.check(s.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	for i, width := range s.widths {
		column, _ := excelize.ColumnNumberToName(i + 1) // A page has few columns.
		s.check(s.file.SetColWidth(s.name, column, column, width/pixelsPerLetter))
	}
}

func (s *worksheet) block(block document.Block) {
	switch b := block.(type) {
	case document.Heading:
		s.line(joined("  ·  ", b.Text, b.Detail, b.Aside.Text), cellLook{size: 14, bold: true})
	case document.Paragraph:
		s.line(b.Text, cellLook{size: 9, colour: "5C6577"})
	case document.Notice:
		look := cellLook{size: 10, colour: "8A5200", fill: "FAF5EC"}
		if b.Tone == document.Fail {
			look = cellLook{size: 10, colour: "B92424", fill: "FBEFEF", bold: true}
		}
		s.line(b.Text, look)
	case document.Form:
		for _, fields := range b {
			s.fields(fields)
		}
	case document.Figure:
		s.newRow(b.Height*worksheetWidth/b.Width + 12)
		s.picture(b.Picture, 0, 0.98*worksheetWidth/b.Width)
	case document.Table:
		s.table(b)
	}
}

func (s *worksheet) cellName(column int) string {
	name, err := excelize.CoordinatesToCellName(column+1, s.row)
	s.check(err)
	return name
}

func (s *worksheet) newRow(pixels float64) {
	s.row++
	s.setHeight(pixels)
}

func (s *worksheet) setHeight(pixels float64) {
	s.check(s.file.SetRowHeight(s.name, s.row, min(pixels, greatestRowHeight)*pointsPerPixel))
}

func (s *worksheet) style(look cellLook) int {
	if id, known := s.looks[look]; known {
		return id
	}
	const asText = 49 // Editing such a cell does not make it a formula.
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: look.size, Bold: look.bold, Color: look.colour},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: true, Indent: 1}, NumFmt: asText,
	}
	if look.number {
		style.NumFmt = 0
	}
	if look.right {
		style.Alignment.Horizontal = "right"
	}
	if look.top {
		style.Alignment.Vertical = "top"
	}
	if look.fill != "" {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{look.fill}}
	}
	if look.boxed {
		for _, side := range []string{"left", "right", "top", "bottom"} {
			style.Border = append(style.Border, excelize.Border{Type: side, Color: "5C6577", Style: 1})
		}
	}
	id, err := s.file.NewStyle(style)
	s.check(err)
	s.looks[look] = id
	return id
}

// span merges some columns of the present row and styles them. It returns the name of the cell, and its width.
func (s *worksheet) span(from, to int, look cellLook) (name string, width float64) {
	first, last := s.cellName(from), s.cellName(to-1)
	if first != last {
		s.check(s.file.MergeCell(s.name, first, last))
	}
	s.check(s.file.SetCellStyle(s.name, first, last, s.style(look)))
	return first, sumOf(s.widths[from:to])
}

// heightOf returns the pixels that a text takes in a cell. A spreadsheet does not work that out for merged cells.
func heightOf(text string, look cellLook, width float64) float64 {
	const padding, lineSpacing = 18, 1.22
	if text == "" {
		return 0
	}
	font := picture.Font{Size: look.size / pointsPerPixel, Bold: look.bold}
	return lineSpacing * font.Size * float64(len(font.Wrap(text, width-padding)))
}

// line writes a text across the page.
func (s *worksheet) line(text string, look cellLook) {
	s.newRow(heightOf(text, look, worksheetWidth) + 8)
	name, _ := s.span(0, len(s.widths), look)
	s.check(s.file.SetCellStr(s.name, name, s.fitted(text)))
}

var smallPrint = cellLook{size: 7.5, colour: "5C6577"}

// A textRun is a line or more of a cell, in a look of its own.
type textRun struct {
	text string
	look cellLook
}

// write puts some runs one below the other in a cell, and returns their height.
func (s *worksheet) write(name string, width float64, runs ...textRun) (height float64) {
	var rich []excelize.RichTextRun
	for _, run := range runs {
		if run.text == "" {
			continue
		}
		height += heightOf(run.text, run.look, width)
		text := firstUnits(run.text, excelize.TotalCellChars/len(runs)-1)
		if len(rich) > 0 {
			text = "\n" + text
		}
		rich = append(rich, excelize.RichTextRun{Text: text, Font: &excelize.Font{Family: "Arial", Size: run.look.size, Bold: run.look.bold, Color: run.look.colour}})
	}
	if len(rich) == 1 {
		s.check(s.file.SetCellStr(s.name, name, rich[0].Text))
	} else if len(rich) > 1 {
		s.check(s.file.SetCellRichText(s.name, name, rich))
	}
	return height
}

// fields writes one row of a form. Each field ends at the edge of a column that is nearest to its share.
func (s *worksheet) fields(fields []document.Field) {
	s.newRow(0)
	var total, taken, height float64
	for _, f := range fields {
		total += cmp.Or(f.Share, 1)
	}
	from := 0
	for i, f := range fields {
		taken += cmp.Or(f.Share, 1)
		miss := func(end int) float64 { return math.Abs(sumOf(s.widths[:end]) - worksheetWidth*taken/total) }
		to := from + 1
		for to < len(s.widths)-(len(fields)-1-i) && miss(to+1) < miss(to) {
			to++
		}
		value, look := cellLook{size: 10, bold: f.Value.Bold}, smallPrint
		if f.Value.Large {
			value.size = 13
		}
		if f.Label == "" {
			look = value
		}
		look.boxed, look.top = true, true
		name, width := s.span(from, to, look)
		height = max(height, 1.2*f.Height, s.write(name, width, textRun{f.Label, smallPrint}, textRun{f.Value.Text, value}, textRun{f.Value.Detail, smallPrint})+6, 34)
		if logo := f.Value.Picture; logo != nil {
			scale := min(1, (width-12)/logo.Width)
			s.picture(logo, from, scale)
			height = max(height, scale*logo.Height+12)
		}
		from = to
	}
	s.setHeight(height)
}

func (s *worksheet) picture(p *picture.Picture, column int, scale float64) {
	const inset = 6
	scale = min(scale, (greatestRowHeight-2*inset)/p.Height)
	data, err := p.PNG(s.density)
	s.check(err)
	s.check(s.file.AddPictureFromBytes(s.name, s.cellName(column), &excelize.Picture{Extension: ".png", File: data, Format: &excelize.GraphicOptions{
		AltText: p.Label, ScaleX: scale / s.density, ScaleY: scale / s.density, OffsetX: inset, OffsetY: inset, Positioning: "oneCell", LockAspectRatio: true,
	}}))
}

func (s *worksheet) table(t document.Table) {
	s.cells(t.Heads, cellLook{size: 8.5, boxed: true, fill: "EEF0F4"}, 0)
	for _, row := range t.Rows {
		s.cells(row, cellLook{size: 9, boxed: true}, 1.2*t.RowHeight)
	}
}

// cells writes a row of a table. Only the sheet's own figures stand at the right, so no text of a user becomes a number.
func (s *worksheet) cells(row []document.Cell, plain cellLook, height float64) {
	s.newRow(0)
	for i, c := range row {
		value, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(c.Text), 64)
		look := plain
		look.bold, look.right = c.Bold, c.Right
		look.number = c.Right && err == nil || c.Text == "" // An empty cell is there for an actual value.
		name, width := s.span(i, i+1, look)
		if look.number && c.Text != "" {
			s.check(s.file.SetCellFloat(s.name, name, value, -1, 64))
		} else {
			height = max(height, s.write(name, width, textRun{c.Text, look}, textRun{c.Detail, smallPrint})+8)
		}
	}
	s.setHeight(height)
}
