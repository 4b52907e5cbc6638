package cli

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tolchain/services/internal/backup"
	"tolchain/services/internal/server"
)

// maintenance returns a command on the data of a server, which may be running.
func maintenance(use, short string, args cobra.PositionalArgs, run func(*cobra.Command, server.Config, []string) error) *cobra.Command {
	var config server.Config
	cmd := &cobra.Command{Use: use, Short: short, Args: args, RunE: func(cmd *cobra.Command, args []string) error { return run(cmd, config, args) }}
	brokerFlags(cmd, &config)
	return cmd
}

func maintenanceCommands() []*cobra.Command {
	return []*cobra.Command{
		maintenance("backup FILE", "Write every project and account to one file, also while the server runs", oneFile, writeBackup),
		maintenance("restore FILE", "Read a backup into an empty folder or an empty cluster", oneFile, restore),
		maintenance("verify [BACKUP]", "Check every hash of the log and compare the projections with it, or check a backup", cobra.MaximumNArgs(1), verify),
		maintenance("recover [NAME]", "Print a link that sets a new password for the owner, or for another account", cobra.MaximumNArgs(1), recoverAccount),
		{Use: "health", Short: "Exit with 0 if the server at TOLCHAIN_LISTEN on this machine is ready", Args: cobra.NoArgs, RunE: health},
	}
}

func summarise(cmd *cobra.Command, c backup.Contents, err error) error {
	if err != nil {
		return err
	}
	cmd.PrintErrf("%d changes in %d projects and branches, and %d records of accounts\n", c.Changes, c.Logs, c.Keys)
	for _, damage := range c.Damaged {
		cmd.PrintErrln("it stops at the last good revision of", damage)
		err = exitFails
	}
	return err
}

func writeBackup(cmd *cobra.Command, config server.Config, args []string) error {
	if args[0] == "-" {
		contents, err := server.Backup(cmd.Context(), config, cmd.OutOrStdout())
		return summarise(cmd, contents, err)
	}
	file, err := os.CreateTemp(filepath.Dir(args[0]), filepath.Base(args[0])+".*") // only its user can read it
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	contents, err := server.Backup(cmd.Context(), config, file)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if _, missing := os.Stat(args[0]); missing == nil && len(contents.Damaged) > 0 {
		return fmt.Errorf("%s is not replaced, since it may hold more than the damaged log does; choose another name: %s", args[0], contents.Damaged[0])
	}
	return summarise(cmd, contents, os.Rename(file.Name(), args[0]))
}

// withBackup opens a file, or a copy of standard input.
func withBackup(cmd *cobra.Command, name string, use func(io.ReadSeeker) (backup.Contents, error)) error {
	open := os.Open
	if name == "-" {
		open = func(string) (*os.File, error) { return os.CreateTemp("", "tolchain-backup") }
	}
	file, err := open(name)
	if err != nil {
		return err
	}
	defer func() {
		if _ = file.Close(); name == "-" {
			_ = os.Remove(file.Name())
		}
	}()
	if name == "-" {
		if _, err := io.Copy(file, cmd.InOrStdin()); err != nil {
			return err
		}
	}
	contents, err := use(file)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return summarise(cmd, contents, nil)
}

func restore(cmd *cobra.Command, config server.Config, args []string) error {
	return withBackup(cmd, args[0], func(file io.ReadSeeker) (backup.Contents, error) { return server.Restore(cmd.Context(), config, file) })
}

func verify(cmd *cobra.Command, config server.Config, args []string) error {
	if len(args) == 1 {
		return withBackup(cmd, args[0], backup.Check)
	}
	reports, err := server.Verify(cmd.Context(), config)
	if err != nil {
		return err
	}
	for _, r := range reports {
		cmd.Printf("%s: %d changes in %d projects and branches, %d faults\n", r.Subject, r.Changes, r.Lines, len(r.Faults))
		for _, fault := range r.Faults {
			cmd.Println(" ", printable(fault))
			err = exitFails
		}
	}
	if len(reports) == 1 {
		cmd.Println("no projections were found to compare")
	}
	return err
}

func recoverAccount(cmd *cobra.Command, config server.Config, args []string) error {
	path, name, err := server.Recover(cmd.Context(), config, strings.Join(args, ""))
	if err == nil {
		cmd.Printf("Open this link on the running server to set a new password for %s. It works once, for a day:\n  %s%s\n",
			name, cmp.Or(os.Getenv("TOLCHAIN_URL"), new(remote).address()), path)
	}
	return err
}

// health serves a container that has no other program.
func health(cmd *cobra.Command, _ []string) error {
	host, port, err := net.SplitHostPort(cmp.Or(os.Getenv("TOLCHAIN_LISTEN"), "127.0.0.1:8080"))
	if err != nil {
		return err
	} else if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	scheme := map[bool]string{true: "http://", false: "https://"}[os.Getenv("TOLCHAIN_TLS_CERT") == ""]
	// The certificate is for the public name, and nothing is sent or taken here but a status.
	client := &http.Client{Timeout: 4 * time.Second, Transport: &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}}}
	request, err := http.NewRequestWithContext(cmd.Context(), http.MethodGet, scheme+net.JoinHostPort(host, port)+"/readyz", nil)
	if err == nil {
		_, _, err = exchange(client, request)
	}
	if err != nil {
		cmd.PrintErrln("tolchain:", err)
		return exitFails
	}
	return nil
}
