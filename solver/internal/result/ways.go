package result

import "tolchain/internal/message"

// Ways compares the ways to mend one requirement.
type Ways struct {
	Requirement string `json:"requirement"`
	Unit        string `json:"unit"`
	// Links are the dimensions that could be shimmed, fitted or set, the likeliest first.
	Links []string `json:"links"`
	Ways  []Way    `json:"ways"`
}

// A Way is one of them, tried on the whole model. If it has an Obstacle, it holds nothing else.
type Way struct {
	Way           string           `json:"way"` // centre, tighten, statistical, selection, shims, fitting or adjustment
	Obstacle      string           `json:"obstacle,omitempty"`
	ObstacleCoded *message.Message `json:"obstacle_coded,omitempty"`

	Patch   map[string]any `json:"patch,omitempty"`   // the merge patch that applies it
	Sizes   []Resized      `json:"sizes,omitempty"`   // what that changes on the drawings
	Closing *Closing       `json:"closing,omitempty"` // what it then takes at assembly
	// WorstCase is the range of the requirement afterwards, and MaxRejectPPM what a statistical verdict then allows.
	WorstCase    *Range  `json:"worst_case,omitempty"`
	MaxRejectPPM float64 `json:"max_reject_ppm,omitempty"`
	// Effects holds every requirement with limits that it changes, the mended one included.
	Effects map[string]Effect `json:"effects,omitempty"`
	// Breaks names the views and the plans that hold now, and would not afterwards.
	Breaks      []string          `json:"breaks,omitempty"`
	BreaksCoded []message.Message `json:"breaks_coded,omitempty"`
	// Warnings give the assumptions that it rests on.
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
}

// Resized is a dimension, or the zone of a frame, as it is written before and after a change.
type Resized struct {
	ID     string `json:"id"`
	Before string `json:"before"`
	After  string `json:"after"`
}
