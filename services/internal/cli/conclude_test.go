package cli

import (
	"strings"
	"testing"
)

func TestAModelWithNoLimitsDoesNotReadAsAPass(t *testing.T) {
	const start = "tolchain: 1\ndimensions: {a: 15 ±0.1}\nrequirements: "
	for name, c := range map[string]struct{ requirements, lastLine string }{
		"no requirements": {"{}", "No verdict: no requirement has limits"},
		"no limits":       {"{free: {formula: a}}", "No verdict: no requirement has limits"},
		"some limits":     {"{free: {formula: a}, held: {formula: a, limits: 15 ±1}}", "Verdict: pass"},
	} {
		t.Run(name, func(t *testing.T) {
			file := saved(t, []byte(start+c.requirements))
			table, _, code := run(t, "check", file, "--lang=en")
			if code != 0 || !strings.HasSuffix(table, "\n"+c.lastLine+"\n") {
				t.Errorf("it ends with the code %d, after\n%s", code, table)
			}
			if document, _, _ := run(t, "check", file, "--json"); !strings.HasPrefix(document, "{\n  \"verdict\": \"pass\"") {
				t.Errorf("the document is\n%s", document)
			}
		})
	}
}
