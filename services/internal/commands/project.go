package commands

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker"
)

// A project is this service's copy of the end of one log.
type project struct {
	broker *broker.Broker
	id     string
	turn   chan struct{} // held by the one command that uses the rest

	verified bool
	head     events.Head
	model    *model.Model
	done     map[string]int // the revision of each change, by its id
}

func (p *project) catchUp(ctx context.Context) error {
	if !p.verified {
		if err := p.broker.Log.Verify(ctx, p.id); err != nil {
			return err
		}
	}
	err := p.broker.Log.Read(ctx, p.id, p.head, func(r events.Record) error {
		m, err := r.Change.Fold(p.model)
		if err == nil {
			p.head, p.model, p.done[r.Change.ID] = r.Head, m, r.Head.Revision
		}
		return err
	})
	p.verified = err == nil
	return err
}

// do decides a command against the head as it is known here. If the log proves to have moved on, or the outcome of an
// append is unknown, it reads the log and decides again.
func (p *project) do(ctx context.Context, c Command) (Answer, error) {
	var file *model.Model
	if c.Op == Put || c.Op == Create {
		var err error
		if file, err = model.Read(c.Body); err != nil {
			return Refused(err), nil
		}
	}
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
	for behind, failures := !p.verified, 0; ; behind = true {
		if behind {
			if err := p.catchUp(ctx); err != nil {
				return Answer{}, err
			}
		}
		if answer, ok, err := p.recall(ctx, c); ok || err != nil {
			return answer, err
		}
		next, edits, answer := p.decide(c, file)
		if next == nil && behind {
			return answer, p.remember(ctx, c, answer)
		} else if next == nil { // only an append finds out by itself that the head is old
			continue
		}
		head, err := p.append(ctx, c, edits)
		if err == nil {
			p.head, p.model, p.done[c.ID] = head, next, head.Revision
			return Answer{Revision: head.Revision}, nil
		}
		if !errors.Is(err, events.ErrStale) {
			if failures++; failures == 3 {
				return Answer{}, err
			}
			broker.Pause(ctx, 200*time.Millisecond)
		}
	}
}

func (p *project) append(ctx context.Context, c Command, edits []model.Edit) (events.Head, error) {
	ctx, cancel := context.WithTimeout(ctx, 4*time.Second+time.Duration(len(edits))*100*time.Microsecond)
	defer cancel()
	return p.broker.Log.Append(ctx, p.id, p.head, events.Change{
		ID: c.ID, Author: c.Author, Time: time.Now().UTC().Truncate(time.Millisecond), Reason: c.Reason, Events: events.Of(edits),
	})
}

// decide returns the next model and its edits, or nil and an answer if there is nothing to append.
func (p *project) decide(c Command, file *model.Model) (*model.Model, []model.Edit, Answer) {
	answer := Answer{Revision: p.head.Revision}
	var edits []model.Edit
	var err error
	switch {
	case c.Op == Create && p.head.Revision > 0:
		answer.Refusal = Exists
		return nil, nil, answer
	case file != nil:
		edits = model.Diff(p.model, file)
	case p.head.Revision == 0:
		answer.Refusal = Missing
		return nil, nil, answer
	case c.Op == Patch:
		edits, err = p.model.Patch(c.Body)
	case c.Op == Rename:
		edits, err = p.model.Rename(c.From, c.To)
	default:
		edits = events.Edits(c.Events)
	}
	var next *model.Model
	if err == nil {
		next, edits, err = p.model.Merge(edits)
	}
	if err != nil {
		answer = Refused(err)
		answer.Revision = p.head.Revision
	}
	if len(edits) == 0 && p.head.Revision > 0 {
		next = nil
	}
	return next, edits, answer
}

// recall returns the first answer to a command that has come before.
func (p *project) recall(ctx context.Context, c Command) (answer Answer, ok bool, err error) {
	if revision, ok := p.done[c.ID]; ok || !c.Keyed {
		return Answer{Revision: revision}, ok, nil
	}
	entry, err := p.broker.Answers.Get(ctx, c.ID)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return answer, false, nil
	} else if err != nil {
		return answer, false, err
	}
	err = json.Unmarshal(entry.Value(), &answer)
	return answer, true, err
}

// remember keeps an answer that the log will not show. Without it, a write that changed nothing could come again and
// undo what someone has done since.
func (p *project) remember(ctx context.Context, c Command, answer Answer) error {
	if !c.Keyed {
		return nil
	}
	data, err := json.Marshal(answer)
	if len(data) > 256<<10 {
		data, err = json.Marshal(Answer{Revision: answer.Revision, Refusal: answer.Refusal, Detail: "this write has been refused before"})
	}
	if err == nil {
		_, err = p.broker.Answers.Put(ctx, c.ID, data)
	}
	return err
}
