package report

import "tolchain/services/internal/picture"

// The lines and the areas of the report's pictures.
var (
	inkLine    = picture.Style{Stroke: picture.Ink, Width: 1.2}
	blueLine   = picture.Style{Stroke: picture.Blue, Width: 1.2}
	brownLine  = picture.Style{Stroke: picture.Brown, Width: 1.2}
	redLine    = picture.Style{Stroke: picture.Red, Width: 1.2}
	quietLine  = picture.Style{Stroke: picture.Quiet, Width: 1.2}
	axisLine   = picture.Style{Stroke: picture.Axis, Width: 0.8}
	guideLine  = picture.Style{Stroke: picture.Guide, Width: 0.8, Dash: []float64{2, 2}}
	blueRegion = picture.Style{Stroke: picture.Blue, Fill: picture.Blue.Faded(0.13), Width: 1.2}
)

// The texts of the report's pictures: what is named, and what explains it.
var (
	labelFont  = picture.Font{Halo: true}
	legendFont = picture.Font{Colour: picture.Quiet}
)
