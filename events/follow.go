package events

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A feed delivers the records of some subjects in order.
type feed struct {
	log      *Log
	messages jetstream.MessagesContext
	pending  uint64 // after the record last delivered
}

func (l *Log) feed(ctx context.Context, subject string, after uint64) (*feed, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*askTime)
	defer cancel()
	consumer, err := l.stream.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{
		FilterSubjects: []string{subject}, DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: after + 1,
		InactiveThreshold: 30 * time.Second,
	})
	if err != nil {
		return nil, err
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessagesWithBytesLimit(2000, 16<<20), jetstream.PullExpiry(10*time.Second), jetstream.PullHeartbeat(time.Second))
	return &feed{log: l, messages: messages}, err
}

func (f *feed) next(ctx context.Context, patience time.Duration) (Record, error) {
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	msg, err := f.messages.Next(jetstream.NextContext(waiting))
	if err != nil && ctx.Err() == nil && waiting.Err() != nil {
		return Record{}, nats.ErrTimeout
	} else if err != nil {
		return Record{}, err
	}
	meta, err := msg.Metadata()
	if err != nil {
		return Record{}, err
	}
	f.pending = meta.NumPending
	return f.log.record(ctx, msg.Subject(), meta.Sequence.Stream, msg.Headers(), msg.Data())
}

// Follow shows visit the changes of all projects after a sequence, in order, and goes on as new ones come. They come
// in batches when there is a backlog. It is for visit to ask whether each Follows. It ends only with an error.
func (l *Log) Follow(ctx context.Context, after uint64, visit func([]Record) error) error {
	f, err := l.feed(ctx, subjectPrefix+"*", after)
	if err != nil {
		return err
	}
	defer f.messages.Stop()
	for {
		var batch []Record
		for size, patience := 0, time.Hour; size < 4<<20 && (len(batch) == 0 || f.pending > 0); patience = 50 * time.Millisecond {
			r, err := f.next(ctx, patience)
			if errors.Is(err, nats.ErrTimeout) {
				break
			} else if err != nil {
				return err
			}
			batch, size = append(batch, r), size+len(r.JSON)
		}
		if len(batch) > 0 {
			if err := visit(batch); err != nil {
				return err
			}
		}
	}
}
