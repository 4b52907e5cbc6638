package shop

import (
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/process"
)

// wear adds each service link to its dimensions, as those are made.
func (s *Shop) wear() {
	life := s.model.LifeHours()
	for _, id := range s.model.IDs("service/links") {
		l, err := s.model.ServiceLink(id)
		variable := link("service."+id, "service", l.Size.Unit, process.Range{Min: l.Size.Min, Max: l.Size.Max}, l.Distribution)
		if variable.Nominal = l.Size.Nominal; l.Rate {
			variable.Wear = &chain.Wear{Rate: l.Size, Scatter: l.Distribution, Every: l.ReplaceHours, Life: life}
			variable.Wear.Set(&variable, variable.Wear.Hours(life))
		}
		for _, effect := range l.Effects {
			worn := s.worn(effect.Dimension)
			worn.Constant -= effect.Factor * l.Zero
			worn.Parts = append(worn.Parts, chain.Part{Link: variable, Weight: effect.Factor})
			if err != nil {
				worn.Error = "the service link " + id + " cannot be used: " + err.Error()
			} else if l.Rate && life == 0 {
				worn.Error = "the service link " + id + " is a rate of wear, so the service needs its life_hours"
			}
		}
	}
	if len(s.Worn) > 0 {
		for id, made := range s.Made {
			if s.Worn[id] == nil {
				s.Worn[id] = made
			}
		}
	}
}

func (s *Shop) worn(id string) *chain.Made {
	if s.Worn[id] != nil {
		return s.Worn[id]
	}
	worn, d := &chain.Made{}, s.dimension(id)
	if made := s.Made[id]; made != nil {
		worn = new(*made)
		worn.Parts = slices.Clone(made.Parts)
	} else if d != nil {
		worn.Parts, worn.Warnings = []chain.Part{{Link: drawn(d), Weight: 1}}, d.Warnings
	}
	s.Worn[id] = worn
	return worn
}

func drawn(d *model.Dimension) chain.Link {
	size := link(d.ID, "dimension", d.Size.Unit, process.Range{Min: d.Size.Min, Max: d.Size.Max}, d.Distribution)
	size.Nominal = d.Size.Nominal
	return size
}
