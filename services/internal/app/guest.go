package app

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// This file holds what a project's owner does with guests. What a guest does is in guest_visit.go.

// InviteGuest gives a baseline to an account. The answer has the number of the invitation.
func (a *App) InviteGuest(ctx context.Context, w Write, guest accounts.User, terms team.Terms) (Written, error) {
	if w.Team.RoleOf(ActorOf(guest)) != "" {
		return Written{}, team.AlreadyMember(guest.Name)
	}
	return a.actNumbered(ctx, w, team.Request{Act: team.InviteGuest, Name: guest.Name}, terms)
}

// ChangeGuest gives a guest other terms.
func (a *App) ChangeGuest(ctx context.Context, w Write, number int, terms team.Terms) (Written, error) {
	details, _ := json.Marshal(terms) // It holds numbers and texts.
	return a.Act(ctx, w, team.Request{Act: team.ChangeGuest, Number: number, Details: details})
}

// RelinkGuest records that a link which sets a guest's password is to be made, and returns the guest's name. It refuses
// unless this project has made the account, and no other has ever invited it.
func (a *App) RelinkGuest(ctx context.Context, w Write, number int) (name string, _ Written, err error) {
	g, err := w.Team.Guest(w.Role, number)
	if err != nil {
		return "", Written{}, err
	}
	if err := a.awaitEndOfLog(ctx, w.Project); err != nil { // Another gateway may just have answered such an invitation.
		return "", Written{}, err
	}
	projects, err := a.allProjects()
	if err != nil {
		return "", Written{}, err
	}
	if slices.ContainsFunc(projects, func(p Project) bool { return p.ID != w.Project && p.team.HasInvited(g.Name) }) {
		return "", Written{}, team.ErrForeignGuest
	}
	written, err := a.Act(ctx, w, team.Request{Act: team.RelinkGuest, Number: number})
	return g.Name, written, err
}

// awaitEndOfLog waits until the projections hold all that has been stored so far.
func (a *App) awaitEndOfLog(ctx context.Context, project string) error {
	end, err := a.Broker.Log.End(ctx)
	if err != nil {
		return err
	}
	if _, met := a.Await(ctx, project, catchUp, func(projections.Summary) bool { return a.Projector.Store.Cursor().Sequence >= end }); !met {
		return refuse(Unavailable, "", "guest.gateway_behind", "this gateway is behind the log; try again")
	}
	return nil
}

// actNumbered sends an act with its details, and answers with the number of what its first event has made.
func (a *App) actNumbered(ctx context.Context, w Write, request team.Request, details any) (Written, error) {
	request.Details, _ = json.Marshal(details) // It holds numbers and texts.
	written, err := a.Act(ctx, w, request)
	if err != nil {
		return written, err
	}
	change, err := a.History.Change(w.Project, written.Revision)
	if err == nil && len(change.Events) > 0 {
		written.Number, _ = strconv.Atoi(entry.Path(change.Events[0].Path).ID())
	}
	return written, err
}
