package team

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"tolchain/events"
	"tolchain/model"
)

// An Act is something that a team does. Most are named for their event.
type Act string

// The acts, and the fields of a Request that each uses.
const (
	SetRole        Act = "member.changed"   // Name, Role
	SetStage       Act = "stage.changed"    // Name
	SetRule        Act = "approval.changed" // Name
	Archive        Act = "project.archived"
	Unarchive      Act = "project.unarchived"
	Explain        Act = "change.explained"   // Revision, Name (of that change's author), Text, Was
	CreateBaseline Act = "baseline.created"   // Name, Text, Revision, Verdict, Version, Release, Waiver
	Release        Act = "baseline.released"  // Number, Waiver
	Propose        Act = "proposal.opened"    // Name, Text, Branch, Reverts; or for an Offer Details, Areas, Editors, Number
	Retitle        Act = "proposal.retitled"  // Number, Name
	Empty          Act = "proposal.emptied"   // Number, Revision
	Submit         Act = "proposal.submitted" // Number, Text, Seen, Areas, Editors, Revision
	Approve        Act = "proposal.approved"  // the same
	Decline        Act = "proposal.declined"  // the same
	MergeIn        Act = "proposal.merged"    // the same, without Text
	Withdraw       Act = "proposal.withdrawn" // Number, Seen
	Start          Act = "thread.started"     // Name (of the entry), Text
	Reply          Act = "thread.answered"    // Number, Text
	Resolve        Act = "thread.resolved"    // Number
	Reopen         Act = "thread.reopened"    // Number
	AddFile        Act = "file.added"         // File, Name, Size
)

// Stages are the stages of a product's life, in order.
var Stages = []string{"design", "process_planning", "production", "service"}

// A Request asks for an act.
type Request struct {
	Act              Act
	Number, Revision int
	Name, Text       string
	Role             Role
	Areas            []string // that the proposal touches
	Branch           string
	Verdict, Version string
	Release          bool
	Waiver           string `json:",omitempty"`
	Was              string `json:",omitempty"` // the reason that a change has had so far
	// Seen is the revision of the branch that the user has looked at, or 0. Revision is that which Areas and Editors are of.
	Seen    int         `json:",omitempty"`
	Editors []Signature `json:",omitempty"`
	Reverts int         `json:",omitempty"` // the revision of the main line that a new proposal takes back
	File    string      `json:",omitempty"` // the id of content that is in the store of files
	Size    int64       `json:",omitempty"`

	Concession *Concession `json:",omitempty"`
	// Details holds what the act of an extension needs beyond the fields above.
	Details json.RawMessage `json:",omitempty"`
}

// Reviews reports whether the act is on an existing proposal, and depends on its branch.
func (r *Request) Reviews() bool {
	if r.Act == Withdraw { // Unless it names a revision, it works also for a branch that is damaged.
		return r.Seen != 0
	}
	return r.Act != Propose && r.Act != Retitle && strings.HasPrefix(string(r.Act), "proposal.")
}

// Decide returns the events for a request, or none if all is already as it asks. The error is a Refusal. M is the
// project's model, and head the revision of the branch that the request is about, if it Reviews.
func (s *State) Decide(a Actor, r Request, m *model.Model, head int) (decided []events.Event, err error) {
	role := s.RoleOf(a)
	r.Name, r.Text, r.Waiver = strings.TrimSpace(r.Name), strings.TrimSpace(r.Text), strings.TrimSpace(r.Waiver)
	if x, ok := extensionOf(string(r.Act)); ok {
		return x.decide(s, a, r, m)
	}
	var e *events.Event
	switch {
	case r.Act == SetRole && role != Owner:
		err = refuse(Forbidden, "", "team.may_not_change_members", "only an owner of the project may change its members")
	case r.Act == SetRole: // Who may read an archived project can still be changed.
		e, err = s.setRole(r.Name, r.Role)
	case r.Act == Archive || r.Act == Unarchive:
		e, err = s.archive(role, r.Act)
	case s.Archived != nil:
		err = errArchived
	case strings.HasPrefix(string(r.Act), "thread."):
		e, err = s.comment(a, r, m)
	case r.Act == SetRule && role != Owner:
		err = refuse(Forbidden, "", "team.may_not_set_rule", "only an owner of the project may change its rule on approvals")
	case r.Act == SetRule:
		e, err = s.setRule(r.Name)
	case r.Act == Explain && role.Records():
		e, err = explain(a, r)
	case r.Act == Withdraw && role == Inspector:
		e, err = s.withdrawRequest(a, r, head)
	case !role.Edits():
		err = role.CheckEdits()
	case (r.Act == Release || r.Release) && role != Owner && role != Designer:
		err = refuse(Forbidden, "", "team.may_not_release", "only a designer or an owner may release a baseline")
	case r.Act == SetStage:
		e, err = s.setStage(r.Name)
	case r.Act == AddFile:
		e, err = s.addFile(r)
	case r.Act == CreateBaseline:
		return s.createBaseline(r)
	case r.Act == Release:
		e, err = s.release(r)
	case r.Act == Propose && r.Details != nil:
		return s.offer(a, r)
	case r.Act == Propose:
		e, err = s.propose(a, r)
	case r.Act == Retitle:
		e, err = s.retitle(role, r)
	default:
		e, err = s.review(a, r, head)
	}
	if e == nil || err != nil {
		return nil, err
	}
	return []events.Event{*e}, nil
}

