// Package notation reads and writes sizes as people type them: 15 ±0.009, 23 0/-0.12, 0.26..0.58, Ø14 H7, 30° ±15'.
//
// Where a text can mean two things, it is refused with a way to write each.
package notation

import (
	"errors"
	"math"
	"slices"
	"strings"

	"tolchain/internal/iso"
	"tolchain/internal/message"
	"tolchain/internal/units"
)

// Limits on a size.
const (
	MaxLength = 200
	MaxValue  = 1_000_000_000
)

// The units of a Size, besides "mm" and "in".
const (
	Degrees = units.Degrees
	Per100  = units.Per100
)

// examples ends the errors of texts that are no size at all.
var examples = message.New("size.examples", `try "15 ±0.1", "15 +0.2/-0.1", "14.9..15.1" or "15 H7"`)

// ErrNoSize matches the error for a text that is no size at all, as against a size with a slip in it. A caller that wants
// something narrower than a size can then give its own examples.
var ErrNoSize = errors.New("the text is no size")

type noSizeError struct{ reason message.Message }

func (e noSizeError) Error() string          { return e.reason.Text }
func (e noSizeError) Coded() message.Message { return e.reason }
func (e noSizeError) Is(target error) bool   { return target == ErrNoSize }

func noSize(code, format string, args ...any) error {
	return noSizeError{message.New(code, format, args...)}
}

// A Size is a nominal value with limits. A missing limit is infinite.
type Size struct {
	Nominal, Min, Max float64
	Unit              string
	Unitless          bool   // no unit was typed
	Bare              bool   // a number alone, with no tolerance
	Reference         bool   // in brackets, as a reference dimension is on a drawing
	Class             string // its letter and grade, if it is written as a class of ISO 286
}

// Context is what the reading of a text depends on.
type Context struct {
	Units    string // of the model: "mm" or "in"
	Angular  bool   // in an angular direction, where 0.06/40 is a slope and a bare number is in degrees
	OneSided bool   // limits such as ">= 0" are allowed
}

// Millimetres returns the length of one of the model's units.
func (c Context) Millimetres() float64 { return units.Millimetres(c.Units) }

// Parse reads a size. Lengths come out in the model's units, and angles in degrees.
func Parse(text string, c Context) (Size, error) {
	if len(text) > MaxLength {
		return Size{}, message.Errorf("size.too_long", "%.20q… is past the limit of %d bytes for a size", text, MaxLength)
	}
	size, err := parse(text, c)
	if err != nil {
		return Size{}, message.Errorf("size.fault", "%q %w", text, err)
	}
	return size, nil
}

func parse(text string, c Context) (Size, error) {
	text, err := normalise(text)
	if err != nil {
		return Size{}, err
	}
	reference, basic := false, false
	if !isPlain(text) {
		_, text, _ = splitCallout(text)
		reference, basic = referenceWord.MatchString(text), basicWord.MatchString(text)
		text = basicWord.ReplaceAllString(referenceWord.ReplaceAllString(text, ""), "")
	}
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text, reference = text[1:len(text)-1], true
	}
	if strings.Contains(text, "/") {
		text = withoutFractions(text, c)
	}
	p := parser{Context: c, scanner: scanner{rest: text, angle: c.Angular}}
	if p.done() {
		return Size{}, noSize("size.empty", "is empty; %s", examples)
	}
	size, err := p.size()
	switch {
	case err != nil:
		return Size{}, err
	case !p.done():
		return Size{}, noSize("size.trailing_text", "ends with %q, which is not part of a size; %s", strings.TrimSpace(p.rest), examples)
	case !c.OneSided && (math.IsInf(size.Min, 0) || math.IsInf(size.Max, 0)):
		return Size{}, noSize("size.one_limit", "has one limit, and a size needs both; %s", examples)
	}
	size.Reference = reference
	size.Bare = size.Bare && !basic // A basic size is exact, so no general tolerance applies to it.
	return size, nil
}

// isPlain reports whether a text has only figures and signs, as most have. Those need no search for words.
func isPlain(text string) bool { return strings.Trim(text, digits+" .±+-/~") == "" }

// symbols may stand before a size. A diameter or a radius is a size like any other.
var symbols = []string{"Ø", "⌀", "∅", "Φ", "Ф", "dia", "SR", "R"}

type parser struct {
	Context
	scanner
}

