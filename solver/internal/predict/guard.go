package predict

import (
	"cmp"
	"context"
	"slices"

	"tolchain/solver/internal/vector"
)

// A witness is a reject that a mixture was not fitted to. Its weight shows how seldom the mixture comes there, which the variance
// of the mixture's own samples cannot.
type witness struct {
	share  float64 // of the rate that it stands for
	weight float64
}

// witnesses returns those of each find. How likely the regions of a find without a ladder are is not known, so that find is taken to
// stand for all of the rate.
func (a *aim) witnesses(m *mixture) [][]witness {
	all, climbed := make([][]witness, len(a.finds)), 0.0
	for _, f := range a.finds {
		climbed += min(f.rate, a.rate)
	}
	for k, f := range a.finds {
		share := 1.0
		if f.ladder != nil {
			share = min(f.rate, a.rate) / max(climbed, a.rate)
		}
		for _, z := range f.checks {
			all[k] = append(all[k], witness{share / float64(len(f.checks)), m.weight(z)})
		}
	}
	return all
}

// moment returns the second moment of one sample over the square of the rate, as far as some witnesses make it up. One whose weight
// is vast counts as no more than a region of its own share that is missed, and so cannot decide alone.
func (a *aim) moment(witnesses []witness) (sum float64) {
	for _, w := range witnesses {
		sum += w.share * min(w.weight/a.rate, 100*poorMoment)
	}
	return sum
}

const (
	// goodMoment is as good as a plane allows, and at poorMoment subset simulation does as well.
	goodMoment = 30
	poorMoment = 100
)

// modesFor returns the means of estimating one way of failing, given what the searches have found of it.
//
// Importance sampling is aimed at all the finds, first by moving kernels to their edges, and if that does not do well by fitting
// kernels to them. Each find then tests the mixture with new rejects. A ladder whose rejects it does not cover estimates those
// itself, which is slower.
func (s *sampler) modesFor(ctx context.Context, w failureWay, finds []*find, checked bool) []*mode {
	a := &aim{s: s, probe: s.probe(), way: w, finds: finds}
	check := func() {
		for _, f := range finds {
			minor := f.ladder != nil && f.checks != nil && f.rate < a.rate/100
			if checked && !minor && ctx.Err() == nil {
				f.check(ctx, s)
			}
		}
	}
	a.setRate(0)
	if a.addEdges(ctx, 1); ctx.Err() != nil {
		return nil
	}
	variance, goodVariance := a.try(4), 3.0
	if !checked {
		goodVariance = 12
	}
	m := a.mixture()
	check()
	witnesses := a.witnesses(m)
	if variance > goodVariance || a.moment(slices.Concat(witnesses...)) > goodMoment {
		a.targets = nil
		for _, rounds := range []int{3, 2} {
			if a.refit(ctx, rounds); ctx.Err() != nil {
				return nil
			}
			check()
			fitted := a.mixture()
			witnesses = a.witnesses(m)
			if others := a.witnesses(fitted); a.moment(slices.Concat(others...)) <= a.moment(slices.Concat(witnesses...)) {
				m, witnesses = fitted, others
			}
			if a.moment(slices.Concat(witnesses...)) <= 2*goodMoment || s.work > budget/10 {
				break
			}
		}
	}
	aimed := &mode{way: w, by: ImportanceSampling, estimator: m, witnesses: slices.Concat(witnesses...)}
	for k, f := range finds {
		if f.ladder == nil && len(witnesses[k]) > 0 {
			heaviest := slices.SortedFunc(slices.Values(witnesses[k]), func(x, y witness) int { return cmp.Compare(y.weight, x.weight) })
			aimed.stray = max(aimed.stray, heaviest[len(heaviest)/64].weight)
		}
	}
	split := &split{mixture: m, heaviest: poorMoment * a.rate}
	for k, f := range slices.Backward(finds) { // The whole chain comes last, and takes what the branches leave.
		if f.ladder != nil && a.moment(witnesses[k]) > poorMoment/2 {
			split.ladders = append(split.ladders, f.ladder)
		}
	}
	if split.ladders == nil {
		return []*mode{aimed}
	}
	aimed.estimator, aimed.stray = portion{m, split, nil}, min(aimed.stray, split.heaviest)
	for i := range aimed.witnesses {
		aimed.witnesses[i].weight = min(aimed.witnesses[i].weight, split.heaviest)
	}
	modes := []*mode{aimed}
	for _, l := range split.ladders {
		modes = append(modes, &mode{way: w, by: SubsetSimulation, estimator: portion{l, split, l}})
	}
	return modes
}

// overlooked returns how much of its rate a mode may not have met yet. A region whose rejects have some weight is met once for each
// weight/rate samples, so after n samples it can hide no more than 3·weight/n, by the rule of three. A region
// that only a few walkers have found may still be as likely as all the rest.
func (m *mode) overlooked() (sum float64) {
	most := m.mean
	if most == 0 {
		most = 3.0 / firstCount
	}
	for _, w := range m.witnesses {
		sum += w.share * min(3*w.weight/(m.n*mixtureBatch), most)
	}
	return max(sum, min(3*m.stray/(m.n*mixtureBatch), most))
}

// A split shares the rejects out between a mixture and some ladders. One that is heavier than a limit belongs to the first ladder
// whose guide fails there, and any other to the mixture.
type split struct {
	mixture  *mixture
	heaviest float64
	ladders  []*ladder
}

// A portion estimates the rejects that a split gives to one ladder or, with none, to its mixture.
type portion struct {
	of    estimator
	split *split
	owner *ladder
}

func (p portion) batch(s *sampler, visit func(weights *vector.Column)) {
	p.of.batch(s, func(weights *vector.Column) {
		var heaviness vector.Column
		var owners [width]*ladder
		for i, weight := range weights {
			heaviness[i] = oneIf(weight > 0)
		}
		p.split.mixture.weigh(s, &heaviness)
		for _, l := range p.split.ladders {
			excess := &heaviness // The whole chain fails in every reject.
			if l.branch != nil {
				excess = s.excess(l.guide)
			}
			for i := range owners {
				if owners[i] == nil && heaviness[i] > p.split.heaviest && excess[i] > 0 {
					owners[i] = l
				}
			}
		}
		for i := range weights {
			weights[i] *= oneIf(owners[i] == p.owner)
		}
		visit(weights)
	})
}
