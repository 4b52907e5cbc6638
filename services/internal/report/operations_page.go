package report

// This file says what stands on each page of the operation sheet. The workbook, the PDF and the HTML are all written from it.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/document"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

const (
	maxShopPages   = 300
	maxPageSteps   = 12
	maxPageNotices = 20
)

// sketchScales are tried in turn, until an operation fits one page.
var sketchScales = []float64{1.5, 1.3, 1.15, 1, 0.85, 0.7}

// A shopPage is the blocks of one A4 page.
type shopPage struct {
	name   string // of its worksheet
	blocks []document.Block
}

// shopPages returns a page for the blank and for each operation of each part. An operation that does not fit has several.
func (w *writer) shopPages() (pages []shopPage) {
	notices := map[string][]document.Block{}
	for _, op := range w.shopOperations() {
		if _, known := notices[op.part]; !known {
			notices[op.part] = w.shopNotices(op.plans)
		}
		for _, blocks := range w.pagesOf(op, notices[op.part]) {
			if len(pages) == maxShopPages {
				text := w.text("shop.too_many_pages", "The operation sheet ends here, at its limit of %d pages. The sheets of the plans in the workbook have every step.", maxShopPages)
				return append(pages, shopPage{"…", []document.Block{document.Notice{Text: text, Tone: document.Fail}}})
			}
			pages = append(pages, shopPage{w.worksheetName(op), blocks})
		}
	}
	return pages
}

func (w *writer) worksheetName(op *shopOperation) string {
	const roomForPart = 16
	part := firstUnits(op.part, roomForPart)
	if op.blank {
		return part + " " + w.text("report.blank", "blank")
	}
	return w.text("shop.worksheet", "%s op %d", part, op.number)
}

func fitsOnePage(blocks []document.Block) bool {
	// A browser's lines are not quite those of the PDF, so some room is kept to spare.
	spare := document.Figure{Picture: picture.New(1, 18, "")}
	return len((&document.Document{Landscape: true, Blocks: append(slices.Clip(blocks), spare)}).Pages()) == 1
}

// pagesOf shares the steps of an operation evenly among as few pages as hold them.
func (w *writer) pagesOf(op *shopOperation, notices []document.Block) (pages [][]document.Block) {
	if len(op.steps) == 0 {
		return [][]document.Block{slices.Concat(w.pageHead(op, 1, 1), notices)}
	}
	const fewestSteps = 3 // Where even these do not fit, it is the notices or the notes that run over.
	for most := min(len(op.steps), maxPageSteps); ; most-- {
		count := (len(op.steps) + most - 1) / most
		runs := slices.Collect(slices.Chunk(op.steps, (len(op.steps)+count-1)/count))
		pages = nil
		for i, steps := range runs {
			blocks, fits := w.pageOf(op, steps, slices.Concat(w.pageHead(op, i+1, len(runs)), notices))
			if !fits && most > fewestSteps {
				break
			}
			pages = append(pages, blocks)
		}
		if len(pages) == len(runs) {
			return pages
		}
	}
}

// pageOf returns the page of some steps, with the greatest sketch that it has room for.
func (w *writer) pageOf(op *shopOperation, steps []*shopStep, head []document.Block) (blocks []document.Block, fits bool) {
	const leastRowHeight = 26
	table, notes := w.stepTable(op, steps), document.Paragraph{Text: w.pageNotes(op, steps), Tone: document.Quiet}
	for _, scale := range sketchScales {
		table.RowHeight = leastRowHeight * max(scale, 1)
		blocks = slices.Concat(head, []document.Block{document.Figure{Picture: w.sketch(op, steps, scale)}, table, notes, w.shopSignatures()})
		if fitsOnePage(blocks) {
			return blocks, true
		}
	}
	return blocks, false
}

