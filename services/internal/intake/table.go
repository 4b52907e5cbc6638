// Package intake reads the files that users already have: stack-up sheets, and the results of inspections.
//
// Where the wrong reading of a file is as likely as the right one, the user is asked. Whatever else it leaves open is read in
// the usual way and noted. Nothing unreadable is ever taken as zero.
package intake

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"tolchain/internal/message"
	"tolchain/model"
)

// The limits on a file, besides model.MaxBytes.
const (
	maxCells    = 2_000_000 // in all sheets, with the blank ones between
	maxColumns  = 2000
	maxProblems = 100
)

var errTooManyCells = message.Errorf("sheet.too_many_cells", "the file is past the limit of %d cells or %d columns", maxCells, maxColumns)

// A sheet is the rows of one table that are not blank.
type sheet struct {
	name      string
	rows      []row
	delimiter rune // of a text
	typed     bool // its numbers were stored as such, so a point is a decimal mark
	// The decimal marks that it plainly uses.
	comma, point bool
	starts       []int // the indexes of the rows that start a table, once they are known
}

type row struct {
	line    int
	cells   []string
	hidden  bool
	numbers int // counts its cells that are plain numbers
	width   int // counts its cells as they were written, with the empty ones at its end
}

func (r row) filled() (count int) {
	for _, cell := range r.cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// text returns a file as UTF-8 with plain line ends.
func (r *Remarks) text(data []byte) ([]byte, error) {
	text, guess, err := model.DecodeText(data)
	if guess != "" {
		r.note(0, "sheet.guessed_encoding", "the file is not UTF-8, and was read as %s", guess)
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\r\n"), []byte("\n")), []byte("\r\n"), []byte("\n"))
	return bytes.TrimRight(bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), "\x1a"), err
}

func isWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte{0xD0, 0xCF, 0x11, 0xE0})
}

var markup = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table|meta)`)

// sheets reads a workbook, or a text with any usual delimiter.
func (r *Remarks) sheets(data []byte) (sheets []*sheet, err error) {
	if len(data) > model.MaxBytes {
		return nil, message.Errorf("sheet.file_too_large", "the file is past the limit of %d MiB", model.MaxBytes>>20)
	}
	if isWorkbook(data) {
		sheets, err = readWorkbook(data)
	} else if data, err = r.text(data); err == nil && markup.Match(data) {
		err = message.Errorf("sheet.markup", "this is a web page or an XML file, whatever its name says; open it in a spreadsheet, and save it as XLSX or CSV")
	} else if err == nil && bytes.HasPrefix(bytes.TrimSpace(data), []byte("ISO-10303-21;")) {
		err = message.Errorf("sheet.step_file", "this is a STEP file, not a sheet; make a model of it under CAD, or with tolchain import FILE --from FACE --to FACE")
	} else if err == nil {
		var only *sheet
		only, err = readDelimited(data)
		sheets = []*sheet{only}
	}
	if err != nil {
		return nil, err
	}
	if sheets = slices.DeleteFunc(sheets, func(s *sheet) bool { return len(s.rows) == 0 }); len(sheets) == 0 {
		return nil, message.Errorf("sheet.empty_file", "the file is empty")
	}
	for _, s := range sheets {
		widest := slices.MaxFunc(s.rows, func(a, b row) int { return len(a.cells) - len(b.cells) })
		if len(widest.cells)*len(s.rows) > 5*maxCells { // A column is judged by going down it, also where it is empty.
			return nil, errTooManyCells
		}
		s.findDecimalMark()
		for i, each := range s.rows {
			s.rows[i] = s.counted(each)
		}
	}
	return sheets, nil
}

// tidy gives a cell plain spaces and dashes, and takes off what a spreadsheet adds to keep it as text.
func tidy(cell string) string {
	if strings.Trim(cell, "0123456789.,") == "" {
		return cell
	}
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		cell = strings.TrimSuffix(inner, `"`)
	}
	cell = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Pd, r) || r == '−':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r) || unicode.IsControl(r):
			return -1
		case r >= '！' && r <= '～': // full width
			return r - '！' + '!'
		}
		return r
	}, cell)
	if len(cell) > 1 && cell[0] == '\'' && strings.ContainsRune("+-=@0123456789", rune(cell[1])) {
		cell = cell[1:]
	}
	return strings.TrimSpace(cell)
}

