package serial

import (
	"cmp"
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

// An option is a set that holds.
type option struct {
	set  []*item
	cost float64
}

// A tree is a search through every pick list, by branch and bound. Each level gives one piece of the scarcest part a set, or none.
type tree struct {
	levels   [][]option // the cheapest first
	floors   []float64  // the least that all the levels from each one on can cost
	used     [][]bool   // by the part and the place
	most     int        // sets that a list can have
	centring bool       // it looks for a cheaper list of that many, and not for a longer one
	branches int

	chosen, best [][]*item
	least        float64 // the cost of the best
}

// exhaust tries every pick list of some candidates, first for the count and then for the cost, as far as its steps reach.
func (s *search) exhaust(candidates [][]*item) {
	scarcest := slices.IndexFunc(s.stock, func(items []*item) bool { return len(items) == len(s.sets) })
	t := &tree{levels: make([][]option, len(s.sets)), most: s.bound, best: s.goodSets()}
	for _, set := range candidates {
		if found := s.judge.verdict(set); found == certain {
			t.levels[set[scarcest].place] = append(t.levels[set[scarcest].place], option{set, s.judge.cost(set)})
		} else if found != refused {
			return
		}
	}
	t.levels = slices.DeleteFunc(t.levels, func(options []option) bool { return options == nil })
	slices.SortStableFunc(t.levels, func(a, b []option) int { return cmp.Compare(len(a), len(b)) })
	t.floors = make([]float64, len(t.levels)+1)
	for level, options := range slices.Backward(t.levels) {
		slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
		t.floors[level] = t.floors[level+1] + options[0].cost
	}
	for _, items := range s.stock {
		t.used = append(t.used, make([]bool, len(items)))
	}
	for _, set := range t.best {
		t.least += s.judge.cost(set)
	}
	if t.descend(0, 0); t.branches <= maxBranches {
		s.bound = len(t.best)
	}
	t.most, t.centring, t.branches = len(t.best), true, 0
	t.descend(0, 0)
	s.sets, s.good = t.best, slices.Repeat([]bool{true}, len(t.best))
}

func (t *tree) descend(level int, cost float64) {
	if len(t.chosen) > len(t.best) || len(t.chosen) == len(t.best) && cost < t.least {
		t.best, t.least = slices.Clone(t.chosen), cost
	}
	if level == len(t.levels) || len(t.chosen) == t.most || !t.promises(level, cost) {
		return
	}
	for _, o := range t.levels[level] {
		if t.branches++; t.branches > maxBranches {
			return
		} else if t.isFree(o.set) {
			t.mark(o.set, true)
			t.chosen = append(t.chosen, o.set)
			t.descend(level+1, cost+o.cost)
			t.chosen = t.chosen[:len(t.chosen)-1]
			t.mark(o.set, false)
		}
	}
	t.descend(level+1, cost)
}

// promises reports whether the levels from one on could lead to a better list than the best.
func (t *tree) promises(level int, cost float64) bool {
	reach := len(t.chosen) + len(t.levels) - level
	switch {
	case !t.centring:
		return min(reach, t.most) > len(t.best)
	case reach == t.most:
		return cost+t.floors[level] < t.least
	}
	return reach > t.most && cost < t.least
}

func (t *tree) isFree(set []*item) bool {
	for part, it := range set {
		if t.used[part][it.place] {
			return false
		}
	}
	return true
}

func (t *tree) mark(set []*item, used bool) {
	for part, it := range set {
		t.used[part][it.place] = used
	}
}
