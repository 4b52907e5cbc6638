package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// A table goes into the report or into the workbook.
type table struct {
	Title   string
	Columns []string
	Rows    [][]cell
}

// A cell has a text for the eye and, if it is a figure, the value for a spreadsheet.
type cell struct {
	Text, Class string
	Drawn       *picture.Picture // what a page shows in the place of the text
	name        string           // of the entry whose id the text is; a page shows it first
	value       *float64
}

func (w *writer) table(title message.Message, columns ...message.Message) *table {
	t := &table{Title: w.say(title)}
	for _, column := range columns {
		t.Columns = append(t.Columns, w.say(column))
	}
	return t
}

// add takes texts and cells.
func (t *table) add(values ...any) {
	row := make([]cell, len(t.Columns))
	for i, value := range values {
		switch value := value.(type) {
		case cell:
			row[i] = value
		case string:
			row[i].Text = value
		}
	}
	t.Rows = append(t.Rows, row)
}

func (w *writer) figure(text string, value *float64) cell {
	if value == nil {
		return cell{}
	}
	if shown, err := strconv.ParseFloat(text, 64); err == nil { // only the digits that mean something
		value = &shown
	}
	return cell{Text: w.number(text), Class: "figure", value: value}
}

func (w *writer) exactly(value float64) cell { return w.figure(figures.Plain(value), &value) }

// rounded holds the same figure for the eye and for a spreadsheet. A bound such as <3 stays a text in both.
func (w *writer) rounded(text string) cell {
	c := cell{Text: w.number(text), Class: "figure"}
	if value, err := strconv.ParseFloat(text, 64); err == nil {
		c.value = &value
	}
	return c
}

func (w *writer) ends(low, high string) (cell, cell) { return w.rounded(low), w.rounded(high) }

func (w *writer) capability(index *float64) cell { return w.figure(figures.Capability(index), index) }

// confidence writes the interval of a capability index.
func (w *writer) confidence(interval *solver.Range) cell {
	if interval == nil {
		return cell{}
	}
	low, high := figures.CapabilityInterval(*interval)
	return cell{Text: w.number(low) + "…" + w.number(high), Class: "figure"}
}

func (w *writer) margin(r *solver.Requirement) cell {
	return w.figure(figures.ScaleOf(r).Margin(r.Margin), r.Margin)
}

func (w *writer) optional(format string, value *float64) cell {
	return w.figure(figures.Optional(format, value, 1), value)
}

func (w *writer) verdict(verdict string) cell {
	c := cell{Class: verdict}
	switch verdict {
	case solver.Pass:
		c.Text = w.text("report.pass", "✓ Pass")
	case solver.Fail:
		c.Text = w.text("report.fail", "✕ Fail")
	case solver.Error:
		c.Text = w.text("report.error", "! Error")
	case solver.None:
		c.Text = w.text("report.no_limits", "No limits")
	}
	return c
}

// rejects is a text, also in a spreadsheet, where it is only a bound.
func (w *writer) rejects(p *solver.Prediction, allowed float64) cell {
	switch {
	case p == nil:
		return cell{}
	case w.printing:
		return w.rate(figures.Rate(p, allowed))
	case p.UpperBound:
		return cell{Text: w.number(figures.Rejects(p, allowed)), Class: "figure"}
	}
	return w.figure(figures.Rejects(p, allowed), &p.RejectPPM)
}

func (w *writer) rate(rate message.Message) cell { return cell{Text: w.say(rate), Class: "figure"} }

// either returns the title that a column has on a page, or the one that it has in a workbook.
func (w *writer) either(printed, inWorkbook message.Message) message.Message {
	if w.printing {
		return printed
	}
	return inWorkbook
}

func (w *writer) provenance(p *solver.Prediction) string {
	if p == nil {
		return ""
	}
	text := w.term(p.By)
	if interval, shown := figures.RateInterval(p, 0); shown && w.printing {
		text += ", 95\u00a0%: " + signs.Replace(w.say(interval))
	} else if low, high, shown := figures.Confidence(p); shown && !w.printing {
		text += ", 95 %: " + w.number(figures.Span(low, high))
	}
	return text
}

func (w *writer) method(r *solver.Requirement) string {
	switch {
	case r.Limits == nil:
		return ""
	case r.Method != model.Statistical:
		return w.term(model.WorstCase)
	case w.printing:
		return w.term(r.Method) + ", ≤ " + w.say(figures.Allowance(r.Prediction, r.MaxRejectPPM))
	}
	return w.term(r.Method) + ", ≤ " + w.number(figures.Exact(r.MaxRejectPPM)) + " ppm"
}

