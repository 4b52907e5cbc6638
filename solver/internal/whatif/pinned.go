package whatif

import (
	"slices"

	"tolchain/internal/message"
)

// KeptByPins says that some sizes have been left alone because pins hold them. It returns nothing if there are none.
func KeptByPins(sizes []string) []message.Message {
	if len(sizes) == 0 {
		return nil
	}
	list := message.List(slices.Compact(slices.Sorted(slices.Values(sizes))))
	return []message.Message{message.New("pin.kept", "what belongs to a shared part stays as it is: %s", list)}
}
