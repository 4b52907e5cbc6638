// Package projector keeps the projections up to date from the log and the results stream, asks for the results that
// they lack, and tells the gateway what is new.
package projector

import (
	"context"
	"errors"
	"log/slog"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	berrors "go.etcd.io/bbolt/errors"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/version"
	"tolchain/services/internal/wake"
)

// A Projector feeds one Store.
type Projector struct {
	Store *projections.Store

	broker            *broker.Broker
	dir               string
	start             uint64 // the end of the log when it was opened
	failing, applying atomic.Bool
	flushFailed       atomic.Bool
	tasks             sync.WaitGroup
	accepted, solved  wake.Signal // The store has changes to write; it has got results since the last change.

	order   sync.Mutex // held while the store takes something in and the watcher is told
	watcher Watcher

	mu      sync.Mutex
	changed chan struct{} // closed and replaced whenever the store has changed
	reports map[string]*reportState
}

// A Watcher is told what is new, in order. It must not block.
type Watcher interface {
	Changed(projections.Applied)
	Solved(project string, news projections.Results)
}

// Open opens the projections in a folder. If they are unreadable or disagree with the log, it starts them afresh.
func Open(ctx context.Context, b *broker.Broker, dir string) (*Projector, error) {
	p := &Projector{broker: b, dir: dir, changed: make(chan struct{}), reports: map[string]*reportState{}}
	p.accepted, p.solved = wake.NewSignal(), wake.NewSignal()
	var err, unusable error
	if p.start, err = b.Log.End(ctx); err != nil {
		return nil, err
	}
	if p.Store, unusable = projections.Open(dir, version.Build()); errors.Is(unusable, berrors.ErrTimeout) {
		return nil, message.Errorf("projections.in_use", "another server is using %s", dir)
	}
	if unusable == nil {
		held := true
		if cursor := p.Store.Cursor(); cursor.Sequence > 0 {
			held, err = b.Log.Holds(ctx, cursor)
		}
		if held {
			return p, nil
		}
		if err = errors.Join(err, p.Store.Close()); err != nil {
			return nil, err
		}
		unusable = message.Errorf("projections.ahead_of_log", "they hold a change that the log does not")
	}
	kept, err := projections.SetAside(dir)
	if err != nil {
		return nil, message.Errorf("projections.not_opened", "opening the projections: %w", unusable)
	}
	slog.Warn("the projections are rebuilt from the log", "cause", unusable, "old", kept)
	p.Store, err = projections.Open(dir, version.Build())
	return p, err
}

// Run works until ctx ends, and then closes the store.
func (p *Projector) Run(ctx context.Context, watcher Watcher) error {
	p.watcher = watcher
	p.tasks.Go(func() { broker.RunWithRetry(ctx, "the projection of changes", p.followLog) })
	p.tasks.Go(func() { broker.RunWithRetry(ctx, "the projection of results", p.followResults) })
	p.tasks.Go(func() { broker.RunWithRetry(ctx, "the writing of the projections", p.keepWritten) })
	p.tasks.Wait()
	err := p.Store.Close()
	if p.Store.Damaged() {
		_, err = projections.SetAside(p.dir)
	}
	return err
}

func (p *Projector) followLog(ctx context.Context) error {
	return p.broker.Log.Follow(ctx, p.Store.Cursor().Sequence, func(records []events.Record) error {
		if p.Ready() { // This comes first, so that the solver works while the store does.
			p.askFor(ctx, records)
		}
		p.order.Lock()
		defer p.order.Unlock()
		p.applying.Store(true)
		defer p.applying.Store(false)
		applied, err := p.Store.Accept(records)
		p.failing.Store(err != nil)
		if err == nil && len(applied) < len(records) {
			p.logDamage()
		}
		for _, a := range applied {
			p.watcher.Changed(a)
		}
		p.wake()
		p.solved.Lower()
		p.accepted.Raise()
		return err
	})
}

// resultsFirst is how long the writing of a change waits for its results. On few cores, it would take their processor.
const resultsFirst = time.Millisecond

// keepWritten writes the changes that the store has accepted, so that neither the watcher nor the results wait for the disk.
func (p *Projector) keepWritten(ctx context.Context) error {
	for {
		err := p.Store.Flush()
		p.flushFailed.Store(err != nil)
		if err != nil {
			return err
		}
		p.wake()
		select {
		case <-p.accepted:
		case <-ctx.Done():
			return nil
		}
		select {
		case <-p.solved:
			runtime.Gosched() // The sockets have just been woken too.
		case <-time.After(resultsFirst):
		}
	}
}

func (p *Projector) logDamage() {
	for _, s := range p.Store.Projects() {
		if s.Damage != "" {
			slog.Error("a project stops at its last good revision", "project", s.ID, "revision", s.Revision, "error", s.Damage)
		}
	}
}

// Dir returns the folder of the projections.
func (p *Projector) Dir() string { return p.dir }

// Ready reports whether the projections hold all that the log held at the start.
func (p *Projector) Ready() bool { return p.Store.Cursor().Sequence >= p.start }

// Applying reports whether changes are being taken in, which for a large one takes seconds.
func (p *Projector) Applying() bool { return p.applying.Load() }

// Failing reports whether the last write to the projections failed.
func (p *Projector) Failing() bool { return p.failing.Load() || p.flushFailed.Load() }

func (p *Projector) wake() {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.changed)
	p.changed = make(chan struct{})
}

// Await waits until a condition on the store holds, and reports whether it did before ctx ended.
func (p *Projector) Await(ctx context.Context, condition func() bool) bool {
	for {
		p.mu.Lock()
		changed := p.changed
		p.mu.Unlock()
		if condition() {
			return true
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return false
		}
	}
}

// Steady calls read while nothing can happen to the store, and the watcher has been told all that has. It must be quick.
func (p *Projector) Steady(read func()) {
	p.order.Lock()
	defer p.order.Unlock()
	read()
}
