package model

import (
	"cmp"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
)

// The ways in which a surface can face.
const (
	Left    = "left"
	Right   = "right"
	Outside = "outside" // an outer cylinder
	Bore    = "bore"
)

// A Surface holds what a process plan needs to know of one surface of a part. Any of it may be missing.
type Surface struct {
	Face     string  // where the air is
	Diameter string  // the dimension of a cylinder's finished diameter
	Extent   float64 // its greatest length, over which a skew eats into the stock
}

func init() {
	register(&kind{
		key: "parts", place: 200, noun: message.New("model.a_part", "part"), area: designArea, implied: true,
		fields: described(schema.Fields{
			{Key: "number", Shape: titleBlockText},
			revisionField,
			{Key: "material", Shape: idText, Refers: toMaterial},
			expansionField,
			standardField,
			{Key: "move", Shape: point},
			{Key: "turn", Shape: point},
			{Key: "cad_file", Shape: schema.Text{Limit: 64}},
			{Key: "cad_instance", Shape: schema.Text{Limit: 4000}},
			{Key: "faces", Keys: checkSurfaceName, Shape: schema.OneOf{Left, Right, Outside, Bore}},
			{Key: "diameters", Keys: checkSurfaceName, Shape: idText, Refers: toDimension},
			{Key: "extents", Keys: checkSurfaceName, Shape: number(1e-9, notation.MaxValue)},
		}),
		check:       checkPart,
		renamesAlso: requalifySerials,
		children:    []*kind{featureKind},
		unitless:    always, // Only plans and features read its lengths, and those hold the units.
	})
}

// toPart names the part of a surface, or a part itself.
var toPart = &schema.Reference{
	Names: func(text string) []string {
		part, _, _ := strings.Cut(text, ".")
		return []string{string(entry.Parts.Path(part))}
	},
	Rename: func(text, name, id string) string {
		part, _, _ := strings.Cut(text, ".")
		if entry.Parts.Path(part) == entry.Path(name) {
			return id + text[len(part):]
		}
		return text
	},
}

// partField names the part that an entry's lengths belong to.
var partField = schema.Field{Key: "part", Shape: idText, Refers: toPart}

// partOf returns the part of a dimension: the one that it names, or else the one that both of its surfaces lie on, or "".
func partOf(dimension *record) string {
	return cmp.Or(dimension.text("part"), partOfSurfaces(dimension))
}

func partOfSurfaces(dimension *record) string {
	if part, _, _ := strings.Cut(dimension.text("from"), "."); strings.HasPrefix(dimension.text("to"), part+".") {
		return part
	}
	return ""
}

func checkPart(c *checker) {
	c.checkMaterialExists()
	for _, diameter := range c.value("diameters").Members() {
		c.checkExists("diameters."+diameter.Key, diameter.Text, entry.Dimensions)
	}
}

// PartName returns the name of a part, or "" if it has none.
func (m *Model) PartName(id string) string {
	return m.fields(entry.Parts.Path(id)).Get("name").String()
}

// PartSource returns the SHA-256 of the CAD file that a part came from, and the name of its instance there. Both are "" if it
// came from none.
func (m *Model) PartSource(id string) (file, instance string) {
	fields := m.fields(entry.Parts.Path(id))
	return fields.Get("cad_file").String(), fields.Get("cad_instance").String()
}

// Surface returns one surface of a part.
func (m *Model) Surface(part, name string) Surface {
	fields := m.fields(entry.Parts.Path(part))
	return Surface{fields.Get("faces").Get(name).String(), fields.Get("diameters").Get(name).String(), numberOr(fields.Get("extents").Get(name), 0)}
}
