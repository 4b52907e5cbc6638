package compile

import (
	"cmp"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// This file holds what the front ends of the machine elements share.

// describeElement keeps the working of an element, if that is the requirement which the chain is for. Terms gives nodes.
func (b *build) describeElement(element chain.Element, terms map[string]int) {
	if len(b.stack) == 1 {
		b.chain.Element, b.elementTerms = &element, terms
	}
}

// finishElement makes the tapes of the terms. That has to wait until the chain has all its links.
func (b *build) finishElement() {
	if b.chain.Element == nil {
		return
	}
	b.chain.Element.Terms = map[string]*expr.Tape{}
	for key, node := range b.elementTerms {
		tape := b.main.TapeWith(b.standIns, node)
		tape.Anchor(b.chain.Nominals())
		b.chain.Element.Terms[key] = tape
	}
}

// member compiles a formula that is one member of an element.
func (b *build) member(e *model.Expr) quantity {
	b.scope.strict = b.usesParameter(e)
	return b.formula(e)
}

// memberLength returns the node of a member that must be a length.
func (b *build) memberLength(e *model.Expr) int { return b.length(b.member(e), e.Text) }

// memberDimension returns a dimension that an element names, and its node. After an error, it has only its id.
func (b *build) memberDimension(id string) (*model.Dimension, int) {
	node := b.diameter(id)
	d, _ := b.model.Dimension(id)
	return cmp.Or(d, &model.Dimension{ID: id}), node
}

// fixedValue returns the nominal of a member that adds no link to the chain, and whether it has a tolerance that is thus left out.
// Compile gives its node, in a build of its own, in which a condition sets parameters but heats nothing.
func (b *build) fixedValue(compile func(*build) int) (value float64, varies bool) {
	own := b.build(nil)
	if b.condition != nil {
		own.condition = &model.Condition{ID: b.condition.ID, Set: b.condition.Set}
	}
	value = own.atNominal(compile(own))[0]
	b.reads, b.touched = append(b.reads, own.reads...), b.touched || own.touched
	if own.err != nil {
		b.failWith(own.err)
	}
	return value, slices.ContainsFunc(own.chain.Links, func(link chain.Link) bool { return link.Limits.Hi > link.Limits.Lo })
}

// materialOf returns the material of the part which a dimension is a size of.
func (b *build) materialOf(d *model.Dimension) model.Material {
	if d.Part == "" {
		return model.Material{}
	}
	b.read(entry.Parts.Path(d.Part))
	return b.model.MaterialOf(d.Part)
}

// elementLength is the quantity of an element's result.
func elementLength(node int) quantity { return quantity{node: node, length: 1, firm: true} }
