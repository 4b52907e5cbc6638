package compile

import (
	"math"
	"slices"
	"strings"

	"tolchain/internal/units"
	"tolchain/solver/internal/chain"

	"tolchain/model"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/spatial"
)

// measuredNodes are the nodes of the frame that a chain measured last, from which the tapes of its Spatial are made.
type measuredNodes struct {
	deviation  []int // the displacement and the rotation vector
	parameters []int // of a zone requirement
}

// atNominal returns the values of some nodes at the nominal sizes.
func (b *build) atNominal(nodes ...int) []float64 {
	values, constant := make([]float64, len(nodes)), true
	for i, node := range nodes {
		value, ok := b.main.Constant(node)
		values[i], constant = value, constant && ok
	}
	if constant {
		return values
	}
	point := expr.NewPoint(b.main.Tape(nodes...))
	if math.IsNaN(point.Eval(b.chain.Nominals())) {
		b.fail("chain.at_nominals", "at the nominal sizes, %s", point.Fault.Cause())
	}
	for i := range values {
		values[i] = point.Output(i)
	}
	return values
}

// measure returns a frame in the axes of a datum, and its nominal pose there.
func (b *build) measure(frame, datum string) (pose, nominal spatial.Pose) {
	g := b.geometry()
	pose = b.pose(frame, datum)
	nominal = g.Fixed(b.drawnPose(frame, datum))
	if len(b.frames.visiting) == 0 {
		at, from, turned := g.Position(pose), g.Position(nominal), g.Turned(g.Then(pose, g.Inverse(nominal)))
		b.chain.Spatial = &chain.Spatial{Frame: frame, Datum: datum}
		b.measured.deviation = []int{g.Minus(at[0], from[0]), g.Minus(at[1], from[1]), g.Minus(at[2], from[2]), turned[0], turned[1], turned[2]}
	}
	return pose, nominal
}

// drawnPose returns the nodes' values of a frame's pose in the axes of a datum, at the nominal sizes of the drawing. Every
// view measures from that, as no plan, wear or condition moves the place where a feature should be.
func (b *build) drawnPose(frame, datum string) []float64 {
	if b.made == nil && !b.closes && b.condition == nil {
		return b.atNominal(b.pose(frame, datum).Nodes()...)
	}
	if b.drawn == nil {
		b.drawn = b.build(nil)
		b.drawn.nominal, b.drawn.angles = true, b.angles
	}
	values := b.drawn.drawnPose(frame, datum)
	if b.drawn.err != nil {
		b.failWith(b.drawn.err)
	}
	return values
}

func (b *build) frameFunction(e *model.Expr) quantity {
	g, datum := b.geometry(), model.Origin
	if len(e.Args) == 2 {
		datum = e.Args[1].Name
	}
	pose, nominal := b.measure(e.Args[0].Name, datum)
	displaced := g.Then(g.Inverse(nominal), pose)
	switch e.Op {
	case "tilt":
		return quantity{node: g.Tilt(displaced), angle: 1, degrees: true}
	case "offset":
		shift := g.Position(displaced)
		return quantity{node: g.Norm(shift[:]...), length: 1, firm: true}
	}
	return quantity{node: g.Position(pose)[strings.Index("xyz", e.Op)], length: 1, firm: true}
}

// onZone compiles the least tolerance whose zone would hold a feature.
func (b *build) onZone(r *model.Requirement) quantity {
	g, form := b.geometry(), spatial.GeometryOf(r.Zone)
	pose, nominal := b.measure(r.Frame, r.Datum)
	ideal, differs := g.Ideal(r.Zone, nominal)
	if differs && !r.NamesDatum {
		ideal = nominal
		b.warn("zone.no_datum",
			"it names no datum, so %s is judged about its own nominal pose, which is not true to the origin; name the datum of the drawing", r.Frame)
	} else if differs {
		b.warn("zone.nominal_not_true",
			"even at its nominal sizes %s is not true to the datum %s, and that counts; to judge it about its nominal pose, use position or angularity", r.Frame, r.Datum)
	}
	if r.Zone.Feature == "axis" && r.Zone.Length == 0 {
		b.warn("zone.one_point_judged",
			"its zone has no length, so only one point of the axis of %s is judged, and not its lean; give the zone the feature's length", r.Frame)
	}
	parameters := g.Parameters(form, g.Then(g.Inverse(ideal), pose))
	q := quantity{node: g.Gauge(form, parameters), length: 1, firm: true}
	if r.Zone.Material != "" {
		q.node = g.Call(expr.Max, "", g.Const(0), g.Minus(q.node, b.bonus(r.Zone)))
		b.warn("zone.grows", "the predicted zone is not compared with a design zone that grows with the size")
	} else if len(b.stack) == 1 && len(b.frames.visiting) == 0 {
		b.chain.Spatial.Geometry, b.measured.parameters = form, parameters
	}
	return q
}

