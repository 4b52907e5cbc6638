// Package app holds the use cases: what a user can read, solve and write. It reads from the projections and sends
// writes to the command service. It knows no transport, and refuses a request with a Refusal.
package app

import (
	"context"
	"sync"
	"time"

	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/fair"
	"tolchain/services/internal/history"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/projector"
	"tolchain/services/internal/recent"
)

// An App is safe for concurrent use.
type App struct {
	Broker    *broker.Broker
	Projector *projector.Projector
	History   *history.History

	solving, exporting *fair.Gate
	decoding           *fair.Gate
	assemblies         keptAssemblies
	benches            recent.Cache[benchKey, *keptBench]
	stocks             recent.Cache[string, keptStock]
	designs            recent.Cache[designKey, func() (*model.Model, error)]
	searches           sync.Map // of each project's *breakSearch
	health             health
	library            libraryState
	search             searchState
}

// New returns the use cases over a broker and its projections. The caller runs the projector.
func New(b *broker.Broker, p *projector.Projector, registry metrics.Registry) *App {
	a := &App{Broker: b, Projector: p, History: history.New(p.Store), solving: fair.NewGate(solvingShares), exporting: fair.NewGate(exportingShares)}
	a.decoding = fair.NewGate(decodingShares)
	a.measure(registry)
	return a
}

// catchUp is how long a request waits for a revision that may still be on its way from another gateway.
const catchUp = 2 * time.Second

// Await waits for a while until a line's summary meets a condition, and returns the last that it saw.
func (a *App) Await(ctx context.Context, line string, patience time.Duration, condition func(projections.Summary) bool) (s projections.Summary, met bool) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	met = a.Projector.Await(ctx, func() bool {
		s = a.Projector.Store.Summary(line)
		return condition(s)
	})
	return s, met
}

// awaitRevision waits for a while until a line has a revision, and returns its summary.
func (a *App) awaitRevision(ctx context.Context, line string, revision int) (projections.Summary, bool) {
	return a.Await(ctx, line, catchUp, func(s projections.Summary) bool { return s.Revision >= revision })
}

// awaitReady waits until the projections have caught up after a start, so that no read shows less than was answered.
func (a *App) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	if !a.Projector.Await(ctx, a.Projector.Ready) {
		return refuse(Unavailable, "", "app.rebuilding", "the projections are being rebuilt from the log; try again")
	}
	return nil
}
