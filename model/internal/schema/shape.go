// Package schema describes the fields of a model as data. The checking of a value, the one spelling in which it is stored, and
// the JSON Schema of the file all follow from that description.
package schema

import (
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/spelling"
	"tolchain/model/internal/tree"
)

// A Shape is the form that a value must have.
type Shape interface {
	// Tidy checks a value, and returns it in the one spelling that is stored. The error has no subject, and follows the name
	// of the field: "must be a number".
	Tidy(*tree.Node) (*tree.Node, error)
	// JSONSchema describes the values that Tidy takes, as closely as a JSON Schema can.
	JSONSchema() Object
}

// An Object is a part of a JSON Schema.
type Object = map[string]any

// Text is one value of at most Limit bytes.
type Text struct {
	Limit int
	Test  func(string) error // is optional, and judges the text further
}

// Tidy implements Shape.
func (t Text) Tidy(n *tree.Node) (*tree.Node, error) {
	switch {
	case n.Kind != tree.Text && n.Kind != tree.Literal:
		return nil, message.Errorf("field.not_one_value", "must be one value, not a list or a map")
	case len(n.Text) > t.Limit:
		return nil, message.Errorf("field.too_long", "is past the limit of %d bytes", t.Limit)
	case t.Test != nil:
		if err := t.Test(n.Text); err != nil {
			return nil, err
		}
	}
	return n.Retyped(tree.Text, n.Text), nil
}

// JSONSchema implements Shape.
func (t Text) JSONSchema() Object {
	return Object{"type": []string{"string", "number"}, "maxLength": t.Limit}
}

// Size is the text of a size. Its entry reads it, as its meaning depends on the units and the direction.
type Size struct{}

// Tidy implements Shape.
func (Size) Tidy(n *tree.Node) (*tree.Node, error) {
	if n.Kind == tree.Literal && strings.ContainsAny(n.Text, "eE") {
		return nil, message.Errorf("field.fit_or_exponent", "must be a string, as %.40s could be a fit or a number with an exponent", n.Text)
	}
	return Text{Limit: notation.MaxLength}.Tidy(n)
}

// JSONSchema implements Shape.
func (Size) JSONSchema() Object { return Text{Limit: notation.MaxLength}.JSONSchema() }

// OneOf is one of some words.
type OneOf []string

const maxWord = 100

// Tidy implements Shape.
func (words OneOf) Tidy(n *tree.Node) (*tree.Node, error) {
	n, err := Text{Limit: maxWord}.Tidy(n)
	if err != nil || slices.Contains(words, n.Text) {
		return n, err
	}
	hint := spelling.Suggest(n.Text, slices.Values(words))
	return nil, message.Errorf("field.not_one_of", "is %q, and must be one of %s%s", n.Text, strings.Join(words, ", "), hint)
}

// JSONSchema implements Shape.
func (words OneOf) JSONSchema() Object { return Object{"enum": []string(words)} }

// Number is a number from Least to Most. It may be typed as a text.
type Number struct {
	Least, Most float64
	Whole       bool
}

// Tidy implements Shape.
func (r Number) Tidy(n *tree.Node) (*tree.Node, error) {
	value, ok := ParseNumber(n.Text)
	switch {
	case !ok && n.Text == "":
		return nil, message.Errorf("field.needs_number", "must be a number")
	case !ok:
		return nil, message.Errorf("field.not_a_number", "is %.40q, and must be a number", n.Text)
	case value < r.Least || value > r.Most:
		least, most := message.Number(formatNumber(r.Least)), message.Number(formatNumber(r.Most))
		return nil, message.Errorf("field.out_of_range", "is %.40s, and must be from %s to %s", n.Text, least, most)
	case r.Whole && value != math.Trunc(value):
		return nil, message.Errorf("field.not_whole", "is %s, and must be a whole number", formatNumber(value))
	}
	return n.Retyped(tree.Literal, formatNumber(value)), nil
}

// JSONSchema implements Shape.
func (r Number) JSONSchema() Object {
	numeric := "number"
	if r.Whole {
		numeric = "integer"
	}
	return Object{"type": []string{numeric, "string"}, "minimum": r.Least, "maximum": r.Most}
}

