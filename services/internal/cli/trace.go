package cli

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/services/internal/pieces"
	"tolchain/solver"
)

// traceFlags say what is traced, and where.
type traceFlags struct {
	remote
	serial, batch, dimension, was, only string
	change, fromBaseline, toBaseline    int
}

func traceCommand(s speaker) *cobra.Command {
	var f traceFlags
	var asJSON bool
	var sheet string
	cmd := &cobra.Command{
		Use:   "trace [FILE]",
		Short: s.text("help.trace", "Trace a serial, a batch or a change of tolerance to its units, in a file or a project"),
		Args:  atMostOneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			trace, err := f.trace(cmd, args)
			if err != nil {
				return err
			} else if sheet == "" {
				return show(cmd, asJSON, trace, func(t *table) { t.trace(trace) })
			}
			data, err := trace.Write(strings.ToLower(strings.TrimPrefix(filepath.Ext(sheet), ".")), s.language)
			if err != nil {
				return err
			}
			return writeFile(sheet, data)
		},
	}
	f.flags(cmd, s)
	flags := cmd.Flags()
	flags.StringVar(&f.serial, "serial", "", s.text("help.trace_serial", "a piece's `serial`, or part.SERIAL"))
	flags.StringVar(&f.batch, "batch", "", s.text("help.trace_batch", "a batch's `id`"))
	flags.StringVar(&f.was, "was", "", s.text("help.trace_was", "with FILE: the model `file` before a change of tolerance"))
	flags.IntVar(&f.change, "change", 0, s.text("help.trace_change", "with --project: the `revision` that changed a tolerance"))
	flags.IntVar(&f.fromBaseline, "from-baseline", 0, s.text("help.trace_from", "with --project: the `number` of the baseline before a change"))
	flags.IntVar(&f.toBaseline, "to-baseline", 0, s.text("help.trace_to", "the `number` of the baseline after it (default the newest revision)"))
	flags.StringVar(&f.dimension, "dimension", "", s.text("help.trace_dimension", "of a change, only the dimension with this `id`"))
	flags.StringVar(&f.only, "only", "", s.text("help.trace_only", "only these `rows`: built, free, scrapped, before, between, after or differs"))
	flags.StringVarP(&sheet, "output", "o", "", s.text("help.trace_output", "write a .csv or .xlsx `file`"))
	flags.BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	return cmd
}

func (f *traceFlags) trace(cmd *cobra.Command, args []string) (*pieces.Trace, error) {
	ofProject := f.project != "" || f.change != 0 || f.fromBaseline != 0 || f.toBaseline != 0
	switch {
	case len(args) == 0 && f.was == "" && f.project != "":
		return f.traceProject(cmd.Context())
	case len(args) == 0 || ofProject:
		return nil, message.Errorf("cli.trace_where", "give either a file, with --was for a change, or --project, with --change or --from-baseline for a change")
	}
	trace, err := f.traceFile(cmd, args[0])
	if err != nil {
		return nil, err
	}
	return trace, trace.Keep(f.only)
}

func (f *traceFlags) traceFile(cmd *cobra.Command, name string) (*pieces.Trace, error) {
	m, err := readModel(cmd, name)
	if err != nil {
		return nil, err
	}
	stock := pieces.NewStock(m, solver.Options{})
	switch {
	case f.serial != "" && f.batch+f.was+f.dimension == "":
		return stock.TraceSerial(f.serial)
	case f.batch != "" && f.serial+f.was+f.dimension == "":
		return stock.TraceBatch(f.batch)
	case f.was == "" || f.serial+f.batch != "":
		return nil, message.Errorf("cli.trace_what", "name one thing to trace: --serial, --batch or --was")
	}
	old, err := readModel(cmd, f.was)
	if err != nil {
		return nil, err
	}
	return stock.TraceChange(cmd.Context(), pieces.Change{From: pieces.End{Model: old}, To: pieces.End{Model: m}, Dimension: f.dimension})
}

// traceProject reads every page, each at the revision of the first.
func (f *traceFlags) traceProject(ctx context.Context) (*pieces.Trace, error) {
	query := url.Values{"serial": {f.serial}, "batch": {f.batch}, "dimension": {f.dimension}, "only": {f.only}, "limit": {"1000"}}
	for name, value := range map[string]int{"change": f.change, "from_baseline": f.fromBaseline, "to_baseline": f.toBaseline} {
		if value != 0 {
			query.Set(name, strconv.Itoa(value))
		}
	}
	rows := []pieces.Row{}
	for {
		var page struct {
			Revision int
			pieces.Trace
		}
		if err := f.call(ctx, http.MethodGet, "trace?"+query.Encode(), nil, &page); err != nil {
			return nil, err
		}
		if rows = append(rows, page.Rows...); len(rows) >= page.Total || len(page.Rows) == 0 {
			page.Rows = rows
			return &page.Trace, nil
		}
		query.Set("revision", strconv.Itoa(page.Revision))
		query.Set("offset", strconv.Itoa(len(rows)))
	}
}

func (t *table) trace(trace *pieces.Trace) {
	counts := trace.Counts
	if trace.Changes == nil {
		t.row(t.text("cli.trace_counts", "Units: %d. Free pieces: %d. Scrapped: %d.", counts[pieces.Built], counts[pieces.Free], counts[pieces.Scrapped]))
	} else {
		t.row(t.text("cli.trace_when", "Units built before the change: %d; between its ends: %d; after it: %d.", counts[pieces.Before], counts[pieces.Between], counts[pieces.After]))
		t.row(t.text("cli.trace_differs", "Within one set of limits and not the other: pieces of %d units, and %d free pieces.", counts[pieces.Differs], counts[pieces.Free]))
	}
	for _, c := range trace.Concessions {
		t.row(t.text("cli.trace_concession", "Concession %s, %v: %s", c.ID, decisionText(c.Decision, c.With), c.Reason))
	}
	if len(trace.Rows) == 0 {
		return
	}
	t.row()
	for _, row := range trace.Table(t.language) {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = fmt.Sprint(cell)
			if number, isNumber := cell.(float64); isNumber {
				cells[i] = t.number(strconv.FormatFloat(number, 'f', -1, 64))
			}
		}
		t.row(cells...)
	}
}
