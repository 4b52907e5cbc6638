package commands

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/events"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/team"
)

// A relay stands between the senders and one instance, so that a test can hold a copy of a command back as a pause does.
type relay struct {
	*testing.T
	ctx     context.Context
	broker  *broker.Broker
	service *Service
	copies  *nats.Subscription
	sender  string // that the instance takes each command to be from
}

// withRelay runs a test with the project p at revision 1, for senders in the instance's process and in another.
func withRelay(t *testing.T, test func(relay)) {
	t.Parallel()
	for name, sender := range map[string]string{"in one process": thisProcess, "in two": "another"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := brokertest.Open(t)
			brokertest.Append(t, b, "p", "tolchain: 1\ndimensions: {a: '10'}")
			copies := brokertest.Must(b.Conn.SubscribeSync(broker.CommandSubject))
			test(relay{t, brokertest.Context(t), b, &Service{broker: b, projects: map[string]*project{}}, copies, sender})
		})
	}
}

func patch(body string) Command {
	return Command{Project: "p", Actor: team.Actor{Admin: true}, Op: Patch, Body: []byte(body)}
}

func setSize(size string) Command { return patch(fmt.Sprintf(`{"dimensions": {"a": %q}}`, size)) }

// begin sends a command, and returns its first copy.
func (r relay) begin(ctx context.Context, c Command) (*nats.Msg, <-chan Answer) {
	answer := make(chan Answer, 1)
	c.ID = nats.NewInbox()
	go func() { answer <- Send(ctx, r.broker, c) }()
	for {
		msg := r.next()
		var got Command
		if r.broker.Decode(r.ctx, msg.Header, msg.Data, &got) == nil && got.ID == c.ID { // and not a late copy of another
			return msg, answer
		}
	}
}

func (r relay) next() *nats.Msg {
	msg := brokertest.Must(r.copies.NextMsgWithContext(r.ctx))
	msg.Header.Set(senderHeader, r.sender)
	return msg
}

// do has a command answered, and returns a copy of it.
func (r relay) do(c Command) (*nats.Msg, Answer) {
	msg, answer := r.begin(r.ctx, c)
	r.service.serve(msg)
	return msg, <-answer
}

func (r relay) endsAt(revision int) {
	r.Helper()
	last := 0
	err := r.broker.Log.Read(r.ctx, "p", events.Head{}, func(record events.Record) error { last = record.Head.Revision; return nil })
	if err != nil || last != revision {
		r.Errorf("the log ends at revision %d, %v, want %d", last, err, revision)
	}
}

func TestALateCopyOfAnAnsweredCommandIsDropped(t *testing.T) {
	withRelay(t, func(r relay) {
		idle, first := r.do(setSize("10"))
		refused, second := r.do(patch(`{"requirements": {"r": "a + b"}}`))
		stored, _ := r.do(setSize("11"))
		if !first.Unchanged || second.Refusal != Malformed {
			r.Fatalf("the answers are %+v and %+v", first, second)
		}
		r.do(patch(`{"dimensions": {"a": "12", "b": "1"}}`))
		for _, late := range []*nats.Msg{idle, refused, stored} {
			r.service.serve(late)
		}
		r.endsAt(3)
	})
}

func TestACommandWhoseSenderHasGivenUpIsDropped(t *testing.T) {
	withRelay(t, func(r relay) {
		ctx, giveUp := context.WithCancel(r.ctx)
		late, answer := r.begin(ctx, setSize("11"))
		giveUp()
		if got := <-answer; got.Refusal != Unavailable {
			r.Fatalf("the answer is %+v", got)
		}
		r.service.serve(late)
		r.endsAt(1)
	})
}

func TestACommandThatMeetsSilenceIsSentAgain(t *testing.T) {
	withRelay(t, func(r relay) {
		_, answer := r.begin(r.ctx, setSize("11"))
		r.service.serve(r.next())
		if got := <-answer; got.Revision != 2 {
			r.Errorf("the answer is %+v", got)
		}
	})
}

