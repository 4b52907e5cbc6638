package gdt

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// This file says where and how the two features of a mate meet.

// A pair is two members that a mate joins.
type pair struct{ from, to *member }

// apart returns how far two members are from meeting as they are drawn: across a flat one, or else across the axis.
func (p pair) apart() float64 {
	between := r3.Sub(p.to.centre, p.from.centre)
	for _, m := range []*member{p.from, p.to} {
		if !m.IsRound() {
			return math.Abs(r3.Dot(between, m.axis))
		}
	}
	return r3.Norm(across(between, p.from.axis))
}

// pairsOf matches the members of a mate's features by their places.
func (a *Assembly) pairsOf(mate model.Mate) (pairs []pair, err error) {
	from, errFrom := a.members(mate.From)
	to, errTo := a.members(mate.To)
	if err := cmp.Or(errFrom, errTo); err != nil {
		return nil, err
	}
	if len(from) != len(to) {
		return nil, message.Errorf("gdt.unlike_patterns", "%s has %d members and %s has %d; mate them member by member, as %s.1", mate.From.String(), len(from), mate.To.String(), len(to), longer(from, to).Name())
	}
	unmatched := slices.Clone(from)
	for _, m := range to {
		nearest := slices.MinFunc(unmatched, func(x, y *member) int {
			return cmp.Or(cmp.Compare(max(pair{x, m}.apart(), a.near), max(pair{y, m}.apart(), a.near)), cmp.Compare(r3.Norm(r3.Sub(x.centre, m.centre)), r3.Norm(r3.Sub(y.centre, m.centre))))
		})
		unmatched = slices.DeleteFunc(unmatched, func(other *member) bool { return other == nearest })
		pairs = append(pairs, pair{nearest, m})
	}
	return pairs, nil
}

func longer(a, b []*member) *member {
	if len(a) > len(b) {
		return a[0]
	}
	return b[0]
}

// contactOf returns where two members meet, with the gauges of their clearance unless they are seated or centred.
func (a *Assembly) contactOf(mate model.Mate, p pair) (c contact, err error) {
	outer, inner := p.from, p.to
	if inner.IsInternal() && !outer.IsInternal() {
		outer, inner = inner, outer
	}
	fastener := mate.Bolt + mate.Screw
	switch kinds := [2]string{outer.Kind, inner.Kind}; {
	case fastener != "" && kinds != [2]string{model.Hole, model.Hole}:
		return c, message.Errorf("gdt.fastener_needs_holes", "a bolt or a screw joins two holes")
	case kinds == [2]string{model.Plane, model.Plane}:
		return a.faces(p)
	case fastener != "":
		return a.fastened(mate, p)
	case kinds == [2]string{model.Hole, model.Pin}, mate.Centred && outer.IsRound() && inner.IsRound():
		c, err = a.inHole(outer, inner)
	case outer.Kind == model.Slot && (inner.Kind == model.Pin || inner.Kind == model.Tab):
		c, err = a.inSlot(outer, inner)
	default:
		return c, message.Errorf("gdt.unsuited_mate", "a %s cannot sit on a %s; mate two planes, a hole and a pin, a slot and a pin or a tab, or two holes by a bolt or a screw", p.to.Kind, p.from.Kind)
	}
	if err == nil && !mate.Centred {
		c.gauges = c.clearing(a.sizeOf(outer).Plus(a.sizeOf(inner), -1))
	}
	return c, err
}

func (a *Assembly) sizeOf(m *member) cone.Affine { return a.size(m.size, m.own(), m.Part) }

// checkMeeting reports two members that are not drawn in line, or in one place.
func (a *Assembly) checkMeeting(p pair, inLine bool) error {
	switch {
	case !inLine:
		return message.Errorf("gdt.not_in_line", "%s and %s are not drawn facing each other, or in line; check their axes, and the turn of each part", p.from.name.String(), p.to.name.String())
	case p.apart() > a.near:
		return message.Errorf("gdt.drawn_apart", "%s and %s are drawn %.6g apart; check their places, and the move of each part", p.from.name.String(), p.to.name.String(), p.apart())
	}
	return nil
}

// faces meet over the smaller of the two.
func (a *Assembly) faces(p pair) (contact, error) {
	area := func(m *member) float64 { return m.Extent[0]*m.Extent[1] + math.Pi*m.Diameter*m.Diameter/4 }
	smaller := p.to
	if area(p.from) < area(p.to) {
		smaller = p.from
	}
	return contact{directions: p.from.directions(), points: smaller.outline()}, a.checkMeeting(p, parallel(p.from.axis, p.to.axis) && r3.Dot(p.from.axis, p.to.axis) < 0)
}

