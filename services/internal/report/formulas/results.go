package formulas

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// The figures of a requirement, in the order of their columns.
const (
	lowerLimit = iota
	upperLimit
	allowedRejects
	nominal
	worstMin
	worstMax
	mean
	sigma
	rssMin
	rssMax
	cp
	cpk
	margin
	rejects
	verdict
	figureCount
)

// firstFigure is the column of the sheet of results at which the figures start.
const firstFigure = 4

var figureFormats = [figureCount]Format{General, General, General, length, length, length, length, spread, length, length, index, index, length, rate, General}

func (l *layout) figureHeadings() []Cell {
	return headings(Figures,
		l.text("workbook.lower_limit", "Lower limit"), l.text("workbook.upper_limit", "Upper limit"), l.text("workbook.allowed", "Allowed, ppm"),
		l.text("workbook.nominal", "Nominal"), l.text("workbook.worst_min", "Worst case, min"), l.text("workbook.worst_max", "Worst case, max"),
		l.text("workbook.mean", "Mean"), l.text("workbook.sigma", "Sigma"), l.text("workbook.rss_min", "RSS, min"), l.text("workbook.rss_max", "RSS, max"),
		"Cp", "Cpk", l.text("workbook.margin", "Margin"), l.text("workbook.rejects", "Rejects, ppm"), l.text("workbook.verdict", "Verdict"))
}

func (l *layout) resultsName() string { return l.text("workbook.results", "Live results") }

func (l *layout) startResults() {
	s := l.newSheet(l.resultsName(), slices.Concat([]float64{22, 20, 7, 18}, repeated(13.5, figureCount), []float64{12, 50}))
	l.addKey(s)
	s.add(slices.Concat(
		headings(Column, l.text("workbook.requirement", "Requirement"), l.text("workbook.view", "View"), l.text("workbook.unit", "Unit"), l.text("workbook.method", "Method")),
		l.figureHeadings(), headings(Figures, l.text("workbook.chain_row", "Row of its chain")), headings(Column, l.text("workbook.why_fixed", "What does not follow an edit, and why")))...)
	s.Frozen, s.Verdicts, l.results = len(s.Rows), letter(firstFigure+verdict), s
}

// solved returns the solver's figures, as fixed values.
func (l *layout) solved(v View) (cells [figureCount]Cell) {
	limits := cmp.Or(v.Limits, &solver.Limits{})
	values := [figureCount]*float64{lowerLimit: limits.Min, upperLimit: limits.Max, nominal: v.Nominal, margin: v.Margin}
	if c := v.WorstCase; c != nil {
		values[worstMin], values[worstMax] = &c.Min, &c.Max
	}
	if r := v.RSS; r != nil {
		values[mean], values[sigma], values[rssMin], values[rssMax], values[cp], values[cpk] = &r.Mean, &r.Sigma, &r.Min, &r.Max, r.Cp, r.Cpk
	}
	if v.RSS != nil || v.Method == model.Statistical {
		values[allowedRejects] = &v.MaxRejectPPM
	}
	if v.Prediction != nil {
		values[rejects] = &v.Prediction.RejectPPM
	}
	for i, value := range values {
		cells[i] = label("")
		if value != nil {
			cells[i] = fixed(*value, figureFormats[i])
		}
	}
	if p := v.Prediction; p != nil && p.UpperBound {
		cells[rejects].Value = l.Language.Say(message.Number(figures.Rejects(p, figures.Allowed(v.Requirement))))
	}
	if v.Verdict != "" {
		cells[verdict] = Cell{Value: l.Verdict(v.Verdict), Format: General, Role: Fixed}
	}
	return cells
}

// addResult adds the row of a view, and its chain if that can be live.
func (l *layout) addResult(v View) {
	cells, place, reasons := l.solved(v), label(""), []string{l.whyFixed(v)}
	if reasons[0] == "" {
		if c := l.addChain(v); c == nil {
			reasons[0] = l.text("workbook.no_plain_sum", "A plain sum of its links does not give its worst case.")
		} else {
			place, reasons = Cell{Value: float64(c.top + 1), Format: General, Role: Label}, c.reasons
			for i, figure := range c.figures {
				if figure.exists() {
					cells[i] = live(figure, figureFormats[i])
				}
			}
		}
	}
	l.results.add(slices.Concat([]Cell{label(v.ID), label(v.Title), label(l.term(v.Unit)), label(l.method(v))}, cells[:], []Cell{place, label(strings.Join(reasons, " "))})...)
}

func (l *layout) method(v View) string {
	if v.Limits == nil {
		return ""
	}
	return l.term(v.Method)
}

// summable are the kinds of link that have a size of their own.
var summable = []string{dimensionLink, "cut", "blank", "treatment", "setup", serviceLink, parameterLink, temperatureLink}

// whyFixed says why a view can have no formulas, or is empty if it may.
func (l *layout) whyFixed(v View) string {
	kinds, sloped := map[string]bool{}, true
	for _, link := range v.Links {
		kinds[link.Kind] = true
		sloped = sloped && link.Sensitivity != nil && slices.Contains(summable, link.Kind)
	}
	switch {
	case v.Error != "" || v.WorstCase == nil || v.Nominal == nil:
		return l.text("workbook.unsolved", "It has an error or no worst case, so there is no sum to trace.")
	case v.Closing != nil:
		return l.text("workbook.closed", "It is closed at assembly, where a link is sorted, chosen, fitted or set for each unit.")
	case v.WorstCase.Poses != nil || kinds["control"] || kinds["float"]:
		return l.text("workbook.on_features", "It runs through features and their geometric tolerances, whose zones are not added up.")
	case v.Spatial != nil || len(v.Zones) > 0 || kinds["move"]:
		return l.text("workbook.spatial", "It is a spatial chain, in which frames move and turn.")
	case kinds["joint"]:
		return l.text("workbook.with_play", "It has play in a joint, which is not linear in the sizes.")
	case !v.Linear || !sloped:
		return l.text("workbook.not_linear", "It is not linear in its sizes, so its worst case is searched for, and is no sum.")
	case l.links+len(v.Links)+1 > MaxLinks:
		return l.text("workbook.too_many_links", "The live chains have reached their limit of %d rows of links.", MaxLinks)
	}
	return ""
}
