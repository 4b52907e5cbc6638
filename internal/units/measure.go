package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Base is one of the kinds of quantity that all others are made up of.
type Base int

// The bases. A mass is a force times a time squared over a length.
const (
	Force Base = iota
	Length
	Angle
	Time
	Temperature

	baseCount
)

// Powers holds the exponent of each base in a quantity. A stiffness has 1 for Force and -1 for Length.
type Powers [baseCount]float64

// Plus returns the powers of a product with another quantity, which is raised to some exponent.
func (p Powers) Plus(other Powers, exponent float64) Powers {
	for base := range p {
		p[base] += exponent * other[base]
	}
	return p
}

// Same reports whether two quantities are of one kind. A power such as 2/3 may have been typed as 0.667.
func (p Powers) Same(other Powers) bool {
	for base := range p {
		if math.Abs(p[base]-other[base]) > 0.005 {
			return false
		}
	}
	return true
}

// Name writes the unit in which a model holds such a quantity, such as N/mm², or "" for a plain number.
func (p Powers) Name(modelUnits string) string {
	names := [baseCount]string{Force: "N", Length: modelUnits, Angle: "rad", Time: "s", Temperature: "K"}
	if modelUnits == In {
		names[Force] = "lbf"
	}
	var above, below []string
	for base, power := range p {
		if power > 1e-9 {
			above = append(above, Raised(names[base], power))
		} else if power < -1e-9 {
			below = append(below, Raised(names[base], -power))
		}
	}
	if above == nil && below != nil {
		above = []string{"1"}
	}
	return strings.Join(append([]string{strings.Join(above, "·")}, below...), "/")
}

// Raised writes a power of a unit.
func Raised(unit string, power float64) string {
	switch power {
	case 1:
		return unit
	case 2:
		return unit + "²"
	case 3:
		return unit + "³"
	}
	return fmt.Sprintf("%s^%.3g", unit, power)
}

// A Measure is any unit, such as kN or N/mm².
type Measure struct {
	Factor float64 // to newtons, millimetres, radians, seconds and kelvins
	Powers Powers
}

// Plain is the measure of a number with no unit.
var Plain = Measure{Factor: 1}

// In returns the factor to the units that Name writes.
func (m Measure) In(modelUnits string) float64 {
	if modelUnits != In {
		return m.Factor
	}
	return m.Factor / math.Pow(MillimetresPerInch, m.Powers[Length]) / math.Pow(newtonsPerPound, m.Powers[Force])
}

const (
	standardGravity  = 9.80665
	kilogramsInPound = 0.45359237
	newtonsPerPound  = standardGravity * kilogramsInPound
)

// Celsius names a temperature, as against a difference of two.
const Celsius = "°C"

// Two temperatures, in degrees Celsius.
const (
	AbsoluteZero         = -273.15
	ReferenceTemperature = 20 // at which sizes are given, by ISO 1
)

var measures = func() map[string]Measure {
	const psi = newtonsPerPound / MillimetresPerInch / MillimetresPerInch
	named := map[string]Measure{}
	for powers, factors := range map[Powers]map[string]float64{
		{Length: 1}: {
			"mm мм": 1, "cm см": 10, "m м": 1000, "km км": 1e6, "µm μm um мкм": 1e-3,
			"in inch": MillimetresPerInch, "thou": MillimetresPerInch / 1000, "ft": 12 * MillimetresPerInch,
		},
		{Angle: 1}:             {"° deg": RadiansPerDegree, "rad рад": 1, "mrad": 1e-3},
		{Force: 1}:             {"N Н": 1, "daN": 10, "kN кН": 1e3, "MN МН": 1e6, "kgf кгс": standardGravity, "lbf": newtonsPerPound, "kip": 1e3 * newtonsPerPound},
		{Force: 1, Length: 1}:  {"Nmm": 1, "Nm Нм J Дж": 1e3, "kNm кНм kJ кДж": 1e6},
		{Force: 1, Length: -2}: {"Pa Па": 1e-6, "kPa кПа": 1e-3, "bar бар": 0.1, "MPa МПа": 1, "GPa ГПа": 1e3, "psi": psi, "ksi": 1e3 * psi},
		{Time: 1}:              {"ms мс": 1e-3, "s с": 1, "min мин": 60, "h ч": 3600},
		{Time: -1}:             {"Hz Гц": 1, "rpm": 1.0 / 60},
		{Temperature: 1}:       {"K К °C °С": 1, "°F": 5.0 / 9},
		{}:                     {"rev об": 1},

		{Force: 1, Length: 1, Time: -1}: {"W Вт": 1e3, "kW кВт": 1e6},
		{Force: 1, Length: -1, Time: 2}: {"g г": 1e-6, "kg кг": 1e-3, "t т": 1, "lb": kilogramsInPound * 1e-3},
	} {
		for names, factor := range factors {
			for name := range strings.FieldsSeq(names) {
				named[name] = Measure{factor, powers}
			}
		}
	}
	return named
}()

// MeasurePattern matches what ParseMeasure may take, within a longer text.
const MeasurePattern = `(?:/\s*)?\(?` + factorPattern + `(?:(?:\s*[·*/]\s*\(?|\s+)` + factorPattern + `\)?)*\)?`

const factorPattern = `[\p{L}°]+(?:\^-?\d(?:\.\d+)?|[²³⁴]|[2-4]\b)?`

var (
	measureToken = regexp.MustCompile(`([\p{L}°]+)(?:\^(-?\d+(?:\.\d+)?)|([²³⁴2-4]))?|[/()]`)
	raisedDigits = strings.NewReplacer("²", "2", "³", "3", "⁴", "4")
)

// ParseMeasure reads a unit such as kN, N/mm², /K or W/(m·K). A stroke divides by the one unit or the one bracket that follows it.
// If some part of it is no unit, that part is returned.
func ParseMeasure(text string) (m Measure, unknown string) {
	m, sign, inBracket := Plain, 1.0, false
	for _, token := range measureToken.FindAllStringSubmatch(text, -1) {
		switch token[0] {
		case "/":
			sign = -sign
			continue
		case "(":
			inBracket = true
			continue
		case ")":
			sign, inBracket = 1, false
			continue
		}
		unit, known := measures[token[1]]
		power, err := strconv.ParseFloat(token[2]+raisedDigits.Replace(token[3]), 64)
		if err != nil {
			power = 1
		}
		if !known || token[1] == "°F" && sign*power > 0 { // A temperature in °F has another zero, so no factor converts it.
			return m, token[1]
		}
		m = Measure{m.Factor * math.Pow(unit.Factor, sign*power), m.Powers.Plus(unit.Powers, sign*power)}
		if !inBracket {
			sign = 1
		}
	}
	return m, ""
}
