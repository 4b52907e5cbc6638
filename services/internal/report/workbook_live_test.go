package report

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"tolchain/model"
	"tolchain/solver"
)

const resultsSheet = "Live results"

var rawValues = excelize.Options{RawCellValue: true}

// liveSource solves the model of every kind of link, after replacing some pairs of texts in its file.
func liveSource(t *testing.T, replacements ...string) Source {
	t.Helper()
	file, err := os.ReadFile("testdata/live-workbook.yaml")
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Read([]byte(strings.NewReplacer(replacements...).Replace(string(file))))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{Model: m, Results: results}
}

// An openBook reads a workbook by the headings of its columns.
type openBook struct {
	*excelize.File
	t    *testing.T
	rows map[string][][]string // of each sheet, as it was opened
}

func readBook(t *testing.T, data []byte) openBook {
	t.Helper()
	file, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	b := openBook{file, t, map[string][][]string{}}
	for _, sheet := range file.GetSheetList() {
		b.rows[sheet], _ = file.GetRows(sheet, rawValues)
	}
	return b
}

func openWorkbook(t *testing.T, s Source) openBook {
	t.Helper()
	data, err := Workbook(s)
	if err != nil {
		t.Fatal(err)
	}
	return readBook(t, data)
}

// find returns the address of a column in the first row that starts with some texts. It looks below the first such heading.
func (b openBook) find(sheet, heading string, start ...string) string {
	b.t.Helper()
	column := -1
	for at, row := range b.rows[sheet] {
		if column < 0 {
			column = slices.Index(row, heading)
		} else if len(row) >= len(start) && slices.Equal(row[:len(start)], start) {
			address, _ := excelize.CoordinatesToCellName(column+1, at+1)
			return address
		}
	}
	b.t.Errorf("%s has no %s of %q", sheet, heading, start)
	return ""
}

func (b openBook) stored(sheet, address string) string {
	value, _ := b.GetCellValue(sheet, address, rawValues)
	return value
}

func (b openBook) formula(sheet, address string) string {
	formula, _ := b.GetCellFormula(sheet, address)
	return formula
}

// eachFormula visits every cell that has one.
func (b openBook) eachFormula(visit func(sheet, address string)) {
	for sheet, rows := range b.rows {
		for at, row := range rows {
			for column := range row {
				if address, _ := excelize.CoordinatesToCellName(column+1, at+1); b.formula(sheet, address) != "" {
					visit(sheet, address)
				}
			}
		}
	}
}

func sameValue(got, want string) bool {
	a, errA := strconv.ParseFloat(got, 64)
	b, errB := strconv.ParseFloat(want, 64)
	if errA != nil || errB != nil {
		return got == want
	}
	return math.Abs(a-b) <= 1e-6*math.Abs(b)+1e-11
}

// A solvedFigure is one that the sheet of results should hold.
type solvedFigure struct{ id, view, heading, want string }

func solvedFigures(results *solver.Results) (all []solvedFigure) {
	for id, drawn := range results.Requirements {
		views := map[string]*solver.Requirement{"as drawn": drawn, "as made": drawn.Made, "worn, worst at 8000 h": drawn.Worn}
		for name, in := range drawn.Conditions {
			views["in "+name] = in
		}
		for view, r := range views {
			if r == nil {
				continue
			}
			verdicts := map[string]string{solver.Pass: "✓ Pass", solver.Fail: "✕ Fail", solver.None: "No limits"}
			all = append(all, solvedFigure{id, view, "Verdict", verdicts[r.Verdict]})
			values := map[string]*float64{
				"Nominal": r.Nominal, "Worst case, min": &r.WorstCase.Min, "Worst case, max": &r.WorstCase.Max, "Mean": &r.RSS.Mean, "Sigma": &r.RSS.Sigma,
				"RSS, min": &r.RSS.Min, "RSS, max": &r.RSS.Max, "Cp": r.RSS.Cp, "Cpk": r.RSS.Cpk, "Margin": r.Margin,
			}
			if p := r.Prediction; p != nil && !p.UpperBound {
				values["Rejects, ppm"] = &p.RejectPPM
			}
			for heading, value := range values {
				figure := solvedFigure{id: id, view: view, heading: heading}
				if value != nil {
					figure.want = fmt.Sprint(*value)
				}
				all = append(all, figure)
			}
		}
	}
	return all
}

