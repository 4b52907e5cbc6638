package gateway

import (
	"cmp"
	"math"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"tolchain/services/internal/fair"
	"tolchain/services/internal/live"
)

// socketShares bounds the sockets that one user has open at a gateway.
var socketShares = fair.Shares{Caller: 5000, User: 5000, All: math.MaxInt}

// upgrader refuses a page from another origin, as it does by default.
var upgrader = websocket.Upgrader{
	HandshakeTimeout: 10 * time.Second,
	Error: func(w http.ResponseWriter, r *http.Request, status int, reason error) {
		handler(func(http.ResponseWriter, *http.Request) error {
			if status == http.StatusForbidden {
				return errCrossOrigin
			}
			return refuseFor(status, "", reason)
		}).ServeHTTP(w, r)
	},
}

// serverMessages holds a value of each type of message that a socket sends.
var serverMessages = []any{live.Snapshot{}, live.Change{}, resultsMessage{}, live.Presence{}, live.Ready{}, live.Status{}, live.Pong{}}

// resultsMessage describes the message that holds a results document.
type resultsMessage struct {
	Type string `json:"type"`
	results
}

func (g *Gateway) openSocket(w http.ResponseWriter, r *http.Request) error {
	g.sockets.Add(1)
	defer g.sockets.Done()
	newest, err := g.revision(r, "revision")
	since, errSince := number(r, "since", -1)
	hash, errHash := hashOf(r, "since")
	lean, errLean := wantsLean(r)
	if err = cmp.Or(err, errSince, errHash, errLean); err != nil {
		return err
	}
	end, taken := g.openSockets.TryTake(fair.Caller{User: userOf(r).Name})
	if !taken {
		return refuse(http.StatusTooManyRequests, "", "gateway.too_many_sockets", "you are at the limit of %d sockets", socketShares.User)
	}
	defer end()
	ctx, stop := g.whileGroupsHold(r)
	defer stop()
	g.hub.Serve(w, r.WithContext(ctx), &upgrader, live.Client{User: userOf(r), Token: tokenOf(r), Line: scopeOf(r).Line, Newest: newest, Since: since, Hash: hash, Lean: lean})
	return nil
}
