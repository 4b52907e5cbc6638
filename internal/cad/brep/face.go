// Package brep reads the solids of a STEP file: their faces, edges, surfaces and curves, and tessellated shapes. All that it
// returns is in millimetres.
package brep

import (
	"math"

	"tolchain/internal/cad/geom"
	"tolchain/internal/cad/mesh"
)

// A Kind is the type of a face's surface in the file.
type Kind string

// The kinds of surface.
const (
	KindPlane       Kind = "plane"
	KindCylinder    Kind = "cylinder"
	KindCone        Kind = "cone"
	KindSphere      Kind = "sphere"
	KindTorus       Kind = "torus"
	KindSpline      Kind = "spline"
	KindExtrusion   Kind = "extrusion"
	KindRevolution  Kind = "revolution"
	KindTessellated Kind = "tessellated"
	KindOther       Kind = "other"
)

// A Face is one face of a solid.
type Face struct {
	Entity int // its number in the file
	Kind   Kind
	// Mesh has no triangles if the face could not be meshed.
	Mesh mesh.Mesh
	// Edges are the boundary, without seams. Neighbouring faces share their points. A tessellated face has none.
	Edges []Edge
	// Area, Centroid and Box are those of the mesh.
	Area     float64
	Centroid geom.Vec
	Box      geom.Box
	// Plane is set for a meshed face that is a plane, or is tessellated and flat. Cylinder is set for a meshed cylinder.
	Plane    *Plane
	Cylinder *Cylinder
}

// An Edge is a part of a face's boundary. Its points may run either way.
type Edge struct {
	Entity int
	mesh.Edge
}

// A Plane is the surface of a flat face.
type Plane struct {
	Point  geom.Vec // the face's centroid, moved exactly onto the plane
	Normal geom.Vec // points out of the material
}

// Placed returns the plane in the outer axes of a placement.
func (p Plane) Placed(by geom.Placement) Plane {
	return Plane{by.Point(p.Point), by.Direction(p.Normal)}
}

// A Cylinder is the stretch of a cylinder that a face covers.
type Cylinder struct {
	// The face reaches from Start, which lies on the axis, for Length along the unit vector Axis.
	Start, Axis    geom.Vec
	Length, Radius float64
	// Hole is set if the material lies outside. Otherwise the face is a pin.
	Hole bool
	// Sweep is the angle in radians that the face covers on average along its length. It is about 2π for a whole cylinder.
	Sweep float64
}

// End returns the point of the axis at which the face ends.
func (c Cylinder) End() geom.Vec { return c.Start.Add(c.Axis.Scale(c.Length)) }

// Placed returns the cylinder in the outer axes of a placement.
func (c Cylinder) Placed(by geom.Placement) Cylinder {
	c.Start, c.Axis = by.Point(c.Start), by.Direction(c.Axis)
	return c
}

// setMesh gives the face its mesh, and all that follows from that and from its surface, which may be nil.
func (f *Face) setMesh(triangles mesh.Mesh, surface geom.Surface, reversed bool) {
	f.Mesh, f.Box = triangles, geom.BoxOf(triangles.Vertices...)
	f.Area, f.Centroid = triangles.Measure()
	switch s := surface.(type) {
	case geom.Plane:
		f.Plane = &Plane{s.At(s.Project(f.Centroid, nil)), s.Axes.Z}
		if reversed {
			f.Plane.Normal = geom.Vec{}.Sub(s.Axes.Z)
		}
	case geom.Cylinder:
		low, high := math.Inf(1), math.Inf(-1)
		for _, vertex := range triangles.Vertices {
			height := s.Axes.Local(vertex).Z
			low, high = min(low, height), max(high, height)
		}
		if length := high - low; length > 0 {
			f.Cylinder = &Cylinder{s.Axes.Point(geom.Vec{Z: low}), s.Axes.Z, length, s.Radius, reversed, f.Area / (s.Radius * length)}
		}
	}
}
