package pieces

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"tolchain/internal/message"
	"tolchain/services/internal/language"
)

// MediaTypes holds the media type of each format in which a trace can be written.
var MediaTypes = map[string]string{"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}

var terms = map[string]message.Message{
	Free:       message.New("pieces.free", "free"),
	Built:      message.New("pieces.built", "built"),
	Scrapped:   message.New("pieces.scrapped", "scrapped"),
	Before:     message.New("pieces.before", "before"),
	Between:    message.New("pieces.between", "between"),
	After:      message.New("pieces.after", "after"),
	Both:       message.New("pieces.both", "both"),
	Old:        message.New("pieces.old", "old only"),
	New:        message.New("pieces.new", "new only"),
	Neither:    message.New("pieces.neither", "neither"),
	Unmeasured: message.New("pieces.unmeasured", "not measured"),
}

// Table returns the headings and then the rows. A cell is a text or a float64.
func (t *Trace) Table(l language.Language) [][]any {
	headings := []message.Message{
		message.New("pieces.unit_heading", "Unit"), message.New("pieces.date_heading", "Date"), message.New("pieces.baseline_heading", "Baseline"),
		message.New("pieces.part_heading", "Part"), message.New("pieces.serial_heading", "Serial"), message.New("pieces.size_heading", "Size"),
		message.New("pieces.value_heading", "Value"), message.New("pieces.batch_heading", "Batch"), message.New("pieces.state_heading", "State"),
		message.New("pieces.concession_heading", "Concession"),
	}
	if t.Changes == nil {
		headings = append(headings, message.New("pieces.note_heading", "Note"))
	} else {
		headings = append(headings, message.New("pieces.when_heading", "Built"), message.New("pieces.within_heading", "Within limits"),
			message.New("pieces.old_heading", "Old size"), message.New("pieces.new_heading", "New size"))
	}
	table := [][]any{nil}
	for _, heading := range headings {
		table[0] = append(table[0], l.Say(heading))
	}
	said, limits := map[string]string{}, map[string]Limits{}
	for key, term := range terms {
		said[key] = l.Say(term)
	}
	for _, changed := range t.Changes {
		limits[changed.Dimension] = changed
	}
	for _, r := range t.Rows {
		var baseline, value, decided any = "", "", ""
		if r.Baseline != 0 {
			baseline = float64(r.Baseline)
		}
		if r.Value != nil {
			value = *r.Value
		}
		if r.Concession != "" {
			decided = r.Concession + ": " + l.Say(Decision(r.Decision))
		}
		cells := []any{cmp.Or(r.BuildName, r.Build), r.Date, baseline, r.Part, r.Serial, r.Of, value, r.Batch, said[r.State], decided}
		switch {
		case t.Changes != nil:
			cells = append(cells, said[r.When], said[r.Within], limits[r.Of].Old, limits[r.Of].New)
		case r.Superseded:
			cells = append(cells, l.Say(message.New("pieces.superseded", "this value does not count")))
		default:
			cells = append(cells, "")
		}
		table = append(table, cells)
	}
	return table
}

// Write returns the rows as a file, in the format csv or xlsx.
func (t *Trace) Write(format string, l language.Language) ([]byte, error) {
	switch format {
	case "csv":
		return writeCSV(t.Table(l))
	case "xlsx":
		return writeXLSX(t.Table(l))
	}
	return nil, message.Errorf("pieces.bad_format", "the format is %.40q, and must be csv or xlsx", format)
}

func writeCSV(table [][]any) ([]byte, error) {
	out := bytes.NewBufferString("\uFEFF") // Excel reads UTF-8 only after this mark.
	records := make([][]string, len(table))
	for i, row := range table {
		for _, cell := range row {
			text, _ := cell.(string)
			if number, isNumber := cell.(float64); isNumber {
				text = strconv.FormatFloat(number, 'f', -1, 64)
			} else if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 { // A spreadsheet would take it for a formula.
				text = "'" + text
			}
			records[i] = append(records[i], text)
		}
	}
	err := csv.NewWriter(out).WriteAll(records)
	return out.Bytes(), err
}

func writeXLSX(table [][]any) ([]byte, error) {
	const width = 16
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	sheet, err := file.NewStreamWriter(file.GetSheetName(0))
	if err != nil {
		return nil, err
	}
	if err := sheet.SetColWidth(1, len(table[0]), width); err != nil {
		return nil, err
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, err
	}
	for i, row := range table {
		if err := sheet.SetRow("A"+strconv.Itoa(i+1), row); err != nil {
			return nil, err
		}
	}
	if err := sheet.Flush(); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = file.Write(&out)
	return out.Bytes(), err
}
