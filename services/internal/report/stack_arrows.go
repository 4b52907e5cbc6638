package report

import (
	"math"
	"slices"

	"tolchain/services/internal/picture"
	"tolchain/services/internal/stack"
)

// A stackArrow is a link with its label, in the units of the picture.
type stackArrow struct {
	kind        string
	from, to    picture.Point // on the section
	name, size  string        // both are "" if there is no room for them
	left, right float64       // of the label
	row         float64
}

var stackNameFont, stackSizeFont = picture.Font{Bold: true}, picture.Font{Colour: picture.Quiet}

func (a stackArrow) isShort() bool { return math.Abs(a.to[0]-a.from[0]) < stackShortArrow }

func (d stackDrawing) arrowOf(link stack.Link, size string) stackArrow {
	signs := map[string]string{stack.Increasing: "+ ", stack.Decreasing: "− "}
	a := stackArrow{kind: link.Kind, from: d.at(link.Line.From), to: d.at(link.Line.To)}
	a.name, a.size = stackNameFont.Fit(signs[link.Kind]+link.Name, stackWidth/2), stackSizeFont.Fit(size, stackWidth/3)
	width := stackNameFont.Width(a.name) + 5 + stackSizeFont.Width(a.size)
	a.left = min(max((a.from[0]+a.to[0]-width)/2, 0), stackWidth-width)
	a.right = a.left + width
	return a
}

// clearOf moves the label to the nearest place over or beside the arrow that no line crosses. If there is no such place, the label stays.
// The edges are the places of the lines in rising order, between those of the picture's sides.
func (a stackArrow) clearOf(edges []float64) stackArrow {
	const clearance, beside = 5, 20
	wished, width, least := a.left, a.right-a.left, math.Inf(1)
	for i := range len(edges) - 1 {
		first, last := edges[i]+clearance, edges[i+1]-clearance-width
		left := min(max(wished, first), last)
		isNear := left <= max(a.from[0], a.to[0])+beside && left+width >= min(a.from[0], a.to[0])-beside
		if move := math.Abs(left - wished); first <= last && isNear && move < least {
			a.left, a.right, least = left, left+width, move
		}
	}
	return a
}

// edgesOf returns the places of the extension lines of some arrows, as clearOf takes them.
func edgesOf(arrows []stackArrow) []float64 {
	edges := []float64{0, stackWidth}
	for _, a := range arrows {
		edges = append(edges, a.from[0], a.to[0])
	}
	slices.Sort(edges)
	return edges
}

// intoRows puts each arrow into the first row that has room for it and its label, and returns the number of rows. The labels keep
// clear of the edges. If that takes too many rows, they stand over the middles of their arrows. Failing that, only the labels
// that fit their arrows stay; and if there are still too many rows, the rows move closer, with no labels.
func intoRows(arrows []stackArrow, edges []float64) (rows float64, allLabelled bool) {
	cleared := make([]stackArrow, len(arrows))
	for i, a := range arrows {
		cleared[i] = a.clearOf(edges)
	}
	if rows = packRows(cleared); rows <= stackRows {
		copy(arrows, cleared)
		return rows, true
	}
	if rows = packRows(arrows); rows <= stackRows {
		return rows, true
	}
	for i, a := range arrows {
		if a.right-a.left+8 > math.Abs(a.to[0]-a.from[0]) {
			arrows[i].name, arrows[i].size = "", ""
		}
	}
	if rows = packRows(arrows); rows > stackRows {
		for i, a := range arrows {
			arrows[i].name, arrows[i].size, arrows[i].row = "", "", a.row*stackRows/rows
		}
	}
	return min(rows, stackRows), false
}

func packRows(arrows []stackArrow) float64 {
	var rows [][][2]float64
	for i, a := range arrows {
		left, right := min(a.from[0], a.to[0]), max(a.from[0], a.to[0])
		if a.name != "" {
			left, right = min(left, a.left-4), max(right, a.right+4)
		}
		meets := func(taken [2]float64) bool { return taken[1] > left+0.01 && taken[0] < right-0.01 }
		row := slices.IndexFunc(rows, func(taken [][2]float64) bool { return !slices.ContainsFunc(taken, meets) })
		if row < 0 {
			row, rows = len(rows), append(rows, nil)
		}
		rows[row], arrows[i].row = append(rows[row], [2]float64{left, right}), float64(row)
	}
	return float64(len(rows))
}

func (d stackDrawing) drawArrow(a stackArrow) {
	styles := map[string]picture.Style{
		stack.Increasing: {Stroke: picture.Blue, Width: 1.1},
		stack.Decreasing: {Stroke: picture.Brown, Width: 1.1, Dash: []float64{4, 2}},
		stack.Play:       {Stroke: picture.Quiet, Width: 1.1},
		stack.Closing:    {Stroke: picture.Ink, Width: 1.6},
	}
	style, y := styles[a.kind], d.rowAt(a.row)
	from, to := picture.Point{a.from[0], y}, picture.Point{a.to[0], y}
	if a.name == "" && a.isShort() {
		d.Line(style, from, to)
		return
	}
	tail := math.Copysign(stackShortArrow, to[0]-from[0])
	if to == from && a.kind == stack.Decreasing {
		tail = -stackShortArrow
	}
	switch twoHeads := a.kind == stack.Closing || a.kind == stack.Play; {
	case twoHeads && a.isShort():
		d.Line(style, from, to)
		d.Arrow(style, picture.Point{from[0] - tail, y}, from)
		d.Arrow(style, picture.Point{to[0] + tail, y}, to)
	case twoHeads:
		middle := picture.Point{(from[0] + to[0]) / 2, y}
		d.Arrow(style, middle, from)
		d.Arrow(style, middle, to)
	case a.isShort():
		d.Arrow(style, picture.Point{to[0] - tail, y}, to)
	default:
		d.Arrow(style, from, to)
	}
	if a.name != "" {
		shelf := picture.Style{Stroke: picture.Quiet, Width: 0.5} // It ties a label that stands beside the arrow to that arrow.
		if left, right := min(from[0], to[0]), max(from[0], to[0]); a.left >= right {
			d.Line(shelf, picture.Point{right, y}, picture.Point{a.right, y})
		} else if a.right <= left {
			d.Line(shelf, picture.Point{a.left, y}, picture.Point{left, y})
		}
		d.Rect(picture.Style{Fill: picture.White}, a.left-2, y-16, a.right-a.left+4, 13)
		d.Text(stackNameFont, a.left, y-5.5, a.name)
		d.Text(stackSizeFont.At(picture.End), a.right, y-5.5, a.size)
	}
}
