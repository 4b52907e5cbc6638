package result

import "tolchain/internal/message"

// An Allocation is a proposal of tolerances. If its verdict is Fail, it holds only the Conflicts.
type Allocation struct {
	Verdict    string     `json:"verdict"`
	Conflicts  []Conflict `json:"conflicts,omitempty"`
	Cost       *float64   `json:"cost,omitempty"`
	CostBefore *float64   `json:"cost_before,omitempty"`
	// Optimal says that every chain is linear, and either normal or judged by its worst case, so that no allocation is
	// cheaper. Otherwise it is the best that was found.
	Optimal      bool                  `json:"optimal"`
	Dimensions   map[string]*Allocated `json:"dimensions,omitempty"`
	Zones        map[string]*Allocated `json:"zones,omitempty"`
	Operations   map[string]*Allocated `json:"operations,omitempty"`
	Wear         map[string]*Allocated `json:"wear,omitempty"` // the greatest rates
	Requirements map[string]Effect     `json:"requirements,omitempty"`
	Processes    map[string]PlanEffect `json:"processes,omitempty"` // the plans that it changes
	// Breaks names the views and the plans that hold now, and would not. It can break only those that it was not asked to hold.
	Breaks      []string          `json:"breaks,omitempty"`
	BreaksCoded []message.Message `json:"breaks_coded,omitempty"`
	// Savings gives, for each binding requirement, the cost that would be saved for each unit by which its limits were
	// moved out. It holds for small moves.
	Savings      map[string]float64         `json:"savings,omitempty"`
	SavingsCoded map[string]message.Message `json:"savings_coded,omitempty"` // the names of those
	// The costs of the two methods by hand, where they are feasible.
	EqualTolerance *float64       `json:"equal_tolerance_cost,omitempty"`
	EqualGrade     *float64       `json:"equal_grade_cost,omitempty"`
	Patch          map[string]any `json:"patch,omitempty"` // the merge patch that applies it
	// Warnings give the assumptions that it rests on, and name the tolerances that only their ranges limit.
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
}

// Allocated is one tolerance, after and before.
type Allocated struct {
	Tolerance float64 `json:"tolerance"`
	Before    float64 `json:"before"`
	Unit      string  `json:"unit"`
	Cost      float64 `json:"cost"`
	Fixed     bool    `json:"fixed,omitempty"` // it stays, and has no part in the cost
	// Unlimited says that it was widened to the end of its range, since no requirement or plan stopped it sooner.
	Unlimited bool `json:"unlimited,omitempty"`
	// Quality, for a service link, names the parameter of the surface's quality of which Tolerance is the greatest value.
	Quality string `json:"quality,omitempty"`
}

// A Conflict is a requirement that cannot be held with the tightest tolerances that are allowed.
type Conflict struct {
	Requirement  string           `json:"requirement"`
	Fixed        []string         `json:"fixed,omitempty"` // its links that cannot vary
	Message      string           `json:"message"`
	MessageCoded *message.Message `json:"message_coded,omitempty"`
}

// A Centring answers "what should I change?" for one requirement.
type Centring struct {
	Requirement string   `json:"requirement"`
	Unit        string   `json:"unit"`
	Offset      float64  `json:"offset"`   // how far the requirement is from where it should be
	Remedies    []Remedy `json:"remedies"` // the best first; none if it is centred
	// Warnings give any reason to doubt that the remedies do what the requirement is meant to ask.
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
}

// A Remedy moves the nominal of one dimension, and keeps its tolerance.
type Remedy struct {
	Dimension string  `json:"dimension"`
	Unit      string  `json:"unit"`
	Move      float64 `json:"move"`
	Nominal   float64 `json:"nominal"` // after the move
	Size      string  `json:"size"`    // what to write in the model
	// Effects holds every requirement with limits that the move changes, the centred one included.
	Effects map[string]Effect `json:"effects"`
	// Breaks names the views and the plans that hold now, and would not after the move.
	Breaks      []string          `json:"breaks,omitempty"`
	BreaksCoded []message.Message `json:"breaks_coded,omitempty"`
}

// An Effect is what a remedy or an allocation does to a requirement.
type Effect struct {
	Before Outcome `json:"before"`
	After  Outcome `json:"after"`
}

// An Outcome is the gist of a requirement's results. When worn, its margin and prediction are those of the worst moment.
type Outcome struct {
	Verdict    string              `json:"verdict"`
	Unit       string              `json:"unit"`
	Nominal    *float64            `json:"nominal,omitempty"`
	Margin     *float64            `json:"margin,omitempty"`
	Prediction *Prediction         `json:"prediction,omitempty"`
	Made       *Outcome            `json:"made,omitempty"`
	Worn       *Outcome            `json:"worn,omitempty"`
	Conditions map[string]*Outcome `json:"conditions,omitempty"`
}

// A PlanEffect is what a remedy or an allocation does to a process plan.
type PlanEffect struct {
	Before  string   `json:"before"` // its verdicts
	After   string   `json:"after"`
	Failing []string `json:"failing,omitempty"` // the drawing dimensions and the steps whose limits it then does not hold
}
