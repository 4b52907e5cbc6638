package model

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

const maxValues = 100_000

// labelText is a serial, or the name of a subgroup. It is text, so 007 keeps its zeros.
var labelText schema.Shape = schema.Text{Limit: 200}

// A Measurement is one batch of measured parts. It has either Values, or a Count, a Mean and a Deviation.
type Measurement struct {
	ID              string
	Of              string // a dimension, or a cut or a blank size as "process.id"
	Date            string // as 2026-03-31, or ""
	Values          []float64
	Count           int
	Mean, Deviation float64
	Accuracy        float64 // the full width of the gauge's error
	Retired         bool    // it is kept for the record, and feeds no result

	// Each of these is nil, or has one text for each of the Values.
	Serials, Times, Subgroups []string
}

func init() {
	register(&kind{
		key: "measurements", place: 1000, noun: message.New("model.a_measurement", "measurement"), area: qualityArea,
		fields: described(schema.Fields{
			{Key: "of", Shape: schema.Text{Limit: 8*maxID + 1}, Refers: toMeasured, Required: true},
			{Key: "date", Shape: schema.Text{Limit: maxID, Test: checkDate}},
			{Key: "values", Shape: schema.List{Of: anyNumber, Least: 1, Most: maxValues}},
			{Key: "serials", Shape: schema.List{Of: labelText, Least: 1, Most: maxValues}, Refers: toMeasuredPiece},
			accuracyField,
			{Key: "times", Shape: schema.List{Of: schema.Text{Limit: maxID, Test: checkTime}, Least: 1, Most: maxValues}},
			{Key: "subgroups", Shape: schema.List{Of: labelText, Least: 1, Most: maxValues}},
			{Key: "subgroup_size", Shape: whole(1, maxValues)},
			{Key: "count", Shape: whole(2, 1e9)},
			{Key: "mean", Shape: anyNumber},
			{Key: "deviation", Shape: nonNegative},
			{Key: "retired", Shape: boolean},
			madeWithField,
		}),
		check:      checkMeasurement,
		dependants: namersOfLostSerials,
		afterMerge: (*merger).noteProcessChanges,
	})
}

func checkDate(typed string) error {
	if _, err := time.Parse(time.DateOnly, typed); err != nil {
		return message.Errorf("field.not_a_date", "must be a date such as 2026-03-31")
	}
	return nil
}

func checkTime(typed string) error {
	if _, ok := notation.Time(typed); !ok {
		return message.Errorf("field.not_a_time", "is %.40q, and must be a time such as 2026-03-31 08:30", typed)
	}
	return nil
}

// operationSections returns the sections of a plan in which the id of "process.id" may lie.
func operationSections(process string) []entry.Section {
	plan := entry.Processes.Path(process)
	return []entry.Section{plan.Within(cutsKey), plan.Within(blankKey)}
}

// toMeasured names a dimension, or a plan and one of its operations as "process.id".
var toMeasured = &schema.Reference{
	Names: func(text string) []string {
		process, id, dotted := strings.Cut(text, ".")
		if !dotted {
			return []string{text}
		}
		names := []string{string(entry.Processes.Path(process))}
		for _, section := range operationSections(process) {
			names = append(names, string(section.Path(id)))
		}
		return names
	},
	Rename: func(text, name, id string) string {
		process, operation, dotted := strings.Cut(text, ".")
		switch {
		case !dotted:
			return renameID(text, name, id)
		case entry.Path(name) == entry.Processes.Path(process):
			return id + "." + operation
		}
		return process + "." + id
	},
}

func checkMeasurement(c *checker) {
	switch first, id, dotted := strings.Cut(c.text("of"), "."); {
	case !dotted:
		c.checkExists("of", first, entry.Dimensions)
	case c.get(entry.Processes, first) == nil && c.get(entry.Parts.Path(first).Within(featuresKey), id) != nil:
		c.fail("of", "model.batch_of_feature", "%s is a feature, and measurements of its position or form cannot be used; a batch is of a dimension, such as a hole's diameter, or of a cut", c.text("of"))
	case c.get(entry.Processes, first) == nil:
		c.checkExists("of", first, entry.Processes)
	default:
		c.checkExists("of", id, operationSections(first)...)
	}
	some, all := false, true
	for _, key := range []string{"count", "mean", "deviation"} {
		some, all = some || c.has(key), all && c.has(key)
	}
	if c.has("values") && some || !c.has("values") && !all {
		c.fail("values", "model.values_or_summary", "a batch has either values, or a count, a mean and a deviation")
	}
	c.checkLabels()
	if _, err := c.accuracyOf(c.record); err != nil {
		c.failWith("accuracy", err)
	}
}

// accuracyOf returns the full width of the error of a batch's gauge. A number is in the unit of its values.
func (m *Model) accuracyOf(batch *record) (float64, error) {
	typed := batch.fields.Get("accuracy")
	if typed == nil || typed.Kind == tree.Literal {
		return numberOr(typed, 0), nil
	}
	r := widthReader{Model: m, fields: batch.fields, direction: entry.X}
	return r.plain("accuracy"), r.err
}

// checkLabels judges the serials, the times and the subgroups of a batch.
func (c *checker) checkLabels() {
	values := len(c.value("values").Members())
	for _, key := range []string{"serials", "times", "subgroups"} {
		if count := len(c.value(key).Members()); count > 0 && count != values {
			c.fail(key, "model.one_for_each_value", "the batch has %d values, and this list has %d; give one for each value, or clear it", values, count)
		}
	}
	if c.has("subgroup_size") && (c.has("subgroups") || values == 0) {
		c.fail("subgroup_size", "model.subgroups_twice", "a subgroup size is for a batch that has values, and no list of subgroups")
	}
	places := map[string]int{}
	for i, serial := range c.value("serials").Members() {
		if first := places[serial.Text]; first > 0 {
			c.fail("serials", "model.serial_twice", "the serial %.40q is at places %d and %d; a piece has one value in a batch", serial.Text, first, i+1)
			return
		}
		places[serial.Text] = i + 1
	}
}

// Measurement returns a batch, or nil if there is none with that id.
func (m *Model) Measurement(id string) *Measurement {
	e := m.get(entry.Measurements, id)
	if e == nil {
		return nil
	}
	batch := &Measurement{
		ID: id, Of: e.text("of"), Date: e.text("date"), Count: int(numberOr(e.fields.Get("count"), 0)), Retired: e.text("retired") == "true",
		Mean: numberOr(e.fields.Get("mean"), 0), Deviation: numberOr(e.fields.Get("deviation"), 0),
	}
	batch.Accuracy, _ = m.accuracyOf(e) // It has been checked.
	for _, value := range e.fields.Get("values").Members() {
		batch.Values = append(batch.Values, numberOr(value, 0))
	}
	for key, labels := range map[string]*[]string{"serials": &batch.Serials, "times": &batch.Times, "subgroups": &batch.Subgroups} {
		if members := e.fields.Get(key).Members(); len(members) == len(batch.Values) {
			*labels = slices.Grow(*labels, len(members))
			for _, label := range members {
				*labels = append(*labels, label.Text)
			}
		}
	}
	if size := int(numberOr(e.fields.Get("subgroup_size"), 1)); size > 1 && batch.Subgroups == nil {
		for i := range batch.Values {
			batch.Subgroups = append(batch.Subgroups, strconv.Itoa(i/size+1))
		}
	}
	return batch
}
