package cli

import (
	"net/url"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/report"
	"tolchain/solver"
)

// buildRecord writes the record of the build that --build names.
func (e *export) buildRecord(cmd *cobra.Command, args []string) error {
	if e.project != "" {
		return e.fetch(cmd, "builds/"+url.PathEscape(e.build)+"/record")
	}
	m, err := readModel(cmd, args[0], e.sheet)
	if err != nil {
		return err
	}
	b := m.FindBuild(e.build)
	if b == nil {
		return message.Errorf("bench.no_build", "there is no build %.100q", e.build)
	}
	results, err := solver.NewBench(m, solver.Options{}).SolveBuild(cmd.Context(), m, b, false)
	if err != nil {
		return err
	}
	return e.write(cmd, "build", args[0], report.Source{Model: m, Unit: &report.Unit{Build: b, Results: results, Pieces: m}})
}
