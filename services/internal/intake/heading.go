package intake

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/units"
)

// A Role is what a column holds.
type Role string

// The roles.
const (
	Unread    Role = "ignore"
	Name      Role = "name"
	Nominal   Role = "nominal"   // or the whole size
	Tolerance Role = "tolerance" // ±
	Width     Role = "width"     // the whole tolerance, half on each side
	Plus      Role = "plus"
	Minus     Role = "minus" // a magnitude
	Upper     Role = "upper" // deviations, with their signs
	Lower     Role = "lower"
	Max       Role = "max"
	Min       Role = "min"
	LMC       Role = "lmc" // one limit, which is the larger for a hole
	MMC       Role = "mmc"
	Fit       Role = "fit" // a class of ISO 286
	Unit      Role = "unit"

	// These are only in a stack-up sheet.
	Note         Role = "note"
	Increasing   Role = "increasing" // the nominals of the links that add
	Decreasing   Role = "decreasing"
	Middle       Role = "middle" // the deviation of the middle of the tolerance
	Direction    Role = "direction"
	Sensitivity  Role = "sensitivity"
	Quantity     Role = "quantity"
	Distribution Role = "distribution"
	Cp           Role = "cp"
	Cpk          Role = "cpk"
	SigmaLevel   Role = "sigma_level"

	// These are only in an inspection file.
	Value     Role = "value"
	Deviation Role = "deviation" // a measured value less its nominal
	Serial    Role = "serial"
	Time      Role = "time"
	Subgroup  Role = "subgroup"

	// Only the cells below can settle these headings.
	above, below Role = "above", "below" // "Upper": a limit, a deviation or a magnitude
	either       Role = "either"         // "Dimension": a name or a size
	kind         Role = "kind"           // "Type": a direction, or nothing to us
)

var (
	// sizeRoles are the roles of the columns that make up a size.
	sizeRoles = []Role{Nominal, Tolerance, Width, Plus, Minus, Upper, Lower, Max, Min, LMC, MMC, Fit}
	// toleranceRoles are the roles of the columns whose figures are distances from a nominal.
	toleranceRoles = []Role{Tolerance, Width, Plus, Minus, Upper, Lower}

	// StackRoles are the roles that a user can give a column of a stack-up sheet.
	StackRoles = slices.Concat([]Role{Unread, Name, Note}, sizeRoles,
		[]Role{Middle, Increasing, Decreasing, Direction, Sensitivity, Quantity, Unit, Distribution, Cp, Cpk, SigmaLevel})
	// InspectionRoles are the roles that a user can give a column of an inspection file.
	InspectionRoles = slices.Concat([]Role{Unread, Name, Value, Deviation, Serial, Time, Subgroup}, sizeRoles, []Role{Unit})
	// Roles holds each role once.
	Roles = slices.Concat(StackRoles, []Role{Value, Deviation, Serial, Time, Subgroup})
)

func (r Role) among(roles ...Role) bool { return slices.Contains(roles, r) }

// isOfSize reports whether a role gives a part of a size, however its cells settle it.
func (r Role) isOfSize() bool {
	return r.among(sizeRoles...) || r.among(above, below, Increasing, Decreasing)
}

// A heading is what the top of a column says.
type heading struct {
	phrase
	text   string
	role   Role
	hint   Role // is the role of the words that are known, where others are not. It counts only if the cells bear it out
	chosen bool // the user has given the role
	row    int  // is the line of the row that it labels, where limits stand in rows
}

func readHeading(text string) heading {
	h := heading{phrase: readPhrase(text), text: text, role: Unread}
	if h.hint = roleOf(h.phrase); h.unknown == 0 && !h.digits {
		h.role = h.hint
	}
	return h
}

func roleOf(p phrase) Role {
	switch {
	case p.has("derived", "time"):
		return Unread
	case p.has("unit") && !p.has("number", "name"):
		return Unit
	case p.has("sensitivity"):
		return Sensitivity
	case p.has("direction") && p.has("increasing") == p.has("decreasing"):
		return Direction
	case p.has("reading") && !p.has("dev", "tol", "name"):
		if p.has("number", "max", "min", "mean", "about") {
			return Unread
		}
		return Value
	}
	if role := sizeRoleOf(p); role != "" {
		return role
	}
	for _, plain := range []struct {
		class string
		role  Role
	}{
		{"distribution", Distribution}, {"cpk", Cpk}, {"cp", Cp}, {"sigma", SigmaLevel}, {"statistic", Unread}, {"quantity", Quantity},
		{"kind", kind}, {"note", Note}, {"dev", Deviation}, {"size", either}, {"name", Name}, {"number", Unread}, {"either", either},
		{"mean", either}, {"limit", either}, {"requirement", either},
	} {
		if p.has(plain.class) {
			return plain.role
		}
	}
	return Unread
}