func (w *writer) pageHead(op *shopOperation, page, pages int) []document.Block {
	heading := document.Heading{Text: w.text("shop.blank", "Blank"), Detail: w.partTitle(op.part)}
	if !op.blank {
		heading.Text = joined(" · ", w.text("shop.operation", "Operation %d", op.number), w.given("op_name", op.steps...))
	}
	if pages > 1 {
		heading.Aside.Text = w.text("shop.page_of", "Sheet %d of %d", page, pages)
	}
	material := w.typed("parts", op.part, "material")
	if material != "" {
		material = cmp.Or(w.typed("materials", material, "name"), w.term(material))
	}
	row := []document.Field{field(w.text("shop.material", "Material"), material, 2)}
	if !op.blank {
		row = append(row, field(w.text("shop.machine", "Machine"), w.given("machine", op.steps...), 3),
			field(w.text("shop.fixture", "Fixture"), w.given("fixture", op.steps...), 4))
	}
	row = append(row, field(w.text("shop.units", "Sizes in"), w.term(w.Model.Units()), 1))
	title := w.titleBlock(w.text("shop.title", "Operation sheet"), joined(" · ", w.partTitle(op.part), w.title()), op.part)
	return []document.Block{heading, append(title, row)}
}

// shopNotices says which plans of a part fail and why, and then gives every warning.
func (w *writer) shopNotices(plans []*shopPlan) (notices []document.Block) {
	var failures, warnings []string
	for _, p := range plans {
		name := w.titleOf(entry.Processes, p.id)
		switch p.Verdict {
		case solver.Error:
			failures = append(failures, w.text("shop.plan_unsolved", "The plan %s cannot be solved, so its steps are missing here. Do not make parts to this sheet. Cause: %s.",
				name, w.sayCoded(p.Error, p.ErrorCoded)))
		case solver.Fail:
			failures = append(failures, w.text("shop.plan_fails", "The plan %s does not hold the drawing. Do not make parts to this sheet. Cause: %s.", name, w.planCauses(p)))
		}
		for _, warning := range w.planWarnings(p) {
			warnings = append(warnings, w.planTitle(name)+": "+warning)
		}
	}
	for _, text := range failures {
		notices = append(notices, document.Notice{Text: text, Tone: document.Fail})
	}
	if len(warnings) > 0 {
		notices = append(notices, document.Notice{Text: strings.Join(w.firstOf(warnings), "\n"), Tone: document.Warning})
	}
	return notices
}

// firstOf cuts a list that no page could hold, and says so.
func (w *writer) firstOf(texts []string) []string {
	if more := len(texts) - maxPageNotices; more > 0 {
		return append(texts[:maxPageNotices:maxPageNotices], w.text("shop.more_notices", "%d more are on the sheets of the plans in the workbook", more))
	}
	return texts
}

func (w *writer) planCauses(p *shopPlan) string {
	var causes []string
	for _, id := range slices.Sorted(maps.Keys(p.Dimensions)) {
		if d := p.Dimensions[id]; d.Cause != "" {
			causes = append(causes, w.titleOf(entry.Dimensions, id)+": "+w.sayCoded(d.Cause, d.CauseCoded))
		}
	}
	for _, fault := range figures.PlanFaults(p.Process) {
		causes = append(causes, w.say(fault))
	}
	return strings.Join(w.firstOf(causes), ". ")
}

// planWarnings returns those of the solver, and names the plan's sizes that do not keep to their limits as measured.
func (w *writer) planWarnings(p *shopPlan) []string {
	warnings := w.sayAllCoded(p.Warnings, p.WarningsCoded)
	for _, notice := range w.incapable(p.id + ".") {
		warnings = append(warnings, notice.Text)
	}
	return warnings
}

// A stepColumn is one column of the table of steps.
type stepColumn struct {
	head  message.Message
	width float64 // the least, which leaves room to write in
	shown bool
	cell  func(s *shopStep) document.Cell
}

