package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tolchain/services/internal/server"
)

func serveCommand() *cobra.Command {
	var config server.Config
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server",
		Long: "Run the server.\n\nEach flag has a variable, such as TOLCHAIN_DATA for --data. " +
			"TOLCHAIN_ADMIN_TOKEN sets a bearer token with all rights, for scripts.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if err = fromEnvironment(cmd.Flags()); err != nil {
				return err
			}
			if config.Roles, err = roles(config.Roles); err != nil {
				return err
			}
			if !slices.Contains(config.Roles, "gateway") && !cmd.Flags().Changed("listen") {
				config.Listen = ""
			}
			config.AdminToken, config.Out = os.Getenv("TOLCHAIN_ADMIN_TOKEN"), cmd.OutOrStdout()
			s, err := server.Start(cmd.Context(), config)
			if err != nil {
				return err
			}
			defer s.Stop()
			return s.Wait(cmd.Context())
		},
	}
	brokerFlags(cmd, &config)
	flags := cmd.Flags()
	flags.StringVar(&config.Listen, "listen", "127.0.0.1:8080", "the `address` to listen on")
	flags.BoolVar(&config.Demo, "demo", false, "add the examples, and print sign-in links for two demo accounts")
	flags.StringSliceVar(&config.Roles, "roles", server.Roles, "the roles that this process takes")
	return cmd
}

// fromEnvironment sets each flag that was not given from its variable.
func fromEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "TOLCHAIN_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !flag.Changed {
			if failure := flags.Set(flag.Name, value); failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, failure))
			}
		}
	})
	return err
}

func roles(given []string) (roles []string, err error) {
	for _, role := range given {
		switch role = strings.TrimSpace(role); {
		case role == "all":
			return server.Roles, nil
		case role == "projector": // each gateway has its own
			role = "gateway"
		case !slices.Contains(server.Roles, role):
			return nil, fmt.Errorf("%q is not a role; the roles are %s", role, strings.Join(server.Roles, ", "))
		}
		roles = append(roles, role)
	}
	if len(roles) == 0 {
		return nil, errors.New("--roles names no role")
	}
	return roles, nil
}
