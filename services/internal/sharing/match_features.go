package sharing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/entry"
	"tolchain/model"
)

// An import names a feature by the number of its face in the CAD file, and another export of the same part numbers its faces otherwise.
// So between two imports the same id may be another face, and what mates or measures it must not pass to that face unnoticed.

// sameWithin is how far apart two places or two axes may be, and still be those of one feature.
const sameWithin = 1e-3

func featurePath(part, id string) string { return pathOf(entry.Path(part).Within("features"), id) }

// matchFeatures finds the local features that those of the item take the place of. An imported one goes by where it lies, or else by its
// id if it faces the same way. Any other goes by its id.
func (c *itemCopy) matchFeatures() {
	theirs, _ := c.content.Features(idOf(c.item.Path)) // What cannot be read matches nothing, and is refused where it is needed.
	ours, _ := c.model.Features(idOf(c.path))
	for _, suits := range []func(their, our *model.Feature) bool{
		func(their, our *model.Feature) bool { return our.CADFaces != nil && liesAlike(their, our) },
		func(their, our *model.Feature) bool {
			return their.ID == our.ID && (our.CADFaces == nil || facesAlike(their, our))
		},
	} {
		for _, their := range theirs {
			if at := slices.IndexFunc(ours, func(our *model.Feature) bool { return suits(their, our) }); at >= 0 {
				c.match(featurePath(c.item.Path, their.ID), featurePath(c.path, ours[at].ID))
			}
		}
	}
}

// facesAlike reports whether two features are of one kind, with the same axis. Only that of a plane has a sign that counts.
func facesAlike(a, b *model.Feature) bool {
	alignment := r3.Dot(a.Axis, b.Axis)
	if a.Kind != model.Plane {
		alignment = math.Abs(alignment)
	}
	return a.Kind == b.Kind && alignment > 1-sameWithin*sameWithin
}

func liesAlike(a, b *model.Feature) bool {
	return facesAlike(a, b) && slices.EqualFunc(a.At, b.At, func(p, q r3.Vec) bool { return r3.Norm(r3.Sub(p, q)) < sameWithin })
}

// surfaceKey returns the local name of a surface of the item or of the local part, by which their sizes are matched.
func (c *itemCopy) surfaceKey(m *model.Model, surface string) string {
	path := featurePath(c.item.Path, surface)
	switch {
	case m != c.content:
		return surface
	case c.local[path] != "":
		return idOf(c.local[path])
	case m.Has(path) && c.model.Has(featurePath(c.path, surface)): // The local feature with its id is another face.
		return path
	}
	return surface
}
