package sharing_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/services/internal/sharing"
	"tolchain/solver"
)

// sleeve takes something from each of the defaults, and from the tables of methods and of materials.
const sleeve = `
parts:
  sleeve:
    material: brass
    faces: {A: left, B: right, C: right, O: outside}
    diameters: {O: outer}
    features:
      base: {plane: [40, 40], datum: A}
      boss: {pin: outer, length: 10, datum: B}
      h1: {hole: small, at: [10, 0, 0], length: 5, controls: "position Ø0.2 | A | B(M)"}
      h2: {hole: small, at: [-10, 0, 0], length: 5, controls: "position Ø0.2 | A | B(M)"}
dimensions:
  length: {size: 40, from: sleeve.A, to: sleeve.C}
  step: {size: 12 ±0.1, from: sleeve.A, to: sleeve.B, cpk: 1.5}
  chamfer: {size: 1, edge: true, part: sleeve}
  outer: 30 h9
  small: 5 H11
correlations: {pair: {between: [length, chamfer], r: 0.4}}
requirements: {pitch: {distance: [sleeve.h1, sleeve.h2]}}
processes:
  axial:
    part: sleeve
    setup_errors: {20: 0.03}
    blank: {Z1: {from: A, to: C, method: sand_casting}, Z2: {from: A, to: B, tolerance: 1}}
    cuts:
      S1: {op: 10, surface: A, datum: C, method: milling, min_stock: 0.5}
      S2: {op: 20, surface: C, datum: A, method: grinding, min_stock: 0.2}
      S3: {op: 20, surface: B, datum: A, tolerance: 0.05, min_stock: 0.2}
      S4: {op: 30, surface: B, coat: 0.01..0.02}
measurements:
  one: {of: axial.S3, values: [11.98, 11.99, 11.97, 11.985], subgroup_size: 2}
  two: {of: outer, values: [29.97, 29.98, 29.96, 29.975], serials: [a, b, c, d], accuracy: 0.002}
  three: {of: outer, count: 30, mean: 29.97, deviation: 0.006}
`

// sources returns the examples and the sleeve, by their names.
func sources() map[string]*model.Model {
	all := map[string]*model.Model{"sleeve": read(sleeve)}
	for _, file := range must(filepath.Glob("../../../examples/*.yaml")) {
		all[filepath.Base(file)] = must(model.Read(must(os.ReadFile(file))))
	}
	return all
}

func pick(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

// someDefaults returns a patch that sets all that a part can take from its project.
func someDefaults(r *rand.Rand) string {
	return fmt.Sprintf(`{"defaults": {"distribution": %s, "sigma_level": %s, "general": %s, "standard": %s},
		"methods": {"grinding": %s, "milling": %s}, "materials": {"brass": {"modulus": %s}, "steel": {"expansion": %s}}}`,
		pick(r, "null", `"uniform"`, `"triangular"`, `"screened"`), pick(r, "null", "2.5", "4"), pick(r, "null", `"f"`, `"c"`), pick(r, "null", `"iso"`),
		pick(r, "5", "6", "7"), pick(r, "9", "10"), pick(r, "null", "90"), pick(r, "null", "0.00001"))
}

// meaning returns what a model makes of the entries of an item, which have the same ids there.
func meaning(m, content *model.Model, part string) map[string]any {
	material := m.MaterialOf(part)
	material.ID = ""
	all, probes := map[string]any{"material": material}, map[string]any{}
	for _, id := range content.IDs("dimensions") {
		d := must(m.Dimension(id))
		all[id] = []any{d.Size, d.Distribution, d.Exact, d.Warnings}
		probes["probe_"+id] = map[string]any{"formula": id, "method": "worst_case"}
	}
	if content.Has("parts/sleeve/features/h1") {
		probes["probe_pitch"] = map[string]any{"distance": []string{"sleeve.h1", "sleeve.h2"}, "method": "worst_case"}
	}
	var only []string
	for id := range probes {
		only = append(only, id)
	}
	for _, id := range m.IDs("requirements") { // Shims and fitting are the assembly's, and give a size other limits there.
		probes[id] = map[string]any{"selection": nil, "shims": nil, "fitting": nil, "adjustment": nil}
	}
	m = patched(m, string(must(json.Marshal(map[string]any{"requirements": probes}))))
	results := solver.NewLive(m, solver.Options{Only: only}).Results()
	for _, id := range only {
		r := results.Requirements[id]
		all[id] = []any{r.Error, r.WorstCase, r.RSS}
		if r.Made != nil {
			all[id+" as made"] = []any{r.Made.Error, r.Made.WorstCase, r.Made.RSS}
		}
	}
	for _, id := range content.IDs("processes") {
		all["plan "+id] = results.Processes[id]
	}
	for _, id := range content.IDs("measurements") {
		of := content.Measurement(id).Of
		s := results.Measurements[of]
		all["measured "+of] = []any{s.Count, s.Mean, s.Deviation, s.Cp, s.Cpk, s.Pp, s.Ppk}
	}
	return all
}

func indented(value any) []string {
	return strings.Split(string(must(json.MarshalIndent(value, "", " "))), "\n")
}

func TestAPartMeansTheSameUnderOtherDefaults(t *testing.T) {
	for name, original := range sources() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			seeds := 2
			if name == "sleeve" {
				seeds = 12
			}
			for seed := range seeds {
				r, source := rand.New(rand.NewPCG(uint64(seed), uint64(len(name)))), original
				if seed > 0 {
					source = patched(source, someDefaults(r))
				}
				for _, part := range source.IDs("parts") {
					item := must(sharing.Extract(source, "parts/"+part))
					content := must(item.Model())
					// The defaults of the project change again once the part is in it.
					m := used(patched(read("units: "+source.Units()), someDefaults(r)), item, "")
					later, _, _ := strings.Cut(someDefaults(r), "},")
					same(t, indented(meaning(source, content, part)), indented(meaning(patched(m, later+"}}"), content, part)))
				}
			}
		})
	}
}

