package serial

import (
	"context"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/result"
)

// mostInFull is how many builds a model may have for each to get the reject rates that take sampling.
const mostInFull = 200

// AddTo gives the results of a model its builds and its nonconforming pieces. It fails only if ctx ends.
func (bench *Bench) AddTo(ctx context.Context, results *result.Results) (err error) {
	bench.mu.Lock()
	m := bench.model
	bench.mu.Unlock()
	builds := map[string]*result.Build{}
	ids := m.IDs(string(entry.Builds))
	for _, id := range ids {
		if builds[id], err = bench.SolveBuild(ctx, m, m.Build(id), len(ids) > mostInFull); err != nil {
			return err
		}
		if number := m.Build(id).Baseline; number > 0 {
			warning := message.New("serial.not_by_baseline",
				"the unit was built to baseline %d, but these figures are by the design in this model; the unit's own record in the project is by that baseline", number)
			builds[id].Warnings, builds[id].WarningsCoded = append(builds[id].Warnings, warning.Text), append(builds[id].WarningsCoded, warning)
		}
	}
	nonconforming, err := bench.assessAll(ctx, m.Pieces())
	if err != nil {
		return err
	}
	if len(builds)+len(nonconforming) > 0 {
		results.Builds, results.Nonconforming = builds, nonconforming
	}
	return nil
}

// assessAll assesses those of some pieces that are out of their limits. If they are many, they share the work of a few searches.
func (bench *Bench) assessAll(ctx context.Context, pieces []*model.Piece) (all map[string]*result.Nonconforming, err error) {
	const mostSearches, leastWork = 25, 20
	bench.mu.Lock()
	defer bench.mu.Unlock()
	out := slices.DeleteFunc(slices.Clone(pieces), func(p *model.Piece) bool { return !IsOut(bench.describe(p)) })
	if all = map[string]*result.Nonconforming{}; len(out) == 0 {
		return all, nil
	}
	search := bench.newRescue(ctx, pieces, max(rescueWork*mostSearches/max(len(out), mostSearches), leastWork))
	for _, p := range out {
		if all[p.Name], err = bench.assess(ctx, p, search); err != nil {
			return nil, err
		}
	}
	return all, nil
}
