package commands

import (
	"encoding/json"
	"errors"

	"tolchain/events"
	"tolchain/model"
)

// follow puts a command that was made against an earlier revision of a line into the ids that the line has now. Moved gives
// the present path for each of its paths that has changed.
func (p *project) follow(c *Command, l *line) (moved map[string]string, refusal error) {
	if c.Since == 0 || c.Since >= l.head.Revision || !p.main.team.RoleOf(c.Actor).Records() {
		return nil, nil
	}
	renames := l.team.RenamesIn(c.Since, l.head.Revision)
	if c.Op == Rename {
		return followRename(c, l.model, renames)
	}
	if len(renames) == 0 {
		return nil, nil
	}
	edits, moved, err := model.Follow(events.Edits(c.Events), renames)
	c.Events = events.Of(edits)
	return moved, err
}

// followRename is follow for a command that itself renames an entry of the model m.
func followRename(c *Command, m *model.Model, renames []model.Edit) (moved map[string]string, refusal error) {
	id, _ := json.Marshal(c.To) // Any text can be written.
	rename := model.Edit{Op: model.Renamed, Path: c.From, New: id}
	if noun, _ := rename.Subject(); noun == "" { // The path is malformed, and is refused as such.
		return nil, nil
	}
	edits, moved, err := model.Follow([]model.Edit{rename}, renames)
	switch {
	case err != nil:
		return moved, err
	case len(edits) == 0: // Someone has made this very rename.
		c.Op, c.Events = Merge, nil
		return nil, nil
	}
	c.From = edits[0].Path
	if _, err := m.Rename(c.From, c.To); err != nil {
		if _, _, err := m.Merge(edits); errors.As(err, new(model.Conflicts)) { // The entry has been removed.
			return moved, err
		}
	}
	return moved, nil
}
