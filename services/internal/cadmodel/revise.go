package cadmodel

import (
	"context"
	"math"
	"slices"

	"tolchain/internal/cad"
	"tolchain/internal/message"
	"tolchain/model"
)

// The ways in which a face or an instance can differ between two revisions of a file.
const (
	Moved = "moved"
	Added = "new"
	Lost  = "lost"
)

// mostDifferences is how many a revision lists. Those of the model's features come first.
const mostDifferences = 2000

// A Revision brings a model from one revision of its CAD file to another.
type Revision struct {
	Change
	Differences []Difference `json:"differences"`
	Unlisted    int          `json:"unlisted,omitempty"` // the number of further ones
}

// A Difference says what has changed about one face or, if Face is -1, of a whole instance. Its places are those in the new file, or in
// the old one for what is lost. Its lengths are in the model's unit.
type Difference struct {
	Kind     string  `json:"kind"`
	Name     string  `json:"name"` // of the instance
	Instance int     `json:"instance"`
	Face     int     `json:"face"`
	Feature  string  `json:"feature,omitempty"` // that the model has for it
	Shift    float64 `json:"shift,omitempty"`   // for a plane, out of the material; of a face, within its part
	Growth   float64 `json:"growth,omitempty"`  // of a diameter
}

// A reviser works through the parts of a draft.
type reviser struct {
	*draft
	old         File
	faces       map[[2]int][]int // by the old part and the new: what each face has become
	differences []Difference
}

// Revise moves the features and the sizes of a model to a new revision of its file. Tolerances that users have typed stay.
func Revise(ctx context.Context, old, now File, into *model.Model) (*Revision, error) {
	r := &reviser{draft: newDraft(ctx, now, into), old: old, faces: map[[2]int][]int{}, differences: []Difference{}}
	before, became, used := newDraft(ctx, old, into), matchInstances(old.Assembly, now.Assembly), false
	for i, j := range became {
		was := before.knownPart(i)
		used = used || was != nil
		if err := r.revise(i, j, was); err != nil {
			return nil, err
		}
	}
	if !used || old.ID == now.ID {
		return nil, message.Errorf("cadmodel.nothing_to_revise", "no part of the model comes from the earlier file, or both files are the same")
	}
	for j, instance := range now.Instances {
		if !slices.Contains(became, j) {
			r.differences = append(r.differences, Difference{Kind: Added, Name: instance.Name, Instance: j, Face: -1})
		}
	}
	slices.SortStableFunc(r.differences, func(a, b Difference) int { return min(len(b.Feature), 1) - min(len(a.Feature), 1) })
	listed := min(len(r.differences), mostDifferences)
	return &Revision{*r.change(), r.differences[:listed], len(r.differences) - listed}, nil
}

// revise handles one instance of the old file, given the one that it has become or -1, and its part in the model or nil.
func (r *reviser) revise(i, j int, was *part) error {
	if j < 0 {
		r.differences = append(r.differences, Difference{Kind: Lost, Name: r.old.Instances[i].Name, Instance: i, Face: -1})
		if was == nil {
			return nil
		}
		for _, f := range was.features() {
			if err := r.lose(was, f); err != nil {
				return err
			}
		}
		return r.set(was.path(), fields{"cad_file": nil, "cad_instance": nil})
	}
	pair := [2]int{r.old.Instances[i].Part, r.Instances[j].Part}
	if r.faces[pair] == nil {
		r.faces[pair] = matchFaces(r.old.PartOf(i), r.PartOf(j))
	}
	r.list(i, j, was, r.faces[pair])
	if was == nil {
		return r.ctx.Err()
	}
	r.parts[j] = &part{draft: r.draft, Part: r.PartOf(j), id: was.id, instance: j}
	return r.update(r.parts[j], was, r.faces[pair])
}

