package shop

import (
	"maps"
	"slices"

	"tolchain/solver/internal/chain"
)

// Size returns a dimension as it is drawn, or a cut or a blank size as its plan gives it. It is false if there is no such size.
func (s *Shop) Size(of string) (chain.Link, bool) { return s.sizeOf(of) }

// With returns the shop of one unit, in which some sizes are known, and the paths of the dimensions that this changes. The sizes are
// by the id of a dimension, or of a cut as "process.id". The copy is only for its views.
func (s *Shop) With(known map[string]chain.Link) (unit *Shop, changed map[string]bool) {
	unit, changed = new(*s), map[string]bool{}
	unit.Made, unit.Worn, unit.aged = maps.Clone(s.Made), maps.Clone(s.Worn), map[age]map[string]*chain.Made{}
	replace := func(id string, made *chain.Made) {
		unit.Made[id], changed[id] = made, true
		if len(s.Worn) > 0 {
			unit.Worn[id] = s.rebased(id, made)
		}
	}
	for id, makers := range s.makers {
		if made := s.Made[id]; slices.ContainsFunc(makers, func(cut string) bool { return known[cut].ID != "" }) && made.Err == nil {
			replace(id, s.withKnownCuts(id, known))
		}
	}
	for id, link := range known {
		if link.Kind == chain.Dimension {
			replace(id, &chain.Made{Parts: []chain.WeightedLink{{Link: link, Weight: 1}}})
		}
	}
	return unit, changed
}

func (s *Shop) withKnownCuts(id string, known map[string]chain.Link) *chain.Made {
	made := new(*s.Made[id])
	made.Parts = slices.Clone(made.Parts)
	for i, part := range made.Parts {
		if link, isKnown := known[part.Link.ID]; isKnown {
			made.Parts[i].Link = link
		}
	}
	return made
}

// rebased returns a dimension at the end of the life, if it is made otherwise.
func (s *Shop) rebased(id string, made *chain.Made) *chain.Made {
	worn, before := s.Worn[id], s.Made[id]
	if worn == nil || worn == before {
		return made
	}
	if before == nil {
		before = &chain.Made{Parts: make([]chain.WeightedLink, 1)} // The worn size starts with the drawn one.
	}
	rebased := &chain.Made{
		Constant: made.Constant + worn.Constant - before.Constant, Parts: slices.Concat(made.Parts, worn.Parts[len(before.Parts):]),
		Warnings: slices.Concat(made.Warnings, worn.Warnings[len(before.Warnings):]),
	}
	if worn.Err != before.Err { //nolint:errorlint // It asks whether the wear has an error of its own.
		rebased.Err = worn.Err
	}
	return rebased
}
