// Package model is the vocabulary of tolerance design: sizes, dimensions, joints and requirements, the file that
// holds them, and the edits that change them.
//
// A Model never changes. An edit gives a new one that shares all else with the old, so the cost of an edit does not
// grow with the project, and a Model may be used from many goroutines.
//
// Each entry has a path, such as "dimensions/bore". The name and units are the entry "project".
package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/btree"

	"tolchain/model/internal/tree"
)

// MaxBytes is the size limit of a model file or a patch.
const MaxBytes = 32 << 20

const maxEntries = 500_000

// A Model is one state of a project. The zero value is an empty model.
type Model struct {
	entries  *btree.BTreeG[*entry]
	mentions *btree.BTreeG[mention]
	ranks    int // given out so far
	warnings []Problem
}

type entry struct {
	section, id string
	rank        int // its place in the section
	fields      *tree.Node
}

// A mention records that the entry at path uses a name: an id, or "parts/" and a part.
type mention struct{ name, path string }

func (e *entry) path() string { return join(e.section, e.id) }

func join(section, id string) string {
	if section == "" {
		return id
	}
	return section + "/" + id
}

func split(path string) (section, id string) {
	at := strings.LastIndexByte(path, '/')
	return path[:max(at, 0)], path[at+1:]
}

// draft returns a copy that may be changed until it is shared.
func (m *Model) draft() *Model {
	if m.entries == nil {
		return &Model{
			entries: btree.NewG(16, func(a, b *entry) bool {
				return a.section < b.section || a.section == b.section && a.id < b.id
			}),
			mentions: btree.NewG(16, func(a, b mention) bool {
				return a.name < b.name || a.name == b.name && a.path < b.path
			}),
		}
	}
	// Clone writes to its receiver, so it is given copies: m is being read by others.
	entries, mentions := *m.entries, *m.mentions
	return &Model{entries: entries.Clone(), mentions: mentions.Clone(), ranks: m.ranks}
}

func (m *Model) get(section, id string) *entry {
	if m.entries == nil {
		return nil
	}
	e, _ := m.entries.Get(&entry{section: section, id: id})
	return e
}

func (m *Model) at(path string) *entry { return m.get(split(path)) }

// fields returns the fields of the entry at a path, or nil.
func (m *Model) fields(path string) *tree.Node {
	if e := m.at(path); e != nil {
		return e.fields
	}
	return nil
}

// section returns the entries of a section, in their order.
func (m *Model) section(section string) []*entry {
	var entries []*entry
	if m.entries != nil {
		m.entries.AscendRange(&entry{section: section}, &entry{section: section + "\x00"}, func(e *entry) bool {
			entries = append(entries, e)
			return true
		})
	}
	slices.SortFunc(entries, func(a, b *entry) int { return cmp.Compare(a.rank, b.rank) })
	return entries
}

// put stores an entry in a draft.
func (m *Model) put(e *entry) {
	old, _ := m.entries.ReplaceOrInsert(e)
	var before []string
	if old != nil {
		before = old.names()
	}
	m.remention(e.path(), before, e.names())
}

// drop removes an entry from a draft.
func (m *Model) drop(e *entry) {
	m.entries.Delete(e)
	m.remention(e.path(), e.names(), nil)
}

func (m *Model) remention(path string, before, after []string) {
	if slices.Equal(before, after) {
		return
	}
	for _, name := range before {
		m.mentions.Delete(mention{name, path})
	}
	for _, name := range after {
		m.mentions.ReplaceOrInsert(mention{name, path})
	}
}

// naming returns the paths of the entries that use a name.
func (m *Model) naming(name string) []string {
	var paths []string
	if m.mentions != nil {
		m.mentions.AscendRange(mention{name: name}, mention{name: name + "\x00"}, func(use mention) bool {
			paths = append(paths, use.path)
			return true
		})
	}
	return paths
}

// IDs returns the ids of a section, such as "dimensions", in their order.
func (m *Model) IDs(section string) []string {
	entries := m.section(section)
	ids := make([]string, len(entries))
	for i, e := range entries {
		ids[i] = e.id
	}
	return ids
}

// Has reports whether there is an entry at a path.
func (m *Model) Has(path string) bool { return m.at(path) != nil }

// Line returns the line at which the entry at a path was read from a file, or 0.
func (m *Model) Line(path string) int {
	if fields := m.fields(path); fields != nil {
		return int(fields.Line)
	}
	return 0
}

// Name returns the model's name.
func (m *Model) Name() string { return m.fields("project").Get("name").String() }

// Units returns "mm" or "in". Every length that the model gives is in this unit.
func (m *Model) Units() string { return cmp.Or(m.fields("project").Get("units").String(), "mm") }

// Warnings returns what Read had to assume about the file.
func (m *Model) Warnings() []Problem { return slices.Clone(m.warnings) }
