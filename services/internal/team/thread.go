package team

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
)

// A Thread is the comments on one entry or proposal.
type Thread struct {
	Number   int        `json:"number"`
	Entry    string     `json:"entry"` // its path, with "removed/" before it once the entry has been removed
	Comments []Comment  `json:"comments"`
	Resolved *Signature `json:"resolved,omitempty"`
	Removed  *Removal   `json:"removed,omitempty"`
	// Guest is set if a guest has started the thread. They see all of it.
	Guest *GuestTopic `json:"guest,omitempty"`
}

// A Comment is plain text.
type Comment struct {
	Signature
	Text string `json:"text"`
}

// A Removal is the change that took a thread's entry away.
type Removal struct {
	Signature
	Revision int    `json:"revision"`
	Entry    string `json:"entry"` // the path that it had
}

// removedPrefix keeps a thread from matching a new entry that takes the id of the removed one.
const removedPrefix = "removed/"

// No one asks for these acts. They go with the edit that removes an entry, or brings it back.
const (
	detach Act = "thread.detached"
	attach Act = "thread.attached"
)

func (s *State) comment(a Actor, r Request, m *model.Model) (*events.Event, error) {
	if r.Act == Start {
		ofProposal := func(p *Proposal) bool { return numberedPath(proposals, p.Number) == r.Name }
		if r.Name != projectPath && !m.Has(r.Name) && !slices.ContainsFunc(s.Proposals, ofProposal) {
			return nil, refuse(Invalid, "entry", "team.no_entry", `the main line has no entry %.200q; write it as "dimensions/bore", "proposals/1" or "project"`, r.Name)
		}
		err := cmp.Or(checkText("text", r.Text, true), s.roomForThread(a.Name), s.roomForComment(a.Name, r.Text))
		return new(event(string(Start), threads, len(s.Threads)+1, facts{Entry: r.Name, Text: r.Text})), err
	}
	t, err := Numbered(s.Threads, "thread", r.Number)
	switch {
	case err != nil:
		return nil, err
	case r.Act == Reply:
		err = cmp.Or(checkText("text", r.Text, true), t.roomForReply(), s.roomForComment(a.Name, r.Text))
	case (r.Act == Resolve) == (t.Resolved != nil):
		return nil, nil
	}
	return new(event(string(r.Act), threads, t.Number, facts{Entry: t.Entry, Text: r.Text})), err
}

func (t *Thread) apply(act Act, f facts, signed Signature, revision int) {
	switch act {
	case detach:
		t.Entry, t.Removed = removedPrefix+f.Entry, &Removal{signed, revision, f.Entry}
	case attach:
		t.Entry, t.Removed = f.Entry, nil
	case Resolve:
		t.Resolved = &signed
	default:
		t.Resolved = nil
		if f.Text != "" {
			t.Comments = append(slices.Clip(t.Comments), Comment{signed, f.Text})
		}
	}
}

// MoveThreads returns the events that go with some edits of the main line, which lead from one model to another. A thread
// leaves an entry that is removed, and comes back only if the edits revert that very removal. Reverts is the revision
// that they take back, or 0.
func (s *State) MoveThreads(before, after *model.Model, edits []model.Edit, reverts int) (decided []events.Event) {
	if !slices.ContainsFunc(edits, func(e model.Edit) bool { return e.Op != model.Changed }) {
		return nil
	}
	renames := slices.DeleteFunc(slices.Clone(edits), func(e model.Edit) bool { return e.Op != model.Renamed })
	for _, t := range s.Threads {
		if t.Removed != nil {
			if path := s.formerPlace(t.Removed); t.Removed.Revision == reverts && !before.Has(path) && after.Has(path) {
				decided = append(decided, event(string(attach), threads, t.Number, facts{Entry: path}))
			}
			continue
		}
		if t.Entry == projectPath || entry.Path(t.Entry).Top() == proposals {
			continue
		}
		path := PathAfter(t.Entry, renames)
		// An earlier release left threads on the ids of removed entries. Those leave when the id is taken again.
		if before.Has(t.Entry) != after.Has(path) {
			decided = append(decided, event(string(detach), threads, t.Number, facts{Entry: path}))
		}
	}
	return decided
}

// formerPlace returns the path at which a removed entry would come back, since the one that held it may have been renamed.
func (s *State) formerPlace(r *Removal) string {
	section, id := entry.Path(r.Entry).Split()
	return string(entry.Section(PathAfter(string(section), s.RenamesIn(r.Revision, math.MaxInt))).Path(id))
}

// PathAfter returns the path of an entry, or of a place within one, after some renames.
func PathAfter(path string, renames []model.Edit) string {
	for _, r := range renames {
		if from := entry.Path(r.Path); from.Contains(entry.Path(path)) {
			var id string
			_ = json.Unmarshal(r.New, &id) // A rename's value is an id.
			path = string(from.Section().Path(id)) + strings.TrimPrefix(path, r.Path)
		}
	}
	return path
}
