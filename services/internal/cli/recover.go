package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"tolchain/services/internal/server"
)

// brokerFlags adds the flags that say where a server keeps its data.
func brokerFlags(cmd *cobra.Command, config *server.Config) {
	cmd.Flags().StringVar(&config.Data, "data", "tolchain-data", "the `folder` for the log and the projections")
	cmd.Flags().StringVar(&config.NATS, "nats", "", "the `URLs` of an outside NATS server or cluster, with commas between")
	cmd.Flags().IntVar(&config.Replicas, "replicas", 0, "replicas of new streams and buckets (default 3 on a cluster, else 1)")
}

func recoverCommand() *cobra.Command {
	var config server.Config
	cmd := &cobra.Command{
		Use: "recover [NAME]", Short: "Print a link that sets a new password for the owner, or for another account", Args: cobra.MaximumNArgs(1),
		Long: "Print a link that sets a new password for the owner, or for another account.\n\nWithout --nats, stop the server first.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := fromEnvironment(cmd.Flags()); err != nil {
				return err
			}
			path, name, err := server.Recover(cmd.Context(), config, strings.Join(args, ""))
			if err == nil {
				cmd.Printf("With the server running, open this link to set a new password for %s. It works once, for a day:\n  %s%s\n", name, new(remote).address(), path)
			}
			return err
		},
	}
	brokerFlags(cmd, &config)
	return cmd
}
