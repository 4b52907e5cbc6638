package worker

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/nats-io/nats.go"

	"tolchain/events"
	"tolchain/model"
)

// A session learns of changes in two ways: it is told them, or it reads the log.

// mostTold is how many changes wait for a busy session. It reads any more from the log.
const mostTold = 64

// onNudge takes in a message of the projector. It runs on a goroutine of the connection.
func (s *session) onNudge(msg *nats.Msg) {
	var r Request
	_ = json.Unmarshal(msg.Data, &r) // Any message is a nudge.
	if r.Whole {
		s.wantsWhole.Store(true)
	}
	if r.Release {
		s.released.Store(true)
	}
	s.tell(r.Changes)
	s.nudged.Raise()
	_ = msg.Respond(nil)
}

// onAppend takes in a change that this process has appended. It runs on the appender's goroutine, and must not block.
func (s *session) onAppend(head events.Head, data []byte) {
	if len(data) <= maxCarried { // The nudge follows in any case.
		s.tell([]Change{{head, data}})
		s.nudged.Raise()
	}
}

// read folds the new changes, and returns the edits of those after which wanted is true.
func (s *session) read(ctx context.Context, wanted func() bool) (edits []model.Edit, err error) {
	err = s.broker.Log.Read(ctx, s.project, s.head, func(r events.Record) error {
		if err := s.fold(r); err != nil {
			return err
		}
		if wanted() {
			edits = append(edits, events.Edits(r.Change.Events)...)
		}
		return nil
	})
	if errors.Is(err, events.ErrDamaged) { // Its last good revision can still be solved.
		return edits, nil
	}
	return edits, err
}

func (s *session) fold(r events.Record) error {
	m, err := r.Change.Fold(s.model)
	if err == nil {
		s.head, s.model = r.Head, m
	}
	return err
}

// tell leaves the changes of a nudge for catchUp. Any goroutine may call it.
func (s *session) tell(changes []Change) {
	if len(changes) == 0 {
		s.mustRead.Store(true)
	}
	for _, c := range changes {
		select {
		case s.told <- c:
		default:
			s.mustRead.Store(true)
		}
	}
}

// catchUp folds the new changes, and returns their edits. It reads the log unless it has been told them all, in order.
func (s *session) catchUp(ctx context.Context) (edits []model.Edit, err error) {
	mustRead := s.mustRead.Swap(false)
	for range len(s.told) {
		c := <-s.told
		if c.Head.Revision <= s.head.Revision { // Each gateway tells of it.
			continue
		}
		r := events.RecordOf(s.project, c.Head, c.JSON)
		if r.Follows(s.head) == nil && s.fold(r) == nil {
			edits = append(edits, events.Edits(r.Change.Events)...)
		} else {
			mustRead = true
		}
	}
	if !mustRead {
		return edits, nil
	}
	more, err := s.read(ctx, func() bool { return true })
	return append(edits, more...), err
}
