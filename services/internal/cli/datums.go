package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"tolchain/services/internal/figures"
	"tolchain/solver"
)

func datumsCommand() *cobra.Command {
	var asJSON bool
	var least string
	cmd := &cobra.Command{
		Use:   "datums FILE PROCESS",
		Short: "Choose the best datums for a process plan",
		Long:  "Choose the best datums for a process plan, among those that each cut allows.\n\nThe exit code is 1 if no plan that was found holds the drawing.",
		Args:  fileAnd("process"),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := readModel(cmd, args[0])
			if err != nil {
				return err
			}
			choice, err := solver.ChooseDatums(cmd.Context(), m, args[1], least)
			if err != nil {
				return err
			}
			if err = show(cmd, asJSON, choice, func(t *table) { t.choice(choice) }); err == nil && choice.Best.Verdict != solver.Pass {
				return exitFails
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the answer as JSON")
	cmd.Flags().StringVar(&least, "least", solver.LeastCost, "the `aim`: cost or stock")
	return cmd
}

func (t *table) choice(c *solver.DatumChoice) {
	if c.Exact {
		t.row(fmt.Sprintf("All %d combinations of datums were tried.", c.Tried))
	} else {
		t.row(fmt.Sprintf("%d of %.3g combinations of datums were tried, so a better plan may exist.", c.Tried, c.Combinations))
	}
	if c.Best.Verdict != solver.Pass {
		t.row("None of them holds the drawing. This one comes nearest.")
	}
	t.row()
	t.row("", "Present", "Best")
	t.row("verdict", figures.Verdict(c.Present.Verdict), figures.Verdict(c.Best.Verdict))
	t.row("cost", fmt.Sprintf("%.5g", c.Present.Cost), fmt.Sprintf("%.5g", c.Best.Cost))
	t.row("stock", figures.Short(c.Present.Stock), figures.Short(c.Best.Stock))
	for _, cut := range sortedKeys(c.Datums) {
		t.row("datum of "+cut, c.Present.States[c.Present.Cuts[cut].States[0]].Surface, c.Datums[cut])
	}
	t.row()
	t.process("The best plan", c.Best.Process)
}
