// Package play works out, for one unit, where a part can lie within its clearances: the pose that leaves the most room, and a pose
// that is drawn evenly from all that are allowed. Both are routines of a tape.
package play

import (
	"math"

	"tolchain/internal/message"
)

// MaxFreedoms is the number that a rigid body has.
const MaxFreedoms = 6

// A Pose holds the value of each freedom that floats.
type Pose [MaxFreedoms]float64

func (p *Pose) dot(q *Pose, count int) (sum float64) {
	for j := range count {
		sum += p[j] * q[j]
	}
	return sum
}

// A Gauge is one place where two features must clear each other. Its gap is its room less the length of its offset, and the pose
// adds Rows·pose to that offset. The arguments of a routine start with the room and the offset of each gauge in turn.
type Gauge struct{ Rows []Pose }

// A Fit is all the gauges of one float.
type Fit struct {
	Name     string // of the mates, or of the datums
	Freedoms int
	Gauges   []Gauge
}

// Cause implements expr.Routine.
func (f *Fit) Cause() message.Message {
	return message.New("value.does_not_assemble", "the parts do not go together at %s", f.Name)
}

// A cut is the gap of one gauge along one direction of its offset. No pose has a wider gap than any cut gives it.
type cut struct {
	place
	direction [2]float64
}

// A place is the index of a gauge among the gauges of its fit, and the index of its room among the arguments.
type place struct{ gauge, first int }

// places returns the places of all the gauges.
func (f *Fit) places() []place {
	all, first := make([]place, len(f.Gauges)), 0
	for g, gauge := range f.Gauges {
		all[g] = place{g, first}
		first += 1 + len(gauge.Rows)
	}
	return all
}

// offsetAt returns the offset of one gauge at a pose.
func (f *Fit) offsetAt(arguments []float64, at place, pose *Pose) (x, y float64) {
	rows := f.Gauges[at.gauge].Rows
	if len(rows) > 0 {
		x = arguments[at.first+1] + rows[0].dot(pose, f.Freedoms)
	}
	if len(rows) > 1 {
		y = arguments[at.first+2] + rows[1].dot(pose, f.Freedoms)
	}
	return x, y
}

// tightest returns the least gap among some gauges at a pose, and its cut.
func (f *Fit) tightest(arguments []float64, among []place, pose *Pose) (least float64, found cut) {
	least = math.Inf(1)
	for _, at := range among {
		x, y := f.offsetAt(arguments, at, pose)
		if spare, square := arguments[at.first]-least, x*x+y*y; spare < 0 || square > spare*spare {
			length := math.Sqrt(square)
			least, found = arguments[at.first]-length, cut{at, [2]float64{1, 0}}
			if length > 0 {
				found.direction = [2]float64{x / length, y / length}
			}
		}
	}
	return least, found
}

// allows reports whether no gap at a pose is below some least one. It moves a gauge that is too tight to the front, since that
// is the likeliest to refuse the next pose too.
func (f *Fit) allows(arguments []float64, among []place, pose *Pose, least float64) bool {
	for i, at := range among {
		x, y := f.offsetAt(arguments, at, pose)
		if spare := arguments[at.first] - least; spare < 0 || x*x+y*y > spare*spare {
			among[0], among[i] = at, among[0]
			return false
		}
	}
	return true
}

// sizeOf returns how large the rooms and the offsets are.
func sizeOf(arguments []float64) float64 {
	size := 1e-9
	for _, argument := range arguments {
		size = max(size, math.Abs(argument))
	}
	return size
}
