package docs_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

func (r *reader) solveModel(b *codeBlock) {
	name, folder := cmp.Or(b.title(), "model.yaml"), r.TempDir()
	writeText(r.T, filepath.Join(folder, name), b.text())
	printed, exitCode := finish(r.T, process(r.T, folder, "tolchain", "check", name))
	switch solved := exitCode == 0 || exitCode == 1; {
	case solved && b.has("invalid"):
		r.failAt(b.line, "the model is marked as invalid, and it solves:\n%s", printed)
	case !solved && !b.has("invalid"):
		r.failAt(b.line, "the model does not solve:\n%s", printed)
	}
}

// A shape is the part of a JSON Schema that says which keys a value may have.
type shape struct {
	Properties           map[string]*shape
	AdditionalProperties *shape // of each entry of a map
	Items                *shape
	AnyOf                []*shape
	closed               bool // the schema is false
}

func (s *shape) UnmarshalJSON(data []byte) error {
	type plain shape
	if s.closed = string(data) == "false"; s.closed {
		return nil
	}
	return json.Unmarshal(data, (*plain)(s))
}

// places returns a shape, and all those within it.
func (s *shape) places() []*shape {
	if s == nil || s.closed {
		return nil
	}
	all := []*shape{s}
	for _, inner := range slices.Concat(slices.Collect(maps.Values(s.Properties)), s.AnyOf, []*shape{s.AdditionalProperties, s.Items}) {
		all = append(all, inner.places()...)
	}
	return all
}

// strayKeys returns the keys within a value that have no place in the shape.
func (s *shape) strayKeys(value *yaml.Node) (stray []string) {
	if s != nil && len(s.AnyOf) > 0 {
		return fewestStrayKeys(s.AnyOf, value)
	}
	s = cmp.Or(s, &shape{})
	for i, inner := range value.Content {
		switch {
		case value.Kind == yaml.SequenceNode:
			stray = append(stray, s.Items.strayKeys(inner)...)
		case i%2 == 1:
			key := value.Content[i-1].Value
			place := cmp.Or(s.Properties[key], s.AdditionalProperties)
			if place == nil || place.closed {
				stray = append(stray, key)
			}
			stray = append(stray, place.strayKeys(inner)...)
		}
	}
	return stray
}

func fewestStrayKeys(shapes []*shape, value *yaml.Node) []string {
	var tries [][]string
	for _, s := range shapes {
		tries = append(tries, s.strayKeys(value))
	}
	return slices.MinFunc(tries, func(a, b []string) int { return cmp.Compare(len(a), len(b)) })
}

func (r *reader) checkFragment(b *codeBlock) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(b.text()), &document); err != nil || len(document.Content) == 0 {
		r.failAt(b.line, "the block is not YAML: %v", err)
		return
	}
	var schema shape
	readJSON(r.T, "../services/internal/gateway/model.schema.json", &schema)
	if stray := fewestStrayKeys(schema.places(), document.Content[0]); len(stray) > 0 {
		r.failAt(b.line, "the fragment fits no place in the model file; the nearest has no keys %s", strings.Join(stray, ", "))
	}
}
