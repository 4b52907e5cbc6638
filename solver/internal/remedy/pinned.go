package remedy

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/whatif"
)

// This file keeps the remedies away from the sizes of shared parts, which only their owners can change.

func isPinned(m *model.Model, dimension string) bool {
	return m.PinOf(string(entry.Dimensions.Path(dimension))) != ""
}

// keptByPins names the pinned dimensions of a chain, if it has any.
func keptByPins(m *model.Model, c *chain.Chain) []message.Message {
	var ids []string
	for _, link := range c.Listed() {
		if link.Kind == chain.Dimension && isPinned(m, link.ID) {
			ids = append(ids, link.ID)
		}
	}
	return whatif.KeptByPins(ids)
}

// withPins returns an obstacle that the pinned dimensions of the chain may have caused, with their names after it.
func (c *comparison) withPins(obstacle message.Message) error {
	return message.Join("; ", slices.Insert(keptByPins(c.present, c.open.drawn.Chain), 0, obstacle)...).Err()
}

// errPinned is the refusal to change the entry at a path, which a pin holds.
func errPinned(m *model.Model, path entry.Path) error {
	return message.Errorf("pin.cannot_change", "%s belongs to a copy of %s, so only its owner can change it", path.ID(), m.PinnedItem(m.PinOf(string(path))).Label())
}