func (p *parser) size() (Size, error) {
	switch {
	case p.take(">="), p.take("min"):
		return p.oneSided(nil, true)
	case p.take("<="), p.take("max"):
		return p.oneSided(nil, false)
	case p.take(">"), p.take("<"):
		return Size{}, message.Errorf("size.strict_limit", "leaves out the limit itself, but a value on a limit passes; write >= or <=")
	case p.take("±"):
		return Size{}, message.Errorf("size.no_nominal", `has no nominal; write it first, as in "0 ±%s"`, strings.TrimSpace(p.rest))
	}
	for _, symbol := range symbols {
		if p.take(symbol) {
			break
		}
	}
	first, err := p.figure()
	switch {
	case err != nil:
		return Size{}, err
	case p.done():
		size, err := p.inUnits(&first)
		size.Nominal, size.Min, size.Max, size.Bare = first.value, first.value, first.value, true
		return size, err
	case p.take("min"):
		return p.oneSided(&first, true)
	case p.take("max"):
		return p.oneSided(&first, false)
	case p.take("±"):
		return p.symmetric(first)
	case p.take("~"):
		return p.limits(first, false)
	case p.take("/"):
		return p.limits(first, true)
	}
	if letter, grade := p.class(); letter != "" {
		return p.fit(first, letter, grade)
	}
	return p.deviations(first)
}

// inUnits converts figures to the unit of the size, which it returns. A figure with no unit takes that of the others.
func (p *parser) inUnits(figures ...*figure) (Size, error) {
	var shared *unit
	for _, f := range figures {
		if f.unit == nil || f.unit == percent {
			continue
		}
		if shared != nil && shared.Angle != f.unit.Angle {
			return Size{}, message.Errorf("size.length_and_angle", "mixes a length and an angle")
		}
		shared = f.unit
	}
	if figures[0].unit == percent {
		return Size{}, message.Errorf("size.nominal_in_percent", "gives its nominal in %%; only a tolerance can be")
	}
	size := Size{Unit: p.Units, Unitless: shared == nil}
	if shared != nil && shared.Angle || shared == nil && p.Angular {
		size.Unit = Degrees
	} else if p.Angular {
		return Size{}, message.Errorf("size.length_for_angle", `is a length, but its direction is angular; try "0.06/40" or "90° ±5'"`)
	}
	for _, f := range figures {
		u := f.unit
		switch {
		case u == percent:
			f.value *= math.Abs(figures[0].value) / 100
			continue
		case shared == nil:
			continue
		case u != nil:
		case shared == minute || shared == second: // A bare angle is in degrees.
			u = degree
		case shared.Fine() && f == figures[0] && f.value != 0:
			return Size{}, message.Errorf("size.unit_of_nominal", "does not say whether %s is in %s too; give it a unit", f.text, shared.Text)
		default:
			u = shared
		}
		if u.Angle {
			f.value *= u.Factor
		} else if u.Factor != p.Millimetres() {
			f.value = f.value * u.Factor / p.Millimetres()
		}
	}
	return size, nil
}

func (p *parser) oneSided(limit *figure, lower bool) (Size, error) {
	if limit == nil {
		f, err := p.figure()
		if err != nil {
			return Size{}, err
		}
		limit = &f
	}
	var size Size
	var err error
	if p.Angular && p.take("/") {
		size, err = p.slope(*limit)
		limit.value = size.Max - size.Min
	} else {
		size, err = p.inUnits(limit)
	}
	size.Nominal, size.Min, size.Max = limit.value, math.Inf(-1), limit.value
	if lower {
		size.Min, size.Max = limit.value, math.Inf(1)
	}
	return size, err
}

func (p *parser) symmetric(nominal figure) (Size, error) {
	half, err := p.figure()
	if err != nil {
		return Size{}, err
	}
	if half.signed {
		return Size{}, message.Errorf("size.two_signs", "has a sign after ±; remove one of the two")
	}
	size, err := p.inUnits(&nominal, &half)
	size.Nominal, size.Min, size.Max = nominal.value, nominal.value-half.value, nominal.value+half.value
	return size, err
}

func (p *parser) slope(rise figure) (Size, error) {
	run, err := p.figure()
	if err != nil {
		return Size{}, err
	}
	lengths := parser{Context: Context{Units: p.Units}}
	size, err := lengths.inUnits(&rise, &run)
	if err != nil || size.Unit == Degrees || rise.value < 0 || run.value <= 0 {
		return Size{}, message.Errorf("size.bad_slope", `is not a tolerance over a length; try "0.06/40"`)
	}
	half := rise.value / run.value * 50
	return Size{Min: 0 - half, Max: half, Unit: Per100}, nil
}

