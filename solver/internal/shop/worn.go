package shop

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/process"
)

// A serviceLink is one with the variable that it adds to its dimensions.
type serviceLink struct {
	*model.ServiceLink
	variable chain.Link
	warnings []message.Message // for each of those
	err      error
}

func (l *serviceLink) dimensions() (ids []string) {
	for _, effect := range l.Effects {
		ids = append(ids, effect.Dimension)
	}
	return ids
}

// wear works out the service links of a scope, and adds them to their dimensions as those are made. It returns each dimension that
// it has worked out again as it was before, and among them are all the sizes of the scope.
func (s *Shop) wear(sc *scope) (before map[string]*chain.Made) {
	before = make(map[string]*chain.Made, len(sc.sizes))
	ids := slices.AppendSeq(s.renewLinks(sc), maps.Keys(sc.sizes))
	if sc.service { // The first link may have come, or the last have gone.
		ids = slices.AppendSeq(ids, maps.Keys(s.Made))
	}
	for _, id := range ids {
		if _, done := before[id]; done {
			continue
		}
		before[id] = s.Worn[id]
		if worn := s.worn(id); worn != nil && len(s.links) > 0 {
			s.Worn[id] = worn
		} else {
			delete(s.Worn, id)
		}
	}
	return before
}

// renewLinks works out the service links of a scope, and returns the dimensions that they act on, or did.
func (s *Shop) renewLinks(sc *scope) (dimensions []string) {
	if sc.service {
		before := s.linkOrder
		s.linkOrder = s.model.IDs(string(entry.ServiceLinks))
		for _, id := range slices.Concat(before, s.linkOrder) {
			sc.links[id] = true
		}
		s.readStripdowns()
	}
	moved := sc.service
	for id := range sc.links {
		var was, now []string
		if old := s.links[id]; old != nil {
			was = old.dimensions()
		}
		delete(s.links, id)
		delete(s.Rates, id)
		if l, err := s.model.ServiceLink(id); l != nil {
			s.links[id] = &serviceLink{ServiceLink: l, err: err}
			now = s.links[id].dimensions()
		}
		dimensions, moved = append(append(dimensions, was...), now...), moved || !slices.Equal(was, now)
	}
	if moved {
		s.indexLinks()
	}
	for id := range sc.links {
		if l := s.links[id]; l != nil {
			s.fit(l.ServiceLink)
			s.complete(l)
		}
	}
	return dimensions
}

func (s *Shop) indexLinks() {
	s.linksOn = map[string][]string{}
	for _, id := range s.linkOrder {
		for _, dimension := range slices.Compact(slices.Sorted(slices.Values(s.links[id].dimensions()))) {
			s.linksOn[dimension] = append(s.linksOn[dimension], id)
		}
	}
}

// complete gives a service link its variable and its warnings, and puts its error in the words for a dimension.
func (s *Shop) complete(l *serviceLink) {
	life, fit, coupled := s.model.LifeHours(), s.Rates[l.ID], s.couplings[l.ID]
	if l.Fitted && l.err == nil {
		l.Size, l.err = fittedSize(fit)
	}
	variable := link("service."+l.ID, chain.Service, l.Size.Unit, process.Range{Min: l.Size.Min, Max: l.Size.Max}, l.Distribution)
	variable.Nominal, variable.Tie, variable.Envelope = l.Size.Nominal, coupled.tie, l.Envelope || coupled.envelope
	variable.Idle = l.Zero
	if variable.Envelope {
		variable.Distribution = dist.Normal{Mu: l.Size.Middle()}
	}
	if l.Fitted && l.err == nil {
		variable.Measured = fit.Count
	}
	if l.Rate {
		variable.Wear = &chain.Wear{Rate: l.Size, Scatter: l.Distribution, Every: l.ReplaceHours, Life: life}
		variable.Wear.Set(&variable, chain.Moment{Hours: life}.Age(l.ReplaceHours))
	}
	if variable.Envelope && coupled.loosely {
		l.warnings = []message.Message{message.New("worn.correlation_left_out",
			"%s is a range that every unit meets, and no scatter, so a correlation other than r: 1 with another service link is left out", variable.ID)}
	}
	l.variable, l.warnings = variable, append(l.warnings, doubtsOfRate(l.ServiceLink, fit)...)
	if l.err != nil {
		l.err = message.Errorf("worn.link_unusable", "the service link %s cannot be used: %s", l.ID, l.err)
	} else if l.Rate && life == 0 {
		l.err = message.Errorf("worn.no_life", "the service link %s is a rate of wear, so the service life in hours is needed (life_hours)", l.ID)
	}
}

// worn returns a dimension at the end of the life. If nothing wears it, that is the very one as made, or nil.
func (s *Shop) worn(id string) *chain.Made {
	if s.linksOn[id] == nil {
		return s.Made[id]
	}
	worn, d := &chain.Made{}, s.dimension(id)
	if made := s.Made[id]; made != nil {
		worn = new(*made)
		worn.Parts = slices.Clone(made.Parts)
	} else if d != nil {
		worn.Parts, worn.Warnings = []chain.WeightedLink{{Link: chain.Drawn(d), Weight: 1}}, d.WarningsCoded
	}
	for _, linkID := range s.linksOn[id] {
		l := s.links[linkID]
		for _, effect := range l.Effects {
			if effect.Dimension == id {
				worn.Constant -= effect.Factor * l.Zero
				worn.Parts = append(worn.Parts, chain.WeightedLink{Link: l.variable, Weight: effect.Factor})
				worn.Warnings, worn.Err = slices.Concat(worn.Warnings, l.warnings), cmp.Or(l.err, worn.Err)
			}
		}
	}
	if d != nil && d.Size.Unit == s.model.Units() && d.Size.Min > d.Size.Width() && worn.Range().Lo < 0 {
		worn.Warnings = append(slices.Clip(worn.Warnings), message.New("worn.below_zero", "%s goes below zero in service; if it is a thickness, the part is worn through before that", id))
	}
	return worn
}

// A coupling says how a service link is correlated.
type coupling struct {
	tie      string // the first, by name, of the service links with which it is one variable
	envelope bool   // one of those is an envelope
	loosely  bool   // it has some other correlation
}

// couplingsOf returns the couplings of the service links that have a correlation, by id. The model has checked that where a is one
// variable with b, and b with c, it lists a with c too.
func (s *Shop) couplingsOf(correlations []model.Correlation) map[string]coupling {
	couplings := map[string]coupling{}
	for _, pair := range correlations {
		for side, name := range pair.Between {
			own, ofLink := strings.CutPrefix(name, "service.")
			if !ofLink || pair.R == 0 {
				continue
			}
			c, other := couplings[own], pair.Between[1-side]
			if id, isLink := strings.CutPrefix(other, "service."); isLink && pair.R == 1 {
				partner, _ := s.model.ServiceLink(id)
				c.tie, c.envelope = min(cmp.Or(c.tie, name), other), c.envelope || partner != nil && partner.Envelope
			} else {
				c.loosely = true
			}
			couplings[own] = c
		}
	}
	return couplings
}
