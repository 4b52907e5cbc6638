package result

import "tolchain/internal/message"

// A Matching is a pick list: the most units that were found in the free pieces, with every requirement holding in each.
type Matching struct {
	Count int `json:"count"`
	// Exact says that no pick list has more units. None has more than UpperBound.
	Exact      bool `json:"exact"`
	UpperBound int  `json:"upper_bound"`
	// Random is how many good units it would give on average to put the same pieces together at random, with no second try.
	Random          float64 `json:"random"`
	RandomEstimated bool    `json:"random_estimated,omitempty"` // from a sample of the sets
	// Obstacles lists the requirements that fail whatever the pieces are.
	Obstacles     []string          `json:"obstacles,omitempty"`
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`

	Parts        []*MatchedPart        `json:"parts"`
	Requirements []*MatchedRequirement `json:"requirements"`
	// Sets holds the serials of each unit, in the order of Parts. Units says more of each, in the order of Sets.
	Sets  [][]string     `json:"sets"`
	Units []*MatchedUnit `json:"units"`
}

// A MatchedPart is one of which each set has a piece.
type MatchedPart struct {
	Part     string   `json:"part"`
	Pieces   int      `json:"pieces"`           // that took part
	LeftOver []string `json:"left_over"`        // those of them that are in no set
	Rework   []string `json:"rework,omitempty"` // free, but left out until they are reworked and measured again
	Newer    int      `json:"newer,omitempty"`  // the pieces that were left out because only the oldest were asked for
}

// A MatchedRequirement is one that has limits, and rests on the sizes of the matched parts.
type MatchedRequirement struct {
	ID     string  `json:"id"`
	Unit   string  `json:"unit"`
	Limits *Limits `json:"limits,omitempty"`
}

// A MatchedUnit is what is known of one set.
type MatchedUnit struct {
	// Margins gives the least margin of each of the matching's requirements, over all views and conditions. A statistical one whose
	// margin is not known is left out.
	Margins map[string]float64 `json:"margins"`
	Takes   map[string]*Take   `json:"takes,omitempty"` // by the requirement
	// Undecided lists its pieces that are out of their drawing limits, and have no concession yet.
	Undecided []string `json:"undecided,omitempty"`
}
