package model

import (
	"slices"

	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/internal/message"
)

// This file judges whether a feature's controls are legal.

// suitedKinds gives the kinds of feature that each characteristic can control. One that is not listed suits all.
var suitedKinds = map[string][]string{
	control.Coaxiality:   {Hole, Pin},
	control.Symmetry:     {Hole, Pin, Slot, Tab},
	control.Runout:       {Plane, Hole, Pin},
	control.TotalRunout:  {Plane, Hole, Pin},
	control.Flatness:     {Plane, Slot, Tab},
	control.Roundness:    {Hole, Pin},
	control.Cylindricity: {Hole, Pin},
}

// takesBonus lists the characteristics that may have (M) or (L), on a feature with a size.
var takesBonus = []string{
	control.Position, control.Coaxiality, control.Symmetry, control.Parallelism, control.Perpendicularity, control.Angularity, control.Straightness, control.Flatness,
}

// takesNoDiameter lists the characteristics whose zone lies between two surfaces, even on a round feature.
var takesNoDiameter = []string{control.Runout, control.TotalRunout, control.Roundness, control.Cylindricity, control.Symmetry}

// fellowFeatures returns all features of an edited one's part, if the edit may have changed what they can take for a datum.
func fellowFeatures(m *Model, e edit) (paths []entry.Path) {
	if e.op == Added || e.op == created || e.op == Changed && e.field != "datum" && m.fields(e.path).Get("datum") == nil {
		return nil
	}
	for _, fellow := range m.section(e.path.Section()) {
		paths = append(paths, fellow.path())
	}
	return paths
}

// datumsOf returns the features of a part that have each label, and how many features it has.
func (c *checker) datumsOf(section entry.Section) (datums map[string][]*Feature, count int) {
	if c.datums.section != section {
		all := c.Model.section(section)
		c.datums = partDatums{section, map[string][]*Feature{}, len(all)}
		for _, e := range all {
			if label := e.text("datum"); label != "" {
				f, _, _ := c.feature(e) // One that cannot be read has an error of its own.
				c.datums.byLabel[label] = append(c.datums.byLabel[label], f)
			}
		}
	}
	return c.datums.byLabel, c.datums.count
}

// partDatums keeps the datum features of the part that was last judged.
type partDatums struct {
	section entry.Section
	byLabel map[string][]*Feature
	count   int
}

func checkFeature(c *checker) {
	c.checkDimensionsExist()
	c.checkRange()
	kinds := slices.DeleteFunc(slices.Clone(featureKinds), func(key string) bool { return !c.has(key) })
	f, field, err := c.feature(c.record)
	datums, count := c.datumsOf(c.record.section)
	switch {
	case len(kinds) != 1:
		c.fail("", "feature.needs_one_kind", "a feature is exactly one of plane, hole, pin, slot and tab")
	case err != nil:
		c.failWith(field, err)
	case count > maxFeatures:
		c.fail("", "feature.too_many", "the part is past the limit of %d features", maxFeatures)
	case c.has("length") && !f.IsRound():
		c.fail("length", "feature.length_not_round", "only a hole or a pin has a length")
	case c.has("extent") && f.Kind != Slot && f.Kind != Tab:
		c.fail("extent", "feature.extent_not_slot", "only a slot or a tab has an extent")
	case len(datums[f.Datum]) > 1:
		c.fail("datum", "feature.label_twice", "another feature of %s is the datum %s too; for a common datum, give each its own label and write A-B", f.Part, f.Datum)
	default:
		c.checkControls(f, datums)
	}
}

func (c *checker) checkControls(f *Feature, datums map[string][]*Feature) {
	typed := oneOrMany(c.value("controls"))
	for i, frame := range f.Controls {
		err := f.Suits(frame, f.Controls[:i])
		if err == nil {
			err = f.unsuitedDatums(frame, datums)
		}
		if err != nil {
			c.fail("controls", "size.fault", "%q %w", typed[i], err)
		}
	}
}

