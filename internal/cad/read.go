package cad

import (
	"cmp"
	"context"
	"errors"
	"io"

	"tolchain/internal/cad/brep"
	"tolchain/internal/cad/geom"
	"tolchain/internal/cad/mesh"
	"tolchain/internal/cad/step"
	"tolchain/internal/message"
)

// The limits of an assembly. Those of its file are in package step.
const (
	MaxInstances = 100_000
	MaxFaces     = 1_000_000
	// MaxTriangles counts each part once. MaxPlacedTriangles counts it for each of its instances.
	MaxTriangles       = 10_000_000
	MaxPlacedTriangles = 500_000_000
)

// Options are the settings of Read.
type Options struct {
	// Progress, which may be nil, is called with the share of the work that is done. It rises in steps of at least 1 %, up to 1.
	Progress func(share float64)
}

// The shares of the work that are done when the file has been parsed, and when its faces have been meshed.
const (
	parsedShare = 0.15
	meshedShare = 0.9
)

type reader struct {
	ctx      context.Context
	file     *step.File
	assembly *Assembly
	colours  *palette

	progress func(float64)
	reported float64

	faces, facesInFile, triangles int
	// partOfShape gives the place of a part for the number of its product's shape.
	partOfShape map[int]int
}

// Read reads a STEP file. An error is that of the context or of the source, or a coded message. If the fault lies at one place
// in the file, it is a *step.Error with the entity and the line.
func Read(ctx context.Context, source io.Reader, options Options) (assembly *Assembly, err error) {
	// The file comes from a user, and a slip in the geometry must not take a server down.
	defer func() {
		if slip := recover(); slip != nil {
			assembly, err = nil, message.Errorf("cad.internal", "the file could not be read because of a fault in tolchain: %v", slip)
		}
	}()
	return read(ctx, source, options)
}

func read(ctx context.Context, source io.Reader, options Options) (*Assembly, error) {
	r := &reader{ctx: ctx, progress: options.Progress, partOfShape: map[int]int{}}
	var err error
	if r.file, err = step.Parse(ctx, source, func(share float64) { r.report(share * parsedShare) }); err != nil {
		return nil, err
	}
	r.assembly = &Assembly{Schema: r.file.Schema}
	if err := step.Try(r.readAssembly); err != nil {
		return nil, err
	}
	r.report(1)
	return r.assembly, nil
}

func (r *reader) readAssembly() {
	for _, name := range append([]string{"ADVANCED_FACE", "FACE_SURFACE", "FACE"}, brep.TriangleTypes...) {
		r.facesInFile += r.file.Count(name)
	}
	if r.facesInFile > MaxFaces {
		step.Abort(tooManyFaces().Err())
	}
	r.colours = newPalette(r.file)
	placed := r.place(r.readStructure())
	for _, product := range placed {
		r.assembly.Parts = append(r.assembly.Parts, r.readPart(product))
	}
	if len(placed) > 0 {
		r.assembly.Unit = r.assembly.Parts[0].Unit
	}
	r.measureInstances()
	r.readAnnotations()
	if err := r.assembly.findJoints(r.ctx); errors.Is(err, errCrowded) {
		r.leaveOut(placed[0].entity.Fault(message.Of(err)))
	} else {
		step.Abort(err)
	}
}

func (r *reader) report(share float64) {
	if r.progress != nil && (share >= r.reported+0.01 || share == 1) {
		r.reported = share
		r.progress(share)
	}
}

func (r *reader) leaveOut(fault *step.Error) {
	if fault != nil {
		r.assembly.Unread = append(r.assembly.Unread, fault)
	}
}

func (r *reader) readPart(p *product) Part {
	part := Part{Name: p.name, Bodies: len(p.bodies()), Box: geom.EmptyBox}
	for _, shape := range p.shapes {
		r.partOfShape[shape] = p.part
	}
	var solids *brep.Reader
	for i, body := range p.bodies() {
		if i == 0 || body.representation != p.bodies()[i-1].representation {
			units := step.UnitsOf(body.representation)
			if units.Name == "" {
				r.leaveOut(body.representation.Fault(message.New("cad.no_unit", "the shape has no unit of length, and is taken to be in mm")))
			}
			solids, part.Unit = brep.NewReader(r.ctx, units), cmp.Or(units.Name, "mm")
		}
		solids.Done = func(face *brep.Face, fault *step.Error) { r.countFace(body.item, face, fault) }
		var faces []brep.Face
		if body.item.Is(brep.SolidTypes...) {
			faces = solids.ReadSolid(body.item)
		} else {
			faces = solids.ReadTessellated(body.item)
		}
		colour := r.colours.of(body.item.ID, r.colours.of(body.representation.ID, ""))
		for _, face := range faces {
			part.Faces = append(part.Faces, Face{Face: face, Body: i, Colour: r.colours.of(face.Entity, colour)})
			if !face.Box.IsEmpty() {
				part.Box.Include(face.Box.Min)
				part.Box.Include(face.Box.Max)
			}
		}
	}
	part.Colour = mainColour(part.Faces)
	groupFaces(part.Faces)
	return part
}

// countFace notes that a face of a body is done, and holds the file to its limits.
func (r *reader) countFace(body *step.Entity, face *brep.Face, fault *step.Error) {
	step.Abort(r.ctx.Err())
	if fault != nil {
		if fault.Cause.Code == message.Of(mesh.ErrTooFine).Code {
			r.triangles += 2 * mesh.MaxFacePoints // The work was done, although its triangles were not kept.
		}
		fault.Cause = message.New("cad.unmeshed", "the face #%d is not shown: %v", face.Entity, fault.Cause)
		r.leaveOut(fault)
	}
	if r.faces++; r.faces > MaxFaces {
		body.Refuse(tooManyFaces())
	}
	if r.triangles += len(face.Mesh.Triangles); r.triangles > MaxTriangles {
		body.Refuse(tooManyTriangles(MaxTriangles))
	}
	r.report(parsedShare + (meshedShare-parsedShare)*float64(r.faces)/float64(max(r.facesInFile, r.faces)))
}

func tooManyFaces() message.Message {
	return message.New("cad.too_many_faces", "the parts have more than the limit of %d faces; export a subassembly", MaxFaces)
}

func tooManyTriangles(limit int) message.Message {
	return message.New("cad.too_many_triangles", "the assembly needs more than the limit of %d triangles; export a subassembly", limit)
}

// measureInstances gives each instance its tight box.
func (r *reader) measureInstances() {
	triangles, total := make([]int64, len(r.assembly.Parts)), int64(0)
	for i, part := range r.assembly.Parts {
		for _, face := range part.Faces {
			triangles[i] += int64(len(face.Mesh.Triangles))
		}
	}
	for _, instance := range r.assembly.Instances {
		if total += triangles[instance.Part]; total > MaxPlacedTriangles {
			step.Abort(tooManyTriangles(MaxPlacedTriangles).Err())
		}
	}
	for i := range r.assembly.Instances {
		step.Abort(r.ctx.Err())
		instance, faces := &r.assembly.Instances[i], r.assembly.PartOf(i).Faces
		instance.Box = geom.EmptyBox
		for j := range faces {
			for _, vertex := range faces[j].Mesh.Vertices {
				instance.Box.Include(instance.Placement.Point(vertex))
			}
		}
	}
}
