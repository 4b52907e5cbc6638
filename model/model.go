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

	"github.com/google/btree"

	"tolchain/internal/entry"
	"tolchain/model/internal/tree"
)

// MaxBytes is the size limit of a model file or a patch.
const MaxBytes = 32 << 20

const maxEntries = 500_000

// A Model is one state of a project. The zero value is an empty model.
type Model struct {
	entries  *btree.BTreeG[*record]
	mentions *btree.BTreeG[mention]
	ranks    int // given out so far
	extent   extent
	warnings []Problem
}

// A mention records that the entry at path uses a name: the id of a shared kind, or the path of any other.
type mention struct {
	name string
	path entry.Path
}

// draft returns a copy that may be changed until it is shared.
func (m *Model) draft() *Model {
	if m.entries == nil {
		return &Model{
			entries: btree.NewG(16, func(a, b *record) bool {
				return a.section < b.section || a.section == b.section && a.id < b.id
			}),
			mentions: btree.NewG(16, func(a, b mention) bool {
				return a.name < b.name || a.name == b.name && a.path < b.path
			}),
		}
	}
	// Clone writes to its receiver, so it is given copies: m is being read by others.
	entries, mentions := *m.entries, *m.mentions
	return &Model{entries: entries.Clone(), mentions: mentions.Clone(), ranks: m.ranks, extent: m.extent}
}

func (m *Model) get(section entry.Section, id string) *record {
	if m.entries == nil {
		return nil
	}
	e, _ := m.entries.Get(&record{section: section, id: id})
	return e
}

func (m *Model) at(path entry.Path) *record { return m.get(path.Split()) }

// fields returns the fields of the entry at a path, or nil.
func (m *Model) fields(path entry.Path) *tree.Node {
	if e := m.at(path); e != nil {
		return e.fields
	}
	return nil
}

// section returns the entries of a section, in their order.
func (m *Model) section(section entry.Section) []*record {
	var entries []*record
	if m.entries != nil {
		m.entries.AscendRange(&record{section: section}, &record{section: section + "\x00"}, func(e *record) bool {
			entries = append(entries, e)
			return true
		})
	}
	slices.SortFunc(entries, byRank)
	return entries
}

func byRank(a, b *record) int { return cmp.Compare(a.rank, b.rank) }

// hasAny reports whether a section has an entry.
func (m *Model) hasAny(section entry.Section) (found bool) {
	if m.entries != nil {
		m.entries.AscendGreaterOrEqual(&record{section: section}, func(e *record) bool {
			found = e.section == section
			return false
		})
	}
	return found
}

// children returns the entries within the one at a path, section by section.
func (m *Model) children(path entry.Path) []*record {
	var all []*record
	for _, k := range kindAt(path).children {
		all = append(all, m.section(k.section(path))...)
	}
	return all
}

// put stores an entry in a draft.
func (m *Model) put(e *record) {
	old, _ := m.entries.ReplaceOrInsert(e)
	var before []string
	if old != nil {
		before, m.extent = old.names(), m.extent.minus(old.extent())
	}
	m.extent = m.extent.plus(e.extent())
	m.updateMentions(e.path(), before, e.names())
}

// drop removes an entry from a draft.
func (m *Model) drop(e *record) {
	m.entries.Delete(e)
	m.extent = m.extent.minus(e.extent())
	m.updateMentions(e.path(), e.names(), nil)
}

// updateMentions takes two sorted lists of names. It leaves alone those that are in both, as a batch has thousands.
func (m *Model) updateMentions(path entry.Path, before, after []string) {
	for len(before)+len(after) > 0 {
		switch {
		case len(after) == 0 || len(before) > 0 && before[0] < after[0]:
			m.mentions.Delete(mention{before[0], path})
			before = before[1:]
		case len(before) == 0 || after[0] < before[0]:
			m.mentions.ReplaceOrInsert(mention{after[0], path})
			after = after[1:]
		default:
			before, after = before[1:], after[1:]
		}
	}
}

// referrers returns the paths of the entries that use a name.
func (m *Model) referrers(name string) []entry.Path {
	var paths []entry.Path
	if m.mentions != nil {
		m.mentions.AscendRange(mention{name: name}, mention{name: name + "\x00"}, func(use mention) bool {
			paths = append(paths, use.path)
			return true
		})
	}
	return paths
}

// IDs returns the ids of a section, such as "dimensions", in their order.
func (m *Model) IDs(section string) []string { return m.ids(entry.Section(section)) }

func (m *Model) ids(section entry.Section) []string {
	entries := m.section(section)
	ids := make([]string, len(entries))
	for i, e := range entries {
		ids[i] = e.id
	}
	return ids
}

// Has reports whether there is an entry at a path.
func (m *Model) Has(path string) bool { return m.at(entry.Path(path)) != nil }

// Line returns the line at which the entry at a path was read from a file, or 0.
func (m *Model) Line(path string) int {
	if fields := m.fields(entry.Path(path)); fields != nil {
		return int(fields.Line)
	}
	return 0
}

// Warnings returns what Read had to assume about the file.
func (m *Model) Warnings() []Problem { return slices.Clone(m.warnings) }
