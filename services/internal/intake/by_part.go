package intake

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"tolchain/internal/message"
	"tolchain/internal/notation"
)

// readByPart reads a table whose rows are parts or subgroups, with perhaps some rows of limits and of statistics among them.
func (t *readings) readByPart(format string) error {
	limitRows := t.sortRows(t.figureColumns())
	values := t.settlePartColumns(format)
	t.limitColumns = map[int]heading{}
	for i, h := range t.headings {
		if h.role.isOfSize() {
			t.limitColumns[i] = h
		}
	}
	t.askOfOddRows(values)
	t.start()
	t.noteOutside(func(r row) bool {
		return slices.ContainsFunc(limitRows, func(k limitRow) bool { return k.line == r.line })
	})
	for i, h := range t.limitColumns { // Their cells settle them later, for each characteristic.
		t.headings[i].role = h.role
	}
	t.noteUnread()
	if len(values) == 0 {
		return nil
	}
	if format != ByPart {
		return t.readSubgroups(format, values, limitRows)
	}
	of := make([]labels, len(t.body))
	for i, r := range t.body {
		of[i] = t.labelsOf(r)
	}
	across := t.acrossRows(limitRows, values)
	for k, column := range values {
		c := t.characteristicOf(column, across, k)
		offset := t.offsetOf(c, column, across, k)
		for i, r := range t.body {
			t.take(c, r, column, offset, of[i])
		}
		t.limitColumn(c, column, across, k, values)
		if err := t.in.add(c); err != nil {
			return err
		}
	}
	return nil
}

// rowLabel returns the first text of a row that stands outside the columns of values and says what the row is. A text with
// several digits is a serial or a time.
func (t *readings) rowLabel(r row, values []int) heading {
	for i, cell := range r.cells {
		digits := 0
		for _, letter := range cell {
			if letter >= '0' && letter <= '9' {
				digits++
			}
		}
		if cell == "" || digits > 1 || digits == len(cell) {
			continue
		} else if _, isValue := slices.BinarySearch(values, i); isValue && (startsAsSize(cell) || isMissing(cell)) {
			continue
		}
		h, known := t.labels[cell]
		if !known {
			h = readHeading(cell)
			t.labels[cell] = h
		}
		if h.hint.isOfSize() && (h.unknown <= 1 && h.has("tol", "limit", "nominal", "dev") || h.role != Unread) && !h.hint.among(Increasing, Decreasing) &&
			!h.isStatistic() && (len(cell) > 2 || i == 0 || t.headings[i].role == Serial) {
			h.role = h.hint
			return h
		} else if h.isStatistic() || h.role.among(Unit, either) || shortStatistic.MatchString(cell) && t.headings[i].role.among(Serial, Subgroup) {
			return h
		}
	}
	return heading{role: Unread}
}

// A limitRow gives a nominal, a tolerance, a limit or a unit for each column.
type limitRow struct {
	row
	label heading
}

// sortRows leaves only the parts in the body, and returns the rows that give limits. Those may also stand above the headings.
func (t *readings) sortRows(values []int) (limitRows []limitRow) {
	for _, r := range t.before {
		if label := t.rowLabel(r, values); label.role.isOfSize() && len(values) > 1 && r.numbers > 1 && r.numbers == r.filled()-1 {
			limitRows = append(limitRows, limitRow{r, label})
		}
	}
	var parts []row
	for _, r := range t.body {
		label, choice := t.rowLabel(r, values), t.choices[r.line]
		isExtreme := label.role.among(Min, Max) && !label.has("limit") && t.isExtreme(r, parts, values, label.role)
		switch {
		case choice == In:
			parts = append(parts, r)
		case choice != "":
			limitRows = append(limitRows, limitRow{r, heading{text: cmp.Or(label.text, cmp.Or(r.cells...)), role: choice, chosen: true}})
		case r.numbers == 0 && t.repeatsHeadings(r):
			t.leaveOut(r, message.New("sheet.repeated_headings", "it repeats the headings"))
		case isExtreme, label.isStatistic(), shortStatistic.MatchString(label.text):
			t.leaveOut(r, message.New("inspection.is_statistic", "it is worked out from the values"))
		case label.role == either:
			label.role = Nominal
			limitRows = append(limitRows, limitRow{r, label})
		case label.role != Unread:
			limitRows = append(limitRows, limitRow{r, label})
		case t.isRemark(r, values, len(parts) == 0):
			t.leaveOut(r, message.New("inspection.is_no_part", "it is no part"))
		default:
			parts = append(parts, r)
		}
	}
	t.body = parts
	return limitRows
}

