package gateway

import (
	"encoding/json"
	"math"
	"strings"

	"tolchain/events"
	"tolchain/model"
)

// A size is what a typed size, or a requirement's limits, come to. It spares a client from reading the notation.
type size struct {
	Nominal float64  `json:"nominal"`
	Min     *float64 `json:"min,omitempty"`
	Max     *float64 `json:"max,omitempty"`
	Unit    string   `json:"unit"`
}

func sizeOf(s model.Size) *size {
	limit := func(x float64) *float64 {
		if math.IsInf(x, 0) {
			return nil
		}
		return new(math.Round(x*1e9) / 1e9)
	}
	return &size{*limit(s.Nominal), limit(s.Min), limit(s.Max), s.Unit}
}

func sizeAt(m *model.Model, section, id string) *size {
	switch section {
	case "dimensions":
		if d, _ := m.Dimension(id); d != nil {
			return sizeOf(d.Size)
		}
	case "requirements":
		if r, _ := m.Requirement(id); r != nil && r.Limits != nil {
			return sizeOf(*r.Limits)
		}
	}
	return nil
}

// allSizes returns the size of each dimension and the limits of each requirement, by path.
func allSizes(m *model.Model) map[string]*size {
	sizes := map[string]*size{}
	for _, section := range []string{"dimensions", "requirements"} {
		for _, id := range m.IDs(section) {
			sizes[section+"/"+id] = sizeAt(m, section, id)
		}
	}
	return sizes
}

// sizesAfter returns those that some events may have changed. One that no longer exists is nil.
func sizesAfter(m *model.Model, changed []events.Event) map[string]*size {
	sizes := map[string]*size{}
	for _, e := range changed {
		section, id, _ := strings.Cut(e.Path, "/")
		if e.Field == "general" || e.Field == "units" {
			return allSizes(m)
		}
		if strings.HasSuffix(e.Type, "."+string(model.Renamed)) {
			_ = json.Unmarshal(e.New, &id)
		}
		if id != "" && (section == "dimensions" || section == "requirements") {
			sizes[section+"/"+id] = sizeAt(m, section, id)
		}
	}
	return sizes
}
