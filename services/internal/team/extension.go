package team

import (
	"strings"

	"tolchain/events"
	"tolchain/model"
)

// An extension decides and applies the acts on one kind of thing, such as guests. It checks the role and the archive itself.
type extension struct {
	decide func(s *State, a Actor, r Request, m *model.Model) ([]events.Event, error)
	// apply changes a copy of a state, and never what that shares with the original.
	apply func(s *State, c *events.Change, e events.Event) error
}

// extensions holds each extension by the noun that its acts start with. The file of each one registers it.
var extensions = map[string]extension{}

// extensionOf returns the extension for an act, or for the type of a team event.
func extensionOf(act string) (extension, bool) {
	noun, _, _ := strings.Cut(act, ".")
	found, ok := extensions[noun]
	return found, ok
}
