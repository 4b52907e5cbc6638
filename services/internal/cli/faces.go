package cli

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
)

// chooseFace returns the face that is typed as part:number, with the numbers of the screen, or as a point. For a part with no
// number, or with one that it lacks, it lists the faces to choose from.
func chooseFace(cmd *cobra.Command, a *cad.Assembly, typed string) (cad.FaceOf, error) {
	instanceOf := func(name string) int {
		return slices.IndexFunc(a.Instances, func(each cad.Instance) bool { return each.Name == name })
	}
	if instance := instanceOf(typed); instance >= 0 {
		return cad.FaceOf{}, askForFace(cmd, a, instance)
	}
	colon := strings.LastIndexByte(typed, ':')
	if strings.Contains(typed[colon+1:], ",") {
		return faceAt(a, typed)
	}
	instance := instanceOf(typed[:max(colon, 0)])
	if instance < 0 {
		var names []string
		for _, each := range a.Instances {
			names = append(names, each.Name)
		}
		return cad.FaceOf{}, message.Errorf("cli.no_part_or_point", "%q is no point such as 21.75,0,56, and names no part; the parts are %v", typed, message.List(names))
	}
	number, _ := strconv.Atoi(typed[colon+1:])
	if number < 1 || number > len(a.Parts[a.Instances[instance].Part].Faces) {
		return cad.FaceOf{}, askForFace(cmd, a, instance)
	}
	return cad.FaceOf{Instance: instance, Face: number - 1}, nil
}

// askForFace lists the planes and the cylinders of an instance, and returns the error that asks for one of them.
func askForFace(cmd *cobra.Command, a *cad.Assembly, instance int) error {
	placed := a.Instances[instance]
	for i, face := range a.Parts[placed.Part].Faces {
		if face.Group == i && (face.Plane != nil || face.Cylinder != nil) {
			tell(cmd, message.Join("  ", message.Plain(placed.Name+":"+strconv.Itoa(i+1)), faceText(face, placed.Placement)))
		}
	}
	return message.Errorf("cli.choose_face", "choose one of these faces of %s by its number, as %s", placed.Name, placed.Name+":1")
}

// faceText says what a plane or a cylinder is, and where it lies in the axes of the assembly.
func faceText(face cad.Face, placement geom.Placement) message.Message {
	centre := face.Centroid
	if c := face.Cylinder; c != nil {
		centre = c.Start.Add(c.End()).Scale(0.5) // The centroid of half a cylinder lies off its axis.
	}
	centre = placement.Point(centre)
	x, y, z := hundredths(centre.X), hundredths(centre.Y), hundredths(centre.Z)
	at := message.Join("; ", x, y, z)
	if c := face.Cylinder; c != nil && c.Hole {
		return message.New("cli.hole_at", "hole Ø%v at %v", hundredths(2*c.Radius), at)
	} else if c != nil {
		return message.New("cli.pin_at", "pin Ø%v at %v", hundredths(2*c.Radius), at)
	}
	const square = 1 - 1e-9
	switch normal := placement.Direction(face.Plane.Normal); {
	case math.Abs(normal.X) > square:
		at = message.Join(" = ", message.Plain("x"), x)
	case math.Abs(normal.Y) > square:
		at = message.Join(" = ", message.Plain("y"), y)
	case math.Abs(normal.Z) > square:
		at = message.Join(" = ", message.Plain("z"), z)
	}
	return message.New("cli.plane_at", "plane at %v", at)
}

func hundredths(x float64) message.Message {
	return message.Number(figures.Plain(math.Round(100*x)/100 + 0))
}
