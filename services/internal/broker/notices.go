package broker

import (
	"context"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/streams"
)

// The subjects of notices.
const (
	NoticeSubject   = "tolchain.notice."  // followed by a receiver: to any gateway, to deliver a notice
	DeliverySubject = "tolchain.delivery" // what has become of a try
	SettingsSubject = "tolchain.settings" // to all gateways, to read the settings of notices again
)

// The bounds of the queue of notices.
const (
	MaxWaitingNotices = 10_000 // for each receiver
	NoticeLife        = 7 * 24 * time.Hour
)

// Notices is what the gateways share in order to send notices.
type Notices struct {
	Queue      streams.Stream
	Deliveries streams.Stream  // the last few hundred tries
	Progress   *streams.Bucket // how far the log has been read, and the verdicts that were last told
}

// OpenNotices makes whatever is missing of them. Open leaves them out, since most servers never send a notice.
func (b *Broker) OpenNotices(ctx context.Context) (n Notices, err error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	n.Queue, err = b.openStream(ctx, jetstream.StreamConfig{
		Name: "TOLCHAIN_NOTICES", Subjects: []string{NoticeSubject + "*"}, Retention: jetstream.WorkQueuePolicy, MaxAge: NoticeLife,
		MaxMsgsPerSubject: MaxWaitingNotices, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
		Duplicates: time.Hour, // Every gateway finds the same notices, and the stream keeps the first of each.
	})
	if err == nil {
		n.Deliveries, err = b.openStream(ctx, jetstream.StreamConfig{Name: "TOLCHAIN_DELIVERIES", Subjects: []string{DeliverySubject}, MaxMsgs: 200})
	}
	if err == nil {
		n.Progress, err = streams.OpenBucket(ctx, b.JS, jetstream.KeyValueConfig{Bucket: "tolchain_notices", Replicas: b.replicas})
	}
	return n, err
}