func (w *writer) stepColumns(op *shopOperation, steps []*shopStep) []stepColumn {
	anyStep := func(has func(s *shopStep) bool) bool { return slices.ContainsFunc(steps, has) }
	radial := slices.ContainsFunc(op.plans, (*shopPlan).isRadial)
	skewed := anyStep(func(s *shopStep) bool { return s.skews != nil })
	sized := anyStep(func(s *shopStep) bool { return s.size.Text != "" })
	dialled := anyStep(func(s *shopStep) bool { return s.runout != "" })
	figure := func(text string) document.Cell { return document.Cell{Text: text, Right: true, Whole: true} }
	empty := func(*shopStep) document.Cell { return document.Cell{} }
	return []stepColumn{
		{headMark, 26, true, func(s *shopStep) document.Cell {
			return document.Cell{Text: strconv.Itoa(s.mark), Bold: true, Right: true}
		}},
		{headWork, 140, true, func(s *shopStep) document.Cell { return w.workCell(op, s) }},
		{headSurface, 50, true, func(s *shopStep) document.Cell { return document.Cell{Text: s.surface} }},
		{headDatum, 50, true, func(s *shopStep) document.Cell { return document.Cell{Text: s.datum} }},
		{headSize, 90, true, func(s *shopStep) document.Cell { return w.stepSizeCell(op, s) }},
		{headMin, 46, sized, func(s *shopStep) document.Cell { return figure(w.number(s.size.Min)) }},
		{headMax, 46, sized, func(s *shopStep) document.Cell { return figure(w.number(s.size.Max)) }},
		{headRunout, 46, radial, func(s *shopStep) document.Cell { return document.Cell{Text: s.runout, Right: true, Bold: true} }},
		{headSkew, 56, skewed, func(s *shopStep) document.Cell { return document.Cell{Text: strings.Join(s.skews, "\n")} }},
		{headStock, 60, anyStep(func(s *shopStep) bool { return s.stock != "" }), func(s *shopStep) document.Cell { return figure(s.stock) }},
		{headTool, 90, !op.blank, func(s *shopStep) document.Cell { return document.Cell{Text: w.given("tool", s)} }},
		{headGauge, 90, !op.blank, func(s *shopStep) document.Cell { return document.Cell{Text: w.given("gauge", s)} }},
		{headActualSize, 72, sized || anyStep((*shopStep).isTreatment), empty},
		{headActualRunout, 60, dialled, empty},
		{headActualSkew, 60, skewed, empty},
	}
}

func (w *writer) stepTable(op *shopOperation, steps []*shopStep) document.Table {
	t := document.Table{Ruled: true, Rows: make([][]document.Cell, len(steps))}
	for _, column := range w.stepColumns(op, steps) {
		if !column.shown {
			continue
		}
		t.Heads, t.Widths = append(t.Heads, document.Cell{Text: w.say(column.head)}), append(t.Widths, column.width)
		for i, s := range steps {
			t.Rows[i] = append(t.Rows[i], column.cell(s))
		}
	}
	return t
}

// workCell has the name of a step, and below it its ids and its remarks.
func (w *writer) workCell(op *shopOperation, s *shopStep) document.Cell {
	var ids []string
	for _, path := range s.paths {
		ids = append(ids, path[strings.LastIndex(path, "/")+1:])
	}
	place := strings.Join(ids, ", ")
	if s.step != "" {
		place = w.text("shop.step", "step %s", s.step) + " · " + place
	}
	method := ""
	if len(s.paths) > 0 {
		method = w.term(w.typed(s.paths[0], "method"))
	}
	name := w.given("name", s)
	if name == "" {
		name, method = cmp.Or(method, w.kindOfWork(op, s)), ""
	}
	return document.Cell{Text: joined(". ", name, w.given("note", s)), Detail: joined(" · ", place, joined("; ", append([]string{method}, s.remarks...)...))}
}

// kindOfWork stands for the name of a step that has none.
func (w *writer) kindOfWork(op *shopOperation, s *shopStep) string {
	switch {
	case s.isTreatment() && s.Treatment.Coat != nil:
		return w.text("shop.coat", "coat")
	case s.isTreatment():
		return w.text("shop.heat_treat", "heat-treat")
	case !op.blank:
		return w.text("shop.cut", "cut")
	case s.plan.isAxial():
		return w.text("shop.length", "length")
	case s.size.Text != "":
		return w.text("shop.diameter", "diameter")
	}
	return w.text("shop.position", "position")
}

// treatmentLines says what a treatment does, with a line for each thing.
func (w *writer) treatmentLines(s *shopStep) []string {
	return strings.Split(signs.Replace(w.say(figures.Treatment(s.Treatment))), "; ")
}

