package extreme

import (
	"math"
	"math/rand/v2"
	"slices"

	"tolchain/solver/internal/expr"
)

// A Region ties some variables to the unit ball, or to the rhombus |x| + |y| <= 1. Their box is from -1 to 1.
type Region struct {
	Vars    []int
	Rhombus bool
}

// A Domain is all the values that the variables may take.
type Domain struct {
	Box     []expr.Interval
	Regions []Region
}

// Furthest replaces the region's part of a direction by its point that is furthest that way.
func (r Region) Furthest(x []float64) {
	size, longest := 0.0, r.Vars[0]
	for _, v := range r.Vars {
		size = math.Hypot(size, x[v])
		if math.Abs(x[v]) > math.Abs(x[longest]) {
			longest = v
		}
	}
	for _, v := range r.Vars {
		switch {
		case size == 0, r.Rhombus && v != longest:
			x[v] = 0
		case r.Rhombus:
			x[v] = math.Copysign(1, x[v])
		default:
			x[v] /= size
		}
	}
}

// Furthest returns the point of the domain that is furthest in a direction.
func (d Domain) Furthest(direction []float64) []float64 {
	x := middle(d.Box)
	for i, side := range d.Box {
		if direction[i] > 0 {
			x[i] = side.Hi
		} else if direction[i] < 0 {
			x[i] = side.Lo
		}
	}
	for _, r := range d.Regions {
		for _, v := range r.Vars {
			x[v] = direction[v]
		}
		r.Furthest(x)
	}
	return x
}

// project moves a point to the nearest one of the domain.
func (d Domain) project(x []float64) {
	for _, r := range d.Regions {
		sum, size := 0.0, 0.0
		for _, v := range r.Vars {
			sum, size = sum+math.Abs(x[v]), math.Hypot(size, x[v])
		}
		if !r.Rhombus && size > 1 {
			r.Furthest(x)
		} else if r.Rhombus && sum > 1 {
			a, b := r.Vars[0], r.Vars[1]
			share := min(max((1+math.Abs(x[a])-math.Abs(x[b]))/2, 0), 1)
			x[a], x[b] = math.Copysign(share, x[a]), math.Copysign(1-share, x[b])
		}
	}
	for i, side := range d.Box {
		x[i] = min(max(x[i], side.Lo), side.Hi)
	}
}

// searchRegions searches a domain with regions, where boxes cannot be halved to any purpose. A chain through zones is nearly
// linear, or a norm of such chains, so a few jumps from one furthest point to the next reach a peak. Starts in many
// directions find the highest, unless the bound already shows that there is no other.
//
// The search may fall short on a tape that is far from linear. Its result is then not proved.
func (c *climber) searchRegions() Extreme {
	const maxStarts, longChain, veryLongChain = 64, 2000, 20_000
	const fine, rough = 1e-9, 1e-2 // shares of the rise at which the jumps stop
	c.workLeft = max(c.workLeft, 250*c.cost)
	centre, bound := c.evaluate(middle(c.Box)), c.boundRegions()
	boundIsWithin := func(share float64) bool { return bound-c.best <= share*(c.best-centre) }
	c.jumpToPeak(middle(c.Box), fine)
	first, precision := c.best, fine
	if c.cost > veryLongChain { // It bends so much that the jumps close in slowly, so only the highest peak is followed to its top.
		precision = rough
	}
	random, direction := rand.New(rand.NewPCG(2, 1)), make([]float64, len(c.Box))
	for starts := 0; starts < maxStarts && c.workLeft > 60*c.cost && c.hole == nil && !boundIsWithin(0.01); starts++ {
		for i := range direction {
			direction[i] = random.NormFloat64()
		}
		c.jumpToPeak(c.Furthest(direction), precision)
		// A long chain cannot afford more starts that bring nothing.
		if starts == 5 && c.best-first <= 1e-8*(first-centre) && c.cost > longChain {
			break
		}
	}
	if precision == rough && c.hole == nil && c.best > centre && c.jumpToPeak(slices.Clone(c.at), fine) {
		return c.result(bound, boundIsWithin(1e-8))
	}
	// A saddle is level at the middle and at every vertex, so only a climb from inside finds its way up.
	for starts := 0; starts < 8 && c.best == centre && bound > c.best && c.workLeft > 0 && c.hole == nil; starts++ {
		inside := middle(c.Box)
		for i, side := range c.Box {
			inside[i] += (random.Float64() - 0.5) * side.Width()
		}
		c.project(inside)
		c.climb(inside)
	}
	if c.hole == nil && bound > c.best {
		c.workLeft = max(c.workLeft, 60*c.cost)
		c.climb(slices.Clone(c.at))
		c.followRidge()
	}
	return c.result(bound, boundIsWithin(1e-8))
}