// Suits returns why a frame cannot control the feature, given the frames above it, or nil if it can. It does not look at the datums.
func (f *Feature) Suits(frame control.Frame, above []control.Frame) error {
	kinds, limited := suitedKinds[frame.Characteristic]
	needsDatum := !frame.IsForm() && frame.Characteristic != control.Position && frame.Characteristic != control.Profile
	isUpperSegment := func(other control.Frame) bool {
		return other.Characteristic == frame.Characteristic && !other.Composite && other.Width > frame.Width && other.Datums != nil
	}
	switch {
	case limited && !slices.Contains(kinds, f.Kind):
		return message.Errorf("feature.unsuited", "cannot control a %s; it is for %s", f.Kind, message.List(kinds))
	case frame.Material != "" && f.Kind == Plane:
		return message.Errorf("feature.modifier_on_plane", "has (%s), but a plane has no size, so it gives no bonus", frame.Material)
	case frame.Material != "" && !slices.Contains(takesBonus, frame.Characteristic):
		return message.Errorf("feature.no_bonus", "has (%s), which %s does not take", frame.Material, frame.Characteristic)
	case frame.Diameter && !f.IsRound():
		return message.Errorf("feature.diameter_on_flat", "has Ø, but the zone of a %s lies between two planes", f.Kind)
	case frame.Diameter && slices.Contains(takesNoDiameter, frame.Characteristic):
		return message.Errorf("feature.no_diameter", "has Ø, but the zone of %s is no cylinder", frame.Characteristic)
	case frame.Projected > 0 && f.Length == 0:
		return message.Errorf("feature.projected_needs_length", "has (P), which needs a hole or a pin with a length")
	case frame.Offset != 0 && f.Kind != Plane:
		return message.Errorf("feature.unequal_needs_plane", "is unequally disposed, which is for a plane; give a %s unequal limits of size", f.Kind)
	case needsDatum && frame.Datums == nil:
		return message.Errorf("feature.needs_datum", `needs a datum, as in "%s | A"`, frame.String())
	case frame.Composite && !slices.ContainsFunc(above, isUpperSegment):
		return message.Errorf("feature.no_upper_segment", "is the lower segment of a composite frame, so a wider %s with datums must stand before it", frame.Characteristic)
	}
	return nil
}

func (f *Feature) unsuitedDatums(frame control.Frame, datums map[string][]*Feature) error {
	hasAxis := false
	for _, d := range frame.Datums {
		for _, label := range d.Labels {
			if datums[label] == nil {
				return message.Errorf("feature.unknown_datum", "names the datum %s, and no feature of %s has that label", label, f.Part)
			}
			switch datum := datums[label][0]; {
			case datum == nil:
				return nil
			case d.Material != "" && datum.Kind == Plane:
				return message.Errorf("feature.modifier_on_plane_datum", "has (%s) on the datum %s, but that is a plane, which has no size", d.Material, label)
			case datum.restsOn(f.ID, datums, map[string]bool{}):
				return message.Errorf("feature.depends_on_itself", "depends on itself, through the datum %s; choose datums that do not rest on %s", label, f.ID)
			default:
				hasAxis = hasAxis || datum.IsRound()
			}
		}
	}
	if frame.IsRunout() && !hasAxis {
		return message.Errorf("feature.runout_needs_axis", "needs a datum that is a hole or a pin, to turn about")
	}
	return nil
}

// restsOn reports whether the feature is another, or is controlled from that by way of any datums.
func (f *Feature) restsOn(id string, datums map[string][]*Feature, seen map[string]bool) bool {
	if f == nil || seen[f.ID] {
		return false
	}
	seen[f.ID] = true
	for _, frame := range f.Controls {
		for _, label := range frame.Labels() {
			if datums[label] != nil && datums[label][0].restsOn(id, datums, seen) {
				return true
			}
		}
	}
	return f.ID == id
}
