package compile

import (
	"math"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/solver/internal/chain"

	"tolchain/model"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/graph"
)

// A wobble is one vector of a runout: twice the shift of one axis from another.
type wobble struct {
	id     string  // of its dimension or joint, or "" for one whose direction is fixed
	length int     // the node of its magnitude
	sign   float64 // -1 if the path goes through it backwards
}

// A radialPath sorts the edges of a path in the radial direction by what they do.
type radialPath struct {
	runouts   []wobble
	offsets   []expr.Term // signed sizes, such as an eccentricity or a radius
	offsetIDs []string
	floating  []*model.Joint
	signs     []float64 // of the floating joints
	pushed    []int     // the clearances of the joints that are pushed
	designed  bool      // the limits of some offset leave out zero
	distant   bool      // some offset is many times its tolerance, as a radius is
}

// radial compiles a path in the radial direction, and returns the nominal length of each step beside it.
func (b *build) radial(r *model.Requirement, ids []string, steps []graph.Step) (q quantity, lengths []expr.Term) {
	var p radialPath
	for _, step := range steps {
		id, length := ids[step.Edge], expr.Term{Node: b.main.Const(0)}
		if j := b.model.Joint(id); j == nil {
			length = b.addRadialSize(&p, id, step.Sign)
		} else if j.Hole != "" && j.Pushed == [3]float64{} {
			p.floating, p.signs = append(p.floating, j), append(p.signs, step.Sign)
		} else if j.Hole != "" {
			length = expr.Term{Node: b.clearance(j.ID, j.Hole, j.Pin), Weight: 1}
			p.pushed = append(p.pushed, length.Node)
		}
		lengths = append(lengths, length)
	}
	q = quantity{length: 1, firm: true}
	if p.isDistance(r.Limits) {
		q.node = b.radialDistance(r, &p)
	} else {
		q.node = b.runout(r.ID, &p)
	}
	return q, lengths
}

func (b *build) addRadialSize(p *radialPath, id string, sign float64) expr.Term {
	node := b.length(b.named(id), id)
	d, _ := b.model.Dimension(id)
	switch {
	case d == nil: // It has failed.
	case d.Size.Min == 0 && d.Size.Max == 0 && b.made[id] == nil:
	case d.Size.Min == 0:
		if b.limitsOf(d).Lo < 0 {
			node = b.main.Call(expr.Abs, id, node)
		}
		p.runouts = append(p.runouts, wobble{id, node, sign})
		return expr.Term{Node: node, Weight: 1}
	default:
		p.offsets, p.offsetIDs = append(p.offsets, expr.Term{Node: node, Weight: sign}), append(p.offsetIDs, id)
		p.designed = p.designed || d.Size.Min > 0 || d.Size.Max < 0
		p.distant = p.distant || math.Abs(d.Size.Nominal) > distantTolerances*d.Size.Width()
	}
	return expr.Term{Node: node, Weight: sign}
}

// distantTolerances is how many of its tolerances a radial size must be above to count as a distance, and not as a small
// eccentricity.
const distantTolerances = 5

// isDistance reports whether a path gives a signed distance along one radius, such as a wall or a tip clearance, and
// not a runout. It does if it holds such a distance, or else no runout but signed sizes or signed limits.
func (p *radialPath) isDistance(limits *model.Size) bool {
	signedLimits := limits != nil && limits.Min < 0 && !math.IsInf(limits.Min, 0)
	return p.distant || len(p.runouts) == 0 && (len(p.offsets) > 0 || signedLimits)
}

// runout returns what an indicator reads: the length of the sum of the runouts, the clearances, and twice each
// eccentricity.
func (b *build) runout(id string, p *radialPath) int {
	wobbles := p.runouts
	for i, j := range p.floating {
		// The pin's axis lies anywhere in the disc that the clearance leaves, so the density of its distance rises evenly.
		distance := b.link(chain.Link{
			ID: j.ID, Key: j.ID + ".runout", Kind: chain.Joint, Limits: expr.Interval{Hi: 1},
			Distribution: dist.Of(model.Distribution{Kind: model.Triangular, Shift: 1}, 0, 1),
		})
		wobbles = append(wobbles, wobble{j.ID, b.main.Mul(distance, b.clearance(j.ID, j.Hole, j.Pin)), p.signs[i]})
	}
	twice := func(terms ...expr.Term) int {
		return b.main.Scale(b.main.Call(expr.Abs, "", b.main.Sum(0, terms...)), 2)
	}
	if p.designed { // Offsets that are there by design lie along one line.
		wobbles = append(wobbles, wobble{p.offsetIDs[0], twice(p.offsets...), 1})
	} else {
		for i, offset := range p.offsets {
			wobbles = append(wobbles, wobble{p.offsetIDs[i], twice(offset), offset.Weight})
		}
	}
	if len(p.offsets) > 0 {
		b.warn("radial.eccentricity", "the limits of %s on the drawing do not start at zero, so it is taken as an eccentricity, which adds twice itself to a runout", message.List(p.offsetIDs))
	}
	return b.resultant(id, wobbles, p.pushed)
}

