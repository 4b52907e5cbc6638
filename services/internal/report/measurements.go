package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// maxHistograms is how many measured sizes a report draws.
const maxHistograms = 40

func (w *writer) measurements() *table {
	t := w.table(headMeasurements, headSize, headParts, headMean, headDeviation, headPp, headInterval, headPpk, headInterval, headCp, headInterval, headCpk, headInterval, headNotes)
	for _, of := range slices.Sorted(maps.Keys(w.Results.Measurements)) {
		m := w.Results.Measurements[of]
		t.add(w.link(of), w.exactly(float64(m.Count)), w.figure(figures.ScaleFor(6*m.Deviation).Of(m.Mean), &m.Mean), w.optional("%.3g", &m.Deviation),
			w.capability(m.Pp), w.confidence(m.PpInterval), w.capability(m.Ppk), w.confidence(m.PpkInterval),
			w.capability(m.Cp), w.confidence(m.CpInterval), w.capability(m.Cpk), w.confidence(m.CpkInterval),
			strings.Join(w.sayAllCoded(m.Warnings, m.WarningsCoded), "; "))
	}
	return t
}

// measurementParts sets the warnings of the measurements above their table, which has no room for them on a page.
func (w *writer) measurementParts() []part {
	t := w.measurements()
	if len(t.Rows) == 0 {
		return nil
	}
	p, notes := part{Title: t.Title}, len(t.Columns)-1
	for _, row := range t.Rows {
		if row[notes].Text != "" {
			p.Notices, row[notes] = append(p.Notices, cell{Text: cmp.Or(row[0].name, row[0].Text) + ": " + row[notes].Text}), cell{}
		}
	}
	sizes := slices.Sorted(maps.Keys(w.Results.Measurements))
	for _, of := range sizes[:min(len(sizes), maxHistograms)] {
		p.Pictures = append(p.Pictures, w.histogram(of, w.Results.Measurements[of]))
	}
	t.Title, p.Tables = "", w.printed(t)
	return []part{p}
}

// histogram draws the measured parts of a size against its limits. It is nil if only their statistics are known.
func (w *writer) histogram(of string, m *solver.Measured) *picture.Picture {
	const width, top, floor = 330, 30, 92
	bins := m.Histogram
	if bins == nil || bins.To <= bins.From || slices.Max(bins.Counts) == 0 {
		return nil
	}
	limits := *cmp.Or(m.Limits, &solver.Range{Min: bins.From, Max: bins.To})
	low, high := min(bins.From, limits.Min), max(bins.To, limits.Max)
	x, y := between(low, high, 26, width-26), between(0, float64(slices.Max(bins.Counts)), floor, top)
	d, step := picture.New(width, floor+18, w.linkTitle(of)), (bins.To-bins.From)/float64(len(bins.Counts))
	d.Text(picture.Font{Bold: true}, 0, 9, picture.Font{Bold: true}.Fit(w.linkTitle(of)+", "+w.term(m.Unit), width))
	for i, count := range bins.Counts {
		if left := bins.From + step*float64(i); count > 0 {
			d.Rect(blueRegion, x(left), y(float64(count)), x(left+step)-x(left), floor-y(float64(count)))
		}
	}
	if m.Limits != nil {
		w.drawLimits(d, x, []float64{limits.Min, limits.Max}, top-4, floor)
	}
	w.drawAxis(d, x, low, high, floor)
	return d
}
