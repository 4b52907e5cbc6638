// Package sharing copies a part, a method or a material from one model into another, and keeps the copy at a pinned revision. It
// knows nothing of projects or of who may see them: each function takes models, and returns an item or edits.
package sharing

import (
	"encoding/json"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// The kinds of Item.
const (
	Part     = "part"
	Method   = "method"
	Material = "material"
)

var kinds = map[entry.Section]string{entry.Parts: Part, entry.Methods: Method, entry.Materials: Material}

// An Item is a part, a method or a material as it is published. It may be stored as JSON.
type Item struct {
	Kind     string `json:"kind"`
	Path     string `json:"path"` // of its entry, at the source and in Content
	Name     string `json:"name,omitempty"`
	Number   string `json:"number,omitempty"`
	Revision string `json:"revision,omitempty"`
	Units    string `json:"units,omitempty"` // of a part
	// Digest is the same for two items exactly if they say the same under the same ids. The item's name has no part in it.
	Digest  string  `json:"digest"`
	Summary Summary `json:"summary"`
	// Notes say what of the source is left out.
	Notes []message.Message `json:"notes,omitempty"`
	// Content is a model file that holds the item alone.
	Content json.RawMessage `json:"content"`
}

// A Summary describes an item for a list.
type Summary struct {
	Sizes      []Size  `json:"sizes,omitempty"`
	Features   int     `json:"features,omitempty"`
	Plans      int     `json:"plans,omitempty"`
	Operations int     `json:"operations,omitempty"` // cuts and treatments
	Batches    int     `json:"batches,omitempty"`
	Values     int     `json:"values,omitempty"`   // measured, in all batches
	Material   string  `json:"material,omitempty"` // of a part
	Grade      int     `json:"grade,omitempty"`    // of a method
	Expansion  float64 `json:"expansion,omitempty"`
	Modulus    float64 `json:"modulus,omitempty"`
}

// A Size is one dimension of a part, as it was typed.
type Size struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	Size string `json:"size"`
}

// A Source says where an item is published.
type Source struct {
	Project string
	Item    int // its lasting number there
	Release int // which of its releases this is, as the source counts them
	// Revision is the label of the release. Without it, the pin takes the part's own.
	Revision string
}

// Model returns the content of the item.
func (item *Item) Model() (*model.Model, error) { return model.ReadExport(item.Content) }

// fields holds those fields of an entry, of any kind, that this package reads.
type fields struct {
	Name, Note, Number, Revision, Material, Method string
	Size, Of, Part, From, To, Direction            string
	Hole, Pin, Slot, Tab, Angle                    string
	Diameters                                      map[string]string
	Between                                        []string
	MadeWith                                       []string `json:"made_with"`
	Grade                                          int
	Expansion, Modulus                             float64
	Retired, Lost                                  bool
	Cost, Range, Serials                           json.RawMessage
}

func fieldsOf(m *model.Model, path string) (f fields) {
	_ = json.Unmarshal(m.EntryJSON(path), &f) // An entry that does not exist has none.
	return f
}

func pathOf(section entry.Section, id string) string { return string(section.Path(id)) }

func idOf(path string) string { return entry.Path(path).ID() }

func sectionOf(path string) entry.Section { return entry.Path(path).Section() }

// isNeed reports whether a path is that of a method or a material, which several parts may need.
func isNeed(path string) bool {
	return sectionOf(path) == entry.Methods || sectionOf(path) == entry.Materials
}

func pathsIn(m *model.Model, section entry.Section) (paths []string) {
	for _, id := range m.IDs(string(section)) {
		paths = append(paths, pathOf(section, id))
	}
	return paths
}

// within returns the paths of the entries that a part or a plan holds.
func within(m *model.Model, path string) (paths []string) {
	for _, key := range []string{"features", "blank", "cuts"} {
		paths = append(paths, pathsIn(m, entry.Path(path).Within(key))...)
	}
	return paths
}

// contents returns the path of each entry of an item's content, with an owner before the entries within it.
func contents(m *model.Model) (paths []string) {
	for _, section := range []entry.Section{entry.Materials, entry.Methods, entry.Parts, entry.Dimensions, entry.Processes, entry.Correlations, entry.Measurements} {
		for _, path := range pathsIn(m, section) {
			paths = append(append(paths, path), within(m, path)...)
		}
	}
	return paths
}

func summaryOf(content *model.Model, path string) Summary {
	own := fieldsOf(content, path)
	s := Summary{Material: own.Material, Grade: own.Grade, Expansion: own.Expansion, Modulus: own.Modulus}
	for _, path := range contents(content) {
		switch sectionOf(path).Key() {
		case "dimensions":
			f := fieldsOf(content, path)
			s.Sizes = append(s.Sizes, Size{ID: idOf(path), Name: f.Name, Size: f.Size})
		case "features":
			s.Features++
		case "processes":
			s.Plans++
		case "cuts":
			s.Operations++
		case "measurements":
			batch := content.Measurement(idOf(path))
			s.Batches, s.Values = s.Batches+1, s.Values+batch.Count+len(batch.Values)
		}
	}
	return s
}

// problem returns the error that refuses something at a place of a model.
func problem(place string, said message.Message) error {
	return model.Problems{{Field: place, Message: said.Text, Coded: &said}}
}

// setting returns the edit that gives a field a value, for Model.Apply. Nil removes the field.
func setting(path, field string, value any) model.Edit {
	return model.Edit{Op: model.Changed, Path: path, Field: field, New: encoded(value)}
}

func encoded(value any) json.RawMessage {
	data, _ := json.Marshal(value) // Only texts, numbers, and lists and structs of them are given.
	return data
}
