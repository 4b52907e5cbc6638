package app

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/team"
	"tolchain/services/internal/version"
)

// A Member is a user with a role in a project.
type Member struct {
	Name string    `json:"name"`
	Role team.Role `json:"role"`
}

// A Baseline is one as it stands beside the main line.
type Baseline struct {
	*team.Baseline
	Moved bool `json:"moved,omitempty"` // the model has been edited since its revision
}

// A Team is a project's people and their paperwork, as one user sees them.
type Team struct {
	Revision            int             `json:"revision"`
	Role                team.Role       `json:"role"`
	Stage               string          `json:"stage"`
	IndependentApproval string          `json:"independent_approval"`
	Archived            *team.Signature `json:"archived,omitempty"`
	Origin              *team.Origin    `json:"origin,omitempty"` // if the project is a copy
	Members             []Member        `json:"members"`
	Baselines           []Baseline      `json:"baselines"`
	Proposals           []Proposal      `json:"proposals"`
	Threads             []*team.Thread  `json:"threads"`
	Guests              []*team.Guest   `json:"guests,omitempty"`
}

// Team returns the team of a project, which is at least as new as a revision that its line has.
func (a *App) Team(s *Scope, revision int) (*Team, error) {
	state, err := a.History.Team(s.Project)
	if err != nil {
		return nil, err
	}
	user := reader{ActorOf(s.User), s.Project, state}
	t := &Team{
		Revision: revision, Role: state.RoleOf(user.Actor), Stage: stageOf(state), IndependentApproval: state.Rule(), Archived: state.Archived,
		Origin: state.Origin, Members: []Member{}, Proposals: []Proposal{}, Threads: append([]*team.Thread{}, state.Threads...),
		Guests: state.Guests,
	}
	for _, name := range slices.Sorted(maps.Keys(state.Members)) {
		t.Members = append(t.Members, Member{name, state.Members[name]})
	}
	for _, p := range state.Proposals {
		t.Proposals = append(t.Proposals, a.proposal(user, p))
	}
	t.Baselines, err = a.baselines(s.Project, state)
	return t, err
}

func (a *App) baselines(project string, state *team.State) ([]Baseline, error) {
	baselines := []Baseline{}
	if len(state.Baselines) == 0 {
		return baselines, nil
	}
	edited, err := a.History.LastEdit(project)
	for _, b := range state.Baselines {
		baselines = append(baselines, Baseline{b, edited > b.Revision})
	}
	return baselines, err
}

// Act sends a request of the team that needs nothing from the model.
func (a *App) Act(ctx context.Context, w Write, request team.Request) (Written, error) {
	return a.act(ctx, w, request, commands.Command{})
}

// numberedActs are the acts whose answer has the number of what they made.
var numberedActs = []team.Act{team.CreateBaseline, team.Propose, team.Start, team.Publish}

// act sends a command of the team.
func (a *App) act(ctx context.Context, w Write, request team.Request, c commands.Command) (Written, error) {
	c.Op, c.Team = commands.Act, &request
	revision, err := a.send(ctx, w, w.Project, c)
	written := Written{Revision: revision}
	if err != nil || !slices.Contains(numberedActs, request.Act) {
		return written, err
	}
	change, err := a.History.Change(w.Project, revision)
	if err == nil && len(change.Events) > 0 {
		written.Number, _ = strconv.Atoi(entry.Path(change.Events[0].Path).ID())
	}
	return written, err
}

// RemoveMember removes the member with a name, in whichever case it is written.
func (a *App) RemoveMember(ctx context.Context, w Write, name string) (Written, error) {
	for member := range w.Team.Members {
		if strings.EqualFold(member, name) {
			name = member
		}
	}
	return a.Act(ctx, w, team.Request{Act: team.SetRole, Name: name})
}

// Explain gives a reason to a change of the main line, which is one up to the revision newest.
func (a *App) Explain(ctx context.Context, w Write, revision, newest int, reason string) (Written, error) {
	change, err := a.editOf(w.Project, "revision", revision, newest)
	if err != nil {
		return Written{}, err
	}
	for _, e := range change.Events {
		if _, isMerge := team.ProposerOf(e); isMerge {
			return Written{}, refuse(Invalid, "revision", "app.reason_of_merge", "revision %d merged a proposal, and keeps the reason that was approved", revision)
		}
	}
	return a.Act(ctx, w, team.Request{Act: team.Explain, Revision: revision, Name: change.Author, Text: reason, Was: change.Reason})
}

// A NewBaseline asks for a baseline.
type NewBaseline struct {
	Name, Note string
	Release    bool
	Waiver     string // why it is released though it does not pass
}

// CreateBaseline makes a baseline, which keeps the settled results of its revision.
func (a *App) CreateBaseline(ctx context.Context, w Write, revision int, b NewBaseline) (Written, error) {
	results, err := a.settled(ctx, w.Line, revision, true)
	if err != nil {
		return Written{}, err
	}
	kept, err := json.Marshal(ResultsDocument(results))
	if err != nil {
		return Written{}, err
	}
	request := team.Request{
		Act: team.CreateBaseline, Name: b.Name, Text: b.Note, Release: b.Release, Waiver: b.Waiver,
		Revision: revision, Verdict: results.Verdict, Version: version.String(),
	}
	return a.act(ctx, w, request, commands.Command{Results: kept})
}
