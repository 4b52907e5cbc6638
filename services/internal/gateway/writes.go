package gateway

import (
	"context"
	"errors"
	"net/http"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/commands"
)

const (
	maxReason = 2000
	maxKey    = 255
)

var (
	modelTypes = []string{"application/yaml", "application/json", "application/x-yaml", "text/yaml", "text/x-yaml"}
	patchTypes = []string{"application/merge-patch+json", "application/json"}
)

func (g *Gateway) putModel(w http.ResponseWriter, r *http.Request) error {
	data, err := body(w, r, model.MaxBytes, modelTypes...)
	if err != nil {
		return err
	}
	if r.Header.Get("If-None-Match") == "*" || r.URL.Query().Get("base") == "0" {
		return g.write(w, r, commands.Command{Op: commands.Create, Body: data}, nil)
	}
	return g.write(w, r, commands.Command{Op: commands.Put, Body: data}, func(base *model.Model) ([]model.Edit, error) {
		file, err := model.Read(data)
		if err != nil {
			return nil, err
		}
		return model.Diff(base, file), nil
	})
}

func (g *Gateway) patchModel(w http.ResponseWriter, r *http.Request) error {
	data, err := body(w, r, model.MaxBytes, patchTypes...)
	if err != nil {
		return err
	}
	return g.write(w, r, commands.Command{Op: commands.Patch, Body: data}, func(base *model.Model) ([]model.Edit, error) {
		return base.Patch(data)
	})
}

func (g *Gateway) rename(w http.ResponseWriter, r *http.Request) error {
	var given struct{ From, To string }
	if err := form(w, r, &given); err != nil {
		return err
	}
	return g.write(w, r, commands.Command{Op: commands.Rename, From: given.From, To: given.To}, nil)
}

// write sends a command. If the request names a base, the command becomes the edits that it asks of that revision.
func (g *Gateway) write(w http.ResponseWriter, r *http.Request, c commands.Command, against func(base *model.Model) ([]model.Edit, error)) (err error) {
	if c.Project, err = projectID(r); err != nil {
		return err
	}
	c.Author, c.Reason = userOf(r).Name, r.URL.Query().Get("reason")
	key := r.Header.Get("Idempotency-Key")
	switch {
	case len(c.Reason) > maxReason:
		return refuse(http.StatusUnprocessableEntity, "reason", "the reason is past the limit of %d bytes", maxReason)
	case len(key) > maxKey:
		return refuse(http.StatusBadRequest, "Idempotency-Key", "the key is past the limit of %d bytes", maxKey)
	case against != nil && r.URL.Query().Has("base"):
		edits, err := g.editsOfBase(r, against)
		if err != nil {
			return err
		}
		c.Op, c.Body, c.Events = commands.Merge, nil, events.Of(edits)
	}
	// A write that has been sent is seen through, also if the server is stopping.
	ctx := context.WithoutCancel(r.Context())
	answer := commands.Send(ctx, g.broker, c.WithKey(key))
	if answer.Refusal != "" {
		return refusal(c.Project, answer)
	}
	if _, shown := g.await(ctx, c.Project, 30*time.Second, func(s projections.Summary) bool { return s.Revision >= answer.Revision }); !shown {
		return refuse(http.StatusServiceUnavailable, "", "the write is stored as revision %d, but this gateway cannot show it yet", answer.Revision)
	}
	w.Header().Set("ETag", etag(answer.Revision))
	return reply(w, map[string]int{"revision": answer.Revision})
}

func (g *Gateway) editsOfBase(r *http.Request, against func(base *model.Model) ([]model.Edit, error)) ([]model.Edit, error) {
	base, _, err := g.modelAt(r, "base")
	if p := new(problem); errors.As(err, &p) && p.Field == "base" && p.Status == http.StatusNotFound {
		return nil, refuse(http.StatusUnprocessableEntity, p.Field, "%s", p.Detail)
	} else if err != nil {
		return nil, err
	}
	return against(base)
}

// preview tries a patch without storing it, and returns the limits of the sizes that it would set.
func (g *Gateway) preview(w http.ResponseWriter, r *http.Request) error {
	data, err := body(w, r, 1<<20, patchTypes...)
	if err != nil {
		return err
	}
	m, _, err := g.modelAt(r, "base")
	if err != nil {
		return err
	}
	edits, err := m.Patch(data)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		return err
	}
	return reply(w, map[string]any{"sizes": sizesAfter(m, events.Of(edits))})
}
