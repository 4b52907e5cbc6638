package intake

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
)

// Options correct how a file is read. The zero value leaves all to the file.
type Options struct {
	Sheet          string          // of a workbook
	Header         int             // the row of the headings, or -1 if there are none
	Columns        map[string]Role // by letter or heading
	Rows           map[string]Role // by number, or as "7-9": In, Out, or for an inspection file the limit that a row gives
	Units          string          // of the figures that name none
	ToleranceUnits string          // of the tolerances that name none, if those differ
	Into           *model.Model    // is the model that the file is for, if any

	Limits string // of a stack-up's requirement
	Name   string // of that requirement; "stack" by default

	Layout   string // says what a row of an inspection file is
	Accuracy string // the full width of the error of the gauge that measured its lengths, in the units of the model
}

// A user can take any row in or out.
const (
	In  Role = "in"
	Out Role = "out"
)

// A Table shows how the columns and the rows of a sheet were read.
type Table struct {
	Sheets     []string `json:"sheets"`
	Sheet      string   `json:"sheet"`
	Header     int      `json:"header"`
	Columns    []Column `json:"columns"`
	Rows       []Row    `json:"rows"`                 // at most 500
	Remembered string   `json:"remembered,omitempty"` // the id of the project's layout by which it was read
}

func newTable() Table { return Table{Sheets: []string{}, Columns: []Column{}, Rows: []Row{}} }

// A Column is one of a table as it was read.
type Column struct {
	Letter  string `json:"letter"`
	Heading string `json:"heading"`
	Role    Role   `json:"role"`
}

// A Row is one of a table as it was read. It has what it gives, an error, or the reason why it was left out.
type Row struct {
	Row     int      `json:"row"`
	Cells   []string `json:"cells"`
	ID      string   `json:"id,omitempty"` // of its link, or the name of its characteristic
	Size    string   `json:"size,omitempty"`
	Factor  float64  `json:"factor,omitempty"`
	Gives   Role     `json:"gives,omitempty"` // the limit that it holds for each column
	Skipped string   `json:"skipped,omitempty"`
	Error   string   `json:"error,omitempty"`

	SkippedCoded *message.Message `json:"skipped_coded,omitempty"`
	ErrorCoded   *message.Message `json:"error_coded,omitempty"`
}

// assignColumns gives the columns the roles that a user has chosen, such as {"D": "minus"}.
func (l *layout) assignColumns(allowed, repeatable []Role) {
	chosen := l.options.Columns
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		role, column := chosen[name], -1
		for i, h := range l.headings {
			if strings.EqualFold(name, columnName(i)) || column < 0 && strings.EqualFold(name, h.text) {
				column = i
			}
		}
		if column < 0 || !role.among(allowed...) {
			l.fail(0, "sheet.unknown_column_or_role", "%.40q cannot be read as %.40q; name a column by its letter, and one of %v", name, role, allowed)
			continue
		}
		l.choose(column, role, repeatable)
	}
}

// choose gives a column a role, and takes that from any other column unless several may have it.
func (l *layout) choose(column int, role Role, repeatable []Role) {
	for i := range l.headings {
		other := &l.headings[i]
		switch {
		case i == column || other.role != role || role == Unread || role.among(repeatable...):
		case other.chosen:
			l.fail(0, "sheet.role_twice", "two columns are set to %s", role)
		default:
			other.role, other.hint = Unread, Unread
		}
	}
	l.headings[column].role, l.headings[column].chosen = role, true
}

// assignRows notes what a user has chosen for each row, and moves rows into the table and out of it.
func (l *layout) assignRows(allowed []Role) {
	for _, name := range slices.Sorted(maps.Keys(l.options.Rows)) {
		from, to, isRange := strings.Cut(name, "-")
		if !isRange {
			to = from
		}
		first, _ := strconv.Atoi(from)
		last, _ := strconv.Atoi(to)
		role, found := l.options.Rows[name], false
		for _, r := range l.rows {
			if first > 0 && r.line >= first && r.line <= last {
				l.choices[r.line], found = role, true
			}
		}
		if !found || !role.among(allowed...) {
			l.fail(0, "sheet.unknown_row_or_choice", "%.40q cannot be set to %.40q; name a row that is not empty by its number, and one of %v", name, role, allowed)
		}
	}
	if len(l.choices) == 0 {
		return
	}
	takenIn := func(r row) bool { return l.choices[r.line] != "" }
	for _, r := range slices.Concat(l.before, l.after) {
		if takenIn(r) {
			l.body = append(slices.Clip(l.body), r)
		}
	}
	l.before, l.after = slices.DeleteFunc(slices.Clone(l.before), takenIn), slices.DeleteFunc(slices.Clone(l.after), takenIn)
	l.body = slices.DeleteFunc(slices.Clone(l.body), func(r row) bool {
		if l.choices[r.line] == Out {
			l.listSkipped(r, message.New("sheet.taken_out", "it is taken out"))
		}
		return l.choices[r.line] == Out
	})
	slices.SortStableFunc(l.body, func(a, b row) int { return a.line - b.line })
}
