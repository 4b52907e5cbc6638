package serial

import (
	"iter"
	"slices"

	"tolchain/solver/internal/result"
)

const (
	// sampledSets is how many are drawn from a stock that makes too many to look at each, or whose chains are not all linear.
	sampledSets = 200_000
	// Of the sets that only the full analysis can judge, up to openSets are analysed, in up to randomWork.
	openSets   = 2000
	randomWork = 8000
)

// drawn yields sets at random. A set is valid until the next.
func (s *search) drawn(count int) iter.Seq[[]*item] {
	return func(yield func([]*item) bool) {
		set := make([]*item, len(s.stock))
		for range count {
			for part, items := range s.stock {
				set[part] = items[s.dice.IntN(len(items))]
			}
			if s.judge.stopped() || !yield(set) {
				return
			}
		}
	}
}

// random returns how many good units random assembly gives on average. Each of its units is a set drawn at random, so that is the
// pieces of the scarcest part times the share of all sets that hold.
func (s *search) random() (units float64, estimated bool) {
	if s.bound == 0 {
		return 0, false
	}
	sets := s.every(s.stock)
	if count := combinations(s.stock); count > maxListedSets || count > sampledSets && len(s.judge.findings) > 0 {
		sets, estimated = s.drawn(sampledSets), true
	}
	var all, held, open int
	var sample [][]*item
	for set := range sets {
		all++
		switch found := s.outlook(set); {
		case found == certain:
			held++
		case found == refused:
		case open < openSets:
			open, sample = open+1, append(sample, slices.Clone(set))
		default: // Each open set has the same chance to be in the sample.
			open++
			if at := s.dice.IntN(open); at < openSets {
				copy(sample[at], set)
			}
		}
	}
	share, tried := s.shareHolding(sample)
	scarcest := slices.MinFunc(s.stock, func(a, b []*item) int { return len(a) - len(b) })
	units = float64(len(scarcest)) * (float64(held) + share*float64(open)) / float64(max(all, 1))
	return result.Digits(units, 10), estimated || tried < open
}

// shareHolding analyses some sets in a random order, for as long as its work lasts.
func (s *search) shareHolding(sets [][]*item) (share float64, tried int) {
	const fewest = 100
	j, held := s.judge.bench.newJudge(s.judge.ctx), 0
	j.findings = s.judge.findings
	s.dice.Shuffle(len(sets), func(a, b int) { sets[a], sets[b] = sets[b], sets[a] })
	for ; tried < len(sets) && (j.work < randomWork || tried < fewest) && !j.stopped(); tried++ {
		if j.verdict(sets[tried]) == certain {
			held++
		}
	}
	return float64(held) / float64(max(tried, 1)), tried
}

// obstacles returns the requirements that are proved to fail for every set, each by itself.
func (s *search) obstacles() (ids []string) {
	if len(s.stock) == 0 || combinations(s.stock) == 0 {
		return nil
	}
	j := s.judge.bench.newJudge(s.judge.ctx)
	j.findings, j.allowed = s.judge.findings, randomWork
	for place, r := range j.bench.design.requirements {
		stock := slices.Clone(s.stock)
		for part, changes := range s.changes {
			if !r.restsOnAny(changes) {
				stock[part] = stock[part][:1]
			}
		}
		if j.only = []int{place}; combinations(stock) <= maxLooks && s.refusesAll(j, stock) {
			ids = append(ids, r.id)
		}
	}
	return ids
}

func (s *search) refusesAll(j *judge, stock [][]*item) bool {
	for set := range s.every(stock) {
		if j.verdict(set) != refused {
			return false
		}
	}
	return true
}
