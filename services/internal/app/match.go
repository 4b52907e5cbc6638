package app

import (
	"context"
	"slices"

	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/solver"
)

// maxMatchedPieces is how many of one part a server matches at once. The command line takes more.
const maxMatchedPieces = 5000

// A Stock says what there is to match.
type Stock struct {
	Revision  int           `json:"revision"`
	MaxPieces int           `json:"max_pieces"` // of one part, in one matching
	Parts     []StockOfPart `json:"parts"`
}

// StockOfPart counts the pieces of a measured part that are in no build, and are not scrapped.
type StockOfPart struct {
	Part string `json:"part"`
	Free int    `json:"free"`
}

// Stock counts the free pieces of each measured part.
func (a *App) Stock(ctx context.Context, m *model.Model, revision int) (*Stock, error) {
	return OnDemand(ctx, a, func(context.Context) (*Stock, error) {
		stock := &Stock{Revision: revision, MaxPieces: maxMatchedPieces, Parts: []StockOfPart{}}
		for _, p := range m.Pieces() {
			at := slices.IndexFunc(stock.Parts, func(part StockOfPart) bool { return part.Part == p.Part })
			if at < 0 {
				at, stock.Parts = len(stock.Parts), append(stock.Parts, StockOfPart{Part: p.Part})
			}
			if p.Free() {
				stock.Parts[at].Free++
			}
		}
		return stock, nil
	})
}

// Match finds the pick list of a model's free pieces. It has a bench of its own, so that it holds up no scan, and ends with its request.
func (a *App) Match(ctx context.Context, m *model.Model, parts []string, oldest int) (*solver.Matching, error) {
	return OnDemand(ctx, a, func(ctx context.Context) (*solver.Matching, error) {
		return solver.NewBench(m, background.Solving()).Match(ctx, solver.MatchOptions{Parts: parts, Oldest: oldest, MaxPieces: maxMatchedPieces})
	})
}
