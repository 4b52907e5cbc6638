package report

import (
	"cmp"
	"slices"

	"tolchain/services/internal/picture"
	"tolchain/services/internal/stack"
)

// A stackDrawing is the picture of one chain while it is drawn.
type stackDrawing struct {
	*picture.Picture
	chain *stack.Chain
	piece stack.Piece
}

// x returns where a place along the axis is drawn. What lies beyond the chain's view is cut off at the picture's edge.
func (d stackDrawing) x(place float64) float64 {
	view := d.chain.View
	return min(max(stackMargin+(place-view.Left)/(view.Right-view.Left)*(stackWidth-2*stackMargin), 0), stackWidth)
}

func (d stackDrawing) y(height float64) float64 {
	view := d.chain.View
	return stackNames + (height-view.Top)*min(stackHeight/(view.Bottom-view.Top), stackThickness)
}

func (d stackDrawing) at(p stack.Point) picture.Point { return picture.Point{d.x(p.X), d.y(p.Y)} }

func (d stackDrawing) rowAt(row float64) float64 {
	return d.y(d.chain.View.Bottom) + 4 + stackPitch*(row+1)
}

func isInsideStack(left, right float64) bool { return right > 0 && left < stackWidth }

func (d stackDrawing) drawBlocks() {
	tints := []picture.Colour{picture.Purple, picture.Teal, picture.Brown, picture.Green}
	for _, block := range d.piece.Blocks {
		contour, tint := picture.Style{Stroke: picture.Axis, Width: 0.7}, picture.Colour(0)
		if slices.Contains(d.chain.Parts, block.Part) {
			contour, tint = picture.Style{Stroke: picture.Ink, Width: 0.9}, tints[block.Hatch].Faded(0.09)
		}
		for _, box := range block.Boxes {
			if left, right := d.x(box.Left), d.x(box.Right); isInsideStack(left, right) {
				top, height := d.y(box.Top), d.y(box.Bottom)-d.y(box.Top)
				d.Rect(picture.Style{Fill: tint}, left, top, right-left, height)
				d.Hatch(picture.Style{Stroke: picture.Axis, Width: 0.5}, left, top, right-left, height, []float64{9, -9, 5, -5}[block.Hatch])
			}
		}
		for _, edge := range block.Edges {
			if from, to := d.at(edge.From), d.at(edge.To); isInsideStack(from[0], to[0]) {
				d.Line(contour, from, to)
			}
		}
		contour.Fill = picture.White
		for _, box := range block.Balls {
			if left, right := d.x(box.Left), d.x(box.Right); left > 0 && right < stackWidth {
				d.Circle(contour, (left+right)/2, d.y((box.Top+box.Bottom)/2), 0.3*min(right-left, d.y(box.Bottom)-d.y(box.Top)))
			}
		}
	}
}

// drawGuides draws the centre lines, the ties, the lines from the surfaces down to the arrows, and the ring round a small gap.
func (d stackDrawing) drawGuides(arrows []stackArrow) {
	centre := picture.Style{Stroke: picture.Ink, Width: 0.5, Dash: []float64{11, 2.5, 1.5, 2.5}}
	if d.piece.Round {
		d.Line(centre, picture.Point{stackMargin / 2, d.y(0)}, picture.Point{stackWidth - stackMargin/2, d.y(0)})
	}
	for _, v := range d.piece.Surfaces {
		if x := d.x(v.At.X); v.Air == 0 && isInsideStack(x, x) {
			d.Line(centre, picture.Point{x, d.y(v.At.Y - 0.6)}, picture.Point{x, d.y(v.At.Y + 0.6)})
		}
	}
	for _, tie := range d.piece.Ties {
		style := picture.Style{Stroke: picture.Ink, Width: 1.5, Dash: []float64{1.5, 2.5}}
		if tie.Pin {
			style = picture.Style{Stroke: picture.Quiet, Width: 6}
		}
		if from := d.at(tie.Line.From); isInsideStack(from[0], from[0]) {
			d.Line(style, from, d.at(tie.Line.To))
		}
	}
	for _, a := range arrows {
		for _, end := range []picture.Point{a.from, a.to} {
			d.Line(picture.Style{Stroke: picture.Quiet, Width: 0.4}, end, picture.Point{end[0], d.rowAt(a.row) + 4})
		}
		if a.kind == stack.Closing && a.isShort() {
			d.Circle(picture.Style{Stroke: picture.Ink, Width: 1.3}, (a.from[0]+a.to[0])/2, (a.from[1]+a.to[1])/2, 10)
		}
	}
}

// drawNames writes the names of the chain's parts, each within its block or else in one row above. It reports whether all
// of them found room.
func (d stackDrawing) drawNames() (all bool) {
	type callout struct {
		text        string
		width, left float64
		tip         picture.Point
	}
	const apart = 8
	font := picture.Font{Anchor: picture.Middle}
	var above []callout
	total := 0.0
	for _, block := range d.piece.Blocks {
		if !slices.Contains(d.chain.Parts, block.Part) {
			continue
		}
		box := slices.MaxFunc(block.Boxes, func(a, b stack.Box) int { return cmp.Compare(d.x(a.Right)-d.x(a.Left), d.x(b.Right)-d.x(b.Left)) })
		if box.Top < 0 && box.Bottom > 0 && d.piece.Round { // The name keeps clear of the centre line.
			box.Bottom = 0
		}
		text := font.Fit(block.Name, 200)
		width, middle := font.Width(text), picture.Point{(d.x(box.Left) + d.x(box.Right)) / 2, d.y((box.Top + box.Bottom) / 2)}
		if block.Balls == nil && width+16 <= d.x(box.Right)-d.x(box.Left) && d.y(box.Bottom)-d.y(box.Top) >= 13 {
			d.Rect(picture.Style{Fill: picture.White}, middle[0]-width/2-3, middle[1]-6, width+6, 12)
			d.Text(font, middle[0], middle[1]+3.3, text)
		} else {
			above, total = append(above, callout{text: text, width: width, tip: middle}), total+width+apart
		}
	}
	if total > stackWidth {
		return false
	}
	slices.SortStableFunc(above, func(a, b callout) int { return cmp.Compare(a.tip[0], b.tip[0]) })
	edge := 0.0
	for i, c := range above {
		above[i].left = max(c.tip[0]-c.width/2, edge)
		edge = above[i].left + c.width + apart
	}
	edge = stackWidth
	for _, c := range slices.Backward(above) {
		left := min(c.left, edge-c.width)
		d.Text(font, left+c.width/2, 10, c.text)
		d.Line(picture.Style{Stroke: picture.Ink, Width: 0.5}, picture.Point{left + c.width/2, 14}, c.tip)
		d.Circle(picture.Style{Fill: picture.Ink}, c.tip[0], c.tip[1], 1.3)
		edge = left - apart
	}
	return true
}
