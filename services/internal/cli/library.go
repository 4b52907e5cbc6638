package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

func libraryCommand(s speaker) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "library",
		Short: s.text("help.library", "Publish parts, methods and materials, and use them in other projects"),
		Args:  noArguments,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(listItemsCommand(s), publishCommand(s), impactCommand(s), listPinsCommand(s), useCommand(s), updateCommand(s), detachCommand(s))
	return cmd
}

func oneArgument(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return message.Errorf("library.needs_one_argument", "%s takes one argument: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

var (
	headItem         = message.New("library.head_item", "Item")
	headItemRevision = message.New("library.head_revision", "Revision")
)

func (s speaker) kindOfItem(kind string) string {
	switch kind {
	case team.MethodItem:
		return s.text("library.kind_method", "method")
	case team.MaterialItem:
		return s.text("library.kind_material", "material")
	}
	return s.text("library.kind_part", "part")
}

func listItemsCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var kind string
	cmd := &cobra.Command{
		Use:   "list [TEXT]",
		Short: s.text("help.library_list", "List what the server's projects have published"),
		Args:  atMostOneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			items := []app.LibraryItem{}
			for offset, total := 0, 1; offset < total; offset += 500 {
				var page app.LibraryPage
				query := url.Values{"text": args, "kind": {kind}, "offset": {strconv.Itoa(offset)}, "limit": {"500"}}
				data, _, err := r.sendTo(cmd.Context(), http.MethodGet, "library?"+query.Encode(), "", nil)
				if err = cmp.Or(err, json.Unmarshal(data, &page)); err != nil {
					return err
				}
				total = page.Total
				for _, item := range page.Items {
					if r.project == "" || r.project == item.Project {
						items = append(items, item)
					}
				}
			}
			return show(cmd, asJSON, app.LibraryPage{Items: items, Total: len(items)}, func(t *table) { t.items(items) })
		},
	}
	r.flags(cmd, s)
	cmd.Flags().StringVar(&kind, "kind", "", s.text("help.library_kind", "only this `kind`: part, method or material"))
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	return cmd
}

func (t *table) items(items []app.LibraryItem) {
	if len(items) == 0 {
		t.row(t.text("library.nothing_found", "No published item matches."))
		return
	}
	t.headings("", headItem, message.New("library.head_kind", "Kind"), message.New("library.head_name", "Name"),
		message.New("library.head_number", "Number"), headItemRevision, message.New("library.head_users", "Used by"))
	for _, item := range items {
		t.row(fmt.Sprint(item.Project, "/", item.Item), t.kindOfItem(item.Kind), item.Latest.Name, item.Latest.PartNumber, item.Latest.Label, strconv.Itoa(item.UserCount))
	}
}

func publishCommand(s speaker) *cobra.Command {
	var r remote
	var asked app.NewPublication
	var baseline int
	cmd := &cobra.Command{
		Use:   "publish ENTRY",
		Short: s.text("help.library_publish", "Publish an entry such as parts/bearing, or release its next revision"),
		Args:  oneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			path := "publications"
			if cmd.Flags().Changed("baseline") {
				path += "?baseline=" + strconv.Itoa(baseline)
			}
			asked.Entry = args[0]
			var written app.Written
			if err := r.call(cmd.Context(), http.MethodPost, path, asked, &written); err != nil {
				return err
			}
			for _, note := range written.Notes {
				cmd.PrintErrln(printable(s.say(message.OfText(note.Message, note.Coded))))
			}
			var item app.PublicationChange
			err := r.call(cmd.Context(), http.MethodGet, fmt.Sprint("publications/", written.Number), nil, &item)
			if err == nil {
				cmd.Println(printable(s.text("library.published", "%s is published as %s, revision %s", item.Latest.Name, fmt.Sprint(r.project, "/", item.Item), item.Latest.Label)))
			}
			return err
		},
	}
	r.flags(cmd, s)
	cmd.Flags().StringVar(&asked.Label, "label", "", s.text("help.library_new_label", "the `label` of the revision (default the part's own, or the next letter)"))
	cmd.Flags().StringVarP(&asked.Note, "note", "m", "", s.text("help.library_note", "a `text` that tells its users what has changed"))
	cmd.Flags().IntVar(&baseline, "baseline", 0, s.text("help.library_baseline", "publish it as it is in the baseline with this `number`"))
	return cmd
}

func listPinsCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "pins",
		Short: s.text("help.library_pins", "List the shared items that a project uses"),
		Args:  noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var list app.PinList
			if err := r.call(cmd.Context(), http.MethodGet, "pins", nil, &list); err != nil {
				return err
			}
			return show(cmd, asJSON, list, func(t *table) { t.pinsOfLibrary(list.Pins) })
		},
	}
	r.flags(cmd, s)
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	return cmd
}

func (t *table) pinsOfLibrary(pins []app.Pin) {
	if len(pins) == 0 {
		t.row(t.text("library.no_pins", "The project uses no shared item."))
		return
	}
	t.headings("", message.New("library.head_pin", "Pin"), headItem, headItemRevision, message.New("library.head_state", "State"))
	for _, pin := range pins {
		state := t.text("library.state_current", "up to date")
		switch {
		case pin.State == app.PinUnknown:
			state = t.text("library.state_unknown", "not published on this server")
		case pin.Proposal != 0:
			state = t.text("library.state_offered", "revision %s waits in proposal %d", pin.Latest.Label, pin.Proposal)
		case pin.Withdrawn != nil:
			state = t.text("library.state_withdrawn", "withdrawn")
		case pin.State == app.PinOutdated:
			state = t.text("library.state_outdated", "revision %s is out", pin.Latest.Label)
		}
		t.row(pin.Pin, fmt.Sprint(pin.Project, "/", pin.Item), pin.Label, state)
	}
}

// A pinWrite is a change of a project's pins, on its main line or in a proposal.
type pinWrite struct {
	remote
	reason   string
	proposal int
}

func (p *pinWrite) flags(cmd *cobra.Command, s speaker) {
	p.remote.flags(cmd, s)
	cmd.Flags().StringVarP(&p.reason, "reason", "m", "", s.text("help.reason", "why, for the history"))
	cmd.Flags().IntVar(&p.proposal, "proposal", 0, s.text("help.library_proposal", "make the change in the proposal with this `number`"))
}

func (p *pinWrite) run(cmd *cobra.Command, method, path string, body any) error {
	line := p.project
	if p.proposal != 0 {
		within := fmt.Sprint("proposals/", p.proposal)
		line, path = line+"/"+within, within+"/"+path
	}
	var written app.Written
	err := p.call(cmd.Context(), method, path+"?reason="+url.QueryEscape(p.reason), body, &written)
	if err == nil {
		cmd.Println(speakerOf(cmd).text("cli.pushed", "%s is at revision %d", line, written.Revision))
	}
	return err
}

func labelFlag(cmd *cobra.Command, s speaker, label *string) {
	cmd.Flags().StringVar(label, "label", "", s.text("help.library_label", "the `label` of the revision (default the latest)"))
}

func useCommand(s speaker) *cobra.Command {
	var p pinWrite
	var asked app.NewPin
	cmd := &cobra.Command{
		Use:   "use ITEM",
		Short: s.text("help.library_use", "Use a published item, such as bearings/1, in a project"),
		Args:  oneArgument,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var number string
			asked.Project, number, _ = strings.Cut(args[0], "/")
			if asked.Item, err = strconv.Atoi(number); err != nil {
				return message.Errorf("library.bad_item", "%.100q names no item; write it as \"tolchain library list\" does, such as bearings/1", args[0])
			}
			return p.run(cmd, http.MethodPost, "pins", asked)
		},
	}
	p.flags(cmd, s)
	labelFlag(cmd, s, &asked.Label)
	cmd.Flags().StringVar(&asked.As, "as", "", s.text("help.library_as", "the `id` that it gets in this project"))
	return cmd
}

