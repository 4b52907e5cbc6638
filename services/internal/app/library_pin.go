package app

import (
	"context"
	"slices"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/library"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

// How a pin stands to the library.
const (
	PinCurrent  = "current"  // it holds the latest revision
	PinOutdated = "outdated" // there is a later one
	PinUnknown  = "unknown"  // this server has published no such content, so it gets no updates
)

// A Pin is one use of a shared item.
type Pin struct {
	Pin     string `json:"pin"`
	Entry   string `json:"entry"` // the path of the part, the method or the material in this model
	Project string `json:"project"`
	Item    int    `json:"item"`
	Kind    string `json:"kind"`
	Label   string `json:"label"`
	State   string `json:"state"`
	// Altered says that its entries differ from what it names, as in a file that was edited by hand. An update mends them.
	Altered bool `json:"altered,omitempty"`
	// Pinned and Latest are the revision that it holds and the item's newest, unless it is unknown.
	Pinned    *team.ItemRevision `json:"pinned,omitempty"`
	Latest    *team.ItemRevision `json:"latest,omitempty"`
	Withdrawn *team.Signature    `json:"withdrawn,omitempty"`
	Proposal  int                `json:"proposal,omitempty"` // that is open, and offers the latest revision
	MayChange bool               `json:"may_change"`         // the user may update or detach it on this line
}

// A PinList holds the pins of a line.
type PinList struct {
	Revision int   `json:"revision"`
	Pins     []Pin `json:"pins"`
}

// Pins returns the pins of a model, which is the scope's line at a revision.
func (a *App) Pins(ctx context.Context, s *Scope, m *model.Model, revision int) (*PinList, error) {
	catalog, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	list := &PinList{Revision: revision, Pins: []Pin{}}
	for _, pin := range library.Pins(m) {
		p := Pin{Pin: pin.ID, Entry: pin.Entry, Project: pin.Project, Item: pin.Item, Label: pin.Label, State: PinUnknown}
		p.Kind, p.Altered, p.MayChange = pin.Kind, !m.PinMatches(pin.ID), mayPin(s, pin.Kind) == nil
		if item, pinned := catalog.Resolve(pin); item != nil {
			p.State, p.Pinned, p.Latest, p.Withdrawn = PinCurrent, pinned, item.Latest(), item.Withdrawn
			if pinned != item.Latest() {
				p.State = PinOutdated
			}
			if offered := s.Team.Offered(offerOf(item)); offered != nil && offered.Open() && p.State == PinOutdated {
				p.Proposal = offered.Number
			}
		}
		list.Pins = append(list.Pins, p)
	}
	return list, nil
}

// mayPin returns a refusal unless the user may use, update or detach a kind of item on the scope's line.
func mayPin(s *Scope, kind string) error {
	if s.Proposal != nil {
		_, err := s.Team.Editable(s.Role, s.Proposal.Number)
		return err
	}
	return s.Team.MayPin(s.Role, kind)
}

// A NewPin asks to use an item.
type NewPin struct {
	Project string
	Item    int
	Label   string // by default the latest
	As      string // the id that it gets here, by default the one that it has in its project
}

// A PinChange is what using an item or updating a pin would do to a model.
type PinChange struct {
	kind          string
	before, after *model.Model
	edits         []model.Edit
}

// Using returns the change that puts an item into a model.
func (a *App) Using(ctx context.Context, m *model.Model, asked NewPin) (*PinChange, error) {
	item, revision, err := a.published(ctx, library.Key{Project: asked.Project, Item: asked.Item}, asked.Label)
	if err != nil {
		return nil, err
	} else if item.Withdrawn != nil {
		return nil, refuse(Conflict, "item", "library.use_withdrawn", "%s is withdrawn from the library, and takes no new uses", revision.Name)
	}
	release, err := a.release(item, revision)
	if err != nil {
		return nil, err
	}
	edits, err := release.Use(m, asked.As)
	return pinChange(item.Kind, m, edits, err)
}

// Updating returns the change that brings a pin of a model to the revision with a label, or to the latest.
func (a *App) Updating(ctx context.Context, m *model.Model, id, label string) (*PinChange, error) {
	pin, err := pinOf(m, id)
	if err != nil {
		return nil, err
	}
	catalog, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	if item, _ := catalog.Resolve(pin); item == nil {
		return nil, refuse(Conflict, "pin", "library.pin_unknown", "the pin %s holds nothing that this server has published, so it cannot be updated; detach it, or use the item anew", id)
	}
	item, revision, err := a.published(ctx, pin.Key, label)
	if err != nil {
		return nil, err
	}
	release, err := a.release(item, revision)
	if err != nil {
		return nil, err
	}
	edits, err := release.Update(m, pin)
	return pinChange(item.Kind, m, edits, err)
}

// Detaching returns the change that removes a pin from a model, and leaves its entries as the project's own.
func Detaching(m *model.Model, id string) (*PinChange, error) {
	pin, err := pinOf(m, id)
	if err != nil {
		return nil, err
	}
	edits, err := sharing.Detach(m, id)
	return pinChange(pin.Kind, m, edits, err)
}

func pinOf(m *model.Model, id string) (library.Pin, error) {
	for _, pin := range library.Pins(m) {
		if pin.ID == id {
			return pin, nil
		}
	}
	return library.Pin{}, refuse(NotFound, "pin", "library.no_pin", "there is no pin %.100q", id)
}

func pinChange(kind string, before *model.Model, edits []model.Edit, err error) (*PinChange, error) {
	if err != nil {
		return nil, err
	}
	after, _, err := before.Merge(edits)
	return &PinChange{kind, before, after, edits}, err
}

// replaced returns what the change does to the project's own entries.
func (c *PinChange) replaced() []model.Edit {
	return append(team.OwnEdits(c.before, c.edits), team.TakenOver(c.before, c.after, c.edits)...)
}

// permit returns a refusal unless the user may make the change on the scope's line. What it replaces of the project's own entries must
// be of their areas, so a designer cannot do away with the technologist's plan by using a part in its place.
func (c *PinChange) permit(s *Scope) error {
	if err := mayPin(s, c.kind); err != nil || s.Proposal != nil {
		return err
	}
	return s.Team.Permit(s.Role, c.replaced())
}

// A PinPreview is what a change of a pin would do.
type PinPreview struct {
	Revision int `json:"revision"`
	// Replaces lists the paths of the project's own entries that the item takes the place of.
	Replaces []string `json:"replaces"`
	// MayChange says that the user may make the change on this line. Otherwise it takes a proposal, or another role.
	MayChange bool `json:"may_change"`
	Difference
}

// PreviewPin solves a change that was worked out at a revision, and stores nothing.
func (a *App) PreviewPin(ctx context.Context, s *Scope, revision int, c *PinChange) (*PinPreview, error) {
	effect, err := a.effectOf(ctx, c.before, c.after, c.edits)
	if err != nil {
		return nil, err
	}
	preview := &PinPreview{Revision: revision, Replaces: []string{}, MayChange: c.permit(s) == nil, Difference: differenceOf(events.Of(c.edits))}
	for _, e := range c.replaced() {
		preview.Replaces = append(preview.Replaces, e.Path)
	}
	slices.Sort(preview.Replaces)
	preview.Replaces = slices.Compact(preview.Replaces)
	preview.Effect = effect
	return preview, nil
}

// ChangePin records a change that was worked out at the revision base.
func (a *App) ChangePin(ctx context.Context, w Write, base int, c *PinChange) (Written, error) {
	if err := c.permit(w.Scope); err != nil {
		return Written{}, err
	}
	return a.Merge(ctx, acrossAreas(w), base, c.edits)
}

// forUndo returns the write with which a user takes back a change, by some edits of the revision newest. Whoever has changed a pin may
// undo that, whichever areas its entries are of.
func (a *App) forUndo(w Write, change *events.Change, newest int, edits []model.Edit) Write {
	ofPin := func(e model.Edit) bool { return entry.Path(e.Path).Top() == entry.Pins }
	merges := func(e events.Event) bool { return e.Type == string(team.MergeIn) }
	if w.Proposal != nil || !w.Role.Edits() || change.Author != w.User.Name || !slices.ContainsFunc(edits, ofPin) || slices.ContainsFunc(change.Events, merges) {
		return w
	}
	before, err := a.Projector.Store.Model(w.Line, newest)
	if err != nil || w.Team.Permit(w.Role, team.OwnEdits(before, edits)) != nil {
		return w
	}
	return acrossAreas(w)
}

// acrossAreas returns a write that the command service takes whichever areas it touches. A part brings its plan and its measurements,
// which its publisher answers for, and not the designer who uses it. The caller has checked the role, and has made the edits itself from
// published content. The membership, an archive and a release are still for the command service to judge.
func acrossAreas(w Write) Write {
	w.acrossAreas = true
	return w
}
