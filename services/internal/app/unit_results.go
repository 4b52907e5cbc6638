package app

import (
	"context"
	"encoding/json"

	"tolchain/internal/message"
	"tolchain/services/internal/background"
	"tolchain/solver"
)

// The results document holds the builds and the nonconforming pieces of a project that has no more than these.
const (
	mostBuildsInResults = 200
	mostPiecesInResults = 2000
)

// WithUnits adds the builds and the nonconforming pieces to a results document, as solver.Solve gives them. Where there are too
// many, it adds units_left_out, which says so.
func (a *App) WithUnits(ctx context.Context, line string, document json.RawMessage) (json.RawMessage, error) {
	var of struct{ Revision int }
	if err := json.Unmarshal(document, &of); err != nil {
		return nil, err
	}
	m, err := a.Projector.Store.Model(line, of.Revision)
	if err != nil {
		return nil, err
	}
	var added struct {
		Builds        map[string]*solver.Build         `json:"builds,omitempty"`
		Nonconforming map[string]*solver.Nonconforming `json:"nonconforming,omitempty"`
		LeftOut       string                           `json:"units_left_out,omitempty"`
		LeftOutCoded  *message.Message                 `json:"units_left_out_coded,omitempty"`
	}
	switch builds, pieces := m.CountUpTo(mostBuildsInResults, mostPiecesInResults); {
	case builds+pieces == 0:
		return document, nil
	case builds > mostBuildsInResults || pieces > mostPiecesInResults:
		added.LeftOutCoded = new(message.New("bench.units_left_out",
			"builds and nonconforming pieces are left out, since there are more than %d builds or %d pieces; ask for /builds and /pieces", mostBuildsInResults, mostPiecesInResults))
	default:
		var results solver.Results
		_, err := OnDemand(ctx, a, func(ctx context.Context) (any, error) {
			return nil, solver.NewBench(m, background.Solving()).AddTo(ctx, &results)
		})
		if err != nil { // The other results are still worth their answer.
			added.LeftOutCoded = new(message.New("bench.units_not_solved", "builds and nonconforming pieces are left out: %s", message.Of(err)))
		} else {
			added.Builds, added.Nonconforming = results.Builds, results.Nonconforming
		}
	}
	if added.LeftOutCoded != nil {
		added.LeftOut = added.LeftOutCoded.Text
	}
	addition, err := json.Marshal(added)
	if err != nil {
		return nil, err
	}
	fields := map[string]json.RawMessage{}
	for _, part := range []json.RawMessage{document, addition} {
		if err := json.Unmarshal(part, &fields); err != nil {
			return nil, err
		}
	}
	return json.Marshal(fields)
}
