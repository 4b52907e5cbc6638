package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/history"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

type pastChange struct {
	events.Change
	Effect *history.Effect `json:"effect"`
}

func historyCommand(s speaker) *cobra.Command {
	var r remote
	var asJSON bool
	var limit int
	cmd := &cobra.Command{
		Use:   "history [ENTRY]",
		Short: s.text("help.history", "List a project's changes and their effects, or those of one entry such as dimensions/bore"),
		Args:  atMostOneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			var page struct {
				Changes []pastChange `json:"changes"`
			}
			query := url.Values{"entry": args, "limit": {strconv.Itoa(min(limit, 100))}}
			if err := r.call(cmd.Context(), http.MethodGet, "history?"+query.Encode(), nil, &page); err != nil {
				return err
			}
			effects := map[int]*history.Effect{}
			for i := range page.Changes {
				if _, known := effects[page.Changes[i].Revision]; !known {
					var wanted []string
					for _, c := range page.Changes[i:] {
						wanted = append(wanted, strconv.Itoa(c.Revision))
					}
					var answer struct{ Effects map[int]*history.Effect }
					if err := r.call(cmd.Context(), http.MethodGet, "effects?of="+strings.Join(wanted, ","), nil, &answer); err != nil {
						return err
					}
					maps.Copy(effects, answer.Effects)
				}
				page.Changes[i].Effect = effects[page.Changes[i].Revision]
			}
			if asJSON {
				return show(cmd, true, page, nil)
			}
			for _, c := range page.Changes {
				for _, line := range c.lines(s) {
					cmd.Println(printable(line))
				}
			}
			return nil
		},
	}
	r.flags(cmd, s)
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	cmd.Flags().IntVar(&limit, "limit", 20, s.text("help.limit", "how many changes, up to 100"))
	return cmd
}

// The most that is listed of one change.
const (
	shownEdits   = 10 // and as many effects
	shownBatches = 3
)

func (c pastChange) lines(s speaker) []string {
	lines := []string{strings.TrimSpace(fmt.Sprintf("%d  %s  %s  %s", c.Revision, c.Time.Local().Format("2006-01-02 15:04"), c.Author, c.Reason))}
	for _, line := range append(s.editLines(c.Events), s.effectLines(c.Effect)...) {
		lines = append(lines, "    "+line)
	}
	return lines
}

func (s speaker) editLines(all []events.Event) (lines []string) {
	edits, batches := separateNotes(all)
	value := func(v json.RawMessage) string { return cmp.Or(strings.Trim(string(v), `"`), s.say(absent)) }
	for _, e := range edits[:min(len(edits), shownEdits)] {
		if _, name, isFile := team.FileOf(e); isFile {
			lines = append(lines, s.text("cli.file_uploaded", "uploaded the file %q", name))
		} else if source, isCopy := team.SourceOf(e); isCopy {
			lines = append(lines, s.copiedFrom(source))
		} else if deed, told := unitDeed(e); told {
			lines = append(lines, s.say(deed))
		} else if e.Field != "" {
			lines = append(lines, fmt.Sprintf("%s %s: %.80s → %.80s", e.Path, e.Field, value(e.Old), value(e.New)))
		} else {
			lines = append(lines, e.Path+" "+s.say(action(e)))
		}
	}
	if len(edits) > shownEdits {
		lines = append(lines, s.text("cli.more_edits", "and %d more", len(edits)-shownEdits))
	}
	if len(batches) > shownBatches {
		batches = append(batches[:shownBatches], "…")
	}
	if len(batches) > 0 {
		lines = append(lines, s.text("cli.batches_noted", "the old process is noted on %s", strings.Join(batches, ", ")))
	}
	return lines
}

// absent stands for a value or a result that does not exist on one side of a change.
var absent = message.New("cli.absent", "none")

// actions are what can happen to a whole entry.
var actions = []message.Message{
	message.New("cli.added", "added"),
	message.New("cli.removed", "removed"),
	message.New("cli.changed", "changed"),
	message.New("cli.renamed", "renamed"),
	message.New("cli.reordered", "reordered"),
	message.New("cli.recorded", "recorded"),
}

