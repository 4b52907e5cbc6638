package notices

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/internal/natserr"
	"tolchain/internal/streams"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/language"
)

// A parcel is one notice on its way to one webhook, or to one user by mail.
type parcel struct {
	Notice notice `json:"notice"`
	User   string `json:"user,omitempty"`
}

// enqueue queues a notice for each webhook and each user that wants it, unless they were set up after a sequence of the log.
// The notice comes with the path of its page, and gets the server's address before that.
func (s *Service) enqueue(ctx context.Context, shared *broker.Notices, n notice, sequence uint64) error {
	stored, err := s.settings(ctx)
	if err != nil || !stored.on() {
		return err
	}
	n.Data.URL = stored.URL + n.Data.URL
	for _, w := range stored.Webhooks {
		if w.Since < sequence && w.wants(n) {
			if err := s.push(ctx, shared, w.ID, parcel{Notice: n}); err != nil {
				return err
			}
		}
	}
	if stored.Mail == nil || stored.Mail.Since >= sequence {
		return nil
	}
	people, err := s.people(ctx)
	if err != nil {
		return err
	}
	for _, user := range people {
		_, wanted, err := s.mailFor(ctx, stored, n, user)
		if wanted {
			err = s.push(ctx, shared, mailReceiver, parcel{n, user.Name})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// mailFor reports whether a user is to get a notice by mail, and returns their choices.
func (s *Service) mailFor(ctx context.Context, stored settings, n notice, user accounts.User) (chosen Subscription, wanted bool, err error) {
	state, err := s.app.History.Team(n.Data.Project)
	if err == nil && s.isFor(n, user, state) {
		chosen, err = s.subscription(ctx, stored, user.Name)
	}
	if errors.Is(err, events.ErrDamaged) || errors.Is(err, accounts.ErrMissing) {
		return chosen, false, nil
	}
	return chosen, err == nil && chosen.wants(n.Type), err
}

func (s *Service) push(ctx context.Context, shared *broker.Notices, receiver string, p parcel) error {
	data, _ := json.Marshal(p) // It holds texts, numbers and a time.
	if err := s.broker.Room(len(data)); err != nil {
		return err
	}
	_, err := streams.Hedge(ctx, s.broker.JS, func(ctx context.Context) (*jetstream.PubAck, error) {
		return s.broker.JS.Publish(ctx, broker.NoticeSubject+receiver, data, jetstream.WithMsgID(digest(p.Notice.ID, receiver, p.User)))
	})
	if natserr.SubjectFull(err) {
		full := message.Errorf("notices.queue_full", "%d notices already wait for this receiver, so this one is dropped", broker.MaxWaitingNotices)
		s.record(ctx, shared, deliveryOf(p.Notice, receiver, p.User, 0).ending(Failed, full))
		return nil
	}
	return err
}

// ackWait is how long a gateway that has fallen silent keeps a delivery. It is well above the time that a try can take.
const ackWait = 2 * mailTime

// deliverTo works off one receiver's queue until ctx ends. Each receiver has a consumer of its own, so that none waits for another.
func (s *Service) deliverTo(ctx context.Context, shared *broker.Notices, receiver string) {
	config := jetstream.ConsumerConfig{
		Durable: receiver, FilterSubject: broker.NoticeSubject + receiver, AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: ackWait, MaxAckPending: broker.MaxWaitingNotices, // Those that wait for their next try count as pending.
		InactiveThreshold: broker.NoticeLife,
	}
	if s.app.Projector.Await(ctx, s.app.Projector.Ready) {
		broker.Work(ctx, "the delivery of notices", shared.Queue, config, func(msg jetstream.Msg) error { return s.deliver(ctx, shared, receiver, msg) })
	}
}

// errUnwanted ends a delivery that its receiver is no longer to get.
var errUnwanted = errors.New("the notice is no longer wanted")

// A refusedError is an answer that another try would not change.
type refusedError struct{ message.Message }

func (e refusedError) Error() string { return e.Text }

// Coded implements message.Source.
func (e refusedError) Coded() message.Message { return e.Message }

// deliver makes one try at a delivery, and tells the queue what is to become of it.
func (s *Service) deliver(ctx context.Context, shared *broker.Notices, receiver string, msg jetstream.Msg) error {
	var p parcel
	meta, err := msg.Metadata()
	if err != nil || json.Unmarshal(msg.Data(), &p) != nil {
		return msg.Term()
	}
	stored, err := s.settings(ctx)
	if err != nil || stored.Paused {
		return errors.Join(err, msg.NakWithDelay(time.Second))
	}
	try, retries := int(meta.NumDelivered), stored.timing().Retries
	if receiver == mailReceiver {
		err = s.deliverMail(ctx, shared, stored, p, try)
	} else if w, missing := stored.webhook(receiver); missing == nil && w.wants(p.Notice) {
		err = postWebhook(ctx, *w, p.Notice)
	} else {
		err = errUnwanted
	}
	if err != nil && ctx.Err() != nil {
		return msg.NakWithDelay(time.Millisecond) // The broker stores only a delay, so a plain Nak would not outlast its restart.
	}
	ctx, cancel := streams.Tidying(ctx) // What was sent is acknowledged also while the server stops.
	defer cancel()
	d := deliveryOf(p.Notice, receiver, p.User, try)
	switch {
	case errors.Is(err, errUnwanted):
		return msg.DoubleAck(ctx)
	case err == nil:
		d, err = d.ending(Sent, nil), msg.DoubleAck(ctx)
	case errors.As(err, new(refusedError)) || try > len(retries):
		d, err = d.ending(Failed, err), msg.DoubleAck(ctx)
	default:
		pause := seconds(retries[try-1])
		d.Next = d.Time.Add(pause)
		d, err = d.ending(Retrying, err), msg.NakWithDelay(pause)
	}
	s.record(ctx, shared, d)
	return err
}

// deliverMail sends a mail if its user may still read it, and still wants it.
func (s *Service) deliverMail(ctx context.Context, shared *broker.Notices, stored settings, p parcel, try int) error {
	user, err := s.accounts.Find(ctx, p.User)
	if errors.Is(err, accounts.ErrMissing) || stored.Mail == nil {
		return errUnwanted
	} else if err != nil {
		return err
	}
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	chosen, wanted, err := s.mailFor(ctx, stored, p.Notice, user)
	if wanted && p.Notice.Type == VerdictTurned && try > 1 { // A late mail would come after that of a newer verdict.
		var known told
		known, _, err = load[told](ctx, shared.Progress, verdictPrefix+p.Notice.Data.Project)
		wanted = known.Last == nil || known.Last.ID == p.Notice.ID
	}
	if err != nil {
		return err
	} else if !wanted {
		return errUnwanted
	}
	return sendMail(ctx, stored, p.Notice, chosen.Address, language.Language(chosen.Language))
}

// catchUp waits until this gateway knows of every change so far, such as the removal of a member.
func (s *Service) catchUp(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	end, err := s.broker.Log.End(ctx)
	if err == nil && !s.app.Projector.Await(ctx, func() bool { return s.app.Projector.Store.Cursor().Sequence >= end }) {
		return ctx.Err()
	}
	return err
}

// dropQueue removes the notices that wait for a receiver that is gone. Its consumer expires by itself.
func (s *Service) dropQueue(ctx context.Context, receiver string) {
	shared, err := s.shared(ctx)
	if err == nil {
		err = shared.Queue.Remove(ctx, broker.NoticeSubject+receiver)
	}
	if err != nil {
		slog.Warn("the notices of a receiver that was removed stay until they expire", "error", err)
	}
}
