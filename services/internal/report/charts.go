package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// sized gives a picture its size and its label, once they are known.
func sized(p *picture.Picture, width, height float64, label string) *picture.Picture {
	p.Width, p.Height, p.Label = width, height, label
	return p
}

// drawTwoLines writes a name on one line or two, about a height.
func drawTwoLines(d *picture.Picture, font picture.Font, x, middle, width float64, name string) {
	const pitch = 10
	lines := font.Wrap(name, width)
	if len(lines) > 2 {
		lines = []string{lines[0], font.Fit(strings.Join(lines[1:], " "), width)}
	}
	for i, line := range lines {
		d.Text(font, x, middle+3+pitch*(float64(i)-float64(len(lines)-1)/2), line)
	}
}

func between(low, high, from, to float64) func(float64) float64 {
	return func(x float64) float64 { return from + (to-from)*(x-low)/(high-low) }
}

// spread places positions half by their values and half by their order, so that a small gap beside large sizes shows.
func spread(positions []float64, from, to float64) func(float64) float64 {
	key := func(x float64) float64 { return math.Round(x*1e9) / 1e9 }
	var sorted []float64
	for _, x := range positions {
		sorted = append(sorted, key(x))
	}
	slices.Sort(sorted)
	sorted = slices.Compact(sorted)
	return func(x float64) float64 {
		if len(sorted) < 2 {
			return (from + to) / 2
		}
		byValue := between(sorted[0], sorted[len(sorted)-1], from, to)(x)
		return (byValue + between(0, float64(len(sorted)-1), from, to)(float64(slices.Index(sorted, key(x))))) / 2
	}
}

func density(r *solver.Requirement) (curve [][2]float64) {
	if h := r.Shape; h != nil {
		step, total := (h.To-h.From)/float64(len(h.Counts)), 0.0
		for _, n := range h.Counts {
			total += float64(n)
		}
		curve = append(curve, [2]float64{h.From, 0})
		for i, n := range h.Counts {
			curve = append(curve, [2]float64{h.From + (float64(i)+0.5)*step, float64(n) / total / step})
		}
		return append(curve, [2]float64{h.To, 0})
	}
	for z := -4.5; r.RSS != nil && r.RSS.Sigma > 0 && z <= 4.5; z += 0.125 {
		curve = append(curve, [2]float64{r.RSS.Mean + z*r.RSS.Sigma, math.Exp(-z*z/2) / r.RSS.Sigma / math.Sqrt(2*math.Pi)})
	}
	return curve
}

var viewStyles = []picture.Style{blueRegion, brownLine, {Stroke: picture.Ink, Width: 1.2, Dash: []float64{4, 2}}}

// distributions draws each view of a requirement against its limits, with the worst case of the first beneath.
func (w *writer) distributions(views []view) *picture.Picture {
	const width, floor = 330, 112
	first, peak := views[0], 0.0
	values, limits := limitsOf(first.Requirement), limitsOf(first.Requirement)
	for _, v := range views {
		for _, p := range density(v.Requirement) {
			values, peak = append(values, p[0]), max(peak, p[1])
		}
	}
	if first.WorstCase != nil {
		values = append(values, first.WorstCase.Min, first.WorstCase.Max)
	}
	if peak == 0 || slices.Min(values) == slices.Max(values) {
		return nil
	}
	d := picture.New(width, 164, w.say(headDistribution))
	low, high := slices.Min(values), slices.Max(values)
	x, y := between(low, high, 22, width-22), between(0, peak, floor, 20)
	legend := 0.0 // where its next entry starts
	for i, v := range views {
		curve := density(v.Requirement)
		for k, p := range curve {
			curve[k] = [2]float64{x(p[0]), y(p[1])}
		}
		if style := viewStyles[min(i, len(viewStyles)-1)]; len(curve) > 0 {
			d.Line(style, curve...)
			d.Path(style, "M%v,156h14", legend)
			d.Text(legendFont, legend+18, 159, v.title)
			legend += 26 + legendFont.Width(v.title)
		}
	}
	w.drawLimits(d, x, limits, 14, floor)
	w.drawAxis(d, x, low, high, floor)
	if c := first.WorstCase; c != nil {
		d.Path(inkLine, "M%v,132v8m0,-4H%vm0,-4v8M%v,152v8m0,-4h14m0,-4v8", x(c.Min), x(c.Max), legend)
		d.Text(legendFont, legend+18, 159, w.text("report.worst_case_legend", "worst case"))
	}
	return d
}

