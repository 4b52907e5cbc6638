package cli

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// A pickList is a matching, with the revision that it is of if it comes from a server.
type pickList struct {
	Revision int `json:"revision,omitempty"`
	solver.Matching
}

func matchCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var options solver.MatchOptions
	cmd := &cobra.Command{
		Use:   "match [FILE]",
		Short: s.text("help.match_command", "Find the pick list that builds the most good units from the measured pieces"),
		Long: s.text("help.match_long", "Find the pick list that builds the most good units from the free pieces of a file, or of a project on a server.\n\n"+
			"The exit code is 1 if no unit can be built."),
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 || (len(args) == 1) == (r.project != "") {
				return message.Errorf("cli.match_file_or_project", "%s takes either one file or --project", cmd.Name())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := findPickList(cmd, args, &r, options)
			if err != nil {
				return err
			}
			if err := show(cmd, asJSON, found, func(t *table) { t.matching(&found.Matching) }); err != nil || found.Count > 0 {
				return err
			}
			return exitFails
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&asJSON, "json", false, s.text("help.json_answer", "print the answer as JSON"))
	flags.StringSliceVar(&options.Parts, "parts", nil, s.text("help.match_parts", "match only these `parts`, with commas between, and take the others as made"))
	flags.IntVar(&options.Oldest, "oldest", 0, s.text("help.match_oldest", "take only this `number` of each part's pieces, the first to be measured"))
	r.flags(cmd, s)
	return cmd
}

func findPickList(cmd *cobra.Command, args []string, r *remote, options solver.MatchOptions) (found pickList, err error) {
	if len(args) == 0 {
		query := url.Values{"parts": {strings.Join(options.Parts, ",")}, "oldest": {strconv.Itoa(options.Oldest)}}
		err = r.call(cmd.Context(), http.MethodGet, "matching?"+query.Encode(), nil, &found)
		return found, err
	}
	m, err := readModel(cmd, args[0])
	if err != nil {
		return found, err
	}
	matching, err := solver.NewBench(m, solver.Options{}).Match(cmd.Context(), options)
	if err != nil {
		return found, errorAt(args[0], err)
	}
	return pickList{Matching: *matching}, nil
}

func (t *table) matching(found *solver.Matching) {
	if found.Count > 0 {
		t.sets(found)
		t.row()
	}
	if found.Exact {
		t.row(t.text("cli.matched_exact", "Good units: %d, and no list has more", found.Count))
	} else {
		t.row(t.text("cli.matched_best", "Good units: %d, the best found; no list has more than %d", found.Count, found.UpperBound))
	}
	if random := message.Number(fmt.Sprintf("%.1f", found.Random)); found.RandomEstimated {
		t.row(t.text("cli.matched_random_estimated", "Random assembly: %v on average, estimated from a sample", random))
	} else if found.UpperBound > 0 {
		t.row(t.text("cli.matched_random", "Random assembly: %v on average", random))
	}
	for _, part := range found.Parts {
		if len(part.LeftOver) > 0 {
			t.row(t.text("cli.matched_left_over", "Left over of %s: %s", part.Part, strings.Join(part.LeftOver, ", ")))
		}
		if len(part.Rework) > 0 {
			t.row(t.text("cli.matched_rework", "Awaiting rework, of %s: %s", part.Part, strings.Join(part.Rework, ", ")))
		}
		if part.Newer > 0 {
			t.row(t.text("cli.matched_newer", "Newer pieces of %s that took no part: %d", part.Part, part.Newer))
		}
	}
	for _, warning := range found.WarningsCoded {
		t.row(t.text("cli.assumption", "Note: %v.", warning))
	}
}

// sets writes a row for each unit, with the margin of each requirement and what closes it.
func (t *table) sets(found *solver.Matching) {
	heads := []string{"#"}
	for _, part := range found.Parts {
		heads = append(heads, part.Part)
	}
	for _, r := range found.Requirements {
		heads = append(heads, t.text("cli.matched_margin", "%s: margin", r.ID))
	}
	t.row(heads...)
	for i, set := range found.Sets {
		unit, cells := found.Units[i], slices.Concat([]string{strconv.Itoa(i + 1)}, set)
		for _, r := range found.Requirements {
			cell := "-"
			if margin, known := unit.Margins[r.ID]; known {
				cell = t.number(scaleOfMargin(r.Limits, margin).Margin(&margin)) + " " + t.term(r.Unit)
			}
			if take := unit.Takes[r.ID]; take != nil {
				cell += "  " + t.take(take)
			}
			cells = append(cells, strings.TrimSpace(cell))
		}
		if len(unit.Undecided) > 0 {
			cells = append(cells, t.text("cli.matched_undecided", "no concession yet: %s", strings.Join(unit.Undecided, ", ")))
		}
		t.row(cells...)
	}
}

// scaleOfMargin gives about three digits of the width of some limits or, with only one limit, of the margin itself.
func scaleOfMargin(limits *solver.Limits, margin float64) figures.Scale {
	if limits == nil || limits.Min == nil || limits.Max == nil {
		return figures.ScaleFor(margin)
	}
	return figures.ScaleFor(*limits.Max - *limits.Min)
}

func (t *table) take(take *solver.Take) string {
	if take.Way == model.Selection {
		if numbers := slices.Compact(slices.Sorted(maps.Values(take.Groups))); len(numbers) != 1 || numbers[0] == 0 {
			return t.text("cli.take_no_group", "not of one group")
		}
		return t.text("cli.take_group", "group %d", take.Number)
	} else if take.Size == nil {
		return ""
	}
	size := message.Join(" ", message.Number(fmt.Sprintf("%.6g", *take.Size)), figures.Term(take.Unit))
	switch {
	case take.Way == model.Fitting:
		return t.text("cli.take_stock", "take off %v", size)
	case take.Way != model.Shims:
		return t.text("cli.take_setting", "set to %v", size)
	case len(take.Possible) > 0:
		return t.text("cli.take_shim_likely", "shim %v, to be checked at assembly", size)
	}
	return t.text("cli.take_shim", "shim %v", size)
}
