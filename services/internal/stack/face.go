package stack

import "slices"

// A gap is slight up to this share of its group's span.
const slight = 0.04

// face decides which way each surface faces, where its part does not say, and which surfaces are to meet.
func (g *group) face() {
	var contacts [][2]*surface
	for _, e := range g.edges {
		if e.pin {
			e.from.axis, e.to.axis, e.from.air, e.to.air = true, true, 0, 0
		}
	}
	for _, e := range g.edges {
		if e.joint && e.from.x == e.to.x && e.from.part != e.to.part && !e.from.axis && !e.to.axis {
			contacts = append(contacts, [2]*surface{e.from, e.to})
			meet(e.from, e.to)
		}
	}
	for _, v := range g.surfaces {
		if v.air != 0 {
			v.turn(v.air)
		}
	}
	// The ends of parts say more than their steps do, so they go first.
	for _, endsOnly := range []bool{true, false} {
		for _, pair := range contacts {
			if a, b := pair[0], pair[1]; a.air == 0 && (!endsOnly || a.outward() != 0 || b.outward() != 0) {
				faceContact(a, b)
			}
		}
	}
	for _, gap := range g.gaps {
		g.faceGap(gap[0], gap[1])
	}
	for _, v := range g.surfaces {
		if v.air == 0 && !v.axis {
			v.air = v.fromMiddle()
		}
	}
	g.settleRoles()
	for _, gap := range g.gaps {
		g.closeGap(gap[0], gap[1])
	}
}

func meet(a, b *surface) { a.partners, b.partners = append(a.partners, b), append(b.partners, a) }

// turn makes a surface face one way, and those that touch it the other.
func (v *surface) turn(air int) {
	v.air = air
	for _, other := range v.partners {
		if other.air == 0 {
			other.turn(-air)
		}
	}
}

// outward returns the way out of its part for a surface at one end of it, and 0 for any other.
func (v *surface) outward() int {
	switch {
	case v.part.length() == 0:
		return 0
	case v.x == v.part.first().x:
		return -1
	case v.x == v.part.last().x:
		return 1
	}
	return 0
}

// fromMiddle returns the side of its part's middle on which a surface lies.
func (v *surface) fromMiddle() int {
	if 2*v.x > v.part.first().x+v.part.last().x {
		return 1
	}
	return -1
}

// faceContact lets the end of a part face outwards. Where two parts run the same way from their contact, one holds the
// other, and its surface faces inwards.
func faceContact(a, b *surface) {
	if a.outward() == 0 || b.outward() != 0 && a.part.holds(b.part) {
		a = b
	}
	a.turn(a.fromMiddle())
}

// holds reports whether a part is more likely to hold another than to be held by it.
func (p *part) holds(other *part) bool {
	if p.isHolder() != other.isHolder() {
		return p.isHolder()
	}
	return p.length() > other.length()
}

func (p *part) isHolder() bool { return p.role == shaft || p.role == housing }

// faceGap lets the two ends of a requirement look at each other, where it seems to be a gap between two parts.
func (g *group) faceGap(a, b *surface) {
	if a.part == b.part || a.axis || b.axis {
		return
	}
	if a.air != 0 || b.air == 0 && b.part.holds(a.part) {
		a, b = b, a
	}
	if a.air != 0 {
		return
	}
	air := b.air
	if air == 0 {
		air = b.fromMiddle()
	}
	ahead := (a.x - b.x) * float64(air)
	isOpen := a.part.role == housing || a.part.first().air > 0 || a.part.last().air < 0
	if ahead > -slight*g.span && (isOpen || a.outward() == 0 && ahead < slight*g.span) {
		a.air, b.air = -air, air
	}
}

// closeGap has two surfaces that look at each other across a requirement drawn at one height. If they interfere slightly,
// one is cut back to the other, so that the picture does not fall apart when a gap passes through zero.
func (g *group) closeGap(a, b *surface) {
	if a.part == b.part || a.air*b.air >= 0 {
		return
	}
	width := (b.x - a.x) * float64(a.air)
	if width < -slight*g.span {
		return
	}
	if width < 0 && !a.cutBack(b) && !b.cutBack(a) {
		return
	}
	meet(a, b)
}

// cutBack draws a surface where another is, unless it has to meet a third, or would pass a surface of its own part.
func (v *surface) cutBack(to *surface) bool {
	passes := func(other *surface) bool {
		return other != v && other.drawnX >= min(v.x, to.drawnX) && other.drawnX <= max(v.x, to.drawnX)
	}
	if v.partners != nil || slices.ContainsFunc(v.part.surfaces, passes) {
		return false
	}
	v.drawnX = to.drawnX
	return true
}
