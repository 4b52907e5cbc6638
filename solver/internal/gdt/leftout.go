package gdt

import (
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// A model can say more of a feature than its controls and its size do: a runout as a dimension, a batch of a reference dimension, or
// the cut that makes it. None of that moves the feature, so a chain through the feature names it.

// noteLeftOut lists the controlled features of a chain, and warns of the dimensions and the plans that it does not take in.
func (c *Chain) noteLeftOut(a *Assembly, weights map[int]float64) {
	var dimensions []string
	moved := c.movedFeatures(a, weights)
	for _, f := range moved {
		for _, d := range a.spansOf(f.part.id) {
			if other := f.part.otherEnd(d, f); other != nil && (other.Datum != "" || other.anchors || slices.Contains(moved, other)) && a.leavesOut(d, f, other) {
				dimensions = append(dimensions, d.ID)
			}
		}
		for _, plan := range a.plansAgainstControls(f) {
			c.Warnings = append(c.Warnings, message.New("gdt.plan_left_out",
				"the plan %s makes %s, but the controls of that feature are taken as drawn, and nothing checks that the plan holds them", plan, f.Name()))
		}
	}
	if slices.Sort(dimensions); dimensions != nil {
		c.Warnings = append(c.Warnings, message.New("gdt.dimension_left_out",
			"the tolerance, the measurements and the wear of %s are left out, since only controls and ± distances between parallel planes move a feature", message.List(slices.Compact(dimensions))))
	}
}

// movedFeatures returns those whose places count in a chain, and notes which of them have zones.
func (c *Chain) movedFeatures(a *Assembly, weights map[int]float64) (moved []*feature) {
	seen := map[*feature]bool{nil: true}
	for _, number := range a.sorted(weights) {
		var f *feature
		switch atom := a.Atoms[number]; {
		case atom.Kind == Zone, atom.Kind == note && weights[number] > slight:
			part, _, _ := strings.Cut(atom.Owner, ".")
			f = a.part(part).feature(atom.Owner)
			if atom.Kind == Zone && !slices.Contains(c.Controlled, atom.Owner) {
				c.Controlled = append(c.Controlled, atom.Owner)
			}
		case atom.Kind == Size:
			f = a.locatedBy(atom.Owner)
		}
		if !seen[f] {
			seen[f], moved = true, append(moved, f)
		}
	}
	return moved
}

// locatedBy returns the plane that a dimension locates, or nil.
func (a *Assembly) locatedBy(dimension string) *feature {
	d, _ := a.model.Dimension(dimension)
	if d == nil || d.From == "" || a.parts[d.Part] == nil {
		return nil
	}
	for _, end := range []string{d.From, d.To} {
		if f := a.parts[d.Part].plane(end); f != nil && f.isLocatedBy(d) {
			return f
		}
	}
	return nil
}

func (f *feature) isLocatedBy(d *model.Dimension) bool { return f.span != nil && f.span.ID == d.ID }

// otherEnd returns the feature to which a dimension leads from another, or nil.
func (p *part) otherEnd(d *model.Dimension, f *feature) *feature {
	switch f.Name() {
	case d.From:
		return p.feature(d.To)
	case d.To:
		return p.feature(d.From)
	}
	return nil
}

// leavesOut reports whether a dimension between two features says something of them that no chain takes in.
func (a *Assembly) leavesOut(d *model.Dimension, from, to *feature) bool {
	if from.isLocatedBy(d) || to.isLocatedBy(d) {
		return false
	}
	if !d.Reference && d.Size.Width() > 0 {
		return true
	}
	return slices.ContainsFunc(a.model.Referrers(string(entry.Dimensions.Path(d.ID))), func(user string) bool {
		section, id := entry.Path(user).Split()
		return section == entry.ServiceLinks || section == entry.Measurements && !a.model.Measurement(id).Retired
	})
}

// plansAgainstControls returns the plans that cut a feature, and so decide something that its controls state: its lean in an angular
// plan, and its place in any other.
func (a *Assembly) plansAgainstControls(f *feature) (plans []string) {
	if !slices.ContainsFunc(f.Controls, f.moves) {
		return nil
	}
	for _, p := range a.plansOf(f.part.id) {
		cuts := slices.ContainsFunc(p.Cuts, func(cut model.Operation) bool { return cut.To == f.ID })
		if cuts && (f.isLocated() || entry.Direction(p.Direction).Angular()) {
			plans = append(plans, p.ID)
		}
	}
	return slices.Sorted(slices.Values(plans))
}

func (a *Assembly) plansOf(part string) []*model.Process {
	plans, known := a.plans[part]
	if known {
		return plans
	}
	for _, user := range a.model.Referrers(string(entry.Parts.Path(part))) {
		if id, isPlan := entry.Path(user).In(entry.Processes); isPlan {
			p, _ := a.model.Process(id) // One that cannot be read still names its surfaces.
			plans = append(plans, p)
		}
	}
	a.plans[part] = plans
	return plans
}
