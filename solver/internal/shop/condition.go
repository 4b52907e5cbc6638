package shop

import (
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
)

// An age is an hour of service, for parts that were as drawn or as made when new.
type age struct {
	hours float64
	view  result.View
}

// In returns a condition as the compiler takes it, on top of the drawn or the made view.
func (s *Shop) In(condition *model.Condition, view result.View) compile.View {
	in := compile.View{Sizes: s.Sizes(view), Assembled: s.Sizes(view), Condition: condition}
	if condition.Hours == nil || len(s.Worn) == 0 {
		return in
	}
	at := age{*condition.Hours, view}
	if s.aged == nil {
		s.aged = map[age]map[string]*chain.Made{}
	}
	if s.aged[at] == nil {
		s.aged[at] = map[string]*chain.Made{}
		for id := range s.Worn {
			s.ageTo(at, id)
		}
	}
	in.Sizes = s.aged[at]
	return in
}

// age brings a dimension up to date at each hour that has been asked for.
func (s *Shop) age(id string) {
	for at := range s.aged {
		s.ageTo(at, id)
	}
}

// ageTo notes a dimension with its service links as they are at one hour, before any replacement that is then due.
func (s *Shop) ageTo(at age, id string) {
	worn, made := s.Worn[id], s.Made[id]
	if worn == nil || worn == made {
		delete(s.aged[at], id)
		if size := s.Sizes(at.view)[id]; size != nil {
			s.aged[at][id] = size
		}
		return
	}
	aged := new(*worn)
	aged.Parts = slices.Clone(worn.Parts)
	if d := s.dimension(id); at.view == result.Drawn && made != nil && d != nil {
		aged.Constant, aged.Warnings = worn.Constant-made.Constant, nil
		aged.Parts = append([]chain.WeightedLink{{Link: chain.Drawn(d), Weight: 1}}, worn.Parts[len(made.Parts):]...)
	}
	for i := range aged.Parts {
		if link := &aged.Parts[i].Link; link.Wear != nil {
			link.Wear.Set(link, chain.Moment{Hours: at.hours}.Age(link.Wear.Every))
			link.Wear = nil // It no longer waits for the hours.
		}
	}
	s.aged[at][id] = aged
}
