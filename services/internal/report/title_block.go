package report

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
)

// newDocument returns an empty one, whose footer says what it is of.
func (w *writer) newDocument(kind string) *document.Document {
	return &document.Document{
		Title: w.title() + " · " + kind, Language: string(w.language), Creator: "tolchain " + w.Version, Time: w.Time,
		Footer:      joined(" · ", w.documentNumber(), w.stamp()),
		Unprintable: w.text("report.unprintable", "A box (□) stands for a letter that the fonts of this PDF lack. The HTML form of this document has all the letters."),
	}
}

// revised writes the number of a document, a part or a drawing with its revision.
func (w *writer) revised(number, revision string) string {
	if revision == "" {
		return number
	}
	return joined(" ", number, w.text("report.of_revision", "rev. %s", revision))
}

func (w *writer) documentNumber() string {
	return w.revised(w.typed("document/number"), w.typed("document/revision"))
}

func field(label, value string, share float64) document.Field {
	return document.Field{Label: label, Value: document.Cell{Text: value}, Share: share}
}

// titleBlock returns the head of a document of some kind. The numbers are those of a part or, with none, of the product.
func (w *writer) titleBlock(kind, title, part string) document.Form {
	company := field(w.text("report.company", "Company"), w.typed("document/company"), 2)
	company.Value.Bold = true
	if logo := w.logo(); logo != nil {
		company = document.Field{Value: document.Cell{Picture: logo, Detail: w.typed("document/company")}, Share: 2}
	}
	partNumber, drawingNumber := w.typed("document/part_number"), cmp.Or(w.typed("document/drawing_number"), w.drawingNumbers(""))
	if part != "" {
		partNumber, drawingNumber = w.partNumber(part), w.drawingNumbers(part)
	}
	return document.Form{
		{company, {Label: kind, Value: document.Cell{Text: title, Bold: true, Large: true}, Share: 6, Height: 46}},
		{
			field(w.text("report.customer", "Customer"), w.typed("document/customer"), 2),
			field(w.text("report.part_number", "Part number"), partNumber, 1.4),
			field(w.text("report.drawing_number", "Drawing number"), drawingNumber, 1.4),
			field(w.text("report.document_number", "Document number"), w.typed("document/number"), 1.4),
			field(w.text("report.document_revision", "Revision"), w.typed("document/revision"), 0.8),
			field(w.text("report.date", "Date"), strings.Fields(w.date(w.Time))[0], 1),
		},
	}
}

// partNumber returns the number of a part, with its revision.
func (w *writer) partNumber(part string) string {
	return w.revised(w.typed("parts", part, "number"), w.typed("parts", part, "revision"))
}

// drawingNumbers lists the numbers of a part's drawings or, with no part, of the drawings of the whole product.
func (w *writer) drawingNumbers(part string) string {
	var numbers []string
	for _, d := range w.album().drawings {
		if number := w.revised(d.Number, d.Revision); d.Part == part && d.Requirement == "" && d.Number != "" && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return w.listed(numbers)
}

// logo returns the company's, or nil if there is none or it is not at hand.
func (w *writer) logo() *picture.Picture {
	const width, height, above = 150, 34, 2
	if w.typed("document/logo") == "" {
		return nil
	}
	pixels, err := w.pageFile(w.typed("document/logo"))
	if err != nil {
		return nil
	}
	scale := min(width/float64(pixels.Width), height/float64(pixels.Height))
	p := picture.New(scale*float64(pixels.Width), above+scale*float64(pixels.Height), w.typed("document/company"))
	p.Image(pixels, 0, above, p.Width, p.Height-above)
	return p
}
