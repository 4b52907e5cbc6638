package intake

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// headingsOf returns the cells by which a layout is known.
func headingsOf(r row) []string {
	texts := make([]string, len(r.cells))
	for i, cell := range r.cells {
		texts[i] = message.Shorten(cell, 200)
	}
	return texts
}

// recall returns the project's layout that has the headings of one of a sheet's rows, and the line of that row. A header
// that the user has given is the only row that counts.
func (s *sheet) recall(o Options, section entry.Section) (*model.Layout, int) {
	if o.Into == nil {
		return nil, 0
	}
	layouts := o.Into.Layouts(string(section))
	for _, r := range s.rows[:min(len(s.rows), maxPreamble)] {
		headings := headingsOf(r)
		for _, known := range slices.Backward(layouts) {
			if (o.Header == 0 || o.Header == r.line) && slices.EqualFunc(known.Headings, headings, strings.EqualFold) {
				return &known, r.line
			}
		}
	}
	return nil, 0
}

// recalled fills in from a remembered layout whatever the user has not chosen now.
func (l *layout) recalled(known *model.Layout, repeatable []Role) {
	l.note(l.line, "sheet.remembered", "these headings were corrected before, so they are read as the layout %s says", known.ID)
	l.table.Remembered, l.remembered = known.ID, known
	l.options.ToleranceUnits = cmp.Or(l.options.ToleranceUnits, known.ToleranceUnits)
	if cmp.Or(l.options.Layout, known.Layout) != known.Layout && known.Layout != "" {
		return // Its columns are those of another layout.
	}
	l.options.Layout = cmp.Or(l.options.Layout, known.Layout)
	for _, pair := range known.Columns {
		letter, text, _ := strings.Cut(pair, "=")
		role := Role(text)
		isTaken := func(h heading) bool {
			return h.chosen && h.role == role && role != Unread && !role.among(repeatable...)
		}
		for i := range l.headings {
			if columnName(i) != letter || l.headings[i].chosen || !role.among(Roles...) || slices.ContainsFunc(l.headings, isTaken) {
				continue
			}
			l.choose(i, role, repeatable)
		}
	}
}

// memory returns the section of a patch that remembers the user's corrections, or nothing if there are none.
func (l *layout) memory(section entry.Section, given Options) object {
	at := slices.IndexFunc(l.rows, func(r row) bool { return r.line == l.line })
	if at < 0 || len(given.Columns) == 0 && given.Header == 0 && given.Units+given.ToleranceUnits+given.Layout == "" {
		return nil
	}
	columns := []string{}
	for i, c := range l.table.Columns {
		if l.headings[i].chosen {
			columns = append(columns, c.Letter+"="+string(c.Role))
		}
	}
	id, sheetUnits := newNamer(given.Into, section).free("layout", ""), given.Units
	if l.remembered != nil {
		id, sheetUnits = l.remembered.ID, cmp.Or(sheetUnits, l.remembered.Units)
	}
	fields := object{{"headings", headingsOf(l.rows[at])}, {"columns", columns}}
	for _, m := range (object{{"units", sheetUnits}, {"tolerance_units", l.options.ToleranceUnits}, {"layout", l.options.Layout}}) {
		if m.value != "" {
			fields = append(fields, m)
		}
	}
	return object{{string(section), object{{id, fields}}}}
}

// rememberedUnits returns the name of the unit that the user chose for the last table with these headings, or "".
func (l *layout) rememberedUnits() string {
	if l.remembered == nil {
		return ""
	}
	return l.remembered.Units
}
