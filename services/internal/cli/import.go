package cli

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/intake"
	"tolchain/solver"
)

// pairs is a flag that may be repeated, such as --column D=minus. The value holds no equals sign.
type pairs[T ~string] struct{ into *map[string]T }

func (p pairs[T]) String() string { return "" }
func (p pairs[T]) Type() string   { return "pair" }

func (p pairs[T]) Set(text string) error {
	at := strings.LastIndexByte(text, '=')
	if at < 0 {
		return message.Errorf("cli.no_equals_sign", "it needs an equals sign")
	} else if *p.into == nil {
		*p.into = map[string]T{}
	}
	(*p.into)[text[:at]] = T(text[at+1:])
	return nil
}

// tableFlags adds the flags that correct the reading of any table.
func tableFlags(cmd *cobra.Command, s speaker, o *intake.Options, roles []intake.Role) {
	flags := cmd.Flags()
	flags.StringVar(&o.Sheet, "sheet", "", s.text("help.sheet", "the `name` of the sheet in a workbook"))
	flags.IntVar(&o.Header, "header", 0, s.text("help.header", "the `row` of a sheet's headings, or -1 if it has none"))
	flags.Var(pairs[intake.Role]{&o.Columns}, "column", s.text("help.column", "what a column of a sheet holds, as `D=minus`; one of %v", roles))
	flags.Var(pairs[intake.Role]{&o.Rows}, "row", s.text("help.row", "take a row of a sheet in or out, as `7=out` or 7-9=in"))
	flags.StringVar(&o.Units, "units", "", s.text("help.units", "mm or in, for the figures of a sheet that name no unit"))
	flags.StringVar(&o.ToleranceUnits, "tolerance-units", "", s.text("help.tolerance_units", "um, thou or same, for the tolerances of a sheet that name no unit"))
}

func sheetFlags(cmd *cobra.Command, s speaker, o *intake.Options) {
	tableFlags(cmd, s, o, intake.StackRoles)
	cmd.Flags().StringVar(&o.Limits, "limits", "", s.text("help.limits", "the limits of a sheet's stack, as `0.4..0.9`"))
}

func importCommand(s speaker) *cobra.Command {
	var options intake.Options
	var target, into string
	var step cadImport
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: s.text("help.import", "Turn a stack-up sheet or a STEP file into a model file"),
		Args:  oneFile,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if into != "" {
				if options.Into, err = readModel(cmd, into); err != nil {
					return err
				}
			}
			var m *model.Model
			if step.applies(args[0]) {
				step.request.Requirement, step.request.Limits = options.Name, options.Limits
				m, err = step.run(cmd, args[0], options.Into)
			} else {
				m, err = readModel(cmd, args[0], options)
			}
			if err != nil {
				return err
			}
			return writeModel(cmd, m, target)
		},
	}
	sheetFlags(cmd, s, &options)
	step.flags(cmd, s)
	cmd.Flags().StringVar(&options.Name, "requirement", "", s.text("help.requirement", "the `id` of its requirement (default stack)"))
	cmd.Flags().StringVar(&into, "into", "", s.text("help.into", "add it to the model in this `file`"))
	cmd.Flags().StringVarP(&target, "output", "o", "", s.text("help.output", "the `file` to write, in place of standard output"))
	return cmd
}

func writeModel(cmd *cobra.Command, m *model.Model, name string) error {
	encode := m.YAML
	if strings.EqualFold(filepath.Ext(name), ".json") {
		encode = m.MarshalJSON
	}
	data, err := encode()
	if err != nil {
		return err
	}
	return output(cmd, name, data)
}

