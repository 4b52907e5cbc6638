package app

import (
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// ActorOf returns a user as the team's rules see them.
func ActorOf(u accounts.User) team.Actor { return team.Actor{Name: u.Name, Admin: u.Owner} }