func (w *writer) limits(r *solver.Requirement) string {
	if r.Limits == nil {
		return ""
	}
	return w.number(figures.Limits(r.Limits)) + " " + w.term(r.Unit)
}

func (w *writer) summary() *table {
	t := w.table(headRequirements, headRequirement, headView, headVerdict, headLimits, headMethod, headMargin, w.either(headRejects, headRejectsPPM))
	for _, id := range w.requirements() {
		for i, v := range w.views(id) {
			name, limits, method := w.named(entry.Requirements, id), w.limits(v.Requirement), w.method(v.Requirement)
			if i > 0 { // The first view's row has them.
				name, method = cell{}, ""
			}
			if i > 0 && !v.isCondition() {
				limits = ""
			}
			t.add(name, v.fullTitle(), w.verdict(v.Verdict), cell{Text: limits, Class: "whole"}, method, w.margin(v.Requirement), w.rejects(v.Prediction, figures.Allowed(v.Requirement)))
		}
	}
	return t
}

// allFigures is the summary with each figure in a cell of its own.
func (w *writer) allFigures() *table {
	t := w.table(headRequirements, headRequirement, headView, headVerdict, headUnit, headLowerLimit, headUpperLimit, headMethod, headNominal, headWorstCaseMin, headWorstCaseMax,
		headMean, headSigma, headCp, headCpk, headMargin, headRejectsPPM, headObtainedBy, headDefinition, headName, headNotes)
	for _, id := range w.requirements() {
		for _, v := range w.viewsAndEnd(id) {
			limits, row := cmp.Or(v.Limits, &solver.Limits{}), make([]any, 6)
			notes := append([]string{w.sayCoded(v.Error, v.ErrorCoded)}, w.sayAllCoded(v.Warnings, v.WarningsCoded)...)
			if c := v.WorstCase; c != nil {
				row[0], row[1] = w.ends(figures.Ends(v.Requirement, c.Min, c.Max))
				if c.Bounds != nil {
					notes = append(notes, w.provedBounds([]view{v})...)
				} else if !c.Proved {
					notes = append(notes, w.text("report.worst_case_unproved", "the worst case is the best found"))
				}
			}
			if r := v.RSS; r != nil {
				row[2], row[3], row[4], row[5] = w.exactly(r.Mean), w.optional("%.4g", &r.Sigma), w.capability(r.Cp), w.capability(r.Cpk)
			}
			t.add(slices.Concat([]any{id, v.fullTitle(), w.verdict(v.Verdict), v.Unit, w.optional("%g", limits.Min), w.optional("%g", limits.Max), w.method(v.Requirement), w.optional("%g", v.Nominal)},
				row, []any{w.margin(v.Requirement), w.rejects(v.Prediction, figures.Allowed(v.Requirement)), w.provenance(v.Prediction), w.definition(id), w.typed("requirements", id, "name"), joined("; ", notes...)})...)
		}
	}
	return t
}

func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

func (w *writer) yields() *table {
	t := w.table(headProductYield, headView, headYield, w.either(headRejects, headRejectsPPM), headObtainedBy, w.either(headIfIndependent, headIfIndependentPPM), headNotes)
	total := cmp.Or(w.Results.Yield, &solver.Yield{})
	yields := []*solver.Yield{w.Results.Yield, total.Made, figures.WornYield(total)}
	titles := []string{w.say(figures.Drawn), w.say(figures.Made), w.say(figures.Worn)}
	if total.Worn != nil && total.Worn.Peak != nil {
		yields = append(yields, total.Worn)
		titles = append(titles[:2], w.say(figures.Worn)+", "+w.text("report.each_at_its_worst_moment", "each at its worst moment"), w.say(figures.Worn)+", "+w.say(figures.AtEndOfLife))
	}
	for i, y := range yields {
		if y == nil || !slices.ContainsFunc(slices.Collect(maps.Values(w.Results.Requirements)), func(r *solver.Requirement) bool { return r.Prediction != nil }) {
			continue
		}
		note := ""
		if len(y.Incomplete) > 0 {
			note = w.text("report.leaves_out", "leaves out %s", strings.Join(y.Incomplete, ", "))
		}
		independent := w.figure(figures.Independent(y), &y.IndependentRejectPPM)
		if w.printing {
			independent = w.rate(figures.IndependentRate(y))
		}
		t.add(w.say(figures.YieldTitle(titles[i], y)), w.rounded(figures.Yield(&y.Prediction)), w.rejects(&y.Prediction, 0), w.provenance(&y.Prediction), independent, note)
	}
	return t
}

