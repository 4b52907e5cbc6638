package figures

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func TestASizeIsWrittenAsAShopWritesIt(t *testing.T) {
	for name, c := range map[string]struct {
		min, max  float64
		intoMetal int
		diameter  bool
		drawn     string
		units     string
		want      string
	}{
		"the drawing's class":        {40, 40.025, 1, true, "40 H7", "mm", "Ø40 H7"},
		"the drawing's deviations":   {179, 180, -1, true, "Ø180 -1", "mm", "Ø180 -1"},
		"the drawing's limits":       {12, 12.1, -1, false, "12.0..12.1", "mm", "12.0 .. 12.1"},
		"tighter than the drawing":   {129.9185, 129.9815, -1, true, "Ø130 h9", "mm", "Ø130 -0.02/-0.08"},
		"tighter, about the nominal": {49.96, 50.04, -1, false, "50 ±0.05", "mm", "50 ±0.04"},
		"a general tolerance":        {39.7, 40.3, -1, false, "40", "mm", "40 ±0.3"},
		"exactly a class":            {40, 40.025, 1, true, "", "mm", "Ø40 H7"},
		"nearly a class":             {40, 40.024, 1, true, "", "mm", "Ø40 +0.024"},
		"a length has no class":      {40, 40.025, 1, false, "", "mm", "40 +0.025"},
		"a long decimal":             {130.35786, 130.75786, -1, true, "", "mm", "Ø130.75 -0.39"},
		"round already":              {31.63, 31.69, -1, false, "", "mm", "31.69 -0.06"},
		"a blank":                    {102.6, 104.2, 0, false, "", "mm", "103.4 ±0.8"},
		"inches":                     {1.50213, 1.51213, -1, true, "", "in", "Ø1.512 -0.009"},
		"no tolerance":               {12.345, 12.345, -1, false, "", "mm", "12.345 ±0"},
	} {
		m := Making{Range: solver.Range{Min: c.min, Max: c.max}, Units: c.units, IntoMetal: c.intoMetal, Diameter: c.diameter}
		if c.drawn != "" {
			size, err := model.ParseSize(c.drawn, c.units)
			if err != nil {
				t.Fatal(err)
			}
			m.Drawn = &size
		}
		if got := m.Written().Text; got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

// randomMaking returns a size with long or short decimals, which is sometimes on a drawing.
func randomMaking(random *rand.Rand) Making {
	shorten := func(x float64) float64 { return round(x, []int{0, 1, 2, 3, 4, 12}[random.IntN(6)], up) }
	low, width := shorten(math.Pow(10, 4*random.Float64()-1)), shorten(math.Pow(10, 4*random.Float64()-3.5))
	m := Making{
		Range: solver.Range{Min: low, Max: low + width}, Units: []string{"mm", "in"}[random.IntN(2)], IntoMetal: random.IntN(3) - 1,
		Diameter: random.IntN(2) == 0, Centred: random.IntN(3) == 0,
	}
	text := strconv.Itoa(2+random.IntN(400)) + " " + []string{"H7", "h9", "js6", "f7", "±0.1", "+0.3/+0.1", "-0.05"}[random.IntN(7)]
	if drawn, err := model.ParseSize(text, m.Units); err == nil && random.IntN(3) == 0 {
		margin := drawn.Width() * random.Float64() * 0.4 * float64(random.IntN(2))
		m.Range = solver.Range{Min: drawn.Min + margin, Max: drawn.Max - margin}
		if random.IntN(3) > 0 {
			m.Drawn = &drawn
		}
	}
	return m
}

func TestAWrittenSizeAllowsNoPartThatThePlanDoesNot(t *testing.T) {
	const noise = 2e-8
	random := rand.New(rand.NewPCG(23, 5))
	for range 10_000 {
		m := randomMaking(random)
		written, width := m.Written(), m.Max-m.Min
		read, err := model.ParseSize(written.Text, m.Units)
		least, _ := strconv.ParseFloat(written.Min, 64)
		greatest, _ := strconv.ParseFloat(written.Max, 64)
		switch {
		case err != nil:
			t.Fatalf("%+v is written as %q: %v", m, written.Text, err)
		case read.Min < m.Min-noise || read.Max > m.Max+noise:
			t.Fatalf("%+v is written as %q, which is wider", m, written.Text)
		case read.Width() < 0.9*width-noise:
			t.Fatalf("%+v is written as %q, which loses more than a tenth", m, written.Text)
		case m.Centred && math.Abs(read.Middle()-(m.Min+m.Max)/2) > 0.01*width+noise:
			t.Fatalf("%+v is written as %q, which is off its middle", m, written.Text)
		case least < read.Min-noise || greatest > read.Max+noise || greatest-least < 0.98*read.Width():
			t.Fatalf("%+v has other limits than its text", written)
		}
		allowed, _ := strconv.ParseFloat(ShopTolerance(width, m.Units), 64)
		if allowed > width+noise || allowed < 0.9*width-noise {
			t.Fatalf("the runout %v is written as %v", width, allowed)
		}
	}
}

func TestADepthIsRoundedOutwardAndNotPastItsLimit(t *testing.T) {
	for name, c := range map[string]struct {
		depth  solver.Range
		limits *solver.Limits
		want   string
	}{
		"free":         {solver.Range{Min: 0.556, Max: 1.30286}, nil, "0.55 .. 1.31"},
		"near a limit": {solver.Range{Min: 0.1, Max: 0.3041}, &solver.Limits{Max: new(0.305)}, "0.1 .. 0.305"},
		"near zero":    {solver.Range{Min: 0.004, Max: 0.02}, nil, "0.004 .. 0.02"},
	} {
		if got := Span(ShopDepth(c.depth, c.limits, "mm")); got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

func TestTheSpreadOfAChainStaysOnItsSideOfTheTolerance(t *testing.T) {
	for want, c := range map[string]struct{ spread, tolerance float64 }{
		"0.228": {0.22737634, 0.6}, "0.2274": {0.22737634, 0.2275}, "0.101": {0.100004, 0.1}, "0": {0, 0.1},
	} {
		if got := ShopSpread(c.spread, c.tolerance); got != want {
			t.Errorf("%v of %v is written as %s, want %s", c.spread, c.tolerance, got, want)
		}
	}
}
