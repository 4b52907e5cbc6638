package result

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tolchain/internal/message"
	"tolchain/internal/units"
)

// A Frame holds the nominal pose of a frame. Its verdict says whether that is where the design says, if it says.
type Frame struct {
	Verdict    string           `json:"verdict"`
	Error      string           `json:"error,omitempty"`
	Cause      string           `json:"cause,omitempty"` // why it fails
	ErrorCoded *message.Message `json:"error_coded,omitempty"`
	CauseCoded *message.Message `json:"cause_coded,omitempty"`
	*Pose
}

// Standing implements Entry.
func (f *Frame) Standing() (verdict, fault string) { return f.Verdict, f.Error }

// A Pose is the place and the turn of a frame, from the origin.
type Pose struct {
	Position [3]float64 `json:"position"`
	Rotation [3]float64 `json:"rotation"` // along the axis of the turn, and as long as its angle in degrees
}

// PoseOf converts a position and a unit quaternion (cos ½θ, axis·sin ½θ).
func PoseOf(values []float64) *Pose {
	p, sine := &Pose{}, floats.Norm(values[4:7], 2)
	for i := range 3 {
		p.Position[i] = Fine(values[i])
		if sine > 0 {
			p.Rotation[i] = Fine(values[4+i] / sine * math.Copysign(2*math.Atan2(sine, math.Abs(values[3])), values[3]) * units.DegreesPerRadian)
		}
	}
	return p
}

// Spatial describes the frame that a requirement measures last.
type Spatial struct {
	Frame string `json:"frame"`
	Datum string `json:"datum"`
	// The cumulative vectors from the nominal pose, along and about the datum's x, y and z. Angles are in degrees.
	Displacement [3]Component  `json:"displacement"`
	Rotation     [3]Component  `json:"rotation"`
	Poses        []FramePoses  `json:"poses"`
	Zone         *ZoneForecast `json:"zone,omitempty"`
}

// A Component is one coordinate of a cumulative vector: its own worst case, and its first-order mean and sigma.
type Component struct {
	Range
	Mean  float64 `json:"mean"`
	Sigma float64 `json:"sigma"`
}

// FramePoses are the poses of one frame of the chain, at the two ends of the requirement's worst case.
type FramePoses struct {
	ID    string `json:"id"`
	AtMin *Pose  `json:"at_min"`
	AtMax *Pose  `json:"at_max"`
}

// A ZoneForecast compares the zone that the chain predicts with the design zone, to first order. The predicted zone is
// all that the worst case reaches or, for a statistical requirement, the ellipsoid that holds all but the allowed rejects.
type ZoneForecast struct {
	Ratio        float64  `json:"ratio"`                   // of their measures
	ConsumerRisk *float64 `json:"consumer_risk,omitempty"` // the share of the prediction outside the design
	ProducerRisk float64  `json:"producer_risk"`           // the share of the design that is left unused
	// Independent is the reject rate if the zone's parameters were normal and not correlated.
	Independent *Prediction `json:"independent"`
	Views       []ZoneView  `json:"views"`
}

// A ZoneView shows one or two parameters of a zone, as lengths.
type ZoneView struct {
	Axes      []string     `json:"axes"`
	Design    [][2]float64 `json:"design"`
	WorstCase [][2]float64 `json:"worst_case"`
	Cloud     [][2]float64 `json:"cloud"`
}
