package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/intake"
	"tolchain/solver"
)

func checkCommand() *cobra.Command {
	var asJSON bool
	var samples count
	var options solver.Options
	var sheet intake.Options
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Solve a model file or a stack-up sheet, with no server",
		Long: "Solve a model file or a stack-up sheet (CSV, TSV or XLSX), with no server.\n\n" +
			"The exit code is 0 if all holds, 1 if a requirement or a plan fails, and 2 for bad input or a chain that cannot be solved.",
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := readModel(cmd, args[0], sheet)
			if err != nil {
				return err
			}
			options.Samples, options.Progress = int(samples), progress(cmd, int(samples))
			results, err := solver.Solve(cmd.Context(), m, options)
			if err != nil {
				return err
			}
			if err := show(cmd, asJSON, results, func(t *table) { t.results(m, results) }); err != nil {
				return err
			}
			return conclude(cmd, args[0], m, results)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the results document")
	cmd.Flags().Var(&samples, "samples", "also run plain Monte Carlo with this many samples")
	cmd.Flags().Uint64Var(&options.Seed, "seed", 0, "seed of all sampling")
	sheetFlags(cmd, &sheet)
	return cmd
}

// conclude prints what could not be solved, and returns the exit code.
func conclude(cmd *cobra.Command, file string, m *model.Model, results *solver.Results) error {
	report := func(path, view, fault string) {
		if fault != "" {
			printAt(cmd, file, model.Problem{Line: m.Line(path), Field: path, Message: view + fault})
		}
	}
	for _, id := range m.IDs("frames") {
		report("frames/"+id, "", results.Frames[id].Error)
	}
	for _, id := range m.IDs("processes") {
		report("processes/"+id, "", results.Processes[id].Error)
	}
	for _, id := range m.IDs("requirements") {
		for i, view := range figures.Views(results.Requirements[id]) {
			if view != nil {
				report("requirements/"+id, []string{"", "as made, ", "when worn, "}[i], view.Error)
			}
		}
	}
	switch results.Verdict {
	case solver.Error:
		return exitFault
	case solver.Fail:
		return exitFails
	}
	return nil
}

// progress shows how far a long run is, if someone is watching.
func progress(cmd *cobra.Command, total int) func(int) {
	file, ok := cmd.ErrOrStderr().(*os.File)
	if !ok {
		return nil
	}
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return nil
	}
	shown := 0
	return func(done int) {
		if percent := int(100 * float64(done) / float64(total)); done == total {
			cmd.PrintErr("\r              \r")
		} else if percent != shown {
			cmd.PrintErrf("\rsampling %d %%", percent)
			shown = percent
		}
	}
}

// A count is a whole number that may be written as 1e6.
type count int

func (c *count) String() string { return strconv.Itoa(int(*c)) }
func (c *count) Type() string   { return "N" }

func (c *count) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || value < 0 || value != math.Trunc(value):
		return errors.New("it must be a whole number, such as 1000000 or 1e6")
	case value > solver.MaxSamples:
		return fmt.Errorf("it is past the limit of %d", solver.MaxSamples)
	}
	*c = count(value)
	return nil
}
