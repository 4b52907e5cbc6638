package gateway

import (
	"cmp"
	"encoding/json"
	"math"
	"net/http"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/services/internal/app"
	"tolchain/services/internal/live"
)

// hashHeader gives the hash of the change that an ETag numbers.
const hashHeader = "Tolchain-Hash"

func etag(revision int) string { return `"` + strconv.Itoa(revision) + `"` }

type projectList struct {
	Projects []app.Project `json:"projects"`
	Total    int           `json:"total"` // that pass the filters, on all pages
}

func (g *Gateway) listProjects(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	archived, err := strconv.ParseBool(cmp.Or(query.Get("archived"), "false"))
	if err != nil {
		return refuse(http.StatusBadRequest, "archived", "gateway.archived_not_boolean", "archived is %.40q, and must be true or false", query.Get("archived"))
	}
	offset, errOffset := number(r, "offset", 0)
	limit, errLimit := number(r, "limit", math.MaxInt)
	if err := cmp.Or(errOffset, errLimit); err != nil {
		return err
	}
	projects, err := g.app.ListProjects(r.Context(), userOf(r), app.Listing{
		Archived: archived, Text: query.Get("q"), Sort: query.Get("sort"),
		Verdicts: choices(r, "verdict"), Stages: choices(r, "stage"), Roles: choices(r, "role"),
	})
	if err != nil {
		return err
	}
	page := projects[min(offset, len(projects)):]
	return reply(w, projectList{page[:min(limit, len(page))], len(projects)})
}

// choices reads a query parameter that may be repeated, and may hold several values with commas between.
func choices(r *http.Request, name string) []string {
	return strings.FieldsFunc(strings.Join(r.URL.Query()[name], ","), func(c rune) bool { return c == ',' })
}

func (g *Gateway) listNeeds(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.app.Inbox(r.Context(), userOf(r), r.URL.Query().Get("project")))
}

func (g *Gateway) getModel(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	hash, err := g.app.Hash(scopeOf(r).Line, revision)
	if err != nil {
		return err
	}
	w.Header().Set("ETag", etag(revision))
	w.Header().Set(hashHeader, hash)
	contentType, encode := "application/json", m.MarshalJSON
	if r.URL.Query().Get("format") == "yaml" || strings.HasPrefix(r.Header.Get("Accept"), "application/yaml") {
		contentType, encode = "application/yaml", func() ([]byte, error) { return g.app.YAML(r.Context(), m) }
	}
	data, err := encode()
	if err == nil {
		send(w, http.StatusOK, contentType, data)
	}
	return err
}

// getSnapshot gives what a socket starts with, for any revision.
func (g *Gateway) getSnapshot(w http.ResponseWriter, r *http.Request) error {
	lean, err := wantsLean(r)
	if err != nil {
		return err
	}
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	results, err := g.resultsOf(r, revision, true)
	if err != nil {
		return err
	}
	hash, err := g.app.Hash(scopeOf(r).Line, revision)
	if err != nil {
		return err
	}
	snapshot := live.SnapshotOf(m, revision, hash, lean)
	snapshot.Results = results
	return reply(w, snapshot)
}

func wantsLean(r *http.Request) (bool, error) {
	lean, err := strconv.ParseBool(cmp.Or(r.URL.Query().Get("lean"), "false"))
	if err != nil {
		return false, refuse(http.StatusBadRequest, "lean", "gateway.lean_not_boolean", "lean is %.40q, and must be true or false", r.URL.Query().Get("lean"))
	}
	return lean, nil
}

// A wholeBatch has the lists that a lean snapshot leaves out.
type wholeBatch struct {
	Revision int             `json:"revision"`
	Batch    json.RawMessage `json:"batch"`
}

func (g *Gateway) getBatch(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	id := r.PathValue("batch")
	path := entry.Measurements.Path(id)
	if path.ID() != id || !m.Has(string(path)) {
		return refuse(http.StatusNotFound, "batch", "gateway.no_batch", "there is no batch %.100q at revision %d", id, revision)
	}
	return reply(w, wholeBatch{revision, m.EntryJSON(string(path))})
}
