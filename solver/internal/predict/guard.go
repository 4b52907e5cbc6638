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

// witnesses returns the witnesses of each find. How likely the regions of a find without a ladder are is not known, so that find is taken to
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

// worstMoment returns the moment of all the ladders together, or that of another find if it is greater.
func (a *aim) worstMoment(m *mixture) float64 {
	climbed, walked := 0.0, 0.0
	for k, witnesses := range a.witnesses(m) {
		if a.finds[k].ladder != nil {
			climbed += a.moment(witnesses)
		} else {
			walked = max(walked, a.moment(witnesses))
		}
	}
	return max(climbed, walked)
}

const (
	// goodMoment is about as good as a plane allows, and at poorMoment subset simulation does as well.
	goodMoment = 20
	poorMoment = 100
)

// check gives the finds new checks. A branch that holds little of the rate keeps its first.
func (a *aim) check(ctx context.Context) {
	for _, f := range a.finds {
		if minor := f.ladder != nil && f.checks != nil && f.rate < a.rate/100; !minor && ctx.Err() == nil {
			f.check(ctx, a.s)
		}
	}
}

// followLeads sends walkers from the leads that a mixture covers least. Among the many rejects of a region that a wide spread
// favours, these are the few that belong to another.
func (a *aim) followLeads(ctx context.Context, m *mixture) {
	type lead struct {
		z      []float64
		weight float64
	}
	var heavy []lead
	for _, z := range a.leads {
		if weight := m.weight(z); weight > poorMoment*a.rate {
			heavy = append(heavy, lead{z, weight})
		}
	}
	if heavy == nil {
		return
	}
	slices.SortStableFunc(heavy, func(x, y lead) int { return cmp.Compare(y.weight, x.weight) })
	var starts [][]float64
	for _, one := range heavy[:min(len(heavy), width/8)] {
		starts = append(starts, one.z)
	}
	f := a.s.walkFrom(ctx, a.way, starts)
	f.check(ctx, a.s)
	a.finds = append(a.finds, f)
}

// best returns a mixture for all the finds. It first moves kernels to their edges, and if that does not do well, fits kernels to them.
// Each mixture is tested on new rejects, if the search is thorough.
func (a *aim) best(ctx context.Context, thorough bool) *mixture {
	a.setRate(0)
	a.addEdges(ctx, 1)
	variance := a.try(4)
	m := a.mixture()
	if !thorough {
		if variance > goodMoment {
			a.targets = nil
			a.refit(ctx, 2)
		}
		return a.mixture()
	}
	if a.check(ctx); variance <= 3 && a.worstMoment(m) <= goodMoment {
		if a.followLeads(ctx, m); a.worstMoment(m) <= goodMoment {
			return m
		}
	}
	if a.s.work > budget/3 {
		return m
	}
	a.targets = nil
	for _, rounds := range []int{3, 2, 2} {
		a.refit(ctx, rounds)
		a.check(ctx)
		fitted := a.mixture()
		if a.followLeads(ctx, fitted); a.worstMoment(fitted) <= a.worstMoment(m) {
			m = fitted
		}
		if a.worstMoment(m) <= 2*goodMoment || a.s.work > budget/8 || ctx.Err() != nil {
			break
		}
	}
	return m
}

// modes returns the means of estimating one way of failing. That is importance sampling, and beside it each ladder whose rejects the
// mixture does not cover, which is slower.
func (a *aim) modes(ctx context.Context, thorough bool) []*mode {
	m := a.best(ctx, thorough)
	witnesses, whole := a.witnesses(m), a.finds[0]
	least := 0.0 // A branch with less than this is left to the ladder of the whole chain.
	if whole.ladder != nil && whole.guide.branch == nil && a.moment(witnesses[0]) > 10*poorMoment {
		m, least = m.leading(24), whole.rate/200 // The mixture is of so little use that it is not worth much work.
		witnesses = a.witnesses(m)
	}
	aimed := &mode{way: a.way, by: ImportanceSampling, estimator: m, witnesses: slices.Concat(witnesses...)}
	split := &split{mixture: m, heaviest: 3 * poorMoment * a.rate}
	for k, f := range slices.Backward(a.finds) { // The whole chain comes last, and takes what the branches leave.
		if f.ladder != nil && f.rate >= least && a.moment(witnesses[k]) > poorMoment/2 {
			split.ladders = append(split.ladders, f.ladder)
		} else if f.ladder == nil && len(witnesses[k]) > 0 {
			slices.SortFunc(witnesses[k], func(x, y witness) int { return cmp.Compare(y.weight, x.weight) })
			aimed.stray = max(aimed.stray, witnesses[k][len(witnesses[k])/64].weight)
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
		modes = append(modes, &mode{way: a.way, by: SubsetSimulation, estimator: portion{l, split, l}})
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
