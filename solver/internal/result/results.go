// Package result holds the documents that the solver gives, and the rules for their verdicts, views and digits.
package result

// Results is the results document. It holds no NaN and no infinity: a figure that does not exist is left out.
// Each map of entries is a section, by the name that the model has for it.
type Results struct {
	Verdict      string                  `json:"verdict"`
	Requirements map[string]*Requirement `json:"requirements"`
	Frames       map[string]*Frame       `json:"frames,omitempty"`
	Processes    map[string]*Process     `json:"processes,omitempty"`
	Measurements map[string]*Measured    `json:"measurements,omitempty"` // by what was measured
	Wear         map[string]*WearFit     `json:"wear,omitempty"`         // by the service link that has strip-downs
	// Builds and Nonconforming are by the id of the build, and by the serial. A Live leaves them out, and a Bench adds them.
	Builds        map[string]*Build         `json:"builds,omitempty"`
	Nonconforming map[string]*Nonconforming `json:"nonconforming,omitempty"`
	Yield         *Yield                    `json:"yield"`
	Refining      bool                      `json:"refining,omitempty"` // some figures are still first estimates
}

// Changes are the part of the results that has changed: they hold only the entries that were solved again.
type Changes struct {
	Results
	Removed []string `json:"removed,omitempty"` // the paths of entries that are gone
}
