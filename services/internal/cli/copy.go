package cli

import (
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

func copyCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var name, records, reason string
	var revision, baseline int
	cmd := &cobra.Command{
		Use:     "copy NEW_ID",
		Short:   s.text("help.copy", "Copy a project, a baseline or a past revision, with its files, as a new project of yours"),
		Example: "  tolchain copy gearbox-heavy --project gearbox --baseline 1 --records values",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return message.Errorf("cli.needs_id_of_copy", "copy takes the id of the new project: %s", cmd.UseLine())
			}
			order := map[string]any{"to": args[0], "name": name, "records": records}
			if cmd.Flags().Changed("revision") {
				order["revision"] = revision
			}
			if cmd.Flags().Changed("baseline") {
				order["baseline"] = baseline
			}
			var copied app.Copied
			if err := r.call(cmd.Context(), http.MethodPost, "copy?reason="+url.QueryEscape(reason), order, &copied); err != nil {
				return err
			}
			if asJSON || copied.Origin == nil {
				return show(cmd, true, copied, nil)
			}
			cmd.Println(printable(copied.Project + ": " + s.copiedFrom(copied.Origin.Source)))
			return nil
		},
	}
	r.flags(cmd, s)
	cmd.Flags().IntVar(&revision, "revision", 0, s.text("help.copy_revision", "the `revision` to copy (default the newest)"))
	cmd.Flags().IntVar(&baseline, "baseline", 0, s.text("help.copy_baseline", "the `number` of the baseline to copy"))
	cmd.Flags().StringVar(&name, "name", "", s.text("help.copy_name", "the `name` of the copy (default that of the source)"))
	cmd.Flags().StringVar(&records, "records", string(team.AllRecords), s.text("help.copy_records", "which `records` of real pieces go along: all, values (without serials, builds and concessions) or none"))
	cmd.Flags().StringVarP(&reason, "message", "m", "", s.text("help.copy_reason", "the `reason`, for the history of the copy"))
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	return cmd
}

func (s speaker) copiedFrom(source team.Source) string {
	if source.Baseline > 0 {
		return s.text("cli.copied_from_baseline", "copied from %s, baseline %q (revision %d)", source.Project, source.BaselineName, source.Revision)
	}
	return s.text("cli.copied_from", "copied from %s, revision %d", source.Project, source.Revision)
}