// drawLimits draws each limit as an upright line, with its value above it.
func (w *writer) drawLimits(d *picture.Picture, x func(float64) float64, limits []float64, top, floor float64) {
	for i, limit := range limits {
		d.Path(inkLine, "M%v,%vV%v", x(limit), top, floor)
		label, at := w.number(figures.Exact(limit)), x(limit)
		if half := labelFont.Width(label)/2 + 3; len(limits) == 2 { // Each keeps to its own side of the middle.
			middle := (x(limits[0]) + x(limits[1])) / 2
			if at = max(at, middle+half); i == 0 {
				at = min(x(limit), middle-half)
			}
		}
		d.Text(labelFont.At(picture.Middle), at, top-4, label)
	}
}

// drawAxis draws one across a picture, with round values that stand apart.
func (w *writer) drawAxis(d *picture.Picture, x func(float64) float64, low, high, y float64) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/4)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 6 {
			step *= factor
		}
	}
	d.Path(axisLine, "M0,%vH%v", y, d.Width)
	free := 0.0 // where the next label may start
	for i := range 12 {
		tick := (math.Ceil(low/step) + float64(i)) * step
		if tick > high {
			break
		}
		d.Path(axisLine, "M%v,%vv3", x(tick), y)
		label := w.exactly(tick + 0).Text
		if half := legendFont.Width(label) / 2; x(tick)-half >= free && x(tick)+half <= d.Width {
			d.Text(legendFont.At(picture.Middle), x(tick), y+13, label)
			free = x(tick) + half + 4
		}
	}
}

type piece struct {
	id     string
	length float64
}

// piecesOf returns a chain's links head to tail: their lengths if it is linear, and else what each tolerance moves it by.
func piecesOf(r *solver.Requirement) (pieces []piece, lengths bool) {
	// Runouts have no nominal length, so their path is drawn by its tolerances, like any other nonlinear chain.
	if r.Chain != nil && r.Linear {
		for _, step := range r.Chain {
			if step.Length != 0 {
				pieces = append(pieces, piece{step.ID, step.Length})
			}
		}
		return pieces, true
	}
	for _, link := range r.Links {
		if link.Kind == "control" && link.Sensitivity == nil { // The arrows would leave out what counts most.
			return nil, false
		}
	}
	// A chain through features has no lengths to lay head to tail, since the places of those are no links.
	lengths = r.Linear && !slices.ContainsFunc(slices.Collect(maps.Values(r.Links)), func(link *solver.Link) bool { return link.Kind == "control" })
	rest := *cmp.Or(r.Nominal, new(0.0))
	for _, id := range slices.SortedFunc(maps.Keys(r.Links), func(a, b string) int { return r.Links[a].Order - r.Links[b].Order }) {
		if link := r.Links[id]; link.Sensitivity != nil && *link.Sensitivity != 0 {
			length := *link.Sensitivity * (link.Max - link.Min)
			if lengths || link.Kind == "control" { // The nominal of a control is the width of its zone.
				length = *link.Sensitivity * link.Nominal
			}
			pieces, rest = append(pieces, piece{id, length}), rest-length
		}
	}
	if lengths && math.Abs(rest) > 1e-7 {
		pieces = append(pieces, piece{"…", rest})
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return int(math.Copysign(1, b.length) - math.Copysign(1, a.length)) })
	return pieces, lengths
}

