package live

import (
	"encoding/json"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/app"
)

// A Snapshot is a whole revision. Its results are the results document, or nil if there are none yet.
type Snapshot struct {
	Type     string               `json:"type"`
	Revision int                  `json:"revision"`
	Hash     string               `json:"hash,omitempty"` // of the change at that revision
	Model    json.Marshaler       `json:"model"`
	Sizes    map[string]*app.Size `json:"sizes"`
	Results  any                  `json:"results"`
}

// SnapshotOf returns the snapshot of a model, without results. A lean one has the model as Model.LeanJSON writes it.
func SnapshotOf(m *model.Model, revision int, hash string, lean bool) Snapshot {
	snapshot := Snapshot{Type: "snapshot", Revision: revision, Hash: hash, Model: m, Sizes: app.AllSizes(m)}
	if lean {
		snapshot.Model = m.LeanJSON()
	}
	return snapshot
}

// A Change is one new revision, with the sizes that it may have changed.
type Change struct {
	Type string `json:"type"`
	*events.Change
	Hash    string               `json:"hash,omitempty"`
	Sizes   map[string]*app.Size `json:"sizes"`
	Results *struct{}            `json:"results,omitempty"` // hides those of a baseline
}

// resultsMessage returns the results document, of only what was solved again, as a message.
func resultsMessage(r projections.Results) any {
	document := app.ResultsDocument(r)
	document["type"] = "results"
	return document
}

// A Presence says that someone has come, moved or gone.
type Presence struct {
	Type string `json:"type"`
	Person
}

// A Ready ends the greeting. You is the id of the socket.
type Ready struct {
	Type         string           `json:"type"`
	Revision     int              `json:"revision"`
	Hash         string           `json:"hash,omitempty"` // of the change at that revision
	You          string           `json:"you"`
	People       []Person         `json:"people"`
	Damage       string           `json:"damage"`
	DamageCoded  *message.Message `json:"damage_coded,omitempty"`
	Trouble      string           `json:"trouble"`
	TroubleCoded *message.Message `json:"trouble_coded,omitempty"`
}

// A Status says that trouble has begun or, with an empty text, has ended.
type Status struct {
	Type         string           `json:"type"`
	Trouble      string           `json:"trouble"`
	TroubleCoded *message.Message `json:"trouble_coded,omitempty"`
}

// A Pong answers a ping.
type Pong struct {
	Type string `json:"type"`
}

// A ClientMessage is a ping, or says where the client is.
type ClientMessage struct {
	Type string `json:"type"`
	At   string `json:"at,omitempty"`
}

// coded returns the twin of a text that may be empty.
func coded(m message.Message) *message.Message {
	if m.Text == "" {
		return nil
	}
	return &m
}
