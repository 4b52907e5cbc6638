// Package formulas lays out the sheets of a workbook in which linear chains are live formulas.
//
// The solver's results give the links of a chain and their sensitivities, and the model gives how each link scatters. Every
// formula is evaluated as it is built. One that does not give the solver's figure is not written: the figure stands there as a
// fixed value, with the reason.
package formulas

import (
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/language"
	"tolchain/solver"
)

// The limits of a workbook.
const (
	MaxLinks  = 30_000  // of all live chains together
	MaxValues = 100_000 // that were measured
)

// A Source is what the sheets are made from.
type Source struct {
	Model    *model.Model
	Results  *solver.Results
	Views    []View
	Language language.Language
	Stamp    string                      // says what the figures are of
	Typed    func(path ...string) string // returns a value of the model file
	Verdict  func(verdict string) string // writes one
}

// A View is a requirement as drawn, as made, worn or in a condition.
type View struct {
	ID, Title, Condition string
	*solver.Requirement
}

// A layout is the sheets in the making.
type layout struct {
	Source
	results, chains, sizes, constants, values *Sheet

	known        map[sizeKey]*size
	numbers      map[string]term // the cells of the sheet of constants, by their labels
	limits       map[limitKey]term
	batches      map[string]span // the rows of their values
	conditions   map[string]*model.Condition
	correlations map[string][]model.Correlation // by each of their sides
	planned      map[string]bool                // the dimensions that come out as a plan makes them
	runouts      map[string]float64             // the root sums of those that a radial plan makes
	scatters     map[string]model.Distribution  // of the links of plans
	links        int                            // of the live chains so far
}

// Sheets returns the sheets that have something to show.
func Sheets(s Source) []*Sheet {
	l := &layout{Source: s, known: map[sizeKey]*size{}, numbers: map[string]term{}, limits: map[limitKey]term{}, batches: map[string]span{}}
	l.readModel()
	l.startResults()
	l.startChains()
	l.startSizes()
	l.startConstants()
	l.startValues()
	all := []*Sheet{l.results, l.chains, l.sizes, l.constants, l.values}
	empty := map[*Sheet]int{}
	for _, sheet := range all {
		empty[sheet] = len(sheet.Rows)
	}
	l.addValues()
	for _, v := range s.Views {
		l.addResult(v)
	}
	l.dropUnconfirmedScatter()
	return slices.DeleteFunc(all, func(sheet *Sheet) bool { return len(sheet.Rows) == empty[sheet] })
}

func (l *layout) readModel() {
	l.conditions, l.correlations = map[string]*model.Condition{}, map[string][]model.Correlation{}
	conditions, _ := l.Model.Conditions() // One that cannot be read has no results.
	for _, c := range conditions {
		l.conditions[c.ID] = c
	}
	for _, c := range l.Model.Correlations() {
		for _, id := range c.Between {
			l.correlations[id] = append(l.correlations[id], c)
		}
	}
	l.readPlans()
}

func (l *layout) text(code, format string, args ...any) string {
	return l.Language.Say(message.New(code, format, args...))
}

func (l *layout) term(name string) string { return l.Language.Say(figures.Term(name)) }

// newSheet starts one with its title, its stamp and some lines of explanation.
func (l *layout) newSheet(name string, widths []float64, lines ...string) *Sheet {
	s := &Sheet{Name: name, Widths: widths}
	s.add(Cell{Value: name, Role: Title})
	s.add(remark(l.Stamp))
	for _, line := range lines {
		s.add(remark(line))
	}
	return s
}

// addKey shows what the three kinds of figure look like.
func (l *layout) addKey(s *Sheet) {
	s.add(Cell{Value: l.text("workbook.input", "Input"), Role: Input}, remark(l.text("workbook.input_means", "Change it, and the formulas follow. The project itself does not change.")))
	s.add(Cell{Value: l.text("workbook.formula", "Formula"), Role: Live}, remark(l.text("workbook.formula_means", "It follows the inputs.")))
	s.add(Cell{Value: l.text("workbook.fixed", "Fixed value"), Role: Fixed},
		remark(l.text("workbook.fixed_means", "It is as tolchain gave it, and follows no edit. Nor does any sheet before “%s”.", l.resultsName())))
}

func repeated(width float64, count int) []float64 { return slices.Repeat([]float64{width}, count) }
