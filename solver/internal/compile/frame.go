package compile

import (
	"math/bits"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/solver/internal/chain"

	"tolchain/model"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/extreme"
	"tolchain/solver/internal/spatial"
)

// frames is what a build knows of the frames that it has met.
type frames struct {
	read     map[string]*model.Frame
	depths   map[string]int          // how many frames lead from the origin to each
	own      map[string]spatial.Pose // in the parent's axes
	poses    map[descent]spatial.Pose
	visiting []string
	met      []string // in order, each after its parent if that is met too
}

// A descent is the way down to a frame from its ancestor some generations above.
type descent struct {
	id          string
	generations int
}

func (b *build) geometry() spatial.Builder { return spatial.Builder{Builder: &b.main} }

// depth reads a frame and its ancestors, and returns how many frames lead from the origin to it.
func (b *build) depth(id string) int {
	if b.frames.read == nil {
		b.frames = frames{
			read: map[string]*model.Frame{}, depths: map[string]int{model.Origin: 0}, own: map[string]spatial.Pose{}, poses: map[descent]spatial.Pose{},
		}
	}
	var line []string
	depth, known := b.frames.depths[id]
	for ; !known && b.err == nil; depth, known = b.frames.depths[id] {
		if b.frames.read[id] != nil { // A frame that has been read and has no depth yet is in the line.
			b.fail("frame.circular", "the frames %s hang from one another, and so not from the origin; give one another parent", message.List(line[slices.Index(line, id):]))
			return 0
		}
		f, err := b.model.Frame(id)
		b.read(entry.Frames.Path(id))
		if err != nil || f == nil {
			b.fail("frame.unreadable", "the frame %s cannot be read: %v", id, err)
			return 0
		}
		b.frames.read[id], line, id = f, append(line, id), f.Parent
	}
	for _, id := range slices.Backward(line) {
		depth++
		b.frames.depths[id] = depth
	}
	return depth
}

// ancestor returns the frame that lies some generations above another.
func (b *build) ancestor(id string, generations int) string {
	for range generations {
		id = b.frames.read[id].Parent
	}
	return id
}

// pose returns a frame in the axes of another. What lies above their common ancestor moves both, and does not enter.
func (b *build) pose(id, from string) spatial.Pose {
	g, own, other := b.geometry(), b.depth(id), b.depth(from)
	if b.err != nil {
		return g.Identity()
	}
	common := min(own, other)
	if common > 0 {
		for left, right := b.ancestor(id, own-common), b.ancestor(from, other-common); left != right; common-- {
			left, right = b.ancestor(left, 1), b.ancestor(right, 1)
		}
	}
	return g.Then(g.Inverse(b.descend(from, other-common)), b.descend(id, own-common))
}

// descend returns a frame in the axes of its ancestor some generations above.
//
// A few frames are composed one after the other, and a longer line as a balanced tree of such runs. One after the other, each pose
// would be a sum over all the frames before it, and the work would grow with the square of their number. The tree is Fenwick's, so
// the frames of one line share its branches.
func (b *build) descend(id string, generations int) spatial.Pose {
	const run = 8
	g := b.geometry()
	if b.main.Size() > maxSize {
		b.fail("chain.too_long", "the chain is past the limit of %d operations", maxSize)
	}
	if generations == 0 || b.err != nil {
		return g.Identity()
	}
	pose, known := b.frames.poses[descent{id, generations}]
	if known {
		return pose
	}
	if generations <= run {
		pose = b.descend(b.ancestor(id, 1), generations-1)
		if b.err == nil {
			pose = g.Then(pose, b.ownPose(b.frames.read[id]))
		}
	} else {
		last := generations % run
		if last == 0 {
			last = min(1<<bits.TrailingZeros(uint(generations)), generations/2)
		}
		pose = g.Then(b.descend(b.ancestor(id, last), generations-last), b.descend(id, last))
	}
	b.frames.poses[descent{id, generations}] = pose
	return pose
}

