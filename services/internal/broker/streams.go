package broker

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/internal/streams"
)

// openStreams opens the log and all else that the roles keep in JetStream, and makes what is missing.
func (b *Broker) openStreams(ctx context.Context, replicas int, patience time.Duration) (err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if b.Log, err = events.Open(ctx, b.JS, replicas); err != nil {
		return err
	}
	b.replicas = replicas
	stream := func(config jetstream.StreamConfig) (s streams.Stream) {
		if err == nil {
			s, err = b.openStream(ctx, config)
		}
		return s
	}
	bucket := func(name string, life time.Duration) (kv *streams.Bucket) {
		if err == nil {
			kv, err = streams.OpenBucket(ctx, b.JS, jetstream.KeyValueConfig{Bucket: name, Replicas: replicas, TTL: life})
		}
		return kv
	}
	objects := func(name string, life time.Duration) (store *streams.Objects) {
		if err == nil {
			store, err = streams.OpenObjects(ctx, b.JS, jetstream.ObjectStoreConfig{Bucket: name, Replicas: replicas, TTL: life})
		}
		return store
	}
	if b.Accounts, err = streams.OpenMirrored(ctx, b.JS, jetstream.KeyValueConfig{Bucket: "tolchain_accounts", Replicas: replicas}); err != nil {
		return err
	}
	results := jetstream.StreamConfig{Name: "TOLCHAIN_RESULTS", Subjects: []string{ResultsSubject + "*"}, MaxAge: time.Hour, MaxBytes: 128 << 20}
	if b.embedded != nil { // Its readers end with it, so it need not wait for the disk.
		results.Storage, results.MaxMsgsPerSubject = jetstream.MemoryStorage, 1000
	}
	b.Results = stream(results)
	b.Jobs = stream(jetstream.StreamConfig{
		Name: "TOLCHAIN_JOBS", Subjects: []string{JobSubject + "*"}, Retention: jetstream.WorkQueuePolicy, Storage: results.Storage,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true, // so a project has one worker
	})
	b.Queue = stream(jetstream.StreamConfig{Name: "TOLCHAIN_ALLOCATE", Subjects: []string{AllocateSubject}, Retention: jetstream.WorkQueuePolicy, MaxAge: time.Hour})
	b.Tries, b.Starts = bucket("tolchain_tries", 5*time.Minute), bucket("tolchain_starts", time.Hour)
	b.Answers, b.Allocations = bucket("tolchain_answers", 30*24*time.Hour), bucket("tolchain_allocations", time.Hour)
	b.parcels.Store, b.Snapshots = objects("tolchain_parcels", time.Hour), objects("tolchain_snapshots", 0)
	b.Files, b.Readings = objects("tolchain_files", 0), objects("tolchain_readings", 14*24*time.Hour)
	return err
}

// openStream returns a stream, and makes it if it does not exist.
func (b *Broker) openStream(ctx context.Context, config jetstream.StreamConfig) (streams.Stream, error) {
	config.Replicas = b.replicas
	s, err := b.JS.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		s, err = b.JS.CreateStream(ctx, config)
	}
	if err != nil {
		return streams.Stream{}, err
	}
	return streams.Of(b.JS, s), nil
}

// disposable names the streams whose loss takes nothing that users have stored.
var disposable = []string{
	"TOLCHAIN_ALLOCATE", "KV_tolchain_tries", "KV_tolchain_starts", "KV_tolchain_answers", "KV_tolchain_allocations",
	"OBJ_tolchain_parcels", "OBJ_tolchain_snapshots", "OBJ_tolchain_readings",
	"TOLCHAIN_NOTICES", "TOLCHAIN_DELIVERIES", "KV_tolchain_notices",
}

// dropCorrupt deletes the disposable streams that a damaged message has stopped, so that the next start makes them anew.
func (b *Broker) dropCorrupt() {
	ctx, cancel := streams.Tidying(context.Background())
	defer cancel()
	for _, name := range disposable {
		if _, corrupt := b.embedded.log.corrupt.Load(name); corrupt {
			slog.Error("a damaged stream is made anew; check the disk", "stream", name, "error", b.JS.DeleteStream(ctx, name))
		}
	}
}
