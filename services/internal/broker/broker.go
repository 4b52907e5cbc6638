// Package broker connects to NATS, embedded or outside, and names what the roles share there.
package broker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
)

// The subjects. Those that end in a dot are followed by a project id.
const (
	CommandSubject  = "tolchain.command"
	AllocateSubject = "tolchain.allocate"
	NudgeSubject    = "tolchain.nudge."    // to the worker that has the project
	JobSubject      = "tolchain.job."      // to any worker, to take the project
	ResultsSubject  = "tolchain.results."  // from that worker
	PresenceSubject = "tolchain.presence." // between gateways
	RevokedSubject  = "tolchain.revoked"   // to all gateways, to check the credentials of their sockets
)

// Options say where the broker is.
type Options struct {
	URL      string // of an outside server, or "" for the embedded one
	Dir      string // of the embedded one
	Replicas int    // or 0 for three on a cluster and one otherwise
	Bulk     bool   // the embedded one does not sync each write; this is for filling a new folder
}

// A Broker is a connection, with all that the roles keep in JetStream.
type Broker struct {
	Conn        *nats.Conn
	JS          jetstream.JetStream
	Log         *events.Log
	Jobs        jetstream.Stream
	Results     jetstream.Stream
	Queue       jetstream.Stream // of allocations
	Allocations jetstream.KeyValue
	Accounts    jetstream.KeyValue
	Tries       jetstream.KeyValue // at passwords
	Snapshots   jetstream.ObjectStore
	Answers     jetstream.KeyValue // to writes with an idempotency key that left nothing in the log
	parcels     events.Parcels
	embedded    *server.Server
}

// Open connects, and makes whatever is missing.
func Open(ctx context.Context, o Options) (*Broker, error) {
	b := &Broker{}
	if err := b.open(ctx, o); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

func (b *Broker) open(ctx context.Context, o Options) (err error) {
	options := []nats.Option{
		nats.Name("tolchain"), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.PingInterval(5 * time.Second),
		nats.ReconnectBufSize(-1), // a write that cannot be sent is refused, and not sent long after its writer gave up
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				slog.Warn("the broker is out of reach", "error", err)
			}
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { slog.Warn("broker", "error", err) }),
	}
	if o.URL == "" {
		if b.embedded, err = startEmbedded(o.Dir, o.Bulk); err != nil {
			return err
		}
		options = append(options, nats.InProcessServer(b.embedded))
	}
	if b.Conn, err = nats.Connect(o.URL, options...); err != nil {
		return fmt.Errorf("connecting to NATS: %w", err)
	}
	if b.JS, err = jetstream.New(b.Conn); err != nil {
		return err
	}
	if o.Replicas == 0 {
		if o.Replicas = 1; b.Conn.ConnectedClusterName() != "" {
			o.Replicas = 3
		}
	}
	// A cluster that has just started takes some seconds to choose its leaders.
	for deadline := time.Now().Add(30 * time.Second); ; Pause(ctx, 500*time.Millisecond) {
		if err = b.prepare(ctx, o.Replicas); err == nil || ctx.Err() != nil || b.Conn.ConnectedClusterName() == "" || time.Now().After(deadline) {
			break
		}
	}
	if err == nil && b.embedded != nil { // whoever held these jobs is gone
		err = b.Jobs.Purge(ctx)
	}
	return err
}

func (b *Broker) prepare(ctx context.Context, replicas int) (err error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	if b.Log, err = events.Open(ctx, b.JS, replicas); err != nil {
		return err
	}
	var failures [9]error
	b.Jobs, failures[0] = b.JS.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: "TOLCHAIN_JOBS", Subjects: []string{JobSubject + "*"}, Replicas: replicas, Retention: jetstream.WorkQueuePolicy,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true, // so a project has one worker
	})
	results := jetstream.StreamConfig{Name: "TOLCHAIN_RESULTS", Subjects: []string{ResultsSubject + "*"}, Replicas: replicas, MaxAge: time.Hour, MaxBytes: 128 << 20}
	if b.embedded != nil { // its readers end with it, so it need not wait for the disk
		results.Storage, results.MaxMsgsPerSubject = jetstream.MemoryStorage, 1000
	}
	b.Results, failures[1] = b.JS.CreateOrUpdateStream(ctx, results)
	b.Accounts, failures[2] = b.JS.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: "tolchain_accounts", Replicas: replicas})
	b.Answers, failures[3] = b.JS.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: "tolchain_answers", Replicas: replicas, TTL: 30 * 24 * time.Hour})
	b.parcels.Store, failures[4] = b.JS.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: "tolchain_parcels", Replicas: replicas, TTL: time.Hour})
	b.Queue, failures[5] = b.JS.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: "TOLCHAIN_ALLOCATE", Subjects: []string{AllocateSubject}, Replicas: replicas, Retention: jetstream.WorkQueuePolicy, MaxAge: time.Hour,
	})
	b.Allocations, failures[6] = b.JS.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: "tolchain_allocations", Replicas: replicas, TTL: time.Hour})
	b.Tries, failures[7] = b.JS.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: "tolchain_tries", Replicas: replicas, TTL: 5 * time.Minute})
	b.Snapshots, failures[8] = b.JS.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: "tolchain_snapshots", Replicas: replicas})
	return errors.Join(failures[:]...)
}

// Close ends the connection, and stops the embedded server.
func (b *Broker) Close() {
	if b.Log != nil {
		b.Log.Close()
	}
	if b.Conn != nil {
		_ = b.Conn.FlushTimeout(time.Second)
		b.Conn.Close()
	}
	if b.embedded != nil {
		b.embedded.Shutdown()
		b.embedded.WaitForShutdown()
	}
}

// Encode returns a message that carries a value of any size.
func (b *Broker) Encode(ctx context.Context, subject string, value any) (*nats.Msg, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return b.parcels.Pack(ctx, subject, data)
}

// Decode reads the value of such a message.
func (b *Broker) Decode(ctx context.Context, header nats.Header, data []byte, value any) error {
	data, err := b.parcels.Unpack(ctx, header, data)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}

// Pause waits before something is tried again, unless ctx ends.
func Pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// Persist runs a task again whenever it ends, until ctx does.
func Persist(ctx context.Context, name string, task func(context.Context) error) {
	for ctx.Err() == nil {
		if err := task(ctx); ctx.Err() == nil {
			slog.Warn(name+" stopped, and starts again", "error", err)
			Pause(ctx, time.Second)
		}
	}
}
