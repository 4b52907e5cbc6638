package shop_test

import (
	"slices"
	"testing"

	"tolchain/internal/entry"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
	"tolchain/solver/internal/solvertest"
)

func weightsOf(made *chain.Made) map[string]float64 {
	weights := map[string]float64{}
	for _, part := range made.Parts {
		weights[part.Link.ID] = part.Weight
	}
	return weights
}

func TestEachViewBuildsOnTheOneBefore(t *testing.T) {
	var s shop.Shop
	s.Use(solvertest.Read(t, solvertest.Shaft), nil)
	made, worn := s.Sizes(result.Made), s.Sizes(result.Worn)
	solvertest.Same(t, map[string]float64{"route.end": 1, "route.step": -1}, weightsOf(made["collar"]))
	solvertest.Same(t, map[string]float64{"slot": 1, "service.rubbing": 1}, weightsOf(worn["slot"]))
	solvertest.Same(t, 50, worn["slot"].Parts[0].Link.Measured)
	solvertest.Same(t, []bool{true, true, true}, []bool{worn["collar"] == made["collar"], made["post"] == nil, s.Sizes(result.Drawn) == nil})
}

func TestTheShopWorksAgainUnlessItKnowsThatItNeedNot(t *testing.T) {
	m, _ := solvertest.Patch(t, solvertest.Read(t, solvertest.Shaft), `{"processes": {"route": {"cuts": {"end": {"method": "grinding"}}}}}`)
	for path, want := range map[entry.Path][]string{
		"dimensions/post": nil, "requirements/play": nil, "frames/top": nil, "methods/honing": nil, "parts/housing": nil, "graph": nil,
		"dimensions/collar": {"route"}, "processes/route/cuts/end": {"route"}, "methods/grinding": {"route"}, "parts/shaft": {"route"},
		"service": {"rubbing"}, "measurements/lot": {"slot"}, "dimensions/slot": {"slot", "rubbing"},
		"coats/zinc": {"route", "slot", "rubbing"}, // This stands for a section that the shop has never heard of.
	} {
		var s shop.Shop
		s.Use(m, nil)
		renewed := s.Use(m, []entry.Path{path})
		if again := slices.Concat(renewed.Plans, renewed.Measured, renewed.Rates); !slices.Equal(again, want) || renewed.Changed != nil {
			t.Errorf("after %s it works out %v again, and changes %v", path, again, renewed.Changed)
		}
	}
}

func TestItNamesTheDimensionsThatComeOutDifferently(t *testing.T) {
	var s shop.Shop
	m := solvertest.Read(t, solvertest.Shaft)
	s.Use(m, nil)
	m, edits := solvertest.Patch(t, m, `{"processes": {"route": {"cuts": {"step": {"tolerance": 0.2}}}}}`)
	changed := s.Use(m, []entry.Path{entry.Path(edits[0].Path)}).Changed
	solvertest.Same(t, []entry.Path{"dimensions/collar"}, slices.Compact(changed))
	plan := s.ResultOf(s.Plans["route"])
	solvertest.Same(t, []any{result.Fail, 0.26}, []any{plan.Verdict, plan.Dimensions["collar"].WorstCase})
	solvertest.Same(t, plan.Dimensions["collar"].Cause, plan.Dimensions["collar"].CauseCoded.Text)
}

func TestAPlanThatCannotBeSolvedSpoilsItsDimensions(t *testing.T) {
	var s shop.Shop
	m, _ := solvertest.Patch(t, solvertest.Read(t, solvertest.Shaft), `{"processes": {"route": {"cuts": {"step": {"datum": "Q"}}}}}`)
	s.Use(m, nil)
	solvertest.Same(t, result.Error, s.ResultOf(s.Plans["route"]).Verdict)
	solvertest.Same(t, []bool{true, false}, []bool{s.Made["length"].Err != nil, s.Made["slot"].Err != nil})
}

func TestAPlatedBoreIsItsCutLessTheCoatOnBothSides(t *testing.T) {
	var s shop.Shop
	s.Use(solvertest.Read(t, `
parts: {p: {faces: {hole: bore}, diameters: {hole: d}}}
dimensions: {d: 40 ±0.03}
processes:
  route:
    part: p
    direction: radial
    cuts:
      bore: {op: 10, surface: hole, datum: rim, tolerance: 0.02, diameter_tolerance: 0.02}
      plate: {op: 20, surface: hole, coat: 0.01..0.02}
`), nil)
	solvertest.Same(t, map[string]float64{"route.bore": 1, "route.plate": -2}, weightsOf(s.Made["d"]))
	solvertest.Near(t, "the least", s.Made["d"].Range().Lo, 39.98, 1e-9)
	solvertest.Near(t, "the greatest", s.Made["d"].Range().Hi, 40.02, 1e-9)
}

func TestAFaceCannotOrientThePartAboutItsOwnNormal(t *testing.T) {
	m := solvertest.Read(t, `
parts: {p: {faces: {A: left}}}
dimensions:
  length: {size: 20 ±0.1, from: p.A, to: p.B}
  square: {size: 0.1/100, direction: about_x, from: p.A, to: p.side}
processes:
  tilt: {part: p, direction: about_x, cuts: {T: {op: 10, surface: side, datum: A, tolerance: 0.1/100}}}
`)
	var s shop.Shop
	s.Use(m, nil)
	guessed := s.ResultOf(s.Plans["tilt"])
	solvertest.Same(t, []string{result.Pass, "plan.datum_may_not_orient"}, []string{guessed.Verdict, guessed.WarningsCoded[0].Code})
	m, _ = solvertest.Patch(t, m, `{"processes": {"tilt": {"supports": {"A": "plane"}}}}`)
	s.Use(m, nil)
	known := s.ResultOf(s.Plans["tilt"])
	solvertest.Same(t, []string{result.Fail, "plan.datum_square_to_axis"}, []string{known.Verdict, known.Cuts["T"].FaultsCoded[0].Code})
}
