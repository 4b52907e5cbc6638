package compile_test

import (
	"slices"
	"testing"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/solvertest"
)

func compilerOf(t *testing.T, body string) *compile.Compiler {
	t.Helper()
	c := &compile.Compiler{}
	c.Use(solvertest.Read(t, body), nil)
	return c
}

func TestEachFrontEndGivesAChain(t *testing.T) {
	c := compilerOf(t, `
dimensions:
  a: {size: 20 ±0.1, from: p.A, to: p.B}
  hole: 10.2 ±0.05
  pin: 10 ±0.05
frames: {f: {move: [0.03, 0, a], zone: {type: position, feature: point, tolerance: 0.1}}}
requirements:
  sum: 2*a - pin
  back: {from: p.B, to: p.A}
  true_to_origin: {frame: f, datum: origin, zone: {type: coaxiality, length: 5}}
  enters: {frame: f, fit: {hole: hole, pin: pin, length: 5}}`)
	for id, want := range map[string]struct {
		nominal float64
		links   int
	}{"sum": {30, 2}, "back": {-20, 1}, "true_to_origin": {0.06, 4}, "enters": {0.14, 6}} {
		compiled, _, err := c.Compile(id, compile.View{})
		if err != nil {
			t.Fatalf("%s: %v", id, err)
		}
		solvertest.Near(t, id, expr.NewPoint(compiled.Tape).Eval(compiled.Nominals()), want.nominal, 1e-12)
		solvertest.Same(t, want.links, len(compiled.Links))
	}
}

func TestAChainThatFailsStillSaysWhatItRead(t *testing.T) {
	_, reads, err := compilerOf(t, "dimensions: {a: 1 ±0.1}\nrequirements: {gap: {from: p.A, to: p.B}, r: a + gap}").Compile("r", compile.View{})
	solvertest.Same(t, []entry.Path{"dimensions/a", "dimensions/gap", compile.OnGraph, "requirements/gap", "requirements/r", compile.OnSettings}, reads)
	fault := message.Of(err)
	solvertest.Same(t, []string{"chain.in_used", "path.untouched_surface"}, []string{fault.Code, fault.Args[1].Code})
}

func TestAnOperationThatMakesTwoSizesCancels(t *testing.T) {
	c := compilerOf(t, "dimensions: {a: 20 ±0.1, b: 50 ±0.1}\nrequirements: {r: b - a}")
	cut := func(id string) chain.Link {
		d, _ := solvertest.Read(t, "dimensions: {"+id+": 1 ±0.1}").Dimension(id)
		return chain.Drawn(d)
	}
	compiled, _, err := c.Compile("r", compile.View{Sizes: map[string]*chain.Made{
		"a": {Parts: []chain.WeightedLink{{Link: cut("end"), Weight: 1}, {Link: cut("step"), Weight: -1}}},
		"b": {Parts: []chain.WeightedLink{{Link: cut("end"), Weight: 1}}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	weights, _ := compiled.Tape.Affine()
	solvertest.Same(t, []float64{0, 1}, weights)
}

func TestOnlyAnEditOfAnEdgeTouchesTheGraph(t *testing.T) {
	for patch, want := range map[string]bool{
		`{"collar": {"size": "20 ±0.2"}}`:                             false,
		`{"collar": {"size": "20 (+0.2/-0.1)"}}`:                      false,
		`{"collar": {"name": "from (here)"}}`:                         false,
		`{"spare": {"size": "5 ±1", "note": "\"from\""}}`:             false,
		`{"collar": {"size": "(20)"}}`:                                true,
		`{"collar": {"reference": true}}`:                             true,
		`{"collar": {"direction": "y"}}`:                              true,
		`{"collar": {"to": "shaft.D"}}`:                               true,
		`{"collar": null}`:                                            true,
		`{"spare": {"size": "5 ±1", "from": "pin.A", "to": "pin.B"}}`: true,
	} {
		m := solvertest.Read(t, solvertest.Shaft)
		var c compile.Compiler
		c.Use(m, nil)
		if got := slices.Contains(c.Use(solvertest.Patch(t, m, `{"dimensions": `+patch+`}`)), compile.OnGraph); got != want {
			t.Errorf("%s touches the graph: %t", patch, got)
		}
	}
}

func TestAFrameThatCannotBePlacedLeavesTheOthers(t *testing.T) {
	placements, _ := compilerOf(t, "frames: {bad: {move: [1/(2 - 2), 0, 0]}, good: {move: [1, 2, 3]}}").Place()
	solvertest.Same(t, true, placements["bad"].Err != nil)
	solvertest.Same(t, []float64{1, 2, 3, 1, 0, 0, 0}, placements["good"].Pose)
}
