package model

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/iso"
	"tolchain/internal/message"
	"tolchain/internal/spelling"
	"tolchain/model/internal/schema"
)

// usualGrades are the IT grades that machining methods commonly hold. They are only a start: a shop's own figures go
// in the model's methods. Other programs find them in the JSON Schema, at properties.methods.x-usual-grades.
var usualGrades = map[string]int{
	"grinding": 6, "reaming": 8, "boring": 8, "finish_turning": 8, "milling": 10,
	"drilling": 11, "rough_turning": 12, "die_casting": 14, "sand_casting": 16,
}

const methods = entry.Methods

func init() {
	register(&kind{
		key: "methods", place: 800, noun: message.New("model.a_method", "method"), area: processArea, short: "grade",
		fields: described(schema.Fields{
			{Key: "grade", Shape: whole(1, 18), Required: true},
		}),
		unitless:    always,
		annotations: schema.Object{"x-usual-grades": usualGrades},
	})
}

var toMethod = toEntryOf(methods)

// grade returns the IT grade of a method, or 0 if there is no such method.
func (m *Model) grade(method string) int {
	return int(numberOr(m.fields(methods.Path(method)).Get("grade"), float64(usualGrades[method])))
}

func (c *checker) checkMethodExists() {
	if method := c.text("method"); c.has("method") && c.grade(method) == 0 {
		known := append(slices.Sorted(maps.Keys(usualGrades)), c.ids(methods)...)
		hint := spelling.Suggest(method, slices.Values(known))
		if hint.Text == "" {
			hint = message.New("model.known_methods", "; the methods are %s", clip(strings.Join(known, ", "), 400))
		}
		c.fail("method", "model.unknown_method", "there is no method %q%s", method, hint)
	}
}

// StandardTolerance returns the tolerance of an IT grade of ISO 286 at a size, both in the model's units.
func (m *Model) StandardTolerance(size float64, grade int) (float64, error) {
	millimetres := m.context("").Millimetres()
	micrometres, err := iso.Tolerance(size*millimetres, strconv.Itoa(grade))
	return micrometres / 1000 / millimetres, err
}
