package serial

import (
	"math"
	"slices"
	"strings"

	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// A screen judges one chain of a form for any values of its measured sizes. It never refuses a set that holds.
type screen struct {
	chain  *chain.Chain
	inputs []input
	mean   float64       // of the chain, with the typical values
	reach  expr.Interval // of its method's range, from that mean

	point *expr.Point // gives the mean for other values; nil if the slopes are to give it
	means []float64   // of the links

	// At most one of these is set. With none, the screen only estimates.
	window    *window
	witnesses *witnesses
	bulk      *bulk
}

// An input is a link that a piece gives the value of.
type input struct {
	link, slot     int
	typical, slope float64
	half           float64 // of the gauge's accuracy
}

// maxTapeCost is the cost of the longest tape which is evaluated for each set.
const maxTapeCost = 1000

func (j *judge) newScreen(c *chain.Chain, a *analysis.Analysis, gaugings []gauging) *screen {
	tape := c.Tape
	if c.Method == model.WorstCase {
		tape = c.WorstTape()
	}
	s, point, slopes := &screen{chain: c, means: c.Means()}, expr.NewPoint(tape), make([]float64, len(c.Links))
	point.Lenient = true
	s.mean = point.Eval(s.means)
	point.Gradient(0, slopes)
	cutOff := false
	for i, link := range c.Links {
		of, _, _ := strings.Cut(link.ID, "#") // The members of a pattern and the shims of a pack are numbered.
		if at := slices.IndexFunc(gaugings, func(g gauging) bool { return g.size.of == of }); at >= 0 && link.Gauged {
			g := gaugings[at]
			s.inputs, cutOff = append(s.inputs, input{i, g.size.slot, link.Nominal, slopes[i], g.accuracy / 2}), cutOff || g.low && link.Magnitude
		}
	}
	if worst := a.Result.WorstCase; c.Method == model.WorstCase && worst != nil {
		s.reach = expr.Interval{Lo: worst.Min - s.mean, Hi: worst.Max - s.mean}
	} else if a.Band != nil {
		s.reach = expr.Interval{Lo: a.Band.Lo - s.mean, Hi: a.Band.Hi - s.mean}
	}
	// The tape of a chain through frames or features may itself change with the values, and one with groups has a value only in their bands.
	if c.Spatial != nil || c.Program != nil || tape.Cost() > maxTapeCost || has(tape, expr.Confine) || has(tape, expr.Redraw) {
		return s
	}
	if _, linear := tape.Affine(); linear && !cutOff && c.Closed == nil {
		s.window = j.newWindow(c, s.mean)
		return s
	}
	if s.point = point; c.Method == model.WorstCase {
		s.witnesses = newWitnesses(s, a)
	} else {
		s.bulk = newBulk(c)
	}
	return s
}

func has(tape *expr.Tape, op expr.Op) bool {
	return slices.ContainsFunc(tape.Nodes, func(n expr.Node) bool { return n.Op == op })
}

// shift returns how far some values move the chain from its typical mean, to first order.
func (s *screen) shift(values []float64) (shift float64) {
	for i := range s.inputs {
		in := &s.inputs[i]
		shift += in.slope * (values[in.slot] - in.typical)
	}
	return shift
}

// meanAt returns the value of the chain with each link at its mean. It is NaN if there is none.
func (s *screen) meanAt(values []float64) float64 {
	if s.point == nil {
		return s.mean + s.shift(values)
	}
	for _, in := range s.inputs {
		s.means[in.link] = values[in.slot]
	}
	return s.point.Eval(s.means)
}

func (s *screen) outlook(j *judge) outlook {
	switch {
	case s.window != nil:
		return s.window.outlook(j, s.shift(j.values))
	case !s.chain.Limited():
		return likely
	case s.witnesses != nil:
		return s.witnesses.outlook(s, j.values)
	}
	switch c, mean := s.chain, s.meanAt(j.values); {
	case mean+s.reach.Lo >= c.Min && mean+s.reach.Hi <= c.Max:
		return likely
	case s.bulk != nil && (mean < c.Min || mean > c.Max) && s.bulk.isOut(s, j.values):
		return refused
	}
	return doubtful
}

// farOff is the greatest distance from the middle that is told apart.
const farOff = 1e3

// offCentre returns how far the mean is from the middle of the limits, where each limit is at 1. A single limit has no middle, so the
// distance then falls from 1 towards 0 as the mean leaves the limit behind, and is 1/2 where the design's mean lies.
func (s *screen) offCentre(values []float64) float64 {
	c, off := s.chain, 0.0
	switch mean, width := s.meanAt(values), c.Max-c.Min; {
	case !c.Limited() || width == 0:
	case width <= math.MaxFloat64:
		off = math.Abs(2*mean-c.Min-c.Max) / width
	default:
		usual := max(math.Abs(min(s.mean-c.Min, c.Max-s.mean)), s.reach.Width(), 1e-6)
		if room := min(mean-c.Min, c.Max-mean) / usual; room >= 0 {
			off = 1 / (1 + room)
		} else {
			off = 1 - room
		}
	}
	if off < farOff {
		return off
	}
	return farOff // That is also for a chain with no value.
}
