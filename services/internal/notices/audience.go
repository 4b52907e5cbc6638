package notices

import (
	"slices"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

// readsAll reports whether a role may read all of a project. A guest's may not, so a guest is told nothing.
func readsAll(role team.Role) bool { return role == team.Viewer || role.Records() }

// isFor reports whether a notice is for a user, as the project now stands. It is asked when a mail is queued, and again
// before each try.
func (s *Service) isFor(n notice, user accounts.User, state *team.State) bool {
	actor := app.ActorOf(user)
	if user.Guest || !readsAll(state.RoleOf(actor)) {
		return false
	}
	switch n.Type {
	case VerdictTurned: // Whoever may read every project of the server hears only of those that have given them a role.
		actor.Admin, actor.Everywhere = false, ""
		return readsAll(state.RoleOf(actor))
	case ProposalWaits:
		p, err := team.Numbered(state.Proposals, "proposal", n.Data.Proposal.Number)
		if err != nil {
			return false
		}
		// The library submits in the name of whoever released the item, who need not know of this project's proposal.
		submitted := user.Name == n.Data.Author && p.Offer == nil
		return !submitted && s.app.AwaitsReview(user, n.Data.Project, state, p)
	}
	return slices.Contains(n.Data.Mentioned, user.Name)
}
