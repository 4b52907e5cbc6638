package serial

import (
	"iter"
	"slices"

	"tolchain/solver/internal/pairing"
)

const (
	// maxListedSets is how many a stock may make for each to be looked at.
	maxListedSets = 4_000_000
	// maxCandidates is how many of them may hold for the search to try every pick list, in up to maxBranches steps.
	maxCandidates = 5000
	maxBranches   = 10_000_000
)

// combinations returns how many sets a stock makes.
func combinations(stock [][]*item) float64 {
	count := 1.0
	for _, items := range stock {
		count *= float64(len(items))
	}
	return count
}

// every yields each set of a stock, until the search is stopped. A set is valid until the next.
func (s *search) every(stock [][]*item) iter.Seq[[]*item] {
	return func(yield func([]*item) bool) {
		set := make([]*item, len(stock))
		var fill func(part int) bool
		fill = func(part int) bool {
			last := part == len(stock)-1
			for _, set[part] = range stock[part] {
				if last && !yield(set) || !last && !fill(part+1) {
					return false
				}
			}
			return !s.judge.stopped()
		}
		fill(0)
	}
}

// project lowers the bound for three or more parts. The pieces of any two parts in a pick list are a matching, among the pairs that
// lie in some set which is not refused. It returns those sets if they are few.
func (s *search) project() (candidates [][]*item, listed bool) {
	if combinations(s.stock) > maxListedSets {
		s.projectPairs()
		return nil, false
	}
	graphs := make([][]*pairing.Graph, len(s.stock))
	for a := range s.stock {
		for b := range a {
			graphs[a] = append(graphs[a], pairing.New(len(s.stock[a]), len(s.stock[b])))
		}
	}
	for set := range s.every(s.stock) {
		if s.outlook(set) == refused {
			continue
		}
		for a := range graphs {
			for b, g := range graphs[a] {
				g.Join(set[a].place, set[b].place)
			}
		}
		if len(candidates) <= maxCandidates {
			candidates = append(candidates, slices.Clone(set))
		}
	}
	for _, g := range slices.Concat(graphs...) {
		s.bound = min(s.bound, g.Enlarge())
	}
	return candidates, len(candidates) <= maxCandidates
}

// projectPairs does the same for a large stock, by the requirements that rest on no part but the two.
func (s *search) projectPairs() {
	defer func() { s.judge.only = nil }()
	looks := 0
	for a := range s.stock {
		for b := range a {
			if s.judge.only = s.restingOnly(a, b); s.judge.only == nil || looks > maxLooks {
				continue
			}
			g := pairing.New(len(s.stock[a]), len(s.stock[b]))
			for pair := range s.every([][]*item{s.stock[a], s.stock[b]}) {
				if looks++; s.judge.outlook(pair) != refused {
					g.Join(pair[0].place, pair[1].place)
				}
			}
			s.bound = min(s.bound, g.Enlarge())
		}
	}
}

// restingOnly returns the places of the requirements that rest on no parts but some.
func (s *search) restingOnly(parts ...int) (places []int) {
	for place, r := range s.judge.bench.design.requirements {
		others := false
		for part, changes := range s.changes {
			others = others || !slices.Contains(parts, part) && r.restsOnAny(changes)
		}
		if !others {
			places = append(places, place)
		}
	}
	return places
}
