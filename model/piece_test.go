package model_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/model"
)

const pieces = `tolchain: 1
dimensions:
  bore: {size: 50.2 ±0.05, part: housing}
  depth: {size: 9 ±0.1, part: housing}
  collar: {size: 50 ±0.05, part: shaft}
  ring: 2 ±0.1
measurements:
  housings: {of: bore, serials: [007, H.2, H3], values: [50.16, 50.21, 50.2], accuracy: ±0.002}
  depths: {of: depth, serials: [H3], values: [9.01]}
  shafts: {of: collar, serials: [007, S2, S3], values: [50.01, 50.02, 50.07]}
  rings: {of: ring, serials: [R1], values: [2]}
builds:
  G1: {serials: [housing.007, S2, ring.R1], measured: {play: 0.1}}
concessions:
  c1: {serial: S3, decision: scrap, reason: too long}
`

func withPieces(t *testing.T, patch string) (*model.Model, error) {
	t.Helper()
	m, err := model.Read([]byte(pieces))
	if err != nil {
		t.Fatal(err)
	}
	edits, err := m.Patch([]byte(patch))
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	return m, err
}

func TestAPieceIsFoundAloneAsItIsAmongAll(t *testing.T) {
	m, _ := withPieces(t, "{}")
	var names, free []string
	for _, p := range m.Pieces() {
		if names = append(names, p.Name); p.Free() {
			free = append(free, p.Name)
		}
		for _, name := range []string{p.Name, p.FullName()} {
			alone, err := m.Piece(name)
			if diff := cmp.Diff(p, alone); err != nil || diff != "" {
				t.Errorf("%s: %v %s", name, err, diff)
			}
		}
	}
	want := [][]string{{"housing.007", "H.2", "H3", "shaft.007", "S2", "S3", "R1"}, {"H.2", "H3", "shaft.007"}}
	if diff := cmp.Diff(want, [][]string{names, free}); diff != "" {
		t.Error(diff)
	}
	p, _ := m.Piece("H3")
	if diff := cmp.Diff([]model.Reading{{Of: "bore", Batch: "housings", Value: 50.2, Accuracy: 0.004}, {Of: "depth", Batch: "depths", Value: 9.01}}, p.Sizes()); diff != "" {
		t.Error(diff)
	}
}

func TestBuildsAndConcessionsThatAreRefused(t *testing.T) {
	for name, c := range map[string]struct{ patch, said string }{
		"an unknown serial":           {`{"builds": {"G2": {"serials": ["S9"]}}}`, `no measured piece has the serial "S9"`},
		"a piece in two builds":       {`{"builds": {"G2": {"serials": ["shaft.S2"]}}}`, "is also in the build G1"},
		"a piece twice in one":        {`{"builds": {"G2": {"serials": ["H3", "housing.H3"]}}}`, "is listed twice"},
		"a scrapped piece":            {`{"builds": {"G2": {"serials": ["S3"]}}}`, "is scrapped by the concession c1"},
		"scrapping a built piece":     {`{"concessions": {"c2": {"serial": "S2", "decision": "scrap", "reason": "r"}}}`, "is scrapped by the concession c2"},
		"removing a batch in use":     {`{"measurements": {"shafts": null}}`, `no measured piece has the serial "S2"`},
		"retyping a serial in use":    {`{"measurements": {"shafts": {"serials": ["007", "S4", "S3"]}}}`, `no measured piece has the serial "S2"`},
		"a concession with no reason": {`{"concessions": {"c2": {"serial": "H3", "decision": "use", "reason": " "}}}`, "reason"},
		"use_with with no pieces":     {`{"concessions": {"c2": {"serial": "H3", "decision": "use_with", "reason": "r"}}}`, "needs the serials"},
		"the same serial of another":  {`{"builds": {"G2": {"serials": ["shaft.007", "H.2"]}}}`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := withPieces(t, c.patch)
			if (err == nil) != (c.said == "") || err != nil && !strings.Contains(err.Error(), c.said) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestBuildsFollowRenames(t *testing.T) {
	m, _ := withPieces(t, `{"requirements": {"play": "bore - collar"}}`)
	for path, id := range map[string]string{"parts/housing": "case", "dimensions/ring": "spacer", "requirements/play": "gap"} {
		edits, err := m.Rename(path, id)
		if err == nil {
			m, _, err = m.Merge(edits)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	want := &model.Build{ID: "G1", Serials: []string{"case.007", "S2", "spacer.R1"}, Measured: map[string]float64{"gap": 0.1}}
	if diff := cmp.Diff(want, m.Build("G1")); diff != "" {
		t.Error(diff)
	}
}
