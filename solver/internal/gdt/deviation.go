package gdt

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// A parameter is one way in which a member moves within its zones: a shift along a direction, or a tilt about one. Either is
// measured by how far it moves the member's furthest point.
type parameter struct {
	name      string
	direction r3.Vec
	tilts     bool
	zone      *zone     // the tightest on it, from whose base it is measured
	shares    []float64 // of each zone's half-width that it may use, or infinity where that does not bound it
	half      float64   // the least of those, in a typical unit
}

// deviate works out how far each member of a feature is from where it is drawn.
func (a *Assembly) deviate(f *feature) error {
	switch {
	case f.deviating:
		return message.Errorf("gdt.circular", "the place of %s depends on itself, through its dimensions and its datums", f.Name())
	case f.deviated || f.err != nil:
		return f.err
	}
	f.deviating = true
	err := a.deviateMembers(f)
	f.deviating, f.deviated, f.err = false, true, err
	return err
}

func (a *Assembly) deviateMembers(f *feature) error {
	zones, err := a.zonesOf(f)
	if err != nil {
		return err
	}
	group := a.loosenLowerZones(f, zones)
	parameters := a.parametersOf(f, zones)
	var base Twist
	switch {
	case f.span != nil:
		if base, err = a.spanned(f); err != nil {
			return err
		}
	case parameters != nil: // A shift comes first, if it has one.
		base = parameters[0].zone.base
	}
	scale := a.scaleOf(f.members[0], zones, parameters)
	for _, m := range f.members {
		own := &bound{key: m.name.String()}
		m.deviation = a.displaced(m, base, zones, parameters, scale, own)
		for _, z := range zones {
			own.constraints = append(own.constraints, z.constraints(m, m.deviation.plus(z.base, -1), a.half(z, m))...)
		}
		for _, atom := range group {
			atom.bounds = append(atom.bounds, own)
		}
		a.noteWhatIsOpen(m, parameters)
	}
	return nil
}

// parametersOf returns the shifts, and then the tilts, that some zones bound.
func (a *Assembly) parametersOf(f *feature, zones []*zone) (parameters []parameter) {
	m, tilts := f.members[0], []r3.Vec{f.u, f.v}
	for _, z := range zones {
		if len(z.tilts) == 1 {
			tilts = []r3.Vec{z.tilts[0], r3.Cross(f.axis, z.tilts[0])}
		}
	}
	var all []parameter
	for i, direction := range f.directions() {
		all = append(all, parameter{name: fmt.Sprint("shift", i+1), direction: direction})
	}
	for i, axis := range tilts {
		all = append(all, parameter{name: fmt.Sprint("tilt", i+1), direction: axis, tilts: true})
	}
	for _, p := range all {
		p.half = math.Inf(1)
		for _, z := range zones {
			share := p.shareOf(z, m)
			if p.shares = append(p.shares, share); share*a.typical(a.half(z, m)) < p.half {
				p.zone, p.half = z, share*a.typical(a.half(z, m))
			}
		}
		if p.zone != nil && p.half > 0 {
			parameters = append(parameters, p)
		} else if p.zone != nil { // A zone of zero on an exact size still holds the feature to its datums.
			p.half = 1e-12
			parameters = append(parameters, p)
		}
	}
	return parameters
}

func (p *parameter) shareOf(z *zone, m *member) float64 {
	switch {
	case !p.tilts && z.locates:
		return 1
	case p.tilts && (len(z.tilts) == 2 || len(z.tilts) == 1 && parallel(z.tilts[0], p.direction)):
		return m.lever(p.direction) / z.extentOf(m).lever(p.direction)
	}
	return math.Inf(1)
}

// screwOf returns the motion that one unit of a parameter makes. A member tilts about the middle of the zone that locates it.
func screwOf(m *member, p parameter, all []parameter) screw {
	if !p.tilts {
		return slide(p.direction)
	}
	centre := m.centre
	if !all[0].tilts {
		centre = all[0].zone.extentOf(m).centre
	}
	return turn(r3.Scale(1/m.lever(p.direction), p.direction), centre)
}

