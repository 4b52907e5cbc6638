package commands

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/internal/message"
	"tolchain/internal/streams"
	"tolchain/services/internal/broker"
)

// A command is sent again when the instance that took it falls silent, as that may have died. It may also be only paused,
// and go on with its copy long after another instance has answered. Two rules make that safe:
//
//   - The command's ID keeps it from being stored twice.
//   - An instance asks the sender for leave before it appends, and names the head that it will append to. A sender that has
//     answered its caller gives none. Leave that was given earlier is void once that head is no longer the newest, so an old
//     copy never lands after a later write.
//
// These headers carry that exchange. A command without them comes from an earlier release, and is simply done.
const (
	senderHeader  = "Tolchain-Sender"  // of a command: the process that waits for its answer
	sizeHeader    = "Tolchain-Size"    // of a command: about how many bytes it holds
	workingHeader = "Tolchain-Working" // to the sender: an instance has the command
	leaveHeader   = "Tolchain-After"   // to the sender: the revision after which an instance would append
)

const (
	commandTimeout = 30 * time.Second       // for a small command
	beatEvery      = 250 * time.Millisecond // while an instance has a command
	maxMisses      = 10                     // tries that reach no instance
)

// timeFor returns how long a command of some size may take. A large one crosses the link to the broker three times:
// as it is stored, as an instance reads it, and as it is appended. The broker's answers to reads are a third larger.
func timeFor(size int) time.Duration { return commandTimeout + streams.TransferTime(4*size) }

// silenceFor returns how long the instance that has a command of some size may be silent. Its beats may have to wait
// behind the command's own bytes.
func silenceFor(size int) time.Duration {
	return 4*beatEvery + time.Duration(size)*time.Second/(8<<20)
}

var errNoService = message.Errorf("commands.no_service", "no command service is running")

// thisProcess names it as a sender.
var thisProcess = rand.Text()

// senders holds the senders of this process by their inboxes, so that an instance in it can ask for leave at no cost.
var senders sync.Map

// Send gives a command to any instance of the service, and waits for its answer.
func Send(ctx context.Context, b *broker.Broker, c Command) Answer {
	if c.ID == "" {
		id := make([]byte, 16)
		_, _ = rand.Read(id) // It never fails.
		c.ID = hex.EncodeToString(id)
	}
	size := c.size()
	ctx, cancel := context.WithTimeout(ctx, timeFor(size)+2*time.Second)
	defer cancel()
	if err := b.Room(size); err != nil {
		return refusedWith(Full, message.Of(err))
	}
	msg, err := b.Encode(ctx, broker.CommandSubject, c)
	if err != nil {
		return AnswerFor(err)
	}
	defer b.Discard(ctx, msg.Header)
	msg.Reply = b.Conn.NewInbox()
	msg.Header.Set(senderHeader, thisProcess)
	msg.Header.Set(sizeHeader, strconv.Itoa(size))
	s := &sender{broker: b, command: msg, silence: silenceFor(size)}
	answer, err := s.run(ctx)
	if err != nil {
		return AnswerFor(err)
	}
	return answer
}

// A sender waits for the answer to one command.
type sender struct {
	broker  *broker.Broker
	command *nats.Msg
	silence time.Duration

	mu       sync.Mutex
	answered bool
	leave    int // the highest revision after which an instance may append
}

// run sends the command, and again whenever no instance seems to have it, until it is answered.
func (s *sender) run(ctx context.Context) (Answer, error) {
	inbox, err := s.broker.Conn.SubscribeSync(s.command.Reply)
	if err != nil {
		return Answer{}, err
	}
	senders.Store(s.command.Reply, s)
	defer func() {
		senders.Delete(s.command.Reply)
		_ = inbox.Unsubscribe()
	}()
	for wait, misses := s.silence, 0; ctx.Err() == nil; {
		var answer Answer
		if err = s.broker.Conn.PublishMsg(s.command); err == nil {
			answer, err = s.listen(ctx, inbox, wait)
		}
		switch {
		case err == nil:
			return answer, nil
		case errors.Is(err, context.DeadlineExceeded):
			wait = s.silence / 2 // The broker picks an instance by chance, so a copy may go to the paused one again.
		case misses == maxMisses && errors.Is(err, nats.ErrNoResponders):
			return Answer{}, errNoService
		case misses == maxMisses:
			return Answer{}, err
		default:
			misses++
			broker.Pause(ctx, 200*time.Millisecond)
		}
	}
	return Answer{}, ctx.Err()
}

// listen returns the answer. The error is context.DeadlineExceeded if no instance is heard from for too long.
func (s *sender) listen(ctx context.Context, inbox *nats.Subscription, wait time.Duration) (Answer, error) {
	for ; ; wait = s.silence {
		waiting, cancel := context.WithTimeout(ctx, wait)
		msg, err := inbox.NextMsgWithContext(waiting)
		cancel()
		switch {
		case err != nil:
			return Answer{}, err
		case msg.Header.Get(workingHeader) != "":
		case msg.Header.Get(leaveHeader) != "":
			if after, err := strconv.Atoi(msg.Header.Get(leaveHeader)); err == nil && s.allow(after) {
				_ = msg.Respond(nil) // Without this the instance drops its copy, and the command is sent again.
			}
		default:
			var answer Answer
			err := s.broker.Decode(ctx, msg.Header, msg.Data, &answer)
			s.broker.Discard(ctx, msg.Header)
			if err != nil || s.accept(answer) {
				return answer, err
			}
		}
	}
}

// allow gives leave to append after a revision, unless the command has been answered.
func (s *sender) allow(after int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.leave = max(s.leave, after)
	return !s.answered
}

// accept reports whether an answer is final. One is not if another instance has since got leave to append to a later
// revision: the write could be refused, and yet be stored.
func (s *sender) accept(answer Answer) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.answered = answer.Revision == 0 || answer.Revision >= s.leave
	return s.answered
}

// Check returns an error unless some instance of the service is running.
func Check(ctx context.Context, b *broker.Broker) error {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	if _, err := b.Conn.RequestWithContext(ctx, broker.CommandSubject, nil); errors.Is(err, nats.ErrNoResponders) {
		return errNoService
	}
	return nil
}
