package result

import "tolchain/internal/message"

// A Build holds the results of one unit, which is made of some measured pieces and, for the rest, of parts as made. It is no
// Entry, since it does not change the verdict of the project.
type Build struct {
	Verdict       string            `json:"verdict"`
	Error         string            `json:"error,omitempty"`
	Warnings      []string          `json:"warnings,omitempty"`
	ErrorCoded    *message.Message  `json:"error_coded,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
	Pieces        []*Piece          `json:"pieces,omitempty"`
	// Requirements holds each for this very unit, with its worn view and its conditions.
	Requirements map[string]*Requirement `json:"requirements,omitempty"`
	// Takes says, by the requirement, what closes it in this unit.
	Takes map[string]*Take `json:"takes,omitempty"`
}

// A Piece is one part with a serial.
type Piece struct {
	Serial    string                `json:"serial"` // as part.SERIAL, where two parts have the same
	Part      string                `json:"part"`
	Sizes     map[string]*PieceSize `json:"sizes,omitempty"` // by what was measured
	Build     string                `json:"build,omitempty"` // that it is in
	BuildName string                `json:"build_name,omitempty"`
	// Concession is the id of the last decision on it, and Decision what that is.
	Concession string `json:"concession,omitempty"`
	Decision   string `json:"decision,omitempty"`
	// Undecided says that it is out of its limits, and that no concession is on the sizes which it has now.
	Undecided bool `json:"undecided,omitempty"`
}

// A PieceSize is the value that counts for one size of a piece.
type PieceSize struct {
	Value    float64 `json:"value"`
	Unit     string  `json:"unit"`
	Accuracy float64 `json:"accuracy,omitempty"` // the full width of the gauge's error
	Batch    string  `json:"batch,omitempty"`
	Limits   *Range  `json:"limits,omitempty"` // on the drawing, with any bonus that the piece has
	// Excess is how far the value is beyond those, to either side.
	Excess float64 `json:"excess,omitempty"`
}

// A Take is what closes a requirement in one unit. Sizes are in Unit.
type Take struct {
	Way  string `json:"way"`
	Link string `json:"link,omitempty"`
	Unit string `json:"unit,omitempty"`
	// Size is the nominal of the shim, the stock that comes off, or the setting, for the most likely unit of these pieces. If it is
	// Recorded, it is the size that the link has got.
	Size     *float64  `json:"size,omitempty"`
	Recorded bool      `json:"recorded,omitempty"`
	Range    *Range    `json:"range,omitempty"`  // of the same, over all that is not known of the unit
	Number   int       `json:"number,omitempty"` // of the shim or the group, from 1
	Pack     []float64 `json:"pack,omitempty"`   // the shims that make it up
	// Possible lists the numbers of the shims that the unit may need, if that is not certain. The fitter's reading then decides.
	Possible []int `json:"possible,omitempty"`
	// Groups gives the group of each sorted size that is measured, or 0 for one that is in none.
	Groups map[string]int `json:"groups,omitempty"`
}

// Nonconforming is a piece that is out of its drawing limits.
type Nonconforming struct {
	Piece
	Verdict       string            `json:"verdict"` // of a unit of it and of parts as made
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`
	// Requirements holds the requirements that rest on a size which is out, for such a unit.
	Requirements map[string]*Requirement `json:"requirements"`
	// Life says, by the requirement, what the excess costs of the service life.
	Life map[string]*LifeLost `json:"life,omitempty"`
	// RescuedBy lists the first free pieces of other parts with any one of which every requirement holds, and Rescuers counts them.
	RescuedBy []string `json:"rescued_by"`
	Rescuers  int      `json:"rescuers"`
	// Untried counts the free pieces that the search did not reach, within its limit of work.
	Untried int `json:"untried,omitempty"`
}

// LifeLost compares when a requirement first fails with a piece, and with the same piece on its limits. Hours are nil where it
// holds for as long as it is followed.
type LifeLost struct {
	Hours        *float64 `json:"hours,omitempty"`
	HoursOnLimit *float64 `json:"hours_on_limit,omitempty"`
	Lost         *float64 `json:"lost,omitempty"` // nil unless both are known; it is below zero if the excess helps
}
