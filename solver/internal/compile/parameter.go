package compile

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// parameter compiles a number that is no size. One with no tolerance is a constant, so that a chain stays linear in the rest.
// One with no unit is like a number in the formula, and takes the unit of whatever it is added to.
func (b *build) parameter(p *model.Parameter) quantity {
	b.read(entry.Parameters.Path(p.ID))
	key := p.ID
	if b.condition != nil && b.condition.Set[p.ID] != nil {
		p, key, b.touched = b.condition.Set[p.ID], "conditions/"+b.condition.ID+"."+p.ID, true
	}
	node := b.main.Const(p.Value.Nominal)
	if v := p.Value; v.Width() > 0 {
		node = b.link(chain.Link{
			ID: p.ID, Key: key, Kind: chain.Parameter, Unit: v.Unit, Nominal: v.Nominal,
			Limits: expr.Interval{Lo: v.Min, Hi: v.Max}, Distribution: dist.Of(p.Distribution, v.Min, v.Max),
		})
	}
	q := quantity{node: b.main.Scale(node, p.Factor), length: p.Powers[units.Length], angle: p.Powers[units.Angle], others: p.Powers, strict: true}
	q.others[units.Length], q.others[units.Angle] = 0, 0
	q.bare, q.firm, q.degrees = p.Value.Unitless, q.length != 0, q.angle != 0
	q.factors = []factor{} // No value of a parameter is taken for a conversion between degrees and radians.
	return q
}

// usesParameter reports whether a formula names one.
func (b *build) usesParameter(e *model.Expr) bool {
	return e.Op == "name" && b.model.Has(string(entry.Parameters.Path(e.Name))) || slices.ContainsFunc(e.Args, b.usesParameter)
}

// powers returns the whole unit of a quantity.
func (q quantity) powers() units.Powers {
	all := q.others
	all[units.Length], all[units.Angle] = q.length, q.angle
	return all
}

// kind returns the unit by which terms are compared. It leaves out angles, since an arc is a length and a ratio may be an angle.
func (q quantity) kind() units.Powers {
	all := q.powers()
	all[units.Angle] = 0
	return all
}

func (b *build) unitPhrase(q quantity) message.Message {
	if q.powers().Same(units.Powers{}) {
		return message.New("unit.plain_number", "a plain number")
	}
	return message.New("unit.in", "in %s", q.powers().Name(b.model.Units()))
}

// checkAlike refuses terms of unlike units. That is done only where there are parameters, because elsewhere a size with no unit
// may as well be a ratio.
func (b *build) checkAlike(terms []quantity, texts []*model.Expr) {
	if !b.scope.strict && !slices.ContainsFunc(terms, func(q quantity) bool { return q.strict }) {
		return
	}
	first := slices.IndexFunc(terms, func(q quantity) bool { return !q.bare })
	for i, q := range terms {
		if !q.bare && !q.kind().Same(terms[first].kind()) {
			b.fail("unit.unlike_terms", "%.60q is %s and %.60q is %s, so they cannot be added or compared; a number that is no length should be a parameter",
				texts[first].Text, b.unitPhrase(terms[first]), texts[i].Text, b.unitPhrase(q))
		}
	}
}

// checkPlain refuses a quantity with a unit where only a plain number has a meaning, as in an exponent.
func (b *build) checkPlain(q quantity, text string) {
	if (q.strict || b.scope.strict) && !q.kind().Same(units.Powers{}) {
		b.fail("unit.not_plain", "%.60q is %s, where a plain number is needed", text, b.unitPhrase(q))
	}
}

// isGeometric reports whether a quantity is made up of lengths and angles alone.
func (q quantity) isGeometric() bool { return q.others.Same(units.Powers{}) }

// shownAsQuantity is shown for a result, or for limits, with some other unit than those of lengths and angles.
func (b *build) shownAsQuantity(q quantity, limits *model.Size) (node int, unit string) {
	unit = q.powers().Name(b.model.Units())
	switch {
	case limits == nil || limits.Unitless && limits.Unit == b.model.Units():
	case q.bare:
		unit = limits.Unit
	case limits.Unit != unit:
		b.fail("unit.limits_for_other_kind", "the result is %s, which %v are not", b.unitPhrase(q), b.whoseLimits(limits))
	}
	return q.node, unit
}

// nameParameters tells apart the two values of a parameter that a chain holds if a condition sets it, and a closing has used it.
func (b *build) nameParameters() {
	for i, link := range b.chain.Links {
		if link.Kind == chain.Parameter && link.Key == link.ID && b.condition != nil && b.condition.Set[link.ID] != nil {
			b.chain.Links[i].ID += ".assembly"
		}
	}
}
