package cli

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/app"
)

func searchCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var kinds []string
	var limit, offset int
	cmd := &cobra.Command{
		Use:   "search WORDS...",
		Short: s.text("help.search", "Find parts, sizes, requirements, reasons and comments in your projects on a server"),
		RunE: func(cmd *cobra.Command, words []string) error {
			if len(words) == 0 {
				return message.Errorf("cli.search_needs_words", "name the words to find, as in: tolchain search bearing 6205")
			}
			query := url.Values{
				"q": {strings.Join(words, " ")}, "kind": kinds, "project": {r.project}, "limit": {strconv.Itoa(limit)}, "offset": {strconv.Itoa(offset)},
			}
			data, _, err := r.sendTo(cmd.Context(), http.MethodGet, "search?"+query.Encode(), "application/json", nil)
			var found app.Hits
			if err == nil {
				err = json.Unmarshal(data, &found)
			}
			if err != nil {
				return err
			} else if asJSON {
				return show(cmd, true, found, nil)
			}
			t := newTable(cmd.OutOrStdout(), s)
			t.hits(found, offset)
			return t.flush()
		},
	}
	r.flags(cmd, s)
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	cmd.Flags().StringSliceVar(&kinds, "kind", nil,
		s.text("help.search_kind", "only these `kinds`: project, part, size, requirement, entry, change, proposal, baseline or comment"))
	cmd.Flags().IntVar(&limit, "limit", 20, s.text("help.search_limit", "how many hits, up to 200"))
	cmd.Flags().IntVar(&offset, "offset", 0, s.text("help.search_offset", "how many hits to leave out before those"))
	return cmd
}

// hits writes a line for each hit of a page, and says what is left out.
func (t *table) hits(found app.Hits, offset int) {
	for _, h := range found.Hits {
		text := h.Excerpt
		if h.Title != h.Path && !strings.HasSuffix(h.Path, "/"+h.Title) {
			text = strings.TrimSuffix(h.Title+": "+h.Excerpt, ": ")
		}
		t.row(h.Project, h.Path, cmp.Or(text, h.Title))
	}
	if found.Total == 0 {
		t.row(t.text("cli.search_nothing", "Nothing is found."))
	} else if offset+len(found.Hits) < found.Total {
		t.row(t.text("cli.search_page", "Shown: %d of %d. The next ones need --offset %d.", len(found.Hits), found.Total, offset+len(found.Hits)))
	}
	if !found.Complete {
		t.row(t.text("cli.search_behind", "The index is still catching up, so some hits may be missing or out of date."))
	}
}
