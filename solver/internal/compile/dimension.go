package compile

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/solver/internal/chain"

	"tolchain/model"
	"tolchain/solver/internal/expr"
)

// named returns a dimension, a parameter or a requirement on the main tape.
func (b *build) named(id string) quantity {
	q, ok := b.known[id]
	if ok {
		return q
	}
	b.read(entry.Dimensions.Path(id))
	switch d, err := b.model.Dimension(id); {
	case err != nil:
		return b.failWith(message.At(id, message.Of(err)).Err())
	case d != nil:
		q = b.dimension(d)
	default:
		q = b.parameterOrRequirement(id)
	}
	b.known[id] = q
	return q
}

func (b *build) parameterOrRequirement(id string) quantity {
	p, err := b.model.Parameter(id)
	if err != nil {
		b.read(entry.Parameters.Path(id))
		return b.failWith(message.At(id, message.Of(err)).Err())
	} else if p != nil {
		return b.parameter(p)
	}
	_, q := b.requirement(id)
	return q
}

func (b *build) dimension(d *model.Dimension) quantity {
	asDrawn := b.assembled[d.ID] == nil
	if d.Reference && d.From != "" && d.Angle == "" && asDrawn && !slices.Contains(b.stack, d.ID) {
		if q, found := b.reference(d); found {
			q.node = b.withWear(d, q.node)
			return q
		}
	}
	var node int
	switch made := b.made[d.ID]; {
	case asDrawn && d.Control != nil && d.Control.Of != "":
		node = b.withWear(d, b.withBonus(d))
	case made != nil:
		node = b.asMade(d, made)
	default:
		b.addWarnings(d.WarningsCoded...)
		if d.Reference && d.Size.Width() > 0 {
			b.warn("chain.reference_not_held", "%s is a reference dimension, so nothing holds it to the tolerance that is taken here", d.ID)
		}
		node = b.link(chain.Drawn(d))
	}
	if node = b.closedSize(d, node); b.condition != nil {
		node = b.grown(d, node)
	}
	q := b.sized(node, d.ID, d.Size.Unit, d.Size.Unitless && d.From == "")
	if q.unitless != "" && d.Size.Width() == 0 {
		q.factors = []factor{{value: d.Size.Nominal, named: true}}
	}
	return q
}

// limitsOf returns the least and the greatest that a dimension is in the view being compiled.
func (b *build) limitsOf(d *model.Dimension) expr.Interval {
	if made := b.made[d.ID]; made != nil {
		return made.Range()
	}
	return expr.Interval{Lo: d.Size.Min, Hi: d.Size.Max}
}

// link returns the variable of a link, and adds it if it is new.
func (b *build) link(link chain.Link) int {
	if q, ok := b.known["link "+link.Key]; ok {
		return q.node
	} else if b.nominal {
		return b.main.Const(link.Nominal)
	}
	if link.Distribution.Sigma() > 0 && link.Gauged {
		link.Mix = []chain.Share{{Source: "gauge of " + link.Key, Weight: 1}}
	} else if link.Distribution.Sigma() > 0 {
		link.Mix = b.mix(link.Key)
	}
	if link.Gauged && b.correlated(link.Key) {
		b.warn("made.correlation_unused", "%s is measured, and the sizes that are correlated with it are still taken as made, whatever its value", link.ID)
	}
	b.chain.Links = append(b.chain.Links, link)
	b.known["link "+link.Key] = quantity{node: b.main.Var()}
	return b.known["link "+link.Key].node
}

// asMade returns the node of a dimension as it is made. An operation that makes two dimensions is one variable, so it
// cancels or doubles.
func (b *build) asMade(d *model.Dimension, made *chain.Made) int {
	if made.Err != nil {
		return b.failWith(made.Err).node
	}
	b.addWarnings(made.Warnings...)
	terms := make([]expr.Term, len(made.Parts))
	for i, part := range made.Parts {
		terms[i] = expr.Term{Node: b.link(part.Link), Weight: part.Weight}
	}
	b.warnOfLostCorrelations(d, made)
	return b.main.Sum(made.Constant, terms...)
}

// warnOfLostCorrelations says so if a dimension is correlated, and its cuts have taken its place.
func (b *build) warnOfLostCorrelations(d *model.Dimension, made *chain.Made) {
	if b.correlated(d.ID) && !slices.ContainsFunc(made.Parts, func(part chain.WeightedLink) bool { return part.Link.Key == d.ID }) {
		b.warn("made.correlations_left_out", "as made, %s is its cuts, so its correlations are left out; correlate the cuts instead", d.ID)
	}
}
