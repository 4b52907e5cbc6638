package gdt

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
)

// A part holds its features, in the axes of the assembly.
type part struct {
	id       string
	origin   r3.Vec
	centre   r3.Vec  // of its features
	radius   float64 // from there to the furthest
	features []*feature
	byID     map[string]*feature
	datums   map[string]*feature
	primary  map[string]bool // the labels that are the first datum of some frame
	named    map[string]bool // those that are any datum of one
	frames   map[string]*frame
	err      error // why it cannot be read

	seating *seating // nil until it is placed
}

// A feature is one of a part, or a pattern of them.
type feature struct {
	*model.Feature
	part    *part
	size    *model.Dimension // nil for a plane
	members []*member
	// axis, u and v are square to one another, and u runs along the first side.
	axis, u, v r3.Vec

	span      *span // the dimension that locates it, or nil
	anchors   bool  // some dimension lies between it and another plane
	err       error
	deviating bool // its members' deviations are being worked out
	deviated  bool
}

// A member is one face, cylinder or pair of faces.
type member struct {
	*feature
	name      model.FeatureName
	centre    r3.Vec
	deviation Twist // from where it is drawn on its part, at 20 °C
}

func (a *Assembly) part(id string) *part {
	if p := a.parts[id]; p != nil {
		return p
	}
	p := &part{id: id, byID: map[string]*feature{}, datums: map[string]*feature{}, primary: map[string]bool{}, named: map[string]bool{}, frames: map[string]*frame{}}
	a.parts[id] = p
	var angles r3.Vec
	p.origin, angles = a.model.PartPlace(id)
	listed, err := a.model.Features(id)
	for _, f := range listed {
		p.add(a.featureOf(p, f, angles))
	}
	p.err = err
	p.measure()
	a.findSpans(p)
	return p
}

// turned returns a vector after it has been turned about x, then y, then z, by some angles in degrees.
func turned(v, degrees r3.Vec) r3.Vec {
	for i, angle := range []float64{degrees.X, degrees.Y, degrees.Z} {
		if angle != 0 {
			v = r3.NewRotation(angle*units.RadiansPerDegree, axes[i]).Rotate(v)
		}
	}
	return v
}

func (a *Assembly) featureOf(p *part, listed *model.Feature, angles r3.Vec) *feature {
	f := &feature{Feature: listed, part: p, axis: turned(listed.Axis, angles), u: turned(listed.Along, angles)}
	f.v = r3.Cross(f.axis, f.u)
	if f.Kind != model.Plane {
		f.size, f.err = a.length(f.Dimension)
	}
	if f.Lost {
		f.err = message.Errorf("gdt.lost", "%s is not in the latest CAD file; make this chain anew, or take the mark lost off the feature", f.Name())
	}
	for i, at := range f.At {
		m := &member{feature: f, name: model.FeatureName{Part: p.id, Feature: f.ID}, centre: r3.Add(p.origin, turned(at, angles))}
		if f.Pattern {
			m.name.Member = i + 1
		}
		f.members = append(f.members, m)
	}
	return f
}

func (p *part) add(f *feature) {
	p.features, p.byID[f.ID] = append(p.features, f), f
	if f.Datum != "" {
		p.datums[f.Datum] = f
	}
	for _, frame := range f.Controls {
		for _, label := range frame.Labels() {
			p.named[label] = true
		}
		for i := 0; len(frame.Datums) > 0 && i < len(frame.Datums[0].Labels); i++ {
			p.primary[frame.Datums[0].Labels[i]] = true
		}
	}
}

// measure finds the centre and the radius of a part.
func (p *part) measure() {
	var points []r3.Vec
	for _, f := range p.features {
		for _, m := range f.members {
			points = append(points, m.outline()...)
		}
	}
	p.centre = middleOf(points)
	for _, point := range points {
		p.radius = max(p.radius, r3.Norm(r3.Sub(point, p.centre)))
	}
	if p.radius == 0 { // It has no more than one thin feature, so any length serves.
		p.radius = 1
	}
}

func middleOf(points []r3.Vec) (middle r3.Vec) {
	for _, point := range points {
		middle = along(middle, 1/float64(len(points)), point)
	}
	return middle
}

// directions returns the directions in which a feature holds what it meets.
func (f *feature) directions() []r3.Vec {
	if f.IsRound() {
		return []r3.Vec{f.u, f.v}
	}
	return []r3.Vec{f.axis}
}

// outline returns the ends of an axis, the corners of a rectangle, or four points on the rim of a round face. A thin feature is
// only its centre.
func (m *member) outline() []r3.Vec {
	switch c, a, b := m.centre, m.Extent[0]/2, m.Extent[1]/2; {
	case m.Length > 0:
		return []r3.Vec{along(c, -m.Length/2, m.axis), along(c, m.Length/2, m.axis)}
	case m.Diameter > 0:
		return []r3.Vec{along(c, m.Diameter/2, m.u), along(c, m.Diameter/2, m.v), along(c, -m.Diameter/2, m.u), along(c, -m.Diameter/2, m.v)}
	case a > 0:
		return []r3.Vec{along(along(c, a, m.u), b, m.v), along(along(c, -a, m.u), b, m.v), along(along(c, -a, m.u), -b, m.v), along(along(c, a, m.u), -b, m.v)}
	}
	return []r3.Vec{m.centre}
}

// reach returns how far a feature extends from its centre in a direction.
func (f *feature) reach(direction r3.Vec) float64 {
	u, v := r3.Dot(direction, f.u), r3.Dot(direction, f.v)
	return (f.Length*math.Abs(r3.Dot(direction, f.axis)) + f.Diameter*math.Hypot(u, v) + f.Extent[0]*math.Abs(u) + f.Extent[1]*math.Abs(v)) / 2
}

// own returns the name under which a member has a size of its own, or "" if its size is the dimension itself.
func (m *member) own() string {
	if m.Pattern {
		return m.name.String()
	}
	return ""
}

// members returns the members that a name stands for, with their deviations worked out.
func (a *Assembly) members(name model.FeatureName) ([]*member, error) {
	p := a.part(name.Part)
	f := p.byID[name.Feature]
	switch {
	case p.err != nil:
		return nil, p.err
	case f == nil || name.Member > 0 && (!f.Pattern || name.Member > len(f.members)):
		return nil, message.Errorf("gdt.no_member", "there is no %s; the members of a pattern are numbered from 1, in the order of its points", name.String())
	}
	if err := a.deviate(f); err != nil || name.Member == 0 {
		return f.members, err
	}
	return f.members[name.Member-1 : name.Member], nil
}

// onPart returns how far a member is from where it is drawn on its part, with the part's thermal growth.
func (a *Assembly) onPart(m *member) Twist {
	return m.deviation.moved(slide(r3.Sub(m.centre, m.part.origin)), a.strain(m.Part, m.Part))
}
