package model

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/formula"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// The references that the fields of several sections make.
var (
	// toID names an entry of a shared kind by its id.
	toID = &schema.Reference{Names: onlyID, Rename: renameID}
	// toDimension is toID for a field that names a dimension, which checker.checkDimensionsExist then looks up.
	toDimension = &schema.Reference{Names: onlyID, Rename: renameID}
	inFormula   = &schema.Reference{Names: formula.Names, Rename: formula.Rename}
)

// toEntryOf returns the reference to an entry, by its id, of a section whose ids are its own.
func toEntryOf(section entry.Section) *schema.Reference {
	return &schema.Reference{
		Names:  func(text string) []string { return []string{string(section.Path(text))} },
		Rename: func(text, name, id string) string { return renameID(text, entry.Path(name).ID(), id) },
	}
}

// byKeys returns a reference that the keys of a map make.
func byKeys(refers *schema.Reference) *schema.Reference {
	return &schema.Reference{Names: refers.Names, Rename: refers.Rename, InKeys: true}
}

func onlyID(text string) []string { return []string{text} }

func renameID(text, name, id string) string {
	if text == name {
		return id
	}
	return text
}

// nameOf returns the name by which others refer to the entry at a path.
func nameOf(path entry.Path) string {
	if kindAt(path).shared {
		return path.ID()
	}
	return string(path)
}

// names returns the names that the entry uses, each once.
func (e *record) names() []string {
	var names []string
	eachReference(kindAt(e.path()).fields, e.fields, "", func(_ string, value *tree.Node, refers *schema.Reference) {
		names = appendNames(names, value, refers)
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// appendNames appends the names in the texts that rewrite would map.
func appendNames(names []string, n *tree.Node, refers *schema.Reference) []string {
	switch {
	case refers.InKeys && n.Kind != tree.Map:
		return names
	case n.Kind != tree.List && n.Kind != tree.Map:
		return append(names, refers.Names(n.Text)...)
	}
	for _, item := range n.Items {
		if refers.InKeys {
			names = append(names, refers.Names(item.Key)...)
		} else {
			names = appendNames(names, item, refers)
		}
	}
	return names
}

// eachReference visits the fields of a map that name other things.
func eachReference(fields schema.Fields, n *tree.Node, prefix string, visit func(field string, value *tree.Node, refers *schema.Reference)) {
	for _, value := range n.Members() {
		if f := fields.Find(value.Key); f != nil && f.Refers != nil {
			visit(prefix+f.Key, value, f.Refers)
		} else if f != nil && f.Members != nil {
			eachReference(f.Members, value, prefix+f.Key+".", visit)
		}
	}
}

// rewrite maps the text of a value, or of each item of a list or a map. With inKeys, it maps only the keys of a map.
func rewrite(n *tree.Node, inKeys bool, with func(string) string) *tree.Node {
	switch {
	case inKeys && n.Kind != tree.Map:
		return n
	case n.Kind != tree.List && n.Kind != tree.Map:
		return n.Retyped(n.Kind, with(n.Text))
	}
	out := &tree.Node{Key: n.Key, Line: n.Line, Kind: n.Kind}
	for _, item := range n.Items {
		if inKeys {
			out.Items = append(out.Items, item.Keyed(with(item.Key)))
		} else {
			out.Items = append(out.Items, rewrite(item, false, with))
		}
	}
	return out
}

// withRenamed returns the value of a field with an id in place of each use of a name.
func withRenamed(value *tree.Node, refers *schema.Reference, name, id string) *tree.Node {
	return rewrite(value, refers.InKeys, func(text string) string {
		if !slices.Contains(refers.Names(text), name) {
			return text
		}
		return refers.Rename(text, name, id)
	})
}

// Rename returns the edits that give the entry at a path a new id, and rewrite every reference to it. A part can be
// renamed even if it has no entry, and then gets an empty one.
func (m *Model) Rename(path, id string) ([]Edit, error) { return m.rename(entry.Path(path), id) }

func (m *Model) rename(path entry.Path, id string) ([]Edit, error) {
	section, old := path.Split()
	k := kindAt(path)
	exists := func(path entry.Path) bool { return m.at(path) != nil || len(m.referrers(string(path))) > 0 }
	switch err := checkID(id); {
	case k == nil || k.single || !exists(path):
		return nil, refusal(0, "from", message.Errorf("model.no_entry", `there is no entry %q; write it as in "dimensions/bore"`, clip(string(path), 400)))
	case err != nil:
		return nil, refusal(0, "to", err)
	case id == old:
		return nil, nil
	case exists(section.Path(id)):
		return nil, refusal(0, "to", idTaken(k, id).Err())
	}
	var edits []edit
	name := nameOf(path)
	for _, user := range m.referrers(name) {
		eachReference(kindAt(user).fields, m.fields(user), "", func(field string, before *tree.Node, refers *schema.Reference) {
			after := withRenamed(before, refers, name, id)
			if !tree.Equal(before, after) {
				edits = append(edits, edit{Changed, user, field, before, after})
			}
		})
	}
	if k.renamesAlso != nil {
		edits = append(edits, k.renamesAlso(m, path, id)...)
	}
	if m.at(path) == nil && k.implied { // Only a Renamed edit lets the edits of others follow, and that needs an entry.
		edits = append(edits, edit{op: Added, path: path, new: &tree.Node{Kind: tree.Map}})
	}
	if m.at(path) != nil || k.implied { // This edit comes last, as the entry may be one of its own users.
		edits = append(edits, edit{Renamed, path, "", textNode(old), textNode(id)})
	}
	return published(edits), nil
}
