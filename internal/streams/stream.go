// Package streams reads and writes JetStream's streams, buckets and object stores so that every call ends, and so that a
// time-out is never taken for a missing message.
//
// The client library reads a whole bucket or object through a consumer, and waits until that has nothing pending. The
// server skips a damaged message but goes on counting it, so that wait never ends. The library also asks any replica,
// which may lag or be paused. Here each message can be asked for by itself, and is asked of the leader.
package streams

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
)

// A Message is one that a stream has stored.
type Message = jetstream.RawStreamMsg

// A Stream is read from its leader. The server answers for a damaged message just as for one that is not there, so
// its methods return jetstream.ErrMsgNotFound for both.
type Stream struct {
	jetstream.Stream
	js     jetstream.JetStream
	config jetstream.StreamConfig // as it was opened
}

// Of returns the Stream for a handle of the library.
func Of(js jetstream.JetStream, stream jetstream.Stream) Stream {
	return Stream{stream, js, stream.CachedInfo().Config}
}

// open returns the stream behind a bucket or an object store, and stops its replicas from answering reads.
func open(ctx context.Context, js jetstream.JetStream, name string, create func() error) (Stream, error) {
	stream, err := js.Stream(ctx, name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		if err = create(); err == nil || errors.Is(err, jetstream.ErrBucketExists) {
			stream, err = js.Stream(ctx, name)
		}
	}
	if err != nil {
		return Stream{}, err
	}
	if config := stream.CachedInfo().Config; config.AllowDirect {
		config.AllowDirect = false
		if stream, err = js.UpdateStream(ctx, config); err != nil {
			return Stream{}, err
		}
	}
	return Of(js, stream), nil
}

// At returns the message with a sequence.
func (s Stream) At(ctx context.Context, sequence uint64) (*Message, error) {
	return Hedge(ctx, s.js, func(ctx context.Context) (*Message, error) { return s.GetMsg(ctx, sequence) })
}

// Next returns the first message of a subject after a sequence. It passes over damaged ones.
func (s Stream) Next(ctx context.Context, subject string, after uint64) (*Message, error) {
	return Hedge(ctx, s.js, func(ctx context.Context) (*Message, error) {
		return s.GetMsg(ctx, after+1, jetstream.WithGetMsgSubject(subject))
	})
}

// Last returns the newest message of a subject.
func (s Stream) Last(ctx context.Context, subject string) (*Message, error) {
	return Hedge(ctx, s.js, func(ctx context.Context) (*Message, error) { return s.GetLastMsgForSubject(ctx, subject) })
}

// State returns the stream's counts and sequences.
func (s Stream) State(ctx context.Context, options ...jetstream.StreamInfoOpt) (jetstream.StreamState, error) {
	info, err := Hedge(ctx, s.js, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		own, err := s.js.Stream(ctx, s.config.Name) // Info writes to its handle with no lock, so each request has its own.
		if err != nil {
			return nil, err
		} else if len(options) == 0 {
			return own.CachedInfo(), nil
		}
		return own.Info(ctx, options...)
	})
	if err != nil {
		return jetstream.StreamState{}, err
	}
	return info.State, nil
}

// Subjects returns the subjects that match a filter and have a message, be it damaged. They are sorted.
func (s Stream) Subjects(ctx context.Context, filter string) ([]string, error) {
	state, err := s.State(ctx, jetstream.WithSubjectFilter(filter))
	return slices.Sorted(maps.Keys(state.Subjects)), err
}

// Unreadable reports whether the newest message of a subject is damaged.
func (s Stream) Unreadable(ctx context.Context, subject string) (bool, error) {
	// A message that comes or expires between two of these requests fails one of the others.
	for range 2 {
		if listed, err := s.Subjects(ctx, subject); err != nil || len(listed) == 0 {
			return false, err
		}
		if _, err := s.Last(ctx, subject); !errors.Is(err, jetstream.ErrMsgNotFound) {
			return false, err
		}
	}
	return true, nil
}

// Remove deletes all the messages of a subject.
func (s Stream) Remove(ctx context.Context, subject string) error {
	_, err := Hedge(ctx, s.js, func(ctx context.Context) (any, error) { return nil, s.Purge(ctx, jetstream.WithPurgeSubject(subject)) })
	return err
}

// removeBefore deletes the messages of a subject that come before a sequence.
func (s Stream) removeBefore(ctx context.Context, subject string, sequence uint64) error {
	_, err := Hedge(ctx, s.js, func(ctx context.Context) (any, error) {
		return nil, s.Purge(ctx, jetstream.WithPurgeSubject(subject), jetstream.WithPurgeSequence(sequence))
	})
	return err
}
