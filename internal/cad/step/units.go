package step

import (
	"math"
	"strings"

	"tolchain/internal/message"
)

// Units are the units of measure of a representation's context.
type Units struct {
	Length float64 // millimetres in one unit
	Angle  float64 // radians in one unit
	// Name is the name of the unit of length, such as mm or inch. It is "" if the context has none, and millimetres are assumed.
	Name string
}

// A Measure is a length in millimetres or an angle in radians.
type Measure struct {
	Value   float64
	IsAngle bool
}

type quantity int

const (
	otherQuantity quantity = iota
	lengthQuantity
	angleQuantity
)

// A unit has its size in millimetres or radians.
type unit struct {
	quantity quantity
	size     float64
	name     string
}

var prefixes = map[string]struct {
	symbol string
	factor float64
}{
	"": {"", 1}, "kilo": {"k", 1e3}, "hecto": {"h", 1e2}, "deca": {"da", 10}, "deci": {"d", 0.1}, "centi": {"c", 1e-2},
	"milli": {"m", 1e-3}, "micro": {"µ", 1e-6}, "nano": {"n", 1e-9},
}

// UnitsOf returns the units of a representation.
func UnitsOf(representation *Entity) Units {
	units := Units{Length: 1, Angle: 1}
	context := representation.Of("REPRESENTATION", 0, 2).Entity()
	if !context.Is("GLOBAL_UNIT_ASSIGNED_CONTEXT") {
		return units
	}
	for _, item := range context.Of("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2, 0).List() {
		switch u := readUnit(item, 0); u.quantity {
		case lengthQuantity:
			units.Length, units.Name = u.size, u.name
		case angleQuantity:
			units.Angle = u.size
		}
	}
	return units
}

// MeasureOf returns the value of a measure with its unit, which must be a length or an angle.
func MeasureOf(e *Entity) Measure {
	value, u := readMeasure(e, 0)
	if u.quantity == otherQuantity || math.IsInf(value*u.size*1e9, 0) {
		e.Fail(message.New("cad.no_length", "the measure is neither a length nor an angle"))
	}
	return Measure{value * u.size, u.quantity == angleQuantity}
}

func readMeasure(e *Entity, depth int) (float64, unit) {
	inherited := 0
	if e.Is("MEASURE_REPRESENTATION_ITEM") {
		inherited = 1
	}
	return e.Of("MEASURE_WITH_UNIT", inherited, 0).Number(), readUnit(e.Of("MEASURE_WITH_UNIT", inherited, 1), depth)
}

func readUnit(reference Value, depth int) unit {
	known := reference.owner.file.measures
	u, found := known[reference.ID()]
	if found {
		return u
	}
	e := reference.Entity()
	e.CheckDepth(depth)
	switch {
	case e.Is("SI_UNIT"):
		u = siUnit(e)
	case e.Is("CONVERSION_BASED_UNIT"):
		factor, base := readMeasure(e.Of("CONVERSION_BASED_UNIT", 1, 1).Entity(), depth+1)
		u = unit{base.quantity, factor * base.size, strings.ToLower(e.Of("CONVERSION_BASED_UNIT", 1, 0).Text())}
		if u.name == "millimetre" || u.name == "millimeter" {
			u.name = "mm"
		}
	}
	if u.quantity != otherQuantity && (u.size < 1e-9 || u.size > 1e9) {
		e.Fail(message.New("cad.bad_unit", "the size of the unit is not plausible"))
	}
	known[e.ID] = u
	return u
}

func siUnit(e *Entity) unit {
	prefix := prefixes[e.Of("SI_UNIT", 1, 0).Enum()]
	switch e.Of("SI_UNIT", 1, 1).Enum() {
	case "metre":
		return unit{lengthQuantity, 1000 * prefix.factor, prefix.symbol + "m"}
	case "radian":
		return unit{angleQuantity, prefix.factor, prefix.symbol + "rad"}
	}
	return unit{}
}
