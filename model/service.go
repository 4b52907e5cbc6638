package model

import (
	"errors"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
)

// A ServiceLink is something that changes dimensions in service. It has one variable, such as a rate of wear, a
// temperature or a load, and adds Factor·(variable - Zero) to the dimension of each effect.
type ServiceLink struct {
	ID           string
	Size         Size // of the variable
	Zero         float64
	Distribution Distribution
	Effects      []Effect
	Rate         bool    // what it adds is for each 1,000 hours
	ReplaceHours float64 // the interval at which the part is replaced, or 0
	Typed        bool    // the variable is the rate itself, as per_1000_hours gives it
	Envelope     bool    // every unit meets the whole range of the variable, so that is no scatter between units
	Fitted       bool    // the variable is the rate that its strip-downs give, whatever its cause says, so it has no Size here
	Quality      string  // the name of the variable, if that is a parameter of the surface's quality
	Replacement  Replacement
}

// A Replacement says what it takes to start the wear of a link again.
type Replacement struct {
	Cost     float64 // of the part and the work on it, or 0 if none is given
	StopCost float64 // of the stop that it needs; parts that are replaced together pay only the dearest stop
	Spare    string  // links that name the same spare part are replaced together
}

// An Effect is what a service link does to one dimension, in that dimension's unit.
type Effect struct {
	Dimension string
	Factor    float64
}

// referenceTemperature is the temperature at which sizes are given, by ISO 1.
const referenceTemperature = 20

const servicePath entry.Path = "service"

// causes are the keys of which a link has exactly one, each with the keys that go with it.
var causes = []struct {
	key                string
	partners, optional []string
}{
	{key: "size"},
	{key: "per_1000_hours"},
	{key: "temperature", partners: []string{"coefficient"}},
	{key: "moment", partners: []string{"length", "modulus", "inertia"}},
	{key: "load", partners: []string{"contact", "speed", "wear_coefficients"}, optional: []string{"at"}},
	{key: "quality", partners: []string{"internal", "external"}, optional: []string{"quality_name", "durability", "scheme_accuracy"}},
}

func init() {
	factor := number(1e-18, 1e15)
	link := &kind{
		key: "links", noun: message.New("model.a_service_link", "service_link"), area: designArea,
		fields: described(schema.Fields{
			{Key: "dimension", Shape: idText, Refers: toDimension, Required: true},
			{Key: "kind", Shape: schema.OneOf{"deformation", "thermal", "weld", "wear"}},
			{Key: "size", Shape: sizeText},
			{Key: "per_1000_hours", Shape: sizeText},
			{Key: "temperature", Shape: sizeText},
			{Key: "coefficient", Shape: number(-0.001, 0.001)},
			{Key: "moment", Shape: sizeText},
			{Key: "length", Shape: positive},
			{Key: "modulus", Shape: number(1e-12, 1e15)},
			{Key: "inertia", Shape: number(1e-12, 1e15)},
			{Key: "load", Shape: sizeText},
			{Key: "contact", Shape: schema.Tuple(positive, 2)},
			{Key: "at", Shape: schema.Tuple(nonNegative, 2)},
			{Key: "speed", Shape: nonNegative},
			{Key: "wear_coefficients", Shape: schema.Tuple(nonNegative, 2)},
			{Key: "quality", Shape: sizeText},
			{Key: "quality_name", Shape: schema.Text{Limit: 100}},
			{Key: "internal", Shape: factor},
			{Key: "external", Shape: factor},
			{Key: "durability", Shape: factor},
			{Key: "scheme_accuracy", Shape: factor},
			{Key: "fitted", Shape: boolean},
			{Key: "grows", Shape: boolean},
			{Key: "lean_x", Shape: idText, Refers: toDimension},
			{Key: "lean_y", Shape: idText, Refers: toDimension},
			{Key: "replace_hours", Shape: number(1, notation.MaxValue)},
			{Key: "replace_cost", Shape: positive},
			{Key: "stop_cost", Shape: nonNegative},
			{Key: "spare", Shape: schema.Text{Limit: 100}},
			distributionField,
			sigmaLevelField,
		}, costFields),
		check: checkServiceLink,
	}
	register(&kind{
		key: "service", place: 1100, noun: message.New("model.a_service", "service"), area: designArea, single: true,
		fields:   described(schema.Fields{{Key: "life_hours", Shape: positive}, {Key: "stop_cost", Shape: nonNegative}}),
		children: []*kind{link, stripdownKind()},
		unitless: always,
	})
}

// LifeHours returns the service life, or 0 if none is given.
func (m *Model) LifeHours() float64 { return numberOr(m.fields(servicePath).Get("life_hours"), 0) }

const serviceLinkPrefix = "service."

// serviceLinkOf returns the id in "service.id", which is how a correlation names a service link.
func serviceLinkOf(name string) (string, bool) { return strings.CutPrefix(name, serviceLinkPrefix) }