func (s *State) archive(role Role, act Act) (*events.Event, error) {
	if role != Owner {
		return nil, refuse(Forbidden, "", "team.may_not_archive", "only an owner of the project may archive it or bring it back")
	} else if (act == Archive) == (s.Archived != nil) {
		return nil, nil
	}
	return &events.Event{Type: string(act), Area: events.Team, Path: projectPath}, nil
}

// explain decides a reason that is given after its change.
func explain(a Actor, r Request) (*events.Event, error) {
	if r.Name != a.Name {
		return nil, refuse(Forbidden, "revision", "team.not_your_change", "revision %d was made by %s, and only they may give its reason", r.Revision, r.Name)
	} else if err := checkText("text", r.Text, true); err != nil || r.Text == r.Was {
		return nil, err
	}
	e := event(string(Explain), changes, r.Revision, facts{Revision: r.Revision, Text: r.Text})
	if r.Was != "" {
		e.Old = raw(facts{Text: r.Was})
	}
	return &e, nil
}

// Joined returns the event that makes someone a member.
func Joined(name string, role Role) events.Event {
	return events.Event{Type: "member.added", Area: events.Team, Path: string(members.Path(name)), New: raw(role)}
}

func (s *State) setRole(name string, role Role) (*events.Event, error) {
	before, owners := s.Members[name], 0
	for _, r := range s.Members {
		if r == Owner {
			owners++
		}
	}
	e := Joined(name, role)
	switch {
	case role == before:
		return nil, nil
	case role != "" && areasOf[role] == nil:
		return nil, errBadRole
	case before == Owner && owners == 1:
		return nil, refuse(Untimely, "role", "team.only_owner", "%s is the project's only owner; make someone else an owner first", name)
	case role == "":
		e.Type, e.Old, e.New = "member.removed", raw(before), nil
	case before != "":
		e.Type, e.Old = string(SetRole), raw(before)
	}
	return &e, nil
}

func (s *State) setStage(stage string) (*events.Event, error) {
	before := cmp.Or(s.Stage, Stages[0])
	if !slices.Contains(Stages, stage) {
		return nil, refuse(Invalid, "stage", "team.bad_stage", "the stages are %s", strings.Join(Stages, ", "))
	} else if stage == before {
		return nil, nil
	}
	return &events.Event{Type: string(SetStage), Area: events.Team, Path: projectPath, Field: "stage", Old: raw(before), New: raw(stage)}, nil
}

// checkLine refuses a text that is empty, too long, or more than one line.
func checkLine(field, text string, most int) error {
	if text == "" || utf8.RuneCountInString(text) > most || strings.ContainsFunc(text, unicode.IsControl) {
		return refuse(Invalid, field, "team.not_one_line", "a %s is one line of 1 to %d characters", fieldName(field), most)
	}
	return nil
}

// checkText refuses a text that is too long, or empty where one is required.
func checkText(field, text string, required bool) error {
	const most = 4000
	if required && text == "" {
		return refuse(Invalid, field, "team.text_needed", "a %s is needed", fieldName(field))
	} else if utf8.RuneCountInString(text) > most {
		return refuse(Invalid, field, "team.text_too_long", "the %s is past the limit of %d characters", fieldName(field), most)
	}
	return nil
}