func (w *writer) chain(id string, r *solver.Requirement) *picture.Picture {
	const width, most, longestName = 330, 12, 250
	pieces, lengths := piecesOf(r)
	if len(pieces) == 0 {
		return nil
	} else if len(pieces) > most {
		rest := piece{id: w.theOther(len(pieces) - most + 1)}
		for _, p := range pieces[most-1:] {
			rest.length += p.length
		}
		pieces = append(pieces[:most-1], rest)
	}
	ends := []float64{0}
	for _, p := range pieces {
		ends = append(ends, ends[len(ends)-1]+p.length)
	}
	d := new(picture.Picture)
	x, pitch := spread(ends, 8, width-8), min(max(135/float64(len(ends)), 17), 28)
	row := func(at int, style picture.Style, from, to float64, label string) {
		y, room := pitch*float64(at)+16, labelFont.Width(label)/2
		d.Path(guideLine, "M%v,%vv%vM%v,%vv%v", x(from), y-4, 8, x(to), y-4, pitch+4)
		if x(from) != x(to) {
			d.Arrow(style, picture.Point{x(from), y}, picture.Point{x(to), y})
		}
		d.Text(labelFont.At(picture.Middle), min(max((x(from)+x(to))/2, room), width-room), y-4, label)
	}
	for i, p := range pieces {
		value := fmt.Sprintf("%+.3g", p.length)
		if lengths {
			value = figures.Short(math.Abs(p.length))
		}
		style := brownLine
		if p.length >= 0 {
			style = blueLine
		}
		row(i, style, ends[i], ends[i+1], labelFont.Fit(cmp.Or(w.linkName(p.id), p.id), longestName)+" "+w.number(value))
	}
	note, height := w.text("report.effects_legend", "What each whole tolerance moves it by. Not to scale."), pitch*float64(len(pieces))+20
	if lengths {
		d.Path(guideLine, "M%v,12V%v", x(0), height)
		row(len(pieces), inkLine, 0, ends[len(pieces)], labelFont.Fit(cmp.Or(w.typed("requirements", id, "name"), id), longestName)+" "+w.number(figures.Short(*cmp.Or(r.Nominal, new(0.0)))))
		note, height = w.text("report.chain_legend", "Increasing links lead right, decreasing links left. Not to scale."), height+pitch
	}
	for _, line := range legendFont.Wrap(note, width) {
		d.Text(legendFont, 0, height, line)
		height += 12
	}
	return sized(d, width, height-8, w.say(headChain))
}

// zone draws sampled parts and the outline of the worst case, over the design zone.
func (w *writer) zone(v solver.ZoneView) *picture.Picture {
	const side = 150
	reach := 0.0
	for _, p := range slices.Concat(v.Design, v.WorstCase, v.Cloud) {
		reach = max(reach, math.Abs(p[0])*1.05, math.Abs(p[1])*1.05)
	}
	if len(v.Axes) < 2 || reach == 0 {
		return nil
	}
	d := new(picture.Picture)
	at := between(-reach, reach, 0, side)
	placed := func(points [][2]float64) (out [][2]float64) {
		for _, p := range points {
			out = append(out, [2]float64{at(p[0]), at(-p[1])})
		}
		return out
	}
	d.Polygon(picture.Style{Stroke: picture.Ink, Fill: picture.Shade}, placed(v.Design)...)
	var dots []float64
	for _, p := range placed(v.Cloud[:min(len(v.Cloud), 400)]) {
		dots = append(dots, p[0]-0.7, p[1])
	}
	d.Path(picture.Style{Stroke: picture.Blue.Faded(0.65), Width: 1.4}, strings.Repeat("M%v,%vh1.4", len(dots)/2), dots...)
	d.Polygon(brownLine, placed(v.WorstCase)...)
	d.Text(legendFont.At(picture.Middle), side/2, side+12, strings.ReplaceAll(v.Axes[0]+" →, "+v.Axes[1]+" ↑", "_", " "))
	return sized(d, side, side+16, w.text("report.zone", "Zone"))
}