func updateCommand(s speaker) *cobra.Command {
	var p pinWrite
	var label string
	cmd := &cobra.Command{
		Use:   "update PIN",
		Short: s.text("help.library_update", "Bring a pin to another revision of its item"),
		Args:  oneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.run(cmd, http.MethodPost, "pins/"+url.PathEscape(args[0])+"/update", map[string]string{"label": label})
		},
	}
	p.flags(cmd, s)
	labelFlag(cmd, s, &label)
	return cmd
}

func detachCommand(s speaker) *cobra.Command {
	var p pinWrite
	cmd := &cobra.Command{
		Use:   "detach PIN",
		Short: s.text("help.library_detach", "Remove a pin, and keep its entries as the project's own"),
		Args:  oneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.run(cmd, http.MethodDelete, "pins/"+url.PathEscape(args[0]), nil)
		},
	}
	p.flags(cmd, s)
	return cmd
}

func impactCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var proposal int
	cmd := &cobra.Command{
		Use:   "impact [NUMBER]",
		Short: s.text("help.library_impact", "Show what releasing the project's item with a number would do to its users"),
		Args:  atMostOneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			path := fmt.Sprint("proposals/", proposal, "/impact")
			if (len(args) == 0) == (proposal == 0) {
				return message.Errorf("library.impact_of_what", "give either the number of a published item, or --proposal")
			} else if proposal == 0 {
				path = "publications/" + url.PathEscape(args[0]) + "/impact"
			}
			var impact app.Impact
			for !impact.Complete { // The server goes on solving for some seconds in each request.
				impact = app.Impact{}
				if err := r.call(cmd.Context(), http.MethodGet, path, nil, &impact); err != nil {
					return err
				}
			}
			return show(cmd, asJSON, impact, func(t *table) { t.impact(&impact) })
		},
	}
	r.flags(cmd, s)
	cmd.Flags().IntVar(&proposal, "proposal", 0, s.text("help.library_impact_proposal", "show it for the changes of the proposal with this `number`"))
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	return cmd
}

func (t *table) impact(impact *app.Impact) {
	if len(impact.Items) == 0 {
		t.row(t.text("library.no_item_changes", "No published item changes."))
	} else if len(impact.Assemblies)+impact.Hidden == 0 {
		t.row(t.text("library.no_users", "No project is affected."))
	}
	if impact.Conflicts {
		t.row(t.text("library.impact_conflicts", "The proposal cannot be merged as it stands, so these figures are of its own model."))
	}
	for _, item := range impact.Items {
		if item.Problem != "" {
			t.row(item.Latest.Name + ": " + t.say(message.OfText(item.Problem, item.ProblemCoded)))
		}
	}
	namesakes := map[string]int{} // A copy keeps the name of its source.
	for _, a := range impact.Assemblies {
		namesakes[a.ProjectName]++
	}
	for _, a := range impact.Assemblies {
		name := cmp.Or(a.ProjectName, a.Project)
		if name != a.Project && namesakes[name] > 1 {
			name = fmt.Sprintf("%s (%s)", name, a.Project)
		}
		if a.Effect == nil {
			t.row(t.text("library.not_solved", "%s is not solved with the change: %v", name, message.OfText(a.Problem, a.ProblemCoded)))
			continue
		}
		t.row(fmt.Sprintf("%s: %s → %s", name, t.term(a.Effect.Before.Verdict), t.term(a.Effect.After.Verdict)))
		lines := t.effectLines(a.Effect)
		if len(lines) == 0 {
			lines = []string{t.text("library.no_figure_moves", "No reject rate, margin or worst case changes in the digits that are shown.")}
		}
		for _, line := range lines {
			t.row("    " + line)
		}
	}
	isPart := func(item app.ChangedItem) bool { return item.Kind == team.PartItem }
	if len(impact.Assemblies) > 0 && !slices.ContainsFunc(impact.Items, isPart) {
		t.row(t.text("library.parts_keep_figures", "Shared parts keep the methods and materials that they were published with, so their share of the effect is left out."))
	}
	if impact.Hidden > 0 {
		t.row(t.text("library.hidden_users", "Other projects that use it, and that you may not see: %d", impact.Hidden))
	}
}
