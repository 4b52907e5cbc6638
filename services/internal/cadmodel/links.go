package cadmodel

import (
	"math"
	"slices"

	"tolchain/internal/cad/geom"
	"tolchain/internal/cad/pmi"
	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// This file sees to it that something locates two features of a part from each other.

// families holds, for each feature, another that it is located with. Following those leads all of a family to the same one.
type families map[string]string

func (f families) head(id string) string {
	for f[id] != "" {
		id = f[id]
	}
	return id
}

func (f families) join(a, b string) {
	if f.head(a) != f.head(b) {
		f[f.head(a)] = f.head(b)
	}
}

func (f families) same(a, b string) bool { return f.head(a) == f.head(b) }

func locates(f *model.Feature, frame control.Frame) bool {
	return !frame.IsForm() && !frame.IsOrientation() && (f.IsRound() || !frame.IsRunout()) && (frame.Datums != nil || f.Pattern || frame.Characteristic == control.Position)
}

func isLocated(f *model.Feature) bool {
	return slices.ContainsFunc(f.Controls, func(frame control.Frame) bool { return locates(f, frame) })
}

func surfaceOfFeature(f *model.Feature) surface {
	return surface{direction: geom.Vec{X: f.Axis.X, Y: f.Axis.Y, Z: f.Axis.Z}, round: f.IsRound()}
}

// spanned returns the families that dimensions between planes make.
func (p *part) spanned() families {
	joined := families{}
	for _, d := range p.spans() {
		if ends := p.endsOf(d); !d.Reference {
			joined.join(ends[0].ID, ends[1].ID)
		}
	}
	return joined
}

// isFree reports whether no control locates a feature, or any that dimensions join it to.
func (p *part) isFree(f *model.Feature, spanned families) bool {
	return p.firstFeature(func(other *model.Feature) bool { return isLocated(other) && spanned.same(other.ID, f.ID) }) == nil
}

func (p *part) isLocatedTwice(a, b *model.Feature) bool {
	spanned := p.spanned()
	return spanned.same(a.ID, b.ID) || !p.isFree(a, spanned) && !p.isFree(b, spanned) || p.familiesAlong(surfaceOfFeature(a).direction).same(a.ID, b.ID)
}

// familiesAlong returns the features that are located from one another in a direction.
func (p *part) familiesAlong(direction geom.Vec) families {
	joined := p.spanned()
	for _, f := range p.features() {
		for _, frame := range f.Controls {
			if datum := p.datumAlong(f, frame, direction); datum != nil {
				joined.join(f.ID, datum.ID)
			}
		}
	}
	return joined
}

// datumAlong returns the datum from which a control locates its feature in a direction, or nil. That is the first to hold it.
func (p *part) datumAlong(f *model.Feature, frame control.Frame, direction geom.Vec) *model.Feature {
	for _, label := range frame.Labels() {
		if datum := p.labelled(label); surfaceOfFeature(datum).holds(direction) && locates(f, frame) && !frame.Composite {
			return datum
		}
	}
	return nil
}

func (p *part) inOwnAxes(direction geom.Vec) geom.Vec {
	return p.Instances[p.instance].Placement.Inverse().Direction(direction)
}

// link makes sure that two sites of the part are located from each other along a direction of the assembly.
func (p *part) link(from, to site, direction geom.Vec) error {
	direction = p.inOwnAxes(direction)
	if from.name.Feature == to.name.Feature {
		return p.locateMembers(from, to)
	}
	for i := range p.Dimensions {
		if !p.familiesAlong(direction).same(from.name.Feature, to.name.Feature) {
			if err := p.linkByStated(&p.Dimensions[i], direction); err != nil {
				return err
			}
		}
	}
	if p.familiesAlong(direction).same(from.name.Feature, to.name.Feature) {
		return nil
	}
	return p.locate(from, to, direction, nil)
}

// linkByStated takes in a ± distance to an axis, if it lies in a direction.
func (p *part) linkByStated(stated *pmi.Dimension, direction geom.Vec) error {
	ends := p.endsOfStated(stated)
	if ends == nil || stated.Deviations == nil {
		return nil
	}
	a, b := surfaceOf(&p.Faces[ends[0]]), surfaceOf(&p.Faces[ends[1]])
	if own, _, _ := between(a, b); !a.round && !b.round || !areParallel(own, direction) {
		return nil
	}
	from, err := p.siteOf(ends[0])
	if err != nil {
		return err
	}
	to, err := p.siteOf(ends[1])
	if err != nil || p.familiesAlong(direction).same(from.name.Feature, to.name.Feature) {
		return err
	}
	p.note(message.New("cadmodel.as_position", "%s: the ± distance of line %d is taken as a zone that holds both of its limits", p.id, stated.Line))
	return p.locate(from, to, direction, stated)
}

// locate joins the families of two sites, as a dimension states or else by the general tolerance. That takes a feature of one family
// which nothing locates yet: the site itself, or else a datum that it is located from.
func (p *part) locate(from, to site, direction geom.Vec, stated *pmi.Dimension) error {
	spanned, joined := p.spanned(), p.familiesAlong(direction)
	for _, bySite := range []bool{true, false} {
		for _, ends := range [][2]site{{from, to}, {to, from}} {
			moved := p.firstFeature(func(f *model.Feature) bool {
				isCandidate := f.ID == ends[1].name.Feature || !bySite && joined.same(f.ID, ends[1].name.Feature)
				return isCandidate && len(p.facesOf(f)) > 0 && surfaceOfFeature(f).holds(direction) && p.isFree(f, spanned)
			})
			if moved != nil {
				return p.locateFrom(p.feature(ends[0].name.Feature), moved, direction, stated)
			}
		}
	}
	return message.Errorf("cadmodel.unrelated", "%s and %s each have a control, but nothing locates one from the other; give them a datum in common", from.name.String(), to.name.String())
}

func (p *part) locateFrom(datum, moved *model.Feature, direction geom.Vec, stated *pmi.Dimension) error {
	if datum.Kind == model.Plane && moved.Kind == model.Plane && stated == nil {
		return p.writeSpan(datum, moved, nil)
	}
	apart := surfaceOf(&p.Faces[p.facesOf(moved)[0]]).point.Sub(surfaceOf(&p.Faces[p.facesOf(datum)[0]]).point)
	half := p.general(math.Abs(apart.Dot(direction)))
	if stated != nil {
		half = p.length(max(stated.Deviations.Upper, -stated.Deviations.Lower))
	}
	label := datum.Datum
	for letter := 'Z'; label == "" && letter >= 'A'; letter-- {
		if p.labelled(string(letter)) == nil {
			label = string(letter)
		}
	}
	if err := p.set(p.featurePath(datum.ID), fields{"datum": label}); err != nil {
		return err
	}
	frame := control.Frame{Characteristic: control.Position, Width: 2 * half, Diameter: moved.IsRound(), Datums: []control.Datum{{Labels: []string{label}}}}
	if moved.Kind == model.Plane {
		frame.Characteristic = control.Profile
	}
	return p.writeControls(moved, slices.Concat([]control.Frame{frame}, moved.Controls), stated == nil)
}

// locateMembers gives a pattern that nothing locates the general tolerance between two of its members.
func (p *part) locateMembers(from, to site) error {
	f := p.feature(from.name.Feature)
	if from.name == to.name || isLocated(f) {
		return nil
	}
	_, apart, _ := between(surfaceOf(&p.Faces[from.face]), surfaceOf(&p.Faces[to.face]))
	frame := control.Frame{Characteristic: control.Position, Width: p.general(apart), Diameter: true} // Each of the two takes half.
	return p.writeControls(f, slices.Concat([]control.Frame{frame}, f.Controls), true)
}

// A Tolerance is a dimension, or the controls of a feature, as a step of a chain shows it.
type Tolerance struct {
	Path    string `json:"path"` // of its entry
	Text    string `json:"text"`
	Assumed bool   `json:"assumed,omitempty"`
}

// tolerancesBetween returns the tolerances by which one feature of the part is located from another, in a direction of the assembly.
func (p *part) tolerancesBetween(from, to string, direction geom.Vec) []Tolerance {
	type edge struct {
		a, b string
		by   Tolerance
	}
	var edges []edge
	for _, d := range p.spans() {
		if ends := p.endsOf(d); !d.Reference {
			edges = append(edges, edge{ends[0].ID, ends[1].ID, Tolerance{string(entry.Dimensions.Path(d.ID)), d.Size.Text, d.Imported == model.Assumed}})
		}
	}
	for _, f := range p.features() {
		for _, frame := range f.Controls {
			by := Tolerance{string(p.featurePath(f.ID)), frame.String(), f.Imported == model.Assumed}
			if f.ID == from && from == to && locates(f, frame) {
				return []Tolerance{by}
			} else if datum := p.datumAlong(f, frame, p.inOwnAxes(direction)); datum != nil {
				edges = append(edges, edge{f.ID, datum.ID, by})
			}
		}
	}
	reached := map[string][]Tolerance{from: {}}
	for pending := []string{from}; len(pending) > 0; pending = pending[1:] {
		for _, e := range edges {
			for _, ends := range [][2]string{{e.a, e.b}, {e.b, e.a}} {
				if ends[0] == pending[0] && reached[ends[1]] == nil {
					reached[ends[1]], pending = append(slices.Clip(reached[ends[0]]), e.by), append(pending, ends[1])
				}
			}
		}
	}
	return reached[to]
}
