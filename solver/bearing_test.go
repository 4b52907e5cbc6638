package solver_test

import (
	"strings"
	"testing"

	"tolchain/solver/internal/solvertest"
)

// This is the NU 311 ECP of the centrifugal pump in SKF's catalogue "Rolling bearings", example C.3, pages 232 and 233. SKF works
// with the probable interferences of its tables 14 and 20, which are 6 to 32 µm for k6 and -20 to 20 µm for K7. So those are the
// limits here.
const pumpBearing = `materials: {steel: 12e-6}
parts: {inner: {material: steel}, outer: {material: steel}, shaft: {material: steel}, case: {material: steel}}
dimensions:
  play: {size: 0.04..0.07, part: outer}
  d: {size: 55 ±0, part: inner}
  seat: {size: 55 +0.032/+0.006, part: shaft}
  od: {size: 120 ±0, part: outer}
  bore: {size: 120 ±0.02, part: case}
conditions: {running: {temperature: {inner: 85, shaft: 85, outer: 75, case: 75}}}
requirements: {r: {bearing: {type: roller, clearance: play, bore: d, shaft: seat, outside: od, housing: bore}}}`

func TestTheBearingOfAMakersExample(t *testing.T) {
	running := solve(t, pumpBearing).Conditions["running"]
	near(t, "the factor of the inner ring", running.Element.Given["inner_share"], 0.78, 0.01)
	near(t, "the factor of the outer ring", running.Element.Given["outer_share"], 0.86, 0.01)
	// SKF puts the rollers midway between the rings' temperatures, and so loses 11 µm by heat. With them as warm as the inner ring,
	// as in formula 29 of IKO's needle roller catalogue, the loss is α·Δt·(outer raceway).
	loss := 12e-6 * 10 * 103.75
	near(t, "the loss by heat", running.Element.Terms["thermal_loss"].Min, loss, 1e-9)
	near(t, "the least", running.WorstCase.Min, -0.013+0.011-loss, 0.0005)
	near(t, "the greatest", running.WorstCase.Max, 0.055+0.011-loss, 0.001)
	solvertest.Same(t, []bool{true, true, false}, []bool{running.WorstCase.Proved, warnsOf(running, "bearing.raceways_estimated"), warnsOf(running, "bearing.taken_as_steel")})
}

// A tube is a thick cylinder in plane stress.
type tube struct{ inside, outside, modulus, poisson float64 }

// growth returns the growth of a diameter under pressures within and without, from the stresses A ± B/r² and Hooke's law.
func (c tube) growth(diameter, within, without float64) float64 {
	a, b := c.inside*c.inside, c.outside*c.outside
	mean, swing := (within*a-without*b)/(b-a), (within-without)*a*b/(b-a)/(diameter*diameter)
	return diameter * ((mean + swing) - c.poisson*(mean-swing)) / c.modulus
}

func TestABearingOnAHollowShaftInAThinLightHousing(t *testing.T) {
	r := solve(t, `parts: {rings: {material: bearing_steel}, shaft: {material: titanium}, case: {material: aluminium}}
dimensions:
  d: {size: 40 ±0, part: rings}
  seat: {size: 40.02 ±0, part: shaft}
  od: {size: 80 ±0, part: rings}
  bore: {size: 79.97 ±0, part: case}
  wall: 8 ±0.5
requirements:
  r:
    bearing: {clearance: 0.03, bore: d, shaft: seat, outside: od, housing: bore, inner_raceway: 48, outer_raceway: 72, shaft_bore: 28, housing_outside: od + 2*wall}`)
	shaft, inner, outer, housing := tube{28, 40, 114, 0.34}, tube{40, 48, 208, 0.3}, tube{72, 80, 208, 0.3}, tube{80, 96, 70, 0.33}
	onShaft := 0.02 / (inner.growth(40, 1, 0) - shaft.growth(40, 0, 1))
	inHousing := 0.03 / (housing.growth(80, 1, 0) - outer.growth(80, 0, 1))
	want := 0.03 - inner.growth(48, onShaft, 0) + outer.growth(72, 0, inHousing)
	wantRange(t, r, want, want)
	solvertest.Same(t, []any{4, 1}, []any{len(r.Links), len(r.Warnings)})
}

func TestALightHousingGripsInTheColdAndLetsGoInTheHeat(t *testing.T) {
	body := strings.NewReplacer("case: {material: steel}", "case: {material: aluminium}", "120 ±0.02", "120 ±0",
		"{running: {temperature: {inner: 85, shaft: 85, outer: 75, case: 75}}}", "{cold: {temperature: -30}, hot: {temperature: 90}}").Replace(pumpBearing)
	r := solve(t, body)
	cold, hot := r.Conditions["cold"].Element, r.Conditions["hot"].Element
	near(t, "the loss in the cold", cold.Terms["outer_loss"].Max, cold.Given["outer_share"]*120*50*11e-6, 1e-9)
	near(t, "the loss in the heat", hot.Terms["outer_loss"].Max, 0, 0)
}

func TestABearingSaysWhatItAssumes(t *testing.T) {
	for code, edit := range map[string][2]string{
		"bearing.taken_as_steel":  {"case: {material: steel}", "case: {expansion: 11e-6}"},
		"bearing.stays_cold":      {"inner: 85, ", ""},
		"bearing.one_part":        {"55 ±0, part: inner", "55 ±0, part: outer"},
		"bearing.outer_estimated": {"type: roller", "type: roller, inner_raceway: 70.5"},
	} {
		if running := solve(t, strings.Replace(pumpBearing, edit[0], edit[1], 1)).Conditions["running"]; !warnsOf(running, code) {
			t.Errorf("the warnings %q lack %s", running.Warnings, code)
		}
	}
}
