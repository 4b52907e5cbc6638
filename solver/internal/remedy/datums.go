package remedy

import (
	"context"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/process"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
	"tolchain/solver/internal/whatif"
)

// solvePlan returns one plan of a model, and the same as a candidate.
func solvePlan(m *model.Model, id string) (*process.Plan, result.Candidate, error) {
	var s shop.Shop
	s.Use(m, nil)
	plan := s.Plans[id]
	switch {
	case plan == nil:
		return nil, result.Candidate{}, message.Errorf("solver.no_process", "there is no process %q", id)
	case plan.Err != nil:
		return nil, result.Candidate{}, whatif.Unsolved(message.Plain(id), message.Of(plan.Err))
	}
	p := plan.Solved
	return p, result.Candidate{Cost: result.Digits(p.Cost(), 8), Stock: result.Fine(p.Stock()), Passes: p.Passes(), Process: s.ResultOf(plan)}, nil
}

// The aims of a choice of datums.
const (
	LeastCost   = "cost"
	LeastStock  = "stock"
	LeastPasses = "passes"
)

// ChooseDatums searches the datums that each cut of a process allows, for the acceptable plan of least cost, least stock or fewest passes.
func ChooseDatums(ctx context.Context, m *model.Model, id, least string) (*result.DatumChoice, error) {
	if path := entry.Processes.Path(id); m.PinOf(string(path)) != "" {
		return nil, errPinned(m, path)
	}
	plan, present, err := solvePlan(m, id)
	if err != nil {
		return nil, err
	}
	var aim func() float64
	switch {
	case least == LeastCost:
		aim = plan.Cost
	case least == LeastStock:
		aim = plan.Stock
	case least != LeastPasses:
		return nil, message.Errorf("datums.unknown_aim", "the aim is %q, and must be %s, %s or %s", least, LeastCost, LeastStock, LeastPasses)
	case present.Passes == 0:
		return nil, message.Errorf("datums.no_pass_depth", "no cut that takes stock has a pass_depth, so the passes cannot be counted; give the most that one pass of each takes off")
	default:
		aim = plan.PassesThenStock
	}
	choice, err := plan.Choose(ctx, aim)
	if err != nil {
		return nil, err
	}
	// What is offered is solved again from the model as it would be.
	cuts := map[string]any{}
	for cut, datum := range choice.Datums {
		cuts[cut] = map[string]string{"datum": datum}
	}
	if m, err = whatif.Patched(m, map[string]any{"processes": map[string]any{id: map[string]any{"cuts": cuts}}}); err != nil {
		return nil, err
	}
	_, best, err := solvePlan(m, id)
	if err != nil {
		return nil, err
	}
	return &result.DatumChoice{Process: id, Least: least, Datums: choice.Datums, Present: present, Best: best, Combinations: choice.Combinations, Tried: choice.Tried, Exact: choice.Exact}, nil
}
