package jobs

import (
	"context"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/snapshot"
)

// A task is what a running job has beside its input.
type task struct {
	broker   *broker.Broker
	line     string // the project, or the branch
	revision int
	progress func(round int) // is told of each round
}

// model returns the model of the job's revision.
func (t task) model(ctx context.Context) (*model.Model, error) {
	start := snapshot.Load(ctx, t.broker, t.line, t.revision)
	m := start.Model
	err := t.broker.Log.Read(ctx, t.line, start.Head, func(r events.Record) (err error) {
		if r.Head.Revision <= t.revision {
			m, err = r.Change.Fold(m)
		}
		return err
	})
	return m, err
}
