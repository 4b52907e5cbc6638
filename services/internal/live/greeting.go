package live

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/app"
	"tolchain/services/internal/fair"
)

// maxMissed is the most changes that a socket resumes with. Beyond that, a snapshot is cheaper.
const maxMissed = 10_000

// greetingShares bounds the greetings that are under way. Each holds a whole model as text until its client has read that.
var greetingShares = fair.Shares{Caller: 6, User: 12, Project: 48, All: 256, Waiting: 5000}

// greetingWait is the longest that a socket waits for its greeting to begin.
const greetingWait = time.Minute

// greetInTurn greets a socket when its user's turn has come.
func (h *Hub) greetInTurn(ctx context.Context, s *socket, c Client) error {
	main, _, _ := strings.Cut(s.project, "/")
	waiting, cancel := context.WithTimeout(fair.WithCaller(ctx, fair.Caller{User: s.user.Name, Project: main}), greetingWait)
	defer cancel()
	end, err := h.greetings.Take(waiting)
	if err != nil {
		return errBusy
	}
	defer end()
	return h.greet(ctx, s, c)
}

// greet joins the hub, and sends what the client lacks up to that very moment.
func (h *Hub) greet(ctx context.Context, s *socket, c Client) (err error) {
	since := c.Since
	if held, _ := h.app.Holds(s.project, since, c.Hash); !held { // Whatever the cause, a snapshot is right.
		since = 0
	}
	var summary projections.Summary
	var results projections.Results
	var people []Person
	h.app.Projector.Steady(func() {
		people, summary = h.join(s), h.app.Projector.Store.Summary(s.project)
		if since < 1 || since > summary.Revision || summary.Revision-since > maxMissed {
			since = 0
		}
		results, err = h.app.Projector.Store.Results(s.project, since)
	})
	main, _, _ := strings.Cut(s.project, "/")
	if state, failure := h.app.History.Team(main); failure != nil || state.RoleOf(app.ActorOf(s.user)) == "" { // while it was being opened
		return cmp.Or(failure, errRemoved)
	}
	hash, errHash := h.app.Hash(s.project, summary.Revision)
	if err = cmp.Or(err, errHash); err == nil && since == 0 {
		err = h.sendSnapshot(s, summary, hash, results, c.Lean)
	} else if err == nil {
		err = h.sendMissed(s, since, summary.Revision, results)
	}
	if err != nil {
		return err
	}
	if !h.app.InTrouble() {
		if err := h.app.Broker.Log.Verify(ctx, s.project); errors.Is(err, events.ErrDamaged) {
			summary.Damage, summary.DamageCoded = err.Error(), new(message.Of(err))
		}
	}
	trouble := h.app.Trouble()
	return s.send(Ready{
		Type: "ready", Revision: summary.Revision, Hash: hash, You: s.self.ID, People: people,
		Damage: summary.Damage, DamageCoded: summary.DamageCoded, Trouble: trouble.Text, TroubleCoded: coded(trouble),
	})
}

func (h *Hub) sendSnapshot(s *socket, summary projections.Summary, hash string, results projections.Results, lean bool) error {
	m, err := h.app.Projector.Store.Model(s.project, summary.Revision)
	if err != nil {
		return err
	}
	snapshot := SnapshotOf(m, summary.Revision, hash, lean)
	if results.Revision > 0 {
		snapshot.Results = app.ResultsDocument(results)
	}
	return s.send(snapshot)
}

func (h *Hub) sendMissed(s *socket, since, newest int, results projections.Results) error {
	m, err := h.app.Projector.Store.Model(s.project, newest)
	var missed []events.Event
	for err == nil && since < newest {
		var page []json.RawMessage
		page, err = h.app.Projector.Store.Changes(s.project, since+1, newest, maxMissed)
		for i := 0; i < len(page) && err == nil; i++ {
			change := Change{Type: "change", Change: new(events.Change), Hash: projections.HashOf(page[i]), Sizes: map[string]*app.Size{}}
			if err = json.Unmarshal(page[i], change.Change); err != nil {
				return err
			}
			since, missed = change.Revision, appendPlaces(missed, change.Events)
			if since == newest {
				change.Sizes = app.SizesAfter(m, missed)
			}
			err = s.send(change)
		}
	}
	if err != nil || results.Revision == 0 {
		return err
	}
	return s.send(resultsMessage(results))
}

// appendPlaces keeps of some events only what says which sizes they touch. Their values may come to gigabytes.
func appendPlaces(places, changed []events.Event) []events.Event {
	for _, e := range changed {
		place := events.Event{Type: e.Type, Path: e.Path, Field: e.Field}
		if strings.HasSuffix(e.Type, "."+string(model.Renamed)) {
			place.New = e.New
		}
		places = append(places, place)
	}
	return places
}
