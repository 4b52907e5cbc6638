package chain

import (
	"slices"
	"strings"

	"tolchain/model"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/graph"
)

var axes = []string{"x", "y", "z"}

// An assembly is the graph of one direction: surfaces, joined by dimensions and joints.
type assembly struct {
	*graph.Forest
	edges []graph.Edge
	ids   []string
}

func (c *Compiler) assembly(direction string) *assembly {
	if a := c.assemblies[direction]; a != nil {
		return a
	}
	a := &assembly{}
	add := func(id, from, to string) {
		a.ids, a.edges = append(a.ids, id), append(a.edges, graph.Edge{From: from, To: to})
	}
	for _, id := range c.model.IDs("dimensions") {
		d, _ := c.model.Dimension(id)
		if d != nil && d.From != "" && !d.Reference && (d.Direction == direction || d.Angle != "" && direction == "y") {
			add(id, d.From, d.To)
		}
	}
	for _, id := range c.model.IDs("joints") {
		j := c.model.Joint(id)
		turnsFreely := j.Hole != "" && strings.HasPrefix(direction, "about_")
		if j.Direction == direction || j.Direction == "" && !turnsFreely {
			add(id, j.From, j.To)
		}
	}
	a.Forest = graph.New(a.edges)
	if c.assemblies == nil {
		c.assemblies = map[string]*assembly{}
	}
	c.assemblies[direction] = a
	return a
}

// path compiles the chain between a requirement's two surfaces.
func (b *build) path(r *model.Requirement) quantity {
	b.reads = append(b.reads, OnGraph)
	a := b.assembly(r.Direction)
	if !a.Connected(r.From, r.To) {
		return b.gap(a, r)
	}
	steps, loop := a.Path(r.From, r.To)
	if loop != nil {
		return b.fail("%s form a loop in %s, so the path from %s to %s is over-dimensioned; remove one, or make it a reference dimension",
			graph.Named(loop, a.ids), r.Direction, r.From, r.To)
	}
	sum := quantity{length: 1, firm: true}
	if strings.HasPrefix(r.Direction, "about_") {
		sum = quantity{angle: 1}
	}
	var terms []expr.Term
	own, runouts := len(b.stack) == 1 && !b.nominal, 0
	for _, step := range steps {
		id, edge := a.ids[step.Edge], a.edges[step.Edge]
		q := b.edge(id, r.Direction)
		if q.isAngle() != sum.isAngle() && !q.bare {
			return b.fail("%s is an angle, but lies in %s; give it an angular direction such as about_z", id, r.Direction)
		}
		sum.absorb(q)
		term := expr.Term{Node: q.node, Weight: step.Sign}
		if d, _ := b.model.Dimension(id); d != nil && r.Direction == "radial" && d.Size.Min == 0 && d.Size.Max > 0 {
			term.Weight, runouts = 1, runouts+1 // a runout is the same from either end
		}
		terms = append(terms, term)
		if step.Sign < 0 {
			edge.From, edge.To = edge.To, edge.From
		}
		if own {
			b.chain.Steps = append(b.chain.Steps, Step{ID: id, From: edge.From, To: edge.To})
		}
	}
	if runouts > 1 {
		b.warn("its runouts are added as if they all lay the same way, which errs on the safe side")
	}
	if own {
		b.measureSteps(terms, sum, r.Limits)
	}
	sum.node = b.main.Sum(0, terms...)
	return sum
}

func (b *build) measureSteps(terms []expr.Term, unit quantity, limits *model.Size) {
	nodes := make([]int, len(terms))
	for i, term := range terms {
		unit.node = b.main.Scale(term.Node, term.Weight)
		nodes[i], _ = b.shown(unit, limits)
	}
	for i, length := range b.atNominal(nodes...) {
		b.chain.Steps[i].Length = length
	}
}

func (b *build) gap(a *assembly, r *model.Requirement) quantity {
	for _, surface := range []string{r.From, r.To} {
		if a.Piece(surface) == nil {
			return b.fail("no dimension or joint in %s touches %s, so there is no path from %s to %s; check the surface's name and the direction",
				r.Direction, surface, r.From, r.To)
		}
	}
	return b.fail("there is no path in %s from %s to %s: one piece holds %s, and another %s; join them with a dimension or a joint",
		r.Direction, r.From, r.To, graph.List(a.Piece(r.From)), graph.List(a.Piece(r.To)))
}

// edge returns how far an edge leads in a direction.
func (b *build) edge(id, direction string) quantity {
	if j := b.model.Joint(id); j != nil {
		return b.joint(j, direction)
	}
	q := b.named(id)
	if d, _ := b.model.Dimension(id); d != nil && d.Angle != "" {
		projection := map[string]expr.Op{"x": expr.Cos, "y": expr.Sin}[direction]
		q.node = b.main.Mul(q.node, b.main.Call(projection, id, b.asAngle(b.named(d.Angle), d.Angle).node))
	}
	return q
}

// joint returns the play of a joint: u·max(0, hole - pin)/2.
func (b *build) joint(j *model.Joint, direction string) quantity {
	if j.Hole == "" || strings.HasPrefix(direction, "about_") {
		return quantity{node: b.main.Const(0), bare: true}
	}
	hole, pin := b.named(j.Hole), b.named(j.Pin)
	if hole.isAngle() || pin.isAngle() {
		return b.fail("the hole and the pin of %s must be lengths", j.ID)
	}
	half := b.main.Sum(0, expr.Term{Node: hole.node, Weight: 0.5}, expr.Term{Node: pin.node, Weight: -0.5})
	half = b.main.Call(expr.Max, j.ID, b.main.Const(0), half)
	var side int
	switch axis := slices.Index(axes, direction); {
	case j.Pushed == [3]float64{}:
		side = b.link(Link{
			ID: j.ID, Key: j.ID + "." + direction, Kind: "joint",
			Limits: expr.Interval{Lo: -1, Hi: 1}, Distribution: dist.Uniform{Lo: -1, Hi: 1},
		})
	case axis < 0:
		side = b.main.Const(1)
	default:
		side = b.main.Const(j.Pushed[axis])
	}
	return quantity{node: b.main.Mul(side, half), length: 1, firm: true}
}

// nameFloats gives its direction to each link of a joint that floats in more than one.
func (b *build) nameFloats() {
	count := map[string]int{}
	for _, link := range b.chain.Links {
		if link.Kind == "joint" {
			count[link.ID]++
		}
	}
	for i, link := range b.chain.Links {
		if count[link.ID] > 1 {
			b.warn(link.ID + " floats in each direction on its own, over a square around its clearance circle, which errs on the safe side")
			b.chain.Links[i].ID = link.Key
		}
	}
}
