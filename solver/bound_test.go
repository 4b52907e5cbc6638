package solver_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tolchain/solver"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/expr"
)

var boundedChains = flag.Int("chains", 40, "the number of random chains of frames whose bounds are checked")

// turnedFrames returns a line of frames, each turned and with a zone. The last is named tip.
func turnedFrames(count int, zones []string) string {
	body, _ := sizes(count, "30 ±0.02", "%s", "")
	body += "frames:\n"
	parent := "origin"
	for i := range count {
		id := fmt.Sprint("f", i)
		if i == count-1 {
			id = "tip"
		}
		body += fmt.Sprintf("  %s: {parent: %s, move: [5, 0, d%d], turn: [%d, 20, %d], zone: {%s}}\n", id, parent, i, 7*i, 90-11*i, zones[i%len(zones)])
		parent = id
	}
	return body
}

// measuresOfTip holds one requirement of each kind that a chain of frames may end in.
var measuresOfTip = []string{
	"formula: x(tip)",
	"formula: offset(tip)",
	"formula: tilt(tip)",
	"formula: 'hypot(x(tip), y(tip))'",
	"frame: tip, zone: {type: position, feature: axis, length: 30, tolerance: 50}",
	"frame: tip, zone: {type: angularity, feature: plane, size: [50, 20], tolerance: 50}",
}

func firstResult(t *testing.T, body string) *solver.Requirement {
	t.Helper()
	r := solver.NewLive(read(t, body), solver.Options{}).Results().Requirements["r"]
	if r.WorstCase == nil {
		t.Fatalf("there is no worst case: %s", r.Error)
	}
	return r
}

// excess returns how many times as wide as the worst case its bounds are.
func excess(w *solver.WorstCase) float64 {
	switch {
	case w.Proved:
		return 1
	case w.Bounds == nil:
		return math.Inf(1)
	}
	return (w.Bounds.Max - w.Bounds.Min) / (w.Max - w.Min)
}

func TestTheBoundsOfFiftyTurnedFramesAreClose(t *testing.T) {
	for _, measure := range measuresOfTip {
		if got := excess(firstResult(t, turnedFrames(50, zones)+"requirements: {r: {"+measure+"}}").WorstCase); got > 1.2 {
			t.Errorf("%s: the bounds are %.3g times the worst case", measure, got)
		}
	}
}

func TestAPassIsInDoubtOnlyIfALimitLiesWithinTheBounds(t *testing.T) {
	body := turnedFrames(20, zones) + "requirements: {r: {formula: offset(tip), limits: <= %.9f}}"
	free := firstResult(t, fmt.Sprintf(body, 100.0)).WorstCase
	for limit, want := range map[float64]bool{1.1 * free.Max: false, (free.Max + free.Bounds.Max) / 2: true} {
		r := firstResult(t, fmt.Sprintf(body, limit))
		same(t, []any{"pass", want}, []any{r.Verdict, warnsOf(r, "analysis.unproved")})
	}
}

func TestRefiningProvesAPassThatIsInDoubt(t *testing.T) {
	body := turnedFrames(20, zones) + "requirements: {r: {formula: x(tip), limits: <= %.9f}}"
	free := firstResult(t, fmt.Sprintf(body, 9000.0)).WorstCase
	body = fmt.Sprintf(body, free.Max+(free.Bounds.Max-free.Max)/100)
	refined := solveWith(t, body, solver.Options{}).Requirements["r"]
	same(t, []bool{true, false}, []bool{warnsOf(firstResult(t, body), "analysis.unproved"), warnsOf(refined, "analysis.unproved")})
	same(t, "pass", refined.Verdict)
	near(t, "the greatest", refined.WorstCase.Max, free.Max, 1e-9)
}

