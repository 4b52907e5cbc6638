package app

import (
	"context"

	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// StandingAt returns the settled verdict of a revision, with its cause. A past revision is solved for it.
func (a *App) StandingAt(ctx context.Context, line string, revision int) (projections.Standing, error) {
	results, err := a.settled(ctx, line, revision, true)
	return results.Standing, err
}

// AwaitsReview reports whether a proposal awaits an approval that a user may give.
func (a *App) AwaitsReview(user accounts.User, project string, state *team.State, p *team.Proposal) bool {
	return len(a.proposal(reader{ActorOf(user), project, state}, p).MayApprove) > 0
}
