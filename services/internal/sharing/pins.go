package sharing

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// A Pin is one use of an item in a model.
type Pin struct {
	model.PinnedItem
	Matches bool `json:"matches"` // its entries are still what was published
}

// Pins returns those of a model, in their order. It reads all their entries; Model.PinnedItem does not.
func Pins(m *model.Model) (pins []Pin) {
	for _, id := range m.IDs(string(entry.Pins)) {
		pins = append(pins, Pin{PinnedItem: *m.PinnedItem(id), Matches: m.PinMatches(id)})
	}
	return pins
}

// Detach returns the edits that remove a pin. Its entries stay, and are the project's own from then on.
func Detach(m *model.Model, pinID string) ([]model.Edit, error) {
	path := pathOf(entry.Pins, pinID)
	if m.PinnedItem(pinID) == nil {
		return nil, noPin(pinID)
	}
	return []model.Edit{{Op: model.Removed, Path: path, Old: m.EntryJSON(path)}}, nil
}

func noPin(id string) error {
	return problem(pathOf(entry.Pins, id), message.New("sharing.no_pin", "there is no pin %.100q", id))
}

// holders returns the pins that hold the entry at a path.
func holders(m *model.Model, path string) (pins []*model.PinnedItem) {
	for _, user := range m.Referrers(path) {
		if sectionOf(user) == entry.Pins {
			pins = append(pins, m.PinnedItem(idOf(user)))
		}
	}
	return pins
}

// pinAt returns the pin whose part, method or material is the entry at a path, or nil.
func pinAt(m *model.Model, path string) *model.PinnedItem {
	for _, pin := range holders(m, path) {
		if pin.Entry == path {
			return pin
		}
	}
	return nil
}
