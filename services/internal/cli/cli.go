// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/gateway"
	"tolchain/services/internal/manual"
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
	s, err := chooseSpeaker(languageFlag(args))
	root := rootCommand(s)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err == nil {
		err = root.ExecuteContext(withSpeaker(ctx, s))
	}
	var code exit
	switch {
	case err == nil, errors.As(err, &code):
		return int(code)
	case errors.Is(err, context.Canceled):
		printError(root, s, message.Errorf("cli.stopped", "stopped"))
	default:
		printError(root, s, codeUnknownCommand(root, args, err))
	}
	return int(exitFault)
}

func rootCommand(s speaker) *cobra.Command {
	root := &cobra.Command{
		Use:   "tolchain",
		Short: s.text("help.root", "Tolerance chains, edited together and solved live"),
		Long: s.text("help.root_long", `Tolerance chains, edited together and solved live

To begin:
  tolchain serve                   work in the browser; it prints the link to open
  tolchain check stack-up.xlsx     solve a spreadsheet, with no server
  tolchain report stack-up.xlsx -o report.pdf`),
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.Long = root.Short + "\n\n" + s.say(message.New("help.manual",
		"The manual is built in: run \"tolchain serve\", and open %s", "http://"+defaultListen+manual.Path))
	root.PersistentFlags().String("lang", "", s.text("help.lang", "the `language` of texts and documents: en or ru (default TOLCHAIN_LANG, or the locale)"))
	root.AddCommand(serveCommand(s), checkCommand(s), allocateCommand(s), centreCommand(s), waysCommand(s), datumsCommand(s), schemeCommand(s))
	root.AddCommand(matesCommand(s), intervalsCommand(s), matchCommand(s))
	root.AddCommand(inspectCommand(s), searchCommand(s))
	root.AddCommand(traceCommand(s), copyCommand(s))
	root.AddCommand(libraryCommand(s))
	root.AddCommand(importCommand(s), measureCommand(s), exportCommand(s), reportCommand(s))
	root.AddCommand(maintenanceCommands(s)...)
	root.AddCommand(pushCommand(s), pullCommand(s), historyCommand(s), &cobra.Command{
		Use:   "schema",
		Short: s.text("help.schema", "Print the JSON Schema of the model file, for an editor"),
		Args:  noArguments,
		RunE:  func(cmd *cobra.Command, _ []string) error { return output(cmd, "", gateway.ModelSchema) },
	})
	root.AddCommand(versionCommand(s))
	root.InitDefaultHelpFlag() // Cobra would otherwise take the --lang after these for their value, as it looks for the command.
	root.InitDefaultVersionFlag()
	root.SetFlagErrorFunc(codeFlagError)
	translateUsage(root, s)
	return root
}
