package model

import (
	"cmp"
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// The kinds of Feature. Each is also the key that a feature has for it.
const (
	Plane = "plane"
	Hole  = "hole"
	Pin   = "pin"
	Slot  = "slot"
	Tab   = "tab"
)

const (
	featuresKey = "features"
	maxFeatures = 2000   // of one part
	maxPattern  = 200    // members
	maxControls = 8      // of one feature
	maxCADFaces = 10_000 // of one feature
)

// A Feature is a face, a cylinder or a pair of faces of a part, or a pattern of them. Its places and directions are in the part's
// own axes.
type Feature struct {
	Part, ID  string
	Kind      string
	Dimension string     // its size, unless it is a plane
	Extent    [2]float64 // of a plane, a slot or a tab: along Along, and across that
	Diameter  float64    // of a round plane
	Length    float64    // of a hole or a pin, or 0 if it is thin
	At        []r3.Vec   // the centre of each member
	Pattern   bool       // its members are numbered, even if it has only one
	// Axis is the axis of a cylinder, or the normal of a face. Along is square to it, and both have the length 1.
	Axis, Along r3.Vec
	Datum       string // its label, or ""
	Controls    []control.Frame
	Imported    Source // of its controls
	// CADFaces holds the places of its faces in the CAD file of its part. It is Lost if a new revision of that has them no more.
	CADFaces []int
	Lost     bool
}

// Name returns part.feature.
func (f *Feature) Name() string { return f.Part + "." + f.ID }

// IsRound reports whether the feature is a hole or a pin.
func (f *Feature) IsRound() bool { return f.Kind == Hole || f.Kind == Pin }

// IsInternal reports whether the feature is a hole or a slot, which has most material when it is smallest.
func (f *Feature) IsInternal() bool { return f.Kind == Hole || f.Kind == Slot }

var (
	featureKinds = []string{Plane, Hole, Pin, Slot, Tab}
	datumLabel   = regexp.MustCompile(`^` + control.LabelPattern + `$`)
	namedAxes    = map[string]r3.Vec{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1}}

	point       = schema.Tuple(anyNumber, 3)
	axisShape   = schema.OneOrList{One: schema.OneOf{"x", "y", "z", "-x", "-y", "-z"}, List: point}
	controlText = schema.Text{Limit: notation.MaxLength}

	featureKind = &kind{
		key: featuresKey, noun: message.New("model.a_feature", "feature"), area: designArea,
		fields: described(schema.Fields{
			{Key: Plane, Shape: schema.OneOrList{One: sizeText, List: schema.Tuple(positive, 2)}},
			{Key: Hole, Shape: idText, Refers: toDimension},
			{Key: Pin, Shape: idText, Refers: toDimension},
			{Key: Slot, Shape: idText, Refers: toDimension},
			{Key: Tab, Shape: idText, Refers: toDimension},
			{Key: "length", Shape: positive},
			{Key: "extent", Shape: schema.Tuple(positive, 2)},
			{Key: "at", Shape: schema.ListOrLists{List: point, Most: maxPattern}},
			{Key: "axis", Shape: axisShape},
			{Key: "along", Shape: axisShape},
			{Key: "datum", Shape: schema.Text{Limit: 20, Test: checkDatumLabel}},
			{Key: "controls", Shape: schema.OneOrList{One: controlText, List: schema.List{Of: controlText, Most: maxControls}}},
			{Key: "cad_faces", Shape: schema.List{Of: whole(0, 1e9), Most: maxCADFaces}},
			{Key: "lost", Shape: boolean},
		}, importFields, costFields),
		check:       checkFeature,
		dependants:  fellowFeatures,
		renamesAlso: renameSurface,
	}
)

func checkDatumLabel(label string) error {
	if !datumLabel.MatchString(label) {
		return message.Errorf("feature.bad_label", "is %q, and must be one to three capital letters, such as A", label)
	}
	return nil
}

func featuresOf(part string) entry.Section { return entry.Parts.Path(part).Within(featuresKey) }

// Features returns the features of a part, in their order. The error is for one that an earlier release stored and this one cannot read.
func (m *Model) Features(part string) (all []*Feature, err error) {
	for _, e := range m.section(featuresOf(part)) {
		f, _, err := m.feature(e)
		if err != nil {
			return nil, message.At(part+"."+e.id, message.Of(err)).Err()
		}
		all = append(all, f)
	}
	return all, nil
}

