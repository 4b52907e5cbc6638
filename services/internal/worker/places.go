package worker

import (
	"context"
	"strings"
	"sync"
)

// A session holds a whole model with its chains, so a worker has only so many. A branch needs a place among those of its
// project too, so that one project's proposals cannot take all the places.
const (
	maxSessions       = 256
	maxBranchSessions = 2 // of one project
)

// A pool is some places. A session that has nothing left to solve hands its place to one that waits.
type pool struct {
	taken  chan struct{} // holds a value for each place that is in use
	wanted chan struct{} // whoever receives from it has handed a place to the sender
}

func newPool(size int) *pool { return &pool{make(chan struct{}, size), make(chan struct{})} }

// A place is one in a pool. The zero value is in none, and is never wanted.
type place struct{ pool *pool }

func (p *pool) take(ctx context.Context) (place, error) {
	select {
	case p.taken <- struct{}{}: // A free place comes before one that is in use.
		return place{p}, nil
	default:
	}
	select {
	case p.taken <- struct{}{}:
	case p.wanted <- struct{}{}:
	case <-ctx.Done():
		return place{}, ctx.Err()
	}
	return place{p}, nil
}

// wanted returns the channel on which the place is asked for. Whoever receives from it must call handedOver.
func (p *place) wanted() <-chan struct{} {
	if p.pool == nil {
		return nil
	}
	return p.pool.wanted
}

func (p *place) handedOver() { p.pool = nil }

func (p *place) leave() {
	if p.pool != nil {
		<-p.pool.taken
	}
}

// pools are the pools of places of one worker.
type pools struct {
	all      *pool
	branches sync.Map // of each project's *pool
}

// admit waits until a session has its places.
func (p *pools) admit(ctx context.Context, s *session) (err error) {
	if project, _, isBranch := strings.Cut(s.project, "/"); isBranch {
		own, _ := p.branches.LoadOrStore(project, newPool(maxBranchSessions))
		if s.amongBranches, err = own.(*pool).take(ctx); err != nil {
			return err
		}
	}
	s.amongAll, err = p.all.take(ctx)
	return err
}
