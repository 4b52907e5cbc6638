package worker

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"maps"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/services/internal/broker"
)

const (
	// A worker says how many projects it has whenever it takes one, and at this interval. One that is silent for takeoverAfter
	// no longer counts.
	shareEvery = 250 * time.Millisecond
	// mostShed is how many projects a worker gives up in one interval, since each must be solved anew.
	mostShed = 4
	// yieldFor is how long a worker that has more than its share leaves the queue to the others, after it has taken a job.
	yieldFor = 100 * time.Millisecond
)

// A load is the number of projects that one worker has.
type load struct {
	Worker   string
	Projects int

	heard time.Time
}

// A share keeps a worker's projects about as many as those of the others. Without it, a worker that started first, or that
// outlived the others, would keep all the busy projects for as long as they are edited.
type share struct {
	conn *nats.Conn
	id   string
	shed chan struct{} // a session that receives from it ends

	mu       sync.Mutex
	projects int
	others   map[string]load
}

func newShare(conn *nats.Conn) *share {
	return &share{conn: conn, id: rand.Text(), shed: make(chan struct{}), others: map[string]load{}}
}

// keep tells and hears the loads, and gives up what is too much, until ctx ends.
func (s *share) keep(ctx context.Context) error {
	loads, err := s.conn.Subscribe(broker.LoadSubject, func(msg *nats.Msg) {
		var l load
		if json.Unmarshal(msg.Data, &l) == nil {
			s.hear(l, time.Now())
		}
	})
	if err != nil {
		return err
	}
	defer func() { _ = loads.Unsubscribe() }()
	for ; ctx.Err() == nil; broker.Pause(ctx, shareEvery) {
		s.tell()
		for range min(s.excess(time.Now()), mostShed) {
			select {
			case s.shed <- struct{}{}: // The session that has waited longest for an edit takes it.
			default:
			}
		}
	}
	return nil
}

func (s *share) hear(l load, now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if l.heard = now; l.Worker != s.id {
		s.others[l.Worker] = l
	}
}

func (s *share) tell() {
	data, _ := json.Marshal(load{Worker: s.id, Projects: s.count()}) // It holds a text and a number.
	_ = s.conn.Publish(broker.LoadSubject, data)                     // The next one makes up for a lost one.
}

func (s *share) add(projects int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.projects += projects
}

func (s *share) count() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.projects
}

// lead returns how many projects this worker has more than the one with the fewest.
func (s *share) lead(now time.Time) (lead int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.others, func(_ string, l load) bool { return now.Sub(l.heard) > takeoverAfter })
	for _, l := range s.others {
		lead = max(lead, s.projects-l.Projects)
	}
	return lead
}

// excess returns how many projects to give up. A small lead is left as it is, so that projects do not go back and forth.
func (s *share) excess(now time.Time) int {
	return max(s.lead(now)-2-s.count()/8, 0) / 2
}

// yield lets the workers with fewer projects take the next jobs. It is brief, since they may be paused.
func (s *share) yield(ctx context.Context) {
	const lookEvery = 5 * time.Millisecond
	for began := time.Now(); s.lead(time.Now()) > 1 && time.Since(began) < yieldFor && ctx.Err() == nil; {
		broker.Pause(ctx, lookEvery)
	}
}
