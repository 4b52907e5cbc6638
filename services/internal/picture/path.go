package picture

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A segment is one step of a path: M moves, L draws a line, C draws a cubic curve, and Z closes.
type segment struct {
	kind   byte
	points []Point
}

func (p *Picture) add(style Style, segments []segment) {
	for _, s := range segments {
		if slices.ContainsFunc(s.points, func(at Point) bool { return !isFinite(at) }) {
			return // A PDF reader would refuse the whole page.
		}
	}
	if len(segments) == 0 {
		return
	}
	p.marks = append(p.marks, func(c canvas, t transform) {
		placed := make([]segment, len(segments))
		for i, s := range segments {
			placed[i].kind = s.kind
			for _, at := range s.points {
				placed[i].points = append(placed[i].points, t.of(at))
			}
		}
		scaled := Style{Stroke: style.Stroke, Fill: style.Fill, Width: t.scale * style.width()}
		for _, length := range style.Dash {
			scaled.Dash = append(scaled.Dash, t.scale*length)
		}
		c.path(placed, scaled)
	})
}

func through(points []Point) (segments []segment) {
	for _, at := range points {
		segments = append(segments, segment{'L', []Point{at}})
	}
	if len(segments) > 0 {
		segments[0].kind = 'M'
	}
	return segments
}

// Line draws straight lines through some points.
func (p *Picture) Line(style Style, points ...Point) { p.add(style, through(points)) }

// Polygon draws a closed outline.
func (p *Picture) Polygon(style Style, points ...Point) {
	if len(points) > 0 {
		p.add(style, append(through(points), segment{kind: 'Z'}))
	}
}

// Rect draws a rectangle from one corner.
func (p *Picture) Rect(style Style, x, y, width, height float64) {
	p.Polygon(style, Point{x, y}, Point{x + width, y}, Point{x + width, y + height}, Point{x, y + height})
}

// Circle draws one about its centre.
func (p *Picture) Circle(style Style, x, y, radius float64) {
	start := segment{'M', []Point{{x + radius, y}}}
	p.add(style, slices.Concat([]segment{start}, arc(Point{x, y}, radius, 0, 2*math.Pi), []segment{{kind: 'Z'}}))
}

// arc returns cubic curves, each of a quarter turn at most, that follow a circle from an angle.
func arc(centre Point, radius, from, sweep float64) (curves []segment) {
	count := math.Ceil(math.Abs(sweep)/(math.Pi/2) - 1e-9)
	step := sweep / count
	handle := 4.0 / 3 * math.Tan(step/4)
	at := func(angle, along float64) Point {
		sin, cos := math.Sincos(angle)
		return Point{centre[0] + radius*(cos-along*sin), centre[1] + radius*(sin+along*cos)}
	}
	for i := 0.0; i < count; i++ {
		start, end := from+i*step, from+(i+1)*step
		curves = append(curves, segment{'C', []Point{at(start, handle), at(end, -handle), at(end, 0)}})
	}
	return curves
}

// Arrow draws a line with a solid head at its end.
func (p *Picture) Arrow(style Style, from, to Point) {
	const length, halfWidth = 6, 2.5
	sin, cos := math.Sincos(math.Atan2(to[1]-from[1], to[0]-from[0]))
	neck := Point{to[0] - length*cos, to[1] - length*sin}
	p.Line(Style{Stroke: style.Stroke, Width: style.Width, Dash: style.Dash}, from, neck)
	p.Polygon(Style{Fill: style.Stroke}, to, Point{neck[0] - halfWidth*sin, neck[1] + halfWidth*cos}, Point{neck[0] + halfWidth*sin, neck[1] - halfWidth*cos})
}

