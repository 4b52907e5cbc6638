package examples

import (
	"encoding/json"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func TestEveryFileIsOfferedAndIsAModel(t *testing.T) {
	names, err := fs.Glob(files, "*.yaml")
	if err != nil || len(names) != len(IDs()) {
		t.Fatalf("the files are %v, and the examples %v (%v)", names, IDs(), err)
	}
	for _, name := range names {
		id := strings.TrimSuffix(name, ".yaml")
		if !slices.Contains(IDs(), id) {
			t.Errorf("%s is not offered", name)
		}
		if _, err := model.Read(File(id)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// remedies holds what the note of each failing example says to try: the new size of each dimension.
var remedies = map[string]map[string]string{
	"four-plates":     {"h1": "15 ±0.002"},
	"oven-door-hinge": {"lever_bend": "68.3° ±0.5°"},
	"carriage":        {"shaft_d": "13.89 ±0.0055", "t3": "6.945 ±0.00275"},
}

// texts are the parts of an example that its reader sees first.
type texts struct {
	Name, Note                      string
	Parts, Dimensions, Requirements map[string]struct{ Name string }
}

func read(t *testing.T, id string) (m *model.Model, shown texts) {
	t.Helper()
	m, err := model.Read(File(id))
	if err != nil {
		t.Fatal(err)
	}
	data, err := m.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(data, &shown)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m, shown
}

func resized(t *testing.T, m *model.Model, sizes map[string]string) *model.Model {
	t.Helper()
	patch, _ := json.Marshal(map[string]any{"dimensions": sizes})
	edits, err := m.Patch(patch)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func readJSON(t *testing.T, file string, into any) {
	t.Helper()
	data, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// The solver's golden results hold each example's verdict, so the examples need not all be solved again here.
func TestAnExampleFailsOnlyIfItsNoteHasARemedy(t *testing.T) {
	for _, id := range IDs() {
		var golden struct{ Results struct{ Verdict string } }
		readJSON(t, "../solver/testdata/golden/"+id+".json", &golden)
		want := solver.Pass
		if remedies[id] != nil {
			want = solver.Fail
		}
		if golden.Results.Verdict != want {
			t.Errorf("the verdict of %s is %s, and not %s", id, golden.Results.Verdict, want)
		}
	}
}

func TestTheRemedyInANoteMakesTheExamplePass(t *testing.T) {
	for id, sizes := range remedies {
		t.Run(id, func(t *testing.T) {
			t.Parallel()
			m, shown := read(t, id)
			for dimension, size := range sizes {
				if !strings.Contains(shown.Note, dimension+" to "+size) {
					t.Errorf("its note does not say to change %s to %s", dimension, size)
				}
			}
			results, err := solver.Solve(t.Context(), resized(t, m, sizes), solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if results.Verdict != solver.Pass {
				t.Errorf("its verdict is then %s", results.Verdict)
			}
		})
	}
}

func TestPartsDimensionsAndRequirementsHaveNames(t *testing.T) {
	for _, id := range IDs() {
		_, shown := read(t, id)
		for _, section := range []map[string]struct{ Name string }{shown.Parts, shown.Dimensions, shown.Requirements} {
			for key, entry := range section {
				if entry.Name == "" {
					t.Errorf("%s in %s has no name", key, id)
				}
			}
		}
	}
}

// The screens find the translation by the English text, so a note that is reworded would lose it in silence.
func TestNamesAndNotesAreTranslated(t *testing.T) {
	var russian map[string]string
	readJSON(t, "../services/internal/language/ru/screens/examples.json", &russian)
	for _, id := range IDs() {
		_, shown := read(t, id)
		for _, text := range []string{shown.Name, shown.Note} {
			if russian[text+"|example|term"] == "" {
				t.Errorf("%q in %s has no translation", text, id)
			}
		}
	}
}

// A report prints the note in its summary, where directions for the screens would be out of place.
func TestANoteGivesNoDirectionsForTheScreens(t *testing.T) {
	directions := regexp.MustCompile(`(?:[Uu]nder|At the) [A-Z]|\. (?:Try|Open|Change|Choose) `)
	for _, id := range IDs() {
		if _, shown := read(t, id); directions.MatchString(shown.Note) {
			t.Errorf("the note of %s gives directions: %s", id, shown.Note)
		}
	}
}
