package gateway

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"tolchain/events"
	"tolchain/examples"
	"tolchain/model"
)

func etag(revision int) string { return `"` + strconv.Itoa(revision) + `"` }

func (g *Gateway) listProjects(w http.ResponseWriter, r *http.Request) error {
	if err := g.current(r.Context()); err != nil {
		return err
	}
	return reply(w, map[string]any{"projects": g.projector.Store.Projects()})
}

func (g *Gateway) modelAt(r *http.Request, parameter string) (*model.Model, int, error) {
	id, revision, err := g.revision(r, parameter)
	if err != nil {
		return nil, 0, err
	}
	m, err := g.projector.Store.Model(id, revision)
	return m, revision, err
}

func (g *Gateway) getModel(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	w.Header().Set("ETag", etag(revision))
	contentType, encode := "application/json", m.MarshalJSON
	if r.URL.Query().Get("format") == "yaml" || strings.HasPrefix(r.Header.Get("Accept"), "application/yaml") {
		contentType, encode = "application/yaml", m.YAML
	}
	data, err := encode()
	if err == nil {
		send(w, http.StatusOK, contentType, data)
	}
	return err
}

// A listedChange is a change whose list of events may have been cut short.
type listedChange struct {
	events.Change
	EventCount int `json:"event_count"`
}

func (g *Gateway) getHistory(w http.ResponseWriter, r *http.Request) error {
	id, newest, err := g.revision(r, "revision")
	before, errBefore := number(r, "before", newest+1)
	limit, errLimit := number(r, "limit", 100)
	most, errMost := number(r, "events", -1)
	if err = cmp.Or(err, errBefore, errLimit, errMost); err != nil {
		return err
	}
	var page struct {
		Changes []listedChange `json:"changes"`
		Next    string         `json:"next,omitempty"`
	}
	var stored []json.RawMessage
	if from := min(before-1, newest); from > 0 {
		stored, err = g.projector.Store.Changes(id, from, 1, min(max(limit, 1), 1000))
	}
	page.Changes = make([]listedChange, len(stored))
	for i, data := range stored {
		c := &page.Changes[i]
		err = errors.Join(err, json.Unmarshal(data, &c.Change))
		if c.EventCount = len(c.Events); most >= 0 {
			c.Events = c.Events[:min(most, c.EventCount)]
		}
	}
	if err != nil {
		return err
	}
	if n := len(stored); n > 0 && page.Changes[n-1].Revision > 1 {
		query := r.URL.Query()
		query.Set("before", strconv.Itoa(page.Changes[n-1].Revision))
		page.Next = r.URL.Path + "?" + query.Encode()
		w.Header().Set("Link", fmt.Sprintf(`<%s>; rel="next"`, page.Next))
	}
	return reply(w, page)
}

func listExamples(w http.ResponseWriter, _ *http.Request) error {
	type listed struct {
		ID   string `json:"id"`
		Name string `json:"name"`
		Note string `json:"note"`
	}
	var all []listed
	for _, id := range examples.IDs() {
		example := listed{ID: id}
		m, err := model.Read(examples.File(id))
		if err != nil {
			return err
		}
		data, _ := m.MarshalJSON()
		if err := json.Unmarshal(data, &example); err != nil {
			return err
		}
		all = append(all, example)
	}
	return reply(w, map[string]any{"examples": all})
}

func getExample(w http.ResponseWriter, r *http.Request) error {
	file := examples.File(r.PathValue("name"))
	if file == nil {
		return refuse(http.StatusNotFound, "name", "there is no example %.100q", r.PathValue("name"))
	}
	send(w, http.StatusOK, "application/yaml", file)
	return nil
}
