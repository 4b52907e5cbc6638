package solver

import (
	"context"

	"tolchain/solver/internal/result"
	"tolchain/solver/internal/serial"
)

// A Matching is a pick list: the most units that were found in the free pieces, with every requirement holding in each.
type Matching = result.Matching

// A MatchedPart is one of which each set of a matching has a piece.
type MatchedPart = result.MatchedPart

// A MatchedRequirement is one that has limits, and rests on the sizes of the matched parts.
type MatchedRequirement = result.MatchedRequirement

// A MatchedUnit is what is known of one set of a matching.
type MatchedUnit = result.MatchedUnit

// MatchOptions say what is matched.
type MatchOptions = serial.MatchOptions

// Match returns the pick list that builds the most good units from the free pieces of the bench's model. It can take seconds, in
// which the bench does nothing else. It also fails if the options do not fit the model, or if the stock is past its limit.
func (bench *Bench) Match(ctx context.Context, options MatchOptions) (*Matching, error) {
	return bench.inner.Match(ctx, options)
}