// list adds the differences of one instance.
func (r *reviser) list(i, j int, was *part, became []int) {
	old, now := r.old.Instances[i], r.Instances[j]
	turned := old.Placement.X.Distance(now.Placement.X)+old.Placement.Z.Distance(now.Placement.Z) > parallelWithin
	if shift := old.Placement.Origin.Distance(now.Placement.Origin); shift > cad.Coincidence || turned {
		r.differences = append(r.differences, Difference{Kind: Moved, Name: now.Name, Instance: j, Face: -1, Shift: r.length(shift)})
	}
	isNew := slices.Repeat([]bool{true}, len(r.PartOf(j).Faces))
	for face, next := range became {
		d := Difference{Kind: Lost, Name: now.Name, Instance: i, Face: face}
		if next >= 0 {
			a, b := &r.old.PartOf(i).Faces[face], &r.PartOf(j).Faces[next]
			d = Difference{Kind: Moved, Name: now.Name, Instance: j, Face: next, Shift: r.length(shiftOf(a, b)), Growth: r.length(growthOf(a, b))}
			// The centroid of a face that is no plane or cylinder is only as good as its mesh.
			if isNew[next] = false; math.Abs(shiftOf(a, b))+math.Abs(growthOf(a, b)) <= max(cad.Coincidence, oneIf(!surfaceOf(a).isKnown())*0.002*old.Box.Diagonal()) {
				continue
			}
		}
		if was != nil && was.holder(face) != nil {
			d.Feature = was.holder(face).Name()
		}
		r.differences = append(r.differences, d)
	}
	for face := range isNew {
		if isNew[face] {
			r.differences = append(r.differences, Difference{Kind: Added, Name: now.Name, Instance: j, Face: face})
		}
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// lose marks a feature, so that each chain through it is an error until somebody has looked at it.
func (r *reviser) lose(p *part, f *model.Feature) error {
	if f.CADFaces == nil {
		return nil
	}
	r.note(message.New("cadmodel.lost", "%s is not in the new file, so each chain through it is an error until it is made anew", f.Name()))
	return r.set(p.featurePath(f.ID), fields{"lost": true, "cad_faces": nil})
}

// update brings one part up to date. What the old file stated is taken away, and the new one is read in its place.
func (r *reviser) update(p, was *part, became []int) error {
	if err := p.place(); err != nil {
		return err
	}
	if pin := r.pinOf(p.path()); pin != nil {
		return r.followPinned(pin, p, was, became)
	}
	for _, f := range was.features() {
		if err := r.reshape(p, was, f, became); err != nil {
			return err
		}
	}
	for _, d := range p.spans() {
		ends := p.endsOf(d)
		if len(p.facesOf(ends[0])) == 0 || len(p.facesOf(ends[1])) == 0 {
			continue
		}
		if err := p.writeSpan(ends[0], ends[1], nil); err != nil {
			return err
		}
	}
	if err := r.dropLabels(p, was); err != nil {
		return err
	}
	return p.readAnnotations()
}

// reshape gives a feature its new faces, its new place and its new size, and takes away the controls that the old file gave it.
func (r *reviser) reshape(p, was *part, f *model.Feature, became []int) error {
	faces := p.successors(was.facesOf(f), became)
	if len(faces) == 0 || f.IsRound() && len(faces) < len(f.At) {
		return r.lose(p, f)
	}
	kind, shape, size := p.shapeOf(faces)
	if walls, _ := p.wallsOf(faces); kind != f.Kind || walls == nil && len(p.surfacesOf(faces)) > 1 { // Its faces have gone different ways.
		return r.lose(p, f)
	}
	if f.Imported == model.FromCAD {
		shape["controls"], shape["imported"] = nil, nil
	}
	if err := p.set(p.featurePath(f.ID), shape); err != nil || kind == model.Plane {
		return err
	}
	return p.writeSize(f.Dimension, p.statedSize(faces), size, nil)
}

// successors returns the faces of the part that some faces of the old file have become.
func (p *part) successors(old, became []int) (faces []int) {
	for _, face := range old {
		if next := became[face]; next >= 0 && p.Faces[next].Cylinder != nil {
			faces = append(faces, p.Faces[next].Group)
		} else if next >= 0 {
			faces = append(faces, next)
		}
	}
	return faces
}

// dropLabels takes away the old file's datum labels, unless a control that stays needs them.
func (r *reviser) dropLabels(p, was *part) error {
	for _, datum := range was.Datums {
		isNeeded := func(f *model.Feature) bool {
			for _, frame := range f.Controls {
				if slices.Contains(frame.Labels(), datum.Label) {
					return true
				}
			}
			return false
		}
		if f := p.labelled(datum.Label); f != nil && p.firstFeature(isNeeded) == nil {
			if err := p.set(p.featurePath(f.ID), fields{"datum": nil}); err != nil {
				return err
			}
		}
	}
	return nil
}
