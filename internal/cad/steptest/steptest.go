// Package steptest writes small STEP files for tests.
package steptest

import (
	"fmt"
	"strconv"
	"strings"

	"tolchain/internal/cad/geom"
)

// A Ref names an entity, and is printed as in a file.
type Ref int

func (r Ref) String() string { return "#" + strconv.Itoa(int(r)) }

// A File is being written. Entity n lies on line n + HeaderLines.
type File struct {
	// Context is the geometric context of the representations that are added next. It has millimetres and radians at first.
	Context Ref

	entities []string
}

// HeaderLines is the number of lines before the first entity.
const HeaderLines = 5

// New returns a file that has only its units.
func New() *File {
	f := &File{}
	f.setUnits(f.millimetre(), f.radian())
	return f
}

func (f *File) millimetre() Ref { return f.Add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))") }
func (f *File) radian() Ref     { return f.Add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))") }

func (f *File) inch() Ref {
	return f.Add("(CONVERSION_BASED_UNIT('INCH',%v)LENGTH_UNIT()NAMED_UNIT(*))", f.Add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),%v)", f.millimetre()))
}

func (f *File) setUnits(length, angle Ref) {
	f.Context = f.Add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((%v,%v))REPRESENTATION_CONTEXT('',''))", length, angle)
}

// UseInches makes inches and degrees the units of the representations that follow.
func (f *File) UseInches() {
	factor := f.Add("PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199433),%v)", f.radian())
	f.setUnits(f.inch(), f.Add("(CONVERSION_BASED_UNIT('DEGREE',%v)NAMED_UNIT(*)PLANE_ANGLE_UNIT())", factor))
}

// Add adds the entity that fmt.Sprintf would write.
func (f *File) Add(format string, args ...any) Ref {
	f.entities = append(f.entities, fmt.Sprintf(format, args...))
	return Ref(len(f.entities))
}

// Next returns the number that the next entity will have.
func (f *File) Next() Ref { return Ref(len(f.entities) + 1) }

// String returns the text of the file.
func (f *File) String() string {
	var text strings.Builder
	text.WriteString("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }'));\nENDSEC;\nDATA;\n")
	for i, entity := range f.entities {
		text.WriteString(Ref(i+1).String() + "=" + entity + ";\n")
	}
	text.WriteString("ENDSEC;\nEND-ISO-10303-21;\n")
	return text.String()
}

// List writes a list of references.
func List(items ...Ref) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.String()
	}
	return "(" + strings.Join(names, ",") + ")"
}

func logical(value bool) string {
	if value {
		return ".T."
	}
	return ".F."
}

// Point adds a point.
func (f *File) Point(x, y, z float64) Ref {
	return f.Add("CARTESIAN_POINT('',(%.12f,%.12f,%.12f))", x, y, z)
}

// Direction adds a direction.
func (f *File) Direction(d geom.Vec) Ref {
	return f.Add("DIRECTION('',(%.15f,%.15f,%.15f))", d.X, d.Y, d.Z)
}

// Axes adds a placement.
func (f *File) Axes(p geom.Placement) Ref {
	return f.Add("AXIS2_PLACEMENT_3D('',%v,%v,%v)", f.Point(p.Origin.X, p.Origin.Y, p.Origin.Z), f.Direction(p.Z), f.Direction(p.X))
}

// At returns the placement that moves the origin to a point, and turns nothing.
func At(x, y, z float64) geom.Placement {
	p := geom.Identity
	p.Origin = geom.Vec{X: x, Y: y, Z: z}
	return p
}

// A Product is a part or an assembly.
type Product struct{ Definition, Shape, Representation, Origin Ref }

// Product adds a product whose representation has some items, such as solids.
func (f *File) Product(name string, items ...Ref) (p Product) {
	formation := f.Add("PRODUCT_DEFINITION_FORMATION('','',%v)", f.Add("PRODUCT('%[1]s','%[1]s','',())", name))
	p.Definition = f.Add("PRODUCT_DEFINITION('','',%v,$)", formation)
	p.Shape, p.Origin = f.Add("PRODUCT_DEFINITION_SHAPE('','',%v)", p.Definition), f.Axes(geom.Identity)
	p.Representation = f.Add("SHAPE_REPRESENTATION('',%s,%v)", List(append([]Ref{p.Origin}, items...)...), f.Context)
	f.Add("SHAPE_DEFINITION_REPRESENTATION(%v,%v)", p.Shape, p.Representation)
	return p
}

// Place puts one product into another, and returns the entity of that usage.
func (f *File) Place(parent, child Product, at geom.Placement) Ref {
	usage := f.Add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',%v,%v,$)", parent.Definition, child.Definition)
	relationship := f.Add("(REPRESENTATION_RELATIONSHIP('','',%v,%v)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(%v)SHAPE_REPRESENTATION_RELATIONSHIP())",
		child.Representation, parent.Representation, f.Add("ITEM_DEFINED_TRANSFORMATION('','',%v,%v)", child.Origin, f.Axes(at)))
	f.Add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(%v,%v)", relationship, f.Add("PRODUCT_DEFINITION_SHAPE('','',%v)", usage))
	return usage
}

// Feature adds a shape aspect of a type, such as SHAPE_ASPECT or DATUM_FEATURE, that is made of some faces or edges.
func (f *File) Feature(kind string, of Product, items ...Ref) Ref {
	aspect := f.Add("%s('','',%v,.T.)", kind, of.Shape)
	for _, item := range items {
		f.Add("GEOMETRIC_ITEM_SPECIFIC_USAGE('','',%v,%v,%v)", aspect, of.Representation, item)
	}
	return aspect
}

// Length adds a measure in millimetres, which may have a name such as "nominal value".
func (f *File) Length(name string, value float64) Ref { return f.measure(name, value, f.millimetre()) }

// Inches is Length in inches.
func (f *File) Inches(name string, value float64) Ref { return f.measure(name, value, f.inch()) }

func (f *File) measure(name string, value float64, unit Ref) Ref {
	return f.Add("(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(%.12f),%v)REPRESENTATION_ITEM('%s'))", value, unit, name)
}
