// Package chain is the form to which every kind of requirement compiles: one function of its links. Worst case, RSS, sampling
// and allocation are each written once against it.
package chain

import (
	"iter"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
)

// A Chain is all that the results of a requirement depend on. Two chains that are deeply equal give the same results.
type Chain struct {
	Tape *expr.Tape // its variables are the links
	// Aligned is for a chain in which runouts lie in random directions, or which is closed at assembly, and is otherwise nil.
	// It has the same variables as Tape, and its range is the worst case. It needs no search over the phases, and keeps each
	// sorted size within the band of its group.
	Aligned      *expr.Tape
	Links        []Link
	Regions      []extreme.Region // the zones that tie some links together
	Spatial      *Spatial         // for a chain through frames
	Element      *Element         // for a fit, a gear pair or a bearing
	Program      *Program         // for a chain through features
	Closed       *Closed          // for a chain with a link that is sorted, chosen, fitted or set at assembly
	Steps        []Step           // for a chain found in the graph
	Moves        []Movement       // for a chain in a condition
	Unit         string
	Limits       expr.Interval // as they were typed; a missing one is infinite
	Min, Max     float64       // the limits that count, which leave out a lower one that the value cannot go below
	Method       string
	MaxRejectPPM float64
	Warnings     []message.Message
}

// A Kind says where a link comes from. Results give it as it is written here.
type Kind string

// The kinds of link.
const (
	Dimension   Kind = "dimension"
	Joint       Kind = "joint"
	Cut         Kind = "cut"
	Blank       Kind = "blank"
	Zone        Kind = "zone"
	Clearance   Kind = "clearance"
	Move        Kind = "move" // a size that is typed into a frame's move or turn
	Service     Kind = "service"
	Accuracy    Kind = "accuracy" // the error of measuring or setting at assembly
	Control     Kind = "control"  // all those of one feature; its limits are the width of the first
	Float       Kind = "float"    // of a part in its mates, or of a datum frame
	Parameter   Kind = "parameter"
	Temperature Kind = "temperature" // of a part, in a condition
	Phase       Kind = "phase"       // results do not list it: which way something lies around an axis, which group a unit is of, or one part of its Owner
)

// A Link is one source of variation.
type Link struct {
	ID           string // as results name it
	Key          string // the same in every chain that shares this very variation
	Kind         Kind
	Owner        string // of a phase: the link whose share it adds to; of a temperature: the part
	Of           string // of a phase that scatters with a tolerance: the key of the link that has that
	Frame        string // of a zone or a clearance; for a control or a float, its own id
	Unit         string
	Nominal      float64
	Limits       expr.Interval
	Distribution dist.Distribution
	Measured     int // the number of parts that the distribution is taken from
	// Mix gives the link's normal score as a sum of independent standard normal sources. Links that share a source
	// are correlated, by a Gaussian copula.
	Mix []Share
	// Chord marks the second coordinate of a point in a disc. It is drawn along the chord that the link before it leaves.
	Chord bool
	Wear  *Wear   // for a service link that grows with time
	Idle  float64 // of a service link: the value at which it adds nothing
	Drift *Drift  // for a size whose mean may lie anywhere in a range
	// ShiftOnly is the sigma that a parameter of a zone has in tools which let a zone only shift.
	ShiftOnly *float64
	// Magnitude marks a size that cannot be below zero, such as a runout or a flatness.
	Magnitude bool
	// Controlled marks a dimension that is written as a control, and so has no nominal to move.
	Controlled bool
	// Gauged marks a size of one piece. It varies only by the error of the gauge, which nothing is correlated with.
	Gauged bool
	// Planned marks a dimension whose width is what its plan holds, and not its tolerance on the drawing.
	Planned bool
	// Envelope marks a range that every unit meets in full, such as that of a temperature. It is no scatter, so the
	// distribution is one value within it.
	Envelope bool
	// Tie, if not empty, is the same for links that always stand at the same fraction of their ranges.
	Tie string
}

// A Share is the weight of one source in a link.
type Share struct {
	Source string
	Weight float64
}

// A Step is a dimension or a joint on the path between two surfaces.
type Step struct {
	ID, From, To string
	Length       float64 // nominal, and negative if it leads back
}

// A Movement says how far one thing in a condition moves the mean of a chain.
type Movement struct {
	ID        string
	Kind      Kind
	Value     float64 // that it has there
	Unit      string
	Expansion *float64 // of a part
	By        float64
}

// Limited reports whether the chain has a limit.
func (c *Chain) Limited() bool { return !math.IsInf(c.Min, 0) || !math.IsInf(c.Max, 0) }

