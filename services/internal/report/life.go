package report

import (
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

var (
	headLife    = message.New("report.life_and_overhaul", "Life and overhaul")
	headAtHours = message.New("report.hours", "Hours")
)

// lifeParts returns the part on the life of the whole product, if there is anything to say of it.
func (w *writer) lifeParts() []part {
	p := part{Title: w.say(headLife), Tables: w.printed(w.wearFits()), Texts: w.wearNotes()}
	if life := figures.ProductLife(w.Results); life != nil {
		p.Lead = w.text("report.explains_chance", "The chance of failure is the share of units outside the limits at that hour, and not the share that have failed by then. "+
			"For the product it is of any requirement, and allows for the sizes that they share. It rests on the distributions of the sizes and the rates, also where the verdict is by the worst case.")
		if len(w.Model.IDs("conditions")) > 0 {
			p.Lead += " " + w.say(figures.ChanceWithoutConditions)
		}
		p.Wide = append(p.Wide, w.chance(life.Chance, 0))
	}
	if interval := figures.CommonInterval(w.Results); interval.Text != "" {
		p.Notices = []cell{{Text: w.say(interval), Class: solver.None}}
	}
	if p.Wide == nil && len(p.Tables) == 0 {
		return nil
	}
	return []part{p}
}

// addLife gives the part of a requirement its chance of failure, and the cause of a failure in service.
func (w *writer) addLife(p *part, r *solver.Requirement) {
	if cause := figures.CauseInService(r); cause.Text != "" && r.Worn.Verdict == solver.Fail {
		p.Notices = append(p.Notices, cell{Text: w.text("report.cause_in_service", "In service: %v.", cause)})
	}
	if r.Worn != nil && r.Worn.Chance != nil {
		p.Curves = append(p.Curves, w.chance(*r.Worn.Chance, figures.Allowed(r)))
	}
}

// chance draws the reject rate against the hours, on a scale of decades. The allowed rate is 0 if none is.
func (w *writer) chance(chance solver.Chance, allowed float64) *picture.Picture {
	const width, left, top, floor = 690, 62, 22, 104
	worst, end := figures.WorstChance(chance), chance.Points[len(chance.Points)-1]
	highest := int(math.Ceil(math.Log10(max(worst.RejectPPM, allowed, 100))))
	lowest := 0
	if allowed > 0 {
		lowest = max(min(int(math.Floor(math.Log10(allowed)))-1, 0), -6)
	}
	x, ofDecade := between(0, end.Hours, left, width-24), between(float64(lowest), float64(highest), floor, top)
	y := func(ppm float64) float64 { return ofDecade(max(math.Log10(ppm), float64(lowest))) }
	d := new(picture.Picture)
	for decade := lowest; decade <= highest; decade++ {
		label := w.say(figures.Allowance(nil, math.Pow10(decade)))
		if decade == lowest {
			label = "≤ " + label
		}
		d.Path(guideLine, "M%v,%vH%v", left, ofDecade(float64(decade)), x(end.Hours))
		d.Text(legendFont.At(picture.End), left-5, ofDecade(float64(decade))+3, label)
	}
	for quarter := range 5 {
		hours := end.Hours * float64(quarter) / 4
		d.Text(legendFont.At(picture.Middle), x(hours), floor+13, w.number(figures.Plain(hours)))
	}
	if allowed > 0 {
		d.Path(picture.Style{Stroke: picture.Red, Dash: []float64{3, 2}}, "M%v,%vH%v", left, y(allowed), x(end.Hours))
		d.Text(legendFont, left+4, y(allowed)-3, w.text("report.allowed_rate", "allowed"))
	}
	var curve [][2]float64
	for _, p := range chance.Points {
		curve = append(curve, [2]float64{x(p.Hours), y(p.RejectPPM)})
		if chance.Sparse || p.UpperBound {
			d.Path(blueRegion, "M%v,%vh3v3h-3z", x(p.Hours)-1.5, y(p.RejectPPM)-1.5)
		}
	}
	if !chance.Sparse {
		d.Line(picture.Style{Stroke: picture.Blue, Width: 1.6}, curve...)
	}
	title := w.text("report.chance_title", "Outside the limits at that hour, against hours. The most found is %v at %v h.",
		figures.RateAt(worst), message.Number(figures.Hours(worst.Hours)))
	if chance.Sparse {
		title += " " + w.text("report.chance_sparse", "Only some replacements are drawn.")
	} else if slices.ContainsFunc(chance.Points, func(p solver.ChancePoint) bool { return p.UpperBound }) {
		title += " " + w.text("report.chance_bounds", "A square is an upper bound.")
	}
	d.Text(picture.Font{Size: min(9.5, 9.5*width/labelFont.Width(title))}, 0, 9, title)
	return sized(d, width, floor+18, title)
}

func (w *writer) wearFits() *table {
	t := w.table(message.New("report.fitted_rates", "Rates from strip-downs, for each 1,000 hours"), headLink, headParts,
		message.New("report.mean_rate", "Mean (95 %%)"), message.New("report.rate_sigma", "Sigma (95 %%)"))
	for _, id := range slices.Sorted(maps.Keys(w.Results.Wear)) {
		fit := w.Results.Wear[id]
		if fit.Error != "" {
			t.add(w.link(id))
			continue
		}
		estimate := func(e solver.Estimate) cell {
			value, interval := figures.Estimated(e)
			return cell{Text: w.number(value) + " " + w.term(fit.Unit) + " (" + w.number(interval) + ")", Class: "whole"}
		}
		t.add(w.link(id), w.exactly(float64(fit.Count)), estimate(fit.Rate), estimate(fit.Sigma))
	}
	return t
}

// wearNotes says of each fit what it assumes, and why it may be doubted.
func (w *writer) wearNotes() (texts []string) {
	for _, id := range slices.Sorted(maps.Keys(w.Results.Wear)) {
		fit := w.Results.Wear[id]
		notes := append([]string{w.say(figures.NewSizeAssumed(fit))}, w.sayAllCoded(fit.Warnings, fit.WarningsCoded)...)
		if fit.Error != "" {
			notes = []string{w.sayCoded(fit.Error, fit.ErrorCoded)}
		} else if !fit.Used {
			notes = append(notes, w.text("report.fit_unused", "the link keeps its own rate"))
		}
		texts = append(texts, id+": "+strings.Join(notes, "; ")+".")
	}
	return texts
}

// lifeSheet lists the points of each chance of failure, and the fitted rates.
func (w *writer) lifeSheet(b *book) {
	t := w.table(message.New("report.chance_table", "Outside the limits at that hour"), headRequirement, headAtHours, message.New("report.chance_ppm", "ppm"), headNotes)
	add := func(title string, chance solver.Chance) {
		for _, p := range chance.Points {
			note := ""
			if p.Renewed {
				note = w.text("report.after_replacement", "just after a replacement")
			}
			t.add(cell{Text: title, Class: "id"}, w.exactly(p.Hours), w.rounded(figures.ChanceRate(p)), note)
		}
	}
	if life := figures.ProductLife(w.Results); life != nil {
		add(w.text("report.any_requirement", "Any requirement"), life.Chance)
	}
	ids := w.requirements()
	for _, id := range ids[:min(len(ids), maxDetailed)] {
		if worn := w.Results.Requirements[id].Worn; worn != nil && worn.Chance != nil {
			add(id, *worn.Chance)
		}
	}
	if tables := slices.DeleteFunc([]*table{w.wearFits(), t}, func(t *table) bool { return len(t.Rows) == 0 }); len(tables) > 0 {
		var lines []cell
		for _, note := range w.wearNotes() {
			lines = append(lines, cell{Text: note})
		}
		b.sheet(w.say(headLife), lines, tables...)
	}
}
