package chain

import (
	"cmp"
	"fmt"
	"math"

	"tolchain/model"
)

const radiansPerDegree = math.Pi / 180

const readInDegrees = "%s has no unit and is used as an angle, so it is read in degrees"

// A quantity is a node with its unit. Angles are in radians on the tape.
type quantity struct {
	node          int
	length, angle float64 // the powers of each in the unit
	bare          bool    // only plain numbers went into it, so it takes the unit of whatever it meets
	firm          bool    // something that is surely a length went into it
	pi            bool    // so, as an angle, it is in radians
	degrees       bool    // some angle in it was given in degrees, and not as a slope
	unitless      string  // a size in it that was typed with no unit
	several       bool    // and there are others
}

func (q quantity) isAngle() bool { return q.angle == 1 && q.length == 0 }

// absorb takes in what is known of an operand, other than its unit.
func (q *quantity) absorb(operand quantity) {
	q.bare, q.firm, q.pi = q.bare && operand.bare, q.firm || operand.firm, q.pi || operand.pi
	q.several = q.several || operand.several || q.unitless != "" && operand.unitless != "" && q.unitless != operand.unitless
	q.degrees, q.unitless = q.degrees || operand.degrees, cmp.Or(q.unitless, operand.unitless)
}

// sized returns the quantity of a node that holds a size in its own unit.
func (b *build) sized(node int, id, unit string, unitless bool) quantity {
	if unitless && b.angles[id] {
		b.warn(fmt.Sprintf(readInDegrees, id))
		unit = model.Degrees
	}
	switch {
	case unit == model.Degrees:
		return quantity{node: b.tape.Scale(node, radiansPerDegree), angle: 1, degrees: true}
	case unit == model.Per100:
		return quantity{node: b.tape.Scale(node, 0.01), angle: 1}
	case unitless:
		return quantity{node: node, length: 1, unitless: id}
	}
	return quantity{node: node, length: 1, firm: true}
}

// asAngle reads a quantity as an angle. A bare number, or a size with no unit, is in degrees; a ratio, or a multiple
// of pi, is in radians.
func (b *build) asAngle(q quantity, text string) quantity {
	angle := quantity{node: q.node, angle: 1, degrees: q.degrees || q.angle == 0}
	switch {
	case q.bare:
		angle.node = b.tape.Scale(q.node, radiansPerDegree)
	case q.length == 0, !q.firm && (q.angle != 0 || q.pi):
	case !q.firm && q.length == 1:
		if b.warn(fmt.Sprintf(readInDegrees, q.unitless)); !q.several && q.unitless != "" {
			b.angles[q.unitless] = true
		}
		angle.node = b.tape.Scale(q.node, radiansPerDegree)
	default:
		return b.fail("%.60q is a length where an angle is needed", text)
	}
	return angle
}

// alike brings quantities that are added or compared to one unit, and returns that unit.
func (b *build) alike(qs []quantity, texts []*model.Expr) quantity {
	unit := quantity{bare: true}
	angle := false
	for _, q := range qs {
		angle = angle || q.isAngle()
	}
	for i := range qs {
		if angle {
			qs[i] = b.asAngle(qs[i], texts[i].Text)
		}
		q := qs[i]
		if unit.bare || q.length == 1 && unit.length != 1 {
			unit.length, unit.angle = q.length, q.angle
		}
		unit.absorb(q)
	}
	for _, q := range qs {
		if q.angle != unit.angle && unit.length != 0 { // an arc beside a length is a length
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
	switch {
	case unit == model.Degrees || unit == model.Per100:
		if q.firm && q.length != 0 {
			b.fail("the result is a length, but the limits %q are an angle", limits.Text)
		}
		q = b.asAngle(q, "the result")
	case !q.isAngle():
		if unit != "" && q.length != 0 && q.length != 1 {
			b.warn(fmt.Sprintf("the result is in %s, but the limits %q are a length; they are taken in the model's unit", b.unitName(q), limits.Text))
		}
		return q.node, b.unitName(q)
	case unit != "":
		b.fail("the result is an angle, but the limits %q are a length", limits.Text)
	}
	if unit == model.Per100 || unit == "" && !q.degrees {
		return b.tape.Scale(q.node, 100), model.Per100
	}
	return b.tape.Scale(q.node, 1/radiansPerDegree), model.Degrees
}

func (b *build) unitName(q quantity) string {
	raised := func(unit string, power float64) string {
		if mark, ok := map[float64]string{1: "", 2: "²", 3: "³"}[power]; ok {
			return unit + mark
		}
		return fmt.Sprintf("%s^%.3g", unit, power)
	}
	switch {
	case q.length > 0:
		return raised(b.model.Units(), q.length)
	case q.length < 0 && q.angle > 0:
		return raised("rad", q.angle) + "/" + raised(b.model.Units(), -q.length)
	case q.length < 0:
		return "1/" + raised(b.model.Units(), -q.length)
	case q.angle != 0:
		return raised("rad", q.angle)
	}
	return ""
}
