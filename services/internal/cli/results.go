package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

const shownLinks = 12

// viewTitle names a requirement in one of its views.
func (s speaker) viewTitle(id string, view figures.View) string {
	if view.IsDrawn() {
		return id
	}
	return id + ", " + s.say(view.Name())
}

// A titledView is one view of a requirement. The title of a worn one says which moment its figures are of.
type titledView struct {
	title  string
	result *solver.Requirement
}

func (s speaker) titledViews(m *model.Model, results *solver.Results) (all []titledView) {
	conditions := m.IDs("conditions")
	for _, id := range m.IDs("requirements") {
		for _, view := range figures.Views(results.Requirements[id], conditions) {
			title := s.viewTitle(id, view)
			if moment := s.say(figures.Moment(view.Requirement)); moment != "" {
				title += " (" + moment + ")"
			}
			all = append(all, titledView{title, view.Requirement})
			if end := figures.EndOfLife(results.Requirements[id].Worn); end != nil && view.Key == "worn" {
				all = append(all, titledView{fmt.Sprintf("%s, %s (%s)", id, s.say(figures.Worn), s.say(figures.AtEndOfLife)), end})
			}
		}
	}
	return all
}

// results writes each requirement in detail, and ends with the summary, where the eye lands.
func (t *table) results(m *model.Model, results *solver.Results) {
	if m.Name() != "" {
		t.row(m.Name())
		t.row()
	}
	views := t.titledViews(m, results)
	if len(views)+len(results.Processes)+len(results.Measurements) == 0 {
		t.row(t.text("cli.nothing_to_check", "The model has no requirements and no plans, so there is nothing to check."))
	}
	for _, id := range m.IDs("processes") {
		t.process(t.planTitle(id), results.Processes[id])
	}
	t.measurements(results.Measurements)
	t.wearFits(results.Wear)
	for _, view := range views {
		t.requirement(view.title, view.result)
	}
	t.builds(m, results.Builds)
	t.nonconforming(results.Nonconforming)
	if len(views) > 0 {
		t.summary(views)
	}
	if slices.ContainsFunc(views, func(v titledView) bool { return v.result.Verdict != solver.None }) {
		t.yields(results.Yield)
		if len(m.IDs("conditions")) > 0 {
			t.row(t.text("cli.yield_in_conditions", "A unit counts as good only if it holds in every condition too."))
		}
	}
	if len(views) > 0 {
		t.life(m, results)
	}
	for _, id := range m.IDs("processes") {
		t.row(t.planTitle(id) + ": " + t.verdict(results.Processes[id].Verdict))
	}
	for _, id := range m.IDs("frames") {
		if f := results.Frames[id]; f.Verdict != solver.None {
			reason := t.say(message.OfText(f.Cause, f.CauseCoded)) + t.say(message.OfText(f.Error, f.ErrorCoded))
			t.row(strings.TrimSuffix(t.text("cli.frame_verdict", "Frame %s: %v", id, figures.Verdict(f.Verdict))+"; "+reason, "; "))
		}
	}
	t.row(t.say(conclusion(results)))
}

func (t *table) summary(views []titledView) {
	t.headings("", headRequirement, headVerdict, headMethod, headLimits, headMargin, headUnit, headRejects)
	for _, view := range views {
		r := view.result
		t.row(view.title, t.verdict(r.Verdict), t.term(r.Method), t.number(figures.Limits(r.Limits)),
			t.number(figures.ScaleOf(r).Margin(r.Margin)), t.term(r.Unit), t.say(figures.Rate(r.Prediction, figures.Allowed(r))))
	}
	t.row()
}

func hours(count float64) message.Message {
	return message.New("cli.hours", "%v hours", message.Number(figures.Hours(count)))
}

func (t *table) yields(drawn *solver.Yield) {
	t.yield(t.text("cli.yield_drawn", "All requirements together"), drawn)
	if drawn.Made != nil {
		t.yield(t.text("cli.yield_made", "As made"), drawn.Made)
	}
	if worn := drawn.Worn; worn != nil && worn.Peak != nil {
		t.yield(t.text("cli.yield_at_peak", "Worn, each at its worst moment"), worn.Peak)
		t.yield(t.text("cli.yield_at_end", "Worn, at the end of the life"), worn)
	} else if worn != nil {
		t.yield(t.text("cli.yield_worn", "Worn"), worn)
	}
}

func (t *table) yield(title string, y *solver.Yield) {
	title = t.say(figures.YieldTitle(title, y))
	t.row(t.text("cli.yield_rates", "%s: %v; if they were independent, %v", title, figures.Prediction(&y.Prediction, 0), figures.IndependentRate(y)))
	if y.MonteCarlo != nil {
		t.detail(t.text("cli.by_sampling", "by plain sampling: %v", figures.Prediction(y.MonteCarlo, 0)))
	}
	if len(y.Incomplete) > 0 {
		t.detail(t.text("cli.yield_incomplete", "this leaves out what could not be solved: %s", strings.Join(y.Incomplete, ", ")))
	}
}

