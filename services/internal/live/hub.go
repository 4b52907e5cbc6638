// Package live keeps browsers up to date over WebSockets: with changes, results, and who else is there.
package live

import (
	"cmp"
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"github.com/prometheus/client_golang/prometheus"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/app"
	"tolchain/services/internal/background"
	"tolchain/services/internal/fair"
	"tolchain/services/internal/metrics"
)

// Before a crowd, a change waits this long for its results, so that each socket gets both in one write.
const (
	crowd   = 20
	holdFor = 10 * time.Millisecond
)

// A Hub passes what is new in a project to its sockets. It never waits for one.
type Hub struct {
	app       *app.App
	signedOut func(ctx context.Context, token string) bool
	greetings *fair.Gate
	dropped   prometheus.Counter
	solving   prometheus.Observer
	unsolved  map[string]time.Time // since when each project has waited for results; the projector's order guards it

	mu      sync.Mutex
	sockets map[string]map[*socket]bool  // by project
	people  map[string]map[string]Person // by project and socket, on all gateways
	held    map[string][]frame           // by project: changes that wait for their results
}

// NewHub returns a hub. SignedOut reports whether the session or the token of a socket has ended.
func NewHub(a *app.App, signedOut func(ctx context.Context, token string) bool, registry metrics.Registry) *Hub {
	h := &Hub{
		app: a, signedOut: signedOut, greetings: fair.NewGate(greetingShares),
		dropped:  registry.Counter("sockets_dropped_total", "Sockets that were closed for falling behind."),
		solving:  registry.Seconds("results_seconds", "From a change reaching this gateway to its first results.").WithLabelValues(),
		unsolved: map[string]time.Time{}, sockets: map[string]map[*socket]bool{}, people: map[string]map[string]Person{}, held: map[string][]frame{},
	}
	registry.Gauge("sockets", "Open sockets.", func() float64 { return float64(len(h.all())) })
	return h
}

// join adds a socket, and returns who else is there.
func (h *Hub) join(s *socket) []Person {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.release(s.project) // the newcomer has those from the store
	if h.sockets[s.project] == nil {
		h.sockets[s.project] = map[*socket]bool{}
	}
	h.sockets[s.project][s] = true
	people := []Person{}
	for _, p := range h.people[s.project] {
		people = append(people, p)
	}
	return people
}

func (h *Hub) leave(s *socket) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.sockets[s.project], s)
	if len(h.sockets[s.project]) == 0 {
		delete(h.sockets, s.project)
	}
}

func (h *Hub) all() (found []*socket) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, sockets := range h.sockets {
		found = slices.AppendSeq(found, maps.Keys(sockets))
	}
	return found
}

func (h *Hub) socketsOf(name string) []*socket {
	return slices.DeleteFunc(h.all(), func(s *socket) bool { return !strings.EqualFold(s.user.Name, name) })
}

// Recheck closes those of a user's sockets whose credential has ended.
func (h *Hub) Recheck(ctx context.Context, name string) {
	for _, s := range h.socketsOf(name) {
		if h.signedOut(ctx, s.token) {
			s.end(errSignedOut)
		}
	}
}

// TellTrouble tells every socket that trouble has begun, or has ended.
func (h *Hub) TellTrouble(trouble message.Message) {
	h.mu.Lock()
	projects := slices.Collect(maps.Keys(h.sockets))
	h.mu.Unlock()
	for _, project := range projects {
		h.broadcast(project, func() any { return Status{"status", trouble.Text, coded(trouble)} })
	}
}

// mayTakeAccess reports whether an event may leave someone without a role.
func mayTakeAccess(e events.Event) bool {
	return e.Area == events.Team && (strings.HasPrefix(e.Type, "member.") || strings.HasPrefix(e.Type, "group."))
}

// expel closes the sockets of all who no longer have a role in a project, also those on its proposals. They get no more of it.
func (h *Hub) expel(project string) {
	sockets := slices.DeleteFunc(h.all(), func(s *socket) bool {
		main, _, _ := strings.Cut(s.project, "/")
		return main != project
	})
	if len(sockets) == 0 {
		return
	}
	state, err := h.app.History.Team(project)
	for _, s := range sockets {
		if err != nil || state.RoleOf(app.ActorOf(s.user)) == "" {
			h.leave(s)
			s.end(cmp.Or(err, errRemoved))
		}
	}
}

// broadcast frames a message once, and only if someone is there to get it.
func (h *Hub) broadcast(project string, compose func() any) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.hold(project, compose)
	h.release(project)
}

func (h *Hub) hold(project string, compose func() any) {
	if len(h.sockets[project]) == 0 {
		return
	}
	data, err := json.Marshal(compose())
	var prepared *websocket.PreparedMessage
	if err == nil {
		prepared, err = websocket.NewPreparedMessage(websocket.TextMessage, data)
	}
	if err == nil {
		h.held[project] = append(h.held[project], frame{prepared, len(data)})
		return
	}
	slog.Error("a message could not be written", "project", project, "error", err)
	for s := range h.sockets[project] {
		s.end(err)
	}
}

func (h *Hub) release(project string) {
	if frames := h.held[project]; len(frames) > 0 {
		delete(h.held, project)
		for s := range h.sockets[project] {
			s.offer(frames...)
		}
	}
}

// Changed implements projector.Watcher.
func (h *Hub) Changed(a projections.Applied) {
	if h.unsolved[a.Project].IsZero() {
		h.unsolved[a.Project] = time.Now()
	}
	if slices.ContainsFunc(a.Change.Events, mayTakeAccess) {
		h.expel(a.Project)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.hold(a.Project, func() any {
		return Change{Type: "change", Change: a.Change, Hash: a.Head.Hash, Sizes: app.SizesAfter(a.Model, a.Change.Events)}
	})
	if len(h.sockets[a.Project]) < crowd {
		h.release(a.Project)
		return
	}
	background.CollectRarely() // Writing to a crowd leaves no time to spare, so a collection makes the edits queue up.
	if first := h.held[a.Project]; len(first) == 1 {
		time.AfterFunc(holdFor, func() {
			h.mu.Lock()
			defer h.mu.Unlock()
			if now := h.held[a.Project]; len(now) > 0 && now[0] == first[0] {
				h.release(a.Project)
			}
		})
	}
}

// Solved implements projector.Watcher.
func (h *Hub) Solved(project string, news projections.Results) {
	if since, waited := h.unsolved[project]; waited {
		h.solving.Observe(time.Since(since).Seconds())
		delete(h.unsolved, project)
	}
	h.broadcast(project, func() any { return resultsMessage(news) })
}
