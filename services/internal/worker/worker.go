// Package worker solves projects as they change.
//
// A worker takes a project from a work queue, and keeps the job, and so the project, for as long as edits come. That
// lets it solve only what each edit affects. If it dies or falls silent, the job goes to another. If it has far
// more projects than another, it gives some up.
package worker

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/prometheus/client_golang/prometheus"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/metrics"
	"tolchain/solver"
)

const (
	takeoverAfter = 3 * time.Second // of silence, after which a job goes to another worker
	heartbeat     = 500 * time.Millisecond
	idleTimeout   = 10 * time.Minute // after which a worker lets a project go
)

// A worker is what the sessions of one process have in common.
type worker struct {
	broker  *broker.Broker
	places  *pools
	share   *share
	changes prometheus.Counter
}

// Run takes jobs until ctx ends.
func Run(ctx context.Context, b *broker.Broker, registry metrics.Registry) {
	w := &worker{broker: b, places: &pools{all: newPool(maxSessions)}, share: newShare(b.Conn)}
	w.changes = registry.Counter("solver_changes_total", "Changes that this solver has solved, in projects that it already had.")
	registry.Gauge("solver_projects", "Projects and proposals that this solver has.", func() float64 { return float64(w.share.count()) })
	var tasks sync.WaitGroup
	defer tasks.Wait()
	tasks.Go(func() { broker.RunWithRetry(ctx, "the sharing of projects", w.share.keep) })
	config := jetstream.ConsumerConfig{Durable: "solvers", AckWait: takeoverAfter, MaxAckPending: -1}
	broker.Work(ctx, "the solver worker", b.Jobs, config, func(job jetstream.Msg) error {
		w.share.add(1)
		w.share.tell()
		tasks.Go(func() {
			defer w.share.add(-1)
			w.hold(ctx, job)
		})
		w.share.yield(ctx)
		return nil
	})
}

// hold works on one project for as long as it keeps the job.
func (w *worker) hold(ctx context.Context, job jetstream.Msg) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		for {
			broker.Pause(ctx, heartbeat)
			if ctx.Err() != nil {
				return
			}
			_ = job.InProgress()
		}
	}()
	s := newSession(w.broker, strings.TrimPrefix(job.Subject(), broker.JobSubject))
	s.shed, s.changes = w.share.shed, w.changes
	err := s.take(ctx, w.places, job)
	switch {
	case errors.Is(err, errSuperseded):
		return // The job is another's now.
	case errors.Is(err, errUnsolvable):
		slog.Error("a project cannot be solved", "project", s.project, "error", err)
		s.giveUp(ctx, err)
	case err != nil && ctx.Err() == nil:
		slog.Warn("solving stopped, and will be asked for again", "project", s.project, "error", err)
	}
	_ = job.Ack() // A projector that still lacks results asks again.
}

// take runs the session for a job, once it has its places.
func (s *session) take(ctx context.Context, places *pools, job jetstream.Msg) error {
	var request Request
	meta, err := job.Metadata()
	if err = cmp.Or(err, json.Unmarshal(job.Data(), &request)); err != nil {
		return err
	}
	defer s.amongBranches.leave()
	defer s.amongAll.leave()
	if err := places.admit(ctx, s); err != nil {
		return err
	}
	if s.inherited = meta.NumDelivered > 1; s.inherited {
		outlived, err := countStart(ctx, s.broker, meta.Sequence.Stream)
		if err != nil {
			return err
		}
		defer outlived()
	}
	return recovering(func() error { return s.run(ctx, request) })
}

var (
	errSuperseded = errors.New("another worker has taken the project")
	errUnsolvable = message.Errorf("worker.unsolvable", "the solver failed on this revision")
)

// recovering turns a panic into an error, so that one project cannot end the work on all.
func recovering(task func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("the solver panicked", "cause", cause, "stack", string(debug.Stack()))
			err = message.Errorf("worker.panicked", "%w: %v", errUnsolvable, cause)
		}
	}()
	return task()
}

// giveUp reports that the newest revision has no results, so that no one takes the old ones for them.
func (s *session) giveUp(ctx context.Context, cause error) {
	_ = s.broker.Log.Read(ctx, s.project, s.head, func(r events.Record) error { // as far as it can be read
		s.head = r.Head
		return nil
	})
	s.sent = 0
	standing := projections.Standing{Revision: s.head.Revision, Verdict: solver.Error, Error: cause.Error(), ErrorCoded: new(message.Of(cause))}
	if err := s.send(ctx, Report{Results: projections.Results{Standing: standing, Whole: true}}); err != nil {
		slog.Warn("a failure was not reported", "project", s.project, "error", err)
	}
}
