package model

import (
	"encoding/json"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// An Op is what an edit does.
type Op string

// The operations, and what Old and New hold for each.
const (
	Added     Op = "added"     // New is the entry, which goes last in its section
	Changed   Op = "changed"   // the values of Field; nil where it is absent
	Removed   Op = "removed"   // Old is the entry
	Renamed   Op = "renamed"   // the ids
	Reordered Op = "reordered" // the lists of ids; Path is the section
)

// Only a patch asks for these operations. Merge gives them back as Added and Reordered, so no log holds them.
const (
	created Op = "created" // as Added, but the id must be free, also of an entry that is just the same
	placed  Op = "placed"  // New is the id of the entry that this one is to stand before
)

// word returns the name of an operation, for a sentence.
func (op Op) word() message.Message {
	switch op {
	case Added:
		return message.New("model.op_added", "added")
	case Changed:
		return message.New("model.op_changed", "changed")
	case Removed:
		return message.New("model.op_removed", "removed")
	case Renamed:
		return message.New("model.op_renamed", "renamed")
	}
	return message.Plain(string(op))
}

// An Edit is one step from a model to the next.
type Edit struct {
	Op       Op
	Path     string
	Field    string // "size", or "unknowns.phi" for a member of a map
	Old, New json.RawMessage
}

// Subject returns the kind of entry that the edit is about, such as "dimension", and the area of work that it
// belongs to: design, process, quality or team.
func (e Edit) Subject() (noun, area string) {
	k := kindAt(entry.Path(e.Path))
	if e.Op == Reordered {
		k = sectionKind(entry.Section(e.Path))
	}
	if k == nil {
		return "", ""
	}
	key, _, _ := strings.Cut(e.Field, ".")
	if f := k.fields.Find(key); f != nil && f.Area != "" {
		return k.noun.Text, f.Area
	}
	return k.noun.Text, k.area
}

// Areas returns the areas of work that the edit touches. An added entry touches those of all its fields.
func (e Edit) Areas() []string {
	_, area := e.Subject()
	areas := []string{area}
	if e.Op == Added || e.Op == created {
		added, _ := parseValue(e.New)
		for _, item := range added.Members() {
			if _, own := (Edit{Path: e.Path, Field: item.Key}).Subject(); !slices.Contains(areas, own) {
				areas = append(areas, own)
			}
		}
	}
	return areas
}

// An edit is an Edit with its values parsed.
type edit struct {
	op       Op
	path     entry.Path // for Reordered, the section
	field    string
	old, new *tree.Node
}

// reordered returns the section that a Reordered edit is about.
func (e edit) reordered() entry.Section { return entry.Section(e.path) }

// place names what the edit is about, for a problem or a conflict.
func (e edit) place() string { return placeOf(e.path, e.field) }

func placeOf(path entry.Path, field string) string {
	switch {
	case field == "":
		return string(path)
	case path == projectPath:
		return field
	}
	return string(path) + "/" + strings.ReplaceAll(field, ".", "/")
}

func published(edits []edit) []Edit {
	out := make([]Edit, len(edits))
	for i, e := range edits {
		out[i] = Edit{e.op, string(e.path), e.field, e.old.JSON(), e.new.JSON()}
	}
	return out
}

func parsed(edits []Edit) ([]edit, error) {
	out := make([]edit, len(edits))
	for i, e := range edits {
		if noun, _ := e.Subject(); noun == "" {
			return nil, message.Errorf("model.unknown_path", "an edit is about %.200q, which this release does not know", e.Path)
		}
		before, errOld := parseValue(e.Old)
		after, errNew := parseValue(e.New)
		if err := joinErrors(errOld, errNew); err != nil {
			return nil, message.At(e.Path, message.Of(err)).Err()
		}
		out[i] = edit{e.Op, entry.Path(e.Path), e.Field, before, after}
	}
	return out, nil
}

func parseValue(value json.RawMessage) (*tree.Node, error) {
	if len(value) == 0 || string(value) == "null" {
		return nil, nil
	}
	n, err := tree.ReadJSON(value)
	if err == nil {
		forgetLines(n)
	}
	return n, err
}

func forgetLines(n *tree.Node) {
	n.Line = 0
	for _, item := range n.Items {
		forgetLines(item)
	}
}

func textNode(text string) *tree.Node { return &tree.Node{Kind: tree.Text, Text: text} }

// Apply returns the model after edits that Merge has accepted for it. It is how a log is replayed, so it does not
// judge the entries again: what an earlier release stored always loads.
func (m *Model) Apply(edits []Edit) (*Model, error) {
	next, twins := m.draftFor(edits)
	for i := range edits {
		if i < len(twins) && twins[i] != nil {
			next.rankLast(twins[i])
			continue
		}
		steps, err := parsed(edits[i : i+1])
		if err == nil {
			err = next.apply(steps[0])
		}
		if err != nil {
			return nil, err
		}
	}
	inMemory.note(m, next)
	return next, nil
}

// apply makes one edit in a draft.
func (m *Model) apply(e edit) error {
	section, id := e.path.Split()
	at := m.get(section, id)
	switch {
	case (e.op == Added || e.op == created) && at == nil && e.new != nil:
		m.ranks++
		m.put(&record{section, id, m.ranks, e.new})
	case e.op == Changed && at == nil && kindAt(e.path).single:
		m.put(&record{section, id, 0, withField(nil, kindAt(e.path).fields, e.field, e.new)})
	case e.op == Changed && at != nil:
		m.put(&record{section, id, at.rank, withField(at.fields, kindAt(e.path).fields, e.field, e.new)})
	case e.op == Removed && at != nil:
		m.drop(at)
	case e.op == Renamed && at != nil && m.get(section, e.new.String()) == nil:
		m.move(at, section, e.new.String())
	case e.op == placed:
		return m.apply(m.placing(section, []edit{e}))
	case e.op == Reordered:
		for _, id := range texts(e.new) {
			if at := m.get(e.reordered(), id); at != nil {
				m.ranks++
				m.put(&record{at.section, id, m.ranks, at.fields})
			}
		}
	default:
		return message.Errorf("model.edit_not_applicable", "%s cannot be %s in this state of the model", e.path, e.op.word())
	}
	return nil
}

func (m *Model) move(e *record, section entry.Section, id string) {
	m.drop(e)
	m.put(&record{section, id, e.rank, e.fields})
	for _, child := range m.children(e.path()) {
		m.move(child, section.Path(id).Within(child.section.Key()), child.id)
	}
}

// fieldOf returns the value of a field such as "unknowns.phi", or nil.
func fieldOf(n *tree.Node, field string) *tree.Node {
	for key := range strings.SplitSeq(field, ".") {
		n = n.Get(key)
	}
	return n
}

// withField returns a copy of a map with a field set, or removed if value is nil. A map left empty is removed too.
func withField(n *tree.Node, fields schema.Fields, name string, value *tree.Node) *tree.Node {
	key, rest, deeper := strings.Cut(name, ".")
	if deeper {
		var members schema.Fields
		if f := fields.Find(key); f != nil {
			members = f.Members
		}
		value = withField(n.Get(key), members, rest, value)
		if len(value.Items) == 0 {
			value = nil
		}
	}
	return fields.Sort(n.With(key, value))
}
