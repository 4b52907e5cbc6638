package model

import (
	"regexp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// A PinnedItem says that some entries are a copy of a part, a method or a material that another project has published.
type PinnedItem struct {
	ID       string
	Name     string // of the item at its source
	Kind     string // part, method or material
	Project  string // the id of the project that has published the item
	Item     int    // the item's lasting number in that project
	Number   string // the part number
	Revision string // the label of the revision
	Entry    string // the path of the local part, method or material

	Entries   []string          // the local path of each entry of the copy
	SourceIDs map[string]string // by each of those paths, the id that the entry has at the source
	Borrowed  []string          // the paths of the methods and materials that the model had before it took the copy
	Digest    string            // of the entries as they were published
}

const (
	maxPinned = 50_000 // entries of one pin
	// copyOf stands between the local path and the source's id in a line of a pin's entries.
	copyOf = " = "
)

var digestText = regexp.MustCompile(`^[0-9a-f]{64}$`)

func init() {
	path := schema.Text{Limit: 10 * maxID, Test: checkPinnable}
	register(&kind{
		key: string(entry.Pins), place: 1900, noun: message.New("model.a_pin", "pin"), area: designArea,
		fields: described(schema.Fields{
			{Key: "kind", Shape: schema.OneOf{"part", "method", "material"}, Required: true},
			{Key: "project", Shape: schema.Text{Limit: 4 * maxID}, Required: true},
			{Key: "item", Shape: whole(0, 1e9), Required: true},
			{Key: "release", Shape: whole(0, 1e9)},
			{Key: "number", Shape: titleBlockText},
			revisionField,
			{Key: "entry", Shape: path, Refers: toPinned, Required: true},
			{Key: "entries", Shape: schema.List{Of: schema.Text{Limit: 15 * maxID, Test: checkPinLine}, Least: 1, Most: maxPinned}, Refers: toPinned, Required: true},
			{Key: "borrowed", Shape: schema.List{Of: path, Most: maxPinned}, Refers: toPinned},
			{Key: "digest", Shape: schema.Text{Limit: 64, Test: checkDigest}, Required: true},
		}),
		check:    checkPin,
		unitless: always, // A part's digest holds the units.
	})
}

// pinnable lists the sections whose entries, and those within them, can be pinned.
var pinnable = []entry.Section{entry.Materials, entry.Parts, entry.Dimensions, entry.Correlations, entry.Methods, entry.Processes, entry.Measurements}

func isPinnable(path entry.Path) bool {
	return slices.Contains(pinnable, path.Top()) && path.Section() != "" && kindAt(path) != nil
}

func checkPinnable(text string) error {
	if path := entry.Path(text); !isPinnable(path) || checkID(path.ID()) != nil {
		return message.Errorf("pin.bad_path", "is %.100q, and must be the path of an entry of a part, such as dimensions/width", text)
	}
	return nil
}

func checkPinLine(text string) error {
	if path, id, _ := strings.Cut(text, copyOf); checkPinnable(path) != nil || checkID(id) != nil {
		return message.Errorf("pin.bad_line", `is %.100q, and must be a path and the id at the source, such as "dimensions/front_width = width"`, text)
	}
	return nil
}

func checkDigest(text string) error {
	if !digestText.MatchString(text) {
		return message.Errorf("pin.bad_digest", "must be 64 hexadecimal digits")
	}
	return nil
}

// toPinned names the entry whose path a text starts with, and the one that holds it.
var toPinned = &schema.Reference{
	Names: func(text string) []string {
		local, _, _ := strings.Cut(text, copyOf)
		path := entry.Path(local)
		if !isPinnable(path) {
			return nil
		}
		if owner := path.Section().Owner(); owner != "" {
			return []string{string(owner), nameOf(path)}
		}
		return []string{nameOf(path)}
	},
	Rename: func(text, name, id string) string {
		renamed, _, _ := strings.Cut(text, copyOf)
		if owner := entry.Path(renamed).Section().Owner(); string(owner) == name {
			renamed = name
		}
		return string(entry.Path(renamed).Section().Path(id)) + text[len(renamed):]
	},
}

// checkPin judges the pin alone. Content that is missing or altered leaves the model well formed, and shows in PinMatches.
func checkPin(c *checker) {
	p := pinOf(c.record)
	switch {
	case p.SourceIDs[p.Entry] == "" || string(entry.Path(p.Entry).Section()) != p.Kind+"s":
		c.fail("entry", "pin.bad_entry", "entry is %s, and must be one of the pin's entries, and of its kind", p.Entry)
	case len(p.SourceIDs) != len(p.Entries):
		c.fail("entries", "pin.entry_twice", "entries names an entry twice")
	}
}

func pinOf(e *record) *PinnedItem {
	p := &PinnedItem{
		ID: e.id, Name: e.text("name"), Kind: e.text("kind"), Project: e.text("project"),
		Item:   int(numberOr(e.fields.Get("item"), 0)),
		Number: e.text("number"), Revision: e.text("revision"), Entry: e.text("entry"), Digest: e.text("digest"),
		SourceIDs: map[string]string{}, Borrowed: texts(e.fields.Get("borrowed")),
	}
	for _, line := range e.fields.Get("entries").Members() {
		path, id, _ := strings.Cut(line.Text, copyOf)
		p.Entries, p.SourceIDs[path] = append(p.Entries, path), id
	}
	return p
}

// PinnedItem returns the pin with an id, or nil.
func (m *Model) PinnedItem(id string) *PinnedItem {
	if e := m.get(entry.Pins, id); e != nil {
		return pinOf(e)
	}
	return nil
}

// PinOf returns the id of a pin that holds the entry at a path, or "". Only a method or a material can be held by several.
func (m *Model) PinOf(path string) string {
	if pins := m.pinsOf(entry.Path(path)); len(pins) > 0 {
		return pins[0]
	}
	return ""
}

func (m *Model) pinsOf(path entry.Path) (ids []string) {
	if !m.hasAny(entry.Pins) || !isPinnable(path) {
		return nil
	}
	name, first := nameOf(path), entry.Pins.Path("")
	m.mentions.AscendRange(mention{name, first}, mention{name, first + "\xff"}, func(use mention) bool {
		ids = append(ids, use.path.ID())
		return true
	})
	return ids
}

// sourceID returns the id that an entry has at the source of the pin that holds another, or "".
func (m *Model) sourceID(held, path entry.Path) string {
	if p := m.PinnedItem(m.PinOf(string(held))); p != nil {
		return p.SourceIDs[string(path)]
	}
	return ""
}

// Label names the item for a sentence, as "6204-2Z, revision B, from bearings".
func (p *PinnedItem) Label() message.Message {
	name := p.Number
	if name == "" {
		name = p.SourceIDs[p.Entry]
	}
	if p.Revision == "" {
		return message.New("pin.label", "%s from the project %s", name, p.Project)
	}
	return message.New("pin.label_with_revision", "%s, revision %s, from the project %s", name, p.Revision, p.Project)
}
