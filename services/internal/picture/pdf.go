package picture

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// A Page is one of a PDF file, and is as large as its picture.
type Page struct {
	*Picture
	Bookmarks []Bookmark
}

// A Bookmark leads from a reader's outline to a height on a page.
type Bookmark struct {
	Title string
	Y     float64
}

// Properties are what a PDF file says of itself.
type Properties struct {
	Title, Creator, Language string
	Time                     time.Time
}

// pointsPerUnit turns CSS pixels into the points of PDF.
const pointsPerUnit = 0.75

// PDF returns a file with the pages. Its text can be searched and copied, and the fonts are embedded.
func PDF(about Properties, pages []Page) ([]byte, error) {
	c := &pdfCanvas{file: fpdf.New("P", "pt", "A4", ""), embedded: map[*face]bool{}, opacity: 255}
	c.file.SetTitle(inSixteenBits(about.Title), true)
	c.file.SetCreator(about.Creator, true)
	c.file.SetLang(about.Language)
	c.file.SetCreationDate(about.Time)
	c.file.SetModificationDate(about.Time)
	c.file.SetCatalogSort(true)
	c.file.SetAutoPageBreak(false, 0)
	c.file.SetLineJoinStyle("round")
	c.use(regular, 10) // The library writes a bookmark as Unicode only while such a font is chosen.
	for _, page := range pages {
		c.file.AddPageFormat("P", fpdf.SizeType{Wd: pointsPerUnit * page.Width, Ht: pointsPerUnit * page.Height})
		for _, b := range page.Bookmarks {
			c.file.Bookmark(inSixteenBits(b.Title), 0, pointsPerUnit*b.Y)
		}
		page.paint(c, transform{scale: pointsPerUnit})
		c.setOpacity(White)
	}
	var out bytes.Buffer
	err := c.file.Output(&out)
	return out.Bytes(), err
}

// inSixteenBits replaces the letters that the library's encoder would garble.
func inSixteenBits(text string) string {
	return strings.Map(func(letter rune) rune {
		if letter > 0xffff {
			return missingLetter
		}
		return letter
	}, oneLine(text))
}

// printed returns a text as a page shows it.
func printed(text string) string {
	letters := []rune(oneLine(text))
	for i, letter := range letters {
		letters[i] = glyphOf(letter, false).letter
	}
	return string(letters)
}

type pdfCanvas struct {
	file     *fpdf.Fpdf
	embedded map[*face]bool
	opacity  uint8
}

func (c *pdfCanvas) use(f *face, size float64) {
	if !c.embedded[f] {
		// The library pads the font's tables in place, and other documents read the same bytes.
		c.file.AddUTF8FontFromBytes(f.name, "", slices.Clone(f.data))
		c.embedded[f] = true
	}
	c.file.SetFont(f.name, "", size)
}

// setOpacity takes the opacity of a colour, and returns its red, green and blue.
func (c *pdfCanvas) setOpacity(colour Colour) (red, green, blue int) {
	channels := colour.channels()
	if channels.A != c.opacity {
		c.opacity = channels.A
		c.file.SetAlpha(float64(channels.A)/255, "Normal")
	}
	return int(channels.R), int(channels.G), int(channels.B)
}

func (c *pdfCanvas) path(segments []segment, style Style) {
	if style.Fill != 0 {
		c.file.SetFillColor(c.setOpacity(style.Fill))
		c.trace(segments, "F")
	}
	if style.Stroke != 0 {
		c.file.SetDrawColor(c.setOpacity(style.Stroke))
		c.file.SetLineWidth(style.Width)
		c.file.SetDashPattern(style.Dash, 0)
		c.trace(segments, "D")
	}
}

func (c *pdfCanvas) trace(segments []segment, operation string) {
	for _, s := range segments {
		switch p := s.points; s.kind {
		case 'M':
			c.file.MoveTo(p[0][0], p[0][1])
		case 'L':
			c.file.LineTo(p[0][0], p[0][1])
		case 'C':
			c.file.CurveBezierCubicTo(p[0][0], p[0][1], p[1][0], p[1][1], p[2][0], p[2][1])
		case 'Z':
			c.file.ClosePath()
		}
	}
	c.file.DrawPath(operation)
}

// text writes each run of letters that are in one face.
func (c *pdfCanvas) text(at Point, text string, font Font) {
	x := font.start(at[0], text)
	if font.Halo { // The edge is a box, since a text that is written twice would be found twice.
		c.file.SetFillColor(c.setOpacity(White.Faded(0.85)))
		c.file.Rect(x-0.1*font.Size, at[1]-0.8*font.Size, font.Width(text)+0.2*font.Size, font.Size, "F")
	}
	c.file.SetTextColor(c.setOpacity(font.Colour))
	for letters := []rune(text); len(letters) > 0; {
		in := glyphOf(letters[0], font.Bold).face
		count := slices.IndexFunc(letters, func(letter rune) bool { return glyphOf(letter, font.Bold).face != in })
		if count < 0 {
			count = len(letters)
		}
		run := string(letters[:count])
		c.use(in, font.Size)
		c.file.Text(x, at[1], printed(run))
		x, letters = x+font.Width(run), letters[count:]
	}
}

func (c *pdfCanvas) image(at Point, width, height float64, image *Image) {
	options := fpdf.ImageOptions{ImageType: image.format, AllowNegativePosition: true}
	c.setOpacity(White)
	c.file.RegisterImageOptionsReader(image.key, options, bytes.NewReader(image.data))
	c.file.ImageOptions(image.key, at[0], at[1], width, height, false, options, 0, "")
}
