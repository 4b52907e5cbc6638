package serial

import (
	"context"

	"tolchain/internal/entry"
	"tolchain/solver/internal/result"
)

// mostInFull is how many builds a model may have for each to get the reject rates that take sampling.
const mostInFull = 200

// AddTo gives the results of a model its builds and its nonconforming pieces. It fails only if ctx ends.
func (bench *Bench) AddTo(ctx context.Context, results *result.Results) (err error) {
	bench.mu.Lock()
	m := bench.model
	bench.mu.Unlock()
	builds, nonconforming := map[string]*result.Build{}, map[string]*result.Nonconforming{}
	ids := m.IDs(string(entry.Builds))
	for _, id := range ids {
		if builds[id], err = bench.SolveBuild(ctx, m, m.Build(id), len(ids) > mostInFull); err != nil {
			return err
		}
	}
	pieces := m.Pieces()
	for _, p := range pieces {
		if IsOut(bench.Describe(p)) {
			if nonconforming[p.Name], err = bench.Assess(ctx, p, pieces); err != nil {
				return err
			}
		}
	}
	if len(builds)+len(nonconforming) > 0 {
		results.Builds, results.Nonconforming = builds, nonconforming
	}
	return nil
}
