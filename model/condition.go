package model

import (
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/spelling"
	"tolchain/internal/units"
	"tolchain/model/internal/schema"
)

const (
	maxConditions  = 50
	maxTemperature = 5000
)

// A Condition is a state that every unit meets, such as a cold start or an overhaul.
type Condition struct {
	ID           string
	Temperature  *float64              // of every part, in °C; or nil
	Temperatures map[string]float64    // or else of some parts
	Set          map[string]*Parameter // in the place of the model's own
	Hours        *float64              // of service; without them, the service links do not act
}

// TemperatureOf returns the temperature of a part. It is false if the condition gives it none.
func (c *Condition) TemperatureOf(part string) (celsius float64, given bool) {
	if c.Temperature != nil {
		return *c.Temperature, true
	}
	celsius, given = c.Temperatures[part]
	return celsius, given
}

var temperatureText = schema.Text{Limit: 100, Test: func(text string) error {
	_, err := celsiusOf(text)
	return err
}}

func init() {
	register(&kind{
		key: "conditions", place: 1150, noun: message.New("model.a_condition", "condition"), area: designArea,
		fields: described(schema.Fields{
			{Key: "temperature", Keys: checkID, Alone: true, Shape: schema.NumberOr{Number: anyNumber, Otherwise: temperatureText}, Refers: byKeys(toPart)},
			{Key: "set", Keys: checkID, Shape: valueText, Refers: byKeys(toID)},
			{Key: "hours", Shape: nonNegative},
		}),
		check:        checkCondition,
		judgedAlways: true,
		unitless:     always,
	})
}

// celsiusOf reads a temperature such as 70, "70 °C", "158 °F" or "343 K".
func celsiusOf(text string) (float64, error) {
	figure := strings.TrimRight(text, " °CFKСК")
	value, ok := schema.ParseNumber(figure)
	switch unit := strings.Trim(text[len(figure):], " °"); unit {
	case "", "C", "С":
	case "F":
		value = (value - 32) / 1.8
	case "K", "К":
		value += units.AbsoluteZero
	default:
		ok = false
	}
	switch {
	case !ok:
		return 0, message.Errorf("condition.not_a_temperature", `is %.40q, and must be one temperature, such as -25 or "158 °F"; for a range, add a condition for each end`, text)
	case value < units.AbsoluteZero-1e-9:
		return 0, message.Errorf("size.fault", "%q %w", text, notation.ErrBelowAbsoluteZero)
	case value > maxTemperature:
		return 0, message.Errorf("condition.too_hot", "is %.40s, which is past the limit of %d °C", text, maxTemperature)
	}
	return value, nil
}

func checkCondition(c *checker) {
	if ids := c.ids(entry.Conditions); slices.Index(ids, c.id) >= maxConditions {
		c.fail("", "condition.too_many", "the model is past the limit of %d conditions", maxConditions)
	}
	for _, part := range c.value("temperature").Members() {
		c.checkPartExists("temperature."+part.Key, part.Key)
	}
	for _, parameter := range c.value("set").Members() {
		c.checkExists("set."+parameter.Key, parameter.Key, entry.Parameters)
	}
	if _, field, err := c.condition(c.record); err != nil {
		c.failWith(field, err)
	}
}

// checkPartExists reports a part that has no entry, and that nothing but a condition names.
func (c *checker) checkPartExists(field, part string) {
	path := entry.Parts.Path(part)
	isNoCondition := func(user entry.Path) bool { return user.Section() != entry.Conditions }
	if c.at(path) != nil || slices.ContainsFunc(c.referrers(string(path)), isNoCondition) {
		return
	}
	known := c.ids(entry.Parts)
	for _, e := range c.Model.section(entry.Dimensions) {
		known = append(known, partOf(e))
	}
	c.fail(field, "condition.unknown_part", "temperature names %.100q, and there is no such part%s", part, spelling.Suggest(part, slices.Values(known)))
}

// Conditions returns all conditions, in their order. The error is for one that an earlier release stored and this one cannot read.
func (m *Model) Conditions() (all []*Condition, err error) {
	for _, e := range m.section(entry.Conditions) {
		c, _, err := m.condition(e)
		if err != nil {
			return nil, message.At(string(e.path()), message.Of(err)).Err()
		}
		all = append(all, c)
	}
	return all, nil
}

func (m *Model) condition(e *record) (c *Condition, faulty string, err error) {
	c = &Condition{ID: e.id, Set: map[string]*Parameter{}, Temperatures: map[string]float64{}}
	if hours := e.fields.Get("hours"); hours != nil {
		c.Hours = new(numberOr(hours, 0))
	}
	if text := e.text("temperature"); text != "" {
		c.Temperature = new(float64)
		if *c.Temperature, err = celsiusOf(text); err != nil {
			return nil, "temperature", schema.Fault("temperature", err)
		}
	}
	for _, part := range e.fields.Get("temperature").Members() {
		if c.Temperatures[part.Key], err = celsiusOf(part.Text); err != nil {
			return nil, "temperature." + part.Key, schema.Fault(part.Key, err)
		}
	}
	for _, parameter := range e.fields.Get("set").Members() {
		if c.Set[parameter.Key], err = m.replacedParameter(parameter.Key, parameter.Text); err != nil {
			return nil, "set." + parameter.Key, err
		}
	}
	return c, "", nil
}
