package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"tolchain/solver"
	"tolchain/solver/internal/solvertest"
)

// usualModules is the size of a usual project: 70 dimensions, 40 controls, 10 plans and 50 requirements.
const usualModules = 10

// moduleOfEverything is a shaft with a plan, a shim, batches, wear and a correlation, in a housing with a located cover.
const moduleOfEverything = `
parts:
  shaft@: {material: steel, faces: {A: left, B: right, C: right}}
  housing@: {material: aluminium, features: {
    face: {plane: [60, 40], datum: A, controls: flatness 0.02, note: "@"},
    pin: {pin: pin@, length: 8, at: [0, 0, 4], datum: B, controls: perpendicularity Ø0.01 (M) | A, note: "@"}}}
  cover@: {material: aluminium, features: {
    face: {plane: [60, 40], axis: -z, datum: A, note: "@"},
    bore: {hole: hole@, length: 8, at: [0, 0, 4], datum: B, controls: perpendicularity Ø0.01 (M) | A, note: "@"},
    top: {plane: [60, 40], at: [0, 0, 15], controls: profile 0.1 | A, note: "@"}}}
dimensions:
  collar@: {size: 20 ±0.1, from: shaft@.A, to: shaft@.B}
  length@: {size: 50 ±0.1, from: shaft@.A, to: shaft@.C}
  slot@: {size: 30.3 ±0.05, part: housing@}
  depth@: {size: 52 ±0.1, part: housing@}
  shim@: {size: 1.8 ±0.005, part: pack@}
  pin@: {size: 9.97..10, part: housing@}
  hole@: {size: 10.03..10.06, part: cover@}
mates:
  seat@: {from: housing@.face, to: cover@.face}
  centre@: {from: housing@.pin, to: cover@.bore, centred: true}
processes:
  route@: {part: shaft@, blank: {Z: {from: A, to: C, tolerance: 1}}, cuts: {
    end: {op: 10, surface: C, datum: A, tolerance: 0.06, min_stock: 0.5, note: "@"},
    step: {op: 20, surface: B, datum: A, tolerance: 0.04, note: "@"}}}
correlations:
  tool@: {between: [route@.end, route@.step], r: 0.5}
measurements:
  slots@: {of: slot@, values: [30.31, 30.28, 30.33, 30.3, 30.29, 30.36], serials: [H@-0, H@-1, H@-2, H@-3, H@-4, H@-5]}
  lengths@: {of: length@, values: [50.01, 49.98, 50.02, 50, 49.99, 50.01], serials: [S@-0, S@-1, S@-2, S@-3, S@-4, S@-5]}
service:
  life_hours: 5000
  links:
    rubbing@: {dimension: slot@, per_1000_hours: 0.01 ±0.003}
conditions: {hot: {temperature: 80}, old: {hours: 2500}}
requirements:
  shoulder@: {from: shaft@.B, to: shaft@.C, limits: 30 ±0.25}
  play@: {formula: slot@ - shoulder@, limits: 0.24..0.42, method: statistical, max_reject_ppm: 200000}
  end_play@: {formula: depth@ - length@ - shim@, limits: 0.1..0.35, shims: {link: shim@, accuracy: 0.01}}
  height@: {distance: [housing@.face, cover@.top], limits: 15 ±0.1}
  in_line@: {offset: [housing@.pin, cover@.bore]}
builds:
`

// everything returns a product of some modules, of which four units have been built. One housing of each module is out of its limits.
func everything(modules int) string {
	text := strings.TrimSuffix(repeated(moduleOfEverything, modules), "\n")
	for unit := range 4 {
		var serials []string
		for i := range modules {
			serials = append(serials, fmt.Sprintf("H%d-%d, S%[1]d-%d", i, unit))
		}
		text += fmt.Sprintf("  unit%d: {serials: [%s]}\n", unit, strings.Join(serials, ", "))
	}
	return text
}

// heapInUse returns the megabytes that are reachable, and those that have ever been allocated.
func heapInUse() (held, allocated float64) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6, float64(stats.TotalAlloc) / 1e6
}

