package cli

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

func allocateCommand(s speaker) *cobra.Command {
	var asJSON bool
	var target string
	var options solver.AllocateOptions
	cmd := &cobra.Command{
		Use:   "allocate FILE",
		Short: s.text("help.allocate", "Find the tolerances of least cost"),
		Long:  s.text("help.allocate_long", "Find the tolerances of least cost that hold every requirement.\n\nThe exit code is 1 if no allocation is feasible."),
		Args:  oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := readModel(cmd, args[0])
			if err != nil {
				return err
			}
			a, err := solver.Allocate(cmd.Context(), m, options)
			if err != nil {
				if results := solver.NewLive(m, solver.Options{}).Results(); results.Verdict == solver.Error && cmd.Context().Err() == nil {
					cmd.PrintErrln("tolchain:", printable(s.say(message.Of(err))))
					return conclude(cmd, args[0], m, results) // for their lines
				}
				return errorAt(args[0], err)
			}
			if err := show(cmd, asJSON, a, func(t *table) { t.allocation(m, a) }); err != nil {
				return err
			}
			for _, conflict := range a.Conflicts {
				printAt(cmd, args[0], m.Line(string(entry.Requirements.Path(conflict.Requirement))), "", message.OfText(conflict.Message, conflict.MessageCoded))
			}
			if a.Verdict != solver.Pass {
				return exitFails
			} else if target != "" {
				patch, _ := json.Marshal(a.Patch) // texts and finite numbers
				return writePatched(cmd, m, patch, target)
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&asJSON, "json", false, s.text("help.json_answer", "print the answer as JSON"))
	flags.StringSliceVar(&options.Vary, "vary", []string{solver.Dimensions}, s.text("help.vary", "what may change: dimensions, zones, operations, wear"))
	flags.StringSliceVar(&options.Hold, "hold", nil, s.text("help.hold", "the views to hold besides the drawn one: made, worn"))
	flags.BoolVar(&options.Snap, "snap", false, s.text("help.snap", "use the grades of ISO 286"))
	flags.BoolVar(&options.Round, "round", false, s.text("help.round", "round to two digits, for a drawing"))
	flags.BoolVar(&options.Product, "product", false, s.text("help.product", "minimise the product of the costs, and not their sum"))
	flags.StringVar(&target, "write", "", s.text("help.write_allocated", "write the allocated model to this `file`, without the comments of the original"))
	return cmd
}

func (t *table) allocation(m *model.Model, a *solver.Allocation) {
	if a.Verdict != solver.Pass {
		t.row(t.text("cli.infeasible", "No allocation is feasible."))
		return
	}
	t.tolerances(a)
	t.row()
	t.headings("", headRequirement, headVerdict, headRejects)
	for _, id := range sortedKeys(a.Requirements) {
		t.effect(m, nil, id, a.Requirements[id])
	}
	for _, id := range sortedKeys(a.Processes) {
		plan, failing := a.Processes[id], ""
		if len(plan.Failing) > 0 {
			failing = t.text("cli.does_not_hold", "does not hold %s", strings.Join(plan.Failing, ", "))
		}
		t.row(t.text("cli.plan", "plan %s", id), t.verdict(plan.Before)+" -> "+t.verdict(plan.After), failing)
	}
	t.row()
	t.costs(a)
	for _, warning := range figures.AllCoded(a.Warnings, a.WarningsCoded) {
		t.row(t.text("centre.warning", "WARNING: %v.", warning))
	}
	if len(a.Breaks) > 0 {
		t.row()
		t.row(t.text("cli.allocation_breaks", "WARNING: this would break %v.", message.Join(", ", figures.AllCoded(a.Breaks, a.BreaksCoded)...)))
		t.row(t.text("cli.allocate_again", "To prevent that, allocate again with --hold %s.", strings.Join(missingHolds(a), " --hold ")))
	}
}

// tolerances writes the tolerances that an allocation was free to change.
func (t *table) tolerances(a *solver.Allocation) {
	write := func(title, size string, one *solver.Allocated) {
		if one.Fixed {
			return
		}
		cells := []string{title, t.number(figures.Tolerance(one.Before)), t.number(figures.Tolerance(one.Tolerance)), t.term(one.Unit), size, t.number(fmt.Sprintf("%.4g", one.Cost))}
		if one.Unlimited {
			cells[len(cells)-1] += "  " + t.text("cli.unlimited", "limited only by its range")
		}
		t.row(cells...)
	}
	t.headings("", headTolerance, headBefore, headAfter, headUnit, headSize, headCost)
	for _, id := range sortedKeys(a.Dimensions) {
		write(id, patchedSize(a.Patch, id), a.Dimensions[id])
	}
	for _, id := range sortedKeys(a.Zones) {
		write(t.text("cli.zone_of", "zone of %s", id), "", a.Zones[id])
	}
	for _, id := range sortedKeys(a.Operations) {
		write(id, "", a.Operations[id])
	}
	for _, id := range sortedKeys(a.Wear) {
		write(t.rateTitle(id, a.Wear[id]), "", a.Wear[id])
	}
}

func (t *table) costs(a *solver.Allocation) {
	for _, name := range sortedKeys(a.Savings) {
		t.row(t.text("cli.binds", "%v binds: moving its limits out by 0.01 would save about %.3g", message.OfText(name, new(a.SavingsCoded[name])), a.Savings[name]/100))
	}
	cost := func(value *float64) string { return t.optional("%.6g", value, 1) }
	t.row(t.text("cli.other_costs", "Cost before: %s; by equal tolerances: %s; by equal grades: %s", cost(a.CostBefore), cost(a.EqualTolerance), cost(a.EqualGrade)))
	if a.Optimal {
		t.row(t.text("cli.optimal_cost", "Cost: %s, the optimum", cost(a.Cost)))
	} else {
		t.row(t.text("cli.best_cost", "Cost: %s, the best found", cost(a.Cost)))
	}
}

// patchedSize returns the text that a merge patch gives a dimension's size, or "" if it leaves that alone.
func patchedSize(patch map[string]any, id string) string {
	dimensions, _ := patch["dimensions"].(map[string]any)
	fields, _ := dimensions[id].(map[string]any)
	size, _ := fields["size"].(string)
	return size
}

// missingHolds returns the views that would have to be held to keep what an allocation breaks.
func missingHolds(a *solver.Allocation) (views []string) {
	breaks := func(before, after *solver.Outcome) bool {
		return before != nil && after != nil && before.Verdict == solver.Pass && after.Verdict != solver.Pass
	}
	var made, worn bool
	for _, e := range a.Requirements {
		made = made || breaks(e.Before.Made, e.After.Made)
		for name, after := range e.After.Conditions { // A condition is held on the drawn sizes, so it breaks only on those as made.
			made = made || breaks(e.Before.Conditions[name], after)
		}
		worn = worn || breaks(e.Before.Worn, e.After.Worn)
	}
	for _, plan := range a.Processes {
		made = made || plan.Before == solver.Pass && plan.After != solver.Pass
	}
	if made {
		views = append(views, "made")
	}
	if worn {
		views = append(views, "worn")
	}
	return views
}

// effect writes a requirement before and after, in each of its views.
func (t *table) effect(m *model.Model, first []string, id string, e solver.Effect) {
	allowed := 0.0
	if r, _ := m.Requirement(id); r != nil && r.Method == model.Statistical {
		allowed = r.MaxRejectPPM
	}
	write := func(view figures.View, before, after *solver.Outcome) {
		if before != nil && after != nil {
			from, to := figures.RateChange(before.Prediction, after.Prediction, allowed)
			t.row(append(first, t.viewTitle(id, view), t.verdict(before.Verdict)+" -> "+t.verdict(after.Verdict), t.say(from)+" -> "+t.say(to))...)
			first = make([]string, len(first))
		}
	}
	write(figures.View{}, &e.Before, &e.After)
	write(figures.View{Key: "made"}, e.Before.Made, e.After.Made)
	write(figures.View{Key: "worn"}, e.Before.Worn, e.After.Worn)
	for _, name := range m.IDs("conditions") {
		write(figures.View{Condition: name}, e.Before.Conditions[name], e.After.Conditions[name])
	}
}
