package process_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/process"
)

// shaft has three faces. A is faced from the rough end C, and then B and C are cut from A. The drawing locates C from B.
const shaft = `
parts: {p: {faces: {A: left, B: right, C: right}, extents: {C: 50}}}
dimensions:
  ab: {size: 30 ±0.1, from: p.A, to: p.B}
  bc: {size: 20 ±0.1, from: p.B, to: p.C}
processes:
  route:
    part: p
    blank: {Z: {from: A, to: C, tolerance: 1}}
    cuts:
      S1: {op: 5, surface: A, datum: C, tolerance: 0.4, min_stock: 0.5}
      S2: {op: 10, surface: B, datum: A, tolerance: 0.06}
      S3: {op: 15, surface: C, datum: A, tolerance: 0.08, min_stock: 0.3, datums: [B]}
`

// skewed adds an angular plan to the shaft.
var skewed = []string{"processes:\n", `  square: {size: 0.1/100, direction: about_y, from: p.A, to: p.C}
processes:
  tilt:
    part: p
    direction: about_y
    blank: {Z: {from: A, to: C, tolerance: 0.3/100}}
    cuts: {T3: {op: 15, surface: C, datum: A, tolerance: 0.1/100}}
`}

// ring has a bore that is turned from its rough rim, and a rim that is turned from that bore.
const ring = `
parts: {p: {faces: {rim: outside, hole: bore}, diameters: {rim: outer, hole: inner}}}
dimensions:
  outer: 100 ±0.1
  inner: 40 ±0.1
  runout: {size: 0 +0.2/0, direction: radial, from: p.hole, to: p.rim}
processes:
  route:
    part: p
    direction: radial
    diameter_tolerances: {rim: 1, hole: 2}
    blank: {Z: {from: rim, to: hole, tolerance: 0.12}}
    cuts:
      R1: {op: 5, surface: hole, datum: rim, tolerance: 0.05, min_stock: 1}
      R2: {op: 10, surface: rim, datum: hole, tolerance: 0.12, min_stock: 0.5}
`

// solve returns the last plan of a model, after some of its text is replaced. Any plans before that are angular.
func solve(t *testing.T, text string, replacements ...string) (*process.Plan, error) {
	t.Helper()
	for i := 0; i < len(replacements); i += 2 {
		if !strings.Contains(text, replacements[i]) {
			t.Fatalf("the model does not hold %q", replacements[i])
		}
		text = strings.Replace(text, replacements[i], replacements[i+1], 1)
	}
	m, err := model.Read([]byte("tolchain: 1" + text))
	if err != nil {
		t.Fatal(err)
	}
	var plans []*process.Plan
	for _, id := range m.IDs("processes") {
		route, err := m.Process(id)
		if err != nil {
			t.Fatal(err)
		}
		var drawing []*model.Dimension
		for _, id := range m.IDs("dimensions") {
			if d, _ := m.Dimension(id); d.From != "" && d.Direction == route.Direction {
				drawing = append(drawing, d)
			}
		}
		p, err := process.New(m, route, drawing, m.Correlations())
		if err == nil {
			err = p.Solve(plans)
		}
		if err != nil {
			return nil, err
		}
		plans = append(plans, p)
	}
	return plans[len(plans)-1], nil
}

func solved(t *testing.T, text string, replacements ...string) *process.Plan {
	t.Helper()
	p, err := solve(t, text, replacements...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("%s: (-want +got)\n%s", what, diff)
	}
}

func signs(p *process.Plan, c process.Closing) map[string]float64 {
	links := map[string]float64{}
	for _, link := range c.Links {
		links[p.Operations[link.Edge].ID] = link.Sign
	}
	return links
}

func from(least, greatest float64) *process.Range { return &process.Range{Min: least, Max: greatest} }

func TestAnAxialPlanWorkedByHand(t *testing.T) {
	p := solved(t, shaft)
	z, s1, s2, s3 := p.Operations[0], p.Operations[1], p.Operations[2], p.Operations[3]
	bc := p.Dimensions[1].Closing
	same(t, "the chain of bc", signs(p, bc), map[string]float64{"S3": 1, "S2": -1})
	same(t, "its worst case and RSS", []float64{bc.WorstCase, bc.RSS}, []float64{0.14, 0.1})
	same(t, "the chain of the stock on C", signs(p, s3.Stock.Closing), map[string]float64{"S1": 1, "S3": -1})
	same(t, "the chain of the stock on A", signs(p, s1.Stock.Closing), map[string]float64{"Z": 1, "S1": -1})
	same(t, "S2", s2.Size, from(29.97, 30.03))
	same(t, "S3", s3.Size, from(49.96, 50.04))
	same(t, "S1, from the greatest S3 and its least stock", s1.Size, from(50.34, 50.74))
	same(t, "Z, from the greatest S1 and its least stock", z.Size, from(51.24, 52.24))
	same(t, "the stock on C", s3.Stock.Depth, from(0.3, 0.78))
	same(t, "the sum of the mean stocks", p.Stock(), 0.54+1.2)
	same(t, "S1, rounded towards more stock", s1.Shop, from(50.4, 50.8))
	same(t, "the verdicts", []bool{p.Acceptable(), p.ShopHolds()}, []bool{true, true})
}

