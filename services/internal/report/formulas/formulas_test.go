package formulas

import (
	"fmt"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/services/internal/language"
	"tolchain/solver"
)

func TestATermHasTheBracketsThatItNeeds(t *testing.T) {
	three := number(3)
	for want, c := range map[string]struct {
		term  term
		value float64
	}{
		"3-(2-1)":     {three.minus(two.minus(one)), 2},
		"3/(2*2)":     {three.over(two.times(two)), 0.75},
		"(-3)^2":      {three.negated().squared(), 9},
		"-(3^2)":      {three.squared().negated(), -9},
		"1-2+(-2)*3":  {total(one, weighted(-1, two), term{}, weighted(-2, three)), -7},
		"IF(1>2,3,0)": {choose(one.above(two), three, zero), 0},
	} {
		if c.term.text != want || c.term.value != c.value {
			t.Errorf("%s = %v is written as %s = %v", want, c.value, c.term.text, c.term.value)
		}
	}
}

const gap = `
tolchain: 1
dimensions: {slot: 40.3 +0.1/0, gear: 40 0/-0.06}
requirements:
  play: {formula: slot - gear, limits: 0.25..0.6}
`

func solve(t *testing.T, file string) Source {
	t.Helper()
	m, err := model.Read([]byte(file))
	if err != nil {
		t.Fatal(err)
	}
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{
		Model: m, Results: results, Views: []View{{ID: "play", Requirement: results.Requirements["play"]}}, Language: language.English,
		Typed: func(...string) string { return "" }, Verdict: func(verdict string) string { return verdict },
	}
}

func lastRow(s *Sheet) []Cell { return s.Rows[len(s.Rows)-1] }

func TestAFormulaThatDisagreesWithTheSolverIsNotWritten(t *testing.T) {
	for name, c := range map[string]struct {
		alter       func(*solver.Requirement)
		live, fixed []int
		reason      string
	}{
		"the worst case": {func(r *solver.Requirement) { r.WorstCase.Max += 1e-6 }, nil, []int{nominal, worstMax, sigma, verdict}, "A plain sum"},
		"the sigma":      {func(r *solver.Requirement) { r.RSS.Sigma *= 1.0001 }, []int{worstMax, verdict}, []int{mean, sigma, cpk, rejects}, "The statistics are fixed"},
		"the mean":       {func(r *solver.Requirement) { r.RSS.Mean += 1e-6 }, []int{worstMax, verdict}, []int{mean, rssMin, cpk}, "The statistics are fixed"},
		"a share":        {func(r *solver.Requirement) { *r.Links["gear"].Share += 0.001 }, []int{worstMax}, []int{sigma}, "The statistics are fixed"},
		"the rate":       {func(r *solver.Requirement) { r.Prediction.RejectPPM *= 1.01 }, []int{cpk, verdict}, []int{rejects}, "Where a formula would not give"},
		"the verdict":    {func(r *solver.Requirement) { r.Verdict = solver.Fail }, []int{margin, rejects}, []int{verdict}, "Where a formula would not give"},
	} {
		t.Run(name, func(t *testing.T) {
			s := solve(t, gap)
			c.alter(s.Views[0].Requirement)
			row := lastRow(Sheets(s)[0])
			for role, figures := range map[Role][]int{Live: c.live, Fixed: c.fixed} {
				for _, figure := range figures {
					if cell := row[firstFigure+figure]; cell.Role != role || (cell.Formula != "") != (role == Live) {
						t.Errorf("the figure %d is %+v", figure, cell)
					}
				}
			}
			if reason := fmt.Sprint(row[len(row)-1].Value); !strings.HasPrefix(reason, c.reason) {
				t.Errorf("the reason is %q", reason)
			}
		})
	}
}

func TestAChainPastTheLimitOfLinksIsFixed(t *testing.T) {
	s := solve(t, gap)
	v := s.Views[0]
	if reason := (&layout{Source: s, links: MaxLinks - 3}).whyFixed(v); reason != "" {
		t.Errorf("at the limit, the reason is %q", reason)
	}
	if reason := (&layout{Source: s, links: MaxLinks - 2}).whyFixed(v); !strings.Contains(reason, "limit of 30000") {
		t.Errorf("past the limit, the reason is %q", reason)
	}
}

func TestTiedServiceLinksStandAtTheSameEnd(t *testing.T) {
	s := solve(t, gap+`
service:
  links:
    a: {dimension: slot, size: 0..0.05}
    b: {dimension: gear, size: 0..0.02}
correlations:
  same: {between: [service.a, service.b], r: 1}
`)
	s.Views[0].Requirement = s.Views[0].Worn
	cell := lastRow(Sheets(s)[0])[firstFigure+worstMax]
	if want := 0.49; cell.Role != Live || cell.Value != want { // 40.4 + 0.05 - (39.94 + 0.02)
		t.Errorf("the greatest play is %+v", cell)
	}
}

func TestARowIsAsHighAsItsWrappedText(t *testing.T) {
	s := &Sheet{Widths: []float64{12}} // A line holds ten characters.
	for text, lines := range map[string]float64{"": 1, "worst case": 1, "worst cases": 2, strings.Repeat("ж", 25): 3} {
		if got := s.Height(s.add(label(text))); got != lines*lineHeight {
			t.Errorf("%q is %v points high", text, got)
		}
	}
}

func TestABatchPastTheLimitOfValuesIsNamedAndLeftOut(t *testing.T) {
	m, err := model.Read([]byte(gap + fmt.Sprintf("measurements:\n  first: {of: gear, values: [39.97]}\n  second: {of: gear, values: [%s39.98]}\n", strings.Repeat("39.97,", MaxValues-1))))
	if err != nil {
		t.Fatal(err)
	}
	values := Sheets(Source{Model: m, Results: &solver.Results{}, Language: language.English})[0]
	row := lastRow(values)
	if note := fmt.Sprint(row[len(row)-1].Value); len(values.Rows) != 3 || row[0].Value != "second" || !strings.Contains(note, "left out") {
		t.Errorf("the sheet has %d rows, and ends with %v", len(values.Rows), row)
	}
}
