package figures

import (
	"fmt"
	"maps"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver"
)

// A View is a requirement as drawn, as made, worn at its worst moment, or in one condition.
type View struct {
	Key       string // "" as drawn and in a condition; otherwise "made" or "worn"
	Condition string
	*solver.Requirement
}

// Name returns the words for a view, such as "as made".
func (v View) Name() message.Message {
	if v.Condition != "" {
		return message.New("figures.in_condition", "in %s", v.Condition)
	}
	return map[string]message.Message{"": Drawn, "made": Made, "worn": Worn}[v.Key]
}

// IsDrawn reports whether a view is the requirement itself.
func (v View) IsDrawn() bool { return v.Key == "" && v.Condition == "" }

// In returns the same view of other results, or nil if they have none.
func (v View) In(r *solver.Requirement) *solver.Requirement {
	for _, other := range Views(r, nil) {
		if other.Key == v.Key && other.Condition == v.Condition {
			return other.Requirement
		}
	}
	return nil
}

// Views returns the views that a requirement has, or none if it is nil. Its conditions come last, in some order or else by their ids.
func Views(r *solver.Requirement, order []string) []View {
	if r == nil {
		return nil
	}
	views := []View{{Requirement: r}, {Key: "made", Requirement: r.Made}, {Key: "worn", Requirement: AtPeak(r.Worn)}}
	if order == nil {
		order = slices.Sorted(maps.Keys(r.Conditions))
	}
	for _, id := range order {
		views = append(views, View{Condition: id, Requirement: r.Conditions[id]})
	}
	return slices.DeleteFunc(views, func(v View) bool { return v.Requirement == nil })
}

// Cause names what moves a requirement in a condition, with the value that it has there.
func Cause(m solver.Movement) message.Message {
	switch {
	case m.Expansion != nil:
		return message.New("figures.part_at", "%s at %v °C, expanding by %ve-6/K", m.ID, message.Number(Plain(m.Value)), message.Number(Plain(*m.Expansion*1e6)))
	case m.Kind == "parameter":
		return message.New("figures.parameter_at", "%s at %v", m.ID, withUnit(Plain(m.Value), m.Unit))
	}
	return message.Plain(m.ID)
}

// MovedBy writes how far that moves it.
func MovedBy(m solver.Movement) string { return fmt.Sprintf("%+.4g", m.By) }
