// Package examples holds the example models, and the files to import, that the server offers.
package examples

import (
	"embed"
	"io/fs"
	"path"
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

// Input returns an example of a file to import, such as "idler.step" or "end-play.csv", or nil.
func Input(name string) []byte {
	if path.Ext(name) == ".yaml" {
		return nil
	}
	data, _ := files.ReadFile(name)
	return data
}

// Files returns the model files, and the files to import.
func Files() fs.FS {
	return files
}
