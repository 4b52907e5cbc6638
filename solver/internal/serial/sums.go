package serial

import (
	"math"
	"slices"
)

// boundBySums lowers the bound by each linear chain, if the pieces of each part are all measured alike. Each piece adds its own amount to
// the shift of such a chain. In a list of n sets that hold, the amounts add up to less than n times any shift that is known to fail,
// and so must the n smallest amounts of each part.
func (s *search) boundBySums() {
	for _, items := range s.stock {
		if slices.ContainsFunc(items, func(it *item) bool { return it.kind != items[0].kind }) {
			return
		}
	}
	forms, _ := s.judge.take(s.sets[0])
	for _, f := range forms {
		for _, linear := range f.screens {
			if linear.window != nil {
				s.boundByEdge(linear, &linear.window.lower)
				s.boundByEdge(linear, &linear.window.upper)
			}
		}
	}
}

func (s *search) boundByEdge(linear *screen, e *edge) {
	sums := make([]float64, s.bound) // of the n-th smallest amounts of all parts
	for _, items := range s.stock {
		amounts := make([]float64, len(items))
		for i, it := range items {
			amounts[i] = e.direction * linear.amountOf(it)
		}
		slices.Sort(amounts)
		for n := range sums {
			sums[n] += amounts[n]
		}
	}
	const rounding = 1e-9
	total := 0.0
	for n, sum := range sums {
		total += sum
		if mean := total/float64(n+1) - rounding; math.Abs(mean) < maxShift && !e.allows(s.judge, mean) {
			s.bound = n
			return
		}
	}
}

// amountOf returns what one piece adds to the shift.
func (s *screen) amountOf(it *item) (amount float64) {
	for _, in := range s.inputs {
		if at := slices.IndexFunc(it.kind.gaugings, func(g gauging) bool { return g.size.slot == in.slot }); at >= 0 {
			amount += in.slope * (it.values[at] - in.typical)
		}
	}
	return amount
}
