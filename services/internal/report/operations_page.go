package report

// This file says what stands on each page of the operation sheet. The workbook, the PDF and the HTML are all written from it.

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
)

const (
	maxShopPages   = 200
	maxPageSteps   = 10
	maxPageNotices = 20
	roomForPart    = 16 // in the name of a worksheet
)

// sketchScales are tried in turn, until an operation fits one page.
var sketchScales = []float64{1.5, 1.3, 1.15, 1, 0.85, 0.72, 0.62}

// A shopPage is the blocks of one A4 page.
type shopPage struct {
	name   string // of its worksheet
	blocks []document.Block
}

// shopPages returns a page for the blank and for each operation of each part. An operation that does not fit has several.
func (w *writer) shopPages() (pages []shopPage) {
	notices := map[string][]document.Block{}
	operations, steps := w.shopOperations(), []string(nil) // Those are the paths of the part's steps so far.
	for i, op := range operations {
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
		for _, step := range op.steps {
			steps = append(steps, step.paths...)
		}
		if i == len(operations)-1 || operations[i+1].part != op.part {
			drawings := w.drawingPages(op.part, steps)
			pages, steps = append(pages, drawings[:min(len(drawings), maxShopPages-len(pages))]...), nil
		}
	}
	return pages
}

// drawingPages returns a page for each drawing of a part, with the marks of some steps lit. The notes on them all follow the last.
func (w *writer) drawingPages(part string, steps []string) (pages []shopPage) {
	pictures, notes := w.drawingsOfPart(part, steps)
	if len(pictures) == 0 && len(notes) > 0 {
		pictures = append(pictures, picture.New(1, 1, ""))
	}
	title := w.text("shop.drawing", "Drawing")
	for i, drawing := range pictures {
		blocks := []document.Block{document.Heading{Text: title, Detail: w.partTitle(part)}, document.Figure{Picture: drawing}}
		if i == len(pictures)-1 {
			blocks = append(blocks, noticeBlocks(notices("", notes))...)
		}
		pages = append(pages, shopPage{firstUnits(part, roomForPart) + " " + title, blocks})
	}
	return pages
}

func (w *writer) worksheetName(op *shopOperation) string {
	part := firstUnits(op.part, roomForPart)
	if op.blank {
		return part + " " + w.text("report.blank", "blank")
	}
	return w.text("shop.worksheet", "%s op %d", part, op.number)
}

// fitsOnePage keeps some room to spare, as a browser that lacks the PDF's font needs more lines. A large sketch leaves more.
func fitsOnePage(blocks []document.Block, sketchScale float64) bool {
	spare := document.Figure{Picture: picture.New(1, 18, "")}
	if sketchScale >= 1 {
		spare.Height = 50
	}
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
	table, foot := w.stepTable(op, steps), []document.Block{w.shopSignatures()}
	if notes := w.pageNotes(op, steps); notes != "" {
		foot = slices.Insert(foot, 0, document.Block(document.Paragraph{Text: notes, Tone: document.Quiet}))
	}
	for _, scale := range sketchScales {
		table.RowHeight = leastRowHeight * max(scale, 1)
		blocks = slices.Concat(head, []document.Block{document.Figure{Picture: w.sketch(op, steps, scale)}, table}, foot)
		if fitsOnePage(blocks, scale) {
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
	subject := w.partTitle(op.part)
	if !strings.EqualFold(subject, w.Model.Name()) {
		subject = joined(" · ", subject, w.Model.Name())
	}
	title := w.titleBlock(w.text("shop.title", "Operation sheet"), subject, op.part)
	return []document.Block{heading, append(title, row)}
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
