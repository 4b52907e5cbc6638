package commands

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/team"
)

// decide returns the events for a command and the model after them. Every rule on who may write what is applied here.
// Branch is the line of the proposal that the command edits or reviews.
func (p *project) decide(c *Command, file *model.Model, branch *line) ([]events.Event, *model.Model, error) {
	role := p.main.team.RoleOf(c.Actor)
	switch {
	case p.main.head.Revision == 0 && file != nil && c.Proposal == 0:
		return decideFirst(c, file)
	case p.main.head.Revision > 0 && c.Op == Act && c.Team.Act == team.GuestComment: // A guest has an invitation in place of a role.
		return p.decideAct(c, branch)
	case p.main.head.Revision == 0 || role == "":
		return nil, nil, errMissing
	case c.Op == Create:
		return nil, nil, errExists
	case c.Op == Act && c.Team.Act == team.AskConcession:
		return p.decideConcession(c)
	case c.Op == Act:
		return p.decideAct(c, branch)
	case c.Proposal != 0:
		if _, err := p.main.team.Editable(role, c.Proposal); err != nil {
			return nil, nil, err
		}
		next, edits, err := branch.edited(c, file)
		decided := events.Of(edits)
		if c.Base > branch.team.Base {
			decided = append(decided, team.Based(c.Base))
		}
		return decided, next, err
	}
	if err := p.main.team.Permit(role, nil); err != nil {
		return nil, nil, err
	}
	next, edits, err := p.main.edited(c, file)
	if err != nil {
		return nil, nil, err
	}
	judged := slices.Concat(edits, team.TakenOver(p.main.model, next, edits))
	if c.Op == Rename && len(edits) > 0 { // The references follow, whoever owns them.
		judged = []model.Edit{{Op: model.Renamed, Path: c.From}}
	}
	if c.AcrossAreas && role.Edits() {
		role = team.Owner
	}
	decided := append(events.Of(edits), p.main.team.MoveThreads(p.main.model, next, edits, c.Reverts)...)
	return decided, next, cmp.Or(team.KeepConcessions(judged), p.main.team.Permit(role, judged))
}

// decideFirst decides the first change of a project.
func decideFirst(c *Command, file *model.Model) ([]events.Event, *model.Model, error) {
	empty := &model.Model{}
	next, edits, err := empty.Merge(model.Diff(empty, file))
	decided := events.Of(edits)
	if c.Copy != nil { // The note comes first, since a list of changes shows only the first events of each.
		note, files := c.Copy.Events()
		decided = slices.Concat([]events.Event{note}, decided, files)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Members)) {
		decided = append(decided, team.Joined(name, c.Members[name]))
	}
	return append(decided, team.FirstRule()), next, err
}

// edited returns the line's model after a command, and the edits that change something. It refuses those that alter what is pinned.
func (l *line) edited(c *Command, file *model.Model) (_ *model.Model, edits []model.Edit, err error) {
	switch {
	case file != nil:
		edits = model.Diff(l.model, file)
	case c.Op == Patch:
		edits, err = l.model.Patch(c.Body)
	case c.Op == Rename:
		edits, err = l.model.Rename(c.From, c.To)
	case c.Op == Record && c.Post != nil:
		edits, err = c.Post.Edits(l.model)
	default:
		edits = events.Edits(c.Events)
	}
	if err != nil {
		return nil, nil, err
	}
	next, edits, err := l.model.Merge(edits)
	if err != nil {
		return nil, nil, err
	}
	return next, edits, next.CheckPins(l.model, edits)
}

// decideAct decides an act of the team. Branch is nil if the act needs none.
func (p *project) decideAct(c *Command, branch *line) ([]events.Event, *model.Model, error) {
	head := 0
	if branch != nil {
		head = branch.head.Revision
	}
	if c.Team.Act == team.MergeIn {
		return p.decideMerge(c, head)
	}
	decided, err := p.main.team.Decide(c.Actor, *c.Team, p.main.model, head)
	return decided, p.main.model, err
}

// decideMerge decides the merge of a proposal whose branch is at the revision head. Its event is followed by those of its edits.
func (p *project) decideMerge(c *Command, head int) ([]events.Event, *model.Model, error) {
	state, request := p.main.team, *c.Team
	proposal, err := state.Editable(state.RoleOf(c.Actor), request.Number)
	if err != nil {
		return nil, nil, err
	}
	next, edits, err := p.main.edited(c, nil)
	if err != nil {
		return nil, nil, err
	}
	c.Reason, request.Areas = proposal.Reason, slices.Concat(request.Areas, team.Touched(edits))
	if head == 1 { // The proposal holds nothing but the revert that it was opened with.
		c.Reverts = proposal.Reverts
	}
	decided, err := state.Decide(c.Actor, request, next, head)
	merged := withAuthors(events.Of(edits), c.Events)
	return slices.Concat(decided, merged, state.MoveThreads(p.main.model, next, edits, proposal.Reverts)), next, err
}

// withAuthors gives the events that were applied the authors of those that were asked for. Two may be about one field,
// as when a rename rewrites a formula that is then edited, so the value is part of the match.
func withAuthors(applied, asked []events.Event) []events.Event {
	type key struct{ kind, path, field, value string }
	keyOf := func(e events.Event) key {
		if e.Field == "" {
			return key{kind: e.Type, path: e.Path}
		}
		return key{e.Type, e.Path, e.Field, canonical(e.New)}
	}
	byKey := make(map[key]events.Event, len(asked))
	for _, e := range asked {
		byKey[keyOf(e)] = e
	}
	for i, e := range applied {
		applied[i].Author, applied[i].FieldAuthors = byKey[keyOf(e)].Author, byKey[keyOf(e)].FieldAuthors
	}
	return applied
}

// canonical returns a value as it is after a journey in a command, on which encoding/json escapes signs such as ">".
func canonical(value json.RawMessage) string {
	data, _ := json.Marshal(value) // It has been parsed before.
	return string(data)
}
