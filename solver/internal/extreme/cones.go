package extreme

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"tolchain/solver/internal/cone"
	"tolchain/solver/internal/expr"
)

// OverCones returns the extremes of a tape where its variables meet some constraints. Values that differ by no more than the
// tolerance are the same. It is false if no point meets them.
func OverCones(t *expr.Tape, ranges []cone.Range, constraints []cone.Constraint, tolerance float64, effort Effort) (least, greatest Extreme, hole *Hole, feasible bool) {
	whole := cone.New(ranges, constraints)
	var ends []Extreme
	for _, sign := range []float64{-1, 1} {
		s := &coneSearch{tape: t, point: expr.NewPoint(t), whole: whole, sign: sign, tolerance: tolerance, effort: effort, best: math.Inf(-1)}
		s.point.Lenient = true
		bound := s.run(&brancher{tape: t, ranges: slices.Clone(ranges)}, constraints)
		if s.at == nil || s.hole != nil {
			return least, greatest, s.hole, s.hole != nil
		}
		end := Extreme{Value: sign * s.best, At: s.at, Proved: bound-s.best <= tolerance, Bound: sign * bound}
		if end.Proved {
			end.Bound = end.Value
		}
		ends = append(ends, end)
	}
	return ends[0], ends[1], nil, true
}

// A coneSearch finds the greatest value of a tape times a sign.
type coneSearch struct {
	tape      *expr.Tape
	point     *expr.Point
	whole     *cone.Problem
	sign      float64
	tolerance float64
	effort    Effort

	best float64
	at   []float64
	hole *Hole
	work int
}

// An Effort is the work, in simple operations, after which a search keeps the best point and the bound that it has.
type Effort int

// The efforts. The first takes some hundredths of a second, and the second some seconds.
const (
	Quick    Effort = 4_000_000
	Thorough Effort = 1_000_000_000
)

func (s *coneSearch) spent() bool { return s.work > int(s.effort) }

// boundingWork is the amount of work after which a search gives up on a bound.
const boundingWork = 2_000_000_000

const (
	firstSides  = 8   // of the polygon around the circle of directions
	maxCuts     = 200 // of its corners
	climbStarts = 12
	climbSteps  = 25
)

