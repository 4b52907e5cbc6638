package result

import "tolchain/internal/message"

// A Chance is the chance of failure against hours. Each point is the share of units that are outside the limits at that hour.
// It is not the share that have failed by that hour, so it falls again when a part is replaced.
type Chance struct {
	Points []ChancePoint `json:"points"`
	// Sparse says that replacements lie between the points, so that no line may be drawn through them.
	Sparse bool `json:"sparse,omitempty"`
}

// A ChancePoint is the reject rate at one moment of the life.
type ChancePoint struct {
	Hours      float64 `json:"hours"`
	Renewed    bool    `json:"renewed,omitempty"` // it comes just after a replacement
	RejectPPM  float64 `json:"reject_ppm"`
	UpperBound bool    `json:"upper_bound,omitempty"` // no reject was found, and the rate is below RejectPPM
}

// A Cause says which limit a worn requirement crosses when it first fails, and what has moved it there. For one that does not
// fail, it is of the nearer limit at the worst moment.
type Cause struct {
	Limit string `json:"limit"` // min or max
	Moves []Move `json:"moves"` // the one that takes it furthest towards that limit first
}

// A Move is how far one service link has moved a requirement, where the worst case comes nearest to a limit.
type Move struct {
	Link    string  `json:"link"`
	Towards float64 `json:"towards"` // in the requirement's unit; negative if it moves it away from the limit
}

// A ProductLife follows all requirements together over the service life.
type ProductLife struct {
	// Chance is the chance of a unit being outside the limits of any requirement. It allows for the sizes that they share.
	Chance Chance `json:"chance"`
	// Interval is nil if no part is replaced.
	Interval *CommonInterval `json:"interval,omitempty"`
}

// A CommonInterval is the longest interval, common to the parts that are replaced, that keeps every requirement. The whole
// model has been solved with it.
type CommonInterval struct {
	Verdict string   `json:"verdict"`           // Fail if none was found
	Hours   *float64 `json:"hours,omitempty"`   // nil if none was found, or if the parts need not be replaced
	Failing []string `json:"failing,omitempty"` // the requirements that it does not keep (the first 100)
}

// A WearFit is the rate of wear that the strip-downs of a service link give. Rates are in its Unit for each 1,000 hours.
type WearFit struct {
	Error      string           `json:"error,omitempty"` // then it holds no figures
	ErrorCoded *message.Message `json:"error_coded,omitempty"`
	Unit       string           `json:"unit"`
	Count      int              `json:"count"` // of parts
	Rate       Estimate         `json:"rate"`  // the mean of all parts
	Sigma      Estimate         `json:"sigma"` // of the rate from part to part, without the scatter of the new size
	// New is what the size is taken to have been in the parts that were not measured when new, for each size that those were made to.
	New   []NewSize  `json:"new,omitempty"`
	Parts []WornPart `json:"parts,omitempty"` // for a picture; of very many, an even choice
	// Used says that the link takes its rate from this fit.
	Used bool `json:"used,omitempty"`
	// Warnings give each reason to doubt it.
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
}

// An Estimate is a figure with its 95 % interval.
type Estimate struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// A NewSize is the mean and the standard deviation of a size in new parts.
type NewSize struct {
	Mean  float64 `json:"mean"`
	Sigma float64 `json:"sigma"`
}

// A WornPart is the change of one part's size after some hours.
type WornPart struct {
	Hours  float64 `json:"hours"`
	Change float64 `json:"change"`
}

// Standing implements Entry. A fit has no verdict; one that fails is an error of the requirements that use it.
func (f *WearFit) Standing() (verdict, fault string) { return "", f.Error }

// Intervals is a proposal of intervals of replacement. If its verdict is Fail, it holds only the Obstacles.
type Intervals struct {
	Verdict        string            `json:"verdict"`
	Obstacles      []string          `json:"obstacles,omitempty"`
	ObstaclesCoded []message.Message `json:"obstacles_coded,omitempty"`
	LifeHours      float64           `json:"life_hours"`
	StepHours      float64           `json:"step_hours"` // every interval is a multiple of this
	// Optimal says that the search has ruled out all cheaper intervals. Otherwise they are the best that were found.
	Optimal bool            `json:"optimal"`
	Parts   []SpareInterval `json:"parts,omitempty"`
	Cost    *UpkeepCost     `json:"cost,omitempty"`
	// Before is the cost of the present intervals. It is nil if those are too many to count.
	Before        *UpkeepCost `json:"before,omitempty"`
	BeforeVerdict string      `json:"before_verdict"` // of all requirements, with the present intervals
	// Patch is the merge patch that applies it. It is empty if the present intervals are the answer.
	Patch        map[string]any    `json:"patch,omitempty"`
	Requirements map[string]Effect `json:"requirements,omitempty"` // those that the parts wear
	// Warnings give the assumptions that it rests on.
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
}

// A SpareInterval says how often one part is replaced. An interval is left out where the part stays in for the whole life.
type SpareInterval struct {
	Part         string   `json:"part"` // the spare that its links name, or its one link
	Links        []string `json:"links"`
	Before       float64  `json:"before,omitempty"`
	Hours        float64  `json:"hours,omitempty"`
	Replacements int      `json:"replacements"` // within the life
	Cost         float64  `json:"cost"`         // of those, without their stops
}

// An UpkeepCost is what the replacements of one life cost.
type UpkeepCost struct {
	PerHour float64 `json:"per_hour"`
	Total   float64 `json:"total"`
	Stops   int     `json:"stops"`
	OfStops float64 `json:"of_stops"` // their part of the total
}