func measureCommand(s speaker) *cobra.Command {
	var asJSON bool
	var options intake.Options
	var modelName, target string
	var chosen map[string]string
	var record recording
	cmd := &cobra.Command{
		Use:   "measure FILE",
		Short: s.text("help.measure", "Give Pp, Ppk, Cp and Cpk for each characteristic in a sheet, a QIF file or a DFQ file"),
		Args:  oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := readFile(cmd, args[0])
			switch {
			case err != nil:
				return err
			case record.project != "" && modelName+target != "":
				return message.Errorf("cli.project_or_model", "--project records the values on a server, and does not go with --model or --write")
			case record.project != "":
				return record.run(cmd, args[0], data, record.query(options, chosen), asJSON)
			case record != recording{}:
				return message.Errorf("cli.needs_project", "--serial, --reason, --remeasured, --skip-unmatched and --server need --project")
			case modelName == "" && (target != "" || chosen != nil):
				return message.Errorf("cli.needs_model", "--write and --match need --model")
			}
			if modelName != "" {
				if options.Into, err = readModel(cmd, modelName); err != nil {
					return err
				}
			}
			inspection, m := intake.ReadInspection(data, options), options.Into
			if m != nil {
				inspection.Match(m, chosen, filepath.Base(args[0]))
			}
			if err := printRemarks(cmd, args[0], inspection.Remarks); err != nil {
				return err
			}
			if err := show(cmd, asJSON, inspection, func(t *table) { t.inspection(inspection, m != nil) }); err != nil || target == "" {
				return err
			} else if inspection.Patch == nil {
				return message.Errorf("cli.nothing_matched", "no characteristic is matched, so there is nothing to write; match them with --match")
			}
			return writePatched(cmd, m, inspection.Patch, target)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&asJSON, "json", false, s.text("help.json", "print JSON"))
	tableFlags(cmd, s, &options, intake.InspectionRoles)
	flags.StringVar(&options.Layout, "layout", "", s.text("help.layout", "what a row of a table is; one of %v", intake.Layouts))
	flags.StringVar(&modelName, "model", "", s.text("help.model", "match them to the dimensions and cuts in this `file`, whose limits serve where there are none"))
	flags.Var(pairs[string]{&chosen}, "match", s.text("help.match", "match one by hand, as `'Bore 1=bore'`"))
	flags.StringVar(&target, "write", "", s.text("help.write_measured", "write the model with the matched batches to this `file`"))
	flags.StringVar(&options.Accuracy, "accuracy", "", s.text("help.measure_accuracy", "the full `width` of the gauge's error for lengths, in the model's units"))
	record.flags(cmd, s)
	return cmd
}

func writePatched(cmd *cobra.Command, m *model.Model, patch []byte, name string) error {
	edits, err := m.Patch(patch)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		return err
	}
	return writeModel(cmd, m, name)
}

func (t *table) inspection(in *intake.Inspection, matched bool) {
	var match message.Message
	if matched {
		match = headMatchedTo
	}
	t.headings("", headCharacteristic, headUnit, headMin, headMax, headParts, headMean, headDeviation, headPp, headPpk, headCp, headCpk, match)
	for _, c := range in.Characteristics {
		mean := figures.Plain(c.Mean)
		if c.Deviation != nil && *c.Deviation > 0 {
			mean = figures.ScaleFor(6 * *c.Deviation).Of(c.Mean)
		}
		t.row(c.Name, c.Unit, t.optional("%.9g", c.Min, 1), t.optional("%.9g", c.Max, 1), strconv.Itoa(c.Count), t.number(mean),
			t.optional("%.3g", c.Deviation, 1), t.index(c.Pp, rangeOf(c.PpInterval)), t.index(c.Ppk, rangeOf(c.PpkInterval)),
			t.index(c.Cp, rangeOf(c.CpInterval)), t.index(c.Cpk, rangeOf(c.CpkInterval)),
			strings.Trim(c.Of+"; "+t.say(message.OfText(c.Doubt, c.DoubtCoded)), "; "))
	}
}

func rangeOf(interval *intake.Interval) *solver.Range {
	if interval == nil {
		return nil
	}
	return &solver.Range{Min: interval.Min, Max: interval.Max}
}

// index writes a capability index with its confidence interval.
func (t *table) index(value *float64, interval *solver.Range) string {
	text := t.number(figures.Capability(value))
	if interval == nil {
		return text
	}
	low, high := figures.CapabilityInterval(*interval)
	return text + " (" + t.number(low) + ".." + t.number(high) + ")"
}
