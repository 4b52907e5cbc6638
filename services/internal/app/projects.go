package app

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// A Project is one of which a user is a member.
type Project struct {
	projections.Summary
	Role     team.Role       `json:"role"`
	Stage    string          `json:"stage"`
	Archived *team.Signature `json:"archived,omitempty"`
	team     *team.State
}

// Projects lists the projects of which a user is a member: either the archived ones, or the others.
func (a *App) Projects(ctx context.Context, user accounts.User, archived bool) ([]Project, error) {
	projects, err := a.ownProjects(ctx, user)
	return slices.DeleteFunc(projects, func(p Project) bool { return archived != (p.Archived != nil) }), err
}

// ownProjects lists the projects in which a user has a role, archived or not, the latest changed first.
func (a *App) ownProjects(ctx context.Context, user accounts.User) ([]Project, error) {
	if err := a.awaitReady(ctx); err != nil {
		return nil, err
	}
	all, err := a.allProjects()
	projects, actor := make([]Project, 0, len(all)), ActorOf(user)
	for _, p := range all {
		if p.Role = p.team.RoleOf(actor); p.Role != "" {
			projects = append(projects, p)
		}
	}
	return projects, err
}

// allProjects lists the server's projects, without roles.
func (a *App) allProjects() (projects []Project, err error) {
	summaries := a.Projector.Store.Projects()
	projects = make([]Project, 0, len(summaries))
	for _, s := range summaries {
		if !events.IsProjectID(s.ID) {
			continue
		}
		p, err := a.projectOf(s)
		if err != nil {
			return nil, err
		}
		projects = append(projects, p)
	}
	return projects, nil
}

// projectOf returns the project that has a summary, without a role. If its team events are damaged, it is as it last stood.
func (a *App) projectOf(s projections.Summary) (Project, error) {
	state, err := a.History.Team(s.ID)
	if errors.Is(err, events.ErrDamaged) {
		s.Damage, s.DamageCoded = err.Error(), new(message.Of(err))
	} else if err != nil {
		return Project{}, err
	}
	return Project{Summary: s, Stage: stageOf(state), Archived: state.Archived, team: state}, nil
}

func stageOf(state *team.State) string { return cmp.Or(state.Stage, team.Stages[0]) }

// roomForProject refuses a write that would make a project for a user who has made too many.
func (a *App) roomForProject(w Write) error {
	if w.Role != "" || w.User.Owner {
		return nil
	}
	projects, err := a.allProjects()
	if err != nil {
		return err
	}
	states := make([]*team.State, len(projects))
	for i, p := range projects {
		states[i] = p.team
	}
	return team.RoomForProject(w.User.Name, states)
}
