package app

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/history"
	"tolchain/services/internal/team"
	"tolchain/services/internal/worker"
)

// A NewProposal asks for a proposal.
type NewProposal struct {
	Revision      int // of the main line, which its branch starts from
	Title, Reason string
	Reverts       int          // the revision that it is to take back, or 0
	Edits         []model.Edit // that it starts with
}

// Propose opens a proposal.
func (a *App) Propose(ctx context.Context, w Write, p NewProposal) (Written, error) {
	m, err := a.Projector.Store.Model(w.Line, p.Revision)
	if err != nil {
		return Written{}, err
	}
	edits := append(model.Diff(&model.Model{}, m), p.Edits...)
	if p.Reverts != 0 {
		undone, err := a.revertToPropose(w, p)
		if err != nil {
			return Written{}, err
		}
		edits, p.Title = append(edits, undone...), cmp.Or(p.Title, fmt.Sprint("Revert revision ", p.Reverts))
	}
	branch := make([]byte, 8)
	_, _ = rand.Read(branch) // never fails
	request := team.Request{Act: team.Propose, Name: p.Title, Text: p.Reason, Branch: hex.EncodeToString(branch), Reverts: p.Reverts}
	return a.act(ctx, w, request, commands.Command{Base: p.Revision, Events: events.Of(edits)})
}

func (a *App) revertToPropose(w Write, p NewProposal) ([]model.Edit, error) {
	change, err := a.editOf(w.Line, "reverts", p.Reverts, p.Revision)
	if err != nil {
		return nil, err
	}
	edits, err := a.History.Revert(w.Line, change, p.Revision)
	if err == nil && len(edits) == 0 {
		err = refuse(Conflict, "reverts", "app.reverted_already", "nothing is left of revision %d to take back", p.Reverts)
	}
	return edits, err
}

// editOf returns a change of the model after the first, up to the revision newest. A refusal names the given field.
func (a *App) editOf(line, field string, revision, newest int) (*events.Change, error) {
	if revision < 2 || revision > newest {
		return nil, refuse(Invalid, field, "app.revert_out_of_range", "name a change after the first; the newest is %d", newest)
	}
	change, err := a.History.Change(line, revision)
	if err == nil && len(events.Edits(change.Events)) == 0 {
		return nil, refuse(Invalid, field, "app.revert_of_no_edit", "revision %d did not change the model", revision)
	}
	return change, err
}

// fork returns the scope's proposal beside the main line, once the projections have a revision of its branch.
func (a *App) fork(ctx context.Context, s *Scope, revision int) (*history.Fork, error) {
	if damage := a.History.Damage(s.Project, s.Proposal); damage != nil {
		return nil, damagedProposal(*damage)
	}
	a.awaitRevision(ctx, s.Line, revision)
	main := a.Projector.Store.Summary(s.Project).Revision
	if s.Proposal.Merge != nil {
		main = s.Proposal.Merge.Revision - 1
	}
	return a.History.Fork(s.Project, s.Proposal, main)
}

func damagedProposal(damage message.Message) error {
	return refuse(Damaged, "", "app.proposal_damaged", "the proposal is damaged (%v); withdraw it, or restore a backup", damage)
}

// A conflict is settled for one of these sides.
const (
	ProposalSide = "proposal"
	MainSide     = "main"
)

// UpdateProposal brings the main line's changes into the scope's proposal. The choices give a side for each field in
// conflict, and main is the revision that they were made against, or 0. The update is an edit like any other, so that
// what is approved is what is merged. If nothing is then left of a submitted proposal, it leaves review.
func (a *App) UpdateProposal(ctx context.Context, w Write, choices map[string]string, main int) (Written, error) {
	fork, err := a.fork(ctx, w.Scope, 0)
	if err == nil && main > 0 && main < fork.Main {
		fork, err = a.History.Fork(w.Project, w.Proposal, main)
	}
	if err != nil {
		return Written{}, err
	}
	forBranch := map[string]bool{}
	for field, side := range choices {
		if side != ProposalSide && side != MainSide {
			return Written{}, refuse(Invalid, "choices", "app.bad_choice", `a choice is "proposal" or "main", not %.40q`, side)
		}
		forBranch[field] = side == ProposalSide
	}
	edits, err := fork.Update(forBranch)
	if err != nil {
		return Written{}, err
	}
	c := mergeOf(edits)
	c.Base = fork.Main
	written, err := a.edit(ctx, w, c)
	if err == nil && w.Proposal.State == team.Submitted {
		// The update stands whatever becomes of this. Without the record, an empty proposal is still shown as emptied.
		if err := a.recordIfEmptied(ctx, w.Scope); err != nil {
			slog.Warn("an emptied proposal was not recorded", "project", w.Project, "proposal", w.Proposal.Number, "error", err)
		}
	}
	return written, err
}

func (a *App) recordIfEmptied(ctx context.Context, s *Scope) error {
	outline, err := a.History.Outline(s.Project, s.Proposal)
	if err == nil && len(outline.Areas) == 0 {
		_, err = a.Act(ctx, Write{Scope: s}, team.Request{Act: team.Empty, Number: s.Proposal.Number, Revision: outline.Revision})
	}
	return err
}

// ActOnProposal submits, approves, declines, withdraws or merges the scope's proposal. Seen is the revision of the branch
// that the user has looked at, or 0.
func (a *App) ActOnProposal(ctx context.Context, w Write, act team.Act, seen int, reason string) (Written, error) {
	do := a.review
	if act == team.Withdraw {
		do = a.withdraw
	}
	written, err := do(ctx, w, team.Request{Act: act, Number: w.Proposal.Number, Text: reason, Seen: seen})
	if err == nil && (act == team.Withdraw || act == team.MergeIn) {
		worker.Release(a.Broker, w.Line)
	}
	return written, err
}

// review sends an act that depends on what the branch holds.
func (a *App) review(ctx context.Context, w Write, request team.Request) (Written, error) {
	fork, err := a.fork(ctx, w.Scope, request.Seen)
	if err != nil {
		return Written{}, err
	}
	_, outline, err := a.History.Own(fork)
	if err != nil {
		return Written{}, err
	}
	request.Revision, request.Areas, request.Editors = outline.Revision, outline.Areas, outline.Editors
	var c commands.Command
	if request.Act == team.MergeIn && w.Proposal.Open() {
		if c.Events, err = a.History.MergeEvents(fork); err != nil {
			return Written{}, err
		}
	}
	return a.act(ctx, w, request, c)
}

// withdraw also works if the branch is damaged. Its revision is then unknown, and so is not checked.
func (a *App) withdraw(ctx context.Context, w Write, request team.Request) (Written, error) {
	if a.History.Damage(w.Project, w.Proposal) != nil {
		request.Seen = 0
	}
	written, err := a.Act(ctx, w, request)
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Kind == Damaged && request.Seen != 0 {
		request.Seen = 0 // The log is damaged where the projections still hold a good copy.
		return a.Act(ctx, w, request)
	}
	return written, err
}

// approvers returns the names of those whose approval holds for a revision of the branch.
func approvers(p *team.Proposal, revision int) (names []string) {
	for _, approval := range p.ApprovalsOf(revision) {
		names = append(names, approval.Author)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
