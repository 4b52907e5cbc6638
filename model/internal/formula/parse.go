// Package formula parses the formulas and equations of requirements.
package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/spelling"
)

// Limits on one formula.
const (
	MaxLength = 100_000
	MaxDepth  = 100
)

// An Expr is a parsed formula.
//
// Op is "number" or "angle" (in degrees) with Value; "pi"; "name" or "frame" with Name; "+" or "*" with any number of Args;
// "-" (negation) or "/" (reciprocal, inside a product) with one; "^" with two; or the name of a function. A size with
// a tolerance is "size", or "size_or_sum" if it could also be arithmetic, and Name is its text.
type Expr struct {
	Op    string
	Value float64
	Name  string
	Args  []*Expr
	Text  string // this part of the formula, as typed
}

// functions gives the number of arguments of each function. Negative means that many or more.
var functions = map[string]int{
	"sqrt": 1, "abs": 1, "min": -2, "max": -2, "hypot": -2, "sin": 1, "cos": 1, "tan": 1,
	"asin": 1, "acos": 1, "atan": 1, "atan2": 2, "exp": 1, "ln": 1,
	"x": ofFrames, "y": ofFrames, "z": ofFrames, "offset": ofFrames, "tilt": ofFrames,
}

// ofFrames marks a function of a frame, with an optional second frame to measure from.
const ofFrames = 0

// Parse reads a formula.
func Parse(text string) (*Expr, error) { return parse(text, false) }

// ParseEquation reads "left = right", and returns left - right.
func ParseEquation(text string) (*Expr, error) { return parse(text, true) }

func parse(text string, equation bool) (*Expr, error) {
	if len(text) > MaxLength {
		return nil, message.Errorf("formula.too_long", "is past the limit of %d bytes for a formula", MaxLength)
	}
	p := &parser{text: text, next: lex(text, 0)}
	if !equation {
		p.take("=") // A leading = is a habit from spreadsheets.
	}
	e := p.sum()
	if equation {
		if !p.take("=") {
			p.unexpected(message.Plain("="))
		}
		e = &Expr{Op: "+", Args: []*Expr{e, {Op: "-", Args: []*Expr{p.sum()}}}, Text: text}
	}
	if p.next.text == "," {
		p.fail("formula.stray_comma", "has a comma outside a function; formulas use a decimal point")
	} else if p.next.kind != end {
		p.unexpected(message.New("formula.an_operator", "+, -, * or /"))
	}
	return e, p.err
}

// A parser keeps its first error, and from then on sees only the end of the text.
type parser struct {
	text         string
	next         token
	taken, depth int
	err          error
}

func (p *parser) fail(code, format string, args ...any) {
	if p.err == nil {
		p.err = message.Errorf(code, format, args...)
	}
	p.next = token{kind: end, from: len(p.text), to: len(p.text)}
}

func (p *parser) unexpected(want message.Message) {
	if p.next.kind == end {
		p.fail("formula.ends_early", "ends where %s should follow", want)
		return
	}
	p.fail("formula.unexpected", "has %.40q at character %d, where %s should be", p.next.text, 1+utf8.RuneCountInString(p.text[:p.next.from]), want)
}

func (p *parser) advance() token {
	t := p.next
	p.taken, p.next = t.to, lex(p.text, t.to)
	return t
}

func (p *parser) take(text string) bool {
	if p.next.kind != sign || p.next.text != text {
		return false
	}
	p.advance()
	return true
}

func (p *parser) node(from int, op string, args ...*Expr) *Expr {
	return &Expr{Op: op, Args: args, Text: p.text[from:max(from, p.taken)]}
}

func (p *parser) sum() *Expr {
	from := p.next.from
	terms := []*Expr{p.term()}
	for {
		at := p.next.from
		switch tolerance := p.tolerance(); {
		case tolerance != nil:
			terms = append(terms, tolerance)
		case p.take("+"):
			terms = append(terms, p.term())
		case p.take("-"):
			terms = append(terms, p.node(at, "-", p.term()))
		default:
			return p.series(from, "+", terms)
		}
	}
}

func (p *parser) term() *Expr {
	if size := p.size(); size != nil {
		return size
	}
	from := p.next.from
	factors := []*Expr{p.signed()}
	for {
		switch at := p.next.from; {
		case p.take("*"):
			factors = append(factors, p.signed())
		case p.take("/"):
			factors = append(factors, p.node(at, "/", p.signed()))
		default:
			return p.series(from, "*", factors)
		}
	}
}

// series returns the sum or the product of some operands, or the operand itself if there is only one.
func (p *parser) series(from int, op string, operands []*Expr) *Expr {
	if len(operands) == 1 {
		return operands[0]
	}
	return p.node(from, op, operands...)
}

func (p *parser) signed() *Expr {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxDepth {
		p.fail("formula.too_deep", "is nested past the limit of %d levels", MaxDepth)
	}
	from := p.next.from
	switch {
	case p.take("-"):
		return p.node(from, "-", p.signed())
	case p.take("+"):
		return p.signed()
	}
	base := p.operand()
	if p.take("^") {
		return p.node(from, "^", base, p.signed())
	}
	return base
}

func (p *parser) operand() *Expr {
	switch {
	case p.take("("):
		inner := p.sum()
		if !p.take(")") {
			p.unexpected(message.Plain(")"))
		}
		return inner
	case p.next.kind == number:
		return p.number(p.advance())
	case p.next.kind != name:
		p.unexpected(message.New("formula.an_operand", "a name or a number"))
		return &Expr{Op: "number"}
	}
	t := p.advance()
	switch {
	case p.take("("):
		return p.call(t)
	case t.text == "pi":
		return p.node(t.from, "pi")
	}
	return &Expr{Op: "name", Name: t.text, Text: t.text}
}

func (p *parser) number(t token) *Expr {
	if strings.ContainsAny(t.text, angleMarks) {
		size, err := notation.Parse(t.text, notation.Context{Angular: true})
		if err != nil {
			p.fail("formula.bad_angle", "has an angle that cannot be read: %w", err)
		}
		return &Expr{Op: "angle", Value: size.Nominal, Text: t.text}
	}
	value, err := strconv.ParseFloat(t.text, 64)
	if err != nil {
		p.fail("formula.bad_number", "has %.40q, which is not a number", t.text)
	}
	return &Expr{Op: "number", Value: value, Text: t.text}
}

func (p *parser) call(function token) *Expr {
	want, known := functions[function.text]
	if !known {
		p.fail("formula.unknown_function", "uses %.40q, which is not a function%s", function.text,
			spelling.Suggest(function.text, slices.Values(slices.Sorted(maps.Keys(functions)))))
	}
	args := []*Expr{p.sum()}
	for p.take(",") {
		args = append(args, p.sum())
	}
	switch {
	case !p.take(")"):
		p.unexpected(message.Plain(")"))
	case want == ofFrames && (len(args) > 2 || args[0].Op != "name" || args[len(args)-1].Op != "name"):
		p.fail("formula.needs_frames", "gives %s something else, and it takes a frame, or a frame and another to measure from", function.text)
	case want == ofFrames:
		for _, arg := range args {
			arg.Op = "frame"
		}
	case want > 0 && len(args) != want:
		p.fail("formula.argument_count", "gives %s %d values, and it takes %d", function.text, len(args), want)
	case len(args) < -want:
		p.fail("formula.too_few_arguments", "gives %s one value, and it takes %d or more", function.text, -want)
	}
	return p.node(function.from, function.text, args...)
}