func TestARoughDatumAddsItsFormError(t *testing.T) {
	p := solved(t, shaft, "    blank:", "    form_errors: {C: 0.15}\n    blank:")
	same(t, "the width of S1, its own, and that of S3", []float64{p.Operations[1].Width, p.Own(1), p.Operations[3].Width}, []float64{0.55, 0.4, 0.08})
}

func TestAGradeIsTakenAtTheSizeThatTheStockGives(t *testing.T) {
	// By ISO 286, IT12 is 0.25 up to 50 and 0.3 above it.
	p := solved(t, shaft, "tolerance: 0.4", "tolerance: IT12")
	same(t, "the width of S1", p.Operations[1].Width, 0.3)
}

func TestAnAngularPlanAddsItsSkewToTheStock(t *testing.T) {
	same(t, "the least stock", solved(t, shaft, skewed...).Operations[3].Stock.Depth.Min, 0.3+(0.3+0.1)*50/100)
}

func TestARadialPlanWorkedByHand(t *testing.T) {
	p := solved(t, ring)
	same(t, "the runout", p.Spread(&p.Dimensions[0].Closing), 2*0.12)
	same(t, "the eccentricity of the bore's stock", p.Operations[1].Stock.Eccentricity, 0.13)
	same(t, "that of the rim's", p.Operations[2].Stock.Eccentricity, 0.13)
	same(t, "the blank's bore", p.Diameters[0].Blank, from(39.9-2*1.13-2, 39.9-2*1.13))
	same(t, "the blank's rim", p.Diameters[1].Blank, from(100.1+2*0.63, 100.1+2*0.63+1))
	same(t, "the verdict", p.Acceptable(), false)
}

func TestTheCauseOfADimensionThatIsNotHeld(t *testing.T) {
	for name, c := range map[string]struct {
		replacements []string
		dimension    int
		cut, why     string
	}{
		"its own cut": {[]string{"0.06", "0.3"}, 0, "S2", "S2 makes it directly, but with too wide a tolerance"},
		"a datum": {[]string{"0.08", "0.18"}, 1, "S3",
			"S3 cuts C from A and not from B, which brings S2 into the chain; cut it from B, or tighten them"},
		"both": {[]string{"0.08", "0.3"}, 1, "S3",
			"S3 cuts C from A and not from B, which brings S2 into the chain; the tolerance of S3 alone is too wide, too"},
	} {
		p := solved(t, shaft, c.replacements...)
		d := &p.Dimensions[c.dimension]
		cut, why := p.Cause(d)
		same(t, name, []any{p.Holds(d), cut, why.Text}, []any{false, c.cut, c.why})
	}
}

func TestChooseFindsTheDatumThatHoldsTheDrawing(t *testing.T) {
	p := solved(t, shaft, "0.08", "0.18")
	choice, err := p.Choose(t.Context(), p.Cost)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the choice", choice, &process.Choice{Datums: map[string]string{"S3": "B"}, Combinations: 2, Tried: 2, Exact: true})
}

func TestChooseSaysWhyItCannot(t *testing.T) {
	for code, datums := range map[string]string{"plan.no_choice": "[A]", "plan.unknown_allowed_datum": "[Q]"} {
		p := solved(t, shaft, "[B]", datums)
		if _, err := p.Choose(t.Context(), p.Stock); err == nil || message.Of(err).Code != code {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}

// The solver's own tests have the faults of the two trees.
func TestFaultsHaveTheirCodes(t *testing.T) {
	for code, c := range map[string]struct{ text, old, new string }{
		"plan.face_unknown":                   {shaft, "A: left, ", ""},
		"plan.not_in_blank":                   {shaft, "    blank:", "    form_errors: {B: 0.1}\n    blank:"},
		"plan.cylinder_face_unknown":          {ring, "rim: outside, ", ""},
		"plan.diameter_not_length":            {ring, "40 ±0.1", "40° ±1°"},
		"plan.no_bore_left":                   {ring, "min_stock: 1", "min_stock: 19"},
		"plan.blank_lacks_diameter_tolerance": {ring, "rim: 1, ", ""},
		"plan.cut_lacks_diameter_tolerance":   {ring, "      R2:", "      R3: {op: 7, surface: hole, datum: rim, tolerance: 0.01}\n      R2:"},
	} {
		if _, err := solve(t, c.text, c.old, c.new); err == nil || message.Of(err).Code != code {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}

func TestWarningsHaveTheirCodes(t *testing.T) {
	for code, replacements := range map[string][]string{
		"plan.no_min_stock":         {", min_stock: 0.3", ""},
		"plan.min_stock_from_solid": {"0.06", "0.06, min_stock: 1"},
		"plan.size_below_tolerance": {"30 ±0.1", "0.02 ±0.01"},
		"plan.skew_without_extent":  {skewed[0], skewed[1], ", extents: {C: 50}", ""},
		"plan.skew_without_cut":     {skewed[0], skewed[1], "T3: {op: 15", "T3: {op: 20"},
	} {
		if got := solved(t, shaft, replacements...).Warnings; len(got) != 1 || got[0].Code != code {
			t.Errorf("got %v, want %s", got, code)
		}
	}
}
