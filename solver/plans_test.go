package solver_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"tolchain/model"
	"tolchain/solver"
	"tolchain/solver/internal/solvertest"
)

// repeated returns a model file in which each indented line with an @ is written once for each module, with its number there.
// Lines that follow one another are kept together.
func repeated(text string, modules int) string {
	var out strings.Builder
	block := ""
	for line := range strings.Lines(text + "\n") {
		if strings.Contains(line, "@") {
			block += line
			continue
		}
		for i := 0; i < modules && block != ""; i++ {
			out.WriteString(strings.ReplaceAll(block, "@", fmt.Sprint(i)))
		}
		block = ""
		out.WriteString(line)
	}
	return out.String()
}

// plannedShafts has a shaft with one plan in each module.
const plannedShafts = `
parts:
  shaft@: {faces: {A: left, B: right, C: right}}
dimensions:
  collar@: {size: 20 ±0.1, from: shaft@.A, to: shaft@.B}
  length@: {size: 50 ±0.1, from: shaft@.A, to: shaft@.C}
processes:
  route@: {part: shaft@, blank: {Z: {from: A, to: C, tolerance: 1}}, cuts: {
    end: {op: 10, surface: C, datum: A, tolerance: 0.06, min_stock: 0.5, note: "@"},
    step: {op: 20, surface: B, datum: A, method: turning, note: "@"}}}
methods: {turning: 9}
requirements:
  seat@: {from: shaft@.B, to: shaft@.C, limits: 30 ±0.25}
`

// shopOfShafts has axial, angular and radial plans, batches, correlations and wear, some of which join the modules.
const shopOfShafts = `
parts:
  shaft@: {faces: {A: left, B: right, C: right, J: outside}, diameters: {J: journal@}, extents: {C: 40}}
dimensions:
  collar@: {size: 20 ±0.1, from: shaft@.A, to: shaft@.B}
  length@: {size: 50 ±0.1, from: shaft@.A, to: shaft@.C}
  square@: {size: 0.1/100, direction: about_z, from: shaft@.A, to: shaft@.C}
  journal@: 30 ±0.02
  slot@: 30.3 ±0.05
methods: {turning: 9, spare: 7}
processes:
  route@: {part: shaft@, blank: {Z: {from: A, to: C, tolerance: 1}}, cuts: {
    end: {op: 10, surface: C, datum: A, tolerance: 0.06, min_stock: 0.5, note: "@"},
    step: {op: 20, surface: B, datum: C, method: turning, note: "@"}}}
  tilt@: {part: shaft@, direction: about_z, blank: {Z: {from: A, to: C, tolerance: 1/100}}, cuts: {T: {op: 10, surface: C, datum: A, tolerance: 0.05/100}}}
  round@: {part: shaft@, direction: radial, cuts: {turn: {op: 10, surface: J, datum: rim, tolerance: 0.02, diameter_tolerance: 0.02}}}
measurements:
  lot: {of: collar0, values: [20.01, 19.98, 20.02]}
  cutting: {of: route1.end, count: 30, mean: 50.01, deviation: 0.02}
correlations: {tool: {between: [route2.end, route2.step], r: 0.5}}
service: {life_hours: 1000, links: {rubbing: {dimension: collar1, size: -0.01 ±0.005}, heat: {dimension: slot0, temperature: 20..60, coefficient: 0.00001}}}
conditions: {old: {hours: 500}}
requirements:
  play@: {formula: slot@ - length@ + collar@ + journal@ - 30}
`

