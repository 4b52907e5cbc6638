package compile

import (
	"cmp"
	"math"
	"slices"

	"tolchain/internal/units"
	"tolchain/model"
)

// A quantity is a node with its unit. Angles are in radians on the tape.
type quantity struct {
	node          int
	length, angle float64      // the powers of each in the unit
	others        units.Powers // those of force, time and temperature
	strict        bool         // a parameter went into it
	bare          bool         // only plain numbers went into it, so it takes the unit of whatever it meets
	raised        bool         // it is a power that was typed, as 1^2 is
	firm          bool         // something that is surely a length went into it
	radians       bool         // it has no unit, and pi or a conversion by hand says that it is in radians
	madeDegrees   bool         // it has no unit, and a conversion by hand says that it is in degrees
	degrees       bool         // some angle in it was given in degrees, and not as a slope
	unitless      string       // a size in it that was typed with no unit
	several       bool         // there are other such sizes in it
	factors       []factor     // the constants that it has been multiplied by
}

func (q quantity) isAngle() bool { return q.angle == 1 && q.length == 0 && q.isGeometric() }

// absorb takes in what is known of an operand, other than its unit and its factors.
func (q *quantity) absorb(operand quantity) {
	q.bare, q.firm, q.strict = q.bare && operand.bare, q.firm || operand.firm, q.strict || operand.strict
	q.radians, q.madeDegrees = q.radians || operand.radians, q.madeDegrees || operand.madeDegrees
	q.several = q.several || operand.several || q.unitless != "" && operand.unitless != "" && q.unitless != operand.unitless
	q.degrees, q.unitless = q.degrees || operand.degrees, cmp.Or(q.unitless, operand.unitless)
}

// sized returns the quantity of a node that holds a size in its own unit.
func (b *build) sized(node int, id, unit string, unitless bool) quantity {
	if unitless && b.angles[id] {
		b.warnOfDegrees(id)
		unit = model.Degrees
	}
	switch {
	case unit == model.Degrees:
		return quantity{node: b.tape.Scale(node, units.RadiansPerDegree), angle: 1, degrees: true}
	case unit == model.Per100:
		return quantity{node: b.tape.Scale(node, 0.01), angle: 1}
	case unitless:
		return quantity{node: node, length: 1, unitless: id}
	}
	return quantity{node: node, length: 1, firm: true}
}

// asAngle reads a quantity as an angle. A bare number, or a size with no unit, is in degrees; a ratio, or a multiple
// of pi, is in radians.
func (b *build) asAngle(q quantity, text string) quantity { return b.asAnglePower(q, 1, text) }

// asAnglePower reads a quantity as a power of an angle, such as a square under a root.
func (b *build) asAnglePower(q quantity, power float64, text string) quantity {
	angle := quantity{node: q.node, angle: power, degrees: q.degrees || q.angle == 0, strict: q.strict}
	switch {
	case !q.isGeometric():
		return b.fail("unit.other_for_angle", "%.60q is %s, where an angle is needed", text, b.unitPhrase(q))
	case q.bare, q.madeDegrees && q.angle == 0 && (q.length == 0 || !q.firm):
		angle.node = b.tape.Scale(q.node, math.Pow(units.RadiansPerDegree, power))
	case q.length == 0, !q.firm && q.radians:
	case !q.firm && q.length+q.angle == power:
		b.readInDegrees(q)
		angle.node = b.tape.Scale(q.node, math.Pow(units.RadiansPerDegree, q.length))
	case !q.firm && q.angle != 0: // Its sizes with no unit are plain numbers, such as a gear ratio.
	default:
		return b.fail("unit.length_for_angle", "%.60q is a length where an angle is needed", text)
	}
	return angle
}

// readInDegrees notes that the sizes with no unit in a quantity are angles. A lone one is then an angle in the whole chain.
func (b *build) readInDegrees(q quantity) {
	if q.unitless == "" {
		return
	}
	b.warnOfDegrees(q.unitless)
	if !q.several {
		b.angles[q.unitless] = true
	}
}

func (b *build) warnOfDegrees(id string) {
	b.warn("unit.read_in_degrees", "%s has no unit and is used as an angle, so it is read in degrees", id)
}

