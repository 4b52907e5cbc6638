package report

import (
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func TestTheReportDefinesAnElementAndWorksItInEachCondition(t *testing.T) {
	m, err := model.Read([]byte(`tolchain: 1
parts: {hub: {material: aluminium}, pin: {material: steel}}
dimensions: {a: {size: 50 H7, part: hub}, b: {size: 50 p6, part: pin}}
conditions: {hot: {temperature: 100}}
requirements: {r: {clearance: {hole: a, shaft: b}}}`))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text := textIn(t, "report", Source{Model: m, Results: results, Language: "en"})
	for _, want := range []string{"clearance of a fit: hole a; shaft b", "drawn: an interference fit", "hot: a clearance fit"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}