// radialDistance returns a distance along one radius. A runout moves it by half of itself, one way on one side of the
// axis and the other way on the other, and every unit has both sides.
func (b *build) radialDistance(r *model.Requirement, p *radialPath) int {
	g, terms := b.geometry(), p.offsets
	if len(p.runouts)+len(p.pushed) == 0 {
		for i, j := range p.floating {
			terms = append(terms, expr.Term{Node: b.joint(j, entry.Radial).node, Weight: p.signs[i]})
		}
		b.warn("radial.distance", "it is a distance along one radius, and not a runout, which an indicator would read as twice as much")
		return g.Sum(0, terms...)
	}
	b.warn("radial.distance_with_runouts", "it is a distance along one radius, so each runout and clearance counts half, on the worse side of the axis")
	wobbling := radialPath{runouts: p.runouts, floating: p.floating, signs: p.signs, pushed: p.pushed}
	distance, runout := g.Sum(0, terms...), b.runout(r.ID, &wobbling)
	return g.Plus(distance, g.Scale(g.Mul(b.worseSide(r, distance), runout), 0.5))
}

// worseSide returns the node of the side, -1 or 1, on which a requirement is judged if every unit swings both ways about a value.
func (b *build) worseSide(r *model.Requirement, value int) int {
	g := b.geometry()
	_, exact := g.Constant(value)
	twoLimits := len(b.stack) == 1 && b.bench == nil && r.Limits != nil && !math.IsInf(r.Limits.Width(), 0) && !exact
	side := b.link(chain.Link{ID: r.ID + ".side", Key: r.ID + ".side", Kind: chain.Phase, Envelope: !twoLimits, Limits: expr.Interval{Lo: -1, Hi: 1}, Distribution: dist.Normal{}})
	if b.bench != nil {
		b.bench.sides = append(b.bench.sides, side)
	}
	if twoLimits { // Each unit has its own worse side, which is the sign of how far it is from the middle of the limits.
		const steep = 1e12
		sign := g.Call(expr.Max, "", g.Const(-1), g.Call(expr.Min, "", g.Const(1), g.Scale(g.Minus(value, g.Const(r.Limits.Middle()-1e-9)), steep)))
		b.standIns[sign] = side
		side = sign
	}
	return side
}

// resultant returns the length of a sum of vectors. Each wobble has a random phase, and the pushed clearances all lie
// one way.
func (b *build) resultant(id string, wobbles []wobble, pushed []int) int {
	lengths := pushed
	for _, w := range wobbles {
		lengths = append(lengths, w.length)
	}
	if len(lengths) <= 1 || len(wobbles) == 0 {
		return b.total(lengths)
	}
	b.warn("radial.vectors", "its runouts add as vectors with random phases; the worst case has them all lying the same way")
	standIn := b.alignedResultant(id, lengths)
	x, y := []expr.Term{{Node: b.total(pushed), Weight: 1}}, []expr.Term(nil)
	for _, w := range wobbles {
		phase := b.link(chain.Link{
			ID: w.id + ".phase", Key: w.id + ".phase", Kind: chain.Phase, Owner: w.id,
			Limits: expr.Interval{Lo: -math.Pi, Hi: math.Pi}, Distribution: dist.Uniform{Lo: -math.Pi, Hi: math.Pi},
		})
		x = append(x, expr.Term{Node: b.main.Mul(w.length, b.main.Call(expr.Cos, "", phase)), Weight: w.sign})
		y = append(y, expr.Term{Node: b.main.Mul(w.length, b.main.Call(expr.Sin, "", phase)), Weight: w.sign})
	}
	resultant := b.geometry().Norm(b.main.Sum(0, x...), b.main.Sum(0, y...))
	if _, known := b.standIns[resultant]; !known && standIn < resultant {
		b.standIns[resultant] = standIn
	}
	return resultant
}

// alignedResultant returns a node with the same range as the length of a sum of vectors whose phases are free, but which
// needs no search over those. By the triangle inequality, that length goes from the sum S of all the lengths down to
// what is left of the longest, M, against all the others. So it is max(0, S - 2u(S - M)), for u from 0 to 1.
func (b *build) alignedResultant(id string, lengths []int) int {
	g, longest := b.geometry(), lengths[0]
	for _, length := range lengths[1:] {
		longest = g.Call(expr.Max, "", longest, length)
	}
	opposed := b.link(chain.Link{ID: id + ".opposed", Key: id + ".opposed", Kind: chain.Phase, Limits: expr.Interval{Hi: 1}, Distribution: dist.Normal{}})
	sum := b.total(lengths)
	others := g.Call(expr.Max, "", g.Const(0), g.Minus(sum, longest))
	return g.Call(expr.Max, "", g.Const(0), g.Minus(sum, g.Scale(g.Mul(opposed, others), 2)))
}

func (b *build) total(nodes []int) int {
	terms := make([]expr.Term, len(nodes))
	for i, node := range nodes {
		terms[i] = expr.Term{Node: node, Weight: 1}
	}
	return b.main.Sum(0, terms...)
}
