package app

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/jobs"
	"tolchain/solver"
)

// An Allocation is a job as a user sees it.
type Allocation struct {
	*jobs.AllocationJob
	Stale *bool `json:"stale,omitempty"` // its inputs have changed; nil in the answer that starts it
}

// Allocate starts an allocation of a revision. The caller has checked the options.
func (a *App) Allocate(ctx context.Context, line string, revision int, options solver.AllocateOptions) (Allocation, error) {
	job, err := jobs.Allocation.Submit(ctx, a.Broker, line, revision, options)
	if errors.Is(err, jobs.ErrTooMany) {
		return Allocation{}, refuseFor(Conflict, "", err)
	}
	return Allocation{AllocationJob: job}, err
}

// Allocation returns an allocation, and says whether it is stale at the revision newest.
func (a *App) Allocation(ctx context.Context, line, id string, newest int) (Allocation, error) {
	job, err := jobs.Allocation.Get(ctx, a.Broker, line, id)
	if err != nil {
		return Allocation{}, allocationError(err)
	}
	return a.withStaleness(job, newest)
}

// CancelAllocation stops an allocation unless it has ended, and returns it as Allocation does.
func (a *App) CancelAllocation(ctx context.Context, line, id string, newest int) (Allocation, error) {
	job, err := jobs.Allocation.Cancel(ctx, a.Broker, line, id)
	if err != nil {
		return Allocation{}, allocationError(err)
	}
	return a.withStaleness(job, newest)
}

func allocationError(err error) error {
	if errors.Is(err, jobs.ErrUnknown) {
		return refuse(NotFound, "job", "app.no_allocation", "there is no such allocation; one is kept for an hour")
	}
	return err
}

func (a *App) withStaleness(job *jobs.AllocationJob, newest int) (Allocation, error) {
	if job.State != jobs.Done || job.Revision >= newest {
		return Allocation{job, new(false)}, nil
	}
	then, errThen := a.Projector.Store.Model(job.Project, job.Revision)
	now, errNow := a.Projector.Store.Model(job.Project, newest)
	if err := cmp.Or(errNow, errThen); err != nil {
		return Allocation{}, err
	}
	stale := slices.ContainsFunc(model.Diff(then, now), func(e model.Edit) bool {
		return !entry.Path(e.Path).OnlyDescribes(e.Field) && e.Op != model.Reordered
	})
	return Allocation{job, &stale}, nil
}
