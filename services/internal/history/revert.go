package history

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/team"
)

// Revert returns the edits of a line's newest revision that take a change back, and keep what was done since. If a later
// change stands in the way, the Conflicts or the Problems name it and its author.
func (h *History) Revert(line string, c *events.Change, newest int) ([]model.Edit, error) {
	state, errTeam := h.Team(line)
	before, errBefore := h.store.Model(line, c.Revision-1)
	after, errAfter := h.store.Model(line, c.Revision)
	now, errNow := h.store.Model(line, newest)
	if err := errors.Join(errTeam, errBefore, errAfter, errNow); err != nil {
		return nil, err
	}
	undone := model.Side{Model: before}
	for _, e := range slices.Backward(events.Edits(c.Events)) {
		if e.Op == model.Renamed {
			path := renamedPath(e.Path, strings.Trim(string(e.New), `"`))
			undone.Renames = append(undone.Renames, model.Edit{Op: model.Renamed, Path: path, New: e.Old})
		}
	}
	_, edits, err := model.Combine(after, model.Side{Model: now, Renames: state.RenamesIn(c.Revision, newest)}, undone, nil)
	if err != nil {
		return nil, h.nameLaterChanges(err, laterChanges{line, state, undone.Renames, c.Revision, newest})
	}
	return edits, nil
}

// laterChanges are the changes of a line after the revision that is to be reverted.
type laterChanges struct {
	line             string
	state            *team.State
	undoneRenames    []model.Edit
	reverted, newest int
}

// A lastEdit is the change that last touched some place.
type lastEdit struct {
	revision int
	author   string
}

// nameLaterChanges rewrites the refusal of a revert, whose own words are those for two people who edit at once.
func (h *History) nameLaterChanges(refusal error, later laterChanges) error {
	conflicts, _ := errors.AsType[model.Conflicts](refusal)
	problems, _ := errors.AsType[model.Problems](refusal)
	var places []string
	for _, c := range conflicts {
		places = append(places, c.Field)
	}
	for _, p := range problems {
		places = append(places, p.Field)
	}
	found, err := h.lastEdits(later, places)
	if err != nil {
		return err
	}
	for i, c := range conflicts {
		if last, ok := found[c.Field]; ok {
			said := message.New("history.changed_since", "%s changed it later, in revision %d; revert that change first, or edit it by hand", last.author, last.revision)
			conflicts[i].Message, conflicts[i].Coded = said.Text, &said
		}
	}
	for i, p := range problems {
		if last, ok := found[p.Field]; ok {
			cause := message.Plain(p.Message)
			if p.Coded != nil {
				cause = *p.Coded
			}
			said := message.New("history.needed_since", "%s changed it later, in revision %d, and after the revert it would be wrong: %v", last.author, last.revision, cause)
			problems[i].Message, problems[i].Coded = said.Text, &said
		}
	}
	return refusal
}

// lastEdits finds, for each of some places, the newest later change of it or, failing that, of another field of its entry.
func (h *History) lastEdits(later laterChanges, places []string) (map[string]lastEdit, error) {
	exact, nearby := map[string]lastEdit{}, map[string]lastEdit{}
	for from := later.newest; from > later.reverted && len(exact) < len(places); {
		page, err := h.stored(later.line, from, later.reverted+1, 200)
		if err != nil {
			return nil, err
		}
		for _, c := range page {
			later.noteEdits(c, places, exact, nearby)
		}
		from -= len(page)
	}
	maps.Copy(nearby, exact)
	return nearby, nil
}

// noteEdits records a change for each of some places that has no record yet: in exact if the change edits that very place, and
// otherwise in nearby if it edits the place's entry.
func (later laterChanges) noteEdits(c *events.Change, places []string, exact, nearby map[string]lastEdit) {
	renames := append(later.state.RenamesIn(c.Revision-1, later.newest), later.undoneRenames...)
	for _, e := range c.Events {
		if e.Area == events.Team {
			continue
		}
		path := team.PathAfter(e.Path, renames)
		edited := placeOf(path, e.Field)
		for _, place := range places {
			if _, known := exact[place]; !known && overlap(place, edited, "/") && !keepsValues(e, place) {
				exact[place] = lastEdit{c.Revision, authorOf(c, e)}
			} else if _, known := nearby[place]; !known && within(place, path) {
				nearby[place] = lastEdit{c.Revision, authorOf(c, e)}
			}
		}
	}
}

// keepsValues reports whether an event only moves or renames the entry at a place.
func keepsValues(e events.Event, place string) bool {
	return strings.HasSuffix(e.Type, "."+string(model.Renamed)) || strings.HasSuffix(e.Type, "."+string(model.Reordered)) && e.Path != place
}

// placeOf names a field as a Conflict or a Problem does.
func placeOf(path, field string) string {
	switch {
	case field == "":
		return path
	case path == "project":
		return field
	}
	return path + "/" + strings.ReplaceAll(field, ".", "/")
}

// authorOf returns who made an edit, which in a merge is not who signed the change.
func authorOf(c *events.Change, e events.Event) string {
	if e.Author != "" {
		return e.Author
	}
	for _, other := range c.Events {
		if author, isMerge := team.ProposerOf(other); isMerge {
			return author
		}
	}
	return c.Author
}
