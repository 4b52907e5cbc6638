package cli

import (
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/services/internal/app"
	"tolchain/services/internal/intake"
)

// A recording is what "measure" needs to store a file in a project.
type recording struct {
	remote
	serial, reason            string
	remeasured, skipUnmatched bool
}

func (r *recording) flags(cmd *cobra.Command, s speaker) {
	cmd.Long = cmd.Short + ".\n\n" + s.text("help.measure_project",
		"With --project, the values are recorded there, and the exit code is 1 if a piece is out of its limits. The file may then also hold readings as JSON.")
	r.remote.flags(cmd, s)
	flags := cmd.Flags()
	flags.StringVar(&r.serial, "serial", "", s.text("help.measure_serial", "the `serial` of the one piece that the file is about, if it names none"))
	flags.StringVar(&r.reason, "reason", "", s.text("help.measure_reason", "a `text` that is kept in the history"))
	flags.BoolVar(&r.remeasured, "remeasured", false, s.text("help.remeasured", "the pieces have been measured again, and these values count"))
	flags.BoolVar(&r.skipUnmatched, "skip-unmatched", false, s.text("help.skip_unmatched", "leave out the characteristics that match no size"))
}

// query returns the parameters of the request.
func (r *recording) query(o intake.Options, chosen map[string]string) url.Values {
	query := url.Values{}
	for name, value := range map[string]string{
		"sheet": o.Sheet, "units": o.Units, "tolerance_units": o.ToleranceUnits, "layout": o.Layout, "accuracy": o.Accuracy,
		"serial": r.serial, "reason": r.reason,
	} {
		if value != "" {
			query.Set(name, value)
		}
	}
	query.Set("header", strconv.Itoa(o.Header))
	query.Set("remeasured", strconv.FormatBool(r.remeasured))
	query.Set("skip_unmatched", strconv.FormatBool(r.skipUnmatched))
	addPairs(query, "column", o.Columns)
	addPairs(query, "row", o.Rows)
	addPairs(query, "match", chosen)
	return query
}

func addPairs[T ~string](query url.Values, name string, pairs map[string]T) {
	for _, key := range slices.Sorted(maps.Keys(pairs)) {
		query.Add(name, key+"="+string(pairs[key]))
	}
}

// run records a file, and prints how its pieces came out.
func (r *recording) run(cmd *cobra.Command, name string, data []byte, query url.Values, asJSON bool) error {
	answer, _, err := r.send(cmd.Context(), http.MethodPost, "readings?"+query.Encode(), "application/octet-stream", data)
	if refused, ok := errors.AsType[*refusal](err); ok && len(refused.Errors) > 0 {
		return printRemarks(cmd, name, intake.Remarks{Errors: refused.Errors})
	} else if err != nil {
		return err
	}
	var recorded app.Recorded
	if err := json.Unmarshal(answer, &recorded); err != nil {
		return err
	}
	_ = printRemarks(cmd, name, intake.Remarks{Notes: recorded.Notes}) // It fails only for errors.
	if err := show(cmd, asJSON, recorded, func(t *table) { t.recorded(&recorded) }); err != nil || recorded.Within {
		return err
	}
	return exitFails
}

// recorded writes what was stored, and each size that is out of its limits.
func (t *table) recorded(r *app.Recorded) {
	out := slices.DeleteFunc(slices.Clone(r.Pieces), func(p app.JudgedPiece) bool { return p.Within })
	t.row(t.text("cli.readings_recorded", "Recorded as revision %d. Values: %d; pieces: %d; out of their limits: %d", r.Revision, r.Count, len(r.Pieces), len(out)))
	if len(out) == 0 {
		return
	}
	t.row()
	t.headings("", message.New("cli.head_recorded_piece", "Piece"), headSize, headMeasured, headLimits, message.New("cli.head_recorded_excess", "Out by"), headUnit)
	for _, p := range out {
		for _, of := range slices.Sorted(maps.Keys(p.Sizes)) {
			if size := p.Sizes[of]; size.Excess > 0 {
				limits := t.number(notation.Figure(size.Limits.Min)) + ".." + t.number(notation.Figure(size.Limits.Max))
				t.row(p.Serial, of, t.number(notation.Figure(size.Value)), limits, t.number(notation.Figure(size.Excess)), size.Unit)
			}
		}
	}
}