func TestARefusalIsNotFinalWhileALaterAppendHasLeave(t *testing.T) {
	withRelay(t, func(r relay) {
		msg, answer := r.begin(r.ctx, setSize("11"))
		if err := deliveryOf(r.broker.Conn, msg).askLeave(r.ctx, 2); err != nil {
			r.Fatal(err)
		}
		for _, a := range []Answer{{Revision: 1, Refusal: Conflict}, {Revision: 3}} {
			if err := r.broker.Conn.PublishMsg(brokertest.Must(r.broker.Encode(r.ctx, msg.Reply, a))); err != nil {
				r.Fatal(err)
			}
		}
		if got := <-answer; got.Revision != 3 {
			r.Errorf("the answer is %+v", got)
		}
	})
}

func TestAPausedSenderIsWaitedForOnce(t *testing.T) {
	t.Parallel()
	ctx, b := brokertest.Context(t), brokertest.Open(t)
	brokertest.Append(t, b, "p", "tolchain: 1\ndimensions: {a: '10'}")
	paused := brokertest.Must(b.Conn.SubscribeSync("paused"))
	p := (&Service{broker: b, projects: map[string]*project{}}).enter("p")
	d := delivery{conn: b.Conn, sender: "paused", inbox: "paused", arrived: time.Now()}
	c := setSize("11")
	c.ID = "waiting"
	for range 3 {
		if _, err := p.do(ctx, d, c); !dropped(err) {
			t.Fatalf("the error is %v", err)
		}
	}
	if asked, _, _ := paused.Pending(); asked != 1 {
		t.Errorf("it was asked %d times", asked)
	}
}

func TestAnInstanceBeatsAndTakesNoSecondCopyWhileItWorks(t *testing.T) {
	t.Parallel()
	ctx, b := brokertest.Context(t), brokertest.Open(t)
	brokertest.Append(t, b, "p", "tolchain: 1")
	s := brokertest.Must(Start(b))
	defer s.Stop()
	p := s.enter("p")
	p.turn <- struct{}{}
	inbox := brokertest.Must(b.Conn.SubscribeSync("sender"))
	msg := brokertest.Must(b.Encode(ctx, broker.CommandSubject, setSize("11")))
	msg.Reply = "sender"
	msg.Header.Set(senderHeader, "another")
	for range 3 {
		if err := b.Conn.PublishMsg(msg); err != nil {
			t.Fatal(err)
		}
		if beat := brokertest.Must(inbox.NextMsgWithContext(ctx)); beat.Header.Get(workingHeader) == "" {
			t.Errorf("got %v in place of a beat", beat.Header)
		}
	}
	s.mu.Lock()
	if copies := p.visitors - 1; copies > 1 {
		t.Errorf("%d copies wait for their turn", copies)
	}
	s.mu.Unlock()
	_ = inbox.Unsubscribe()
	<-p.turn
}

func TestALargeRepeatIsAnsweredUnread(t *testing.T) {
	t.Parallel()
	ctx, b := brokertest.Context(t), brokertest.Open(t)
	defer brokertest.Must(Start(b)).Stop()
	put := Command{Project: "p", Actor: team.Actor{Admin: true}, Op: Put, Body: []byte("tolchain: 1")}.WithKey("k", []byte{1})
	Send(ctx, b, put)
	put.Body = []byte(strings.Repeat("no model ", largeCommand))
	if got := Send(ctx, b, put); got.Revision != 1 || got.Refusal != "" {
		t.Errorf("the answer is %+v", got)
	}
}

func TestOnlyWhatIsInUseStaysInMemory(t *testing.T) {
	t.Parallel()
	s := &Service{projects: map[string]*project{}}
	for _, id := range []string{"idle", "recent", "busy"} {
		p := s.enter(id)
		p.main.head.Revision = 1
		s.leave(p)
	}
	busy := s.enter("busy")
	s.projects["idle"].left, busy.left, s.swept = time.Time{}, time.Time{}, time.Time{}
	s.leave(s.enter("missing"))
	if len(s.projects) != 2 || s.projects["recent"] == nil || s.projects["busy"] == nil {
		t.Errorf("the projects are %v", s.projects)
	}
	often, once := busy.branch("often"), busy.branch("once")
	for i := range keptBranches - 1 { // With these, there is one branch too many.
		busy.branch(fmt.Sprint(i))
		if busy.branch("often") != often {
			t.Fatalf("after %d others, the branch in use is not kept", i+1)
		}
	}
	if busy.branch("once") == once {
		t.Errorf("more than %d branches are kept", keptBranches)
	}
}
