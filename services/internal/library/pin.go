package library

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

// A Pin is what a model says of one use of an item. Catalog.Resolve says whether that is true.
type Pin struct {
	ID string
	Key
	Kind, Entry   string
	Label, Digest string
}

// Pins returns the pins of a model, in their order.
func Pins(m *model.Model) (pins []Pin) {
	for _, id := range m.IDs(string(entry.Pins)) {
		p := m.PinnedItem(id)
		pins = append(pins, Pin{ID: id, Key: Key{p.Project, p.Item}, Kind: p.Kind, Entry: p.Entry, Label: p.Revision, Digest: p.Digest})
	}
	return pins
}

func (p Pin) holds(r *team.ItemRevision) bool { return p.Label == r.Label && p.Digest == r.Digest }

// A Release is some content of an item, which is published or may come to be.
type Release struct {
	Item     *Item
	Content  *sharing.Item
	Label    string
	Revision int          // of the item's project, that the content is of
	Renames  []model.Edit // that a proposal makes after that revision
}

func (r Release) source() sharing.Source {
	count := slices.Index(r.Item.Revisions, r.Item.Labelled(r.Label)) + 1 // It is 0 for content that is not published.
	return sharing.Source{Project: r.Item.Project, Item: r.Item.Number, Release: count, Revision: r.Label}
}

// Use returns the edits that put the release into a model under an id, or under its own.
func (r Release) Use(m *model.Model, id string) ([]model.Edit, error) {
	return sharing.Use(m, r.Content, r.source(), id)
}

// Update returns the edits that bring a pin, which the catalog resolves to the item, to the release. They follow the renames that the
// item's project has made between the two.
func (r Release) Update(m *model.Model, pin Pin) ([]model.Edit, error) {
	pinned, source := r.Item.Labelled(pin.Label).Revision, r.Item.Source
	renames := slices.Concat(source.RenamesIn(pinned, r.Revision), sharing.Reversed(source.RenamesIn(r.Revision, pinned)), r.Renames)
	return sharing.Update(m, pin.ID, r.Content, r.source(), renames)
}

// Updated returns a model with those of some pins that are of the item brought to the release.
func (r Release) Updated(m *model.Model, pins []Pin) (*model.Model, error) {
	for _, pin := range pins {
		if pin.Key != r.Item.Key() {
			continue
		}
		edits, err := r.Update(m, pin)
		if err != nil {
			return nil, err
		}
		if m, _, err = m.Merge(edits); err != nil {
			return nil, err
		}
	}
	return m, nil
}