// sizeRoleOf returns the part of a size that a phrase names, or "".
func sizeRoleOf(p phrase) Role {
	sided := func(limit, deviation, open Role) Role {
		switch {
		case p.has("dev"):
			return deviation
		case p.has("tol") && !p.has("limit"), !p.has("limit", string(limit), "either", "size"):
			return open
		}
		return limit
	}
	ofNominal := p.has("nominal", "size", "either", "direction") && !p.has("tol", "dev")
	switch {
	case p.has("fit"), p.has("tol") && p.has("kind"):
		return Fit
	case p.has("lmc"), p.has("material") && p.has("min"):
		return LMC
	case p.has("mmc"), p.has("material") && p.has("max"):
		return MMC
	case p.has("mean") && p.has("dev", "width") && !p.has("reading", "statistic"):
		return Middle
	case p.has("pm"), p.has("plus") && p.has("minus"):
		if ofNominal {
			return Nominal
		}
		return Tolerance
	case p.has("increasing") && p.has("decreasing"):
		return Direction
	case p.has("plus") && !ofNominal:
		return Plus
	case p.has("minus") && !ofNominal:
		return Minus
	case p.has("statistic") && !p.has("width", "sigma"):
		return ""
	case p.has("up", "max"):
		return sided(Max, Upper, above)
	case p.has("low", "min"):
		return sided(Min, Lower, below)
	case p.has("increasing"):
		return Increasing
	case p.has("decreasing"):
		return Decreasing
	case p.has("nominal") && ofNominal:
		return Nominal
	case p.has("tol") && p.has("width"):
		return Width
	case p.has("tol"), p.has("dev") && p.has("limit"):
		return Tolerance
	}
	return ""
}

// headings reads the row at an index, with the next one if that adds to it: as units, as a translation, or as "+" and "-"
// under "Tolerance". It returns the index of the first row below them.
func (s *sheet) headings(at int) (headings []heading, next int) {
	for _, cell := range s.rows[at].cells {
		headings = append(headings, readHeading(cell))
	}
	next = at + 1
	if next < len(s.rows) && unitsIn(s.rows[next]) == nil {
		if joined := s.join(headings, s.rows[next]); joined != nil {
			headings, next = joined, next+1
		}
	}
	if next < len(s.rows) {
		if named := unitsIn(s.rows[next]); named != nil {
			for i := range min(len(named), len(headings)) {
				headings[i].unit = cmp.Or(named[i], headings[i].unit)
			}
			next++
		}
	}
	return headings, next
}

// join returns the headings of two rows. It returns nil if the lower is no row of headings, or the upper adds nothing to it.
// A cell of the upper spans the empty ones to its right, as a merged cell does.
func (s *sheet) join(top []heading, lower row) (joined []heading) {
	spans := slices.ContainsFunc(top, func(h heading) bool { return h.text == "" }) || len(top) < len(lower.cells)
	if len(top) < 2 || !s.isHeadingRow(lower) || lower.numbers > 0 && !spans || s.annotates(lower) || lower.filled() < 2 {
		return nil
	}
	if slices.ContainsFunc(lower.cells, s.isSize) && lower.cells[0] != "" && !readHeading(lower.cells[0]).isAboutPart() {
		return nil
	}
	joined = slices.Clone(top)
	for len(joined) < len(lower.cells) {
		joined = append(joined, heading{role: Unread})
	}
	span, gains, known := "", 0, 0
	for i, cell := range lower.cells {
		upper, own := joined[i], readHeading(cell)
		span = cmp.Or(upper.text, span)
		both := readHeading(span + " " + cell)
		switch {
		case cell == "":
			if upper.text != "" {
				gains++
			}
			continue
		case isMissing(cell) && len(cell) > 1, isDirection(cell) && upper.role.among(Direction, kind):
			return nil
		case span == "":
			joined[i] = own
		case own.unit.Name != "" && own.unknown == 0 && own.role == Unread && upper.text != "":
			joined[i].unit = own.unit
			gains++
		case both.role.isOfSize() && (own.role.isOfSize() || own.role.among(Unread, either)) && both.role != own.role,
			slices.Index(lower.cells, cell) < i || slices.Contains(lower.cells[i+1:], cell),
			both.hint == Value && own.digits:
			joined[i] = both
			gains++
		case own.role == Unread && upper.role != Unread && !spans:
			joined[i].text = both.text
			known++
		default:
			if joined[i] = own; own.role.isOfSize() || own.role == either {
				joined[i].unit = cmp.Or(own.unit, both.unit)
			}
			if joined[i].unit != own.unit {
				gains++
			}
		}
	}
	if gains == 0 && known < 2 {
		return nil
	}
	return joined
}

// unitsIn returns the units of a row, or nil if it holds anything else.
func unitsIn(r row) []units.Unit {
	named := make([]units.Unit, len(r.cells))
	for i, cell := range r.cells {
		cell = strings.Trim(cell, "()[]")
		if named[i] = units.Named(cell); named[i].Name == "" && !isMissing(cell) && readHeading(cell).role != Unit {
			return nil
		}
	}
	if cmp.Or(named...).Name == "" {
		return nil
	}
	return named
}