// Hatch draws lines at 45° within a rectangle. They rise to the right if the pitch is positive, and else fall. They lie on
// one grid of the picture, so the hatching of two rectangles that touch joins up.
func (p *Picture) Hatch(style Style, x, y, width, height, pitch float64) {
	slope, step := -math.Copysign(1, pitch), max(math.Abs(pitch), 1)
	// Each line is y = slope·x + offset.
	least, greatest := y-max(slope*x, slope*(x+width)), y+height-min(slope*x, slope*(x+width))
	var lines []segment
	for offset := math.Ceil(least/step) * step; offset < greatest && !math.IsInf(greatest-least, 0); offset += step {
		atTop, atBottom := slope*(y-offset), slope*(y+height-offset)
		from, to := max(x, min(atTop, atBottom)), min(x+width, max(atTop, atBottom))
		lines = append(lines, through([]Point{{from, slope*from + offset}, {to, slope*to + offset}})...)
	}
	p.add(style, lines)
}

var (
	pathCommand = regexp.MustCompile(`([MmLlHhVvCcAaZz])([^MmLlHhVvCcAaZz]*)`)
	pathNumber  = regexp.MustCompile(`-?(\d+\.?\d*|\.\d+)`)
	// arguments holds how many numbers each command takes.
	arguments = map[byte]int{'M': 2, 'L': 2, 'H': 1, 'V': 1, 'C': 6, 'A': 7}
)

// Path draws SVG path data, with a number in the place of each %v. It knows the commands M, L, H, V, C, Z and A, for
// circles only, and their relative forms.
func (p *Picture) Path(style Style, format string, numbers ...float64) {
	args := make([]any, len(numbers))
	for i, x := range numbers {
		if !isFinite(Point{x}) {
			return
		}
		args[i] = strconv.FormatFloat(x, 'f', 3, 64)
	}
	var pen pathReader
	for _, command := range pathCommand.FindAllStringSubmatch(fmt.Sprintf(format, args...), -1) {
		var values []float64
		for _, text := range pathNumber.FindAllString(command[2], -1) {
			value, _ := strconv.ParseFloat(text, 64) // The pattern admits only numbers.
			values = append(values, value)
		}
		pen.read(command[1], values)
	}
	p.add(style, pen.segments)
}

// A pathReader turns the commands of path data into segments.
type pathReader struct {
	segments  []segment
	at, start Point
}

func (r *pathReader) read(letter string, values []float64) {
	command := strings.ToUpper(letter)[0]
	relative, count := letter[0] != command, arguments[command]
	if command == 'Z' {
		r.segments, r.at = append(r.segments, segment{kind: 'Z'}), r.start
		return
	}
	for ; len(values) >= count; values = values[count:] {
		var origin Point
		if relative {
			origin = r.at
		}
		point := func(i int) Point { return Point{origin[0] + values[i], origin[1] + values[i+1]} }
		switch command {
		case 'M':
			r.draw('M', point(0))
			r.start, command = r.at, 'L' // Further pairs are lines.
		case 'L':
			r.draw('L', point(0))
		case 'H':
			r.draw('L', Point{origin[0] + values[0], r.at[1]})
		case 'V':
			r.draw('L', Point{r.at[0], origin[1] + values[0]})
		case 'C':
			r.draw('C', point(0), point(2), point(4))
		case 'A':
			r.arcTo(point(5), values[0], values[3] != 0, values[4] != 0)
		}
	}
}

func (r *pathReader) draw(kind byte, points ...Point) {
	r.segments, r.at = append(r.segments, segment{kind, points}), points[len(points)-1]
}

// arcTo finds the centre of an arc from its ends, as in appendix B.2.4 of SVG 2.
func (r *pathReader) arcTo(end Point, radius float64, large, clockwise bool) {
	dx, dy := (end[0]-r.at[0])/2, (end[1]-r.at[1])/2
	half := math.Hypot(dx, dy)
	if half == 0 {
		return
	}
	radius = max(radius, half)
	aside, sweep := math.Sqrt(radius*radius-half*half)/half, 2*math.Asin(half/radius)
	if large == clockwise {
		aside = -aside
	}
	if large {
		sweep = 2*math.Pi - sweep
	}
	if !clockwise {
		sweep = -sweep
	}
	centre := Point{r.at[0] + dx - aside*dy, r.at[1] + dy + aside*dx}
	r.segments, r.at = append(r.segments, arc(centre, radius, math.Atan2(r.at[1]-centre[1], r.at[0]-centre[0]), sweep)...), end
}
