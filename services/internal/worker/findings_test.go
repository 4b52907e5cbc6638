package worker_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/worker"
	"tolchain/solver"
)

func sameFindings(t *testing.T, want, got projections.Standing) {
	t.Helper()
	got.Revision, got.Verdict, got.Yield, got.Refining = 0, "", nil, false
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestAStandingSaysWhatLiesBehindItsVerdict(t *testing.T) {
	const start = "tolchain: 1\ndimensions: {a: 15 ±0.1}\n"
	gearbox := func(replacements ...string) string {
		return strings.NewReplacer(replacements...).Replace(string(examples.File("gearbox")))
	}
	failing := func(count int, cause projections.Cause) projections.Standing {
		return projections.Standing{Failing: count, Cause: &cause}
	}
	const limits, fromB, fromA = ", limits: 0.26..0.58", "datum: B, tolerance: 0.08", "datum: A, tolerance: 0.08"
	for name, c := range map[string]struct {
		file string
		want projections.Standing
	}{
		"a pass":        {start + "requirements: {r: {formula: a, limits: 15 ±1}}", projections.Standing{}},
		"no limits":     {start + "requirements: {r: {formula: a}}", projections.Standing{Unlimited: true, Unjudged: true}},
		"a plan, alone": {gearbox(limits, ""), projections.Standing{Unlimited: true}},
		"the worst case": {
			start + "requirements: {r: {name: Height, formula: a, limits: 15 ±0.09}}",
			failing(1, projections.Cause{Path: "requirements/r", Name: "Height", Rule: "worst_case"}),
		},
		"an error before a fail": {
			start + "requirements: {r: {formula: a, limits: 15 ±0.09}, s: {formula: sqrt(-a)}}",
			failing(2, projections.Cause{Path: "requirements/s", Rule: "unsolved"}),
		},
		"limits in a condition only": {
			start + "conditions: {hot: {temperature: 80}}\nrequirements: {r: {formula: a, limits_in: {hot: 15 ±0.01}}}",
			failing(1, projections.Cause{Path: "requirements/r", Rule: "worst_case", Condition: "hot"}),
		},
		"a requirement as made before its plan": {
			gearbox(fromB, fromA),
			failing(2, projections.Cause{Path: "requirements/end_play", Name: "End play", Rule: "statistical", View: "made"}),
		},
		"a plan that misses a dimension": {
			gearbox(fromB, fromA, limits, ", limits: 0..1"),
			failing(1, projections.Cause{Path: "processes/route", Rule: "drawing", Dimension: "collar"}),
		},
		"a cut that takes too much": {
			gearbox("min_stock: 0.2", "min_stock: 0.2, max_stock: 0.21"),
			failing(1, projections.Cause{Path: "processes/route", Rule: "step"}),
		},
		"a frame": {
			start + "frames: {top: {parent: origin, move: [0, 0, a], at: [0, 0, 20]}}\nrequirements: {r: {formula: a, limits: 15 ±1}}",
			failing(1, projections.Cause{Path: "frames/top", Rule: "position"}),
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := brokertest.Must(model.Read([]byte(c.file)))
			results := brokertest.Must(solver.Solve(t.Context(), m, solver.Options{}))
			sameFindings(t, c.want, brokertest.Must(worker.Encode(1, m, results)).Standing)
		})
	}
}

func TestACauseOutlastsEditsElsewhereAndGoesWithItsRequirement(t *testing.T) {
	renamed := strings.Replace(plates(0.2), "height: {", "height: {name: Height, ", 1)
	f := setUp(t, plates(0.2), renamed)
	f.startWorker()
	f.ask(worker.Request{Have: 1})
	cause := &projections.Cause{Path: "requirements/height", Name: "Height", Rule: "worst_case"}
	sameFindings(t, projections.Standing{Failing: 1, Cause: cause}, f.settle(2).Standing)

	brokertest.Append(t, f.broker, "p", "tolchain: 1\ndimensions: {a: 15 ±0.2, b: 15 ±0.1}")
	f.ask(worker.Request{})
	sameFindings(t, projections.Standing{Unlimited: true, Unjudged: true}, f.settle(3).Standing)
}
