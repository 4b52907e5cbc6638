package app

import (
	"strings"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// ActorOf returns a user as the team's rules see them.
func ActorOf(u accounts.User) team.Actor {
	actor := team.Actor{Name: u.Name, Admin: u.Owner}
	if u.Groups != nil {
		actor.Groups, actor.Everywhere = u.Groups.Names, u.Groups.Everywhere
	}
	return actor
}

// HasMember reports whether some project has a member with a name, in any case. A member outlives an account whose record
// was lost, and a newcomer must not step into their place.
func (a *App) HasMember(name string) bool {
	for _, summary := range a.Projector.Store.Projects() {
		state, _ := a.History.Team(summary.ID) // A damaged one is given as it last stood.
		if state == nil {
			continue
		}
		for member := range state.Members {
			if strings.EqualFold(member, name) {
				return true
			}
		}
	}
	return false
}