// isRemark reports whether a row has no figure, and stands where a remark does: alone, or before the first part.
func (t *readings) isRemark(r row, values []int, first bool) bool {
	if r.numbers > 0 || slices.ContainsFunc(values, func(i int) bool { return startsAsSize(r.cell(i)) || isMissingMark(r.cell(i)) }) {
		return false
	}
	return first || r.filled() == 1 && (len(t.headings) > 1 || strings.Contains(cmp.Or(r.cells...), " ")) || readPhrase(cmp.Or(r.cells...)).is("about", "time", "note")
}

// isExtreme reports whether a row such as "Max" holds the extremes of the parts above it, and so no limits.
func (t *readings) isExtreme(r row, parts []row, values []int, role Role) bool {
	for _, column := range values {
		given, err := t.number(r.cell(column))
		own := t.valuesIn(parts, column)
		if err != nil || len(own) == 0 {
			continue
		}
		extreme := slices.Min(own)
		if role == Max {
			extreme = slices.Max(own)
		}
		if math.Abs(given.value-extreme) <= halfLastDigit(given.value) && math.Abs(given.value-extreme) <= (slices.Max(own)-slices.Min(own))/10 {
			return true
		}
	}
	return false
}

func halfLastDigit(value float64) float64 {
	_, decimals, _ := strings.Cut(notation.Figure(value), ".")
	return 0.5*math.Pow10(-len(decimals)) + 1e-9
}

func (t *readings) valuesIn(rows []row, column int) (values []float64) {
	for _, r := range rows {
		if n, err := t.number(r.cell(column)); err == nil {
			values = append(values, n.value)
		}
	}
	return values
}

// settlePartColumns gives each column its role, and returns those of values. A column with a limit's heading and one figure
// all the way down is a limit.
func (t *readings) settlePartColumns(format string) (values []int) {
	figures := t.figureColumns()
	plain := slices.DeleteFunc(slices.Clone(figures), func(i int) bool { return t.headings[i].isStatistic() || t.headings[i].hint.isOfSize() })
	for i := range t.headings {
		h := &t.headings[i]
		isLimit := h.hint.isOfSize() && len(plain) > 0 && len(t.distinct(i)) == 1 && t.mostly(i, startsAsSize) && (len(t.body) > 1 || h.role != Unread)
		switch {
		case h.chosen || h.role.among(Serial, Time, Subgroup, Unit):
		case isLimit:
			h.role = h.hint
		case !slices.Contains(figures, i), len(plain) > 0 && (h.isStatistic() || t.isOfRow(i, plain)), format != ByPart && shortStatistic.MatchString(h.text):
			h.role = Unread
		case len(figures) > 1 && t.countsUp(i) && (i == 0 || len(t.body) > 2):
			if h.role = Unread; !t.has(Serial) {
				t.guess(i, Serial)
			}
		case len(figures) > 1 && t.numbersRuns(i) && !t.has(Subgroup):
			t.guess(i, Subgroup)
		case t.isIndex(i) && slices.ContainsFunc(plain, func(other int) bool { return !t.isWhole(other) }), len(plain) > 1 && h.role == Deviation && h.unknown == 0:
			h.role = Unread
		default:
			h.role = Value
		}
	}
	for i, h := range t.headings {
		if h.role == Unread && !h.chosen && !t.has(Serial) && !h.has("about", "note", "derived") && t.namesParts(i) {
			t.headings[i].role = Serial
		}
	}
	return slices.Sorted(slices.Values(slices.Concat(t.columns(Value), t.columns(Deviation))))
}