func checkServiceLink(c *checker) {
	c.checkDimensionsExist()
	c.checkRange()
	var given []string
	for _, cause := range causes {
		if c.has(cause.key) {
			given = append(given, cause.key)
		}
		for _, partner := range slices.Concat(cause.partners, cause.optional) {
			if c.has(partner) || slices.Contains(cause.partners, partner) {
				c.checkPaired(cause.key, partner)
			}
		}
	}
	replacing := slices.DeleteFunc([]string{"replace_hours", "replace_cost", "stop_cost", "spare"}, func(key string) bool { return !c.has(key) })
	switch fitted := c.text("fitted") == "true"; {
	case len(given) > 1 || len(given) == 0 && !fitted:
		c.fail("", "model.needs_one_cause", "a service link needs exactly one of size, per_1000_hours, temperature, moment, load and quality, or else fitted: true")
	case fitted && (len(given) == 1 && !hasOwnRate(c.record) || c.has("lean_x") || c.has("lean_y")):
		c.fail("fitted", "model.fitted_without_rate", "a fitted rate can only stand in for a rate of wear that has no tilts")
	case len(replacing) > 0 && !fitted && !hasOwnRate(c.record):
		c.fail(replacing[0], "model.replaced_without_wear", "only a link that wears starts again when its part is replaced")
	case !c.has("load") && (c.has("lean_x") || c.has("lean_y") || c.has("grows") && !c.has("quality")):
		c.fail("load", "model.contact_without_load", "grows, lean_x and lean_y are for the wear of a flat contact, which needs a load")
	case fitted && (c.has("distribution") || c.has("sigma_level")):
		c.fail("fitted", "model.fitted_is_normal", "a fitted rate is normal, with the scatter that its strip-downs give; remove distribution and sigma_level")
	case len(c.problems) == 0 && !fitted:
		if _, err := c.ServiceLink(c.id); err != nil && !errors.As(err, new(unsuitedError)) {
			c.failWith(given[0], err)
		}
	}
}

// hasOwnRate reports whether a link has a cause that grows with the hours.
func hasOwnRate(link *record) bool {
	return link.text("per_1000_hours")+link.text("load")+link.text("durability") != ""
}

// An unsuitedError is for a link that does not suit its dimensions as they now are. That is for the results to say, as an
// edit of the dimension can cause it.
type unsuitedError struct{ reason message.Message }

func (e unsuitedError) Error() string          { return e.reason.Text }
func (e unsuitedError) Coded() message.Message { return e.reason }

func unsuited(code, format string, args ...any) error {
	return unsuitedError{message.New(code, format, args...)}
}

// ServiceLink returns a link, or nil if there is none with that id. With an error it still names its dimensions.
func (m *Model) ServiceLink(id string) (*ServiceLink, error) {
	e := m.get(entry.ServiceLinks, id)
	if e == nil {
		return nil, nil
	}
	fitted := e.text("fitted") == "true"
	l := &ServiceLink{
		ID: id, Effects: []Effect{{e.text("dimension"), 1}}, ReplaceHours: numberOr(e.fields.Get("replace_hours"), 0),
		Typed: e.text("per_1000_hours") != "" && !fitted, Rate: hasOwnRate(e) || fitted, Fitted: fitted,
		Replacement: Replacement{
			Cost: numberOr(e.fields.Get("replace_cost"), 0), Spare: e.text("spare"),
			StopCost: numberOr(e.fields.Get("stop_cost"), numberOr(m.fields(servicePath).Get("stop_cost"), 0)),
		},
	}
	l.Distribution, _ = m.distribution(e)
	d, err := m.Dimension(e.text("dimension"))
	if err != nil || d == nil {
		return l, unsuited("model.link_dimension_unreadable", "it does not suit its dimension, which cannot be read")
	}
	if l.Fitted {
		l.Size.Unit, l.Distribution = d.Size.Unit, Distribution{Kind: Normal, SigmaLevel: 3}
		return l, nil
	}
	number := func(key string) float64 { return numberOr(e.fields.Get(key), 0) }
	direct := e.text("size") + e.text("per_1000_hours")
	// A link has exactly one cause, so the other texts are empty.
	text := direct + e.text("moment") + e.text("load") + e.text("quality") + strings.NewReplacer("°C", "", "°", "").Replace(e.text("temperature"))
	context := m.context("")
	context.Angular = direct != "" && d.Size.Unit != m.Units()
	size, err := notation.Parse(text, context)
	if value, plain := schema.ParseNumber(text); plain && direct == "" { // A moment may well have an exponent.
		size, err = notation.Size{Nominal: value, Min: value, Max: value, Unitless: true}, nil
	}
	l.Size = sizeOf(size, text)
	switch {
	case err != nil:
		return l, err
	case direct == "" && !size.Unitless:
		return l, message.Errorf("size.not_unitless", "%q must be plain numbers, with no unit", text)
	case direct != "" && size.Unit != d.Size.Unit, direct == "" && d.Size.Unit != m.Units():
		return l, unsuited("model.link_unit", "it does not suit the unit of %s, which is %s", d.ID, d.Size.Unit)
	case e.text("temperature") != "":
		l.Size.Unit, l.Zero, l.Effects[0].Factor = "°C", referenceTemperature, number("coefficient")*d.Size.Nominal
		l.Envelope = l.Size.Width() > 0 && e.fields.Get("distribution") == nil
	case e.text("moment") != "": // A beam under a constant moment M sags by M·L²/(8·E·I) at its middle.
		l.Size.Unit, l.Effects[0].Factor = "", number("length")*number("length")/(8*number("modulus")*number("inertia"))
	case e.text("load") != "":
		l.Size.Unit = ""
		return l, m.wearContact(l, e)
	case e.text("quality") != "":
		l.Size.Unit = ""
		return l, wearByQuality(l, e)
	}
	return l, nil
}
