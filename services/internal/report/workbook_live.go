package report

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"tolchain/services/internal/report/formulas"
)

// liveSheets lays out the sheets with formulas, and that of the measured values.
func (w *writer) liveSheets() []*formulas.Sheet {
	var views []formulas.View
	for _, id := range w.requirements() {
		for _, v := range w.viewsAndEnd(id) {
			views = append(views, formulas.View{ID: id, Title: v.fullTitle(), Condition: v.condition, Requirement: v.Requirement})
		}
	}
	return formulas.Sheets(formulas.Source{
		Model: w.Model, Results: w.Results, Views: views, Language: w.language, Stamp: w.title() + " · " + w.stamp(),
		Typed: w.typed, Verdict: func(verdict string) string { return w.verdict(verdict).Text },
	})
}

// A liveLook is all that the style of a cell of those sheets depends on.
type liveLook struct {
	role   formulas.Role
	format formulas.Format
}

// style sets an input and a fixed value apart by their type as well as their colour, for a page in black and white.
func (look liveLook) style() *excelize.Style {
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	style := &excelize.Style{
		Font: &excelize.Font{Family: "Calibri", Size: 11}, Border: []excelize.Border{{Type: "bottom", Color: "C3C9D4", Style: 1}},
		Alignment: &excelize.Alignment{Vertical: "top"}, NumFmt: 49, // as text, so that editing a cell does not make it a formula
	}
	if look.format != "" {
		style.NumFmt, style.Alignment.Horizontal = 0, "right"
		if look.format != formulas.General {
			style.CustomNumFmt = new(string(look.format))
		}
	}
	switch look.role {
	case formulas.Label:
		if look.format == "" {
			style.Alignment = &excelize.Alignment{Horizontal: "left", Vertical: "top", Indent: 1, WrapText: true}
		}
	case formulas.Input:
		style.Font.Color, style.Font.Bold, style.Fill = "1F4FBF", true, fill("FFF8DC")
	case formulas.Fixed:
		style.Font.Color, style.Font.Italic, style.Fill = "5C6577", true, fill("F3F4F6")
	case formulas.Title:
		style.Font.Bold, style.Font.Size, style.Border = true, 14, nil
	case formulas.Heading:
		style.Font.Bold, style.Font.Size, style.Border = true, 12, nil
	case formulas.Column:
		style.Font.Bold, style.Fill, style.Alignment = true, fill("E1E5EC"), &excelize.Alignment{Horizontal: "left", Indent: 1, WrapText: true}
	case formulas.Figures:
		style.Font.Bold, style.Fill, style.Alignment = true, fill("E1E5EC"), &excelize.Alignment{Horizontal: "right", WrapText: true}
	case formulas.Remark:
		style.Font.Color, style.Border, style.Alignment = "5C6577", nil, &excelize.Alignment{Horizontal: "left", Indent: 1}
	case formulas.Empty, formulas.Live:
	}
	return style
}

// liveSheet adds a sheet whose formulas each carry their value. Looks holds the styles that the book already has, and fail is
// the verdict that stands out.
func (b *book) liveSheet(sheet *formulas.Sheet, looks map[liveLook]int, fail string) {
	_, err := b.file.NewSheet(sheet.Name)
	b.check(err)
	b.check(b.file.SetPageLayout(sheet.Name, &excelize.PageLayoutOptions{Size: new(9), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	b.check(b.file.SetSheetProps(sheet.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageMargins(sheet.Name, &excelize.PageLayoutMarginsOptions{Left: new(0.4), Right: new(0.4), Top: new(0.5), Bottom: new(0.5)}))
	b.check(b.file.SetSheetView(sheet.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	if sheet.Verdicts != "" {
		red, err := b.file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: "B92424", Bold: true}})
		b.check(err)
		rule := excelize.ConditionalFormatOptions{Type: "cell", Criteria: "==", Value: `"` + fail + `"`, Format: &red}
		b.check(b.file.SetConditionalFormat(sheet.Name, fmt.Sprintf("%[1]s1:%[1]s%d", sheet.Verdicts, len(sheet.Rows)), []excelize.ConditionalFormatOptions{rule}))
	}
	stream, err := b.file.NewStreamWriter(sheet.Name)
	b.check(err)
	if b.err != nil {
		return
	}
	for i, width := range sheet.Widths {
		b.check(stream.SetColWidth(i+1, i+1, width))
	}
	if rows := sheet.Frozen; rows > 0 {
		b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: rows, TopLeftCell: fmt.Sprint("A", rows+1), ActivePane: "bottomLeft"}))
		b.check(b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: sheet.Name, RefersTo: fmt.Sprintf("'%s'!$%[2]d:$%[2]d", sheet.Name, rows)}))
	}
	for at, row := range sheet.Rows {
		values := make([]any, len(row))
		for i, c := range row {
			if c.Role != formulas.Empty {
				values[i] = b.liveCell(c, looks)
			}
		}
		b.check(stream.SetRow(fmt.Sprint("A", at+1), values, excelize.RowOpts{Height: sheet.Height(at)}))
	}
	for _, row := range sheet.PageBreaks() {
		b.check(stream.InsertPageBreak(fmt.Sprint("A", row+1)))
	}
	b.check(stream.Flush())
}

func (b *book) liveCell(c formulas.Cell, looks map[liveLook]int) excelize.Cell {
	look := liveLook{c.Role, c.Format}
	if _, known := looks[look]; !known {
		id, err := b.file.NewStyle(look.style())
		looks[look] = id
		b.check(err)
	}
	written := excelize.Cell{StyleID: looks[look], Formula: c.Formula, Value: c.Value}
	if text, isText := c.Value.(string); isText && text == "" && c.Formula == "" {
		written.Value = nil
	} else if isText {
		written.Value = b.fitted(text)
	}
	return written
}
