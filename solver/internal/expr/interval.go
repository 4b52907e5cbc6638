package expr

import "math"

// An Interval holds every value from Lo to Hi. Its ends are rounded to nearest, which is far below any tolerance.
type Interval struct{ Lo, Hi float64 }

var unbounded = Interval{math.Inf(-1), math.Inf(1)}

func exactly(x float64) Interval { return Interval{x, x} }

// between returns the interval between two values in either order. If one of them is NaN, nothing is known.
func between(x, y float64) Interval {
	if math.IsNaN(x) || math.IsNaN(y) {
		return unbounded
	}
	return Interval{min(x, y), max(x, y)}
}

// Middle returns the midpoint.
func (a Interval) Middle() float64 { return (a.Lo + a.Hi) / 2 }

// Width returns Hi - Lo.
func (a Interval) Width() float64 { return a.Hi - a.Lo }

// Magnitude returns the greatest absolute value.
func (a Interval) Magnitude() float64 { return max(-a.Lo, a.Hi) }

// Has reports whether x is in the interval.
func (a Interval) Has(x float64) bool { return a.Lo <= x && x <= a.Hi }

// Hull returns the least interval that holds two.
func (a Interval) Hull(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

func (a Interval) plus(b Interval) Interval { return between(a.Lo+b.Lo, a.Hi+b.Hi) }

func (a Interval) scaled(by float64) Interval { return between(product(a.Lo, by), product(a.Hi, by)) }

// radius returns the distance from the middle to the further end.
func (a Interval) radius() float64 { return max(a.Hi-a.Middle(), a.Middle()-a.Lo) }

// widened moves both ends outward.
func (a Interval) widened(by float64) Interval { return between(a.Lo-by, a.Hi+by) }

// within returns what two bounds on one value have in common. An end of the second that is NaN says nothing, and nor does an end
// that would leave no value at all.
func (a Interval) within(b Interval) Interval {
	if b.Lo > a.Lo && b.Lo <= a.Hi {
		a.Lo = b.Lo
	}
	if b.Hi < a.Hi && b.Hi >= a.Lo {
		a.Hi = b.Hi
	}
	return a
}

// clampedTo moves both ends into another interval. Where the two overlap, that is their intersection.
func (a Interval) clampedTo(b Interval) Interval {
	return Interval{min(max(a.Lo, b.Lo), b.Hi), max(min(a.Hi, b.Hi), b.Lo)}
}

// product takes zero times infinity as zero, as an infinite end stands for finite values.
func product(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}

func (a Interval) times(b Interval) Interval {
	p, q := a.scaled(b.Lo), a.scaled(b.Hi)
	return Interval{min(p.Lo, q.Lo), max(p.Hi, q.Hi)}
}

func (a Interval) abs() Interval { return Interval{max(a.Lo, -a.Hi, 0), a.Magnitude()} }

// power bounds the power over the part of the interval where it is defined.
func (a Interval) power(exponent float64) Interval {
	switch {
	case exponent == 0:
		return exactly(1)
	case exponent != math.Trunc(exponent):
		a = Interval{max(a.Lo, 0), max(a.Hi, 0)}
	case math.Mod(exponent, 2) == 0:
		a = a.abs()
	case exponent < 0 && a.Has(0):
		return unbounded
	}
	return between(power(a.Lo, exponent), power(a.Hi, exponent))
}

// meets reports whether the interval holds phase plus a multiple of period.
func (a Interval) meets(phase, period float64) bool {
	return math.Floor((a.Hi-phase)/period) >= math.Ceil((a.Lo-phase)/period)
}

// boundWave bounds a sine or cosine that has its crest at a given angle.
func (a Interval) boundWave(f func(float64) float64, crest float64) Interval {
	out := between(f(a.Lo), f(a.Hi))
	if a.meets(crest, 2*math.Pi) {
		out.Hi = 1
	}
	if a.meets(crest+math.Pi, 2*math.Pi) {
		out.Lo = -1
	}
	return out
}

func (a Interval) sin() Interval { return a.boundWave(math.Sin, math.Pi/2) }
func (a Interval) cos() Interval { return a.boundWave(math.Cos, 0) }

// Risky reports whether the operation may have no value for some first argument in x.
func (n *Node) Risky(x Interval) bool {
	switch n.Op {
	case Power:
		return n.Value < 0 && x.Has(0) || n.Value != math.Trunc(n.Value) && x.Lo < 0
	case Tan:
		return x.meets(math.Pi/2, math.Pi)
	case Asin, Acos:
		return clampToUnit(x.Magnitude()) > 1
	case Ln:
		return x.Lo <= 0
	default:
		return false
	}
}

// bound returns bounds on an operation of one or two arguments, and on its derivatives by them.
func (n *Node) bound(x, y Interval) (value, byX, byY Interval) {
	one := exactly(1)
	monotone := func() Interval { return between(n.apply(x.Lo, y.Lo), n.apply(x.Hi, y.Hi)) }
	switch n.Op {
	case Mul:
		return x.times(y), y, x
	case Power:
		return x.power(n.Value), x.power(n.Value - 1).scaled(n.Value), byY
	case Abs:
		sign := Interval{-1, 1}
		if x.Lo >= 0 {
			sign = one
		} else if x.Hi <= 0 {
			sign = exactly(-1)
		}
		return x.abs(), sign, byY
	case Min, Max:
		byX, byY = Interval{0, 1}, Interval{0, 1}
		if x.Hi <= y.Lo || y.Hi <= x.Lo {
			byX, byY = one, exactly(0)
			if takesY := (x.Hi <= y.Lo) == (n.Op == Max); takesY {
				byX, byY = byY, byX
			}
		}
		return monotone(), byX, byY
	case Sin:
		return x.sin(), x.cos(), byY
	case Cos:
		return x.cos(), x.sin().scaled(-1), byY
	case Tan:
		if n.Risky(x) {
			return unbounded, unbounded, byY
		}
		return monotone(), monotone().power(2).plus(one), byY
	case Asin, Acos:
		x = x.clampedTo(Interval{-1, 1})
		byX = x.power(2).scaled(-1).plus(one).power(-0.5)
		if n.Op == Acos {
			byX = byX.scaled(-1)
		}
		return monotone(), byX, byY
	case Atan:
		return monotone(), x.power(2).plus(one).power(-1), byY
	case Atan2:
		return boundAtan2(x, y)
	case Exp:
		return monotone(), monotone(), byY
	case Select, Confine, Redraw:
		return n.boundPieces(x, y), unbounded, unbounded
	default:
		x = x.clampedTo(Interval{0, math.Inf(1)})
		return monotone(), between(1/x.Lo, 1/x.Hi), byY
	}
}

// boundAtan2 bounds the angle of a vector. Away from the negative x axis, its extremes over a box lie at the corners. Its
// derivatives are run/(rise² + run²) and -rise/(rise² + run²).
func boundAtan2(rise, run Interval) (value, byRise, byRun Interval) {
	if rise.Lo == 0 && run.Lo <= 0 {
		return Interval{0, math.Pi}, unbounded, unbounded
	}
	if rise.Has(0) && run.Lo <= 0 { // across the jump from 180° to -180°
		return Interval{-math.Pi, math.Pi}, unbounded, unbounded
	}
	low := between(math.Atan2(rise.Lo, run.Lo), math.Atan2(rise.Lo, run.Hi))
	high := between(math.Atan2(rise.Hi, run.Lo), math.Atan2(rise.Hi, run.Hi))
	inverse := rise.power(2).plus(run.power(2)).power(-1)
	return Interval{min(low.Lo, high.Lo), max(low.Hi, high.Hi)}, run.times(inverse), rise.times(inverse).scaled(-1)
}
