package overhaul

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/life"
)

// maxWork bounds one search. Finding the first failure of a linear chain counts as 1, and weighing one choice as choiceWork.
const (
	maxWork    = 40_000
	choiceWork = 0.005
)

// A schedule gives the interval of each part in steps. A part that stays in has 0.
type schedule []int

// A price is what it costs to replace a part once, and to stop for that.
type price struct{ part, stop float64 }

// A watch is something that must hold for the whole life.
type watch struct {
	name         message.Message
	parts        []int // those on whose intervals it depends
	firstFailure func(schedule) life.Failure
	known        map[string]life.Failure // by the intervals of its parts
}

// A search finds the cheapest schedule in which each interval is a multiple of all shorter ones, by branch and bound.
//
// It gives the parts their intervals from the shortest up, and leaves the others in meanwhile. Nothing that it decides later
// acts before the next interval, so that one cannot be longer than the first failure so far. That holds whether or not a
// new part is better than a worn one. Once nothing fails, any further replacement would only cost more.
type search struct {
	ctx        context.Context
	life, step float64 // in hours
	prices     []price
	watches    []*watch
	// accept is the last word on a schedule that every watch allows.
	accept func(schedule) bool

	best     schedule // nil until one is accepted
	bestCost float64
	evening  bool // it is looking for shorter intervals at the same cost
	done     bool
	work     float64
	doubtful bool // something was ruled out without a proof
}

// A node is what has been decided: the interval, the number and the stop of the last part, and the cost so far.
type node struct {
	interval, part int
	stop, cost     float64
}

// run reports whether it has proved that no schedule is cheaper than the best or, if there is none, that none holds.
//
// Many intervals give the same count of replacements in a life. Of those it takes the shortest, which wear the parts least.
func (s *search) run() (proved bool) {
	s.bestCost = math.Inf(1)
	s.seed()
	s.extend(make(schedule, len(s.prices)), node{part: -1})
	proved = !s.stopped() && !s.doubtful
	if s.best != nil {
		s.evening, s.work = true, min(s.work, maxWork/2)
		s.extend(make(schedule, len(s.prices)), node{part: -1})
	}
	return proved
}

func (s *search) stopped() bool { return s.done || s.work > maxWork || s.ctx.Err() != nil }

// replacements returns how many fall within the life. One that is due just as the life ends is not made.
func replacements(life, interval float64) int {
	if interval == 0 {
		return 0
	}
	return int(math.Ceil(life/interval*(1-1e-12))) - 1
}

// after returns the node at which one more part has its interval. Each of its replacements falls on a stop of every part before
// it, so it pays only for what its own stop costs more.
func (s *search) after(at node, part, interval int) node {
	p, count := s.prices[part], float64(replacements(s.life, float64(interval)*s.step))
	return node{interval, part, max(at.stop, p.stop), at.cost + count*(p.part+max(p.stop-at.stop, 0))}
}

// submit makes a schedule that every watch allows the best, if it is accepted.
func (s *search) submit(plan schedule, cost float64) {
	if s.accept(plan) {
		s.best, s.bestCost, s.done = slices.Clone(plan), cost, s.evening
	} else {
		s.doubtful, s.work = true, s.work+maxWork/200
	}
}

func (s *search) tooDear(cost float64) bool {
	if s.evening {
		return cost > s.bestCost*(1+1e-9)
	}
	return cost >= s.bestCost*(1-1e-9)
}

func (s *search) extend(plan schedule, at node) {
	s.work += choiceWork * float64(len(s.watches))
	needs := s.needs(plan)
	if len(needs) == 0 {
		s.submit(plan, at.cost)
		return
	}
	least := at.cost + s.leastMore(needs, at)
	unit := max(at.interval, 1)
	for k, most := 0, needs[0].within/unit; k < most && !s.tooDear(least) && !s.stopped(); k++ {
		interval := (most - k) * unit
		if s.evening {
			interval = (k + 1) * unit
		}
		for _, part := range partsToTry(plan, needs[0]) {
			s.work += choiceWork
			next := s.after(at, part, interval)
			// Parts with one interval are taken in the order of their numbers, so that each schedule comes once.
			if interval == at.interval && part < at.part || s.stopped() || s.tooDear(next.cost+s.leastMore(needs, next)) {
				continue
			}
			plan[part] = interval
			s.extend(plan, next)
			plan[part] = 0
		}
	}
}

// partsToTry returns the parts that have no interval yet, with the ones that can meet the most urgent need first.
func partsToTry(plan schedule, urgent need) []int {
	parts := slices.Clone(urgent.parts)
	for part, interval := range plan {
		if interval == 0 && !slices.Contains(urgent.parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}

// A need says that one of some parts must be replaced within some steps, or a watch fails.
type need struct {
	parts  []int
	within int
}

// needs returns the needs of the watches that a schedule fails, the most urgent first.
func (s *search) needs(plan schedule) (needs []need) {
	for _, w := range s.watches {
		if f := s.failure(w, plan); f.Fails {
			open := slices.DeleteFunc(slices.Clone(w.parts), func(part int) bool { return plan[part] > 0 })
			needs = append(needs, need{open, min(int(f.Hours/s.step*(1+1e-12)), replacements(s.life, s.step))})
		}
	}
	slices.SortStableFunc(needs, func(a, b need) int { return cmp.Compare(a.within, b.within) })
	return needs
}

func (s *search) failure(w *watch, plan schedule) life.Failure {
	var key []byte
	for _, part := range w.parts {
		key = binary.AppendUvarint(key, uint64(plan[part]))
	}
	f, known := w.known[string(key)]
	if !known {
		f = w.firstFailure(plan)
		w.known[string(key)], s.work, s.doubtful = f, s.work+f.Work, s.doubtful || !f.Sure
	}
	return f
}

// leastMore returns a cost that meeting some needs must add after a node, or infinity if they cannot be met. It passes over
// those that the node's own part may have met. Needs that share no part each take one of their own, and the dearest stop that
// any of them must have comes on top.
func (s *search) leastMore(needs []need, at node) float64 {
	parts, stops, unit := 0.0, 0.0, max(at.interval, 1)
	taken := make([]bool, len(s.prices))
	for _, n := range needs {
		if slices.Contains(n.parts, at.part) {
			continue
		}
		longest := n.within / unit * unit
		if longest == 0 || len(n.parts) == 0 || longest == at.interval && slices.Max(n.parts) < at.part { // Their turn has passed.
			return math.Inf(1)
		}
		cheapest, shared := price{math.Inf(1), math.Inf(1)}, false
		for _, part := range n.parts {
			cheapest, shared = price{min(cheapest.part, s.prices[part].part), min(cheapest.stop, s.prices[part].stop)}, shared || taken[part]
		}
		count := float64(replacements(s.life, float64(longest)*s.step))
		stops = max(stops, count*(cheapest.stop-at.stop))
		if !shared {
			parts += count * cheapest.part
			for _, part := range n.parts {
				taken[part] = true
			}
		}
	}
	return parts + stops
}