var editsOfShafts = randomEdits{
	model: repeated(shopOfShafts, 3), modules: 3, steps: 6,
	patches: []string{
		`{"processes": {"route@": {"cuts": {"step": {"datum": "A"}}}}}`, `{"processes": {"route@": {"cuts": {"step": {"datum": "Q"}}}}}`,
		`{"processes": {"route@": {"cuts": {"end": {"tolerance": 0.0%d}}}}}`, `{"processes": {"route@": {"cuts": {"step": null}}}}`,
		`{"processes": {"route@": {"cuts": {"step": {"op": 20, "surface": "B", "datum": "C", "method": "spare", "$before": "end"}}}}}`,
		`{"processes": {"route@": {"method": "statistical", "setup_errors": {"20": 0.0%d}}}}`, `{"processes": {"route@": {"part": "shaft#"}}}`,
		`{"processes": {"route@": null}}`, `{"processes": {"tilt@": null}}`, `{"processes": {"round@": null}}`, `{"processes": {"round@": {"$before": "route#"}}}`,
		`{"processes": {"tilt@": {"cuts": {"T": {"tolerance": "0.%d/100"}}}}}`, `{"processes": {"tilt@": {"cuts": {"T": {"datum": "Q"}}}}}`,
		`{"processes": {"round@": {"cuts": {"turn": {"diameter_tolerance": 0.0%d}}}}}`,
		`{"processes": {"again": {"part": "shaft@", "cuts": {"E": {"op": 1, "surface": "C", "datum": "A", "tolerance": 0.%d}}}}}`,
		`{"dimensions": {"collar@": {"size": "20 ±0.0%d"}}}`, `{"dimensions": {"length@": {"size": "5%d ±0.1"}}}`, `{"dimensions": {"journal@": "30 ±0.0%d"}}`,
		`{"dimensions": {"collar@": {"from": "shaft#.B", "to": "shaft#.C"}}}`, `{"dimensions": {"collar@": {"reference": true}}}`,
		`{"dimensions": {"length@": {"$before": "collar@"}}}`, `{"dimensions": {"square@": null}}`, `{"dimensions": {"slot@": "3%d° ±1°"}}`,
		`{"dimensions": {"slot@": "30.%d ±0.02"}}`, `{"dimensions": {"deep": {"size": "5 ±0.%d", "direction": "z", "from": "shaft@.A", "to": "shaft@.C"}}}`,
		`{"methods": {"turning": 1%d}}`, `{"methods": {"turning": %d}}`, `{"methods": {"spare": %d}}`,
		`{"parts": {"shaft@": {"faces": {"C": "left"}}}}`, `{"parts": {"shaft@": {"extents": {"C": %d00}}}}`, `{"parts": {"shaft@": null}}`,
		`{"parts": {"shaft@": {"diameters": {"J": "journal#"}}}}`, `{"parts": {"shaft@": {"diameters": {"J": "slot#"}}}}`,
		`{"correlations": {"tool": {"between": ["route@.end", "route#.step"], "r": 0.%d}}}`, `{"correlations": {"tool": null}}`,
		`{"correlations": {"heats": {"between": ["service.heat", "service.rubbing"], "r": 1}}}`, `{"correlations": {"heats": {"r": 0.%d}}}`,
		`{"correlations": {"pair": {"between": ["slot@", "collar#"], "r": 0.%d}}}`, `{"correlations": {"far": {"between": ["slot@", "route#.end"], "r": 0.%d}}}`,
		`{"measurements": {"lot": {"of": "collar@", "values": [20.0%d, 19.9, 20.2]}}}`, `{"measurements": {"lot": null}}`,
		`{"measurements": {"cutting": {"of": "route@.end", "count": 30, "mean": 50.0%d, "deviation": 0.04}}}`, `{"measurements": {"cutting": {"retired": true}}}`,
		`{"measurements": {"more": {"of": "journal@", "values": [30.0%d, 30]}}}`, `{"measurements": {"cutting": {"$before": "lot"}}}`,
		`{"service": {"links": {"rubbing": {"dimension": "length@", "size": "-0.0%d ±0.005"}}}}`, `{"service": {"links": null}}`,
		`{"service": {"links": {"wear": {"dimension": "collar@", "per_1000_hours": -0.0%d}}}}`, `{"service": {"life_hours": %d000}}`,
		`{"service": {"links": {"heat": {"distribution": "normal"}}}}`, `{"conditions": {"old": {"hours": %d00}}}`, `{"defaults": {"sigma_level": 2.%d}}`,
		`{"service": {"stripdowns": {"s": {"link": "wear", "hours": 500, "values": [19.9, 19.9%d], "made_to": "20 ±0.05"}}}}`,
	},
	renames: [][2]string{
		{"processes/route@", "way"}, {"processes/way", "route@"}, {"processes/route@/cuts/end", "face"}, {"parts/shaft@", "axle"}, {"dimensions/collar@", "neck"},
		{"dimensions/journal@", "seat"}, {"methods/turning", "lathe"}, {"measurements/lot", "first"}, {"service/links/rubbing", "rub"}, {"correlations/tool", "k"},
	},
}

func TestSolvingPlansAfterEachEditEqualsSolvingAfresh(t *testing.T) {
	editsOfShafts.checkAgainstFresh(t)
}

