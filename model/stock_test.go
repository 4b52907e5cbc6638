package model_test

import (
	"slices"
	"testing"

	"tolchain/model"
)

func TestTheStockIsListedCountedAndSearched(t *testing.T) {
	m, err := model.Read([]byte(`tolchain: 1
dimensions:
  bore: {size: 50 ±0.1, part: housing}
  collar: {size: 49 ±0.1, part: shaft}
  journal: {size: 20 ±0.1, part: shaft}
  washer: 1 ±0.1
measurements:
  z: {of: collar, serials: [A, B], values: [49, 49]}
  y: {of: bore, serials: [A], values: [50]}
  x: {of: journal, serials: [A, B], values: [20, 20]}
  w: {of: washer, values: [1, 1]}
builds:
  first: {name: U-1, serials: [shaft.A]}
  second: {serials: [B]}
`))
	if err != nil {
		t.Fatal(err)
	}
	if parts := m.MeasuredParts(); !slices.Equal(parts, []string{"shaft", "housing"}) {
		t.Errorf("the measured parts are %v", parts)
	}
	if builds, pieces := m.CountUpTo(9, 9); builds != 2 || pieces != 3 {
		t.Errorf("there are %d builds and %d pieces", builds, pieces)
	}
	if builds, pieces := m.CountUpTo(0, 1); builds != 1 || pieces != 2 {
		t.Errorf("the counts stop at %d and %d", builds, pieces)
	}
	if m.FindBuild("U-1").ID != "first" || m.FindBuild("second").ID != "second" || m.FindBuild("") != nil {
		t.Error("a build is not found by its name or its id alone")
	}
}
