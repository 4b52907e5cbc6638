package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/agreement"
	"tolchain/services/internal/document"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// A Unit is what a build record is of. The model of its Source is the design that has judged it.
type Unit struct {
	Build     *model.Build
	Results   *solver.Build
	Pieces    *model.Model         // holds its pieces and their concessions
	Baseline  *UnitBaseline        // or nil if the design is that of the main line, or of a file
	Approvals map[string][]Signoff // by the concession, as far as they are known
}

// A UnitBaseline is the one that a unit was built to.
type UnitBaseline struct {
	Name     string
	Revision int
	Released bool
}

var (
	headSerial     = message.New("record.serial", "Serial")
	headMeasured   = message.New("record.measured", "Measured")
	headConcession = message.New("record.concession", "Concession")
	headDecision   = message.New("record.decision", "Decision")
	headReason     = message.New("record.reason", "Reason")
	headAtAssembly = message.New("record.at_assembly", "At assembly")
	headDate       = message.New("report.date", "Date")
	headBuiltTo    = message.New("record.built_to", "Built to")

	headConcessions = message.New("record.concessions", "Concessions")
	headPieces      = message.New("record.pieces", "Pieces")
)

// buildDocument returns the record of one unit.
func (w *writer) buildDocument() (*document.Document, error) {
	u, kind := w.Unit, w.text("record.title", "Build record")
	name := cmp.Or(u.Build.Name, u.Build.ID)
	readings, measuredVerdict := agreement.Readings(u.Results, u.Build.Measured)
	found := w.verdict(measuredVerdict).printed()
	if measuredVerdict == "" {
		found = document.Cell{Text: w.text("record.not_measured", "not recorded"), Tone: document.Quiet}
	}
	d := w.newDocument(kind + " " + name)
	d.Footer = joined(" · ", name, d.Footer)
	d.Add(append(w.titleBlock(kind, name+" · "+w.title(), ""), []document.Field{
		field(w.say(headBuiltTo), w.builtTo(), 4.8),
		field(w.text("record.built_on", "Built on"), w.day(u.Build.Date), 1.2),
		{Label: w.text("record.predicted", "Predicted"), Value: w.verdict(u.Results.Verdict).printed(), Share: 1.3},
		{Label: w.say(headMeasured), Value: found, Share: 1.3},
	}))
	d.Add(noticeBlocks(notices(w.sayCoded(u.Results.Error, u.Results.ErrorCoded), w.sayAllCoded(u.Results.Warnings, u.Results.WarningsCoded)))...)
	for _, t := range w.printed(w.unitPieces(), w.unitConcessions(), w.unitTakes(), w.unitRequirements(readings)) {
		title := t.Title
		t.Title = ""
		d.Add(part{Title: title, Tables: []*table{t}}.section())
	}
	d.Add(noticeBlocks(w.unitSurprises(readings))...)
	d.Add(document.Section{
		document.Paragraph{Tone: document.Quiet, Text: w.text("record.assumptions",
			"Each measured size is taken at its value, give or take half the accuracy of its gauge, and every other size as it is made. The predicted range is the worst case.")},
		w.signaturesOf(w.text("record.assembled_by", "Assembled by"), w.text("record.inspected_by", "Inspected by"), w.text("report.approved_by", "Approved by")),
	})
	return d, nil
}

// builtTo says which design has judged the unit.
func (w *writer) builtTo() string {
	switch b := w.Unit.Baseline; {
	case b != nil && b.Released:
		return w.text("record.to_released", "The released baseline %s (revision %d)", b.Name, b.Revision)
	case b != nil:
		return w.text("record.to_unreleased", "The baseline %s (revision %d), which is not released", b.Name, b.Revision)
	case w.Revision > 0:
		return w.text("record.to_main_line", "No baseline. It is judged by the main line at revision %d", w.Revision)
	case w.Unit.Build.Baseline > 0:
		return w.text("record.to_absent", "The baseline %d, which a file does not hold. It is judged by the design in the file", w.Unit.Build.Baseline)
	}
	return w.text("record.to_file", "No baseline. It is judged by the design in the file")
}

// day writes a date of the model, such as 2026-03-31.
func (w *writer) day(date string) string {
	if at, err := time.Parse(time.DateOnly, date); err == nil {
		return strings.Fields(w.date(at))[0]
	}
	return date
}

func (w *writer) unitPieces() *table {
	t := w.table(headPieces, headPart, headSerial, headSize, headLimits, headMeasured, message.New("record.accuracy", "Gauge accuracy"), headRemark)
	for _, p := range w.Unit.Results.Pieces {
		part, serial := cell{Text: joined(" · ", w.partTitle(p.Part), w.partNumber(p.Part))}, cell{Text: strings.TrimPrefix(p.Serial, p.Part+"."), Class: "id"}
		if len(p.Sizes) == 0 {
			t.add(part, serial)
		}
		for _, of := range slices.Sorted(maps.Keys(p.Sizes)) {
			size := p.Sizes[of]
			var limits, accuracy, remark cell
			if size.Limits != nil {
				limits = cell{Text: w.number(figures.Span(figures.Plain(size.Limits.Min), figures.Plain(size.Limits.Max))), Class: "figure"}
			}
			if size.Accuracy > 0 {
				accuracy = w.exactly(size.Accuracy)
			}
			if size.Excess > 0 {
				remark = cell{Text: w.text("record.out_by", "out by %v", message.Number(figures.Plain(size.Excess))), Class: solver.Fail}
			}
			t.add(part, serial, w.linkTitle(of), limits, w.sized(size.Value, size.Unit), accuracy, remark)
			part, serial = cell{}, cell{}
		}
	}
	return t
}

