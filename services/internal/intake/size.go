package intake

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/units"
	"tolchain/model"
)

// A rowReader reads the size in one row. It keeps its first error.
type rowReader struct {
	*layout
	row
	unit     units.Unit // of the size
	fallback units.Unit // of the sheet
	negative bool       // its nominal has a minus
	err      error
}

func (r *rowReader) text(role Role) string { return r.cell(r.column(role)) }

func (r *rowReader) wrong(role Role, err error) {
	if r.err != nil {
		return
	}
	if column := r.column(role); r.text(role) == "" {
		r.err = message.Errorf("cell.empty", "column %s is empty; write 0 if that is meant", r.title(column))
	} else {
		r.err = r.cellError(r.text(role), column, err)
	}
}

// figure returns the number in a cell, in the unit of the size. A per cent is of the nominal.
func (r *rowReader) figure(role Role, nominal float64) number {
	n, err := r.number(r.text(role))
	if own := r.headings[r.column(role)].unit; err == nil && cmp.Or(n.unit, own) == units.Percent && role.among(toleranceRoles...) {
		n.value *= nominal / 100
	} else if err == nil {
		n.value, err = n.in(r.unit, own)
	}
	if err != nil {
		r.wrong(role, err)
	}
	if cell := strings.TrimLeft(r.text(role), "+-"); unsure.MatchString(cell) && strings.Contains(cell, ",") && !r.comma {
		r.note(r.row.line, "cell.decimal_comma", "the comma in %q is read as a decimal mark", cell)
	}
	return n
}

// chooseUnit takes the unit of the first figure, of its column, of the row or of the sheet. All but inches and angles become mm.
func (r *rowReader) chooseUnit() {
	first := r.firstOf(Nominal, Min, LMC)
	n, _ := r.number(r.cell(first))
	named := units.Named(r.text(Unit))
	if r.text(Unit) != "" && (named.Name == "" || named == units.Percent) {
		r.wrong(Unit, message.Errorf("cell.not_a_unit", "is not a unit"))
	}
	r.unit = cmp.Or(n.unit, r.headings[first].unit, named, r.fallback)
	if r.unit == units.Percent {
		r.wrong(r.headings[first].role, message.Errorf("cell.size_in_per_cent", "is a size in per cent"))
		r.unit = r.fallback
	}
}

// sizes returns the size as each set of columns gives it, the most direct first.
func (r *rowReader) sizes() (sizes []string) {
	cell := r.text(Nominal)
	if !r.isNumber(cell) && cell != "" { // It is the whole size, and the other columns follow from it.
		rest, negative := strings.CutPrefix(cell, "-")
		if r.negative = negative && !strings.Contains(rest, ".."); r.negative {
			cell = rest
		}
		switch size, err := notation.Parse(cell, notation.Context{Units: units.MM}); {
		case r.isNumber(strings.Trim(cell, "()")):
			r.wrong(Nominal, message.Errorf("cell.unclear_brackets", "could be a negative number or a reference dimension; write it with no brackets"))
		case err != nil:
			r.err = cmp.Or(r.err, message.Errorf("cell.in_column", "in column %s, %w", r.title(r.column(Nominal)), err))
		case size.Bare: // It is a nominal with a mark, as Ø20 is.
			if !size.Unitless {
				r.unit = units.Named(size.Unit)
			}
			return r.around(size.Nominal)
		}
		return []string{cell}
	}
	if cell == "" && r.hasLimits() && (r.text(Min)+r.text(LMC) != "" || !r.has(Nominal)) {
		low, high := r.limits()
		return []string{r.inUnit(low) + ".." + r.inUnit(high)}
	}
	nominal := r.figure(Nominal, 0).value
	r.negative = nominal < 0
	return r.around(math.Abs(nominal))
}

// limitRoles returns the two columns that give a row's limits. Which of LMC and MMC is the larger depends on the feature.
func (r *rowReader) limitRoles() (low, high Role) {
	if r.has(Min) && r.has(Max) {
		return Min, Max
	}
	return LMC, MMC
}

func (r *rowReader) limits() (low, high float64) {
	first, second := r.limitRoles()
	low, high = r.figure(first, 0).value, r.figure(second, 0).value
	switch {
	case low < 0 && high < 0:
		r.negative = true
		return min(-low, -high), max(-low, -high)
	case low > high && first == Min:
		r.wrong(Min, message.Errorf("cell.above_max", "is above the max"))
	}
	return min(low, high), max(low, high)
}

// scale returns what the row's figures are multiplied by, so that they are in mm, inches or degrees.
func (r *rowReader) scale() float64 {
	if r.unit == units.Inch {
		return 1
	}
	return r.unit.Factor
}

func (r *rowReader) inUnit(value float64) string { return notation.Figure(value * r.scale()) }

