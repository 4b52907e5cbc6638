package gateway

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/jobs"
	"tolchain/solver"
)

func (g *Gateway) allocate(w http.ResponseWriter, r *http.Request) error {
	var options solver.AllocateOptions
	if err := form(w, r, &options); err != nil {
		return err
	}
	if err := options.Check(); err != nil {
		return refuse(http.StatusUnprocessableEntity, "", "%v", err)
	}
	id, revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	job, err := jobs.Submit(r.Context(), g.broker, id, revision, options)
	if err != nil {
		return err
	}
	return reply(w, job)
}

// allocation answers with a job, after doing something to it.
func (g *Gateway) allocation(do func(ctx context.Context, b *broker.Broker, project, id string) (*jobs.Job, error)) route {
	return func(w http.ResponseWriter, r *http.Request) error {
		now, newest, err := g.modelAt(r, "revision")
		if err != nil {
			return err
		}
		job, err := do(r.Context(), g.broker, scopeOf(r).line, r.PathValue("job"))
		if errors.Is(err, jobs.ErrUnknown) {
			return refuse(http.StatusNotFound, "job", "%v", err)
		} else if err != nil {
			return err
		}
		stale := false
		if job.State == jobs.Done && job.Revision < newest {
			then, err := g.projector.Store.Model(job.Project, job.Revision)
			if err != nil {
				return err
			}
			stale = slices.ContainsFunc(model.Diff(then, now), func(e model.Edit) bool {
				return e.Field != "name" && e.Field != "note" && e.Op != model.Reordered
			})
		}
		return reply(w, struct {
			*jobs.Job
			Stale bool `json:"stale"` // its inputs have changed
		}{job, stale})
	}
}
