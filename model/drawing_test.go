package model

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

var (
	firstFile  = strings.Repeat("a", 64)
	secondFile = strings.Repeat("b", 64)
	rendering  = strings.Repeat("c", 64)
)

func withDrawings(t *testing.T) *Model {
	t.Helper()
	return mustRead(t, fmt.Sprintf(`
parts: {shaft: {features: {end: {plane: [10, 10]}}}}
dimensions: {collar: 50 ±0.05}
requirements: {gap: '1'}
processes: {route: {part: shaft, cuts: {S5: {op: 10, surface: C, datum: B, tolerance: 0.1}}}}
drawings:
  sheet:
    requirement: gap
    file: %[1]s
    picture: %[2]s
    picture_of: %[1]s/1
    marks:
      a: {of: dimensions/collar, from: [0.1, 0.2], to: [0.3, 0.2]}
      b: {of: requirements/gap, label: 7, at: [0.5, 0.5]}
      c: {of: processes/route/cuts/S5, at: [0.5, 0.5], tip: [0.6, 0.7]}
      d: {of: parts/shaft/features/end, at: [1, 0]}
`, firstFile, rendering))
}

func mustPatch(t *testing.T, m *Model, patch string) *Model {
	t.Helper()
	edits, err := m.Patch([]byte(patch))
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func marked(m *Model) (paths []string) {
	for _, mark := range m.Drawings()[0].Marks {
		paths = append(paths, mark.Of)
	}
	return paths
}

func TestADrawingIsRead(t *testing.T) {
	want := &Drawing{ID: "sheet", Requirement: "gap", File: firstFile, Page: 1, Picture: rendering, Marks: []Mark{
		{ID: "a", Of: "dimensions/collar", Arrow: true, From: [2]float64{0.1, 0.2}, To: [2]float64{0.3, 0.2}},
		{ID: "b", Of: "requirements/gap", Label: "7", From: [2]float64{0.5, 0.5}, To: [2]float64{0.5, 0.5}},
		{ID: "c", Of: "processes/route/cuts/S5", From: [2]float64{0.5, 0.5}, To: [2]float64{0.6, 0.7}},
		{ID: "d", Of: "parts/shaft/features/end", From: [2]float64{1, 0}, To: [2]float64{1, 0}},
	}}
	if got := withDrawings(t).Drawings()[0]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestMarksFollowRenames(t *testing.T) {
	for path, want := range map[string]string{
		"dimensions/collar":        "dimensions/x requirements/gap processes/route/cuts/S5 parts/shaft/features/end",
		"requirements/gap":         "dimensions/collar requirements/x processes/route/cuts/S5 parts/shaft/features/end",
		"processes/route":          "dimensions/collar requirements/gap processes/x/cuts/S5 parts/shaft/features/end",
		"processes/route/cuts/S5":  "dimensions/collar requirements/gap processes/route/cuts/x parts/shaft/features/end",
		"parts/shaft":              "dimensions/collar requirements/gap processes/route/cuts/S5 parts/x/features/end",
		"parts/shaft/features/end": "dimensions/collar requirements/gap processes/route/cuts/S5 parts/shaft/features/x",
	} {
		t.Run(path, func(t *testing.T) {
			m, _, err := withDrawings(t).renamed(path, "x")
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(marked(m), " "); got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestAMarkGoesWithWhatItIsTiedToAndComesBackWithIt(t *testing.T) {
	for gone, patch := range map[string]string{
		"a": `{"dimensions": {"collar": null}}`,
		"b": `{"requirements": {"gap": null}}`,
		"c": `{"processes": {"route": null}}`,
		"d": `{"parts": {"shaft": null}}`,
	} {
		t.Run(patch, func(t *testing.T) {
			before := withDrawings(t)
			after := mustPatch(t, before, patch)
			if after.Has("drawings/sheet/marks/"+gone) || len(marked(after)) != 3 {
				t.Errorf("the marks are of %v", marked(after))
			}
			reverted, _, err := Combine(after, Side{Model: after}, Side{Model: before}, nil)
			if err != nil || !reflect.DeepEqual(reverted.Drawings(), before.Drawings()) {
				t.Errorf("the revert does not restore the drawing: %v", err)
			}
		})
	}
}

func TestAnotherPageKeepsTheMarksUncheckedAndDropsThePicture(t *testing.T) {
	for _, change := range []string{`"file": "` + secondFile + `"`, `"page": 2`} {
		t.Run(change, func(t *testing.T) {
			before := withDrawings(t)
			after := mustPatch(t, before, `{"drawings": {"sheet": {`+change+`}}}`)
			if d := after.Drawings()[0]; !d.Unchecked || d.Picture != "" || len(d.Marks) != 4 {
				t.Errorf("got %+v", d)
			}
			if mustPatch(t, after, `{"drawings": {"sheet": {"placed_on": null}}}`).Drawings()[0].Unchecked {
				t.Error("the marks cannot be confirmed")
			}
			reverted, _, err := Combine(after, Side{Model: after}, Side{Model: before}, nil)
			if err != nil || !reflect.DeepEqual(reverted.Drawings(), before.Drawings()) {
				t.Errorf("the revert does not restore the drawing: %v", err)
			}
		})
	}
}

func TestABadDrawingIsRefused(t *testing.T) {
	many := make([]string, maxMarks)
	for i := range many {
		many[i] = fmt.Sprintf(`"m%d": {"of": "dimensions/collar", "at": [0, 0]}`, i)
	}
	for _, c := range []struct{ name, fields, want string }{
		{"a file's name", `"file": "shaft.pdf"`, "drawings/sheet/file: file must be the id"},
		{"two owners", `"part": "shaft"`, "not to both"},
		{"an unknown requirement", `"requirement": "collar"`, "no such requirement"},
		{"a picture of no page", `"picture_of": null`, `"picture_of" is needed too`},
		{"a bare id", `"marks": {"a": {"of": "collar"}}`, "must be the path of"},
		{"an unknown dimension", `"marks": {"a": {"of": "dimensions/colar"}}`, "no such dimension"},
		{"a place off the page", `"marks": {"b": {"at": [1.1, 0]}}`, "drawings/sheet/marks/b/at"},
		{"both shapes", `"marks": {"a": {"at": [0, 0]}}`, "either a balloon"},
		{"no shape", `"marks": {"b": {"at": null}}`, "either a balloon"},
		{"half an arrow", `"marks": {"a": {"to": null}}`, `"to" is needed too`},
		{"too many marks", `"marks": {` + strings.Join(many, ",") + `}`, "limit of 500 marks"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := mergePatch(withDrawings(t), `{"drawings": {"sheet": {`+c.fields+`}}}`); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}