// revised returns a source with some sizes, cuts and batches changed, added and removed.
func revised(r *rand.Rand, m *model.Model, part string) *model.Model {
	content := must(must(sharing.Extract(m, "parts/"+part)).Model())
	patches := []string{
		someDefaults(r),
		fmt.Sprintf(`{"parts": {%q: {"name": "Newer", "revision": "B", "material": %q}}}`, part, pick(r, "steel", "brass")),
		fmt.Sprintf(`{"dimensions": {"added": {"size": "7 ±0.1", "part": %q}}}`, part),
	}
	for _, id := range content.IDs("dimensions") {
		patches = append(patches, fmt.Sprintf(`{"dimensions": {%q: %s}}`, id, pick(r, "null", `{"shift": 0.2}`, `{"$before": "added"}`)))
	}
	for _, id := range content.IDs("measurements") {
		patches = append(patches, fmt.Sprintf(`{"measurements": {%q: %s}}`, id, pick(r, "null", `{"retired": true}`, "{}")))
	}
	for _, plan := range content.IDs("processes") {
		cuts := content.IDs("processes/" + plan + "/cuts")
		for _, id := range cuts {
			change := pick(r, "null", `{"tolerance": 0.07}`, `{"method": "boring"}`, fmt.Sprintf(`{"$before": %q}`, cuts[0]))
			patches = append(patches, fmt.Sprintf(`{"processes": {%q: {"cuts": {%q: %s}}}}`, plan, id, change))
		}
	}
	for _, patch := range patches {
		if next, err := write(m, must(m.Patch([]byte(patch)))); err == nil { // The source's assembly may need what a patch removes.
			m = next
		}
	}
	return m
}

// inAnyOrderOfNeeds returns the lines of a model's file, with its methods and its materials sorted.
func inAnyOrderOfNeeds(m *model.Model) []string {
	for _, section := range []string{"methods", "materials"} {
		order := must(json.Marshal(slices.Sorted(slices.Values(m.IDs(section)))))
		m = must(m.Apply([]model.Edit{{Op: model.Reordered, Path: section, New: order}}))
	}
	return strings.Split(string(must(m.YAML())), "\n")
}

func TestUseThenUpdateIsUseOfTheNewRevision(t *testing.T) {
	for name, source := range sources() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			seeds := 1
			if name == "sleeve" {
				seeds = 20
			}
			for seed := range seeds {
				r := rand.New(rand.NewPCG(uint64(seed), uint64(len(name))))
				for _, part := range source.IDs("parts") {
					first, second := must(sharing.Extract(source, "parts/"+part)), must(sharing.Extract(revised(r, source, part), "parts/"+part))
					m := patched(read("units: "+source.Units()), someDefaults(r))
					same(t, inAnyOrderOfNeeds(used(m, second, "local")), inAnyOrderOfNeeds(updated(used(m, first, "local"), "local", second)))
				}
			}
		})
	}
}

func TestAnExampleSolvesTheSameWithAllItsPartsPinned(t *testing.T) {
	for name, source := range sources() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := source
			for _, part := range source.IDs("parts") {
				m = used(m, must(sharing.Extract(source, "parts/"+part)), "")
			}
			same(t, source.IDs("dimensions"), m.IDs("dimensions"))
			want, got := solver.NewLive(source, solver.Options{}).Results(), solver.NewLive(m, solver.Options{}).Results()
			same(t, indented(want), indented(got))
		})
	}
}
