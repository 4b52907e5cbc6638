// Package closing closes a chain at assembly: by sorting parts into groups, by choosing a shim, by fitting, or by adjusting.
//
// Each way gives the size that a link ends up with, as a node that depends on the sizes of this very unit. So every chain that
// shares the link sees the part as it was chosen, and worst case, sampling and the yield need to know no more.
package closing

import (
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
)

// A Build is the chain in the making, to which a closing adds its links and its nodes.
type Build interface {
	Nodes() *expr.Builder
	// Link returns the variable of a link, and adds it if it is new.
	Link(chain.Link) int
	// ChainOf returns the chain whose value is a node.
	ChainOf(node int) *chain.Chain
	// Substitute returns a node with another in the place of one of its variables.
	Substitute(node, variable, with int) int
	// StandIn says which earlier node takes the place of a node in the worst case.
	StandIn(node, standIn int)
}

// A Part is a dimension by which a chain is closed.
type Part struct {
	*model.Dimension
	Made *chain.Made // how it comes to the assembly
	Node int         // its size then
}

// A Task is a requirement that is to be closed.
type Task struct {
	Build
	*model.Closing
	ID     string
	Unit   string
	Limits expr.Interval // a missing one is infinite
	Parts  []Part
	// Value is the node of the requirement. Unless parts are sorted, its one part stands in it as the middle of that part's
	// limits plus the variable Offset.
	Value, Offset int
	// Sides are the variables that say on which side of an axis a distance with runouts is taken.
	Sides []int
	// Drawn is the closing as the drawing has it, or nil if that is the one to be worked out. The shims and the groups are
	// decided there, and stay the same however parts come out.
	Drawn *chain.Closing

	accuracy float64
	slope    float64 // of the requirement by its part, at the means
	warnings []message.Message
}

// An Outcome is a closing, with the node of the size that each of its parts ends up with.
type Outcome struct {
	*chain.Closing
	Nodes    []int
	Warnings []message.Message
}

// Close works out the closing of a requirement.
func Close(t *Task) (*Outcome, error) {
	if math.IsInf(t.Limits.Lo, 0) && math.IsInf(t.Limits.Hi, 0) {
		return nil, message.Errorf("closing.needs_limits", "it is closed by %s, so the requirement needs limits", WayName(t.Way))
	}
	ways := map[string]func() (*Outcome, error){model.Selection: t.selection, model.Shims: t.shims, model.Fitting: t.fitting, model.Adjustment: t.adjustment}
	outcome, err := ways[t.Way]()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(outcome.Before.Links, func(link chain.Link) bool { return link.Drift != nil }) {
		t.warn("closing.at_mid_drift", "the shares of its closing are those with each drift at its middle")
	}
	outcome.Way, outcome.Width, outcome.Warnings = t.Way, t.Limits.Width(), t.warnings
	return outcome, nil
}

// WayName returns how messages name a way.
func WayName(way string) message.Message {
	switch way {
	case model.Selection:
		return message.New("closing.way_selection", "selection")
	case model.Shims:
		return message.New("closing.way_shims", "shimming")
	case model.Fitting:
		return message.New("closing.way_fitting", "fitting")
	}
	return message.New("closing.way_adjustment", "adjustment")
}

func (t *Task) warn(code, format string, args ...any) {
	t.warnings = append(t.warnings, message.New(code, format, args...))
}

// amount returns one of the closing's amounts, which must be in some unit or have none.
func amount(size model.Size, unit, of string) (float64, error) {
	if !size.Unitless && size.Nominal != 0 && size.Unit != unit {
		return 0, message.Errorf("closing.other_unit", "%q is not in the unit of %s; write it in that unit, or with none", size.Text, of)
	}
	return size.Nominal, nil
}

// slopeBy returns the slope of the requirement by a variable, at the means.
func (t *Task) slopeBy(variable int) float64 {
	c := t.ChainOf(t.Value)
	point, slopes := expr.NewPoint(c.WorstTape()), make([]float64, len(c.Links))
	point.Lenient = true
	point.Eval(c.Means())
	point.Gradient(0, slopes)
	index, _ := t.Nodes().Variable(variable)
	return slopes[index]
}

