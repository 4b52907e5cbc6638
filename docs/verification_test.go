package docs_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// A publishedExample is a worked example from the literature. Its Model and Scale hold for each figure that names none.
type publishedExample struct {
	Title, Checks, Source string
	Model                 string
	Under                 string // the start of each figure's path
	Scale, Offset         float64
	Figures               []*publishedFigure
	Notes                 []disagreement
}

// A publishedFigure is one printed answer. Ours is the value at Path in the results, times the scale, plus the offset.
type publishedFigure struct {
	What, Printed string
	Model, Path   string
	Set           map[string]string // keys of the model that are given other values
	Scale         float64
	Within        float64 // the allowed difference; by default, half a unit of the last printed digit
	// A figure that does not agree has the number of a Note, and is held to an Expected value that was found without the solver.
	Note     int
	Expected *float64

	ours float64
}

// A disagreement says why tolchain does not give a printed figure. It has one of its two texts.
type disagreement struct{ Misprint, Method string }

// TestPublishedExamples solves each example of testdata/published.yaml, and holds verification.md to the results.
// With -update it writes that section of the page.
func TestPublishedExamples(t *testing.T) {
	t.Parallel()
	var examples []publishedExample
	decoder := yaml.NewDecoder(strings.NewReader(readText(t, "testdata/published.yaml")))
	decoder.KnownFields(true)
	if err := decoder.Decode(&examples); err != nil {
		t.Fatal(err)
	}
	solved := map[string]any{}
	for _, example := range examples {
		for _, f := range example.Figures {
			f.Model = cmp.Or(f.Model, example.Model)
			model := f.modelText(t)
			if solved[model] == nil {
				solved[model] = resultsOf(t, model)
			}
			f.ours = numberAt(t, solved[model], example.Under+"/"+f.Path)*cmp.Or(f.Scale, example.Scale, 1) + example.Offset
			f.check(t, example)
		}
	}
	if t.Failed() {
		return
	}
	const page, heading = "verification.md", "\n## Published examples\n"
	before, rest, _ := strings.Cut(readText(t, page), heading)
	section, after, found := strings.Cut(rest, "\n## ")
	switch fresh := publishedSection(examples); {
	case !found:
		t.Fatalf("%s needs the heading %q, and another after it", page, heading)
	case *update:
		writeText(t, page, before+heading+fresh+"\n## "+after)
	case section != fresh:
		t.Errorf("%s is stale; run go test ./docs -run PublishedExamples -update", page)
	}
}

func (f *publishedFigure) modelText(t *testing.T) string {
	text := readText(t, filepath.Join("..", f.Model))
	for key, value := range f.Set {
		setting := regexp.MustCompile(`\b` + key + `: [\d.]+`)
		if !setting.MatchString(text) {
			t.Fatalf("%s has no key %s", f.Model, key)
		}
		text = setting.ReplaceAllString(text, key+": "+value)
	}
	return text
}

func resultsOf(t *testing.T, model string) (results any) {
	t.Helper()
	var out strings.Builder
	cmd := process(t, t.TempDir(), "tolchain", "check", "-", "--json")
	cmd.Stdin, cmd.Stdout = strings.NewReader(model), &out
	if complaint, exitCode := finish(t, cmd); exitCode >= badInput {
		t.Fatalf("%s\n%s", model, complaint)
	}
	if err := json.Unmarshal([]byte(out.String()), &results); err != nil {
		t.Fatal(err)
	}
	return results
}

func numberAt(t *testing.T, value any, path string) float64 {
	t.Helper()
	for key := range strings.SplitSeq(path, "/") {
		fields, _ := value.(map[string]any)
		value = fields[key]
	}
	number, ok := value.(float64)
	if !ok {
		t.Fatalf("the results have no number at %s", path)
	}
	return number
}

func decimalPlaces(number string) int {
	_, fraction, _ := strings.Cut(number, ".")
	return len(fraction)
}

func (f *publishedFigure) allowed() string {
	if f.Within != 0 {
		return strconv.FormatFloat(f.Within, 'f', -1, 64)
	}
	return "0." + strings.Repeat("0", decimalPlaces(f.Printed)) + "5"
}

