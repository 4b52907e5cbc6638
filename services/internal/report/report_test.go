package report

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/solver"
)

func source(t *testing.T, patch string) Source {
	m, err := model.Read(examples.File("gearbox"))
	if err != nil {
		t.Fatal(err)
	}
	edits, err := m.Patch([]byte(patch))
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{Model: m, Results: results}
}

func TestTheReportHoldsTheFiguresAndOnlyText(t *testing.T) {
	s := source(t, `{"name": "<img src=x>", "requirements": {"lost": {"from": "a.A", "to": "b.B"}, "fixed": "1"}}`)
	for language, parts := range map[string][]string{
		"en": {"&lt;img src=x&gt;", ">464 ppm<", "0.26 … 0.58 mm", "there is no path", "leaves out lost", `aria-label="Tolerance chart"`},
		"ru": {"0,26 … 0,58 мм", "Замыкающее звено", "Припуск", "База"},
	} {
		s.Language, s.Origin = language, `</style><script>"`
		page, err := HTML(s)
		for _, part := range parts {
			if err != nil || !bytes.Contains(page, []byte(part)) {
				t.Errorf("%v: no %s", err, part)
			}
		}
		if found := regexp.MustCompile(`<script|<img|NaN|Inf|ZgotmplZ|%!|https?:`).Find(page); found != nil {
			t.Errorf("it holds %s", found)
		}
	}
}

func TestWorkbooksKeepTextAsText(t *testing.T) {
	s := source(t, `{"name": "=1+1", "dimensions": {"bore": {"name": "@SUM(A1)"}}, "processes": {"route": {"cuts": {"S5": {"name": "-2+3", "datum": "A"}}}}}`)
	for kind, wanted := range map[string][]string{"workbook": {"=1+1", "@SUM(A1)", "-2+3", "80.4"}, "operations": {"-2+3", "This plan does not hold the drawing. Do not make parts to it."}} {
		data, err := Kinds[kind].Write(s)
		if err != nil {
			t.Fatal(err)
		}
		book, _ := excelize.OpenReader(bytes.NewReader(data))
		for _, text := range wanted {
			found := false
			for _, sheet := range book.GetSheetList() {
				cells, _ := book.SearchSheet(sheet, text)
				for _, cell := range cells {
					formula, _ := book.GetCellFormula(sheet, cell)
					stored, _ := book.GetCellType(sheet, cell)
					found = formula == "" && (stored == excelize.CellTypeInlineString) == (text != "80.4")
				}
			}
			if !found {
				t.Errorf("the %s does not hold %s as it should", kind, text)
			}
		}
	}
}

// textIn returns a report, or all the cells of a workbook.
func textIn(t *testing.T, kind string, s Source) string {
	data, err := Kinds[kind].Write(s)
	if err != nil {
		t.Fatal(err)
	} else if kind == "report" {
		return string(data)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	var cells []string
	for _, sheet := range book.GetSheetList() {
		rows, _ := book.GetRows(sheet)
		cells = append(cells, slices.Concat(rows...)...)
	}
	return strings.Join(cells, "\n")
}

func TestTheReportAndTheWorkbookRoundAlike(t *testing.T) {
	s := source(t, `{
		"dimensions": {"wide": "1.5 ±0.524", "close": "10 ±0.300006"},
		"requirements": {"exact": "wide", "outward": "wide / 3", "barely": {"formula": "close", "limits": "10 ±0.3", "method": "statistical"}}}`)
	for _, kind := range []string{"report", "workbook"} {
		figures := regexp.MustCompile(`[0-9.]+`).FindAllString(textIn(t, kind, s), -1)
		for _, figure := range []string{"0.976", "2.024", "0.325", "0.675", "2700.3", "0.99"} {
			if !slices.Contains(figures, figure) {
				t.Errorf("the %s does not hold %s", kind, figure)
			}
		}
	}
}

func TestWhatTheSolverSaysIsInTheDocumentsLanguage(t *testing.T) {
	s := source(t, `{
		"dimensions": {"spacer": "(7)"}, "requirements": {"lost": {"from": "a.A", "to": "b.B"}, "loose": "spacer"},
		"frames": {"seat_axis": {"move": [1.5, 0, 0], "at": [2, 0, 0]}}, "measurements": {"lot": {"of": "bore", "values": [80.3, 80.31, 80.29]}},
		"processes": {"route": {"cuts": {"S5": {"datum": "A", "min_stock": null}}}, "bare": {"part": "cover"}}}`)
	for kind, count := range map[string]int{"operations": 3, "workbook": 6, "report": 7} {
		s.Language = "en"
		english := textIn(t, kind, s)
		s.Language = "ru"
		russian := textIn(t, kind, s)
		for _, said := range [][2]string{
			{"the plan is empty", "техпроцесс пуст"},
			{"S5 has no min_stock", "S5: не задан min_stock"},
			{"S5 cuts C from A", "S5 обрабатывает поверхность C от базы A"},
			{"there is no path from a.A to b.B", "цепь от a.A до b.B не замыкается"},
			{"spacer is a reference dimension", "spacer — справочный размер"},
			{"only 3 parts are measured", "измерено мало деталей (3)"},
			{"seat_axis: its nominal chain ends at [1.5 0 0]", "seat_axis: номинальная цепь"},
		}[:count] {
			if !strings.Contains(english, said[0]) || strings.Contains(russian, said[0]) || !strings.Contains(russian, said[1]) {
				t.Errorf("the %s does not turn %q into %q", kind, said[0], said[1])
			}
		}
	}
}
