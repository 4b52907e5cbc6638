package model

import (
	"cmp"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/formula"
	"tolchain/model/internal/schema"
)

// Origin is the frame that all others hang from.
const Origin = "origin"

// A Frame is its parent, moved, turned about the parent's x, then y, then z, and then displaced within its Zone and its
// Clearance.
type Frame struct {
	ID, Parent string
	Part       string  // whose temperature the numbers in its move follow, or ""
	Move, Turn []*Expr // three formulas each, or none
	Zone       *Zone
	Clearance  *Fit
	At         []float64 // where the design says that it nominally is, from the origin; or nil
	// Distribution is the distribution of a size which is typed into the move or the turn.
	Distribution Distribution
}

func init() {
	placement := schema.Tuple(schema.NumberOr{Number: anyNumber, Otherwise: formulaText}, 3)
	register(&kind{
		key: "frames", place: 600, noun: message.New("model.a_frame", "frame"), area: designArea, shared: true,
		fields: described(schema.Fields{
			{Key: "parent", Shape: frameText, Refers: toID},
			partField,
			{Key: "move", Shape: placement, Refers: inFormula},
			{Key: "turn", Shape: placement, Refers: inFormula},
			zoneField,
			{Key: "clearance", Members: engagement},
		}, costFields, schema.Fields{
			{Key: "at", Shape: schema.Tuple(anyNumber, 3)},
		}),
		check: checkFrame,
	})
}

// frameText is the id of a frame, or the origin.
var frameText = schema.Text{Limit: 4 * maxID, Test: func(id string) error {
	if id == Origin {
		return nil
	}
	return checkID(id)
}}

func (c *checker) checkFrameExists(field, id string) {
	if id != Origin {
		c.checkExists(field, id, entry.Frames)
	}
}

func checkFrame(c *checker) {
	f, r := c.frame(c.record)
	if r.err != nil {
		c.failWith(r.field, r.err)
		return
	}
	c.checkFrameExists("parent", f.Parent)
	c.checkNames("move", map[string]bool{}, f.Move...)
	c.checkNames("turn", map[string]bool{}, f.Turn...)
	c.checkFit("clearance")
	c.checkRange()
	c.checkZone(f.Zone)
	if f.Zone != nil && f.Zone.Tolerances == nil {
		c.fail("zone.tolerance", "model.zone_needs_tolerance", "the zone of a frame needs a tolerance")
	}
}

func (m *Model) frame(e *record) (*Frame, *widthReader) {
	r := &widthReader{Model: m, fields: e.fields}
	f := &Frame{ID: e.id, Part: e.text("part"), Parent: cmp.Or(e.text("parent"), Origin), Zone: r.zone(), Clearance: r.fit("clearance")}
	formulas := func(key string) (parsed []*Expr) {
		for i, text := range texts(e.fields.Get(key)) {
			one, err := formula.ParsePlacement(text)
			parsed = append(parsed, one)
			if err != nil {
				r.fail(key, message.Errorf("formula.in_axis", "in %c %w", "xyz"[i], err))
			}
		}
		return parsed
	}
	f.Move, f.Turn = formulas("move"), formulas("turn")
	f.Distribution, _ = m.distribution(e)
	for _, coordinate := range e.fields.Get("at").Members() {
		f.At = append(f.At, numberOr(coordinate, 0))
	}
	return f, r
}

// Frame returns a frame, or nil if there is none with that id. The error is for a field that an earlier release stored
// and this one cannot read.
func (m *Model) Frame(id string) (*Frame, error) {
	e := m.get(entry.Frames, id)
	if e == nil {
		return nil, nil
	}
	f, r := m.frame(e)
	return f, r.err
}
