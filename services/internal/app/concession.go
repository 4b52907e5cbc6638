package app

import (
	"context"
	"errors"
	"slices"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/language"
	"tolchain/services/internal/pieces"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// An Assessment says what follows if a piece is used.
type Assessment struct {
	Revision int    `json:"revision"`
	FullName string `json:"full_name"`
	// Unrecorded is the size whose value has only been tried.
	Unrecorded string `json:"unrecorded,omitempty"`
	solver.Nonconforming
}

// Assess tries a piece, and stores nothing.
func (a *App) Assess(ctx context.Context, s *Scope, revision int, trial pieces.Trial) (*Assessment, error) {
	return onStock(ctx, a, s.Project, revision, func(ctx context.Context, stock *pieces.Stock) (*Assessment, error) {
		p, reading, err := stock.Try(trial, time.Now())
		if err != nil {
			return nil, err
		}
		assessed, err := stock.Assess(ctx, p)
		if err != nil {
			return nil, err
		}
		answer := &Assessment{Revision: revision, FullName: p.FullName(), Nonconforming: *assessed}
		if reading != nil {
			answer.Unrecorded = reading.Of
		}
		return answer, nil
	})
}

// A NewConcession asks for a decision on a piece.
type NewConcession struct {
	pieces.Trial
	Decision, Reason string
	With             []string
}

// AskConcession records the reading of a request if that is new, and opens and submits a proposal that holds the concession. The
// revision is the one at which the asker has seen the piece, and the language is that of the proposal's title.
func (a *App) AskConcession(ctx context.Context, w Write, revision int, c NewConcession, l language.Language) (Written, error) {
	if err := w.Team.MayAskConcession(w.Role); err != nil {
		return Written{}, err
	}
	wanted, err := onStock(ctx, a, w.Project, revision, func(_ context.Context, stock *pieces.Stock) (*team.Concession, error) {
		p, reading, err := stock.Try(c.Trial, time.Now())
		if err != nil {
			return nil, err
		}
		wanted, err := stock.Decide(p, c.Decision, c.With)
		if err == nil {
			wanted.Reading = reading
		}
		return wanted, err
	})
	if err != nil {
		return Written{}, err
	}
	title := l.Say(message.New("pieces.concession_title", "Concession for %.120s: %v", wanted.Piece, pieces.Decision(c.Decision)))
	request := team.Request{Act: team.AskConcession, Name: title, Text: c.Reason, Concession: wanted}
	answer, err := a.dispatch(ctx, w, w.Project, commands.Command{Op: commands.Act, Team: &request})
	if err != nil {
		return Written{}, err
	}
	return a.repeated(w.Project, answer)
}

// maxAssessed is how many concessions of one proposal its review assesses.
const maxAssessed = 10

// A ProposedConcession is one that a proposal adds or changes, with what follows from its piece.
type ProposedConcession struct {
	pieces.Concession
	Assessment *Assessment `json:"assessment,omitempty"` // nil if its serial is not that of one piece
	// Failing lists the pieces in With that are no longer free, or with which some requirement does not hold.
	Failing []string `json:"failing,omitempty"`
}

// ProposedConcessions are the first that a proposal holds.
type ProposedConcessions struct {
	Concessions []ProposedConcession `json:"concessions"`
	Total       int                  `json:"total"`
}

// ConcessionsOf assesses the concessions of the scope's proposal, with the design and the stock that its merge would leave. If it
// cannot be merged, they are those of its branch.
func (a *App) ConcessionsOf(ctx context.Context, s *Scope, revision int) (*ProposedConcessions, error) {
	fork, err := a.fork(ctx, s, revision)
	if err != nil {
		return nil, err
	}
	before, after, edits, err := fork.Merge(nil)
	if errors.As(err, new(model.Conflicts)) || errors.As(err, new(model.Problems)) {
		var own []events.Event
		if own, _, err = a.History.Own(fork); err == nil {
			before, edits = nil, events.Edits(own)
			after, err = a.Projector.Store.Model(s.Line, fork.Revision)
		}
	}
	if err != nil {
		return nil, err
	}
	var ids []string
	for _, e := range edits {
		id, isConcession := entry.Path(e.Path).In(entry.Concessions)
		if !isConcession {
			before = nil // The main line's stock is not that of the proposal.
		} else if after.Concession(id) != nil && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	answer := &ProposedConcessions{Concessions: []ProposedConcession{}, Total: len(ids)}
	if len(ids) == 0 {
		return answer, nil
	}
	return OnDemand(ctx, a, func(ctx context.Context) (*ProposedConcessions, error) {
		var stock *pieces.Stock
		if before != nil && len(ids) == 1 {
			stock = a.stockOf(s.Project, fork.Main, before)
		} else {
			stock = pieces.NewStock(after, background.Solving())
		}
		for _, id := range ids[:min(len(ids), maxAssessed)] {
			proposed, err := assessProposed(ctx, stock, after, after.Concession(id), fork.Main)
			if err != nil {
				return nil, err
			}
			answer.Concessions = append(answer.Concessions, proposed)
		}
		return answer, nil
	})
}

func assessProposed(ctx context.Context, stock *pieces.Stock, m *model.Model, c *model.Concession, revision int) (ProposedConcession, error) {
	proposed := ProposedConcession{Concession: pieces.ConcessionOf(c)}
	found := m.PiecesWith(c.Serial)
	if len(found) != 1 {
		return proposed, nil
	}
	assessed, err := stock.Assess(ctx, found[0])
	if err != nil {
		return proposed, err
	}
	proposed.Assessment = &Assessment{Revision: revision, FullName: found[0].FullName(), Nonconforming: *assessed}
	if len(c.With) > 0 {
		proposed.Failing, err = stock.Failing(ctx, found[0], c.With)
	}
	return proposed, err
}

// A WideningList holds the tolerances that repeated concessions suggest.
type WideningList struct {
	Revision  int                `json:"revision"`
	Widenings []*pieces.Widening `json:"widenings"`
	// Shared lists the widenings of the sizes of shared parts. They cannot be tried or proposed here, and are for the part's owner.
	Shared []*pieces.Widening `json:"shared,omitempty"`
}

// Widenings returns the suggested widenings of a revision.
func (a *App) Widenings(ctx context.Context, s *Scope, revision int) (*WideningList, error) {
	return onStock(ctx, a, s.Project, revision, func(_ context.Context, stock *pieces.Stock) (*WideningList, error) {
		return &WideningList{revision, stock.Widenings(), stock.SharedWidenings()}, nil
	})
}

// A TriedWidening is a suggested tolerance, with what it would do to the results.
type TriedWidening struct {
	Revision int `json:"revision"`
	pieces.Widening
	Difference
}

type widened struct {
	*pieces.Widening
	before, after *model.Model
	edits         []model.Edit
}

func (a *App) widen(ctx context.Context, project string, revision int, dimension string) (widened, error) {
	return onStock(ctx, a, project, revision, func(_ context.Context, stock *pieces.Stock) (widened, error) {
		w, after, edits, err := stock.Widen(dimension)
		return widened{w, stock.Model, after, edits}, err
	})
}

// TryWidening solves the tolerance that is suggested for a dimension, and stores nothing.
func (a *App) TryWidening(ctx context.Context, s *Scope, revision int, dimension string) (*TriedWidening, error) {
	w, err := a.widen(ctx, s.Project, revision, dimension)
	if err != nil {
		return nil, err
	}
	tried := &TriedWidening{revision, *w.Widening, differenceOf(events.Of(w.edits))}
	tried.Effect, err = a.effectOf(ctx, w.before, w.after, w.edits)
	return tried, err
}

// ProposeWidening opens a proposal that holds the tolerance which is suggested for a dimension. The language is that of its texts.
func (a *App) ProposeWidening(ctx context.Context, write Write, revision int, dimension string, l language.Language) (Written, error) {
	w, err := a.widen(ctx, write.Project, revision, dimension)
	if err != nil {
		return Written{}, err
	}
	return a.Propose(ctx, write, NewProposal{
		Revision: revision, Edits: w.edits,
		Title:  l.Say(message.New("pieces.widening_title", "Open the tolerance of %s to %s", dimension, w.Suggested)),
		Reason: l.Say(message.New("pieces.widening_reason", "Concessions have let %d pieces through that are outside %s.", w.Count, w.Size)),
	})
}
