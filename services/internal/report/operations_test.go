package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

const bush = `tolchain: 1
parts:
  bush: {name: Guide bush, faces: {A: left, B: right, rim: outside, hole: bore}, diameters: {rim: outer, hole: inner}, extents: {A: 60, B: 60}}
dimensions:
  length: {size: 30 -0.2, from: bush.A, to: bush.B}
  outer: Ø60 h9
  inner: 40 H7
  wobble: {size: 0..0.2, direction: radial, from: bush.hole, to: bush.rim}
  lean: {size: 0.1/100, direction: about_y, from: bush.A, to: bush.B}
processes:
  lengths:
    part: bush
    form_errors: {B: 0.15}
    blank: {Z1: {from: A, to: B, tolerance: 1}}
    cuts:
      S1: {op: 10, step: 1, surface: B, datum: A, tolerance: 0.2, min_stock: 1, op_name: Turning, machine: Lathe 2, tool: "=1+1"}
  diameters:
    part: bush
    direction: radial
    diameter_tolerances: {rim: 1, hole: 2}
    blank: {Z1: {from: rim, to: hole, tolerance: 0.5}}
    cuts:
      R1: {op: 10, step: 2, surface: hole, datum: rim, tolerance: 0.03, min_stock: 1, fixture: Three-jaw chuck, gauge: Plug 40 H7}
      R2: {op: 20, surface: rim, datum: hole, tolerance: 0.02, min_stock: 0.5}
  tilts:
    part: bush
    direction: about_y
    blank: {b1: {from: A, to: B, tolerance: 0.3/100}}
    cuts:
      g1: {op: 10, step: 1, surface: B, datum: A, tolerance: 0.05/100}
`

