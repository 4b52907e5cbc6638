// Package broker connects to NATS, embedded or outside, and names what the roles share there.
package broker

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/url"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/internal/streams"
)

// The subjects. Those that end in a dot are followed by a project id.
const (
	CommandSubject  = "tolchain.command"
	AllocateSubject = "tolchain.allocate"
	NudgeSubject    = "tolchain.nudge."    // to the worker that has the project
	JobSubject      = "tolchain.job."      // to any worker, to take the project
	ResultsSubject  = "tolchain.results."  // from that worker
	LoadSubject     = "tolchain.load"      // between workers, to share the projects
	AuditSubject    = "tolchain.audit"     // to all gateways, to check their projections
	PresenceSubject = "tolchain.presence." // between gateways
	RevokedSubject  = "tolchain.revoked"   // to all gateways, to check the credentials of their sockets
)

// inboxLength is how many messages may wait in a synchronous subscription. Each write makes one for its answer, and with the
// library's default that takes half a megabyte.
const inboxLength = 512

// Options say where the broker is.
type Options struct {
	URL            string // of an outside server, or "" for the embedded one
	User, Password string // for an outside one
	Dir            string // of the embedded one
	Replicas       int    // or 0 for three on a cluster and one otherwise
	Attach         bool   // the embedded one runs in another process
	Bulk           bool   // the embedded one does not sync each write; this is for filling a new folder
}

// A Broker is a connection, with all that the roles keep in JetStream.
type Broker struct {
	Conn        *nats.Conn
	JS          jetstream.JetStream
	Log         *events.Log
	Jobs        streams.Stream
	Results     streams.Stream
	Queue       streams.Stream // of allocations
	Allocations *streams.Bucket
	Accounts    *streams.Mirrored
	Tries       *streams.Bucket // at passwords
	Starts      *streams.Bucket // of workers on jobs
	Snapshots   *streams.Objects
	Files       *streams.Objects // the contents of the projects' files
	Readings    *streams.Objects // of CAD files, as a cache
	Answers     *streams.Bucket  // to writes with an idempotency key that left nothing in the log
	parcels     events.Parcels
	replicas    int
	embedded    *embedded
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
		nats.Name("tolchain"), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond),
		nats.ReconnectBufSize(-1), // A write that cannot be sent is refused, and not sent long after its writer gave up.
		nats.SyncQueueLen(inboxLength),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				slog.Warn("the broker is out of reach", "error", err)
			}
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { slog.Warn("broker", "error", err) }),
	}
	switch {
	case o.URL != "":
		// A paused node keeps its connections open. This leaves it within 4 s, before the others have chosen new leaders.
		options = append(options, nats.PingInterval(time.Second), nats.MaxPingsOutstanding(3))
		if o.User != "" {
			options = append(options, nats.UserInfo(o.User, o.Password))
		}
	case o.Attach:
		options = append(options, nats.InProcessServer(socket(o.Dir)))
	default:
		if b.embedded, err = startEmbedded(o.Dir, o.Bulk); err != nil {
			return err
		}
		options = append(options, nats.InProcessServer(b.embedded))
	}
	if b.Conn, err = nats.Connect(o.URL, options...); err != nil {
		return message.Errorf("broker.not_connected", "connecting to NATS: %w", withoutURL(err))
	}
	if b.JS, err = jetstream.New(b.Conn); err != nil {
		return err
	}
	if o.Replicas == 0 {
		o.Replicas = 1
		if b.Conn.ConnectedClusterName() != "" {
			o.Replicas = 3
		}
	}
	if b.Conn.ConnectedClusterName() == "" {
		return b.openStreams(ctx, o.Replicas, time.Minute)
	}
	// A cluster that has just started takes some seconds to choose its leaders, and does not answer meanwhile.
	for try := 1; ; try++ {
		err = b.openStreams(ctx, o.Replicas, time.Second+time.Duration(try)*200*time.Millisecond)
		if err == nil || errors.Is(err, errors.ErrUnsupported) || ctx.Err() != nil || try == 25 {
			return err
		} else if try%5 == 0 {
			slog.Info("waiting for the cluster", "error", err)
		}
		Pause(ctx, 200*time.Millisecond+rand.N(300*time.Millisecond))
	}
}

// withoutURL keeps a password that is part of a URL out of the logs.
func withoutURL(err error) error {
	if errors.As(err, new(*url.Error)) {
		return message.Errorf("broker.bad_address", "the address is no URL; give a password in TOLCHAIN_NATS_PASSWORD")
	}
	return err
}

// Outside reports whether the broker can fail, or change its leaders, while this process runs.
func (b *Broker) Outside() bool { return b.embedded == nil }

// Close ends the connection, and stops the embedded server.
func (b *Broker) Close() {
	if b.Log != nil {
		b.Log.Close()
	}
	if b.embedded != nil && b.JS != nil {
		b.dropCorrupt()
	}
	if b.Conn != nil {
		_ = b.Conn.FlushTimeout(time.Second)
		b.Conn.Close()
	}
	if b.embedded != nil {
		b.embedded.stop()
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

// Decode reads the value of a message that Encode made.
func (b *Broker) Decode(ctx context.Context, header nats.Header, data []byte, value any) error {
	data, err := b.parcels.Unpack(ctx, header, data)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}

// Discard removes what Encode has stored for a message that no one will read again. It does so also if ctx has ended.
func (b *Broker) Discard(ctx context.Context, header nats.Header) {
	ctx, cancel := streams.Tidying(ctx)
	defer cancel()
	_ = b.parcels.Discard(ctx, header) // If this fails, it expires within the hour.
}

// Pause waits before something is tried again, unless ctx ends.
func Pause(ctx context.Context, d time.Duration) { streams.Pause(ctx, d) }

// RunWithRetry runs a task again whenever it ends, until ctx does.
func RunWithRetry(ctx context.Context, name string, task func(context.Context) error) {
	for ctx.Err() == nil {
		began := time.Now()
		if err := task(ctx); errors.Is(err, jetstream.ErrNoHeartbeat) { // as after a laptop's sleep
			slog.Debug(name+" starts again", "error", err)
		} else if ctx.Err() == nil {
			slog.Warn(name+" stopped, and starts again", "error", err)
			Pause(ctx, time.Second-time.Since(began)) // One that has waited for an answer need not wait again.
		}
	}
}