func (f *publishedFigure) check(t *testing.T, example publishedExample) {
	name := example.Title + ": " + f.What
	printed, err := strconv.ParseFloat(f.Printed, 64)
	if err != nil || (f.Note != 0) != (f.Expected != nil) || f.Note > len(example.Notes) {
		t.Fatalf("%s needs a printed number, and both a note and an expected value or neither", name)
	}
	allowed, _ := strconv.ParseFloat(f.allowed(), 64)
	switch agrees := math.Abs(f.ours-printed) <= allowed; {
	case f.Note == 0 && !agrees:
		t.Errorf("%s is %v, and the source prints %s", name, f.ours, f.Printed)
	case f.Note != 0 && agrees:
		t.Errorf("%s is %v, which agrees with the source, yet a note says that it differs", name, f.ours)
	case f.Note != 0 && math.Abs(f.ours-*f.Expected) > allowed:
		t.Errorf("%s is %v, and not the expected %v", name, f.ours, *f.Expected)
	}
}

// oursAsText has as many decimal places as the allowed difference, and at least as many as the print.
func (f *publishedFigure) oursAsText() string {
	places := max(decimalPlaces(f.allowed()), decimalPlaces(f.Printed)+1)
	text := strconv.FormatFloat(f.ours, 'f', places, 64)
	for decimalPlaces(text) > decimalPlaces(f.Printed) && strings.HasSuffix(text, "0") {
		text = strings.TrimSuffix(strings.TrimSuffix(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

const (
	agreesWithPrint = iota
	printIsWrong
	methodDiffers
)

func (e publishedExample) outcome(f *publishedFigure) int {
	switch {
	case f.Note == 0:
		return agreesWithPrint
	case e.Notes[f.Note-1].Misprint != "":
		return printIsWrong
	}
	return methodDiffers
}

func publishedSection(examples []publishedExample) string {
	var summary, tables strings.Builder
	summary.WriteString("\n| Example | What it checks | Figures that agree | The print is wrong | The method differs |\n|---|---|---|---|---|\n")
	var total [3]int
	for _, example := range examples {
		var counts [3]int
		for _, f := range example.Figures {
			counts[example.outcome(f)]++
			total[example.outcome(f)]++
		}
		anchor := strings.ToLower(strings.ReplaceAll(example.Title, " ", "-"))
		fmt.Fprintf(&summary, "| [%s](#%s) | %s | %d | %d | %d |\n", example.Title, anchor, example.Checks, counts[0], counts[1], counts[2])
		example.write(&tables)
	}
	fmt.Fprintf(&summary, "| **All** | | **%d** | **%d** | **%d** |\n", total[0], total[1], total[2])
	return summary.String() + tables.String()
}

func (e publishedExample) write(page *strings.Builder) {
	var models []string
	for _, f := range e.Figures {
		if link := fmt.Sprintf("[%s](%s)", path.Base(f.Model), strings.TrimPrefix("../"+f.Model, "../docs/")); !slices.Contains(models, link) {
			models = append(models, link)
		}
	}
	fmt.Fprintf(page, "\n### %s\n\n**Source:** %s\n\n**Model:** %s\n\n", e.Title, e.Source, strings.Join(models, " and "))
	page.WriteString("| Figure | Printed | tolchain | Result |\n|---|---|---|---|\n")
	withMinusSign := strings.NewReplacer("-", "−")
	for _, f := range e.Figures {
		result := "Agrees within " + f.allowed()
		switch e.outcome(f) {
		case printIsWrong:
			result = fmt.Sprintf("**Differs:** the print is wrong (note %d)", f.Note)
		case methodDiffers:
			result = fmt.Sprintf("**Differs:** another method (note %d)", f.Note)
		}
		fmt.Fprintf(page, "| %s | %s | %s | %s |\n", f.What, withMinusSign.Replace(f.Printed), withMinusSign.Replace(f.oursAsText()), result)
	}
	if len(e.Notes) > 0 {
		page.WriteString("\n")
	}
	for i, note := range e.Notes {
		fmt.Fprintf(page, "%d. %s\n", i+1, cmp.Or(note.Misprint, note.Method))
	}
}