func (m *Model) feature(e *record) (f *Feature, faulty string, err error) {
	f = &Feature{Part: e.section.Owner().ID(), ID: e.id, Length: numberOr(e.fields.Get("length"), 0), Datum: e.text("datum"), At: []r3.Vec{{}}}
	for _, key := range featureKinds {
		if e.fields.Get(key) != nil {
			f.Kind = key
		}
	}
	if f.Kind != Plane {
		f.Dimension = e.text(f.Kind)
	} else if text := e.text(Plane); text != "" {
		size, err := notation.Parse(text, m.context(""))
		if f.Diameter = size.Nominal; err != nil || !size.Bare || size.Unit != m.Units() || size.Nominal <= 0 {
			return nil, Plane, message.Errorf("feature.bad_plane", "plane is %q, and must be its two sides, as [60, 40], or its diameter, as Ø50", text)
		}
	}
	for i, side := range cmp.Or(e.fields.Get(Plane), e.fields.Get("extent")).Members() {
		f.Extent[i] = numberOr(side, 0)
	}
	if at := e.fields.Get("at"); at != nil {
		f.At, f.Pattern = pointsOf(at)
	}
	if faulty, err := f.readAxes(e); err != nil {
		return nil, faulty, err
	}
	for _, face := range e.fields.Get("cad_faces").Members() {
		f.CADFaces = append(f.CADFaces, int(numberOr(face, 0)))
	}
	controls := oneOrMany(e.fields.Get("controls"))
	f.Imported, f.Lost = sourceOf(e, strings.Join(controls, "; ")), e.text("lost") == "true"
	for _, text := range controls {
		frame, err := control.Parse(text, m.Units())
		if err != nil {
			return nil, "controls", err
		}
		f.Controls = append(f.Controls, frame)
	}
	return f, "", nil
}

// oneOrMany returns the texts of a field that holds either one text or a list.
func oneOrMany(n *tree.Node) []string {
	if n != nil && n.Kind != tree.List {
		return []string{n.Text}
	}
	return texts(n)
}

// vectorOf reads a list of three numbers. It is zero if there is none.
func vectorOf(n *tree.Node) r3.Vec {
	if len(n.Members()) != 3 {
		return r3.Vec{}
	}
	return r3.Vec{X: numberOr(n.Items[0], 0), Y: numberOr(n.Items[1], 0), Z: numberOr(n.Items[2], 0)}
}

func pointsOf(n *tree.Node) (points []r3.Vec, pattern bool) {
	if n.Items[0].Kind != tree.List {
		return []r3.Vec{vectorOf(n)}, false
	}
	for _, item := range n.Items {
		points = append(points, vectorOf(item))
	}
	return points, true
}

func (f *Feature) readAxes(e *record) (faulty string, err error) {
	direction := func(key string, otherwise r3.Vec) r3.Vec {
		if n := e.fields.Get(key); n != nil {
			return cmp.Or(namedAxes[n.Text], vectorOf(n))
		}
		return otherwise
	}
	axis := direction("axis", namedAxes["z"])
	if r3.Norm(axis) < 1e-9 {
		return "axis", message.Errorf("feature.zero_axis", "axis has no length, so it points nowhere")
	}
	f.Axis, f.Along = r3.Unit(axis), namedAxes["x"]
	if math.Abs(f.Axis.X) > 1-1e-9 {
		f.Along = namedAxes["y"]
	}
	along := direction("along", f.Along)
	along = r3.Sub(along, r3.Scale(r3.Dot(along, f.Axis), f.Axis))
	if r3.Norm(along) < 1e-9 {
		return "along", message.Errorf("feature.along_axis", "along lies in the axis, and must lie across it")
	}
	f.Along = r3.Unit(along)
	return "", nil
}

// renameSurface returns the edits that give the surface of a feature's name its new id, since a dimension acts on a plane by that.
func renameSurface(m *Model, feature entry.Path, id string) (edits []edit) {
	part := feature.Section().Owner()
	old := part.ID() + "." + feature.ID()
	for _, user := range m.referrers(string(part)) {
		for _, key := range []string{"from", "to"} {
			if f, before := kindAt(user).fields.Find(key), m.fields(user).Get(key); before.String() == old && f.Refers == toPart {
				edits = append(edits, edit{Changed, user, key, before, before.Retyped(tree.Text, strings.TrimSuffix(old, feature.ID())+id)})
			}
		}
	}
	return edits
}

// PartPlace returns how a part is moved, and turned in degrees about x, then y, then z, to lie in its nominal place.
func (m *Model) PartPlace(part string) (move, turn r3.Vec) {
	fields := m.fields(entry.Parts.Path(part))
	return vectorOf(fields.Get("move")), vectorOf(fields.Get("turn"))
}
