package formulas

import (
	"math"
	"strconv"
	"strings"
)

// A Role says what a cell is to a reader, and so how it looks.
type Role uint8

// The roles.
const (
	Empty   Role = iota
	Label        // a text in a table
	Input        // a number that formulas read
	Live         // a formula
	Fixed        // a value that follows no edit
	Title        // of a sheet
	Heading      // of a chain
	Column       // the heading of a column of texts
	Figures      // the heading of a column of figures
	Remark       // a line of text outside the tables
)

// A Format is a number format of a spreadsheet.
type Format string

// The formats.
const (
	General Format = "General"
	length  Format = "0.00000"
	spread  Format = "0.000000"
	squares Format = "0.000E+00"
	index   Format = "0.000"
	percent Format = "0.0%"
	rate    Format = "[=0]0;[<0.01]0.0E+00;0.00"
)

// A Cell holds a number or a text. With a formula, that is what the formula gives.
type Cell struct {
	Value   any // a float64 or a string
	Formula string
	Format  Format // empty for a text that is no figure
	Role    Role
}

// A Sheet is a grid of cells.
type Sheet struct {
	Name     string
	Rows     [][]Cell
	Widths   []float64 // of the columns, in characters
	Frozen   int       // the rows that stay in sight
	Verdicts string    // the column that holds verdicts, if there is one
}

// maxFormula is a little below the 8,192 characters that Excel allows.
const maxFormula = 8000

func label(text string) Cell { return Cell{Value: text, Role: Label} }

func remark(text string) Cell { return Cell{Value: text, Role: Remark} }

func input(value float64) Cell { return Cell{Value: value, Format: General, Role: Input} }

func fixed(value float64, format Format) Cell { return Cell{Value: value, Format: format, Role: Fixed} }

func live(t term, format Format) Cell {
	if t.isWord {
		return Cell{Value: t.word, Formula: t.text, Format: format, Role: Live}
	}
	return Cell{Value: t.value, Formula: t.text, Format: format, Role: Live}
}

// writable reports whether a term can be the formula of a cell.
func (t term) writable() bool {
	return t.exists() && len(t.text) <= maxFormula && !math.IsNaN(t.value) && !math.IsInf(t.value, 0)
}

func headings(role Role, texts ...string) (cells []Cell) {
	for _, text := range texts {
		cells = append(cells, Cell{Value: text, Role: role})
	}
	return cells
}

// add appends a row, and returns its index.
func (s *Sheet) add(cells ...Cell) int {
	s.Rows = append(s.Rows, cells)
	return len(s.Rows) - 1
}

// set fills a cell, and returns a reference to it.
func (s *Sheet) set(row, column int, c Cell) term {
	for len(s.Rows[row]) <= column {
		s.Rows[row] = append(s.Rows[row], Cell{})
	}
	c.Formula = strings.ReplaceAll(c.Formula, s.prefix(), "")
	s.Rows[row][column] = c
	return s.reference(row, column)
}

// put gives a cell a formula, and returns a reference to it. It leaves the cell empty, and returns a term that does not
// exist, if the formula cannot be written.
func (s *Sheet) put(row, column int, t term, format Format) term {
	if t.text = strings.ReplaceAll(t.text, s.prefix(), ""); !t.writable() {
		return term{}
	}
	return s.set(row, column, live(t, format))
}

// prefix is what a reference starts with. Every term has it, and a cell drops that of its own sheet.
func (s *Sheet) prefix() string { return "'" + s.Name + "'!" }

// letter names a column. No sheet has more than 26.
func letter(column int) string { return string(rune('A' + column)) }

func address(row, column int) string { return letter(column) + strconv.Itoa(row+1) }

func (s *Sheet) reference(row, column int) term {
	t := term{text: s.prefix() + address(row, column)}
	switch value := s.Rows[row][column].Value.(type) {
	case float64:
		t.value = value
	case string:
		t.word, t.isWord = value, true
	}
	return t
}

// A span is some rows of a sheet, from the first to the last.
type span struct{ first, last int }

// cells returns a reference to one column of a span, and the numbers there.
func (s *Sheet) cells(rows span, column int) (reference term, values []float64) {
	for _, row := range s.Rows[rows.first : rows.last+1] {
		if column < len(row) {
			if value, ok := row[column].Value.(float64); ok {
				values = append(values, value)
			}
		}
	}
	return term{text: s.prefix() + address(rows.first, column) + ":" + address(rows.last, column)}, values
}

func (s *Sheet) sum(rows span, column int) term {
	reference, values := s.cells(rows, column)
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return call("SUM", sum, reference)
}
