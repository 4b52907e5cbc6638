package intake

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
)

// A Stackup is a sheet as it was read. It has a Model and a Patch only if there are no Errors.
type Stackup struct {
	Remarks
	Table
	Units       string          `json:"units"`                 // of the model, and so of the limits
	SheetUnits  string          `json:"sheet_units,omitempty"` // of the sheet's figures that name none
	Requirement string          `json:"requirement"`
	Limits      string          `json:"limits,omitempty"` // as they were given, or as a row gives them
	Patch       json.RawMessage `json:"patch,omitempty"`  // adds it to Into, or is a whole model file
	Model       *model.Model    `json:"-"`
}

var modelMark = regexp.MustCompile(`(?m)(^|[{,])\s*["']?(tolchain|dimensions|requirements)["']?\s*:`)

// IsSheet tells a sheet from a model file, by its content.
func IsSheet(data []byte) bool {
	text, _, err := model.DecodeText(data)
	return isWorkbook(data) || err == nil && !modelMark.Match(text)
}

var stackups = tableKind{
	section: entry.SheetLayouts, search: findByWords, roles: StackRoles, rowChoices: []Role{In, Out},
	rank: func(l *layout) int {
		_, rows := l.figures()
		switch {
		case rows == 0:
			return 0
		case l.remembered != nil:
			return 4
		case !slices.ContainsFunc(l.headings, func(h heading) bool { return h.hint.isOfSize() || h.role == either }):
			return 1
		}
		return 1 + min(rows, 2)
	},
}

// ReadStackup reads a workbook, a text with cells, or pasted cells.
func ReadStackup(data []byte, o Options) *Stackup {
	s := &Stackup{Remarks: newRemarks(), Table: newTable()}
	if o.Into != nil {
		s.Units = o.Into.Units()
	}
	l := stackups.open(data, o, &s.Remarks, &s.Table)
	if l == nil {
		return s
	}
	if len(l.body) > 10*maxLinks {
		l.fail(0, "sheet.too_many_links", "the stack-up is past the limit of %d links", maxLinks)
		return s
	}
	c := &chain{layout: l, result: s, given: o}
	c.settleColumns()
	l.noteOutside(c.isTitle)
	if len(l.Errors) > 0 || !l.givesSizes(c.twoSided) {
		for _, r := range l.body {
			l.list(Row{Row: r.line, Cells: c.asWritten(r).cells})
		}
		return s
	}
	if c.read(); len(c.terms) == 0 {
		l.noteIfMeasurements()
	}
	return s
}

// noteIfMeasurements tells where a sheet belongs that gave no link, if one of its columns is of a kind that only inspection files have.
func (l *layout) noteIfMeasurements() {
	column := slices.IndexFunc(l.headings, func(h heading) bool { return h.has("serial", "subgroup") })
	if column >= 0 {
		l.note(l.line, "sheet.looks_measured",
			"column %s suggests measured values, and not a stack-up; read those into a project under Import, Measurements, or with tolchain measure", l.title(column))
	}
}

// givesSizes reports whether the columns make up a size, and otherwise says what they lack.
func (l *layout) givesSizes(twoSided bool) bool {
	upper, lower := l.firstOf(Plus, Upper), l.firstOf(Minus, Lower)
	switch {
	case l.has(Increasing) || l.has(Decreasing) && !twoSided:
		l.fail(l.line, "sheet.sides_or_nominal", "the nominals are in one column, or in two: one increasing and one decreasing")
	case l.has(Middle) && (!l.has(Tolerance, Width) || upper >= 0):
		l.headings[l.column(Middle)].role = Unread
		return l.givesSizes(twoSided)
	case !l.has(Nominal) && !l.hasLimits():
		l.fail(l.line, "sheet.no_size_column", "no column is headed Nominal or Size, nor two Min and Max; head them so, or say what each column holds")
	case (upper < 0) != (lower < 0) && !l.has(Tolerance, Fit) && !l.hasLimits():
		l.fail(l.line, "sheet.one_side_only", "column %s gives one side of the tolerance, and no column gives the other", l.title(max(upper, lower)))
	case (upper < 0) != (lower < 0) && l.has(Tolerance):
		l.askOfLoneSide()
	case (upper < 0) != (lower < 0):
		l.headings[max(upper, lower)].role = Unread
	}
	if !l.hasLimits() {
		for _, role := range []Role{Min, Max, LMC, MMC} {
			l.drop(role)
		}
	}
	if len(l.Errors) == 0 {
		l.noteUnread()
	}
	return len(l.Errors) == 0
}

// hasLimits reports whether two columns give the limits.
func (l *layout) hasLimits() bool { return l.has(Min) && l.has(Max) || l.has(LMC) && l.has(MMC) }

var (
	namesInches      = regexp.MustCompile(`(?i)\binch(es)?\b|\bzoll\b|дюйм|英寸|units?\W+in\b\W*$|[(\[]in[)\]]`)
	namesMillimetres = regexp.MustCompile(`(?i)\bmm\b|millimet|(^|\PL)мм(\PL|$)|миллиметр|毫米`)
	afterFigure      = regexp.MustCompile(`(?i)\d[ -]?(inch|zoll|дюйм|mm|мм)`)
)

// sheetUnit returns the unit of the figures that name none: that which the user or the sheet gives, or else the project's.
func (l *layout) sheetUnit(project string) units.Unit {
	if chosen := l.options.Units; chosen != "" {
		if u := units.Named(chosen); u == units.Millimetre || u == units.Inch {
			return u
		}
		l.fail(0, "sheet.unknown_units", "the units are mm or in, not %.20q", chosen)
	}
	first := l.firstOf(Nominal, Min, LMC)
	named := []units.Unit{l.headings[first].unit}
	for _, r := range l.body[:min(len(l.body), 1)] {
		n, _ := l.number(r.cell(first))
		named = append(named, units.Named(r.cell(l.column(Unit))), n.unit)
	}
	for _, h := range l.headings {
		if h.role.isOfSize() && !h.unit.Fine() {
			named = append(named, h.unit)
		}
	}
	for _, u := range named {
		if u == units.Inch {
			return u
		} else if isLength(u) {
			return units.Millimetre
		}
	}
	if u := l.unitInNotes(); u.Name != "" {
		return u
	}
	u := cmp.Or(units.Named(l.rememberedUnits()), units.Named(project), units.Millimetre)
	if u != units.Inch {
		u = units.Millimetre
	}
	l.note(0, "sheet.no_unit", "the sheet names no unit, and is read in %s", unitText(u.Name))
	return u
}

func unitText(name string) message.Message {
	if name == units.In {
		return message.New("sheet.inches", "inches")
	}
	return message.New("sheet.millimetres", "mm")
}

// unitInNotes returns the unit that a note above the table or below it names. A unit after a figure, as in the title "2 inch
// valve", says nothing of the sheet.
func (l *layout) unitInNotes() units.Unit {
	for _, r := range l.rows {
		if r.line >= l.line && r.numbers > 0 || r.line > l.line && r.filled() > 2 {
			continue
		}
		text := afterFigure.ReplaceAllString(strings.Join(r.cells, " "), "")
		switch inches, millimetres := namesInches.MatchString(text), namesMillimetres.MatchString(text); {
		case inches && !millimetres:
			l.note(r.line, "sheet.read_in_inches", "this row names inches, so the sizes are read in inches")
			return units.Inch
		case millimetres && !inches:
			return units.Millimetre
		}
	}
	return units.Unit{}
}
