package intake

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/units"
)

// A gathered is a characteristic whose rows are being collected.
type gathered struct {
	*Characteristic
	group string // is the title above its rows
	size  specification
	line  int
}

// A rowGatherer collects the rows of a table into characteristics. Rows are of one characteristic if they have the same title
// above them, the same name and the same size.
type rowGatherer struct {
	*readings
	names, values []int
	serials       []string // are those that head the columns of values
	// A characteristic may have several rows of several values, if each row has its time or its sample.
	rowsAreSubgroups bool

	all    []*gathered
	byName map[string][]*gathered
	sizes  map[string]specification // by the cells that give them

	group, serial string   // come from the last title
	lastNames     []string // stand in for those that merged cells leave empty
	listed        int
}

// readByCharacteristic reads a table with a row for each characteristic, or for each value.
func (t *readings) readByCharacteristic() error {
	g := &rowGatherer{readings: t, byName: map[string][]*gathered{}, sizes: map[string]specification{}}
	g.settleColumns()
	t.start()
	t.noteOutside(g.takeTitle)
	if len(g.values) == 0 {
		return message.Errorf("inspection.no_columns", `no column holds measured values; head one "Value", or say which it is`)
	}
	if t.noteUnread(); len(t.Errors) > 0 {
		return nil
	}
	g.lastNames, g.rowsAreSubgroups = make([]string, len(g.names)), g.has(Serial, Time, Subgroup)
	for _, i := range g.values {
		g.serials = append(g.serials, g.serialIn(g.headings[i]))
	}
	if last := len(t.before) - 1; last >= 0 && t.before[last].numbers == 0 && !readPhrase(titleOf(t.before[last])).has("page") {
		g.group = titleOf(t.before[last])
	}
	for i, r := range t.body {
		if r.numbers == 0 && i+1 < len(t.body) && t.repeatsHeadings(t.body[i+1]) && t.choices[r.line] == "" && !g.takeTitle(r) {
			g.startGroup(r)
		} else if g.read(r); len(g.all) > maxCharacteristics {
			break
		}
	}
	g.tellApart()
	for _, c := range g.all {
		t.apply(c.Characteristic, c.size, c.line)
		if err := t.in.add(c.Characteristic); err != nil {
			return err
		}
	}
	return nil
}

func cellsAt(r row, columns []int) []string {
	cells := make([]string, len(columns))
	for k, i := range columns {
		cells[k] = r.cell(i)
	}
	return cells
}

