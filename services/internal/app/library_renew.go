package app

import (
	"context"
	"errors"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/services/internal/library"
	"tolchain/services/internal/team"
)

// renewOffer replaces an offer that the change of another pin has left in conflict with the main line. That happens when a part and
// its method or its material are released together, since each of those updates rewrites the part's pin. No choice between the two
// sides gives a sound pin, so the update is worked out again. An offer that someone has edited is left alone.
func (a *App) renewOffer(ctx context.Context, item *library.Item, p *library.Project, pins []library.Pin, offered *team.Proposal) error {
	line := offered.Line(p.ID)
	if !offered.Open() || offered.State == team.Declined || a.Projector.Store.Summary(line).Revision != 1 {
		a.library.offerPins.Delete(line)
		return nil
	}
	if tried, ok := a.library.offerPins.Load(line); ok && slices.Equal(tried.([]library.Pin), p.Pins) {
		return nil
	}
	var err error
	background.Run(func() { err = a.tryMerge(p, offered) })
	if errors.As(err, new(model.Conflicts)) || errors.As(err, new(model.Problems)) {
		err = a.openOffer(ctx, item, p, pins, offered.Title, offered.Number)
		if refusal := AsRefusal(err); err != nil && (refusal == nil || refusal.Kind == Unavailable) {
			return err
		}
	}
	// If the branch cannot be read, or the update no longer fits, the review of the offer says so.
	a.library.offerPins.Store(line, p.Pins)
	return nil
}

// tryMerge returns what stands in the way of merging a proposal into its project.
func (a *App) tryMerge(p *library.Project, proposal *team.Proposal) (err error) {
	defer refuseOnPanic(&err)
	fork, err := a.History.Fork(p.ID, proposal, p.Revision)
	if err != nil {
		return err
	}
	before, after, edits, err := fork.Merge(nil)
	if err != nil {
		return err
	}
	return after.CheckPins(before, edits)
}
