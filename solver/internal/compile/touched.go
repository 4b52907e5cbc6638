package compile

import (
	"encoding/json"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/gdt"
)

// Besides the paths of entries, a chain can depend on these.
const (
	OnGraph    entry.Path = "graph"
	OnFeatures entry.Path = "features" // the order of the parts, any mate, which parts are checked to assemble, or what moveLeftOut follows
	OnSizes    entry.Path = "sizes"    // any dimension
	OnSettings entry.Path = "settings" // the units, the defaults, the materials and the conditions
)

// onFeaturesOf returns the path that stands for one part with all its features.
func onFeaturesOf(part string) entry.Path { return entry.Section(OnFeatures).Path(part) }

// An edit of a correlation touches OnCorrelations, which no chain reads, and a path in Mixes for the key of each link that it
// correlates otherwise. The shop knows the dimensions that those are links of.
const (
	OnCorrelations entry.Path    = "correlations"
	Mixes          entry.Section = "mixes"
)

// Use moves the compiler to a model, and returns what the edits that led to it have touched, in the terms of Compile.
func (c *Compiler) Use(m *model.Model, edits []model.Edit) (touched []entry.Path) {
	for _, e := range edits {
		touched = append(touched, touchedBy(e, c.model, m)...)
	}
	touched = append(touched, c.moveClosers(m, edits)...)
	touched = append(touched, c.moveLeftOut(m, edits)...)
	if c.model = m; edits == nil || touched != nil {
		c.benches, c.mated = map[benchKey]*bench{}, nil
	}
	if slices.Contains(touched, OnGraph) {
		c.assemblies = nil
	}
	if slices.Contains(touched, OnCorrelations) {
		touched = append(touched, c.moveMixes()...)
	}
	return touched
}

// moveClosers drops the index of the closings if some edits have outdated it, and returns the paths of the dimensions that were or
// have become links of the closings that they changed.
func (c *Compiler) moveClosers(m *model.Model, edits []model.Edit) (touched []entry.Path) {
	renamed := false
	for _, e := range edits {
		renamed = renamed || e.Op == model.Renamed
		id, isRequirement := entry.Path(e.Path).In(entry.Requirements)
		if !isRequirement {
			continue
		}
		if before, after := c.model.ClosingLinks(id), m.ClosingLinks(id); !slices.Equal(before, after) {
			for _, link := range slices.Concat(before, after) {
				touched = append(touched, entry.Dimensions.Path(link))
			}
		}
	}
	if edits == nil || renamed || touched != nil {
		c.closers = nil
	}
	return touched
}

// moveLeftOut follows what chains leave out and warn of: the dimensions that are in no graph, and which sizes and surfaces the batches,
// the service links and the cuts are of. No chain reads those entries, since that would give it a view in which nothing differs.
func (c *Compiler) moveLeftOut(m *model.Model, edits []model.Edit) (touched []entry.Path) {
	mayWearOthers := edits == nil
	for _, e := range edits {
		path := entry.Path(e.Path)
		redirects := e.Op != model.Changed || slices.Contains([]string{"of", "retired", "dimension", "surface", "part", "direction"}, e.Field)
		switch top := path.Top(); {
		case path.Section() == entry.ServiceLinks && redirects, top == entry.Dimensions && spanOf(c.model, path.ID()) != spanOf(m, path.ID()):
			touched, mayWearOthers = append(touched, OnFeatures), true
		case top == entry.Processes && redirects,
			top == entry.Measurements && redirects && (measuresLooseSpan(c.model, path.ID()) || measuresLooseSpan(m, path.ID())):
			touched = append(touched, OnFeatures)
		}
	}
	if before := c.wornReferences; mayWearOthers {
		if c.wornReferences = wornReferencesOf(m); edits != nil && !slices.Equal(before, c.wornReferences) {
			touched = append(touched, OnGraph)
		}
	}
	return touched
}

// measuresLooseSpan reports whether a batch is of a reference or a basic dimension between two surfaces. Only such a batch can make a
// chain of features warn of a dimension that it does not read.
func measuresLooseSpan(m *model.Model, id string) bool {
	batch := m.Measurement(id)
	if batch == nil {
		return false
	}
	d, _ := m.Dimension(batch.Of)
	return d != nil && d.From != "" && (d.Reference || d.Size.Width() == 0)
}

// A span is what decides whether a chain that passes the surfaces of a dimension takes it in, or warns of it.
type span struct {
	from, to, direction string
	reference           bool
	basic               float64 // its size, if that has no tolerance
}

func spanOf(m *model.Model, id string) span {
	d, _ := m.Dimension(id)
	if d == nil || d.From == "" {
		return span{}
	}
	s := span{from: d.From, to: d.To, direction: d.Direction, reference: d.Reference}
	if d.Size.Width() == 0 {
		s.basic = d.Size.Nominal
	}
	return s
}

func touchedBy(e model.Edit, before, after *model.Model) []entry.Path {
	path := entry.Path(e.Path)
	touched := []entry.Path{path}
	if e.Op == model.Renamed {
		var id string
		_ = json.Unmarshal(e.New, &id) // The model has applied the edit, so this is an id.
		touched = append(touched, path.Section().Path(id))
	}
	switch top := path.Top(); {
	case path.OnlyDescribes(e.Field):
		return nil
	case top == "project" || top == "defaults" || top == entry.Conditions || top == entry.Materials:
		return []entry.Path{OnSettings}
	case top == entry.Correlations:
		return []entry.Path{OnCorrelations}
	case top == entry.Joints, top == entry.Dimensions && movesEdge(e, before, after):
		return append(touched, OnGraph, OnSizes)
	case top == entry.Dimensions:
		return append(touched, OnSizes)
	case top == entry.Parts && path.Section() != "":
		for _, own := range slices.Clone(touched) {
			touched = append(touched, onFeaturesOf(own.Keys()[1]))
		}
	case top == entry.Parts, top == entry.Mates, top == entry.Requirements && gdt.CheckedPart(before, path.ID()) != gdt.CheckedPart(after, path.ID()):
		return append(touched, OnFeatures)
	}
	return touched
}

// An edgePlace is all that the graphs take from a dimension. It is zero for one that is in none.
type edgePlace struct{ from, to, direction, angle string }

func edgePlaceOf(m *model.Model, id string) edgePlace {
	if d, _ := m.Dimension(id); d != nil && d.From != "" && !d.Reference {
		return edgePlace{d.From, d.To, d.Direction, d.Angle}
	}
	return edgePlace{}
}

// movesEdge reports whether an edit of the dimensions may have changed a graph.
func movesEdge(e model.Edit, before, after *model.Model) bool {
	id := entry.Path(e.Path).ID()
	switch e.Op {
	case model.Changed:
		return edgePlaceOf(before, id) != edgePlaceOf(after, id)
	case model.Added, model.Removed: // One that is removed and added again has another place in the order.
		return edgePlaceOf(before, id) != edgePlace{} || edgePlaceOf(after, id) != edgePlace{}
	}
	return true
}
