// Package team is a project's people and their paperwork: members, stage, baselines, proposals, comments and files.
// All of it is the fold of the team events in the project's log.
package team

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// A State never changes: Fold gives a new one. The zero value is that of a log with no changes.
type State struct {
	Members   map[string]Role
	Stage     string
	Baselines []*Baseline
	Proposals []*Proposal
	Threads   []*Thread
	Files     []*File `json:",omitempty"`
	Renames   []Rename
	Archived  *Signature
	Founder   string // who made the project, if it has had members from the start
	// Independence is the rule on independent approval, or "" if none was ever set.
	Independence string
	Base         int // of a branch: the revision of the main line that it starts from, or has last taken in

	libraryState
	originState
	guestsState
	groupsState
}

// A Signature says who did something, and when.
type Signature struct {
	Author string    `json:"author"`
	Time   time.Time `json:"time"`
}

// A Rename is kept so that a merge can follow it.
type Rename struct {
	Revision int
	Path, To string
}

// RenamesIn returns the renames after one revision, up to another.
func (s *State) RenamesIn(after, until int) (edits []model.Edit) {
	for _, r := range s.Renames {
		if after < r.Revision && r.Revision <= until {
			edits = append(edits, model.Edit{Op: model.Renamed, Path: r.Path, New: raw(r.To)})
		}
	}
	return edits
}

// Numbered returns the item with a number, which counts from 1.
func Numbered[T any](items []*T, noun string, number int) (*T, error) {
	if number < 1 || number > len(items) {
		return nil, noSuch(noun, number)
	}
	return items[number-1], nil
}

// EditsModel reports whether a change holds an edit of the model, and not only acts of the team.
func EditsModel(c *events.Change) bool {
	return slices.ContainsFunc(c.Events, func(e events.Event) bool { return e.Area != events.Team })
}

// Fold returns the state after a change.
func (s *State) Fold(c *events.Change) (*State, error) {
	next := s
	for _, e := range c.Events {
		if e.Area != events.Team && !strings.HasSuffix(e.Type, "."+string(model.Renamed)) {
			continue
		}
		if next == s {
			next = new(*s)
		}
		if err := next.apply(c, e); err != nil {
			return nil, message.Errorf("team.event_does_not_apply", "%w: revision %d: %s: %w", events.ErrDamaged, c.Revision, e.Type, err)
		}
	}
	return next, nil
}

// facts is the value of a team event.
type facts struct {
	Name      string      `json:"name,omitempty"`
	Title     string      `json:"title,omitempty"`
	Text      string      `json:"text,omitempty"`
	Entry     string      `json:"entry,omitempty"`
	Revision  int         `json:"revision,omitempty"`
	Verdict   string      `json:"verdict,omitempty"`
	Version   string      `json:"version,omitempty"`
	Branch    string      `json:"branch,omitempty"`
	Areas     []string    `json:"areas,omitempty"`
	Author    string      `json:"author,omitempty"`
	Approvals []Approval  `json:"approvals,omitempty"`
	Editors   []Signature `json:"editors,omitempty"`
	Own       bool        `json:"own,omitempty"`
	Reverts   int         `json:"reverts,omitempty"`
	NoWaiver  bool        `json:"no_waiver,omitempty"`
	Size      int64       `json:"size,omitempty"`
	Offer     *Offer      `json:"offer,omitempty"`
}

func raw(value any) json.RawMessage {
	data, _ := json.Marshal(value) // texts, numbers and times
	return data
}

// The sections in the paths of team events.
const (
	members   entry.Section = "members"
	baselines entry.Section = "baselines"
	proposals entry.Section = "proposals"
	threads   entry.Section = "threads"
	files     entry.Section = "files"
	changes   entry.Section = "changes"
)

// projectPath is the path of the events and the threads that are about the whole project.
const projectPath = "project"

func numberedPath(section entry.Section, number int) string {
	return string(section.Path(strconv.Itoa(number)))
}

func event(kind string, section entry.Section, number int, f facts) events.Event {
	return events.Event{Type: kind, Area: events.Team, Path: numberedPath(section, number), New: raw(f)}
}

