package gauging

import (
	"math"

	"tolchain/internal/message"
	"tolchain/internal/notation"
)

// reach is how many tolerances a value may lie from the middle of its limits. The solver takes a batch whose mean is further off
// for one of another size, and then gives that size no figures as made.
const reach = 5

// Limits are the least and the greatest value of a size.
type Limits struct {
	Min, Max float64
	Unit     string
}

func (l Limits) middle() float64 { return (l.Min + l.Max) / 2 }

// isNear reports whether a value can be of the size. One that has no tolerance allows a tenth of itself, unless that is zero.
func (l Limits) isNear(value float64) bool {
	room := (reach - 1e-6) * (l.Max - l.Min) // The solver may round the other way.
	if room == 0 {
		room = math.Abs(l.Max) / 10
	}
	return room == 0 || math.Abs(value-l.middle()) <= room
}

// Check returns an error if a reading is too far from the limits to be of their size, with the likely cause.
func (l Limits) Check(r Reading) error {
	if l.isNear(r.Value) {
		return nil
	}
	span := message.Number(notation.Figure(l.Min) + ".." + notation.Figure(l.Max))
	return message.Errorf("gauging.far_off", "the value %s of %s is far from its limits, %s; %s", figure(r.Value), r.Of, span, l.causeOf(r.Value))
}

func (l Limits) causeOf(value float64) message.Message {
	const inch = 25.4
	switch {
	case l.Unit == "mm" && l.isNear(value*inch):
		return message.New("gauging.seems_inches", "it seems to be in inches, so name that unit")
	case l.Unit == "in" && l.isNear(value/inch):
		return message.New("gauging.seems_millimetres", "it seems to be in millimetres, so name that unit")
	case l.Unit == "mm" && l.Min > 0 && l.isNear(value/1000):
		return message.New("gauging.seems_micrometres", "it seems to be in micrometres, so name that unit")
	case l.isNear(value + l.middle()):
		return message.New("gauging.seems_deviation", "it seems to be a deviation, so send the whole size")
	}
	return message.New("gauging.check_size", "check the size and the gauge, and if the value is true, record it under Measurements")
}
