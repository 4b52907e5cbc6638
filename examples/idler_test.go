package examples

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"tolchain/internal/cad"
	"tolchain/internal/cad/steptest"
)

var update = flag.Bool("update", false, "write idler.step again")

// A corner is a point of the outline of a turned part, in mm.
type corner struct{ diameter, z float64 }

// A turnedPart has one face for each side of its outline: face i runs from corner i to the next.
type turnedPart struct {
	file *steptest.File
	steptest.Product
	outline []corner
	faces   []steptest.Ref
}

// turn adds a part that is turned about z. Its outline runs counter-clockwise in the plane of diameter and z, and each side is
// parallel to one of them. A side on the axis has no face.
func turn(f *steptest.File, name string, outline ...corner) turnedPart {
	rings := make([]steptest.Ref, len(outline))
	for i, c := range outline {
		if c.diameter > 0 {
			rings[i] = f.Ring(steptest.At(0, 0, c.z), c.diameter/2)
		}
	}
	var faces []steptest.Ref
	for i, from := range outline {
		next := (i + 1) % len(outline)
		to := outline[next]
		var loops []steptest.Ref
		for _, ring := range []steptest.Ref{rings[i], -rings[next]} {
			if ring != 0 {
				loops = append(loops, f.Loop(ring))
			}
		}
		axes := steptest.At(0, 0, from.z)
		if from.z == to.z {
			faces = append(faces, f.Face(f.Plane(axes), to.diameter < from.diameter, loops...))
		} else if from.diameter > 0 {
			cylinder := f.Add("CYLINDRICAL_SURFACE('',%v,%.12f)", f.Axes(axes), from.diameter/2)
			faces = append(faces, f.Face(cylinder, to.z > from.z, loops...))
		}
	}
	return turnedPart{f, f.Product(name, f.Solid(faces...)), outline, faces}
}

func (p turnedPart) aspect(face int) steptest.Ref {
	return p.file.Feature("SHAPE_ASPECT", p.Product, p.faces[face])
}

func (p turnedPart) tolerate(dimension steptest.Ref, nominal, upper, lower float64) {
	f := p.file
	values := f.Add("SHAPE_DIMENSION_REPRESENTATION('',(%v),%v)", f.Length("nominal value", nominal), f.Context)
	f.Add("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(%v,%v)", dimension, values)
	f.Add("PLUS_MINUS_TOLERANCE(%v,%v)", f.Add("TOLERANCE_VALUE(%v,%v)", f.Length("", lower), f.Length("", upper)), dimension)
}

// length gives the distance between two plane faces its deviations.
func (p turnedPart) length(from, to int, upper, lower float64) {
	dimension := p.file.Add("DIMENSIONAL_LOCATION('linear distance',$,%v,%v)", p.aspect(from), p.aspect(to))
	p.tolerate(dimension, math.Abs(p.outline[to].z-p.outline[from].z), upper, lower)
}

// diameter gives a cylindrical face its deviations.
func (p turnedPart) diameter(face int, upper, lower float64) {
	p.tolerate(p.file.Add("DIMENSIONAL_SIZE(%v,'diameter')", p.aspect(face)), p.outline[face].diameter, upper, lower)
}

// idler returns a pulley that turns on an axle, between a washer and a collar. Its end play is 32.5 − 2 − 30 = 0.5 mm. The
// washer's thickness has no tolerance, so that the example shows an assumed one.
func idler() []byte {
	f := steptest.New()
	axle := turn(f, "Axle", corner{0, 0}, corner{34, 0}, corner{34, 6}, corner{16, 6}, corner{16, 38.5}, corner{12, 38.5}, corner{12, 54}, corner{0, 54})
	axle.length(2, 4, 0.1, 0)
	axle.diameter(3, -0.016, -0.034)
	axle.diameter(5, 0.034, 0.023)
	washer := turn(f, "Washer", corner{16, 0}, corner{30, 0}, corner{30, 2}, corner{16, 2})
	washer.diameter(3, 0.11, 0)
	pulley := turn(f, "Pulley", corner{16, 0}, corner{60, 0}, corner{60, 4}, corner{50, 4}, corner{50, 26}, corner{60, 26}, corner{60, 30}, corner{16, 30})
	pulley.length(0, 6, 0, -0.1)
	pulley.diameter(7, 0.018, 0)
	collar := turn(f, "Collar", corner{12, 0}, corner{28, 0}, corner{28, 10}, corner{12, 10})
	collar.diameter(3, 0.018, 0)

	assembly := f.Product("Idler pulley")
	f.Place(assembly, axle.Product, steptest.At(0, 0, 0))
	f.Place(assembly, washer.Product, steptest.At(0, 0, 6))
	f.Place(assembly, pulley.Product, steptest.At(0, 0, 8))
	f.Place(assembly, collar.Product, steptest.At(0, 0, 38.5))
	header := "HEADER;\nFILE_DESCRIPTION(('An idler pulley on its axle: an example of tolchain'),'2;1');\nFILE_NAME('idler.step','',(''),(''),'','','');\n"
	return []byte(strings.Replace(f.String(), "HEADER;\n", header, 1))
}

func storedIdler(t *testing.T) []byte {
	t.Helper()
	data, err := files.ReadFile("idler.step")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheStepFileIsFresh(t *testing.T) {
	if *update {
		if err := os.WriteFile("idler.step", idler(), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if !bytes.Equal(storedIdler(t), idler()) {
		t.Error("idler.step is stale; run go test ./examples -run StepFileIsFresh -update")
	}
}

func TestTheStepFileIsReadWhole(t *testing.T) {
	assembly, err := cad.Read(t.Context(), bytes.NewReader(storedIdler(t)), cad.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%d parts, %d contacts, %d fits, %d unread", len(assembly.Parts), len(assembly.Contacts), len(assembly.Fits), len(assembly.Unread))
	if want := "4 parts, 3 contacts, 3 fits, 0 unread"; got != want {
		t.Errorf("it has %s, and not %s", got, want)
	}
}
