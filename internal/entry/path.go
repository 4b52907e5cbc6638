// Package entry names the places of a model and of its results.
package entry

import "strings"

// A Section holds the entries of one kind. It is a key of the model file, such as "dimensions", or lies within an entry, as
// "processes/route/cuts" does.
type Section string

// The sections that more than one package names.
const (
	Builds       Section = "builds"
	Concessions  Section = "concessions"
	Conditions   Section = "conditions"
	Correlations Section = "correlations"
	Dimensions   Section = "dimensions"
	Document     Section = "document"
	Drawings     Section = "drawings"
	Frames       Section = "frames"
	Joints       Section = "joints"
	Mates        Section = "mates"
	Materials    Section = "materials"
	Measurements Section = "measurements"
	Methods      Section = "methods"
	Parameters   Section = "parameters"
	Parts        Section = "parts"
	Pins         Section = "pins"
	Processes    Section = "processes"
	Requirements Section = "requirements"
	ServiceLinks Section = "service/links"

	Stripdowns    Section = "service/stripdowns"
	Subassemblies Section = "subassemblies"

	SheetLayouts      Section = "sheet_layouts"
	InspectionLayouts Section = "inspection_layouts"
)

// A Path is the place of one entry, such as "dimensions/bore". An entry of which there is only one, such as "defaults", has
// no section.
type Path string

// Path returns the path of the entry with an id.
func (s Section) Path(id string) Path {
	if s == "" {
		return Path(id)
	}
	return Path(string(s) + "/" + id)
}

// Owner returns the entry that holds a section, or "" if the section is at the top of the file.
func (s Section) Owner() Path { return Path(Path(s).Section()) }

// Key returns the last key of a section, such as "cuts".
func (s Section) Key() string { return Path(s).ID() }

// Split returns the section of an entry, and its id.
func (p Path) Split() (Section, string) {
	at := strings.LastIndexByte(string(p), '/')
	return Section(p[:max(at, 0)]), string(p[at+1:])
}

// Section returns the section that holds an entry.
func (p Path) Section() Section {
	section, _ := p.Split()
	return section
}

// ID returns the last key of a path.
func (p Path) ID() string {
	_, id := p.Split()
	return id
}

// Top returns the key of the file under which an entry lies, such as "processes" for a cut.
func (p Path) Top() Section {
	top, _, _ := strings.Cut(string(p), "/")
	return Section(top)
}

// Keys returns the keys that lead to an entry in the file.
func (p Path) Keys() []string { return strings.Split(string(p), "/") }

// In returns the id of an entry, if it lies directly in a section.
func (p Path) In(s Section) (id string, ok bool) {
	section, id := p.Split()
	return id, section == s
}

// Within returns the section with a key that lies within an entry.
func (p Path) Within(key string) Section { return Section(string(p) + "/" + key) }

// Contains reports whether another path is this one, or lies within it.
func (p Path) Contains(other Path) bool {
	return p == other || strings.HasPrefix(string(other), string(p)+"/")
}
