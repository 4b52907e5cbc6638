// Package server wires the roles together, starts them, and stops them in order.
package server

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"go.etcd.io/bbolt"
	berrors "go.etcd.io/bbolt/errors"

	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/audit"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/gateway"
	"tolchain/services/internal/jobs"
	"tolchain/services/internal/language"
	"tolchain/services/internal/manual"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/projector"
	"tolchain/services/internal/worker"
)

// Roles are the parts of the server that can run in processes of their own. A gateway brings its projector.
var Roles = []string{"commands", "solver", "gateway"}

// Config says what to run.
type Config struct {
	Data                   string
	Listen                 string // or "" for no listener
	NATS                   string // or "" for the embedded broker
	NATSUser, NATSPassword string
	URL                    string // at which users reach it, if not its own address
	Certificate, Key       string // files, for TLS
	Replicas               int
	Roles                  []string
	Demo                   bool
	AdminToken             string
	SignOn                 SignOn
	Out                    io.Writer         // for the address and the sign-in links
	Language               language.Language // of what is written to Out
}

func (c Config) broker() broker.Options {
	return broker.Options{URL: c.NATS, User: c.NATSUser, Password: c.NATSPassword, Dir: filepath.Join(c.Data, "nats"), Replicas: c.Replicas}
}

// A Server is running until it is stopped.
type Server struct {
	URL    string
	config Config
	broker *broker.Broker
	store  *projections.Store // of its gateway
	stops  []func()           // to be called from the last to the first
	failed chan error
}

// Start returns once the server takes requests.
func Start(ctx context.Context, config Config) (*Server, error) {
	s := &Server{config: config, failed: make(chan error, 4)}
	if err := s.start(ctx); err != nil {
		s.Stop()
		return nil, err
	}
	return s, nil
}

// Run serves until ctx ends, or a part of the server cannot go on. It starts afresh if its projections prove damaged, or
// once a disk that the broker failed to write to has room again.
func Run(ctx context.Context, config Config) error {
	for {
		s, err := startWithRetry(ctx, config)
		if err != nil {
			return err
		}
		cause, err := s.wait(ctx)
		s.Stop()
		if cause == "" {
			return err
		}
		slog.Warn("the server starts again", "cause", cause)
		config.Listen, config.Out = s.config.Listen, nil
	}
}

// startWithRetry tries for a minute, since an outside broker may lose a leader at any step of a start.
func startWithRetry(ctx context.Context, config Config) (*Server, error) {
	for end := time.Now().Add(time.Minute); ; broker.Pause(ctx, time.Second) {
		s, err := Start(ctx, config)
		if config.NATS == "" || !broker.Transient(err) || ctx.Err() != nil || time.Now().After(end) {
			return s, err
		}
		slog.Info("waiting for the cluster", "error", err)
	}
}

// wait returns with a cause if the server is to start again.
func (s *Server) wait(ctx context.Context) (cause string, err error) {
	for tick := time.Tick(250 * time.Millisecond); ; {
		select {
		case <-ctx.Done():
			return "", nil
		case err := <-s.failed:
			return "", err
		case <-tick:
		}
		if s.store != nil && s.store.Damaged() {
			return "the projections are damaged, and are rebuilt from the log", nil
		} else if s.broker.Stuck() && s.broker.Room(0) == nil {
			return "the broker could not write to the disk", nil
		}
	}
}

// Stop answers the writes that are under way, and closes everything.
func (s *Server) Stop() {
	for _, stop := range slices.Backward(s.stops) {
		stop()
	}
	s.stops = nil
}

func (s *Server) has(role string) bool { return slices.Contains(s.config.Roles, role) }

// background runs a task until the server stops.
func (s *Server) background(task func(context.Context) error) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := task(ctx); err != nil {
			s.failed <- err
		}
	}()
	s.stops = append(s.stops, func() { cancel(); <-done })
}

