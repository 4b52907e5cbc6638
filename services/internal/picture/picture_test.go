package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func pixelsOf(t *testing.T, p *Picture) image.Image {
	t.Helper()
	data, err := p.PNG(1)
	if err != nil {
		t.Fatal(err)
	}
	pixels, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return pixels
}

// inked returns the area that black marks cover.
func inked(pixels image.Image) (area float64) {
	for y := range pixels.Bounds().Dy() {
		for x := range pixels.Bounds().Dx() {
			area += 1 - float64(color.GrayModel.Convert(pixels.At(x, y)).(color.Gray).Y)/255
		}
	}
	return area
}

const black Colour = 0x000000ff

func TestShapesCoverTheirAreas(t *testing.T) {
	solid := Style{Fill: black}
	for name, c := range map[string]struct {
		draw func(*Picture)
		area float64
	}{
		"a rectangle":       {func(p *Picture) { p.Rect(solid, 10, 10, 30, 20) }, 600},
		"a circle":          {func(p *Picture) { p.Circle(solid, 50, 50, 30) }, math.Pi * 900},
		"relative commands": {func(p *Picture) { p.Path(solid, "M%v,10h40v20l-40-20z", 10) }, 400},
		"a small arc":       {func(p *Picture) { p.Path(solid, "M50,50h30a30 30 0 0 1-30 30z") }, math.Pi * 225},
		"a large arc":       {func(p *Picture) { p.Path(solid, "M50,50h30a30 30 0 1 0-30 30z") }, math.Pi * 675},
		"a dashed line": {func(p *Picture) {
			p.Line(Style{Stroke: black, Width: 2, Dash: []float64{6, 4}}, Point{0, 50}, Point{100, 50})
		}, 120},
		"a rising hatch":      {func(p *Picture) { p.Hatch(Style{Stroke: black}, 10, 10, 80, 40, 8) }, 3200 * math.Sqrt2 / 8},
		"a falling hatch":     {func(p *Picture) { p.Hatch(Style{Stroke: black}, 10, 10, 80, 40, -8) }, 3200 * math.Sqrt2 / 8},
		"a point that is NaN": {func(p *Picture) { p.Rect(solid, math.NaN(), 0, 50, 50) }, 0},
		"a picture at half size": {func(p *Picture) {
			inner := New(40, 40, "")
			inner.Rect(solid, 0, 0, 40, 40)
			p.Place(inner, 70, 70, 0.5)
		}, 400},
	} {
		t.Run(name, func(t *testing.T) {
			p := New(100, 100, "")
			c.draw(p)
			if area := inked(pixelsOf(t, p)); math.Abs(area-c.area) > 0.01*c.area {
				t.Errorf("it covers %.1f, not %.1f", area, c.area)
			}
		})
	}
}

func TestWidthsAreThoseOfArial(t *testing.T) {
	if got := (Font{Size: 2048}).Width("10 H"); got != 1139+1139+569+1479 {
		t.Errorf("the width is %v", got)
	}
}

func TestWrap(t *testing.T) {
	font := Font{Size: 10}
	got := font.Wrap("11 22 33\n\n4444444444 5", font.Width("11 22"))
	if diff := cmp.Diff([]string{"11 22", "33", "", "4444", "4444", "44 5"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFitKeepsBothEndsOfAName(t *testing.T) {
	font := Font{}
	got := font.Fit("Deep_groove_ball_bearing_6205", 90)
	if !strings.HasPrefix(got, "Deep_groo") || !strings.HasSuffix(got, "6205") || font.Width(got) > 90 {
		t.Errorf("got %q", got)
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	p := New(10, 10, `"><script>`)
	p.Text(Font{}, 0, 0, "<script>")
	if svg := new(SVGWriter).Write(p); strings.Contains(svg, "<script") || strings.Count(svg, "&lt;script&gt;") != 2 {
		t.Error(svg)
	}
}

func TestAnImageIsHeldOnce(t *testing.T) {
	packed, err := NewImage(image.NewGray16(image.Rect(0, 0, 2*MaxImageSide, 10)))
	if err != nil {
		t.Fatal(err)
	}
	if packed.Width != MaxImageSide || packed.Height != 5 {
		t.Errorf("it is %d by %d", packed.Width, packed.Height)
	}
	p := New(100, 100, "")
	p.Image(packed, 0, 0, 10, 10)
	p.Image(packed, 50, 50, 20, 20)
	if count := strings.Count(new(SVGWriter).Write(p), "base64"); count != 1 {
		t.Errorf("the SVG has it %d times", count)
	}
	file, err := PDF(Properties{}, []Page{{Picture: p}, {Picture: p}})
	if count := bytes.Count(file, []byte("/Subtype /Image")); err != nil || count != 1 {
		t.Errorf("the PDF has it %d times: %v", count, err)
	}
	if area := inked(pixelsOf(t, p)); area != 500 {
		t.Errorf("it covers %v", area)
	}
}

func TestLettersThatNoFaceHas(t *testing.T) {
	if !Printable("Ø40 ±0,1 µm σ ≤ ✓ ✕ ∥ Зазор Maß") {
		t.Error("an engineer's letters are missing")
	}
	p := New(100, 100, "")
	for _, text := range []string{"轴", "🙂", "ציר"} {
		if Printable(text) {
			t.Errorf("%s counts as printable", text)
		}
		p.Text(Font{Bold: true}, 0, 20, text)
	}
	if _, err := PDF(Properties{Title: "🙂\xff"}, []Page{{p, []Bookmark{{Title: "🙂"}}}}); err != nil {
		t.Error(err)
	}
}
