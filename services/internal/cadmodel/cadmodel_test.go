package cadmodel_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
	"tolchain/internal/cad/pmi"
	"tolchain/internal/cad/steptest"
	"tolchain/model"
	"tolchain/services/internal/cadmodel"
	"tolchain/services/internal/sharing"
	"tolchain/solver"
)

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(t *testing.T, id, text string) cadmodel.File {
	t.Helper()
	return cadmodel.File{ID: id, Assembly: must(cad.Read(t.Context(), strings.NewReader(text), cad.Options{}))}
}

func stackAxial(t *testing.T) cadmodel.File {
	return read(t, "axial", string(must(os.ReadFile("../../../internal/cad/testdata/stack-axial.step"))))
}

// faceAt returns the face of an instance at a point.
func faceAt(file cadmodel.File, instance string, point geom.Vec) cad.FaceOf {
	faces, _ := cadmodel.FacesAt(file.Assembly, point)
	if len(file.Instances) == 1 {
		return faces[0]
	}
	return faces[slices.IndexFunc(faces, func(face cad.FaceOf) bool { return file.Instances[face.Instance].Name == instance })]
}

func patched(m *model.Model, patch []byte) *model.Model {
	m, _, err := m.Merge(must(m.Patch(patch)))
	return must(m, err)
}

// chain finds one, and checks that its patch gives its model.
func chain(t *testing.T, file cadmodel.File, into *model.Model, from, to cad.FaceOf) *cadmodel.Stack {
	t.Helper()
	if into == nil {
		into = must(cadmodel.Empty(file))
	}
	stack, err := cadmodel.Chain(t.Context(), file, into, cadmodel.Request{From: from, To: to})
	if err != nil {
		t.Fatal(err)
	}
	same(t, 0, len(model.Diff(patched(into, stack.Patch), stack.Model)))
	return stack
}

func wantRange(t *testing.T, m *model.Model, id string, least, greatest float64) *solver.Requirement {
	t.Helper()
	r := solver.NewLive(m, solver.Options{}).Results().Requirements[id]
	if r.WorstCase == nil || math.Abs(r.WorstCase.Min-least)+math.Abs(r.WorstCase.Max-greatest) > 1e-4 {
		t.Fatalf("want %g to %g, got %+v %s in\n%s", least, greatest, r.WorstCase, r.Error, must(m.YAML()))
	}
	return r
}

func TestChainsOfOneFileShareTheirPartsAndMates(t *testing.T) {
	file := stackAxial(t)
	first := chain(t, file, nil, faceAt(file, "bearing_b", geom.Vec{X: 21.75, Z: 56}), faceAt(file, "cover", geom.Vec{X: 21.75, Z: 56.5}))
	wantRange(t, first.Model, "stack", 0.4, 0.92)
	same(t, []any{7, "12 0/-0.1"}, []any{len(first.Steps) - 2, first.Steps[0].Tolerances[0].Text})

	// Nothing in the file ties the shaft's end to its shoulder, which is 30 away, so that takes ±0.2.
	second := chain(t, file, first.Model, faceAt(file, "housing", geom.Vec{X: 30}), faceAt(file, "shaft", geom.Vec{X: 1, Z: -8}))
	r := wantRange(t, second.Model, "stack_2", 8-0.2-0.2, 8+0.2+0.12+0.1+0.2)
	same(t, []any{5, 4}, []any{len(second.Model.IDs("parts")), len(second.Model.Mates())})
	if !strings.Contains(fmt.Sprint(r.Warnings), "no tolerance for shaft_L30, so 30 ±0.2 is assumed") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
	wantRange(t, second.Model, "stack", 0.4, 0.92)

	typed := patched(second.Model, []byte(`{"dimensions": {"shaft_L30": "30 ±0.1"}, "mates": {"bearing_a_on_shaft": {"assumed": null}, "housing_on_bearing_a": {"assumed": null}}}`))
	same(t, []string(nil), wantRange(t, typed, "stack_2", 7.7, 8.52).Warnings)
}

