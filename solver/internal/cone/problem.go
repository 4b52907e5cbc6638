package cone

import (
	"math"
	"slices"
)

// A Range is where a variable lies. If it is Open, the variable may go beyond it as far as the constraints allow, and the range
// says only how large it is.
type Range struct {
	Lo, Hi float64
	Open   bool
}

func (r Range) middle() float64 { return (r.Lo + r.Hi) / 2 }
func (r Range) half() float64   { return (r.Hi - r.Lo) / 2 }

// A Problem is a set of constraints, parted into blocks that share no variable. Most blocks are the zones of one feature, so they
// are small, and only those that an objective depends on are solved. It is not safe for concurrent use.
type Problem struct {
	ranges  []Range
	blocks  []*block
	blockOf []*block // of each variable, or nil if only its range binds it
	placeOf []int    // of each variable in its block
	broken  bool     // some constraint fails whatever the variables are
	// Work counts what has been done so far, in simple operations.
	Work int
}

// New prepares a problem. An open variable must be bounded by the constraints, if an objective depends on it.
func New(ranges []Range, constraints []Constraint) *Problem {
	p := &Problem{ranges: ranges, blockOf: make([]*block, len(ranges)), placeOf: make([]int, len(ranges))}
	groups, middle := newGroups(len(ranges)), p.middle()
	variables := make([][]int, len(constraints))
	for i, c := range constraints {
		variables[i] = p.variablesOf(c)
		groups.join(variables[i])
		p.broken = p.broken || variables[i] == nil && c.Slack(middle) < -1e-9
	}
	byRoot := map[int]*block{}
	for i, c := range constraints {
		if variables[i] == nil {
			continue
		}
		root := groups.root(variables[i][0])
		if byRoot[root] == nil {
			byRoot[root] = &block{}
			p.blocks = append(p.blocks, byRoot[root])
		}
		byRoot[root].constraints = append(byRoot[root].constraints, c)
		for _, v := range variables[i] {
			p.blockOf[v] = byRoot[root]
		}
	}
	for v, b := range p.blockOf {
		if b != nil {
			b.variables = append(b.variables, v)
		}
	}
	return p
}

func (p *Problem) middle() []float64 {
	x := make([]float64, len(p.ranges))
	for v, r := range p.ranges {
		x[v] = r.middle()
	}
	return x
}

// variablesOf returns the variables of a constraint that can vary.
func (p *Problem) variablesOf(c Constraint) (variables []int) {
	for _, row := range c.Rows() {
		for _, term := range row.Terms {
			if p.ranges[term.Variable].half() > 0 {
				variables = append(variables, term.Variable)
			}
		}
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

// Maximise returns a point at which an objective is greatest. It is false if no point meets the constraints.
func (p *Problem) Maximise(objective Affine) (x []float64, feasible bool) {
	x = p.middle()
	weights := map[*block][]Term{}
	for _, term := range objective.Terms {
		if b, r := p.blockOf[term.Variable], p.ranges[term.Variable]; b != nil {
			weights[b] = append(weights[b], term)
		} else {
			x[term.Variable] += math.Copysign(r.half(), term.Weight)
		}
	}
	for _, b := range p.blocks {
		if !p.solve(b, weights[b], x) {
			return nil, false
		}
	}
	return x, !p.broken
}

// A block is some variables with all their constraints. Within it, each variable is scaled to lie between -1 and 1.
type block struct {
	variables   []int
	constraints []Constraint
	solver      *interior // nil until it is needed
	resting     []float64 // a point within it, for when no objective depends on it; nil until that is known
	multipliers []vector  // of each constraint, for the last objective; none if that did not depend on the block
}

// solve writes the block's part of a point.
func (p *Problem) solve(b *block, objective []Term, x []float64) bool {
	violated := func(c Constraint) bool { return c.Slack(x) < 0 }
	if objective == nil && b.resting == nil && !slices.ContainsFunc(b.constraints, violated) {
		b.resting = make([]float64, len(b.variables))
	}
	y := b.resting
	b.multipliers = b.multipliers[:0]
	if objective != nil || y == nil {
		if b.solver == nil {
			b.solver = p.solverOf(b)
		}
		weights := make([]float64, len(b.variables))
		for _, term := range objective {
			weights[p.placeOf[term.Variable]] = term.Weight * p.ranges[term.Variable].half()
		}
		var work int
		y, work = b.solver.maximise(weights)
		p.Work += work
		for _, c := range b.solver.cones[len(b.solver.cones)-len(b.constraints):] {
			if objective != nil {
				b.multipliers = append(b.multipliers, c.multiplier)
			}
		}
	}
	if objective == nil {
		b.resting = y
	}
	for place, value := range y {
		r := p.ranges[b.variables[place]]
		if !r.Open {
			value = min(max(value, -1), 1)
		}
		x[b.variables[place]] = r.middle() + r.half()*value
	}
	return y != nil
}

// solverOf scales a block, and orders its variables so that those in the fewest constraints come first. That keeps the factor of
// its normal equations sparse.
func (p *Problem) solverOf(b *block) *interior {
	uses := map[int]int{}
	for _, c := range b.constraints {
		for _, v := range p.variablesOf(c) {
			uses[v]++
		}
	}
	slices.SortStableFunc(b.variables, func(u, v int) int { return uses[u] - uses[v] })
	var cones []*scaledCone
	for place, v := range b.variables {
		if p.placeOf[v] = place; !p.ranges[v].Open {
			cones = append(cones, newCone([]int{place}, []float64{1}, []float64{1}), newCone([]int{place}, []float64{1}, []float64{-1}))
		}
	}
	middle := p.middle()
	for _, c := range b.constraints {
		variables := p.variablesOf(c)
		slices.SortFunc(variables, func(u, v int) int { return p.placeOf[u] - p.placeOf[v] })
		var places []int
		var constants, matrix []float64
		for _, v := range variables {
			places = append(places, p.placeOf[v])
		}
		for _, row := range c.Rows() {
			constants = append(constants, row.At(middle))
			for _, v := range variables {
				matrix = append(matrix, row.Weight(v)*p.ranges[v].half())
			}
		}
		cones = append(cones, newCone(places, constants, matrix))
	}
	return newInterior(len(b.variables), cones)
}

// groups is a forest of disjoint sets, which holds the parent of each member.
type groups []int

func newGroups(count int) groups {
	g := make(groups, count)
	for i := range g {
		g[i] = i
	}
	return g
}

func (g groups) root(i int) int {
	for g[i] != i {
		g[i], i = g[g[i]], g[i]
	}
	return i
}

func (g groups) join(members []int) {
	for _, i := range members {
		g[g.root(i)] = g.root(members[0])
	}
}
