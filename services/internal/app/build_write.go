package app

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// A NewBuild is a unit that has been assembled.
type NewBuild struct {
	TrialRequest
	ID       string             `json:"id,omitempty"`   // One is made if it is left out.
	Name     string             `json:"name,omitempty"` // the unit's own serial
	Date     string             `json:"date,omitempty"` // by default today's, in UTC
	Note     string             `json:"note,omitempty"`
	Measured map[string]float64 `json:"measured,omitempty"`
}

// RecordedBuild is the answer to a NewBuild.
type RecordedBuild struct {
	Written
	ID string `json:"id"`
}

// A BuildChange gives what has been learnt of a unit since it was recorded. A value that is null is removed.
type BuildChange struct {
	Name     *string             `json:"name,omitempty"`
	Closed   map[string]*float64 `json:"closed,omitempty"`
	Measured map[string]*float64 `json:"measured,omitempty"`
}

// RecordBuild stores a unit, tied to the baseline that it was built to.
func (a *App) RecordBuild(ctx context.Context, write Write, w Workshop, given NewBuild) (RecordedBuild, error) {
	written, err := a.writeNewBuild(ctx, write, w, given)
	if err != nil { // A repeat finds its pieces in a build already.
		if written, err = a.FirstAnswer(ctx, write, err); err != nil {
			return RecordedBuild{}, err
		}
	}
	// The id is read from the log, so that a repeat is told the one that was made the first time.
	change, err := a.History.Change(w.Line, written.Revision)
	if err != nil {
		return RecordedBuild{}, err
	}
	recorded := RecordedBuild{Written: written, ID: given.ID}
	for _, e := range change.Events {
		if id, isBuild := entry.Path(e.Path).In(entry.Builds); isBuild && !written.Unchanged {
			recorded.ID = id
		}
	}
	return recorded, nil
}

func (a *App) writeNewBuild(ctx context.Context, write Write, w Workshop, given NewBuild) (Written, error) {
	given.Name = strings.TrimSpace(given.Name)
	if len(given.Serials) == 0 {
		return Written{}, refuse(Invalid, "serials", "bench.no_serials", "a build needs the serial of at least one piece")
	} else if w.Model.Build(given.ID) != nil {
		return Written{}, refuse(Conflict, "id", "bench.id_taken", "there is already a build %s", given.ID)
	} else if err := checkUnitName(w.Model, given.Name, ""); err != nil {
		return Written{}, err
	}
	trial, err := a.Try(ctx, w, given.TrialRequest)
	if err != nil {
		return Written{}, err
	}
	var serials []string
	for _, s := range trial.Scans {
		if s.State == ScanBuilt {
			return Written{}, &Refusal{Kind: Conflict, Field: "serials", Message: *s.MessageCoded}
		} else if s.State != ScanTaken {
			return Written{}, &Refusal{Kind: Invalid, Field: "serials", Message: *s.MessageCoded}
		}
		serials = append(serials, s.Piece)
	}
	if len(trial.ObstaclesCoded) > 0 {
		return Written{}, &Refusal{Kind: Invalid, Field: "serials", Message: message.Join("; ", trial.ObstaclesCoded...)}
	} else if err := checkFindings(trial.Unit, slices.Sorted(maps.Keys(given.Closed)), slices.Sorted(maps.Keys(given.Measured))); err != nil {
		return Written{}, err
	}
	stored := struct {
		Name     string             `json:"name,omitempty"`
		Note     string             `json:"note,omitempty"`
		Serials  []string           `json:"serials"`
		Date     string             `json:"date"`
		Baseline int                `json:"baseline,omitempty"`
		Closed   map[string]float64 `json:"closed,omitempty"`
		Measured map[string]float64 `json:"measured,omitempty"`
	}{Name: given.Name, Note: given.Note, Serials: serials, Date: given.Date, Closed: given.Closed, Measured: given.Measured}
	if stored.Date == "" {
		stored.Date = time.Now().UTC().Format(time.DateOnly)
	}
	if trial.Baseline != nil {
		stored.Baseline = trial.Baseline.Number
	}
	if given.ID == "" {
		given.ID = newBuildID(w.Model)
	}
	return a.patchBuild(ctx, write, w, given.ID, stored)
}

// newBuildID returns a free id. It is random, since two benches that counted on from one revision would choose the same.
func newBuildID(m *model.Model) string {
	for {
		if id := "b_" + strings.ToLower(rand.Text()[:6]); m.Build(id) == nil {
			return id
		}
	}
}

// checkUnitName refuses the serial of a unit if a build other than its own has that.
func checkUnitName(m *model.Model, name, own string) error {
	if other := m.FindBuild(name); other != nil && other.ID != own {
		return refuse(Conflict, "name", "bench.name_taken", "%.100q is already the serial of the build %s", name, other.ID)
	}
	return nil
}

// checkFindings refuses a size or a value that a unit's design has no place for. The model would store it, and nothing would show it.
func checkFindings(unit *solver.Build, closed, measured []string) error {
	takes := slices.Collect(maps.Values(unit.Takes))
	for _, link := range closed {
		if !slices.ContainsFunc(takes, func(t *solver.Take) bool { return t.Link == link && link != "" }) {
			return refuse(Invalid, "closed", "bench.closes_nothing", "%.100q is no shim, fitted size or setting of the design that this unit is built to", link)
		}
	}
	for _, id := range measured {
		if unit.Requirements[id] == nil {
			return refuse(Invalid, "measured", "bench.no_requirement", "%.100q is no requirement of the design that this unit is built to", id)
		}
	}
	return nil
}

// ChangeBuild records what was measured on a unit, and the shims or sizes that went in.
func (a *App) ChangeBuild(ctx context.Context, write Write, w Workshop, idOrName string, change BuildChange) (Written, error) {
	b, err := w.build(idOrName)
	if err != nil {
		return Written{}, err
	}
	if change.Name != nil {
		change.Name = new(strings.TrimSpace(*change.Name))
		if err := checkUnitName(w.Model, *change.Name, b.ID); err != nil {
			return Written{}, err
		}
	}
	closed, measured := givenValues(change.Closed), givenValues(change.Measured)
	b.Closed = closed
	unit, _, err := a.solveBuild(ctx, w, b, true)
	if err != nil {
		return Written{}, err
	} else if unit.ErrorCoded != nil && len(closed)+len(measured) > 0 {
		return Written{}, &Refusal{Kind: Invalid, Message: *unit.ErrorCoded}
	} else if err := checkFindings(unit, slices.Sorted(maps.Keys(closed)), slices.Sorted(maps.Keys(measured))); err != nil {
		return Written{}, err
	}
	return a.patchBuild(ctx, write, w, b.ID, change)
}

// givenValues leaves out those that are to be removed.
func givenValues(values map[string]*float64) map[string]float64 {
	given := map[string]float64{}
	for key, value := range values {
		if value != nil {
			given[key] = *value
		}
	}
	return given
}

// patchBuild merges some fields into a build, as an edit of the workshop's revision.
func (a *App) patchBuild(ctx context.Context, write Write, w Workshop, id string, fields any) (Written, error) {
	patch, err := json.Marshal(map[entry.Section]any{entry.Builds: map[string]any{id: fields}})
	if err != nil {
		return Written{}, err
	}
	edits, err := w.Model.Patch(patch)
	if err != nil {
		return Written{}, err
	}
	return a.Merge(ctx, write, w.Revision, edits)
}