// takeTitle takes a row such as "Part 2" or "Serial: 0007" as the title of the rows below it, and reports whether it is one.
func (g *rowGatherer) takeTitle(r row) bool {
	text := strings.Join(slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" }), " ")
	at := strings.LastIndexAny(text, " :#№")
	if at < 0 || r.filled() > 2 || !strings.ContainsAny(text[at:], "0123456789") {
		return false
	}
	label := readHeading(text[:at])
	if !label.isAboutPart() || !label.has("serial", "part", "sample") || r.line < g.line && !label.has("serial") {
		return false
	}
	if g.serial = ""; label.has("serial") {
		g.serial = strings.TrimLeft(text[at:], " :#№")
	}
	return true
}

func (g *rowGatherer) read(r row) {
	hasValues := slices.ContainsFunc(g.values, func(i int) bool { return !isMissing(r.cell(i)) })
	hasSize := slices.ContainsFunc(sizeRoles, func(role Role) bool { return startsAsSize(r.cell(g.column(role))) })
	name := strings.Join(cellsAt(r, g.names), "")
	switch {
	case g.choices[r.line] == In:
	case r.numbers == 0 && g.repeatsHeadings(r), r.numbers > 0 && g.line > 0 && slices.Equal(r.cells, g.top[len(g.top)-1].cells):
		g.leaveOut(r, message.New("sheet.repeated_headings", "it repeats the headings"))
		return
	case !hasSize && r.filled() <= 2 && g.takeTitle(r):
		g.listSkipped(r, message.New("inspection.is_title", "it is the title of the rows below"))
		return
	case !hasValues && !hasSize && r.filled() <= 2 && !slices.ContainsFunc(g.values, func(i int) bool { return r.cell(i) != "" }) && g.byName[g.group+"\n"+name] == nil:
		g.startGroup(r)
		return
	case !hasSize && g.isStatistic(name), isWord(name, "total"), isWord(cmp.Or(r.cells...), "total"):
		g.leaveOut(r, message.New("inspection.is_statistic", "it is worked out from the values"))
		return
	case hasValues && !startsAsSize(r.cell(g.column(Nominal))) && !slices.ContainsFunc(g.values, func(i int) bool { return strings.ContainsAny(r.cell(i), "0123456789") }) && !hasSize && g.hasSizes():
		g.leaveOut(r, message.New("inspection.is_attribute", "it has no size, and is judged and not measured"))
		return
	}
	c := g.characteristicOf(r)
	if c == nil {
		return
	}
	of := g.labelsOf(r)
	of.serial = cmp.Or(of.serial, g.serial)
	if len(g.values) > 1 && of.subgroup == "" && g.rowsAreSubgroups {
		of.subgroup = lineName(r)
	}
	for k, i := range g.values {
		offset := 0.0
		if g.headings[i].role == Deviation {
			offset = c.size.nominal
		}
		if len(g.values) > 1 {
			of.serial = g.serials[k]
		}
		g.take(c.Characteristic, r, i, offset, of)
	}
	if g.listed++; g.listed <= listedParts && len(g.Errors) == 0 {
		g.list(Row{Row: r.line, Cells: r.cells, ID: c.Name})
	}
}

func titleOf(r row) string {
	return message.Shorten(strings.Join(strings.Fields(strings.Join(r.cells, " ")), " "), 60)
}

// startGroup takes a row as the title of those below. One that names a page or a lot does not make them other features.
func (g *rowGatherer) startGroup(r row) {
	if !readPhrase(titleOf(r)).has("about", "time", "page") || r.filled() > 2 && !readPhrase(titleOf(r)).has("page") {
		g.group = titleOf(r)
	}
	g.leaveOut(r, message.New("inspection.is_title", "it is the title of the rows below"))
}

func (g *rowGatherer) hasSizes() bool { return g.has(sizeRoles...) }

func (g *rowGatherer) isStatistic(name string) bool {
	label, known := g.labels[name]
	if !known {
		label = readHeading(name)
		g.labels[name] = label
	}
	return len(name) > 1 && (label.isStatistic() || label.role.among(Min, Max) && len(g.all) > 0 && !g.hasSizes())
}

// serialIn returns the serial that a heading is. One that only counts, as "Part 2" does, is none.
func (g *rowGatherer) serialIn(h heading) string {
	parts := trailingNumber.FindStringSubmatch(h.name())
	if parts == nil || g.rowsAreSubgroups || len(parts[2]) < 3 && !h.has("serial") {
		return ""
	}
	return h.name()
}

// characteristicOf returns the one that a row is of, or nil if the row cannot be read.
func (g *rowGatherer) characteristicOf(r row) *gathered {
	for k, cell := range cellsAt(r, g.names) {
		if cell != "" || k > 0 && r.cell(g.names[k-1]) != "" {
			g.lastNames[k] = cell
		}
	}
	parts := slices.Compact(slices.DeleteFunc(slices.Clone(g.lastNames), func(part string) bool { return part == "" }))
	name := strings.Join(parts, " ")
	if len(g.names) == 0 {
		name = cmp.Or(r.cell(g.firstOf(Nominal, Max)), g.headings[g.values[0]].name())
	} else if name == "" {
		g.refuseRow(r, message.Errorf("inspection.row_without_name", "it has values, and no name"))
		return nil
	}
	unit := g.unitOf(r)
	size, err := g.sizeOf(r, unit)
	if err != nil {
		g.refuseRow(r, message.Errorf("inspection.in_limits", "the limits of %.100q: %v", name, err))
		return nil
	}
	key := g.group + "\n" + name
	if len(g.values) == 1 || g.rowsAreSubgroups {
		for _, c := range slices.Backward(g.byName[key]) {
			if (unit == "" || c.Unit == "" || c.Unit == unit) && c.joins(size) {
				return c
			}
		}
	}
	c := &gathered{&Characteristic{Name: name, aliases: parts, Unit: unit}, g.group, size, r.line}
	g.all, g.byName[key] = append(g.all, c), append(g.byName[key], c)
	return c
}

// joins reports whether a row with a size is of a characteristic, and takes from it what was not known. Many files give the
// size in only one row.
func (c *gathered) joins(size specification) bool {
	known, adds := c.size.limits != noLimits && !c.size.aboutZero, size.limits != noLimits && !size.aboutZero
	if c.size.hasNominal && size.hasNominal && c.size.nominal != size.nominal || known && adds && c.size.limits != size.limits ||
		c.size.aboutZero && size.aboutZero && c.size.limits != size.limits {
		return false
	}
	switch {
	case known:
	case adds, size.aboutZero && !c.size.hasNominal:
		c.size = size
	case size.aboutZero:
		c.size.limits = limits{c.size.nominal + size.min, c.size.nominal + size.max}
	case size.hasNominal && c.size.aboutZero:
		size.limits = limits{size.nominal + c.size.min, size.nominal + c.size.max}
		c.size = size
	case size.hasNominal:
		c.size = size
	}
	return true
}

func (g *rowGatherer) unitOf(r row) string {
	named := r.cell(g.column(Unit))
	if isMissing(named) {
		named = ""
	}
	unit := cmp.Or(units.Named(named).Name, named)
	if nominal := g.column(Nominal); nominal >= 0 && g.headings[g.values[0]].role == Deviation {
		return cmp.Or(unit, g.headings[nominal].unit.Name, units.Named(g.options.Units).Name, unlessFine(g.headings[g.values[0]].unit))
	} else if nominal >= 0 {
		return cmp.Or(unit, g.headings[g.values[0]].unit.Name, g.headings[nominal].unit.Name, units.Named(g.options.Units).Name)
	}
	return cmp.Or(unit, g.headings[g.values[0]].unit.Name)
}

// unlessFine returns the name of the unit of a nominal whose deviations are in another: mm beside µm, and inches beside thou.
func unlessFine(u units.Unit) string {
	switch u {
	case units.Micrometre:
		return units.MM
	case units.Thou:
		return units.In
	}
	return u.Name
}

// sizeOf reads the size of a row, once for all the rows that write it alike.
func (g *rowGatherer) sizeOf(r row, unit string) (specification, error) {
	var key strings.Builder
	key.WriteString(unit)
	for i, h := range g.headings {
		if h.role.among(sizeRoles...) {
			key.WriteString("\n" + r.cell(i))
		}
	}
	if size, known := g.sizes[key.String()]; known {
		return size, nil
	}
	size, err := g.specificationIn(r, unit)
	if err == nil {
		size.limits = limits{notation.Round(size.min, 10), notation.Round(size.max, 10)}
		g.sizes[key.String()] = size
	}
	return size, err
}

// tellApart adds to each name that several characteristics have the title above its rows, or else its nominal.
func (g *rowGatherer) tellApart() {
	namesakes := map[string][]*gathered{}
	for _, c := range g.all {
		namesakes[c.Name] = append(namesakes[c.Name], c)
	}
	for _, c := range g.all {
		same := namesakes[c.Name]
		if len(same) == 1 {
			continue
		}
		first, last := same[0], same[len(same)-1]
		g.note(same[1].line, "inspection.namesakes", "%.100q is read as %d characteristics, as its rows are of different features or sizes", c.Name, len(same))
		if first.group != last.group {
			c.Name = strings.TrimSpace(c.group + " " + c.Name)
		} else if first.size.nominal != last.size.nominal {
			c.Name += " " + written(c.size.nominal).Text
		}
	}
}
