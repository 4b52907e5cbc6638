package gdt

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// A Value is a requirement on features: the least slack of some pieces, or the negative of that. If it has a Float, it is that
// least slack at the best pose.
type Value struct {
	Pieces  []cone.Constraint
	Negated bool
	Float   *Float
	Angle   bool // it is in radians
}

// A ruler measures from one member to another.
type ruler struct {
	*Assembly
	from, to *member
	relative Twist // of the second, from where it is drawn beside the first
}

func (a *Assembly) valueOf(measure *model.Measure) (Value, error) {
	if measure.Kind == model.Assembles {
		s := a.seat(measure.Part)
		if s.err == nil && s.float.Gauges == nil {
			return Value{}, message.Errorf("gdt.nothing_floats", "no mate places %s with a clearance, so there is nothing to assemble", measure.Part)
		}
		return Value{Pieces: s.float.Unmoved(), Float: s.float}, s.err
	}
	r, err := a.rulerOf(measure.From, measure.To)
	if err != nil {
		return Value{}, err
	}
	switch measure.Kind {
	case model.Distance:
		return r.distance(), nil
	case model.Offset:
		return r.offset(), nil
	case model.Angle:
		return r.angle(), nil
	}
	return r.between(measure.Kind == model.Wall)
}

func (a *Assembly) rulerOf(from, to model.FeatureName) (*ruler, error) {
	var ends []*member
	for _, name := range []model.FeatureName{from, to} {
		members, err := a.members(name)
		if err != nil {
			return nil, err
		} else if len(members) > 1 {
			return nil, message.Errorf("gdt.whole_pattern", "%s is a pattern; name one of its members, as %s.1", name.String(), name.String())
		}
		ends = append(ends, members[0])
	}
	r := &ruler{Assembly: a, from: ends[0], to: ends[1], relative: a.onPart(ends[1]).plus(a.onPart(ends[0]), -1)}
	if from.Part == to.Part {
		return r, nil
	}
	first, second := a.seat(from.Part), a.seat(to.Part)
	r.relative = r.relative.plus(second.twist, 1).plus(first.twist, -1)
	return r, cmp.Or(first.err, second.err)
}

// height returns how far a point of the second member lies from the centre of the first, in a direction.
func (r *ruler) height(point, direction r3.Vec) cone.Affine {
	drawn := r3.Dot(r3.Sub(point, r.from.centre), direction)
	if math.Abs(drawn) < 1e-12*r.from.part.radius {
		drawn = 0
	}
	return shiftOf(point, direction).of(r.relative).Plus(cone.Constant(drawn), 1)
}

// away returns the vector from the first member, or from its axis, to a point as they are drawn.
func (r *ruler) away(point r3.Vec) r3.Vec {
	between := r3.Sub(point, r.from.centre)
	if r.from.IsRound() {
		return across(between, r.from.axis)
	}
	return r3.Sub(between, across(between, r.from.axis))
}

// heights returns the vector that away returns, as it is in a real unit.
func (r *ruler) heights(point r3.Vec) (components []cone.Affine) {
	for _, direction := range r.from.directions() {
		components = append(components, r.height(point, direction))
	}
	return components
}

func plain(form cone.Affine) Value { return Value{Pieces: []cone.Constraint{{Room: form}}} }

func (r *ruler) distance() Value {
	switch centre, away := r.to.centre, r.away(r.to.centre); {
	case r3.Norm(away) > r.near:
		return plain(r.height(centre, r3.Unit(away)))
	case r.from.IsRound():
		return Value{Pieces: []cone.Constraint{{Offset: r.heights(centre)}}, Negated: true}
	default:
		return plain(r.height(centre, r.from.axis))
	}
}

func (r *ruler) offset() Value {
	points := r.to.outline()
	switch {
	case r.from.IsRound() && !r.to.IsRound():
		points = []r3.Vec{r.to.centre}
	case r.to.Diameter > 0:
		return Value{Pieces: slices.Concat(r.lowest(r.from.axis, cone.Affine{}), r.lowest(r3.Scale(-1, r.from.axis), cone.Affine{})), Negated: true}
	}
	v := Value{Negated: true}
	for _, point := range points {
		v.Pieces = append(v.Pieces, cone.Constraint{Offset: r.heights(point)})
	}
	return v
}

// angle is at most a right angle as it is drawn, since neither an axis nor the normal of a face is taken to have a sense.
func (r *ruler) angle() Value {
	first, second := r.from.axis, r.to.axis
	if parallel(first, second) {
		lean := []cone.Affine{turnAbout(r.from.u).of(r.relative), turnAbout(r.from.v).of(r.relative)}
		return Value{Pieces: []cone.Constraint{{Offset: lean}}, Negated: true, Angle: true}
	}
	if r3.Dot(first, second) < -slight {
		second = r3.Scale(-1, second)
	}
	hinge := r3.Cross(first, second)
	v := plain(turnAbout(r3.Unit(hinge)).of(r.relative).Plus(cone.Constant(math.Atan2(r3.Norm(hinge), r3.Dot(first, second))), 1))
	v.Angle = true
	return v
}

