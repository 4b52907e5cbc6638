package serial

import (
	"cmp"
	"context"
	"slices"
	"time"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/solver/internal/result"
)

// The limits of a matching. Its time and its memory grow with the square of the pieces of a part.
const (
	MaxMatchedPieces = 20_000
	maxMatchedParts  = 20
)

// MatchOptions say what is matched.
type MatchOptions struct {
	// Parts are the parts of which each set has a piece, by default all that are measured. Any other is taken as made.
	Parts []string
	// Oldest, unless it is 0, takes only so many pieces of each part, the first to be measured.
	Oldest int
	// MaxPieces lowers the limit on the pieces of one part, unless it is 0.
	MaxPieces int
}

// Match returns the pick list that builds the most good units from the free pieces of the bench's model.
func (bench *Bench) Match(ctx context.Context, options MatchOptions) (*result.Matching, error) {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	found := &result.Matching{Parts: []*result.MatchedPart{}, Requirements: []*result.MatchedRequirement{}, Sets: [][]string{}, Units: []*result.MatchedUnit{}}
	stock, err := bench.stockFor(found, options)
	if err != nil {
		return nil, err
	}
	s := newSearch(bench.newJudge(ctx), stock)
	sets := s.run()
	found.UpperBound = s.bound
	found.Random, found.RandomEstimated = s.random()
	if len(sets) == 0 {
		found.Obstacles = s.obstacles()
	}
	spent := s.judge.spent()
	if bench.list(found, s, sets); s.judge.stopped() {
		return nil, s.judge.err
	}
	found.Count = len(found.Sets)
	found.Exact, found.Random = found.Count == found.UpperBound, min(found.Random, float64(found.UpperBound))
	found.WarningsCoded = bench.remarks(found, s, spent)
	found.Warnings = message.Texts(found.WarningsCoded)
	return found, nil
}

// stockFor returns the pieces that take part, for each part, and notes the others in a matching.
func (bench *Bench) stockFor(found *result.Matching, options MatchOptions) (stock [][]*item, err error) {
	if options.Oldest < 0 {
		return nil, message.Errorf("match.oldest_negative", "the number of the oldest pieces is %d, and must be at least 1", options.Oldest)
	}
	parts, pieces := []string{}, map[string][]*model.Piece{}
	for _, p := range bench.model.Pieces() {
		if pieces[p.Part] == nil {
			parts = append(parts, p.Part)
		}
		pieces[p.Part] = append(pieces[p.Part], p)
	}
	if parts, err = chooseParts(parts, options.Parts); err != nil {
		return nil, err
	}
	limit := min(cmp.Or(options.MaxPieces, MaxMatchedPieces), MaxMatchedPieces)
	for _, part := range parts {
		listed := &result.MatchedPart{Part: part, LeftOver: []string{}}
		usable := bench.usable(listed, pieces[part], options.Oldest)
		if len(usable) > limit {
			return nil, message.Errorf("match.too_many_pieces",
				"%s has %d pieces to match, which is past the limit of %d; match only the oldest of them", part, len(usable), limit)
		}
		found.Parts, stock = append(found.Parts, listed), append(stock, bench.items(usable))
	}
	bench.restrict(stock)
	return stock, nil
}

func chooseParts(measured, asked []string) ([]string, error) {
	if len(measured) == 0 {
		return nil, nil
	}
	for i, part := range asked {
		if !slices.Contains(measured, part) {
			return nil, message.Errorf("match.part_not_measured", "no piece of %.100q has been measured; choose from %s", part, message.List(measured))
		} else if slices.Contains(asked[:i], part) {
			return nil, message.Errorf("match.part_twice", "%s is chosen twice, and a unit has one piece of each part", part)
		}
	}
	if len(asked) > 0 {
		measured = asked
	}
	if len(measured) > maxMatchedParts {
		return nil, message.Errorf("match.too_many_parts", "%d parts are to be matched, which is past the limit of %d; choose some of them", len(measured), maxMatchedParts)
	}
	return measured, nil
}

// binding returns the concession that decides the use of a piece, or nil. One binds only while it covers sizes that are out.
func (bench *Bench) binding(p *model.Piece) *model.Concession {
	if p.Concession() == nil {
		return nil
	}
	if described := bench.describe(p); !IsOut(described) || described.Undecided {
		return nil
	}
	return p.Concession()
}

// usable returns the pieces of a part that may go into a unit, the oldest first.
func (bench *Bench) usable(listed *result.MatchedPart, pieces []*model.Piece, oldest int) (usable []*model.Piece) {
	for _, p := range pieces {
		if !p.Free() {
			continue
		} else if decided := bench.binding(p); decided != nil && decided.Decision == model.Rework {
			listed.Rework = append(listed.Rework, p.Name)
		} else {
			usable = append(usable, p)
		}
	}
	if sortByAge(usable); oldest > 0 && len(usable) > oldest {
		usable, listed.Newer = usable[:oldest], len(usable)-oldest
	}
	listed.Pieces = len(usable)
	return usable
}

// sortByAge orders pieces by their first readings if all of those have a time. They otherwise stay in the order of their batches.
func sortByAge(pieces []*model.Piece) {
	times := map[string]time.Time{}
	for _, p := range pieces {
		text := p.Readings[0].Time
		if _, known := times[text]; !known {
			if times[text], known = notation.Time(text); !known {
				return
			}
		}
	}
	slices.SortStableFunc(pieces, func(a, b *model.Piece) int { return times[a.Readings[0].Time].Compare(times[b.Readings[0].Time]) })
}

// restrict gives each piece that may be used only with some others those of them that are in the stock.
func (bench *Bench) restrict(stock [][]*item) {
	all, named := slices.Concat(stock...), map[string][]*item{}
	for _, it := range all {
		for _, name := range []string{it.piece.Serial, it.piece.FullName()} {
			named[name] = append(named[name], it)
		}
	}
	for _, it := range all {
		if decided := bench.binding(it.piece); decided != nil && decided.Decision == model.UseWith {
			it.restricted = true
			for _, name := range decided.With {
				it.partners = append(it.partners, named[name]...)
			}
		}
	}
}
