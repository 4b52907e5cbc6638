package team_test

import (
	"errors"
	"testing"

	"tolchain/model"
	"tolchain/services/internal/team"
)

func TestWhatAnInspectorMayEdit(t *testing.T) {
	added := func(paths ...string) (edits []model.Edit) {
		for _, path := range paths {
			edits = append(edits, model.Edit{Op: model.Added, Path: path, New: []byte("{}")})
		}
		return edits
	}
	for name, c := range map[string]struct {
		edits   []model.Edit
		allowed bool
	}{
		"a batch":                    {added("measurements/m"), true},
		"a build":                    {added("builds/b"), true},
		"the order of batches":       {[]model.Edit{{Op: model.Reordered, Path: "measurements"}}, true},
		"a layout with a batch":      {added("inspection_layouts/l", "measurements/m"), true},
		"a layout alone":             {added("inspection_layouts/l"), false},
		"a batch and a size":         {added("measurements/m", "dimensions/d"), false},
		"what a batch was made with": {[]model.Edit{{Op: model.Changed, Path: "measurements/m", Field: "made_with"}}, false},
		"a part":                     {added("parts/p"), false},
		"a drawing":                  {added("drawings/d"), false},
		"a strip-down":               {added("stripdowns/s"), false},
		"a concession":               {added("concessions/c"), false},
		"a plan":                     {added("processes/p"), false},
		"a field of the project":     {[]model.Edit{{Op: model.Changed, Path: "project", Field: "name"}}, false},
	} {
		t.Run(name, func(t *testing.T) {
			err := newProject(t).state.Permit(team.Inspector, c.edits)
			var refusal team.Refusal
			if forbidden := errors.As(err, &refusal) && refusal.Kind == team.Forbidden; forbidden == c.allowed {
				t.Errorf("got %v", err)
			}
		})
	}
}