func shopWriter(t *testing.T, text, language string) *writer {
	t.Helper()
	m, err := model.Read([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{Only: []string{}}) // The sheet needs no requirement.
	if err != nil {
		t.Fatal(err)
	}
	w, err := newWriter(Source{Model: m, Results: results, Language: language})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// printedPages returns all the words of each page of the PDF.
func printedPages(t *testing.T, w *writer) (pages []string) {
	t.Helper()
	d, err := w.operationsDocument()
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range d.Pages() {
		var words []string
		for _, text := range page.Texts() {
			words = append(words, text.Text)
		}
		pages = append(pages, strings.Join(words, " "))
	}
	return pages
}

func blocksOf[B document.Block](page shopPage) (found []B) {
	for _, block := range page.blocks {
		if b, ok := block.(B); ok {
			found = append(found, b)
		}
	}
	return found
}

// columnOf returns the texts below one head of a page's table.
func columnOf(page shopPage, head string) (texts []string) {
	table := blocksOf[document.Table](page)[0]
	if at := slices.IndexFunc(table.Heads, func(c document.Cell) bool { return c.Text == head }); at >= 0 {
		for _, row := range table.Rows {
			texts = append(texts, row[at].Text)
		}
	}
	return texts
}

func TestAnOperationHasAllItsDirectionsOnOnePage(t *testing.T) {
	w := shopWriter(t, bush, "en")
	pages := w.shopPages()
	for head, want := range map[string][]string{
		"Size": {"30 −0.2", "Ø40 H7"}, "Min": {"29.8", "40"}, "Max": {"30", "40.025"}, "Datum": {"A", "rim"}, "Runout": {"", "0.06"},
		"Skew": {"0.05/100 about y", ""}, "Tool": {"=1+1", ""}, "Gauge": {"", "Plug 40 H7"}, "Actual size": {"", ""},
	} {
		if got := columnOf(pages[1], head); !slices.Equal(got, want) {
			t.Errorf("%s is %q, want %q", head, got, want)
		}
	}
	// The rim is 60 + 2(0.5 + e) at least, with e = √(0.02² + 0.03²), and the hole 40 − 2(1 + e) at most, with e = √(0.5² + 0.03²).
	if got, want := columnOf(pages[0], "Size")[1:], []string{"Ø62.08 −1", "Ø34.99 +2"}; !slices.Equal(got, want) {
		t.Errorf("the blank has the diameters %q, want %q", got, want)
	}
	printed := printedPages(t, w)
	if len(printed) != 3 {
		t.Fatalf("there are %d pages, want the blank and two operations", len(printed))
	}
	for _, want := range []string{"Operation 10 · Turning", "Guide bush", "Lathe 2", "Three-jaw chuck", "Checked by: signature and date"} {
		if !strings.Contains(printed[1], want) {
			t.Errorf("no %q in %s", want, printed[1])
		}
	}
	if !strings.Contains(printed[0], "form errors (x): B 0.15") {
		t.Errorf("the blank lacks its form error: %s", printed[0])
	}
	if strings.Contains(printed[2], "Lathe 2") {
		t.Error("op 20 has the machine of op 10")
	}
}

func TestEachPageSaysWhatIsWrongWithAnyPlanOfItsPart(t *testing.T) {
	for name, c := range map[string]struct{ old, new, english, russian string }{
		"a failure": {"tolerance: 0.2, min", "tolerance: 0.3, min", "The plan lengths does not hold the drawing.", "Техпроцесс lengths не обеспечивает"},
		"an error":  {"surface: B, datum: A, tolerance: 0.2", "surface: B, datum: Q, tolerance: 0.2", "The plan lengths cannot be solved", "Техпроцесс lengths не рассчитан"},
		"a warning": {"min_stock: 1, op_name", "op_name", "S1 has no min_stock", "S1: не задан min_stock"},
		"a batch":   {"processes:", "measurements: {lot: {of: lengths.S1, count: 50, mean: 29.9, deviation: 0.05}}\nprocesses:", "(Ppk 0.66)", "(Ppk 0,66)"},
	} {
		for language, want := range map[string]string{"en": c.english, "ru": c.russian} {
			for i, page := range printedPages(t, shopWriter(t, strings.Replace(bush, c.old, c.new, 1), language)) {
				if !strings.Contains(page, want) {
					t.Errorf("%s: page %d lacks %q: %s", name, i+1, want, page)
				}
			}
		}
	}
}

func TestACoatAndALayerAreInTheirOperations(t *testing.T) {
	pages := printedPages(t, shopWriter(t, platedPin, "en"))
	for page, wanted := range map[int][]string{1: {"Operation 30", "layer 0.8 … 1", "keeps 0.55 … 0.9"}, 3: {"Operation 50", "coat 0.02 … 0.04", "length: 40 ±0.05"}} {
		for _, want := range wanted {
			if !strings.Contains(pages[page], want) {
				t.Errorf("no %q in %s", want, pages[page])
			}
		}
	}
}

func TestEachOperationIsAWorksheetWithItsSketch(t *testing.T) {
	data, err := OperationSheet(shopWriter(t, bush, "en").Source)
	if err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := book.GetSheetList(), []string{"bush blank", "bush op 10", "bush op 20", "Plan lengths", "Plan diameters", "Plan tilts"}; !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q, want %q", got, want)
	}
	if layout, _ := book.GetPageLayout("bush op 10"); *layout.Size != 9 || *layout.FitToHeight != 1 || *layout.FitToWidth != 1 {
		t.Errorf("it does not print on one A4 page: %+v", layout)
	}
	if pictures, _ := book.GetPictureCells("bush op 10"); len(pictures) != 1 {
		t.Errorf("it has pictures in %q, want one", pictures)
	}
	for sheet, texts := range map[string][]string{"bush op 10": {"=1+1", "Ø40 H7", "Runout"}, "Plan diameters": {"Ø40 H7", "Runout", "Ø62.08 −1"}} {
		for _, text := range texts {
			cells, _ := book.SearchSheet(sheet, text)
			if len(cells) == 0 {
				t.Errorf("%s lacks %s", sheet, text)
			} else if formula, _ := book.GetCellFormula(sheet, cells[0]); formula != "" {
				t.Errorf("%s is the formula %s", text, formula)
			}
		}
	}
}

// randomShaft returns a shaft whose faces and cylinders are roughed in op 10 and finished in op 20.
func randomShaft(random *rand.Rand, steps int) string {
	units, unit := "mm", 1.0
	if random.IntN(3) == 0 {
		units, unit = "in", 0.04
	}
	some := func(least, most float64) float64 { return unit * (least + (most-least)*random.Float64()) }
	var faces, diameters, dimensions, lengths, blankDiameters, axes, cuts, turns []string
	add := func(list *[]string, format string, args ...any) { *list = append(*list, fmt.Sprintf(format, args...)) }
	for i := 1; i <= steps; i++ {
		face, seat := fmt.Sprint("shoulder_", i), fmt.Sprint("bearing_seat_", i)
		add(&faces, "%s: right, %s: %s", face, seat, []string{"outside", "bore"}[random.IntN(2)])
		add(&diameters, "%s: d%d", seat, i)
		add(&dimensions, "l%d: {size: %.4f ±%.4f, from: shaft.A, to: shaft.%s}", i, some(20, 30)+30*unit*float64(i), some(0.06, 0.2), face)
		add(&dimensions, "d%d: %.3f +%.4f/-%.4f", i, some(30, 200), some(0.02, 0.05), some(0.02, 0.05))
		add(&lengths, "Z%d: {from: A, to: %s, tolerance: %.5f}", i, face, some(0.5, 2))
		add(&blankDiameters, "%s: %.5f", seat, some(0.5, 2))
		add(&axes, "Z%d: {from: centres, to: %s, tolerance: %.5f}", i, seat, some(0.1, 0.4))
		for op, tolerance := range []float64{some(0.2, 0.5), some(0.01, 0.04)} {
			add(&cuts, "S%d_%d: {op: %d0, step: %d, surface: %s, datum: A, tolerance: %.6f, min_stock: %.4f}", op, i, op+1, i, face, tolerance, some(0.2, 1))
			add(&turns, "R%d_%d: {op: %d0, step: %d, surface: %s, datum: centres, tolerance: %.5f, diameter_tolerance: %.6f, min_stock: %.4f}",
				op, i, op+1, steps+i, seat, some(0.01, 0.05), tolerance, some(0.2, 1))
		}
	}
	list := func(items []string) string { return "{" + strings.Join(items, ", ") + "}" }
	return fmt.Sprintf(`{tolchain: 1, units: %s, parts: {shaft: {faces: %s, diameters: %s}}, dimensions: %s, processes: {
  lengths: {part: shaft, blank: %s, cuts: %s}, diameters: {part: shaft, direction: radial, diameter_tolerances: %s, blank: %s, cuts: %s}}}`,
		units, list(append(faces, "A: left")), list(diameters), list(dimensions), list(lengths), list(cuts), list(blankDiameters), list(axes), list(turns))
}

// The parts that the printed sizes allow are worked out here by plain sums, with no use of the solver's results.
func TestPartsMadeToTheWrittenSizesHoldTheDrawingAndTheStocks(t *testing.T) {
	const noise = 1e-9
	random := rand.New(rand.NewPCG(7, 11))
	for range 25 {
		text := randomShaft(random, 2)
		w := shopWriter(t, text, []string{"en", "ru"}[random.IntN(2)])
		sizes := map[string][]model.Size{} // of each surface: in the blank, roughed and finished
		for _, page := range w.shopPages() {
			surfaces := columnOf(page, w.say(headSurface))
			for i, written := range columnOf(page, w.say(headSize)) {
				size, err := model.ParseSize(written, w.Model.Units())
				if err != nil {
					t.Fatalf("%v in\n%s", err, text)
				}
				sizes[surfaces[i]] = append(sizes[surfaces[i]], size)
			}
		}
		for surface, c := range map[string]struct {
			dimension, plan, cut string
			sides                float64
		}{"shoulder_2": {"l2", "lengths", "S%d_2", 1}, "bearing_seat_1": {"d1", "diameters", "R%d_1", 2}} {
			drawn, _ := w.Model.Dimension(c.dimension)
			if made := sizes[surface][2]; made.Min < drawn.Size.Min-noise || made.Max > drawn.Size.Max+noise {
				t.Fatalf("%s goes beyond %s in\n%s", made.Text, drawn.Size.Text, text)
			}
			plan, _ := w.Model.Process(c.plan)
			for op := range 2 {
				before, after := sizes[surface][op], sizes[surface][op+1]
				if w.Model.Surface("shaft", surface).Face == model.Bore {
					before, after = after, before
				}
				cut := plan.Cuts[slices.IndexFunc(plan.Cuts, func(o model.Operation) bool { return o.ID == fmt.Sprintf(c.cut, op) })]
				if (before.Min-after.Max)/c.sides < *cut.MinStock-noise {
					t.Fatalf("%s and %s leave %s too little stock in\n%s", before.Text, after.Text, cut.ID, text)
				}
			}
		}
	}
}

// checkApart fails if two texts of a picture touch, or if one is cut off by its edge.
func checkApart(t *testing.T, name string, p *picture.Picture) {
	t.Helper()
	texts := p.Texts()
	for i, a := range texts {
		if a.Left < -0.5 || a.Right > p.Width+0.5 || a.Top < -0.5 || a.Bottom > p.Height+0.5 {
			t.Errorf("%s: %q is beyond the edge", name, a.Text)
		}
		for _, b := range texts[:i] {
			if a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom {
				t.Errorf("%s: %q lies on %q", name, a.Text, b.Text)
			}
		}
	}
}

func plannedModels() map[string]string {
	return map[string]string{
		"flange": string(examples.File("flange")), "shimmed": string(examples.File("shimmed-gearbox")), "pin": platedPin,
		"long": randomShaft(rand.New(rand.NewPCG(1, 2)), 8),
	}
}

func TestEachPageIsOnePageAndItsLabelsAreApart(t *testing.T) {
	for name, text := range plannedModels() {
		w := shopWriter(t, text, "ru")
		pages, rows, steps := w.shopPages(), 0, 0
		for _, page := range pages {
			checkApart(t, name+", "+page.name, blocksOf[document.Figure](page)[0].Picture)
			rows += len(blocksOf[document.Table](page)[0].Rows)
		}
		for _, op := range w.shopOperations() {
			steps += len(op.steps)
		}
		if rows != steps {
			t.Errorf("%s: the pages have %d of %d steps", name, rows, steps)
		}
		if printed := len(printedPages(t, w)); printed != len(pages) {
			t.Errorf("%s: %d pages are printed on %d", name, len(pages), printed)
		}
	}
}

func TestASheetPastItsLimitSaysSoAndCountsItsWarnings(t *testing.T) {
	var text strings.Builder
	text.WriteString(platedPin)
	for op := range maxShopPages {
		fmt.Fprintf(&text, "      X%d: {op: %d, surface: A, datum: B, tolerance: 0.01}\n", op, 100+op)
	}
	pages := shopWriter(t, text.String(), "en").shopPages()
	if last := blocksOf[document.Notice](pages[len(pages)-1])[0].Text; len(pages) != maxShopPages+1 || !strings.Contains(last, "ends here") {
		t.Errorf("the last of %d pages says %q", len(pages), last)
	}
	notices := blocksOf[document.Notice](pages[0])
	if warnings := notices[len(notices)-1].Text; !strings.HasSuffix(warnings, "180 more are on the sheets of the plans in the workbook") {
		t.Errorf("the warnings are %q", warnings)
	}
}
