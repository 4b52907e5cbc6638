package team

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
)

// AskConcession has no event of its own: it opens a proposal and submits it. It uses the fields Name, Text and Concession of a Request.
const AskConcession Act = "concession.asked"

// A Concession is a decision on a piece that someone asks for.
type Concession struct {
	Piece    string // as part.SERIAL
	Decision string
	With     []string           `json:",omitempty"`
	Sizes    map[string]float64 `json:",omitempty"` // that the asker has seen
	Reading  *Reading           `json:",omitempty"` // that is not recorded yet
}

// A Reading is one new value of one size of a piece.
type Reading struct {
	Serial, Of, Date string
	Value, Accuracy  float64
}

// AddTo returns a model that has the reading in a batch of its own, whose id starts with a stem, and the edits that lead to it.
func (r *Reading) AddTo(m *model.Model, stem string) (*model.Model, []model.Edit, error) {
	batch := map[string]any{"of": r.Of, "date": r.Date, "serials": []string{r.Serial}, "values": []float64{r.Value}}
	if r.Accuracy != 0 {
		batch["accuracy"] = r.Accuracy
	}
	return withEntry(m, entry.Measurements, stem, batch)
}

// withEntry adds an entry under the first free id that starts with a stem.
func withEntry(m *model.Model, section entry.Section, stem string, fields map[string]any) (*model.Model, []model.Edit, error) {
	id := stem
	for n := 2; m.Has(string(section.Path(id))); n++ {
		id = fmt.Sprint(stem, "_", n)
	}
	edits, err := m.Patch(raw(map[entry.Section]any{section: map[string]any{id: fields}}))
	if err != nil {
		return nil, nil, err
	}
	return m.Merge(edits)
}

// An Asked is the outcome of a request for a concession.
type Asked struct {
	Events       []events.Event // of the main line
	Main, Branch *model.Model   // after those, and with the proposal's edits too
}

// MayAskConcession returns a Refusal unless a role may ask for one.
func (s *State) MayAskConcession(role Role) error {
	switch {
	case !role.Records():
		return errViewer
	case s.Archived != nil:
		return errArchived
	}
	return nil
}

// DecideConcession decides a request for a concession on the main line's model. A new reading goes onto the main line if the asker may
// record it, and otherwise into the proposal. The concession's id comes from the proposal's number, which no other request can get.
func (s *State) DecideConcession(a Actor, r Request, m *model.Model, now time.Time) (*Asked, error) {
	role, wanted, reason := s.RoleOf(a), r.Concession, strings.TrimSpace(r.Text)
	err := cmp.Or(s.MayAskConcession(role), checkLine("title", r.Name, maxTitle), checkText("reason", reason, true),
		s.checkNotAsked(wanted.Piece), s.RoomForProposal(a.Name))
	if err != nil {
		return nil, err
	}
	number := len(s.Proposals) + 1
	id := fmt.Sprint("C", number)
	asked := &Asked{Main: m, Branch: m}
	var recorded, proposed []model.Edit
	if wanted.Reading != nil {
		if asked.Branch, proposed, err = wanted.Reading.AddTo(m, id+"_reading"); err != nil {
			return nil, err
		}
		if s.Permit(role, proposed) == nil {
			asked.Main, recorded, proposed = asked.Branch, proposed, nil
		}
	}
	if err := wanted.checkSizes(asked.Branch); err != nil {
		return nil, err
	}
	var added []model.Edit
	if asked.Branch, added, err = withEntry(asked.Branch, entry.Concessions, id, wanted.fields(reason)); err != nil {
		return nil, err
	}
	opened := facts{Title: r.Name, Branch: r.Branch, Name: wanted.Piece}
	submitted := facts{Title: r.Name, Text: reason, Revision: 1, Areas: Touched(append(proposed, added...)), Editors: []Signature{{a.Name, now}}}
	asked.Events = append([]events.Event{event(string(Propose), proposals, number, opened), event(string(Submit), proposals, number, submitted)}, events.Of(recorded)...)
	return asked, nil
}

func (c *Concession) fields(reason string) map[string]any {
	fields := map[string]any{"serial": c.Piece, "decision": c.Decision, "reason": reason}
	if len(c.With) > 0 {
		fields["with"] = c.With
	}
	if len(c.Sizes) > 0 {
		fields["sizes"] = c.Sizes
	}
	return fields
}

// checkSizes refuses a concession on values that are no longer those of its piece.
func (c *Concession) checkSizes(m *model.Model) error {
	piece, err := m.Piece(c.Piece)
	for of, seen := range c.Sizes {
		if err != nil || !slices.ContainsFunc(piece.Sizes(), func(r model.Reading) bool { return r.Of == of && r.Value == seen }) {
			return refuse(Untimely, "serial", "team.piece_changed", "the sizes of %s have changed since you saw them; look at it again", c.Piece)
		}
	}
	return nil
}

func (s *State) checkNotAsked(piece string) error {
	for _, p := range s.Proposals {
		if p.Piece == piece && p.State == Submitted {
			return refuse(Untimely, "serial", "team.concession_asked", "proposal %d already asks for a concession on %s; have it decided, or withdraw it", p.Number, piece)
		}
	}
	return nil
}

// withdrawRequest lets an inspector, who can do nothing else to a proposal, withdraw the concession that they have asked for.
func (s *State) withdrawRequest(a Actor, r Request, head int) (*events.Event, error) {
	p, err := Numbered(s.Proposals, "proposal", r.Number)
	if err != nil || p.Piece == "" || p.Author != a.Name {
		return nil, Inspector.CheckEdits()
	}
	if !p.Open() {
		_, err := s.Editable(Owner, r.Number) // This says how it was closed.
		return nil, err
	} else if r.Seen != 0 && r.Seen != head {
		return nil, editedSince(r.Seen, head)
	}
	return new(event(string(Withdraw), proposals, p.Number, facts{Title: p.Title, Text: r.Text})), checkText("reason", r.Text, false)
}

// requalifyPieces writes a part's new id before the serials that proposals are about.
func (s *State) requalifyPieces(path entry.Path, id string) {
	if path.Section() != entry.Parts {
		return
	}
	for _, p := range s.Proposals {
		if serial, found := strings.CutPrefix(p.Piece, path.ID()+"."); found {
			_ = amend(&s.Proposals, p.Number, func(p *Proposal) { p.Piece = id + "." + serial }) // The proposal exists.
		}
	}
}

// KeepConcessions returns a Refusal if some edits of the main line, which no proposal brings, touch a concession. Their order counts
// too, since the last one on a piece is the one that holds.
func KeepConcessions(edits []model.Edit) error {
	for _, e := range edits {
		if sectionOf(e) == entry.Concessions && e.Op != model.Renamed {
			return refuse(Forbidden, e.Path, "team.concession_needs_approval",
				"%s: a concession is given, changed or taken back only through an approved proposal", e.Path)
		}
	}
	return nil
}
