package cli

import (
	"log/slog"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tolchain/internal/message"
	"tolchain/services/internal/server"
)

const defaultListen = "127.0.0.1:8080"

func serveCommand(s speaker) *cobra.Command {
	var config server.Config
	var logFormat string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: s.text("help.serve", "Run the server"),
		Long: s.text("help.serve_long", "Run the server.\n\nEach flag has a variable, such as TOLCHAIN_DATA for --data. "+
			"TOLCHAIN_ADMIN_TOKEN sets a bearer token with all rights, for scripts."),
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if config.Roles, err = roles(config.Roles); err != nil {
				return err
			}
			if !slices.Contains(config.Roles, "gateway") && !cmd.Flags().Changed("listen") {
				config.Listen = ""
			}
			config.AdminToken, config.Out = os.Getenv("TOLCHAIN_ADMIN_TOKEN"), cmd.OutOrStdout()
			if err := logAs(cmd, logFormat); err != nil {
				return err
			}
			return server.Run(cmd.Context(), config)
		},
	}
	brokerFlags(cmd, s, &config)
	flags := cmd.Flags()
	flags.StringVar(&config.Listen, "listen", defaultListen, s.text("help.listen", "the `address` to listen on"))
	flags.StringVar(&config.URL, "url", "", s.text("help.url", "the `URL` at which users reach it, for the links that it prints"))
	flags.StringVar(&config.Certificate, "tls-cert", "", s.text("help.tls_cert", "serve HTTPS, with the certificate in this `file`"))
	flags.StringVar(&config.Key, "tls-key", "", s.text("help.tls_key", "the `file` with its key"))
	flags.StringVar(&logFormat, "log-format", "text", s.text("help.log_format", "text or json"))
	flags.BoolVar(&config.Demo, "demo", false, s.text("help.demo", "add the examples, and print sign-in links for two demo accounts"))
	flags.StringSliceVar(&config.Roles, "roles", server.Roles, s.text("help.roles", "the roles that this process takes"))
	signOnFlags(flags, s, &config.SignOn)
	return cmd
}

func logAs(cmd *cobra.Command, format string) error {
	switch format {
	case "text":
		slog.SetDefault(slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil)))
	case "json":
		slog.SetDefault(slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), nil)))
	default:
		return message.Errorf("cli.unknown_log_format", "--log-format is text or json")
	}
	return nil
}

// brokerFlags adds the flags that say where a server keeps its data. Each flag of such a command has a variable.
func brokerFlags(cmd *cobra.Command, s speaker, config *server.Config) {
	cmd.Flags().StringVar(&config.Data, "data", "tolchain-data", s.text("help.data", "the `folder` for the log and the projections"))
	cmd.Flags().StringVar(&config.NATS, "nats", "", s.text("help.nats", "the `URLs` of an outside NATS server or cluster, with commas between"))
	cmd.Flags().IntVar(&config.Replicas, "replicas", 0, s.text("help.replicas", "replicas of new streams and buckets (default 3 on a cluster, else 1)"))
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		config.NATSUser, config.NATSPassword = os.Getenv("TOLCHAIN_NATS_USER"), os.Getenv("TOLCHAIN_NATS_PASSWORD")
		return fromEnvironment(cmd.Flags())
	}
}

// fromEnvironment sets each flag that was not given from its variable.
func fromEnvironment(flags *pflag.FlagSet) error {
	var failures []message.Message
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "TOLCHAIN_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !flag.Changed {
			if failure := flags.Set(flag.Name, value); failure != nil {
				failures = append(failures, message.At(name, message.Of(codeFlagError(nil, failure))))
			}
		}
	})
	if len(failures) > 0 {
		return message.Join("\n", failures...).Err()
	}
	return nil
}

func roles(given []string) (roles []string, err error) {
	for _, role := range given {
		switch role = strings.TrimSpace(role); {
		case role == "all":
			return server.Roles, nil
		case role == "projector": // each gateway has its own
			role = "gateway"
		case !slices.Contains(server.Roles, role):
			return nil, message.Errorf("cli.unknown_role", "%q is not a role; the roles are %s", role, strings.Join(server.Roles, ", "))
		}
		roles = append(roles, role)
	}
	if len(roles) == 0 {
		return nil, message.Errorf("cli.no_roles", "--roles names no role")
	}
	return roles, nil
}
