package team

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
)

// This file finds what a change of pins does to a project's own entries. Only that is for the owners of their areas to allow, since the
// publisher answers for the rest.

func isOwn(m *model.Model, path string) bool {
	return entry.Path(path).Top() != entry.Pins && m.Has(path) && m.PinOf(path) == ""
}

// OwnEdits returns the edits of entries that no pin holds.
func OwnEdits(before *model.Model, edits []model.Edit) []model.Edit {
	return slices.DeleteFunc(slices.Clone(edits), func(e model.Edit) bool { return !isOwn(before, e.Path) })
}

// TakenOver returns a removal for each of a model's own entries that some edits put under a pin, where its owner can no longer edit it.
func TakenOver(before, after *model.Model, edits []model.Edit) (removals []model.Edit) {
	for _, e := range edits {
		id, isPin := entry.Path(e.Path).In(entry.Pins)
		if !isPin || after.PinnedItem(id) == nil {
			continue
		}
		pin := after.PinnedItem(id)
		for _, path := range pin.Entries {
			if isOwn(before, path) && !slices.Contains(pin.Borrowed, path) {
				removals = append(removals, model.Edit{Op: model.Removed, Path: path})
			}
		}
	}
	return removals
}
