package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"tolchain/solver"
)

var zones = []string{
	"type: perpendicularity, feature: axis, length: 24, tolerance: 0.02",
	"type: angularity, feature: axis, length: 24, tolerance: [0.02, 0.05]",
	"type: parallelism, feature: axis, length: 24, direction: y, tolerance: 0.02",
	"type: parallelism, feature: plane, size: [50, 20], tolerance: 0.02",
	"type: position, feature: point, tolerance: 0.02",
	"type: position, feature: axis, tolerance: 0.02",
	"type: position, feature: line, tolerance: 0.02",
	"type: position, feature: plane, tolerance: 0.02",
	"type: position, feature: axis, length: 30, tolerance: 0.02",
	"type: coaxiality, length: 30, tolerance: 0.02",
}

func TestEachZoneHoldsItsOwnShareOfSamples(t *testing.T) {
	for _, zone := range zones {
		r := solveWith(t, "frames: {f: {move: [100, 20, 30], turn: [20, 130, -75], zone: {"+zone+"}}}\nrequirements: {r: {frame: f, zone: {"+zone+"}}}",
			solver.Options{Samples: 300_000}).Requirements["r"]
		near(t, zone+": prediction", r.Prediction.RejectPPM, 2699.8, 120)
		near(t, zone+": samples", r.MonteCarlo.RejectPPM, 2699.8, 380)
		near(t, zone+": worst case", r.WorstCase.Max, 0.02, 1e-11)
		z := r.Spatial.Zone
		same(t, []any{"pass", 1.0, 0.0, 0.0, true}, []any{r.Verdict, z.Ratio, *z.ConsumerRisk, z.ProducerRisk, r.RSS == nil})
	}
}

func matrixOf(move, turn []float64) *mat.Dense {
	m := mat.NewDense(4, 4, []float64{1, 0, 0, move[0], 0, 1, 0, move[1], 0, 0, 1, move[2], 0, 0, 0, 1})
	for _, axis := range []int{2, 1, 0} {
		about := mat.NewDense(4, 4, []float64{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1})
		sin, cos := math.Sincos(radians(turn[axis]))
		i, j := (axis+1)%3, (axis+2)%3
		about.Set(i, i, cos)
		about.Set(i, j, -sin)
		about.Set(j, i, sin)
		about.Set(j, j, cos)
		m.Mul(m, about)
	}
	return m
}

func triple(t *rapid.T, reach int) (values []float64, text string) {
	for range 3 {
		values = append(values, float64(rapid.IntRange(-reach, reach).Draw(t, "value")))
	}
	return values, strings.ReplaceAll(fmt.Sprint(values), " ", ", ")
}

func TestDualQuaternionsAgreeWithMatrices(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		names, poses := []string{"origin"}, []*mat.Dense{matrixOf([]float64{0, 0, 0}, []float64{0, 0, 0})}
		var dimensions, frames string
		for i := range rapid.IntRange(1, 8).Draw(rt, "frames") {
			parent := rapid.IntRange(max(i-1, 0), i).Draw(rt, "parent")
			move, moved := triple(rt, 100)
			turn, _ := triple(rt, 360)
			dimensions += fmt.Sprintf("  a%d: %g° ±1°\n", i, turn[1]) // so that it is not folded away
			frames += fmt.Sprintf("  f%d: {parent: %s, move: %s, turn: [%g, a%d, %g°]}\n", i, names[parent], moved, turn[0], i, turn[2])
			pose := matrixOf(move, turn)
			pose.Mul(poses[parent], pose)
			names, poses = append(names, fmt.Sprint("f", i)), append(poses, pose)
		}
		last, from := len(names)-1, rapid.IntRange(0, len(names)-1).Draw(rt, "from")
		pair := names[last] + ", " + names[from]
		results := solver.NewLive(read(rt, fmt.Sprintf("dimensions:\n%sframes:\n%srequirements:\n  r: x(%s) + 10*y(%[3]s) + 100*z(%[3]s)", dimensions, frames, pair)),
			solver.Options{}).Results()
		var relative mat.Dense
		if err := relative.Solve(poses[from], poses[last]); err != nil {
			rt.Fatal(err)
		}
		got, want := *results.Requirements["r"].Nominal, relative.At(0, 3)+10*relative.At(1, 3)+100*relative.At(2, 3)
		if math.Abs(got-want)+math.Abs(results.Frames[names[last]].Position[1]-poses[last].At(1, 3)) > 1e-7 {
			rt.Fatalf("got %g at %v, want %g", got, results.Frames[names[last]].Position, want)
		}
	})
}

