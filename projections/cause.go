package projections

// A Cause says which entry keeps a project from passing, and by which rule.
type Cause struct {
	Path string `json:"path"` // such as "requirements/gap"
	Name string `json:"name,omitempty"`
	// Rule is what the entry breaks. A requirement breaks worst_case or statistical. A plan breaks drawing if it does not
	// hold a dimension, and otherwise step. A frame breaks position. An entry that could not be solved has unsolved.
	Rule      string `json:"rule"`
	View      string `json:"view,omitempty"`      // made or worn, if a requirement holds as drawn
	Condition string `json:"condition,omitempty"` // the one in which a requirement fails, if it holds in every view
	Dimension string `json:"dimension,omitempty"` // the one that a plan does not hold
}