// isLive says which figures of the model have a closed form.
func (f solvedFigure) isLive() bool {
	switch {
	case f.id == "diagonal":
		return false
	case f.id == "height":
		return !slices.Contains([]string{"Cp", "Cpk", "Margin", "Verdict"}, f.heading)
	case f.heading == "Cp":
		return f.want != ""
	case f.id == "marks":
		return !slices.Contains([]string{"Rejects, ppm", "Margin", "Verdict"}, f.heading)
	case f.id == "shapes":
		return f.heading != "Rejects, ppm"
	}
	return f.heading != "Verdict" || !strings.HasPrefix(f.view, "worn")
}

func TestTheWorkbookHasFormulasThatCarryTheSolversFigures(t *testing.T) {
	s := liveSource(t)
	b := openWorkbook(t, s)
	t.Run("the stored values are the solver's", func(t *testing.T) {
		for _, f := range solvedFigures(s.Results) {
			address := b.find(resultsSheet, f.heading, f.id, f.view)
			if got := b.stored(resultsSheet, address); !sameValue(got, f.want) {
				t.Errorf("%v is %q", f, got)
			}
			if formula := b.formula(resultsSheet, address); (formula != "") != f.isLive() {
				t.Errorf("%v has the formula %q", f, formula)
			}
		}
	})
	t.Run("each formula gives its stored value", func(t *testing.T) {
		b.eachFormula(func(sheet, address string) {
			got, err := b.CalcCellValue(sheet, address, rawValues)
			if want := b.stored(sheet, address); err != nil || !sameValue(got, want) {
				t.Errorf("%s!%s is %s, which gives %q and not %q: %v", sheet, address, b.formula(sheet, address), got, want, err)
			}
		})
	})
	for name, c := range map[string]struct {
		sheet, heading string
		row            []string
		want           string
	}{
		"a name that looks like a formula":   {"Live sizes", "Name", []string{"bore"}, "=1+1"},
		"a serial with zeros":                {"Measured values", "Serial", []string{"monday", "collar", "1"}, "007"},
		"a serial that looks like a formula": {"Measured values", "Serial", []string{"monday", "collar", "2"}, "=1+1"},
		"a time":                             {"Measured values", "Time", []string{"monday", "collar", "3"}, "2026-03-02 10:05"},
		"a subgroup":                         {"Measured values", "Subgroup", []string{"monday", "collar", "3"}, "2"},
		"a retired batch":                    {"Measured values", "Note", []string{"old"}, "The batch is retired, and feeds no result."},
		"the direction of a dimension":       {"Dimensions", "Direction", []string{"step"}, "y"},
		"the direction that is not typed":    {"Dimensions", "Direction", []string{"span"}, "x"},
		"the direction of a requirement":     {"Requirements", "Direction", []string{"height"}, "y"},
		"the direction of a contributor":     {"Contributors", "Direction", []string{"fit", "as drawn", "ring"}, "− decreases"},
		"the direction of a link":            {"Live chains", "Direction", []string{"collar"}, "+ increases"},
		"why a chain has no formulas": {
			resultsSheet, "What does not follow an edit, and why", []string{"diagonal"}, "It is not linear in its sizes, so its worst case is searched for, and is no sum.",
		},
	} {
		t.Run(name+" is a text", func(t *testing.T) {
			address := b.find(c.sheet, c.heading, c.row...)
			kind, _ := b.GetCellType(c.sheet, address)
			if got := b.stored(c.sheet, address); got != c.want || kind != excelize.CellTypeInlineString || b.formula(c.sheet, address) != "" {
				t.Errorf("it is %q, of the type %v", got, kind)
			}
		})
	}
}

func TestAPlanHasItsDirectionAndItsCutsAreLive(t *testing.T) {
	s := source(t, `{}`)
	b := openWorkbook(t, s)
	if got := b.stored("Plan route", b.find("Plan route", "Direction", "blank")); got != "x" {
		t.Errorf("the direction is %q", got)
	}
	for id, r := range s.Results.Requirements {
		if r.Made == nil || !r.Made.Linear {
			continue
		}
		address := b.find(resultsSheet, "Sigma", id, "as made")
		if got, _ := b.CalcCellValue(resultsSheet, address, rawValues); b.formula(resultsSheet, address) == "" || !sameValue(got, fmt.Sprint(r.Made.RSS.Sigma)) {
			t.Errorf("%s as made has the sigma %q, by the formula %q", id, got, b.formula(resultsSheet, address))
		}
		return
	}
	t.Error("no linear requirement is made by the plan")
}

