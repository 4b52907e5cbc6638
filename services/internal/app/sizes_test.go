package app

import (
	"testing"

	"tolchain/model"
)

func TestASizeTellsAClientItsMarks(t *testing.T) {
	m, err := model.Read([]byte("tolchain: 1\ndimensions: {hole: 4X Ø6 ±0.1 THRU}"))
	if err != nil {
		t.Fatal(err)
	}
	if size := AllSizes(m)["dimensions/hole"]; size.Prefix != "4X Ø" || size.Suffix != " THRU" {
		t.Errorf("the marks are %q and %q", size.Prefix, size.Suffix)
	}
}
