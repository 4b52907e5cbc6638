package formulas

import (
	"strings"
	"unicode/utf8"
)

// The heights of things, in points.
const (
	lineHeight    = 15.0
	headingHeight = 20.0
	maxRowHeight  = 400.0
	pageHeight    = 780.0 // of the sheet of chains, as it is scaled to the width of a page
)

// maxPageBreaks is a little below the 1,026 that Excel allows.
const maxPageBreaks = 1000

// Height returns the height of a row, in points. A spreadsheet cannot be relied on to fit a row to its wrapped texts.
func (s *Sheet) Height(row int) float64 {
	height := lineHeight
	for column, c := range s.Rows[row] {
		text, _ := c.Value.(string)
		switch c.Role {
		case Title, Heading:
			height = max(height, headingHeight)
		case Label, Column, Figures:
			height = max(height, lineHeight*float64(linesOf(text, int(0.92*s.Widths[column])-1)))
		default:
		}
	}
	return min(height, maxRowHeight)
}

// linesOf returns how many lines a text takes if each holds some characters.
func linesOf(text string, room int) int {
	lines, used := 1, 0
	for word := range strings.FieldsSeq(text) {
		letters := utf8.RuneCountInString(word)
		if used > 0 && used+letters > room {
			lines, used = lines+1, 0
		}
		lines, used = lines+(letters-1)/room, used+(letters-1)%room+2
	}
	return lines
}

// PageBreaks returns the rows that start a page, so that no chain that fits on one is parted.
func (s *Sheet) PageBreaks() (rows []int) {
	page, block, heading := 0.0, 0.0, 0
	for at, row := range s.Rows {
		if len(row) > 0 && row[0].Role == Heading {
			block, heading = 0, at
		}
		height := s.Height(at)
		page, block = page+height, block+height
		if page > pageHeight && block < page && len(row) > 0 && len(rows) < maxPageBreaks {
			rows, page = append(rows, heading), block
		}
	}
	return rows
}
