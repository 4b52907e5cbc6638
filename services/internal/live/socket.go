package live

import (
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/time/rate"

	"tolchain/services/internal/accounts"
)

const (
	pingEvery = 10 * time.Second
	// A socket's deadlines are up to this much later than they need be, so that not every message moves them.
	deadlineSlack = time.Second
	// A socket that is this far behind is dropped. It resumes from the projections, and holds up no one.
	queueLength = 4096
	queueBytes  = 16 << 20
)

var (
	errSlow      = errors.New("this socket has fallen too far behind; connect again with since")
	errBusy      = errors.New("too many sockets wait for their greeting; connect again later")
	errSignedOut = errors.New("the session has ended")
	errRemoved   = errors.New("you have been removed from the project")
)

type frame struct {
	message *websocket.PreparedMessage
	size    int
}

// A socket is one live view. Only its own write loop writes to it.
type socket struct {
	project, token string
	user           accounts.User
	self           Person
	at             atomic.Pointer[string] // nil until the client has said where it is
	conn           *websocket.Conn
	batch          *batcher
	end            context.CancelCauseFunc
	queue          chan []frame
	queued         atomic.Int64 // bytes
	allowed        time.Time    // the deadline of its writes
}

func (s *socket) offer(frames ...frame) {
	if s.queued.Load() > queueBytes {
		s.end(errSlow)
		return
	}
	for _, f := range frames {
		s.queued.Add(int64(f.size))
	}
	select {
	case s.queue <- frames:
	default:
		s.end(errSlow)
	}
}

// allow gives a client time to read a message, at no less than 100 kB a second.
func (s *socket) allow(size int) {
	needed := time.Now().Add(2*pingEvery + time.Duration(size)*10*time.Microsecond)
	if spare := s.allowed.Sub(needed); spare >= 0 && spare <= deadlineSlack {
		return
	}
	s.allowed = needed.Add(deadlineSlack)
	_ = s.conn.SetWriteDeadline(s.allowed)
	_ = s.conn.NetConn().SetReadDeadline(s.allowed.Add(pingEvery))
}

func (s *socket) send(message any) error {
	data, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.allow(len(data))
	return s.conn.WriteMessage(websocket.TextMessage, data)
}

func (s *socket) write(frames []frame) error {
	s.allow(int(s.queued.Load()))
	for i, f := range frames {
		s.batch.holding.Store(i+1 < len(frames) || len(s.queue) > 0)
		if err := s.conn.WritePreparedMessage(f.message); err != nil {
			return err
		}
		s.queued.Add(-int64(f.size))
	}
	return nil
}

func (s *socket) announce(h *Hub, gone bool) {
	if at := s.at.Load(); at != nil {
		h.announce(s.project, Person{ID: s.self.ID, Name: s.self.Name, At: *at, Gone: gone})
	}
}

func (h *Hub) writeLoop(ctx context.Context, s *socket) (err error) {
	ping := time.NewTicker(pingEvery)
	defer ping.Stop()
	for err == nil {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case frames := <-s.queue:
			err = s.write(frames)
		case <-ping.C:
			if h.signedOut(ctx, s.token) {
				return errSignedOut
			}
			s.announce(h, false)
			err = s.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(pingEvery))
		}
	}
	return err
}

// readLoop takes the client's presence, and answers its pings: a browser cannot see those of the protocol.
func (h *Hub) readLoop(ctx context.Context, s *socket) error {
	s.conn.SetReadLimit(4096)
	s.conn.SetPongHandler(func(string) error { return s.conn.SetReadDeadline(time.Now().Add(3 * pingEvery)) })
	pong, err := websocket.NewPreparedMessage(websocket.TextMessage, []byte(`{"type":"pong"}`))
	for limit := rate.NewLimiter(20, 40); err == nil; err = limit.Wait(ctx) {
		var message ClientMessage
		_, data, err := s.conn.ReadMessage()
		switch {
		case err != nil:
			return err
		case json.Unmarshal(data, &message) != nil:
		case message.Type == "presence":
			s.at.Store(&message.At)
			s.announce(h, false)
		case message.Type == "ping":
			s.offer(frame{pong, 0})
		}
	}
	return err
}

// close says why, if the client still listens, and frees a write that is stuck.
func (s *socket) close(cause error) {
	code, text := websocket.CloseGoingAway, ""
	switch {
	case errors.Is(cause, errSlow), errors.Is(cause, errBusy):
		code, text = websocket.CloseTryAgainLater, cause.Error()
	case errors.Is(cause, errSignedOut), errors.Is(cause, errRemoved):
		code, text = websocket.ClosePolicyViolation, cause.Error()
	}
	s.batch.holding.Store(false)
	_ = s.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, text), time.Now().Add(500*time.Millisecond))
	_ = s.conn.Close()
}
