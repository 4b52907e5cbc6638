package gdt

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/control"
	"tolchain/solver/internal/cone"
)

// A frame is the reference frame of some datums, on their part.
type frame struct {
	*body
	err error
}

// frameOf returns the frame of a control's datums. Positions and profiles with the same datums share it, and so its shift, unless
// they say otherwise. By ISO they do so only if they say so.
func (a *Assembly) frameOf(f *feature, c control.Frame) *frame {
	var cells []string
	shifts := false
	for _, d := range c.Datums {
		cells, shifts = append(cells, strings.ReplaceAll(d.String(), " ", "")), shifts || d.Material != ""
	}
	name := f.Part + "." + strings.Join(cells, "|")
	shared := (c.Characteristic == control.Position || c.Characteristic == control.Profile) && !c.Separate && !c.Composite && (c.Simultaneous || !a.model.PartFollowsISO(f.Part))
	if shifts && !shared {
		name += "." + f.ID
	}
	if f.part.frames[name] == nil {
		built := &frame{}
		built.body, built.err = a.establish(f.part, name, c.Datums)
		f.part.frames[name] = built
	}
	return f.part.frames[name]
}

// establish lets each datum in turn take the freedoms that it can.
func (a *Assembly) establish(p *part, name string, datums []control.Datum) (*body, error) {
	b, shift := newBody(p.centre, p.radius), a.newFloat(name, false)
	for i, d := range datums {
		var members []*member
		var centres []r3.Vec
		for _, label := range d.Labels {
			if err := a.deviate(p.datums[label]); err != nil {
				return nil, err
			}
			for _, m := range p.datums[label].members {
				members, centres = append(members, m), append(centres, m.centre)
			}
		}
		if i == 0 {
			b = newBody(middleOf(centres), p.radius)
		}
		var contacts []contact
		for _, m := range members {
			contacts = append(contacts, contact{directions: m.directions(), points: m.outline(), target: m.deviation})
		}
		if d.Material == "" {
			b.seat(contacts)
			continue
		}
		before := control.Frame{Datums: datums[:i]}.Labels()
		locates := b.leavesOpen(contacts)
		for k, m := range members {
			contacts[k].gauges = contacts[k].clearing(a.bonus(m, d.Material).Plus(cone.Constant(m.virtualTolerance(before, d.Material, locates)), 1))
		}
		shift.add(b, contacts, Twist{})
	}
	b.settle()
	shift.close(b.twist)
	return b, nil
}

// leavesOpen reports whether the body can still follow each centre of some contacts in every direction, or at least the first. If
// not, the datums before have located it.
func (b *body) leavesOpen(contacts []contact) bool {
	trial, rows := *b, contacts[0].centreRows()
	return len(contacts) == 1 && len(trial.follow(rows, trial.twist)) == len(rows)
}

// virtualTolerance returns what a datum feature's boundary lies beyond its size at a material condition: the tolerance that it has
// to the datums before it. Where those leave its place open, the tightest of its controls counts, and otherwise one that locates it.
func (f *feature) virtualTolerance(before []string, material string, placeIsOpen bool) float64 {
	suits := func(c control.Frame) bool {
		labels := c.Labels()
		if c.IsForm() || labels == nil || before == nil {
			return before == nil && (c.Characteristic == control.Straightness && c.Material != "" || labels == nil && f.locates(c))
		}
		shorter := min(len(labels), len(before))
		return slices.Equal(labels[:shorter], before[:shorter])
	}
	tolerance := math.Inf(1)
	for _, mustLocate := range []bool{!placeIsOpen, false} {
		for _, c := range f.Controls {
			width := c.Width
			if c.Material != "" && c.Material != material { // It has its whole bonus at that size.
				width += f.size.Size.Width()
			}
			if suits(c) && (!mustLocate || f.locates(c)) && (!c.Composite || placeIsOpen) {
				tolerance = min(tolerance, width)
			}
		}
		if !math.IsInf(tolerance, 0) {
			return tolerance
		}
	}
	return 0
}

// bonus returns how far a member's size has departed from a material condition, or zero if there is none.
func (a *Assembly) bonus(m *member, material string) cone.Affine {
	if material == "" || m.size.Size.Width() == 0 {
		return cone.Affine{}
	}
	atom := &Atom{Kind: Bonus, Key: "below/", Owner: m.size.ID, Member: m.own()}
	atom.Limit, atom.Sign = control.BonusFrom(m.size.Size.Min, m.size.Size.Max, m.IsInternal(), material == control.Maximum)
	if atom.Sign > 0 {
		atom.Key = "above/"
	}
	atom.Key += atom.Owner + "#" + atom.Member
	return a.atom(atom)
}
