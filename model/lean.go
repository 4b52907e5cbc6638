package model

import (
	"encoding/json"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/model/internal/tree"
)

// mostLeanValues is how many measured values a model may have for LeanJSON to keep the lists of its batches.
const mostLeanValues = 5000

// batchLists are the fields of a batch that have an item for each part.
var batchLists = []string{"values", "serials", "times", "subgroups"}

// LeanJSON is MarshalJSON without what grows with each part that is made. It has no builds and no concessions. If there are more than
// 5,000 measured values, each list of a batch is replaced by its length, as in {"$count": 200}, which Read and Patch refuse.
func (m *Model) LeanJSON() json.RawMessage {
	kept := slices.DeleteFunc(slices.Clone(fileSections()), func(k *kind) bool {
		return k.section("") == entry.Builds || k.section("") == entry.Concessions
	})
	document := m.documentOf(kept, false)
	batches, values := document.Get(string(entry.Measurements)).Members(), 0
	for _, batch := range batches {
		values += len(batch.Get("values").Members())
	}
	if values <= mostLeanValues {
		return document.JSON()
	}
	for _, batch := range batches { // The document has its own copy of each entry's list of fields.
		for i, field := range batch.Items {
			if slices.Contains(batchLists, field.Key) {
				count := &tree.Node{Key: "$count", Kind: tree.Literal, Text: strconv.Itoa(len(field.Items))}
				batch.Items[i] = &tree.Node{Key: field.Key, Kind: tree.Map, Items: []*tree.Node{count}}
			}
		}
	}
	return document.JSON()
}

// EntryJSON returns the fields of the entry at a path as MarshalJSON writes them, or nil if there is no such entry.
func (m *Model) EntryJSON(path string) json.RawMessage { return m.fields(entry.Path(path)).JSON() }
