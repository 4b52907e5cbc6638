package serial

import (
	"cmp"
	"slices"
)

// An option is a set that holds, or that may hold and has not been analysed yet.
type option struct {
	set     []*item
	cost    float64
	outlook outlook
}

// A tree is a search through every pick list, by branch and bound. Each level gives one piece of the scarcest part a set, or none.
type tree struct {
	judge    *judge
	levels   [][]*option // the cheapest first
	floors   []float64   // the least that all the levels from each one on can cost
	used     [][]bool    // by the part and the place
	most     int         // sets that a list can have
	centring bool        // it looks for a cheaper list of that many, and not for a longer one
	branches int

	chosen []*option
	spoilt *option // one of the chosen that has proved to fail, and that the search is going back to
	best   [][]*item
	least  float64 // the cost of the best
}

// exhaust tries every pick list of some candidates, first for the count and then for the cost, as far as its steps reach.
func (s *search) exhaust(candidates [][]*item) {
	scarcest := slices.IndexFunc(s.stock, func(items []*item) bool { return len(items) == len(s.sets) })
	t := &tree{judge: s.judge, levels: make([][]*option, len(s.sets)), most: s.bound, best: s.goodSets()}
	// To prove that no list is longer, every candidate must be analysed. Once that is known, only those of a cheaper list must be.
	provesCount := len(t.best) < s.bound
	for _, set := range candidates {
		found := s.judge.outlook(set)
		if provesCount {
			if found = s.judge.verdict(set); found != certain && found != refused {
				return
			}
		}
		if found != refused {
			t.levels[set[scarcest].place] = append(t.levels[set[scarcest].place], &option{set, s.judge.cost(set), found})
		}
	}
	t.levels = slices.DeleteFunc(t.levels, func(options []*option) bool { return options == nil })
	slices.SortStableFunc(t.levels, func(a, b []*option) int { return cmp.Compare(len(a), len(b)) })
	t.floors = make([]float64, len(t.levels)+1)
	for level, options := range slices.Backward(t.levels) {
		slices.SortStableFunc(options, func(a, b *option) int { return cmp.Compare(a.cost, b.cost) })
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
		if t.keepIfAllHold(cost); t.spoilt != nil {
			return
		}
	}
	if level == len(t.levels) || len(t.chosen) == t.most || !t.promises(level, cost) {
		return
	}
	for _, o := range t.levels[level] {
		if t.branches++; t.branches > maxBranches {
			return
		}
		if o.outlook == refused || !t.isFree(o.set) {
			continue
		}
		t.mark(o.set, true)
		t.chosen = append(t.chosen, o)
		t.descend(level+1, cost+o.cost)
		t.chosen = t.chosen[:len(t.chosen)-1]
		t.mark(o.set, false)
		if t.spoilt != nil && t.spoilt != o {
			return
		}
		t.spoilt = nil
	}
	t.descend(level+1, cost)
}

// keepIfAllHold makes the chosen sets the best list. If one of them is not proved to hold, that one is dropped from the search instead.
func (t *tree) keepIfAllHold(cost float64) {
	sets := make([][]*item, len(t.chosen))
	for i, o := range t.chosen {
		if o.outlook != certain && t.judge.verdict(o.set) != certain {
			o.outlook, t.spoilt = refused, o
			return
		}
		o.outlook, sets[i] = certain, o.set
	}
	t.best, t.least = sets, cost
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