// run returns a value that no point goes beyond.
func (s *coneSearch) run(b *brancher, constraints []cone.Constraint) (bound float64) {
	branches := b.of(s.tape.Outputs[0], s.sign)
	bound = math.Inf(-1)
	var circles []polygonCorner
	for i := range branches {
		each, problem := &branches[i], s.whole
		if each.constraints != nil {
			problem = cone.New(b.ranges, slices.Concat(constraints, each.constraints))
		}
		if each.vector == nil {
			bound = max(bound, s.solve(problem, each.objective))
		} else {
			circles = append(circles, polygonCorner{problem: problem, branch: each, half: math.Pi, bound: s.enclose(problem, each)})
		}
	}
	if bound = max(bound, s.sweep(circles)); branches == nil {
		bound = math.Inf(1)
	}
	if s.at != nil && bound-s.best > s.tolerance {
		s.climb(s.at)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for start := 0; start < climbStarts && (branches == nil || b.guesses) && bound-s.best > s.tolerance && (s.at == nil || !s.spent()); start++ {
		slopes := make([]float64, s.tape.Vars)
		for v := range slopes {
			slopes[v] = random.NormFloat64() / max(b.ranges[v].Hi-b.ranges[v].Lo, 1e-12)
		}
		if x, feasible := s.maximise(s.whole, formOf(slopes)); feasible {
			s.climb(x)
		}
	}
	return bound
}

// maximise solves a problem, and counts the work of that and of trying its point.
func (s *coneSearch) maximise(problem *cone.Problem, objective cone.Affine) (x []float64, feasible bool) {
	before := problem.Work
	x, feasible = problem.Maximise(objective)
	s.work += problem.Work - before + s.tape.Cost()
	return x, feasible
}

// solve returns the greatest value of an objective, or infinity if that is not found. It tries the tape at that point.
func (s *coneSearch) solve(problem *cone.Problem, objective cone.Affine) float64 {
	if s.work > boundingWork {
		return math.Inf(1)
	}
	x, feasible := s.maximise(problem, objective)
	if !feasible {
		return math.Inf(1)
	}
	s.try(x[:s.tape.Vars])
	return objective.At(x)
}

// enclose returns a bound on a branch with a vector that holds in all directions at once, or infinity if it finds none.
func (s *coneSearch) enclose(problem *cone.Problem, b *branch) float64 {
	if s.work > boundingWork {
		return math.Inf(1)
	}
	before := problem.Work
	length, found := problem.Enclose(b.objective, [2]cone.Affine(b.vector), func(x []float64) { s.try(x[:s.tape.Vars]) })
	if s.work += problem.Work - before + 2*s.tape.Cost(); !found {
		return math.Inf(1)
	}
	return s.solve(problem, b.objective.Plus(length, 1))
}

// try returns the value at a point, and keeps the point if it is the best so far.
func (s *coneSearch) try(x []float64) float64 {
	value := s.sign * s.point.Eval(x)
	if math.IsNaN(value) {
		s.hole = &Hole{s.point.Fault, x}
	} else if value > s.best {
		s.best, s.at = value, x
	}
	return value
}

// A polygonCorner is one corner of a polygon around the unit circle. The length of a vector is its greatest product with a point of that
// circle, and the best of a program is convex in that point, so the best at the corners bounds the whole.
type polygonCorner struct {
	problem *cone.Problem
	branch  *branch
	// The corner lies between the tangents at angle - half and angle + half. With a half of π, it stands for the whole circle.
	angle, half float64
	bound       float64
}

// cut returns the corners that take the place of one.
func (s *coneSearch) cut(c polygonCorner) (corners []polygonCorner) {
	count := 2
	if c.half == math.Pi {
		count = firstSides
	}
	half := c.half / float64(count)
	for i := range count {
		angle := c.angle - c.half + float64(2*i+1)*half
		sin, cos := math.Sincos(angle)
		objective := c.branch.objective.Plus(c.branch.vector[0], cos/math.Cos(half)).Plus(c.branch.vector[1], sin/math.Cos(half))
		corners = append(corners, polygonCorner{c.problem, c.branch, angle, half, s.solve(c.problem, objective)})
	}
	return corners
}

// sweep cuts off the corner with the highest bound again and again, and returns the highest that is left.
func (s *coneSearch) sweep(corners []polygonCorner) float64 {
	if corners == nil {
		return math.Inf(-1)
	}
	least := math.Inf(1) // A cut may give a bound above that of the whole circle.
	for cuts := 0; ; cuts++ {
		slices.SortStableFunc(corners, func(a, b polygonCorner) int { return cmp.Compare(b.bound, a.bound) })
		c := corners[0]
		least = min(least, c.bound)
		if least-s.best <= s.tolerance || c.half < math.Pi && math.IsInf(c.bound, 0) || cuts == maxCuts || s.spent() {
			return least
		}
		corners = append(corners[1:], s.cut(c)...)
	}
}

// climb goes again and again towards the point that is furthest along the slope (Frank and Wolfe, 1956), while that gains.
func (s *coneSearch) climb(x []float64) {
	slopes := make([]float64, len(x))
	for range climbSteps {
		value := s.try(x)
		if math.IsNaN(value) || s.spent() {
			return
		}
		s.point.Gradient(0, slopes)
		furthest, feasible := s.maximise(s.whole, formOf(slopes).Times(s.sign))
		gains := false
		for share := 1.0; feasible && !gains && share > 0.01; share /= 2 {
			next := make([]float64, len(x))
			for v := range next {
				next[v] = x[v] + share*(furthest[v]-x[v])
			}
			if gains = s.try(next) > value+s.tolerance/10; gains {
				x = next
			}
		}
		if !gains {
			return
		}
	}
}

func formOf(slopes []float64) (form cone.Affine) {
	for v, slope := range slopes {
		if slope != 0 && !math.IsNaN(slope-slope) {
			form.Terms = append(form.Terms, cone.Term{Variable: v, Weight: slope})
		}
	}
	return form
}
