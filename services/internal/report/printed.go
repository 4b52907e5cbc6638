package report

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// This file turns the tables and the parts of a report into the blocks of a document.

// maxRows is the most that a printed table has. The workbook has all.
const maxRows = 3000

// A part is one heading of the report, and what stands under it, in this order.
type part struct {
	Title, ID, Lead string
	Verdict         cell
	Notices         []cell
	Wide            []*picture.Picture
	Tables          []*table
	Pictures        []*picture.Picture // two beside each other
	Zones           []*picture.Picture // four beside each other
	Curves          []*picture.Picture // as wide as the page
	Texts           []string
	Shares          []*table
}

func (p part) section() document.Section {
	blocks := document.Section{document.Heading{Text: p.Title, Detail: p.ID, Aside: p.Verdict.printed()}}
	if p.Lead != "" {
		blocks = append(blocks, document.Paragraph{Text: p.Lead, Tone: document.Quiet})
	}
	blocks = slices.Concat(blocks, noticeBlocks(p.Notices), pictureRows(p.Wide, 1))
	for _, t := range p.Tables {
		blocks = append(blocks, t.printed())
	}
	blocks = slices.Concat(blocks, pictureRows(p.Pictures, 2), pictureRows(p.Zones, 4), pictureRows(p.Curves, 1))
	for _, text := range p.Texts {
		blocks = append(blocks, document.Paragraph{Text: text})
	}
	for _, t := range p.Shares {
		blocks = append(blocks, t.printed())
	}
	return blocks
}

// pictureRows sets pictures side by side, and leaves out those that are nil.
func pictureRows(pictures []*picture.Picture, columns int) (rows []document.Block) {
	drawn := slices.DeleteFunc(slices.Clone(pictures), func(p *picture.Picture) bool { return p == nil })
	for some := range slices.Chunk(drawn, columns) {
		row := make(document.Row, columns)
		for i := range row {
			row[i] = document.Figure{}
			if i < len(some) {
				row[i] = document.Figure{Picture: some[i]}
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func notices(fault string, warnings []string) (all []cell) {
	if fault != "" {
		all = append(all, cell{Text: fault, Class: solver.Fail})
	}
	for _, warning := range warnings {
		all = append(all, cell{Text: warning})
	}
	return all
}

// noticeBlocks makes a warning of each notice that has no class.
func noticeBlocks(notices []cell) (blocks []document.Block) {
	for _, n := range notices {
		tone := cmp.Or(n.printed().Tone, document.Warning)
		blocks = append(blocks, document.Notice{Text: n.Text, Tone: tone})
	}
	return blocks
}

func (c cell) printed() document.Cell {
	printed := document.Cell{Text: c.Text, Picture: c.Drawn}
	if c.name != "" && c.name != c.Text {
		printed.Text, printed.ID = c.name, c.Text
	}
	for class := range strings.FieldsSeq(c.Class) {
		switch class {
		case "id":
			printed.Bold = true
		case "whole":
			printed.Whole = true
		case "figure":
			printed.Whole, printed.Right = true, true
		case solver.Pass:
			printed.Tone, printed.Bold, printed.Whole = document.Pass, true, true
		case solver.Fail:
			printed.Tone, printed.Bold, printed.Whole = document.Fail, true, true
		case solver.Error:
			printed.Tone, printed.Bold, printed.Whole = document.Warning, true, true
		case solver.None:
			printed.Tone, printed.Whole = document.Quiet, true
		}
	}
	return printed
}

func (t *table) printed() document.Table {
	printed := document.Table{Title: t.Title}
	for _, head := range t.Heads() {
		printed.Heads = append(printed.Heads, document.Cell{Text: head.Text, Right: head.Class == "figure"})
	}
	for _, row := range t.Rows {
		cells := make([]document.Cell, len(row))
		for i, c := range row {
			cells[i] = c.printed()
		}
		printed.Rows = append(printed.Rows, cells)
	}
	return printed
}

// printed returns the tables that have rows, each without its empty columns.
func (w *writer) printed(tables ...*table) []*table {
	tables = slices.DeleteFunc(tables, func(t *table) bool { return len(t.Rows) == 0 })
	for _, t := range tables {
		if more := len(t.Rows) - maxRows; more > 0 {
			t.Rows = t.Rows[:maxRows]
			t.add(w.text("report.more_rows", "More rows are in the workbook: %d", more))
		}
		for i := len(t.Columns) - 1; i >= 0; i-- {
			if slices.ContainsFunc(t.Rows, func(row []cell) bool { return row[i].Text != "" }) {
				continue
			}
			t.Columns = slices.Delete(t.Columns, i, i+1)
			for k := range t.Rows {
				t.Rows[k] = slices.Delete(t.Rows[k], i, i+1)
			}
		}
	}
	return tables
}

// Heads returns the titles of the columns, each aligned as its cells are.
func (t *table) Heads() []cell {
	heads := make([]cell, len(t.Columns))
	for i, title := range t.Columns {
		heads[i].Text = title
		if slices.ContainsFunc(t.Rows, func(row []cell) bool { return row[i].Class == "figure" }) {
			heads[i].Class = "figure"
		}
	}
	return heads
}
