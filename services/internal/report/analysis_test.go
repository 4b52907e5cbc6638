package report

import (
	"bytes"
	"encoding/json"
	"image"
	"image/png"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

func sourceOf(t *testing.T, file []byte) Source {
	t.Helper()
	m, err := model.Read(file)
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{Model: m, Results: results}
}

func reportPages(t *testing.T, s Source) []picture.Page {
	t.Helper()
	w, err := newWriter(s)
	if err != nil {
		t.Fatal(err)
	}
	w.printing = true
	d, err := w.analysisDocument()
	if err != nil {
		t.Fatal(err)
	}
	return d.Pages()
}

// printedText returns all the texts of the report's pages, with a space after each.
func printedText(t *testing.T, s Source) string {
	t.Helper()
	var all strings.Builder
	for _, page := range reportPages(t, s) {
		for _, text := range page.Texts() {
			all.WriteString(text.Text + " ")
		}
	}
	return all.String()
}

func mustHold(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("it lacks %q", want)
		}
	}
}

func TestAnotherProgramReadsThePDF(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext, of poppler, is not installed")
	}
	s := source(t, `{"document": {"company": "Завод (№1)", "number": "TA-17", "revision": "C", "conclusion": "Годен \\ к выпуску."}}`)
	s.Language = "ru"
	file, err := Kinds["report.pdf"].Write(s)
	if err != nil {
		t.Fatal(err)
	}
	reader := exec.CommandContext(t.Context(), "pdftotext", "-layout", "-", "-")
	reader.Stdin = bytes.NewReader(file)
	text, err := reader.CombinedOutput()
	if err != nil || bytes.Contains(text, []byte("Syntax")) {
		t.Fatalf("%v: %s", err, text)
	}
	mustHold(t, string(text), "Завод (№1)", "TA-17 изм. C", `Годен \ к выпуску.`, "0,26 … 0,58 мм", "464 ppm", "✓")
}

func TestTheTitleBlockAndTheConclusion(t *testing.T) {
	s := source(t, `{"parts": {"shaft": {"number": "GS-104", "revision": "B"}}, "document": {"company": "Works", "customer": "Buyer", "number": "TA-17",
		"revision": "C", "part_number": "GB-100", "drawing_number": "GB-100-SB", "conclusion": "Fit to release.", "logo": "`+strings.Repeat("a", 64)+`"}}`)
	s.Concluded = &Concluded{Author: "ann", Time: time.Date(2026, 3, 4, 5, 6, 0, 0, time.UTC), Revision: 7, Outdated: true}
	mustHold(t, printedText(t, s), "Company Works", "Customer Buyer", "Part number GB-100 ", "Drawing number GB-100-SB", "Document number TA-17", "Revision C", "GS-104 rev. B",
		"Conclusion Fit to release. Written by ann on 2026-03-04 05:06 UTC, at revision 7. The model has changed since", "The logo is left out")

	var logo bytes.Buffer
	if err := png.Encode(&logo, image.NewGray(image.Rect(0, 0, 30, 10))); err != nil {
		t.Fatal(err)
	}
	s.File = func(string) ([]byte, error) { return logo.Bytes(), nil }
	if page := textIn(t, "report", s); !strings.Contains(page, "data:image/png") || strings.Contains(page, "The logo is left out") {
		t.Error("the logo is not shown")
	}
}

func TestEveryConditionHasItsContributors(t *testing.T) {
	text := printedText(t, sourceOf(t, []byte(`tolchain: 1
dimensions: {a: {size: 10 ±0.1, name: Sleeve}, b: 9 ±0.3}
parameters: {load: 0}
conditions: {idle: {set: {load: 0.1}}, light: {set: {load: 0.2 ±0.1}}, heavy: {name: Full load, set: {load: 0.9 ±0.4}}}
requirements: {gap: {formula: a - b - load, limits: 0..2}}`)))
	mustHold(t, text,
		"Contributors: as drawn; in idle Link Size Sensitivity Share of the worst case b 9 ±0.3 −1 75.0 % Sleeve a 10 ±0.1 +1 25.0 %",
		"Contributors: in light Link Size Sensitivity Share of the worst case b 9 ±0.3 −1 60.0 %",
		"Contributors: Full load Link Size Sensitivity Share of the worst case load 0.5 … 1.3", "Full load: the worst case is −0.7")
}

