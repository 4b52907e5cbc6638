package picture

import (
	"bytes"
	"image"
	"image/png"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// PNG returns a picture on white, with so many pixels for each unit. It is for a workbook, which takes no vectors.
func (p *Picture) PNG(pixelsPerUnit float64) ([]byte, error) {
	c := &pixelCanvas{pixels: image.NewRGBA(image.Rect(0, 0, int(math.Ceil(p.Width*pixelsPerUnit)), int(math.Ceil(p.Height*pixelsPerUnit))))}
	draw.Draw(c.pixels, c.pixels.Rect, image.White, image.Point{}, draw.Src)
	p.paint(c, transform{scale: pixelsPerUnit})
	if c.err != nil {
		return nil, c.err
	}
	var out bytes.Buffer
	err := png.Encode(&out, c.pixels)
	return out.Bytes(), err
}

// A pixelCanvas keeps its first error.
type pixelCanvas struct {
	pixels     *image.RGBA
	rasterizer vector.Rasterizer
	err        error
}

// fill paints the inside of some outlines. It works on just the box that holds them, as most marks are small.
func (c *pixelCanvas) fill(outlines [][]Point, colour Colour) {
	var box image.Rectangle
	for _, outline := range outlines {
		for _, at := range outline {
			x, y := int(math.Floor(at[0])), int(math.Floor(at[1]))
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if box = box.Intersect(c.pixels.Rect); box.Empty() || colour == 0 {
		return
	}
	c.rasterizer.Reset(box.Dx(), box.Dy())
	for _, outline := range outlines {
		for i, at := range outline {
			if x, y := float32(at[0]-float64(box.Min.X)), float32(at[1]-float64(box.Min.Y)); i == 0 {
				c.rasterizer.MoveTo(x, y)
			} else {
				c.rasterizer.LineTo(x, y)
			}
		}
		c.rasterizer.ClosePath()
	}
	c.rasterizer.Draw(c.pixels, box, image.NewUniform(colour.channels()), image.Point{})
}

func between(from, to Point, share float64) Point {
	return Point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
}

// pointOnCurve returns the point at t, from 0 to 1, of a Bézier curve of any degree, by de Casteljau's method.
func pointOnCurve(start Point, rest []Point, t float64) Point {
	points := append([]Point{start}, rest...)
	for ; len(points) > 1; points = points[:len(points)-1] {
		for i := range len(points) - 1 {
			points[i] = between(points[i], points[i+1], t)
		}
	}
	return points[0]
}

// flatten returns a line of points for each piece of a path.
func flatten(segments []segment) (lines [][]Point) {
	const steps = 8
	for _, s := range segments {
		if s.kind == 'M' {
			lines = append(lines, s.points)
			continue
		}
		line := lines[len(lines)-1]
		switch last := line[len(line)-1]; s.kind {
		case 'L':
			line = append(line, s.points[0])
		case 'Z':
			line = append(line, line[0])
		default:
			for step := 1.0; step <= steps; step++ {
				line = append(line, pointOnCurve(last, s.points, step/steps))
			}
		}
		lines[len(lines)-1] = line
	}
	return lines
}

// strokeOutlines returns a rectangle for each straight piece of a stroke. All turn the same way, so none cancels another.
func strokeOutlines(lines [][]Point, style Style) (outlines [][]Point) {
	dashes := style.Dash
	if len(dashes) == 0 {
		dashes = []float64{math.Inf(1)}
	}
	for _, line := range lines {
		dash, left := 0, dashes[0]
		for i := 1; i < len(line); i++ {
			from, to := line[i-1], line[i]
			length := math.Hypot(to[0]-from[0], to[1]-from[1])
			dx, dy := (from[1]-to[1])/length*style.Width/2, (to[0]-from[0])/length*style.Width/2
			for done := 0.0; done < length-1e-9; {
				step := min(left, length-done)
				if a, b := between(from, to, done/length), between(from, to, (done+step)/length); dash%2 == 0 {
					outlines = append(outlines, []Point{{a[0] + dx, a[1] + dy}, {b[0] + dx, b[1] + dy}, {b[0] - dx, b[1] - dy}, {a[0] - dx, a[1] - dy}})
				}
				if done, left = done+step, left-step; left <= 0 {
					dash++
					left = max(dashes[dash%len(dashes)], 0.1)
				}
			}
		}
	}
	return outlines
}

func (c *pixelCanvas) path(segments []segment, style Style) {
	lines := flatten(segments)
	c.fill(lines, style.Fill)
	c.fill(strokeOutlines(lines, style), style.Stroke)
}

func (c *pixelCanvas) text(at Point, text string, font Font) {
	var segments []segment
	x, scale := font.start(at[0], text), font.Size/emSize/64
	for _, letter := range text {
		g := glyphOf(letter, font.Bold)
		outline, _ := g.face.parsed().LoadGlyph(nil, g.index, fixed.I(emSize), nil) // The face has the glyph.
		for _, piece := range outline {
			s, count := segment{kind: 'C'}, 3
			switch piece.Op {
			case sfnt.SegmentOpMoveTo:
				s.kind, count = 'M', 1
			case sfnt.SegmentOpLineTo:
				s.kind, count = 'L', 1
			case sfnt.SegmentOpQuadTo:
				count = 2
			}
			for _, p := range piece.Args[:count] {
				s.points = append(s.points, Point{x + scale*float64(p.X), at[1] + scale*float64(p.Y)})
			}
			segments = append(segments, s)
		}
		x += g.advance * font.Size
	}
	lines := flatten(segments)
	if font.Halo {
		c.fill(strokeOutlines(lines, Style{Width: haloWidth * font.Size}), White)
	}
	c.fill(lines, font.Colour)
}

func (c *pixelCanvas) image(at Point, width, height float64, packed *Image) {
	pixels, _, err := image.Decode(bytes.NewReader(packed.data))
	if err != nil {
		c.err = err
		return
	}
	box := image.Rect(int(at[0]), int(at[1]), int(at[0]+width), int(at[1]+height))
	draw.BiLinear.Scale(c.pixels, box, pixels, pixels.Bounds(), draw.Src, nil)
}
