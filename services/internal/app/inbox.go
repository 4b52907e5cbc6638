package app

import (
	"context"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/history"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// The kinds of need.
const (
	NeedReview   = "review"   // a proposal awaits an approval that the user may give
	NeedMerge    = "merge"    // their proposal has all its approvals
	NeedDeclined = "declined" // their proposal was declined
	NeedEmptied  = "emptied"  // nothing is left of their proposal, and it has left review
	NeedDamaged  = "damaged"  // an open proposal that they may withdraw cannot be read
	NeedBroken   = "broken"   // another's change has broken a requirement

	NeedUnreleased = "unreleased" // an item that their project publishes has changed since its last revision
	NeedUpdate     = "update"     // an item that their project uses has a new revision, for which no proposal could be opened
)

// A Need is something that waits for a user.
type Need struct {
	Kind            string    `json:"kind"`
	Project         string    `json:"project"`
	ProjectName     string    `json:"project_name"`
	Proposal        int       `json:"proposal,omitempty"`
	Requirement     string    `json:"requirement,omitempty"`
	RequirementName string    `json:"requirement_name,omitempty"`
	Revision        int       `json:"revision,omitempty"` // that broke it
	Text            string    `json:"text"`               // the proposal's title, the change's reason, or the item's name
	Author          string    `json:"author"`
	Time            time.Time `json:"time"`

	Item int    `json:"item,omitempty"` // the number of the published item that has unreleased changes
	Pin  string `json:"pin,omitempty"`  // that is not updated
	// Obstacle says why no proposal could be opened for an update.
	Obstacle      string           `json:"obstacle,omitempty"`
	ObstacleCoded *message.Message `json:"obstacle_coded,omitempty"`
}

// An Inbox lists what waits for a user, newest first.
type Inbox struct {
	Needs    []Need `json:"needs"`
	Complete bool   `json:"complete"` // every project has been searched for breaks at its newest revision
}

// Inbox returns what waits for a user in all their projects or, unless only is empty, in that one.
func (a *App) Inbox(ctx context.Context, user accounts.User, only string) (*Inbox, error) {
	projects, err := a.inboxProjects(ctx, user, only)
	if err != nil {
		return nil, err
	}
	needs, complete, searches := []Need{}, true, mostSearches
	for _, p := range projects {
		needs = append(needs, p.MentionNeeds(user.Name)...)
		if !p.Role.Edits() {
			continue
		}
		found := append(a.proposalNeeds(reader{ActorOf(user), p.ID, p.team}), a.libraryNeeds(p)...)
		breaks, current := a.breaksOf(ctx, p, &searches)
		for _, b := range breaks {
			if b.Author != user.Name {
				found = append(found, Need{
					Kind: NeedBroken, Requirement: b.Requirement, RequirementName: a.requirementName(p, b.Requirement),
					Revision: b.Revision, Text: b.Reason, Author: b.Author, Time: b.Time,
				})
			}
		}
		for _, n := range found {
			n.Project, n.ProjectName = p.ID, p.Name
			needs = append(needs, n)
		}
		complete = complete && current
	}
	slices.SortStableFunc(needs, func(a, b Need) int { return b.Time.Compare(a.Time) })
	return &Inbox{needs, complete}, nil
}

// inboxProjects lists the user's projects that are not archived. If only is not empty, it looks at no project but that one.
func (a *App) inboxProjects(ctx context.Context, user accounts.User, only string) ([]Project, error) {
	if only == "" {
		return a.Projects(ctx, user, false)
	}
	if err := a.awaitReady(ctx); err != nil {
		return nil, err
	}
	summary := a.Projector.Store.Summary(only)
	if !events.IsProjectID(only) || summary.Revision == 0 {
		return nil, nil
	}
	p, err := a.projectOf(summary)
	if err != nil {
		return nil, err
	}
	if p.Role = p.team.RoleOf(ActorOf(user)); p.Role == "" || p.Archived != nil {
		return nil, nil
	}
	return []Project{p}, nil
}

// requirementName returns "" if the requirement has no name or the model cannot be read, as its id serves then.
func (a *App) requirementName(p Project, id string) string {
	m, err := a.Projector.Store.Model(p.ID, p.Revision)
	if err != nil {
		return ""
	}
	return m.EntryName(string(entry.Requirements.Path(id)))
}

func (a *App) proposalNeeds(user reader) (needs []Need) {
	for _, stored := range user.team.Proposals {
		if !stored.Open() {
			continue
		}
		p := a.proposal(user, stored)
		if kind, by := needOf(p, user); kind != "" {
			needs = append(needs, Need{Kind: kind, Proposal: p.Number, Text: p.Title, Author: by.Author, Time: by.Time})
		}
	}
	return needs
}

// needOf returns what an open proposal needs from a user, if anything, and whose act led to that.
func needOf(p Proposal, user reader) (kind string, by team.Signature) {
	own := p.Author == user.Name
	switch {
	case p.Damage != "" && (own || user.team.RoleOf(user.Actor) == team.Owner):
		return NeedDamaged, p.Signature
	case len(p.MayApprove) > 0:
		return NeedReview, p.Signature
	case p.Offer != nil: // Its author need not be a member, so it is for the project to merge.
		if p.State == team.Submitted && len(p.Awaited) == 0 && len(p.Approvals) > 0 {
			return NeedMerge, p.Approvals[len(p.Approvals)-1].Signature
		}
	case own && p.Emptied != nil:
		return NeedEmptied, *p.Emptied
	case own && p.State == team.Declined:
		return NeedDeclined, p.Decline.Signature
	case own && p.State == team.Submitted && len(p.Awaited) == 0:
		return NeedMerge, p.Approvals[len(p.Approvals)-1].Signature
	}
	return "", team.Signature{}
}

// A breakSearch is a project's last search for breaks, which all its members share.
type breakSearch struct {
	sync.Mutex
	revision int
	rest     time.Time // before which it is not made again, so that it takes a tenth of a core at most
	found    []history.Break
}

// mostSearches is how many projects one request searches for breaks. After a start, hundreds may be due; the answer is then not
// complete, and the next request goes on.
const mostSearches = 10

// breaksOf returns what has just been broken in a project, and whether that is known for its newest revision. A new search takes
// one of those that are left.
func (a *App) breaksOf(ctx context.Context, p Project, left *int) ([]history.Break, bool) {
	if p.Revision == 1 || p.Settled() && p.Results.Verdict == solver.Pass {
		return nil, true
	}
	stored, _ := a.searches.LoadOrStore(p.ID, &breakSearch{})
	s := stored.(*breakSearch)
	s.Lock()
	defer s.Unlock()
	if start := time.Now(); s.revision < p.Revision && p.Settled() && start.After(s.rest) && *left > 0 {
		*left--
		found, err := OnDemand(ctx, a, func(ctx context.Context) ([]history.Break, error) {
			results, err := a.Projector.Store.Results(p.ID, 0)
			if err != nil {
				return nil, err
			}
			return a.History.Breaks(ctx, p.ID, results.Revision, failing(results.Entries))
		})
		s.rest = time.Now().Add(9 * time.Since(start))
		if err == nil {
			s.revision, s.found = p.Revision, found
		}
	}
	return s.found, s.revision >= p.Revision
}

func failing(results map[string]json.RawMessage) (ids []string) {
	for path, data := range results {
		var r solver.Requirement
		if id, ok := entry.Path(path).In(entry.Requirements); ok && json.Unmarshal(data, &r) == nil {
			if verdict, _ := r.Standing(); verdict == solver.Fail || verdict == solver.Error {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return ids
}