func TestPlansCrossTheirBudgetAsInAFreshSolve(t *testing.T) {
	edits := randomEdits{model: repeated(plannedShafts, 4), modules: 4, steps: 5, options: solver.Options{MaxTerms: 17, Only: []string{"seat1"}}, patches: []string{
		`{"processes": {"route@": {"cuts": {"step": {"datum": "C"}}}}}`, `{"processes": {"route@": {"cuts": {"step": {"datum": "A"}}}}}`, `{"processes": {"route@": null}}`,
	}}
	for patch, over := range map[string]bool{`{}`: false, `{"processes": {"route0": {"cuts": {"step": {"datum": "C"}}}, "route1": {"cuts": {"step": {"datum": "C"}}}}}`: true} {
		m, _ := solvertest.Patch(t, read(t, edits.model), patch)
		same(t, over, strings.Contains(solver.NewLive(m, edits.options).Results().Processes["route3"].Error, "terms in all"))
	}
	edits.checkAgainstFresh(t)
}

// An editedModel is one that is solved live while two patches are applied in turn.
type editedModel struct {
	*solver.Live
	model *model.Model
	turn  int
}

func startEditing(t testing.TB, text string) *editedModel {
	e := &editedModel{model: solvertest.Read(t, text)}
	e.Live = solver.NewLive(e.model, solver.Options{})
	e.Take()
	return e
}

// edit applies the next of two patches, and returns the first results.
func (e *editedModel) edit(t testing.TB, patches [2]string) *solver.Changes {
	var edits []model.Edit
	e.model, edits = solvertest.Patch(t, e.model, patches[e.turn%2])
	e.turn++
	e.Update(e.model, edits)
	return e.Take()
}

// editsOfOnePlan each change the plan route1 of plannedShafts, and then change it back.
var editsOfOnePlan = map[string][2]string{
	"datum":     {`{"processes": {"route1": {"cuts": {"step": {"datum": "C"}}}}}`, `{"processes": {"route1": {"cuts": {"step": {"datum": "A"}}}}}`},
	"dimension": {`{"dimensions": {"collar1": {"size": "21 ±0.1"}}}`, `{"dimensions": {"collar1": {"size": "20 ±0.1"}}}`},
	"face":      {`{"parts": {"shaft1": {"faces": {"C": "left"}}}}`, `{"parts": {"shaft1": {"faces": {"C": "right"}}}}`},
	"method":    {`{"methods": {"own": 7}}`, `{"methods": {"own": 8}}`},
	"batch":     {`{"measurements": {"lot": {"of": "route1.step", "values": [20, 20.3]}}}`, `{"measurements": {"lot": null}}`},
	"correlation": {
		`{"correlations": {"tool": {"between": ["route1.end", "route1.step"], "r": 0.5}}}`, `{"correlations": {"tool": null}}`,
	},
}

func startAmongPlans(t testing.TB, plans int) *editedModel {
	e := startEditing(t, repeated(plannedShafts, plans))
	e.edit(t, [2]string{`{"methods": {"own": 8}, "processes": {"route1": {"cuts": {"step": {"method": "own"}}}}}`})
	e.turn = 0
	return e
}

func TestAnEditOfOnePlanCostsNoMoreAmongMany(t *testing.T) {
	few, many := startAmongPlans(t, 3), startAmongPlans(t, 60)
	for _, name := range slices.Sorted(maps.Keys(editsOfOnePlan)) {
		allocations := func(e *editedModel) float64 {
			return testing.AllocsPerRun(3, func() { e.edit(t, editsOfOnePlan[name]) })
		}
		if among3, among60 := allocations(few), allocations(many); among60 > 1.2*among3 {
			t.Errorf("an edit of a %s takes %v allocations among 3 plans, and %v among 60", name, among3, among60)
		}
	}
}

// BenchmarkEditAmongPlans edits a model of 3 plans and one of 300 in turn, from the patch to the first results.
func BenchmarkEditAmongPlans(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(editsOfOnePlan)) {
		b.Run(name, func(b *testing.B) {
			compareEdits(b, startAmongPlans(b, 3), startAmongPlans(b, 300), editsOfOnePlan[name])
		})
	}
}

// compareEdits reports the median time of an edit of a small model and of a large one, and their ratio.
func compareEdits(b *testing.B, small, large *editedModel, patches [2]string) {
	var times [2][]float64
	for b.Loop() {
		for i, e := range []*editedModel{small, large} {
			began := time.Now()
			if len(maps.Collect(e.edit(b, patches).Entries()))+len(maps.Collect(e.edit(b, patches).Entries())) == 0 {
				b.Fatal("the edit changed no result")
			}
			times[i] = append(times[i], time.Since(began).Seconds()*1000/2)
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(median(times[0]), "ms/small")
	b.ReportMetric(median(times[1]), "ms/large")
	b.ReportMetric(median(times[1])/median(times[0]), "times")
}
