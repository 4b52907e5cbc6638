package notices

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/mail"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/message"
	"tolchain/internal/streams"
	"tolchain/services/internal/app"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/language"
)

// An Outcome is what has become of a try.
type Outcome string

// The outcomes.
const (
	Sent     Outcome = "sent"
	Retrying Outcome = "retrying"
	Failed   Outcome = "failed" // and given up
)

// A Delivery is one try at a mail or a webhook. It holds nothing of what was sent.
type Delivery struct {
	Time       time.Time        `json:"time"`
	Notice     string           `json:"notice"`
	Kind       Kind             `json:"kind"`
	Project    string           `json:"project,omitempty"`
	Receiver   string           `json:"receiver"`     // "mail", or the id of a webhook
	To         string           `json:"to,omitempty"` // the user, or the address of a test or a confirmation
	Try        int              `json:"try"`
	Outcome    Outcome          `json:"outcome"`
	Error      string           `json:"error,omitempty"`
	ErrorCoded *message.Message `json:"error_coded,omitempty"`
	Next       time.Time        `json:"next,omitzero"` // the time of the next try
}

func deliveryOf(n notice, receiver, to string, try int) Delivery {
	return Delivery{Time: time.Now().UTC().Truncate(time.Millisecond), Notice: n.ID, Kind: n.Type, Project: n.Data.Project, Receiver: receiver, To: to, Try: try}
}

func (d Delivery) ending(outcome Outcome, cause error) Delivery {
	d.Outcome = outcome
	if cause != nil {
		d.Error, d.ErrorCoded = cause.Error(), new(message.Of(cause))
	}
	return d
}

// record counts a try, and keeps it for the owner to see.
func (s *Service) record(ctx context.Context, shared *broker.Notices, d Delivery) {
	s.counts[d.Outcome].Inc()
	if d.Outcome == Failed {
		slog.Warn("a notice is given up", "notice", d.Notice, "receiver", d.Receiver)
	}
	data, _ := json.Marshal(d) // It holds texts, numbers and times.
	err := s.broker.Room(len(data))
	if err == nil {
		_, err = shared.Deliveries.Publish(ctx, &nats.Msg{Subject: broker.DeliverySubject, Data: data})
	}
	if err != nil {
		slog.Warn("a delivery is missing from the list", "notice", d.Notice, "error", err)
	}
}

// tryOnce records the one try at a notice for which its sender waits, given how that has ended.
func (s *Service) tryOnce(ctx context.Context, n notice, receiver, to string, failure error) Delivery {
	d := deliveryOf(n, receiver, to, 1).ending(Sent, nil)
	if failure != nil {
		d = d.ending(Failed, failure)
	}
	if shared, err := s.shared(ctx); err == nil {
		s.record(ctx, shared, d)
	}
	return d
}

// TestMail sends a test to an address, also while notices are paused, and returns how that went.
func (s *Service) TestMail(ctx context.Context, address string) (Delivery, error) {
	stored, err := s.settings(ctx)
	if err != nil {
		return Delivery{}, err
	} else if stored.Mail == nil {
		return Delivery{}, errNoMail
	}
	to, err := mail.ParseAddress(address)
	if err != nil {
		return Delivery{}, refuse(app.Invalid, "to", "accounts.bad_email", "this is not an e-mail address; write one such as ada@example.com")
	}
	n := newNotice(Test, facts{URL: stored.URL + "/notices"})
	return s.tryOnce(ctx, n, mailReceiver, to.Address, sendMail(ctx, stored, n, to.Address, language.Language(stored.Mail.Language))), nil
}

// TestWebhook posts a test to a webhook, also while notices are paused, and returns how that went.
func (s *Service) TestWebhook(ctx context.Context, id string) (Delivery, error) {
	stored, err := s.settings(ctx)
	if err != nil {
		return Delivery{}, err
	}
	w, err := stored.webhook(id)
	if err != nil {
		return Delivery{}, err
	}
	n := newNotice(Test, facts{URL: stored.URL + "/notices"})
	return s.tryOnce(ctx, n, id, "", postWebhook(ctx, *w, n)), nil
}

// Deliveries are the recent tries, newest first.
type Deliveries struct {
	Deliveries []Delivery `json:"deliveries"`
	Waiting    int        `json:"waiting"` // in the queue
}

// Deliveries returns the recent tries of all gateways.
func (s *Service) Deliveries(ctx context.Context) (Deliveries, error) {
	list := Deliveries{Deliveries: []Delivery{}}
	if stored, err := s.settings(ctx); err != nil || stored.URL == "" { // Nothing has ever been set up.
		return list, err
	}
	shared, err := s.shared(ctx)
	if err != nil {
		return list, err
	}
	queue, errQueue := shared.Queue.State(ctx)
	kept, err := shared.Deliveries.State(ctx)
	if err = errors.Join(err, errQueue); err != nil {
		return list, err
	}
	list.Waiting = int(queue.Msgs)
	list.Deliveries, err = readDeliveries(ctx, shared.Deliveries, kept)
	return list, err
}

func readDeliveries(ctx context.Context, from streams.Stream, state jetstream.StreamState) ([]Delivery, error) {
	found := []Delivery{}
	for at := max(state.FirstSeq, 1); at <= state.LastSeq; at++ {
		var d Delivery
		msg, err := from.At(ctx, at)
		if err == nil && json.Unmarshal(msg.Data, &d) == nil {
			found = append(found, d)
		} else if err != nil && !errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil, err
		}
	}
	slices.Reverse(found)
	return found, nil
}
