package events

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/message"
	"tolchain/internal/natserr"
	"tolchain/internal/streams"
)

// These names are part of the stored format.
const (
	streamName     = "TOLCHAIN_LOG"
	subjectPrefix  = "tolchain.log."
	largeBucket    = "tolchain_log_large"
	marksBucket    = "tolchain_log_marks"
	hashHeader     = "Tolchain-Hash"
	revisionHeader = "Tolchain-Revision"
	formatKey      = "tolchain_format"
)

// A Log keeps the changes of all projects, for ever. It is safe for concurrent use.
//
// A branch has a log of its own, and goes wherever a project does as "PROJECT/BRANCH".
type Log struct {
	stream streams.Stream
	large  *streams.Objects
	marks  *marks

	listeners listeners
}

// Open returns the log, and makes it with that many replicas if it does not exist. A write is only as safe as the
// server makes it: that must be set to sync before it acknowledges.
func Open(ctx context.Context, js jetstream.JetStream, replicas int) (*Log, error) {
	stream, err := js.Stream(ctx, streamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		// It has no limits, as any limit would drop history in silence.
		stream, err = js.CreateStream(ctx, jetstream.StreamConfig{
			Name: streamName, Subjects: []string{subjectPrefix + "*"}, Replicas: replicas, DenyDelete: true, DenyPurge: true,
			Metadata: map[string]string{formatKey: strconv.Itoa(Format)},
		})
	}
	if err != nil {
		return nil, message.Errorf("log.not_opened", "opening the log: %w", err)
	}
	if format, _ := strconv.Atoi(stream.CachedInfo().Config.Metadata[formatKey]); format > Format {
		return nil, message.Errorf("log.newer_format", "%w: the log is in format %d, and this release reads format %d; upgrade tolchain", errors.ErrUnsupported, format, Format)
	}
	large, err := streams.OpenObjects(ctx, js, jetstream.ObjectStoreConfig{Bucket: largeBucket, Replicas: replicas})
	if err != nil {
		return nil, message.Errorf("log.large_store_not_opened", "opening the store of large changes: %w", err)
	}
	bucket, err := streams.OpenBucket(ctx, js, jetstream.KeyValueConfig{Bucket: marksBucket, Replicas: replicas})
	if err != nil {
		return nil, message.Errorf("log.marks_not_opened", "opening the log's marks: %w", err)
	}
	return &Log{stream: streams.Of(js, stream), large: large, marks: &marks{bucket: bucket}}, nil
}

// Close waits until the marks of all appended changes are stored.
func (l *Log) Close() { l.marks.close() }

// Append stores a change as the next after a head, and fills in its Format, Revision and Previous. The error is
// ErrStale if the log has moved on. After any other error the outcome is unknown: read on, and look for its ID.
func (l *Log) Append(ctx context.Context, project string, after Head, change Change) (Head, error) {
	change.Format, change.Revision, change.Previous = Format, after.Revision+1, after.Hash
	if after.Revision == 0 {
		change.Events = append([]Event{{Type: created, Area: Team, Path: "project"}}, change.Events...)
	}
	data, err := json.Marshal(change)
	if err != nil {
		return Head{}, err
	}
	return l.AppendJSON(ctx, project, after, data)
}

// AppendJSON is Append for the JSON of a Record that follows the head. It is how a log is copied.
func (l *Log) AppendJSON(ctx context.Context, project string, after Head, data []byte) (Head, error) {
	if !logID.MatchString(project) {
		return Head{}, message.Errorf("log.bad_project_id", "%q is not a project id", project)
	}
	head := Head{Revision: after.Revision + 1, Hash: hash(data)}
	slot := slot{project, after.Sequence, head.Revision}
	msg, err := Parcels{l.large}.pack(ctx, subjectPrefix+project, data, slot.objectName(head.Hash))
	if err != nil {
		return Head{}, err
	}
	msg.Header.Set(hashHeader, head.Hash)
	msg.Header.Set(revisionHeader, strconv.Itoa(head.Revision))
	head.Sequence, err = l.stream.Append(ctx, msg, after.Sequence)
	if natserr.Overtaken(err) {
		_ = l.removeIfBeaten(ctx, msg.Header.Get(objectHeader)) // Sweep makes up for a failure.
		return Head{}, ErrStale
	} else if err != nil {
		return Head{}, err
	}
	l.marks.raise(project, head)
	l.listeners.tell(project, head, data)
	return head, nil
}

// Projects returns the id of each project and branch, sorted, also of one whose changes are all lost.
func (l *Log) Projects(ctx context.Context) ([]string, error) {
	subjects, err := l.stream.Subjects(ctx, subjectPrefix+"*")
	if err != nil {
		return nil, err
	}
	ids, err := l.marks.bucket.Names(ctx, ">")
	if err != nil {
		return nil, err
	}
	for _, subject := range subjects {
		ids = append(ids, strings.TrimPrefix(subject, subjectPrefix))
	}
	ids = slices.DeleteFunc(ids, func(id string) bool { return !logID.MatchString(id) }) // The damage is in the name itself.
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// Holds reports whether the log has the very change that a head was taken from.
func (l *Log) Holds(ctx context.Context, h Head) (bool, error) {
	msg, err := l.stream.At(ctx, h.Sequence)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return false, nil
	}
	return err == nil && msg.Header.Get(hashHeader) == h.Hash, err
}

// End returns the sequence of the newest change of any project that can be read, or 0.
func (l *Log) End(ctx context.Context) (uint64, error) {
	last, err := l.stream.Last(ctx, subjectPrefix+"*")
	if errors.Is(err, jetstream.ErrMsgNotFound) { // The log is empty, or its last message is damaged.
		var state jetstream.StreamState
		if state, err = l.stream.State(ctx); err != nil {
			return 0, err
		}
		err = jetstream.ErrMsgNotFound
		for at := state.LastSeq; at > 0 && errors.Is(err, jetstream.ErrMsgNotFound); at-- {
			last, err = l.stream.At(ctx, at)
		}
	}
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	return last.Sequence, nil
}
