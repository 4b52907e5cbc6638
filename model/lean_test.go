package model_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"tolchain/model"
)

func TestALeanModelHasNoUnitsAndOnlyShortLists(t *testing.T) {
	few := read(t, pieces)
	if lean := string(few.LeanJSON()); strings.Contains(lean, "G1") || strings.Contains(lean, "scrap") || !strings.Contains(lean, "H.2") {
		t.Errorf("with few values it is %s", lean)
	}
	many, err := write(few, few, `{"measurements": {"more": {"of": "ring", "values": [2`+strings.Repeat(", 2.01", 5000)+`]}}}`)
	if err != nil {
		t.Fatal(err)
	}
	whole := asJSON(many)
	var lean struct{ Measurements map[string]json.RawMessage }
	if err := json.Unmarshal(many.LeanJSON(), &lean); err != nil {
		t.Fatal(err)
	}
	if got := string(lean.Measurements["shafts"]); got != `{"of":"collar","values":{"$count":3},"serials":{"$count":3}}` {
		t.Errorf("with many values a batch is %s", got)
	}
	if asJSON(many) != whole {
		t.Error("the model itself has lost its lists")
	}
	if _, err := model.Read(many.LeanJSON()); err == nil {
		t.Error("a lean model is read as a file")
	}
	if _, err := write(many, many, `{"measurements": {"shafts": {"serials": {"$count": 3}}}}`); err == nil {
		t.Error("a count is written over its list")
	}
}

func TestADiffOfTwoRevisionsIsThatOfTheirFiles(t *testing.T) {
	patches := []string{
		`{"dimensions": {"d%d": "1 ±0.1"}}`, `{"dimensions": {"d%d": "2 ±0.1"}}`, `{"dimensions": {"d%d": null}}`,
		`{"dimensions": {"d%d": {"size": "3 ±0.1", "$before": "ring"}}}`, `{"measurements": {"rings": {"values": [2, 2], "serials": ["R1", "N%d"]}}}`,
	}
	rapid.Check(t, func(rt *rapid.T) {
		line := []*model.Model{read(rt, pieces)}
		for range 8 {
			last := line[len(line)-1]
			next, err := write(last, last, fmt.Sprintf(rapid.SampledFrom(patches).Draw(rt, "patch"), rapid.IntRange(1, 4).Draw(rt, "id")))
			if err != nil {
				rt.Fatal(err)
			}
			line = append(line, next)
		}
		from, to := rapid.SampledFrom(line).Draw(rt, "from"), rapid.SampledFrom(line).Draw(rt, "to")
		edits := model.Diff(from, to)
		if diff := cmp.Diff(model.Diff(read(rt, asJSON(from)), read(rt, asJSON(to))), edits); diff != "" {
			rt.Fatal(diff)
		}
		reached, err := from.Apply(edits)
		if err != nil || asJSON(reached) != asJSON(to) {
			rt.Fatal("the edits do not lead there", err)
		}
		for _, serial := range []string{"R1", "N1", "N2", "N3", "N4"} {
			if got, want := len(reached.PiecesWith(serial)), len(read(rt, asJSON(to)).PiecesWith(serial)); got != want {
				rt.Fatalf("%s is %d pieces, and not %d", serial, got, want)
			}
		}
	})
}
