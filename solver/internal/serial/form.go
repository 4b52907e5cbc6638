package serial

import (
	"encoding/binary"
	"maps"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/result"
)

// A form is one requirement for all the sets whose pieces are measured in one way. It is compiled once, for typical values.
type form struct {
	number      int
	requirement *requirement
	gaugings    []gauging // those that it rests on
	best        outlook   // that any set can have
	screens     []*screen // one for each view and condition
	work        int       // of one full analysis
}

// The work of analysing one chain, where that is more than a worst case.
const (
	lifeWork    = 4
	sampledWork = 40
)

func (f *form) outlook(j *judge) outlook {
	least := f.best
	for _, s := range f.screens {
		if least = min(least, s.outlook(j)); least == refused {
			break
		}
	}
	return least
}

// formsOf returns the form of each requirement for the judge's present set, or nil if the search has ended.
func (j *judge) formsOf(set []*item) []*form {
	d := j.bench.design
	forms := make([]*form, len(d.requirements))
	for i, r := range d.requirements {
		f := &form{number: len(d.catalogue.forms), requirement: r, best: certain}
		key := binary.AppendUvarint(nil, uint64(i))
		for _, it := range set {
			for _, g := range it.kind.gaugings {
				if r.restsOnAny(g.size.changes) {
					f.gaugings, key = append(f.gaugings, g), g.appendKey(key)
				}
			}
		}
		if d.catalogue.forms[string(key)] == nil {
			if j.compile(f); j.stopped() {
				return nil
			}
			d.catalogue.forms[string(key)] = f
		}
		forms[i] = d.catalogue.forms[string(key)]
	}
	return forms
}

// compile gives a form its screens.
func (j *judge) compile(f *form) {
	if len(f.gaugings) == 0 {
		if solved, err := j.bench.solution(j.ctx, f.requirement, &unit{}, analysis.Verdicts); j.went(err) && !stands(solved.result) {
			f.best = refused
		}
		return
	}
	typical := &model.Piece{}
	for _, g := range f.gaugings {
		typical.Readings = append(typical.Readings, model.Reading{Of: g.size.of, Value: g.typical(j.values[g.size.slot]), Accuracy: g.accuracy})
	}
	u := j.bench.start(Unit{Pieces: []*model.Piece{typical}})
	all := j.bench.compile(f.requirement.id, u.shop)
	for _, c := range all.each() {
		if c.err != nil && all.made.err != nil && isOfDesign(c.err, f.requirement) {
			f.best = refused
			return
		}
		var a *analysis.Analysis
		if c.err == nil {
			a = analysis.Of(c.chain, analysis.Options{Seed: j.bench.options.Seed, Detail: analysis.Verdicts})
		}
		if a == nil || a.Result.Verdict == result.Error { // Other values may have a solution.
			f.best, f.work = likely, f.work+1
			continue
		}
		f.screens, f.work = append(f.screens, j.newScreen(c.chain, a, f.gaugings)), f.work+workOf(c.chain)
	}
}

// each returns the chains that exist, in a fixed order.
func (c chains) each() []compiled {
	all := []compiled{c.made, c.worn}
	for _, name := range slices.Sorted(maps.Keys(c.conditions)) {
		all = append(all, c.conditions[name])
	}
	return slices.DeleteFunc(all, func(one compiled) bool { return !one.exists() })
}

// isOfDesign reports whether a requirement has an error with parts as made too, and one that no values can mend.
func isOfDesign(err error, r *requirement) bool {
	return r.chains.made.err != nil && r.chains.made.err.Error() == err.Error() && message.Of(err).Code != "chain.at_nominals"
}

func workOf(c *chain.Chain) int {
	work := 1 + c.Tape.Cost()/100
	if c.Program != nil || c.Spatial != nil || c.Method == model.Statistical && !c.Normal() {
		work *= sampledWork
	}
	if c.Wears() != nil {
		work *= lifeWork
	}
	return work
}
