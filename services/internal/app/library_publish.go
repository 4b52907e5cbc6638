package app

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"
	"sync"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/library"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

// A NewPublication asks to publish an entry, or its next revision.
type NewPublication struct {
	Entry string // as parts/bearing
	Label string // by default the part's own revision, or else the next that is free
	Note  string
}

// Publish puts an entry of the main line into the library as it is at a revision, which may be that of a baseline. A part whose own
// field revision says otherwise gets the label first, by an ordinary edit. The answer's notes say what the item leaves out.
func (a *App) Publish(ctx context.Context, w Write, revision int, baseline *team.Baseline, asked NewPublication) (Written, error) {
	kind, err := team.KindOfItem(asked.Entry)
	if err = cmp.Or(err, w.Team.MayPublish(w.Role, kind)); err != nil {
		return Written{}, err
	}
	published, content, err := a.draftRevision(w.Scope, revision, asked)
	if err != nil {
		return Written{}, err
	}
	if baseline != nil {
		published.Baseline = baseline.Name
	}
	if _, err := w.Team.CheckPublication(w.Role, published); err != nil {
		return Written{}, err
	}
	if own := strings.TrimSpace(content.Revision); own != "" && own != published.Label {
		if revision, err = a.relabel(ctx, w, published, own); err != nil {
			return Written{}, err
		}
		asked.Label = published.Label
		if published, _, err = a.draftRevision(w.Scope, revision, asked); err != nil {
			return Written{}, err
		}
	}
	details, err := json.Marshal(published)
	if err != nil {
		return Written{}, err
	}
	written, err := a.Act(ctx, w, team.Request{Act: team.Publish, Details: details})
	for _, note := range content.Notes {
		written.Notes = append(written.Notes, model.Problem{Field: asked.Entry, Message: note.Text, Coded: &note})
	}
	return written, err
}

// draftRevision returns what publishing an entry would record, and the content that this stands for.
func (a *App) draftRevision(s *Scope, revision int, asked NewPublication) (r team.ItemRevision, content *sharing.Item, err error) {
	m, err := a.Projector.Store.Model(s.Project, revision)
	if err != nil {
		return r, nil, err
	}
	path := s.Team.PathAt(asked.Entry, revision)
	if path == "" {
		return r, nil, refuse(Invalid, "entry", "library.no_entry", "there is no %.100s at revision %d", asked.Entry, revision)
	}
	if content, err = sharing.Extract(m, path); err != nil {
		return r, nil, err
	}
	return team.ItemRevision{
		Label: cmp.Or(strings.TrimSpace(asked.Label), strings.TrimSpace(content.Revision), library.NextLabel(s.Team.ItemAt(asked.Entry))),
		Name:  cmp.Or(content.Name, entry.Path(path).ID()), PartNumber: content.Number, Entry: path,
		Revision: revision, ProjectName: m.Name(), Digest: content.Digest, Note: strings.TrimSpace(asked.Note),
	}, content, nil
}

// relabel sets the field revision of a part to the label that it is being published with, and returns the project's revision then.
func (a *App) relabel(ctx context.Context, w Write, r team.ItemRevision, own string) (int, error) {
	edited, err := a.History.LastEdit(w.Project)
	if err != nil {
		return 0, err
	}
	if r.Baseline != "" || r.Revision < edited || w.Team.Released() != nil {
		return 0, refuse(Conflict, "label", "library.label_differs",
			"the part's own revision is %s, so it cannot be published as %s; change the part's revision first, after a release through a proposal", own, r.Label)
	}
	patch, err := json.Marshal(map[entry.Section]any{entry.Parts: map[string]any{entry.Path(r.Entry).ID(): map[string]string{"revision": r.Label}}})
	if err != nil {
		return 0, err
	}
	w.Key, w.Reason = "", cmp.Or(w.Reason, message.Shorten(r.Note, maxReason/4)) // The key is for the publication. This edit does no harm twice.
	written, err := a.Patch(ctx, w, r.Revision, patch)
	return written.Revision, err
}