func (w *writer) span(r *solver.Requirement, low, high float64) cell {
	return cell{Text: w.number(figures.Span(figures.Ends(r, low, high))), Class: "figure"}
}

// results returns the table of the results of one requirement.
func (w *writer) results(id string) *table {
	t := w.table(untitled, headView, headVerdict, headNominal, headWorstCase, headRSSRange, headSigma, headCpk, headRejects, headObtainedBy, headFirstFailsH)
	for _, v := range w.viewsAndEnd(id) {
		row := make([]any, 5)
		if v.Nominal != nil {
			row[0] = w.rounded(figures.ScaleOf(v.Requirement).Nominal(*v.Nominal))
		}
		if c := v.WorstCase; c != nil {
			row[1] = w.span(v.Requirement, c.Min, c.Max)
		}
		if r := v.RSS; r != nil {
			row[2], row[3], row[4] = w.span(v.Requirement, r.Min, r.Max), w.optional("%.3g", &r.Sigma), w.capability(r.Cpk)
		}
		var life cell
		if v.LifeHours != nil && v.Worn == nil { // If there is a worn view, the life stands in that row.
			life = w.rounded(figures.Hours(*v.LifeHours))
		}
		title := cell{Text: v.title, Class: "whole"}
		if v.moment != "" || v.isCondition() {
			title = cell{Text: v.fullTitle()}
		}
		t.add(slices.Concat([]any{title, w.verdict(v.Verdict)}, row, []any{w.rejects(v.Prediction, figures.Allowed(v.Requirement)), w.provenance(v.Prediction), life})...)
	}
	return t
}

// A contributor is a link, or all the parameters of one frame's zone.
type contributor struct {
	id                 string
	size               cell
	sensitivity, share *float64
}

func (w *writer) contributors(r *solver.Requirement, shares figures.Shares) (all []contributor) {
	for id, link := range r.Links {
		size := cell{Text: w.number(figures.Plain(link.Min)+" .. "+figures.Plain(link.Max)) + " " + w.term(link.Unit)}
		switch {
		case link.Measured > 0:
			size.Text = w.text("report.as_measured", "as measured")
		case link.Kind == "dimension":
			size = w.sizeOf(id)
		case link.Kind == "control":
			size = w.controlsNamed(id)
		case link.Kind == "float":
			size.Text = w.term(link.Kind)
		case link.Frame != "":
			continue
		}
		all = append(all, contributor{id, size, link.Sensitivity, shares.Links[id]})
	}
	for frame, share := range shares.Zones {
		if link := r.Links[frame]; link != nil && link.Frame == frame { // It is a control or a float, which is listed above.
			continue
		}
		zone := joined("; ", w.described("frames", frame, "zone"), w.describe(map[string]any{"clearance": w.at("frames", frame, "clearance")}))
		all = append(all, contributor{frame, cell{Text: zone}, nil, &share})
	}
	slices.SortFunc(all, func(a, b contributor) int {
		return cmp.Or(cmp.Compare(*cmp.Or(b.share, new(0.0)), *cmp.Or(a.share, new(0.0))), cmp.Compare(a.id, b.id))
	})
	return all
}

func (w *writer) allContributors() *table {
	t := w.table(headContributors, headRequirement, headView, headLink, headSize, headSensitivity, headShareOfTheVariance)
	for _, id := range w.requirements() {
		for _, v := range w.views(id) {
			for _, c := range w.contributors(v.Requirement, figures.SharesOfVariance(v.Requirement)) {
				t.add(id, v.fullTitle(), c.id, c.size, w.optional("%.6g", c.sensitivity), w.optional("%.4f", c.share))
			}
		}
	}
	return t
}

func (w *writer) signoffs() *table {
	t := w.table(headApprovals, headWhen, headWho, headDid, headWhat, headRemark)
	for _, s := range w.Signoffs {
		var areas []string
		for _, area := range s.Areas {
			areas = append(areas, w.term(area))
		}
		remark := joined(": ", strings.Join(areas, ", "), s.Remark)
		if s.Waived {
			remark = w.text("report.waiver", "Waiver: %s", s.Remark)
		} else if s.NoWaiver {
			remark = w.text("report.no_waiver", "It does not pass, and has no waiver.")
		}
		t.add(cell{Text: w.date(s.Time), Class: "whole"}, s.Author, w.term(s.Act), s.What, remark)
	}
	return t
}