func (w *writer) stepSizeCell(op *shopOperation, s *shopStep) document.Cell {
	if s.isTreatment() {
		return document.Cell{Text: strings.Join(w.treatmentLines(s), "\n"), Bold: true, Whole: true}
	}
	c := document.Cell{Text: w.number(s.size.Text), Bold: true, Whole: true}
	if s.plan.isAxial() && slices.ContainsFunc(op.plans, func(other *shopPlan) bool { return other != s.plan && other.isAxial() }) {
		c.Detail = w.text("shop.along", "along %s", string(s.plan.direction))
	}
	return c
}

// pageNotes says what the figures of some steps mean, and what they rest on.
func (w *writer) pageNotes(op *shopOperation, steps []*shopStep) string {
	var notes []string
	note := func(text string) {
		if !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	for _, s := range steps {
		if s.runout != "" {
			note(w.text("shop.runout_note", "Runout is the most that a dial may show against the datum."))
		}
		if s.plan.isRadial() && (s.stock != "" || s.isTreatment()) {
			note(w.text("shop.each_side_note", "On a diameter, a stock, a coat or a layer is that of one side."))
		}
		if s.skews != nil {
			note(w.text("shop.skew_note", "Skew is the full width of the slope against the datum."))
		}
		if s.plan.Statistical {
			note(w.text("report.statistical_plan", "Chains count with their RSS. That takes each size to be normal and centred, so about 0.27 %% of parts lie beyond each range."))
		}
	}
	for _, p := range op.plans {
		note(w.setupNote(op, p))
	}
	return joined(" ", notes...)
}

// setupNote gives what a plan allows the fixture of an operation, or the surfaces of the blank. It may be empty.
func (w *writer) setupNote(op *shopOperation, p *shopPlan) string {
	if op.blank {
		if errors := w.typed("processes", p.id, "form_errors"); errors != "" {
			return w.text("shop.blank_form_errors", "The greatest form errors (%s): %s.", w.term(string(p.direction)), w.number(strings.ReplaceAll(errors, ":", "")))
		}
		return ""
	}
	setup := 0.0
	for id, o := range p.Cuts {
		if o.SetupError > 0 && w.typed("processes", p.id, "cuts", id, "op") == strconv.Itoa(op.number) {
			setup = o.SetupError
		}
	}
	switch {
	case setup == 0:
		return ""
	case p.isRadial():
		return w.text("shop.radial_setup", "Where the datum is held in the chuck, a runout is against the spindle instead, and the datum itself may run out by %s.", w.number(p.runout(setup)))
	case p.isAxial():
		return w.text("shop.axial_setup", "A length along %s from a datum that rests on the fixture is set from the fixture. Measured on the part, it also has the setup error of %s.",
			string(p.direction), w.number(figures.ShopTolerance(setup, w.Model.Units())))
	}
	return w.text("shop.angular_setup", "A skew %s is from the fixture. Measured on the part, it also has the setup error of %s/100.",
		w.term(string(p.direction)), w.number(figures.ShopTolerance(setup, "mm")))
}

func (w *writer) shopSignatures() document.Form {
	const roomToSign = 40
	return document.Form{{
		{Label: w.text("shop.issued_by", "Issued by: signature and date"), Share: 3, Height: roomToSign},
		{Label: w.text("shop.serial", "Serial or batch number"), Share: 2},
		{Label: w.text("shop.made_by", "Made by: signature and date"), Share: 3},
		{Label: w.text("shop.checked_by", "Checked by: signature and date"), Share: 3},
	}}
}

// The titles of the columns of the steps.
var (
	headMark         = message.New("shop.mark", "No.")
	headWork         = message.New("shop.work", "Work")
	headRunout       = message.New("shop.runout", "Runout")
	headSkew         = message.New("shop.skew", "Skew")
	headStock        = message.New("shop.stock", "Stock")
	headTool         = message.New("shop.tool", "Tool")
	headGauge        = message.New("shop.gauge", "Gauge")
	headActualSize   = message.New("shop.actual_size", "Actual size")
	headActualRunout = message.New("shop.actual_runout", "Actual runout")
	headActualSkew   = message.New("shop.actual_skew", "Actual skew")
)
