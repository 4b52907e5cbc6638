// Package whatif tries a change on a model, and says what it does to the requirements and the plans.
package whatif

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
)

// Patched returns a model with a merge patch applied. It refuses one that alters what is pinned, as the server would.
func Patched(m *model.Model, patch any) (*model.Model, error) {
	data, err := json.Marshal(patch)
	if err != nil {
		return nil, err
	}
	edits, err := m.Patch(data)
	if err != nil {
		return nil, err
	}
	next, edits, err := m.Merge(edits)
	if err != nil {
		return nil, err
	}
	return next, next.CheckPins(m, edits)
}

func outcomeOf(r *result.Requirement) result.Outcome {
	outcome := result.Outcome{Verdict: r.Verdict, Unit: r.Unit, Nominal: r.Nominal, Margin: r.Margin, Prediction: r.Prediction}
	if r.Made != nil {
		outcome.Made = new(outcomeOf(r.Made))
	}
	if r.Worn != nil {
		outcome.Worn = new(outcomeOf(r.Worn))
	}
	for name, in := range r.Conditions {
		if outcome.Conditions == nil {
			outcome.Conditions = map[string]*result.Outcome{}
		}
		outcome.Conditions[name] = new(outcomeOf(in))
	}
	if r.Peak != nil {
		outcome.Margin, outcome.Prediction = r.Peak.Margin, r.Peak.Prediction
	}
	return outcome
}

// planEffects returns the effects on the plans whose results differ.
func planEffects(before, after map[string]*result.Process) (effects map[string]result.PlanEffect) {
	for id, p := range after {
		if reflect.DeepEqual(p, before[id]) {
			continue
		}
		effect := result.PlanEffect{Before: before[id].Verdict, After: p.Verdict}
		for name, d := range p.Dimensions {
			if d.Verdict == result.Fail {
				effect.Failing = append(effect.Failing, name)
			}
		}
		for _, d := range p.Diameters {
			if d.Verdict == result.Fail {
				effect.Failing = append(effect.Failing, d.Dimension)
			}
		}
		for name, step := range p.Cuts {
			if step.Faults != nil {
				effect.Failing = append(effect.Failing, name)
			}
		}
		slices.Sort(effect.Failing)
		if effects == nil {
			effects = map[string]result.PlanEffect{}
		}
		effects[id] = effect
	}
	return effects
}

// Effects are what a change does.
type Effects struct {
	Requirements map[string]result.Effect     // those with limits
	Processes    map[string]result.PlanEffect // those whose results differ
	Breaks       []message.Message            // the names of the views and the plans that pass before, and not after
}

// Compare returns the effects of going from one solution to another of the same requirements.
func Compare(before, after live.Solution) Effects {
	effects := Effects{Requirements: map[string]result.Effect{}, Processes: planEffects(before.Processes(), after.Processes())}
	for _, r := range after.Requirements() {
		if !r.Limited() {
			continue
		}
		effect := result.Effect{Before: outcomeOf(before.Requirement(r.ID).Result()), After: outcomeOf(r.Result())}
		effects.Requirements[r.ID] = effect
		for view := range result.ViewCount {
			if breaks(view.OutcomeOf(&effect.Before), view.OutcomeOf(&effect.After)) {
				effects.Breaks = append(effects.Breaks, view.Name(r.ID))
			}
		}
		for _, name := range slices.Sorted(maps.Keys(effect.After.Conditions)) {
			if breaks(effect.Before.Conditions[name], effect.After.Conditions[name]) {
				effects.Breaks = append(effects.Breaks, result.NameIn(r.ID, name))
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(effects.Processes)) {
		if plan := effects.Processes[id]; plan.Before == result.Pass && plan.After != result.Pass {
			effects.Breaks = append(effects.Breaks, PlanName(id))
		}
	}
	return effects
}

func breaks(was, is *result.Outcome) bool {
	return was != nil && is != nil && was.Verdict == result.Pass && is.Verdict != result.Pass
}

// PlanName returns how messages name a plan.
func PlanName(id string) message.Message { return message.New("name.plan", "the plan %s", id) }

// Unsolved returns the error of a search that meets a requirement or a plan which cannot be solved.
func Unsolved(name, fault message.Message) error {
	return message.Errorf("solver.unsolved", "%s cannot be solved: %s", name, fault)
}
