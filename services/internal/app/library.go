package app

import (
	"context"
	"sync"

	"tolchain/model"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/library"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

// libraryState is what a gateway keeps of the shared items. All of it can be worked out again from the logs.
type libraryState struct {
	index     library.Index
	digests   keptDigests
	impacts   keptImpacts
	obstacles keptObstacles
	// offerPins holds, by the line of each open offer, the pins that its project had when the offer was last tried against it.
	offerPins sync.Map
}

// catalog returns the library with all that the projections hold.
func (a *App) catalog(ctx context.Context) (*library.Catalog, error) {
	if err := a.awaitReady(ctx); err != nil {
		return nil, err
	}
	return a.library.index.Catalog(a.Projector.Store, a.History)
}

// A LibraryItem is a published part, method or material.
type LibraryItem struct {
	Project   string             `json:"project"` // that publishes it
	Item      int                `json:"item"`
	Kind      string             `json:"kind"`
	Latest    *team.ItemRevision `json:"latest"`
	Withdrawn *team.Signature    `json:"withdrawn,omitempty"`
	UserCount int                `json:"user_count"` // of the projects that use any revision of it
}

func listedItem(item *library.Item) LibraryItem {
	return LibraryItem{Project: item.Project, Item: item.Number, Kind: item.Kind, Latest: item.Latest(), Withdrawn: item.Withdrawn, UserCount: len(item.Users)}
}

// A LibraryQuery asks for a page of the library.
type LibraryQuery struct {
	Kind, Text    string
	Withdrawn     bool // those items too
	Offset, Limit int
}

// A LibraryPage lists items by their names.
type LibraryPage struct {
	Items []LibraryItem `json:"items"`
	Total int           `json:"total"` // of those that match
}

// Library returns a page of what the server's projects have published.
func (a *App) Library(ctx context.Context, q LibraryQuery) (*LibraryPage, error) {
	if q.Kind != "" && q.Kind != team.PartItem && q.Kind != team.MethodItem && q.Kind != team.MaterialItem {
		return nil, refuse(BadRequest, "kind", "library.bad_kind", "kind is %.40q, and must be part, method or material", q.Kind)
	}
	catalog, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	page := &LibraryPage{Items: []LibraryItem{}}
	for _, item := range catalog.Items {
		if q.Kind != "" && item.Kind != q.Kind || item.Withdrawn != nil && !q.Withdrawn || !item.Matches(q.Text) {
			continue
		}
		if page.Total++; page.Total > q.Offset && len(page.Items) < q.Limit {
			page.Items = append(page.Items, listedItem(item))
		}
	}
	return page, nil
}

// An ItemUser is a project that uses an item.
type ItemUser struct {
	Project     string    `json:"project"`
	ProjectName string    `json:"project_name"`
	Archived    bool      `json:"archived,omitempty"`
	Pins        []UsedPin `json:"pins"`
}

// A UsedPin is one use of an item in a project.
type UsedPin struct {
	Pin   string `json:"pin"`
	Label string `json:"label"`
}

// A LibraryEntry is all that a user may know of an item.
type LibraryEntry struct {
	LibraryItem
	Revisions []*team.ItemRevision `json:"revisions"` // oldest first
	Label     string               `json:"label"`     // of the revision that Content is of
	Content   *model.Model         `json:"content"`
	Summary   sharing.Summary      `json:"summary"`
	Units     string               `json:"units,omitempty"` // of a part, which only a project with the same can use
	Member    bool                 `json:"member"`          // the user may open the project that publishes it
	Users     []ItemUser           `json:"users"`
	// HiddenUsers counts the projects that use it, and that the user may not see.
	HiddenUsers int `json:"hidden_users"`
}

// LibraryEntry returns an item with the content of its revision with a label, or of its latest.
func (a *App) LibraryEntry(ctx context.Context, user accounts.User, key library.Key, label string) (*LibraryEntry, error) {
	item, revision, err := a.published(ctx, key, label)
	if err != nil {
		return nil, err
	}
	content, err := a.contentOf(item.Project, revision)
	if err != nil {
		return nil, err
	}
	m, err := content.Model()
	if err != nil {
		return nil, err
	}
	e := &LibraryEntry{
		LibraryItem: listedItem(item), Revisions: item.Revisions, Label: revision.Label, Content: m, Summary: content.Summary, Units: content.Units,
		Member: sees(user, item.Source), Users: []ItemUser{},
	}
	for _, u := range item.Users {
		if sees(user, u.Team) {
			e.Users = append(e.Users, a.itemUser(u))
		} else {
			e.HiddenUsers++
		}
	}
	return e, nil
}

// sees reports whether a user may read a whole project.
func sees(user accounts.User, project *team.State) bool { return project.RoleOf(ActorOf(user)) != "" }

func (a *App) itemUser(u library.User) ItemUser {
	user := ItemUser{Project: u.ID, ProjectName: a.Projector.Store.Summary(u.ID).Name, Archived: u.Team.Archived != nil}
	for _, pin := range u.Pins {
		user.Pins = append(user.Pins, UsedPin{pin.ID, pin.Label})
	}
	return user
}

// published returns an item with its revision of a label, or with its latest. The refusal does not say whether the project exists.
func (a *App) published(ctx context.Context, key library.Key, label string) (*library.Item, *team.ItemRevision, error) {
	catalog, err := a.catalog(ctx)
	if err != nil {
		return nil, nil, err
	}
	item := catalog.Item(key)
	switch {
	case item == nil:
		return nil, nil, refuse(NotFound, "item", "library.no_item", "the library has no item %d of a project %.100q", key.Item, key.Project)
	case label == "":
		return item, item.Latest(), nil
	case item.Labelled(label) == nil:
		return nil, nil, refuse(NotFound, "label", "library.no_label", "%s has no revision %.40q; the latest is %s", item.Latest().Name, label, item.Latest().Label)
	}
	return item, item.Labelled(label), nil
}

// release returns a revision of an item with its content.
func (a *App) release(item *library.Item, r *team.ItemRevision) (library.Release, error) {
	content, err := a.contentOf(item.Project, r)
	return library.Release{Item: item, Content: content, Label: r.Label, Revision: r.Revision}, err
}

// contentOf returns what a revision of an item holds, from the model of the project that published it.
func (a *App) contentOf(project string, r *team.ItemRevision) (*sharing.Item, error) {
	m, err := a.Projector.Store.Model(project, r.Revision)
	if err != nil {
		return nil, err
	}
	content, err := sharing.Extract(m, r.Entry)
	if err != nil || content.Digest != r.Digest {
		return nil, refuse(Conflict, "label", "library.content_differs", "the revision %s of %s no longer comes out as it was published; have it published again", r.Label, r.Name)
	}
	return content, nil
}
