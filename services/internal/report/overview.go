package report

import (
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/services/internal/figures"
)

// maxListed is how many entries one sentence names.
const maxListed = 10

func (w *writer) overview() part {
	plans := w.table(headProcessPlans, headPlan, headPart, headVerdict)
	for _, id := range w.plans() {
		plans.add(w.named(entry.Processes, id), w.partTitle(w.typed("processes", id, "part")), w.verdict(w.Results.Processes[id].Verdict))
	}
	p := part{Title: w.text("report.summary", "Summary"), Lead: w.typed("note"), Verdict: w.verdict(figures.ShownVerdict(w.Results))}
	p.Tables = w.printed(slices.Concat([]*table{w.summary()}, w.matrix(), []*table{w.yields(), plans})...)
	p.Notices = slices.Concat(w.waiverNotices(), w.alteredPins(), w.frameFaults(), w.incapable(""), w.doubtfulRates(), w.warned())
	if len(w.Results.Requirements) > maxDetailed {
		p.Texts = []string{w.text("report.only_first_in_detail", "Only the first 200 requirements are shown in detail, with the failing ones first.")}
		p.Tables = append(p.Tables, w.printed(w.furtherWarnings())...)
	}
	return p
}

// listed names the first few of some entries.
func (w *writer) listed(names []string) string {
	if len(names) > maxListed {
		return w.text("report.and_more", "%s and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
	}
	return strings.Join(names, ", ")
}

func (w *writer) frameFaults() (all []cell) {
	for _, id := range w.Model.IDs("frames") {
		if f := w.Results.Frames[id]; f != nil && f.Error+f.Cause != "" {
			all = append(all, notices(id+": "+w.sayCoded(f.Error, f.ErrorCoded)+w.sayCoded(f.Cause, f.CauseCoded), nil)...)
		}
	}
	return all
}

// incapable names the measured sizes, among those whose ids start with a prefix, whose parts do not keep to their limits.
func (w *writer) incapable(prefix string) []cell {
	var sizes []string
	for _, of := range slices.Sorted(maps.Keys(w.Results.Measurements)) {
		if ppk := w.Results.Measurements[of].Ppk; ppk != nil && *ppk < 1 && strings.HasPrefix(of, prefix) {
			sizes = append(sizes, w.linkTitle(of)+" (Ppk "+w.capability(ppk).Text+")")
		}
	}
	if sizes == nil {
		return nil
	}
	return []cell{{Text: w.text("report.incapable", "As measured, these sizes do not keep to their own limits: %s.", w.listed(sizes))}}
}

// doubtfulRates names the links whose strip-downs give a reason to doubt the rate that the figures rest on.
func (w *writer) doubtfulRates() []cell {
	var links []string
	for _, id := range slices.Sorted(maps.Keys(w.Results.Wear)) {
		if figures.IsDoubtful(w.Results.Wear[id]) {
			links = append(links, w.linkTitle(id))
		}
	}
	if links == nil {
		return nil
	}
	return []cell{{Text: w.text("report.doubtful_rates", "The figures in service rest on a doubtful rate of %s. See “%s”.", w.listed(links), headLife)}}
}

// warned tells one who reads only the first page that there is more to weigh.
func (w *writer) warned() []cell {
	var names []string
	for _, id := range w.requirements() {
		if len(w.warningsOf(id)) > 0 {
			names = append(names, w.titleOf(entry.Requirements, id))
		}
	}
	for _, id := range w.plans() {
		if len(w.Results.Processes[id].Warnings) > 0 {
			names = append(names, w.planTitle(id))
		}
	}
	if names == nil {
		return nil
	}
	return []cell{{Text: w.text("report.have_warnings", "These have warnings or rest on assumptions, which their sections give: %s.", w.listed(names))}}
}

// furtherWarnings lists the warnings of the requirements that have no section of their own.
func (w *writer) furtherWarnings() *table {
	t := w.table(headFurtherWarnings, headRequirement, headRemark)
	ids := w.requirements()
	for _, id := range ids[min(len(ids), maxDetailed):] {
		for _, warning := range w.warningsOf(id) {
			t.add(w.named(entry.Requirements, id), warning.Text)
		}
	}
	return t
}