// apply changes a copy of a state, and never what that shares with the original.
func (s *State) apply(c *events.Change, e events.Event) (err error) {
	if x, ok := extensionOf(e.Type); ok && e.Area == events.Team {
		return x.apply(s, c, e)
	}
	var text string
	var f facts
	if len(e.New) > 0 && e.New[0] == '"' {
		err = json.Unmarshal(e.New, &text)
	} else if len(e.New) > 0 {
		err = json.Unmarshal(e.New, &f)
	}
	if err != nil {
		return err
	}
	noun, verb, _ := strings.Cut(e.Type, ".")
	path := entry.Path(e.Path)
	number, _ := strconv.Atoi(path.ID())
	signed := Signature{c.Author, c.Time}
	switch {
	case e.Area != events.Team:
		s.rename(c.Revision, path, text)
	case noun == "member":
		s.setMember(memberName(e), Role(text))
		if c.Revision == 1 {
			s.Founder = c.Author
		}
	case noun == "stage":
		s.Stage = text
	case e.Type == string(SetRule):
		s.applyRule(text)
	case e.Type == string(Archive):
		s.Archived = &signed
	case e.Type == string(Unarchive):
		s.Archived = nil
	case e.Type == string(AddFile):
		s.putFile(&File{ID: path.ID(), Name: f.Name, Size: f.Size, Signature: signed})
	case noun == "branch":
		s.Base = f.Revision
	case e.Type == "baseline.created":
		s.Baselines = append(slices.Clip(s.Baselines), &Baseline{
			Number: number, Name: f.Name, Note: f.Text, Revision: f.Revision, Verdict: f.Verdict, Version: f.Version, Signature: signed, Recorded: c.Revision,
		})
	case e.Type == "baseline.released":
		return amend(&s.Baselines, number, func(b *Baseline) { b.Released, b.Waiver, b.NoWaiver = &signed, f.Text, b.lacksWaiver(f.Text) })
	case e.Type == "proposal.opened":
		s.Proposals = append(slices.Clip(s.Proposals), &Proposal{Number: number, Title: f.Title, Reason: f.Text, Signature: signed, Branch: f.Branch, State: Draft, Reverts: f.Reverts, Piece: f.Name, Offer: f.Offer})
	case noun == "proposal":
		return amend(&s.Proposals, number, func(p *Proposal) { p.apply(Act(e.Type), f, signed, c.Revision) })
	case noun == "thread":
		if verb == "started" {
			s.Threads = append(slices.Clip(s.Threads), &Thread{Number: number, Entry: f.Entry})
		}
		return amend(&s.Threads, number, func(t *Thread) { t.apply(Act(e.Type), f, signed, c.Revision) })
	}
	return nil
}

// amend puts a changed copy of an item into a copy of its list.
func amend[T any](items *[]*T, number int, change func(*T)) error {
	item, err := Numbered(*items, "number", number)
	if err == nil {
		*items = slices.Clone(*items)
		(*items)[number-1] = new(*item)
		change((*items)[number-1])
	}
	return err
}

// setMember gives someone a role in a copy of the members. With no role, it removes them. Their approvals of areas
// that they no longer own stop counting.
func (s *State) setMember(name string, role Role) {
	changed := map[string]Role{}
	maps.Copy(changed, s.Members)
	if role == "" {
		delete(changed, name)
	} else {
		changed[name] = role
	}
	s.Members = changed
	s.voidApprovals(func(_ *Proposal, a Approval) bool { return a.Author == name && len(role.Owns(a.Areas)) < len(a.Areas) })
}

// memberName returns the name in the path of a member's event. Unlike an id, a name may hold a slash.
func memberName(e events.Event) string { return strings.TrimPrefix(e.Path, string(members)+"/") }

// rename records that an entry has a new id. The threads on it, and on the entries within it, follow.
func (s *State) rename(revision int, path entry.Path, id string) {
	s.Renames = append(slices.Clip(s.Renames), Rename{revision, string(path), id})
	s.requalifyPieces(path, id)
	s.renameItem(path, id)
	renamed := path.Section().Path(id)
	for _, t := range s.Threads {
		if path.Contains(entry.Path(t.Entry)) {
			moved := string(renamed) + strings.TrimPrefix(t.Entry, string(path))
			_ = amend(&s.Threads, t.Number, func(t *Thread) { t.Entry = moved }) // The thread exists.
		}
	}
}
