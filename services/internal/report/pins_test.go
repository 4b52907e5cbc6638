package report

import (
	"strings"
	"testing"

	"tolchain/services/internal/sharing"
)

func TestTheReportNamesSharedPartsAndWarnsOfAlteredOnes(t *testing.T) {
	s := source(t, `{"parts": {"front": {"number": "6204-2Z", "revision": "B"}}}`)
	item, err := sharing.Extract(s.Model, "parts/front")
	if err != nil {
		t.Fatal(err)
	}
	edits, err := sharing.Use(s.Model, item, sharing.Source{Project: "bearings"}, "")
	if err != nil {
		t.Fatal(err)
	}
	alteration, _ := s.Model.Patch([]byte(`{"dimensions": {"bearing1": "15 ±0.001"}}`))
	for _, altered := range []bool{false, true} {
		if altered {
			edits = alteration
		}
		if s.Model, err = s.Model.Apply(edits); err != nil {
			t.Fatal(err)
		}
		page, err := HTML(s)
		_, table, _ := strings.Cut(string(page), "Shared items")
		table, _, _ = strings.Cut(table, "</table>")
		for _, part := range []string{"Front bearing", ">6204-2Z<", ">B<", ">bearings<"} {
			if err != nil || !strings.Contains(table, part) {
				t.Errorf("the table lacks %s (%v)", part, err)
			}
		}
		if warned := strings.Contains(string(page), "parts/front is no longer the same as 6204-2Z, revision B"); warned != altered {
			t.Errorf("altered is %v, and warned is %v", altered, warned)
		}
	}
}
