package sharing

import (
	"cmp"
	"encoding/json"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// Use returns the edits that put an item into a model under an id, which is the item's own if it is "". They add a pin, which has
// the same id if that is free. The error is model.Problems.
//
// What the model has under that id is replaced. The sizes of a part that match those of the item keep their ids.
func Use(m *model.Model, item *Item, source Source, localID string) ([]model.Edit, error) {
	path := pathOf(sectionOf(item.Path), cmp.Or(localID, idOf(item.Path)))
	if _, err := m.Patch(encoded(map[entry.Section]map[string]any{sectionOf(item.Path): {cmp.Or(localID, idOf(item.Path)): nil}})); err != nil {
		return nil, err // The id is malformed.
	}
	old := pinAt(m, path)
	if old != nil && old.Project == source.Project && old.Item == source.Item && old.Digest == item.Digest {
		return Update(m, old.ID, item, source, nil)
	}
	c, err := newCopy(m, item, path, old)
	if err != nil {
		return nil, err
	}
	if item.Kind == Part {
		c.matchPart()
	}
	return c.edits(source)
}

// Update returns the edits that take a pin to another revision of its item. Renames are the Renamed edits that the source has made
// between the two revisions, oldest first. The entries keep their local ids, and what the project has added stays.
//
// The error is model.Problems, as when the model names a size that the revision no longer has. A surface that has gone is no
// error here: it leaves a gap in the chains through it, which is the error of their requirements.
func Update(m *model.Model, pinID string, item *Item, source Source, renames []model.Edit) ([]model.Edit, error) {
	old := m.PinnedItem(pinID)
	if old == nil {
		return nil, noPin(pinID)
	}
	if old.Kind != item.Kind {
		return nil, problem(pathOf(entry.Pins, pinID), message.New("sharing.other_kind", "this pin is of %s, which %s cannot replace", old.Entry, item.Path))
	}
	c, err := newCopy(m, item, old.Entry, old)
	if err != nil {
		return nil, err
	}
	now := sourcePaths(old)
	for _, rename := range renames {
		follow(now, rename)
	}
	for _, local := range old.Entries {
		path := now[local]
		if owner := sectionOf(path).Owner(); owner.Section() == entry.Parts { // The part is the same one, whatever its id.
			path = item.Path + path[len(owner):]
		}
		if path != "" && local != old.Entry {
			c.match(path, local)
		}
	}
	return c.edits(source)
}

// Reversed returns the renames that undo some, for an Update to an earlier revision.
func Reversed(renames []model.Edit) (reversed []model.Edit) {
	for _, e := range slices.Backward(renames) {
		reversed = append(reversed, model.Edit{Op: model.Renamed, Path: string(renamedTo(e)), New: encoded(idOf(e.Path))})
	}
	return reversed
}

func renamedTo(rename model.Edit) entry.Path {
	var id string
	_ = json.Unmarshal(rename.New, &id) // The log holds only sound ones.
	return sectionOf(rename.Path).Path(id)
}

// sourcePaths returns the path that each entry of a pin has at the source, by its local path.
func sourcePaths(pin *model.PinnedItem) map[string]string {
	paths := map[string]string{}
	for local, id := range pin.SourceIDs {
		section := sectionOf(local)
		if owner := section.Owner(); owner != "" {
			section = owner.Section().Path(pin.SourceIDs[string(owner)]).Within(section.Key())
		}
		paths[local] = pathOf(section, id)
	}
	return paths
}

// follow moves some paths with a rename. A rename needs a free id, so whatever had the new one has been removed.
func follow(paths map[string]string, rename model.Edit) {
	from, to := entry.Path(rename.Path), renamedTo(rename)
	for local, path := range paths {
		switch {
		case from.Contains(entry.Path(path)):
			paths[local] = string(to) + path[len(from):]
		case to.Contains(entry.Path(path)):
			delete(paths, local)
		}
	}
}