// namesParts reports whether a column has a text of its own for each row.
func (t *readings) namesParts(column int) bool {
	cells := t.sample(column)
	return len(cells) > 1 && len(cells) >= min(len(t.body), sampleRows)-3 && len(t.distinct(column)) == len(cells) && (!t.isNumeric(column) || t.countsUp(column))
}

// askOfOddRows asks about the rows at either end that have no number where all the others have one, as they may hold limits or
// statistics under a name that is not known. With no column of numbers, it asks about a last row that holds the means.
func (t *readings) askOfOddRows(values []int) {
	column := t.column(Serial)
	numeric := t.isNumeric(column)
	isNumbered := func(r row) bool {
		cell := r.cell(column)
		return strings.ContainsAny(cell, "0123456789") && (!numeric || !strings.Contains(cell, " "))
	}
	odd := slices.DeleteFunc(slices.Clone(t.body), isNumbered)
	if column < 0 || len(odd) > 6 || len(t.body)-len(odd) < max(len(odd), 2) {
		odd = nil
		if last := len(t.body) - 1; last >= 3 && t.body[last].line > t.body[last-1].line+1 && t.holdsMeans(t.body[last], t.body[:last], values) {
			odd = t.body[last:]
		}
	}
	for _, r := range odd {
		inMiddle := r.line > t.body[0].line+len(odd) && r.line < t.body[len(t.body)-1].line-len(odd)
		if t.choices[r.line] == "" && (!inMiddle || r.cell(column) != "") && slices.ContainsFunc(values, func(i int) bool { return t.isNumber(r.cell(i)) }) {
			t.askOfRow(r, message.New("inspection.may_be_no_part", "%.60q is not labelled as the parts are, so it could be a limit or a statistic", cmp.Or(r.cell(column), cmp.Or(r.cells...))),
				message.New("inspection.it_is_a_part", "It is a part"), message.New("sheet.leave_it_out", "Leave it out"))
		}
	}
}

func (t *readings) holdsMeans(r row, parts []row, values []int) bool {
	return len(values) > 0 && !slices.ContainsFunc(values, func(i int) bool {
		n, err := t.number(r.cell(i))
		return err != nil || !(math.Abs(n.value-stat.Mean(t.valuesIn(parts, i), nil)) <= min(halfLastDigit(n.value), 0.0006))
	})
}

// readSubgroups reads all the values as those of one characteristic, with a subgroup in each row or in each column.
func (t *readings) readSubgroups(format string, values []int, limitRows []limitRow) error {
	for i, k := range limitRows { // A limit may stand in any one of the columns.
		cells := slices.Clone(k.cells)
		for _, column := range values {
			if len(cells) > values[0] && cells[values[0]] == "" {
				cells[values[0]] = k.cell(column)
			}
		}
		limitRows[i].cells = cells
	}
	across := t.acrossRows(limitRows, values[:1])
	c := t.characteristicOf(values[0], across, 0)
	offset := t.offsetOf(c, values[0], across, 0)
	if c.Name = cmp.Or(t.name, "x"); len(t.before) > 0 && t.before[0].filled() == 1 {
		c.Name = message.Shorten(cmp.Or(t.before[0].cells...), 100)
	}
	if format == BySubgroup {
		t.note(t.line, "inspection.read_by_subgroup", "each row is read as a subgroup of one characteristic; if that is wrong, give the layout")
		for _, r := range t.body {
			of := labels{time: t.labelsOf(r).time, subgroup: cmp.Or(r.cell(t.firstOf(Subgroup, Serial)), lineName(r))}
			for _, column := range values {
				t.take(c, r, column, offset, of)
			}
		}
	} else {
		for _, column := range values {
			of := labels{subgroup: cmp.Or(t.headings[column].text, columnName(column))}
			if len(t.body) == 1 {
				of.subgroup = ""
			}
			for _, r := range t.body {
				t.take(c, r, column, offset, of)
			}
		}
	}
	t.limitColumn(c, values[0], across, 0, values[:1])
	return t.in.add(c)
}
