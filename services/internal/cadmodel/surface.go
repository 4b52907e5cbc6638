package cadmodel

import (
	"math"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
)

// A surface is a plane with its normal, or the axis of a cylinder. That of any other face has no direction.
type surface struct {
	point, direction geom.Vec
	round            bool
}

func surfaceOf(face *cad.Face) surface {
	switch {
	case face.Plane != nil:
		return surface{face.Plane.Point, face.Plane.Normal, false}
	case face.Cylinder != nil:
		return surface{face.Cylinder.Start, face.Cylinder.Axis, true}
	}
	return surface{}
}

// placedSurface returns the surface of a face in the axes of the assembly.
func placedSurface(a *cad.Assembly, face cad.FaceOf) surface {
	s, by := surfaceOf(a.Face(face)), a.Instances[face.Instance].Placement
	return surface{by.Point(s.point), by.Direction(s.direction), s.round}
}

func (s surface) isKnown() bool { return s.direction != geom.Vec{} }

// holds reports whether the surface keeps what sits on it from moving in a direction.
func (s surface) holds(direction geom.Vec) bool {
	if s.round {
		return areSquare(s.direction, direction)
	}
	return s.isKnown() && areParallel(s.direction, direction)
}

// between returns the direction in which two surfaces are measured, and how far apart they are. Two in line are 0 apart, in any
// direction across their axis.
func between(a, b surface) (direction geom.Vec, apart float64, measurable bool) {
	away := b.point.Sub(a.point)
	switch {
	case !a.isKnown() || !b.isKnown():
		return direction, 0, false
	case !a.round:
		direction = a.direction
	case !b.round:
		direction = b.direction
	case !areParallel(a.direction, b.direction):
		direction = a.direction.Cross(b.direction).Unit()
	case away.Across(a.direction).Length() > cad.Coincidence:
		direction = away.Across(a.direction).Unit()
	default:
		direction = geom.NewPlacement(geom.Vec{}, a.direction, geom.Vec{}).X
	}
	if apart = math.Abs(away.Dot(direction)); apart <= cad.Coincidence {
		apart = 0
	}
	return direction, apart, a.holds(direction) && b.holds(direction)
}

// FacesAt returns the faces that pass nearest to a point of the assembly, and how far that is. There are several where parts touch.
func FacesAt(a *cad.Assembly, point geom.Vec) (nearest []cad.FaceOf, distance float64) {
	reach := 0.02 * a.Box().Diagonal()
	distance = math.Inf(1)
	for i, instance := range a.Instances {
		local := instance.Placement.Local(point)
		for f := range a.PartOf(i).Faces {
			face := &a.PartOf(i).Faces[f]
			if !face.Box.Meets(geom.BoxOf(local), reach) {
				continue
			}
			switch apart := distanceToFace(face, local); {
			case apart < distance-cad.Coincidence:
				nearest, distance = []cad.FaceOf{{Instance: i, Face: f}}, apart
			case apart <= distance+cad.Coincidence:
				nearest = append(nearest, cad.FaceOf{Instance: i, Face: f})
			}
		}
	}
	if distance > reach {
		return nil, distance
	}
	return nearest, distance
}

func distanceToFace(face *cad.Face, point geom.Vec) float64 {
	least := math.Inf(1)
	for _, triangle := range face.Mesh.Triangles {
		a, b, c := face.Mesh.Corners(triangle)
		normal := b.Sub(a).Cross(c.Sub(a))
		isOver := func(from, to geom.Vec) bool { return to.Sub(from).Cross(point.Sub(from)).Dot(normal) >= 0 }
		if normal.Length() > 0 && isOver(a, b) && isOver(b, c) && isOver(c, a) {
			least = min(least, math.Abs(point.Sub(a).Dot(normal.Unit())))
		} else {
			least = min(least, point.DistanceToSegment(a, b), point.DistanceToSegment(b, c), point.DistanceToSegment(c, a))
		}
	}
	return least
}
