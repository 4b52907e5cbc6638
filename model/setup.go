package model

import (
	"strconv"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// This file holds the keys that say how a part is held, and where an operation's error comes from. They follow
// Medvedev, 2019.

const (
	maxOp          = 1_000_000
	maxEquipment   = 120 // Characters; this many fit in a cell of the operation sheet.
	setupErrorsKey = "setup_errors"
)

// supports are the ways in which a fixture can hold a datum, by the points of contact of GOST 21495: three, two, four,
// two and one.
var supports = schema.OneOf{"plane", "line", "long_cylinder", "short_cylinder", "point"}

// A Support is the way in which the fixtures hold a datum. It is "" if the plan does not say.
type Support string

// IsPlane reports whether the datum rests on three points.
func (s Support) IsPlane() bool { return s == "plane" }

// Orients reports whether a datum that is held in this way can fix a turn of the part.
func (s Support) Orients() bool { return s != "short_cylinder" && s != "point" }

var setupFields = schema.Fields{
	{Key: setupErrorsKey, Keys: checkOpNumber, Shape: widthText},
	{Key: "supports", Keys: checkSurfaceName, Shape: supports},
}

// equipmentFields returns the keys that say with what a step is done and checked. Each is free text.
func equipmentFields() (fields schema.Fields) {
	for _, key := range entry.EquipmentFields {
		fields = append(fields, schema.Field{Key: key, Shape: schema.Text{Limit: maxEquipment}})
	}
	return fields
}

// errorsField holds the elementary errors of a cut, each as a full width.
var errorsField = schema.Field{Key: "errors", Decides: schema.Accuracy, Members: schema.Fields{
	{Key: "locating", Shape: widthText},
	{Key: "clamping", Shape: widthText},
	{Key: "setting", Shape: widthText},
	{Key: "wear", Shape: widthText},
	{Key: "heat", Shape: widthText},
	{Key: "deflection", Shape: widthText},
	{Key: "machine", Shape: widthText},
}}

// checkOpNumber allows only the plain spelling of a number, so that no two keys can name one operation.
func checkOpNumber(key string) error {
	if op, err := strconv.Atoi(key); err != nil || op < 0 || op > maxOp || strconv.Itoa(op) != key {
		return message.Errorf("field.not_an_op", "%.40q is not the number of an operation; write it as in {20: 0.06}", key)
	}
	return nil
}

// readSetups fills in how the part is held.
func (r *widthReader) readSetups(p *Process) {
	p.SetupErrors, p.Supports = map[int]float64{}, map[string]Support{}
	for _, item := range r.fields.Get(setupErrorsKey).Members() {
		op, _ := strconv.Atoi(item.Key) // The key has been checked.
		p.SetupErrors[op] = r.plain(setupErrorsKey + "." + item.Key)
	}
	for _, item := range r.fields.Get("supports").Members() {
		p.Supports[item.Key] = Support(item.Text)
	}
}

// errorSum adds up the elementary errors of a cut.
func (r *widthReader) errorSum() (sum float64) {
	for _, item := range r.fields.Get(errorsField.Key).Members() {
		sum += r.plain(errorsField.Key + "." + item.Key)
	}
	return sum
}

func (c *checker) checkSetups(p *Process) {
	if len(p.Supports) > 0 && !c.direction().Angular() {
		c.fail("supports", "model.supports_not_angular", "supports say whether a datum can orient the part, so they go in an angular plan")
	}
}