func secondsOfCPU(b *testing.B) float64 {
	var usage syscall.Rusage
	same(b, nil, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// check does what the command of that name does, from the file to the results in JSON.
func check(t testing.TB, text string) *solver.Results {
	results, err := solver.Solve(t.Context(), solvertest.Read(t, text), solver.Options{})
	same(t, nil, err)
	_, err = json.Marshal(results)
	same(t, nil, err)
	return results
}

func TestTheProjectThatUsesEverythingIsSolved(t *testing.T) {
	results, sections := check(t, everything(2)), map[string]int{}
	for path, e := range results.Entries() {
		_, fault := e.Standing()
		same(t, path+": ", path+": "+fault)
		sections[strings.Split(path, "/")[0]]++
	}
	same(t, map[string]int{"requirements": 10, "processes": 2, "measurements": 4}, sections)
	same(t, []int{4, 2}, []int{len(results.Builds), len(results.Nonconforming)})
	for _, b := range results.Builds {
		same(t, "", b.Error)
	}
}

// BenchmarkCheckOfEverything checks a usual project and one of ten times the size. The memory is that of the settled live results.
func BenchmarkCheckOfEverything(b *testing.B) {
	var seconds, allocated, held [2]float64
	for b.Loop() {
		for i, modules := range []int{usualModules, 10 * usualModules} {
			text := everything(modules)
			heldBefore, allocatedBefore := heapInUse()
			began := secondsOfCPU(b)
			check(b, text)
			seconds[i] = secondsOfCPU(b) - began
			_, allocatedAfter := heapInUse()
			live := startEditing(b, text)
			same(b, nil, live.Refine(b.Context(), func() {}))
			heldAfter, _ := heapInUse()
			runtime.KeepAlive(live)
			allocated[i], held[i] = allocatedAfter-allocatedBefore, heldAfter-heldBefore
		}
	}
	for name, figures := range map[string][2]float64{"CPU-s": seconds, "MB-allocated": allocated, "MB-held": held} {
		b.ReportMetric(figures[0], name+"/small")
		b.ReportMetric(figures[1]/figures[0], name+"/times")
	}
}

// BenchmarkEditOfEverything edits the same two projects in turn, from the patch to the first results.
func BenchmarkEditOfEverything(b *testing.B) {
	pair := func(patch, first, second string) [2]string {
		return [2]string{fmt.Sprintf(patch, first), fmt.Sprintf(patch, second)}
	}
	edits := map[string][2]string{
		"datum":       editsOfOnePlan["datum"],
		"shimmed":     pair(`{"dimensions": {"depth1": {"size": "52 ±%s"}}}`, "0.12", "0.1"),
		"worn":        pair(`{"dimensions": {"slot1": {"size": "30.3 ±%s"}}}`, "0.07", "0.05"),
		"pin":         pair(`{"dimensions": {"pin1": {"size": "%s..10"}}}`, "9.98", "9.97"),
		"control":     pair(`{"parts": {"cover1": {"features": {"top": {"controls": "profile %s | A"}}}}}`, "0.12", "0.1"),
		"batch":       pair(`{"measurements": {"more": %s}}`, `{"of": "slot1", "values": [30.3, 30.31]}`, "null"),
		"wear":        pair(`{"service": {"links": {"rubbing1": {"per_1000_hours": "%s ±0.003"}}}}`, "0.02", "0.01"),
		"correlation": pair(`{"correlations": {"tool1": {"r": %s}}}`, "0.4", "0.5"),
		"condition":   pair(`{"conditions": {"hot": {"temperature": %s}}}`, "90", "80"),
	}
	small, large := startEditing(b, everything(usualModules)), startEditing(b, everything(10*usualModules))
	for _, name := range slices.Sorted(maps.Keys(edits)) {
		b.Run(name, func(b *testing.B) { compareEdits(b, small, large, edits[name]) })
	}
}

func TestSolvingEverythingAfterEachEditEqualsSolvingAfresh(t *testing.T) {
	text := strings.Replace(everything(2), "conditions: {hot: {temperature: 80}, old: {hours: 2500}}", "", 1) // They would triple the time.
	randomEdits{model: text, modules: 2, steps: 2, options: solver.Options{Only: []string{"height0", "end_play1"}}, patches: []string{
		`{"parts": {"cover@": {"features": {"top": {"controls": "profile 0.%d | A"}}}}}`, `{"parts": {"housing@": {"features": {"face": {"controls": "flatness 0.0%d"}}}}}`,
		`{"parts": {"housing@": {"move": [0, 0, 0.00%d]}}}`, `{"parts": {"cover@": {"material": "steel"}}}`, `{"mates": {"seat@": {"from": "housing#.face"}}}`,
		`{"correlations": {"tool@": {"between": ["route@.end", "depth#"], "r": 0.%d}}}`, `{"processes": {"route@": {"cuts": {"end": {"tolerance": 0.0%d}}}}}`,
		`{"measurements": {"lengths@": {"retired": true}}}`,
	}, renames: [][2]string{{"parts/housing@", "case"}, {"parts/cover@/features/top", "lid"}}}.checkAgainstFresh(t)
}
