package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// maxContributors is how many a table of a page names. The workbook has all.
const maxContributors = 12

func (w *writer) requirement(id string) part {
	views := w.views(id)
	drawn := views[0]
	verdict, _ := drawn.Standing()
	p := part{
		Title: w.titleOf(entry.Requirements, id), Verdict: w.verdict(verdict), Tables: w.printed(w.results(id)),
		Lead:    joined("\n", joined(" · ", w.definition(id), cmp.Or(w.limits(drawn.Requirement), w.term(drawn.Unit)), w.method(drawn.Requirement)), w.typed("requirements", id, "note")),
		Notices: append(w.symptoms(views), w.warningsOf(id)...),
	}
	if p.Title != id {
		p.ID = id
	}
	if drawn.Error != "" {
		return p
	}
	p.Texts = append(p.Texts, w.provedBounds(views)...)
	if drawn.ShiftOnly != nil {
		p.Texts = append(p.Texts, capital(drawn.fullTitle())+": "+w.say(figures.ShiftOnly(drawn.Requirement))+".")
	}
	drawings, notes := w.drawingsOfRequirement(id, w.Results.Requirements[id])
	p.Wide, p.Notices = drawings, append(p.Notices, notices("", notes)...)
	w.addSection(&p, id, drawn.Requirement)
	var onStack *picture.Picture
	if len(p.Wide) == 0 {
		onStack = w.stackPicture(id, drawn.Requirement)
		p.Wide = append(p.Wide, onStack)
	}
	w.addElement(&p, views)
	w.addClosing(&p, views)
	w.addLife(&p, w.Results.Requirements[id])
	w.addShares(&p, views)
	p.Shares = append(w.printed(w.causes(views)), p.Shares...)
	p.Pictures = []*picture.Picture{w.distributions(slices.DeleteFunc(slices.Clone(views), view.isCondition))}
	if drawn.Spatial != nil && drawn.Spatial.Zone != nil {
		for _, v := range drawn.Spatial.Zone.Views {
			p.Zones = append(p.Zones, w.zone(v))
		}
		p.Texts = append(p.Texts, w.text("report.zone_legend", "The design zone is grey, the outline is the worst case, and the dots are sampled parts."))
	} else if onStack == nil { // The section has the arrows already.
		p.Pictures = append(p.Pictures, w.chain(id, drawn.Requirement))
	}
	p.Pictures = append(p.Pictures, w.rangesInConditions(views))
	return p
}

// provedBounds says how far a worst case that is the best found can go at most. That is no warning: a pass that it leaves in
// doubt has one of its own.
func (w *writer) provedBounds(views []view) []string {
	var ranges []string
	for _, v := range views {
		if bounds := figures.ProvedBounds(v.Requirement); bounds != "" {
			text := joined(" ", w.number(bounds), w.term(v.Unit))
			if len(views) > 1 {
				text += " (" + v.title + ")"
			}
			ranges = append(ranges, text)
		}
	}
	if ranges == nil {
		return nil
	}
	return []string{w.text("report.proved_within", "The worst case is the best found. It is proved to lie within %s.", strings.Join(ranges, "; "))}
}

// symptoms says by which rule each failing view fails.
func (w *writer) symptoms(views []view) (all []cell) {
	for _, v := range views {
		text := ""
		switch c := v.WorstCase; {
		case v.Verdict != solver.Fail || v.Limits == nil || v.Margin == nil && v.LifeHours != nil: // The last has a warning of its own.
		case v.Method == model.Statistical && v.Prediction != nil && v.Prediction.RejectPPM > v.MaxRejectPPM:
			text = w.text("report.too_many_rejects", "%v are rejected, where %v are allowed.", figures.Rate(v.Prediction, v.MaxRejectPPM), figures.Allowance(v.Prediction, v.MaxRejectPPM))
		case v.Method != model.Statistical && c != nil && v.Margin != nil && *v.Margin < 0:
			text = w.text("report.worst_case_outside", "the worst case is %s %s, and the requirement's limits are %s.", w.span(v.Requirement, c.Min, c.Max).Text, w.term(v.Unit), w.limits(v.Requirement))
		}
		if text != "" {
			all = append(all, cell{Text: capital(v.fullTitle()) + ": " + text, Class: solver.Fail})
		}
	}
	return all
}

// warningsOf returns the errors, the warnings and the assumptions of a requirement. One that the first view lacks names its views.
func (w *writer) warningsOf(id string) []cell {
	all, known := w.warnings[id]
	if !known {
		all = w.gatherWarnings(id)
		w.warnings[id] = all
	}
	return all
}