func TestResultsDoNotChangeWhenTheWholeAssemblyIsMoved(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		body := fmt.Sprintf(`
dimensions: {l: 40 ±0.02}
frames:
  base: {move: MOVE, turn: TURN}
  a: {parent: base, move: [0, 0, l], turn: [90, 0, 0], zone: {%s}}
  b: {parent: a, move: [10, 0, 60], zone: {%s}}
  c: {parent: b, move: [0, 25, 5]}
requirements:
  miss: offset(c)
  lean: tilt(c)
  along: x(c, base)
  zone: {frame: c, zone: {%s}}`, rapid.SampledFrom(zones).Draw(rt, "a"), rapid.SampledFrom(zones).Draw(rt, "b"), rapid.SampledFrom(zones).Draw(rt, "c"))
		_, move := triple(rt, 500)
		_, turn := triple(rt, 180)
		at := func(move, turn string) map[string]*solver.Requirement {
			return solver.NewLive(read(rt, strings.NewReplacer("MOVE", move, "TURN", turn).Replace(body)), solver.Options{}).Results().Requirements
		}
		moved := at(move, turn)
		for id, r := range at("[0, 0, 0]", "[0, 0, 0]") {
			if w := moved[id].WorstCase; math.Abs(w.Max-r.WorstCase.Max)+math.Abs(w.Min-r.WorstCase.Min) > 1e-4*(w.Max-w.Min)+1e-9 {
				rt.Fatalf("%s is %+v, and %+v when moved", id, r.WorstCase, w)
			}
		}
	})
}

// Khvashchevskaya 2022, section 4.2, with the greatest miss taken within the rhombus.
func TestSixPlates(t *testing.T) {
	results := solveWith(t, example(t, "six-plates"), solver.Options{})
	drift := 15 * 34.51 * 0.01 / 40
	near(t, "miss", results.Requirements["miss"].WorstCase.Max, math.Hypot(drift, 0.06), 3e-5)
	near(t, "lean", results.Requirements["lean"].WorstCase.Max, 0.0015*180/math.Pi, 1e-7)
	y := results.Requirements["drift_y"]
	near(t, "share of the first zone", y.Zones["top1"], 25.0/55, 1e-6)
	near(t, "cumulative displacement", y.Spatial.Displacement[1].Max, drift, 1e-6)
	near(t, "cumulative rotation", y.Spatial.Rotation[1].Max, 0.0012*180/math.Pi, 1e-6)
	if b := y.WorstCase.Bounds; b == nil || b.Max < y.WorstCase.Max || b.Max > 1.01*drift {
		t.Errorf("the bounds are %+v", b)
	}
	// The sum of six rhombi is a rhombus, each of whose two diagonal coordinates is normal.
	held := 1 - 2*phi(-0.028/0.01/math.Sqrt(6)*3.2049)
	near(t, "rejects", results.Requirements["parallel"].Prediction.RejectPPM, 1e6*(1-held*held), 20)
	same(t, "pass", results.Frames["top6"].Verdict)
	wrong := solver.NewLive(read(t, example(t, "six-plates", "0, 207]", "0, 270]")), solver.Options{}).Results().Frames["top6"]
	if wrong.Verdict != solver.Fail || !strings.Contains(wrong.Cause, "63 mm from") {
		t.Errorf("got %+v", wrong)
	}
}

func TestPredictedZoneAgainstTheDesign(t *testing.T) {
	// A square of side 0.2 against a disc of diameter 0.24.
	z := solve(t, `
dimensions: {a: 10 ±0.1, b: 10 ±0.1}
frames: {f: {move: [a, b, 0]}}
requirements: {r: {frame: f, zone: {type: position, feature: axis, tolerance: 0.24}}}`).Spatial.Zone
	disc := math.Pi * 0.12 * 0.12
	caps := 4 * (0.12*0.12*math.Acos(0.1/0.12) - 0.1*math.Sqrt(0.12*0.12-0.01))
	near(t, "ratio", z.Ratio, 0.04/disc, 0.003)
	near(t, "consumer's risk", *z.ConsumerRisk, 1-(disc-caps)/0.04, 0.002)
	near(t, "producer's risk", z.ProducerRisk, caps/disc, 0.002)

	// One size drives both coordinates, so they are wholly correlated.
	r := solve(t, `
dimensions: {a: 10 ±0.1}
frames: {f: {move: [a, a, 0]}}
requirements: {r: {frame: f, zone: {type: position, feature: axis, tolerance: 0.24}}}`)
	near(t, "with the correlation", r.Prediction.RejectPPM, 2e6*phi(-3.6/math.Sqrt2), 400)
	near(t, "without it", r.Spatial.Zone.Independent.RejectPPM, 1e6*math.Exp(-3.6*3.6/2), 60)
}

func TestAZoneGrowsWithItsFeature(t *testing.T) {
	for condition, at := range map[string]float64{"maximum, hole": 10.2, "least, hole": 10, "maximum, pin": 10, "least, pin": 10.2} {
		zone := "{type: position, feature: axis, tolerance: 0.1, material: " + condition + ": d}"
		results := solveWith(t, "dimensions: {d: 10 +0.2/0}\nframes: {f: {zone: "+zone+"}}\nrequirements: {r: x(f), own: {frame: f, zone: "+zone+"}}", solver.Options{}).Requirements
		near(t, condition, results["r"].WorstCase.Max, 0.15, 1e-9)
		near(t, condition+": size", results["r"].WorstCase.MaxAt["d"], at, 0)
		same(t, "pass", results["own"].Verdict)
	}
}