func TestFitsCarryAChainAcrossTheAxis(t *testing.T) {
	file := stackAxial(t)
	stack := chain(t, file, nil, faceAt(file, "housing", geom.Vec{X: 23.5, Z: 30}), faceAt(file, "shaft", geom.Vec{X: 10, Z: -4}))
	// The bearing floats by half of 0.036 in the housing, its bore is assumed to lie within Ø0.2, and the shaft is pressed into that.
	if r := wantRange(t, stack.Model, "stack", 0, 0.118); !strings.Contains(fmt.Sprint(r.Warnings, stack.Notes), "does not locate bearing_a.") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

// tubes returns a file in which some tubes stand on one another, with the whole placed at will.
func tubes(t *testing.T, id string, by geom.Placement, heights ...float64) cadmodel.File {
	f := steptest.New()
	root, level := f.Product("tower"), 0.0
	for i, height := range heights {
		f.Place(root, f.Product(fmt.Sprint("tube ", i+1), f.Tube(10, 30, height).Solid), by.Place(steptest.At(0, 0, level)))
		level += height
	}
	return read(t, id, f.String())
}

func instanceOf(file cadmodel.File, name string) int {
	return slices.IndexFunc(file.Instances, func(placed cad.Instance) bool { return placed.Name == name })
}

// The faces of a tube.
const (
	bottom = iota
	top
	outside
	bore
)

func TestATowerTakesTheGeneralToleranceHoweverItIsTurned(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 1))
	vector := func() geom.Vec {
		return geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	}
	placements := []geom.Placement{geom.NewPlacement(geom.Vec{}, geom.Vec{X: 1}, geom.Vec{Z: -1}), geom.NewPlacement(geom.Vec{}, geom.Vec{Y: 1}, geom.Vec{Z: 1})}
	for range 10 {
		placements = append(placements, geom.NewPlacement(vector().Scale(300), vector(), vector()))
	}
	for _, by := range placements {
		file := tubes(t, "a", by, 5, 20, 100)
		from, to := cad.FaceOf{Instance: instanceOf(file, "tube 1"), Face: bottom}, cad.FaceOf{Instance: instanceOf(file, "tube 3"), Face: top}
		wantRange(t, chain(t, file, nil, from, to).Model, "stack", 124.4, 125.6)
		fine := must(model.Read([]byte("tolchain: 1\nunits: in\ndefaults: {general: ISO 2768-f}")))
		wantRange(t, chain(t, file, fine, to, from).Model, "stack", 124.7/25.4, 125.3/25.4)
	}
}

func TestTheDistanceFromAnAxisToAPlaneIsAlongThePlanesNormal(t *testing.T) {
	f := steptest.New()
	f.Product("lug", f.Tube(10, 30, 5).Solid, f.Block(40, 200, 5))
	file := read(t, "a", f.String())
	wantRange(t, chain(t, file, nil, faceAt(file, "lug", geom.Vec{X: -5, Z: 2}), faceAt(file, "lug", geom.Vec{X: 40, Y: 150, Z: 2})).Model, "stack", 39.7, 40.3)
}

