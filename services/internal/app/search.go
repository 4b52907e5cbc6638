package app

import (
	"context"
	"slices"
	"strings"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/search"
	"tolchain/services/internal/team"
)

type searchState struct{ index search.Index }

// RunSearch keeps the search index up to date until ctx ends.
func (a *App) RunSearch(ctx context.Context) { a.search.index.Run(ctx, a.Projector, a.History) }

// The limits of a page of hits.
const (
	maxHits      = 200
	maxHitOffset = 10_000
)

// A Search asks for one page of hits.
type Search struct {
	Text          string
	Kinds         []string // or none for all
	Project       string   // or "" for all
	Offset, Limit int
}

// A Hit has what the index does not keep, as it is now.
type Hit struct {
	search.Hit
	ProjectName string `json:"project_name"`
	Archived    bool   `json:"archived,omitempty"` // its project is
	Entry       string `json:"entry,omitempty"`    // what the thread of a comment is about
}

// Hits is the answer to a search.
type Hits struct {
	Hits     []Hit               `json:"hits"`
	Total    int                 `json:"total"`    // on all pages
	Kinds    map[search.Kind]int `json:"kinds"`    // how many hits there are of each kind, also of those that were not asked for
	Complete bool                `json:"complete"` // if not, the index is behind, and the same search may soon find something else
}

// Search finds words in the projects in which a user has a role. It waits for a while if the index is behind them.
func (a *App) Search(ctx context.Context, user accounts.User, s Search) (*Hits, error) {
	query, err := search.Parse(s.Text)
	if err != nil {
		return nil, refuseFor(BadRequest, "q", err)
	}
	page, err := s.page()
	if err != nil {
		return nil, err
	}
	projects, scopes, err := a.searchable(ctx, user, s.Project)
	if err == nil && !query.IsEmpty() && !a.search.index.Holds(scopes) {
		waiting, cancel := context.WithTimeout(ctx, catchUp)
		defer cancel()
		a.search.index.Await(waiting, scopes)
		projects, _, err = a.searchable(ctx, user, s.Project) // The user may have lost a role meanwhile.
		scopes = slices.DeleteFunc(scopes, func(scope search.Scope) bool { return projects[scope.Project] == nil })
	}
	if err != nil {
		return nil, err
	}
	found, err := a.search.index.Find(ctx, query, scopes, page)
	if err != nil {
		return nil, err
	}
	hits := &Hits{Hits: []Hit{}, Total: found.Total, Kinds: found.Kinds, Complete: found.Complete}
	for _, h := range found.Hits {
		hits.Hits = append(hits.Hits, hitIn(projects[h.Project], h))
	}
	return hits, nil
}

func (s Search) page() (search.Page, error) {
	page := search.Page{Offset: s.Offset, Limit: s.Limit}
	for _, kind := range s.Kinds {
		page.Kinds = append(page.Kinds, search.Kind(kind))
	}
	switch {
	case s.Limit < 1 || s.Limit > maxHits:
		return page, refuse(BadRequest, "limit", "search.bad_limit", "limit must be from 1 to %d", maxHits)
	case s.Offset > maxHitOffset:
		return page, refuse(BadRequest, "offset", "search.offset_too_large", "offset is past the limit of %d; add a word to the query", maxHitOffset)
	}
	return page, checkChoices("kind", s.Kinds, search.Kinds)
}

// checkChoices refuses the first of some values of a filter that is not a known one.
func checkChoices[T ~string](field string, given []string, known []T) error {
	names := make([]string, len(known))
	for i, name := range known {
		names[i] = string(name)
	}
	for _, value := range given {
		if !slices.Contains(names, value) {
			return refuse(BadRequest, field, "search.bad_choice", "%s is %.40q, and must be one of: %s", field, value, strings.Join(names, ", "))
		}
	}
	return nil
}

// searchable returns a user's projects, by id and with the latest changed first. Unless only is empty, it leaves out all others.
func (a *App) searchable(ctx context.Context, user accounts.User, only string) (map[string]*Project, []search.Scope, error) {
	own, err := a.ownProjects(ctx, user)
	projects, scopes := make(map[string]*Project, len(own)), make([]search.Scope, 0, len(own))
	for i, p := range own {
		if only == "" || only == p.ID {
			projects[p.ID] = &own[i]
			scopes = append(scopes, search.Scope{Project: p.ID, Revision: p.Revision, Archived: p.Archived != nil})
		}
	}
	return projects, scopes, err
}

func hitIn(p *Project, found search.Hit) Hit {
	h := Hit{Hit: found, ProjectName: p.Name, Archived: p.Archived != nil}
	if h.Kind == search.Comment {
		if thread, err := team.Numbered(p.team.Threads, "thread", h.Number); err == nil {
			h.Entry, h.Title = thread.Entry, thread.Entry
		}
	}
	return h
}