// shared returns the ends of the stretch that two members share along a direction, which lie beside some point. If either is thin
// in that direction, it is only where that one is.
func (a *Assembly) shared(outer, inner *member, direction r3.Vec, beside []r3.Vec) (points []r3.Vec, err error) {
	outerAt, innerAt := r3.Dot(outer.centre, direction), r3.Dot(inner.centre, direction)
	outerReach, innerReach := outer.reach(direction), inner.reach(direction)
	ends := []float64{max(outerAt-outerReach, innerAt-innerReach), min(outerAt+outerReach, innerAt+innerReach)}
	switch {
	case innerReach < a.near:
		ends = []float64{innerAt}
	case outerReach < a.near:
		ends = []float64{outerAt}
	case ends[1]-ends[0] < a.near:
		return nil, message.Errorf("gdt.no_shared_length", "%s and %s share no length; check their places and their lengths", outer.name.String(), inner.name.String())
	}
	for _, end := range ends {
		for _, point := range beside {
			points = append(points, along(point, end-r3.Dot(point, direction), direction))
		}
	}
	return points, nil
}

func (a *Assembly) inHole(hole, pin *member) (c contact, err error) {
	if err := a.checkMeeting(pair{hole, pin}, parallel(hole.axis, pin.axis)); err != nil {
		return c, err
	}
	c.directions = hole.directions()
	c.points, err = a.shared(hole, pin, hole.axis, []r3.Vec{pin.centre})
	return c, err
}

func (a *Assembly) inSlot(slot, inner *member) (c contact, err error) {
	inLine, directions := parallel(slot.axis, inner.axis), []r3.Vec{inner.u, inner.v}
	if inner.IsRound() {
		inLine, directions = math.Abs(r3.Dot(slot.axis, inner.axis)) < slight, []r3.Vec{inner.axis}
	}
	c, err = contact{directions: slot.directions(), points: []r3.Vec{inner.centre}}, a.checkMeeting(pair{slot, inner}, inLine)
	for i := 0; i < len(directions) && err == nil; i++ {
		c.points, err = a.shared(slot, inner, directions[i], c.points)
	}
	return c, err
}

// fastened returns the contact of two holes with a bolt or a screw. A screw is a pin that the first hole holds.
func (a *Assembly) fastened(mate model.Mate, p pair) (contact, error) {
	d, err := a.length(mate.Bolt + mate.Screw)
	if err = cmp.Or(err, a.checkMeeting(p, parallel(p.from.axis, p.to.axis))); err != nil {
		return contact{}, err
	}
	own := ""
	if p.to.Pattern {
		own = mate.ID + "." + strconv.Itoa(p.to.name.Member)
	}
	c, fastener := contact{directions: p.from.directions(), points: p.to.outline()}, a.size(d, own, d.Part)
	inFrom, inTo := a.sizeOf(p.from).Plus(fastener, -1), a.sizeOf(p.to).Plus(fastener, -1)
	switch {
	case mate.Screw != "":
		c.gauges = c.clearing(inTo)
	case p.from.isThin() && p.to.isThin(): // The bolt stands square.
		c.gauges = []gauge{{c.centreRows(), inFrom.Times(0.5).Plus(inTo, 0.5)}, {room: inFrom}, {room: inTo}}
	default:
		c.gauges = append(a.boltGauges(&c, p, inFrom, inTo), gauge{room: inFrom}, gauge{room: inTo})
		c.lenient = !p.from.isThin() && !p.to.isThin() // A bolt that passes each three of four ends may still not pass all four.
	}
	return c, nil
}

// A station is one end of a hole, which a bolt must pass.
type station struct {
	point  r3.Vec
	height float64 // along the bolt
	moves  bool    // it is on the part that is being placed
}

// boltGauge returns the gauge that lets a straight bolt pass three stations. InFrom and inTo are its clearances in the two holes.
func (c *contact) boltGauge(low, middle, high station, inFrom, inTo cone.Affine) gauge {
	share := (middle.height - low.height) / (high.height - low.height)
	weights := []float64{1, share - 1, -share}
	g := gauge{rows: make([]row, 2)}
	for k, s := range []station{middle, low, high} {
		if !s.moves {
			g.room = g.room.Plus(inFrom, math.Abs(weights[k])/2)
			continue
		}
		g.room = g.room.Plus(inTo, math.Abs(weights[k])/2)
		for n, r := range c.rowsAt(s.point, weights[k]) {
			g.rows[n] = g.rows[n].plus(r, 1)
		}
	}
	return g
}

// boltGauges returns what lets a straight bolt pass the ends of two holes, with the bolt's own pose taken out. A line passes three
// discs if the middle one is no further from the line between the other two than its radius and theirs, in proportion, allow.
func (a *Assembly) boltGauges(c *contact, p pair, inFrom, inTo cone.Affine) (gauges []gauge) {
	var stations []station
	for _, m := range []*member{p.from, p.to} {
		for _, point := range m.outline() {
			stations = append(stations, station{point, r3.Dot(point, p.from.axis), m == p.to})
		}
	}
	slices.SortStableFunc(stations, func(x, y station) int { return cmp.Compare(x.height, y.height) })
	seen := map[[2]row]bool{}
	for i, low := range stations {
		for j := i + 1; j < len(stations); j++ {
			for _, high := range stations[j+1:] {
				g := c.boltGauge(low, stations[j], high, inFrom, inTo)
				mirrored := [2]row{row{}.plus(g.rows[0], -1), row{}.plus(g.rows[1], -1)}
				if !seen[[2]row(g.rows)] && !seen[mirrored] {
					seen[[2]row(g.rows)] = true
					gauges = append(gauges, g)
				}
			}
		}
	}
	return gauges
}