func (r *rowReader) deviations(nominal, high, low float64) string {
	return notation.Write(nominal*r.scale(), high*r.scale(), low*r.scale(), "")
}

// around returns the sizes that a nominal makes with the columns that give its tolerance. The first is the one that counts,
// and any other is a check of it.
func (r *rowReader) around(nominal float64) (sizes []string) {
	upper, lower := r.firstOf(Plus, Upper), r.firstOf(Minus, Lower)
	first, second := r.limitRoles()
	fit := r.text(Fit)
	if isClass(fit) {
		sizes = append(sizes, r.inUnit(nominal)+" "+fit)
	}
	other := len(sizes) > 0 || r.text(Tolerance)+r.text(Width)+r.text(first)+r.text(second) != ""
	switch {
	case upper >= 0 && lower >= 0 && (r.cell(upper)+r.cell(lower) != "" || !other):
		sizes = append(sizes, r.twoDeviations(nominal, upper, lower))
	case r.has(Middle):
		sizes = append(sizes, r.aboutMiddle(nominal))
	case r.text(Tolerance) != "" || r.has(Tolerance) && !other:
		sizes = append(sizes, r.tolerated(nominal))
	case r.text(Width) != "" && len(sizes) == 0 || r.has(Width) && !other:
		half := math.Abs(r.figure(Width, nominal).value) / 2
		r.note(r.layout.line, "sheet.read_as_width", "column %s is read as the whole tolerance, half on each side", r.title(r.column(Width)))
		sizes = append(sizes, r.deviations(nominal, half, -half))
	case len(sizes) == 0 && !isMissing(fit) && !r.hasLimits():
		r.wrong(Fit, message.Errorf("cell.not_a_class", `is not a class of ISO 286, such as "H7"`))
	}
	if r.hasLimits() && (len(sizes) == 0 || r.isNumber(r.text(first)) && r.isNumber(r.text(second))) {
		sizes = r.withLimits(sizes, nominal)
	}
	if len(sizes) == 0 {
		r.wrong(Nominal, message.Errorf("cell.no_tolerance", `has no tolerance; give it one, or "±0" if it is exact`))
	}
	return sizes
}

// aboutMiddle returns the size of a row that gives the middle of its tolerance. That form gives the whole tolerance, unless
// its heading has a ±.
func (r *rowReader) aboutMiddle(nominal float64) string {
	lone := r.headings[r.firstOf(Tolerance, Width)]
	middle, half := r.figure(Middle, nominal).value, math.Abs(r.figure(lone.role, nominal).value)
	if !lone.has("pm") && (!lone.chosen || lone.role != Tolerance) {
		half /= 2
		r.note(r.layout.line, "sheet.read_as_width", "column %s is read as the whole tolerance, half on each side", r.title(r.column(lone.role)))
	}
	return r.deviations(nominal, middle+half, middle-half)
}

func (r *rowReader) twoDeviations(nominal float64, upper, lower int) string {
	high, low := r.figure(r.headings[upper].role, nominal).value, r.figure(r.headings[lower].role, nominal)
	if nominal > 0 && high != low.value && isNear(high, nominal) && isNear(low.value, nominal) && !r.headings[upper].chosen {
		r.wrong(r.headings[upper].role, message.Errorf("cell.limit_as_deviation", "looks like a limit, and its column holds deviations; write a deviation, or say what the column holds"))
	}
	if r.headings[lower].role == Minus && !low.signed {
		low.value = -low.value
	}
	if low.value > high || low.value == high && high != 0 {
		r.wrong(r.headings[lower].role, message.Errorf("cell.not_below_upper", "is not below the upper deviation, %s; if it is a magnitude, give it a minus or set the column to minus", message.Number(notation.Deviation(high))))
	}
	return r.deviations(nominal, high, low.value)
}

// withLimits adds the size that a row's two limits give. Beside a tolerance they are a check, unless they are no limits of this
// nominal, as running sums are not. They do say where a lone tolerance lies, if it is as wide as they are.
func (r *rowReader) withLimits(sizes []string, nominal float64) []string {
	check := *r
	low, high := check.limits()
	size, outside := r.deviations(nominal, high-nominal, low-nominal), max(low-nominal, nominal-high)
	isFar := nominal != 0 && outside > max(high-low, nominal/5)
	if len(sizes) == 0 {
		if r.err, r.negative = check.err, check.negative; isFar {
			r.wrong(Nominal, message.Errorf("cell.far_from_limits", "is far outside its limits, %s..%s", written(low), written(high)))
		} else if outside > max(high-low, nominal/50) {
			r.note(r.row.line, "sheet.outside_limits", "the nominal is outside its limits, %s..%s", written(low), written(high))
		}
		return []string{size}
	}
	if check.err != nil || isFar {
		r.note(r.layout.line, "sheet.limits_not_used", "the columns of limits do not suit the nominals, so only the tolerances are read")
		return sizes
	}
	if lone := r.text(Tolerance) + r.text(Width); lone != "" && !r.has(Plus, Upper, Fit) && !strings.ContainsAny(strings.ReplaceAll(bothSigns.Replace(lone), "±", ""), "+-") {
		tolerated, err := notation.Parse(sizes[0], notation.Context{Units: units.MM})
		width := (tolerated.Max - tolerated.Min) / r.scale()
		if err == nil && (isSame(width, high-low) || isSame(width/2, high-low) && !strings.Contains(bothSigns.Replace(lone+r.headings[r.firstOf(Tolerance, Width)].text), "±")) {
			return []string{size}
		}
	}
	return append(sizes, size)
}

