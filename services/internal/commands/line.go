package commands

import (
	"context"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/team"
)

// A line is this service's copy of the end of one log: a project's main line, or a branch.
type line struct {
	id       string
	verified bool
	head     events.Head
	model    *model.Model
	team     *team.State
	done     map[string]int // the revision of each change, by its id
}

func newLine(id string) *line {
	return &line{id: id, model: &model.Model{}, team: &team.State{}, done: map[string]int{}}
}

func (l *line) catchUp(ctx context.Context, b *broker.Broker) error {
	if !l.verified {
		if err := b.Log.Verify(ctx, l.id); err != nil {
			return err
		}
	}
	err := b.Log.Read(ctx, l.id, l.head, func(r events.Record) error {
		m, err := r.Change.Fold(l.model)
		if err != nil {
			return err
		}
		return l.advance(r.Head, r.Change, m)
	})
	l.verified = err == nil
	return err
}

func (l *line) advance(head events.Head, c *events.Change, m *model.Model) error {
	state, err := l.team.Fold(c)
	if err == nil {
		l.head, l.model, l.team, l.done[c.ID] = head, m, state, head.Revision
	}
	return err
}

// append stores the change for a command, which gives the model m.
func (l *line) append(ctx context.Context, b *broker.Broker, c Command, decided []events.Event, m *model.Model) error {
	ctx, cancel := context.WithTimeout(ctx, 4*time.Second+time.Duration(len(decided))*100*time.Microsecond)
	defer cancel()
	change := events.Change{
		ID: c.ID, Revision: l.head.Revision + 1, Author: c.Actor.Name, Time: time.Now().UTC().Truncate(time.Millisecond), Reason: c.Reason,
		Events: decided, Reverts: c.Reverts, Results: c.Results,
	}
	head, err := b.Log.Append(ctx, l.id, l.head, change)
	if err != nil {
		return err
	}
	return l.advance(head, &change, m)
}