func (w *writer) sized(value float64, unit string) cell {
	return cell{Text: joined(" ", w.number(figures.Plain(value)), w.term(unit)), Class: "figure"}
}

func (w *writer) decision(c *model.Concession) string {
	switch c.Decision {
	case model.Use:
		return w.text("record.use", "use as it is")
	case model.UseWith:
		return w.text("record.use_with", "use only with %s", w.listed(c.With))
	case model.Rework:
		return w.text("record.rework", "rework")
	}
	return w.text("record.scrap", "scrap")
}

func (w *writer) unitConcessions() *table {
	t := w.table(headConcessions, headSerial, headConcession, headDecision, headReason, message.New("report.approved_by", "Approved by"))
	for _, p := range w.Unit.Results.Pieces {
		if c := w.Unit.Pieces.Concession(p.Concession); c != nil {
			var by []string
			for _, approval := range w.Unit.Approvals[c.ID] {
				by = append(by, approval.Author+", "+strings.Fields(w.date(approval.Time))[0])
			}
			t.add(cell{Text: p.Serial, Class: "id"}, c.ID, w.decision(c), c.Reason, strings.Join(by, "; "))
		}
	}
	return t
}

func (w *writer) unitTakes() *table {
	t := w.table(headAtAssembly, headRequirement, headLink, headSize, headRemark)
	for _, id := range w.Model.IDs(string(entry.Requirements)) {
		take := w.Unit.Results.Takes[id]
		if take == nil {
			continue
		}
		name := w.titleOf(entry.Requirements, id)
		switch {
		case take.Size == nil:
			for _, sorted := range slices.Sorted(maps.Keys(take.Groups)) {
				t.add(name, w.linkTitle(sorted), "", w.text("record.group", "group %d", take.Groups[sorted]))
			}
		case take.Recorded:
			t.add(name, w.linkTitle(take.Link), w.sized(*take.Size, take.Unit), w.text("record.as_recorded", "as recorded"))
		case take.Way == model.Fitting:
			t.add(name, w.linkTitle(take.Link), w.sized(*take.Size, take.Unit), w.text("record.likely_stock", "the likely stock to take off; the fitted size is not recorded"))
		default:
			t.add(name, w.linkTitle(take.Link), w.sized(*take.Size, take.Unit), w.text("record.likely_size", "the most likely; what went in is not recorded"))
		}
	}
	return t
}

func (w *writer) unitRequirements(readings map[string]agreement.Reading) *table {
	t := w.table(message.New("record.predicted_and_measured", "Predicted and measured"),
		headRequirement, headView, headLimits, message.New("record.predicted", "Predicted"), headVerdict, headMeasured)
	for _, id := range w.Model.IDs(string(entry.Requirements)) {
		for _, v := range figures.Views(w.Unit.Results.Requirements[id], w.conditions()) {
			var name, predicted, measured cell
			title := cmp.Or(w.conditionTitle(v.Condition), joined(", ", w.say(v.Name()), w.say(figures.Moment(v.Requirement))))
			if v.WorstCase != nil {
				predicted = w.unitRange(v.Requirement)
			}
			if v.IsDrawn() {
				name, title = cell{Text: w.titleOf(entry.Requirements, id), Class: "id"}, w.text("record.as_assembled", "as assembled")
				measured = cell{Text: "__________", Class: solver.None} // It leaves room to write the value in.
				if reading, found := readings[id]; found {
					measured = cell{Text: joined("  ", w.sized(reading.Value, v.Unit).Text, w.verdict(reading.Verdict).Text), Class: reading.Verdict}
				}
			}
			t.add(name, title, cell{Text: w.limits(v.Requirement), Class: "whole"}, predicted, w.verdict(v.Verdict), measured)
		}
	}
	return t
}

// unitRange writes the worst case of one unit outward, to about three digits of the width of its limits. The range itself is so
// narrow that three digits of it would be far finer than any gauge. An end keeps its digits where rounding would take it across a limit.
func (w *writer) unitRange(r *solver.Requirement) cell {
	low, high := r.WorstCase.Min, r.WorstCase.Max
	if r.Limits == nil || r.Limits.Min == nil || r.Limits.Max == nil {
		return w.span(r, low, high)
	}
	const noise = 1e-6
	least, greatest := *r.Limits.Min, *r.Limits.Max
	scale := figures.ScaleFor(greatest - least)
	steps := math.Pow10(int(scale))
	sameSides := func(a, b float64) bool { return (a < least) == (b < least) && (a > greatest) == (b > greatest) }
	if down := math.Floor(low*steps+noise) / steps; sameSides(down, low) {
		low = down
	}
	if up := math.Ceil(high*steps-noise) / steps; sameSides(up, high) {
		high = up
	}
	return cell{Text: w.number(figures.Span(scale.Outward(low, high, r.Limits))), Class: "figure"}
}

// unitSurprises names each requirement that cannot be solved, and each measured value that the prediction does not allow.
func (w *writer) unitSurprises(readings map[string]agreement.Reading) (all []cell) {
	for _, id := range w.Model.IDs(string(entry.Requirements)) {
		if r := w.Unit.Results.Requirements[id]; r != nil && r.Error != "" {
			all = append(all, notices(w.titleOf(entry.Requirements, id)+": "+w.sayCoded(r.Error, r.ErrorCoded), nil)...)
		} else if readings[id].Unexpected {
			all = append(all, cell{Text: w.text("record.unexpected", "%s: the measured value is outside the predicted worst case.", w.titleOf(entry.Requirements, id))})
		}
	}
	return all
}