// A Publication is an item as the project that publishes it sees it.
type Publication struct {
	LibraryItem
	Entry      string               `json:"entry"`     // its path on the main line now
	Revisions  []*team.ItemRevision `json:"revisions"` // oldest first
	Unreleased bool                 `json:"unreleased"`
	// Missing says that the main line no longer has the entry in a form that could be published. Its revisions stay in the library.
	Missing    bool   `json:"missing,omitempty"`
	NextLabel  string `json:"next_label"`
	MayPublish bool   `json:"may_publish"`
}

// A PublicationList holds all that a project has published.
type PublicationList struct {
	Revision     int           `json:"revision"`
	Publications []Publication `json:"publications"`
}

// Publications returns what a project has published, beside the newest revision of its main line.
func (a *App) Publications(ctx context.Context, s *Scope) (*PublicationList, error) {
	list := &PublicationList{Revision: a.Projector.Store.Summary(s.Project).Revision, Publications: []Publication{}}
	catalog, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	m, err := a.Projector.Store.Model(s.Project, list.Revision)
	if err != nil {
		return nil, err
	}
	for _, published := range s.Team.Items {
		item := catalog.Item(library.Key{Project: s.Project, Item: published.Number})
		present := a.library.digests.of(item.Key(), list.Revision, item.Entry, func() *model.Model { return m })
		p := Publication{
			LibraryItem: listedItem(item), Entry: item.Entry, Revisions: item.Revisions, Unreleased: present.differsFrom(item.Latest()),
			Missing: present.digest == "", NextLabel: library.NextLabel(item.Item), MayPublish: s.Team.MayPublish(s.Role, item.Kind) == nil,
		}
		if present.label != "" && item.Labelled(present.label) == nil {
			p.NextLabel = present.label
		}
		list.Publications = append(list.Publications, p)
	}
	return list, nil
}

// A PublicationChange is an item with what has changed since its latest revision.
type PublicationChange struct {
	Publication
	Revision int `json:"revision"` // of the main line
	Difference
}

// Publication returns an item of a project, with its unreleased changes.
func (a *App) Publication(ctx context.Context, s *Scope, number int) (*PublicationChange, error) {
	if _, err := s.Team.Item(number); err != nil {
		return nil, err
	}
	list, err := a.Publications(ctx, s)
	if err != nil {
		return nil, err
	}
	p := &PublicationChange{Publication: list.Publications[number-1], Revision: list.Revision, Difference: differenceOf(nil)}
	if !p.Unreleased {
		return p, nil
	}
	m, errModel := a.Projector.Store.Model(s.Project, list.Revision)
	released, errContent := a.contentOf(s.Project, p.Latest)
	if err := cmp.Or(errModel, errContent); err != nil {
		return nil, err
	}
	present, err := sharing.Extract(m, p.Entry)
	if err != nil {
		return nil, err
	}
	from, errFrom := released.Model()
	to, errTo := present.Model()
	if err := cmp.Or(errFrom, errTo); err != nil {
		return nil, err
	}
	p.Difference = differenceOf(events.Of(model.Diff(from, to)))
	return p, nil
}

// keptDigests holds, for each published item, the digest that it had on its main line when that was last looked at.
type keptDigests struct{ items sync.Map }

type keptDigest struct {
	revision int
	digest   string // or "" if the entry could not be published
	label    string // the part's own revision
}

func (k keptDigest) differsFrom(r *team.ItemRevision) bool {
	return k.digest != "" && k.digest != r.Digest
}

// of returns the digest of an item's entry at a revision. The model is loaded only if it is needed.
func (k *keptDigests) of(key library.Key, revision int, path string, load func() *model.Model) keptDigest {
	if kept, ok := k.items.Load(key); ok && kept.(keptDigest).revision == revision {
		return kept.(keptDigest)
	}
	found, m := keptDigest{revision: revision}, load()
	if m == nil {
		return found
	}
	if content, err := sharing.Extract(m, path); err == nil {
		found.digest, found.label = content.Digest, strings.TrimSpace(content.Revision)
	}
	k.items.Store(key, found)
	return found
}
