package serial

import (
	"cmp"
	"context"
	"maps"
	"math"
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
	// Parts are those of which each set has a piece, by default all that are measured. Any other is taken as made.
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
	if s.judge.stopped() {
		return nil, s.judge.err
	}
	if err := bench.list(ctx, found, s, sets); err != nil {
		return nil, err
	}
	found.Count = len(found.Sets)
	found.Exact, found.Random = found.Count == found.UpperBound, min(found.Random, float64(found.UpperBound))
	found.WarningsCoded = bench.remarks(found, s)
	found.Warnings = textsOf(found.WarningsCoded)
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
	for i, part := range asked {
		if len(measured) == 0 {
			break
		} else if !slices.Contains(measured, part) {
			return nil, message.Errorf("match.part_not_measured", "no piece of %.100q has been measured; choose from %s", part, message.List(measured))
		} else if slices.Contains(asked[:i], part) {
			return nil, message.Errorf("match.part_twice", "%s is chosen twice, and a unit has one piece of each part", part)
		}
	}
	if len(asked) > 0 && len(measured) > 0 {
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

// usable returns those of a part's pieces that may go into a unit, the oldest first.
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

// list writes the sets that were found, and the pieces that are left. Each set is solved in full, and one that fails then is left out.
func (bench *Bench) list(ctx context.Context, found *result.Matching, s *search, sets [][]*item) error {
	var listed []*requirement
	for _, r := range bench.known().requirements {
		if c := r.chains.made.chain; c != nil && r.isLimited() && slices.ContainsFunc(s.changes, r.restsOnAny) {
			limits := &result.Limits{Min: result.Optional(c.Limits.Lo), Max: result.Optional(c.Limits.Hi)}
			listed, found.Requirements = append(listed, r), append(found.Requirements, &result.MatchedRequirement{ID: r.id, Unit: c.Unit, Limits: limits})
		}
	}
	used := map[*item]bool{}
	slices.SortFunc(sets, func(a, b []*item) int { return cmp.Compare(a[0].place, b[0].place) })
	for _, set := range sets {
		b, err := bench.solveUnit(ctx, Unit{Pieces: piecesOf(set), Quick: true})
		if err != nil {
			return err
		} else if b.Verdict == result.Fail || b.Verdict == result.Error {
			continue
		}
		serials := make([]string, len(set))
		for i, it := range set {
			serials[i], used[it] = it.piece.Name, true
		}
		found.Sets, found.Units = append(found.Sets, serials), append(found.Units, matchedUnit(b, listed))
	}
	for i, items := range s.stock {
		for _, it := range items {
			if !used[it] {
				found.Parts[i].LeftOver = append(found.Parts[i].LeftOver, it.piece.Name)
			}
		}
	}
	return nil
}

// isLimited reports whether a requirement has a limit in some view or condition.
func (r *requirement) isLimited() bool {
	return slices.ContainsFunc(r.chains.each(), func(c compiled) bool { return c.chain != nil && c.chain.Limited() })
}

func matchedUnit(b *result.Build, listed []*requirement) *result.MatchedUnit {
	u := &result.MatchedUnit{Margins: map[string]float64{}, Takes: b.Takes}
	for _, r := range listed {
		if margin := result.Optional(leastMargin(b.Requirements[r.id])); margin != nil {
			u.Margins[r.id] = *margin
		}
	}
	for _, p := range b.Pieces {
		if p.Undecided {
			u.Undecided = append(u.Undecided, p.Serial)
		}
	}
	return u
}

// leastMargin returns that of a requirement over its life and its conditions. It is NaN if one of those is not known.
func leastMargin(r *result.Requirement) float64 {
	views, least := append(slices.Collect(maps.Values(r.Conditions)), r, r.Worn), math.Inf(1)
	if r.Worn != nil && r.Worn.Peak != nil {
		views = append(views, r.Worn.Peak.Requirement)
	}
	for _, view := range views {
		if view != nil && view.Margin != nil {
			least = min(least, *view.Margin)
		} else if view != nil && view.Verdict != result.None {
			return math.NaN()
		}
	}
	return least
}

// remarks says what a reader of the counts should know.
func (bench *Bench) remarks(found *result.Matching, s *search) (remarks []message.Message) {
	say := func(m message.Message) { remarks = append(remarks, m) }
	switch {
	case len(found.Parts) == 0:
		say(message.New("match.no_pieces", "no batch has serials, so there are no pieces to match; give a batch serials beside its values"))
	case len(found.Parts) == 1:
		say(message.New("match.one_part", "only %s is matched, so each set is one piece that holds with the other parts as made", found.Parts[0].Part))
	}
	for _, part := range found.Parts {
		if part.Pieces == 0 {
			say(message.New("match.none_free", "%s has no free piece that may be used; measure more, or leave it out of the matching", part.Part))
		}
	}
	for _, id := range found.Obstacles {
		at := slices.IndexFunc(bench.design.requirements, func(r *requirement) bool { return r.id == id })
		if r := bench.design.requirements[at]; r.chains.made.err != nil {
			say(message.New("match.obstacle_error", "%s cannot be solved, so no set holds: %s", id, message.Of(r.chains.made.err)))
		} else if slices.ContainsFunc(s.changes, r.restsOnAny) {
			say(message.New("match.obstacle", "%s fails with every set of these pieces", id))
		} else {
			say(message.New("match.obstacle_unmeasured", "%s does not hold with parts as made, and rests on no size of these pieces, so no set holds", id))
		}
	}
	if !found.Exact && s.judge.spent() {
		say(message.New("match.work_spent", "the search reached its limit of work, so more units may be possible; match fewer pieces at a time"))
	}
	return remarks
}
