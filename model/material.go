package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/spelling"
	"tolchain/model/internal/schema"
)

// A Material says how a part answers to heat and to pressure. What is not known is nil or zero.
type Material struct {
	ID        string   `json:"-"`                   // or "" for a part that names none
	Expansion *float64 `json:"expansion,omitempty"` // for each kelvin
	Modulus   float64  `json:"modulus,omitempty"`   // of elasticity, in GPa
	Poisson   float64  `json:"poisson,omitempty"`
}

// usualMaterials holds round handbook figures for 20 to 100 °C. A real alloy may be a tenth off, and a plastic more, so a
// project's own figures go in its materials. Other programs find these in the JSON Schema, at properties.materials.x-usual.
var usualMaterials = map[string]Material{
	"steel":            {Expansion: new(11.5e-6), Modulus: 210, Poisson: 0.3},
	"bearing_steel":    {Expansion: new(12.5e-6), Modulus: 208, Poisson: 0.3},
	"austenitic_steel": {Expansion: new(16.5e-6), Modulus: 195, Poisson: 0.29},
	"chromium_steel":   {Expansion: new(10.5e-6), Modulus: 215, Poisson: 0.28},
	"cast_iron":        {Expansion: new(10.5e-6), Modulus: 110, Poisson: 0.26},
	"aluminium":        {Expansion: new(23e-6), Modulus: 70, Poisson: 0.33},
	"magnesium":        {Expansion: new(26e-6), Modulus: 45, Poisson: 0.35},
	"titanium":         {Expansion: new(8.6e-6), Modulus: 114, Poisson: 0.34},
	"copper":           {Expansion: new(17e-6), Modulus: 120, Poisson: 0.34},
	"brass":            {Expansion: new(20e-6), Modulus: 100, Poisson: 0.34},
	"bronze":           {Expansion: new(18e-6), Modulus: 105, Poisson: 0.34},
	"invar":            {Expansion: new(1.3e-6), Modulus: 141, Poisson: 0.26},
	"pa66":             {Expansion: new(80e-6), Modulus: 3, Poisson: 0.4},
	"pom":              {Expansion: new(110e-6), Modulus: 2.9, Poisson: 0.35},
}

var expansionField = schema.Field{Key: "expansion", Shape: number(-0.001, 0.001)}

func init() {
	register(&kind{
		key: "materials", place: 150, noun: message.New("model.a_material", "material"), area: designArea, short: "expansion",
		fields: described(schema.Fields{
			expansionField,
			{Key: "modulus", Shape: number(0.001, 1500)},
			{Key: "poisson", Shape: number(0.01, 0.5)},
		}),
		unitless:    always,
		annotations: schema.Object{"x-usual": usualMaterials},
	})
}

var toMaterial = toEntryOf(entry.Materials)

func (c *checker) checkMaterialExists() {
	id := c.text("material")
	if _, usual := usualMaterials[id]; usual || id == "" || c.get(entry.Materials, id) != nil {
		return
	}
	known := append(slices.Sorted(maps.Keys(usualMaterials)), c.ids(entry.Materials)...)
	hint := spelling.Suggest(id, slices.Values(known))
	if hint.Text == "" {
		hint = message.New("model.known_materials", "; add it to the materials, or take one of %s", clip(strings.Join(known, ", "), 400))
	}
	c.fail("material", "model.unknown_material", "there is no material %q%s", id, hint)
}

// MaterialOf returns the material of a part. Each figure is the part's own, or else that of the project's material, or else the usual one.
func (m *Model) MaterialOf(part string) Material {
	own := m.fields(entry.Parts.Path(part))
	id := own.Get("material").String()
	material, listed := usualMaterials[id], m.fields(entry.Materials.Path(id))
	material.ID = id
	material.Modulus, material.Poisson = numberOr(listed.Get("modulus"), material.Modulus), numberOr(listed.Get("poisson"), material.Poisson)
	if typed := cmp.Or(own.Get("expansion"), listed.Get("expansion")); typed != nil {
		material.Expansion = new(numberOr(typed, 0))
	} else if material.Expansion != nil { // The table's own value is not handed out.
		material.Expansion = new(*material.Expansion)
	}
	return material
}
