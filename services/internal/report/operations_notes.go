package report

// This file holds what a page of the operation sheet says in sentences: the notices above its sketch, and the notes below its table.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/services/internal/document"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// shopNotices says which plans of a part fail and why, and then gives every warning.
func (w *writer) shopNotices(plans []*shopPlan) (notices []document.Block) {
	var failures, warnings []string
	for _, p := range plans {
		name := w.titleOf(entry.Processes, p.id)
		switch p.Verdict {
		case solver.Error:
			failures = append(failures, w.text("shop.plan_unsolved", "The plan %s cannot be solved, so its steps are missing here. Do not make parts to this sheet. Cause: %s.",
				name, w.sayCoded(p.Error, p.ErrorCoded)))
		case solver.Fail:
			failures = append(failures, w.text("shop.plan_fails", "The plan %s does not hold the drawing. Do not make parts to this sheet. Cause: %s.", name, w.planCauses(p)))
		}
		if own := w.planWarnings(p); len(own) > 0 {
			warnings = append(warnings, w.planTitle(name)+": "+strings.Join(w.firstOf(own), " • "))
		}
	}
	for _, text := range failures {
		notices = append(notices, document.Notice{Text: text, Tone: document.Fail})
	}
	if len(warnings) > 0 {
		notices = append(notices, document.Notice{Text: strings.Join(warnings, "\n"), Tone: document.Warning})
	}
	return notices
}

// firstOf cuts a list that no page could hold, and says so.
func (w *writer) firstOf(texts []string) []string {
	if more := len(texts) - maxPageNotices; more > 0 {
		return append(texts[:maxPageNotices:maxPageNotices], w.text("shop.more_notices", "%d more are on the sheets of the plans in the workbook", more))
	}
	return texts
}

func (w *writer) planCauses(p *shopPlan) string {
	var causes []string
	for _, id := range slices.Sorted(maps.Keys(p.Dimensions)) {
		if d := p.Dimensions[id]; d.Cause != "" {
			causes = append(causes, w.titleOf(entry.Dimensions, id)+": "+w.sayCoded(d.Cause, d.CauseCoded))
		}
	}
	for _, fault := range figures.PlanFaults(p.Process) {
		causes = append(causes, w.say(fault))
	}
	return strings.Join(w.firstOf(causes), " • ")
}

// planWarnings returns the warnings of the solver, and names the plan's sizes that do not keep to their limits as measured.
func (w *writer) planWarnings(p *shopPlan) []string {
	warnings := w.sayAllCoded(p.Warnings, p.WarningsCoded)
	for _, notice := range w.incapable(p.id + ".") {
		warnings = append(warnings, notice.Text)
	}
	return warnings
}

// pageNotes says what the figures of some steps mean, and what they rest on.
func (w *writer) pageNotes(op *shopOperation, steps []*shopStep) string {
	var notes []string
	note := func(text string) {
		if !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	for _, s := range steps {
		if s.runout != "" {
			note(w.text("shop.runout_note", "Runout is the most that a dial may show against the datum."))
		}
		if s.plan.isRadial() && (s.stock != "" || s.isTreatment()) {
			note(w.text("shop.each_side_note", "On a diameter, a stock, a coat or a layer is that of one side."))
		}
		if s.skews != nil {
			note(w.text("shop.skew_note", "Skew is the full width of the slope against the datum."))
		}
		if s.plan.Statistical {
			note(w.text("report.statistical_plan", "Chains count with their RSS. That takes each size to be normal and centred, so about 0.27 %% of parts lie beyond each range."))
		}
	}
	for _, p := range op.plans {
		note(w.setupNote(op, p))
	}
	return joined(" ", notes...)
}

// setupNote gives what a plan allows the fixture of an operation, or the surfaces of the blank. It may be empty.
func (w *writer) setupNote(op *shopOperation, p *shopPlan) string {
	if op.blank {
		return w.formErrorsNote(p)
	}
	setup := 0.0
	for id, o := range p.Cuts {
		if o.SetupError > 0 && w.typed("processes", p.id, "cuts", id, "op") == strconv.Itoa(op.number) {
			setup = o.SetupError
		}
	}
	switch {
	case setup == 0:
		return ""
	case p.isRadial():
		return w.text("shop.radial_setup", "Where the datum is held in the chuck, a runout is against the spindle instead, and the datum itself may run out by %s.", w.number(p.runout(setup)))
	case p.isAxial():
		return w.text("shop.axial_setup", "A length along %s from a datum that rests on the fixture is set from the fixture. Measured on the part, it also has the setup error of %s.",
			string(p.direction), w.number(figures.ShopTolerance(setup, w.Model.Units())))
	}
	return w.text("shop.angular_setup", "A skew %s is from the fixture. Measured on the part, it also has the setup error of %s/100.",
		w.term(string(p.direction)), w.number(figures.ShopTolerance(setup, "mm")))
}

func (w *writer) formErrorsNote(p *shopPlan) string {
	plan, _ := w.Model.Process(p.id) // One that cannot be read has its error on the page.
	var errors []string
	for _, surface := range slices.Sorted(maps.Keys(plan.FormErrors)) {
		errors = append(errors, surface+" "+w.number(figures.ShopTolerance(plan.FormErrors[surface], w.Model.Units())))
	}
	if errors == nil {
		return ""
	}
	return w.text("shop.blank_form_errors", "The greatest form errors (%s): %s.", w.term(string(p.direction)), strings.Join(errors, "; "))
}
