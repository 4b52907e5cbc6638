// Package gateway is the HTTP interface. Its routes are listed in routes.go. A handler reads a request, calls a use case
// of the package app, and writes the answer or the problem document.
package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/audit"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/fair"
	"tolchain/services/internal/live"
	"tolchain/services/internal/manual"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/notices"
	"tolchain/services/internal/projector"
	"tolchain/web"
)

// A Gateway is an http.Handler.
type Gateway struct {
	app              *app.App
	accounts         *accounts.Accounts
	signOn           signOn
	keeper           *audit.Keeper
	hub              *live.Hub
	notices          *notices.Service
	reads, writes    *fair.Gate
	openSockets      *fair.Gate
	handler, metrics http.Handler
	sockets          sync.WaitGroup
}

// New returns a gateway.
func New(b *broker.Broker, p *projector.Projector, a *accounts.Accounts, keeper *audit.Keeper, registry metrics.Registry) *Gateway {
	g := &Gateway{
		app: app.New(b, p, registry), accounts: a, keeper: keeper, metrics: registry.Handler(),
		reads: fair.NewGate(readShares), writes: fair.NewGate(writeShares), openSockets: fair.NewGate(socketShares),
	}
	g.notices = notices.New(g.app, a, registry)
	g.hub = live.NewHub(g.app, g.signedOut, registry)
	registry.Gauge("damaged", "Logs and records that are known to be damaged, or have been mended since the start.", func() float64 { return float64(g.damage().count()) })
	mux := http.NewServeMux()
	mount(mux, g.openRoutes())
	mux.Handle("/api/", g.signedIn(g.api()))
	mux.Handle("GET "+manual.Path, manual.Handler())
	mux.Handle("/", web.Handler())
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(handler(func(http.ResponseWriter, *http.Request) error { return errCrossOrigin }))
	g.handler = protection.Handler(mux)
	return g
}

// Run feeds the projections and the sockets until ctx ends. The caller has stopped serving requests by then.
func (g *Gateway) Run(ctx context.Context) error {
	stop, err := g.hub.Listen()
	if err != nil {
		return err
	}
	defer stop()
	revoked, err := g.app.Broker.Conn.Subscribe(broker.RevokedSubject, func(msg *nats.Msg) {
		g.accounts.Forget(string(msg.Data))
		g.hub.Recheck(ctx, string(msg.Data))
	})
	if err != nil {
		return err
	}
	defer func() { _ = revoked.Unsubscribe() }()
	audits, err := audit.Serve(ctx, g.app.Broker, g.app.Projector.Store, g.keeper)
	if err != nil {
		return err
	}
	defer func() { _ = audits.Unsubscribe() }()
	go g.app.Watch(ctx, g.hub.TellTrouble)
	go g.tidy(ctx)
	var tasks sync.WaitGroup
	defer tasks.Wait()
	ctx, stopTasks := context.WithCancel(ctx)
	defer stopTasks()
	tasks.Go(func() { g.runLibrary(ctx) })
	tasks.Go(func() { g.runSearch(ctx) })
	tasks.Go(func() { g.runNotices(ctx) })
	return g.app.Projector.Run(ctx, g.hub)
}

// tidy clears the broker of what is of no more use, and looks for damage, once an hour until ctx ends.
func (g *Gateway) tidy(ctx context.Context) {
	for ctx.Err() == nil {
		err := errors.Join(g.accounts.Sweep(ctx), g.app.Broker.Log.Sweep(ctx))
		broker.Pause(ctx, time.Hour)
		if err = errors.Join(err, g.keeper.Mend(ctx, g.app.Broker), g.app.SweepFiles(ctx)); err != nil && ctx.Err() == nil {
			slog.Warn("the broker was not tidied, which is tried again in an hour", "error", err)
		}
	}
}

// Wait waits until every socket has closed, which each does when the context of its request ends.
func (g *Gateway) Wait() { g.sockets.Wait() }

// staleHeader marks each answer while there is trouble, with its cause.
const staleHeader = "Tolchain-Stale"

// policy allows images from blobs, since the app shows a drawing only once it has found its bytes to be a PNG or a JPEG.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; font-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

func (g *Gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin") // a sign-in link holds a secret
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	if trouble := g.app.Trouble().Text; trouble != "" {
		header.Set(staleHeader, trouble)
	}
	g.handler.ServeHTTP(w, r)
}

// sendTime bounds how long a client may take to send a body, or to read an answer.
const sendTime = 2 * time.Minute

func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(sendTime))
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // the client has gone
	_ = http.NewResponseController(w).SetWriteDeadline(time.Time{})
}

func reply(w http.ResponseWriter, value any) error {
	body, err := json.Marshal(value)
	if err == nil {
		send(w, http.StatusOK, "application/json", append(body, '\n'))
	}
	return err
}

// respond answers with the outcome of a use case: return respond(w)(useCase()).
func respond(w http.ResponseWriter) func(value any, err error) error {
	return func(value any, err error) error {
		if err != nil {
			return err
		}
		return reply(w, value)
	}
}
