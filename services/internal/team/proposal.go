package team

import (
	"cmp"
	"slices"

	"tolchain/events"
)

// The states of a proposal.
const (
	Draft     = "draft"
	Submitted = "submitted"
	Declined  = "declined" // it may be edited and submitted again
	Merged    = "merged"
	Withdrawn = "withdrawn"
)

// A Proposal is a branch that asks to be merged.
type Proposal struct {
	Number int    `json:"number"`
	Title  string `json:"title"`
	Reason string `json:"reason"`
	Signature
	Branch    string      `json:"branch"`
	State     string      `json:"state"`
	Approvals []Approval  `json:"approvals"`
	Decline   *Comment    `json:"decline,omitempty"`
	Merge     *Merge      `json:"merge,omitempty"`
	Editors   []Signature `json:"editors,omitempty"` // whose edits it holds. The state knows them once it is merged
	Emptied   *Signature  `json:"emptied,omitempty"` // it has left review, since nothing was left of it
	Reverts   int         `json:"reverts,omitempty"` // the revision of the main line that it was opened to take back
	Piece     string      `json:"piece,omitempty"`   // for which it was opened to ask a concession, as part.SERIAL
	Offer     *Offer      `json:"offer,omitempty"`   // that the library opened it for
}

// A Merge says which revision of a branch became which of the main line.
type Merge struct {
	Signature
	From     int `json:"from"`
	Revision int `json:"revision"`
}

// An Outline is what one revision of a proposal's branch touches, and whose edits it holds.
type Outline struct {
	Revision int
	Areas    []string
	Editors  []Signature
}

// Line returns the name of the log of the proposal's branch.
func (p *Proposal) Line(project string) string { return project + "/" + p.Branch }

// Open reports whether the proposal may still be edited.
func (p *Proposal) Open() bool { return p.State != Merged && p.State != Withdrawn }

func (p *Proposal) apply(act Act, f facts, signed Signature, revision int) {
	switch act {
	case Retitle:
		p.Title = f.Title
	case Approve:
		p.Approvals = append(slices.Clip(p.Approvals), Approval{signed, f.Areas, f.Revision, f.Text, f.Own, f.Name})
	case Submit:
		p.State, p.Reason, p.Decline, p.Emptied, p.Approvals = Submitted, f.Text, nil, nil, nil
	case Decline:
		p.State, p.Decline, p.Approvals = Declined, &Comment{signed, f.Text}, nil
	case Empty:
		p.State, p.Emptied, p.Approvals = Draft, &signed, nil
	case MergeIn:
		p.State, p.Merge, p.Approvals, p.Editors = Merged, &Merge{signed, f.Revision, revision}, f.Approvals, f.Editors
	case Withdraw:
		p.State = Withdrawn
	}
}

// Editable returns a proposal, or a Refusal unless a role may edit it.
func (s *State) Editable(role Role, number int) (*Proposal, error) {
	p, err := Numbered(s.Proposals, "proposal", number)
	switch {
	case !role.Edits():
		return nil, role.CheckEdits()
	case s.Archived != nil:
		return nil, errArchived
	case err == nil && p.State == Merged:
		return nil, refuse(Untimely, "proposal", "team.proposal_merged", "proposal %d is merged, and is kept as it was", number)
	case err == nil && p.State == Withdrawn:
		return nil, refuse(Untimely, "proposal", "team.proposal_withdrawn", "proposal %d is withdrawn, and is kept as it was", number)
	}
	return p, err
}

// base is the act of a branch's own log.
const base Act = "branch.based"

// Based returns the event by which a branch starts from a revision of the main line, or takes one in.
func Based(revision int) events.Event {
	return events.Event{Type: string(base), Area: events.Team, Path: projectPath, New: raw(facts{Revision: revision})}
}

func (s *State) propose(a Actor, r Request) (*events.Event, error) {
	err := cmp.Or(checkLine("title", r.Name, maxTitle), checkText("reason", r.Text, false), s.RoomForProposal(a.Name))
	return new(event(string(Propose), proposals, len(s.Proposals)+1, facts{Title: r.Name, Text: r.Text, Branch: r.Branch, Reverts: r.Reverts})), err
}

const maxTitle = 200

func (s *State) retitle(role Role, r Request) (*events.Event, error) {
	p, err := s.Editable(role, r.Number)
	if err = cmp.Or(err, checkLine("title", r.Name, maxTitle)); err != nil || p.Title == r.Name {
		return nil, err
	}
	e := event(string(Retitle), proposals, p.Number, facts{Title: r.Name})
	e.Old = raw(facts{Title: p.Title})
	return &e, nil
}

// review decides an act on a proposal, whose branch is at the revision head.
func (s *State) review(a Actor, r Request, head int) (*events.Event, error) {
	role := s.RoleOf(a)
	p, err := s.Editable(role, r.Number)
	if err = cmp.Or(err, checkText("reason", r.Text, false)); err != nil {
		return nil, err
	}
	f := facts{Title: p.Title, Text: r.Text}
	switch {
	case r.Act == Withdraw && a.Name != p.Author && role != Owner:
		err = refuse(Forbidden, "", "team.may_not_withdraw", "only its author or an owner may withdraw a proposal")
	case r.Seen != 0 && r.Seen != head:
		err = editedSince(r.Seen, head)
	case r.Act == Withdraw:
	case r.Act == Empty:
		if p.State != Submitted || r.Revision != head {
			return nil, nil
		}
	case len(r.Areas) == 0:
		err = refuse(Untimely, "", "team.proposal_empty", "the proposal changes nothing")
	case r.Act == Submit:
		f.Text, f.Revision, f.Areas, f.Editors = cmp.Or(r.Text, p.Reason), r.Revision, r.Areas, r.Editors
		if p.State == Submitted && f.Text == p.Reason {
			return nil, nil
		}
		err = checkText("reason", f.Text, true)
	case p.State != Submitted:
		err = refuse(Untimely, "", "team.not_submitted", "the proposal has not been submitted")
	case r.Revision != head:
		err = editedSince(r.Revision, head)
	case r.Act == MergeIn:
		return p.merge(r)
	case len(role.Owns(r.Areas)) == 0:
		err = refuse(Forbidden, "", "team.may_not_judge", "the proposal touches %s, so it is for a %s to judge", areaNames(r.Areas), roleName(ownerOf(r.Areas[0])))
	case r.Act == Decline:
		err = checkText("reason", r.Text, true)
	default:
		return s.approve(a, p, r)
	}
	return new(event(string(r.Act), proposals, p.Number, f)), err
}

func editedSince(seen, head int) error {
	return refuse(Untimely, "revision", "team.proposal_edited", "the proposal has been edited since its revision %d; look at revision %d", seen, head)
}

func (p *Proposal) merge(r Request) (*events.Event, error) {
	if awaited := p.Awaited(r.Areas, r.Revision); len(awaited) > 0 {
		return nil, refuse(Untimely, "", "team.approval_needed", "the proposal, as it now stands, needs the approval of a %s", roleName(ownerOf(awaited[0])))
	}
	f := facts{Title: p.Title, Author: p.Author, Revision: r.Revision, Approvals: p.ApprovalsOf(r.Revision), Editors: r.Editors}
	return new(event(string(MergeIn), proposals, p.Number, f)), nil
}
