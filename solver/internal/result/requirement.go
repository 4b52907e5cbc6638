package result

import "tolchain/internal/message"

// A Requirement holds the results of one requirement. All values are in its Unit.
type Requirement struct {
	Verdict       string             `json:"verdict"`
	Error         string             `json:"error,omitempty"`
	Warnings      []string           `json:"warnings,omitempty"`
	ErrorCoded    *message.Message   `json:"error_coded,omitempty"`
	WarningsCoded []message.Message  `json:"warnings_coded,omitempty"`
	Refining      bool               `json:"refining,omitempty"`
	Unit          string             `json:"unit"`
	Nominal       *float64           `json:"nominal,omitempty"`
	Limits        *Limits            `json:"limits,omitempty"`
	Method        string             `json:"method,omitempty"`
	MaxRejectPPM  float64            `json:"max_reject_ppm,omitempty"`
	Margin        *float64           `json:"margin,omitempty"` // from the range of its method to the nearer limit
	Linear        bool               `json:"linear,omitempty"`
	Links         map[string]*Link   `json:"links,omitempty"`
	Zones         map[string]float64 `json:"zones,omitempty"` // the share of each frame's zone and clearance
	Spatial       *Spatial           `json:"spatial,omitempty"`
	Element       *Element           `json:"element,omitempty"`
	Chain         []Step             `json:"chain,omitempty"`   // the path, if it was found in the graph
	Closing       *Closing           `json:"closing,omitempty"` // if it is closed at assembly; the figures below are those after that
	WorstCase     *WorstCase         `json:"worst_case,omitempty"`
	RSS           *RSS               `json:"rss,omitempty"`
	ShiftOnly     *ShiftOnly         `json:"shift_only,omitempty"` // beside RSS, for a chain through features
	Prediction    *Prediction        `json:"prediction,omitempty"`
	Shape         *Histogram         `json:"shape,omitempty"` // of the distribution, where that is not normal
	MonteCarlo    *MonteCarlo        `json:"monte_carlo,omitempty"`
	// Made is the same, as the process plans and the measurements say that parts come out. It is nil if they say
	// nothing of this requirement's dimensions.
	Made *Requirement `json:"made,omitempty"`
	// Worn is the same at the end of the service life. It is nil if no service link acts on its dimensions.
	Worn *Requirement `json:"worn,omitempty"`
	// Conditions holds the same in each condition that has a bearing on it, on top of Made.
	Conditions map[string]*Requirement `json:"conditions,omitempty"`
	// Moves, in a condition, says what has moved it there, the greatest first.
	Moves []Movement `json:"moves,omitempty"`
	// LifeHours is when it first fails. It is nil if it holds for a hundred lives or, where parts are replaced, for one.
	LifeHours *float64 `json:"life_hours,omitempty"`
	// LongestIntervalHours is the longest interval, common to the parts that are replaced, that keeps it for the life.
	// It is nil if none are, or if they need not be.
	LongestIntervalHours *float64 `json:"longest_interval_hours,omitempty"`
	Band                 []Moment `json:"band,omitempty"` // in the worn view
	// Peak is the worst moment of the life. Only the worn view of a requirement with limits has it, once that is refined.
	Peak *Peak `json:"peak,omitempty"`
	// Chance and Cause are in the worn view of a requirement with limits, once that is refined. Chance is nil if nothing wears.
	Chance *Chance `json:"chance,omitempty"`
	Cause  *Cause  `json:"cause,omitempty"`
}

// Limits are the limits of a requirement. It may have only one.
type Limits struct {
	Min *float64 `json:"min,omitempty"`
	Max *float64 `json:"max,omitempty"`
}

