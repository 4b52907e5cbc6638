package serial

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"tolchain/solver/internal/pairing"
)

// The limits of a search. They count steps and not time, so that one stock always gives one list.
const (
	// matchWork bounds the full analyses, beyond three times those of the first pick list.
	matchWork = 40_000
	// maxLooks bounds the quick judgements in the turns of a search with more than two parts, though each part gets one turn.
	maxLooks  = 60_000_000
	maxCycles = 12
	// maxExactSteps is rows²·columns of the largest assignment whose sets are centred exactly.
	maxExactSteps  = 300 * 300 * 300
	exchangeTrials = 8_000_000
)

// A search looks for the most sets that hold. It keeps as many sets as the scarcest part has pieces, good or not. In each turn it takes
// one part out of them all, and gives its pieces back by a largest bipartite matching, so the good ones never become fewer. For two
// parts a single turn is exact.
type search struct {
	judge   *judge
	stock   [][]*item         // by the part
	changes []map[string]bool // the dimensions that the pieces of each part bear on
	dice    *rand.Rand

	sets  [][]*item
	good  []bool // which of those are known to hold
	bound int    // on the good sets of any pick list
	looks int
}

func newSearch(j *judge, stock [][]*item) *search {
	s := &search{judge: j, stock: stock, dice: rand.New(rand.NewPCG(j.bench.options.Seed, 1))}
	for part, items := range stock {
		if part == 0 || len(items) < s.bound {
			s.bound = len(items)
		}
		changes, seen := map[string]bool{}, map[*kind]bool{}
		for place, it := range items {
			if it.place = place; !seen[it.kind] {
				for _, g := range it.kind.gaugings {
					maps.Copy(changes, g.size.changes)
				}
			}
			seen[it.kind] = true
		}
		s.changes = append(s.changes, changes)
	}
	s.sets, s.good = make([][]*item, s.bound), make([]bool, s.bound)
	for row := range s.sets {
		for _, items := range stock {
			s.sets[row] = append(s.sets[row], items[row])
		}
	}
	return s
}

// run returns the good sets, and lowers the bound as far as it can prove.
func (s *search) run() (good [][]*item) {
	switch {
	case s.bound == 0:
	case len(s.stock) == 1:
		for row, set := range s.sets {
			s.good[row] = permitted(set) && s.judge.verdict(set) == certain
		}
		s.bound = s.count()
	case len(s.stock) == 2 && len(s.stock[0]) > len(s.stock[1]):
		s.bound = s.newTurn([]int{0}).play()
	case len(s.stock) == 2:
		s.bound = s.newTurn([]int{1}).play()
	default:
		s.boundBySums()
		candidates, listed := s.project()
		if s.cycle(); listed {
			s.exhaust(candidates)
		}
	}
	return s.goodSets()
}

func (s *search) goodSets() (good [][]*item) {
	for row, set := range s.sets {
		if s.good[row] {
			good = append(good, set)
		}
	}
	return good
}

func (s *search) count() int { return len(s.goodSets()) }

// permitted reports whether each piece of a set that a concession keeps to some partners has one of them there.
func permitted(set []*item) bool {
	for _, it := range set {
		if it.restricted && !slices.ContainsFunc(set, func(other *item) bool { return slices.Contains(it.partners, other) }) {
			return false
		}
	}
	return true
}

func (s *search) outlook(set []*item) outlook {
	if !permitted(set) {
		return refused
	}
	return s.judge.outlook(set)
}

// cycle gives each part a turn, and with four or more each two parts together, until a few cycles have gained nothing.
func (s *search) cycle() {
	var groups [][]int
	for part := range s.stock {
		groups = append(groups, []int{part})
	}
	for first := 0; first < len(s.stock) && len(s.stock) > 3; first++ {
		for second := range first {
			groups = append(groups, []int{first, second})
		}
	}
	for cycle, idle := 0, 0; cycle < maxCycles && idle < 4 && s.bound > 0; cycle++ {
		before := s.count()
		for i, parts := range groups {
			if s.judge.stopped() || (cycle > 0 || i >= len(s.stock)) && (s.looks > maxLooks || s.judge.spent()) {
				return
			}
			t := s.newTurn(parts)
			t.scatters = idle%2 == 1
			t.play()
		}
		if idle++; s.count() > before {
			idle = 0
		} else if before == s.bound {
			return
		}
	}
}

// A turn gives the pieces of some parts to the sets anew. The sets are its rows, and those pieces its columns.
type turn struct {
	*search
	parts    []int
	columns  [][]*item
	scatters bool // the sets that stay bad get pieces at random, and not the ones that bring them nearest to holding

	graph *pairing.Graph
	best  map[int]int // the column of each row, in the largest matching whose sets are all known to hold
	trial []*item
}

