// Package examples holds the example models, and the files to import, that the server offers.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed *.yaml *.csv *.step
var files embed.FS

// IDs returns the examples, in the order in which to show them.
func IDs() []string {
	return []string{"gearbox", "shimmed-gearbox", "numbered-gearboxes", "gearbox-cover", "pump", "four-plates", "motor-end-gap", "oven-door-hinge", "one-way-clutch", "flange", "six-plates", "carriage"}
}

// File returns the model file of an example, or nil.
func File(id string) []byte {
	data, _ := files.ReadFile(id + ".yaml")
	return data
}

// Files returns the model files, and the files to import.
func Files() fs.FS {
	return files
}