// recalculated has LibreOffice calculate some workbooks, from which the stored values are first taken out.
func recalculated(t *testing.T, books ...openBook) (all []openBook) {
	t.Helper()
	folder := t.TempDir()
	arguments := []string{"-env:UserInstallation=file://" + filepath.ToSlash(folder) + "/profile", "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out")}
	for i, b := range books {
		path := filepath.Join(folder, fmt.Sprint(i, ".xlsx"))
		if err := cmp.Or(b.UpdateLinkedValue(), b.SaveAs(path)); err != nil {
			t.Fatal(err)
		}
		if left := b.stored(resultsSheet, b.find(resultsSheet, "Mean", "play")); left != "" {
			t.Fatalf("the stored value %s is left", left)
		}
		arguments = append(arguments, path)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "soffice", arguments...)
	command.WaitDelay = time.Second
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for i := range books {
		data, err := os.ReadFile(filepath.Join(folder, "out", fmt.Sprint(i, ".xlsx")))
		if err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		all = append(all, readBook(t, data))
	}
	return all
}

func TestLibreOfficeRecalculatesTheWorkbookAsTheSolverDoes(t *testing.T) {
	if _, err := exec.LookPath("soffice"); err != nil {
		t.Skip("LibreOffice is not installed")
	}
	s := liveSource(t)
	edited := openWorkbook(t, s)
	var replacements []string
	for _, edit := range []struct {
		sheet, heading, row string
		value               float64
		before, after       string // in the model file
	}{
		{"Live sizes", "Upper deviation", "bore", 0.12, "200.2 ±0.03", "200.25 +0.12/-0.03"},
		{"Live sizes", "Nominal", "bore", 200.25, "200.2 ±0.03", "200.25 +0.12/-0.03"},
		{"Live sizes", "Cpk", "capable", 0.9, "cpk: 1.33", "cpk: 0.9"},
		{"Live sizes", "Shift", "drifting", 0.7, "±0.4}", "±0.7}"},
		{"Live sizes", "Nominal", "twin", 9.97, "twin: 10 ±", "twin: 9.97 ±"},
		{"Live sizes", "Shift", "peaked", -0.8, "shift: 0.5", "shift: -0.8"},
		{"Live sizes", "Sigma level", "sorted", 1.2, "sigma_level: 2", "sigma_level: 1.2"},
		{"Live sizes", "β", "bent", 1.5, "beta: 5", "beta: 1.5"},
		{"Live sizes", "α", "burr", 1.2, "alpha: 3", "alpha: 1.2"},
		{"Live sizes", "Upper deviation", "collar", 0.05, "50 ±0.02", "50 +0.05/-0.02"},
		{"Live sizes", "Lower deviation", "service.wear", -0.003, "-0.004 ±0.001", "-0.004 +0.001/-0.003"},
		{"Live constants", "Value", "Correlation of capable and twin", -0.3, "r: 0.6", "r: -0.3"},
		{"Live constants", "Value", "Temperature in cold, °C", -40, "temperature: -25", "temperature: -40"},
		{"Live constants", "Value", "Expansion of shaft, 1/K", 16e-6, "11.5e-6", "16e-6"},
		{"Live constants", "Value", "Mean of the batch supplier", 49.79, "mean: 49.805", "mean: 49.79"},
		{"Measured values", "Value", "monday", 49.97, "50.012", "49.97"},
	} {
		if err := edited.SetCellValue(edit.sheet, edited.find(edit.sheet, edit.heading, edit.row), edit.value); err != nil {
			t.Fatal(err)
		}
		replacements = append(replacements, edit.before, edit.after)
	}
	original, calculated := openWorkbook(t, s), recalculated(t, openWorkbook(t, s), edited)
	t.Run("as it is written", func(t *testing.T) {
		original.eachFormula(func(sheet, address string) {
			if got, want := calculated[0].stored(sheet, address), original.stored(sheet, address); !sameValue(got, want) {
				t.Errorf("%s!%s is %s, which gives %q and not %q", sheet, address, original.formula(sheet, address), got, want)
			}
		})
	})
	t.Run("after its inputs have changed", func(t *testing.T) {
		moved := map[string]bool{}
		for _, f := range solvedFigures(liveSource(t, replacements...).Results) {
			address := original.find(resultsSheet, f.heading, f.id, f.view)
			got := calculated[1].stored(resultsSheet, address)
			if f.isLive() && !sameValue(got, f.want) {
				t.Errorf("%v is %q", f, got)
			}
			moved[f.heading] = moved[f.heading] || !sameValue(got, original.stored(resultsSheet, address))
		}
		for heading, hasMoved := range moved {
			if !hasMoved {
				t.Errorf("the edits move no %s", heading)
			}
		}
	})
}
