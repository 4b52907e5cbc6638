package gdt

import (
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/control"
	"tolchain/internal/message"
	"tolchain/model"
)

// A seating is a part as its mates place it.
type seating struct {
	twist    Twist
	float    *Float
	steps    []step
	left     []Motion
	on       []string // the parts that it is placed on
	warnings []message.Message
	err      error
}

// A step is what one mate does to its part.
type step struct {
	mate   string
	takes  []Motion
	floats bool
	err    error
}

// seat places a part by its mates, in their order.
func (a *Assembly) seat(id string) *seating {
	p := a.part(id)
	if at := slices.Index(a.placing, id); at >= 0 {
		circle := slices.Sorted(slices.Values(a.placing[at:]))
		return &seating{err: message.Errorf("gdt.placed_in_a_circle", "%s each place another; a mate places the part of its to, so turn one round", message.List(circle))}
	} else if p.seating != nil {
		return p.seating
	}
	a.placing = append(a.placing, id)
	s, b := &seating{err: p.err, float: a.newFloat(id, true)}, newBody(p.centre, p.radius)
	s.left = b.motions()
	var floating []string
	for _, mate := range a.mates[id] {
		done := step{mate: mate.ID}
		if done.floats, done.err = a.mate(s, b, mate); done.err != nil && s.err == nil {
			s.err = done.err
		}
		if done.floats {
			floating = append(floating, mate.ID)
		}
		left := b.motions()
		done.takes = slices.DeleteFunc(s.left, func(m Motion) bool {
			return slices.ContainsFunc(left, func(kept Motion) bool { return kept.pivot == m.pivot })
		})
		s.steps, s.left = append(s.steps, done), left
	}
	b.settle()
	for i, motion := range s.left {
		b.twist = b.twist.moved(motion.screw, a.atom(&Atom{Kind: free, Key: "free/" + id + "/" + strconv.Itoa(i), Owner: id, motion: motion}))
	}
	s.float.Name, s.float.Part = strings.Join(floating, "+"), id
	s.float.close(b.twist)
	s.twist, p.seating, a.placing = b.twist, s, a.placing[:len(a.placing)-1]
	return s
}

// mate lets one mate take the freedoms that it can, and reports whether it floats.
func (a *Assembly) mate(s *seating, b *body, mate model.Mate) (floats bool, err error) {
	under := a.seat(mate.From.Part)
	if under.err != nil {
		return false, under.err
	}
	pairs, err := a.pairsOf(mate)
	var contacts []contact
	for i := 0; i < len(pairs) && err == nil; i++ {
		var c contact
		c, err = a.contactOf(mate, pairs[i])
		c.target = under.twist.plus(a.onPart(pairs[i].from), 1).plus(a.onPart(pairs[i].to), -1)
		contacts = append(contacts, c)
	}
	if err != nil {
		return false, message.Errorf("gdt.in_mate", "in the mate %s, %w", mate.ID, err)
	}
	s.on = append(s.on, mate.From.Part)
	if contacts[0].gauges == nil {
		b.seat(contacts)
		return false, nil
	}
	s.float.add(b, contacts, under.twist)
	if contacts[0].lenient {
		s.warnings = append(s.warnings, message.New("gdt.bolt_ends",
			"in the mate %s, a bolt is checked against each three of its four hole ends, so where all four bind the fit is slightly optimistic", mate.ID))
	}
	for _, m := range []*member{pairs[0].from, pairs[0].to} {
		if slices.ContainsFunc(m.Controls, func(c control.Frame) bool { return c.Characteristic == control.Straightness }) {
			s.warnings = append(s.warnings, message.New("gdt.straightness", "the straightness of %s uses up clearance in the mate %s, and that is not counted", m.Name(), mate.ID))
		}
	}
	return true, nil
}
