package pmi

import (
	"slices"
	"strings"

	"tolchain/internal/control"
)

// characteristics lists the characteristics whose names in a model differ from their types in STEP.
var characteristics = map[string]string{
	"surface_profile": control.Profile, "line_profile": control.Profile, "concentricity": control.Coaxiality,
	"circular_runout": control.Runout, "total_runout": control.TotalRunout,
}

// Frame returns the tolerance as a model states it, in millimetres. That has no place for PerUnit, nor for modifiers other
// than the material conditions and a separate requirement.
func (t Tolerance) Frame() control.Frame {
	frame := control.Frame{
		Characteristic: t.Type, Width: t.Value, Material: material(t.Modifiers), Projected: t.Projected,
		Diameter:  slices.Contains([]string{"cylindrical or circular", "within a cylinder", "within a circle", "spherical"}, strings.ToLower(t.Zone)),
		Composite: t.Above != 0, Separate: slices.Contains(t.Modifiers, "separate_requirement"),
	}
	if name, differs := characteristics[t.Type]; differs {
		frame.Characteristic = name
	}
	if t.Displacement != nil {
		frame.Offset = rounded(*t.Displacement - t.Value/2)
	}
	for _, reference := range t.Datums {
		frame.Datums = append(frame.Datums, control.Datum{Labels: reference.Labels, Material: material(reference.Modifiers)})
	}
	return frame
}

func material(modifiers []string) string {
	switch {
	case slices.Contains(modifiers, "maximum_material_requirement"):
		return control.Maximum
	case slices.Contains(modifiers, "least_material_requirement"):
		return control.Least
	}
	return ""
}
