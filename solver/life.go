package solver

import (
	"context"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// A Moment is the range of a requirement, by its own method, at one time of its life.
type Moment struct {
	Hours float64 `json:"hours"`
	Range
}

// A lifeSearch judges a worn chain at other times than the end of its life.
type lifeSearch struct {
	ctx   context.Context
	chain *chain.Chain
	seed  uint64
	rough bool // some verdict was sampled, so more digits would be noise
}

func (s *lifeSearch) holds(hours func(*chain.Wear) float64) bool {
	if s.ctx.Err() != nil {
		return false
	}
	a := analyse(s.chain.After(hours), s.seed)
	if a.result.Verdict != Error && s.chain.Method == model.Statistical && !a.prediction.Settled {
		refined, err := a.prediction.Refine(s.ctx)
		if err != nil {
			return false
		}
		s.rough, a.prediction = s.rough || refined.Samples > 0, refined
		a.judge()
	}
	return a.result.Verdict == Pass
}

// edge returns the last of some rising values for which a test holds, refined by halving. It is 0 if the test fails at
// once, and nil if it never does.
func (s *lifeSearch) edge(values []float64, holds func(float64) bool) *float64 {
	at := slices.IndexFunc(values, func(value float64) bool { return !holds(value) })
	if at <= 0 {
		return map[int]*float64{0: new(0.0)}[at]
	}
	good, bad := values[at-1], values[at]
	for steps := 0; steps < 40 && bad-good > map[bool]float64{false: 1e-8, true: 0.002}[s.rough]*bad; steps++ {
		if middle := (good + bad) / 2; holds(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return new(digits(good, map[bool]int{false: 6, true: 3}[s.rough]))
}

// times returns some even steps of the life, with the hour of each replacement.
func times(wears []*chain.Wear, steps int) (all []float64) {
	life := wears[0].Life
	for i := range steps + 1 {
		all = append(all, life*float64(i)/float64(steps))
	}
	for _, w := range wears {
		if w.Every > 0 {
			count := math.Floor(life / w.Every)
			for i, stride := 1.0, math.Ceil(count/40); i <= count; i += stride { // of very many, a spread of them
				all = append(all, i*w.Every, count*w.Every)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// turningPoints returns the times at which the mean of a nonlinear chain stops rising or falling, as it may fail there
// and hold again afterwards.
func turningPoints(c *chain.Chain) (found []float64) {
	const steps, most = 500, 12
	if _, linear := c.Tape.Affine(); linear {
		return nil
	}
	point, life, before, trend := expr.NewPoint(c.Tape), c.Wears()[0].Life, math.NaN(), 0.0
	for i := 0.0; i <= steps && len(found) < most; i++ {
		value := point.Eval(c.After(atTime(life * i / steps)).Means())
		if (value-before)*trend < 0 {
			found = append(found, life*(i-1)/steps)
		}
		if value != before {
			trend = value - before
		}
		before = value
	}
	return found
}

func atTime(time float64) func(*chain.Wear) float64 {
	return func(w *chain.Wear) float64 { return w.Hours(time) }
}

// hardMoments returns a worn chain at the times, other than the end, at which it may be nearest to failing.
func hardMoments(c *chain.Chain) (chains []*chain.Chain) {
	wears := c.Wears()
	if wears == nil {
		return nil
	}
	life, moments := wears[0].Life, append(turningPoints(c), 0)
	for _, w := range wears {
		if w.Every > 0 && w.Every < life {
			last := w.Every * math.Ceil(life/w.Every-1)
			moments = append(moments, w.Every, w.Every+life*1e-6, last, last+life*1e-6)
		}
	}
	slices.Sort(moments)
	for _, time := range slices.Compact(moments) {
		chains = append(chains, c.After(atTime(time)))
	}
	return chains
}

// live adds how the requirement fares over the service life. The result is not yet shared.
func (a *analysis) live(ctx context.Context, seed uint64) error {
	c, r, wears := a.chain, a.result, a.chain.Wears()
	s, life := &lifeSearch{ctx: ctx, chain: c, seed: seed}, wears[0].Life
	replaced := func(time float64) bool {
		return slices.ContainsFunc(wears, func(w *chain.Wear) bool { return w.Every > 0 && math.Abs(w.Hours(time)-w.Every) < 1e-6 })
	}
	for _, time := range times(wears, 12) {
		for _, moment := range []float64{time, time + life*1e-6} {
			if moment > time && (!replaced(time) || time >= life) || ctx.Err() != nil {
				continue
			}
			if then := analyse(c.After(atTime(moment)), seed); then.result.WorstCase != nil && (c.Method == model.WorstCase || then.band == nil) {
				r.Band = append(r.Band, Moment{digits(moment, 7), Range{then.result.WorstCase.Min, then.result.WorstCase.Max}})
			} else if then.band != nil {
				r.Band = append(r.Band, Moment{digits(moment, 7), Range{then.result.RSS.Min, then.result.RSS.Max}})
			}
		}
	}
	if !c.Limited() {
		return ctx.Err()
	}
	moments := append(times(wears, 6), turningPoints(c)...)
	slices.Sort(moments)
	if slices.ContainsFunc(wears, func(w *chain.Wear) bool { return w.Every > 0 }) {
		r.LongestIntervalHours = s.edge([]float64{0, life / 100, life}, func(interval float64) bool {
			return s.holds(func(w *chain.Wear) float64 { return map[bool]float64{true: interval, false: life}[w.Every > 0] })
		})
	} else {
		moments = append(moments, 3*life, 10*life, 100*life)
	}
	r.LifeHours = s.edge(moments, func(time float64) bool { return s.holds(atTime(time)) })
	if r.LifeHours != nil && *r.LifeHours < life*0.997 && r.Verdict == Pass {
		r.Verdict, r.Margin = Fail, nil
		a.warn("it holds at the end of the life, but fails before that, at %g hours", *r.LifeHours)
	}
	return ctx.Err()
}
