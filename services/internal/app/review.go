package app

import (
	"context"
	"errors"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/history"
	"tolchain/services/internal/team"
)

// A Proposal is one as it stands with its branch's newest revision, for one user.
type Proposal struct {
	*team.Proposal
	Revision    int              `json:"revision"`    // of the branch
	Areas       []string         `json:"areas"`       // that it touches, while it is submitted
	Awaited     []string         `json:"awaited"`     // those of them that have no approval
	MayApprove  []string         `json:"may_approve"` // those awaited that the user may approve
	Damage      string           `json:"damage,omitempty"`
	DamageCoded *message.Message `json:"damage_coded,omitempty"`
}

// A reader is a user who looks at the proposals of a project.
type reader struct {
	team.Actor
	project string
	team    *team.State
}

// proposal returns a proposal as a list shows it. One that cannot be read says so, and stops no other.
func (a *App) proposal(r reader, stored *team.Proposal) Proposal {
	p := a.bareProposal(r, stored)
	if p.Damage != "" || stored.State != team.Submitted && (stored.Emptied == nil || !stored.Open()) {
		return p
	}
	outline, err := a.History.Outline(r.project, stored)
	if err != nil {
		p.Damage, p.DamageCoded = err.Error(), new(message.Of(err))
		return p
	}
	return a.outlinedProposal(r, stored, outline)
}

// bareProposal returns what is known of a proposal without reading its branch.
func (a *App) bareProposal(r reader, stored *team.Proposal) Proposal {
	p := Proposal{
		Proposal: stored, Revision: a.Projector.Store.Summary(stored.Line(r.project)).Revision,
		Areas: []string{}, Awaited: []string{}, MayApprove: []string{},
	}
	if damage := a.History.Damage(r.project, stored); damage != nil {
		p.Damage, p.DamageCoded = damage.Text, damage
	}
	return p
}

func (a *App) outlinedProposal(r reader, stored *team.Proposal, outline team.Outline) Proposal {
	shown := *stored
	p := Proposal{
		Proposal: &shown, Revision: outline.Revision,
		Areas: outline.Areas, Awaited: stored.Awaited(outline.Areas, outline.Revision), MayApprove: []string{},
	}
	if stored.Merge == nil || len(stored.Editors) == 0 {
		shown.Editors = outline.Editors
	}
	switch {
	case len(outline.Areas) > 0:
		shown.Emptied = nil
	case stored.State == team.Submitted: // Its own edits have been undone. The next one brings it back into review.
		last := a.Projector.Store.Summary(stored.Line(r.project))
		shown.State, shown.Emptied = team.Draft, &team.Signature{Author: last.Author, Time: last.Time}
	}
	if shown.State == team.Submitted && r.team.Archived == nil {
		p.MayApprove = r.team.MayApprove(r.Actor, stored, p.Awaited, outline.Editors)
	}
	return p
}

// A Review is what a reviewer needs: a proposal's own edits, and what merging it would do to the main line as that is now.
type Review struct {
	Proposal
	Difference
	Base        int               `json:"base"`
	Main        int               `json:"main"`
	Behind      bool              `json:"behind"`
	Breaks      []history.Failure `json:"breaks"`                 // what the merge would make fail
	UpdateVoids []string          `json:"update_voids,omitempty"` // whose approvals an update would void
	Conflicts   model.Conflicts   `json:"conflicts,omitempty"`
	Errors      model.Problems    `json:"errors,omitempty"`
}

// Review returns the review of the scope's proposal, at a revision of its branch or a later one.
func (a *App) Review(ctx context.Context, s *Scope, revision int) (*Review, error) {
	user := reader{ActorOf(s.User), s.Project, s.Team}
	r := &Review{Proposal: a.bareProposal(user, s.Proposal), Difference: differenceOf(nil), Breaks: []history.Failure{}}
	if r.Damage != "" {
		return r, nil
	}
	fork, err := a.fork(ctx, s, revision)
	if err != nil {
		return nil, err
	}
	own, outline, err := a.History.Own(fork)
	if err != nil {
		return nil, err
	}
	r.Proposal, r.Difference = a.outlinedProposal(user, s.Proposal, outline), differenceOf(own)
	r.Base, r.Main, r.Behind = fork.Base, fork.Main, fork.Behind()
	if r.Open() && r.Behind {
		r.UpdateVoids = approvers(s.Proposal, fork.Revision)
	}
	before, after, edits, err := fork.Merge(nil)
	if err == nil { // The main line may have pinned what the proposal edits, and the merge is then refused.
		err = after.CheckPins(before, edits)
	}
	if err == nil {
		r.Effect, err = a.effectOf(ctx, before, after, edits)
	}
	if err == nil {
		r.Breaks = r.Effect.Failures
	} else if !errors.As(err, &r.Conflicts) && !errors.As(err, &r.Errors) {
		return nil, err
	}
	return r, nil
}
