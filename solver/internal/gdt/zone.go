package gdt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/control"
	"tolchain/solver/internal/cone"
)

// A zone is one control of a feature that bounds its motion.
type zone struct {
	control.Frame
	frame   *body
	base    Twist    // that the zone moves with
	locates bool     // it bounds the shift
	tilts   []r3.Vec // the axes of the tilts that it bounds, square to the feature's own
}

// locates reports whether a control lets a feature shift within its zone, and does not only orient it or bound its form.
func (f *feature) locates(c control.Frame) bool {
	switch {
	case c.IsForm() || c.IsOrientation():
		return false
	case c.IsRunout():
		return f.IsRound()
	}
	return c.Datums != nil || f.Pattern || c.Characteristic == control.Position
}

func (f *feature) isLocated() bool { return slices.ContainsFunc(f.Controls, f.locates) }

// moves reports whether a control of a feature is one that bounds its motion.
func (f *feature) moves(c control.Frame) bool { return f.locates(c) || c.Datums != nil }

func (f *feature) isThin() bool { return f.Length+f.Diameter+f.Extent[0] == 0 }

func (a *Assembly) zonesOf(f *feature) (zones []*zone, err error) {
	for _, c := range f.Controls {
		if !f.moves(c) {
			continue
		}
		frame := a.frameOf(f, c)
		if frame.err != nil {
			return nil, frame.err
		}
		z := &zone{Frame: c, frame: frame.body, base: frame.twist, locates: f.locates(c)}
		switch {
		case f.isThin():
		case z.locates:
			z.tilts = []r3.Vec{f.u, f.v}
		default:
			z.tilts = frame.heldAxes(f.u, f.v)
		}
		if z.locates || z.tilts != nil {
			zones = append(zones, z)
		}
	}
	return zones, nil
}

// extentOf returns a member as a zone takes it, which for a projected zone is the height beyond its end.
func (z *zone) extentOf(m *member) *member {
	if z.Projected == 0 {
		return m
	}
	shape, f := *m.Feature, *m.feature
	shape.Length, f.Feature = z.Projected, &shape
	return &member{feature: &f, centre: along(m.centre, (m.Length+z.Projected)/2, m.axis)}
}

// lever returns how far a tilt of one radian about an axis moves the furthest point of a member.
func (m *member) lever(axis r3.Vec) float64 {
	if m.IsRound() {
		return m.Length / 2
	}
	return m.reach(r3.Cross(m.axis, axis))
}

// constraints returns the constraints that keep a member within a zone of some half-width, given its departure from the zone's base.
func (z *zone) constraints(m *member, departure Twist, half cone.Affine) []cone.Constraint {
	m = z.extentOf(m)
	var bounded Twist // This is as much of the departure as the zone bounds.
	for _, axis := range z.tilts {
		bounded = bounded.moved(turn(axis, m.centre), turnAbout(axis).of(departure))
	}
	for _, direction := range m.directions() {
		if z.locates {
			bounded = bounded.moved(slide(direction), shiftOf(m.centre, direction).of(departure).Plus(cone.Constant(z.Offset), -1))
		}
	}
	if m.Diameter > 0 { // The rim of a round face reaches its shift, plus its tilt times the radius, to either side.
		shift := shiftOf(m.centre, m.axis).of(bounded)
		rim := []cone.Affine{turnAbout(r3.Scale(m.Diameter/2, m.u)).of(bounded), turnAbout(r3.Scale(m.Diameter/2, m.v)).of(bounded)}
		return []cone.Constraint{{Room: half.Plus(shift, 1), Offset: rim}, {Room: half.Plus(shift, -1), Offset: rim}}
	}
	points := m.outline()
	if !z.locates { // Opposite points move alike.
		points = points[:len(points)/2]
	}
	var all []cone.Constraint
	for _, point := range points {
		c := cone.Constraint{Room: half}
		for _, direction := range m.directions() {
			c.Offset = append(c.Offset, shiftOf(point, direction).of(bounded))
		}
		all = append(all, c)
	}
	return all
}

// half returns half the width of a zone for one member, with its bonus.
func (a *Assembly) half(z *zone, m *member) cone.Affine {
	return cone.Constant(z.Width/2).Plus(a.bonus(m, z.Material), 0.5)
}

// upperZone returns the zone that holds a feature's place: of those that locate it, the first whose datums leave the fewest freedoms.
func upperZone(zones []*zone) (upper *zone) {
	for _, z := range zones {
		if z.locates && !z.Composite && (upper == nil || len(z.frame.left) < len(upper.frame.left)) {
			upper = z
		}
	}
	return upper
}

// loosened returns a body with the freedoms by which a lower zone may move as a whole, with all its members. Those are the ones
// that its datums leave. The datums of a composite frame's lower segment hold only its orientation.
func (z *zone) loosened() *body {
	if !z.Composite {
		return &body{left: z.frame.left, centre: z.frame.centre, radius: z.frame.radius}
	}
	b := newBody(z.frame.centre, z.frame.radius)
	var held []row
	for _, axis := range z.frame.heldAxes(axes...) {
		held = append(held, turnAbout(r3.Scale(b.radius, axis)))
	}
	b.follow(held, Twist{})
	return b
}

// groupMotions returns those freedoms that move a feature's members, each scaled to move the furthest point by 1.
func (z *zone) groupMotions(f *feature) (motions []screw) {
	var rows []row
	for _, m := range f.members {
		c := contact{directions: m.directions()}
		for _, point := range m.outline() {
			rows = append(rows, c.rowsAt(point, 1)...)
		}
	}
	for _, motion := range z.loosened().follow(rows, Twist{}) {
		furthest, count := 0.0, len(f.directions())
		for point := range slices.Chunk(rows, count) {
			furthest = max(furthest, math.Hypot(point[0].on(motion), float64(count-1)*point[count-1].on(motion)))
		}
		motions = append(motions, screw{}.plus(motion, 1/furthest))
	}
	return motions
}
