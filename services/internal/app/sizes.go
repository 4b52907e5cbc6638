package app

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/notation"
	"tolchain/model"
)

// A Size is what a typed size, or a requirement's limits, come to. It spares a client from reading the notation.
type Size struct {
	Nominal float64  `json:"nominal"`
	Min     *float64 `json:"min,omitempty"`
	Max     *float64 `json:"max,omitempty"`
	Unit    string   `json:"unit"`
	// Prefix and Suffix are the marks around the typed figures, such as Ø and THRU. A client that writes a new size keeps them.
	Prefix string `json:"prefix,omitempty"`
	Suffix string `json:"suffix,omitempty"`
}

func sizeOf(s model.Size) *Size {
	limit := func(x float64) *float64 {
		if math.IsInf(x, 0) {
			return nil
		}
		return new(math.Round(x*1e9) / 1e9)
	}
	return &Size{Nominal: *limit(s.Nominal), Min: limit(s.Min), Max: limit(s.Max), Unit: s.Unit}
}

// sizedSections are the sections whose entries have a Size.
var sizedSections = []entry.Section{entry.Dimensions, entry.Requirements}

func sizeAt(m *model.Model, section entry.Section, id string) *Size {
	switch section {
	case entry.Dimensions:
		if d, _ := m.Dimension(id); d != nil {
			size := sizeOf(d.Size)
			size.Prefix, size.Suffix = notation.Marks(d.Size.Text)
			return size
		}
	case entry.Requirements:
		if r, _ := m.Requirement(id); r != nil && r.Limits != nil {
			return sizeOf(*r.Limits)
		}
	}
	return nil
}

// AllSizes returns the size of each dimension and the limits of each requirement, by path.
func AllSizes(m *model.Model) map[string]*Size {
	sizes := map[string]*Size{}
	for _, section := range sizedSections {
		for _, id := range m.IDs(string(section)) {
			sizes[string(section.Path(id))] = sizeAt(m, section, id)
		}
	}
	return sizes
}

// SizesAfter returns the sizes that some events may have changed. One that no longer exists is nil.
func SizesAfter(m *model.Model, changed []events.Event) map[string]*Size {
	sizes := map[string]*Size{}
	for _, e := range changed {
		section, id := entry.Path(e.Path).Split()
		if e.Field == "general" || e.Field == "units" {
			return AllSizes(m)
		}
		if strings.HasSuffix(e.Type, "."+string(model.Renamed)) {
			_ = json.Unmarshal(e.New, &id)
		}
		if id != "" && slices.Contains(sizedSections, section) {
			sizes[string(section.Path(id))] = sizeAt(m, section, id)
		}
	}
	return sizes
}

// Preview tries a merge patch on a model, and returns the sizes that it would set.
func Preview(m *model.Model, patch []byte) (map[string]*Size, error) {
	edits, err := m.Patch(patch)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		return nil, err
	}
	return SizesAfter(m, events.Of(edits)), nil
}
