package solver_test

import (
	"maps"
	"slices"
	"testing"

	"tolchain/solver"
)

const batched = `
parts: {shaft: {faces: {A: left, B: right}}}
dimensions:
  bore: {size: 20.3 ±0.1, part: housing}
  collar: {size: 20 ±0.1, from: shaft.A, to: shaft.B}
requirements:
  play: {formula: bore - collar, limits: 0.3 ±0.2}
processes:
  route:
    part: shaft
    blank: {Z: {from: A, to: B, tolerance: 1}}
    cuts: {S: {op: 10, surface: B, datum: A, tolerance: 0.1, min_stock: 0.5}}
measurements:
  b1: {of: bore, values: [20.31, 20.28, 20.33], serials: [H1, H2, H3]}
  b2: {of: bore, values: [20.3, 20.26, 20.32]}
  c1: {of: collar, values: [20.01, 19.98, 20.02], serials: [S1, S2, S3]}
`

func TestStatisticsAfterEachEditEqualFreshOnes(t *testing.T) {
	patches := []string{
		`{"dimensions": {"bore": "20.3 ±0.%d"}}`, `{"dimensions": {"bore": "2%d ±0.01"}}`, `{"dimensions": {"collar": "20 ±0.1%d"}}`,
		`{"dimensions": {"bore": {"distribution": "uniform", "note": "%d"}}}`, `{"processes": {"route": {"cuts": {"S": {"tolerance": 0.0%d}}}}}`,
		`{"measurements": {"b2": {"values": [20.3, 20.2%d, 20.32, 20.29]}}}`, `{"measurements": {"b2": null}, "name": "%d"}`,
		`{"measurements": {"b2": {"of": "bore", "values": [20.3%d, 20.2], "$before": "b1"}}}`, `{"measurements": {"b1": {"date": "2026-01-0%d"}}}`,
		`{"measurements": {"b1": {"retired": true, "note": "%d"}}}`, `{"measurements": {"b1": {"retired": null, "note": "%d"}}}`,
		`{"measurements": {"b2": {"of": "route.S", "values": [20, 20.0%d]}}}`, `{"measurements": {"c1": {"made_with": [], "note": "%d"}}}`,
		`{"measurements": {"c1": {"made_with": ["route.S datum: C%d"]}}}`,
	}
	renames := [][2]string{{"measurements/b1", "b3"}, {"measurements/b3", "b1"}, {"dimensions/bore", "depth"}, {"dimensions/depth", "bore"}}
	randomEdits{model: batched, patches: patches, renames: renames, steps: 8}.checkAgainstFresh(t)
}

func TestAnEditSolvesNoBuildAndNoOtherSize(t *testing.T) {
	m := read(t, batched)
	live := solver.NewLive(m, solver.Options{})
	live.Take()
	for _, step := range []struct {
		patch string
		want  []string
	}{
		{`{"builds": {"G1": {"serials": ["H1", "S1"]}}}`, nil},
		{`{"dimensions": {"bore": "20.3 ±0.12"}}`, []string{"measurements/bore", "requirements/play"}},
		{`{"measurements": {"c2": {"of": "collar", "values": [20, 20.03]}}}`, []string{"measurements/collar", "requirements/play"}},
	} {
		next, edits, err := patched(t, m, step.patch)
		same(t, nil, err)
		m = next
		live.Update(m, edits)
		changes := live.Take()
		same(t, step.want, slices.Sorted(maps.Keys(maps.Collect(changes.Entries()))))
		same(t, 0, len(changes.Builds))
	}
}
