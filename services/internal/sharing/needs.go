package sharing

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
)

// This file places the methods and the materials that a part needs. One local entry may serve several pins and the project itself,
// as long as it has the figures that each expects.

// figuresAt returns a text that is the same for two methods or materials exactly if their figures are. An id that is a usual one has
// figures without an entry.
func figuresAt(m *model.Model, path string) string {
	return m.Explicit([]string{path}).Excerpt([]string{path}, map[string]string{path: "any"}).Digest()
}

// isKnown reports whether the id of a method or a material has a meaning in a model.
func isKnown(m *model.Model, path string) bool {
	return m.Has(path) || figuresAt(m, path) != figuresAt(&model.Model{}, pathOf(sectionOf(path), "unknown"))
}

// canServe reports whether a method or a material of the item can lie at a local path without changing what that means.
func (c *itemCopy) canServe(path, local string) bool {
	m := c.model
	if c.outgoing[local] { // Only the usual meaning of its id is left.
		m = &model.Model{}
	}
	return !isKnown(m, local) || c.hasFigures(path, local) || figuresAt(c.content, path) == figuresAt(m, local)
}

// hasFigures reports whether a local method or material has the figures of one of the item.
func (c *itemCopy) hasFigures(path, local string) bool {
	return figuresAt(c.content, path) == figuresAt(c.model, local)
}

func (c *itemCopy) giveNeed(path, local string) {
	c.give(path, local)
	switch {
	case !c.model.Has(local) || c.outgoing[local]:
	case c.old != nil && c.old.SourceIDs[local] != "" && !slices.Contains(c.old.Borrowed, local):
		c.outgoing[local] = true // The pin has brought it, and others use it too. It is written again with the same figures.
	default:
		c.borrowed = append(c.borrowed, local)
	}
}

// sparingOtherPins returns the edits that give the pinned parts a copy of a method or a material whose figures are about to change.
// Each of those parts keeps the figures with which it was published.
func (c *itemCopy) sparingOtherPins() []model.Edit {
	if !isNeed(c.path) || c.hasFigures(c.item.Path, c.path) {
		return nil
	}
	var users []string
	for _, pin := range holders(c.model, c.path) {
		if pin.Entry != c.path {
			users = slices.Concat(users, slices.DeleteFunc(pin.Entries, isNeed), []string{pathOf(entry.Pins, pin.ID)})
		}
	}
	if users == nil {
		return nil
	}
	spare := firstFree(sectionOf(c.path), idOf(c.path), idOf(c.path), func(path string) bool { return path != c.path && !isKnown(c.model, path) })
	added := model.Edit{Op: model.Added, Path: spare, New: c.model.Explicit([]string{c.path}).EntryJSON(c.path)}
	return append([]model.Edit{added}, model.Diff(c.model.Excerpt(users, nil), c.model.Excerpt(users, map[string]string{c.path: idOf(spare)}))...)
}