func (t *Task) errNoEffect(link string) error {
	return message.Errorf("closing.no_effect", "%s does not change %s at the mean sizes, so it cannot close it; choose another link", link, t.ID)
}

// begin starts each of the three ways that change one part. Size is the node that the part has before the closing.
func (t *Task) begin(size int) (c *chain.Closing, err error) {
	part, g := t.Parts[0], t.Nodes()
	if t.accuracy, err = amount(t.Accuracy, t.Unit, t.ID); err != nil {
		return nil, err
	}
	if t.slope = t.slopeBy(t.Offset); t.slope == 0 || math.IsNaN(t.slope) || math.IsInf(t.slope, 0) {
		return nil, t.errNoEffect(part.ID)
	}
	before := t.Substitute(t.Value, t.Offset, g.Sum(-part.Size.Middle(), expr.Term{Node: size, Weight: 1}))
	return &chain.Closing{Link: part.ID, Unit: part.Size.Unit, Before: t.ChainOf(before)}, nil
}

// readFrom makes the requirement the one that the fitter reads, where it is a distance with runouts. That is its mean around the
// axis if towards is 0, and otherwise the side of the axis that is furthest in that direction.
func (t *Task) readFrom(towards float64) {
	for _, side := range t.Sides {
		t.Value = t.Substitute(t.Value, side, t.Nodes().Const(towards*math.Copysign(1, t.slopeBy(side))))
	}
}

// checkTwoLimits is for the ways that aim at the middle of the limits.
func (t *Task) checkTwoLimits() error {
	if math.IsInf(t.Limits.Width(), 0) {
		return message.Errorf("closing.needs_two_limits", "%s aims at the middle of the requirement's limits, so that needs a lower and an upper one", WayName(t.Way))
	}
	return nil
}

// sizeFor returns the node of the size of the part at which the requirement has some value.
func (t *Task) sizeFor(value float64) int { return t.sizeAt(t.Nodes().Const(value)) }

// sizeRead returns the node of the size of the part at which the fitter reads some value.
func (t *Task) sizeRead(value float64) int {
	if t.accuracy == 0 {
		return t.sizeFor(value)
	}
	half := t.accuracy / 2
	misread := t.Link(chain.Link{
		ID: t.ID + ".accuracy", Key: "requirements/" + t.ID + ".accuracy", Kind: chain.Accuracy, Unit: t.Unit,
		Limits: expr.Interval{Lo: -half, Hi: half}, Distribution: dist.Normal{S: half / 3},
	})
	return t.sizeAt(t.Nodes().Sum(value, expr.Term{Node: misread, Weight: -1}))
}

func (t *Task) sizeAt(value int) int {
	g := t.Nodes()
	return g.Sum(t.Parts[0].Size.Middle(), expr.Term{Node: g.Root(t.Value, t.Offset, value, t.ID), Weight: 1})
}

// rangeOf returns the worst case of a node that gives a size of the part.
func (t *Task) rangeOf(size int) (least, greatest extreme.Extreme, err error) {
	found := t.ChainOf(size).Extremes()
	if found.Hole != nil {
		return least, greatest, message.Errorf("closing.no_size",
			"for some sizes of the other links, no size of %s brings the requirement %s within its limits; close a signed distance or angle that %s moves steadily",
			t.Parts[0].ID, t.ID, t.Parts[0].ID)
	}
	return found.Least, found.Greatest, nil
}

// nearest returns the choice of whichever of some rising values is nearest.
func nearest(values []float64) *expr.Choice {
	choice := &expr.Choice{}
	for k := 1; k < len(values); k++ {
		choice.Edges = append(choice.Edges, (values[k-1]+values[k])/2)
	}
	return choice
}

// lookUp returns the node that has one of some values, by the piece of a choice in which a reading lies.
func (t *Task) lookUp(choice *expr.Choice, reading int, values []float64) int {
	table, alike := &expr.Table{Choice: choice}, true
	for _, value := range values {
		table.Pieces, alike = append(table.Pieces, expr.Piece{Value: value}), alike && value == values[0]
	}
	if alike {
		return t.Nodes().Const(values[0])
	}
	return t.Nodes().Lookup(expr.Select, table, reading)
}
