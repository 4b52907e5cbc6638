// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"tolchain/services/internal/gateway"
	"tolchain/services/internal/version"
)

// An exit ends a command that has said all that it has to say.
type exit int

const (
	exitFails exit = 1 // a requirement fails
	exitFault exit = 2 // bad input, or something could not be solved
)

func (e exit) Error() string { return fmt.Sprint("exit ", int(e)) }

// Run runs a command, and returns its exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "tolchain",
		Short:         "Tolerance chains, edited together and solved live",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(serveCommand(), checkCommand(), allocateCommand(), centreCommand(), datumsCommand(), importCommand(), measureCommand(), exportCommand(), reportCommand())
	root.AddCommand(maintenanceCommands()...)
	root.AddCommand(pushCommand(), pullCommand(), historyCommand(), &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of the model file, for an editor", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return output(cmd, "", gateway.ModelSchema) },
	}, &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { cmd.Println("tolchain", root.Version) },
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	var code exit
	switch err := root.ExecuteContext(ctx); {
	case err == nil, errors.As(err, &code):
		return int(code)
	case errors.Is(err, context.Canceled):
		root.PrintErrln("tolchain: stopped")
	default:
		root.PrintErrln("tolchain:", err)
	}
	return int(exitFault)
}