func (t *table) requirement(title string, r *solver.Requirement) {
	defer t.row()
	t.row(strings.TrimSpace(title + ": " + t.verdict(r.Verdict)))
	if r.Error != "" {
		t.detail(t.say(message.OfText(r.Error, r.ErrorCoded)))
		return
	}
	scale, allowed := figures.ScaleOf(r), figures.Allowed(r)
	span := func(low, high float64) string { return t.number(figures.Span(figures.Ends(r, low, high))) }
	moments := func(mean, sigma float64) string {
		return t.text("cli.mean_and_sigma", "mean %v, sigma %.3g", message.Number(scale.Of(mean)), sigma)
	}
	t.detail(t.text("cli.nominal", "nominal"), strings.TrimSpace(t.number(scale.Nominal(*r.Nominal))+" "+t.term(r.Unit)))
	if r.Limits != nil {
		t.detail(t.say(labelLimits), t.number(figures.Limits(r.Limits)))
	}
	if w := r.WorstCase; w != nil {
		text := span(w.Min, w.Max)
		if bounds := figures.ProvedBounds(r); bounds != "" {
			text = t.text("cli.proved_within", "%s (the best found; proved to lie within %s)", text, t.number(bounds))
		} else if !w.Proved {
			text = t.text("cli.not_proved", "%s (the best found, not proved)", text)
		}
		t.detail(t.term(model.WorstCase), text)
	}
	if rss := r.RSS; rss != nil {
		text := moments(rss.Mean, rss.Sigma)
		if rss.Cpk != nil {
			text += t.number(", Cp " + figures.Capability(rss.Cp) + ", Cpk " + figures.Capability(rss.Cpk))
		}
		t.detail(t.say(labelRSS), span(rss.Min, rss.Max)+" ("+text+")")
	}
	t.features(r)
	if r.Prediction != nil {
		t.detail(t.text("cli.rejects", "rejects"), t.say(figures.Prediction(r.Prediction, allowed)))
		if allowed > 0 {
			t.detail(t.text("cli.allowed_rate", "allowed"), t.say(figures.Allowance(r.Prediction, allowed)))
		}
	}
	if run := r.MonteCarlo; run != nil {
		t.detail(t.text("cli.monte_carlo", "Monte Carlo"), t.text("cli.sampled_range", "%s in %d samples (%s)", span(run.Min, run.Max), run.Samples, moments(run.Mean, run.Sigma)))
		t.row("", sparkline(run.Histogram.Counts))
		if run.Prediction != nil {
			t.row("", t.say(figures.Prediction(run.Prediction, allowed)))
		}
	}
	if r.Band != nil && r.LifeHours != nil {
		t.detail(t.text("cli.first_fails", "first fails at"), t.say(hours(*r.LifeHours)))
	}
	t.element(r)
	t.spatial(r)
	t.closing(r)
	t.moves(r)
	for _, warning := range figures.AllCoded(r.Warnings, r.WarningsCoded) {
		t.detail(t.say(labelWarning), t.say(warning))
	}
	t.closingTables(r)
	t.links(r)
}

// moves writes what has moved a requirement in a condition.
func (t *table) moves(r *solver.Requirement) {
	label := t.text("cli.moved_by", "moved by")
	for _, move := range r.Moves[:min(len(r.Moves), shownLinks)] {
		t.detail(label, t.number(figures.MovedBy(move))+" "+t.term(r.Unit)+": "+t.say(figures.Cause(move)))
		label = ""
	}
}

func (t *table) links(r *solver.Requirement) {
	links, shares := r.Links, figures.SharesOf(r)
	share := func(id string) float64 { return *cmp.Or(shares.Links[id], new(0.0)) }
	ids := slices.SortedFunc(maps.Keys(links), func(a, b string) int {
		return cmp.Or(cmp.Compare(share(b), share(a)), links[a].Order-links[b].Order)
	})
	t.row()
	t.detail(t.say(labelLink), t.say(labelLimits), t.say(labelSensitivity), strings.ToLower(t.say(shares.Heading)))
	for _, id := range ids[:min(len(ids), shownLinks)] {
		link := links[id]
		t.detail(id, t.extent(link), t.optional("%+.4g", link.Sensitivity, 1), t.optional("%5.1f %%", shares.Links[id], 100))
	}
	if len(ids) > shownLinks {
		t.detail(t.text("cli.more_links", "and %d more; --json gives all", len(ids)-shownLinks))
	}
	if shares.Note.Text != "" {
		t.detail(t.say(shares.Note))
	}
}

// extent returns the limits of a link. A control has a zone in their place, and a float has none.
func (s speaker) extent(link *solver.Link) string {
	switch link.Kind {
	case "control":
		return s.text("cli.zone_width", "zone %v %v", message.Number(figures.Plain(link.Max)), figures.Term(link.Unit))
	case "float":
		return s.term(link.Kind)
	}
	return s.number(figures.Span(figures.Plain(link.Min), figures.Plain(link.Max))) + " " + s.term(link.Unit)
}

func sparkline(counts []int64) string {
	bars, tallest := []rune("▁▂▃▄▅▆▇█"), max(slices.Max(counts), 1)
	var line []rune
	for _, count := range counts {
		line = append(line, bars[count*7/tallest])
	}
	return string(line)
}
