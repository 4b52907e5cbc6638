package cad

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"tolchain/internal/cad/brep"
	"tolchain/internal/cad/geom"
	"tolchain/internal/message"
)

const (
	// fitRatio is how much the diameters of a fit may differ, as a share of the greater.
	fitRatio = 0.2
	// MaxJoints limits the contacts and the fits together.
	MaxJoints = 1_000_000
	// MaxComparisons limits the pairs of boxes, faces and triangles that the search for joints looks at.
	MaxComparisons = 500_000_000
)

// A mating is a face, or a group of cylindrical ones, that can be part of a joint.
type mating struct {
	face     int
	box      geom.Box
	plane    *brep.Plane
	cylinder *brep.Cylinder
}

// matings are the mating faces of one part, with the tree of their boxes.
type matings struct {
	list []mating
	tree *geom.Tree
}

var errCrowded = message.Errorf("cad.too_crowded", "so many parts overlap that only some of the contacts and fits were found; export a subassembly")

// A search finds the contacts and the fits of an assembly.
type search struct {
	*Assembly
	ctx     context.Context
	matings []*matings // by part, once they are needed
	// flats holds the planar faces that have been compared lately, which have keptTriangles in all.
	flats         map[flatKey]*flat
	keptTriangles int
	// comparisons counts the work, and checked is what it was when the context was last looked at.
	comparisons, checked int64
	err                  error
}

// findJoints fills the contacts and the fits. It returns errCrowded, and keeps what it has found, if it passes its limits.
func (a *Assembly) findJoints(ctx context.Context) error {
	s := &search{Assembly: a, ctx: ctx, flats: map[flatKey]*flat{}, matings: make([]*matings, len(a.Parts))}
	var placed []int
	var boxes []geom.Box
	for i, instance := range a.Instances {
		if !instance.Box.IsEmpty() {
			placed, boxes = append(placed, i), append(boxes, instance.Box)
		}
	}
	// A pin may be narrower than its hole, but it lies within the hole's box, so instances whose boxes are apart have no joint.
	tree := geom.NewTree(boxes)
	var near []int
	for i := 0; i < len(boxes) && s.spend(len(near)); i++ {
		near = tree.Meeting(near[:0], boxes[i], Coincidence)
		for _, j := range near {
			if j > i && s.err == nil {
				s.compare(placed[i], placed[j])
			}
		}
	}
	slices.SortFunc(a.Contacts, func(x, y Contact) int { return comparePairs(x.A, x.B, y.A, y.B) })
	slices.SortFunc(a.Fits, func(x, y Fit) int { return comparePairs(x.Hole, x.Pin, y.Hole, y.Pin) })
	return s.err
}

func comparePairs(a, b, otherA, otherB FaceOf) int {
	return cmp.Or(a.Instance-otherA.Instance, b.Instance-otherB.Instance, a.Face-otherA.Face, b.Face-otherB.Face)
}

// spend counts some comparisons, and reports whether the search may go on.
func (s *search) spend(comparisons int) bool {
	if s.comparisons += int64(comparisons); s.comparisons > s.checked+10_000 && s.err == nil {
		s.checked, s.err = s.comparisons, s.ctx.Err()
		if s.comparisons > MaxComparisons || len(s.Contacts)+len(s.Fits) > MaxJoints {
			s.err = errCrowded
		}
	}
	return s.err == nil
}

func (s *search) matingsOf(part int) *matings {
	if s.matings[part] == nil {
		list := listMatings(&s.Parts[part])
		boxes := make([]geom.Box, len(list))
		for i, m := range list {
			boxes[i] = m.box
		}
		s.matings[part] = &matings{list, geom.NewTree(boxes)}
	}
	return s.matings[part]
}

func listMatings(part *Part) (found []mating) {
	groups := map[int][]int{}
	for i := range part.Faces {
		if face := &part.Faces[i]; face.Plane != nil {
			found = append(found, mating{face: i, box: face.Box, plane: face.Plane})
		} else if face.Cylinder != nil {
			groups[face.Group] = append(groups[face.Group], i)
		}
	}
	for _, first := range slices.Sorted(maps.Keys(groups)) {
		whole := part.joinCylinders(groups[first])
		box, reach := geom.BoxOf(whole.Start, whole.End()), geom.Vec{X: whole.Radius, Y: whole.Radius, Z: whole.Radius}
		found = append(found, mating{face: first, box: geom.Box{Min: box.Min.Sub(reach), Max: box.Max.Add(reach)}, cylinder: &whole})
	}
	return found
}

// placedBox returns a box around another that has been moved.
func placedBox(box geom.Box, by geom.Placement) geom.Box {
	absolute := func(v geom.Vec) geom.Vec { return geom.Vec{X: math.Abs(v.X), Y: math.Abs(v.Y), Z: math.Abs(v.Z)} }
	spread := geom.Placement{X: absolute(by.X), Y: absolute(by.Y), Z: absolute(by.Z)}
	centre, half := by.Point(box.Centre()), spread.Direction(box.Max.Sub(box.Centre()))
	return geom.Box{Min: centre.Sub(half), Max: centre.Add(half)}
}

// compare finds the joints of two instances. It works in the axes of the first.
func (s *search) compare(first, second int) {
	s.spend(10)
	relative := s.Instances[first].Placement.Inverse().Place(s.Instances[second].Placement)
	own, others := s.matingsOf(s.Instances[first].Part), s.matingsOf(s.Instances[second].Part)
	var near []int
	for _, otherPlace := range others.tree.Meeting(nil, placedBox(s.PartOf(first).Box, relative.Inverse()), Coincidence) {
		other := others.list[otherPlace]
		if near = own.tree.Meeting(near[:0], placedBox(other.box, relative), Coincidence); !s.spend(3 + len(near)) {
			return
		}
		for _, place := range near {
			m := &own.list[place]
			a, b := FaceOf{first, m.face}, FaceOf{second, other.face}
			switch {
			case m.plane != nil && other.plane != nil:
				s.addContact(a, b, relative)
			case m.cylinder != nil && other.cylinder != nil && m.cylinder.Hole:
				s.addFit(a, b, *m.cylinder, other.cylinder.Placed(relative))
			case m.cylinder != nil && other.cylinder != nil:
				s.addFit(b, a, other.cylinder.Placed(relative), *m.cylinder)
			}
		}
	}
}

func (s *search) addContact(a, b FaceOf, relative geom.Placement) {
	own, other := *s.Face(a).Plane, s.Face(b).Plane.Placed(relative)
	if own.Normal.Dot(other.Normal) > 0 || !areCoplanar(own, other) {
		return
	}
	first, second := s.Face(a), s.Face(b)
	area, isSure := s.overlap(s.flatOf(first, false), s.flatOf(second, false), relative)
	if !isSure && area > Coincidence*Coincidence { // A narrow shoulder may lie within the sag of the chords.
		area, isSure = s.overlap(s.flatOf(first, true), s.flatOf(second, true), relative)
	}
	if isSure {
		s.Contacts = append(s.Contacts, Contact{a, b, area})
	}
}

func (s *search) addFit(holeFace, pinFace FaceOf, hole, pin brep.Cylinder) {
	if !hole.Hole || pin.Hole || math.Abs(hole.Radius-pin.Radius) > fitRatio*max(hole.Radius, pin.Radius) {
		return
	}
	if length, coaxial := axialOverlap(hole, pin); coaxial && length > Coincidence {
		s.Fits = append(s.Fits, Fit{holeFace, pinFace, length})
	}
}
