package live

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"tolchain/projections"
	"tolchain/services/internal/accounts"
)

// A Client is who opens a socket, and on what.
type Client struct {
	User   accounts.User
	Token  string // that they are signed in with, which is checked again with every ping
	Line   string
	Newest int    // the revision of the line when they came
	Since  int    // the revision that they have, or less than 1 for a snapshot
	Hash   string // of that revision's change, or "" to go by the number alone
	Lean   bool   // they want a lean snapshot
}

// Serve upgrades a request to a socket, and returns when that has closed. The upgrader answers one that it refuses.
func (h *Hub) Serve(w http.ResponseWriter, r *http.Request, upgrader *websocket.Upgrader, c Client) {
	// A moment's wait spares the client a first picture with old figures, or a snapshot from a gateway that lags.
	h.app.Await(r.Context(), c.Line, 500*time.Millisecond, func(s projections.Summary) bool { return s.Results.Revision >= max(c.Newest, c.Since) })
	batch := new(batcher)
	conn, err := upgrader.Upgrade(batching{w, batch}, r, nil)
	if err != nil {
		return
	}
	ctx, end := context.WithCancelCause(r.Context())
	s := &socket{
		project: c.Line, token: c.Token, user: c.User, self: Person{ID: rand.Text(), Name: c.User.Name},
		conn: conn, batch: batch, end: end, queue: make(chan []frame, queueLength),
	}
	var loops sync.WaitGroup
	loops.Go(func() { end(h.readLoop(ctx, s)) })
	loops.Go(func() {
		err := h.greetInTurn(ctx, s, c)
		if err == nil {
			err = h.writeLoop(ctx, s)
		}
		end(err)
	})
	<-ctx.Done()
	s.close(context.Cause(ctx))
	if errors.Is(context.Cause(ctx), errSlow) {
		h.dropped.Inc()
	}
	loops.Wait()
	h.leave(s)
	s.announce(h, true)
}
