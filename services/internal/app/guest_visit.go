package app

import (
	"cmp"
	"context"
	"encoding/json"
	"path"
	"slices"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
)

// A Share is a baseline as its guest sees it. It says nothing of the project as that is now.
type Share struct {
	Project  string         `json:"project"`
	Name     string         `json:"name"` // that the project has in the baseline
	Baseline *team.Baseline `json:"baseline"`
	From     string         `json:"from"` // who invited the guest
	Until    string         `json:"until,omitempty"`
	Closed   bool           `json:"closed,omitempty"` // it takes no comments
}

// An Invitation is a share with the guest's own threads.
type Invitation struct {
	Share
	Threads []*team.Thread `json:"threads"`
}

// confineTo makes a scope that of a guest. Its team then holds their baseline and nothing else, so that what reads it, as the
// report does, finds no member, proposal or other baseline.
func (s *Scope) confineTo(g *team.Guest) {
	s.Guest, s.Team = g, &team.State{Baselines: []*team.Baseline{s.Team.Baselines[g.Baseline-1]}}
}

// shared returns the baseline of a guest's scope.
func (s *Scope) shared() *team.Baseline { return s.Team.Baselines[0] }

// Shares lists the baselines that a user has been given, in projects where they have no role.
func (a *App) Shares(ctx context.Context, user accounts.User) ([]Share, error) {
	if err := a.awaitReady(ctx); err != nil {
		return nil, err
	}
	projects, err := a.allProjects()
	shares := []Share{}
	for _, p := range projects {
		g := p.team.GuestNamed(user.Name, time.Now())
		if g == nil || p.team.RoleOf(ActorOf(user)) != "" {
			continue
		}
		share, _, err := a.share(p.ID, p.team, g)
		if err != nil {
			return nil, err
		}
		shares = append(shares, share)
	}
	// The order of the projects would tell which was last edited.
	slices.SortFunc(shares, func(x, y Share) int { return cmp.Compare(x.Project, y.Project) })
	return shares, err
}

func (a *App) share(project string, state *team.State, g *team.Guest) (Share, *model.Model, error) {
	b := state.Baselines[g.Baseline-1]
	m, err := a.Projector.Store.Model(project, b.Revision)
	if err != nil {
		return Share{}, nil, err
	}
	name := cmp.Or(textOf(m, "project", "name"), project)
	return Share{Project: project, Name: name, Baseline: b, From: g.Author, Until: g.Until, Closed: state.Archived != nil}, m, nil
}

// textOf returns a text field of an entry, or "" if there is none.
func textOf(m *model.Model, place entry.Path, field string) string {
	var fields map[string]any
	_ = json.Unmarshal(m.EntryJSON(string(place)), &fields) // The model may lack the entry.
	text, _ := fields[field].(string)
	return text
}

// Invitation returns what the guest of a scope has been given.
func (a *App) Invitation(s *Scope) (*Invitation, error) {
	if s.Guest == nil {
		return nil, refuse(NotFound, "id", "guest.not_a_guest", "you are a member of this project, and no guest of it")
	}
	state, err := a.History.Team(s.Project)
	if err != nil {
		return nil, err
	}
	share, m, err := a.share(s.Project, state, s.Guest)
	if err != nil {
		return nil, err
	}
	return &Invitation{share, state.ThreadsOf(s.Guest, m)}, nil
}

// guestFile returns a file that the model of a guest's baseline names. It refuses any other as one that does not exist.
func (a *App) guestFile(s *Scope, id string) (*team.File, error) {
	m, errModel := a.Projector.Store.Model(s.Project, s.shared().Revision)
	state, err := a.History.Team(s.Project)
	if err = cmp.Or(errModel, err); err != nil {
		return nil, err
	}
	file := state.File(id)
	if file == nil || !namesFile(m, id) {
		return nil, noFile(id)
	}
	seen := &team.File{ID: id, Name: file.Name, Size: file.Size}
	if file.Time.After(s.shared().Time) { // It has been uploaded again, under a name that is not part of the baseline.
		seen.Name = id[:12]
		if extension := strings.ToLower(path.Ext(file.Name)); slices.Contains(plainExtensions, extension) {
			seen.Name += extension
		}
	}
	return seen, nil
}

var plainExtensions = []string{".pdf", ".png", ".jpg", ".jpeg", ".step", ".stp"}

// namesFile reports whether a model shows a file: as a drawing, as the source of a part, or as its logo.
func namesFile(m *model.Model, id string) bool {
	ofDrawing := func(d *model.Drawing) bool { return d.File == id || d.Picture == id }
	ofPart := func(part string) bool {
		file, _ := m.PartSource(part)
		return file == id
	}
	return slices.ContainsFunc(m.Drawings(), ofDrawing) || slices.ContainsFunc(m.IDs(string(entry.Parts)), ofPart) ||
		textOf(m, entry.Path(entry.Document), "logo") == id
}

// StartThread starts a thread on an entry of the main line or, for a guest, on one of their baseline.
func (a *App) StartThread(ctx context.Context, w Write, place, text string) (Written, error) {
	if w.Guest == nil {
		return a.Act(ctx, w, team.Request{Act: team.Start, Name: place, Text: text})
	}
	b := w.shared()
	m, err := a.Projector.Store.Model(w.Project, b.Revision)
	if err != nil {
		return Written{}, err
	}
	if place != "project" && !m.Has(place) {
		return Written{}, refuse(Invalid, "entry", "guest.no_entry", `the baseline has no entry %.200q; write it as "dimensions/bore" or "project"`, place)
	}
	replaced, err := a.History.Replaced(w.Project, b.Revision, []model.Edit{{Op: model.Changed, Path: place}})
	if err != nil {
		return Written{}, err
	}
	topic := team.GuestTopic{Baseline: b.Number, Entry: place, Gone: replaced != ""}
	return a.actNumbered(ctx, withoutReason(w), team.Request{Act: team.GuestComment, Text: text}, topic)
}

// AnswerThread adds a comment to a thread, which for a guest must be one of their own.
func (a *App) AnswerThread(ctx context.Context, w Write, number int, text string) (Written, error) {
	if w.Guest == nil {
		return a.Act(ctx, w, team.Request{Act: team.Reply, Number: number, Text: text})
	}
	return a.Act(ctx, withoutReason(w), team.Request{Act: team.GuestComment, Number: number, Text: text})
}

// withoutReason returns a guest's write, which brings a comment and nothing else into the history.
func withoutReason(w Write) Write {
	w.Reason = ""
	return w
}
