package notices

import (
	"context"
	"sync"

	"tolchain/events"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/team"
)

const (
	cursorKey = "cursor"
	// saveEvery is how many changes with nothing to tell may pass before the cursor is stored.
	saveEvery = 1000
)

// A cursor is the sequence of the log up to which every notice has been queued.
type cursor struct {
	Sequence uint64 `json:"sequence"`
	Set      bool   `json:"set"`
}

// advance moves the cursor on to a sequence, unless another gateway is further.
func (s *Service) advance(ctx context.Context, shared *broker.Notices, sequence uint64) error {
	_, err := amend(ctx, s.broker, shared.Progress, cursorKey, func(c *cursor) error {
		*c = cursor{max(c.Sequence, sequence), true}
		return nil
	})
	return err
}

// resume returns the sequence after which the log is to be read. If the cursor is lost, or the log has lost its tail, that
// is the log's end, so that the past is not told again.
func (s *Service) resume(ctx context.Context, shared *broker.Notices) (uint64, error) {
	at, err := amend(ctx, s.broker, shared.Progress, cursorKey, func(c *cursor) error {
		end, err := s.broker.Log.End(ctx)
		if !c.Set || c.Sequence > end {
			*c = cursor{end, true}
		}
		return err
	})
	return at.Sequence, err
}

// watch follows the log and the verdicts until ctx ends, or until the broker fails.
func (s *Service) watch(ctx context.Context, shared *broker.Notices, since uint64) error {
	saved, err := s.resume(ctx, shared)
	if err != nil {
		return err
	}
	turns, err := s.watchVerdicts(ctx, shared, since)
	if err != nil {
		return err
	}
	var tasks sync.WaitGroup
	defer tasks.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	tasks.Go(func() { turns.run(ctx) })
	store := s.app.Projector.Store
	return s.broker.Log.Follow(ctx, saved, func(records []events.Record) error {
		last := records[len(records)-1].Head.Sequence
		if !s.app.Projector.Await(ctx, func() bool { return store.Cursor().Sequence >= last }) {
			return ctx.Err()
		}
		for _, r := range records {
			if r.Err != nil || r.Head.Revision > store.Summary(r.Project).Revision { // The project's log is damaged.
				continue
			}
			if err := s.takeIn(ctx, shared, turns, r); err != nil {
				return err
			}
		}
		if last < saved+saveEvery {
			return nil
		}
		saved = last
		return s.advance(ctx, shared, last)
	})
}

// takeIn queues the notices of one change, unless another gateway has done so.
func (s *Service) takeIn(ctx context.Context, shared *broker.Notices, turns *verdictWatch, r events.Record) error {
	if events.IsProjectID(r.Project) && team.EditsModel(r.Change) {
		if err := turns.edited(ctx, r); err != nil {
			return err
		}
	}
	if !mayTell(r) {
		return nil
	}
	done, _, err := load[cursor](ctx, shared.Progress, cursorKey)
	if err != nil || done.Sequence >= r.Head.Sequence {
		return err
	}
	found, err := s.noticesOf(ctx, r)
	if err != nil {
		return err
	}
	for _, n := range found {
		if err := s.enqueue(ctx, shared, n, r.Head.Sequence); err != nil {
			return err
		}
	}
	return s.advance(ctx, shared, r.Head.Sequence)
}
