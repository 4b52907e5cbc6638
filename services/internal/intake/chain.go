package intake

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/units"
	"tolchain/model"
)

const maxLinks = 5000

// A span is what some links add up to.
type span struct{ Nominal, Min, Max float64 }

func (s span) plus(other span) span {
	return span{s.Nominal + other.Nominal, s.Min + other.Min, s.Max + other.Max}
}

func (s span) half() float64 { return (s.Max - s.Min) / 2 }

// A link is a row that has been read, with its part of the sum.
type link struct {
	row row
	sum span
}

func (k link) decreases() bool { return k.sum.Max < 0 }

// A chain turns the rows of a table into a model.
type chain struct {
	*layout
	result *Stackup
	given  Options // are the user's, without any that are remembered
	unit   units.Unit
	ids    *namer

	initials       map[string]float64 // are the directions, where the sheet gives them as letters
	titleDirection float64            // is that which the last title gives the rows below it
	twoSided       bool               // the nominals stood in two columns, and have been folded into one
	written        map[int][]string   // holds the cells of each row that has been rewritten
	onBothSides    []int              // are the lines that had a figure in both

	links      []link
	sum        span
	dimensions object
	terms      []string
	lines      map[entry.Path]int // of each dimension

	ended                  int // is the line from which rows sum up
	total                  *row
	linksAtTotal           int
	lowerLimit, upperLimit string
}

func (c *chain) asWritten(r row) row {
	if cells := c.written[r.line]; cells != nil {
		r.cells = cells
	}
	return r
}

// isTitle reports whether a row names the model that the sheet becomes.
func (c *chain) isTitle(r row) bool {
	return c.given.Into == nil && r.line == c.rows[0].line && len(r.cells) == 1
}

func (c *chain) read() {
	c.unit, c.lines = c.sheetUnit(c.result.Units), map[entry.Path]int{}
	c.ids = newNamer(c.given.Into, entry.Dimensions, entry.Joints, entry.Frames, entry.Requirements)
	c.result.SheetUnits, c.result.Units, c.result.Limits = c.unit.Name, cmp.Or(c.result.Units, c.unit.Name), c.given.Limits
	c.result.Requirement = c.ids.free(cmp.Or(c.given.Name, "stack"), "stack")
	if limits, err := notation.Parse(c.given.Limits, notation.Context{Units: c.result.Units, OneSided: true}); err == nil && limits.Unitless && c.unit.Name != c.result.Units {
		c.note(0, "sheet.limits_in_project_units", "the sheet is in %s, and the limits %s are read in %s, as the project is", unitText(c.unit.Name), c.given.Limits, unitText(c.result.Units))
	}
	for i, r := range c.body {
		if !c.readRow(i, r) {
			break
		}
		if len(c.terms) > maxLinks {
			c.fail(r.line, "sheet.too_many_links", "the stack-up is past the limit of %d links", maxLinks)
			return
		}
	}
	if !slices.ContainsFunc(c.links, link.decreases) && !c.has(Direction, Sensitivity) && !c.twoSided && len(c.terms) > 1 {
		c.note(c.line, "sheet.no_direction_column", "no column gives a direction, so every size is added")
	}
	if len(c.terms) == 0 && len(c.Errors) == 0 {
		c.fail(c.line, "sheet.no_sizes", "there is no row with a size")
	}
	if len(c.Errors) == 0 {
		c.askOfClosingLinks()
	}
	if len(c.Errors) == 0 && c.total != nil {
		c.checkTotal()
	}
	if len(c.Errors) == 0 {
		c.build()
	}
}

// readRow reads the row of the body at an index. It is false if another table with the same headings starts there.
func (c *chain) readRow(at int, r row) bool {
	apart := at > 0 && (c.body[at-1].filled() == 1 || c.lineBefore(r) < r.line-1)
	var reason message.Message
	switch {
	case c.choices[r.line] == In:
	case c.takeTitle(r):
		reason = message.New("sheet.gives_direction", "it gives the direction of the rows below")
	case c.isSwitchedOff(r):
		reason = message.New("sheet.switched_off", "the sheet says not to include it")
	case !c.repeatsHeadings(r):
		reason = c.skipReason(r, apart)
	case c.ended > 0 || apart:
		c.note(r.line, "sheet.second_table", "another table starts here, and is not read; to read it, give this row as the header")
		for _, rest := range c.body[at:] {
			c.readIfChosen(rest)
		}
		return false
	default:
		reason = message.New("sheet.repeated_headings", "it repeats the headings")
	}
	if reason.Text != "" {
		c.leaveOut(c.asWritten(r), reason)
	} else if err := c.link(r); err != nil {
		c.refuseRow(c.asWritten(r), err)
	}
	return true
}