// jumpToPeak moves to the point of the domain that is furthest along the gradient, for as long as that leads higher. This is
// the method of Frank and Wolfe with full steps, each of which rises on a convex function. It stops once a jump gains less than
// some share of the whole rise. It reports whether the slopes then promise next to nothing. On a ridge they promise more.
func (c *climber) jumpToPeak(x []float64, precision float64) (settled bool) {
	slopes, first := make([]float64, len(x)), c.evaluate(x)
	for value, steps := first, 0; steps < 40 && c.hole == nil; steps++ {
		c.ascent(slopes)
		furthest, promised, reach := c.Furthest(slopes), 0.0, 0.0
		for i, slope := range slopes {
			promised, reach = promised+slope*(furthest[i]-x[i]), reach+math.Abs(slope)*c.Box[i].Width()
		}
		next := c.evaluate(furthest)
		if !(next-value > precision*(next-first)) {
			return reach > 0 && promised <= 1e-5*reach
		}
		x, value = furthest, next
	}
	return false
}

// followRidge follows a ridge, such as that of the least of several gaps, on which a plain climb stalls. It is the projected
// subgradient method with Polyak's step, which goes as far as it would take to reach a target:
//
//	x += (target - f(x))·heading/|heading|²
//
// The target lies some rise above the best value, and that rise shrinks whenever the search stalls. The heading is the
// gradient less 1.5 times its part that turns back on the last heading, which damps the zigzag (Camerini, Fratta and
// Maffioli, 1975).
func (c *climber) followRidge() {
	x, slopes := slices.Clone(c.at), make([]float64, len(c.Box))
	value, rise := c.evaluate(x), 0.0
	c.ascent(slopes)
	for i, furthest := range c.Furthest(slopes) {
		rise += slopes[i] * (furthest - x[i]) // The sum is zero at a true peak.
	}
	heading := make([]float64, len(x))
	for least, stalled := 1e-9*rise, 0; rise > max(least, 1e-13) && c.workLeft > 0 && c.hole == nil; {
		c.ascent(slopes)
		against, before, size := 0.0, 1e-300, 1e-300
		for i, side := range c.Box {
			slopes[i] *= side.Width()
			against, before = against+slopes[i]*heading[i], before+heading[i]*heading[i]
		}
		for i := range heading {
			heading[i] = slopes[i] - 1.5*min(against, 0)/before*heading[i]
			size += heading[i] * heading[i]
		}
		best := c.best
		for i, side := range c.Box {
			x[i] += min((best+rise-value)/size, 1e9) * heading[i] * side.Width()
		}
		c.project(x)
		value = c.evaluate(x)
		stalled++
		if value > best+rise/10 {
			stalled = 0
		} else if stalled > 25 {
			copy(x, c.at)
			value, rise, stalled = c.evaluate(x), rise/3, 0
		}
	}
}

// boundRegions shrinks the box, and returns a value that nothing exceeds. That is the lesser of the plain interval bound and
// a mean value form, in which the middle of each slope acts over the true regions, and only its doubt over the box.
func (c *climber) boundRegions() float64 {
	c.Box = slices.Clone(c.Box)
	slopes := make([]expr.Interval, len(c.Box))
	values, centre := c.shrink(c.Box, expr.NewBox(c.tape), slopes, 2), middle(c.Box)
	direction, sum := make([]float64, len(c.Box)), c.evaluate(centre)
	for i, slope := range slopes {
		if c.Box[i].Width() > 0 {
			direction[i] = c.sign * slope.Middle()
			sum += slope.Width() * c.Box[i].Width() / 4
		}
	}
	for i, x := range c.Furthest(direction) {
		sum += direction[i] * (x - centre[i])
	}
	if plain := max(c.sign*values.Lo, c.sign*values.Hi); !(sum < plain) {
		return plain
	}
	return sum
}