// arm returns the distance across an arm of some lengths, each at 10° to the one before.
func arm(count int, tolerance string) string {
	var dimensions, angle string
	var across, up []string
	for i := range count {
		dimensions += fmt.Sprintf("  a%d: 10° ±%s\n  l%[1]d: %[3]d ±0.1\n", i, tolerance, 20+i)
		angle += fmt.Sprint("+a", i)
		across, up = append(across, fmt.Sprintf("l%d*cos(0°%s)", i, angle)), append(up, fmt.Sprintf("l%d*sin(0°%s)", i, angle))
	}
	return fmt.Sprintf("dimensions:\n%srequirements: {r: 'hypot(%s, %s)'}", dimensions, strings.Join(across, "+"), strings.Join(up, "+"))
}

func TestTheBoundsOfALongArmAreClose(t *testing.T) {
	for _, c := range []struct {
		lengths   int
		tolerance string
		most      float64
	}{{12, "0.5°", 1.0001}, {50, "0.1°", 1.01}, {50, "0.5°", 2}} {
		if got := excess(firstResult(t, arm(c.lengths, c.tolerance)).WorstCase); got > c.most {
			t.Errorf("the bounds of %d lengths at ±%s are %.5g times the worst case", c.lengths, c.tolerance, got)
		}
	}
}

// randomFrames returns a model with large turns, tolerances from fine to very wide, clearances, bonuses, loops and closings.
func randomFrames(random *rand.Rand) string {
	among := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	width, count := []float64{0.01, 0.3, 3}[random.IntN(3)], 1+random.IntN(12)
	body := fmt.Sprintf("dimensions: {hole: 10.4 ±0.1, pin: 10 ±0.1, shim: 5 ±0.5, l: 40 ±%g, a: 35° ±%g°}\nframes:\n", width, 3*width)
	parent := "origin"
	for i := range count {
		zone := strings.NewReplacer("0.02", fmt.Sprint(width), "0.05", fmt.Sprint(2*width)).Replace(among(zones...))
		free := among("zone: {"+zone+"}", "zone: {"+zone+"}", "clearance: {hole: hole, pin: pin, length: 20}",
			"zone: {type: position, feature: axis, length: 20, tolerance: 0.1, material: maximum, hole: hole}")
		body += fmt.Sprintf("  f%d: {parent: %s, move: [%d, %s, %d ±%g], turn: [%d, %s, %d], %s}\n", i, parent,
			random.IntN(200)-100, among("0", "l", "rise"), random.IntN(50)+10, width, random.IntN(360), among("0", "90", "a", "170° ±2°"), random.IntN(360), free)
		parent = fmt.Sprint("f", i)
	}
	measure := among(append(slices.Clone(measuresOfTip), "frame: tip, fit: {hole: hole, pin: pin, length: 5, axial: 1, turn: 2°}, datum: seat",
		"formula: offset(tip) + shim, limits: 5.5 ±0.4, adjustment: {link: shim}")...)
	return body + fmt.Sprintf(`  seat: {parent: %s}
  tip: {parent: seat, clearance: {hole: hole, pin: pin, length: 20}}
requirements:
  rise: {formula: h, unknowns: {h: 30}, equations: [h^2 + 400 = l^2]}
  r: {%s}`, parent, measure)
}