// lineBefore returns the line of the row above another that is not blank, also where the user has taken it out.
func (c *chain) lineBefore(r row) int {
	at, _ := slices.BinarySearchFunc(c.rows, r.line, func(each row, line int) int { return each.line - line })
	return c.rows[max(at-1, 0)].line
}

// readIfChosen lists a row of a further table, which is a link only if the user has taken it in.
func (c *chain) readIfChosen(r row) {
	if c.choices[r.line] != In {
		c.listSkipped(c.asWritten(r), message.New("sheet.in_other_table", "it is in another table"))
	} else if err := c.link(r); err != nil {
		c.refuseRow(c.asWritten(r), err)
	}
}

func (c *chain) link(r row) error {
	if c.spills(r) {
		return message.Errorf("sheet.extra_cells", "it has more cells than there are headings; a decimal comma needs semicolons between the cells, or quotes")
	} else if slices.Contains(c.onBothSides, r.line) {
		return message.Errorf("sheet.on_both_sides", "it has both an increasing and a decreasing size; give each a row")
	}
	reader := &rowReader{layout: c.layout, row: r, fallback: c.unit}
	size, err := reader.size(c.result.Units)
	if err != nil {
		return err
	}
	factor, quantity, fields := c.factor(reader, size), reader.quantity(), append(object{{"size", size.Text}}, reader.scatter()...)
	if reader.err != nil {
		return reader.err
	}
	if r.hidden {
		c.note(r.line, "sheet.hidden_row", "this row is hidden, and is read all the same")
	}
	listed := Row{Row: r.line, Cells: c.asWritten(r).cells, Size: size.Text, Factor: factor * float64(quantity)}
	label := reader.text(Name)
	for range quantity {
		id := c.ids.free(label, "row"+strconv.Itoa(r.line))
		if quantity == 1 && label != "" && id != idOf(label) {
			c.note(r.line, "sheet.id_taken", "the id %s is taken, so this row is %s, a size of its own", idOf(label), id)
		}
		own := slices.Clone(fields)
		if label != "" && label != id {
			own = append(own, member{"name", message.Shorten(label, 250)})
		}
		if note := reader.text(Note); note != "" {
			own = append(own, member{"note", message.Shorten(note, 5000)})
		}
		term := "+ "
		if factor < 0 {
			term = "- "
		}
		if math.Abs(factor) != 1 {
			term += notation.Figure(math.Abs(factor)) + "*"
		}
		c.dimensions, c.terms = append(c.dimensions, member{id, own}), append(c.terms, term+id)
		c.lines[entry.Dimensions.Path(id)] = r.line
		listed.ID = cmp.Or(listed.ID, id)
	}
	ends := []float64{listed.Factor * size.Min, listed.Factor * size.Max}
	part := span{listed.Factor * size.Nominal, slices.Min(ends), slices.Max(ends)}
	c.links, c.sum = append(c.links, link{r, part}), c.sum.plus(part)
	c.list(listed)
	return nil
}

func (r *rowReader) quantity() int {
	if r.text(Quantity) == "" {
		return 1
	}
	n, err := r.number(r.text(Quantity))
	if err != nil || n.value < 1 || n.value > 100 || n.value != math.Trunc(n.value) {
		r.wrong(Quantity, message.Errorf("cell.not_a_count", "is not a count from 1 to 100"))
		return 1
	} else if n.value > 1 {
		r.note(r.row.line, "sheet.several_links", "it counts as %d links that vary independently", int(n.value))
	}
	return int(n.value)
}

// scatter returns the fields that say how a row's size scatters. A Cp is a third of the sigma level.
func (r *rowReader) scatter() (fields object) {
	if cell := r.text(Distribution); !isMissing(cell) {
		name, words := strings.ToLower(cell), readPhrase(cell)
		for _, known := range []string{model.Normal, model.Uniform, model.Triangular, model.Rayleigh, model.Weibull, model.Lognormal} {
			if isWord(cell, known) || words.is(known) {
				name = known
			}
		}
		fields = append(fields, member{"distribution", name})
	}
	for _, given := range []struct {
		role   Role
		key    string
		factor float64
	}{{Cpk, "cpk", 1}, {Cp, "sigma_level", 3}, {SigmaLevel, "sigma_level", 1}} {
		if !isMissing(r.text(given.role)) {
			n, err := r.number(r.text(given.role))
			if err != nil {
				r.wrong(given.role, err)
			}
			return append(fields, member{given.key, notation.Figure(given.factor * n.value)})
		}
	}
	return fields
}

