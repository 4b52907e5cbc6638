package compile

import (
	"tolchain/internal/entry"
	"tolchain/solver/internal/chain"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/graph"
)

// An assembly is the graph of one direction: surfaces, joined by dimensions and joints.
type assembly struct {
	*graph.Forest
	edges []graph.Edge
	ids   []string
}

func (c *Compiler) assembly(direction entry.Direction) *assembly {
	if a := c.assemblies[direction]; a != nil {
		return a
	}
	a := &assembly{}
	add := func(id, from, to string) {
		a.ids, a.edges = append(a.ids, id), append(a.edges, graph.Edge{From: from, To: to})
	}
	for _, id := range c.model.IDs("dimensions") {
		place := edgePlaceOf(c.model, id)
		if entry.Direction(place.direction) == direction || place.angle != "" && direction == entry.Y {
			add(id, place.from, place.to)
		}
	}
	for _, id := range c.model.IDs("joints") {
		j := c.model.Joint(id)
		turnsFreely := j.Hole != "" && direction.Angular()
		if entry.Direction(j.Direction) == direction || j.Direction == "" && !turnsFreely {
			add(id, j.From, j.To)
		}
	}
	a.Forest = graph.New(a.edges)
	if c.assemblies == nil {
		c.assemblies = map[entry.Direction]*assembly{}
	}
	c.assemblies[direction] = a
	return a
}

// reference compiles a reference dimension as the path between its surfaces, since that is what decides its size. It is
// false if there is no path.
func (b *build) reference(d *model.Dimension) (q quantity, found bool) {
	b.read(OnGraph)
	if !b.assembly(entry.Direction(d.Direction)).Connected(d.From, d.To) {
		return q, false
	}
	b.warn("chain.reference_is_path", "%s is a reference dimension, so the dimensions that lie between its surfaces stand in its place", d.ID)
	b.stack = append(b.stack, d.ID)
	defer func() { b.stack = b.stack[:len(b.stack)-1] }()
	return b.path(&model.Requirement{ID: d.ID, From: d.From, To: d.To, Direction: d.Direction, Limits: &d.Size}), true
}

// path compiles the chain between a requirement's two surfaces.
func (b *build) path(r *model.Requirement) quantity {
	b.read(OnGraph)
	direction := entry.Direction(r.Direction)
	a := b.assembly(direction)
	if !a.Connected(r.From, r.To) {
		return b.gap(a, r)
	}
	steps, loop := a.Path(r.From, r.To)
	if loop != nil {
		return b.fail("path.over_dimensioned", "%s form a loop in %s, so the path from %s to %s is over-dimensioned; remove one, or make it a reference dimension",
			graph.Named(loop, a.ids), r.Direction, r.From, r.To)
	}
	b.warnOfWornReferences(r, a, steps)
	sum := quantity{length: 1, firm: true}
	if direction.Angular() {
		sum = quantity{angle: 1}
	}
	var terms []expr.Term
	if direction == entry.Radial {
		sum, terms = b.radial(r, a.ids, steps)
	} else {
		for _, step := range steps {
			id := a.ids[step.Edge]
			q := b.edge(id, direction)
			if q.isAngle() != sum.isAngle() && !q.bare {
				return b.fail("path.angle_along_axis", "%s is an angle, but lies in %s; give it an angular direction such as about_z", id, r.Direction)
			}
			sum.absorb(q)
			terms = append(terms, expr.Term{Node: q.node, Weight: step.Sign})
		}
		sum.node = b.main.Sum(0, terms...)
	}
	if len(b.stack) == 1 && !b.nominal && !b.closes {
		for _, step := range steps {
			edge := a.edges[step.Edge]
			if step.Sign < 0 {
				edge.From, edge.To = edge.To, edge.From
			}
			b.chain.Steps = append(b.chain.Steps, chain.Step{ID: a.ids[step.Edge], From: edge.From, To: edge.To})
		}
		b.measureSteps(terms, sum, r.Limits)
		if direction != entry.Radial {
			b.warnIfReversed(r)
		}
	}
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
			return b.fail("path.untouched_surface",
				"no dimension or joint in %s touches %s, so there is no path from %s to %s; check the surface's name and the direction",
				r.Direction, surface, r.From, r.To)
		}
	}
	return b.fail("path.gap", "there is no path in %s from %s to %s: one piece holds %s, and another %s; join them with a dimension or a joint",
		r.Direction, r.From, r.To, message.List(a.Piece(r.From)), message.List(a.Piece(r.To)))
}

// edge returns how far an edge leads in a direction.
func (b *build) edge(id string, direction entry.Direction) quantity {
	if j := b.model.Joint(id); j != nil {
		return b.joint(j, direction)
	}
	q := b.named(id)
	if d, _ := b.model.Dimension(id); d != nil && d.Angle != "" {
		projection := expr.Cos
		if direction == entry.Y {
			projection = expr.Sin
		}
		q.node = b.main.Mul(q.node, b.main.Call(projection, id, b.asAngle(b.named(d.Angle), d.Angle).node))
	}
	return q
}
