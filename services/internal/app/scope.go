package app

import (
	"context"
	"time"

	"tolchain/events"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// A Visit asks for the scope of a project, or of one of its proposals.
type Visit struct {
	User     accounts.User
	Project  string
	Proposal *int // its number, or nil for the main line
	// Creates lets a non-member through to the command service, which knows whether the project exists.
	Creates bool
	// NamesRevision is set if the user knows of a revision, so that it is worth waiting beyond the present end of the log.
	NamesRevision bool
	// AdmitsGuests lets a guest in, who is otherwise a non-member.
	AdmitsGuests bool
}

// A Scope is the project that a request is about, and what its user is there.
type Scope struct {
	User     accounts.User
	Project  string
	Line     string         // the project, or the branch of the proposal
	Proposal *team.Proposal // or nil
	Team     *team.State
	Role     team.Role
	Guest    *team.Guest // or nil; a guest has no role
}

// Enter returns the scope of a visit. It refuses a non-member just as it refuses a project that does not exist, in word
// and in time.
func (a *App) Enter(ctx context.Context, v Visit) (*Scope, error) {
	if !events.IsProjectID(v.Project) {
		return nil, refuse(BadRequest, "id", "app.bad_project_id", "%.100q is not a project id; use up to 64 of A-Z, a-z, 0-9, _ and -", v.Project)
	}
	if err := a.awaitReady(ctx); err != nil {
		return nil, err
	}
	s := &Scope{User: v.User, Project: v.Project, Line: v.Project}
	var err error
	var guest *team.Guest
	found := func() bool {
		exists := a.Projector.Store.Summary(s.Project).Revision > 0
		s.Team, err = a.History.Team(s.Project)
		if err != nil {
			return true
		}
		if exists {
			s.Role = s.Team.RoleOf(ActorOf(v.User))
		}
		if s.Role == "" && v.AdmitsGuests && v.Proposal == nil {
			guest = s.Team.GuestNamed(v.User.Name, time.Now())
			return guest != nil
		}
		return s.Role != "" && (v.Proposal == nil || *v.Proposal <= len(s.Team.Proposals))
	}
	if !found() && !a.InTrouble() { // another gateway may just have answered the write that it needs
		end, _ := a.Broker.Log.End(ctx)
		a.Await(ctx, s.Project, catchUp, func(projections.Summary) bool {
			caughtUp := a.Projector.Store.Cursor().Sequence >= end
			return found() || caughtUp && !v.NamesRevision
		})
	}
	switch {
	case err != nil:
		return nil, err
	case s.Role == "" && guest != nil:
		s.confineTo(guest)
	case s.Role == "" && (!v.Creates || v.Proposal != nil):
		return nil, noProject(s.Project)
	case v.Proposal != nil:
		if s.Proposal, err = team.Numbered(s.Team.Proposals, "proposal", *v.Proposal); err != nil {
			return nil, err
		}
		s.Line += "/" + s.Proposal.Branch
		a.Projector.Want(s.Line)
	}
	return s, nil
}

// Baseline returns the baseline with a number. A guest gets their own, whatever the number.
func (s *Scope) Baseline(number int) (*team.Baseline, error) {
	if s.Guest != nil {
		return s.shared(), nil
	}
	if s.Proposal != nil || s.Role == "" {
		return nil, refuse(BadRequest, "baseline", "app.baseline_of_branch", "only the main line has baselines")
	}
	return team.Numbered(s.Team.Baselines, "baseline", number)
}

// Newest stands for the newest revision of a line.
const Newest = -1

// Revision returns a wanted revision, or the newest, once the scope's line has it. A refusal names the given field.
// A guest gets that of their baseline, whichever they want.
func (a *App) Revision(ctx context.Context, s *Scope, field string, wanted int) (int, error) {
	if s.Guest != nil {
		return s.shared().Revision, nil
	}
	if s.Role == "" {
		return 0, noProject(s.Project)
	}
	summary, _ := a.awaitRevision(ctx, s.Line, wanted)
	switch {
	case wanted == Newest:
		return summary.Revision, nil
	case wanted > summary.Revision || wanted < 1:
		return 0, refuse(NotFound, field, "app.no_revision", "there is no revision %d; the newest is %d", wanted, summary.Revision)
	}
	return wanted, nil
}