func TestAShaftPlaysInItsBore(t *testing.T) {
	results := solveWith(t, `
dimensions: {hole: 10.1 ±0, pin: 10 ±0}
frames:
  shaft: {clearance: {hole: hole, pin: pin, length: 20}}
  tip: {parent: shaft, move: [0, 0, 50]}
  end: {parent: shaft, move: [0, 0, 10]}
requirements:
  r: y(tip)
  lean: tilt(shaft)
  end_off: {formula: 'hypot(x(end), y(end))', limits: <= 0.025}`, solver.Options{Samples: 200_000}).Requirements
	near(t, "tip", results["r"].WorstCase.Max, 0.25, 1e-9)
	near(t, "lean", results["lean"].WorstCase.Max, math.Asin(0.005)*180/math.Pi, 1e-9)
	near(t, "sigma", results["r"].MonteCarlo.Sigma, math.Hypot(3, 2)*0.025, 0.001)
	near(t, "RSS", results["r"].RSS.Sigma, math.Hypot(3, 2)*0.025, 1e-9)
	near(t, "an end is anywhere in its disc", results["end_off"].MonteCarlo.RejectPPM, 750_000, 4000)
	if greatest := results["end_off"].MonteCarlo.Max; greatest > 0.05 {
		t.Errorf("an end is %g off", greatest)
	}
}

func TestWhetherAShaftEnters(t *testing.T) {
	for _, c := range []struct {
		shaft, fit      string
		least, greatest float64
	}{
		{"zone: {type: position, feature: axis, tolerance: 0.06}", "", -0.01, 0.1},
		{"move: [0.01, 0, 0], zone: {type: coaxiality, length: 20, tolerance: 0.06}", "", -0.03 - 4.5e-5, 0.1},
		{"move: [0.04, 0.03, 0], zone: {type: position, feature: axis, tolerance: 0.06}", "", -0.11, 0.06},
		{"move: [0, 0, 30], zone: {type: parallelism, feature: axis, length: 10, tolerance: 0.01}", "", -0.03 - 5e-6, 0.1},
		{"move: [0, 0, along]", ", axial: 0.3", -0.1, 0.1},
		{"turn: [0, 0, about]", ", turn: 1°", -5 * radians(1), 10.08 * radians(0.5) / (1 + radians(0.5))}, // where the arc equals the gap
	} {
		r := solve(t, `
dimensions: {hole: 10.05 +0.03/0, pin: 10 0/-0.02, along: 0 ±0.2, about: 0° ±1°}
frames: {shaft: {`+c.shaft+`}}
requirements: {r: {frame: shaft, fit: {hole: hole, pin: pin, length: 20`+c.fit+`}}}`)
		near(t, c.shaft+": least", r.WorstCase.Min, c.least, 5e-5)
		near(t, c.shaft+": greatest", r.WorstCase.Max, c.greatest, 5e-6)
	}
	r := solve(t, `
dimensions: {hole: 10.05 ±0, pin: 10 ±0}
frames: {shaft: {zone: {type: position, feature: axis, tolerance: 0.06}}}
requirements: {r: {frame: shaft, fit: {hole: hole, pin: pin, length: 20}}}`)
	near(t, "the share that does not go together", r.Prediction.RejectPPM, 1e6*math.Pow(2*phi(-3), 25.0/36), 600)
	near(t, "the carriage at its best", solveWith(t, example(t, "carriage"), solver.Options{}).Requirements["enters"].WorstCase.Max, 0.029, 1e-6)
}

func TestASpatialRequirementAsMade(t *testing.T) {
	results := solveWith(t, example(t, "gearbox", "datum: B, tolerance: 0.08", "datum: A, tolerance: 0.08", "requirements:\n", `frames:
  ring: {move: [0, 0, collar], zone: {type: position, feature: point, tolerance: 0.02}}
  loop: {parent: loop}
requirements:
  r: {frame: ring, zone: {type: position, feature: point, tolerance: 0.15}}
  lost: x(loop)
`), solver.Options{})
	r := results.Requirements["r"]
	near(t, "as drawn", r.WorstCase.Max, 0.12, 1e-9)
	near(t, "as made", r.Made.WorstCase.Max, 0.3, 1e-9)
	if results.Yield.Made.RejectPPM < r.Made.Prediction.Low || !strings.Contains(results.Requirements["lost"].Error, "hang from one another") {
		t.Errorf("got %+v and %q", results.Yield.Made, results.Requirements["lost"].Error)
	}
}
