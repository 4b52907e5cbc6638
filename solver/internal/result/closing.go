package result

// A Closing says how a requirement is met at assembly. Before and Compensation are in the requirement's unit, and the sizes of
// its link in Unit. The maps of shims and groups are by their numbers, which count from 1.
type Closing struct {
	Way  string `json:"way"`            // selection, shims, fitting or adjustment
	Link string `json:"link,omitempty"` // the dimension that is chosen, fitted or set
	Unit string `json:"unit,omitempty"`
	// Before is the worst case without the closing, in which an adjusted link stands at its middle.
	Before       *Range   `json:"before,omitempty"`
	Compensation *float64 `json:"compensation,omitempty"` // by how much that is wider than the limits
	Count        int      `json:"count,omitempty"`        // of groups, shims, or steps of an adjustment
	Step         *float64 `json:"step,omitempty"`

	Sizes map[string]*Shim `json:"sizes,omitempty"`
	Usage []ShimUsage      `json:"usage,omitempty"` // where shims are used in packs

	Sorted    []string           `json:"sorted,omitempty"` // the dimensions that are sorted, in their order
	Groups    map[string]*Group  `json:"groups,omitempty"`
	Unmatched map[string]float64 `json:"unmatched,omitempty"` // the share of each part made that is good, and finds no mate
	Scrap     map[string]float64 `json:"scrap,omitempty"`     // the share that is read as outside its limits

	Stock *FittingStock `json:"stock,omitempty"`
	// Correction is the change of a fitted link's nominal with which the worst case ends just on the far limit.
	Correction *float64 `json:"correction,omitempty"`
	// Travel holds the settings of an adjustment that bring the worst cases just to the limits. If Compensation is zero, any one
	// setting within it serves every unit.
	Travel *Range `json:"travel,omitempty"`
	Stops  *Range `json:"stops,omitempty"` // between which an adjustment can be set
	// Share is the share of the assemblies which need more fitting than the least, or whose adjustment ends at a stop.
	Share *float64 `json:"share,omitempty"`

	// Shapes holds, for each sorted dimension, its distribution. For the one link of any other way, it holds that of the size
	// which is needed or, in fitting, of the stock. The counts are per million.
	Shapes map[string]*Histogram `json:"shapes,omitempty"`
}

// A Shim is one thickness that a fitter can take.
type Shim struct {
	Nominal float64   `json:"nominal"`
	Min     float64   `json:"min"`
	Max     float64   `json:"max"`
	Share   *float64  `json:"share,omitempty"` // of the assemblies that take it
	Pack    []float64 `json:"pack,omitempty"`  // the nominals of the shims that make it up
	// Serves is the range of needed sizes for which it is taken. A needed size is the one that would bring the requirement to the
	// middle of its limits.
	Serves Range `json:"serves"`
	// Reading is the same range as the fitter measures it: the requirement with the shim left out, in the requirement's unit.
	// It is nil where the shim's effect depends on the other sizes.
	Reading *Range `json:"reading,omitempty"`
}

// ShimUsage says how many shims of one size 100 assemblies take.
type ShimUsage struct {
	Nominal    float64 `json:"nominal"`
	PerHundred float64 `json:"per_hundred"`
}

// A Group is one set of bands whose parts are assembled together.
type Group struct {
	Links     map[string]*Band `json:"links"`
	Share     float64          `json:"share"` // its assemblies, as a share of the parts made
	WorstCase *Range           `json:"worst_case,omitempty"`
}

// A Band is the sizes of one dimension that belong to a group.
type Band struct {
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Unit  string  `json:"unit"`
	Share float64 `json:"share"` // of the parts made
}

// FittingStock is the metal that fitting takes, as a change of the link's size.
type FittingStock struct {
	Min  float64  `json:"min"`
	Max  float64  `json:"max"`
	Mean *float64 `json:"mean,omitempty"`
}