func TestTheFirstPageHasTheWarningsOfTheScreens(t *testing.T) {
	s := source(t, `{"dimensions": {"bearing1": {"assumed": true, "imported": "15 0/-0.12"}}, "measurements": {"lot": {"of": "bore", "values": [80.2, 80.3, 80.39, 80.22, 80.4]}}}`)
	s.Waivers = []Waiver{{Baseline: "A", Author: "ann", Text: "one lot only"}}
	var first []string
	for _, text := range reportPages(t, s)[0].Texts() {
		first = append(first, text.Text)
	}
	mustHold(t, strings.Join(first, " "), "with this waiver: one lot only", "do not keep to their own limits", "(Ppk 0.35)", "have warnings or rest on assumptions")
	mustHold(t, printedText(t, s), "what an import has assumed", "are rejected, where 0.27 % are allowed")
}

// rawField finds a key of the model file before its value.
var rawField = regexp.MustCompile(`\b(type|kind|size|hole|from|to|dimension|temperature|per_1000_hours|tolerance|parent|move|link): \S|\w_\w+ = \d|map\[|%!`)

func TestPagesHaveNoRawFieldsAndNoTextOnText(t *testing.T) {
	for _, name := range []string{"shimmed-gearbox", "pump", "carriage", "numbered-gearboxes"} {
		s := sourceOf(t, examples.File(name))
		for _, s.Language = range []string{"en", "ru"} {
			for number, page := range reportPages(t, s) {
				texts := page.Texts()
				for i, a := range texts {
					if rawField.MatchString(a.Text) {
						t.Errorf("%s, page %d: %q is raw", name, number+1, a.Text)
					}
					for _, b := range texts[:i] {
						if a.Left < b.Right-0.01 && b.Left < a.Right-0.01 && a.Top < b.Bottom && b.Top < a.Bottom {
							t.Errorf("%s, page %d: %q lies on %q", name, number+1, a.Text, b.Text)
						}
					}
				}
			}
		}
	}
}

// keysIn lists the keys that a piece of a JSON Schema allows, at any depth.
func keysIn(definitions map[string]any, schema any) (keys []string) {
	members, _ := schema.(map[string]any)
	if reference, found := members["$ref"].(string); found {
		return keysIn(definitions, definitions[strings.TrimPrefix(reference, "#/$defs/")])
	}
	properties, _ := members["properties"].(map[string]any)
	for key, property := range properties {
		if !slices.Contains([]string{"name", "note", "cost", "range"}, key) { // They bear on no result.
			keys = append(append(keys, key), keysIn(definitions, property)...)
		}
	}
	for _, choice := range []string{"anyOf", "oneOf"} {
		alternatives, _ := members[choice].([]any)
		for _, alternative := range alternatives {
			keys = append(keys, keysIn(definitions, alternative)...)
		}
	}
	if entries, found := members["additionalProperties"].(map[string]any); found {
		keys = append(keys, keysIn(definitions, entries)...)
	}
	return keys
}

func TestEveryKeyThatIsDescribedHasALabel(t *testing.T) {
	data, err := os.ReadFile("../gateway/model.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	var schema struct {
		Properties  map[string]any
		Definitions map[string]any `json:"$defs"`
	}
	if err := json.Unmarshal(data, &schema); err != nil {
		t.Fatal(err)
	}
	// These have a place of their own in the report.
	elsewhere := strings.Fields(`links stripdowns life_hours formula equations unknowns limits limits_in method max_reject_ppm frame datum
		distance gap wall offset angle assembles fit backlash bearing selection shims fitting adjustment`)
	for _, section := range strings.Fields("correlations joints frames service parameters conditions materials requirements") {
		keys := keysIn(schema.Definitions, schema.Properties[section])
		if len(keys) == 0 {
			t.Errorf("%s has no keys", section)
		}
		for _, key := range keys {
			if !slices.Contains(elsewhere, key) && !slices.ContainsFunc(labels, func(l label) bool { return l.key == key }) {
				t.Errorf("%s of %s has no label", key, section)
			}
		}
	}
}
