package team

import (
	"encoding/json"

	"tolchain/events"
	"tolchain/model"
)

// originState is the part of a State that holds where the project was copied from.
type originState struct {
	Origin *Origin `json:",omitempty"`
}

// originNoted is the type of the event, in the first change of a copy, that names its source.
const originNoted = "origin.noted"

// Records says how much of what was recorded of real pieces a copy takes along.
type Records string

// The choices of records.
const (
	AllRecords Records = "all"
	// ValuesOnly keeps the measured values without their serials, and leaves out the builds and the concessions.
	ValuesOnly Records = "values"
	// NoRecords also leaves out the batches and the strip-downs.
	NoRecords Records = "none"
)

// A Source is the revision that a project was copied from.
type Source struct {
	Project      string  `json:"project"`
	Name         string  `json:"name,omitempty"` // that its model had
	Revision     int     `json:"revision"`
	Hash         string  `json:"hash"`               // of the change at that revision
	Baseline     int     `json:"baseline,omitempty"` // the number of the one that was copied
	BaselineName string  `json:"baseline_name,omitempty"`
	Records      Records `json:"records"`
	// OutdatedConclusion is set if the figures have changed since the report's conclusion was written.
	OutdatedConclusion bool `json:"outdated_conclusion,omitempty"`
}

// An Origin says what a project was copied from, by whom and when.
type Origin struct {
	Source
	Signature
}

// A Copy is what the first change of a copy holds beside its model.
type Copy struct {
	Source Source
	Files  []*File
}

// Events returns the one that notes the source, and those that name its files.
func (c *Copy) Events() (note events.Event, named []events.Event) {
	for _, f := range c.Files {
		named = append(named, events.Event{Type: string(AddFile), Area: events.Team, Path: string(files.Path(f.ID)), New: raw(facts{Name: f.Name, Size: f.Size})})
	}
	return events.Event{Type: originNoted, Area: events.Team, Path: projectPath, New: raw(c.Source)}, named
}

// SourceOf returns the source that an event notes, if it does.
func SourceOf(e events.Event) (source Source, ok bool) {
	ok = e.Type == originNoted && json.Unmarshal(e.New, &source) == nil
	return source, ok
}

func init() {
	extensions["origin"] = extension{
		decide: func(*State, Actor, Request, *model.Model) ([]events.Event, error) {
			return nil, refuse(Untimely, "", "team.origin_is_fixed", "a project's origin is noted when it is copied, and never changes")
		},
		apply: func(s *State, c *events.Change, e events.Event) error {
			s.Origin = &Origin{Signature: Signature{c.Author, c.Time}}
			return json.Unmarshal(e.New, &s.Origin.Source)
		},
	}
}