func TestWhatCannotBeAChainIsRefused(t *testing.T) {
	file := tubes(t, "a", steptest.At(0, 0, 0), 5, 20)
	low, high := cad.FaceOf{Instance: 0, Face: bottom}, cad.FaceOf{Instance: 1, Face: top}
	contact := [2]cad.FaceOf{file.Contacts[0].A, file.Contacts[0].B}
	for want, request := range map[string]cadmodel.Request{
		"no such face":             {From: low, To: cad.FaceOf{Instance: 1, Face: 99}},
		"one surface":              {From: low, To: low},
		"not parallel":             {From: low, To: cad.FaceOf{Instance: 1, Face: bore}},
		"no contacts or fits lead": {From: low, To: high, RuledOut: [][2]cad.FaceOf{contact}},
		"requirements/stack":       {From: low, To: high, Limits: "wide"},
	} {
		if _, err := cadmodel.Chain(t.Context(), file, must(cadmodel.Empty(file)), request); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func on(faces ...int) pmi.Target { return pmi.Target{Faces: faces} }

func TestAnnotationsBecomeControlsOrAreListed(t *testing.T) {
	file := tubes(t, "a", steptest.At(0, 0, 0), 20)
	a, b := []pmi.Reference{{Labels: []string{"A"}}}, []pmi.Reference{{Labels: []string{"A"}}, {Labels: []string{"B"}}}
	file.Parts[0].Annotations = pmi.Annotations{
		Datums: []pmi.Datum{{Label: "A", Target: on(bottom)}, {Label: "B", Target: on(bore)}},
		Tolerances: []pmi.Tolerance{
			{Type: "surface_profile", Value: 0.2, Datums: a, Displacement: new(0.05), Target: on(top)},
			{Type: "position", Value: 0.1, Zone: "cylindrical or circular", Modifiers: []string{"maximum_material_requirement", "free_state"}, Datums: b, Target: on(outside), Line: 7},
			{Type: "flatness", Value: 0.01, PerUnit: true, Target: on(bottom), Line: 8},
		},
		Dimensions: []pmi.Dimension{
			{Kind: pmi.Diameter, Nominal: 10, Fit: "H7", From: on(bore)},
			{Kind: pmi.Radius, Nominal: 15, Deviations: &pmi.Deviations{Lower: -0.05}, From: on(outside)},
			{Kind: pmi.Distance, Nominal: 20, Deviations: &pmi.Deviations{Lower: -1, Upper: 1}, From: on(bottom), To: on(top)},
		},
	}
	stack := chain(t, file, nil, cad.FaceOf{Face: bottom}, cad.FaceOf{Face: top})
	wantRange(t, stack.Model, "stack", 19.85, 20.05)
	text := string(must(stack.Model.YAML())) + fmt.Sprint(stack.Notes)
	for _, want := range []string{"position Ø0.1 (M) | A | B", "size: 10 H7", "size: 30 0/-0.1", "line 7 is taken without its modifier free_state", "line 8 is left out", "kept only for reference"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from\n%s", want, text)
		}
	}
	wantRange(t, chain(t, file, stack.Model, cad.FaceOf{Face: bore}, cad.FaceOf{Face: outside}).Model, "stack_2", 0, 0.1)
}

func TestANewRevisionMovesTheSizesAndKeepsWhatWasTyped(t *testing.T) {
	old, now := tubes(t, "a", steptest.At(0, 0, 0), 5, 20, 28), tubes(t, "b", steptest.At(0, 0, 0), 5, 22, 32, 9)
	now.PartOf(instanceOf(now, "tube 1")).Dimensions = []pmi.Dimension{{Kind: pmi.Distance, Nominal: 5, Deviations: &pmi.Deviations{Upper: 0.02}, From: on(bottom), To: on(top)}}
	m := chain(t, old, nil, cad.FaceOf{Instance: instanceOf(old, "tube 1"), Face: bottom}, cad.FaceOf{Instance: instanceOf(old, "tube 3"), Face: top}).Model
	m = patched(m, []byte(`{"dimensions": {"tube_2_L20": "20 +0.03/-0.01"}}`))
	revision := must(cadmodel.Revise(t.Context(), old, now, m))
	same(t, 0, len(model.Diff(patched(m, revision.Patch), revision.Model)))
	var sizes, differences []string
	for _, id := range revision.Model.IDs("dimensions") {
		d := must(revision.Model.Dimension(id))
		sizes = append(sizes, fmt.Sprint(d.Size.Text, " ", d.Imported == model.Assumed))
	}
	for _, d := range revision.Differences {
		differences = append(differences, fmt.Sprint(d.Kind, " ", d.Name, " ", d.Feature, " ", d.Shift))
	}
	same(t, []string{"5 +0.02/0 false", "22 +0.03/-0.01 false", "32 ±0.3 true"}, sizes)
	same(t, []string{"moved tube 2 tube_2.face2 2", "moved tube 3 tube_3.face2 4", "moved tube 3  2", "new tube 4  0"}, differences)
	wantRange(t, revision.Model, "stack", 58.69, 59.35)

	lost := must(cadmodel.Revise(t.Context(), old, tubes(t, "c", steptest.At(0, 0, 0), 5, 20), m))
	if fault := solver.NewLive(lost.Model, solver.Options{}).Results().Requirements["stack"].Error; !strings.Contains(fault, "is not in the latest CAD file") {
		t.Errorf("a chain through a lost part gives %q", fault)
	}
}

func TestANewRevisionLeavesASharedPartAlone(t *testing.T) {
	old, now := tubes(t, "a", steptest.At(0, 0, 0), 5, 20), tubes(t, "b", steptest.At(0, 0, 0), 6, 22)
	m := chain(t, old, nil, cad.FaceOf{Instance: instanceOf(old, "tube 1"), Face: bottom}, cad.FaceOf{Instance: instanceOf(old, "tube 2"), Face: top}).Model
	m = must(m.Apply(must(sharing.Use(m, must(sharing.Extract(m, "parts/tube_2")), sharing.Source{Project: "tubes"}, ""))))
	revision := must(cadmodel.Revise(t.Context(), old, now, m))
	same(t, "6 ±0.1", must(revision.Model.Dimension("tube_1_L5")).Size.Text)
	same(t, true, revision.Model.PinMatches("tube_2"))
	file, _ := revision.Model.PartSource("tube_2")
	same(t, "b", file)
	same(t, []string{
		"tube_2 is a copy of tube_2 from the project tubes, so it takes no sizes or tolerances from the file",
		"tube_2.face2 has changed in the new file, but the chains keep the pinned size; update the pin, or detach it",
	}, revision.Notes)
}

func TestAPartKeepsTheNameThatItsIDCannotHold(t *testing.T) {
	file := tubes(t, "tower", steptest.At(0, 0, 0), 10, 20)
	first, second := instanceOf(file, "tube 1"), instanceOf(file, "tube 2")
	m := chain(t, file, nil, cad.FaceOf{Instance: first, Face: bottom}, cad.FaceOf{Instance: second, Face: top}).Model
	same(t, "tube 2", m.PartName("tube_2"))
}

func TestARevisionOfASharedPartReachesItsUserByTheFileAndThePin(t *testing.T) {
	old, now := tubes(t, "a", steptest.At(0, 0, 0), 5, 20, 8), tubes(t, "b", steptest.At(0, 0, 0), 5, 22, 8)
	owner := chain(t, old, nil, cad.FaceOf{Instance: instanceOf(old, "tube 1"), Face: bottom}, cad.FaceOf{Instance: instanceOf(old, "tube 3"), Face: top}).Model
	source := sharing.Source{Project: "tubes"}
	user := must(owner.Apply(must(sharing.Use(owner, must(sharing.Extract(owner, "parts/tube_2")), source, ""))))
	wantRange(t, user, "stack", 32.5, 33.5)

	released := must(sharing.Extract(must(cadmodel.Revise(t.Context(), old, now, owner)).Model, "parts/tube_2"))
	update := func(m *model.Model) *model.Model {
		return must(m.Apply(must(sharing.Update(m, "tube_2", released, source, nil))))
	}
	revise := func(m *model.Model) *model.Model { return must(cadmodel.Revise(t.Context(), old, now, m)).Model }
	for _, halfway := range []*model.Model{update(user), revise(user)} {
		if fault := solver.NewLive(halfway, solver.Options{}).Results().Requirements["stack"].Error; !strings.Contains(fault, "are drawn 2 apart") {
			t.Errorf("with only the file or the pin renewed, the chain gives %q", fault)
		}
	}
	wantRange(t, revise(update(user)), "stack", 34.5, 35.5)
	wantRange(t, update(revise(user)), "stack", 34.5, 35.5)
}