// NumberOr is stored as a Number if it is one. Any other value must have the shape Otherwise.
type NumberOr struct {
	Number    Number
	Otherwise Shape // takes texts
}

// Tidy implements Shape.
func (s NumberOr) Tidy(n *tree.Node) (*tree.Node, error) {
	if _, ok := ParseNumber(n.Text); ok {
		return s.Number.Tidy(n)
	}
	return s.Otherwise.Tidy(n)
}

// JSONSchema implements Shape.
func (s NumberOr) JSONSchema() Object { return s.Number.JSONSchema() }

// Boolean is true or false, which may also be typed as yes or no.
type Boolean struct{}

// Tidy implements Shape.
func (Boolean) Tidy(n *tree.Node) (*tree.Node, error) {
	switch strings.ToLower(n.Text) {
	case "true", "yes":
		return n.Retyped(tree.Literal, "true"), nil
	case "false", "no":
		return n.Retyped(tree.Literal, "false"), nil
	}
	return nil, message.Errorf("field.not_boolean", "must be true or false")
}

// JSONSchema implements Shape.
func (Boolean) JSONSchema() Object {
	return Object{"enum": []any{true, false, "yes", "no", "true", "false"}}
}

// List holds from Least to Most values of one shape.
type List struct {
	Of          Shape
	Least, Most int
}

// Tuple returns the shape of a list of exactly count values.
func Tuple(of Shape, count int) List { return List{of, count, count} }

// Tidy implements Shape.
func (l List) Tidy(n *tree.Node) (*tree.Node, error) {
	switch {
	case n.Kind != tree.List:
		return nil, message.Errorf("field.not_a_list", "must be a list, such as [a, b]")
	case l.Least == l.Most && len(n.Items) != l.Least:
		return nil, message.Errorf("field.wrong_count", "has %d values, and must have %d", len(n.Items), l.Least)
	case len(n.Items) < l.Least:
		return nil, message.Errorf("field.too_few_values", "has %d values, and needs at least %d", len(n.Items), l.Least)
	case len(n.Items) > l.Most:
		return nil, message.Errorf("field.too_many_values", "is past the limit of %d values", l.Most)
	}
	out := &tree.Node{Key: n.Key, Line: n.Line, Kind: tree.List, Items: make([]*tree.Node, len(n.Items))}
	for i, value := range n.Items {
		if value.Kind == tree.Null {
			return nil, message.Errorf("field.empty_item", "has nothing at place %d", i+1)
		}
		item, err := l.Of.Tidy(value)
		if err != nil {
			return nil, message.Errorf("field.item_fault", "at place %d %w", i+1, err)
		}
		out.Items[i] = item
	}
	return out, nil
}

// JSONSchema implements Shape.
func (l List) JSONSchema() Object {
	return Object{"type": "array", "items": l.Of.JSONSchema(), "minItems": l.Least, "maxItems": l.Most}
}

// OneOrList is one value of a shape, or else a list.
type OneOrList struct {
	One  Shape
	List List
}

// Tidy implements Shape.
func (s OneOrList) Tidy(n *tree.Node) (*tree.Node, error) {
	if n.Kind == tree.List {
		return s.List.Tidy(n)
	}
	return s.One.Tidy(n)
}

// JSONSchema implements Shape.
func (s OneOrList) JSONSchema() Object {
	return Object{"anyOf": []Object{s.One.JSONSchema(), s.List.JSONSchema()}}
}

// ListOrLists is a list, or else a list of up to Most such lists.
type ListOrLists struct {
	List List
	Most int
}

func (s ListOrLists) lists() List { return List{Of: s.List, Least: 1, Most: s.Most} }

// Tidy implements Shape.
func (s ListOrLists) Tidy(n *tree.Node) (*tree.Node, error) {
	if len(n.Items) > 0 && n.Items[0].Kind == tree.List {
		return s.lists().Tidy(n)
	}
	return s.List.Tidy(n)
}

// JSONSchema implements Shape.
func (s ListOrLists) JSONSchema() Object {
	return Object{"anyOf": []Object{s.List.JSONSchema(), s.lists().JSONSchema()}}
}