// displaced returns a base with each parameter of a member added as an atom.
func (a *Assembly) displaced(m *member, base Twist, zones []*zone, parameters []parameter, scale float64, own *bound) Twist {
	deviation := base
	for _, p := range parameters {
		scatter := Scatter{Width: zones[0].Width, Sigma: scale * p.half, Half: p.half}
		for i, z := range zones {
			if !math.IsInf(p.shares[i], 0) {
				scatter.Halves = append(scatter.Halves, a.half(z, m).Times(p.shares[i]))
			}
		}
		switch {
		case !p.tilts:
			scatter.Mean, scatter.ShiftOnly = p.zone.Offset, p.half/3
		case parameters[0].tilts: // Nothing lets it shift, so it leans in any tool.
			scatter.ShiftOnly = scatter.Sigma
		}
		amount := a.atom(&Atom{Kind: Zone, Key: "zone/" + m.name.String() + "/" + p.name, Owner: m.Name(), Scatter: scatter, bounds: []*bound{own}, assumed: m.Imported == model.Assumed})
		if p.tilts { // It tilts from the base of its own zone, which may have other datums.
			amount = amount.Plus(turnAbout(p.direction).of(p.zone.base.plus(base, -1)), m.lever(p.direction))
		}
		deviation = deviation.moved(screwOf(m, p, parameters), amount)
	}
	return deviation
}

// scaleOf returns each parameter's sigma as a share of its half-range.
func (a *Assembly) scaleOf(m *member, zones []*zone, parameters []parameter) float64 {
	var moved Twist
	for i, p := range parameters {
		moved = moved.moved(screwOf(m, p, parameters), cone.Variable(i).Times(p.half))
	}
	var constraints []cone.Constraint
	for _, z := range zones {
		centred := *z
		centred.Offset = 0
		constraints = append(constraints, centred.constraints(m, moved, cone.Constant(max(a.typical(a.half(z, m)), 1e-12)))...)
	}
	return a.scales.of(constraints, len(parameters))
}

// loosenLowerZones lets each locating zone but the upper one move as a whole, and returns the atoms of that. They scatter over the
// room that the lower zone leaves within the upper.
func (a *Assembly) loosenLowerZones(f *feature, zones []*zone) (atoms []*Atom) {
	upper := upperZone(zones)
	for number, z := range zones {
		if !z.locates || z == upper {
			continue
		}
		motions, room := z.groupMotions(f), max(upper.Width-z.Width, 0)/2
		var moved Twist
		for i, motion := range motions {
			moved = moved.moved(motion, cone.Variable(i))
		}
		var constraints []cone.Constraint
		for _, m := range f.members {
			constraints = append(constraints, (&zone{locates: true, tilts: upper.tilts}).constraints(m, moved, cone.Constant(1))...)
		}
		scatter := Scatter{Width: zones[0].Width, Sigma: room * a.scales.of(constraints, len(motions)), Half: upper.Width / 2}
		scatter.ShiftOnly = scatter.Sigma
		for i, motion := range motions {
			atom := &Atom{Kind: Zone, Key: fmt.Sprintf("zone/%s/group%d.%d", f.Name(), number, i), Owner: f.Name(), Scatter: scatter}
			z.base, atoms = z.base.moved(motion, a.atom(atom)), append(atoms, atom)
		}
	}
	return atoms
}

// A noteKind says what is left open.
type noteKind int

const (
	uncontrolled noteKind = iota
	unlocated
)

// noteWhatIsOpen moves a member by an atom that stands for what nothing controls. The direction of that has no likeness to any
// that a design would have, so it shows in whatever depends on the member. The primary datum is where all else is measured from,
// and so is a later datum that is oriented to those before it.
func (a *Assembly) noteWhatIsOpen(m *member, parameters []parameter) {
	located := parameters != nil && !parameters[0].tilts
	// A thin feature cannot tilt, so a control of its orientation gives it no parameter.
	oriented := parameters != nil || m.isThin() && slices.ContainsFunc(m.Controls, m.moves)
	if m.anchors || m.part.primary[m.Datum] || located || oriented && m.part.named[m.Datum] {
		return
	}
	atom := &Atom{Kind: note, Key: "note/" + m.name.String(), Owner: m.Name(), says: unlocated}
	open := slide(r3.Vec{X: 1, Y: 0.71, Z: 0.43})
	if parameters == nil {
		atom.says, open = uncontrolled, open.plus(turn(r3.Vec{X: 0.31, Y: 0.53, Z: 0.79}, m.centre), 1/m.part.radius)
	}
	m.deviation = m.deviation.moved(open, a.atom(atom))
}
