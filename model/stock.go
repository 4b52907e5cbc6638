package model

import (
	"cmp"
	"maps"
	"slices"

	"tolchain/internal/entry"
)

// visitWhile calls a function for the entries of a section, by their ids, for as long as it returns true.
func (m *Model) visitWhile(section entry.Section, visit func(*record) bool) {
	if m.entries != nil {
		m.entries.AscendRange(&record{section: section}, &record{section: section + "\x00"}, visit)
	}
}

// MeasuredParts returns the parts that have pieces in a batch which is not retired, in the order of their first such batches.
func (m *Model) MeasuredParts() (parts []string) {
	firstBatch := map[string]int{} // by what is measured
	m.visitWhile(entry.Measurements, func(batch *record) bool {
		if batch.fields.Get("serials") != nil && batch.text("retired") != "true" {
			if rank, seen := firstBatch[batch.text("of")]; !seen || batch.rank < rank {
				firstBatch[batch.text("of")] = batch.rank
			}
		}
		return true
	})
	for _, of := range slices.SortedFunc(maps.Keys(firstBatch), func(a, b string) int { return cmp.Compare(firstBatch[a], firstBatch[b]) }) {
		if part := m.PartMeasured(of); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}

// CountUpTo counts the builds and the pieces. Each count stops at one more than its limit, so a large stock costs no more than a
// small one.
func (m *Model) CountUpTo(mostBuilds, mostPieces int) (builds, pieces int) {
	m.visitWhile(entry.Builds, func(*record) bool {
		builds++
		return builds <= mostBuilds
	})
	seen := map[serialName]bool{}
	m.visitWhile(entry.Measurements, func(batch *record) bool {
		part := m.PartMeasured(batch.text("of"))
		for _, serial := range batch.fields.Get("serials").Members() {
			if seen[serialName{part, serial.Text}] = true; len(seen) > mostPieces {
				return false
			}
		}
		return true
	})
	return builds, len(seen)
}

// FindBuild returns the build with an id or else the one with that name, which is the serial of the unit. It is nil if there is none.
func (m *Model) FindBuild(idOrName string) *Build {
	found := m.Build(idOrName)
	m.visitWhile(entry.Builds, func(e *record) bool {
		if found == nil && idOrName != "" && e.text("name") == idOrName {
			found = m.Build(e.id)
		}
		return found == nil
	})
	return found
}
