package commands

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/recent"
	"tolchain/services/internal/team"
)

// electionTime is how long a command is tried again, which is enough for a cluster to choose a new leader.
const electionTime = 12 * time.Second

// keptBranches is how many branches of a project stay in memory.
const keptBranches = 4

// A project takes the commands for one main line and its branches, one at a time.
type project struct {
	broker *broker.Broker
	id     string
	turn   chan struct{} // held by the one command that uses the rest

	saving   *sync.WaitGroup
	main     *line
	branches recent.Cache[string, *line] // by their ids
	silent   map[string]time.Time        // when each sender last failed to give leave

	// The service's lock guards these.
	visitors int
	left     time.Time
}

// do reads a command's file, if it has one, before its turn: that takes long, and needs nothing of the project.
func (p *project) do(ctx context.Context, d delivery, c Command) (Answer, error) {
	if c.Op != Put && c.Op != Create {
		return p.inTurn(ctx, d, c, nil)
	}
	if c.Keyed && len(c.Body) >= largeCommand { // A repeat need not be read.
		recall := c
		recall.Op = Recall
		if answer, err := p.inTurn(ctx, d, recall, nil); err != nil || answer.Refusal != Unheard {
			return answer, err
		}
	}
	file, err := model.Read(c.Body)
	if err != nil {
		return AnswerFor(err), nil
	}
	return p.inTurn(ctx, d, c, file)
}

// inTurn decides a command against the head as it is known here. If the log proves to have moved on, or the outcome of an
// append is unknown, it reads the log and decides again.
func (p *project) inTurn(ctx context.Context, d delivery, c Command, file *model.Model) (Answer, error) {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
	if d.arrived.Before(p.silent[d.sender]) { // A paused gateway holds the project up once, and not for each of its commands.
		return Answer{}, errSenderSilent
	}
	// Only an append finds out by itself that a head is old, and only that of its own line.
	fresh := !p.main.verified || c.Proposal != 0 || c.Op == Act || c.Op == Recall
	began := time.Now()
	for {
		answer, err := p.try(ctx, d, c, file, fresh)
		fresh = true
		patience := electionTime
		if !p.broker.Outside() {
			patience = 0
		} else if errors.Is(err, events.ErrDamaged) { // A new leader may for a moment lack the last change.
			patience = time.Second
		}
		switch {
		case errors.Is(err, events.ErrStale) && ctx.Err() == nil:
		case errors.Is(err, errSenderSilent):
			p.silent[d.sender] = time.Now()
			return answer, err
		case err == nil || dropped(err) || ctx.Err() != nil || time.Since(began) >= patience:
			return answer, err
		default:
			broker.Pause(ctx, 200*time.Millisecond)
		}
	}
}

// try decides a command once, after reading the log if it is to be fresh. With ErrStale, it must be decided again.
func (p *project) try(ctx context.Context, d delivery, c Command, file *model.Model, fresh bool) (answer Answer, err error) {
	var branch *line
	if fresh {
		if branch, err = p.catchUp(ctx, c); err != nil {
			return answer, err
		}
	}
	target := p.main
	if c.Proposal != 0 && branch != nil {
		target = branch
	}
	if answer, ok, err := p.recall(ctx, c, target); ok || err != nil {
		return answer, err
	} else if c.Op == Recall {
		return Answer{Refusal: Unheard}, nil
	}
	var decided []events.Event
	var next *model.Model
	moved, refusal := p.follow(&c, target)
	if refusal == nil {
		decided, next, refusal = p.decide(&c, file, branch)
	}
	if refusal != nil || len(decided) == 0 && target.head.Revision > 0 {
		if !fresh {
			return answer, events.ErrStale
		} else if refusal != nil {
			answer = AnswerFor(refusal)
			answer.Renamed = moved
		}
		answer.Revision, answer.Unchanged = target.head.Revision, refusal == nil
		return answer, p.remember(ctx, c, answer)
	}
	if err := d.askLeave(ctx, target.head.Revision); err != nil {
		return answer, err
	}
	if c.Op == Act && c.Team.Act == team.Propose {
		err = p.branchOff(ctx, c)
	}
	if err = cmp.Or(err, ctx.Err()); err == nil {
		err = target.append(ctx, p.broker, c, decided, next)
	}
	if save := target.dueSnapshot(p.broker); save != nil {
		p.saving.Go(save)
	}
	if c.Op == Act && err == nil {
		p.dropClosedBranches()
	}
	return Answer{Revision: target.head.Revision}, err
}

// dropClosedBranches frees the memory of proposals that have been merged or withdrawn.
func (p *project) dropClosedBranches() {
	p.branches.ForgetIf(func(id string) bool {
		return !slices.ContainsFunc(p.main.team.Proposals, func(proposal *team.Proposal) bool { return proposal.Open() && proposal.Line(p.id) == id })
	})
}

// catchUp reads the main line to its end, and then the branch that a command is about, if there is one.
func (p *project) catchUp(ctx context.Context, c Command) (*line, error) {
	if err := p.main.catchUp(ctx, p.broker); err != nil {
		return nil, err
	}
	number := c.Proposal
	if c.Op == Act && c.Team.Reviews() {
		number = c.Team.Number
	}
	if number < 1 || number > len(p.main.team.Proposals) {
		return nil, nil
	}
	branch := p.branch(p.main.team.Proposals[number-1].Branch)
	return branch, branch.catchUp(ctx, p.broker)
}

// branch returns the line of a branch. Only the last few that were used stay in memory.
func (p *project) branch(name string) *line {
	id := p.id + "/" + name
	return p.branches.Use(id, newLine(id), keptBranches)
}

// branchOff stores the first change of a new proposal's branch. It comes before the change that opens the proposal, so
// that a failure between the two leaves only a branch that no one sees.
func (p *project) branchOff(ctx context.Context, c Command) error {
	branch := p.branch(c.Team.Branch)
	if err := branch.catchUp(ctx, p.broker); err != nil || branch.head.Revision > 0 {
		return err
	}
	m := c.branchModel
	if m == nil {
		var err error
		if m, err = branch.model.Apply(events.Edits(c.Events)); err != nil {
			return err
		}
	}
	return branch.append(ctx, p.broker, c, append([]events.Event{team.Based(c.Base)}, c.Events...), m)
}
