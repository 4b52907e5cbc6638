package model

import (
	"math"

	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/internal/iso"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
)

// A Dimension is a size on a drawing.
type Dimension struct {
	ID           string
	Size         Size
	Distribution Distribution
	Part         string          // that it is a size of, or ""
	From, To     string          // its surfaces, or "" if it is only used in formulas
	Direction    string          // x, y, z, about_x, about_y, about_z or radial
	Angle        string          // for an inclined dimension, the dimension that is its angle from x towards y
	Reference    bool            // it is for information, and stays out of the graph
	Exact        bool            // it is written with a tolerance of zero, as a ratio or a count is
	Class        string          // such as H7, if it is written as a class of ISO 286
	Control      *StackedControl // if it is written as one
	Imported     Source
	ImportedAs   string   // the size that an import last wrote, or ""
	Warnings     []string // what had to be assumed or left out
	// WarningsCoded holds the same warnings, as codes with arguments.
	WarningsCoded []message.Message
}

func init() {
	register(&kind{
		key: "dimensions", place: 300, noun: message.New("model.a_dimension", "dimension"), area: designArea,
		shared: true, quantity: true, short: "size", renamesAlso: requalifySerials,
		fields: described(schema.Fields{
			{Key: "size", Shape: sizeText, Required: true},
			distributionField,
			sigmaLevelField,
			{Key: "cpk", Shape: number(0.05, 10)},
			{Key: "shift", Shape: shiftText},
			{Key: "alpha", Shape: number(0.2, 200)},
			{Key: "beta", Shape: number(0.2, 200)},
			{Key: Hole, Shape: idText, Refers: toDimension},
			{Key: Pin, Shape: idText, Refers: toDimension},
			partField,
			{Key: "from", Shape: surfaceText, Refers: toPart},
			{Key: "to", Shape: surfaceText, Refers: toPart},
			{Key: "direction", Shape: directions},
			{Key: "angle", Shape: idText, Refers: toDimension},
			{Key: "reference", Shape: boolean},
			{Key: "general", Shape: schema.Text{Limit: maxID, Test: checkOwnGeneralClass}},
			{Key: "edge", Shape: boolean},
			{Key: "side", Shape: positive},
		}, importFields, costFields),
		check:         checkDimension,
		readsDefaults: []string{"general", "distribution"},
	})
}

func checkDimension(c *checker) {
	d, err := c.dimension(c.record)
	if err != nil {
		c.failWith("size", err)
		return
	}
	c.checkEnds()
	checkStackedControl(c, d)
	if other := partOfSurfaces(c.record); other != "" && other != d.Part {
		c.fail("part", "model.part_and_surfaces", "part is %s, but both of its surfaces lie on %s", d.Part, other)
	}
	if c.has("angle") {
		c.checkDimensionsExist()
		if d.Angle == d.ID || c.has("direction") || d.Size.Unit != c.Units() {
			c.fail("angle", "model.bad_inclined", "an inclined dimension is a length in the x-y plane with no direction of its own, and its angle is another dimension")
		}
	}
	kind, shift := d.Distribution.Kind, math.Abs(d.Distribution.Shift)+d.Distribution.Drift
	switch {
	case c.has("cpk") && c.has("sigma_level"):
		c.fail("cpk", "model.cpk_and_sigma_level", "cpk and sigma_level both set the scatter; keep one")
	case c.has("cpk") && shift >= 1:
		c.fail("shift", "model.shift_with_cpk", "with a cpk, the mean lies inside the limits, so shift must be between -1 and 1")
	case (kind == Triangular || kind == Screened) && shift > 1:
		c.fail("shift", "model.peak_outside", "the peak of a %s distribution lies within the limits, so shift must be from -1 to 1", kind)
	case kind == Lognormal && d.Distribution.Alpha > maxLogDeviation:
		c.fail("alpha", "model.lognormal_alpha", "the alpha of a lognormal distribution is the standard deviation of its logarithm, and must be at most 1.5")
	}
	c.checkRange()
}

// Dimension returns a dimension with its defaults filled in, or nil if there is none with that id. The error is for
// a size that an earlier release stored and this one cannot read.
func (m *Model) Dimension(id string) (*Dimension, error) {
	if e := m.get(entry.Dimensions, id); e != nil {
		return m.dimension(e)
	}
	return nil, nil
}

func (m *Model) dimension(e *record) (*Dimension, error) {
	var stacked *StackedControl
	size, err := notation.Parse(e.text("size"), m.context(e.direction()))
	if err != nil && control.Begins(e.text("size")) {
		stacked, size, err = m.stackedControl(e)
	}
	if err != nil {
		return nil, message.Errorf("size.of_dimension", "size %w", err)
	}
	d := &Dimension{
		ID: e.id, Size: sizeOf(size, e.text("size")), Part: partOf(e),
		From: e.text("from"), To: e.text("to"), Direction: string(e.direction()), Angle: e.text("angle"),
		Reference: size.Reference || e.text("reference") == "true",
		Exact:     !size.Bare && size.Min == size.Max, Class: size.Class, Control: stacked,
	}
	switch {
	case size.Bare && d.Reference:
		d.warn(message.New("model.bare_reference", "%s is a reference dimension with no tolerance, and counts as exact", e.id))
	case size.Bare && e.direction() == entry.Radial && d.From != "" && size.Nominal >= 0: // This is how a drawing gives a runout.
		d.Size.Nominal, d.Size.Min = 0, 0
	case size.Bare && classOf(m.setting(e, "general")) != "":
		if err := m.applyGeneral(d, e); err != nil {
			return nil, message.Errorf("size.no_general_tolerance", `size %q has no tolerance, and %w; give it one, or "±0" if it is exact`, d.Size.Text, err)
		}
	}
	d.ImportedAs = e.text("imported")
	if d.Imported = sourceOf(e, e.text("size")); d.Imported == Assumed {
		d.warn(message.New("model.assumed_size", "the CAD file has no tolerance for %s, so %s is assumed", e.id, e.text("size")))
	}
	distribution, ignored := m.distribution(e)
	d.Distribution = distribution
	d.warn(ignored...)
	return d, nil
}

func (d *Dimension) warn(warnings ...message.Message) {
	d.Warnings = append(d.Warnings, message.Texts(warnings)...)
	d.WarningsCoded = append(d.WarningsCoded, warnings...)
}

func (m *Model) applyGeneral(d *Dimension, e *record) error {
	millimetres := m.context("").Millimetres()
	feature, length, divisor := iso.Linear, math.Abs(d.Size.Nominal)*millimetres, millimetres
	if e.text("edge") == "true" {
		feature = iso.Edge
	}
	if d.Size.Unit == Degrees {
		feature, length, divisor = iso.Angular, numberOr(e.fields.Get("side"), 1/millimetres)*millimetres, 60
		if e.fields.Get("side") == nil {
			d.warn(message.New("model.angle_without_side",
				`%s takes the widest general tolerance for an angle; give "side", the length of its shorter side`, e.id))
		}
	}
	half, err := iso.General(feature, classOf(m.setting(e, "general")), length)
	d.Size.Min, d.Size.Max = d.Size.Nominal-half/divisor, d.Size.Nominal+half/divisor
	return err
}
