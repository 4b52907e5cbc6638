package expr

import "math"

// A line stands for an operation, whose value is always that of its terms plus some value within rest.
type line struct {
	terms []Term
	rest  Interval
}

// relaxOperation gives a node that is neither a variable nor a sum its bounds and its line. Where no line fits better than
// the bounds do, as across a jump or beside a pole, it is level.
func (r *Relaxation) relaxOperation(node int, n *Node) {
	var l line
	if n.Op == Unknown {
		l = r.relaxUnknown(node, n)
	} else {
		x, y := r.bounds[n.Args[0]], r.bounds[n.Args[len(n.Args)-1]]
		value, byX, byY := n.bound(x, y)
		r.confine(node, n.roundedOutward(value, x))
		if v := r.normOf(n); v != nil {
			l = r.relaxLength(node, v)
		} else {
			l = r.lineOf(n, x, y, byX, byY)
		}
		l.rest = l.rest.widened(n.roundingAt(r.bounds[node].Magnitude(), x))
	}
	size := 0.0
	for _, term := range l.terms {
		size += math.Abs(term.Weight) * r.bounds[term.Node].Magnitude()
	}
	if l.rest = l.rest.widened(slackOfSum(len(l.terms)) * size); !(l.rest.Width() < r.bounds[node].Width()) {
		l = line{rest: r.bounds[node]}
	}
	r.lines[node] = l
}

// roundingAt bounds the error with which an operation gives a value, if its first argument is in x.
func (n *Node) roundingAt(value float64, x Interval) float64 {
	switch n.Op {
	case Sin, Cos:
		return slack * (math.Abs(value) + min(x.Magnitude(), 1/slack))
	case Asin, Acos: // They lose digits near ±1.
		return 1e-12
	case Power:
		return slack * (1 + math.Abs(n.Value)) * math.Abs(value)
	default:
		return slack * math.Abs(value)
	}
}

func (n *Node) roundedOutward(value, x Interval) Interval {
	return between(value.Lo-n.roundingAt(value.Lo, x), value.Hi+n.roundingAt(value.Hi, x))
}

// lineOf returns the line of an operation, given bounds on its arguments and on its derivatives by them.
func (r *Relaxation) lineOf(n *Node, x, y, byX, byY Interval) line {
	first, last := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case Mul: // xy = bx + ay - ab + (x - a)(y - b)
		a, b := x.Middle(), y.Middle()
		return line{[]Term{{first, b}, {last, a}}, exactly(-a * b).widened(x.radius() * y.radius())}
	case Abs: // |x| = 2·max(x, 0) - x
		slope, rest := rampLine(x)
		return line{[]Term{{first, 2*slope - 1}}, rest.scaled(2)}
	case Min, Max: // max(x, y) = y + max(x - y, 0), and min(x, y) = x - max(x - y, 0)
		slope, rest := rampLine(r.rangeOfSum([]Term{{first, 1}, {last, -1}}, 0))
		if n.Op == Min {
			slope, rest = 1-slope, rest.scaled(-1)
		}
		return line{[]Term{{first, slope}, {last, 1 - slope}}, rest}
	case Atan2:
		return r.meanValueLine(n.apply(x.Middle(), y.Middle()), n.Args, []Interval{byX, byY})
	case Confine:
		return line{terms: []Term{{last, 1}}}
	case Select, Redraw:
		return line{rest: unbounded}
	default:
		return n.tangent(x)
	}
}

// rampLine returns the chord of max(x, 0) over an interval, and what that misses.
func rampLine(x Interval) (slope float64, rest Interval) {
	switch {
	case x.Lo >= 0:
		return 1, rest
	case x.Hi <= 0:
		return 0, rest
	}
	slope = x.Hi / x.Width()
	return slope, between(0, -slope*x.Lo).widened(slack * x.Width())
}

// tangent returns the line of a smooth function of one argument, by Taylor's theorem about the middle m of an interval:
//
//	f(x) = f(m) + f′(m)·(x - m) + f″(ξ)·(x - m)²/2
func (n *Node) tangent(x Interval) line {
	if n.Risky(x) {
		return line{rest: unbounded}
	}
	middle, radius := x.Middle(), x.radius()
	value := n.apply(middle, 0)
	slope, _ := n.slopes(middle, 0, value)
	bend := n.curvature(x).times(Interval{0, radius * radius / 2})
	// A slope or a curvature may have lost half of its digits, as those of an arc sine do near ±1.
	lost := 1e-7 * bend.Magnitude()
	if n.Op == Asin || n.Op == Acos {
		lost += (math.Abs(slope)*radius + bend.Magnitude()) * slack * slope * slope
	}
	return line{[]Term{{n.Args[0], slope}}, exactly(value - slope*middle).plus(bend).widened(lost + n.roundingAt(value, x)*(1+radius))}
}

// curvature bounds the second derivative of a smooth function of one argument, over an interval in which it has a value.
func (n *Node) curvature(x Interval) Interval {
	one := exactly(1)
	switch n.Op {
	case Power:
		return x.power(n.Value - 2).scaled(n.Value * (n.Value - 1))
	case Sin:
		return x.sin().scaled(-1)
	case Cos:
		return x.cos().scaled(-1)
	case Tan:
		tan := between(n.apply(x.Lo, 0), n.apply(x.Hi, 0))
		return tan.plus(tan.power(3)).scaled(2)
	case Asin:
		return x.times(x.power(2).scaled(-1).plus(one).power(-1.5))
	case Acos:
		return x.times(x.power(2).scaled(-1).plus(one).power(-1.5)).scaled(-1)
	case Atan:
		return x.times(x.power(2).plus(one).power(-2)).scaled(-2)
	case Exp:
		return between(math.Exp(x.Lo), math.Exp(x.Hi))
	case Ln:
		return x.power(-2).scaled(-1)
	default:
		return unbounded
	}
}

// meanValueLine returns the line of a function from its value at the middle of its arguments, and bounds on its derivatives.
func (r *Relaxation) meanValueLine(value float64, args []int, slopes []Interval) line {
	l, doubt := line{}, 0.0
	for k, arg := range args {
		x, slope := r.bounds[arg], slopes[k]
		l.terms = append(l.terms, Term{arg, slope.Middle()})
		value -= slope.Middle() * x.Middle()
		doubt += (slope.radius() + slack*slope.Magnitude()) * x.radius()
	}
	l.rest = exactly(value).widened(doubt * (1 + slackOfSum(len(args))))
	return l
}

// relaxUnknown bounds an unknown of a loop, and returns its line in the loop's parameters. Nothing is known of a routine.
func (r *Relaxation) relaxUnknown(node int, n *Node) line {
	if n.Loop.Routine != nil {
		return line{rest: unbounded}
	}
	parameters := r.tape.Nodes[node-n.Index].Args
	if r.loops[n.Loop] == nil {
		r.loops[n.Loop] = newEnclosure(n.Loop)
	}
	e := r.loops[n.Loop]
	if n.Index == 0 {
		e.enclose(func(k int) Interval { return r.bounds[parameters[k]] })
	}
	unsettled := 2 * convergedStep * (1 + e.x[n.Index].Magnitude()) // Newton's method stops that near to the solution.
	r.confine(node, e.x[n.Index].widened(unsettled))
	slopes := make([]Interval, len(parameters))
	for k := range slopes {
		slopes[k] = e.slopes[k][n.Index]
	}
	l := r.meanValueLine(e.solver.unknowns[n.Index], parameters, slopes)
	l.rest = l.rest.widened(unsettled)
	return l
}