func (w *writer) gatherWarnings(id string) (all []cell) {
	views, where := w.views(id), map[cell][]string{}
	for _, v := range views {
		for _, notice := range notices(w.sayCoded(v.Error, v.ErrorCoded), w.warningsIn(v)) {
			if where[notice] == nil {
				all = append(all, notice)
			}
			where[notice] = append(where[notice], v.title)
		}
	}
	for i, notice := range all {
		if in := where[notice]; in[0] != views[0].title {
			all[i].Text = capital(strings.Join(in, ", ")) + ": " + notice.Text
		}
	}
	if assumed := w.assumedIn(views[0].Requirement); assumed != nil {
		all = append(all, cell{Text: w.text("report.rests_on_assumptions", "The figures rest on what an import has assumed, and nobody has confirmed: %s.", strings.Join(assumed, ", "))})
	}
	return all
}

func (w *writer) warningsIn(v view) []string {
	warnings := w.sayAllCoded(v.Warnings, v.WarningsCoded)
	if c := v.WorstCase; c != nil && !c.Proved && c.Bounds == nil {
		warnings = append(warnings, w.text("report.worst_case_unproved", "the worst case is the best found"))
	}
	if p := v.Prediction; p != nil && p.UnclosedPPM > 0 {
		warnings = append(warnings, w.text("report.unclosed", "Of the rejects, %v are assemblies that do not close at all.", figures.RateOf(p.UnclosedPPM)))
	}
	return warnings
}

// assumedIn names the sizes, the controls and the mates of a chain that are still as an import assumed them.
func (w *writer) assumedIn(r *solver.Requirement) (names []string) {
	for _, c := range w.contributors(r, figures.SharesOf(r)) {
		if c.size.Class == solver.Error {
			names = append(names, w.linkTitle(c.id))
		}
	}
	if r.WorstCase == nil || r.WorstCase.Poses == nil {
		return names
	}
	placed := slices.Collect(maps.Keys(r.WorstCase.Poses.AtMin))
	for _, id := range w.Model.IDs(string(entry.Mates)) {
		if part, _, _ := strings.Cut(w.typed("mates", id, "to"), "."); w.typed("mates", id, "assumed") == "true" && slices.Contains(placed, part) {
			names = append(names, w.linkTitle(id))
		}
	}
	return names
}

// addShares gives the contributors of every view. Views that would have the same table share one.
func (w *writer) addShares(p *part, views []view) {
	var titles [][]string
	for _, v := range views {
		shares := figures.SharesOf(v.Requirement)
		t := w.shares(v, shares)
		if len(t.Rows) == 0 {
			continue
		}
		if note := w.say(shares.Note); note != "" && !slices.Contains(p.Texts, note) {
			p.Texts = append(p.Texts, note)
		}
		same := slices.IndexFunc(p.Shares, t.readsAs)
		if same < 0 {
			same, p.Shares, titles = len(p.Shares), append(p.Shares, t), append(titles, nil)
		}
		titles[same] = append(titles[same], v.fullTitle())
	}
	for i, t := range w.printed(p.Shares...) {
		t.Title = w.say(headContributors) + ": " + strings.Join(titles[i], "; ")
	}
}

func (t *table) readsAs(other *table) bool {
	return slices.Equal(t.Columns, other.Columns) && slices.EqualFunc(t.Rows, other.Rows, func(a, b []cell) bool {
		return slices.EqualFunc(a, b, func(a, b cell) bool { return a.Text == b.Text })
	})
}

func (w *writer) shares(v view, shares figures.Shares) *table {
	t, all := w.table(untitled, headLink, headSize, headSensitivity, shares.Heading), w.contributors(v.Requirement, shares)
	if v.isCondition() { // What is the same for every unit, such as a temperature, is in the table of what moves it.
		all = slices.DeleteFunc(all, func(c contributor) bool { return v.Links[c.id] != nil && v.Links[c.id].Min == v.Links[c.id].Max })
	}
	if len(all) > maxContributors+1 {
		rest := contributor{id: w.theOther(len(all) - maxContributors), share: new(0.0)}
		for _, c := range all[maxContributors:] {
			*rest.share += *cmp.Or(c.share, new(0.0))
		}
		all = append(all[:maxContributors], rest)
	}
	for _, c := range all {
		t.add(w.link(c.id), c.size, w.optional("%+.4g", c.sensitivity), w.shareBar(c.share))
	}
	return t
}

// shareBar writes a share in per cent, and draws it.
func (w *writer) shareBar(share *float64) cell {
	const figureWidth, barWidth = 38, 150
	if share == nil {
		return cell{}
	}
	text := w.number(figures.Optional("%.1f %%", share, 100))
	p := picture.New(figureWidth+6+barWidth, 13, text)
	p.Text(picture.Font{Size: 10, Anchor: picture.End}, figureWidth, 10.2, text)
	p.Rect(picture.Style{Fill: picture.Blue}, figureWidth+6, 3, barWidth*min(math.Abs(*share), 1), 7)
	return cell{Text: text, Drawn: p}
}

// theOther names the links that a table or a chart puts together.
func (w *writer) theOther(count int) string { return w.text("report.the_other", "the other %d", count) }
