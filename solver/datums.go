package solver

import (
	"context"
	"encoding/json"
	"fmt"

	"tolchain/model"
	"tolchain/solver/internal/shop"
)

// The aims of a choice of datums.
const (
	LeastCost  = "cost"
	LeastStock = "stock"
)

// A DatumChoice is the best plan that the allowed datums give, beside the present one. If no plan holds the drawing,
// Best is the one that comes nearest, and its verdict says so.
type DatumChoice struct {
	Process      string            `json:"process"`
	Least        string            `json:"least"`
	Datums       map[string]string `json:"datums"` // of the cuts that change; none if the present plan is the best
	Present      Candidate         `json:"present"`
	Best         Candidate         `json:"best"`
	Combinations float64           `json:"combinations"`
	Tried        int               `json:"tried"`
	Exact        bool              `json:"exact"` // every combination was tried
}

// A Candidate is one plan with what it is judged by.
type Candidate struct {
	Cost  float64 `json:"cost"`
	Stock float64 `json:"stock"`
	*Process
}

func candidateOf(m *model.Model, plan *shop.Plan) Candidate {
	return Candidate{digits(plan.Solved.Cost(), 8), fine(plan.Solved.Stock()), processOf(m, plan)}
}

// ChooseDatums searches the datums that each cut of a process allows, for the acceptable plan of least cost or stock.
func ChooseDatums(ctx context.Context, m *model.Model, id, least string) (*DatumChoice, error) {
	plan, err := solvedPlan(m, id)
	if err != nil {
		return nil, err
	}
	aim := map[string]func() float64{LeastCost: plan.Solved.Cost, LeastStock: plan.Solved.Stock}[least]
	if aim == nil {
		return nil, fmt.Errorf("the aim is %q, and must be %s or %s", least, LeastCost, LeastStock)
	}
	present := candidateOf(m, plan)
	choice, err := plan.Solved.Choose(ctx, aim)
	if err != nil {
		return nil, err
	}
	// What is offered is solved again from the model as it would be.
	cuts := map[string]any{}
	for cut, datum := range choice.Datums {
		cuts[cut] = map[string]string{"datum": datum}
	}
	if m, err = patched(m, map[string]any{"processes": map[string]any{id: map[string]any{"cuts": cuts}}}); err != nil {
		return nil, err
	}
	if plan, err = solvedPlan(m, id); err != nil {
		return nil, err
	}
	return &DatumChoice{id, least, choice.Datums, present, candidateOf(m, plan), choice.Combinations, choice.Tried, choice.Exact}, nil
}

func patched(m *model.Model, patch any) (*model.Model, error) {
	data, err := json.Marshal(patch)
	if err != nil {
		return nil, err
	}
	edits, err := m.Patch(data)
	if err != nil {
		return nil, err
	}
	m, _, err = m.Merge(edits)
	return m, err
}
