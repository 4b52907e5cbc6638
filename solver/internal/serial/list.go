package serial

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/result"
)

// list writes the sets that were found, and the pieces that are left. Each set is solved in full, and one that fails then is left out.
func (bench *Bench) list(found *result.Matching, s *search, sets [][]*item) {
	listed := map[string]bool{}
	for _, r := range bench.known().requirements {
		if c := r.chains.made.chain; c != nil && r.isLimited() && slices.ContainsFunc(s.changes, r.restsOnAny) {
			limits := &result.Limits{Min: result.Optional(c.Limits.Lo), Max: result.Optional(c.Limits.Hi)}
			listed[r.id], found.Requirements = true, append(found.Requirements, &result.MatchedRequirement{ID: r.id, Unit: c.Unit, Limits: limits})
		}
	}
	used := map[*item]bool{}
	slices.SortFunc(sets, func(a, b []*item) int { return cmp.Compare(a[0].place, b[0].place) })
	for _, set := range sets {
		findings := s.judge.findingsOf(set)
		if s.judge.stopped() {
			return
		} else if slices.ContainsFunc(findings, func(f *finding) bool { return !f.holds }) {
			continue
		}
		serials := make([]string, len(set))
		for i, it := range set {
			serials[i], used[it] = it.piece.Name, true
		}
		found.Sets, found.Units = append(found.Sets, serials), append(found.Units, bench.matchedUnit(set, findings, listed))
	}
	for i, items := range s.stock {
		for _, it := range items {
			if !used[it] {
				found.Parts[i].LeftOver = append(found.Parts[i].LeftOver, it.piece.Name)
			}
		}
	}
}

// isLimited reports whether a requirement has a limit in some view or condition.
func (r *requirement) isLimited() bool {
	return slices.ContainsFunc(r.chains.each(), func(c compiled) bool { return c.chain != nil && c.chain.Limited() })
}

func (bench *Bench) matchedUnit(set []*item, findings []*finding, listed map[string]bool) *result.MatchedUnit {
	u := &result.MatchedUnit{Margins: map[string]float64{}, Takes: map[string]*result.Take{}}
	for place, r := range bench.design.requirements {
		if margin := result.Optional(findings[place].margin); margin != nil && listed[r.id] {
			u.Margins[r.id] = *margin
		}
		if take := findings[place].take; take != nil && listed[r.id] {
			u.Takes[r.id] = take
		}
	}
	for _, it := range set {
		if bench.describe(it.piece).Undecided {
			u.Undecided = append(u.Undecided, it.piece.Name)
		}
	}
	return u
}

// leastMargin returns the least margin of a requirement over its life and its conditions. It is NaN if one of those is not known.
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
func (bench *Bench) remarks(found *result.Matching, s *search, spent bool) (remarks []message.Message) {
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
	if !found.Exact && spent {
		say(message.New("match.work_spent", "the search reached its limit of work, so more units may be possible; match fewer pieces at a time"))
	}
	return remarks
}
