package gateway

import (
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
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/team"
)

// A hub passes what is new in a project to its sockets. It never waits for one.
type hub struct {
	broker   *broker.Broker
	dropped  prometheus.Counter
	solving  prometheus.Observer
	unsolved map[string]time.Time // since when each project has waited for results; the projector's order guards it

	mu      sync.Mutex
	sockets map[string]map[*socket]bool    // by project
	people  map[string]map[string]presence // by project and socket, on all gateways
}

func newHub(b *broker.Broker) *hub {
	return &hub{broker: b, unsolved: map[string]time.Time{}, sockets: map[string]map[*socket]bool{}, people: map[string]map[string]presence{}}
}

// join adds a socket, and returns who else is there.
func (h *hub) join(s *socket) []presence {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.sockets[s.project] == nil {
		h.sockets[s.project] = map[*socket]bool{}
	}
	h.sockets[s.project][s] = true
	people := []presence{}
	for _, p := range h.people[s.project] {
		people = append(people, p)
	}
	return people
}

func (h *hub) leave(s *socket) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if delete(h.sockets[s.project], s); len(h.sockets[s.project]) == 0 {
		delete(h.sockets, s.project)
	}
}

func (h *hub) all() (found []*socket) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, sockets := range h.sockets {
		found = slices.AppendSeq(found, maps.Keys(sockets))
	}
	return found
}

func (h *hub) socketsOf(name string) []*socket {
	return slices.DeleteFunc(h.all(), func(s *socket) bool { return !strings.EqualFold(s.user.Name, name) })
}

func (h *hub) broadcastAll(message any) {
	h.mu.Lock()
	projects := slices.Collect(maps.Keys(h.sockets))
	h.mu.Unlock()
	for _, project := range projects {
		h.broadcast(project, func() any { return message })
	}
}

// expel closes the sockets of someone who has been removed from a project. They get no more of it.
func (h *hub) expel(project, name string) {
	for _, s := range h.socketsOf(name) {
		if main, _, _ := strings.Cut(s.project, "/"); main == project && !s.user.Owner {
			h.leave(s)
			s.end(errRemoved)
		}
	}
}

// broadcast frames a message once, and only if someone is there to get it.
func (h *hub) broadcast(project string, message func() any) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.sockets[project]) == 0 {
		return
	}
	data, err := json.Marshal(message())
	var prepared *websocket.PreparedMessage
	if err == nil {
		prepared, err = websocket.NewPreparedMessage(websocket.TextMessage, data)
	}
	if err != nil {
		slog.Error("a message could not be written", "project", project, "error", err)
	}
	for s := range h.sockets[project] {
		if err != nil {
			s.end(err)
		} else {
			s.offer(frame{prepared, len(data)})
		}
	}
}

type changeMessage struct {
	Type string `json:"type"`
	*events.Change
	Sizes   map[string]*size `json:"sizes"`
	Results *struct{}        `json:"results,omitempty"` // hides those of a baseline
}

func resultsMessage(r projections.Results) any {
	message := document(r)
	message["type"] = "results"
	return message
}

// Changed implements projector.Watcher.
func (h *hub) Changed(a projections.Applied) {
	if h.unsolved[a.Project].IsZero() {
		h.unsolved[a.Project] = time.Now()
	}
	for _, e := range a.Change.Events {
		if name, left := team.Leaver(e); left {
			h.expel(a.Project, name)
		}
	}
	h.broadcast(a.Project, func() any { return changeMessage{"change", a.Change, sizesAfter(a.Model, a.Change.Events), nil} })
}

// Solved implements projector.Watcher.
func (h *hub) Solved(project string, news projections.Results) {
	if since, waited := h.unsolved[project]; waited {
		h.solving.Observe(time.Since(since).Seconds())
		delete(h.unsolved, project)
	}
	h.broadcast(project, func() any { return resultsMessage(news) })
}