func (s *search) newTurn(parts []int) *turn {
	t := &turn{search: s, parts: parts, best: map[int]int{}, trial: make([]*item, len(s.stock))}
	if len(parts) == 1 {
		for _, it := range s.stock[parts[0]] {
			t.columns = append(t.columns, []*item{it})
		}
	}
	for row, set := range s.sets {
		column := set[parts[0]].place
		if len(parts) > 1 {
			column, t.columns = row, append(t.columns, []*item{set[parts[0]], set[parts[1]]})
		}
		if s.good[row] {
			t.best[row] = column
		}
	}
	return t
}

// set returns a row with the pieces of a column. It is valid until the next call.
func (t *turn) set(row, column int) []*item {
	copy(t.trial, t.sets[row])
	for i, part := range t.parts {
		t.trial[part] = t.columns[column][i]
	}
	return t.trial
}

func (t *turn) cost(row, column int) float64 {
	t.looks++
	return t.judge.cost(t.set(row, column))
}

func (t *turn) steps() int { return len(t.sets) * len(t.sets) * len(t.columns) }

// play does the turn, and returns a bound on the good sets that any such turn could give. The sets that an estimate speaks against
// come in only after the others, so that they cannot use up the work.
func (t *turn) play() (bound int) {
	doubts := t.connect()
	if t.judge.stopped() {
		return len(t.sets)
	}
	for row, column := range t.best {
		t.graph.Join(row, column)
		t.graph.Pair(row, column)
	}
	if t.steps() > maxExactSteps {
		t.graph.Enlarge()
		t.graph.Cheapen(t.cost, exchangeTrials)
	}
	if t.settle(); doubts != nil {
		t.graph.JoinAll(doubts)
		t.settle()
	}
	t.deal()
	return t.graph.Enlarge()
}

// connect makes the graph of the sets that are likely to hold, and returns that of the doubtful ones, or nil if there are none.
func (t *turn) connect() (doubts *pairing.Graph) {
	t.graph = pairing.New(len(t.sets), len(t.columns))
	for row := 0; row < len(t.sets) && !t.judge.stopped(); row++ {
		for column := range t.columns {
			if found := t.outlook(t.set(row, column)); found > doubtful {
				t.graph.Join(row, column)
			} else if found == doubtful {
				if doubts == nil {
					doubts = pairing.New(len(t.sets), len(t.columns))
				}
				doubts.Join(row, column)
			}
		}
		t.looks += len(t.columns)
	}
	return doubts
}

// settle matches, analyses the sets that the matching takes, cuts those that fail, and starts again, until none fails or the work is spent.
func (t *turn) settle() {
	j := t.judge
	for again := true; again && !j.stopped(); {
		if t.steps() <= maxExactSteps && j.work < j.allowed/2 {
			t.graph.Cheapest(t.cost)
			t.looks += t.steps() / 50
			j.work += t.steps() / 50_000
		}
		t.graph.Enlarge()
		held, cut := map[int]int{}, false
		for row, column := range t.graph.Pairs() {
			if found := j.verdict(t.set(row, column)); found == certain {
				held[row] = column
			} else if found == refused {
				t.graph.Cut(row)
				cut = true
			}
		}
		if len(held) >= len(t.best) {
			t.best = held
		}
		if j.allowed == math.MaxInt {
			j.allowed = 3*j.work + matchWork
		}
		j.work += 1 + len(t.sets)/50 // A round takes time even if all its verdicts are remembered.
		again = cut && !j.spent()
	}
}

// deal writes the best matching into the sets, and gives the pieces that it leaves to the sets that it leaves.
func (t *turn) deal() {
	taken := make([]bool, len(t.columns))
	for _, column := range t.best {
		taken[column] = true
	}
	var left []int
	for column := range t.columns {
		if !taken[column] {
			left = append(left, column)
		}
	}
	for row := range t.sets {
		column, good := t.best[row]
		if !good {
			at := t.consolation(row, left)
			column, left[at] = left[at], left[len(left)-1]
			left = left[:len(left)-1]
		}
		copy(t.sets[row], t.set(row, column))
		t.good[row] = good
	}
}

// consolation returns which of some columns a bad row gets, for the sake of the turns that follow.
func (t *turn) consolation(row int, left []int) (at int) {
	if t.scatters || len(t.stock) == 2 {
		return t.dice.IntN(len(left))
	}
	least := math.Inf(1)
	for i, column := range left {
		if cost := t.cost(row, column); cost < least {
			at, least = i, cost
		}
	}
	return at
}