// action returns the end of an event's type, such as "added" of "cut.added".
func action(e events.Event) message.Message {
	name := e.Type[strings.IndexByte(e.Type, '.')+1:]
	for _, m := range actions {
		if m.Text == name {
			return m
		}
	}
	return message.Plain(name)
}

// separateNotes parts what someone edited from the lines of made_with that the server added to batches because an operation
// changed. It returns the ids of those batches, sorted. The screen has the same rule.
func separateNotes(all []events.Event) (edits []events.Event, batches []string) {
	if !slices.ContainsFunc(all, func(e events.Event) bool { return entry.Path(e.Path).Top() == entry.Processes }) {
		return all, nil
	}
	for _, e := range all {
		if id, ok := entry.Path(e.Path).In(entry.Measurements); ok && e.Field == "made_with" && listLength(e.New) > listLength(e.Old) {
			batches = append(batches, id)
		} else {
			edits = append(edits, e)
		}
	}
	slices.Sort(batches)
	return edits, batches
}

// listLength returns the length of a JSON list, or 0 for any other value.
func listLength(value json.RawMessage) int {
	var items []json.RawMessage
	_ = json.Unmarshal(value, &items)
	return len(items)
}

// effectLines lists each view of a result that a change has moved.
func (s speaker) effectLines(effect *history.Effect) (lines []string) {
	if effect == nil {
		return nil
	}
	add := func(title string, before, after *solver.Requirement) {
		// A rate can stay at 0 or at 100 % while the result moves, so the first figure that shows the move is written.
		for _, describe := range []func(*solver.Requirement) string{s.outcome, s.outcomeWithMargin, s.outcomeWithWorstCase} {
			if was, is := describe(before), describe(after); was != is {
				lines = append(lines, fmt.Sprintf("= %s: %s → %s", title, was, is))
				return
			}
		}
	}
	for _, moved := range effect.Moved[:min(len(effect.Moved), shownEdits)] {
		add(moved.Path, moved.Before, moved.After)
		for _, view := range figures.Views(moved.After, nil) {
			if !view.IsDrawn() && moved.Before != nil {
				add(moved.Path+" "+s.say(view.Name()), view.In(moved.Before), view.Requirement)
			}
		}
		for _, view := range figures.Views(moved.Before, nil) {
			if moved.After != nil && view.In(moved.After) == nil {
				add(moved.Path+" "+s.say(view.Name()), view.Requirement, nil)
			}
		}
	}
	if more := effect.MovedCount - shownEdits; more > 0 {
		lines = append(lines, "= "+s.text("cli.more_results_move", "other results that move: %d", more))
	}
	return lines
}

func (s speaker) outcome(r *solver.Requirement) string {
	switch {
	case r == nil, r.Verdict == solver.None && r.Prediction == nil:
		return s.say(absent)
	case r.Prediction == nil:
		return s.term(r.Verdict)
	}
	return s.term(r.Verdict) + ", " + s.say(figures.Rate(r.Prediction, figures.Allowed(r)))
}

func (s speaker) outcomeWithMargin(r *solver.Requirement) string {
	if r == nil || r.Margin == nil {
		return s.outcome(r)
	}
	margin := message.Number(figures.ScaleOf(r).Margin(r.Margin))
	return strings.TrimSpace(s.text("cli.with_margin", "%s, margin %v %s", s.term(r.Verdict), margin, s.term(r.Unit)))
}

func (s speaker) outcomeWithWorstCase(r *solver.Requirement) string {
	if r == nil || r.WorstCase == nil {
		return s.outcome(r)
	}
	span := message.Number(figures.Span(figures.Ends(r, r.WorstCase.Min, r.WorstCase.Max)))
	return strings.TrimSpace(s.text("cli.with_worst_case", "worst case %v %s", span, s.term(r.Unit)))
}