// spills reports whether commas have cut a row's numbers in two, so that its cells are under the wrong headings.
func (c *chain) spills(r row) bool {
	last := len(r.cells) - 1
	return c.delimiter == ',' && c.line > 0 && last >= c.width && last >= c.top[0].width && last < len(c.headings) && c.headings[last].role == Unread &&
		slices.ContainsFunc(r.cells[c.width:], func(cell string) bool { return c.isNumber(cell) || isDirection(cell) })
}

// factor returns the product of the row's direction, its sensitivity, and the sign of its nominal.
func (c *chain) factor(r *rowReader, size model.Size) float64 {
	factor, minuses := 1.0, 0
	if r.negative {
		factor, minuses = -1, 1
		if math.Abs(size.Middle()-size.Nominal) > 1e-9 && r.text(Min) == "" && !c.twoSided {
			r.note(r.row.line, "sheet.negative_nominal", "the minus of the nominal is read as a direction, so the deviations apply to the size without it: %s", size.Text)
		}
	}
	if c.impliedDirection(r.row) < 0 {
		factor, minuses = -1, minuses+1
	}
	for _, role := range []Role{Direction, Sensitivity} {
		cell := r.text(role)
		if !r.has(role) || cell == "" && role == Sensitivity && r.has(Direction) {
			continue
		}
		value := cmp.Or(c.initials[strings.ToLower(cell)], directionOf(cell))
		if value == 0 {
			top, bottom, fraction := strings.Cut(cell, "/")
			n, err := r.number(top)
			divisor, errDivisor := r.number(cmp.Or(bottom, "1"))
			if err != nil || errDivisor != nil || divisor.value == 0 || fraction && bottom == "" || n.unit.Name != "" {
				r.err = cmp.Or(r.err, message.Errorf("cell.not_a_direction", `%.60q in column %s is no direction; write "+", "-" or a number`, cell, r.title(r.column(role))))
				return 0
			}
			value = n.value / divisor.value
		}
		factor *= value
		if value < 0 {
			minuses++
		}
	}
	if minuses > 1 {
		r.err = cmp.Or(r.err, message.Errorf("sheet.two_minus_signs", "it has two minus signs, which could cancel or say the same; keep one for a decreasing link, and none for an increasing one"))
	}
	return factor
}

// sheetTitle returns the title above the table, or "".
func (c *chain) sheetTitle() string {
	if len(c.before) > 0 && c.isTitle(c.before[0]) {
		return c.before[0].cells[0]
	}
	return ""
}

// requirementName returns what the user calls the requirement, or else the sheet's title, which says more than the id "stack".
func (c *chain) requirementName() string {
	return cmp.Or(strings.TrimSpace(c.given.Name), c.sheetTitle())
}

func (c *chain) build() {
	requirement := object{{"formula", strings.TrimPrefix(strings.Join(c.terms, " "), "+ ")}}
	if name := c.requirementName(); name != "" && name != c.result.Requirement {
		requirement = append(requirement, member{"name", message.Shorten(name, 250)})
	}
	if c.result.Limits != "" {
		requirement = append(requirement, member{"limits", c.result.Limits})
	}
	file := append(object{{"dimensions", c.dimensions}, {"requirements", object{{c.result.Requirement, requirement}}}}, c.memory(entry.SheetLayouts, c.given)...)
	var err error
	if c.given.Into != nil {
		c.result.Patch = file.json()
		c.result.Model, err = patched(c.given.Into, c.result.Patch)
	} else {
		top := object{{"tolchain", 1}, {"units", c.result.Units}}
		if title := c.sheetTitle(); title != "" {
			top = append(top, member{"name", message.Shorten(title, 250)})
		}
		c.result.Patch = append(top, file...).json()
		c.result.Model, err = model.Read(c.result.Patch)
	}
	var problems model.Problems
	if errors.As(err, &problems) {
		c.result.Patch = nil
	}
	for _, p := range problems {
		c.failWith(c.lines[entry.Section(p.Field).Owner()], model.Problems{p})
	}
}

func patched(m *model.Model, patch []byte) (*model.Model, error) {
	edits, err := m.Patch(patch)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}
