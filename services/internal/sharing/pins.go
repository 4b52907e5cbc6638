package sharing

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// AlteredPins returns a warning for each pin whose entries are not what was published, as in a file that was edited by hand.
func AlteredPins(m *model.Model) (warnings []model.Problem) {
	for _, id := range m.IDs(string(entry.Pins)) {
		if m.PinMatches(id) {
			continue
		}
		pin, path := m.PinnedItem(id), pathOf(entry.Pins, id)
		altered := message.New("pin.altered", "%s is no longer the same as %s; take that revision again, or detach the pin", pin.Entry, pin.Label())
		warnings = append(warnings, model.Problem{Line: m.Line(path), Field: path, Message: altered.Text, Coded: &altered})
	}
	return warnings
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
