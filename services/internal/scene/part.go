package scene

import (
	"encoding/base64"
	"encoding/binary"
	"math"

	"tolchain/internal/cad"
	"tolchain/internal/cad/brep"
	"tolchain/internal/cad/geom"
)

// A Part has one mesh for all its faces. Its arrays are little-endian, and in base64.
type Part struct {
	Name   string `json:"name"`
	Colour string `json:"colour,omitempty"` // as #rrggbb
	Box    *Box   `json:"box,omitempty"`
	Faces  []Face `json:"faces"`
	// Positions has three float32 for each vertex. No two faces share one, so normals that are averaged keep the edges sharp.
	Positions string `json:"positions"`
	// Indices has three uint32 for each triangle, which run counter-clockwise as seen from outside.
	Indices string `json:"indices"`
	// Edges has six float32 for each straight piece of the faces' boundaries, which are its two ends.
	Edges string `json:"edges"`
}

// A Face is a range of its part's triangles, which is empty if it could not be meshed.
type Face struct {
	Entity        int        `json:"entity"` // its number in the file
	Kind          string     `json:"kind"`
	Body          int        `json:"body"`
	Group         int        `json:"group"`            // the first face that is one surface with this one
	Colour        string     `json:"colour,omitempty"` // if it is not that of the part
	FirstTriangle int        `json:"first_triangle"`
	Triangles     int        `json:"triangles"`
	Area          float64    `json:"area"`
	Centroid      [3]float64 `json:"centroid"`
	Plane         *Plane     `json:"plane,omitempty"`
	Cylinder      *Cylinder  `json:"cylinder,omitempty"`
}

// A Plane is the surface of a flat face.
type Plane struct {
	Point  [3]float64 `json:"point"`
	Normal [3]float64 `json:"normal"` // points out of the material
}

// A Cylinder is the stretch that a face covers, from a point of the axis and along it.
type Cylinder struct {
	Start  [3]float64 `json:"start"`
	Axis   [3]float64 `json:"axis"`
	Length float64    `json:"length"`
	Radius float64    `json:"radius"`
	Sweep  float64    `json:"sweep"` // in radians
	Hole   bool       `json:"hole"`  // and not a pin
}

func partOf(part *cad.Part) Part {
	var positions, indices []byte
	faces, vertices, triangles := []Face{}, 0, 0
	for i := range part.Faces {
		mesh := part.Faces[i].Mesh
		faces = append(faces, faceOf(&part.Faces[i], part.Colour, triangles))
		positions = appendPoints(positions, mesh.Vertices...)
		for _, triangle := range mesh.Triangles {
			for _, corner := range triangle {
				indices = binary.LittleEndian.AppendUint32(indices, uint32(vertices)+uint32(corner))
			}
		}
		vertices, triangles = vertices+len(mesh.Vertices), triangles+len(mesh.Triangles)
	}
	encode := base64.StdEncoding.EncodeToString
	return Part{
		Name: part.Name, Colour: part.Colour, Box: boxOf(part.Box), Faces: faces,
		Positions: encode(positions), Indices: encode(indices), Edges: encode(edgesOf(part)),
	}
}

func faceOf(face *cad.Face, partColour string, firstTriangle int) Face {
	f := Face{
		Entity: face.Entity, Kind: string(face.Kind), Body: face.Body, Group: face.Group,
		FirstTriangle: firstTriangle, Triangles: len(face.Mesh.Triangles), Area: face.Area, Centroid: triple(face.Centroid),
	}
	if face.Colour != partColour {
		f.Colour = face.Colour
	}
	if p := face.Plane; p != nil {
		f.Plane = &Plane{Point: triple(p.Point), Normal: triple(p.Normal)}
	}
	if c := face.Cylinder; c != nil {
		f.Cylinder = &Cylinder{Start: triple(c.Start), Axis: triple(c.Axis), Length: c.Length, Radius: c.Radius, Sweep: c.Sweep, Hole: c.Hole}
	}
	return f
}

// edgesOf returns the pieces of each edge once, though two faces have it. The polygons of a faceted solid have no entity.
func edgesOf(part *cad.Part) (ends []byte) {
	type edgeOfBody struct{ body, entity int }
	drawn := map[edgeOfBody]bool{}
	for i := range part.Faces {
		for _, edge := range part.Faces[i].Edges {
			if key := (edgeOfBody{part.Faces[i].Body, edge.Entity}); !drawn[key] || edge.Entity == 0 {
				drawn[key], ends = true, appendPieces(ends, edge)
			}
		}
	}
	return ends
}

func appendPieces(to []byte, edge brep.Edge) []byte {
	for i := 1; i < len(edge.Points); i++ {
		to = appendPoints(to, edge.Points[i-1], edge.Points[i])
	}
	return to
}

func appendPoints(to []byte, points ...geom.Vec) []byte {
	for _, point := range points {
		for _, coordinate := range triple(point) {
			to = binary.LittleEndian.AppendUint32(to, math.Float32bits(float32(coordinate)))
		}
	}
	return to
}
