package overhaul

import (
	"cmp"
	"slices"
)

// seedRatio is the ratio between the shortest intervals of one first guess and the next.
const seedRatio = 0.9

// seed looks for a good schedule quickly, so that the search has one to beat, and one to offer if it runs out of work.
//
// It gives all parts one interval, and doubles each part's for as long as everything holds. The first such interval is the
// longest that any schedule can start with. Halving it would give the same intervals again, so it stops there.
func (s *search) seed() {
	needs := s.needs(make(schedule, len(s.prices)))
	if len(needs) == 0 {
		return
	}
	for base := needs[0].within; base > 0 && !s.stopped(); base = int(float64(base) * seedRatio) {
		if s.best != nil && (2*base <= needs[0].within || s.work > maxWork/4) {
			return
		}
		plan := slices.Repeat(schedule{base}, len(s.prices))
		if len(s.needs(plan)) > 0 {
			continue
		}
		s.lengthen(plan)
		if cost := s.cost(plan); !s.tooDear(cost) {
			s.submit(plan, cost)
		}
	}
}

// lengthen doubles the intervals of a schedule that holds, those of the dearest parts first, until it would no longer hold.
func (s *search) lengthen(plan schedule) {
	parts := partsBy(len(plan), func(part int) float64 { return -s.prices[part].part - s.prices[part].stop })
	for len(parts) > 0 && !s.stopped() {
		parts = slices.DeleteFunc(parts, func(part int) (settled bool) {
			before := plan[part]
			plan[part] = 2 * before
			if replacements(s.life, float64(plan[part])*s.step) == 0 {
				plan[part] = 0
			}
			if len(s.needs(plan)) > 0 {
				plan[part] = before
			}
			return plan[part] <= before
		})
	}
}

// cost returns the cost of a whole schedule.
func (s *search) cost(plan schedule) float64 {
	var at node
	for _, part := range partsBy(len(plan), func(part int) float64 { return float64(plan[part]) }) {
		if plan[part] > 0 {
			at = s.after(at, part, plan[part])
		}
	}
	return at.cost
}

// partsBy returns the numbers of some parts, in the rising order of a key.
func partsBy(count int, key func(part int) float64) []int {
	parts := make([]int, count)
	for i := range parts {
		parts[i] = i
	}
	slices.SortStableFunc(parts, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return parts
}
