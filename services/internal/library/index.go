// Package library knows what the projects of a server have published, and which of them use it. All of that follows from their logs.
package library

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"tolchain/events"
	"tolchain/projections"
	"tolchain/services/internal/history"
	"tolchain/services/internal/team"
)

// An Index follows the projections. It is safe for concurrent use, and its zero value is ready.
type Index struct {
	mu       sync.Mutex
	cursor   uint64 // of the store, when it was last read
	projects map[string]*Project
	catalog  *Catalog // nil if it must be built again
}

// A Project is what the index keeps of one, at some revision. It never changes.
type Project struct {
	ID       string
	Revision int
	Team     *team.State
	Pins     []Pin
}

// Catalog returns the library as it stands with all that a store holds. Only the changes since the last call are read.
func (x *Index) Catalog(store *projections.Store, h *history.History) (*Catalog, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	cursor := store.Cursor().Sequence
	if x.catalog != nil && cursor == x.cursor {
		return x.catalog, nil
	}
	if x.projects == nil {
		x.projects = map[string]*Project{}
	}
	for _, s := range store.Projects() {
		known := cmp.Or(x.projects[s.ID], &Project{ID: s.ID})
		if s.Revision == known.Revision || !events.IsProjectID(s.ID) {
			continue
		}
		p, err := known.advanced(store, h)
		if err != nil {
			return nil, err
		}
		x.projects[s.ID] = p
		if known.inCatalog() || p.inCatalog() {
			x.catalog = nil
		}
	}
	if x.catalog == nil {
		x.catalog = catalogOf(x.projects)
	}
	x.cursor = cursor
	return x.catalog, nil
}

// inCatalog reports whether a catalog may hold something of the project. A change of any other project leaves the catalog as it is.
func (p *Project) inCatalog() bool {
	return p.Team != nil && (len(p.Team.Items) > 0 || len(p.Pins) > 0 || p.hasOpenOffer())
}

// hasOpenOffer reports whether the project is not archived, and has an open proposal of the library.
func (p *Project) hasOpenOffer() bool {
	isOpenOffer := func(proposal *team.Proposal) bool { return proposal.Offer != nil && proposal.Open() }
	return p.Team.Archived == nil && slices.ContainsFunc(p.Team.Proposals, isOpenOffer)
}

// advanced returns the project at its newest revision. One whose team events are damaged stays as it last stood.
func (p *Project) advanced(store *projections.Store, h *history.History) (*Project, error) {
	next := &Project{ID: p.ID, Pins: p.Pins}
	for next.Revision != store.Summary(p.ID).Revision { // until the team is that of this very revision
		var err error
		next.Revision = store.Summary(p.ID).Revision
		if next.Team, err = h.Team(p.ID); err != nil && !errors.Is(err, events.ErrDamaged) {
			return nil, err
		}
	}
	touched, err := mayTouchPins(store, p.ID, p.Revision+1, next.Revision)
	if err != nil || !touched {
		return next, err
	}
	m, err := store.Model(p.ID, next.Revision)
	if err != nil {
		return nil, err
	}
	next.Pins = Pins(m)
	return next, nil
}

// maxScanned is the number of changes beyond which it is quicker to load a model than to look through them.
const maxScanned = 2000

// mayTouchPins reports whether some changes may have an event about a pin. It spares loading the model of every project.
func mayTouchPins(store *projections.Store, project string, from, to int) (bool, error) {
	if to-from >= maxScanned {
		return true, nil
	}
	aboutPins := func(change json.RawMessage) bool { return bytes.Contains(change, []byte(`"path":"pins`)) }
	for from <= to {
		changes, err := store.Changes(project, from, to, maxScanned)
		if err != nil || len(changes) == 0 || slices.ContainsFunc(changes, aboutPins) {
			return true, err
		}
		from += len(changes)
	}
	return false, nil
}

// A Key names an item on a server.
type Key struct {
	Project string
	Item    int
}

// An Item is one that is published, with the projects that use it.
type Item struct {
	*team.Item
	Project string
	Source  *team.State // of that project
	Users   []User      // by their ids
}

// Key returns the key of the item.
func (i *Item) Key() Key { return Key{i.Project, i.Number} }

// Before returns the pins that hold an earlier revision of the item than the one with a label.
func (i *Item) Before(label string, pins []Pin) (earlier []Pin) {
	revisions := i.Revisions[:max(slices.Index(i.Revisions, i.Labelled(label)), 0)]
	for _, pin := range pins {
		if pin.Key == i.Key() && slices.ContainsFunc(revisions, pin.holds) {
			earlier = append(earlier, pin)
		}
	}
	return earlier
}

// A User is a project with those of its pins that are of one item.
type User struct {
	*Project
	Pins []Pin
}

// A Catalog is the library at one moment. It never changes.
type Catalog struct {
	Items []*Item // by their names
	// Offered lists the projects that are not archived, and have an open proposal of the library.
	Offered []*Project
	byKey   map[Key]*Item
}

func catalogOf(projects map[string]*Project) *Catalog {
	c := &Catalog{byKey: map[Key]*Item{}}
	var pinning []*Project
	for p := range maps.Values(projects) {
		for _, published := range p.Team.Items {
			item := &Item{Item: published, Project: p.ID, Source: p.Team}
			c.Items, c.byKey[item.Key()] = append(c.Items, item), item
		}
		if len(p.Pins) > 0 {
			pinning = append(pinning, p)
		}
		if p.hasOpenOffer() {
			c.Offered = append(c.Offered, p)
		}
	}
	slices.SortFunc(c.Items, func(a, b *Item) int {
		return cmp.Or(strings.Compare(a.Latest().Name, b.Latest().Name), strings.Compare(a.Project, b.Project), a.Number-b.Number)
	})
	slices.SortFunc(pinning, func(a, b *Project) int { return strings.Compare(a.ID, b.ID) })
	for _, p := range pinning {
		for _, pin := range p.Pins {
			if item, _ := c.Resolve(pin); item != nil {
				item.addUse(p, pin)
			}
		}
	}
	return c
}

func (i *Item) addUse(p *Project, pin Pin) {
	if len(i.Users) == 0 || i.Users[len(i.Users)-1].Project != p {
		i.Users = append(i.Users, User{Project: p})
	}
	last := &i.Users[len(i.Users)-1]
	last.Pins = append(last.Pins, pin)
}

// Item returns the item with a key, or nil.
func (c *Catalog) Item(key Key) *Item { return c.byKey[key] }

// Resolve returns the item and the revision that a pin holds. Both are nil unless this server has published that very content, so
// a pin that was written by hand, or comes from another server, counts for nothing.
func (c *Catalog) Resolve(pin Pin) (*Item, *team.ItemRevision) {
	if item := c.byKey[pin.Key]; item != nil {
		if r := item.Labelled(pin.Label); r != nil && pin.holds(r) {
			return item, r
		}
	}
	return nil, nil
}

// Matches reports whether each word of a text is in the item's name, number, id or note, or in the name or the id of its project.
func (i *Item) Matches(text string) bool {
	r := i.Latest()
	known := strings.ToLower(strings.Join([]string{r.Name, r.PartNumber, r.Entry, r.Note, r.ProjectName, i.Project}, "\n"))
	return !slices.ContainsFunc(strings.Fields(strings.ToLower(text)), func(word string) bool { return !strings.Contains(known, word) })
}
