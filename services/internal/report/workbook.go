package report

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"tolchain/services/internal/scheme"
	"tolchain/solver"
)

// A book is a workbook in the making. It keeps its first error.
type book struct {
	file    *excelize.File
	styles  map[string]int
	cutMark string
	err     error
}

func (w *writer) newBook() *book {
	b := &book{file: excelize.NewFile(), styles: map[string]int{}}
	b.cutMark = w.text("report.cell_is_cut", "[Cut: a cell holds 32,767 characters. The model file has the whole text.]")
	line := []excelize.Border{{Type: "bottom", Color: "C3C9D4", Style: 1}}
	for name, font := range map[string]excelize.Font{
		"": {}, "figure": {}, "id": {Bold: true}, "title": {Bold: true, Size: 14}, "lead": {Color: "5C6577"}, "head": {Bold: true}, "headfigure": {Bold: true},
		solver.Pass: {Color: "136C40"}, solver.Fail: {Color: "B92424", Bold: true}, solver.Error: {Color: "8A5200", Bold: true},
	} {
		font.Family, font.Size = "Calibri", max(font.Size, 11)
		style := &excelize.Style{Font: &font, NumFmt: 49, Border: line} // as text, so that editing a cell does not make it a formula
		if strings.HasSuffix(name, "figure") {
			style.NumFmt, style.Alignment = 0, &excelize.Alignment{Horizontal: "right", Indent: 1}
		}
		switch name {
		case "title", "lead":
			style.Border = nil
		case "head", "headfigure":
			style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"EEF0F4"}}
		}
		id, err := b.file.NewStyle(style)
		b.styles[name], b.err = id, errors.Join(b.err, err)
	}
	return b
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// firstUnits returns as much of a text as fits in some UTF-16 units, which are what Excel counts.
func firstUnits(text string, units int) string {
	for at, letter := range text {
		if units -= utf16.RuneLen(letter); units < 0 {
			return text[:at]
		}
	}
	return text
}

// freeName turns a title into a name that Excel allows, and that no sheet has yet. The title is in the sheet itself.
func (b *book) freeName(title string) string {
	legal := strings.Map(func(letter rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, letter) {
			return '_'
		}
		return letter
	}, title)
	name := firstUnits(legal, excelize.MaxSheetNameLength)
	for number := 2; ; number++ {
		if index, _ := b.file.GetSheetIndex(name); index < 0 {
			return name
		}
		suffix := fmt.Sprint(" ", number)
		name = firstUnits(legal, excelize.MaxSheetNameLength-len(suffix)) + suffix
	}
}

// fitted returns a text that a cell can hold. One that is too long says so at its start, where a reader sees it.
func (b *book) fitted(text string) string {
	if firstUnits(text, excelize.TotalCellChars) == text {
		return text
	}
	return firstUnits(b.cutMark+" "+text, excelize.TotalCellChars-1) + "…"
}

// sheet adds one with some lines of text above its tables. A text is always stored as a string, and never as a formula.
func (b *book) sheet(name string, lines []cell, tables ...*table) {
	name = b.freeName(name)
	_, err := b.file.NewSheet(name)
	b.check(err)
	b.check(b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Size: new(9), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	b.check(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	stream, err := b.file.NewStreamWriter(name)
	b.check(err)
	if b.err != nil {
		return
	}
	var rows [][]cell
	for _, line := range lines {
		rows = append(rows, []cell{line})
	}
	widths := map[int]int{}
	for _, t := range tables {
		head := t.Heads()
		for i := range head {
			head[i].Class = "head" + head[i].Class
		}
		if len(rows) > 0 {
			rows = append(rows, nil)
		}
		for _, row := range append([][]cell{head}, t.Rows...) {
			rows = append(rows, row)
			for i, c := range row {
				widths[i] = max(widths[i], min(utf8.RuneCountInString(c.Text), 50))
			}
		}
	}
	for i := range len(widths) {
		b.check(stream.SetColWidth(i+1, i+1, float64(widths[i]+4)))
	}
	if len(lines) == 0 {
		b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	for at, row := range rows {
		values := make([]any, len(row))
		for i, c := range row {
			class, _, _ := strings.Cut(c.Class, " ")
			style, known := b.styles[class]
			if !known {
				style = b.styles[""]
			}
			values[i] = excelize.Cell{StyleID: style, Value: b.fitted(c.Text)}
			if c.value != nil {
				values[i] = excelize.Cell{StyleID: style, Value: *c.value}
			}
		}
		b.check(stream.SetRow(fmt.Sprint("A", at+1), values))
	}
	b.check(stream.Flush())
}

func (b *book) bytes() ([]byte, error) {
	defer func() { _ = b.file.Close() }()
	b.check(b.file.DeleteSheet("Sheet1"))
	if b.err != nil {
		return nil, b.err
	}
	data, err := b.file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

// Workbook returns the inputs and the results for review. Its first sheets hold values. Those after them hold the linear chains
// as formulas, and the measured values.
func Workbook(s Source) ([]byte, error) {
	w, err := newWriter(s)
	if err != nil {
		return nil, err
	}
	b, live := w.newBook(), w.liveSheets()
	head := append([]cell{{Text: w.title(), Class: "title"}, {Text: w.stamp(), Class: "lead"}, w.verdict(w.Results.Verdict)}, w.waiverNotices()...)
	if len(w.requirements()) > 0 {
		head = append(head, cell{Text: w.text("workbook.values_are_fixed", "These are fixed values. Formulas start on the sheet “%s”.", live[0].Name), Class: "lead"})
	}
	b.sheet(w.text("report.summary", "Summary"), head, append([]*table{w.summary(), w.yields()}, w.matrix()...)...)
	b.check(b.file.DeleteSheet("Sheet1")) // Deleting a sheet parses all the others, so it is done before they are large.
	tables := append([]*table{w.directedFigures(), w.directedContributors()}, w.directedInputs()...)
	tables = append(tables, w.schemeTable(scheme.Of(w.Model)), w.measurements(), w.signoffs())
	for _, t := range append(tables, w.unitTables()...) {
		if len(t.Rows) > 0 {
			b.sheet(t.Title, nil, t)
		}
	}
	w.closingSheet(b)
	w.lifeSheet(b)
	for _, id := range w.plans() {
		b.sheet(w.planTitle(id), w.planLines(id), w.directedPlan(id)...)
	}
	looks := map[liveLook]int{}
	for _, sheet := range live {
		b.liveSheet(sheet, looks, w.verdict(solver.Fail).Text)
	}
	return b.bytes()
}

// planLines returns what stands above the tables of a plan.
func (w *writer) planLines(id string) []cell {
	p := w.Results.Processes[id]
	lines := []cell{{Text: w.text("report.operation_sheet", "Operation sheet: %s", id), Class: "title"}, {Text: w.title() + " · " + w.stamp(), Class: "lead"}, {Text: w.planLead(id), Class: "lead"}}
	if p.Verdict != solver.Pass {
		lines = append(lines, cell{Text: joined(" ", w.text("report.plan_fails", "This plan does not hold the drawing. Do not make parts to it."), w.sayCoded(p.Error, p.ErrorCoded)), Class: solver.Fail})
	}
	lines = append(lines, w.planFaults(id)...)
	for _, warning := range w.planWarnings(w.shopPlan(id)) {
		lines = append(lines, cell{Text: warning, Class: solver.Error})
	}
	return lines
}