// lowest returns the pieces of the least height of the second member's plane or axis in a direction, plus some amount.
func (r *ruler) lowest(direction r3.Vec, plus cone.Affine) (pieces []cone.Constraint) {
	points := r.to.outline()
	if r.to.Diameter > 0 {
		centre := r.height(r.to.centre, direction)
		rim := []cone.Affine{r.height(points[0], direction).Plus(centre, -1), r.height(points[1], direction).Plus(centre, -1)}
		return []cone.Constraint{{Room: centre.Plus(plus, 1), Offset: rim}}
	}
	for _, point := range points {
		pieces = append(pieces, cone.Constraint{Room: r.height(point, direction).Plus(plus, 1)})
	}
	return pieces
}

// halfSize returns how far a member's surface lies from its axis or its middle plane, in a direction.
func (r *ruler) halfSize(m *member, direction r3.Vec) cone.Affine {
	switch {
	case m.size == nil:
		return cone.Affine{}
	case m.IsRound():
		return r.sizeOf(m).Times(r3.Norm(across(direction, m.axis)) / 2)
	}
	return r.sizeOf(m).Times(math.Abs(r3.Dot(direction, m.axis)) / 2)
}

// between returns the least air, or the least material, between two surfaces. A plane says on which side that lies; for other
// features it is how they are drawn, side by side or one within the other.
func (r *ruler) between(material bool) (Value, error) {
	if r.from.IsRound() && !r.to.IsRound() || r.from.size != nil && r.to.size == nil {
		return (&ruler{r.Assembly, r.to, r.from, Twist{}.plus(r.relative, -1)}).between(material)
	}
	direction := r.from.axis
	switch {
	case r.from.IsRound():
		return r.betweenCylinders()
	case r.from.size == nil && material:
		direction = r3.Scale(-1, direction)
		fallthrough
	case r.from.size == nil:
		return Value{Pieces: r.lowest(direction, r.halfSize(r.to, direction).Times(-1))}, nil
	}
	first, second := r.halfSize(r.from, direction), r.halfSize(r.to, direction)
	room, nested := r.nesting(first, second, r3.Norm(r.away(r.to.centre)))
	if !nested {
		return Value{Pieces: r.lowest(r3.Unit(r.away(r.to.centre)), room)}, nil
	}
	return Value{Pieces: slices.Concat(r.lowest(direction, room), r.lowest(r3.Scale(-1, direction), room))}, nil
}

// nesting returns what two half-sizes add to the room between their surfaces. One lies within the other if their middles are
// drawn nearer than the greater of those.
func (r *ruler) nesting(first, second cone.Affine, apart float64) (room cone.Affine, nested bool) {
	a, b := r.typical(first), r.typical(second)
	if apart >= max(a, b) {
		return first.Plus(second, 1).Times(-1), false
	}
	// A pin that is pressed into a hole is the larger of the two, and is still the one inside.
	secondIsOuter := b > a
	if math.Abs(a-b) < 0.02*max(a, b) && r.from.Part != r.to.Part && r.from.IsInternal() != r.to.IsInternal() {
		secondIsOuter = r.to.IsInternal()
	}
	if secondIsOuter {
		return second.Plus(first, -1), true
	}
	return first.Plus(second, -1), true
}

func (r *ruler) betweenCylinders() (v Value, err error) {
	points, inLine := r.to.outline(), parallel(r.from.axis, r.to.axis)
	first, second := r.sizeOf(r.from).Times(0.5), r.sizeOf(r.to).Times(0.5)
	room, nested := r.nesting(first, second, r3.Norm(r.away(r.to.centre)))
	if slant := across(r.to.axis, r.from.axis); !inLine { // They come nearest where the second passes the first.
		passing := -r3.Dot(r.away(r.to.centre), slant) / r3.Norm2(slant)
		points, room, nested = []r3.Vec{along(r.to.centre, min(max(passing, -r.to.Length/2), r.to.Length/2), r.to.axis)}, first.Plus(second, 1).Times(-1), false
	}
	for _, point := range points {
		switch away := r.away(point); {
		case nested:
			v.Pieces = append(v.Pieces, cone.Constraint{Room: room, Offset: r.heights(point)})
		case r3.Norm(away) < r.near:
			return v, message.Errorf("gdt.axes_cross", "the axes of %s and %s cross, so nothing lies between them", r.from.name.String(), r.to.name.String())
		default:
			v.Pieces = append(v.Pieces, cone.Constraint{Room: room.Plus(r.height(point, r3.Unit(away)), 1)})
		}
	}
	return v, nil
}