func (b *build) ownPose(f *model.Frame) spatial.Pose {
	g := b.geometry()
	if pose, ok := b.frames.own[f.ID]; ok {
		return pose
	} else if slices.Contains(b.frames.visiting, f.ID) {
		b.fail("frame.needs_own_place", "the frame %s is placed by a formula that needs its own place; break the circle", f.ID)
		return g.Identity()
	}
	outer := b.scope
	b.scope, b.frames.visiting = scope{}, append(b.frames.visiting, f.ID)
	defer func() { b.scope, b.frames.visiting = outer, b.frames.visiting[:len(b.frames.visiting)-1] }()
	move, turn := g.Zero(), g.Zero()
	for i, e := range f.Move {
		b.scope.placing = &placing{frame: f, id: f.ID + ".move_" + string(entry.Axes[i])}
		move[i] = b.grownMove(f, e, b.length(b.formula(e), e.Text))
	}
	for i, e := range f.Turn {
		b.scope.placing = &placing{frame: f, id: f.ID + ".turn_" + string(entry.Axes[i]), turns: true}
		turn[i] = b.asAngle(b.formula(e), e.Text).node
	}
	pose := g.Motion(move, turn)
	if z := f.Zone; z != nil && !b.nominal {
		form := spatial.GeometryOf(z)
		scatter := dist.Normal{S: form.Sigma(z.SigmaLevel)}
		pose = g.Then(pose, g.Displace(form, b.free(f.ID, chain.Zone, form, scatter), g.Plus(g.Const(z.Tolerances[0]), b.bonus(z))))
	}
	if fit := f.Clearance; fit != nil && !b.nominal {
		form := spatial.GeometryOf(&model.Zone{Type: "coaxiality", Length: fit.Length})
		play := b.clearance(f.ID, fit.Hole, fit.Pin)
		pose = g.Then(pose, g.Displace(form, b.free(f.ID, chain.Clearance, form, dist.AcrossDisc), play))
	}
	b.frames.own[f.ID], b.frames.met = pose, append(b.frames.met, f.ID)
	return pose
}

// warnOfZonesThatCannotLean names each position zone in the chain that lets an axis or a plane shift, where the real
// feature could lean too. One is passed over if a frame below it, at the same place, has an orientation zone.
func (b *build) warnOfZonesThatCannotLean() {
	leans := map[string]bool{}
	for _, id := range b.frames.met {
		if f := b.frames.read[id]; f.Zone != nil && f.Zone.Orientation() {
			leans[f.Parent] = leans[f.Parent] || staysAtParent(f)
		}
	}
	for _, id := range b.frames.met {
		f := b.frames.read[id]
		switch z := f.Zone; {
		case z == nil || z.Type != "position":
		case z.Feature == "axis" && z.Length == 0 && !leans[id]:
			b.warn("zone.axis_cannot_lean", "the zone of %s has no length, so its axis shifts but never leans; give the zone the feature's length", id)
		case z.Feature == "plane" && !leans[id]:
			b.warn("zone.plane_cannot_tilt", "the zone of %s lets its plane shift but never tilt; for the tilt, add a frame below it with an orientation zone", id)
		}
	}
}

// staysAtParent reports whether a frame has no move, so that it is the same feature as its parent.
func staysAtParent(f *model.Frame) bool {
	return !slices.ContainsFunc(f.Move, func(e *model.Expr) bool { return e.Op != "number" || e.Value != 0 })
}

func (b *build) length(q quantity, text string) int {
	if q.isAngle() {
		b.fail("unit.angle_for_length", "%.60q is an angle where a length is needed", text)
	} else if q.strict && !q.bare && !q.kind().Same(units.Powers{units.Length: 1}) {
		b.fail("unit.other_for_length", "%.60q is %s, where a length is needed", text, b.unitPhrase(q))
	}
	return q.node
}

func (b *build) diameter(id string) int { return b.length(b.named(id), id) }

// free adds the parameters of a zone or a clearance as links, each in its own half-range.
func (b *build) free(frame string, kind chain.Kind, form *spatial.ZoneGeometry, scatter dist.Distribution) (nodes []int) {
	for i, name := range form.Names {
		link := chain.Link{Kind: kind, Frame: frame, ID: frame + "." + name, Limits: expr.Interval{Lo: -1, Hi: 1}, Distribution: scatter}
		if kind == chain.Clearance {
			link.ID, link.Chord = frame+".play_"+name, i%2 == 1
		}
		link.Key = "frames/" + link.ID
		nodes = append(nodes, b.link(link))
	}
	for _, region := range form.Regions {
		b.addRegion(extreme.Region{Vars: region.Vars, Rhombus: region.Rhombus}, func(v int) int { return nodes[v] })
	}
	return nodes
}

// bonus returns how far a feature's size is from its maximum, or its least, material.
func (b *build) bonus(z *model.Zone) int {
	g := b.geometry()
	if z.Material == "" {
		return g.Const(0)
	}
	size := b.diameter(z.Hole + z.Pin)
	d, _ := b.model.Dimension(z.Hole + z.Pin)
	if d == nil {
		return size // it has failed
	}
	inspected := g.Minus(g.Minus(size, b.growth(d)), b.wear(d)) // Neither heat nor wear moves a feature that has been made.
	bonus := b.departure(d, inspected, z.Hole != "", z.Material == "maximum")
	return g.Call(expr.Min, "", g.Call(expr.Max, "", bonus, g.Const(0)), g.Const(d.Size.Width()))
}
