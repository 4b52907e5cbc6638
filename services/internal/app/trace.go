package app

import (
	"cmp"
	"context"

	"tolchain/services/internal/pieces"
)

// A TraceOf names what is traced: a serial, a batch, or the change from one revision to a later one.
type TraceOf struct {
	Serial, Batch string
	From, To      int
	Dimension     string // the only one of the change, or ""
	Only          string // the filter of the rows, or ""
}

// Trace returns all the rows of a trace, among the pieces and the units of a revision.
func (a *App) Trace(ctx context.Context, s *Scope, revision int, of TraceOf) (*pieces.Trace, error) {
	starts := 0
	for _, given := range []bool{of.Serial != "", of.Batch != "", of.From != 0 || of.To != 0 || of.Dimension != ""} {
		if given {
			starts++
		}
	}
	if starts != 1 {
		return nil, refuse(BadRequest, "", "app.trace_of_what", "name one thing to trace: a serial, a batch, or a change of tolerance")
	}
	var change pieces.Change
	if of.Serial == "" && of.Batch == "" {
		var err error
		if change, err = a.changeOf(s.Project, revision, of); err != nil {
			return nil, err
		}
		if change.BuiltElsewhere, err = a.builtInSource(Workshop{Scope: s, Revision: revision}); err != nil {
			return nil, err
		}
	}
	return onStock(ctx, a, s.Project, revision, func(ctx context.Context, stock *pieces.Stock) (trace *pieces.Trace, err error) {
		switch {
		case of.Serial != "":
			trace, err = stock.TraceSerial(of.Serial)
		case of.Batch != "":
			trace, err = stock.TraceBatch(of.Batch)
		default:
			trace, err = stock.TraceChange(ctx, change)
		}
		if err != nil {
			return nil, err
		}
		return trace, trace.Keep(of.Only)
	})
}

func (a *App) changeOf(project string, revision int, of TraceOf) (pieces.Change, error) {
	to := cmp.Or(of.To, revision)
	if of.From < 1 || of.From >= to || to > revision {
		return pieces.Change{}, refuse(Invalid, "from", "app.trace_out_of_range", "name a change after the first, or an earlier and a later revision or baseline; the newest revision is %d", revision)
	}
	before, errFrom := a.Projector.Store.Model(project, of.From)
	after, errTo := a.Projector.Store.Model(project, to)
	state, err := a.History.Team(project)
	return pieces.Change{
		From:      pieces.End{Model: before, Revision: of.From, Renames: state.RenamesIn(of.From, revision)},
		To:        pieces.End{Model: after, Revision: to, Renames: state.RenamesIn(to, revision)},
		Dimension: of.Dimension, Baselines: state.Baselines,
	}, cmp.Or(errFrom, errTo, err)
}
