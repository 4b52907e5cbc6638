// Package notices tells people by e-mail, and other systems by signed webhook, that a verdict has turned, that a proposal
// waits, or that someone is mentioned.
//
// Every gateway follows the log, and puts each notice into a work queue once for each receiver. The queue drops the copies
// by their ids. A durable consumer for each receiver then gives each delivery to one gateway. No edit waits for any of this.
package notices

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/wake"
)

// A Service is one gateway's part in sending notices. It is safe for concurrent use.
type Service struct {
	app      *app.App
	broker   *broker.Broker
	accounts *accounts.Accounts
	counts   map[Outcome]prometheus.Counter

	mu     sync.Mutex
	opened *broker.Notices // nil until it is needed
}

// New returns the service. It does nothing in the background until it is run.
func New(a *app.App, people *accounts.Accounts, registry metrics.Registry) *Service {
	s := &Service{app: a, broker: a.Broker, accounts: people, counts: map[Outcome]prometheus.Counter{
		Sent:     registry.Counter("notices_sent_total", "Mails and webhooks that their receivers have taken."),
		Retrying: registry.Counter("notices_retried_total", "Tries at a mail or a webhook that failed, and are made again."),
		Failed:   registry.Counter("notices_failed_total", "Mails and webhooks that were given up."),
	}}
	registry.Gauge("notices_waiting", "Mails and webhooks that are in the queue.", s.waitingNow)
	return s
}

// shared returns the queue and the progress, and makes them when they are first needed.
func (s *Service) shared(ctx context.Context) (*broker.Notices, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.opened == nil {
		opened, err := s.broker.OpenNotices(ctx)
		if err != nil {
			return nil, err
		}
		s.opened = &opened
	}
	return s.opened, nil
}

// waitingNow returns the length of the queue, or 0 if that cannot be read at once.
func (s *Service) waitingNow() float64 {
	if !s.mu.TryLock() {
		return 0
	}
	opened := s.opened
	s.mu.Unlock()
	if opened == nil {
		return 0
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	state, _ := opened.Queue.State(ctx) // The broker's trouble has a metric of its own.
	return float64(state.Msgs)
}

// rereadEvery makes up for a lost word that the settings have changed.
const rereadEvery = 30 * time.Second

// Run finds and delivers notices until ctx ends. While they are off, it only reads the settings now and then.
func (s *Service) Run(ctx context.Context) {
	changed := wake.NewSignal()
	subscription, err := s.broker.Conn.Subscribe(broker.SettingsSubject, func(*nats.Msg) { changed.Raise() })
	if err == nil {
		defer func() { _ = subscription.Unsubscribe() }()
	}
	running := map[task]func(){}
	defer func() {
		for _, stop := range running {
			stop()
		}
	}()
	for ctx.Err() == nil {
		pause := rereadEvery
		if err := s.adjust(ctx, running); err != nil && ctx.Err() == nil {
			slog.Debug("the settings of notices are read again", "error", err)
			pause = time.Second
		}
		select {
		case <-ctx.Done():
		case <-changed:
		case <-time.After(pause):
		}
	}
}

// A task delivers to one receiver or, if it names none, watches the log since a sequence.
type task struct {
	receiver string
	since    uint64
}

// adjust starts and stops tasks until those run that the settings ask for.
func (s *Service) adjust(ctx context.Context, running map[task]func()) error {
	settings, err := s.settings(ctx)
	if err != nil {
		return err
	}
	var wanted []task
	if settings.on() {
		wanted = append(wanted, task{since: settings.Since})
		for _, receiver := range settings.receivers() {
			wanted = append(wanted, task{receiver: receiver})
		}
	}
	for t, stop := range running {
		if !slices.Contains(wanted, t) {
			stop()
			delete(running, t)
		}
	}
	for _, t := range wanted {
		if running[t] != nil {
			continue
		}
		shared, err := s.shared(ctx)
		if err != nil {
			return err
		}
		running[t] = s.start(ctx, shared, t)
	}
	return nil
}

// start runs a task, and returns a function that ends it and waits for that.
func (s *Service) start(ctx context.Context, shared *broker.Notices, t task) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var done sync.WaitGroup
	done.Go(func() {
		if t.receiver != "" {
			s.deliverTo(ctx, shared, t.receiver)
			return
		}
		broker.RunWithRetry(ctx, "the search for notices", func(ctx context.Context) error { return s.watch(ctx, shared, t.since) })
	})
	return func() { cancel(); done.Wait() }
}
