package figures

import (
	"tolchain/internal/message"
	"tolchain/solver"
)

// Freedoms names some motions.
func Freedoms(freedoms []solver.Freedom) message.Message {
	if len(freedoms) == 0 {
		return message.New("figures.no_freedom", "nothing")
	}
	var names []message.Message
	for _, f := range freedoms {
		names = append(names, f.NameCoded)
	}
	return message.Join(", ", names...)
}

// Taken says what a mate takes, or why it cannot be made.
func Taken(mate solver.MateStep) message.Message {
	switch {
	case mate.Error != "":
		return message.OfText(mate.Error, mate.ErrorCoded)
	case mate.Floats && len(mate.Takes) == 0:
		return message.New("figures.only_bounds", "nothing more, but its clearance bounds the float")
	case mate.Floats:
		return message.New("figures.within_clearance", "%v, within its clearance", Freedoms(mate.Takes))
	}
	return Freedoms(mate.Takes)
}

// ShiftOnly gives the sigma that other tools would, or nothing if the requirement has none.
func ShiftOnly(r *solver.Requirement) message.Message {
	if r.ShiftOnly == nil {
		return message.Message{}
	}
	return message.New("figures.shift_only", "sigma %.3g if zones only shift, with a sigma of a third, as other tools assume", r.ShiftOnly.Sigma)
}