// anglePower returns the power of the angle among some terms that are added or compared, or 0 if none is an angle alone.
func anglePower(terms []quantity) (power float64) {
	for _, q := range terms {
		if q.isAngle() {
			return 1
		}
		if q.length == 0 && q.isGeometric() {
			power = cmp.Or(power, q.angle)
		}
	}
	return power
}

// alike brings quantities that are added or compared to one unit, and returns that unit.
func (b *build) alike(terms []quantity, texts []*model.Expr) quantity {
	unit, power := quantity{bare: true}, anglePower(terms)
	// In a series such as 1 - a^2/2, the 1 is a plain number and the angle is in radians.
	isOne := func(q quantity) bool {
		value, constant := b.tape.Constant(q.node)
		return q.bare && constant && math.Abs(value) == 1 && !q.raised
	}
	if power != 0 && power != 1 && slices.ContainsFunc(terms, isOne) {
		return quantity{}
	}
	for i := range terms {
		if power != 0 && len(terms) > 1 {
			terms[i] = b.asAnglePower(terms[i], power, texts[i].Text)
		}
		q := terms[i]
		if unit.bare || q.length == 1 && unit.length != 1 {
			unit.length, unit.angle, unit.others = q.length, q.angle, q.others
		}
		unit.absorb(q)
	}
	b.checkAlike(terms, texts)
	for _, q := range terms {
		if q.angle != unit.angle && unit.length != 0 { // An arc beside a length is a length.
			unit.angle, unit.firm = 0, true
		}
	}
	return unit
}

// shown converts a closing link to the unit in which it is shown and its limits are read.
func (b *build) shown(q quantity, limits *model.Size) (node int, unit string) {
	if limits != nil && (!limits.Unitless || limits.Unit != b.model.Units()) {
		unit = limits.Unit
	}
	if !q.isGeometric() || !slices.Contains([]string{"", b.model.Units(), model.Degrees, model.Per100}, unit) {
		return b.shownAsQuantity(q, limits)
	}
	if !q.firm && q.angle > 0 && q.length > 0 && q.length+q.angle == 1 { // This is the root of a product of two angles.
		q = b.asAngle(q, "the result")
	}
	switch {
	case unit == model.Degrees || unit == model.Per100:
		if q.firm && q.length != 0 {
			b.fail("unit.angular_limits_for_length", "the result is a length, but %v are an angle", b.whoseLimits(limits))
		}
		q = b.asAngle(q, "the result")
	case !q.isAngle():
		if unit != "" && q.length != 0 && q.length != 1 {
			b.warn("unit.limits_for_other_power", "the result is in %s, but %v are a length; they are taken in the model's unit", b.unitName(q), b.whoseLimits(limits))
		}
		if unit != "" && q.length == 0 && !q.bare {
			b.warn("unit.length_limits_for_ratio", "the result is no length, but %v are; they are taken in the model's unit", b.whoseLimits(limits))
		}
		if q.length == 0 && q.angle != 0 && q.degrees {
			return b.tape.Scale(q.node, math.Pow(units.RadiansPerDegree, -q.angle)), units.Raised(model.Degrees, q.angle)
		}
		if limits != nil && unit == "" && q.angle != 0 && q.degrees && (!q.firm || q.length < 0) {
			b.warn("unit.limits_with_radians", "the result and %v are in %s, with the angle in radians; if it is an angle, write them with °", b.whoseLimits(limits), b.unitName(q))
		}
		return q.node, b.unitName(q)
	case unit != "":
		b.fail("unit.length_limits_for_angle", "the result is an angle, but %v are a length", b.whoseLimits(limits))
	}
	if unit == model.Per100 || unit == "" && !q.degrees {
		return b.tape.Scale(q.node, 100), model.Per100
	}
	return b.tape.Scale(q.node, 1/units.RadiansPerDegree), model.Degrees
}

func (b *build) unitName(q quantity) string {
	switch {
	case q.length > 0:
		return units.Raised(b.model.Units(), q.length)
	case q.length < 0 && q.angle > 0:
		return units.Raised("rad", q.angle) + "/" + units.Raised(b.model.Units(), -q.length)
	case q.length < 0:
		return "1/" + units.Raised(b.model.Units(), -q.length)
	case q.angle != 0:
		return units.Raised("rad", q.angle)
	}
	return ""
}
