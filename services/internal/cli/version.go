package cli

import (
	"runtime"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/version"
)

func versionCommand(s speaker) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: s.text("help.version", "Print the version and the commit"),
		Args:  noArguments,
		Run: func(cmd *cobra.Command, _ []string) {
			source := version.Current()
			cmd.Println("tolchain", source)
			cmd.Println(s.say(describeCommit(source)))
			cmd.Printf("%s %s/%s\n", runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}

func describeCommit(source version.Source) message.Message {
	switch {
	case source.Commit == "":
		return message.New("cli.commit_unknown", "commit not recorded; to record it, build in a clone with: go install -buildvcs=true .")
	case source.Modified:
		return message.New("cli.commit_modified", "commit %s, with changes that were not committed", source.Commit)
	default:
		return message.New("cli.commit", "commit %s", source.Commit)
	}
}