// add takes a row, unless it is blank, or a rule of dashes.
func (s *sheet) add(r row) {
	for i, cell := range r.cells {
		r.cells[i] = tidy(cell)
	}
	r.width, r.cells = len(r.cells), trimmed(r.cells)
	if slices.ContainsFunc(r.cells, func(cell string) bool { return !isRule(cell) }) {
		s.rows = append(s.rows, r)
	}
}

func isRule(cell string) bool {
	return strings.Trim(cell, "-=_: ") == "" || len(cell) > 5 && strings.Trim(cell, "-=+*") == ""
}

// trimmed returns cells without the empty ones at their end.
func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// counted returns a row with its numbers counted.
func (s *sheet) counted(r row) row {
	r.numbers = 0
	for _, cell := range r.cells {
		if s.isNumber(cell) {
			r.numbers++
		}
	}
	return r
}

func readDelimited(text []byte) (*sheet, error) {
	delimiter := delimiterOf(sampleOf(text))
	if len(text) > 5 && bytes.EqualFold(text[:4], []byte("sep=")) && text[5] == '\n' && strings.IndexByte(delimiters, text[4]) >= 0 {
		delimiter, text = rune(text[4]), text[5:]
	}
	if bytes.Count(text, []byte{byte(delimiter)})+bytes.Count(text, []byte("\n")) > maxCells {
		return nil, errTooManyCells
	}
	if (delimiter == ',' || !bytes.ContainsRune(text, delimiter)) && bytes.Count(text, []byte(" ")) < 5*maxCells && readAligned(string(sampleOf(text))) != nil {
		if s := readAligned(string(text)); s != nil {
			return s, nil
		}
	}
	return split(text, delimiter)
}

// sampleOf returns the first whole lines of a text, which are enough to tell how its cells are parted.
func sampleOf(text []byte) []byte {
	const most = 64 << 10
	if len(text) <= most {
		return text
	}
	return text[:max(bytes.LastIndexByte(text[:most], '\n'), most/2)]
}

func split(text []byte, delimiter rune) (*sheet, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	for s := (&sheet{delimiter: delimiter}); ; {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return s, err
		}
		line, _ := reader.FieldPos(0)
		for _, cell := range cells { // a quote that is never closed takes in the rows below it
			if _, rest, broken := strings.Cut(cell, "\n"); broken && strings.Count(rest, string(delimiter)) >= 2 && strings.ContainsAny(rest, "0123456789") {
				return s, model.Problems{problem(line, message.New("sheet.open_quote", "a cell holds what looks like the next rows; close its quote, or take out the line break"))}
			}
		}
		if s.add(row{line: line, cells: cells}); len(cells) > maxColumns {
			return s, errTooManyCells
		}
	}
}

const delimiters = "\t;|,"

// delimiterOf chooses the delimiter that cuts most rows into several cells. A comma comes last, as it is also a decimal mark.
func delimiterOf(sample []byte) rune {
	best, most := ',', 0
	for _, delimiter := range delimiters {
		s, _ := split(sample, delimiter)
		cut, even := 0, true
		for _, r := range s.rows {
			if len(r.cells) > 1 {
				cut++
			}
			even = even && r.width == s.rows[0].width
		}
		if cut > most && (delimiter != ',' || cut > 2*most || even) {
			best, most = delimiter, cut
		}
	}
	if best == ',' && oneColumn.Match(sample) {
		return ';'
	}
	return best
}

// oneColumn matches numbers with a decimal comma, under no heading or under one that a comma parts only from its unit.
var oneColumn = regexp.MustCompile(`^(?:[^\n,]*(?:, ?(?:mm|мм|in|µm|мкм))?\n)*(?:\s*-?\d+(?:,\d*)?(?:\n|$))+\s*$`)

// columnName returns a column's letters.
func columnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnName(column/26-1) + columnName(column%26)
}
