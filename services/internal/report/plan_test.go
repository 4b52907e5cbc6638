package report

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"tolchain/model"
	"tolchain/solver"
)

const platedPin = `tolchain: 1
parts: {pin: {faces: {A: left, B: right}}}
dimensions: {length: {size: 40 ±0.05, from: pin.A, to: pin.B}}
processes:
  route:
    part: pin
    setup_errors: {40: 0.01}
    cuts:
      S2: {op: 20, surface: B, datum: A, tolerance: 0.1}
      H1: {op: 30, surface: B, layer: 0.8..1, remains: 0.6..1}
      S3: {op: 40, surface: B, datum: A, tolerance: 0.04, min_stock: 0.1, max_stock: 0.3}
      P1: {op: 50, surface: B, coat: 0.02..0.04}
`

func pinSource(t *testing.T) Source {
	t.Helper()
	m, err := model.Read([]byte(platedPin))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{Model: m, Results: results}
}

func TestTheOperationSheetHasTheTreatmentsAndWhyThePlanFails(t *testing.T) {
	data, err := OperationSheet(pinSource(t))
	if err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("Plan route")
	cells := slices.Concat(rows...)
	for _, want := range []string{"39.99 -0.04", "coat 0.02 … 0.04", "setup error 0.01; stock at most 0.3", "0.55", "P1 + S3 ± setup of op 40", "as little as 0.55 may be left of the layer H1"} {
		if !slices.ContainsFunc(cells, func(text string) bool { return strings.HasPrefix(strings.ReplaceAll(text, "−", "-"), want) }) {
			t.Errorf("no cell has %q: %q", want, cells)
		}
	}
}

func TestTheReportOfTreatmentsIsInRussian(t *testing.T) {
	s := pinSource(t)
	s.Language = "ru"
	page, err := HTML(s)
	for _, want := range []string{"покрытие 0,02", "Упрочнённый слой", "39,99 −0,04", "от слоя H1 может остаться лишь 0,55"} {
		if err != nil || !bytes.Contains(page, []byte(want)) {
			t.Errorf("%v: no %s", err, want)
		}
	}
}

func TestTheChartShowsTheCoatTheLayerAndTheGreatestStock(t *testing.T) {
	page, err := HTML(pinSource(t))
	const coat, layer = `fill="#0b6f7c" fill-opacity="0.45"`, `fill="#7a3fc7" fill-opacity="0.2"`
	for _, want := range []string{coat, layer, ">remains 0.55 … 0.9 (0.6 … 1) ✕<", ">stock 0.1 … 0.25 (≤ 0.3)<", ">39.99 −0.04<"} {
		if err != nil || !bytes.Contains(page, []byte(want)) {
			t.Errorf("%v: no %s", err, want)
		}
	}
}

func TestTheLabelsOfTheChartAreApart(t *testing.T) {
	models := plannedModels()
	models["long"] = strings.ReplaceAll(randomShaft(rand.New(rand.NewPCG(3, 4)), 10), "{op: ", "{name: Точить поверхность начисто с подрезкой торца и снятием фаски, op: ")
	for name, text := range models {
		for _, language := range []string{"en", "ru"} {
			w := shopWriter(t, text, language)
			for _, id := range w.plans() {
				checkApart(t, name+", "+id+", "+language, w.toleranceChart(id))
			}
		}
	}
}
