package app

import (
	"context"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/agreement"
	"tolchain/solver"
)

// MaxBuilds is the most that one request lists or compares, since each is solved for it.
const MaxBuilds = 200

// A ListedBuild is what is recorded of a unit, with its verdicts.
type ListedBuild struct {
	ID       string                       `json:"id"`
	Name     string                       `json:"name,omitempty"`
	Date     string                       `json:"date,omitempty"`
	Serials  []string                     `json:"serials"`
	Baseline *BuiltTo                     `json:"baseline,omitempty"` // Without one, the main line's design judges it.
	Closed   map[string]float64           `json:"closed,omitempty"`
	Measured map[string]agreement.Reading `json:"measured,omitempty"`
	Verdict  string                       `json:"verdict"` // that is predicted
	// MeasuredVerdict is the verdict of the measured values against their limits, if there are any.
	MeasuredVerdict string `json:"measured_verdict,omitempty"`
}

// A BuildPage is some builds, the newest first.
type BuildPage struct {
	Revision int           `json:"revision"`
	Total    int           `json:"total"` // that the search finds
	Builds   []ListedBuild `json:"builds"`
}

// A ShownBuild is a build with all its results.
type ShownBuild struct {
	Revision int `json:"revision"`
	ListedBuild
	Unit *solver.Build `json:"unit"`
}

func (w Workshop) build(idOrName string) (*model.Build, error) {
	if b := w.Model.FindBuild(idOrName); b != nil {
		return b, nil
	}
	return nil, refuse(NotFound, "build", "bench.no_build", "there is no build %.100q", idOrName)
}

// newestBuilds returns the ids of all builds, from the one that was recorded last.
func (w Workshop) newestBuilds() []string {
	ids := w.Model.IDs(string(entry.Builds))
	slices.Reverse(ids)
	return ids
}

func (a *App) showBuild(ctx context.Context, w Workshop, b *model.Build, quick bool) (*ShownBuild, error) {
	unit, design, err := a.solveBuild(ctx, w, b, quick)
	if err != nil {
		return nil, err
	}
	listed := ListedBuild{ID: b.ID, Name: b.Name, Date: b.Date, Serials: b.Serials, Baseline: design.builtTo, Closed: b.Closed, Verdict: unit.Verdict}
	listed.Measured, listed.MeasuredVerdict = agreement.Readings(unit, b.Measured)
	return &ShownBuild{w.Revision, listed, unit}, nil
}

// Build returns the one with an id, or with a unit's serial.
func (a *App) Build(ctx context.Context, w Workshop, idOrName string) (*ShownBuild, error) {
	b, err := w.build(idOrName)
	if err != nil {
		return nil, err
	}
	return a.showBuild(ctx, w, b, false)
}

// Builds lists the builds whose id, name, date or pieces hold a text, in any case. Each takes a turn of its own at the bench, so that a
// scan waits for one at most.
func (a *App) Builds(ctx context.Context, w Workshop, search string, offset, limit int) (*BuildPage, error) {
	ids := w.newestBuilds()
	if search = strings.ToLower(strings.TrimSpace(search)); search != "" {
		ids = slices.DeleteFunc(ids, func(id string) bool {
			b := w.Model.Build(id)
			return !slices.ContainsFunc(append(b.Serials, b.ID, b.Name, b.Date), func(text string) bool { return strings.Contains(strings.ToLower(text), search) })
		})
	}
	page := &BuildPage{Revision: w.Revision, Total: len(ids), Builds: []ListedBuild{}}
	ids = ids[min(offset, len(ids)):]
	for _, id := range ids[:min(limit, len(ids))] {
		shown, err := a.showBuild(ctx, w, w.Model.Build(id), true)
		if err != nil {
			return nil, err
		}
		page.Builds = append(page.Builds, shown.ListedBuild)
	}
	return page, nil
}

// An Agreement compares what was predicted and what was measured, over the latest builds that have a measured value.
type Agreement struct {
	Revision     int                    `json:"revision"`
	Builds       int                    `json:"builds"`       // that are compared
	Level        float64                `json:"level"`        // bounds the chance of a false alarm of bias or scatter, for each requirement
	LeastTested  int                    `json:"least_tested"` // the readings that those tests need
	Requirements []RequirementAgreement `json:"requirements"`
}

// A RequirementAgreement holds the readings of one requirement, the oldest first. Its unit and limits are those of the newest.
type RequirementAgreement struct {
	ID     string         `json:"id"`
	Unit   string         `json:"unit"`
	Limits *solver.Limits `json:"limits,omitempty"`
	agreement.Summary
	Readings []BuildReading `json:"readings"`
}

// A BuildReading is a reading, with the build that it is of.
type BuildReading struct {
	Build string `json:"build"`
	Name  string `json:"name,omitempty"`
	agreement.Reading
}

// Agreement compares some number of the latest builds that have been measured.
func (a *App) Agreement(ctx context.Context, w Workshop, latest int) (*Agreement, error) {
	all := &Agreement{Revision: w.Revision, Level: agreement.Level, LeastTested: agreement.LeastTested, Requirements: []RequirementAgreement{}}
	byID := map[string]*RequirementAgreement{}
	for _, id := range w.newestBuilds() {
		if all.Builds == latest {
			break
		}
		b := w.Model.Build(id)
		if b.Measured == nil {
			continue
		}
		shown, err := a.showBuild(ctx, w, b, true)
		if err != nil {
			return nil, err
		}
		all.Builds++
		for requirement, reading := range shown.Measured {
			r := shown.Unit.Requirements[requirement]
			if r == nil || r.Verdict == solver.Error {
				continue
			} else if byID[requirement] == nil {
				byID[requirement] = &RequirementAgreement{ID: requirement, Unit: r.Unit, Limits: r.Limits}
			}
			if of := byID[requirement]; of.Unit == r.Unit {
				of.Readings = append(of.Readings, BuildReading{b.ID, b.Name, reading})
			}
		}
	}
	for _, of := range byID {
		slices.Reverse(of.Readings)
		readings := make([]agreement.Reading, len(of.Readings))
		for i, r := range of.Readings {
			readings[i] = r.Reading
		}
		of.Summary = agreement.Compare(readings)
		all.Requirements = append(all.Requirements, *of)
	}
	slices.SortFunc(all.Requirements, func(a, b RequirementAgreement) int { return strings.Compare(a.ID, b.ID) })
	return all, nil
}
