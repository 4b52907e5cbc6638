package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// This file copies the entries of a part out of a model, so that they can go into another.

// Excerpt returns a model that has the units of this one, and those of the entries at some paths that exist. The entries are of the
// kinds that can be pinned, or are pins. Ids gives some of them new ids, by their paths, and their references follow. The result is
// not judged.
func (m *Model) Excerpt(paths []string, ids map[string]string) *Model {
	renames := map[string]string{}
	for path, id := range ids {
		if path := entry.Path(path); kindAt(path) != nil && path.ID() != id {
			renames[nameOf(path)] = id
		}
	}
	out := m.emptyInSameUnits()
	for _, path := range paths {
		e := m.at(entry.Path(path))
		if e == nil {
			continue
		}
		section := e.section
		if owner := section.Owner(); ids[string(owner)] != "" {
			section = owner.Section().Path(ids[string(owner)]).Within(section.Key())
		}
		out.put(&record{section, cmp.Or(ids[path], e.id), e.rank, e.withIDs(renames)})
	}
	return out
}

func (m *Model) emptyInSameUnits() *Model {
	out := new(Model).draft()
	out.ranks = m.ranks
	out.put(&record{"", string(projectPath), 0, withField(nil, projectKind.fields, "units", textNode(m.Units()))})
	return out
}

// withIDs returns the fields of an entry after several renamings, which are given by name and made all at once.
func (e *record) withIDs(renames map[string]string) *tree.Node {
	fields, out := kindAt(e.path()).fields, e.fields
	if len(renames) == 0 {
		return out
	}
	eachReference(fields, e.fields, "", func(field string, value *tree.Node, refers *schema.Reference) {
		out = withField(out, fields, field, rewrite(value, refers.InKeys, func(text string) string {
			names := refers.Names(text)
			if part, surface, dotted := strings.Cut(text, "."); dotted && refers == toPart { // A surface follows its feature.
				text = part + "." + cmp.Or(renames[string(featuresOf(part).Path(surface))], surface)
			}
			for _, name := range slices.Backward(names) { // An entry's name holds the old id of its owner, so it goes first.
				if id := renames[name]; id != "" {
					text = refers.Rename(text, name, id)
				}
			}
			return text
		}))
	})
	return out
}

// Explicit is Excerpt for entries that must mean the same in any model. Each states what it has taken from the defaults or from the
// tables, and has no local fields but its name and its note. A usual method or material, and a part that is only named, get an entry.
func (m *Model) Explicit(paths []string) *Model {
	out := m.emptyInSameUnits()
	for _, path := range paths {
		section, id := entry.Path(path).Split()
		e := m.get(section, id)
		if e == nil {
			out.ranks++
			e = &record{section, id, out.ranks, &tree.Node{Kind: tree.Map}}
		}
		local := slices.DeleteFunc(section.LocalFields(), func(key string) bool { return key == "name" || key == "note" })
		out.put(&record{section, id, e.rank, withoutFields(m.explicitFields(e), local...)})
	}
	return out
}

func (m *Model) explicitFields(e *record) *tree.Node {
	fields, out := kindAt(e.path()).fields, e.fields
	state := func(key string, otherwise *tree.Node) {
		out = withField(out, fields, key, cmp.Or(m.setting(e, key), otherwise))
	}
	if fields.Find("distribution") != nil && (e.section != entry.Processes || e.fields.Get(setupErrorsKey) != nil) {
		state("distribution", textNode(Normal))
		if shapedBy[out.Get("distribution").Text]["sigma_level"] && (e.fields.Get("cpk") == nil || !shapedBy[out.Get("distribution").Text]["cpk"]) {
			state("sigma_level", numberNode(3))
			out = withoutFields(out, "cpk") // It has no effect on this distribution, and may not stand beside a sigma level.
		}
	}
	switch e.section {
	case entry.Dimensions:
		if size, err := notation.Parse(e.text("size"), m.context(e.direction())); err == nil && size.Bare {
			state("general", textNode(noGeneralClass))
		}
	case entry.Parts:
		if m.hasAny(featuresOf(e.id)) {
			state("standard", textNode("asme"))
		}
	case entry.Methods, entry.Materials:
		for _, figure := range m.figures(e.path()).Items {
			out = withField(out, fields, figure.Key, figure)
		}
	}
	return out
}

// figures returns the figures of a method or a material, as its entry or else the table of usual ones gives them.
func (m *Model) figures(path entry.Path) *tree.Node {
	out := &tree.Node{Kind: tree.Map}
	add := func(key string, usual float64) {
		if own := m.fields(path).Get(key); own != nil {
			out = out.With(key, own)
		} else if usual != 0 {
			out = out.With(key, numberNode(usual))
		}
	}
	if path.Section() == entry.Methods {
		add("grade", float64(usualGrades[path.ID()]))
		return out
	}
	usual := usualMaterials[path.ID()]
	add("expansion", *cmp.Or(usual.Expansion, new(0.0)))
	add("modulus", usual.Modulus)
	add("poisson", usual.Poisson)
	return out
}

func numberNode(value float64) *tree.Node {
	return &tree.Node{Kind: tree.Literal, Text: strconv.FormatFloat(value, 'f', -1, 64)}
}

func withoutFields(n *tree.Node, keys ...string) *tree.Node {
	for _, key := range keys {
		if n.Get(key) != nil {
			n = n.With(key, nil)
		}
	}
	return n
}

// Referrers returns the paths of the entries that name the one at a path, which need not exist.
func (m *Model) Referrers(path string) (paths []string) {
	if kindAt(entry.Path(path)) == nil {
		return nil
	}
	for _, user := range m.referrers(nameOf(entry.Path(path))) {
		paths = append(paths, string(user))
	}
	return paths
}

// Taken reports whether an entry could not be added at a path under its id, or would be taken for something that the model names.
func (m *Model) Taken(path string) bool {
	k, id := kindAt(entry.Path(path)), entry.Path(path).ID()
	if k == nil || checkID(id) != nil || m.Has(path) || len(m.Referrers(path)) > 0 {
		return true
	}
	return k.shared && slices.ContainsFunc(kinds, func(other *kind) bool { return other.shared && m.get(other.section(""), id) != nil })
}