// A Range is a pair of limits.
type Range struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// A Link is one source of variation in a chain. Its sizes are in its own Unit.
type Link struct {
	Kind        string   `json:"kind"`            // dimension, joint, cut, blank, treatment, setup, zone, clearance, move, service or accuracy
	Frame       string   `json:"frame,omitempty"` // of a zone or a clearance
	Order       int      `json:"order"`           // its place in the formula or on the path
	Unit        string   `json:"unit"`
	Nominal     float64  `json:"nominal"`
	Min         float64  `json:"min"`
	Max         float64  `json:"max"`
	OverLife    *Range   `json:"over_life,omitempty"`   // of a link of wear: all that it is at any time of the life
	Measured    int      `json:"measured,omitempty"`    // the number of parts that its distribution is taken from
	Sensitivity *float64 `json:"sensitivity,omitempty"` // at the means
	Share       *float64 `json:"share,omitempty"`       // of the variance; a correlation can make it negative
}

// A Movement says how far one thing in a condition moves the mean of a requirement.
type Movement struct {
	ID        string   `json:"id"`    // of a part, a parameter or a service link
	Kind      string   `json:"kind"`  // temperature, parameter or service
	Value     float64  `json:"value"` // that it has there, in Unit
	Unit      string   `json:"unit"`
	Expansion *float64 `json:"expansion,omitempty"` // of a part, for each kelvin
	By        float64  `json:"by"`                  // in the requirement's unit
}

// A Step is a dimension or a joint on a path.
type Step struct {
	ID     string  `json:"id"`
	From   string  `json:"from"`
	To     string  `json:"to"`
	Length float64 `json:"length"` // nominal, and negative if it leads back
}

// WorstCase is the range of a chain while every link is within its limits.
type WorstCase struct {
	Min    float64            `json:"min"`
	Max    float64            `json:"max"`
	MinAt  map[string]float64 `json:"min_at"` // the size of each link
	MaxAt  map[string]float64 `json:"max_at"`
	Proved bool               `json:"proved"`           // if not, these are the best that were found
	Bounds *Range             `json:"bounds,omitempty"` // then nothing goes beyond these
	Poses  *PartPoses         `json:"poses,omitempty"`  // for a chain through mates
	// Shares holds the part of it that each link makes. Only a requirement that is judged by its worst case has them, and only if
	// that is a sum over the links.
	Shares   map[string]float64 `json:"shares,omitempty"`
	SharesBy string             `json:"shares_by,omitempty"` // ExactShares or EstimatedShares, or empty if there are none
}

// The ways in which the shares of a worst case are obtained.
const (
	ExactShares     = "exact"           // the chain is linear
	EstimatedShares = "linear_estimate" // from the slopes of a chain that is not
)

// PartPoses says how far each part is from its nominal place at each extreme: how far its origin has moved, and how it is turned.
type PartPoses struct {
	AtMin map[string]Pose `json:"at_min"`
	AtMax map[string]Pose `json:"at_max"`
}

// ShiftOnly is the estimate of tools which let a zone only shift, with a sigma of a third of its half-width.
type ShiftOnly struct {
	Sigma float64 `json:"sigma"`
}

// RSS is the first-order statistical estimate, which takes the chain to be normal.
type RSS struct {
	Mean      float64  `json:"mean"`
	Sigma     float64  `json:"sigma"`
	Min       float64  `json:"min"`
	Max       float64  `json:"max"`
	RejectPPM *float64 `json:"reject_ppm,omitempty"`
	Cp        *float64 `json:"cp,omitempty"`
	Cpk       *float64 `json:"cpk,omitempty"`
}

// A Moment is the range of a requirement, by its own method, at one time of its life.
type Moment struct {
	Hours float64 `json:"hours"`
	Range
}

// A Peak is a worn requirement at the worst moment of its life, by its own method, or at the first of several that are as
// bad.
type Peak struct {
	Hours     float64 `json:"hours"`
	Renewed   bool    `json:"renewed,omitempty"` // it comes just after a replacement
	RejectPPM float64 `json:"reject_ppm"`
	*Requirement
}

// Standing implements Entry, for all views and conditions together.
func (r *Requirement) Standing() (verdict, fault string) {
	for view := range ViewCount {
		if in := view.Of(r); in != nil {
			verdict = Worse(verdict, in.Verdict)
		}
	}
	for _, in := range r.Conditions {
		verdict = Worse(verdict, in.Verdict)
	}
	return verdict, r.Error
}
