package process

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"tolchain/internal/message"
)

// searchWork bounds a search, in plans tried times their operations: a few seconds.
const searchWork = 10_000_000

// A Choice is the outcome of a search.
type Choice struct {
	Datums       map[string]string // of the cuts that change
	Combinations float64
	Tried        int
	Exact        bool
}

// A score orders plans: first by how far they miss the drawing and their limits, then by the aim, then by how many datums they change.
type score struct {
	excess, aim float64
	changes     int
}

func (a score) better(b score) bool {
	differ := func(x, y float64) int {
		if math.Abs(x-y) <= 1e-9*min(x, y) {
			return 0
		}
		return cmp.Compare(x, y)
	}
	return cmp.Or(differ(a.excess, b.excess), differ(a.aim, b.aim), a.changes-b.changes) < 0
}

// A search tries the datums of a plan in place. A combination of datums is a list of picks, one among the options of each
// free operation.
type search struct {
	*Plan
	aim     func() float64
	free    []int   // the operations that have a choice
	options [][]int // the states that each may start from, its present one first
	best    []int
	score   score
	tried   int
}

// Choose finds the datums, among those allowed for each cut, that give the best plan by an aim such as Cost. It tries
// every combination if that is feasible. The plan must be solved, and is of no use afterwards.
func (p *Plan) Choose(ctx context.Context, aim func() float64) (*Choice, error) {
	s := &search{Plan: p, aim: aim, score: score{excess: math.Inf(1)}}
	choice := &Choice{Combinations: 1, Datums: map[string]string{}}
	if err := s.findOptions(); err != nil {
		return nil, err
	}
	for _, options := range s.options {
		choice.Combinations = min(choice.Combinations*float64(len(options)), 1e300)
	}
	tries := searchWork / (len(p.Operations) + len(p.Dimensions))
	choice.Exact = choice.Combinations <= float64(tries)
	if choice.Exact {
		s.tryAll(ctx)
	} else {
		s.anneal(ctx, tries)
	}
	for i, pick := range s.best {
		if pick > 0 {
			choice.Datums[p.Operations[s.free[i]].ID] = p.States[s.options[i][pick]].Surface
		}
	}
	choice.Tried = s.tried
	return choice, ctx.Err()
}

// latestState returns the last state of a surface before another state. It is false if the surface does not exist by then.
func (s *search) latestState(surface string, before int) (state int, ok bool) {
	for state := before - 1; state >= 0; state-- {
		if s.States[state].Surface == surface {
			return state, true
		}
	}
	return 0, false
}

// findOptions lists, for each cut that has a choice of datum, the states from which it could be cut.
func (s *search) findOptions() error {
	for i, o := range s.Operations {
		options := []int{o.Start}
		for _, datum := range o.Datums {
			if _, ok := s.final[datum]; !ok {
				return message.Errorf("plan.unknown_allowed_datum", "%s allows the datum %s, which the plan does not have", o.ID, datum)
			}
			if state, ok := s.latestState(datum, o.End); ok && !slices.Contains(options, state) {
				options = append(options, state)
			}
		}
		if len(options) > 1 {
			s.free = append(s.free, i)
			s.options = append(s.options, options)
		}
	}
	if len(s.free) == 0 {
		return message.Errorf("plan.no_choice", "no cut has a choice; list in each cut's datums the other surfaces that it could be cut from")
	}
	return nil
}

// try scores one combination, and keeps it if it is the best so far.
func (s *search) try(picks []int) score {
	s.tried++
	var got score
	for i, pick := range picks {
		s.Operations[s.free[i]].Start = s.options[i][pick]
		if pick > 0 {
			got.changes++
		}
	}
	if s.solveSizes() != nil {
		return score{excess: math.Inf(1)}
	}
	got.excess, got.aim = s.excess(), s.aim()
	if got.better(s.score) {
		s.best, s.score = slices.Clone(picks), got
	}
	return got
}

func (s *search) tryAll(ctx context.Context) {
	picks := make([]int, len(s.free))
	for more := true; more && ctx.Err() == nil; more = s.advance(picks) {
		s.try(picks)
	}
}

// advance moves to the next combination, as an odometer does. It is false after the last.
func (s *search) advance(picks []int) bool {
	for cut := range picks {
		picks[cut]++
		if picks[cut] < len(s.options[cut]) {
			return true
		}
		picks[cut] = 0
	}
	return false
}

// anneal is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). It changes one datum at a time, and takes a plan
// that is worse by Δ with the chance exp(-Δ/heat). The heat falls geometrically, from 0.1 to 0.00001.
func (s *search) anneal(ctx context.Context, tries int) {
	random, picks := rand.New(rand.NewPCG(1, 1)), make([]int, len(s.free))
	now := s.try(picks)
	scale := max(now.aim, 1e-12)
	for s.tried < tries && ctx.Err() == nil {
		cut := random.IntN(len(picks))
		before := picks[cut]
		picks[cut] = (before + 1 + random.IntN(len(s.options[cut])-1)) % len(s.options[cut])
		next, heat := s.try(picks), 0.1*math.Pow(1e-4, float64(s.tried)/float64(tries))
		if next.excess-now.excess+(next.aim-now.aim)/scale <= heat*random.ExpFloat64() {
			now = next
		} else {
			picks[cut] = before
		}
	}
}
