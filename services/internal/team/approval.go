package team

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/events"
)

// An Approval holds for some areas, and for one revision of the branch alone.
type Approval struct {
	Signature
	Areas    []string `json:"areas"`
	Revision int      `json:"revision"`
	Text     string   `json:"text,omitempty"`
	Own      bool     `json:"own,omitempty"`   // it is by the proposal's author, or by someone who edited it
	Group    string   `json:"group,omitempty"` // through which its author had their role
}

// A project's rule says when an approval must be independent: by someone who neither opened nor edited the proposal.
const (
	Off        = "off"         // never, as in a project that an earlier release made
	IfPossible = "if_possible" // when the project has several members or groups, and another of them could approve the area
	Always     = "always"
)

// Rules are the rules on independent approval.
var Rules = []string{Off, IfPossible, Always}

// Rule returns the project's rule on independent approval.
func (s *State) Rule() string { return cmp.Or(s.Independence, Off) }

// FirstRule returns the event that gives a new project its rule.
func FirstRule() events.Event {
	return events.Event{Type: string(SetRule), Area: events.Team, Path: projectPath, Field: ruleField, New: raw(IfPossible)}
}

const ruleField = "independent_approval"

func (s *State) setRule(rule string) (*events.Event, error) {
	if !slices.Contains(Rules, rule) {
		return nil, refuse(Invalid, "independent", "team.bad_rule", "the rules on independent approval are %s", strings.Join(Rules, ", "))
	} else if rule == s.Rule() {
		return nil, nil
	}
	return &events.Event{Type: string(SetRule), Area: events.Team, Path: projectPath, Field: ruleField, Old: raw(s.Rule()), New: raw(rule)}, nil
}

// applyRule sets the rule. A stricter one voids the approvals that people have given to their own open proposals.
func (s *State) applyRule(rule string) {
	if slices.Index(Rules, rule) > slices.Index(Rules, s.Rule()) {
		s.voidApprovals(func(p *Proposal, a Approval) bool { return a.Own || a.Author == p.Author })
	}
	s.Independence = rule
}

// voidApprovals drops some approvals from the open proposals. A merged one keeps those that it was merged with.
func (s *State) voidApprovals(void func(*Proposal, Approval) bool) {
	for _, p := range s.Proposals {
		voided := func(a Approval) bool { return void(p, a) }
		if p.Open() && slices.ContainsFunc(p.Approvals, voided) {
			kept := slices.DeleteFunc(slices.Clone(p.Approvals), voided)
			_ = amend(&s.Proposals, p.Number, func(p *Proposal) { p.Approvals = kept }) // The proposal exists.
		}
	}
}

// ApprovalsOf returns the approvals that hold for a revision of the branch.
func (p *Proposal) ApprovalsOf(revision int) []Approval {
	return slices.DeleteFunc(append([]Approval{}, p.Approvals...), func(a Approval) bool { return a.Revision != revision })
}

// Awaited returns the areas for which a revision of the branch has no approval.
func (p *Proposal) Awaited(areas []string, revision int) []string {
	return slices.DeleteFunc(slices.Clone(areas), func(area string) bool {
		return slices.ContainsFunc(p.Approvals, func(a Approval) bool { return a.Revision == revision && slices.Contains(a.Areas, area) })
	})
}

// writtenBy reports whether someone opened the proposal, or is among its editors.
func (p *Proposal) writtenBy(name string, editors []Signature) bool {
	return name == p.Author || slices.ContainsFunc(editors, func(e Signature) bool { return e.Author == name })
}

// MayApprove returns the areas of a proposal that someone may approve, given who has edited it.
func (s *State) MayApprove(a Actor, p *Proposal, areas []string, editors []Signature) []string {
	owned := s.RoleOf(a).Owns(areas)
	if s.Rule() == Off || !p.writtenBy(a.Name, editors) {
		return owned
	}
	return slices.DeleteFunc(owned, func(area string) bool {
		return s.Rule() == Always || len(s.Members)+len(s.Groups) > 1 && s.hasIndependentApprover(p, area, editors)
	})
}

// hasIndependentApprover counts any group whose role owns the area, since the log does not say who is in it.
func (s *State) hasIndependentApprover(p *Proposal, area string, editors []Signature) bool {
	for _, role := range s.Groups {
		if slices.Contains(areasOf[role], area) {
			return true
		}
	}
	for name, role := range s.Members {
		if slices.Contains(areasOf[role], area) && !p.writtenBy(name, editors) {
			return true
		}
	}
	return false
}

// approve decides an approval by someone whose role owns one of the proposal's areas.
func (s *State) approve(a Actor, p *Proposal, r Request) (*events.Event, error) {
	areas := s.MayApprove(a, p, r.Areas, r.Editors)
	if len(areas) == 0 {
		return nil, refuse(Forbidden, "", "team.own_proposal",
			"you have opened or edited this proposal, and the project asks that another %s or owner approves it", roleName(ownerOf(s.RoleOf(a).Owns(r.Areas)[0])))
	}
	if slices.ContainsFunc(p.ApprovalsOf(r.Revision), func(given Approval) bool {
		return given.Author == a.Name && given.Text == r.Text && slices.Equal(given.Areas, areas)
	}) {
		return nil, nil
	}
	_, group := s.roleAndGroup(a)
	f := facts{Name: group, Title: p.Title, Text: r.Text, Areas: areas, Revision: r.Revision, Own: p.writtenBy(a.Name, r.Editors)}
	return new(event(string(Approve), proposals, p.Number, f)), p.roomForApproval()
}