func TestNoPointOfRandomFramesLiesOutsideTheBounds(t *testing.T) {
	solved := 0
	for seed := range uint64(*boundedChains) {
		random := rand.New(rand.NewPCG(seed, 26))
		body, compiler := randomFrames(random), &compile.Compiler{}
		compiler.Use(read(t, body), nil)
		c, _, err := compiler.Compile("r", compile.View{})
		if err != nil {
			t.Fatalf("seed %d: %v in\n%s", seed, err, body)
		}
		found, domain := c.Extremes(), c.Domain()
		if found.Hole != nil {
			continue
		}
		solved++
		// The search's own points are held against the relaxation itself, as a reported bound is never short of them.
		var regions []expr.Region
		for _, region := range domain.Regions {
			regions = append(regions, expr.Region(region))
		}
		if relaxed := expr.Relax(c.WorstTape(), domain.Box, regions).Range(); c.Closed == nil && !(relaxed.Has(found.Least.Value) && relaxed.Has(found.Greatest.Value)) {
			t.Fatalf("seed %d: the search reaches %v to %v, beyond %v, in\n%s", seed, found.Least.Value, found.Greatest.Value, relaxed, body)
		}
		point, direction := expr.NewPoint(c.WorstTape()), make([]float64, len(c.Links))
		point.Lenient = true
		for sample := range 120 {
			for i := range direction {
				direction[i] = random.NormFloat64()
			}
			if sample%4 != 0 { // These go uphill from the point before, or downhill, to the edges of all zones.
				point.Gradient(0, direction)
				for i := range direction {
					direction[i] *= float64(sample&4)/2 - 1
				}
			}
			if value := point.Eval(domain.Furthest(direction)); value < found.Least.Bound-1e-9 || value > found.Greatest.Bound+1e-9 {
				t.Fatalf("seed %d: %v is outside %v to %v in\n%s", seed, value, found.Least.Bound, found.Greatest.Bound, body)
			}
		}
	}
	if solved < *boundedChains*3/4 {
		t.Errorf("only %d chains have a worst case", solved)
	}
}

// A long line is composed as a tree, and the poses that are shown are composed apart from it.
func TestALongLineOfFramesAgreesWithMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(26, 1))
	for _, count := range []int{9, 16, 24, 43} {
		body, poses := "frames:\n  f0: {}\n", []*mat.Dense{matrixOf([]float64{0, 0, 0}, []float64{0, 0, 0})}
		for i := 1; i <= count; i++ {
			move, turn := []float64{float64(random.IntN(50)), 7, 30}, []float64{float64(random.IntN(360)), 20, float64(random.IntN(360))}
			body += fmt.Sprintf("  f%d: {parent: f%d, move: [%g, 7, 30 ±0.00000001], turn: [%g, 20, %g]}\n", i, i-1, move[0], turn[0], turn[2])
			pose := matrixOf(move, turn)
			pose.Mul(poses[i-1], pose)
			poses = append(poses, pose)
		}
		from := random.IntN(count / 4)
		results := solveWith(t, body+fmt.Sprintf("requirements: {r: 'x(f%d, f%d)'}", count, from), solver.Options{})
		var relative mat.Dense
		same(t, nil, relative.Solve(poses[from], poses[count]))
		near(t, "the value", *results.Requirements["r"].Nominal, relative.At(0, 3), 1e-6)
		shown := results.Requirements["r"].Spatial.Poses
		same(t, count-from+1, len(shown))
		for _, frame := range shown {
			var i int
			if _, err := fmt.Sscanf(frame.ID, "f%d", &i); err != nil {
				t.Fatal(err)
			}
			near(t, "the nominal place of "+frame.ID, results.Frames[frame.ID].Position[1], poses[i].At(1, 3), 1e-5)
			near(t, "its place at the greatest", frame.AtMax.Position[2], poses[i].At(2, 3), 1e-5)
		}
	}
}

// Written out one after the other, these would be past the limit on a chain's operations.
func TestFiveHundredFramesThatOnlyShiftAreProved(t *testing.T) {
	same(t, true, firstResult(t, turnedFrames(500, zones[4:8])+"requirements: {r: x(tip)}").WorstCase.Proved)
}

// BenchmarkFiftyFrames gives the time of the first results, and how many times as wide as the worst case its bounds are.
func BenchmarkFiftyFrames(b *testing.B) {
	for i, name := range []string{"x", "offset", "tilt", "hypot", "position", "angularity"} {
		m := read(b, turnedFrames(50, zones)+"requirements: {r: {"+measuresOfTip[i]+"}}")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				w := solver.NewLive(m, solver.Options{Cores: 1}).Results().Requirements["r"].WorstCase
				b.ReportMetric(w.Max, "max")
				b.ReportMetric(excess(w), "bounds/found")
			}
		})
	}
}
