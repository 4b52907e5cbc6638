package app

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"sync"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/services/internal/pieces"
	"tolchain/services/internal/team"
)

// maxStocks is how many a gateway keeps, since each holds every piece of its project.
const maxStocks = 8

// A keptStock is worked out by the first request that needs it.
type keptStock struct {
	revision int
	model    *model.Model
	stock    func() *pieces.Stock
}

// stockOf returns the pieces of a model. One stock is kept for each project.
func (a *App) stockOf(project string, revision int, m *model.Model) *pieces.Stock {
	fresh := keptStock{revision, m, sync.OnceValue(func() *pieces.Stock { return pieces.NewStock(m, background.Solving()) })}
	serves := func(kept keptStock) bool { return kept.revision == revision || kept.model == m }
	return a.stocks.UseIf(project, fresh, maxStocks, serves).stock()
}

// onStock does some work on the pieces of a revision of a project's main line.
func onStock[T any](ctx context.Context, a *App, project string, revision int, work func(context.Context, *pieces.Stock) (T, error)) (none T, err error) {
	m, err := a.Projector.Store.Model(project, revision)
	if err != nil {
		return none, err
	}
	return OnDemand(ctx, a, func(ctx context.Context) (T, error) { return work(ctx, a.stockOf(project, revision, m)) })
}

// A PieceList is a page of the pieces of a revision.
type PieceList struct {
	Revision int `json:"revision"`
	pieces.List
}

// Pieces lists some of the pieces of a revision.
func (a *App) Pieces(ctx context.Context, s *Scope, revision int, filter pieces.Filter, page pieces.Page) (*PieceList, error) {
	return onStock(ctx, a, s.Project, revision, func(_ context.Context, stock *pieces.Stock) (*PieceList, error) {
		list, err := stock.List(filter, page)
		if err != nil {
			return nil, err
		}
		return &PieceList{revision, *list}, nil
	})
}

// A GivenConcession is one with its place in the history.
type GivenConcession struct {
	pieces.Concession
	team.Signature     // of who asked for it, or brought it with the project's file
	Revision       int `json:"revision"` // at which it reached the main line
	// Proposal is the number of the one that brought it, or 0.
	Proposal  int             `json:"proposal,omitempty"`
	Approvals []team.Approval `json:"approvals,omitempty"`
}

// A PieceRecord is all that is known of one piece.
type PieceRecord struct {
	Revision int `json:"revision"`
	pieces.Listed
	Readings    []pieces.Reading  `json:"readings"`
	Mates       []string          `json:"mates,omitempty"` // the other pieces of its unit, as part.SERIAL
	Concessions []GivenConcession `json:"concessions"`     // the last one counts
}

// Piece returns the record of the piece with a serial.
func (a *App) Piece(ctx context.Context, s *Scope, revision int, serial string) (*PieceRecord, error) {
	var p *model.Piece
	var unknown error
	record, err := onStock(ctx, a, s.Project, revision, func(_ context.Context, stock *pieces.Stock) (*PieceRecord, error) {
		if p, unknown = stock.Model.Piece(serial); len(stock.Model.PiecesWith(serial)) == 0 {
			return nil, nil
		} else if unknown != nil {
			return nil, unknown
		}
		record := &PieceRecord{Revision: revision, Listed: stock.Listed(p), Readings: pieces.Readings(p), Concessions: []GivenConcession{}}
		for _, mate := range stock.Mates(p) {
			record.Mates = append(record.Mates, mate.FullName())
		}
		return record, nil
	})
	if err != nil {
		return nil, err
	} else if unknown != nil {
		return nil, refuseFor(NotFound, "serial", unknown)
	}
	for _, c := range p.Concessions {
		given, err := a.given(s.Project, revision, c)
		if err != nil {
			return nil, err
		}
		record.Concessions = append(record.Concessions, given)
	}
	return record, nil
}

// given finds the change that last decided a concession. One that only made it follow a rename is passed over.
func (a *App) given(project string, revision int, c *model.Concession) (GivenConcession, error) {
	given := GivenConcession{Concession: pieces.ConcessionOf(c)}
	state, err := a.History.Team(project)
	for from := revision; err == nil; {
		var changes []*events.Change
		if changes, err = a.History.OfEntry(project, string(entry.Concessions.Path(c.ID)), revision, from, 1); len(changes) == 0 {
			break
		}
		change := changes[0]
		from = change.Revision - 1
		decides := slices.ContainsFunc(change.Events, func(e events.Event) bool {
			return strings.HasSuffix(e.Type, "."+string(model.Added)) || e.Field == "decision" || e.Field == "reason"
		})
		if !decides && len(state.RenamesIn(from, change.Revision)) > 0 {
			continue
		}
		given.Signature, given.Revision = team.Signature{Author: change.Author, Time: change.Time}, change.Revision
		if first := change.Events[0]; first.Type == string(team.MergeIn) {
			given.Proposal, _ = strconv.Atoi(entry.Path(first.Path).ID())
			proposal := state.Proposals[given.Proposal-1]
			given.Signature, given.Approvals = proposal.Signature, proposal.Approvals
		}
		break
	}
	return given, err
}
