package sharing_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/services/internal/sharing"
	"tolchain/solver"
)

var origin = sharing.Source{Project: "bearings", Item: 1}

const bearing = `
parts:
  bearing: {name: Ball bearing, number: "6204", revision: A, material: bearing_steel, faces: {left: left, right: right}, diameters: {bore: bore}}
dimensions:
  width: {size: 14 0/-0.12, from: bearing.left, to: bearing.right, cost: {b: 2}}
  bore: 20 0/-0.01
processes:
  route:
    part: bearing
    blank: {Z: {from: left, to: right, tolerance: 1}}
    cuts:
      S1: {op: 10, surface: right, datum: left, method: milling, min_stock: 0.5}
      S2: {op: 20, surface: left, datum: right, method: grinding, min_stock: 0.1}
measurements:
  lot: {of: width, values: [13.93, 13.95, 13.94], serials: [a, b, c]}
`

const assembly = `
parts: {front: {name: Front bearing, move: [1, 2, 3]}}
dimensions:
  depth: {size: 14.3 ±0.1, from: housing.floor, to: housing.rim}
  b1: {size: 14 ±0.5, from: front.left, to: front.right}
joints: {seat: {from: housing.floor, to: front.left}}
requirements:
  gap: {from: front.right, to: housing.rim, limits: 0.1..0.6}
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func refused(t *testing.T, err error, part string) {
	t.Helper()
	if !errors.As(err, new(model.Problems)) || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want a problem with %q", err, part)
	}
}

func read(body string) *model.Model { return must(model.Read([]byte("tolchain: 1\n" + body))) }

func example(name string) *model.Model { return must(model.Read(examples.File(name))) }

// write does with some edits what the command service does.
func write(m *model.Model, edits []model.Edit) (*model.Model, error) {
	next, applied, err := m.Merge(edits)
	if err != nil {
		return nil, err
	}
	return next, next.CheckPins(m, applied)
}

func patched(m *model.Model, patch string) *model.Model {
	return must(write(m, must(m.Patch([]byte(patch)))))
}

// renamed returns a model after some renames, each as "path id", and those as the log has them.
func renamed(m *model.Model, renames ...string) (_ *model.Model, log []model.Edit) {
	for _, rename := range renames {
		path, id, _ := strings.Cut(rename, " ")
		edits := must(m.Rename(path, id))
		m, log = must(write(m, edits)), append(log, edits[len(edits)-1])
	}
	return m, log
}

func partOf(m *model.Model) *sharing.Item { return must(sharing.Extract(m, "parts/bearing")) }

func used(m *model.Model, item *sharing.Item, id string) *model.Model {
	return must(write(m, must(sharing.Use(m, item, origin, id))))
}

func updated(m *model.Model, pin string, item *sharing.Item, renames ...model.Edit) *model.Model {
	return must(write(m, must(sharing.Update(m, pin, item, origin, renames))))
}

func field(m *model.Model, path, key string) any {
	var fields map[string]any
	_ = json.Unmarshal(m.EntryJSON(path), &fields)
	return fields[key]
}

func gapOf(m *model.Model) *solver.Requirement {
	return solver.NewLive(m, solver.Options{}).Results().Requirements["gap"]
}

func TestAnItemSaysWhatItHoldsAndWhatItLeavesOut(t *testing.T) {
	item := partOf(patched(read(bearing), `{"dimensions": {"far": {"size": 3, "from": "bearing.left", "to": "other.A"}},
		"correlations": {"in": {"between": ["width", "route.S2"], "r": 0.5}, "out": {"between": ["bore", "far"], "r": 0.5}},
		"measurements": {"old": {"of": "bore", "values": [20], "retired": true}},
		"service": {"links": {"wear": {"dimension": "width", "kind": "wear", "per_1000_hours": "-0.001 ±0.0001"}}}}`))
	sizes := []sharing.Size{{ID: "width", Size: "14 0/-0.12"}, {ID: "bore", Size: "20 0/-0.01"}}
	same(t, sharing.Summary{Sizes: sizes, Plans: 1, Operations: 2, Batches: 1, Values: 3, Material: "bearing_steel"}, item.Summary)
	var notes []string
	for _, note := range item.Notes {
		notes = append(notes, note.Text)
	}
	same(t, []string{
		"sizes that it uses, and that name no part, become its own and so follow its temperature: bore",
		"the costs and the ranges of width are left out, since a project that uses the part cannot change its tolerances",
		"the serials of lot are left out, since a piece belongs to one project; the values are kept",
		"retired batches are left out: old",
		"dimensions that end on another part are left out: far",
		"correlations with what is not of this part are left out: out",
		"service links are left out, since wear depends on the assembly: wear",
	}, notes)
	content := must(item.Model())
	same(t, []string{"in"}, content.IDs("correlations"))
	same(t, []any{nil, nil}, []any{field(content, "dimensions/width", "cost"), field(content, "measurements/lot", "serials")})
}

func TestTheDigestFollowsTheMeaning(t *testing.T) {
	first := partOf(read(bearing)).Digest
	for patch, changes := range map[string]bool{
		`{"dimensions": {"width": {"cost": {"b": 3}}}, "parts": {"bearing": {"move": [1, 0, 0], "name": "Other"}}}`: false,
		`{"methods": {"grinding": 6}, "defaults": {"sigma_level": 3, "method": "statistical"}}`:                     false,
		`{"dimensions": {"width": "14 0/-0.1"}}`:                                                                    true,
		`{"defaults": {"distribution": "uniform"}}`:                                                                 true,
		`{"methods": {"grinding": 5}}`:                                                                              true,
		`{"materials": {"bearing_steel": {"modulus": 200}}}`:                                                        true,
	} {
		if got := partOf(patched(read(bearing), patch)).Digest != first; got != changes {
			t.Errorf("%s changes the digest: %v", patch, got)
		}
	}
}

func TestWhatCannotBeSharedIsRefused(t *testing.T) {
	source := read(bearing)
	for _, c := range []struct {
		name       string
		m          *model.Model
		path, want string
	}{
		{"no such part", source, "parts/shaft", "parts/shaft: there is no such part"},
		{"a dimension", source, "dimensions/width", "there is no such part"},
		{"no path", source, "", "there is no such part"},
		{"a size of another part", patched(source, `{"dimensions": {"bore": {"part": "shaft"}}}`), "parts/bearing", "parts/bearing: this uses bore, which is a size of the part shaft"},
		{"a surface of another part", patched(source, `{"dimensions": {"width": {"part": "bearing", "to": "shaft.A"}}}`), "parts/bearing", "dimensions/width: this size of bearing ends on shaft.A"},
		{"a lost feature", patched(source, `{"parts": {"bearing": {"features": {"f": {"plane": [1, 1], "lost": true}}}}}`), "parts/bearing", "parts/bearing/features/f: the CAD file"},
		{"a copy", used(read(assembly), partOf(source), "front"), "parts/front", "copy of 6204, revision A, from the project bearings"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := sharing.Extract(c.m, c.path)
			refused(t, err, c.want)
		})
	}
	t.Run("other units", func(t *testing.T) {
		_, err := sharing.Use(read("units: in"), partOf(source), origin, "")
		refused(t, err, "the part is in mm, and this project is in in")
	})
	t.Run("a bad id", func(t *testing.T) {
		_, err := sharing.Use(read(""), partOf(source), origin, "a/b")
		refused(t, err, `"a/b" is not an id`)
	})
	t.Run("no such pin", func(t *testing.T) {
		_, err := sharing.Update(source, "x", partOf(source), origin, nil)
		refused(t, err, `there is no pin "x"`)
	})
}

func TestAPartThatIsReplacedStaysConnected(t *testing.T) {
	m := used(read(assembly), partOf(read(bearing)), "front")
	same(t, []string{"depth", "b1", "bore"}, m.IDs("dimensions"))
	same(t, []float64{0.2, 0.52}, []float64{gapOf(m).WorstCase.Min, gapOf(m).WorstCase.Max})
	same(t, []any{"Front bearing", []any{1.0, 2.0, 3.0}}, []any{field(m, "parts/front", "name"), field(m, "parts/front", "move")})

	t.Run("a size with no surfaces matches by its nominal", func(t *testing.T) {
		m := used(read("dimensions: {w: {size: 14, part: front}}\nrequirements: {gap: 15 - w}"), partOf(read(bearing)), "front")
		same(t, 1.12, gapOf(m).WorstCase.Max)
	})
	t.Run("a size that matches none, and is in use, is named", func(t *testing.T) {
		_, err := sharing.Use(read("dimensions: {w: {size: 9, part: front}}\nrequirements: {gap: 15 - w}"), partOf(read(bearing)), origin, "front")
		refused(t, err, "requirements/gap: this uses dimensions/w, which revision A of the shared part 6204 does not have")
	})
	t.Run("a copy of the source keeps its one batch, and its serials", func(t *testing.T) {
		m := used(read(bearing), partOf(read(bearing)), "")
		same(t, []string{"lot"}, m.IDs("measurements"))
		same(t, []string{"a", "b", "c"}, m.Measurement("lot").Serials)
		_, err := sharing.Update(m, "bearing", partOf(patched(read(bearing), `{"measurements": {"lot": {"values": [1, 2, 3]}}}`)), origin, nil)
		refused(t, err, "measurements/lot: this batch has serials here")
	})
}

func TestTwoUsesAreTwoParts(t *testing.T) {
	item := partOf(read(bearing))
	m := used(used(read("requirements: {bore: '1'}"), item, "front"), item, "rear")
	same(t, []string{"width", "front_bore", "rear_width", "rear_bore"}, m.IDs("dimensions"))
	same(t, []string{"milling", "grinding"}, m.IDs("methods"))
	m = updated(m, "rear", partOf(patched(read(bearing), `{"dimensions": {"width": "14 ±0.01"}, "methods": {"grinding": 5}}`)))
	same(t, []any{"14 0/-0.12", "14 ±0.01"}, []any{field(m, "dimensions/width", "size"), field(m, "dimensions/rear_width", "size")})
	same(t, []any{6.0, 5.0}, []any{field(m, "methods/grinding", "grade"), field(m, "methods/grinding_2", "grade")})
	for _, id := range m.IDs("pins") {
		same(t, true, m.PinMatches(id))
	}
}

func TestLocalMethodsAndMaterialsKeepTheirMeaning(t *testing.T) {
	source := patched(read(bearing), `{"materials": {"bearing_steel": {"modulus": 190}}}`)
	m := used(read("methods: {grinding: 7, milling: {grade: 10, name: Ours}}"), partOf(source), "")
	same(t, []string{"grinding", "milling", "grinding_2"}, m.IDs("methods"))
	same(t, []any{7.0, "Ours"}, []any{field(m, "methods/grinding", "grade"), field(m, "methods/milling", "name")})
	same(t, []string{"bearing_steel_2"}, m.IDs("materials")) // The usual one stays the usual one.

	m = updated(m, "bearing", partOf(patched(source, `{"processes": null}`)))
	same(t, []string{"grinding", "milling"}, m.IDs("methods"))
}

func TestASharedMethodChangesOwnPlansAndSparesPinnedOnes(t *testing.T) {
	method := func(grade string) *sharing.Item {
		return must(sharing.Extract(read("methods: {grinding: "+grade+"}"), "methods/grinding"))
	}
	m := used(used(example("gearbox"), method("6"), ""), partOf(read(bearing)), "spare")
	m = patched(m, `{"processes": {"route": {"cuts": {"S5": {"method": "grinding"}}}}, "measurements": {"ours": {"of": "width", "values": [14, 13.9]}}}`)
	m = updated(m, "grinding", method("5"))
	same(t, 5, must(m.Process("route")).Cuts[4].MethodGrade)
	same(t, 6, must(m.Process("spare_route")).Cuts[1].MethodGrade)
	same(t, 0, len(m.ProcessChanges("ours")))
	same(t, 0, len(sharing.AlteredPins(m)))
}

func TestAMaterialServesAnyUnits(t *testing.T) {
	item := must(sharing.Extract(read("materials: {steel: {name: C45, modulus: 205}}"), "materials/steel"))
	m := used(read("units: in\nparts: {p: {material: steel}}\ndimensions: {d: 1}"), item, "")
	same(t, model.Material{ID: "steel", Expansion: new(11.5e-6), Modulus: 205, Poisson: 0.3}, m.MaterialOf("p"))
	same(t, "in", m.Units())
}

func TestAnUpdateFollowsRenamesOnBothSides(t *testing.T) {
	m, _ := renamed(used(read(assembly), partOf(read(bearing)), "front"), "parts/front nose", "dimensions/b1 nose_width", "processes/route/cuts/S2 last", "methods/grinding fine")
	m = patched(m, `{"measurements": {"ours": {"of": "route.last", "values": [14, 13.9]}}, "requirements": {"sum": "nose_width + bore"}}`)
	// The source swaps the ids of its two sizes.
	source, renames := renamed(read(bearing), "dimensions/width x", "dimensions/bore width", "dimensions/x bore", "processes/route plan", "processes/plan/cuts/S2 S9")
	source = patched(source, `{"dimensions": {"bore": "14 ±0.02"}, "processes": {"plan": {"cuts": {"S9": {"method": "boring"}}}}}`)
	next := updated(m, "front", partOf(source), renames...)
	same(t, []any{"14 ±0.02", "20 0/-0.01"}, []any{field(next, "dimensions/nose_width", "size"), field(next, "dimensions/bore", "size")})
	same(t, []model.ProcessChange{{Operation: "route.last", Field: "method", Was: "fine", Now: "boring"}}, next.ProcessChanges("ours"))
	same(t, []model.ProcessChange{{Operation: "route.last", Field: "method", Was: "fine", Now: "boring"}}, next.ProcessChanges("lot"))

	back := updated(next, "front", partOf(read(bearing)), sharing.Reversed(renames)...)
	same(t, "14 0/-0.12", field(back, "dimensions/nose_width", "size"))
	same(t, 0, len(back.ProcessChanges("ours"))+len(back.ProcessChanges("lot")))
}

func TestASurfaceFollowsItsRenamedFeature(t *testing.T) {
	source := read("parts: {bearing: {features: {left: {plane: [9, 9]}}}}\ndimensions: {width: {size: 14 ±0.1, from: bearing.left, to: bearing.right}}")
	m, _ := renamed(used(read(assembly), partOf(source), "front"), "parts/front/features/left back")
	source, renames := renamed(patched(source, `{"dimensions": {"width": "14 ±0.05"}}`), "parts/bearing/features/left A")
	same(t, 0.45, gapOf(updated(m, "front", partOf(source), renames...)).WorstCase.Max)
}

func TestWhatHasGoneNeverPasses(t *testing.T) {
	source := patched(read(bearing), `{"processes": null, "measurements": null}`)
	m := used(read(assembly), partOf(source), "front")
	same(t, solver.Pass, gapOf(m).Verdict)
	for name, patch := range map[string]string{"a size": `{"dimensions": {"width": null}}`, "a surface": `{"dimensions": {"width": {"from": "bearing.back"}}}`} {
		t.Run(name, func(t *testing.T) {
			same(t, solver.Error, gapOf(updated(m, "front", partOf(patched(source, patch)))).Verdict)
		})
	}
	t.Run("a size whose id has gone to another", func(t *testing.T) {
		source, renames := renamed(patched(source, `{"dimensions": {"width": null}}`), "dimensions/bore width")
		_, err := sharing.Update(patched(m, `{"requirements": {"sum": "2*b1"}}`), "front", partOf(source), origin, renames)
		refused(t, err, "requirements/sum: this uses dimensions/b1")
	})
}

func TestTheLock(t *testing.T) {
	m := used(read(assembly), partOf(read(bearing)), "front")
	for patch, place := range map[string]string{
		`{"dimensions": {"b1": "14 ±0.1"}}`:                                                               "dimensions/b1/size",
		`{"measurements": {"lot": null}}`:                                                                 "measurements/lot",
		`{"parts": {"front": {"revision": "B"}}}`:                                                         "parts/front/revision",
		`{"methods": {"grinding": 7}}`:                                                                    "methods/grinding/grade",
		`{"materials": {"bearing_steel": null}}`:                                                          "materials/bearing_steel",
		`{"processes": {"route": {"cuts": {"S2": {"$before": "S1"}}}}}`:                                   "processes/route/cuts",
		`{"pins": {"front": {"entries": ["parts/front = bearing"]}}}`:                                     "pins/front/entries",
		`{"processes": {"route": {"cuts": {"S3": {"op": 30, "surface": "left", "coat": "0.01..0.02"}}}}}`: "processes/route/cuts/S3",
	} {
		_, err := write(m, must(m.Patch([]byte(patch))))
		refused(t, err, place+": this belongs to the pin front, which is a copy of 6204, revision A, from the project bearings; ask its owner for the change, or detach the pin")
	}
	for _, patch := range []string{
		`{"parts": {"front": {"name": "Other", "move": null, "features": {"mark": {"plane": [1, 1]}}}}, "methods": {"grinding": {"note": "x"}}}`,
		`{"defaults": {"distribution": "uniform", "general": "c"}, "dimensions": {"bore": {"$before": "depth"}}}`,
		`{"pins": {"front": null}, "dimensions": {"b1": "14 ±0.1"}}`,
	} {
		if _, err := write(m, must(m.Patch([]byte(patch)))); err != nil {
			t.Errorf("%s: %v", patch, err)
		}
	}
	t.Run("a file holds the pin", func(t *testing.T) {
		same(t, 0, len(sharing.AlteredPins(must(model.Read(must(m.YAML()))))))
	})
	t.Run("an update can be undone and pushed back", func(t *testing.T) {
		next := updated(m, "front", partOf(patched(read(bearing), `{"processes": {"route": {"cuts": {"S2": {"tolerance": 0.05}}}}}`)))
		_, undone, err := model.Combine(next, model.Side{Model: next}, model.Side{Model: m}, nil)
		for _, edits := range [][]model.Edit{must(undone, err), model.Diff(next, m)} {
			same(t, string(must(m.YAML())), string(must(must(write(next, edits)).YAML())))
		}
	})
	t.Run("what is detached is free", func(t *testing.T) {
		free := patched(must(write(m, must(sharing.Detach(m, "front")))), `{"dimensions": {"b1": "14 ±0.1"}}`)
		same(t, 0, len(free.IDs("pins")))
	})
	t.Run("a file that was edited by hand is warned of, and an update mends it", func(t *testing.T) {
		edited := must(model.Read([]byte(strings.Replace(string(must(m.YAML())), "14 0/-0.12", "14 ±0.01", 1))))
		edited, _ = renamed(edited, "dimensions/b1 w")
		same(t, "pins/front: parts/front is no longer the same as 6204, revision A, from the project bearings; take that revision again, or detach the pin",
			sharing.AlteredPins(edited)[0].String())
		same(t, true, updated(edited, "front", partOf(read(bearing))).PinMatches("front"))
	})
}

func TestRemediesLeavePinnedEntriesAlone(t *testing.T) {
	m := patched(used(read(assembly), partOf(read(bearing)), "front"), `{"requirements": {"gap": {"limits": "0.5..0.7"}}}`)
	const kept = "what belongs to a shared part stays as it is: b1"
	t.Run("centring", func(t *testing.T) {
		c := must(solver.Centre(t.Context(), m, "gap", solver.Options{}))
		same(t, []any{1, "depth", []string{kept}}, []any{len(c.Remedies), c.Remedies[0].Dimension, c.Warnings})
	})
	t.Run("allocation", func(t *testing.T) {
		centred := patched(m, `{"dimensions": {"depth": "14.54 ±0.1"}}`)
		a := must(solver.Allocate(t.Context(), centred, solver.AllocateOptions{Vary: []string{solver.Dimensions, solver.Operations}}))
		same(t, []any{solver.Pass, true, true}, []any{a.Verdict, a.Dimensions["b1"].Fixed, strings.Contains(a.Warnings[0], "b1")})
		patched(centred, string(must(json.Marshal(a.Patch))))
	})
	t.Run("the ways to mend", func(t *testing.T) {
		ways := must(solver.CompareWays(t.Context(), m, "gap", solver.WayChoices{}, solver.Options{}))
		same(t, []string{"depth"}, ways.Links)
		same(t, []string{kept}, ways.Ways[1].Warnings)
		for _, way := range ways.Ways {
			if way.Patch != nil {
				patched(m, string(must(json.Marshal(way.Patch))))
			}
		}
	})
	t.Run("the choice of datums", func(t *testing.T) {
		if _, err := solver.ChooseDatums(t.Context(), m, "route", solver.LeastCost); err == nil || !strings.Contains(err.Error(), "only its owner can change it") {
			t.Errorf("got %v", err)
		}
	})
}