// Values returns one value for each link.
func Values[T any](c *Chain, of func(*Link) T) []T {
	values := make([]T, len(c.Links))
	for i := range c.Links {
		values[i] = of(&c.Links[i])
	}
	return values
}

// Listed yields the links that results list, with their indices. Those are all but the phases.
func (c *Chain) Listed() iter.Seq2[int, *Link] {
	return func(yield func(int, *Link) bool) {
		for i := range c.Links {
			if c.Links[i].Kind != Phase && !yield(i, &c.Links[i]) {
				return
			}
		}
	}
}

// Toleranced yields the links that scatter with some tolerance of the model, with their indices.
func (c *Chain) Toleranced() iter.Seq2[int, *Link] {
	return func(yield func(int, *Link) bool) {
		for i := range c.Links {
			if link := &c.Links[i]; (link.Kind != Phase || link.Of != "") && link.Kind != Control && !yield(i, link) {
				return
			}
		}
	}
}

// Nominals returns the nominal of each link.
func (c *Chain) Nominals() []float64 { return Values(c, func(l *Link) float64 { return l.Nominal }) }

// Means returns the mean of each link.
func (c *Chain) Means() []float64 {
	return Values(c, func(l *Link) float64 { return l.Distribution.Mean() })
}

// Domain returns all that the links may be.
func (c *Chain) Domain() extreme.Domain {
	return extreme.Domain{Box: Values(c, func(l *Link) expr.Interval { return l.Limits }), Regions: c.Regions}
}

// Noise returns the size of the rounding error in the chain's values. A value that is no further than this beyond a
// limit is on the limit.
func (c *Chain) Noise() float64 {
	size := 0.0
	for _, limit := range []float64{c.Min, c.Max} {
		if !math.IsInf(limit, 0) {
			size = max(size, math.Abs(limit))
		}
	}
	point, slopes, at := expr.NewPoint(c.Tape), make([]float64, len(c.Links)), c.Means()
	if value := point.Eval(at); !math.IsNaN(value) {
		size = max(size, math.Abs(value))
		point.Gradient(0, slopes)
	}
	_, linear := c.Tape.Affine()
	widest := 0.0
	for i, slope := range slopes {
		slope = math.Abs(slope)
		if !linear && !(slope < 100) { // A steep or broken slope says nothing of rounding.
			slope = 1
		}
		if c.Closed != nil { // A size that the closing makes up for still leaves its rounding, and the search by cases adds more.
			slope = 10 * max(slope, 1)
		}
		size += slope * c.Links[i].Limits.Magnitude()
		widest = max(widest, min(slope, 100)*c.Links[i].Limits.Width())
	}
	if c.Program != nil { // Its worst case is found to about seven digits.
		size += 1e7 * widest
	}
	if c.Spatial != nil {
		size += c.Spatial.Reach
	}
	return 1e-14 * size
}

// Spread returns the part of the standard deviation of Σ weight·link that comes from each source, and each link's
// part of the variance.
func (c *Chain) Spread(weights []float64) (bySource map[string]float64, byLink []float64) {
	bySource, byLink = make(map[string]float64, len(c.Links)), make([]float64, len(c.Links))
	for i, link := range c.Links {
		for _, share := range link.Mix {
			bySource[share.Source] += weights[i] * link.Distribution.Sigma() * share.Weight
		}
	}
	for i, link := range c.Links {
		for _, share := range link.Mix {
			byLink[i] += weights[i] * link.Distribution.Sigma() * share.Weight * bySource[share.Source]
		}
	}
	return bySource, byLink
}

// Normal reports whether the chain's value is normal, or does not vary at all.
func (c *Chain) Normal() bool {
	weights, linear := c.Tape.Affine()
	for i, link := range c.Links {
		if _, normal := link.Distribution.(dist.Normal); link.Mix != nil && (!linear || !normal && weights[i] != 0) {
			return false
		}
	}
	return true
}

// Moved returns the chain with one link moved, for its values and its range. It is not fit for sampling.
func (c *Chain) Moved(i int, by float64) *Chain {
	moved := *c
	moved.Links = slices.Clone(c.Links)
	link := &moved.Links[i]
	link.Nominal, link.Limits = link.Nominal+by, expr.Interval{Lo: link.Limits.Lo + by, Hi: link.Limits.Hi + by}
	link.Distribution = dist.Normal{Mu: link.Distribution.Mean() + by, S: link.Distribution.Sigma()}
	if link.Drift != nil {
		link.Drift = &Drift{Scatter: link.Drift.Scatter, Limits: link.Limits}
	}
	return &moved
}
