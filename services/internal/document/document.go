// Package document holds what a printed document says, as a list of blocks, and writes it as HTML or as PDF. So the two
// forms of a document cannot differ in content.
package document

import (
	"time"

	"tolchain/services/internal/picture"
)

// The widths of the text on an A4 page, in the units of a picture.
const (
	PortraitWidth  = 690
	LandscapeWidth = 1030
)

// A Document is some blocks on A4 pages.
type Document struct {
	Title, Language string
	Creator         string // the program, with its version
	Time            time.Time
	Footer          string // stands on each page, beside its number
	Landscape       bool
	// Unprintable ends a PDF that has letters which its fonts lack, and says where to find them.
	Unprintable string
	Blocks      []Block
}

// Add appends some blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

func (d *Document) width() float64 {
	if d.Landscape {
		return LandscapeWidth
	}
	return PortraitWidth
}

// A Block is a Heading, a Paragraph, a Notice, a Table, a Form, a Figure, a Row, a Section or a PageBreak.
type Block interface {
	writeHTML(w *htmlWriter)
	// strips lays the block out for a PDF.
	strips(in room) []strip
}

// A Tone is the colour of a text, named by its meaning.
type Tone string

// The tones. Each is also a class in HTML.
const (
	Plain   Tone = ""
	Quiet   Tone = "quiet"
	Pass    Tone = "pass"
	Fail    Tone = "fail"
	Warning Tone = "warning"
)

func (t Tone) colour() picture.Colour {
	switch t {
	case Quiet:
		return picture.Quiet
	case Pass:
		return picture.Green
	case Fail:
		return picture.Red
	case Warning:
		return picture.Brown
	}
	return picture.Ink
}

// A Cell is a text in a table, in a form or beside a heading.
type Cell struct {
	Text string
	// Detail follows in small grey letters, on a line of its own.
	Detail string
	// ID follows a name in the same small letters, on its line if there is room.
	ID    string
	Tone  Tone
	Bold  bool
	Right bool // It is aligned to the right, as a figure is.
	Whole bool // It stays on one line if the table has the room.
	Large bool
	// Picture is shown in the place of the text.
	Picture *picture.Picture
}

// A Heading starts a part of the document, and is a bookmark of the PDF.
type Heading struct {
	Text   string
	Detail string // follows it in grey
	Aside  Cell   // stands at the right, as a verdict does
}

// A Paragraph is running text. Its line ends are kept.
type Paragraph struct {
	Text string
	Tone Tone
}

// A Notice is a paragraph that stands out. Its tone is Fail, Warning or Plain.
type Notice struct {
	Text string
	Tone Tone
}

// A Table has a cell for each column in each row. On every page, it starts with its heads.
type Table struct {
	Title string
	Heads []Cell
	Rows  [][]Cell
	// Ruled draws a box round each cell, as on a form that is filled in by hand.
	Ruled bool
	// RowHeight is the least height of a row, and Widths holds the least width of each column. Both leave room to write in.
	RowHeight float64
	Widths    []float64
}

// A Form is rows of boxes, each with a small label above its value, such as a title block.
type Form [][]Field

// A Field is one box of a form.
type Field struct {
	Label string
	Value Cell
	// Share is its part of the row's width, against the shares of the others. Zero stands for 1.
	Share float64
	// Height is the least that its row has.
	Height float64
}

// A Figure is a picture. It is scaled down where it is wider than its place, or higher than a page.
type Figure struct{ *picture.Picture }

// A Row sets some blocks side by side, in columns of equal width.
type Row []Block

// A Section is blocks that stay on one page, unless that would leave much of the page before them empty.
type Section []Block

// A PageBreak starts a new page, unless nothing is on this one.
type PageBreak struct{}
