package cli

import (
	"cmp"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/backup"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/server"
)

// maintenance returns a command on the data of a server, which may be running.
func maintenance(s speaker, use, short string, args cobra.PositionalArgs, run func(*cobra.Command, server.Config, []string) error) *cobra.Command {
	var config server.Config
	cmd := &cobra.Command{Use: use, Short: short, Args: args, RunE: func(cmd *cobra.Command, args []string) error { return run(cmd, config, args) }}
	brokerFlags(cmd, s, &config)
	return cmd
}

func maintenanceCommands(s speaker) []*cobra.Command {
	return []*cobra.Command{
		maintenance(s, "backup FILE", s.text("help.backup", "Write every project and account to one file, also while the server runs"), oneFile, writeBackup),
		maintenance(s, "restore FILE", s.text("help.restore", "Read a backup into an empty folder or an empty cluster"), oneFile, restore),
		maintenance(s, "verify [BACKUP]", s.text("help.verify", "Check every hash of the log and compare the projections with it, or check a backup"), atMostOneArgument, verify),
		maintenance(s, "recover [NAME]", s.text("help.recover", "Print a link that sets a new password for the owner, or for another account"), atMostOneArgument, recoverAccount),
		{Use: "health", Short: s.text("help.health", "Exit with 0 if the server at TOLCHAIN_LISTEN on this machine is ready"), Args: noArguments, RunE: health},
	}
}

func summarise(cmd *cobra.Command, c backup.Contents, err error) error {
	if err != nil {
		return err
	}
	s := speakerOf(cmd)
	cmd.PrintErrln(s.text("cli.backup_contents", "%d changes in %d projects and branches, and %d records of accounts", c.Changes, c.Logs, c.Keys))
	if c.Files > 0 {
		cmd.PrintErrln(s.text("cli.backup_files", "files: %d", c.Files))
	}
	for _, damage := range figures.AllCoded(c.Damaged, c.DamagedCoded) {
		cmd.PrintErrln(s.text("cli.backup_stops", "it stops at the last good revision of %v", damage))
	}
	if c.LostKeys > 0 {
		cmd.PrintErrln(s.text("cli.backup_lacks_accounts", "records of accounts that it lacks, since they are damaged: %d", c.LostKeys))
	}
	if len(c.LostFiles) > 0 {
		cmd.PrintErrln(s.text("cli.backup_lacks_files", "files that it lacks, since they are damaged: %d", len(c.LostFiles)))
	}
	for _, warning := range c.Warnings {
		cmd.PrintErrln(printable(s.say(warning)))
	}
	if !c.Whole() {
		return exitFails
	}
	return nil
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
	if _, missing := os.Stat(args[0]); missing == nil && !contents.Whole() {
		_ = summarise(cmd, contents, nil) // This says what is damaged.
		return message.Errorf("cli.backup_not_replaced", "%s is not replaced, since it may hold more than the damaged store does; choose another name", args[0])
	}
	return summarise(cmd, contents, server.Rename(file.Name(), args[0]))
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
		_ = file.Close()
		if name == "-" {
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
		return errorAt(name, err)
	}
	return summarise(cmd, contents, nil)
}

func restore(cmd *cobra.Command, config server.Config, args []string) error {
	return withBackup(cmd, args[0], func(file io.ReadSeeker) (backup.Contents, error) { return server.Restore(cmd.Context(), config, file) })
}

func verify(cmd *cobra.Command, config server.Config, args []string) error {
	if len(args) == 1 {
		err := withBackup(cmd, args[0], backup.Check)
		if err == nil {
			cmd.PrintErrln(speakerOf(cmd).text("cli.backup_sound", "the backup is sound, and can be restored"))
		}
		return err
	}
	reports, err := server.Verify(cmd.Context(), config)
	if err != nil {
		return err
	}
	s, logsAndProjections := speakerOf(cmd), 0
	for _, r := range reports {
		subject := message.OfText(r.Subject, &r.SubjectCoded)
		switch {
		case r.OfAccounts:
			cmd.Println(s.text("cli.verified_accounts", "%v: %d faults", subject, len(r.Faults)))
		case r.Files > 0:
			cmd.Println(s.text("cli.verified_files", "%v: %d checked, %d faults", subject, r.Files, len(r.Faults)))
		default:
			logsAndProjections++
			cmd.Println(s.text("cli.verified", "%v: %d changes in %d projects and branches, %d faults", subject, r.Changes, r.Lines, len(r.Faults)))
		}
		for _, fault := range figures.AllCoded(r.Faults, r.FaultsCoded) {
			cmd.Println(" ", printable(s.say(fault)))
			err = exitFails
		}
	}
	if logsAndProjections == 1 {
		cmd.Println(s.text("cli.no_projections", "no projections were found to compare"))
	}
	return err
}

func recoverAccount(cmd *cobra.Command, config server.Config, args []string) error {
	path, name, err := server.Recover(cmd.Context(), config, strings.Join(args, ""))
	if err == nil {
		cmd.Printf("%s\n  %s%s\n", speakerOf(cmd).text("cli.recovery_link", "Open this link on the running server to set a new password for %s. It works once, for a day:", name),
			cmp.Or(os.Getenv("TOLCHAIN_URL"), new(remote).address()), path)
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
	scheme := "http://"
	if os.Getenv("TOLCHAIN_TLS_CERT") != "" {
		scheme = "https://"
	}
	// The certificate is for the public name, and nothing is sent or taken here but a status.
	client := &http.Client{Timeout: 4 * time.Second, Transport: &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}}}
	request, err := http.NewRequestWithContext(cmd.Context(), http.MethodGet, scheme+net.JoinHostPort(host, port)+"/readyz", nil)
	if err == nil {
		_, _, err = exchange(client, request)
	}
	if err != nil {
		printError(cmd, speakerOf(cmd), err)
		return exitFails
	}
	return nil
}
