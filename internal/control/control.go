// Package control reads and writes feature control frames, such as "position Ø0.3 (M) | A | B".
package control

import (
	"slices"
	"strings"

	"tolchain/internal/notation"
)

// The characteristics that a frame can control.
const (
	Position         = "position"
	Profile          = "profile"
	Coaxiality       = "coaxiality"
	Symmetry         = "symmetry"
	Runout           = "runout"
	TotalRunout      = "total runout"
	Parallelism      = "parallelism"
	Perpendicularity = "perpendicularity"
	Angularity       = "angularity"
	Flatness         = "flatness"
	Straightness     = "straightness"
	Roundness        = "roundness"
	Cylindricity     = "cylindricity"
)

// The material conditions.
const (
	Maximum = "M"
	Least   = "L"
)

// characteristics gives the symbols of each, of which the first is drawn, and its other names.
var characteristics = []struct {
	name, symbols string
	others        []string
}{
	{Position, "⌖", []string{"true position", "позиционный", "позиция"}},
	{Profile, "⌓⌒", []string{"surface profile", "line profile", "профиль"}},
	{Coaxiality, "◎", []string{"concentricity", "соосность"}},
	{Symmetry, "⌯", []string{"симметричность"}},
	{Runout, "↗", []string{"circular runout", "биение"}},
	{TotalRunout, "⌰", []string{"total_runout", "полное биение"}},
	{Parallelism, "∥⫽", []string{"//", "параллельность"}},
	{Perpendicularity, "⟂⊥", []string{"перпендикулярность"}},
	{Angularity, "∠", []string{"наклон"}},
	{Flatness, "⏥▱", []string{"плоскостность"}},
	{Straightness, "⏤", []string{"прямолинейность"}},
	{Roundness, "○", []string{"circularity", "круглость"}},
	{Cylindricity, "⌭", []string{"цилиндричность"}},
}

// Characteristics returns the name of each.
func Characteristics() (names []string) {
	for _, c := range characteristics {
		names = append(names, c.name)
	}
	return names
}

// A Frame is one feature control frame. Its lengths are in the model's units.
type Frame struct {
	Characteristic string  `json:"characteristic"`
	Width          float64 `json:"width"`
	Diameter       bool    `json:"diameter,omitempty"`  // the width has the sign Ø
	Material       string  `json:"material,omitempty"`  // M or L
	Projected      float64 `json:"projected,omitempty"` // the height of a projected zone
	// Offset is how far the middle of a profile's zone lies outside the material.
	Offset float64 `json:"offset,omitempty"`
	Datums []Datum `json:"datums,omitempty"`
	// Composite marks a lower segment of a composite frame, whose datums orient the pattern and do not locate it.
	Composite    bool `json:"composite,omitempty"`
	Separate     bool `json:"separate,omitempty"`     // it says SEP REQT
	Simultaneous bool `json:"simultaneous,omitempty"` // it says SIM
}

// A Datum is one compartment of a frame. It has several labels if it is a common datum, as A-B is.
type Datum struct {
	Labels   []string `json:"labels"`
	Material string   `json:"material,omitempty"`
}

// Labels returns the labels of all the datums, in their order.
func (f Frame) Labels() (labels []string) {
	for _, d := range f.Datums {
		labels = append(labels, d.Labels...)
	}
	return labels
}

// IsForm reports whether the characteristic is one that takes no datum.
func (f Frame) IsForm() bool {
	return slices.Contains([]string{Flatness, Straightness, Roundness, Cylindricity}, f.Characteristic)
}

// IsOrientation reports whether the characteristic is parallelism, perpendicularity or angularity.
func (f Frame) IsOrientation() bool {
	return slices.Contains([]string{Parallelism, Perpendicularity, Angularity}, f.Characteristic)
}

// IsRunout reports whether the characteristic is a circular or a total runout.
func (f Frame) IsRunout() bool { return f.Characteristic == Runout || f.Characteristic == TotalRunout }

var (
	typedModifiers = strings.NewReplacer("Ⓜ", " (M)", "Ⓛ", " (L)", "Ⓟ", " (P)", "Ⓤ", " (U)", "⌀", "Ø", "∅", "Ø", "ø", "Ø")
	drawnModifiers = strings.NewReplacer(" (M)", "Ⓜ", " (L)", "Ⓛ", " (P) ", "Ⓟ", " (U) ", "Ⓤ", "Ø", "⌀")
)

func withModifier(text, material string) string {
	if material == "" {
		return text
	}
	return text + " (" + material + ")"
}

// String returns the compartment as it is typed.
func (d Datum) String() string { return withModifier(strings.Join(d.Labels, "-"), d.Material) }

func (f Frame) zoneText() string {
	text := withModifier(notation.Figure(f.Width), f.Material)
	if f.Diameter {
		text = "Ø" + text
	}
	if f.Projected > 0 {
		text += " (P) " + notation.Figure(f.Projected)
	}
	if outside := notation.Round(f.Offset+f.Width/2, 10); outside < 0 { // The form of ASME has no sign.
		text += " UZ" + notation.Figure(f.Offset)
	} else if f.Offset != 0 {
		text += " (U) " + notation.Figure(outside)
	}
	return text
}

// Note returns the words that stand beside the frame, or "".
func (f Frame) Note() string {
	switch {
	case f.Separate:
		return "SEP REQT"
	case f.Simultaneous:
		return "SIM"
	}
	return ""
}

// String returns the frame as it is typed.
func (f Frame) String() string {
	text := f.Characteristic + " " + f.zoneText()
	if f.Composite {
		text = "composite " + text
	}
	for _, d := range f.Datums {
		text += " | " + d.String()
	}
	return strings.TrimSpace(text + " " + f.Note())
}

// Cells returns the compartments of the frame as a drawing has them, with its symbol first.
func (f Frame) Cells() []string {
	var cells []string
	for _, c := range characteristics {
		if c.name == f.Characteristic {
			cells = append(cells, string([]rune(c.symbols)[0]))
		}
	}
	cells = append(cells, drawnModifiers.Replace(f.zoneText()))
	for _, d := range f.Datums {
		cells = append(cells, drawnModifiers.Replace(d.String()))
	}
	return cells
}
