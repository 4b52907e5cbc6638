package cadmodel

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"tolchain/internal/cad/pmi"
	"tolchain/internal/control"
	"tolchain/internal/message"
	"tolchain/model"
)

// This file gives a part the datums, the controls and the dimensions that its file states. It may be run again after a new revision.

// leaveOut notes an annotation that the model cannot hold.
func (p *part) leaveOut(line int, cause error) {
	p.note(message.New("cadmodel.left_out", "%s: the annotation of line %d is left out: %v", p.id, line, message.Of(plainCause(cause))))
}

// plainCause returns a refusal of the model without the path of its field, which a user has not seen yet.
func plainCause(err error) error {
	if problems, ok := errors.AsType[model.Problems](err); ok && problems[0].Coded != nil {
		return problems[0].Coded.Err()
	}
	return err
}

var errUnsuitedFaces = message.Errorf("cadmodel.unsuited_faces", "it is not tied to planes or cylinders that it can control")

func (p *part) readAnnotations() error {
	for _, datum := range p.Datums {
		if err := p.readDatum(datum); err != nil {
			p.leaveOut(datum.Line, err)
		}
	}
	// The lower segment of a composite frame needs its upper one.
	tolerances := slices.SortedStableFunc(slices.Values(p.Tolerances), func(a, b pmi.Tolerance) int { return cmp.Compare(min(a.Above, 1), min(b.Above, 1)) })
	for _, tolerance := range tolerances {
		if err := p.readTolerance(tolerance); err != nil {
			p.leaveOut(tolerance.Line, err)
		}
	}
	for i := range p.Dimensions {
		if err := p.readDimension(&p.Dimensions[i]); err != nil {
			p.leaveOut(p.Dimensions[i].Line, err)
		}
	}
	return p.ctx.Err()
}

// featuresOf returns the features that some faces make, and adds those that are missing. With asWhole, two opposed planes are one
// slot or tab.
func (p *part) featuresOf(faces []int, asWhole bool) (found []*model.Feature, err error) {
	if walls, _ := p.wallsOf(faces); walls != nil && asWhole {
		both := slices.Concat(walls...)
		f := p.firstFeature(func(f *model.Feature) bool {
			return f.Kind != model.Plane && slices.Equal(slices.Sorted(slices.Values(f.CADFaces)), slices.Sorted(slices.Values(both)))
		})
		if f == nil {
			f, err = p.addFeature(both)
		}
		return []*model.Feature{f}, err
	}
	named, missing := slices.Concat(p.surfacesOf(faces)...), []int(nil)
	for _, face := range named {
		switch f := p.holder(face); {
		case f == nil:
			missing = append(missing, face)
		case f.Pattern && slices.ContainsFunc(f.CADFaces, func(member int) bool { return !slices.Contains(named, member) }):
			return nil, message.Errorf("cadmodel.part_of_a_pattern", "it is about some members of %s, and not all", f.Name())
		case !slices.Contains(found, f):
			found = append(found, f)
		}
	}
	added, err := p.addFeatures(missing)
	if found = append(found, added...); err == nil && found == nil {
		err = errUnsuitedFaces
	}
	return found, err
}

func (p *part) readDatum(datum pmi.Datum) error {
	if strings.Contains(datum.Label, "-") { // A common datum is made of others, and frames name it by those.
		return nil
	}
	found, err := p.featuresOf(datum.Faces, true)
	switch {
	case err != nil:
		return err
	case len(found) > 1 || datum.AtEdges:
		return message.Errorf("cadmodel.scattered_datum", "the datum %s is not one plane, slot, tab or pattern of cylinders", datum.Label)
	case found[0].Datum == datum.Label:
		return nil
	case found[0].Datum != "":
		return message.Errorf("cadmodel.two_labels", "%s is the datum %s already", found[0].Name(), found[0].Datum)
	}
	return p.set(p.featurePath(found[0].ID), fields{"datum": datum.Label})
}

// keptModifiers are the modifiers for which a control has a place.
var keptModifiers = []string{"maximum_material_requirement", "least_material_requirement", "separate_requirement"}

