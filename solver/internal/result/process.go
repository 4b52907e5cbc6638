package result

import "tolchain/internal/message"

// A Process holds the results of one process plan. In an angular direction they are slopes, per 100.
type Process struct {
	Verdict       string                       `json:"verdict"`
	Error         string                       `json:"error,omitempty"`
	Warnings      []string                     `json:"warnings,omitempty"`
	ErrorCoded    *message.Message             `json:"error_coded,omitempty"`
	WarningsCoded []message.Message            `json:"warnings_coded,omitempty"`
	Unit          string                       `json:"unit,omitempty"`
	States        []State                      `json:"states,omitempty"`
	Dimensions    map[string]*DrawingDimension `json:"dimensions,omitempty"`
	Blank         map[string]*Operation        `json:"blank,omitempty"`
	Cuts          map[string]*Operation        `json:"cuts,omitempty"`
	Diameters     map[string]*Diameter         `json:"diameters,omitempty"`    // by surface
	ShopVerdict   string                       `json:"shop_verdict,omitempty"` // of the rounded sizes
	// Statistical says that the chains count with their RSS, and not with their worst case.
	Statistical bool `json:"statistical,omitempty"`
}

// Standing implements Entry.
func (p *Process) Standing() (verdict, fault string) { return p.Verdict, p.Error }

// A State is a surface as the blank has it (number 0), or as a cut or a treatment leaves it.
type State struct {
	Surface  string   `json:"surface"`
	Number   int      `json:"number"`
	Position *float64 `json:"position,omitempty"` // in an axial plan
}

// An Operation is a blank size, a cut or a treatment. Its Range is a distance or, in a radial plan, the diameter that it makes.
// For a treatment it is how far out the surface moves or, if it does not move, the depth of the layer.
type Operation struct {
	*Range
	Order     int     `json:"order"`
	States    [2]int  `json:"states"`    // its ends, as indices; a cut's datum first
	Tolerance float64 `json:"tolerance"` // with the form error of a rough datum
	Shop      *Range  `json:"shop,omitempty"`
	Stock     *Stock  `json:"stock,omitempty"`
	// IntoMetal is the sign of the deviation with which a shop writes the size: -1 as in 31.69 -0.06, and 1 as in 8 +0.22.
	IntoMetal  int     `json:"into_metal,omitempty"`
	SetupError float64 `json:"setup_error,omitempty"` // that of its op, if it lies between the cut and its datum
	ErrorSum   float64 `json:"error_sum,omitempty"`   // of its elementary errors
	Labour     float64 `json:"labour,omitempty"`      // 2^(K - Ky), if its tolerance is tighter than its method's grade
	Passes     int     `json:"passes,omitempty"`      // for its greatest stock, if it has a pass depth

	Treatment   *Treatment        `json:"treatment,omitempty"`
	Remains     *Remains          `json:"remains,omitempty"`
	Faults      []string          `json:"faults,omitempty"` // why it makes the plan fail
	FaultsCoded []message.Message `json:"faults_coded,omitempty"`
}

// A Treatment is what a step that is no cut does to its surface. Its depths are those of one side of a diameter.
type Treatment struct {
	Coat       *Range  `json:"coat,omitempty"`
	Layer      *Range  `json:"layer,omitempty"`
	Growth     *Range  `json:"growth,omitempty"`
	Distortion float64 `json:"distortion,omitempty"`
}

// Remains is what is left of a hardened layer under the finished surface, coats aside. Its least is below zero if the cuts
// can go through the layer.
type Remains struct {
	Range
	ProcessChain
	Verdict string  `json:"verdict"`
	Limits  *Limits `json:"limits,omitempty"`
	Skew    float64 `json:"skew,omitempty"` // the part of its greatest that is there for the angular plans
}

// A ProcessChain is the operations that make a drawing dimension or a stock. In a radial plan its widths are runouts.
type ProcessChain struct {
	States       [2]int         `json:"states"`
	Links        map[string]int `json:"links"`
	Setups       map[string]int `json:"setups,omitempty"` // the setup errors that do not cancel, by op
	WorstCase    float64        `json:"worst_case"`
	RSS          float64        `json:"rss"`
	Statistical  bool           `json:"statistical,omitempty"` // it counts with its RSS
	Eccentricity *float64       `json:"eccentricity,omitempty"`
	Shop         *Range         `json:"shop,omitempty"` // what the rounded sizes give
}

// A Stock is what a cut takes off. In an angular plan it is the skew between the two states, and has no Range.
type Stock struct {
	*Range
	ProcessChain
	Skew float64 `json:"skew,omitempty"` // the part of its least that is there for the angular plans
	// Limit is the cut's max_stock. Without one, there is no Verdict.
	Limit   *float64 `json:"limit,omitempty"`
	Verdict string   `json:"verdict,omitempty"`
}

// A DrawingDimension is a dimension as a plan holds it.
type DrawingDimension struct {
	Verdict   string  `json:"verdict"`
	Tolerance float64 `json:"tolerance"`
	ProcessChain
	Cause      string           `json:"cause,omitempty"` // why it fails
	CauseCoded *message.Message `json:"cause_coded,omitempty"`
	CauseCut   string           `json:"cause_cut,omitempty"`
}

// A Diameter holds the results of one cylinder in a radial plan.
type Diameter struct {
	Verdict   string `json:"verdict"`
	Dimension string `json:"dimension"`
	Made      Range  `json:"made"`
	Blank     *Range `json:"blank,omitempty"`
	Shop      *Range `json:"shop,omitempty"`       // the blank, rounded
	IntoMetal int    `json:"into_metal,omitempty"` // as for an Operation

	Cause      string           `json:"cause,omitempty"` // why it fails
	CauseCoded *message.Message `json:"cause_coded,omitempty"`
}

// A DatumChoice is the best plan that the allowed datums give, beside the present one. If no plan holds the drawing,
// Best is the one that comes nearest, and its verdict says so.
type DatumChoice struct {
	Process      string            `json:"process"`
	Least        string            `json:"least"`
	Datums       map[string]string `json:"datums"` // of the cuts that change; none if the present plan is the best
	Present      Candidate         `json:"present"`
	Best         Candidate         `json:"best"`
	Combinations float64           `json:"combinations"`
	Tried        int               `json:"tried"`
	Exact        bool              `json:"exact"` // every combination was tried
}

// A Candidate is one plan with what it is judged by.
type Candidate struct {
	Cost   float64 `json:"cost"`
	Stock  float64 `json:"stock"`
	Passes int     `json:"passes,omitempty"` // of all cuts, if any has a pass depth
	*Process
}