func (s *Server) start(ctx context.Context) (err error) {
	c := s.config
	if c.NATS == "" && (!s.has("commands") || !s.has("solver") || !s.has("gateway")) {
		return message.Errorf("server.roles_need_nats", "--roles needs --nats: no other process can reach the embedded broker")
	}
	if s.has("gateway") {
		if err := s.lockFolder(); err != nil {
			return err
		}
	}
	var listener net.Listener
	if c.Listen != "" {
		if listener, err = s.listen(ctx); err != nil {
			return err
		}
	}
	if s.broker, err = broker.Open(ctx, c.broker()); err != nil {
		return err
	}
	s.stops = append(s.stops, s.broker.Close)
	s.broker.WarnUnlessSyncing(ctx)
	if s.has("commands") {
		service, err := commands.Start(s.broker)
		if err != nil {
			return err
		}
		s.stops = append(s.stops, service.Stop)
	}
	registry := metrics.New()
	if s.has("solver") {
		s.background(func(ctx context.Context) error { worker.Run(ctx, s.broker, registry); return nil })
		s.background(func(ctx context.Context) error { jobs.Run(ctx, s.broker); return nil })
	}
	if s.has("gateway") {
		return s.startGateway(ctx, listener, registry)
	}
	if listener != nil {
		mux := http.NewServeMux()
		gateway.Health(mux, registry, s.broker.Check)
		s.serve(listener, mux, func() {})
	}
	s.say(s.translate(message.New("server.runs_as", "tolchain runs as %v", allOf(c.Roles))))
	return nil
}

// lockFolder keeps a second server out. The lock is that of an empty bbolt file, which ends with the process.
func (s *Server) lockFolder() error {
	if err := os.MkdirAll(s.config.Data, 0o700); err != nil {
		return err
	}
	name := filepath.Join(s.config.Data, "lock")
	lock, err := bbolt.Open(name, 0o600, &bbolt.Options{Timeout: time.Second})
	if err != nil && !errors.Is(err, berrors.ErrTimeout) && os.Remove(name) == nil { // it was cut short
		lock, err = bbolt.Open(name, 0o600, &bbolt.Options{Timeout: time.Second})
	}
	if errors.Is(err, berrors.ErrTimeout) {
		return message.Errorf("server.folder_in_use", "another server is using the folder %s; stop it, or choose another with --data", s.config.Data)
	} else if err != nil {
		return err
	}
	s.stops = append(s.stops, func() { _ = lock.Close() })
	return nil
}

func (s *Server) startGateway(ctx context.Context, listener net.Listener, registry metrics.Registry) error {
	if listener == nil {
		return message.Errorf("server.no_address", "a gateway needs an address to listen on")
	}
	keeper := &audit.Keeper{}
	if err := keeper.Mend(ctx, s.broker); err != nil {
		return err
	}
	p, err := projector.Open(ctx, s.broker, filepath.Join(s.config.Data, "projections"))
	if err != nil {
		return err
	}
	people := accounts.New(s.broker, s.config.AdminToken, s.config.Demo)
	g := gateway.New(s.broker, p, people, keeper, registry)
	s.store = p.Store
	if err := s.useProvider(people, g); err != nil {
		return errors.Join(err, p.Store.Close())
	}
	// This comes before the gateway reads the log. On a slow link, its requests would wait behind that reading, and time out.
	welcome, err := s.welcome(ctx, people)
	if err != nil {
		return errors.Join(err, p.Store.Close())
	}
	s.background(g.Run)
	if s.config.Demo { // its examples are to be there when it says that it is up
		end, err := s.broker.Log.End(ctx)
		if err != nil || !p.Await(ctx, func() bool { return p.Store.Cursor().Sequence >= end }) {
			return errors.Join(err, ctx.Err())
		}
	}
	s.serve(listener, g, g.Wait)
	address := s.translate(message.New("server.address", "tolchain is at %s", s.URL))
	help := s.translate(message.New("server.manual", "The manual is at %s", s.URL+manual.Path))
	s.say(address + "\n" + help + "\n" + welcome) // The sign-in links come last, where a script may look for them.
	return nil
}