func (p *parser) limits(a figure, slash bool) (Size, error) {
	ahead := p.scanner
	b, err := p.figure()
	if err != nil {
		return Size{}, err
	}
	if slash && p.Angular && !isAngle(a) && !isAngle(b) {
		p.scanner = ahead
		return p.slope(a)
	}
	if b.unit == percent {
		return Size{}, message.Errorf("size.limit_in_percent", "gives a limit in %%; only a tolerance can be")
	}
	whole := !strings.Contains(a.text+b.text, ".")
	switch {
	case !slash:
		if a.unit == nil { // Both limits are of one magnitude, so they are in one unit.
			a.unit = b.unit
		}
	case whole && math.Mod(a.value, 2) == 1 && a.value < b.value && slices.Contains([]float64{2, 4, 8, 16, 32, 64}, b.value):
		return Size{}, message.Errorf("size.fraction_or_limits", `could be a fraction or two limits; write "%s" or "%s..%s"`,
			Figure(a.value/b.value), a.text, b.text)
	case a.value > 0 && b.value >= 10 && b.value > 20*a.value:
		return Size{}, message.Errorf("size.slope_needs_angular", `looks like a slope, which needs an angular direction; for limits write "%s..%s"`, a.text, b.text)
	case b.signed && !a.signed && a.value > 0 && a.value > 20*math.Abs(b.value):
		return Size{}, noSize("size.deviation_or_limit", "could be a deviation or a limit; %s", examples)
	}
	size, err := p.inUnits(&a, &b)
	if !slash && a.value > b.value && a.signed != b.signed {
		return Size{}, message.Errorf("size.limit_order", "has its limits in the wrong order; write the lower one first")
	}
	size.Nominal, size.Min, size.Max = (a.value+b.value)/2, min(a.value, b.value), max(a.value, b.value)
	return size, err
}

func isAngle(f figure) bool { return f.unit != nil && f.unit.Angle }

func (p *parser) deviations(nominal figure) (Size, error) {
	spaced := strings.HasPrefix(p.rest, " ") && !strings.HasPrefix(strings.TrimLeft(p.rest, " "), "- ")
	bracket := p.take("(")
	a, err := p.figure()
	if err != nil {
		return Size{}, err
	}
	var b figure
	lone := p.done() || strings.TrimSpace(p.rest) == ")"
	if !lone {
		p.take("/")
		if b, err = p.figure(); err != nil {
			return Size{}, err
		}
	}
	if bracket && !p.take(")") {
		return Size{}, message.Errorf("size.open_bracket", "does not close its bracket")
	}
	for _, f := range []figure{a, b} {
		if !f.signed && (f.value != 0 || lone && !a.signed) {
			return Size{}, message.Errorf("size.unsigned_deviation", "does not say whether %s is above or below the nominal; give it a sign, or ±", f.text)
		}
	}
	size, err := p.inUnits(&nominal, &a, &b)
	if lone && nominal.value > 0 && (-a.value >= nominal.value || !spaced && -a.value > nominal.value/2) {
		return Size{}, message.Errorf("size.deviation_or_range", `reads as a deviation of -%s; for limits write "%s..%s", and for a deviation "%s 0/-%s"`,
			a.text, nominal.text, a.text, nominal.text, a.text)
	}
	size.Nominal = nominal.value
	size.Min, size.Max = nominal.value+min(a.value, b.value), nominal.value+max(a.value, b.value)
	return size, err
}

func (p *parser) fit(nominal figure, letter, grade string) (Size, error) {
	switch {
	case !iso.IsLetter(letter):
		return Size{}, noSize("size.unknown_letter", "has %q, which is neither a unit nor a letter of ISO 286; %s", letter, examples)
	case grade == "":
		return Size{}, message.Errorf("size.no_grade", `has no grade; try "%s %s7"`, nominal.text, letter)
	case p.take("/"):
		return Size{}, message.Errorf("size.two_classes", "is a fit of two parts; give the hole and the shaft a dimension each")
	}
	if nominal.unit == nil {
		nominal.unit = p.unit()
	}
	typed := nominal
	size, err := p.inUnits(&nominal)
	if err != nil {
		return Size{}, err
	}
	if size.Unit == Degrees {
		return Size{}, message.Errorf("size.class_of_angle", "is an angle, and ISO 286 covers lengths")
	}
	upper, lower, err := iso.Fit(nominal.value*p.Millimetres(), letter, grade)
	if err != nil {
		return Size{}, message.Errorf("size.not_in_tables", "cannot be looked up: %w", err)
	}
	size.Nominal, size.Unitless, size.Class = nominal.value, false, letter+grade
	size.Min, size.Max = nominal.value+lower/1000/p.Millimetres(), nominal.value+upper/1000/p.Millimetres()
	if !strings.HasPrefix(strings.TrimSpace(p.rest), "(") {
		return size, nil
	}
	// Drawings often repeat the deviations: 18 H7 (+0.018/0).
	repeated, err := p.deviations(typed)
	if err == nil && math.Abs(repeated.Min-size.Min)+math.Abs(repeated.Max-size.Max) > 1e-9 {
		err = message.Errorf("size.deviations_differ", "has deviations that differ from its class, which is %+g/%+g mm", upper/1000, lower/1000)
	}
	return size, err
}
