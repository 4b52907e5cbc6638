package live

import (
	"cmp"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/result"
)

// A condition builds on the made view. The yield as drawn and an allocation need it on the drawn view too, so where those two
// differ, a requirement has it on both.

// An inCondition is a condition, by its id, on top of the drawn or the made view.
type inCondition struct {
	name string
	view result.View
}

// compileConditions adds a requirement's chain in each condition that has a bearing on it.
func (l *Live) compileConditions(id string, c *compilation) {
	if l.badConditions != nil {
		*c = compilation{reads: c.reads}
		c.errors[result.Drawn] = l.badConditions
		return
	}
	if len(l.conditions) == 0 {
		return
	}
	views := []result.View{result.Drawn}
	if c.chains[result.Made] != nil || c.errors[result.Made] != nil {
		views = append(views, result.Made)
	}
	c.conditions = map[inCondition]compiled{}
	reads := c.reads
	for _, condition := range l.conditions {
		for _, view := range views {
			in, read, err := l.compiler.CompileIn(id, l.shop.In(condition, view))
			if reads = append(reads, read...); in != nil || err != nil {
				c.conditions[inCondition{condition.ID, view}] = compiled{in, err}
			}
		}
	}
	c.reads = slices.Compact(slices.Sorted(slices.Values(reads)))
}

// installConditions gives a requirement its chains in the conditions, and returns those that now need analysis.
func (l *Live) installConditions(r *Requirement, all map[inCondition]compiled) (fresh []*viewState) {
	for at, old := range r.conditions {
		if _, stays := all[at]; !stays {
			l.renew(r, old, compiled{})
			delete(r.conditions, at)
		}
	}
	for at, c := range all {
		if r.conditions == nil {
			r.conditions = map[inCondition]*viewState{}
		}
		old := r.conditions[at]
		if r.conditions[at] = l.renew(r, old, c); r.conditions[at] != old && c.chain != nil {
			fresh = append(fresh, r.conditions[at])
		}
	}
	return fresh
}

// conditionNames returns the names of the conditions that have a bearing on the requirement, sorted.
func (r *Requirement) conditionNames() (names []string) {
	for at := range r.conditions {
		names = append(names, at.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// inCondition returns the analysis in one of those, as it goes with a view.
func (r *Requirement) inCondition(name string, view result.View) *analysis.Analysis {
	drawn, made := r.conditions[inCondition{name, result.Drawn}], r.conditions[inCondition{name, result.Made}]
	if view == result.Drawn {
		return cmp.Or(drawn, made).analysis
	}
	return cmp.Or(made, drawn).analysis
}

func (r *Requirement) conditionResults() map[string]*result.Requirement {
	if len(r.conditions) == 0 {
		return nil
	}
	results := map[string]*result.Requirement{}
	for _, name := range r.conditionNames() {
		results[name] = r.inCondition(name, result.Made).Result
	}
	return results
}

// A Case is one thing that a requirement is judged in: a view or, if Condition is not empty, a condition on top of that.
type Case struct {
	ID        string
	View      result.View
	Condition string
	*analysis.Analysis
}

// CasesIn returns a view of the requirement, and then each of its conditions as it goes with that view.
func (r *Requirement) CasesIn(view result.View) []Case {
	cases := []Case{{ID: r.ID, View: view, Analysis: r.In(view)}}
	for _, name := range r.conditionNames() {
		cases = append(cases, Case{r.ID, view, name, r.inCondition(name, view)})
	}
	return cases
}

// Limited reports whether the requirement has limits of its own or in some condition, or cannot be solved.
func (r *Requirement) Limited() bool {
	return slices.ContainsFunc(r.CasesIn(result.Drawn), func(c Case) bool { return c.Result.Verdict != result.None })
}

// Name returns how messages name a case.
func (c Case) Name() message.Message {
	if c.Condition == "" {
		return c.View.Name(c.ID)
	}
	return result.NameIn(c.ID, c.Condition)
}

// Again returns the analysis of the same case in another solution. If the condition has no bearing there, it is that of the view.
func (c Case) Again(other Solution) *analysis.Analysis {
	r := other.Requirement(c.ID)
	if slices.Contains(r.conditionNames(), c.Condition) {
		return r.inCondition(c.Condition, c.View)
	}
	return r.In(c.View)
}