func (r *rowReader) tolerated(nominal float64) string {
	cell, column := r.text(Tolerance), r.column(Tolerance)
	bare := strings.TrimSpace(strings.TrimPrefix(bothSigns.Replace(cell), "±"))
	n, err := r.number(bare)
	if errors.Is(err, errNoNumber) && cell != "" { // deviations or a class, such as +0.2/-0.1 or H7
		own := r.headings[column].unit
		if _, err := model.ParseSize(r.inUnit(nominal)+" "+cell, "mm"); err != nil || r.scale() != 1 || own.Name != "" && own != r.unit {
			r.wrong(Tolerance, message.Errorf("cell.not_a_tolerance", `is not a tolerance; write it as in "0.1", "+0.2/-0.1" or "H7"`))
		}
		return r.inUnit(nominal) + " " + cell
	}
	plain := *r
	plain.cells = slices.Clone(r.cells)
	if cell != "" {
		plain.cells[column] = bare
	}
	value := plain.figure(Tolerance, nominal).value
	if r.err = plain.err; n.signed && value != 0 {
		r.note(r.row.line, "cell.one_sided", "%q in column %s is read as a tolerance to one side", cell, r.title(column))
		return r.deviations(nominal, max(value, 0), min(value, 0))
	}
	if bare == cell && !strings.Contains(bothSigns.Replace(r.headings[column].text), "±") && !r.headings[column].chosen && !r.hasLimits() {
		r.note(r.layout.line, "sheet.read_as_symmetric", "column %s is read as ±; if it is the whole tolerance, set the column to width", r.title(column))
	}
	return r.deviations(nominal, value, -value)
}

// size returns the row's size as it is written in a model with some units.
func (r *rowReader) size(modelUnits string) (model.Size, error) {
	r.chooseUnit()
	texts := r.sizes()
	if r.err != nil {
		return model.Size{}, r.err
	}
	sizes, own := make([]model.Size, len(texts)), " mm"
	if r.unit.Angle {
		own = "°"
	} else if r.unit == units.Inch {
		own = " in"
	}
	for i, text := range texts {
		size, err := model.ParseSize(text, modelUnits)
		if err == nil && own != " "+modelUnits && !hasUnit.MatchString(text) {
			size, err = model.ParseSize(text+own, modelUnits)
		}
		if err != nil {
			return size, message.Errorf("sheet.size_fault", "the size %w", err)
		} else if r.scale() != 1 && text == strings.TrimPrefix(r.text(Nominal), "-") && !hasUnit.MatchString(text) {
			return size, message.Errorf("cell.needs_units", "%q is in %s; give each of its figures that unit", text, r.unit.Name)
		}
		sizes[i] = size
	}
	for _, other := range sizes[1:] {
		if first := sizes[0]; math.Abs(first.Min-other.Min)+math.Abs(first.Max-other.Max) > first.Width()/20+1e-9 {
			r.askWhichColumns(first, other)
		}
	}
	return sizes[0], nil
}

// askWhichColumns asks which of a row's columns count, where they give two sizes. It asks once for a sheet.
func (r *rowReader) askWhichColumns(first, other model.Size) {
	if len(r.Questions) > 0 {
		return
	}
	var answers []Answer
	for _, roles := range [][]Role{{Fit}, {Plus, Upper, Tolerance, Width}, {Min, LMC}} {
		if column := r.firstOf(roles...); column >= 0 {
			answers = append(answers, r.setting(column, Unread, message.New("sheet.do_not_read", "Do not read %s", r.place(column))))
		}
	}
	r.ask(r.row.line, message.New("sheet.sizes_differ", "the columns of this row give two sizes, %s and %s", first.Text, other.Text), answers...)
}

var hasUnit = regexp.MustCompile(`(?i)mm|мм|cm|[µμu]m|мкм|in|thou|deg|rad|[°º'"′″]`)