// onFit compiles the least gap of a shaft in its bore.
func (b *build) onFit(r *model.Requirement) quantity {
	g, q := b.geometry(), quantity{length: 1, firm: true}
	pose, nominal := b.measure(r.Frame, r.Datum)
	displaced := g.Then(g.Inverse(nominal), pose)
	pin := b.diameter(r.Fit.Pin)
	q.node = g.Gap(pose, b.diameter(r.Fit.Hole), pin, r.Fit.Length)
	room := func(allowed float64, off int) int { return g.Sum(allowed, expr.Term{Node: g.Norm(off), Weight: -2}) }
	if r.Fit.Axial > 0 {
		q.node = g.Call(expr.Min, "", q.node, room(r.Fit.Axial, g.Position(displaced)[2]))
	}
	if r.Fit.Turn > 0 { // The turn counts as an arc on the shaft's surface.
		q.node = g.Call(expr.Min, "", q.node, g.Mul(g.Scale(pin, 0.5), room(r.Fit.Turn*units.RadiansPerDegree, g.Twist(displaced))))
	}
	return q
}

func (b *build) poseNodes(id string) []int {
	pose := b.pose(id, model.Origin)
	at := b.geometry().Position(pose)
	return append(at[:], pose.Nodes()[:4]...)
}

// frameTree lays out some frames and all their ancestors as spatial.Places takes them.
func (b *build) frameTree(ids []string) (ownPoses, parents, listed []int) {
	indices := map[string]int{model.Origin: spatial.Origin}
	ownPoses, parents = b.geometry().Identity().Nodes(), []int{spatial.Origin}
	var add func(id string) int
	add = func(id string) int {
		if _, known := indices[id]; !known {
			f := b.frames.read[id]
			parent := add(f.Parent)
			indices[id] = len(parents)
			ownPoses, parents = append(ownPoses, b.ownPose(f).Nodes()...), append(parents, parent)
		}
		return indices[id]
	}
	for _, id := range ids {
		listed = append(listed, add(id))
	}
	return ownPoses, parents, listed
}

// finishSpatial builds the tapes that go beside the chain's own.
func (b *build) finishSpatial() {
	c, s := b.chain, b.chain.Spatial
	b.warnOfZonesThatCannotLean()
	tapeOf := b.main.Tape
	s.Deviation = tapeOf(b.measured.deviation...)
	s.WorstDeviation = s.Deviation
	if c.Closed != nil {
		tapeOf = func(nodes ...int) *expr.Tape { return b.main.TapeWith(b.standIns, nodes...) }
		s.WorstDeviation, s.Geometry = tapeOf(b.measured.deviation...), nil // The forecast of a zone takes the chain to be linear.
	}
	if s.Geometry != nil {
		s.Parameters = b.main.Tape(b.measured.parameters...)
	}
	links, regions, warnings := len(c.Links), len(c.Regions), len(c.Warnings)
	s.Frames = slices.Clone(b.frames.met)
	for _, id := range []string{s.Frame, s.Datum} {
		if !slices.Contains(s.Frames, id) {
			s.Frames = append(s.Frames, id)
		}
	}
	var moves []int
	for _, id := range b.frames.met {
		move := b.geometry().Position(b.frames.own[id])
		moves = append(moves, b.geometry().Norm(move[:]...))
	}
	for _, length := range b.atNominal(moves...) {
		s.Reach += length
	}
	ownPoses, parents, listed := b.frameTree(s.Frames)
	s.Poses, s.Rest = spatial.Places(tapeOf(ownPoses...), parents, listed), c.Nominals()[links:]
	c.Links, c.Regions, c.Warnings = c.Links[:links], c.Regions[:regions], c.Warnings[:warnings]
}