// frameOf returns a tolerance as a control in the model's unit, and notes the modifiers that it loses.
func (p *part) frameOf(t pmi.Tolerance) control.Frame {
	modifiers := slices.Clone(t.Modifiers)
	for _, reference := range t.Datums {
		modifiers = append(modifiers, reference.Modifiers...)
	}
	for _, modifier := range modifiers {
		if !slices.Contains(keptModifiers, modifier) {
			p.note(message.New("cadmodel.modifier_left_out", "%s: the control of line %d is taken without its modifier %s", p.id, t.Line, modifier))
		}
	}
	frame := t.Frame()
	frame.Width, frame.Projected, frame.Offset = p.length(frame.Width), p.length(frame.Projected), p.length(frame.Offset)
	return frame
}

func (p *part) readTolerance(t pmi.Tolerance) error {
	if t.PerUnit {
		return message.Errorf("cadmodel.per_unit", "it holds for each stretch, and not for the whole feature")
	} else if t.AtEdges {
		return errUnsuitedFaces
	}
	frame := p.frameOf(t)
	found, err := p.featuresOf(t.Faces, frame.Characteristic == control.Position || frame.Characteristic == control.Symmetry || frame.Material != "")
	for _, each := range found {
		f, own := p.feature(each.ID), frame
		// A file may give a zone's form for a control that has only one.
		if own.Diameter && f.Suits(own, f.Controls) != nil {
			own.Diameter = false
		}
		if f.Controls != nil && f.Imported == model.Typed {
			continue
		}
		kept := slices.Clone(f.Controls)
		if f.Imported == model.Assumed {
			kept = nil
		}
		if err := p.writeControls(f, append(kept, own), false); err != nil {
			p.leaveOut(t.Line, message.At(f.ID, message.Of(plainCause(err))).Err())
		}
	}
	return err
}

func (p *part) writeControls(f *model.Feature, frames []control.Frame, assumed bool) error {
	var texts []string
	for _, frame := range frames {
		texts = append(texts, frame.String())
	}
	changed := fields{"controls": texts, "imported": strings.Join(texts, "; "), "assumed": nil}
	if len(texts) == 1 {
		changed["controls"] = texts[0]
	}
	if assumed {
		changed["assumed"] = true
	}
	return p.set(p.featurePath(f.ID), changed)
}

// readDimension takes in the size of a cylinder, or the distance between two planes. A distance to an axis waits for a chain that
// needs it, since only that says in which direction it counts.
func (p *part) readDimension(stated *pmi.Dimension) error {
	if !stated.IsToleranced() {
		return nil
	} else if stated.Kind == pmi.Diameter || stated.Kind == pmi.Radius {
		_, err := p.featuresOf(slices.DeleteFunc(slices.Clone(stated.From.Faces), func(face int) bool { return p.Faces[face].Cylinder == nil || p.holder(face) != nil }), false)
		if slices.ContainsFunc(stated.From.Faces, func(face int) bool { return p.Faces[face].Cylinder != nil && p.holder(face) != nil }) {
			return nil
		}
		return err
	}
	ends := p.endsOfStated(stated)
	if ends == nil {
		return message.Errorf("cadmodel.no_such_distance", "it is not tied to two planes or axes that are as far apart as it says")
	}
	var planes []*model.Feature
	for _, end := range ends {
		if p.Faces[end].Plane == nil {
			return nil
		}
		s, err := p.siteOf(end)
		if err != nil {
			return err
		}
		planes = append(planes, p.feature(s.name.Feature))
	}
	return p.writeSpan(planes[0], planes[1], stated)
}

// endsOfStated returns a face at each end of a length, or nil if there are no two that are as far apart as it says. An end that is
// tied to an edge has several faces to choose from.
func (p *part) endsOfStated(stated *pmi.Dimension) []int {
	if stated.Kind != pmi.Distance && stated.Kind != pmi.Other {
		return nil
	}
	others := stated.To.Faces
	if others == nil {
		others = stated.From.Faces
	}
	for _, from := range stated.From.Faces {
		for _, to := range others {
			if _, apart, measurable := between(surfaceOf(&p.Faces[from]), surfaceOf(&p.Faces[to])); measurable && apart > 0 && agrees(stated, apart) {
				return []int{from, to}
			}
		}
	}
	return nil
}
