package report

import (
	"bytes"
	"cmp"
	"image"
	_ "image/jpeg" // for a logo
	_ "image/png"  // for a logo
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

func (w *writer) documentNumber() string {
	if revision := w.typed("document/revision"); revision != "" {
		return joined(" ", w.typed("document/number"), w.text("report.of_revision", "rev. %s", revision))
	}
	return w.typed("document/number")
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
	partNumber, drawingNumber := w.typed("document/part_number"), w.typed("document/drawing_number")
	if part != "" {
		partNumber, drawingNumber = w.partNumber(part), w.drawingNumbers(part)
	}
	return document.Form{
		{company, {Label: kind, Value: document.Cell{Text: title, Bold: true, Large: true}, Share: 6, Height: 46}},
		{
			field(w.text("report.customer", "Customer"), w.typed("document/customer"), 2),
			field(w.text("report.part_number", "Part number"), partNumber, 1.4),
			field(w.text("report.drawing_number", "Drawing number"), cmp.Or(drawingNumber, w.drawingNumbers(part)), 1.4),
			field(w.text("report.document_number", "Document number"), w.typed("document/number"), 1.4),
			field(w.text("report.document_revision", "Revision"), w.typed("document/revision"), 0.8),
			field(w.text("report.date", "Date"), strings.Fields(w.date(w.Time))[0], 1),
		},
	}
}

// partNumber returns that of a part, with its revision.
func (w *writer) partNumber(part string) string {
	number := w.typed("parts", part, "number")
	if revision := w.typed("parts", part, "revision"); revision != "" {
		return joined(" ", number, w.text("report.of_revision", "rev. %s", revision))
	}
	return number
}

// drawingNumbers lists those of a part's drawings or, with no part, of the drawings of the whole product.
func (w *writer) drawingNumbers(part string) string {
	return ""
}

// logo returns the company's, or nil if there is none or it is not at hand.
func (w *writer) logo() *picture.Picture {
	const width, height, maxPixels = 150, 34, 16 << 20
	if w.logoRead || w.File == nil || w.typed("document/logo") == "" {
		return w.logoPicture
	}
	w.logoRead = true
	data, err := w.File(w.typed("document/logo"))
	if err != nil {
		return nil
	}
	if size, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil || size.Width*size.Height > maxPixels {
		return nil
	}
	pixels, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil
	}
	packed, err := picture.NewImage(pixels)
	if err != nil {
		return nil
	}
	scale := min(width/float64(packed.Width), height/float64(packed.Height))
	w.logoPicture = picture.New(scale*float64(packed.Width), scale*float64(packed.Height)+3, w.typed("document/company"))
	w.logoPicture.Image(packed, 0, 2, w.logoPicture.Width, w.logoPicture.Height-3)
	return w.logoPicture
}
