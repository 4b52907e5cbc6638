// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"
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
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(serveCommand(), checkCommand(), allocateCommand(), centreCommand(), datumsCommand(), &cobra.Command{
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

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
